"""The line of text that lies over a cell while it is being typed in."""

from typing import ClassVar

from rich.cells import cell_len
from textual.binding import Binding, BindingType

from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.widgets.table_view import TableView


class EditedView(TableView):
    """What the editor needs of the grid that it lies over."""

    def commit(self) -> None:
        """Write what has been typed. If it is refused, the text stays for correcting."""
        raise NotImplementedError

    def finish_entry(self, key: str) -> None:
        """Commit, and move on by this key. If the entry is refused, tell the user why."""
        raise NotImplementedError


class CellEditor(LineInput):
    """The input over a cell. Left and Right leave it, unless old text is edited `in_place`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "abandon", "Back", key_display="Esc"),
        Binding("ctrl+z", "abandon"),
        *(Binding(key, f"caret('{key}')") for key in ("left", "right", "home", "end")),
        *(
            Binding(key, f"leave('{key}')")
            for key in ("enter", "tab", "shift+tab", "up", "down", "pageup", "pagedown")
        ),
    ]

    def __init__(self) -> None:
        super().__init__(id="editor")
        self.grid: EditedView | None = None
        self.in_place = False

    def open(self, grid: EditedView, text: str, in_place: bool) -> None:
        self.grid, self.in_place, self.display = grid, in_place, True
        self.start_from(text)
        self.screen.set_focus(self, scroll_visible=False)

    def close(self) -> None:
        if grid := self.grid:
            self.grid = None
            self.screen.set_focus(grid, scroll_visible=False)
            self.display = False

    def move_over_cell(self) -> None:
        if self.grid:
            cell, room = self.grid.cursor_region(), self.app.size.width - 2
            width = min(max(cell.width, cell_len(self.value) + 1), room)
            self.styles.offset, self.styles.width = (min(cell.x, room - width + 1), cell.y), width

    def on_input_changed(self, event: LineInput.Changed) -> None:
        event.stop()

    def action_abandon(self) -> None:
        self.close()

    async def action_caret(self, key: str) -> None:
        if self.in_place:
            await self.run_action(key if key in ("home", "end") else f"cursor_{key}")
        else:
            self.action_leave(key)

    def action_leave(self, key: str) -> None:
        if self.grid:
            self.grid.finish_entry(key)

    def keep_for_correcting(self) -> None:
        """Select the text, so that what is typed next cannot run on from it."""
        self.in_place = True
        self.select_all()
