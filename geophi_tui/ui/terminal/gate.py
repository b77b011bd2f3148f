"""Keys one at a time, so that those typed ahead cannot overtake a dialog or a change of focus."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import suppress

from textual import events
from textual.app import App
from textual.command import CommandPalette
from textual.dom import DOMNode
from textual.keys import _character_to_key
from textual.worker import WorkerError

Entry = events.Key | events.Paste | events.MouseDown | events.MouseUp

_SAME_AS = {"ctrl+j": "enter", "ctrl+h": "backspace"}
_MODIFIERS = ("shift", "control", "alt", "super", "hyper", "meta", "lock")


def _meant(event: events.Key) -> Iterator[events.Key]:
    """The keys that an event stands for. The kitty protocol reports Shift alone, which is none."""
    key, character = _SAME_AS.get(event.key, event.key), event.character
    if key.rpartition("+")[2].rpartition("_")[2] in _MODIFIERS:
        return
    if key.startswith("alt+"):
        # Nothing uses Alt; this is Esc with the next key hard behind it.
        yield events.Key("escape", None)
        key = key.removeprefix("alt+").removeprefix("shift+")
        character = character or (key if len(key) == 1 else None)
    if character and len(character) == 1 and character.isprintable():
        key = _character_to_key(character)
    yield events.Key(key, character)


class Gate:
    def __init__(self, app: App[None], hand_on: Callable[[Entry], Awaitable[None]]) -> None:
        self._app, self._hand_on = app, hand_on
        self._waiting: asyncio.Queue[Entry] = asyncio.Queue()

    def put(self, event: Entry) -> None:
        for each in _meant(event) if isinstance(event, events.Key) else [event]:
            self._waiting.put_nowait(each)

    async def emptied(self) -> None:
        await self._waiting.join()

    async def run(self) -> None:
        await self._settled()
        while True:
            event = await self._waiting.get()
            try:
                if isinstance(event, events.Key) and event.key == "enter":
                    await self._palette_searched()
                # The app's own task does it, since only that has the app's context.
                self._app.call_later(self._hand_on, event)
                await _drained(self._app)
                await self._settled()
            finally:
                self._waiting.task_done()

    async def _palette_searched(self) -> None:
        if isinstance(screen := self._app.screen, CommandPalette):
            for worker in [each for each in self._app.workers if each.node is screen]:
                with suppress(WorkerError):
                    await worker.wait()
            await self._settled()

    async def _settled(self) -> None:
        """Until the focused widget and its ancestors are idle, and the focus stays put."""
        app = self._app
        while app.is_running:
            before = (app.screen, app.focused)
            nodes = (app.focused or app.screen).ancestors_with_self
            for node in nodes:
                await _drained(node)
            if not app.screen_stack or (
                before == (app.screen, app.focused) and not any(n.message_queue_size for n in nodes)
            ):
                return


async def _drained(node: DOMNode) -> None:
    done = asyncio.Event()
    if not node.call_later(done.set):
        await asyncio.sleep(0)
        return
    # A node that is removed meanwhile never answers.
    while not done.is_set() and not (node._closing or node._closed):
        with suppress(TimeoutError):
            async with asyncio.timeout(0.02):
                await done.wait()
