"""Blocks as lines of styled text, fitted to a width."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rich.cells import cell_len

from geophi_tui.plots.figure import Figure
from geophi_tui.report.blocks import Block, Equation, Heading, OnePage, Pairs, Table, Text
from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import pad, wrap

Line = list[tuple[str, str]]
"""Runs of text, each with the name of its style."""

PLOT_HEIGHT = 22


def lines_of(
    blocks: Iterable[Block],
    width: int,
    charset: Charset,
    *,
    gaps: bool = True,
    most: int | None = None,
) -> list[Line]:
    """With `gaps`, a blank line sets off each table, list and heading. It stops after `most`."""
    lines: list[Line] = []
    previous: Block | None = None
    for block in blocks:
        if most is not None and len(lines) > most:
            break
        if most is not None and isinstance(block, Table):
            block = replace(block, rows=block.rows[:most])
        rendered = list(_block(block, width, charset))
        if not rendered:
            continue
        prose = isinstance(previous, Text) and isinstance(block, Text)
        if gaps and previous and not prose and not isinstance(previous, Heading):
            lines.append([])
        lines += rendered
        previous = block
    return lines


def _block(block: Block, width: int, charset: Charset) -> Iterator[Line]:
    if isinstance(block, Equation | OnePage):
        raise TypeError("only paper has equations and pages")
    if isinstance(block, Heading):
        yield from ([(line, "heading")] for line in wrap(charset(block.text), width))
        if block.level < 3:
            length = min(width, cell_len(charset(block.text)))
            yield [(("=" if block.level == 1 else "-") * length, "dim")]
    elif isinstance(block, Text):
        indent = 2 if block.style in ("warning", "error") else 0
        yield from ([(line, block.style)] for line in wrap(charset(block.on_screen), width, indent))
    elif isinstance(block, Pairs):
        rows = [(charset(label), charset(value)) for label, value in block.rows]
        side = min(max((cell_len(label) for label, _ in rows), default=0), width // 2) + 2
        for label, value in rows:
            if cell_len(label) > side - 2:
                yield from ([(line, "dim")] for line in wrap(label, width))
                label = ""
            for number, line in enumerate(wrap(value, width - side)):
                yield [(pad("" if number else label, side), "dim"), (line, "")]
    elif isinstance(block, Table):
        yield from _table(block, width, charset)
    else:
        yield from _figure(block, width, charset)


def _figure(figure: Figure, width: int, charset: Charset) -> Iterator[Line]:
    from geophi_tui.plots.terminal import render

    yield [(charset(figure.title), "heading")]
    yield from render(figure, width, PLOT_HEIGHT, charset)


def _table(table: Table, width: int, charset: Charset) -> Iterator[Line]:
    """A table too wide for the page continues below, with its first column again."""
    if not table.rows or not table.columns:
        return
    head = [[column.label for column in table.columns]]
    if any(column.unit for column in table.columns):
        head.append([column.unit for column in table.columns])
    rows = [[charset(cell) for cell in row] for row in [*head, *table.rows]]
    widths = [max(cell_len(row[i]) for row in rows) for i in range(len(table.columns))]
    widths[0] = min(widths[0], width // 2)
    widths[1:] = [min(size, width - widths[0] - 2) for size in widths[1:]]
    for number, group in enumerate(_column_groups(widths, width)):
        if number:
            yield []
        for index, row in enumerate(rows):
            style = "dim" if index < len(head) else "key" * (table.key_row and index == len(head))
            cells = [
                [row[i]] if cell_len(row[i]) <= widths[i] else wrap(row[i], widths[i])
                for i in group
            ]
            for depth in range(max(map(len, cells))):
                parts = (
                    pad("".join(cell[depth : depth + 1]), widths[i], left=table.columns[i].left)
                    for i, cell in zip(group, cells, strict=True)
                )
                yield [("  ".join(parts).rstrip(), style)]


def _column_groups(widths: Sequence[int], width: int) -> list[list[int]]:
    groups = [[0]]
    for index in range(1, len(widths)):
        if sum(widths[i] + 2 for i in groups[-1]) + widths[index] > width and len(groups[-1]) > 1:
            groups.append([0])
        groups[-1].append(index)
    return groups


def as_text(blocks: Iterable[Block], width: int, charset: Charset) -> str:
    lines = lines_of(blocks, width, charset)
    return "".join("".join(text for text, _ in line).rstrip() + "\n" for line in lines)
