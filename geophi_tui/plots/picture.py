"""A figure as SVG or PNG, through matplotlib from the `report` extra."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import groupby
from typing import Any

from geophi_tui.plots.drawing import Drawing
from geophi_tui.plots.figure import Figure, Series, extent, thinned
from geophi_tui.plots.log_picture import draw_logs, height_of
from geophi_tui.plots.section_picture import draw_section
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError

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
            return _saved(_drawing_of_ground(figure, width, height), kind)
        sheet = _sheet(width, height)
        sheet.set_layout_engine("constrained")
        axes = sheet.add_subplot()
        _plot(axes, figure)
        if figure.equal:
            axes.set_aspect("equal")
        axes.set_title(visible(figure.title), fontsize=10, loc="left", y=1)
        _legend(sheet, axes, figure, "outside lower center", 3, 8)
        return _saved(sheet, kind)


class PaperPictures:
    """Draws the figures of one document, each as SVG that fills a size in millimetres.

    It keeps one set of axes and fixes their margins, since making and measuring axes is slow.
    """

    def __init__(self) -> None:
        self._axes: Any = None

    def draw(self, figure: Figure, width: float, height: float, bare: bool) -> bytes:
        with _settings(_ON_PAPER):
            if figure.section or figure.logs:
                return _saved(_drawing_of_ground(figure, width, height), "svg")
            abreast = max(2, int(width / 24))
            labels = len({series.label for series in figure.drawn if series.label})
            left, top, bottom = 12, 1.5 if bare else 6, 8.0
            bottom += 0 if bare else 1.5 + 3.2 * math.ceil(labels / abreast)
            across, up = width - left - 3, height - top - bottom
            axes = self._cleared_axes()
            sheet = axes.figure
            sheet.set_size_inches(width / _MM_PER_INCH, height / _MM_PER_INCH)
            axes.set_position((left / width, bottom / height, across / width, up / height))
            axes.xaxis.set_label_coords(0.5, -4.4 / up)
            axes.yaxis.set_label_coords(-8.6 / across, 0.5)
            _plot(axes, figure)
            if figure.equal:
                _keep_circles_round(axes, across / up)
            axes.set_title(
                "" if bare else visible(figure.title), fontsize=8, loc="left", y=1, pad=4
            )
            if not bare:
                _legend(sheet, axes, figure, "lower center", abreast, 6.5)
            return _saved(sheet, "svg")

    def _cleared_axes(self) -> Any:
        if self._axes is None:
            self._axes = _sheet(*_SAVED_MM).add_axes((0, 0, 1, 1))
        for artist in (*self._axes.lines, *self._axes.texts, *self._axes.figure.legends):
            artist.remove()
        return self._axes


@contextmanager
def _settings(more: Any) -> Iterator[None]:
    require_extra("A picture", "matplotlib")
    import matplotlib

    with matplotlib.rc_context(_SETTINGS | more), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _sheet(width: float, height: float) -> Any:
    from matplotlib.figure import Figure as Sheet

    return Sheet(figsize=(width / _MM_PER_INCH, height / _MM_PER_INCH))


def _saved(sheet: Any, kind: str) -> bytes:
    output = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else None
    sheet.savefig(output, format=kind, dpi=200, metadata=metadata)
    return output.getvalue()


def _drawing_of_ground(figure: Figure, width: float, height: float) -> Any:
    sheet = _sheet(width, height)
    if figure.section:
        draw_section(Drawing(sheet, width, height), figure.section)
    else:
        draw_logs(Drawing(sheet, width, height), figure.logs)
    return sheet


def _plot(axes: Any, figure: Figure) -> None:
    for series in figure.drawn:
        _draw(axes, series, figure.y_down)
    _frame(axes, figure)


def _keep_circles_round(axes: Any, aspect: float) -> None:
    """Lengthen whichever axis has room to spare, so that both have one scale."""
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    across = max(right - left, (high - low) * aspect)
    axes.set(xlim=(left, left + across), ylim=(low, low + across / aspect))


def _draw(axes: Any, series: Series, y_down: bool) -> None:
    pairs, colour = thinned(series, 4000), _COLOURS[series.colour % len(_COLOURS)]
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


def _frame(axes: Any, figure: Figure) -> None:
    pairs = [pair for s in figure.drawn if not s.guide for pair in thinned(s, 4000)]
    axes.set_xlim(extent((x for x, _ in pairs), figure.from_zero[0]))
    limits = extent((y for _, y in pairs), figure.from_zero[1], 0.3 if figure.equal else 0.08)
    axes.set_ylim(limits[::-1] if figure.y_down else limits)
    axes.locator_params(nbins=5)
    axes.set(xlabel=visible(figure.x_label), ylabel=visible(figure.y_label))
    axes.grid(color="#e4e4e4", linewidth=0.6)


def _legend(sheet: Any, axes: Any, figure: Figure, place: str, abreast: int, size: float) -> None:
    handles, labels = [], []
    for label, group in groupby(zip(figure.drawn, axes.lines, strict=True), lambda s: s[0].label):
        members = list(group)
        if label:
            numbered = members[0][0].mark.isdigit()
            handles.append(members[0][1])
            labels.append(visible(f"{label}, numbered" if numbered else label))
    if handles:
        sheet.legend(
            handles, labels, loc=place, ncols=abreast, frameon=False, fontsize=size, borderpad=0
        )
