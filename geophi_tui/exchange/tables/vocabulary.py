"""The names that laboratories give to columns and to types of test."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import permutations

from geophi_tui.exchange.tables.translation import english_words
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.readings import COLUMNS
from geophi_tui.project.records import Sample, ShearTest, Specimen
from geophi_tui.project.records.shear import BOX, CONFINED, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, find_unit, is_unit

_TEST, _SPECIMEN, _SAMPLE = fields_of(ShearTest), fields_of(Specimen), fields_of(Sample)
_MAJOR = replace(COLUMNS["sigma1_kpa"], label="Effective σ1'", key="", only=CONFINED)

FROM_CIRCLE = {"radius": "deviator", "centre_effective": "sigma3_effective", "centre_total": "cell"}
"""t, s' and s, each with the quantity that is worked out from it."""


def _of_circle(label: str) -> Field:
    return replace(_MAJOR, label=label)


# Each quantity's field, and its names with spaces and filler words taken out. Where two share a
# name, the first that suits the column's unit and the type of test has it.
_QUANTITIES: dict[str, tuple[Field, str]] = {
    "test": (_TEST["id"], "test id name sample set label reference ref soilsample lab"),
    "specimen": (Field("Specimen", "", base=str), "specimen stage trial sl s sr serial spec point"),
    "type": (_TEST["type"], "type testtype"),
    "location": (_TEST["location"], "location borehole bh hole loca pit trialpit boring"),
    "soil": (_TEST["soil"], "soil stratum layer"),
    "depth": (_TEST["depth_m"], "depth sampledepth samptop top"),
    "series": (_TEST["series"], "series"),
    "content": (_TEST["series_pct"], "content series sandcontent cementcontent sand cement"),
    "cell": (
        _SPECIMEN["cell_kpa"],
        "cell confining confinement chamber lateral radial allround sigma3 sig3 sigmac s3 "
        "sigmar minorprincipal totalcell totalconfining cellconfining confiningcell",
    ),
    "consolidation": (
        replace(_SPECIMEN["cell_kpa"], label="Consolidation pressure", key=""),
        "consolidation effectiveconsolidation effectivecell effectiveconfining sigmac' sigma3c' "
        "initialeffective",
    ),
    "back": (_SPECIMEN["back_kpa"], "back bp u0 ui ub initialpore initialporewater initialpwp"),
    "pore": (_SPECIMEN["pore_kpa"], "pore porewater pwp u uw totalpore totalporewater"),
    "excess_pore": (
        COLUMNS["excess_pore_kpa"],
        "excesspore excessporewater excesspwp excessu du deltau ue porechange changepore "
        "changeporewater deltaud deltaudf",
    ),
    "deviator": (
        _SPECIMEN["deviator_kpa"],
        "deviator deviatoric dev q qu sigma1-sigma3 sig1-sig3 s1-s3 sigma1'-sigma3' sigmad "
        "deltasigma deltasigmad principaldifference difference unconfinedcompressivestrength ucs",
    ),
    "sigma1": (COLUMNS["sigma1_kpa"], "sigma1 sig1 s1 majorprincipal sigmaa totalaxial"),
    "sigma1_effective": (_MAJOR, "sigma1' sig1' s1' effectivemajorprincipal effectiveaxial"),
    "sigma3_effective": (
        COLUMNS["sigma3_effective_kpa"],
        "sigma3' sig3' s3' sigma3effective effectiveminorprincipal effectiveradial effectivesigma3",
    ),
    "mean_effective": (COLUMNS["mean_effective_kpa"], "p' meaneffective effectivemean peff p"),
    "mean_total": (COLUMNS["mean_total_kpa"], "meantotal totalmean ptot ptotal"),
    "radius": (_of_circle("Radius t"), ""),
    "centre_effective": (_of_circle("Centre s'"), ""),
    "centre_total": (_of_circle("Centre s"), ""),
    "plane": (
        _SPECIMEN["plane_deg"],
        "plane planeangle angleplane theta planeinclination inclination shearplane "
        "shearplaneangle angle",
    ),
    "normal": (
        _SPECIMEN["normal_kpa"],
        "normal sigman sigman' sigma sigma' sigmav sigmav' sn vertical effectivenormal",
    ),
    "shear": (_SPECIMEN["shear_kpa"], "shear tau taup shearstrength"),
    "su": (
        replace(_TEST["reported_su_kpa"], label="Undrained strength", key="", only=()),
        "su cu undrainedshearstrength undrainedstrength undrainedcohesion undrainedshear "
        "shearstrength",
    ),
    "normal_force": (
        replace(COLUMNS["load_n"], label="Normal force", key="", only=BOX),
        "normalforce normalload verticalload verticalforce normal",
    ),
    "side": (_SPECIMEN["side_mm"], "side boxside boxsize boxwidth sidelength specimensize size"),
    "area": (
        Field("Area", "", Kind.AREA),
        "area boxarea specimenarea initialarea samplearea crosssectionalarea a0",
    ),
    "ring_constant": (
        _TEST["ring_n_per_div"],
        "ringconstant provingringconstant ringfactor provingringfactor ringcalibration",
    ),
    "dial_constant": (
        _TEST["dial_mm_per_div"],
        "dialconstant leastcount dialleastcount dialgaugeleastcount dialgaugeconstant",
    ),
    "water_content": (_SPECIMEN["water_content_pct"], "watercontent moisturecontent moisture"),
    "bulk_density": (_SPECIMEN["bulk_density_mg_m3"], "bulkdensity wetdensity"),
    "residual": (
        _SPECIMEN["residual_kpa"],
        "residual shearresidual residualshear taur taures residualshearstrength residualstrength",
    ),
    "phi": (
        _SAMPLE["phi_deg"],
        "phi phi' friction frictionangle anglefriction angleinternalfriction reportedphi phimohr "
        "internalfrictionangle angleshearingresistance",
    ),
    "c": (_TEST["reported_c_kpa"], "c c' cohesion reportedc"),
    "sbc": (_SAMPLE["sbc_kpa"], "sbc safebearingcapacity bearingcapacity safebearing qs qsafe"),
    "use": (_SAMPLE["use"], "use role"),
    "excluded": (_SPECIMEN["excluded"], "excluded exclude"),
    "diameter": (
        _SPECIMEN["diameter_mm"],
        "diameter dia d0 samplediameter specimendiameter initialdiameter",
    ),
    "height": (
        _SPECIMEN["height_mm"],
        "height length h0 l0 specimenheight initialheight sampleheight specimenlength",
    ),
    "axial_strain": (
        COLUMNS["axial_strain_pct"],
        "axialstrain strain unitdeformation eps1 epsa eps epsilon1 epsilona epsilon e1 ea "
        "verticalstrain",
    ),
    "volume_strain": (
        COLUMNS["volume_strain_pct"],
        "volumestrain volumetricstrain volstrain volumedeformation epsv epsvol epsilonv ev "
        "volumechange",
    ),
    "vertical": (
        COLUMNS["vertical_mm"],
        "vertical verticaldisplacement verticaldeformation verticalmovement dv deltav settlement",
    ),
    "displacement": (
        COLUMNS["displacement_mm"],
        "displacement disp axialdisplacement deformation axialdeformation shortening compression "
        "horizontaldisplacement sheardisplacement horizontal horizontaldeformation "
        "sheardeformation dh deltah dl deltal dial "
        "verticaldisplacement dialgauge travel",
    ),
    "load": (
        COLUMNS["load_n"],
        "load force axialload axialforce deviatorload shearforce shearload horizontalforce "
        "horizontalload loadcell shear",
    ),
    "dial": (
        COLUMNS["dial_div"],
        "dial dialgauge straindial horizontaldial displacementdial deformationdial",
    ),
    "ring": (
        COLUMNS["ring_div"],
        "ring provingring provingringdial loaddial ringdial load",
    ),
    "volume_change": (COLUMNS["volume_change_cm3"], "volumechange dv deltav volume changevolume"),
}
FIELDS = {name: spec for name, (spec, _) in _QUANTITIES.items()}

_NAMES: dict[str, list[str]] = {}
for _quantity, (_, _names) in _QUANTITIES.items():
    for _name in _names.split():
        _NAMES.setdefault(_name, []).append(_quantity)

# Stresses that follow from the others, so that leaving them out loses nothing.
_DERIVED = ("s", "s'", "t", "radius", "centre", "center")
_STATED = re.compile(
    r"[(\[,@]?\s*(?:\b(?:at|for|a|bei)\s+|(?:σ|sigma)\s*[3nvc]?'?\s*=?\s*)?(?<![\w.])"
    r"(\d+(?:[.,]\d+)?\s*(?:kPa|MPa|kN/m[2²]|kgf?/cm[2²]|ps[if]|bar))\b[)\]]?",
    re.IGNORECASE,
)
_FILLER = re.compile(
    r"\b(at|of|in|the|failure|peak|max|maximum|stress|pressure|press|measured|applied|corrected"
    r"|reading|readings|value|no|nr|number|f)\b"
)
_BRACKETS = str.maketrans("（）［］", "()[]")
_GREEK = str.maketrans(
    {"σ": "sigma", "τ": "tau", "φ": "phi", "ø": "phi", "θ": "theta", "ε": "eps", "δ": "delta",
     "∆": "delta", "′": "'", "’": "'", "−": "-", "–": "-"}
)  # fmt: skip


@dataclass(frozen=True)
class Header:
    """A column's heading, split into its name, its unit, and any pressure that it states."""

    name: str = ""
    unit: str = ""
    stated: str = ""


def split_header(text: str) -> Header:
    """`Cell (kPa)`, `Cell [kPa]`, `Cell, kPa`, `Cell / kPa` and `cell_kpa` alike."""
    text = " ".join(text.translate(_BRACKETS).split())[:200]
    if (stated := _STATED.search(text)) and (rest := text.replace(stated[0], " ").strip(" -–:=")):
        return replace(split_header(rest), stated=stated[1])
    for match in reversed(list(re.finditer(r"[(\[{]([^()\[\]{}]*)[)\]}]", text))):
        if is_unit(match[1]):
            return Header((text[: match.start()] + text[match.end() :]).strip(), match[1].strip())
    if is_unit(text) and not _lookup(text):
        return Header("", text)
    for match in re.finditer(r"\s*(?:[,/_ ]|\bin )\s*", text):
        name, unit = text[: match.start()], text[match.end() :]
        if name and is_unit(unit) and not _lookup(text):
            return Header(name, unit)
    return Header(text)


def _compact(name: str) -> str:
    text = unicodedata.normalize("NFKC", name).lower().translate(_GREEK)
    text = text.replace("stress dial", "load dial")
    text = re.sub(r"(?<=[a-z])-(?=[a-z]{2})", " ", re.sub(r"[^\w'-]|_", " ", text))
    text = re.sub(r"(?<=\w) id$", "", _FILLER.sub("", text).strip()).replace(" ", "")
    text = re.sub(r"(sigma|sig|s)'([13nv])", r"\1\2'", text)
    return re.sub(
        r"(?:(?<=[13'])|(?<=^[qu])|(?<=tau)|(?<=deltau)|(?<=theta))(f|max)(?='?$|-)", "", text
    )


@lru_cache(maxsize=4096)
def _lookup(name: str) -> list[str]:
    """As a phrase or else by its words, in any order; nothing if they could mean two things."""
    if known := _NAMES.get(_compact(name)):
        return known
    words = [word for word in english_words(name) if _compact(word)]
    orders = permutations(words) if len(words) <= 4 and any(len(w) > 3 for w in words) else ()
    meanings = {tuple(_NAMES.get(_compact(" ".join(order)), ())) for order in orders} - {()}
    return list(meanings.pop()) if len(meanings) == 1 else []


def quantity_of(header: Header, test_type: str | None) -> str | None:
    """What a heading names. Words and a symbol together, as `Cell pressure σ3`, must agree."""
    name = header.name
    if _lookup(name) == ["consolidation"] and "fail" in name.lower():
        return "sigma3_effective"
    candidates = _lookup(name)
    pieces = [p for p in re.split(r"[(),\[\]]|\s(?=\S+$)", name) if _compact(p)]
    if not candidates and len(pieces) > 1:
        words, symbols = _lookup(pieces[0]), _lookup(" ".join(pieces[1:]))
        candidates = [quantity for quantity in words if quantity in symbols]
        if not symbols and re.fullmatch(r"[^(\[]+[(\[][^ ]*[/0-9][^ ]*[)\]]", name):
            candidates = words  # A unit that is not known, which the user is asked about.
    if "displacement" in candidates and header.unit == "%" and "horiz" not in name.lower():
        candidates = ["axial_strain"]
    suitable = [q for q in candidates if test_type is None or FIELDS[q].applies_to(test_type)]
    if header.unit not in ("", "-"):
        measured = [q for q in suitable if FIELDS[q].numeric]
        return next(
            iter([q for q in measured if find_unit(header.unit, FIELDS[q].kind)] or measured), None
        )
    return next(iter(suitable), None)


def circle_part(title: str) -> str | None:
    """Tell s', s and t, the centre and the radius of the Mohr circle, by symbol or by formula."""
    header = Header(title) if len(title) < 2 else split_header(title)
    if header.unit and not find_unit(header.unit, Kind.STRESS):
        return None
    name = re.sub(r"[\s_]", "", header.name.lower().translate(_GREEK))
    symbol = re.fullmatch(r"([st])(?:f|peak|max)?'?(?:f|peak|max|atfailure)?(?:=.*)?", name)
    formula = re.fullmatch(r"\(sigma'?1'?([-+])sigma'?3'?\)f?/2", name)
    if not (found := symbol or formula):
        return None
    if found[1] in "t-":
        return "radius"
    return "centre_effective" if "'" in name else "centre_total"


def is_plain_p(header: Header) -> bool:
    return _compact(header.name) == "p"


def is_axial_stress(header: Header) -> bool:
    words = [word for word in english_words(header.name) if _compact(word)]
    return words == ["axial"] and bool(find_unit(header.unit, Kind.STRESS))


def is_unexplained_stress(header: Header) -> bool:
    known = _lookup(header.name) or _compact(header.name) in _DERIVED or circle_part(header.name)
    return bool(find_unit(header.unit, Kind.STRESS)) and not known


_TYPE_IN_WORDS: dict[TestType, str] = {
    "uu": r"(?i:un-?consolidated[\s,-]+undrained|quick[\s-]+undrained)|\bUU\b",
    "ucs": r"(?i:unconfined)|\bUCS\b",
    "cu": r"(?i:(?<!un)(?<!un-)consolidated[\s,-]+undrained)|\bC[IA]?UC?\b",
    "cd": r"(?i:consolidated[\s,-]+drained|\bdrained triaxial)|\bC[IA]?DC?\b",
}


def test_types_in(title: str) -> set[TestType]:
    """Return the types of triaxial test that a title speaks of."""
    words = title.replace("_", " ")
    return {name for name, pattern in _TYPE_IN_WORDS.items() if re.search(pattern, words)}


def test_type_named(text: str) -> TestType | None:
    """The type that a code or a phrase means. Extension and cyclic tests are refused by name."""
    code = re.sub("[^A-Z0-9]", "", text.upper())
    if re.search("EXTENSION|^C[AIK][0O]?[DU]E", code):
        raise InputError(f"'{text}' is an extension test, and only compression is handled")
    if "CYC" in code:
        raise InputError(f"'{text}' is a cyclic test, and only monotonic shear is handled")
    patterns: dict[TestType, str] = {
        "uu": "^(TX)?(UU|QU.|UNDRAINED)|UNCONSOL",
        "ucs": "^(UNC|UC|QU$)",
        "cu": "^(TX|MS?|I)?C([AI]|K[0O]?)?U|UNDRAINED",
        "cd": "^(TX|MS?|I)?C([AI]|K[0O]?)?D|DRAINED",
        "shear_box": "BOX|DIRECTSHEAR|^DST?$",
    }
    return next((name for name, pattern in patterns.items() if re.search(pattern, code)), None)
