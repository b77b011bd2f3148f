"""Slow work that the user has asked for. It runs on another thread, and later keys wait for it."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from textual import events
from textual.worker import Worker, WorkerCancelled, WorkerFailed, get_current_worker

from geophi_tui.text.display import counted
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress
from geophi_tui.ui.dialogs.base import make_way
from geophi_tui.ui.dialogs.busy import Busy, JobStatus
from geophi_tui.ui.terminal.base import TerminalApp
from geophi_tui.ui.terminal.keys import InputEvent
from geophi_tui.ui.workspace import Workspace

T = TypeVar("T")

_SECONDS_UNSEEN = 0.25
"""A job that is over within this time shows no dialog."""


class _CancelledError(Exception):
    """Ends a job's thread at its next report of progress."""


class Jobs:
    """Runs one job at a time."""

    def __init__(self, app: TerminalApp, workspace: Workspace) -> None:
        self._app, self._workspace = app, workspace
        self._worker: Worker[Any] | None = None
        self._progress = JobStatus()

    def start(
        self, title: str, work: Callable[[NamedProgress], T], done: Callable[[T], object]
    ) -> None:
        app = self._app
        make_way(app)
        app.gate.hold()
        self._progress = JobStatus()
        # Without a description, Textual makes one from the repr of everything that the work holds.
        self._worker = worker = app.run_worker(
            partial(work, self._report), title, description=title, thread=True, exit_on_error=False
        )
        app.run_worker(self._await_job(worker, done))

    def _report(self, name: str, share: float) -> None:
        if get_current_worker().is_cancelled:
            raise _CancelledError
        self._progress = JobStatus(name, share)

    async def _await_job(self, worker: Worker[T], done: Callable[[T], object]) -> None:
        timer = self._app.set_timer(_SECONDS_UNSEEN, partial(self._show_progress, worker))
        ending: Callable[[], object]
        try:
            ending = partial(done, await worker.wait())
        except WorkerCancelled:
            return
        except WorkerFailed as failure:
            if not isinstance(failure.error, InputError):
                raise failure.error from None
            ending = partial(self._workspace.say, str(failure.error), "error")
        finally:
            timer.stop()
        if self._worker is worker:
            self._worker = None
            self._app.gate.release(first=partial(self._finish, ending))

    def _show_progress(self, worker: Worker[Any]) -> None:
        if self._worker is worker:
            dialog = Busy(self._workspace, worker.name, self._status, self._cancel)
            self._app.push_screen(dialog)

    def _status(self) -> JobStatus:
        return self._progress._replace(keys_waiting=len(self._app.gate.waiting))

    def _finish(self, ending: Callable[[], object]) -> None:
        if isinstance(self._app.screen, Busy):
            self._app.pop_screen()
        self._workspace.attempt(ending)

    def _cancel(self) -> None:
        """Stop the job, and drop the waiting keys, which were meant for what it would have done."""
        if (worker := self._worker) is None:
            return
        self._worker = None
        worker.cancel()
        message = f"{worker.name} was cancelled."
        waiting = self._app.gate.waiting
        if dropped := sum(not _is_escape(entry) for entry in waiting):
            message += f" What you typed after it ({counted(dropped, 'key')}) was not used."
        waiting.clear()
        self._workspace.say(message, "warning" if dropped else "")
        self._app.gate.release()

    def takes_at_once(self, event: InputEvent) -> bool:
        """Tell whether something is meant for the dialog that shows progress.

        Among keys that are typed ahead, Esc and ctrl+q wait their turn. A second Esc does not.
        """
        if not (self._worker and isinstance(self._app.screen, Busy)):
            return False
        if isinstance(event, events.MouseEvent):
            return True
        if waiting := self._app.gate.waiting:
            return _is_escape(event) and _is_escape(waiting[-1])
        return isinstance(event, events.Key) and event.key in ("escape", "ctrl+q")


def _is_escape(event: object) -> bool:
    return isinstance(event, events.Key) and event.key == "escape"
