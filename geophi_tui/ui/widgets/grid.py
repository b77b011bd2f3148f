"""The spreadsheet-like grid that every form and table is typed in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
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

_WORKED_OUT = "This cell is worked out, so you cannot type in it"
_NOT_TYPED = f"{_WORKED_OUT}; Esc leaves it"
_TRY_AGAIN = "Type it again, or press Esc."
_TO_NEXT_ROW = "Type it again or, to start the next row, press Esc and then Enter."

_MOVING_KEYS = ("enter", "tab", "shift+tab", "left", "right", "home", "end")


class GridState(NamedTuple):
    """What a grid draws. `entry` is the editor's text, while that is over one of its cells."""

    model: TableModel | None = None
    cursor: object = None
    active: bool = False
    entry: str | None = None


class Grid(EditedView):
    """An editable table. A selection of cells runs from the cursor to `corner`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"move_by('{key}')") for key in _MOVING_KEYS),
        Binding("shift+left", "across(-1, True)"),
        Binding("shift+right", "across(1, True)"),
        Binding("ctrl+e", "edit"),
        Binding("backspace", "edit(True)"),
        Binding("delete", "clear"),
    ]

    state = var(GridState(), init=False)

    class PastEnd(Message):
        """Enter was pressed on the last cell."""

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
        self.editor, self.x_excludes = editor, False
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
        return "chosen" if row in rows and column in columns else ""

    def go(self, row: int | None = None, column: int | None = None) -> None:
        """Put the cursor on a cell, by default the first input of the table or of the row."""
        model = self.source()
        if self.editing:
            self.editor.close()
        if row is None:
            row = 1 if model.rows and model.banner(0) else 0
        self.row, self.left, self.corner, self._along_row = row, 0, None, False
        self.column = self._first_input(model) if column is None else column

    def show(self) -> None:
        """Bring what is drawn up to date with the model, the cursor and any entry."""
        entry = self.editor.value if self.editing else None
        cursor = (self.row, self.column, self.corner)
        self.state = GridState(self.source(), cursor, self.frame.active, entry)

    def watch_state(self, old: GridState, new: GridState) -> None:
        if old._replace(entry=new.entry) != new:
            self.reveal()
        elif self.model.headed:
            self.editor.move_over_cell()
        else:
            self.draw()

    def typed_width(self, row: int) -> int:
        # In a form, the unit makes way for a long entry and stays in sight.
        return cell_len(self.editor.value) + 1 if self.editing and row == self.row else 0

    def draw(self) -> None:
        super().draw()
        if self.editing:
            self.editor.move_over_cell()

    def offer(self, text: str) -> None:
        """Open the cell on a suggestion, which Enter accepts and typing replaces."""
        self.editor.open(self, text, in_place=True)
        self.editor.select_all()

    def commit(self) -> None:
        if not self.editing:
            return
        model, spec, text = self.model, self.field, self.editor.value
        if spec is None:
            raise InputError(_NOT_TYPED)
        if not self.editor.in_place or text != visible(model.text(self.row, self.column)):
            answer = worked_out(text) if model.takes_sums(self.row, self.column) else None
            model.write([(self.row, self.column, answer or text)])
            if answer:
                message = f"{text.removeprefix('=')} = {answer}. {self.workspace.message}"
                self.workspace.say(message.strip())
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
            message = f"{sentence_of(error)} {_TO_NEXT_ROW if has_run_on else _TRY_AGAIN}"
            self.workspace.say(message if self.field else str(error), "error")
        else:
            self.leave(key)

    def leave(self, key: str) -> None:
        """Move on from a cell that has just been filled in. A paste has no `key`, and stays."""
        row = self.row
        if key:
            self.action_move_by(key)
        self._along_row = self._along_row or self.row == row

    def action_move_by(self, key: str) -> None:
        moves = {
            "enter": partial(self._walk, 1, main=True),
            "tab": partial(self._walk, 1),
            "shift+tab": partial(self._walk, -1),
            "left": partial(self.action_across, -1),
            "right": partial(self.action_across, 1),
            "home": partial(self._to_edge, -1),
            "end": partial(self._to_edge, 1),
            "up": partial(self.action_move, -1),
            "down": partial(self.action_move, 1),
            "pageup": partial(self.action_turn, -1),
            "pagedown": partial(self.action_turn, 1),
        }
        moves[key]()

    def check_consume_key(self, key: str, character: str | None) -> bool:
        # No number starts with x, so it excludes in a column of numbers as it does in the list.
        if character == "x" and self.x_excludes and not self.editing:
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
                self.workspace.say(_NOT_TYPED, "error")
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
            self.workspace.say(_WORKED_OUT, "error")
        else:
            text = self.model.text(self.row, self.column)
            self.editor.open(self, text[:-1] if erase else text, in_place=True)

    def action_clear(self) -> None:
        model, (rows, columns) = self.model, self.block
        if cells := [(*cell, "") for cell in product(rows, columns) if model.field(*cell)]:
            self.workspace.attempt(partial(model.write, cells))
        else:
            self.workspace.say(_WORKED_OUT, "error")

    def action_select_all(self) -> None:
        model = self.model
        filled = model.rows - 1 if model.grows else model.rows
        if model.headed and filled > 0:
            self.row, self.column, self.corner = 0, 1, (filled - 1, len(model.heads) - 1)

    def point_at(self, row: int, column: int, extend: bool) -> None:
        model = self.model
        editable = _editable_columns(model)
        column = max(column, editable[0]) if editable else 0
        self._shift(max(0, min(row, model.rows - 1)), column, extend)
        self._along_row = False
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
            first = min(_editable_columns(model), default=0)
            self._shift(self.row, max(first, min(len(model.heads) - 1, self.column + step)), extend)
        elif model.banner(self.row):
            self.model.toggle(self.row)

    def _to_edge(self, way: int) -> None:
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

    def _walk(self, step: int, main: bool = False) -> None:
        """Move to the next cell that takes input or, with `main`, that must be filled in."""
        model = self.model
        if main and self._is_filling_down():
            self.action_move(1)
        elif cell := self._next_cell(step, model.needs if main else model.field):
            self._along_row = cell[0] == self.row and (self._along_row or main)
            (self.row, self.column), self.corner = cell, None
        elif step > 0 and model.grows:
            self.go(self.row)
        elif main:
            self.post_message(self.PastEnd())

    def _next_cell(self, step: int, stops: Callable[[int, int], object]) -> tuple[int, int] | None:
        model = self.model
        for row in range(self.row, model.rows if step > 0 else -1, step):
            for column in _editable_columns(model)[::step]:
                if (row != self.row or (column - self.column) * step > 0) and stops(row, column):
                    return row, column
        return None


def _editable_columns(model: TableModel) -> list[int]:
    return [column for column, head in enumerate(model.heads) if head.editable]
