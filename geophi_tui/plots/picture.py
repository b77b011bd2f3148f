"""A figure as SVG or PNG, through matplotlib from the `report` extra."""

import io
import warnings
from importlib.util import find_spec
from itertools import groupby
from typing import Any

from geophi_tui.plots.figure import Figure, Series, extent, thinned
from geophi_tui.plots.log_picture import draw_logs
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


def require_extra(what: str, *modules: str, extra: str = "report") -> None:
    if not all(find_spec(module) for module in modules):
        raise InputError(
            f"{what} needs the {extra} extra, geophi-tui[{extra}]. In geophi's source folder, run: "
            f'pip install ".[{extra}]". Markdown and text plots need nothing more'
        )


def as_picture(figure: Figure, kind: str, *, for_paper: bool = False) -> bytes:
    """`kind` is svg or png. `for_paper` is quicker: its margins are fixed, and its text is text."""
    require_extra("A picture", "matplotlib")
    import matplotlib
    from matplotlib.figure import Figure as Sheet

    settings: Any = _SETTINGS | {"svg.fonttype": "none" if for_paper else "path"}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sheet = Sheet(figsize=(4.6, 3.2), layout=None if for_paper else "constrained")
        axes = sheet.add_axes((0.14, 0.27, 0.83, 0.65)) if for_paper else sheet.add_subplot()
        for series in figure.drawn:
            _draw(axes, series, figure.y_down)
        if figure.logs:
            draw_logs(axes, figure.logs)
        else:
            _frame(axes, figure)
            _legend(sheet, axes, figure, "lower center" if for_paper else "outside lower center")
        axes.set_title(visible(figure.title), fontsize=10, loc="left", y=1)
        output = io.BytesIO()
        metadata = {"Date": None, "Creator": None} if kind == "svg" else None
        sheet.savefig(output, format=kind, dpi=200, metadata=metadata)
    return output.getvalue()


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
    if figure.equal:
        axes.set_aspect("equal")
    axes.set(xlabel=visible(figure.x_label), ylabel=visible(figure.y_label))
    if figure.sketch:
        axes.set_xticks([])
        axes.spines["bottom"].set_visible(False)
    else:
        axes.grid(color="#e4e4e4", linewidth=0.6)


def _legend(sheet: Any, axes: Any, figure: Figure, place: str) -> None:
    handles, labels = [], []
    for label, group in groupby(zip(figure.drawn, axes.lines, strict=True), lambda s: s[0].label):
        members = list(group)
        if label:
            numbered = members[0][0].mark.isdigit()
            handles.append(members[0][1])
            labels.append(visible(f"{label}, numbered" if numbered else label))
    if handles:
        sheet.legend(handles, labels, loc=place, ncols=3, frameon=False, fontsize=8)
