"""Matching a file's holes to the project's, when logs and results come in separate files."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, with_doubts
from geophi_tui.exchange.ground.inclination import Course, vertical_depth, with_vertical_depths
from geophi_tui.exchange.ground.merging import complete_each_other, was_imported_into
from geophi_tui.project.hole_names import matching
from geophi_tui.project.records import Borehole, Doubt, ShearTest
from geophi_tui.project.records.base import ASSUMED


def _places_in(batch: Batch) -> set[str]:
    tests = [*batch.tests, *batch.angles, *filter(None, [batch.readings_test])]
    return {*(hole.id for hole in batch.holes), *(test.location for test in tests)} - {""}


def _mostly_match(names: Collection[str], holes: Collection[str]) -> bool:
    return 2 * len(matching(names, holes)) > len(names)


def belongs(batch: Batch, holes: Sequence[Borehole], tests: Sequence[ShearTest]) -> bool:
    """Tell whether a file holds the results of a project's logs, or the logs of its results."""
    places = _places_in(batch)
    if not any(hole.layer for hole in batch.holes):
        return _mostly_match(places, [hole.id for hole in holes])
    tested = {test.location for test in tests} - {""}
    return not any(hole.layer for hole in holes) and _mostly_match(tested, places)


def in_hole(test: ShearTest, hole: Borehole | None, *, along_it: bool) -> ShearTest:
    """Give a test its hole's name. If its depth is measured `along_it`, make that vertical."""
    if hole is None:
        return test
    notes = []
    if test.location != hole.id:
        notes.append(f"Its location, {test.location}, is taken to be the borehole {hole.id}")
    depth = test.depth_m
    if along_it and hole.inclination_deg and depth is not None:
        depth = vertical_depth(depth, [Course(0, hole.inclination_deg)])
        notes.append(f"{hole.id} is inclined, so the depth of the test was made vertical")
    moved = replace(test, location=hole.id, depth_m=depth)
    return with_doubts(moved, *(Doubt(ASSUMED, note) for note in notes))


def give_to_holes(batch: Batch, holes: Sequence[Borehole]) -> None:
    """Give a batch's records the names of the project's holes, and vertical depths in them."""
    by_name = {hole.id: hole for hole in holes}
    matches = {name: by_name[to] for name, to in matching(_places_in(batch), by_name).items()}
    already_vertical = {hole.id for hole in batch.holes if hole.inclination_deg or hole.layer}
    for index, hole in enumerate(batch.holes):
        existing = matches.get(hole.id)
        if existing is None:
            continue
        incoming = replace(hole, id=existing.id)
        if existing.inclination_deg and hole.id not in already_vertical:
            incoming = with_vertical_depths(incoming, [Course(0, existing.inclination_deg)])
        if not (complete_each_other(existing, incoming) or was_imported_into(existing, incoming)):
            # It stays a hole of its own, and so keeps its tests.
            del matches[hole.id]
            continue
        if existing.id != hole.id:
            batch.decisions.append(f"{hole.id}: taken to be the borehole {existing.id}")
        batch.holes[index] = incoming

    def placed(test: ShearTest) -> ShearTest:
        along_it = test.location not in already_vertical
        moved = in_hole(test, matches.get(test.location), along_it=along_it)
        batch.decisions += [f"{test.id}: {d.message}" for d in moved.doubt if d not in test.doubt]
        return moved

    batch.tests, batch.angles = list(map(placed, batch.tests)), list(map(placed, batch.angles))
    batch.readings_test = placed(batch.readings_test) if batch.readings_test else None
