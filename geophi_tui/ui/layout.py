"""Where each pane goes, for a size of terminal."""

from typing import NamedTuple

SMALLEST = (80, 24)
_PLOT_ROWS = 9


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def is_wide(width: int, height: int) -> bool:
    """Whether there is room for the form, a plot and the working all at once."""
    return width >= 110 and height >= 34


def side_width(width: int, height: int) -> int:
    return min(46, width // 3) if is_wide(width, height) else min(32, width - 59)


def _stack(x: int, width: int, heights: dict[str, int]) -> dict[str, Box]:
    boxes, y = {}, 1
    for name, height in heights.items():
        if height > 0:
            boxes[name] = Box(x, y, width, height)
            y += height
    return boxes


def main_width(width: int, height: int) -> int:
    rest = width - side_width(width, height) - 1
    return rest - 64 if is_wide(width, height) and rest >= 140 else rest


def arrange(
    width: int, height: int, focus: str, table: int, result: int, records: int, shows_page: bool
) -> dict[str, Box]:
    """`table` and `result` are the rows that those panes would like; no table wants none."""
    rows, side, main = height - 3, side_width(width, height), main_width(width, height)
    if not is_wide(width, height):
        heights = _narrow(rows, focus, table, result, shows_page)
        return _stack(0, side, {"list": rows}) | _stack(side + 1, main, heights)
    listed = max(5, min(records + 3, rows // 3 if focus == "form" else rows // 2))
    boxes = _stack(0, side, {"list": listed, "form": rows - listed})
    table = min(table, max(10, rows // 4))
    rest = rows - table - result
    beside = side + 1 + main < width
    plot = rest if beside else min(rest, max(12, rest * (2 if shows_page else 3) // 5))
    if not beside and rest - plot < 5:
        plot = rest - 5 if focus == "working" else rest
    heights = {"table": table, "plot": plot, "result": result, "working": rest - plot}
    if beside:
        boxes["working"] = Box(side + main + 2, 1, width - side - main - 2, rows)
    return boxes | _stack(side + 1, main, heights)


def _narrow(rows: int, focus: str, table: int, result: int, shows_page: bool) -> dict[str, int]:
    """Where the entry and the view do not both fit, the one in use has the room."""
    view, rest = "working" if shows_page else "plot", rows - result
    if focus in ("form", "working"):
        return {focus: rest, "result": result}
    entry = min(table, rest - _PLOT_ROWS, max(8, rows // 3))
    if focus == "table" and (entry < min(table, 6) or shows_page):
        entry = rest if table > rest // 2 or not shows_page else table
    elif entry < min(table, 6) or shows_page:
        entry = 0
    return {"table": entry, view: rest - entry, "result": result}
