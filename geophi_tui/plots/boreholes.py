"""Boreholes to scale: one with its N values and footings, or several side by side."""

from collections.abc import Sequence
from typing import NamedTuple

from geophi_tui.plots.figure import Figure, Series, points
from geophi_tui.project.records import Borehole
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

_EMPTY = "Type some layers to draw the log."


class Stressed(NamedTuple):
    """A footing, and the ground that it stresses."""

    name: str
    top_m: float
    base_m: float


def _strata(
    hole: Borehole, left: float, right: float, text_at: float, deepest: float, metre: float
) -> list[Series]:
    series = []
    for number, (top, base, layer) in enumerate(hole.spans):
        if top < deepest:
            if base <= deepest:
                series.append(Series("", [left, right], [base / metre] * 2, "dotted", colour=5))
            middle = (top + min(base, deepest)) / 2 / metre
            series.append(Series("", [text_at], [middle], "text", layer.soil or "?", number % 5))
    if hole.water_depth_m is not None and hole.water_depth_m <= deepest:
        series.append(
            points("water", [(left + 0.92 * (right - left), hole.water_depth_m / metre)], "▽")
        )
    return series


def log_of(
    hole: Borehole,
    tests: Sequence[float],
    footings: Sequence[Stressed],
    display: Display,
    deepest: float = 1e9,
) -> Figure:
    """`tests` are the depths of the shear tests."""
    metre = display.factor(Kind.LENGTH)
    blows = [
        (t, min(t.n, 60), t.depth_m / metre)
        for t in hole.spt
        if t.n is not None and t.depth_m is not None and t.depth_m <= deepest
    ]
    series = _strata(hole, 0, 120, 62, deepest, metre)
    if series:
        series += [
            Series("", [0, 120], [0, 0], colour=2),
            Series("", [0], [min(deepest, hole.spans[-1][1]) / metre]),
        ]
    series += [
        points("N", [(n, z) for test, n, z in blows if not test.refusal], "●", 0),
        points("refusal", [(n, z) for test, n, z in blows if test.refusal], "×", 1),
        points("shear test", [(116, z / metre) for z in tests if z <= deepest], "■", 3),
    ]
    for name, level in (("struck", hole.struck_m), ("standpipe", hole.standpipe_m)):
        if level is not None and level != hole.water_depth_m and level <= deepest:
            series.append(points(name, [(104, level / metre)], "+", 0))
    for n, (name, top, base) in enumerate(footings[:4]):
        series.append(
            Series(
                f"under {name}",
                [120 - 4 * n] * 2,
                [top / metre, base / metre],
                "line",
                "FGHJ"[n],
                4,
                0,
            )
        )
    label = display.label("depth", Kind.LENGTH)
    return Figure(f"Log of {hole.id}", "N, to 60", label, series, y_down=True, empty=_EMPTY)


def side_by_side(holes: Sequence[Borehole], display: Display) -> Figure:
    metre, series = display.factor(Kind.LENGTH), []
    end = max((base for hole in holes for _, base, _ in hole.spans), default=0) / metre
    for x, hole in enumerate(holes):
        series.append(Series("", [x], [-end / 16], "text", hole.id, 5))
        series.append(Series("", [x, x + 0.9], [0, 0], colour=2))
        series += _strata(hole, x, x + 0.9, x, 1e9, metre)
    series.sort(key=lambda each: each.label)
    label = display.label("depth", Kind.LENGTH)
    return Figure(
        "Side by side",
        "",
        label,
        series * bool(end),
        from_zero=(True, False),
        y_down=True,
        sketch=True,
        empty=_EMPTY,
    )
