"""The list of a screen's records, as a table with a cursor on one row."""

from collections.abc import Callable
from typing import ClassVar

from textual.binding import Binding, BindingType

from geophi_tui.ui.sheets.sheet import Sheet
from geophi_tui.ui.widgets.sheet_view import SheetView
from geophi_tui.ui.workspace import Workspace


class RecordList(SheetView):
    """`marked` are the rows that are selected together."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "move(1)", show=False),
        Binding("k", "up_if_free", show=False),
        Binding("space", "mark", show=False),
    ]

    def __init__(self, workspace: Workspace, source: Callable[[], Sheet], k_is_free: bool) -> None:
        super().__init__(workspace, "list", source)
        self.marked: set[int] = set()
        self._k_is_free = k_is_free

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "up_if_free" or self._k_is_free

    def cell_style(self, row: int, column: int) -> str:
        if row == self.row and self.active:
            return "cursor"
        return "chosen" if row in self.marked else "heading" * (row == self.row and column == 1)

    def margin(self, row: int) -> str:
        return "●" if row in self.marked else "▸" if row == self.row else " "

    def point_at(self, row: int, column: int, extend: bool) -> None:
        self.action_move(row - self.row, extend)

    def action_move(self, step: int, extend: bool = False) -> None:
        before, self.row = self.row, max(0, min(self.row + step, self.sheet.rows - 1))
        if extend and self.sheet.rows:
            self.marked |= set(range(min(before, self.row), max(before, self.row) + 1))
        self.moved()

    def action_up_if_free(self) -> None:
        self.action_move(-1)

    def action_mark(self) -> None:
        self.marked ^= {self.row} if self.sheet.rows else set()
        self.action_move(1)

    def action_select_all(self) -> None:
        everything = set(range(self.sheet.rows))
        self.marked = set() if self.marked == everything else everything
        self.moved()
