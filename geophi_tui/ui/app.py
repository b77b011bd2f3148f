"""The Textual app: it hands keys to the workspace and shows the frames that it draws."""

from collections.abc import Callable
from typing import Any

from textual import events
from textual.app import App, ComposeResult

from geophi_tui.ui import frame, keyboard
from geophi_tui.ui.widgets.surface import Surface
from geophi_tui.ui.workspace import Workspace


class GeophiApp(App[None], inherit_bindings=False):
    """`crash` is the unexpected error that ended it, if one did."""

    CSS_PATH = "geophi.tcss"
    TITLE = "geophi"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, workspace: Workspace, *, colourless: bool = False) -> None:
        # With its own colours off, Textual sends none at all under NO_COLOR; otherwise, greys.
        super().__init__(ansi_color=colourless or None)
        self.workspace, workspace.host = workspace, self
        self.crash: BaseException | None = None
        self._surface: Surface | None = None
        self._draw_is_due = False

    def compose(self) -> ComposeResult:
        page = frame.draw(self.workspace, *self.size)
        self._surface = Surface(page, self.workspace.preferences.theme == "light")
        yield self._surface

    def on_ready(self) -> None:
        self.call_after_refresh(self._fill_in)
        self.set_interval(2, self._watch_holder)

    def _watch_holder(self) -> None:
        if self.workspace.session.read_only:
            from geophi_tui.ui.commands.files import tell_if_free

            if tell_if_free(self.workspace):
                self._draw_soon()

    def _fill_in(self) -> None:
        self.workspace.ready = True
        self.workspace.attempt(self.workspace.first_task)
        self._draw()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            typed = event.character if event.is_printable else None
            keyboard.press(self.workspace, event.key, typed or "")
        elif isinstance(event, events.Paste):
            keyboard.paste(self.workspace, event.text)
        else:
            await super().on_event(event)
        if isinstance(event, events.Key | events.Paste | events.Resize):
            self._draw_soon()

    def _draw_soon(self) -> None:
        """Keys that arrive together are drawn once."""
        if not self._draw_is_due:
            self._draw_is_due = True
            self.call_later(self._draw)

    def _draw(self) -> None:
        self._draw_is_due = False
        if self._surface:
            self._surface.set_class(self.workspace.preferences.theme == "light", "light")
            self._surface.show(frame.draw(self.workspace, *self.size))

    def soon(self, work: Callable[[], object]) -> None:
        self.call_later(self.workspace.attempt, work)
        self.call_later(self._draw_soon)

    def leave(self) -> None:
        self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """Textual would print a traceback with every local variable."""
        self.crash = self.crash or error
        super().panic()

    def panic(self, *renderables: Any) -> None:
        self._handle_exception(RuntimeError("the terminal could not be read"))
