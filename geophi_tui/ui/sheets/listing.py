"""The list of a screen's records, as a sheet whose columns fit the room that it has."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from geophi_tui.ui.sheets.sheet import Cell, Head, Sheet

_FLAG = Head(width=1, left=True)
_NAME_ENOUGH = 14


class ListSheet(Sheet):
    """`heads` start with the name's; the last are left out first. `cells` gives a whole row."""

    def __init__(
        self,
        heads: Sequence[Head],
        listed: Sequence[int],
        cells: Callable[[int], Sequence[Cell]],
        room: int,
    ) -> None:
        name, *others = heads
        self.rows, self._listed, self._cells = len(listed), listed, cells
        left = room - _FLAG.width - 1
        kept: list[Head] = []
        for head in others:
            width = max(head.width, len(head.label), len(head.unit)) + 1
            if left - width < min(name.width, _NAME_ENOUGH if len(kept) > 3 else 8):
                break
            left -= width
            kept.append(head)
        self.heads = [_FLAG, replace(name, width=min(name.width, left)), *kept]

    def cell(self, row: int, column: int) -> Cell:
        cells = self._cells(self._listed[row])
        return cells[column] if column < len(cells) else Cell()
