"""A Textual screen that is laid out and painted once for each frame, and is seldom restyled."""

import asyncio

from textual import events
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widget import Widget

from geophi_tui.ui.terminal.footer import KeyFooter

_MOST_LAYOUTS = 4
_MOST_TURNS = 50


class TerminalScreen(Screen[None], inherit_bindings=False):
    """The base of screens and dialogs, which must yield the `footer` from `compose`."""

    # The two widgets repaint themselves when the focus moves; the rest of the screen need not.
    focused: Reactive[Widget | None] = Reactive(None, repaint=False)

    def __init__(self) -> None:
        super().__init__()
        self.footer = KeyFooter()
        # Its widgets are styled as they are mounted, so the stylesheet need not be read again.
        self._css_update_count = self.app._css_update_count

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        event.refresh_styles = False

    def _compositor_refresh(self) -> None:
        """Skip this in a batch, where Textual would render the screen and throw it away."""
        if not self.app._batch_count:
            super()._compositor_refresh()

    async def lay_out(self) -> None:
        """Lay out the widgets, and again if their new sizes change what they hold."""
        for _ in range(_MOST_LAYOUTS):
            await self._messages_taken()
            if not (self._layout_required or self._scroll_required):
                return
            scrolled = self._scroll_required
            self._layout_required = self._scroll_required = False
            self._refresh_layout(scroll=scrolled)

    async def _messages_taken(self) -> None:
        nodes = self.walk_children(with_self=True)
        for _ in range(_MOST_TURNS):
            if not any(node.message_queue_size for node in nodes):
                return
            await asyncio.sleep(0)

    def paint(self) -> None:
        """Do now what Textual would do at its next tick."""
        self._on_timer_update()
        if self._compositor._dirty_regions:
            self._compositor_refresh()
