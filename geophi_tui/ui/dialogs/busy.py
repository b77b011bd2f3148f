"""Slow work on another thread, with progress and a way to cancel."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import ProgressBar, Static
from textual.worker import Worker, WorkerState, get_current_worker

from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.workspace import Workspace

T = TypeVar("T")
Report = Callable[[str, float], None]


class _CancelledError(Exception):
    pass


class Busy(Dialog, Generic[T]):
    """`work` must change nothing: `done` does that, back on the main thread, unless cancelled."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        work: Callable[[Report], T],
        done: Callable[[T], object],
    ) -> None:
        super().__init__(workspace, title)
        self._work, self._done = work, done
        self._label, self._bar = Static(), ProgressBar(1.0, show_eta=False)
        self._reported = ("", -1)

    def content(self) -> ComposeResult:
        yield from (self._label, self._bar)

    def on_mount(self) -> None:
        self.run_worker(partial(self._work, self._report), thread=True, exit_on_error=False)

    def _report(self, text: str, share: float) -> None:
        if get_current_worker().is_cancelled:
            raise _CancelledError
        if (text, int(50 * share)) != self._reported:
            self._reported = (text, int(50 * share))
            self.call_later(self._label.update, Content(self.workspace.charset(text)))
            self.call_later(self._bar.update, progress=share)

    def action_close(self) -> None:
        self.workers.cancel_node(self)
        super().action_close()
        self.workspace.say(f"{self.heading} was cancelled; nothing has changed.")

    def on_worker_state_changed(self, event: Worker.StateChanged) -> None:
        if (
            event.state not in (WorkerState.SUCCESS, WorkerState.ERROR)
            or self.app.screen is not self
        ):
            return
        self.dismiss()
        if isinstance(error := event.worker.error, InputError):
            self.workspace.say(str(error), "error")
        elif error:
            raise error
        else:
            result: T = event.worker.result  # type: ignore[assignment]
            self.workspace.attempt(partial(self._done, result))
