"""Strata, SPTs, water and laboratory results from an AGS file. A bad row costs only itself."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

from msgspec.structs import replace

from geophi_tui.exchange.ags.entries import Entry, FaultError, SkipError, key_of
from geophi_tui.exchange.ags.syntax import AgsFile, Row
from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.ground.describing import proposal_for
from geophi_tui.exchange.ground.holes import stacked
from geophi_tui.project.fields import given, impossible_values
from geophi_tui.project.records import Borehole, LabResult, Layer, Record, Spt
from geophi_tui.text.units import Kind

T = TypeVar("T")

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
GROUPS = {"LOCA", "HOLE", "GEOL", "ISPT", "WSTG", "WSTD", "WSTK", "CONS", *_LAB}
_WATER = {"WSTG": ("WSTG_DPTH",), "WSTD": ("WSTG_DPTH", "_POST"), "WSTK": ("_DEP", "_POST")}
_DRIVE_MM = 300


def _number(row: Row, heading: str, kind: Kind = Kind.NUMBER) -> float | None:
    if kind is Kind.NUMBER:
        row = Row(row.group, row.line, row.cells, {}, clashes=row.clashes)
    return Entry(row.group, [row]).number(row, heading, kind) if row.get(heading) else None


def _depth(row: Row, heading: str) -> float:
    if (depth := _number(row, heading, Kind.LENGTH)) is None:
        raise FaultError(f"line {row.line}, group {row.group}: no depth")
    return depth


def _possible(row: Row, record: Record) -> None:
    for problem in impossible_values(record):
        raise FaultError(f"line {row.line}, group {row.group}: {problem}")


def _spt(row: Row) -> Spt:
    """A drive of under 300 mm is a refusal, and its blows are a lower bound on N."""
    value = row.get("_NVAL")
    bound = re.fullmatch(r">?\s*(\d+)\s*(\+|\*|/.*)?", value) if not value.isdigit() else None
    n = float(bound[1]) if bound else _number(row, "_NVAL")
    steps = [_number(row, f"_PEN{step}", Kind.SIZE) for step in range(3, 7)]
    whole = _number(row, "_NPEN", Kind.SIZE)
    if any(step is not None for step in steps):
        short = sum(step or 0 for step in steps) < _DRIVE_MM - 1
    else:
        short = n is None or (whole is not None and whole < 449 and whole != _DRIVE_MM)
    if n is None:
        blows = sum(_number(row, f"_INC{step}") or 0 for step in range(3, 7))
        seating = sum(_number(row, f"_INC{step}") or 0 for step in (1, 2))
        told = re.search(r"(\d+)\s*(?:/|for)\s*\d+\s*mm", row.get("_REP"))
        n = _number(row, "_MAIN") or blows or (float(told[1]) if told else None)
        n = n or _number(row, "_SEAT") or seating or None
    test = Spt(_depth(row, "_TOP"), n, bool(n and (short or bound)), _number(row, "_ERAT") or None)
    _possible(row, test)
    return test


def _lab(row: Row) -> LabResult:
    values = {
        key: _number(row, heading, Kind.DENSITY if "density" in key else Kind.PERCENT) or None
        for key, heading in _LAB[row.group].items()
        if row.get(heading).upper().replace("/", "").replace(".", "") not in ("NP", "NONPLASTIC")
    }
    result = LabResult(_depth(row, "SAMP_TOP"), **values)
    _possible(row, result)
    return result


def _increment(row: Row) -> tuple[float, float | None, float | None]:
    unit = row.units.get("CONS_INMV", "").lower().replace(" ", "").replace("²", "2")
    if unit not in ("", "m2/mn", "m^2/mn"):
        raise FaultError(f"line {row.line}, CONS_INMV: the unit is {unit}, not m2/MN")
    return _number(row, "_INCN") or 0, _number(row, "_INCF", Kind.STRESS), _number(row, "_INMV")


def _mv(depth: float, increments: Sequence[tuple[float, float | None, float | None]]) -> LabResult:
    """Of the first loading that reaches a working stress: 50 kPa, and 10 for each metre down."""
    chosen, highest = LabResult(depth), 0.0
    for _, stress, mv in sorted(increments, key=lambda increment: increment[0]):
        if stress and stress > highest:
            highest = stress
            if mv and 1e-4 <= mv <= 100:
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


def read_ground(file: AgsFile, batch: Batch) -> None:
    holes: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in file.rows(GROUPS - {"LOCA", "HOLE"}):
        if row.fault or not row.get("LOCA_ID"):
            batch.skipped.append(f"line {row.line}, group {row.group}: {row.fault or 'no LOCA_ID'}")
        else:
            holes[row.get("LOCA_ID")][row.group].append(row)
    names = (row for row in file.rows(("ABBR",)) if row.get("_HDNG") == "GEOL_GEOL")
    formations = {row.get("_CODE"): row.get("_DESC") for row in names} if holes else {}

    def each(rows: Sequence[Row], read: Callable[[Row], T]) -> list[T]:
        found = []
        for row in rows:
            try:
                found.append(read(row))
            except SkipError as error:
                batch.skipped.append(str(error))
        return found

    def layer(row: Row) -> Layer:
        formation = formations.get(row.get("_GEOL")) or row.get("_GEOL")
        name, kind = proposal_for(row.get("_DESC"), row.get("_LEG"), formation)
        read = Layer(
            _depth(row, "_BASE"), name, row.get("_DESC"), _number(row, "_TOP", Kind.LENGTH)
        )
        batch.proposed[name] = kind
        return read

    def levels(row: Row) -> list[float]:
        """A depth of 0 or none means that the hole was dry."""
        headings = (h for h in _WATER[row.group] if row.get(h).lower() != "dry")
        return [level for h in headings if (level := _number(row, h, Kind.LENGTH)) and level > 0]

    for name, groups in holes.items():
        lab = [result for group in _LAB for result in each(groups[group], _lab)]
        specimens = defaultdict(list)
        for row in groups["CONS"]:
            specimens[key_of(row)].append(row)
        for rows in specimens.values():
            depths = each(rows[:1], lambda row: _depth(row, "SAMP_TOP"))
            lab += [_mv(depth, each(rows, _increment)) for depth in depths]
        struck = [
            level for group in _WATER for found in each(groups[group], levels) for level in found
        ]
        spts = sorted(each(groups["ISPT"], _spt), key=lambda test: test.depth_m or 0)
        hole = Borehole(
            name,
            struck_m=min(struck, default=None),
            layer=stacked(each(groups["GEOL"], layer)),
            spt=tuple(spts),
            lab=_by_depth(lab),
        )
        if hole.layer or hole.spt:
            batch.holes.append(hole)
        elif hole.lab:
            batch.skipped.append(f"{name}: index results, in a hole with no strata or SPTs")
