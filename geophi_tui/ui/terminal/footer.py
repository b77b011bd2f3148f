"""Textual's footer, brought up to date within a frame."""

from textual.screen import Screen
from textual.widgets import Footer

from geophi_tui.ui.terminal.gate import drained


class KeyFooter(Footer):
    """It is rebuilt only when its keys have changed, and not at all while it is `frozen`."""

    def __init__(self) -> None:
        super().__init__(compact=True, show_command_palette=False)
        self.frozen = False
        self._listed: object = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        """Textual would rebuild it at every move of the focus."""

    async def catch_up(self) -> None:
        if self.frozen or not self.is_attached:
            return
        active = self.screen.active_bindings.values()
        listed = [each.binding for each in active if each.binding.show]
        if listed != self._listed:
            self._listed, self._bindings_ready = listed, True
            self.call_later(self.recompose)
            await drained(self)
