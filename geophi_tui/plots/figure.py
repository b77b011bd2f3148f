"""A figure as data, in display units, for any renderer."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from geophi_tui.plots.logs import CrossSection, Log

if TYPE_CHECKING:
    from geophi_tui.mechanics.arrays import Array

Numbers: TypeAlias = "Sequence[float] | Array"
Style = Literal["line", "dashed", "dotted", "points"]
Limits = tuple[float, float]
Point = tuple[float, float]
INK = 5
"""The neutral colour. Those numbered below it tell series apart."""


@dataclass(frozen=True)
class Series:
    """A line or a set of points.

    `mark` is the one character that identifies it without colour: on each point, or on a line at
    the share `mark_at` of its visible length. A `guide` is clipped to the axes that others set.
    """

    label: str
    x: Numbers
    y: Numbers
    style: Style = "line"
    mark: str = ""
    colour: int = 0
    mark_at: float = 1.0
    guide: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """A plot. `equal` keeps circles round, a `sketch` has no x axis, and `empty` explains a blank.

    A figure of boreholes has their `logs` in place of series. One with a `section` is drawn from
    that as a picture, and from its series in a terminal.
    """

    title: str
    x_label: str = ""
    y_label: str = ""
    series: list[Series] = field(default_factory=list)
    equal: bool = False
    from_zero: tuple[bool, bool] = (True, True)
    y_down: bool = False
    sketch: bool = False
    empty: str = "Nothing to plot yet."
    logs: Sequence[Log] = ()
    section: CrossSection | None = None

    @property
    def drawn(self) -> list[Series]:
        return [series for series in self.series if len(series.x)]

    @property
    def blank(self) -> bool:
        return not self.logs and all(series.guide for series in self.drawn)


class Plot(NamedTuple):
    """A figure that a record offers, built only when it is looked at."""

    name: str
    build: Callable[[], Figure]


def points(label: str, pairs: Iterable[Point], mark: str, colour: int = 0) -> Series:
    pairs = list(pairs)
    return Series(label, [x for x, _ in pairs], [y for _, y in pairs], "points", mark, colour)


def thinned(series: Series, most: int) -> list[Point]:
    """Return a series' points. A long line keeps only its ends and each stretch's extremes."""
    x, y = series.x, series.y
    if len(x) > most and series.style != "points":
        import numpy as np

        x, y = np.asarray(x), np.asarray(y)
        size = math.ceil(len(x) / (most // 4))
        whole = len(x) // size * size
        keep = [np.array([0, len(x) - 1])]
        for values in (x, y):
            stretches = values[:whole].reshape(-1, size)
            for extreme in (np.argmin, np.argmax):
                keep.append(np.arange(0, whole, size) + extreme(stretches, axis=1))
                keep.append(np.array([whole + extreme(values[whole:]) if whole < len(x) else 0]))
        chosen = np.unique(np.concatenate(keep))
        x, y = x[chosen], y[chosen]
    if hasattr(x, "tolist") and hasattr(y, "tolist"):
        x, y = x.tolist(), y.tolist()
    return list(zip(x, y, strict=True))


def extent(values: Iterable[float], from_zero: bool, margin: float = 0.06) -> Limits:
    """Return limits with a little room, except at a zero that the axis starts from."""
    finite = [value for value in values if math.isfinite(value)] + ([0.0] if from_zero else [])
    low, high = min(finite, default=0.0), max(finite, default=0.0)
    if high - low <= max(1e-9, 1e-6 * abs(high)):
        room = max(1, abs(low) / 50)
        return (0.0, 1.0) if from_zero else (low - room, high + room)
    room = margin * (high - low)
    return (low if from_zero and low == 0 else low - room), high + room


def round_step(least: float, sizes: tuple[float, ...] = (1, 1.5, 2, 2.5, 3, 4, 5)) -> float:
    """Return the smallest round number from `least` up."""
    power = 10.0 ** math.floor(math.log10(least))
    usable = (size for size in (*sizes, 10) if size % 1 == 0 or power >= 10)
    return next(size * power for size in usable if size * power >= least * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> list[float]:
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [float(f"{count * step:.12g}") + 0.0 for count in counts]


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Return up to about `most` ticks, at 1, 2, 2.5 or 5 times a power of ten."""
    return multiples(round_step((high - low) / most, (1, 2, 2.5, 5)), low, high)
