"""What soil a logged stratum is, from its description and its legend code."""

import re
from typing import NamedTuple

from geophi_tui.project.descriptions import (
    MADE_GROUND,
    MAIN_SOIL,
    is_topsoil,
    is_void,
    kind_of_main_soil,
)
from geophi_tui.project.records.soil import SoilKind

_LEGEND = {
    "2": "CLAY",
    "3": "SILT",
    "4": "SAND",
    "5": "GRAVEL",
    "6": "PEAT",
    "7": "COBBLES",
    "8": "ROCK",
}
# The weakest comes first, so that "soft to firm" is soft.
_STATES = ("soft", "loose", "firm", "medium dense", "stiff", "dense")


class Proposal(NamedTuple):
    name: str
    kind: SoilKind | None


def proposal_for(description: str, legend: str = "", formation: str = "") -> Proposal:
    """By formation where one is given; otherwise by main soil and consistency."""
    formation = "" if re.fullmatch(r"(?i)undefined|unknown|n/?a|none|-+", formation) else formation
    if is_void(description):
        return Proposal("Void", "void")
    if MADE_GROUND.search(description):
        return Proposal("Made ground", "fill")
    if is_topsoil(description) or legend == "101":
        return Proposal("Topsoil", "fill")
    coded = re.fullmatch(r"(\d)\d\d", legend)
    if coded and coded[1] == "1":
        return Proposal("Made ground", "fill")
    found = MAIN_SOIL.search(description)
    main = found[1] if found else _LEGEND.get(coded[1]) if coded else None
    if main is None and (found := MAIN_SOIL.search(f"{description} {legend}".upper())):
        main = found[1]
    if main is None:
        return Proposal(formation or "Unclassified", None)
    kind = kind_of_main_soil(main)
    if formation:
        return Proposal(formation if kind in formation.lower() else f"{formation}, {kind}", kind)
    if kind in ("rock", "peat"):
        return Proposal(kind.capitalize(), kind)
    words = description.lower().partition(main.lower() + ".")[0].partition(" with ")[0]
    state = next((state for state in _STATES if re.search(rf"\b{state}\b", words)), "")
    return Proposal(f"{state} {kind}".strip().capitalize(), kind)
