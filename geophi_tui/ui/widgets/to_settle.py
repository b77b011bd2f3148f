"""A footing's things to settle, as a list that Enter acts on."""

import textwrap
from typing import TYPE_CHECKING, ClassVar

from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import OptionList

from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account

_MARGINS = 5


class ToSettleList(OptionList, inherit_bindings=False):
    """While it is in use, the highlighted line also says what would do."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "cursor_up", show=False),
        Binding("down,j", "cursor_down", show=False),
        Binding("home", "first", show=False),
        Binding("end", "last", show=False),
    ]

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(id="to-settle")
        self.workspace = workspace
        self._worded: list[str] = []
        self._marked: int | None = None

    def show(self, account: "Account", active: bool) -> None:
        count = len(account.to_settle)
        row = min(self.highlighted or 0, count - 1) if active and count else None
        charset = self.workspace.charset
        lines = [charset(account.thing_in_words(index, index == row)) for index in range(count)]
        if (lines, row) != (self._worded, self._marked):
            self._worded, self._marked = lines, row
            marks = (charset("▸") if index == row else " " for index in range(count))
            labels = (f"{mark}{number}" for number, mark in enumerate(marks, 1))
            self.set_options(map(_labelled, labels, lines))
        self.highlighted = row
        keys = "Enter settles it" if active else "g"
        self.border_title = Content.assemble("To settle", (f"  {keys}", "not bold $muted"))

    def rows_at(self, width: int) -> int:
        """Return about how many rows the lines take in a pane of this width."""
        return sum(len(textwrap.wrap(line, max(1, width - _MARGINS))) for line in self._worded)


def _labelled(label: str, line: str) -> Table:
    """Set a line beside its number, so that it wraps clear of that."""
    grid = Table.grid(padding=(0, 2))
    grid.add_row(Text(label, "bold"), Text(line, overflow="fold"))
    return grid
