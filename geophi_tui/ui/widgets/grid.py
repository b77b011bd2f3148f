"""The spreadsheet-like grid that every form and table is typed in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.reactive import var

from geophi_tui.project.edits import UnknownNameError
from geophi_tui.project.fields import Field
from geophi_tui.text.arithmetic import worked_out
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError, sentence_of
from geophi_tui.ui.table_models.model import TableModel
from geophi_tui.ui.widgets.cell_editor import CellEditor, EditedView
from geophi_tui.ui.widgets.lines import TO_THE_END
from geophi_tui.ui.workspace import Workspace

NOT_TYPED = "This cell is worked out, so you cannot type in it; Esc leaves it"
_TRY_AGAIN = "Type it again, or press Esc."
_TO_NEXT_ROW = "Type it again or, to start the next row, press Esc and then Enter."

_LEAVING = {
    "enter": "walk(1, True)",
    "tab": "walk(1)",
    "shift+tab": "walk(-1)",
    "left": "across(-1)",
    "right": "across(1)",
    "home": "edge(-1)",
    "end": "edge(1)",
}


class GridState(NamedTuple):
    """`entry` is the text in the editor, while that lies over one of the cells."""

    model: TableModel | None = None
    cursor: object = None
    active: bool = False
    entry: str | None = None


class Grid(EditedView):
    """`corner` is the other end of a selection of cells. `excludes` leaves the key x to the app."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, action, show=False) for key, action in _LEAVING.items()),
        Binding("shift+left", "across(-1, True)", show=False),
        Binding("shift+right", "across(1, True)", show=False),
        Binding("ctrl+e", "edit", show=False),
        Binding("backspace", "edit(True)", show=False),
        Binding("delete", "clear", show=False),
    ]

    state = var(GridState(), init=False)

    @dataclass
    class PastEnd(Message):
        grid: "Grid"

    @dataclass
    class ChoicesWanted(Message):
        grid: "Grid"

    @dataclass
    class NameUnknown(Message):
        """A link was typed to a record that is not there, and the cell was left by this `key`."""

        grid: "Grid"
        error: UnknownNameError
        key: str

    @dataclass
    class PlaceInDoubt(Message):
        """Enter was pressed on an entry that may have been meant for the `rival` cell."""

        grid: "Grid"
        rival: tuple[int, int]

    def __init__(
        self, workspace: Workspace, id: str, source: Callable[[], TableModel], editor: CellEditor
    ) -> None:
        super().__init__(workspace, id, source)
        self.editor, self.excludes = editor, False
        self.corner: tuple[int, int] | None = None
        # Whether the row is being typed from left to right, and not one column from top to bottom.
        self._along_row = False

    @property
    def editing(self) -> bool:
        return self.editor.grid is self

    @property
    def field(self) -> Field | None:
        model = self.model
        return model.field(self.row, self.column) if model.rows else None

    @property
    def block(self) -> tuple[range, range]:
        """The rows and columns that are selected, or those of the cursor."""
        row, column = self.corner or (self.row, self.column)
        return (
            range(min(row, self.row), max(row, self.row) + 1),
            range(min(column, self.column), max(column, self.column) + 1),
        )

    def cell_style(self, row: int, column: int) -> str:
        if not self.frame.active:
            return ""
        if (row, column) == (self.row, self.column):
            return "cursor"
        rows, columns = self.block
        return "chosen" * (row in rows and column in columns)

    def go(self, row: int | None = None, column: int | None = None) -> None:
        """To a cell; by default, the first input of the model or of a row."""
        model = self.source()
        if self.editing:
            self.editor.close()
        self.row = int(bool(model.rows and model.banner(0))) if row is None else row
        self.left, self.corner = 0, None
        self._along_row = False
        self.column = self._first_input(model) if column is None else column

    def show(self) -> None:
        """Bring what is drawn up to date with the model, the cursor and any entry in progress."""
        entry = self.editor.value if self.editing else None
        cursor = (self.row, self.column, self.corner)
        self.state = GridState(self.source(), cursor, self.frame.active, entry)

    def watch_state(self, old: GridState, new: GridState) -> None:
        if old._replace(entry=new.entry) != new:
            self.reveal()
            return
        if not self.model.headed:
            self.draw()
        self.editor.follow()

    def typed_width(self, row: int) -> int:
        """In a form, the unit makes way for a long entry and stays in sight."""
        return cell_len(self.editor.value) + 1 if self.editing and row == self.row else 0

    def reveal(self) -> None:
        super().reveal()
        if self.editing:
            self.editor.follow()

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        if self.editing:
            self.editor.follow()

    def offer(self, text: str) -> None:
        """Open the cell on a suggestion, which Enter accepts and typing replaces."""
        self.editor.open(self, text, in_place=True)
        self.editor.select_all()

    def commit(self) -> None:
        if not self.editing:
            return
        model, spec, text = self.model, self.field, self.editor.value
        if spec is None:
            raise InputError(NOT_TYPED)
        if not self.editor.in_place or text != visible(model.text(self.row, self.column)):
            answer = worked_out(text) if model.takes_sums(self.row, self.column) else None
            model.write([(self.row, self.column, answer or text)])
            if answer:
                said = f"{text.removeprefix('=')} = {answer}. {self.workspace.message}"
                self.workspace.say(said.strip())
        self.editor.close()

    def finish_entry(self, key: str) -> None:
        entry = (self.row, self.column, self.editor.value)
        # Someone who moves by Tab or the arrows chooses each cell by eye.
        if key == "enter" and (rival := self.model.rival_cell(entry)):
            self.editor.keep_for_correcting()
            self.post_message(self.PlaceInDoubt(self, rival))
            return
        try:
            self.commit()
        except UnknownNameError as error:
            self.editor.keep_for_correcting()
            self.post_message(self.NameUnknown(self, error, key))
        except InputError as error:
            self.editor.keep_for_correcting()
            has_run_on = key == "tab" and self.model.grows and not self.model.needs(*entry[:2])
            way_on = _TO_NEXT_ROW if has_run_on else _TRY_AGAIN
            said = f"{sentence_of(error)} {way_on}" if self.field else str(error)
            self.workspace.say(said, "error")
        else:
            self.leave(key)

    def leave(self, key: str) -> None:
        """Move on from a cell that has just been filled in. A paste has no `key`, and stays."""
        moves = {
            "enter": partial(self.action_walk, 1, main=True),
            "tab": partial(self.action_walk, 1),
            "shift+tab": partial(self.action_walk, -1),
            "left": partial(self.action_across, -1),
            "right": partial(self.action_across, 1),
            "home": partial(self.action_edge, -1),
            "end": partial(self.action_edge, 1),
            "up": partial(self.action_move, -1),
            "down": partial(self.action_move, 1),
            "pageup": partial(self.action_turn, -1),
            "pagedown": partial(self.action_turn, 1),
        }
        row = self.row
        if key:
            moves[key]()
        self._along_row = self._along_row or self.row == row

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """No number starts with x, so it excludes in a column of numbers as it does in the list."""
        if character == "x" and self.excludes and not self.editing:
            return bool(self.field and not self.field.numeric)
        return character is not None and character.isprintable()

    def on_key(self, event: events.Key) -> None:
        if not (event.character and self.check_consume_key(event.key, event.character)):
            return
        event.stop()
        event.prevent_default()
        spec, self.corner = self.field, None
        if self.model.banner(self.row):
            self.model.toggle(self.row)
        elif event.character != " ":
            self.editor.open(self, event.character, in_place=False)
            if spec is None:
                self.workspace.say(NOT_TYPED, "error")
        else:
            self.open_cell()

    def open_cell(self) -> None:
        """List the cell's choices, or edit its text."""
        if (spec := self.field) and (spec.names or spec.link or spec.base is bool):
            self.post_message(self.ChoicesWanted(self))
        else:
            self.action_edit()

    def action_edit(self, erase: bool = False) -> None:
        if self.field is None:
            self.workspace.say(NOT_TYPED.partition(";")[0], "error")
        else:
            text = self.model.text(self.row, self.column)
            self.editor.open(self, text[:-1] if erase else text, in_place=True)

    def action_clear(self) -> None:
        model, (rows, columns) = self.model, self.block
        cells = [
            (row, column, "") for row in rows for column in columns if model.field(row, column)
        ]
        if cells:
            self.workspace.attempt(partial(model.write, cells))
        else:
            self.workspace.say(NOT_TYPED.partition(";")[0], "error")

    def action_select_all(self) -> None:
        model = self.model
        if model.headed and model.rows > model.grows:
            self.row, self.column = 0, 1
            self.corner = (model.rows - model.grows - 1, len(model.heads) - 1)

    def point_at(self, row: int, column: int, extend: bool) -> None:
        model = self.model
        self.corner = (self.corner or (self.row, self.column)) if extend else None
        editable = [n for n, head in enumerate(model.heads) if head.editable]
        self.row, self._along_row = max(0, min(row, model.rows - 1)), False
        self.column = max(column, editable[0]) if editable else 0
        if model.banner(self.row):
            self.model.toggle(self.row)

    def _shift(self, row: int, column: int, extend: bool) -> None:
        self.corner = (self.corner or (self.row, self.column)) if extend else None
        self._along_row = self._along_row and row == self.row and column > self.column
        self.row, self.column = row, column

    def action_move(self, step: int, extend: bool = False) -> None:
        model = self.model
        row = max(0, min(self.row + step, model.rows - 1))
        if model.rows and model.banner(row) and not model.folds(row):
            row += 1 if step > 0 or row == 0 else -1
        self._shift(row, self.column, extend)

    def action_across(self, step: int, extend: bool = False) -> None:
        model = self.model
        if model.headed:
            first = next((n for n, head in enumerate(model.heads) if head.editable), 0)
            self._shift(self.row, max(first, min(len(model.heads) - 1, self.column + step)), extend)
        elif model.banner(self.row):
            self.model.toggle(self.row)

    def action_edge(self, way: int) -> None:
        (self.action_across if self.model.headed else self.action_move)(way * TO_THE_END)

    def _is_filling_down(self) -> bool:
        """Tell whether an optional column is being filled in for rows that are already there."""
        model, row, column = self.model, self.row, self.column
        if self._along_row or model.heads[column].main or row >= model.rows - 2:
            return False
        return column != self._first_input(model)

    def _first_input(self, model: TableModel) -> int:
        heads = enumerate(model.heads)
        return next((n for n, head in heads if head.main or model.needs(self.row, n)), 0)

    def action_walk(self, step: int, main: bool = False) -> None:
        """To the next cell that takes input or, with `main`, that the job needs."""
        model = self.model
        if main and self._is_filling_down():
            self.action_move(1)
            return
        columns = [n for n, head in enumerate(model.heads) if head.editable][::step]
        for row in range(self.row, model.rows if step > 0 else -1, step):
            for column in columns:
                ahead = row != self.row or (column - self.column) * step > 0
                if ahead and (model.needs(row, column) if main else model.field(row, column)):
                    along_row = row == self.row and (self._along_row or main)
                    self._shift(row, column, extend=False)
                    self._along_row = along_row
                    return
        if step > 0 and model.grows:
            self.go(self.row)
        elif main:
            self.post_message(self.PastEnd(self))
