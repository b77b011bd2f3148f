"""What a grid shows and edits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field
from geophi_tui.project.numbers import DecimalMark

Change = tuple[int, int, str]
"""A row, a column and the text typed there."""


@dataclass(frozen=True)
class Head:
    """A column. Enter walks the `main` ones; a `stretch` column takes the room left over."""

    label: str = ""
    unit: str = ""
    width: int = 7
    left: bool = False
    editable: bool = False
    main: bool = False
    stretch: bool = False


class Cell(NamedTuple):
    text: str = ""
    style: str = ""


class Sheet:
    """Cells are asked for one at a time, and only when they are on the screen."""

    title = ""
    heads: Sequence[Head] = ()
    rows = 0
    headed = True
    grows = False
    """Whether the last row is a blank one that adds to the sheet."""

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def field(self, row: int, column: int) -> Field | None:
        """The input in a cell, if it takes any."""
        return None

    def text(self, row: int, column: int) -> str:
        """What editing a cell starts from."""
        return self.cell(row, column).text

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        """Make all the changes as one edit, or raise `InputError` and make none."""
        raise InputError("This cannot be edited")
