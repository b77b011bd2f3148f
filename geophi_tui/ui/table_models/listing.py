"""The list of a screen's records."""

from collections.abc import Callable, Sequence

from geophi_tui.ui.table_models.model import Cell, Head, TableModel

_FLAG = Head(width=1, left=True)


class ListingModel(TableModel):
    """A list as a table. `heads` start with the name's, and the last are dropped first."""

    lists_names = True

    def __init__(
        self, heads: Sequence[Head], listed: Sequence[int], cells: Callable[[int], Sequence[Cell]]
    ) -> None:
        self.heads, self.rows = [_FLAG, *heads], len(listed)
        self._listed, self._cells = listed, cells

    def cell(self, row: int, column: int) -> Cell:
        cells = self._cells(self._listed[row])
        return cells[column] if column < len(cells) else Cell()
