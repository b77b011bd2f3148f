"""Lines of styled text, measured in terminal cells."""

from collections.abc import Sequence

from rich.cells import cell_len, set_cell_size

from geophi_tui.project.charset import Charset

Line = list[tuple[str, str]]
"""Runs of text, each with the names of its styles in the stylesheet."""


def width_of(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def fit(line: Line, width: int, style: str = "") -> Line:
    """Exactly `width` cells: cropped, or padded in a style."""
    fitted: Line = []
    for text, name in line:
        if (size := cell_len(text)) >= width:
            return [*fitted, (set_cell_size(text, width), name)] if width > 0 else fitted
        fitted.append((text, name))
        width -= size
    return [*fitted, (" " * width, style)]


def after(line: Line, start: int) -> Line:
    """What lies from a cell onwards. Half a wide character becomes a space."""
    for index, (text, style) in enumerate(line):
        size = cell_len(text)
        if size > start:
            while cell_len(text) > size - start:
                text = text[1:]
            return [(" " * (size - start - cell_len(text)) + text, style), *line[index + 1 :]]
        start -= size
    return []


def shortened(text: str, width: int, charset: Charset, *, keep_end: bool = False) -> str:
    """Text made safe, with a sign where some of it had to go."""
    text = charset(text)
    if cell_len(text) <= width:
        return text
    if keep_end:
        return charset("…") + after([(text, "")], cell_len(text) - max(1, width - 1))[0][0]
    return set_cell_size(text, max(0, width - 1)) + charset("…")


def paste_over(page: list[Line], x: int, y: int, width: int, lines: Sequence[Line]) -> None:
    """Draw lines of a width over a page, in place."""
    for row, line in enumerate(lines, y):
        if 0 <= row < len(page):
            page[row] = fit(page[row], x) + fit(line, width) + after(page[row], x + width)


def title_bar(
    title: str, hint: str, width: int, charset: Charset, *, focused: bool = False
) -> Line:
    """A pane's top edge. The focused pane's is heavy, so that focus needs no colour."""
    rule, style = charset("━" if focused else "─"), "heading" if focused else "rule"
    hint = f" {charset(hint)} " if hint else ""
    if cell_len(hint) + min(cell_len(charset(title)), 16) + 5 > width:
        hint = ""
    name = f" {shortened(title, width - cell_len(hint) - 5, charset)} " if title else ""
    gap = rule * (width - 2 - cell_len(name) - cell_len(hint))
    named = (name, "heading" if focused else "bold")
    return [(rule, style), named, (gap, style), (hint, "dim"), (rule, style)]
