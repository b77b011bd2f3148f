"""An SPT from its row, whose N may be under any of several headings."""

import re
from contextlib import suppress

from geophi_tui.exchange.ags.ground_cells import check_possible, depth_in, number_in
from geophi_tui.exchange.ags.shear_rows import FaultError
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import is_placeholder
from geophi_tui.exchange.ground.blows import DRIVE_MM, LEAST_REFUSAL, USUAL_REFUSAL, Blows, blows_in
from geophi_tui.project.records import Spt
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind

_WITH_SEATING_MM = 450


def spt_of(row: AgsRow) -> Spt:
    """Read an SPT. A drive of under 300 mm is a refusal, and its blows are a lower bound on N."""
    stated, reported, short = _stated(row), _reported(row), _stopped_short(row)
    # A stated 0 is sometimes written for a refusal, so any blows that were counted come first.
    n = stated.n or _blows(row, "_MAIN", range(3, 7)) or reported.n
    if short is None:
        unfinished = not (stated.n or reported.n) and (n or 0) >= USUAL_REFUSAL
        short = reported.refusal or unfinished
    seating = _blows(row, "_SEAT", range(1, 3))
    blows = Blows(n, stated.refusal or short) if n else _no_test_drive(row, seating, short)
    test = Spt(depth_in(row, "_TOP"), blows.n, blows.refusal, number_in(row, "_ERAT") or None)
    check_possible(row, test)
    return test


def _no_test_drive(row: AgsRow, seating: float, short: bool) -> Blows:
    """Read an SPT with no blows after its seating drive: a refusal, a true 0, or a blank."""
    if seating >= LEAST_REFUSAL:
        return Blows(seating, True)
    stated, reported = _stated(row), _reported(row)
    counted_zero = "0" in (row.get("_MAIN"), row.get("_INC3"))
    if 0 in (stated.n, reported.n) or (counted_zero and _stopped_short(row) is False):
        return Blows(0.0)
    return Blows(seating or None, stated.refusal or (short if seating else reported.refusal))


def _stated(row: AgsRow) -> Blows:
    text = row.get("_NVAL")
    if is_placeholder(text) or re.fullmatch(r"-?\d*[.,]?\d+", text):
        return Blows(number_in(row, "_NVAL"))
    try:
        return blows_in(text)
    except InputError as error:
        raise FaultError(f"line {row.line}, ISPT_NVAL: {error}") from error


def _reported(row: AgsRow) -> Blows:
    """Read ISPT_REP, which is free text and so may be unreadable."""
    with suppress(InputError):
        return blows_in(row.get("_REP"))
    return Blows(None)


def _blows(row: AgsRow, total: str, steps: range) -> float:
    return number_in(row, total) or sum(number_in(row, f"_INC{step}") or 0 for step in steps)


def _stopped_short(row: AgsRow) -> bool | None:
    """Judge by the penetrations. Return None if they are all blank or 0."""
    steps = [number_in(row, f"_PEN{step}", Kind.SIZE) or 0 for step in range(3, 7)]
    if any(steps):
        return sum(steps) < DRIVE_MM - 1
    if not (whole := number_in(row, "_NPEN", Kind.SIZE)):
        return None
    if whole == DRIVE_MM and _reported(row).refusal:
        return True
    return whole < _WITH_SEATING_MM - 1 and whole != DRIVE_MM
