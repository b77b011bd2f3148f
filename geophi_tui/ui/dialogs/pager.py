"""Text to read."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.widgets.blocks import BlocksView, Reading
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Block

COPIED = "Copied the {}, if your terminal allows copying. To quit, press ctrl+q."


class Pager(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "close", "Back", key_display="Esc"),
        Binding("enter,q,w,f1,f9", "close"),
        Binding("ctrl+c", "copy", "Copy", key_display="^C"),
    ]

    def __init__(
        self, workspace: Workspace, title: str, blocks: Sequence["Block"], *, full: bool = True
    ) -> None:
        super().__init__(workspace, title)
        self.set_class(full, "-tall")
        self.page = BlocksView(workspace, "page")
        self.page.reading = Reading(blocks)

    def content(self) -> ComposeResult:
        yield self.page

    def action_copy(self) -> None:
        lines = self.page.lay_out(self.page.reading.blocks, 102)
        texts = ("".join(run for run, _ in line) + "\n" for line in lines)
        self.app.copy_to_clipboard("".join(texts))
        self.workspace.say(COPIED.format("page"))
