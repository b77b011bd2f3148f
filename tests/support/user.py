"""Someone at the keyboard of the real app, which Textual's Pilot runs without a terminal."""

import asyncio
import time
from contextlib import AsyncExitStack

from textual import events

from geophi_tui.ui.launch import start
from geophi_tui.ui.widgets.table_view import TableView
from tests.support.looking import faults_on

CU_TEST = (
    "n 2 425 enter 402 enter 412 enter 37 enter 450 enter 404 enter 420 enter 79 enter "
    "500 enter 406 enter 391 enter 219 enter"
)
CD_TEST = "n 1 70 enter 130 enter 160 enter 223.5 enter"

_NAMED = {
    *("enter", "escape", "tab", "space", "backspace", "delete", "home", "end"),
    *("up", "down", "left", "right", "pageup", "pagedown"),
    *(f"f{number}" for number in range(1, 13)),
}


def keys_of(script):
    """Words that name keys are pressed; any other word is typed."""
    for word in script.split():
        if word in _NAMED or word.startswith(("ctrl+", "shift+", "alt+")):
            yield word
        else:
            yield from word


class Shown(str):
    """The screen. Words that wrap within one pane count as being in it."""

    panes = ""

    def __contains__(self, text):
        return super().__contains__(text) or " ".join(text.split()) in self.panes


class User:
    """Each has an event loop of its own, which runs only while it is acting."""

    present = []  # noqa: RUF012

    def __init__(self, path=None, *, example=None, size=(80, 24), ascii_only=False):
        self.app = start(path, example, ascii_only)
        self.workspace = self.app.workspace
        self._runner, self._running = asyncio.Runner(), AsyncExitStack()
        self.present.append(self)
        self.pilot = self._runner.run(
            self._running.enter_async_context(self.app.run_test(size=size))
        )
        self.wait()

    @classmethod
    def all_leave(cls):
        while cls.present:
            user = cls.present.pop()
            with user._runner:
                user._runner.run(user._running.aclose())

    async def _rest(self, until):
        app, calm, deadline = self.app, 0, time.monotonic() + 120
        while calm < 2 and not (self.left or app.crash):
            await self.pilot.pause(0)
            calm = calm + 1 if app.pacer.at_rest or (until and self._shows(until)) else 0
            assert time.monotonic() < deadline, "\n".join(self._lines())
            await asyncio.sleep(0 if calm else 0.005)
        if app.crash:
            raise app.crash

    def _lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    def _shows(self, text):
        painted = not (self.app.gate.ready or self.app._batch_count)
        return painted and text in "\n".join(self._lines())

    def wait(self, doing=None, *, until=None):
        """Until everything is worked out and drawn or, if that is sooner, `until` is shown."""
        if doing:
            self._runner.run(doing)
        self._runner.run(self._rest(until))
        return "" if self.left else self.screen

    async def _send(self, sent):
        for event in sent:
            self.app.post_message(event)

    def press(self, script, *, until=None):
        """All in one burst, as over a slow link."""
        keys = list(keys_of(script))
        characters = (" " if key == "space" else key if len(key) == 1 else None for key in keys)
        return self.wait(self._send(map(events.Key, keys, characters)), until=until)

    def paste(self, text):
        return self.wait(self._send([events.Paste(text)]))

    def _pointing_at(self, text):
        """At the first place that shows this text."""
        y, line = next((y, line) for y, line in enumerate(self.screen.split("\n")) if text in line)
        x = line.index(text)
        place = {"widget": None, "x": x, "y": y, "delta_x": 0, "delta_y": 0, "button": 1}
        return place | {"shift": False, "meta": False, "ctrl": False, "screen_x": x, "screen_y": y}

    def click(self, text, **how):
        shared = self._pointing_at(text) | how
        return self.wait(self._send([events.MouseDown(**shared), events.MouseUp(**shared)]))

    def wheel_down(self, text, notches):
        place = self._pointing_at(text)
        return self.wait(self._send(events.MouseScrollDown(**place) for _ in range(notches)))

    def resize(self, size):
        return self.wait(self.pilot.resize_terminal(*size))

    @property
    def screen(self):
        async def read():
            lines = self._lines()
            shown = Shown("\n".join(lines))
            areas = [
                pane.content_region
                for pane in self.app.screen.query("BlocksView, #text, StatusLine")
            ]
            cut = (line[a.x : a.right] for a in areas for line in lines[a.y : a.bottom])
            shown.panes = " ".join(" ".join(cut).split())
            return shown

        return self._runner.run(read())

    def panes_left_behind(self):
        """Those in sight whose rows are not what they would be if they were drawn afresh."""

        async def compare():
            views = [view for view in self.app.screen.query(TableView) if view.size.height]
            return [view.id for view in views if view._page != view._lay_out()]

        return self._runner.run(compare())

    def faults(self):
        """Whatever is cut off or out of sight on the screen."""

        async def look():
            return faults_on(self.app.screen, self._lines())

        return self._runner.run(look())

    def picture(self):
        async def take():
            return self.app.export_screenshot(title="geophi")

        return self._runner.run(take())

    @property
    def left(self):
        return self.app._exit

    @property
    def where(self):
        return self.app.records_screen.where

    @property
    def clipboard(self):
        return self.app.clipboard

    @property
    def project(self):
        return self.workspace.project
