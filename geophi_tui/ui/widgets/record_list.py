"""The list of a screen's records, as a table with a cursor on one row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.message import Message
from textual.reactive import var

from geophi_tui.ui.table_models.listing import ListingModel
from geophi_tui.ui.table_models.model import Cell, Head, TableModel
from geophi_tui.ui.widgets.table_view import TableView
from geophi_tui.ui.workspace import Workspace


class ListState(NamedTuple):
    """The records that are `listed` and `marked`, by index. `cells` gives the row of one.

    `known` counts the rows that have been worked out so far. `row` has the cursor.
    """

    heads: Sequence[Head] = ()
    listed: Sequence[int] = ()
    cells: Callable[[int], Sequence[Cell]] = lambda index: ()
    known: int = 0
    row: int = 0
    marked: frozenset[int] = frozenset()
    active: bool = False


class RecordList(TableView):
    """The list's pane. It draws its state, and asks the screen for any change to that."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "move(1)"),
        Binding("k", "up"),
        Binding("space", "mark"),
    ]
    state = var(ListState(), init=False)

    @dataclass
    class Stepped(Message):
        """The cursor is to move. With `extend`, the records passed over are to be marked."""

        step: int
        extend: bool = False

    @dataclass
    class Pointed(Message):
        record: int
        extend: bool

    @dataclass
    class Marked(Message):
        everything: bool

    class Scrolled(Message):
        """Other rows have come into sight."""

    def __init__(self, workspace: Workspace, k_moves_up: bool) -> None:
        super().__init__(workspace, "list", self._list_model)
        self._k_moves_up, self._in_sight = k_moves_up, range(0)

    def _list_model(self) -> TableModel:
        state = self.state
        if not state.heads:
            return TableModel()
        return ListingModel(state.heads, state.listed, state.cells)

    def watch_state(self, old: ListState, new: ListState) -> None:
        self.row = new.row
        if (old.row, old.listed, old.cells) == (new.row, new.listed, new.cells):
            self._passed_top = None
            self.draw()
        else:
            self.reveal()

    def rows_in_sight(self, row: int) -> range:
        """Return the rows that will be in sight with the cursor on this one."""
        top = self.scroll_offset.y if row == self.row else self._top_for(row)
        return range(top, top + self.size.height)

    def draw(self) -> None:
        """Draw, and report any rows that have come into sight and may need working out."""
        super().draw()
        if self._in_sight != (in_sight := self.rows_in_sight(self.row)):
            self._in_sight = in_sight
            self.post_message(self.Scrolled())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "up" or self._k_moves_up

    def _is_marked(self, row: int) -> bool:
        return row >= 0 and self.state.listed[row] in self.state.marked

    def cell_style(self, row: int, column: int) -> str:
        if row == self.row and self.state.active:
            return "cursor"
        if self._is_marked(row):
            return "chosen"
        return "heading" if row == self.row and column == 1 else ""

    def margin(self, row: int) -> str:
        if self._is_marked(row):
            return "●"
        return "▸" if row == self.row else " "

    def point_at(self, row: int, column: int, extend: bool) -> None:
        if listed := self.state.listed:
            self.post_message(self.Pointed(listed[min(row, len(listed) - 1)], extend))

    def action_move(self, step: int, extend: bool = False) -> None:
        self.post_message(self.Stepped(step, extend))

    def action_up(self) -> None:
        self.action_move(-1)

    def action_mark(self) -> None:
        self.post_message(self.Marked(everything=False))

    def action_select_all(self) -> None:
        self.post_message(self.Marked(everything=True))
