"""When keys are taken, when results are worked out, and when the screen is painted.

Each frame takes the keys that wait, gives the background a moment to find their results, and is
painted once. What is not known by then is shown as such, and a later frame fills it in.
"""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

from geophi_tui.ui.background import Background, Task
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.terminal.base import TerminalApp

_PATIENCE_SECONDS = 0.08
"""A frame waits this long for a result, so that a quick one needs no second frame."""
_LONGEST_FRAME_SECONDS = 0.25
"""Even while keys wait, the screen is painted this often."""


class Pacer:
    """The loop of frames. `records_screen` gives the screen in use, under any dialogs."""

    def __init__(self, app: TerminalApp, records_screen: Callable[[], AnyScreen]) -> None:
        self._app, self._records_screen = app, records_screen
        self._woken, self._background = asyncio.Event(), Background(self.wake)
        self._overdue: set[Task[object]] = set()
        self._painting = True

    def wake(self) -> None:
        """Ask for a frame."""
        self._woken.set()

    @property
    def at_rest(self) -> bool:
        """Whether every key has been taken, and everything on the screen is known and painted."""
        return not (self._painting or self._woken.is_set() or self._overdue or self._app.gate.held)

    async def run(self) -> None:
        self._app.run_worker(self._background.run(), name="results")
        await self._open()
        while True:
            async with self._app.frame():
                await self._catch_up()
                self._show()
                await self._app.update_footer()
            self._carry_on()
            self._painting = False
            await self._woken.wait()
            self._painting = True

    async def _open(self) -> None:
        """Paint the names, and then the selected record's result, before anything else."""
        async with self._app.frame():
            await self._app.gate.until_idle()
        self._overdue = set(self._records_screen().panes.missing().for_list)
        async with self._app.frame():
            await self._catch_up()
            self._show()

    async def _catch_up(self) -> None:
        """Take the keys that wait, and then wait briefly for the results that they call for."""
        gate, latest = self._app.gate, time.monotonic() + _LONGEST_FRAME_SECONDS
        has_waited = False
        while time.monotonic() < latest:
            self._woken.clear()
            if gate.ready:
                self._background.pause()
                await gate.hand_on_next()
            elif gate.held or self._start_new_tasks():
                if not has_waited:
                    has_waited, latest = True, min(latest, time.monotonic() + _PATIENCE_SECONDS)
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._woken.wait(), latest - time.monotonic())
            else:
                return

    def _start_new_tasks(self) -> bool:
        """Start on the results that the screen lacks, and return whether to wait for them.

        It does not wait for those that the last frame already went without.
        """
        missing = self._records_screen().panes.missing()
        if self._overdue.issuperset(missing.first):
            return False
        self._background.start(missing.first)
        return True

    def _show(self) -> None:
        self._woken.clear()
        self._background.pause()
        for screen in self._app.screen_stack:
            if isinstance(screen, Dialog):
                screen.show()
        self._records_screen().show()

    def _carry_on(self) -> None:
        gate, missing = self._app.gate, self._records_screen().panes.missing()
        self._overdue = {*missing.for_record, *missing.for_list}
        if gate.ready:
            self.wake()
        elif not gate.held:
            self._background.start(missing.first)
