"""Textual's own borders, scrollbars and icons in ASCII. geophi spells its own text beforehand."""

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

from geophi_tui.text.charset import Charset

_ASCII = Charset(ascii=True)
_DRAWN = {
    **dict.fromkeys("╭╮╰╯┏┓┗┛", "+"),
    **dict.fromkeys("▔▁╸╺", "-"),
    **dict.fromkeys("▂▃▄▅▆▇▀▏▎▍▌▋▊▉▐", " "),
    "🔎": "/ ",
}


def _cell(character: str) -> str:
    width = cell_len(character)
    return _DRAWN.get(character) or _ASCII(character).ljust(width)[:width]


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each if each.text.isascii() else Segment("".join(map(_cell, each.text)), each.style)
            for each in segments
        ]
