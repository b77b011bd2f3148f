"""A Textual app for slow links: typing ahead is safe, few bytes are sent, and a crash is quiet."""

from collections.abc import AsyncIterator, Sequence
from contextlib import ExitStack, asynccontextmanager
from typing import Any

from rich.console import RenderableType
from textual import events
from textual._compositor import CompositorUpdate
from textual.app import App
from textual.filter import LineFilter
from textual.screen import Screen
from textual.worker import WorkerFailed

from geophi_tui.ui.terminal.ascii import AsciiFilter
from geophi_tui.ui.terminal.frames import Frames
from geophi_tui.ui.terminal.gate import Gate
from geophi_tui.ui.terminal.keys import InputEvent, meant_by, read_escape_alone
from geophi_tui.ui.terminal.screen import TerminalScreen


class TerminalApp(App[None], inherit_bindings=False):
    """The base of the app. `crash` is the unexpected error that ended it, if one did."""

    def __init__(self, *, colourless: bool) -> None:
        self.ascii_filter = AsciiFilter(enabled=False)
        # With its own colours off, Textual sends none at all under NO_COLOR; otherwise, greys.
        super().__init__(ansi_color=colourless or None)
        read_escape_alone()
        self.animation_level = "none"
        self.crash: BaseException | None = None
        self.gate, self._frames = Gate(self, self._hand_on, self.redraw), Frames()
        self._before_first_frame = ExitStack()
        self._before_first_frame.enter_context(self.batch_update())

    def redraw(self) -> None:
        """Ask for a frame, as the gate does whenever a key is ready."""
        raise NotImplementedError

    def takes_at_once(self, event: InputEvent) -> bool:
        """Tell whether a key, paste or click that has just arrived may pass those that wait."""
        return False

    def intercept(self, event: InputEvent) -> bool:
        """Act before a key, paste or click is handed on. Return true to keep it back."""
        return False

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, InputEvent) and not event.is_forwarded:
            for entry in meant_by(event):
                if self.takes_at_once(entry):
                    await self._hand_on(entry)
                else:
                    self.gate.put(entry)
            return
        if isinstance(event, events.Resize):
            self._frames.forget()
        await super().on_event(event)

    async def _hand_on(self, event: InputEvent) -> None:
        if not self.intercept(event):
            await super().on_event(event)

    @asynccontextmanager
    async def frame(self) -> AsyncIterator[None]:
        """Paint once, at the end, whatever is changed inside. Nothing is painted before this."""
        with self.batch_update():
            self._before_first_frame.close()
            yield
            for screen in self._own_screens():
                await screen.lay_out()
        for each in self.screen_stack:
            each.check_idle()
        for screen in self._own_screens():
            screen.paint()

    def _own_screens(self) -> list[TerminalScreen]:
        return [screen for screen in self.screen_stack if isinstance(screen, TerminalScreen)]

    async def update_footer(self) -> None:
        for screen in self._own_screens()[-1:]:
            await screen.footer.catch_up()

    def delay_update(self, delay: float = 0.05) -> None:
        """Do nothing. Textual holds back a new screen in case it flickers; no `frame` does."""

    def restyle(self) -> None:
        """Apply the stylesheet afresh to this screen. The others take it when they are shown."""
        self._invalidate_css()
        self.refresh_css(animate=False)

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, self.ascii_filter] if self.ascii_filter.enabled else filters

    def report_mouse(self, wanted: bool) -> None:
        driver: Any = self._driver
        if hasattr(driver, "_enable_mouse_support"):
            driver._disable_mouse_support()
            driver._mouse = wanted
            driver._enable_mouse_support()

    def _display(self, screen: Screen[object], renderable: RenderableType | None) -> None:
        if isinstance(renderable, CompositorUpdate) and not self.is_headless:
            shown = self._running and screen is self.screen and screen.size.area
            if self._batch_count or not shown:
                self._frames.miss_an_update()
                return
            renderable = self._frames.changes(renderable, screen._compositor, self.console)
        super()._display(screen, renderable)

    def _handle_exception(self, error: Exception) -> None:
        """End quietly. Textual would print a traceback with every local variable."""
        self.crash = self.crash or (error.error if isinstance(error, WorkerFailed) else error)
        super().panic()

    def panic(self, *renderables: RenderableType) -> None:
        self._handle_exception(RuntimeError("the terminal could not be read"))
