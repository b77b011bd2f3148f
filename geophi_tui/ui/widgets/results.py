"""What follows from a record: the answer, then a plot and the working."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container, Vertical

from geophi_tui.ui.widgets.blocks import BlocksView
from geophi_tui.ui.widgets.plot import PlotView
from geophi_tui.ui.widgets.to_settle import ToSettleList
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account, Block

PLOT_ROWS = 11
_ESSENTIAL = ("passes", "partial", "fails", "key")


def working_blocks(account: "Account", first: int = 0) -> list["Block"]:
    from geophi_tui.report.blocks import Heading

    return [b for page in account.pages[first:] for b in (Heading(page.title), *page.build())]


class Results(Vertical):
    """Only a screen that `settles` things has the list of them."""

    def __init__(self, workspace: Workspace, settles: bool) -> None:
        super().__init__(id="main")
        self.answer = BlocksView(workspace, "answer", gaps=False)
        self.answer.can_focus = False
        self.settles, self.to_settle = settles, ToSettleList(workspace)
        self.plot = PlotView(workspace, "plot")
        self.working = BlocksView(workspace, "working", whole=False)

    def compose(self) -> ComposeResult:
        yield self.answer
        if self.settles:
            yield self.to_settle
        yield Container(self.plot, self.working, id="views")

    def fit_answer(
        self, account: "Account", width: int, rows: int, most: int
    ) -> tuple[list["Block"], int, bool]:
        """The blocks to show, their height, and whether any are left out.

        The headline and the warnings may take `most` rows; the rest only what is left of `rows`.
        """

        def height(blocks: list["Block"]) -> int:
            return len(self.answer.lay_out(blocks, width, most + 1))

        def is_note(block: "Block") -> bool:
            return getattr(block, "level", None) == "note"

        remarks = account.remarks[: most + 1]
        notes, warnings = [b for b in remarks if is_note(b)], [b for b in remarks if not is_note(b)]
        result, lesser = account.summary[:1], account.summary[:0]
        used, left_out = height(result) + height(warnings), False
        for block in [*account.summary[1:], *notes]:
            style, size = getattr(block, "style", ""), height([block])
            if style in _ESSENTIAL or used + size <= rows:
                (lesser if style == "dim" or block in notes else result).append(block)
                used += size
            else:
                left_out = True
        first = [*warnings, *result] if account.findings.errors else [*result, *warnings]
        return [*first, *lesser], max(1, min(used, most)), left_out or used > most
