"""The boreholes of an AGS file: strata, SPTs, water and laboratory results."""

from collections import defaultdict
from functools import partial

from msgspec.structs import replace

from geophi_tui.exchange.ags import remarks
from geophi_tui.exchange.ags.ground_cells import RowsByGroup, depth_in, number_in, read_each
from geophi_tui.exchange.ags.index_tests import INDEX_GROUPS, results_of
from geophi_tui.exchange.ags.shear_rows import FaultError
from geophi_tui.exchange.ags.spts import spt_of
from geophi_tui.exchange.ags.syntax import AgsFile, AgsRow
from geophi_tui.exchange.ags.water import WATER_GROUPS, highest_reading, highest_strike
from geophi_tui.exchange.ags.weaknesses import WEAKNESS_GROUPS, with_weaknesses
from geophi_tui.exchange.batch import Batch, is_placeholder
from geophi_tui.exchange.ground.inclination import (
    VERTICAL_DEG,
    Course,
    made_vertical,
    vertical_depth,
)
from geophi_tui.exchange.ground.merging import stacked
from geophi_tui.project.proposals import proposal_for
from geophi_tui.project.records import Borehole, Layer
from geophi_tui.text.units import Kind

_HOLE_GROUPS = ("LOCA", "HOLE", "HORN")
GROUPS = {*_HOLE_GROUPS, "GEOL", "ISPT", *WATER_GROUPS, *INDEX_GROUPS, *WEAKNESS_GROUPS}
# These only name the standpipes. They are listed so that they are not reported as unread.
GROUPS |= {"MONG", "MONP", "PREF"}


def read_ground(file: AgsFile, batch: Batch) -> None:
    """Add the holes to the batch, and make the depths of its tests vertical.

    A hole may have only water or laboratory results, for the project's hole of that name.
    """
    holes = _rows_by_hole(file, batch)
    names = (row for row in file.rows(("ABBR",)) if row.get("_HDNG") == "GEOL_GEOL")
    formations = {row.get("_CODE"): row.get("_DESC") for row in names} if holes else {}
    for name, groups in holes.items():
        hole = with_weaknesses(_hole(name, groups, formations, batch), groups, batch)
        if courses := _courses(name, groups, batch):
            hole = made_vertical(hole, courses)
            for index, test in enumerate(batch.tests):
                if test.location == name and test.depth_m is not None:
                    depth = vertical_depth(test.depth_m, courses)
                    batch.tests[index] = replace(test, depth_m=depth)
        if hole.layer or hole.spt or hole.lab or hole.water_levels:
            batch.holes.append(hole)


def _rows_by_hole(file: AgsFile, batch: Batch) -> dict[str, RowsByGroup]:
    """Order the holes by their first rows of data."""
    holes: dict[str, RowsByGroup] = defaultdict(lambda: defaultdict(list))
    for row in sorted(file.rows(GROUPS), key=lambda row: row.group in _HOLE_GROUPS):
        if not row.fault and row.get("LOCA_ID"):
            holes[row.get("LOCA_ID")][row.group].append(row)
        else:
            batch.skipped.append(f"{row.place}: {row.fault or 'the row has no LOCA_ID'}")
    return holes


def _hole(name: str, groups: RowsByGroup, formations: dict[str, str], batch: Batch) -> Borehole:
    layers = read_each(groups["GEOL"], partial(_layer, formations, batch), batch)
    spts = read_each(groups["ISPT"], spt_of, batch)
    remark = "; ".join(row.get("_REM") for row in groups["LOCA"])
    return Borehole(
        name,
        water_depth_m=remarks.design_water_in(remark),
        struck_m=highest_strike(groups, batch),
        standpipe_m=highest_reading(groups, batch),
        layer=stacked(layers),
        spt=tuple(sorted(spts, key=lambda test: test.depth_m or 0)),
        lab=results_of(groups, batch),
        doubt=remarks.doubts_in(remark),
    )


def _layer(formations: dict[str, str], batch: Batch, row: AgsRow) -> Layer:
    formation = formations.get(row.get("_GEOL")) or row.get("_GEOL")
    exported = remarks.soil_in(row.get("_REM"))
    name, kind = exported or proposal_for(row.get("_DESC"), row.get("_LEG"), formation)
    base, top = depth_in(row, "_BASE"), number_in(row, "_TOP", Kind.LENGTH)
    batch.soil_kinds[name] = kind
    return Layer(base, name, row.get("_DESC"), top)


def _courses(name: str, groups: RowsByGroup, batch: Batch) -> list[Course]:
    """List how a hole is inclined; nothing if it is vertical all the way."""
    rows = [row for row in groups["HORN"] + groups["HOLE"] if not is_placeholder(row.get("_INCL"))]
    courses = sorted(read_each(rows, _course, batch))
    if any(course.inclination_deg == 0 for course in courses):
        batch.decisions.append(f"{name}: an inclination of 0° is taken to mean a vertical hole")
    courses = [Course(top, angle or VERTICAL_DEG) for top, angle in courses]
    return courses if any(angle != VERTICAL_DEG for _, angle in courses) else []


def _course(row: AgsRow) -> Course:
    angle = abs(number_in(row, "_INCL", Kind.ANGLE) or 0)
    if angle > VERTICAL_DEG:
        raise FaultError(f"line {row.line}, {row.group}_INCL: {angle:g}° is more than vertical")
    return Course(number_in(row, "_TOP", Kind.LENGTH) or 0.0, angle)
