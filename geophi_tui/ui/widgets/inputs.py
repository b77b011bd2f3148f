"""Textual's Input, with few keys of its own, so that the app's keys still work from it."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widgets import Input

from geophi_tui.text.charset import visible


class LineInput(Input, inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "cursor_left"),
        Binding("right", "cursor_right"),
        Binding("home", "home"),
        Binding("end", "end"),
        Binding("backspace", "delete_left"),
        Binding("delete", "delete_right"),
        Binding("ctrl+u", "delete_left_all"),
        Binding("ctrl+w", "delete_left_word"),
    ]
    types_space = True

    def __init__(self, value: str = "", *, placeholder: str = "", id: str | None = None) -> None:
        super().__init__(
            visible(value), placeholder, id=id, compact=True, select_on_focus=bool(value)
        )
        # A blinking cursor never stops sending.
        self.cursor_blink = False

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return (self.types_space or key != "space") and super().check_consume_key(key, character)

    def paste(self, text: str) -> None:
        self.replace(visible(text.strip()), *self.selection)

    def start_from(self, text: str) -> None:
        self.value = visible(text)
        self.cursor_position = len(self.value)
