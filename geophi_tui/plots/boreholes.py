"""Figures of boreholes: one log with its tests and footings, or several side by side."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from geophi_tui.plots.figure import Figure
from geophi_tui.plots.logs import (
    Log,
    LoggedFooting,
    LoggedLayer,
    LoggedSpt,
    LoggedValue,
    LoggedWater,
)
from geophi_tui.project.descriptions import kind_of_layer
from geophi_tui.project.records import Borehole
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

Kinds = Mapping[str, SoilKind | None]
"""The kind of each soil, by its name."""


class StressedZone(NamedTuple):
    """A footing, and the ground that it stresses."""

    name: str
    top_m: float
    base_m: float


def _layers(hole: Borehole, kinds: Kinds, metre: float) -> Iterator[LoggedLayer]:
    """Yield the layers down to the first whose base is missing or out of order."""
    for top, base, layer in hole.spans:
        if layer.base_m is None or not top <= base < math.inf:
            return
        kind = kind_of_layer(layer.description, layer.soil, kinds.get(layer.soil))
        yield LoggedLayer(top / metre, base / metre, layer.soil, layer.description, kind)


def _water(hole: Borehole, metre: float) -> Iterator[LoggedWater]:
    in_use = hole.highest_water_m if hole.water_depth_m is None else hole.water_depth_m
    levels = {
        "water level for design": hole.water_depth_m,
        "water struck": hole.struck_m,
        "water in the standpipe": hole.standpipe_m,
    }
    drawn = set()
    for words, depth in levels.items():
        if depth is not None and math.isfinite(depth) and depth not in drawn:
            drawn.add(depth)
            taken = ", and used" if hole.water_depth_m is None and depth == in_use else ""
            yield LoggedWater(depth / metre, words + taken, depth == in_use)


def log_of(
    hole: Borehole,
    kinds: Kinds,
    display: Display,
    values: Sequence[tuple[float, str]] = (),
    values_title: str = "",
    footings: Sequence[StressedZone] = (),
) -> Log:
    """Build a log. Each of `values` is a depth in metres, and a strength in words."""
    metre = display.factor(Kind.LENGTH)
    spts = [
        LoggedSpt(test.depth_m / metre, test.n, test.refusal, test.energy_pct)
        for test in hole.spt
        if test.depth_m is not None and math.isfinite(test.depth_m + (test.n or 0))
    ]
    return Log(
        hole.id,
        display.unit(Kind.LENGTH),
        list(_layers(hole, kinds, metre)),
        spts,
        list(_water(hole, metre)),
        [LoggedValue(depth / metre, words) for depth, words in values if math.isfinite(depth)],
        values_title,
        [LoggedFooting(name, top / metre, base / metre) for name, top, base in footings],
    )


def _only_where(log: Log, keep: Callable[[float], bool]) -> Log:
    """Keep the SPTs, water levels and values at some depths."""
    return replace(
        log,
        spts=[each for each in log.spts if keep(each.depth)],
        water=[each for each in log.water if keep(each.depth)],
        values=[each for each in log.values if keep(each.depth)],
    )


def down_to(log: Log, depth: float) -> Log:
    """Leave out what lies below a depth."""
    if not log.layers or log.layers[-1].base <= depth:
        return log
    layers = [each._replace(base=min(each.base, depth)) for each in log.layers if each.top < depth]
    upper = replace(log, layers=layers, goes_on_to=log.goes_on_to or log.layers[-1].base)
    return _only_where(upper, lambda z: z < depth)


def from_depth(log: Log, depth: float) -> Log:
    """Leave out what lies above a depth. The footings go with the part above."""
    layers = [each._replace(top=max(each.top, depth)) for each in log.layers if each.base > depth]
    return _only_where(replace(log, layers=layers, footings=()), lambda z: z >= depth)


def figure_of(*logs: Log) -> Figure:
    title = f"Log of {logs[0].name}" if len(logs) == 1 else "Logs side by side"
    empty = "The log is drawn here once it has a layer."
    return Figure(title, logs=logs if any(log.layers for log in logs) else (), empty=empty)
