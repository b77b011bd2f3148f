"""Fitting a table's columns to the room that it has."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len

from geophi_tui.text.charset import Charset
from geophi_tui.ui.table_models.model import TableModel

_LEAST_VALUE = 7
_KEPT_FOR_OTHERS, _KEPT_FOR_RESULTS, _LEAST_NAME = 8, 16, 18


class ColumnWidths(NamedTuple):
    """The width of each column that is in view, and the `gap` between neighbours."""

    widths: dict[int, int]
    gap: int = 1

    def start_of(self, column: int) -> int:
        return sum(size + self.gap for other, size in self.widths.items() if other < column)

    def column_at(self, x: int) -> int:
        return max((column for column in self.widths if self.start_of(column) <= x), default=0)


def fit_table(
    model: TableModel, rows: Sequence[int], left: int, room: int, charset: Charset
) -> ColumnWidths:
    """Fit the first column, and as many as there is room for from `left` on.

    A column is as wide as its cells in these `rows`. Only one that may `stretch` is ever narrower,
    or one that would leave no room for the others.
    """

    def widths_of(column: int) -> tuple[int, int]:
        head = model.heads[column]
        least = max(head.width, cell_len(charset(head.label)), cell_len(charset(head.unit)))
        whole = max([least, *(cell_len(charset(model.cell(row, column).text)) for row in rows)])
        most = room - _KEPT_FOR_OTHERS
        if model.lists_names and column == 1:
            most = min(most, max(_LEAST_NAME, room - _KEPT_FOR_RESULTS))
        return min(least if head.stretch else whole, most), whole

    widths: dict[int, int] = {}
    wanted: dict[int, int] = {}
    spare = room + 1
    for column in (0, *range(left, len(model.heads))) if model.heads else ():
        size, whole = widths_of(column)
        if size + 1 > spare and len(widths) > 1:
            break
        widths[column], wanted[column], spare = size, whole, spare - size - 1
    for column, whole in wanted.items():
        more = max(0, min(whole - widths[column], spare))
        widths[column], spare = widths[column] + more, spare - more
    gap = 2 if spare >= len(widths) - 1 else 1
    if stretching := [column for column in widths if model.heads[column].stretch]:
        widths[stretching[0]] += max(0, spare - (gap - 1) * (len(widths) - 1))
    return ColumnWidths(widths, gap)


def fit_form_row(
    model: TableModel, row: int, typed: int, room: int, charset: Charset
) -> ColumnWidths:
    """Fit a label, a value and its unit. An entry in progress needs `typed` cells.

    The values start one above another, but a long one may start nearer to its label.
    """
    label, value, unit = (cell_len(charset(model.cell(row, column).text)) for column in range(3))
    for_both = room - (unit + 2 if unit else 1)
    value = max(value, typed, _LEAST_VALUE)
    label = min(max(label, min(model.heads[0].width, for_both - value)), for_both - _LEAST_VALUE)
    if not unit:
        return ColumnWidths({0: label, 1: for_both - label})
    return ColumnWidths({0: label, 1: min(value, for_both - label), 2: unit})
