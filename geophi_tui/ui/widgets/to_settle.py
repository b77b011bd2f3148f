"""A footing's things to settle, as a list that Enter acts on."""

import textwrap
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from rich.style import Style
from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.reactive import var
from textual.widgets import OptionList

from geophi_tui.ui.themes import style_of
from geophi_tui.ui.widgets.lines import TO_THE_END, Frame
from geophi_tui.ui.workspace import Workspace

_MARGINS, _MOST_ROWS = 4, 12


class ThingsState(NamedTuple):
    """The lines, the highlighted `row` if the list is in use, and the key that leads to it."""

    lines: tuple[str, ...] = ()
    row: int | None = None
    way_in: str = ""


class ToSettleList(OptionList, inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "step(-1)"),
        Binding("down,j", "step(1)"),
        Binding("home", f"step(-{TO_THE_END})"),
        Binding("end", f"step({TO_THE_END})"),
    ]
    state = var(ThingsState(), init=False)

    @dataclass
    class Stepped(Message):
        step: int

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(id="to-settle")
        self.workspace = workspace

    def action_step(self, step: int) -> None:
        self.post_message(self.Stepped(step))

    def watch_state(self, state: ThingsState) -> None:
        charset, (lines, row, way_in) = self.workspace.charset, state
        amber, options = style_of(self.app.theme, "partial", Style()), []
        for index, line in enumerate(lines):
            mark = charset("▸") if index == row else " "
            # In a grid, the line wraps clear of its number.
            options.append(Table.grid(padding=(0, 1)))
            options[-1].add_row(Text(f"{mark}{index + 1}", amber), Text(line, overflow="fold"))
        self.set_options(options)
        self.highlighted = row
        keys = way_in if row is None else "Enter settles it"
        frame = Frame(f"To settle: {len(lines)}", keys) if lines else Frame("…")
        self.border_title = frame.content(charset)

    def rows_at(self, width: int) -> int:
        """Return about how many rows it takes, with its border, in a pane of this width."""
        rows = sum(len(textwrap.wrap(line, max(1, width - _MARGINS))) for line in self.state.lines)
        return min(rows + self.styles.gutter.height, _MOST_ROWS) if rows else 0
