"""Slow work on another thread, with progress and a way to cancel."""

import threading
from collections.abc import Callable
from typing import TypeVar

from geophi_tui.ui.widgets.dialogs import Busy
from geophi_tui.ui.workspace import Workspace

T = TypeVar("T")
Report = Callable[[str, float], None]


class _CancelledError(Exception):
    pass


def in_background(
    workspace: Workspace, title: str, work: Callable[[Report], T], done: Callable[[T], object]
) -> None:
    """`work` must change nothing: `done` does that, back on the main thread, unless cancelled."""
    busy = Busy(title)

    def report(text: str, share: float) -> None:
        if busy.closed:
            raise _CancelledError
        if (text, int(50 * share)) != (busy.text, int(50 * busy.share)):
            busy.text, busy.share = text, share
            workspace.host.soon(lambda: None)

    def finish(result: list[T], error: Exception | None) -> None:
        if busy.closed:
            workspace.say(f"{title} was cancelled; nothing has changed.")
            return
        busy.closed = True
        if error:
            raise error
        done(result[0])

    def run() -> None:
        result, failure = [], None
        try:
            result.append(work(report))
        except Exception as error:
            failure = error
        workspace.host.soon(lambda: finish(result, failure))

    workspace.open(busy)
    threading.Thread(target=run, daemon=True).start()
