"""The only module that knows plotext: dots, marks and ticks in, rows of characters out."""

import re
import threading
from collections.abc import Collection, Mapping

import plotext

Position = tuple[int, int]

# plotext has one global figure, and reports are drawn on another thread than the screen.
_ONE_FIGURE = threading.Lock()
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def draw(
    size: Position,
    dots: Collection[Position],
    marks: Mapping[Position, str],
    x_ticks: Mapping[int, str],
    y_ticks: Mapping[int, str],
) -> list[str]:
    """Draw `size` cells with a left and a lower axis. Positions count from the lower left.

    A cell holds two dots across and four up. All dots go in as one series, because in plotext a
    later series would wipe the cells that it shares with an earlier one.
    """
    with _ONE_FIGURE:
        columns, rows = size
        right, top = 2 * columns - 1, 4 * rows - 1
        across, up = right / (columns - 1), top / (rows - 1)
        margin = max(map(len, y_ticks.values()), default=0)
        height = rows + (2 if x_ticks else 1)
        plotext.clear_figure()
        plotext.limit_size(False, False)
        plotext.plot_size(columns + margin + 1, height)
        plotext.theme("clear")
        plotext.xaxes(True, False)
        plotext.yaxes(True, False)
        plotext.xlim(0, right)
        plotext.ylim(0, top)
        plotext.xticks([column * across for column in x_ticks], list(x_ticks.values()))
        plotext.yticks([row * up for row in y_ticks], list(y_ticks.values()))
        if dots:
            plotext.scatter([x for x, _ in dots], [y for _, y in dots], marker="braille")
        for mark in set(marks.values()):
            cells = [cell for cell, character in marks.items() if character == mark]
            plotext.scatter([x * across for x, _ in cells], [y * up for _, y in cells], marker=mark)
        return _COLOUR_CODE.sub("", plotext.build()).split("\n")[:height]
