"""What the words of a log say: a stratum's main soil, and how stiff or dense it is."""

import re
from functools import lru_cache
from typing import Literal

from geophi_tui.project.records.soil import SoilKind

Consistency = Literal["very soft", "soft", "firm", "stiff", "very stiff"]
Density = Literal["very loose", "loose", "medium dense", "dense", "very dense"]

_ROCKS = (
    "SANDSTONE|MUDSTONE|SILTSTONE|LIMESTONE|CHALK|SHALE|BASALT|GRANITE|GREYWACKE|CONGLOMERATE|"
    "SCHIST|GNEISS|PSAMMITE|DOLERITE|COAL|BRECCIA|CLAYSTONE|BEDROCK|ROCK"
)
MAIN_SOIL = re.compile(rf"\b(CLAY|SILT|SAND|GRAVEL|COBBLES?|BOULDERS?(?! CLAY)|PEAT|{_ROCKS})\b")
MADE_GROUND = re.compile(
    r"made\s*ground|^\W*(fill|concrete|tarmac\w*|bitmac|asphalt|macadam|hardcore)\b", re.I
)
_TOPSOIL = re.compile(r"^\W*(\w+\s+){0,3}?(top\s?soil|turf)\b", re.I)
_KINDS: dict[str, SoilKind] = {
    "CLAY": "clay",
    "SILT": "silt",
    "SAND": "sand",
    "GRAVEL": "gravel",
    "PEAT": "peat",
    "COBBLE": "gravel",
    "BOULDER": "gravel",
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
    "loose": "loose",
    "medium dense": rf"{_MEDIUM}dense",
    "dense": "dense",
    "very dense": rf"{VERY}dense",
}


def is_void(text: str) -> bool:
    """Tell a void, or open air or water, from a soil such as "Water-bearing SAND"."""
    if re.match(r"\W*(voids?|cavity)\b", text, re.I):
        return True
    return bool(re.match(r"\W*(open\s+)?(air|water)\b", text, re.I)) and not main_soil_in(text)


def is_topsoil(text: str) -> bool:
    return bool(_TOPSOIL.search(text)) or "TOPSOIL" in text


def kind_of_main_soil(main: str) -> SoilKind:
    return _KINDS.get(main.removesuffix("S"), "rock")


def main_soil_in(text: str) -> re.Match[str] | None:
    """Find the first soil in capitals, as logs write the main one, or else the first of all."""
    return MAIN_SOIL.search(text) or re.search(MAIN_SOIL.pattern, text, re.I)


@lru_cache(maxsize=4096)
def kind_described(text: str) -> SoilKind | None:
    """Return the kind of ground that a description or a soil's name speaks of, if any."""
    if is_void(text):
        return "void"
    if MADE_GROUND.search(text) or is_topsoil(text):
        return "fill"
    main = main_soil_in(text)
    return kind_of_main_soil(main[1].upper()) if main else None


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
    before, after = _parts(description)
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
