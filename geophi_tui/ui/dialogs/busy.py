"""How far a slow job has come, and a way to cancel it."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.workspace import Workspace

_SECONDS_BETWEEN_UPDATES = 0.2
_ABOUT_KEYS = "Keys that you type now wait until it is done. After any, press Esc twice to cancel."


class Busy(Dialog):
    """`progress` gives what is being worked on, and the fraction that is done."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        progress: Callable[[], tuple[str, float]],
        cancel: Callable[[], object],
    ) -> None:
        from textual.widgets import ProgressBar

        super().__init__(workspace, title)
        self._progress, self._cancel = progress, cancel
        self._label, self._bar = Static(), ProgressBar(1.0, show_eta=False)

    def content(self) -> ComposeResult:
        yield from (self._label, self._bar, Static(_ABOUT_KEYS, id="aside"))

    def on_mount(self) -> None:
        self._update()
        self.set_interval(_SECONDS_BETWEEN_UPDATES, self._update)

    def _update(self) -> None:
        name, share = self._progress()
        self._label.update(Content(self.workspace.charset(name)), layout=False)
        self._bar.update(progress=share)

    def action_close(self) -> None:
        super().action_close()
        self._cancel()
