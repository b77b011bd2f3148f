"""The headings that bore logs use, and which columns of a log are read."""

import re
from dataclasses import replace

from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.exchange.tables.keyed_headings import Vocabulary
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Borehole, Layer, Soil, Spt
from geophi_tui.text.units import Kind, find_unit

_HOLE = r"((bore|drill|test)?hole|bh|boring|bore|(trial|test)?pit|well|sondeo|sondagem|bohrung)"
_LAYER = r"(layer|strat(um|a)|unit|interval|soil|geol|geology)"
_DEPTH = r"(depth|dep|prof|profundidade?|tiefe)"
_TOP = r"(top|from|start|upper|begin|desde|von)"
_BASE = r"(base|bottom|bot|btm|to|end|lower|hasta|bis)"
_SPT = r"(i?spt|standardpenetration(test)?)"
_BELOW = r"(bgl|bgs|egl|below(ground|surface|e?gl)\w*)?"


def _boundary(edge: str) -> str:
    of_layer = rf"(of)?(the)?{_LAYER}?"
    return rf"{_LAYER}?({_DEPTH}(to|of|at)?|z|d)?{_LAYER}?{edge}{of_layer}{_DEPTH}?{_BELOW}"


_VAGUE_NAME_OF_HOLE = ("hole", r"id|point|site(id)?|station")
# See `Vocabulary` for how a heading is matched against these.
_WORDS = [
    ("hole", rf"{_HOLE}(name|no|nr|number|ref|label|code)?"),
    ("hole", rf"{_HOLE}(id|identifier)|loca(tion)?(id|name|no)?|(point|exploration)(id|name|no)"),
    _VAGUE_NAME_OF_HOLE,
    ("level", r"\w*(elev(ation)?|rl|reducedlevel|mod|aod|msl)(top|base|from|to|bottom)?"),
    ("end_m", rf"(total|final|termination|{_HOLE})depth|depthof{_HOLE}|eoh"),
    ("top_m", _boundary(_TOP)),
    ("base_m", _boundary(_BASE)),
    (
        "depth_m",
        rf"({_SPT}|test|sampl(e|ing)){_DEPTH}|{_DEPTH}of({_SPT}|test|sample)|{_SPT}(top|from)",
    ),
    ("depth_m", rf"{_LAYER}?{_DEPTH}(range|interval|fromto)?{_BELOW}|z|sample(top|from)|interval"),
    ("thickness_m", rf"{_LAYER}?thick(ness)?(of{_LAYER})?"),
    ("soil", r"soil(name|type)?|stratum|material|unit"),
    (
        "description",
        r"(soil|rock|soil(and|or)?rock|material|lith(ology|ologic|ological)?|field|visual|log|"
        rf"geological|{_LAYER})*(desc|descr|description|descripcion|descricao)s?(of\w+)?",
    ),
    ("description", r"lith(ology|o)?|strata|geology|(material|layer|soilrock|ground)(type|name)"),
    ("description", r"typeof(soil|strata)|soilprofile|sampledescription|layer"),
    ("symbol", r"(soil|is|uscs)?(uscs|class|classification|symbol)(code|symbol|class)?"),
    ("symbol", r"(geol)?leg(end)?(code)?|groupsymbol"),
    ("n60", rf"{_SPT}?n60(value)?"),
    ("corrected", rf"{_SPT}?(n160\w*|n(value)?(corr(ected)?|c)|corr(ected)?{_SPT}?n(value)?)"),
    (
        "n",
        rf"(field|observed|measured|raw|uncorrected)?{_SPT}?n{_SPT}?(val|values?)?"
        r"(field|observed|obs|measured|m|raw|uncorrected)?(blows\w*)?",
    ),
    (
        "n",
        rf"{_SPT}(value|result|rep)?|{_SPT}?(noof)?blows?(counts?)?((per)?(ft|foot|30cm|300mm))?|bpf",
    ),
    ("n", rf"{_SPT}?blows?(counts?)?(per)?(6(in|inch|inches)?|15cm|150mm)|golpes"),
    (
        "count",
        rf"{_SPT}?((n|b|blows?|blowcount|count|inc|increment)[1-6]|(blows?)?(1st|2nd|3rd|4th|first|second|"
        r"third)\w*|(blows?)?(0?15|(15)?30|(30)?45|0?150|(150)?300|(300)?450|06|612|1218))",
    ),
    ("refusal", r"refusal"),
    ("su", r"(undrained(shear)?(strength|cohesion)?)(su|cu)?|su|cu"),
    ("qu", r"unconfined(compressive)?(strength)?(qu)?|qu"),
    ("energy_pct", rf"{_SPT}?(hammer)?(energy(ratio)?|efficiency|er(at)?)|hammer"),
    (
        "water_depth_m",
        rf"(depth(to|of))?((ground)?water(depth|level|table)*|gwl|gwt|gw|wt|swl|wl)(depth)?{_BELOW}",
    ),
    ("struck_m", r"(ground)?water(strike|struck|encountered|seepage)(depth|at)?"),
    ("struck_m", r"(ground)?water(level|depth)?(after|at)\w+|(standing|rest|final)water(level)?"),
]
_OF_LAYER, _OF_SPT, _OF_HOLE = fields_of(Layer), fields_of(Spt), fields_of(Borehole)
_FIELDS: dict[str, Field] = {
    "hole": _OF_HOLE["id"],
    **{key: _OF_LAYER[key] for key in ("top_m", "base_m")},
    "thickness_m": replace(_OF_LAYER["base_m"], label="Thickness"),
    **{key: _OF_LAYER[key] for key in ("description", "soil")},
    "symbol": Field("Symbol", "A Unified symbol or an AGS legend code.", base=str),
    **_OF_SPT,
    "n60": replace(_OF_SPT["n"], label="N60"),
    "count": replace(_OF_SPT["n"], label="Blows of one increment"),
    **{key: _OF_HOLE[key] for key in ("water_depth_m", "struck_m")},
    "su": replace(fields_of(Soil)["su_kpa"], label="Undrained strength"),
    "qu": replace(fields_of(Soil)["su_kpa"], label="Unconfined strength"),
    "end_m": replace(_OF_LAYER["base_m"], label="Depth of the hole"),
}
LOG = Vocabulary(_WORDS, _FIELDS)

DEPTHS = ("top_m", "base_m", "depth_m")
DESCRIBING = ("description", "soil", "symbol")
COUNTING = ("n", "n60", "count")

_WATER_LEVEL = re.compile(r"(?i)water(?![\W_]*(cont|%|loss|return))|\bgw[lt]\b|piezo|standpipe")
_STRENGTH = re.compile(r"(?i)(?<![a-z])(su|cu|qu|ucs|phi|φ|cohesion|friction|strength|vane|pocket)")
_STIFFNESS_OR_WEIGHT = re.compile(
    r"(?i)(?<![a-z])(?:(mv|cc|ocr)(?![a-z])|e[su']?\W+[kmg]pa|modulus|compress|preconsol"
    r"|unit[\W_]*w|bulk[\W_]*dens|γ)"
)


def log_in(cells: Cells, options: Options) -> KeyedTable:
    """Read a sheet's headings as a log's, and drop any that their cells or units contradict."""
    table = KeyedTable(cells, LOG, options, "spts" if options.kind == "spts" else "layers")
    for column in table.columns:
        if column.key and not column.chosen and not _fits_its_cells(column, table):
            column.key = ""
    # An SPT has three counts of 150 mm, or of 75 mm four after seating and six in all.
    counts = table.all_of("count")
    for column in counts:
        if len(counts) not in (3, 4, 6) and not column.chosen:
            column.key = ""
    return table


def _fits_its_cells(column: KeyedColumn, table: KeyedTable) -> bool:
    texts, spec = list(table.texts(column)), _FIELDS.get(column.key)
    if spec is None or not texts:
        return False
    if column.key == "hole":
        # `ID` numbers the rows as often as it names the hole.
        numbers_rows = 1 < len(set(texts)) == sum(1 for _ in table.rows)
        return not (numbers_rows and column.rank == _WORDS.index(_VAGUE_NAME_OF_HOLE))
    if spec.kind is Kind.STRESS:
        # With no unit of stress, Cu may be the uniformity coefficient, or copper.
        return bool(find_unit(column.stated_unit, Kind.STRESS))
    if column.title.lower() == "layer":
        return not table.holds_numbers(column)
    if spec.kind is Kind.LENGTH and find_unit(column.stated_unit, Kind.PERCENT):
        return False
    may_be_words = not spec.numeric or column.key in (*COUNTING, "water_depth_m", "struck_m")
    return may_be_words or any(re.search(r"(?i)\d|^g\.?l", text) for text in texts)


def has_layers(table: KeyedTable) -> bool:
    return table.has(*DESCRIBING) and table.has(*DEPTHS, "thickness_m")


def has_spts(table: KeyedTable) -> bool:
    return table.has(*COUNTING) and table.has(*DEPTHS)


def may_matter(column: KeyedColumn) -> bool:
    """Tell whether an unread column may hold a strength, stiffness, weight or water level."""
    is_water = _WATER_LEVEL.search(column.title) and column.stated_unit != "%"
    heading = f"{column.title} {column.stated_unit}"
    return bool(is_water or _STRENGTH.search(column.title) or _STIFFNESS_OR_WEIGHT.search(heading))
