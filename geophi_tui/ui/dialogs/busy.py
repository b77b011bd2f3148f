"""How far a slow job has come, and a way to cancel it."""

import time
from collections.abc import Callable
from typing import NamedTuple

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from geophi_tui.text.display import counted
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.workspace import Workspace

_SECONDS_BETWEEN_UPDATES = 0.2


class JobStatus(NamedTuple):
    """What is being worked on, and the fraction that is done, if the job can tell."""

    name: str = ""
    share: float | None = None
    keys_waiting: int = 0


class Busy(Dialog):
    def __init__(
        self,
        workspace: Workspace,
        title: str,
        progress: Callable[[], JobStatus],
        cancel: Callable[[], object],
    ) -> None:
        from textual.widgets import ProgressBar

        super().__init__(workspace, title)
        self._progress, self._cancel, self._started = progress, cancel, time.monotonic()
        self._label, self._bar = Static(), ProgressBar(1.0, show_eta=False)
        self._aside = Static(id="aside")

    def content(self) -> ComposeResult:
        yield from (self._label, self._bar, self._aside)

    def on_mount(self) -> None:
        self.set_interval(_SECONDS_BETWEEN_UPDATES, self.workspace.redraw)

    def show(self) -> None:
        super().show()
        name, share, keys = self._progress()
        self._bar.display = share is not None
        self._bar.update(progress=share or 0)
        name = name or f"{time.monotonic() - self._started:.0f} s so far"
        aside = "Esc cancels. Anything else that you type waits until this is done."
        if keys:
            aside = f"You have typed {counted(keys, 'key')} ahead. To cancel, press Esc twice."
        self._label.update(Content(self.workspace.charset(name)))
        self._aside.update(aside)

    def before_quitting(self) -> None:
        self.action_close()

    def action_close(self) -> None:
        super().action_close()
        self._cancel()
