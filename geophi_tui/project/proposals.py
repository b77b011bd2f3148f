"""Proposing a soil for a logged stratum, from its description, legend code and formation."""

import re
from typing import NamedTuple

from geophi_tui.project.descriptions import (
    as_soil,
    is_made_ground,
    is_topsoil,
    is_void,
    kind_of_main_soil,
    main_soil_in,
    main_soil_in_capitals,
)
from geophi_tui.project.records.soil import SoilKind

# The first digit of an AGS legend code, and the first letter of a Unified (USCS) symbol.
_LEGEND: dict[str, SoilKind] = {
    "1": "fill",
    "2": "clay",
    "3": "silt",
    "4": "sand",
    "5": "gravel",
    "6": "peat",
    "7": "gravel",
    "8": "rock",
}
_UNIFIED: dict[str, SoilKind] = {
    "C": "clay",
    "O": "clay",
    "M": "silt",
    "S": "sand",
    "G": "gravel",
    "P": "peat",
}
_UNIFIED_SYMBOL = re.compile(r"\b([GS][WPMC]|[CMO][LIH]|P[Tt])\b")
# The weakest comes first, so that "soft to firm" is soft.
_STATES = ("soft", "loose", "firm", "medium dense", "stiff", "dense")


class Proposal(NamedTuple):
    name: str
    kind: SoilKind | None


def proposal_for(description: str, legend: str = "", formation: str = "") -> Proposal:
    """Name a soil by its formation where one is given; otherwise by main soil and consistency."""
    formation = formation if _names_one_thing(formation) else ""
    if is_void(description):
        return Proposal("Void", "void")
    if is_made_ground(description):
        return Proposal("Made ground", "fill")
    if is_topsoil(description) or legend == "101":
        return Proposal("Topsoil", "fill")
    if _is_coded_as_fill(description, legend, formation):
        return Proposal("Made ground", "fill")
    description = as_soil(description)
    kind = _kind_of(description, legend)
    if kind is None:
        return Proposal(formation or "Unclassified", None)
    if formation:
        return Proposal(formation if kind in formation.lower() else f"{formation}, {kind}", kind)
    if kind in ("rock", "peat"):
        return Proposal(kind.capitalize(), kind)
    words = description.lower().partition(f"{kind}.")[0].partition(" with ")[0]
    state = next((state for state in _STATES if re.search(rf"\b{state}\b", words)), "")
    return Proposal(f"{state} {kind}".strip().capitalize(), kind)


def _names_one_thing(formation: str) -> bool:
    """Tell a real formation from a list or a word such as Unknown, which groups nothing."""
    listed = len(re.findall(r"[,;/]", formation)) > 1
    vague = re.search(r"(?i)\b(or|others?|etc)\b|^(undefined|unknown|n/?a|none|-+)$", formation)
    return not (listed or vague)


def _kind_in_legend(legend: str) -> SoilKind | None:
    return _LEGEND.get(legend[0]) if re.fullmatch(r"\d{3}", legend) else None


def _is_coded_as_fill(description: str, legend: str, formation: str) -> bool:
    """Tell whether a code marks made ground. Logs give old workings that code too, wrongly."""
    if re.search(r"(?i)\bworkings\b", description):
        return False
    named = any(
        is_made_ground(code) or code.upper() in ("MG", "MGR") for code in (legend, formation)
    )
    return named or _kind_in_legend(legend) == "fill"


def _kind_of(description: str, legend: str) -> SoilKind | None:
    """Trust a soil in capitals, then the legend's number, then any word, then a symbol."""
    if main := main_soil_in_capitals(description):
        return kind_of_main_soil(main[1])
    if (coded := _kind_in_legend(legend)) not in (None, "fill"):
        return coded
    if main := main_soil_in(description) or main_soil_in(legend):
        return kind_of_main_soil(main[1])
    symbol = _UNIFIED_SYMBOL.search(f"{legend} {description}")
    return _UNIFIED[symbol[1][0]] if symbol else None
