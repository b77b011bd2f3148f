"""Drawing the ground on paper, in millimetres from the top left: hatching, labels and scales."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from geophi_tui.plots.figure import round_ticks
from geophi_tui.plots.logs import LoggedLayer
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.charset import visible
from geophi_tui.text.numbers import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Picture

BLUE, BLACK, GREY = "#0072B2", "#222222", "#666666"
LINE_MM = 2.7
"""The height of a line of text."""

_POINTS, _MM_PER_POINT = 6.5, 25.4 / 72


class _Hatching(NamedTuple):
    """A tint, and a marker of this size in points, repeated at this spacing in millimetres."""

    tint: str
    marker: str = ""
    size: float = 0.0
    spacing: float = 2.4


# The usual symbols of a log: dashes, crosses, dots, ovals, tufts, and a lattice for made ground.
_HATCHINGS: dict[SoilKind | None, _Hatching] = {
    "clay": _Hatching("#eadfd3", "_", 4.0),
    "silt": _Hatching("#e6ebd9", "x", 2.4),
    "sand": _Hatching("#fbf3cf", ".", 0.9, 1.7),
    "gravel": _Hatching("#f8e3c4", "o", 2.6),
    "peat": _Hatching("#d6cdc5", "1", 4.0),
    "fill": _Hatching("#e9e9e9", "x", 6.8),
    "rock": _Hatching("#dde2ea", "+", 6.8),
}


class Scale(NamedTuple):
    """Depths down the page: `first` is at `top`, each unit takes `mm`, and room ends at `foot`."""

    first: float
    top: float
    foot: float
    mm: float

    def y(self, depth: float) -> float:
        return self.top + (depth - self.first) * self.mm


def wrap_to(text: str, width: float) -> list[str]:
    """Break text to fit a width, by the usual breadth of its letters."""
    text = visible(text)
    ems = sum(map(_breadth, text)) / max(len(text), 1) or 1
    return textwrap.wrap(text, max(4, int(width / (ems * _POINTS * _MM_PER_POINT))))


def _breadth(letter: str) -> float:
    if letter in "mwMW" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.72 if letter.isupper() or letter.isdigit() else 0.56


def spread(
    wanted: Sequence[float], heights: Sequence[float], top: float, foot: float
) -> list[float]:
    """Move labels that are in order, as little as need be, so that they stand clear."""
    places, clear = [], top
    for place, height in zip(wanted, heights, strict=True):
        places.append(max(place, clear))
        clear = places[-1] + height
    for index in reversed(range(len(places))):
        foot = places[index] = min(places[index], foot - heights[index])
    return places


class Drawing:
    """Draws directly on a matplotlib figure, since the ground needs no axes and they are slow."""

    def __init__(self, picture: "Picture", width: float, height: float) -> None:
        from matplotlib.transforms import Affine2D

        self.width, self.height = width, height
        self._picture = picture
        self._mm = Affine2D().scale(1 / width, -1 / height).translate(0, 1) + picture.transFigure

    def line(
        self, x: Sequence[float], y: Sequence[float], colour: str = BLACK, **style: Any
    ) -> None:
        from matplotlib.lines import Line2D

        style = {"lw": 0.5, "solid_capstyle": "butt", **style}
        self._picture.add_artist(Line2D(x, y, color=colour, transform=self._mm, **style))

    def shape(self, x: Sequence[float], y: Sequence[float], fill: str, **style: Any) -> None:
        from matplotlib.patches import Polygon

        corners = list(zip(x, y, strict=True))
        style = {"ec": BLACK, "lw": 0.5, **style}
        self._picture.add_artist(Polygon(corners, fc=fill, transform=self._mm, **style))

    def text(self, x: float, y: float, words: str, colour: str = BLACK, **style: Any) -> None:
        """Write one line, whose top is at y."""
        baseline = y + 0.78 * LINE_MM
        style = {"color": colour, "size": _POINTS, "transform": self._mm, **style}
        self._picture.text(x, baseline, visible(words), **style)

    def layer(self, layer: LoggedLayer, left: float, right: float, scale: Scale) -> None:
        top, foot = scale.y(layer.top), scale.y(layer.base)
        tint, marker, size, spacing = _HATCHINGS.get(layer.kind, _Hatching("white"))
        self.shape([left, right, right, left], [top, top, foot, foot], tint)
        if not marker or foot - top < 0.8:
            return
        is_lattice = size * _MM_PER_POINT > 0.9 * spacing
        across, down = round((right - left) / spacing), max(1, round((foot - top) / spacing))
        x, y = [], []
        for row in range(down):
            # Alternate rows are staggered, except in a lattice.
            shift, count = (0.5, across) if is_lattice or row % 2 == 0 else (1, across - 1)
            x += [left + (right - left) * (column + shift) / across for column in range(count)]
            y += [top + (foot - top) * (row + 0.5) / down] * count
        size = min(size, (foot - top) / _MM_PER_POINT)
        face = GREY if marker == "." else "none"
        self.line(x, y, GREY, ls="", marker=marker, ms=size, mew=0.35, mfc=face)

    def footing(
        self, x: float, stem: float, half: float, levels: Sequence[float], zorder: int = 1
    ) -> None:
        """Draw a stem on a slab, from their half-widths and the y of the top, slab and base."""
        top, slab, base = levels
        across = [x + side for side in (-stem, -stem, -half, -half, half, half, stem, stem)]
        self.shape(across, [top, slab, slab, base, base, slab, slab, top], "#bdbdbd", zorder=zorder)

    def water(self, x: float, y: float, in_use: bool) -> None:
        """Draw the triangle that stands on a water level. One that was only seen is open."""
        face = BLUE if in_use else "white"
        self.shape([x - 1.1, x + 1.1, x], [y - 1.9, y - 1.9, y], face, ec=BLUE, zorder=4)

    def depths(self, x: float, scale: Scale, last: float) -> None:
        """Draw a scale of depth, with its figures to the left of x."""
        foot = scale.y(last)
        self.line([x, x], [scale.top, foot])
        ticks = round_ticks(scale.first, last, max(2, math.floor((foot - scale.top) / 6)))
        places = [y for depth in ticks for y in (scale.y(depth), scale.y(depth), math.nan)]
        self.line([x - 0.9, x, math.nan] * len(ticks), places)
        for depth in ticks:
            self.text(x - 1.3, scale.y(depth) - LINE_MM / 2, plain(depth), GREY, ha="right")
