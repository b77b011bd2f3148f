"""Textual's footer, brought up to date within a frame."""

from textual.screen import Screen
from textual.widgets import Footer

from geophi_tui.ui.terminal.gate import drained


class KeyFooter(Footer):
    """A footer that is rebuilt only when its keys have changed.

    It looks at them when the focus moves, or when what they `depend_on` changes. While a cell is
    `being_typed_in` the focus is ignored, since it moves with every cell.
    """

    def __init__(self) -> None:
        # The stylesheet makes it compact. Textual's own option would style each key twice.
        super().__init__(show_command_palette=False)
        self.being_typed_in = False
        self.depend_on: object = None
        self._depended_on: object = None
        self._focused_on: object = None
        self._listed: object = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        """Do nothing. Textual would rebuild the footer at every move of the focus."""

    async def catch_up(self) -> None:
        if not self.is_attached:
            return
        unchanged = self.depend_on is not None and self.depend_on == self._depended_on
        if unchanged and (self.being_typed_in or self.screen.focused is self._focused_on):
            return
        self._depended_on, self._focused_on = self.depend_on, self.screen.focused
        active = self.screen.active_bindings.values()
        listed = [each.binding for each in active if each.binding.show]
        if listed != self._listed:
            self._listed, self._bindings_ready = listed, True
            self.call_later(self.recompose)
            await drained(self)
