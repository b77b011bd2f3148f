"""Limits, water contents, densities and mv from an AGS file."""

from collections import defaultdict
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.exchange.ags.ground_cells import (
    RowsByGroup,
    check_possible,
    depth_in,
    number_in,
    read_each,
)
from geophi_tui.exchange.ags.shear_rows import FaultError, key_of
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import Batch
from geophi_tui.project.fields import filled_fields
from geophi_tui.project.records import LabResult
from geophi_tui.text.units import Kind

INDEX_HEADINGS = {
    "LLPL": {"liquid_limit_pct": "_LL", "plastic_limit_pct": "_PL"},
    "LNMC": {"water_content_pct": "_MC"},
    "LDEN": {"bulk_density_mg_m3": "_BDEN"},
}
_LAB = INDEX_HEADINGS | {
    "CONG": INDEX_HEADINGS["LDEN"],
    "CLSS": INDEX_HEADINGS["LLPL"] | {"water_content_pct": "_NMC"} | INDEX_HEADINGS["LDEN"],
}
INDEX_GROUPS = ("CONS", *_LAB)


class _Increment(NamedTuple):
    number: float
    stress_kpa: float | None
    mv: float | None


def results_of(groups: RowsByGroup, batch: Batch) -> tuple[LabResult, ...]:
    results = [result for group in _LAB for result in read_each(groups[group], _lab, batch)]
    specimens = defaultdict(list)
    for row in groups["CONS"]:
        specimens[key_of(row)].append(row)
    for rows in specimens.values():
        depths = read_each(rows[:1], lambda row: depth_in(row, "SAMP_TOP"), batch)
        results += [_mv(depth, read_each(rows, _increment, batch)) for depth in depths]
    return _by_depth(results)


def _lab(row: AgsRow) -> LabResult:
    values = {
        key: number_in(row, heading, Kind.DENSITY if "density" in key else Kind.PERCENT) or None
        for key, heading in _LAB[row.group].items()
        if row.get(heading).upper().replace("/", "").replace(".", "") not in ("NP", "NONPLASTIC")
    }
    result = LabResult(depth_in(row, "SAMP_TOP"), **values)
    check_possible(row, result)
    return result


def _increment(row: AgsRow) -> _Increment:
    unit = row.units.get("CONS_INMV", "").lower().replace(" ", "").replace("²", "2")
    if unit not in ("", "m2/mn", "m^2/mn"):
        raise FaultError(f"line {row.line}, CONS_INMV: the unit is {unit}, not m2/MN")
    number, stress = number_in(row, "_INCN") or 0, number_in(row, "_INCF", Kind.STRESS)
    mv = number_in(row, "_INMV")
    return _Increment(number, stress, mv if mv and 1e-4 <= mv <= 100 else None)


def _mv(depth: float, increments: list[_Increment]) -> LabResult:
    """Take mv from the first loading to reach a working stress: 50 kPa, plus 10 for each metre."""
    if len(increments) == 1 and increments[0].stress_kpa is None:
        return LabResult(depth, mv_m2_mn=increments[0].mv)
    chosen, highest = LabResult(depth), 0.0
    for _, stress, mv in sorted(increments, key=lambda increment: increment.number):
        if stress and stress > highest:
            highest = stress
            if mv:
                chosen = LabResult(depth, mv_m2_mn=mv, mv_stress_kpa=stress)
                if stress >= 10 * depth + 50:
                    break
    return chosen


def _by_depth(results: list[LabResult]) -> tuple[LabResult, ...]:
    """Merge the results at each depth, unless they give the same quantity twice."""
    rows: list[LabResult] = []
    for result in sorted(results, key=lambda result: result.depth_m or 0):
        values = {
            f.key: getattr(result, f.key) for f in filled_fields(result) if f.key != "depth_m"
        }
        last = rows[-1] if rows and rows[-1].depth_m == result.depth_m else None
        if last and all(getattr(last, key) is None for key in values):
            rows[-1] = replace(last, **values)
        elif values:
            rows.append(result)
    return tuple(rows)
