"""A form or a table in a dialog."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from geophi_tui.project.fields import Field
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.table_models.model import TableModel
from geophi_tui.ui.widgets.cell_editor import CellEditor
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.lines import Frame
from geophi_tui.ui.workspace import Workspace


class FormDialog(Dialog):
    """A grid in a dialog. Enter on its last cell, or ctrl+s, calls `done`."""

    AUTO_FOCUS = "Grid"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "done", "Done", key_display="^S"),
        Binding("escape", "close", "Close", key_display="Esc"),
    ]

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        source: Callable[[], TableModel],
        done: Callable[[], object] = lambda: None,
        text: str = "",
        start: tuple[int, int] | None = None,
    ) -> None:
        super().__init__(workspace, title, text)
        self.grid = Grid(workspace, "sheet", source, CellEditor())
        self.grid.frame = Frame(active=True)
        self._done, self._start = done, start or (None, None)

    def content(self) -> ComposeResult:
        yield self.grid

    def compose(self) -> ComposeResult:
        yield from super().compose()
        yield self.grid.editor

    def on_mount(self) -> None:
        self.grid.go(*self._start)

    def show(self) -> None:
        super().show()
        self.footer.being_typed_in, self.footer.depend_on = self.grid.editing, self.app.size.width
        # A dialog's model may change in place, so it is always drawn again.
        self.grid.reveal()

    @property
    def field(self) -> Field | None:
        return self.grid.field

    @property
    def is_unfinished(self) -> bool:
        return self.grid.editing or self.grid.model.holds_answers

    def before_quitting(self) -> None:
        self.workspace.attempt(self.grid.commit)

    def paste(self, text: str) -> None:
        if self.grid.editing:
            self.grid.editor.paste(text)
        elif self.grid.field:
            self.grid.editor.open(self.grid, text.strip(), in_place=False)

    def restore_focus(self) -> None:
        self.set_focus(self.grid.editor if self.grid.editing else self.grid, scroll_visible=False)

    def on_grid_past_end(self) -> None:
        self.action_done()

    def action_done(self) -> None:
        if self.workspace.attempt(self.grid.commit):
            self.submit(self._done)
