"""What the words of a log say: a stratum's main soil, and how stiff or dense it is.

The patterns are kept as text, so that none is compiled while the app starts.
"""

import re
from functools import lru_cache
from typing import Literal

from geophi_tui.project.records.soil import SoilKind

Consistency = Literal["very soft", "soft", "firm", "stiff", "very stiff"]
Density = Literal["very loose", "loose", "medium dense", "dense", "very dense"]

_SOILS = r"CLAY|SILT|SAND|GRAVEL|COBBLES?|BOULDERS?(?![\s-]+(?i:CLAY))|PEAT"
_ROCKS = (
    "(?:SAND|MUD|SILT|LIME|CLAY|IRON|GRIT|DOLO|MARL)STONE|CHALK|SHALE|SLATE|GREYWACKE|CONGLOMERATE|"
    "BRECCIA|COAL|DOLOMITE|CALCARENITE|ARGILLITE|TUFF|TUFFITE|AGGLOMERATE|BASALT|ANDESITE|DACITE|"
    "RHYOLITE|RHYODACITE|TRACHYTE|DOLERITE|DIABASE|GABBRO|(?:GRANO)?DIORITE|GRANITE|SYENITE|"
    "MONZONITE|PEGMATITE|APLITE|MARBLE|QUARTZITE|HORNFELS|SCHIST|PHYLLITE|GNEISS|PSAMMITE|"
    "(?:SEMI)?PELITE|AMPHIBOLITE|SERPENTINITE|BEDROCK|ROCK"
)
# In "SANDSTONE GRAVEL" the rock only says what the soil is made of.
_SOIL_OR_ROCK = rf"{_SOILS}|(?:META)?(?:{_ROCKS})(?! (?:{_SOILS})\b)"
_MAIN_SOIL = rf"\b({_SOIL_OR_ROCK})\b"
_ANY_SOIL = rf"(?i)\b({_SOILS})(?:s\b|\b)"
_ANY_MAIN_SOIL = rf"(?i)\b({_SOIL_OR_ROCK})s?\b"
_TILL = r"(?i)\b(till|diamict(?:on)?)\b"

_FILL = (
    r"(?:(?<!no )(?<!channel )(?<!valley )(?:back|land|rock)?fill|spoil|reclamation|refuse|waste)"
)
_MADE_GROUND = (
    r"(?i)made[\s-]*(?:up\s*)?ground|\bfilled[\s-]*up\b|\bfilled\s+(?:ground|soil|earth)"
    r"|^\W*(?:concrete|tarmac\w*|bitmac|asphalt|macadam|hardcore|pavement|rubble)\b"
    rf"|^\W*(?:(?!with\b)\w+\s+){{0,2}}{_FILL}\b"
    rf"|[(\[](?:[\w?]+[\s/]+){{0,3}}{_FILL}\b[\w\s?/-]{{0,30}}[)\]]"
    rf"|[.,;:-]\s*(?:\w+\s+)?{_FILL}\W*$"
    rf"|(?-i:\b(?:BACK|LAND|ROCK)?FILL\b)|\b(?:{_SOILS})\s+fill\b"
)
_JOINTS = r"(?i)\b(?:joints?|fractures?|fissures?|discontinuit\w+)\b[^.;(\[]*"
_VOID = r"(?i)(?<!\bno )\b(?:voids?|cavity|cavities|(?:coal |mine )?workings?(?! platform)|goaf)\b"
_DECOMPOSED = r"(?i)\b(?:decomposed|weathered|residual soil|saprolite)\b"
_RECOVERED_AS = (
    r"(?i)\bcompletely (?:decomposed|weathered)\b.*?\b(?:recovered|present(?:ing|s)?) as ([^.;]*)"
)
_TOPSOIL = r"(?i)^\W*(\w+\s+){0,3}?(top\s?soil|turf)\b"
_KINDS: dict[str, SoilKind] = {
    "CLAY": "clay",
    "SILT": "silt",
    "SAND": "sand",
    "GRAVEL": "gravel",
    "PEAT": "peat",
    "COBBLE": "gravel",
    "BOULDER": "gravel",
    "TILL": "clay",
    "DIAMICT": "clay",
    "DIAMICTON": "clay",
}

VERY = r"(?:very|extremely|v\.?)[\s-]*"
_MEDIUM = r"(?:medium|moderately|fairly|slightly|semi|med\.?|m\.?)[\s-]*(?:to\s+(?:very\s+)?)?"
# In each table the weakest comes first.
_CONSISTENCIES: dict[Consistency, str] = {
    "very soft": rf"{VERY}soft",
    "soft": "soft",
    "firm": rf"firm|{_MEDIUM}stiff",
    "stiff": "stiff",
    "very stiff": rf"{VERY}stiff|hard",
}
_DENSITIES: dict[Density, str] = {
    "very loose": rf"{VERY}loose",
    "loose": "loose|running",
    "medium dense": rf"{_MEDIUM}dense",
    "dense": "dense",
    "very dense": rf"{VERY}dense",
}


def is_void(text: str) -> bool:
    """Tell a void, old workings, or open air or water, from a soil that only mentions one."""
    if found := re.search(_VOID, text):
        before = text[: found.start()]
        if not before.strip(" .:-(["):
            return True
        return not (main_soil_in(before) or main_soil_in_capitals(text) or is_made_ground(before))
    return bool(re.match(r"\W*(open\s+)?(air|water)\b", text, re.I)) and not main_soil_in(text)


def is_made_ground(text: str) -> bool:
    """Tell whether a stratum is called fill: at its start, at its end, or in brackets."""
    return bool(re.search(_MADE_GROUND, re.sub(_JOINTS, "", text)))


def is_topsoil(text: str) -> bool:
    return bool(re.search(_TOPSOIL, text)) or "TOPSOIL" in text


def kind_of_main_soil(main: str) -> SoilKind:
    return _KINDS.get(main.upper().removesuffix("S"), "rock")


def main_soil_in_capitals(text: str) -> re.Match[str] | None:
    return re.search(_MAIN_SOIL, text)


def main_soil_in(text: str) -> re.Match[str] | None:
    """Find the first soil in capitals, as logs write the main one, or else the first of all.

    In small letters a soil outranks a rock in the same phrase, as in "slate grey clay".
    """
    phrase = re.split(r"(?i)[.;(]| with | of | and | containing ", text)[0]
    return (
        main_soil_in_capitals(text)
        or re.search(_ANY_SOIL, phrase)
        or re.search(_TILL, phrase)
        or re.search(_ANY_MAIN_SOIL, text)
        or re.search(_TILL, text)
    )


def as_soil(text: str) -> str:
    """Return the soil that a decomposed rock has become, if the log gives it; or else the text."""
    main = main_soil_in(text)
    if main is None or kind_of_main_soil(main[1]) != "rock" or not re.search(_DECOMPOSED, text):
        return text
    brackets = re.findall(r"\(((?:[^()]|\([^()]*\))*)\)", text[main.end() :])
    for words in (*brackets, *re.findall(_RECOVERED_AS, text)):
        soil = main_soil_in(words)
        plainly = soil and (soil[1].isupper() or "completely" in text.lower())
        if soil and plainly and kind_of_main_soil(soil[1]) != "rock" and not _is_formation(words):
            return str(words)
    return text


def _is_formation(words: str) -> bool:
    """Tell a geological name, such as "(LONDON CLAY)", from the description of a soil."""
    named = re.search(r"(?i)\b(formation|member|group|beds|measures|series)\b", words)
    return bool(named) or (words.isupper() and len(words.split()) == 2)


@lru_cache(maxsize=4096)
def kind_described(text: str) -> SoilKind | None:
    """Return the kind of ground that a description or a soil's name speaks of, if any."""
    if is_void(text):
        return "void"
    if is_made_ground(text) or is_topsoil(text):
        return "fill"
    main = main_soil_in(as_soil(text))
    return kind_of_main_soil(main[1]) if main else None


def kind_of_layer(description: str, soil_name: str, kind: SoilKind | None) -> SoilKind | None:
    """Return the `kind` of a layer's soil or, with none, that of its description or its name."""
    described = kind_described(description)
    if described == "void":
        return "void"
    return kind or described or kind_described(soil_name)


def _parts(text: str) -> tuple[str, str]:
    """Split into the words before the main soil, and any that follow it after a comma."""
    main = main_soil_in(text)
    if main is None:
        return text.partition(" with ")[0], ""
    after = re.match(r"\s*[,(;:-]([^.]*)", text[main.end() :])
    return text[: main.start()], after[1].partition(" with ")[0] if after else ""


def _weakest_word(words: str, patterns: list[str]) -> int | None:
    """Return the place in `patterns` of the weakest word. "Very stiff" is not also "stiff"."""
    any_word = "|".join(rf"\b({pattern})\b" for pattern in patterns)
    found = (match.lastindex or 0 for match in re.finditer(any_word, words, re.I))
    return min((group - 1 for group in found), default=None)


def _word_of(description: str, soil_name: str, patterns: list[str]) -> int | None:
    """Return the place in `patterns` of the word that applies to a layer, if there is one."""
    before, after = _parts(as_soil(description))
    if (word := _weakest_word(before, patterns)) is not None:
        return word
    # "CLAY, very soft" is a common order too. A word there may only weaken the estimate.
    named, later = _weakest_word(soil_name, patterns), _weakest_word(after, patterns)
    weakest_without_a_word = 1
    if later is not None and later <= (weakest_without_a_word if named is None else named):
        return later
    return named


@lru_cache(maxsize=4096)
def consistency_of(description: str, soil_name: str) -> Consistency | None:
    """Return the weakest word before a fine soil in its description, or else in its name."""
    place = _word_of(description, soil_name, list(_CONSISTENCIES.values()))
    return None if place is None else list(_CONSISTENCIES)[place]


@lru_cache(maxsize=4096)
def density_of(description: str, soil_name: str) -> Density | None:
    """Return the weakest word before a coarse soil in its description, or else in its name."""
    place = _word_of(description, soil_name, list(_DENSITIES.values()))
    return None if place is None else list(_DENSITIES)[place]


@lru_cache(maxsize=4096)
def is_fine_or_silty_sand(text: str) -> bool:
    """Tell whether a sand drains slowly. One that is slightly silty or fine to coarse does not."""
    main = main_soil_in(text)
    if main is None or main[1].upper() != "SAND":
        return False
    words = text[: main.start()]
    return bool(
        re.search(r"(?<!slightly )\bsilty\b|\bfine\b(?!\s*(to|and|-)\s*(med|coa))", words, re.I)
    )
