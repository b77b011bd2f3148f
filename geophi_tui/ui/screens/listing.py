"""Which records are listed, and in what order."""

from dataclasses import dataclass, replace
from typing import Literal

Filter = Literal["", "to check", "disagree"]
_NAME_COLUMN = 1


@dataclass(frozen=True)
class Listing:
    """A list's search, its filter (`only`), and the `column` that it is sorted by."""

    search: str = ""
    only: Filter = ""
    column: int | None = None
    downward: bool = False

    @property
    def narrowed(self) -> bool:
        return bool(self.search or self.only)

    @property
    def sorts_by_result(self) -> bool:
        """Whether every record has to be worked out before the list can be sorted."""
        return self.column not in (None, _NAME_COLUMN)

    def sorted_by(self, column: int) -> "Listing":
        """Sort upward, then downward, and the third time as the records were added."""
        if self.column != column:
            return replace(self, column=column, downward=False)
        return replace(self, column=None if self.downward else column, downward=not self.downward)

    def rank(self, name: str) -> int:
        """Rank a record that is found: 0 by its whole name, 1 by part of it, 2 by another field."""
        if name.lower() == self.search.strip().lower():
            return 0
        return 1 if self.finds([name]) else 2

    def finds(self, texts: list[str]) -> bool:
        haystack = " ".join(texts).lower()
        return all(word in haystack for word in self.search.lower().split())
