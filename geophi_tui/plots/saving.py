"""A figure as the bytes of a file."""

from pathlib import Path

from geophi_tui.plots.figure import Figure
from geophi_tui.plots.picture import as_picture
from geophi_tui.plots.terminal import as_text
from geophi_tui.text.charset import Charset
from geophi_tui.text.errors import InputError

TEXT_SIZE = (100, 30)


def kind_of_file(path: Path) -> str:
    """Return "txt", "svg" or "png", or refuse the name."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in ("txt", "svg", "png"):
        raise InputError(f"{path.name}: a plot is saved as .txt, .svg or .png")
    return kind


def figure_file(figure: Figure, path: Path, charset: Charset) -> bytes:
    """Draw a figure as text, SVG or PNG, as the file's name says."""
    kind = kind_of_file(path)
    if figure.blank:
        raise InputError(figure.empty)
    if kind == "txt":
        return as_text(figure, *TEXT_SIZE, charset).encode()
    return as_picture(figure, kind)
