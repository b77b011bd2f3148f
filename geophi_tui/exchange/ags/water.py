"""The highest water in a hole of an AGS file: its strikes, and its standpipe readings."""

import re
from collections import defaultdict
from functools import partial

from geophi_tui.exchange.ags.ground_cells import RowsByGroup, depth_in, number_in, read_each
from geophi_tui.exchange.ags.remarks import HIGHEST_STRIKE
from geophi_tui.exchange.ags.shear_rows import FaultError
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import Batch
from geophi_tui.text.units import Kind

_STRIKES = {"WSTG": ("WSTG_DPTH",), "WSTD": ("WSTG_DPTH", "_POST"), "WSTK": ("_DEP", "_POST")}
_READINGS = {"MOND": "_RDNG", "MONR": "_WDEP", "POBS": "_DEP"}
WATER_GROUPS = (*_STRIKES, *_READINGS)

_PERMEABILITY = re.compile(r"(?i)permeab|(falling|rising|constant|variable)[ -]head|slug|soakaway")
_ABOVE_GROUND = re.compile(r"(?i)flooded|artesian|overflow")
_READINGS_OF_A_TEST = 6


def highest_strike(groups: RowsByGroup, batch: Batch) -> float | None:
    rows = [row for group in _STRIKES for row in groups[group]]
    return min((z for levels in read_each(rows, _struck, batch) for z in levels), default=None)


def _struck(row: AgsRow) -> list[float]:
    """List a row's depths. A blank or 0 means that the hole was dry, unless geophi wrote it."""
    if row.get("_REM") == HIGHEST_STRIKE:
        return [depth_in(row, "WSTG_DPTH")]
    headings = (h for h in _STRIKES[row.group] if row.get(h).lower() != "dry")
    return [level for h in headings if (level := number_in(row, h, Kind.LENGTH)) and level > 0]


def highest_reading(groups: RowsByGroup, batch: Batch) -> float | None:
    rows = [row for group in _READINGS for row in groups[group] if _is_of_water(row)]
    at_rest = _at_rest(rows)
    if left_out := len(rows) - len(at_rest):
        batch.decisions.append(
            f"{rows[0].get('LOCA_ID')}: {left_out} water readings look like a permeability test, "
            "and are left out"
        )
    levels = read_each(at_rest, partial(_level, groups["LOCA"]), batch)
    return min((level for level in levels if level is not None), default=None)


def _is_of_water(row: AgsRow) -> bool:
    return row.group != "MOND" or row.get("_TYPE").upper() in ("WDEP", "WLEV")


def _at_rest(rows: list[AgsRow]) -> list[AgsRow]:
    """Keep the readings of water at rest, and leave out tests that added or drew off water.

    A test is named as one, or is a run of readings on one day. Of such a run the last is kept,
    since it is the nearest to rest. A logger has many such days, and all its readings are kept.
    """
    pipes: dict[tuple[str, ...], dict[str, list[AgsRow]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if not _PERMEABILITY.search(" ".join(row.cells.values())):
            pipe = tuple(map(row.get, ("MONG_ID", "MONG_DIS", "MONP_ID", "MONP_DIS", "PREF_TDEP")))
            pipes[pipe][row.get("_DTIM")[:10] or row.get("_DATE")].append(row)
    kept = []
    for days in pipes.values():
        busy = [day for day, run in days.items() if day and len(run) >= _READINGS_OF_A_TEST]
        for day, run in days.items():
            is_test = day in busy and len(busy) <= 2
            kept += [max(run, key=_time)] if is_test else run
    return kept


def _time(row: AgsRow) -> tuple[str, int]:
    return row.get("_DTIM") or row.get("_TIME"), row.line


def _level(locations: list[AgsRow], row: AgsRow) -> float | None:
    """Return the depth to water, which is 0 if it stands above the ground."""
    heading = _READINGS[row.group]
    text, remark = row.get(heading), row.get("_REM")
    if _ABOVE_GROUND.search(f"{text} {remark}") and not re.search(r"\d", text):
        return 0.0
    if re.search(r"(?i)^\W*(dry|damp)\b", text) or remark.lower() == "dry":
        return None
    if row.group == "MOND":
        unit = re.sub(r"(?i)\s*(a?od|pd|asl)$|^-$", "", row.get("_UNIT"))
        row = AgsRow(row.group, row.line, row.cells, {"MOND_RDNG": unit})
    level = number_in(row, heading, Kind.LENGTH)
    if level is not None and row.get("_TYPE").upper() == "WLEV":
        grounds = (number_in(hole, "_GL", Kind.LENGTH) for hole in locations)
        if (ground := next(grounds, None)) is None:
            cause = "a water level needs the ground level of its hole"
            raise FaultError(f"line {row.line}, group MOND: {cause}")
        level = round(ground - level, 6)
    return None if level is None else max(level, 0.0)
