"""The headings of a table of loads, and which of its columns hold what."""

import re
from dataclasses import replace

from geophi_tui.exchange.loads.case_names import BASIC, kind_of_case
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import SKIP, one_of
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.exchange.tables.keyed_headings import Vocabulary, name_and_unit
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Action, Footing
from geophi_tui.project.records.footing import LOAD_KEYS
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, find_unit, is_unit

FORCES, MOMENTS = ("fx", "fy", "fz"), ("mx", "my", "mz")
VERTICALS = ("vertical_kn", "permanent_kn")
FURTHER = ("permanent", "variable", "wind", "snow", "seismic")
"""Columns that each give a further vertical action."""
OVERRIDES = ("borehole", "width_m", "length_m", "depth_m", "notes")
"""What a row may give in place of the pattern's."""
LOADS = (*LOAD_KEYS, "permanent_kn", "variable_kn", *FURTHER, *FORCES, *MOMENTS)
ColumnCases = dict[KeyedColumn, str]
"""The case of each column whose heading names one, as `Wind Mx` does."""

_LOAD = (
    r"(axial|vertical|column|total|service|working|sls|unfactored|characteristic)*"
    r"(load|force|reaction)?"
)
_OF_PROGRAMS = r"(joint|node|point|support)(label|no|nr|number|id|name)?|label|nodes"
_WORDS = [
    ("id", r"(column|col|footing|pad|foundation|base)(id|mark|ref|reference|name|no)?|mark"),
    ("id", r"grid(ref)?"),
    ("id", _OF_PROGRAMS),
    ("id", r"id|ref|reference|name|no"),
    ("id", r"unique(name)?"),
    ("id_and_case", r"(node|joint)(load)?case(component)?"),
    (
        "case",
        r"(output|load)?(case|cases|comb|combo|combination|pattern)(name|no|id)?|loadcasecombo?|lc",
    ),
    ("case", r"loadcase(or)?combination|casecombo?|loading|loadtype|loadname|action"),
    ("case_type", r"casetype"),
    ("step", r"step(type|num|number|label)?"),
    ("storey", r"store?y"),
    ("permanent_kn", r"(dead|permanent)(load)?(gk?|dl)?|n?gk?|dl"),
    ("variable_kn", r"(live|variable|imposed)(load)?(qk?|ll)?|n?qk?|ll"),
    *(
        (f"f{a}", rf"(f|r|force|reaction|reactionf?|globalf){a}|[fu]{n}|{a}(force|reaction)")
        for n, a in enumerate("xyz", 1)
    ),
    *(
        (f"m{a}", rf"(m|mom|moment|globalm){a}{{1,2}}|[mr]{n}|{a}moment")
        for n, a in enumerate("xyz", 1)
    ),
    ("vertical_kn", rf"{_LOAD}(n|p|v|fz|nk)?(sls|service|unfactored)?"),
    ("moment_b_knm", r"m(oment)?b?"),
    ("moment_l_knm", r"m(oment)?l"),
    ("horizontal_b_kn", r"(h|horizontal|shear|lateral)(load|force)?(b|x)?|vx"),
    ("horizontal_l_kn", r"(h|horizontal|shear|lateral)(load|force)?(l|y)|vy"),
    ("wind", r"wind(load|uplift|tension)?|wk"),
    ("variable", r"uplift"),
    ("snow", r"snow(load)?|sk"),
    ("borehole", r"borehole|bh|hole"),
    ("width_m", r"width|b"),
    ("length_m", r"length|l"),
    ("depth_m", r"(founding)?depth|d"),
    ("notes", r"notes?|remarks?|comments?"),
    (
        "place",
        r"(global)?[xyz](coord(inate)?)?|easting|northing|level|floors|stor(ey|ie)s|s[lr]?no",
    ),
]
_FORCE, _MOMENT = fields_of(Action)["vertical_kn"], fields_of(Action)["moment_b_knm"]
_OF_FOOTING = fields_of(Footing)
_FIELDS: dict[str, Field] = {
    "id": _OF_FOOTING["id"],
    "case": Field("Load case", "Its name.", base=str),
    **{key: _OF_FOOTING[key] for key in (*VERTICALS, "variable_kn", *LOAD_KEYS[1:])},
    **{key: replace(_FORCE, label=key) for key in (*FURTHER, *FORCES)},
    **{key: replace(_MOMENT, label=key) for key in MOMENTS},
    **{key: _OF_FOOTING[key] for key in OVERRIDES},
}
LOADS_VOCABULARY = Vocabulary(_WORDS, _FIELDS)
_COMPONENTS = (*LOAD_KEYS, *FORCES, *MOMENTS)
_RANK_OF_PROGRAMS = _WORDS.index(("id", _OF_PROGRAMS))
_END_OF_TABLE = re.compile(r"(?i)summation of|^table:")
# A case along an axis, as `Wind X`, may head a push as well as a vertical load, and is asked about.
_VERTICAL_CASE = re.compile(r"(?i)s[ie]?dl|(super|self)[\w\s-]*|roof live|rll|lr|wl|eq|el|seismic")
_EXTREME = re.compile(r"(?i)(max|min)\.? ?[fm][xyz]")


def loads_in(cells: Cells, options: Options) -> KeyedTable:
    """Read the headings of a sheet as those of loads, where its cells agree with them."""
    table = KeyedTable(cells, LOADS_VOCABULARY, options, "loads")
    table.end_at(_END_OF_TABLE)
    for column in table.columns:
        if not column.chosen:
            column.key = _key_by_cells(column, table)
    if not table.has("case", "id_and_case"):
        unknown = (c for c in table.all_of("", "notes") if not c.chosen and _holds_cases(c, table))
        if naming := next(unknown, None):
            naming.key = "case"
    return table


def _key_by_cells(column: KeyedColumn, table: KeyedTable) -> str:
    name = name_and_unit(column.title)[0].lower()
    if column.key == "id" and column.stated_unit:
        return ""
    if name in ("x", "y", "z") and find_unit(column.stated_unit, Kind.FORCE):
        column.by_heading = f"f{name}"
        return column.by_heading
    if column.key == "place" and re.fullmatch(r"[xyz] ?[(\[].*", name):
        return ""
    if column.key == "mz" and not any(re.search(r"\d|#", text) for text in table.texts(column)):
        return ""
    if name == "load" and not column.stated_unit and not table.is_empty(column):
        # Programs use the heading `Load` for the name or number of the case.
        is_case = sum(map(table.has, FORCES)) > 1 or not table.holds_numbers(column)
        return "case" if is_case else column.key
    return column.key


def _holds_cases(column: KeyedColumn, table: KeyedTable) -> bool:
    kinds = [kind_of_case(name) for name in set(table.texts(column))]
    if set(kinds) == {"factored"} and not column.key:
        return True
    known = [kind for kind in kinds if kind]
    return len(kinds) > 1 and 2 * len(known) > len(kinds) and _repeats_supports(table)


def _repeats_supports(table: KeyedTable) -> bool:
    names = [row.text(table.column("id")) for row in table.rows]
    return table.has("id") and len(set(names)) < len(names)


def is_plainly_loads(table: KeyedTable) -> bool:
    """Tell a table of loads from one of tests, which may have a `Load` and an `ID` too."""
    support = table.column("id")
    title = support.title.lower() if support else ""
    named = support is not None and support.rank <= _RANK_OF_PROGRAMS and title != "label"
    if sum(map(table.has, (*FORCES, *MOMENTS))) > 1:
        return table.has("id", "id_and_case", "case")
    if table.has("permanent_kn") and table.has("variable_kn") and table.has("id"):
        return named or not table.has("depth_m", "borehole")
    is_point = title.startswith("point")
    return named and table.has(*VERTICALS, "fz") and (table.has("case") or not is_point)


def is_from_a_program(table: KeyedTable) -> bool:
    support = table.column("id")
    return support is None or (support.rank == _RANK_OF_PROGRAMS and not support.chosen)


def refuse_summaries(table: KeyedTable) -> None:
    title = " ".join(word for row in table.titles for word in row.words)
    whole = re.search(r"(?i)base reactions", f"{title} {table.cells.sheet}") or any(
        column.title.lower().startswith("globalf") for column in table.columns
    )
    if whole and not table.has("id", "id_and_case"):
        cause = "gives the reactions of the whole building; export the joint reactions"
        raise InputError(f"{table.cells.title}: {cause}")
    if sum(bool(_EXTREME.fullmatch(row.words[0])) for row in table.rows) > 1:
        cause = "is a summary of extremes; export the reactions of every support"
        raise InputError(f"{table.cells.title}: {cause}")


def split_by_case(table: KeyedTable) -> ColumnCases:
    cases = {}
    for column in (each for each in table.all_of("", *_COMPONENTS) if not each.chosen):
        name, over = name_and_unit(column.title)[0], name_and_unit(column.over)[0]
        if column.key and kind_of_case(over) in BASIC:
            cases[column] = over
        elif not column.key and table.holds_numbers(column) and (found := _case_and_key(name)):
            cases[column], column.key = found
            if column.key == "vertical_kn" and find_unit(column.stated_unit, Kind.MOMENT):
                column.key = "moment_b_knm"
    return cases


def _case_and_key(name: str) -> tuple[str, str] | None:
    words = re.findall(r"[^\s_,()]+", name)
    for cut in range(1, len(words)):
        first, second = " ".join(words[:cut]), " ".join(words[cut:])
        for case, force in ((first, second), (second, first)):
            meaning = LOADS_VOCABULARY.meaning_of(force)
            if meaning and meaning.key in _COMPONENTS and kind_of_case(case) in BASIC:
                return case, meaning.key
    is_vertical = _VERTICAL_CASE.fullmatch(name) and kind_of_case(name) in BASIC
    return (name, "vertical_kn") if is_vertical else None


def ask_about_unknown_loads(table: KeyedTable) -> None:
    """Ask about each unknown column of numbers that may be a load, so that none is lost."""
    blanks = {}
    for column in filter(table.holds_numbers, table.all_of("")):
        if keys := _possible_keys(column, table):
            blank = column.blank(one_of(*keys, SKIP))
            blanks[column.name] = replace(blank, wants_unit=not is_unit(column.stated_unit))
    if blanks:
        cause = f"{', '.join(blanks)}: geophi does not know this heading, and it may be a load"
        raise table.ask(cause, *blanks.values())


def _possible_keys(column: KeyedColumn, table: KeyedTable) -> list[str]:
    free = [key for key in _FIELDS if key in FURTHER or not table.has(key)]
    if column.stated_unit and is_unit(column.stated_unit):
        return [key for key in free if key in LOADS and table.could_hold(column, key)]
    return [key for key in free if key != "notes"]
