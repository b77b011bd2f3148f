"""A figure as SVG or PNG, through matplotlib from the `report` extra."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal

from geophi_tui.plots.drawing import Drawing
from geophi_tui.plots.figure import Figure, Series, extent, thinned
from geophi_tui.plots.log_picture import draw_logs, height_of
from geophi_tui.plots.section_picture import draw_section
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Picture

# Okabe and Ito's colours, which people with colour blindness can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#222222")
_DASHES = {"line": "-", "dashed": "--", "dotted": ":"}
_MARKERS = {"●": "o", "○": "o", "×": "x", "+": "+", "◆": "D", "■": "s", "▽": "v", "!": "^"}
_SETTINGS: Any = {
    "font.size": 9,
    "font.family": ["DejaVu Sans", "sans-serif"],
    "text.parse_math": False,
    "svg.hashsalt": "geophi",
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_ON_PAPER: Any = {
    "svg.fonttype": "none",
    "font.size": 7,
    "axes.labelpad": 2,
    "axes.linewidth": 0.6,
    **{f"{axis}tick.major.{what}": 2 for axis in "xy" for what in ("size", "pad")},
}
_MM_PER_INCH = 25.4
_MOST_POINTS = 4000
_Place = Literal["lower center", "outside lower center"]
_SAVED_MM = (117.0, 81.0)
_SAVED_LOG_MM = 178.0


def require_extra(what: str, *modules: str, extra: str = "report") -> None:
    if not all(find_spec(module) for module in modules):
        raise InputError(
            f"{what} needs the {extra} extra, geophi-tui[{extra}]. In geophi's source folder, run: "
            f'pip install ".[{extra}]". Markdown and text plots need nothing more'
        )


def as_picture(figure: Figure, kind: str) -> bytes:
    """Draw a figure for a file of its own. `kind` is svg or png."""
    width, height = _SAVED_MM
    if figure.logs:
        width, height = _SAVED_LOG_MM, max(height, height_of(figure.logs, _SAVED_LOG_MM))
    with _settings({}):
        if figure.section or figure.logs:
            return _as_bytes(_drawing_of_ground(figure, width, height), kind)
        picture = _new_picture(width, height)
        picture.set_layout_engine("constrained")
        axes = picture.add_subplot()
        _plot(axes, figure)
        if figure.equal:
            axes.set_aspect("equal")
        axes.set_title(visible(figure.title), fontsize=10, loc="left", y=1)
        _legend(axes, figure, "outside lower center", 3, 8)
        return _as_bytes(picture, kind)


class PaperPictures:
    """Draws the figures of one document, each as SVG that fills a size in millimetres.

    It keeps one set of axes and fixes their margins, since making and measuring axes is slow.
    """

    def __init__(self) -> None:
        self._picture: Picture | None = None

    def draw(self, figure: Figure, width: float, height: float, bare: bool) -> bytes:
        with _settings(_ON_PAPER):
            if figure.section or figure.logs:
                return _as_bytes(_drawing_of_ground(figure, width, height), "svg")
            abreast = max(2, int(width / 24))
            labels = len({series.label for series in figure.drawn if series.label})
            left, top, bottom = 12, 1.5 if bare else 6, 8.0
            bottom += 0 if bare else 1.5 + 3.2 * math.ceil(labels / abreast)
            across, up = width - left - 3, height - top - bottom
            picture, axes = self._cleared()
            picture.set_size_inches(width / _MM_PER_INCH, height / _MM_PER_INCH)
            axes.set_position((left / width, bottom / height, across / width, up / height))
            axes.xaxis.set_label_coords(0.5, -4.4 / up)
            axes.yaxis.set_label_coords(-8.6 / across, 0.5)
            _plot(axes, figure)
            if figure.equal:
                _keep_circles_round(axes, across / up)
            title = "" if bare else visible(figure.title)
            axes.set_title(title, fontsize=8, loc="left", y=1, pad=4)
            if not bare:
                _legend(axes, figure, "lower center", abreast, 6.5)
            return _as_bytes(picture, "svg")

    def _cleared(self) -> "tuple[Picture, Axes]":
        self._picture = picture = self._picture or _new_picture(*_SAVED_MM)
        axes = picture.axes[0] if picture.axes else picture.add_axes((0, 0, 1, 1))
        for artist in (*axes.lines, *axes.texts, *picture.legends):
            artist.remove()
        return picture, axes


@contextmanager
def _settings(more: Any) -> Iterator[None]:
    require_extra("A picture", "matplotlib")
    import matplotlib

    with matplotlib.rc_context(_SETTINGS | more), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _new_picture(width: float, height: float) -> "Picture":
    from matplotlib.figure import Figure as Picture

    return Picture(figsize=(width / _MM_PER_INCH, height / _MM_PER_INCH))


def _as_bytes(picture: "Picture", kind: str) -> bytes:
    output = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else None
    picture.savefig(output, format=kind, dpi=200, metadata=metadata)
    return output.getvalue()


def _drawing_of_ground(figure: Figure, width: float, height: float) -> "Picture":
    picture = _new_picture(width, height)
    if figure.section:
        draw_section(Drawing(picture, width, height), figure.section)
    else:
        draw_logs(Drawing(picture, width, height), figure.logs)
    return picture


def _keep_circles_round(axes: "Axes", aspect: float) -> None:
    """Lengthen whichever axis has room to spare, so that both have one scale."""
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    across = max(right - left, (high - low) * aspect)
    axes.set(xlim=(left, left + across), ylim=(low, low + across / aspect))


def _draw(axes: "Axes", series: Series, y_down: bool) -> None:
    pairs, colour = thinned(series, _MOST_POINTS), _COLOURS[series.colour % len(_COLOURS)]
    x, y = zip(*pairs, strict=True)
    if series.style == "points":
        face = "none" if series.mark == "○" else colour
        marker = _MARKERS.get(series.mark, "o")
        axes.plot(x, y, marker, ls="", color=colour, markerfacecolor=face, markersize=5, zorder=3)
        return
    axes.plot(x, y, _DASHES[series.style], color=colour, linewidth=1.2)
    if series.mark.isdigit():
        place = pairs[int(series.mark_at * (len(pairs) - 1))]
        offset = (0, -10 if series.mark_at < 1 or y_down else 3)
        axes.annotate(series.mark, place, offset, textcoords="offset points", color=colour)


def _plot(axes: "Axes", figure: Figure) -> None:
    for series in figure.drawn:
        _draw(axes, series, figure.y_down)
    pairs = [pair for s in figure.drawn if not s.guide for pair in thinned(s, _MOST_POINTS)]
    axes.set_xlim(extent((x for x, _ in pairs), figure.from_zero[0]))
    low, high = extent((y for _, y in pairs), figure.from_zero[1], 0.3 if figure.equal else 0.08)
    axes.set_ylim((high, low) if figure.y_down else (low, high))
    axes.locator_params(nbins=5)
    axes.set(xlabel=visible(figure.x_label), ylabel=visible(figure.y_label))
    axes.grid(color="#e4e4e4", linewidth=0.6)


def _legend(axes: "Axes", figure: Figure, place: _Place, abreast: int, size: float) -> None:
    handles, labels = [], []
    for label, group in groupby(zip(figure.drawn, axes.lines, strict=True), lambda s: s[0].label):
        series, line = next(group)
        if label:
            handles.append(line)
            labels.append(visible(f"{label}, numbered" if series.mark.isdigit() else label))
    if handles:
        axes.figure.legend(
            handles, labels, loc=place, ncols=abreast, frameon=False, fontsize=size, borderpad=0
        )
