"""The names that laboratories give to columns and to types of test."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from geophi_tui.exchange.tables.translation import english_words
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.readings import COLUMNS
from geophi_tui.project.records import Sample, ShearTest, Specimen
from geophi_tui.project.records.shear import BOX, CONFINED, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, find_unit, is_unit

_TEST, _SPECIMEN, _SAMPLE = fields_of(ShearTest), fields_of(Specimen), fields_of(Sample)
_MAJOR = replace(COLUMNS["sigma1_kpa"], label="Effective σ1'", key="", only=CONFINED)

TRAVELS = ("axial_strain", "displacement", "dial")
CONFINING = ("cell", "consolidation", "normal", "normal_force")
STRENGTHS = ("deviator", "sigma1", "sigma1_effective", "shear", "residual", "su", "radius")
LOADS = (*STRENGTHS, "load", "ring")

FROM_CIRCLE = {"radius": "deviator", "centre_effective": "sigma3_effective", "centre_total": "cell"}
"""t, s' and s, each with the quantity that is worked out from it."""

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
    "radius": (replace(_MAJOR, label="Radius t"), ""),
    "centre_effective": (replace(_MAJOR, label="Centre s'"), ""),
    "centre_total": (replace(_MAJOR, label="Centre s"), ""),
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
        "sheardeformation dh deltah dl deltal dial verticaldisplacement dialgauge travel",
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
    "ring": (COLUMNS["ring_div"], "ring provingring provingringdial loaddial ringdial load"),
    "volume_change": (COLUMNS["volume_change_cm3"], "volumechange dv deltav volume changevolume"),
}
FIELDS = {name: spec for name, (spec, _) in _QUANTITIES.items()}

_NAMES: dict[str, list[str]] = {}
for _quantity, (_, _names) in _QUANTITIES.items():
    for _name in _names.split():
        _NAMES.setdefault(_name, []).append(_quantity)

# Stresses that follow from the others, so that leaving them out loses nothing.
_DERIVED = ("s", "s'", "t", "radius", "centre", "center")
_STRESS_IN_HEADING = re.compile(
    r"[(\[,@]?\s*(?:\b(?:at|for|a|bei)\s+|(?:σ|sigma)\s*[3nvc]?'?\s*=?\s*)?(?<![\w.])"
    r"(\d+(?:[.,]\d+)?\s*(?:kPa|MPa|kN/m[2²]|kgf?/cm[2²]|ps[if]|bar))\b[)\]]?",
    re.IGNORECASE,
)
_FILLER = re.compile(
    r"\b(at|of|in|the|failure|peak|max|maximum|stress|pressure|press|measured|applied|corrected"
    r"|reading|readings|value|no|nr|number|f)\b"
)
_AT_FAILURE = re.compile(
    r"(?:(?<=[13'])|(?<=^[qu])|(?<=tau)|(?<=deltau)|(?<=theta))(f|max)(?='?$|-)"
)
_BRACKETS = str.maketrans("（）［］", "()[]")
_GREEK = str.maketrans(
    {"σ": "sigma", "τ": "tau", "φ": "phi", "ø": "phi", "θ": "theta", "ε": "eps", "δ": "delta",
     "∆": "delta", "′": "'", "’": "'", "−": "-", "–": "-"}
)  # fmt: skip


class HeadingParts(NamedTuple):
    """A column's heading, split into its name, its unit, and any pressure that it states."""

    name: str = ""
    unit: str = ""
    stress: str = ""

    @property
    def has_unit(self) -> bool:
        return self.unit not in ("", "-")

    def is_plain_p(self) -> bool:
        return _compact(self.name) == "p"

    def is_axial_stress(self) -> bool:
        words = [word for word in english_words(self.name) if _compact(word)]
        return words == ["axial"] and bool(find_unit(self.unit, Kind.STRESS))

    def is_unexplained_stress(self) -> bool:
        known = _lookup(self.name) or _compact(self.name) in _DERIVED or circle_part(self.name)
        return bool(find_unit(self.unit, Kind.STRESS)) and not known


def split_heading(text: str) -> HeadingParts:
    """Split `Cell (kPa)`, `Cell [kPa]`, `Cell, kPa`, `Cell / kPa` and `cell_kpa` alike."""
    text = " ".join(text.translate(_BRACKETS).split())[:200]
    stress = _STRESS_IN_HEADING.search(text)
    if stress and (rest := text.replace(stress[0], " ").strip(" -–:=")):
        return split_heading(rest)._replace(stress=stress[1])
    for match in reversed(list(re.finditer(r"[(\[{]([^()\[\]{}]*)[)\]}]", text))):
        if is_unit(match[1]):
            return HeadingParts(
                (text[: match.start()] + text[match.end() :]).strip(), match[1].strip()
            )
    if is_unit(text) and not _lookup(text):
        return HeadingParts("", text)
    for match in re.finditer(r"\s*(?:[,/_ ]|\bin )\s*", text):
        name, unit = text[: match.start()], text[match.end() :]
        if name and is_unit(unit) and not _lookup(text):
            return HeadingParts(name, unit)
    return HeadingParts(text)


def _compact(name: str) -> str:
    """Spell a name as `_QUANTITIES` does, with no spaces, filler words or Greek letters."""
    text = unicodedata.normalize("NFKC", name).lower().translate(_GREEK)
    text = text.replace("stress dial", "load dial")
    text = re.sub(r"(?<=[a-z])-(?=[a-z]{2})", " ", re.sub(r"[^\w'-]|_", " ", text))
    text = re.sub(r"(?<=\w) id$", "", _FILLER.sub("", text).strip()).replace(" ", "")
    text = re.sub(r"(sigma|sig|s)'([13nv])", r"\1\2'", text)
    return _AT_FAILURE.sub("", text)


@lru_cache(maxsize=4096)
def _lookup(name: str) -> list[str]:
    """Look a name up whole, or else by its words in any order if they mean only one thing."""
    if known := _NAMES.get(_compact(name)):
        return known
    words = [word for word in english_words(name) if _compact(word)]
    orders = permutations(words) if len(words) <= 4 and any(len(w) > 3 for w in words) else ()
    meanings = {tuple(_NAMES.get(_compact(" ".join(order)), ())) for order in orders} - {()}
    return list(meanings.pop()) if len(meanings) == 1 else []


def _lookup_in_pieces(name: str) -> list[str]:
    """Look up words and a symbol together, as `Cell pressure σ3`. The two must agree."""
    pieces = [piece for piece in re.split(r"[(),\[\]]|\s(?=\S+$)", name) if _compact(piece)]
    if len(pieces) < 2:
        return []
    by_words, by_symbol = _lookup(pieces[0]), _lookup(" ".join(pieces[1:]))
    if not by_symbol and re.fullmatch(r"[^(\[]+[(\[][^ ]*[/0-9][^ ]*[)\]]", name):
        return by_words  # The rest is a unit that is not known, which the user is asked about.
    return [quantity for quantity in by_words if quantity in by_symbol]


def quantity_of(heading: HeadingParts, test_type: str | None) -> str:
    """Return the quantity that a heading names and that suits its unit and test, or else ""."""
    name, unit = heading.name, heading.unit
    found = _lookup(name) or _lookup_in_pieces(name)
    if _lookup(name) == ["consolidation"] and "fail" in name.lower():
        return "sigma3_effective"
    if "displacement" in found and unit == "%" and "horiz" not in name.lower():
        found = ["axial_strain"]
    found = [q for q in found if test_type is None or FIELDS[q].applies_to(test_type)]
    if heading.has_unit:
        measured = [q for q in found if FIELDS[q].numeric]
        found = [q for q in measured if find_unit(unit, FIELDS[q].kind)] or measured
    return next(iter(found), "")


def quantity_named(text: str) -> str:
    return quantity_of(split_heading(text), None)


def label_of(quantity: str) -> str:
    return FIELDS[quantity].label.lower()


def circle_part(title: str) -> str:
    """Return the quantity if a title is s', s or t of the Mohr circle, by symbol or formula."""
    heading = HeadingParts(title) if len(title) < 2 else split_heading(title)
    if heading.unit and not find_unit(heading.unit, Kind.STRESS):
        return ""
    name = re.sub(r"[\s_]", "", heading.name.lower().translate(_GREEK))
    symbol = re.fullmatch(r"([st])(?:f|peak|max)?'?(?:f|peak|max|atfailure)?(?:=.*)?", name)
    formula = re.fullmatch(r"\(sigma'?1'?([-+])sigma'?3'?\)f?/2", name)
    if not (found := symbol or formula):
        return ""
    if found[1] in "t-":
        return "radius"
    return "centre_effective" if "'" in name else "centre_total"


_TYPE_IN_WORDS: dict[TestType, str] = {
    "uu": r"(?i:un-?consolidated[\s,-]+undrained|quick[\s-]+undrained)|\bUU\b",
    "ucs": r"(?i:unconfined)|\bUCS\b",
    "cu": r"(?i:(?<!un)(?<!un-)consolidated[\s,-]+undrained)|\bC[IA]?UC?\b",
    "cd": r"(?i:consolidated[\s,-]+drained|\bdrained triaxial)|\bC[IA]?DC?\b",
}


def test_types_in(title: str) -> set[TestType]:
    words = title.replace("_", " ")
    return {name for name, pattern in _TYPE_IN_WORDS.items() if re.search(pattern, words)}


def test_type_named(text: str) -> TestType | None:
    """Return the type that a code or a phrase means. Refuse extension and cyclic tests."""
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
