"""Padding and wrapping text by terminal cells."""

from rich.cells import cell_len, chop_cells

_UNITS = ("kPa", "MPa", "t/m", "kg/cm", "psf", "kN", "%", "m", "mm", "ft", "deg")


def pad(text: str, width: int, *, left: bool = True) -> str:
    gap = " " * (width - cell_len(text))
    return text + gap if left else gap + text


def wrap(text: str, width: int, indent: int = 0) -> list[str]:
    """Break at spaces, but not between a number and its unit; later lines are indented."""
    words: list[str] = []
    for word in text.split(" "):
        if words and words[-1][-1:].isdigit() and word.rstrip(".,;:)²³23") in _UNITS:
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
