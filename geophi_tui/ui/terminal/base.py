"""A Textual app for slow links: typing ahead is safe, few bytes are sent, and a crash is quiet."""

from collections.abc import Sequence
from typing import Any

from rich.console import RenderableType
from textual import events
from textual._compositor import CompositorUpdate
from textual.app import App
from textual.filter import LineFilter
from textual.screen import Screen

from geophi_tui.ui.terminal.ascii import AsciiFilter
from geophi_tui.ui.terminal.frames import Frames
from geophi_tui.ui.terminal.gate import Entry, Gate


class TerminalApp(App[None], inherit_bindings=False):
    """`crash` is the unexpected error that ended it, if one did."""

    def __init__(self, *, colourless: bool) -> None:
        self.ascii_filter = AsciiFilter(enabled=False)
        # With its own colours off, Textual sends none at all under NO_COLOR; otherwise, greys.
        super().__init__(ansi_color=colourless or None)
        self.animation_level = "none"
        self.crash: BaseException | None = None
        self.gate, self._frames = Gate(self, self._hand_on), Frames()

    def open_gate(self) -> None:
        """Keys that were typed before this wait for it."""
        self.run_worker(self.gate.run(), name="keys")

    def intercept(self, event: Entry) -> bool:
        """Called before each key, paste or click is handed on; true keeps it back."""
        return False

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, Entry) and not event.is_forwarded:
            self.gate.put(event)
            return
        if isinstance(event, events.Resize):
            self._frames.forget()
        await super().on_event(event)

    async def _hand_on(self, event: Entry) -> None:
        if not self.intercept(event):
            await super().on_event(event)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *[self.ascii_filter] * self.ascii_filter.enabled]

    def report_mouse(self, wanted: bool) -> None:
        driver: Any = self._driver
        if hasattr(driver, "_enable_mouse_support"):
            driver._disable_mouse_support()
            driver._mouse = wanted
            driver._enable_mouse_support()

    def _display(self, screen: Screen[Any], renderable: RenderableType | None) -> None:
        if isinstance(renderable, CompositorUpdate) and not (self._batch_count or self.is_headless):
            if not (self._running and screen is self.screen and screen.size.area):
                return
            renderable = self._frames.changes(screen._compositor.render_strips(), self.console)
        super()._display(screen, renderable)

    def _handle_exception(self, error: Exception) -> None:
        """Textual would print a traceback with every local variable."""
        self.crash = self.crash or error
        super().panic()

    def panic(self, *renderables: RenderableType) -> None:
        self._handle_exception(RuntimeError("the terminal could not be read"))
