"""A table as lines of styled text, kept in one piece wherever the width allows it."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from geophi_tui.report.blocks import Table
from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import Line, pad, wrap

_USUAL_GAP = 2


class _Part(NamedTuple):
    columns: list[int]
    widths: list[int]
    gap: int


def table_lines(table: Table, width: int, charset: Charset) -> Iterator[Line]:
    """Lay out a table. To fit, it is set closer, then wrapped, and only then split in parts."""
    if not table.rows or not table.columns:
        return
    head = [table.labels]
    if any(column.unit for column in table.columns):
        head.append([column.unit for column in table.columns])
    rows = [[charset(cell) for cell in row] for row in [*head, *table.rows]]
    lefts = [column.left for column in table.columns]
    styles = ["dim"] * len(head) + [""] * len(table.rows)
    for number, part in enumerate(_parts(rows, lefts, width)):
        if number:
            yield []
        for row, style in zip(rows, styles, strict=True):
            yield from ([(text, style)] for text in _row_lines(row, part, lefts))


def _row_lines(row: Sequence[str], part: _Part, lefts: Sequence[bool]) -> Iterator[str]:
    sized = list(zip(part.columns, part.widths, strict=True))
    cells = [[row[i]] if cell_len(row[i]) <= size else wrap(row[i], size) for i, size in sized]
    for line in zip_longest(*cells, fillvalue=""):
        texts = (pad(text, n, left=lefts[i]) for text, (i, n) in zip(line, sized, strict=True))
        yield (" " * part.gap).join(texts).rstrip()


def _parts(rows: Sequence[Sequence[str]], lefts: Sequence[bool], width: int) -> list[_Part]:
    """Split a table into the fewest even parts that fit. Each starts with the first column."""
    columns = list(zip(*rows, strict=True))
    whole = least = [max(map(cell_len, column)) for column in columns]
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
            return [_fitted(part, whole, least, width) for part in parts]
        count += 1


def _longest_word(column: Sequence[str]) -> int:
    return max((cell_len(word) for cell in column for word in cell.split()), default=0)


def _fitted(columns: list[int], whole: list[int], least: list[int], width: int) -> _Part:
    """Narrow some columns until they fit. The widest column of words gives way first."""
    widths, gaps = [whole[i] for i in columns], len(columns) - 1
    if sum(widths) + _USUAL_GAP * gaps <= width:
        return _Part(columns, widths, _USUAL_GAP)
    for _ in range(sum(widths) + gaps - width):
        can_give = [n for n, size in enumerate(widths) if size > least[columns[n]]]
        widths[max(can_give or range(len(widths)), key=widths.__getitem__)] -= 1
    return _Part(columns, widths, 1)
