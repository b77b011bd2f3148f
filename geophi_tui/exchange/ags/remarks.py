"""What AGS has no heading for, written into its remarks so that an import can read it back."""

import re
from typing import get_args

from geophi_tui.project.records import Borehole, Doubt
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.numbers import plain

NAME_REMARK = "geophi test"
FIT_REMARK = "geophi fit:"
WARNED_REMARK = "its readings warned:"
HIGHEST_STRIKE = "The highest strike"
_WATER = "geophi design water level:"
_DOUBT = "geophi warning"
_SOIL = "geophi soil"


def hole_remark(hole: Borehole) -> str:
    parts = [f"{_DOUBT} ({doubt.code}): {doubt.message}" for doubt in hole.doubt]
    if hole.water_depth_m is not None:
        parts.insert(0, f"{_WATER} {plain(hole.water_depth_m)} m")
    return "; ".join([*filter(None, [hole.notes]), *parts])


def design_water_in(remark: str) -> float | None:
    found = re.search(rf"{_WATER} (\d{{1,3}}(?:\.\d+)?) m", remark)
    return float(found[1]) if found else None


def doubts_in(remark: str) -> tuple[Doubt, ...]:
    found = re.findall(rf"{_DOUBT} \((\w+)\): (.*?)(?=; {_DOUBT} \(|$)", remark)
    return tuple(Doubt(code, message) for code, message in found)


def soil_remark(name: str, kind: SoilKind | None) -> str:
    return f"{_SOIL} ({kind or 'no kind'}): {name}"


def soil_in(remark: str) -> tuple[str, SoilKind | None] | None:
    found = re.fullmatch(rf"{_SOIL} \(([a-z ]+)\): ?(.*)", remark)
    if found is None:
        return None
    return found[2], next((kind for kind in get_args(SoilKind) if kind == found[1]), None)
