"""Textual's command palette, with a footer of its own, as the other dialogs have."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.command import CommandPalette
from textual.widgets import Footer, Input


class Palette(CommandPalette):
    CSS_PATH = "palette.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "focused.submit", "Choose", key_display="Enter", priority=True),
        Binding("escape", "escape", "Cancel", key_display="Esc"),
    ]

    def compose(self) -> ComposeResult:
        yield from super().compose()
        yield Footer(show_command_palette=False)

    def on_mount(self) -> None:
        # A blinking cursor would go on sending bytes over a slow link.
        self.query_one(Input).cursor_blink = False
