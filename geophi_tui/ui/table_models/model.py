"""The interface between a grid and what it shows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geophi_tui.project.fields import Field
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark

Change = tuple[int, int, str]
"""A row, a column and the text typed there."""


@dataclass(frozen=True)
class Head:
    """A column. Enter visits the `main` ones, and a `stretch` one is narrowed to fit."""

    label: str = ""
    unit: str = ""
    width: int = 7
    left: bool = False
    editable: bool = False
    main: bool = False
    stretch: bool = False
    keep_end: bool = False


class Cell(NamedTuple):
    text: str = ""
    style: str = ""


def natural_key(text: str) -> str:
    """Return a sort key that puts 50 before 100."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), text.lower())


def sort_key(text: str) -> tuple[int, float, str]:
    """Return a key that sorts numbers by size, then words, with BH2 before BH10."""
    if number := re.fullmatch(r"[~>(]?([+-]?\d+(\.\d*)?)(\)| %| \w+/\w+)?", text):
        return 0, float(number[1]), ""
    return 1, 0, natural_key(text)


class TableModel:
    """A table whose cells are asked for one at a time, and only when on the screen."""

    title = ""
    heads: Sequence[Head] = ()
    rows = 0
    headed = True
    lists_names = False
    """Whether its second column holds names, which give way to the results beside them."""
    grows = False
    """Whether the last row is a blank one that adds to the table."""
    holds_answers = False
    """Whether something has been typed in it that the project does not keep."""

    @property
    def head_rows(self) -> int:
        if not self.headed:
            return 0
        return 2 if any(head.unit for head in self.heads) else 1

    @property
    def filled_rows(self) -> int:
        return self.rows - 1 if self.grows else self.rows

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def banner(self, row: int) -> Cell | None:
        """Return the heading that takes up a whole row, if one does."""
        return None

    def folds(self, row: int) -> bool:
        return False

    def toggle(self, row: int) -> None:
        """Fold or unfold what lies under a banner."""

    def needs(self, row: int, column: int) -> bool:
        """Tell whether Enter stops at a cell."""
        return self.heads[column].main and self.field(row, column) is not None

    def skipped_after(self, row: int, column: int) -> str:
        """Return the next column's label, if a user may not expect Enter to pass over it."""
        return ""

    def rival_cell(self, change: Change) -> tuple[int, int] | None:
        """Return the row and column of a skipped cell that an entry may have been meant for."""
        return None

    def takes_sums(self, row: int, column: int) -> bool:
        """Tell whether a sum that is typed in a cell is worked out."""
        spec = self.field(row, column)
        return spec is not None and spec.base in (float, int)

    def field(self, row: int, column: int) -> Field | None:
        """Return the input in a cell, if it takes any."""
        return None

    def text(self, row: int, column: int) -> str:
        """Return the text that editing a cell starts from."""
        return self.cell(row, column).text

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        """Make all the changes as one edit, or raise `InputError` and make none."""
        raise InputError("This table is only for reading; Esc goes back")
