"""Padding and wrapping text by terminal cells."""

from rich.cells import cell_len, chop_cells, set_cell_size

from geophi_tui.text.charset import Charset

Run = tuple[str, str]
"""A piece of text, and the names of its styles."""
Line = list[Run]

_SYMBOLS = ("c", "c'", "φ", "φ'", "phi", "phi'", "su", "N")
_UNITS = ("kPa", "MPa", "t/m", "kg/cm", "psf", "kN", "%", "m", "mm", "ft", "deg")


def pad(text: str, width: int, *, left: bool = True) -> str:
    gap = " " * (width - cell_len(text))
    return text + gap if left else gap + text


def shortened(text: str, width: int, charset: Charset, *, keep_end: bool = False) -> str:
    """Make text safe and cut it to a width, with an ellipsis where some had to go."""
    text = charset(text)
    if cell_len(text) <= width:
        return text
    if keep_end:
        return charset("…") + set_cell_size(text[::-1], max(0, width - 1))[::-1]
    return set_cell_size(text, max(0, width - 1)) + charset("…")


def _stay_together(first: str, second: str) -> bool:
    number_and_unit = first[-1:].isdigit() and second.rstrip(".,;:)²³23") in _UNITS
    return number_and_unit or (first in _SYMBOLS and second[:1].isdigit())


def wrap(text: str, width: int, indent: int = 0) -> list[str]:
    """Break at spaces, but keep a number with its symbol and unit. Later lines are indented."""
    words: list[str] = []
    for word in text.split(" "):
        if words and _stay_together(words[-1], word):
            words[-1] += f" {word}"
        else:
            words.append(word)
    lines: list[str] = []
    for word in words:
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += f" {word}"
        elif word or not lines:
            for piece in chop_cells(word, max(2, width - indent)) or [""]:
                lines.append((" " * indent if lines else "") + piece)
    return [line.rstrip() for line in lines]
