"""A table as lines of styled text, kept in one piece wherever the width allows it."""

import math
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from geophi_tui.report.blocks import Table
from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import Line, pad, wrap

_Rows = Sequence[Sequence[str]]
_USUAL_GAP = 2


def table_lines(table: Table, width: int, charset: Charset) -> Iterator[Line]:
    """A wide table is set closer, then has its words wrapped, and only then is set in parts."""
    if not table.rows or not table.columns:
        return
    head = [table.labels]
    if any(column.unit for column in table.columns):
        head.append([column.unit for column in table.columns])
    rows = [[charset(cell) for cell in row] for row in [*head, *table.rows]]
    lefts = [column.left for column in table.columns]
    styles = ["dim"] * len(head) + [""] * len(table.rows)
    for number, (part, widths, gap) in enumerate(_parts(rows, lefts, width)):
        if number:
            yield []
        for row, style in zip(rows, styles, strict=True):
            cells = [
                [row[i]] if cell_len(row[i]) <= size else wrap(row[i], size)
                for i, size in zip(part, widths, strict=True)
            ]
            for depth in range(max(map(len, cells))):
                texts = (
                    pad("".join(cell[depth : depth + 1]), size, left=lefts[i])
                    for i, size, cell in zip(part, widths, cells, strict=True)
                )
                yield [((" " * gap).join(texts).rstrip(), style)]


def _parts(
    rows: _Rows, lefts: Sequence[bool], width: int
) -> list[tuple[list[int], list[int], int]]:
    """Return the fewest parts that fit, each as its columns, their widths and the gap between.

    The parts have much the same number of columns, and each starts with the first column.
    """
    columns = list(zip(*rows, strict=True))
    whole = [max(map(cell_len, column)) for column in columns]
    least = list(whole)
    if sum(whole) + len(whole) - 1 > width:
        least = [
            min(width // 2 - 1, _longest_word(column)) if left else size
            for column, left, size in zip(columns, lefts, whole, strict=True)
        ]
    others, count = list(range(1, len(columns))), 1
    while True:
        size = math.ceil(len(others) / count) or 1
        parts = [[0, *others[start : start + size]] for start in range(0, len(others) or 1, size)]
        if size == 1 or all(sum(least[i] + 1 for i in part) - 1 <= width for part in parts):
            break
        count += 1
    return [
        (part, *_fitted([whole[i] for i in part], [least[i] for i in part], width))
        for part in parts
    ]


def _longest_word(column: Sequence[str]) -> int:
    return max((cell_len(word) for cell in column for word in cell.split()), default=0)


def _fitted(whole: list[int], least: list[int], width: int) -> tuple[list[int], int]:
    """Return the columns' widths and their gap. The widest column of words gives way first."""
    widths, gaps = list(whole), len(whole) - 1
    if sum(widths) + _USUAL_GAP * gaps <= width:
        return widths, _USUAL_GAP
    for _ in range(sum(widths) + gaps - width):
        can_give = [i for i, size in enumerate(widths) if size > least[i]]
        widths[max(can_give or range(len(widths)), key=widths.__getitem__)] -= 1
    return widths, 1
