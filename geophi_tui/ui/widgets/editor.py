"""One line of text being typed."""

from rich.cells import cell_len

from geophi_tui.project.charset import Charset
from geophi_tui.ui.widgets.lines import Line, after, fit


class Editor:
    """`in_place` text was there before, so the arrow keys move within it and do not leave it."""

    def __init__(self, text: str = "", *, in_place: bool = False) -> None:
        self.text, self.caret, self.in_place = text, len(text), in_place

    def insert(self, text: str) -> None:
        self.text = self.text[: self.caret] + text + self.text[self.caret :]
        self.caret += len(text)

    def press(self, key: str, character: str) -> bool:
        """Whether the key was one that edits."""
        moves = {"left": self.caret - 1, "right": self.caret + 1, "home": 0, "end": len(self.text)}
        if character:
            self.insert(character)
        elif key == "backspace":
            self.text = self.text[: max(0, self.caret - 1)] + self.text[self.caret :]
            self.caret = max(0, self.caret - 1)
        elif key == "delete":
            self.text = self.text[: self.caret] + self.text[self.caret + 1 :]
        elif key == "ctrl+u":
            self.text, self.caret = "", 0
        elif key in moves and self.in_place:
            self.caret = max(0, min(len(self.text), moves[key]))
        else:
            return False
        return True

    def line(self, width: int, charset: Charset, style: str = "editing") -> Line:
        """The part around the caret, which does not blink: a blinking one never stops sending."""
        before, rest = charset(self.text[: self.caret]), self.text[self.caret :]
        caret = charset(rest[:1]) or "_"
        line = [(before, style), (caret, "caret"), (charset(rest[1:]), style)]
        return fit(after(line, max(0, cell_len(before + caret) - width)), width, style)
