"""Making the depths along an inclined hole vertical."""

import math
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.exchange.batch import with_doubts
from geophi_tui.project.records import Borehole, Doubt
from geophi_tui.project.records.base import ASSUMED

VERTICAL_DEG = 90.0
_SELDOM_FLATTER_DEG = 30


class Course(NamedTuple):
    """A length of hole: where it starts, and its angle from the horizontal."""

    top_m: float
    inclination_deg: float


def vertical_depth(along: float, courses: list[Course]) -> float:
    """Convert a depth. The first course starts at the ground, and the last has no end."""
    tops = [0.0, *(course.top_m for course in courses[1:])]
    depth = 0.0
    for top, base, course in zip(tops, [*tops[1:], math.inf], courses, strict=True):
        depth += max(0.0, min(along, base) - top) * math.sin(math.radians(course.inclination_deg))
    return round(depth, 3)


def with_vertical_depths(hole: Borehole, courses: list[Course]) -> Borehole:
    def depth(along: float | None) -> float | None:
        return None if along is None else vertical_depth(along, courses)

    return replace(
        hole,
        layer=tuple(replace(x, base_m=depth(x.base_m), top_m=depth(x.top_m)) for x in hole.layer),
        spt=tuple(replace(test, depth_m=depth(test.depth_m)) for test in hole.spt),
        lab=tuple(replace(result, depth_m=depth(result.depth_m)) for result in hole.lab),
        struck_m=depth(hole.struck_m),
        standpipe_m=depth(hole.standpipe_m),
    )


def made_vertical(hole: Borehole, courses: list[Course]) -> Borehole:
    length = max((layer.base_m or 0 for layer in hole.layer), default=0) or courses[-1].top_m + 1
    angle = courses[0].inclination_deg
    if len(courses) > 1:
        share = min(1.0, vertical_depth(length, courses) / length)
        angle = round(math.degrees(math.asin(share)), 2)
    note = f"It is inclined at {angle:.3g}° from the horizontal, so its depths were made vertical"
    doubt = Doubt(ASSUMED, note)
    if angle < _SELDOM_FLATTER_DEG:
        doubt = Doubt("depth_guessed", f"{note}. Check that the angle is not from the vertical")
    hole = with_vertical_depths(hole, courses)
    return with_doubts(replace(hole, inclination_deg=angle), doubt)
