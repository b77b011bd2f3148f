"""One log, or several side by side, drawn to scale on matplotlib's axes."""

from collections.abc import Sequence
from typing import Any

from geophi_tui.plots.logs import FULL_N, Log
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.charset import visible
from geophi_tui.text.numbers import plain

_HATCHES: dict[SoilKind | None, str] = {
    "fill": "xxx",
    "clay": "---",
    "silt": "///",
    "sand": "...",
    "gravel": "oo",
    "peat": "|||",
    "rock": "++",
}
_BLUE, _LINES_OF_TEXT = "#0072B2", 22
# Where each part starts across a log, which is 1 wide.
_STRIP, _NAMES, _BARS, _VALUES, _FOOTINGS = 0.05, 0.16, 0.54, 0.75, 0.9


def draw_logs(axes: Any, logs: Sequence[Log]) -> None:
    deepest = max(
        depth
        for log in logs
        for depth in (
            *(layer.base for layer in log.layers),
            *(each.depth for each in log.spts),
            *(footing.loads_to for footing in log.footings),
        )
    )
    for left, log in enumerate(logs):
        _draw_layers(axes, log, left, deepest / _LINES_OF_TEXT)
        _draw_findings(axes, log, left)
    axes.set(xlim=(0, len(logs)), ylim=(1.04 * deepest or 1, 0), ylabel=f"depth ({logs[0].unit})")
    axes.set_xticks([left + 0.3 for left in range(len(logs))], list(map(_caption, logs)))
    axes.tick_params(bottom=False)
    axes.spines["bottom"].set_visible(False)


def _caption(log: Log) -> str:
    below = f", which goes on to {plain(log.goes_on_to, 4)} {log.unit}" if log.goes_on_to else ""
    return visible(log.name) + below


def _draw_layers(axes: Any, log: Log, left: int, line_height: float) -> None:
    """Each name follows the depth of its top, since one may be set lower to stand clear."""
    clear = line_height / 2
    for layer in log.layers:
        across, style = (left + _STRIP, left + _NAMES - 0.02), {"hatch": _HATCHES.get(layer.kind)}
        axes.fill_between(across, layer.top, layer.base, fc="white", ec="0.4", lw=0.6, **style)
        depth = max(clear, layer.top + line_height / 2)
        words = f"{plain(layer.top, 4)}  {visible(layer.soil or 'No soil')}"
        axes.text(left + _NAMES, depth, words, size=6.5, va="center")
        clear = depth + line_height


def _draw_findings(axes: Any, log: Log, left: int) -> None:
    for spt in log.spts:
        end = left + _BARS + 0.11 * min(1, max(spt.n or 0, 0) / FULL_N)
        axes.plot([left + _BARS, end], [spt.depth] * 2, color=_BLUE, lw=3, solid_capstyle="butt")
        axes.text(end, spt.depth, f" N {spt.words}", size=6, va="center")
    values: dict[float, list[str]] = {}
    for depth, words in log.values:
        values.setdefault(depth, []).append(words)
    for depth, listed in values.items():
        axes.text(left + _VALUES, depth, "\n".join(listed), size=6, va="top")
    for water in log.water:
        face = _BLUE if water.in_use else "white"
        axes.plot(left + _STRIP / 2, water.depth, "v", color=_BLUE, mfc=face, markersize=5)
    for number, (name, depth, loads_to) in enumerate(log.footings):
        x = left + _FOOTINGS + 0.03 * number
        axes.plot([x, x], [depth, loads_to], ":_", color="0.2", lw=1)
        axes.text(x, depth, f" {visible(name)}", size=6, rotation=90, ha="center", va="bottom")
