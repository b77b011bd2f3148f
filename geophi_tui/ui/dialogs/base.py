"""What the dialogs share: a titled box, a line for messages, and the footer."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Static

from geophi_tui.project.fields import Field
from geophi_tui.ui.terminal.screen import TerminalScreen
from geophi_tui.ui.widgets.bars import StatusLine
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace


class Dialog(TerminalScreen, ModalScreen[None], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "close", "Cancel", key_display="Esc")
    ]

    def __init__(self, workspace: Workspace, title: str, text: str = "") -> None:
        super().__init__()
        self.workspace, self.heading, self.text = workspace, title, text
        self.box, self.status = Vertical(id="box"), StatusLine()
        self.submitting = False

    def content(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        self.box.border_title = Content(self.workspace.charset(self.heading))
        with self.box:
            if self.text:
                lines = map(self.workspace.charset, self.text.split("\n"))
                yield Static(Content("\n".join(lines)), id="text")
            yield from self.content()
            yield self.status
        yield self.footer

    @property
    def field(self) -> Field | None:
        return None

    @property
    def is_unfinished(self) -> bool:
        """Whether it holds something that the user has typed, and that is not in the project."""
        return False

    def before_quitting(self) -> None:
        """Commit whatever has been typed, if it can be."""

    def on_mount(self) -> None:
        self.workspace.redraw()

    def show(self) -> None:
        """Bring what is drawn up to date, once for each frame."""
        self.status.show(self.workspace, self.field)

    def paste(self, text: str) -> None:
        if isinstance(self.focused, LineInput):
            self.focused.paste(text)

    def action_close(self) -> None:
        if self.app.screen is self:
            self.dismiss()

    def submit(self, work: Callable[[], object]) -> None:
        """Do the dialog's work and close it. If the work is refused, stay open for correcting."""
        self.submitting = True
        if self.workspace.attempt(work):
            self.action_close()
        self.submitting = False


def make_way(app: App[None]) -> None:
    """Close a dialog whose work leads on to another, or to another screen."""
    if isinstance(app.screen, Dialog) and app.screen.submitting:
        app.screen.action_close()
