"""Weak ground that a description mentions apart from its main soil."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from geophi_tui.project.descriptions import VERY, as_soil, main_soil_in

HazardKind = Literal[
    "void", "peat", "very soft", "soft", "fill", "decomposed", "very loose", "loose"
]


class Hazard(NamedTuple):
    """A kind of weak ground, with the words of the description that mention it."""

    kind: HazardKind
    words: str


# The worst comes first.
_PATTERNS: dict[HazardKind, str] = {
    "void": r"voids?|voided|cavity|cavities|(?:old|mine) workings|swallow holes?|rods? dropped",
    "peat": r"peat",
    "very soft": rf"{VERY}soft",
    "soft": r"soft",
    "fill": r"(?:back|land)?fill|spoil",
    "decomposed": r"completely (?:weathered|decomposed)|residual soil|putty|structureless",
    "very loose": rf"{VERY}loose",
    "loose": r"loose",
}
_OWN_BEFORE_THE_SOIL = ("very soft", "soft", "very loose", "loose")
_SLIGHT = re.compile(
    r"\b(no|not|rare|rarely|occasional\w*|traces?|pockets?|lens|lenses|fragments?|nodules?|"
    r"partings?|laminae|laminations?|lumps?|veneer|smear\w*)\b",
    re.I,
)
"""These mark a part of a description as speaking of too little ground to matter."""
_MAN_MADE = re.compile(
    r"(?<!no )\b(bricks?(?![ -]?(red|earth))|concrete|clinker|slag|tarmac|pottery|ceramics?|glass|"
    r"plastics|refuse|rubbish|(?<!volcanic )ash(?![ -]?(gr[ae]y|tuff|root)))\b",
    re.I,
)
"""However little of these there is, someone has put the ground there."""
_OF_JOINTS = re.compile(r"\b(joints?|fractures?|fissures?|discontinuit\w+)\b[^.;]*", re.I)


def _without_softness(joints: re.Match[str]) -> str:
    """Drop the word soft where it speaks only of what fills the joints."""
    return re.sub("soft", "", joints[0], flags=re.I)


@lru_cache(maxsize=4096)
def hazards_in(description: str) -> tuple[Hazard, ...]:
    """List the hazards, worst first. Soft or loose before the main soil is only its consistency."""
    description = _OF_JOINTS.sub(_without_softness, as_soil(description))
    main = main_soil_in(description)
    after_main = description[main.end() :] if main else ""
    found = []
    for kind, pattern in _PATTERNS.items():
        text = after_main if kind in _OWN_BEFORE_THE_SOIL else description
        for clause in re.split(r"[.;](?!\d)| with ", text):
            if not _SLIGHT.search(clause) and (match := re.search(rf"(?i)\b({pattern})\b", clause)):
                found.append(Hazard(kind, match[1]))
                break
    if all(hazard.kind != "fill" for hazard in found) and (made := _MAN_MADE.search(description)):
        found.append(Hazard("fill", made[0]))
    return tuple(sorted(found, key=lambda hazard: list(_PATTERNS).index(hazard.kind)))


def is_a_warning(remark: str) -> bool:
    """Tell whether a remark about a stratum, which has no main soil of its own, names a hazard."""
    return bool(hazards_in(f"CLAY. {remark}"))
