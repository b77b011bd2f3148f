"""Draws a figure as lines of text."""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

from rich.cells import cell_len

from geophi_tui.plots import canvas
from geophi_tui.plots.canvas import Position
from geophi_tui.plots.figure import (
    Figure,
    Limits,
    Point,
    Series,
    extent,
    multiples,
    round_step,
    round_ticks,
    thinned,
)
from geophi_tui.plots.log_text import logs_as_text
from geophi_tui.text.charset import Charset
from geophi_tui.text.numbers import plain
from geophi_tui.text.wrapping import Line, wrap

_Data = list[tuple[Series, list[Point]]]
_COLOURS = 6
_MOST_POINTS = 400
# A dashed line draws 4 dots out of every 7, and so on.
_PATTERNS = {"line": (1, 1), "dashed": (4, 7), "dotted": (1, 4)}


@dataclass(frozen=True)
class _Axes:
    """The canvas: its size in cells, and the data at its first and last dots."""

    columns: int
    rows: int
    x: Limits
    y: Limits
    y_down: bool

    def dot(self, point: Point) -> Point:
        x = (point[0] - self.x[0]) / (self.x[1] - self.x[0])
        y = (point[1] - self.y[0]) / (self.y[1] - self.y[0])
        return x * (2 * self.columns - 1), (1 - y if self.y_down else y) * (4 * self.rows - 1)

    def cell(self, point: Point) -> Position:
        x, y = self.dot(point)
        return round(x) // 2, round(y) // 4

    def holds(self, point: Point) -> bool:
        x, y = self.dot(point)
        return -0.5 < x < 2 * self.columns - 0.5 and -0.5 < y < 4 * self.rows - 0.5


@lru_cache(maxsize=4)
def render(
    figure: Figure, width: int, height: int, charset: Charset, whole: bool = True
) -> list[Line]:
    """Draw the plot, then its axis names and legend, in `height` lines of `width` cells.

    A log that is drawn `whole` may take more lines.
    """
    if figure.blank:
        return [[], *([(f" {line}", "dim")] for line in wrap(charset(figure.empty), width - 2))]
    if figure.logs:
        return logs_as_text(figure.logs, width, height, charset, whole=whole)
    legend_rows = min(len(_legend(figure, figure.drawn, width, charset)), max(2, height // 4))
    rows = height - legend_rows - (1 if figure.sketch else 2)
    if rows < 3 or width < 24:
        return [[(" No room for the plot.", "dim")]]
    data = [(series, thinned(series, _MOST_POINTS)) for series in figure.drawn]
    axes, y_ticks, margin = _lay_out(figure, _limits(figure, data), width, rows)
    dots, marks, colours = _trace(data, axes, charset)
    x_ticks = {} if figure.sketch else _x_ticks(axes)
    text = canvas.draw((axes.columns, rows), dots, marks, x_ticks, y_ticks)
    lines = [_coloured(charset(line), colours, margin, rows - 1 - n) for n, line in enumerate(text)]
    in_view = [s for s, pairs in data if not s.guide or next(_path(pairs, axes), None)]
    return lines + _legend(figure, in_view, width, charset)[:legend_rows]


def _coloured(text: str, colours: dict[Position, str], margin: int, row: int) -> Line:
    cells = ((letter, colours.get((n - margin - 1, row), "dim")) for n, letter in enumerate(text))
    runs = groupby(cells, lambda cell: cell[1])
    return [("".join(letter for letter, _ in run), style) for style, run in runs]


def _limits(figure: Figure, data: _Data) -> tuple[Limits, Limits]:
    points = [point for series, pairs in data if not series.guide for point in pairs]
    across = extent((x for x, _ in points), figure.from_zero[0], 0.04)
    up = extent((y for _, y in points), figure.from_zero[1], 0.1 if figure.equal else 0.06)
    return across, up


def _lay_out(
    figure: Figure, limits: tuple[Limits, Limits], width: int, rows: int
) -> tuple[_Axes, dict[int, str], int]:
    """Return the canvas, the y labels by row, and the width of their margin."""
    margin = 1
    while True:  # The labels' width sets the scale, which sets the labels.
        axes, ticks = _axes(figure, width - margin - 2, rows, *limits)
        labels = {
            axes.cell((axes.x[0], tick))[1]: plain(tick, 7)
            for tick in ticks
            if tick >= 0 or not figure.sketch
        }
        needed = max(map(len, labels.values()), default=0)
        if needed <= margin or margin > 14:
            break
        margin = needed
    labels = labels or {0: ""}
    return axes, {row: label.rjust(margin) for row, label in labels.items()}, margin


def _axes(
    figure: Figure, columns: int, rows: int, x: Limits, y: Limits
) -> tuple[_Axes, list[float]]:
    """Return the canvas and its y ticks. A cell is twice as tall as wide, so dots are square."""
    across, up = 2 * columns - 1, 4 * rows - 1
    scale = max((y[1] - y[0]) / up, (x[1] - x[0]) / across if figure.equal else 0)
    scale, step = _even_scale(scale, rows)
    spare = scale * up - (y[1] - y[0])
    low = y[0] if figure.from_zero[1] or figure.equal else y[0] - spare / 2
    y = (low, low + scale * up)
    if figure.equal:
        left = x[0] if figure.from_zero[0] else (x[0] + x[1] - scale * across) / 2
        x = (left, left + scale * across)
    return _Axes(columns, rows, x, y, figure.y_down), multiples(step, *y)


def _even_scale(least: float, rows: int) -> tuple[float, float]:
    """Return the finest scale from `least` a dot with round ticks on whole rows, and its step."""
    gaps = range(1 if rows < 7 else 2, min(6, rows // 2) + 1)
    steps = {gap: round_step(4 * gap * least) for gap in gaps}
    gap = min(gaps, key=lambda gap: (float(f"{steps[gap] / gap:.9g}"), -gap))
    return steps[gap] / (4 * gap), steps[gap]


def _x_ticks(axes: _Axes) -> dict[int, str]:
    for most in range(min(10, axes.columns // 7), 0, -1):
        ticks = [
            (axes.cell((tick, axes.y[0]))[0], plain(tick, 7)) for tick in round_ticks(*axes.x, most)
        ]
        if all(b[0] - a[0] >= max(len(a[1]), len(b[1])) + 3 for a, b in pairwise(ticks)):
            return dict(ticks)
    return dict(ticks[:1]) if axes.columns >= 7 else {0: plain(axes.x[0], 3)}


def _clipped(start: Point, end: Point, right: int, top: int) -> tuple[Point, Point] | None:
    """Return the part of a segment that is inside the canvas (Liang and Barsky)."""
    if not all(map(math.isfinite, start + end)):
        return None
    enter, leave = 0.0, 1.0
    for origin, finish, limit in zip(start, end, (right, top), strict=True):
        if finish == origin:
            if not -0.49 <= origin <= limit + 0.49:
                return None
            continue
        first, last = sorted((edge - origin) / (finish - origin) for edge in (-0.49, limit + 0.49))
        enter, leave = max(enter, first), min(leave, last)
    if enter > leave:
        return None
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    return (x + enter * dx, y + enter * dy), (x + leave * dx, y + leave * dy)


def _path(pairs: list[Point], axes: _Axes) -> Iterator[Position]:
    right, top = 2 * axes.columns - 1, 4 * axes.rows - 1
    for start, end in pairwise(map(axes.dot, pairs)):
        if inside := _clipped(start, end, right, top):
            (x0, y0), (x1, y1) = inside
            steps = max(1, abs(round(x1) - round(x0)), abs(round(y1) - round(y0)))
            for n in range(steps + 1):
                dot = round(x0 + (x1 - x0) * n / steps), round(y0 + (y1 - y0) * n / steps)
                if 0 <= dot[0] <= right and 0 <= dot[1] <= top:
                    yield dot


def _stroke(dots: list[Position]) -> str:
    """Return the ASCII character most like a line's way through one cell."""
    (x0, y0), (x1, y1) = dots[0], dots[-1]
    if abs(y1 - y0) < 2:
        return "_.-'"[y1 % 4]
    if x0 == x1:
        return "|"
    return "/" if (x1 - x0) * (y1 - y0) > 0 else "\\"


def _dots_by_cell(path: list[Position], style: str) -> dict[Position, list[Position]]:
    drawn, repeat = _PATTERNS[style]
    cells: dict[Position, list[Position]] = {}
    for n, (x, y) in enumerate(path):
        if n % repeat < drawn:
            cells.setdefault((x // 2, y // 4), []).append((x, y))
    return cells


def _cell_for_mark(path: list[Position], share: float, taken: Container[Position]) -> Position:
    """Step back along a line to a free cell, so that one mark does not hide another."""
    cells = [(x // 2, y // 4) for x, y in path[: int(share * (len(path) - 1)) + 1]]
    return next((cell for cell in reversed(cells) if cell not in taken), cells[-1])


def _trace(
    data: _Data, axes: _Axes, charset: Charset
) -> tuple[set[Position], dict[Position, str], dict[Position, str]]:
    """Return the dots, the characters, and the style of each cell. ASCII has no dots."""
    dots: set[Position] = set()
    strokes: dict[Position, str] = {}
    marks: dict[Position, str] = {}
    colours: dict[Position, str] = {}
    mark_colours: dict[Position, str] = {}
    for series, pairs in data:
        colour, mark = f"series{series.colour % _COLOURS}", charset(series.mark)
        if series.style == "points":
            marked = [axes.cell(point) for point in pairs if axes.holds(point)]
        else:
            path = list(dict.fromkeys(_path(pairs, axes)))
            for cell, run in _dots_by_cell(path, series.style).items():
                dots.update(run)
                colours[cell] = colour
                strokes[cell] = _stroke(run) if series.style == "line" else "."
            marked = [_cell_for_mark(path, series.mark_at, marks)] if mark and path else []
        for cell in marked:
            marks[cell], mark_colours[cell] = mark, f"{colour} bold"
    colours |= mark_colours
    return (set(), strokes | marks, colours) if charset.ascii else (dots, marks, colours)


def _legend_items(listed: list[Series], charset: Charset) -> Iterator[Line]:
    """Yield an item for each run of series that share a label, such as "1-3 specimens"."""
    for label, group in groupby(listed, lambda series: series.label):
        members = list(group)
        marks = list(dict.fromkeys(series.mark for series in members if series.mark))
        if not (label and marks):
            continue
        mark, style = f"{marks[0]}-{marks[-1]}", "bold"
        if len(marks) == 1:
            mark, style = marks[0], f"series{members[0].colour % _COLOURS} bold"
        name = label.removesuffix("s") if mark.isdigit() else label
        yield [(charset(mark), style), (charset(f" {name}"), "dim")]


def _legend(figure: Figure, listed: list[Series], width: int, charset: Charset) -> list[Line]:
    """Set out the axis names and the series, on as many lines as they need."""
    names = [("↑", figure.y_label), ("→", figure.x_label)]
    items = [[(charset(f"{arrow} {label}"), "")] for arrow, label in names if label]
    items += _legend_items(listed, charset)
    lines: list[Line] = [[]]
    used = 0
    for item in items:
        size = sum(cell_len(text) for text, _ in item)
        if used and used + 2 + size > width:
            lines.append([])
            used = 0
        lines[-1] += [("  " if used else " ", ""), *item]
        used += size + (2 if used else 1)
    return lines


def as_text(figure: Figure, width: int, height: int, charset: Charset) -> str:
    rows = (
        "".join(text for text, _ in line) for line in render(figure, width, height - 1, charset)
    )
    return "\n".join([charset(figure.title), *(row.rstrip() for row in rows)]) + "\n"
