"""Keys one at a time, so that those typed ahead cannot overtake a dialog or a change of focus."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

from textual import events
from textual.app import App
from textual.command import CommandPalette
from textual.dom import DOMNode
from textual.widgets import OptionList
from textual.worker import WorkerError

from geophi_tui.ui.terminal.keys import InputEvent


class Gate:
    """A queue of input, which waits while `held`. `arrived` is called when an entry is ready."""

    def __init__(
        self,
        app: App[None],
        hand_on: Callable[[InputEvent], Awaitable[None]],
        arrived: Callable[[], object],
    ) -> None:
        self._app, self._hand_on, self._arrived = app, hand_on, arrived
        self.waiting: deque[InputEvent | Callable[[], object]] = deque()
        self.held = False

    @property
    def ready(self) -> bool:
        return bool(self.waiting) and not self.held

    def put(self, entry: InputEvent) -> None:
        self.waiting.append(entry)
        self._arrived()

    def hold(self) -> None:
        self.held = True

    def release(self, first: Callable[[], object] | None = None) -> None:
        """Let entries through again. `first` is called ahead of them, as if it were a key."""
        self.held = False
        if first:
            self.waiting.appendleft(first)
        self._arrived()

    async def hand_on_next(self) -> None:
        """Deliver one entry, and wait until all that it sets off has happened."""
        entry = self.waiting.popleft()
        if isinstance(entry, events.Key) and entry.key == "enter":
            await self._palette_searched()
        # The app's own task does it, since only that has the app's context.
        self._app.call_later(
            partial(self._hand_on, entry) if isinstance(entry, InputEvent) else entry
        )
        await drained(self._app)
        await self.until_idle()

    async def _palette_searched(self) -> None:
        if isinstance(screen := self._app.screen, CommandPalette):
            for worker in [each for each in self._app.workers if each.node is screen]:
                with suppress(WorkerError):
                    await worker.wait()
            await self.until_idle()

    async def until_idle(self) -> None:
        """Wait until the focused widget and its ancestors are idle, and the focus stays put."""
        app = self._app
        while app.is_running:
            before = (app.screen, app.focused)
            nodes = (app.focused or app.screen).ancestors_with_self
            if isinstance(app.screen, CommandPalette):
                # Its Enter is passed through its list, which never has the focus.
                nodes = [*nodes[:1], *app.screen.query(OptionList), *nodes[1:]]
            for node in nodes:
                await drained(node)
            if not app.screen_stack or (
                before == (app.screen, app.focused) and not any(n.message_queue_size for n in nodes)
            ):
                return


async def drained(node: DOMNode) -> None:
    """Wait until a node has dealt with every message that it has now."""
    done = asyncio.Event()
    if not node.call_later(done.set):
        await asyncio.sleep(0)
        return
    # A node that is removed meanwhile never answers.
    while not done.is_set() and not (node._closing or node._closed):
        with suppress(TimeoutError):
            async with asyncio.timeout(0.02):
                await done.wait()
