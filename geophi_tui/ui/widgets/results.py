"""What follows from a record: the answer, then a plot and the working."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container, Vertical

from geophi_tui.text.progress import NamedProgress, reporting, unwatched
from geophi_tui.ui.widgets.answer import Answer
from geophi_tui.ui.widgets.blocks import BlocksView
from geophi_tui.ui.widgets.plot import PlotView
from geophi_tui.ui.widgets.to_settle import ToSettleList
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account, Block


def working_blocks(
    account: "Account", first: int = 0, progress: NamedProgress = unwatched
) -> list["Block"]:
    """Build the pages from the `first` on, each under its title."""
    from geophi_tui.report.blocks import Heading

    pages = reporting(account.pages[first:], progress, lambda page: page.title)
    return [block for page in pages for block in (Heading(page.title), *page.build())]


def whole_working(account: "Account", progress: NamedProgress) -> list["Block"]:
    pages = working_blocks(account, 0, progress)
    return account.summary + account.notes + pages + account.equations()


class _Views(Container):
    """The plot and the working. One that the answer leaves too little room for is hidden."""

    def on_resize(self) -> None:
        self.fit_views()

    def fit_views(self) -> None:
        for view in self.children:
            least = view.styles.min_height
            fits = least is None or self.size.height >= least.value
            if fits != view.visible:
                view.visible = fits


class Results(Vertical):
    """The panes of results, with the things to settle on a screen that `settles` them."""

    def __init__(self, workspace: Workspace, settles: bool) -> None:
        super().__init__(id="main")
        self._settles, self.to_settle = settles, ToSettleList(workspace)
        self.answer = Answer(workspace, self.to_settle.rows_at)
        self.plot, self.working = PlotView(workspace, "plot"), BlocksView(workspace, "working")
        self.views = _Views(self.plot, self.working, id="views")

    def compose(self) -> ComposeResult:
        yield self.answer
        if self._settles:
            yield self.to_settle
        yield self.views

    def on_resize(self) -> None:
        self.answer.refit()

    def rewind(self) -> None:
        if self.working.scroll_offset.y:
            self.working.scroll_home(animate=False, immediate=True)
