"""Limits, water contents, densities and mv from an AGS file."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from geophi_tui.exchange.ags.ground_cells import check_possible, depth_in, each_sound, number_in
from geophi_tui.exchange.ags.shear_rows import FaultError, key_of
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import Batch
from geophi_tui.project.fields import given
from geophi_tui.project.records import LabResult
from geophi_tui.text.units import Kind

_LAB = {
    "LLPL": {"liquid_limit_pct": "_LL", "plastic_limit_pct": "_PL"},
    "LNMC": {"water_content_pct": "_MC"},
    "LDEN": {"bulk_density_mg_m3": "_BDEN"},
    "CONG": {"bulk_density_mg_m3": "_BDEN"},
    "CLSS": {
        "liquid_limit_pct": "_LL",
        "plastic_limit_pct": "_PL",
        "water_content_pct": "_NMC",
        "bulk_density_mg_m3": "_BDEN",
    },
}
INDEX_GROUPS = ("CONS", *_LAB)


def results_of(groups: Mapping[str, list[AgsRow]], batch: Batch) -> tuple[LabResult, ...]:
    """Gather one hole's results, from its rows by group."""
    results = [result for group in _LAB for result in each_sound(groups[group], _lab, batch)]
    specimens = defaultdict(list)
    for row in groups["CONS"]:
        specimens[key_of(row)].append(row)
    for rows in specimens.values():
        depths = each_sound(rows[:1], lambda row: depth_in(row, "SAMP_TOP"), batch)
        results += [_mv(depth, each_sound(rows, _increment, batch)) for depth in depths]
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


def _increment(row: AgsRow) -> tuple[float, float | None, float | None]:
    unit = row.units.get("CONS_INMV", "").lower().replace(" ", "").replace("²", "2")
    if unit not in ("", "m2/mn", "m^2/mn"):
        raise FaultError(f"line {row.line}, CONS_INMV: the unit is {unit}, not m2/MN")
    return (
        number_in(row, "_INCN") or 0,
        number_in(row, "_INCF", Kind.STRESS),
        number_in(row, "_INMV"),
    )


def _is_mv(value: float | None) -> bool:
    return value is not None and 1e-4 <= value <= 100


def _mv(depth: float, increments: Sequence[tuple[float, float | None, float | None]]) -> LabResult:
    """Of the first loading that reaches a working stress: 50 kPa, and 10 for each metre down."""
    chosen, highest = LabResult(depth), 0.0
    if len(increments) == 1 and increments[0][1] is None and _is_mv(increments[0][2]):
        return LabResult(depth, mv_m2_mn=increments[0][2])
    for _, stress, mv in sorted(increments, key=lambda increment: increment[0]):
        if stress and stress > highest:
            highest = stress
            if _is_mv(mv):
                chosen = LabResult(depth, mv_m2_mn=mv, mv_stress_kpa=stress)
                if stress >= 10 * depth + 50:
                    break
    return chosen


def _by_depth(results: Sequence[LabResult]) -> tuple[LabResult, ...]:
    """Results at one depth share a row, unless they give the same thing twice."""
    rows: list[LabResult] = []
    for result in sorted(results, key=lambda result: result.depth_m or 0):
        values = {f.key: getattr(result, f.key) for f in given(result) if f.key != "depth_m"}
        last = rows[-1] if rows and rows[-1].depth_m == result.depth_m else None
        if last and all(getattr(last, key) is None for key in values):
            rows[-1] = replace(last, **values)
        elif values:
            rows.append(result)
    return tuple(rows)
