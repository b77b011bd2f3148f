"""The table of allowable pressure: choosing its sizes, reading it, and writing it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType

from geophi_tui.project import edits
from geophi_tui.text.progress import NamedProgress
from geophi_tui.ui.commands.outputs import write_tables
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.table_models.footings import form_of_table
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Block


class TablePager(Pager):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "edit", "Sizes and methods"),
        Binding("o", "write", "Write to a file"),
    ]

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        blocks: Sequence["Block"],
        edit: Callable[[], object],
        write: Callable[[], object],
    ) -> None:
        super().__init__(workspace, title, blocks)
        self._edit, self._write = edit, write

    def action_edit(self) -> None:
        self.submit(self._edit)

    def action_write(self) -> None:
        self.submit(self._write)


def open_table(screen: FootingsScreen) -> None:
    """Show the footing's table, after asking for its sizes if it has none."""
    if screen.record.has_table:
        _show(screen)
    else:
        _choose(screen)


def _choose(screen: FootingsScreen) -> None:
    workspace = screen.workspace
    form = partial(form_of_table, workspace, screen.selected)
    text = (
        "Type several sizes with spaces between them. Enter keeps a line; ctrl+s shows the table."
    )
    title = f"Table of allowable pressure for {screen.record.id}"
    screen.open(FormDialog(workspace, title, form, partial(_finish_choosing, screen), text))


def _finish_choosing(screen: FootingsScreen) -> None:
    """Show the table. A footing with no size, load or table is given the usual sizes."""
    from geophi_tui.analysis.footing.pressure_table import usual_sizes

    workspace, footing = screen.workspace, screen.workspace.analysis.with_pattern(screen.record)
    if not (footing.has_table or footing.width_m or footing.loaded):
        project, sizes = workspace.project, usual_sizes(workspace.display)
        for key in ("table_depths_m", "table_widths_m"):
            project = edits.put(project, (*screen.place, key), sizes)
        workspace.commit(project, f"give {footing.id} a table")
    _show(screen)


def _show(screen: FootingsScreen) -> None:
    workspace, analysis, footing = screen.workspace, screen.workspace.analysis, screen.record

    def work(progress: NamedProgress) -> tuple[str, list["Block"]]:
        from geophi_tui.report.accounts.footing.pressure_table import as_blocks, title_of

        tables = analysis.tables(footing, progress)
        title = title_of(tables[0]) if len(tables) == 1 else f"{footing.id} on each hole"
        return title, as_blocks(tables, analysis.display, in_full=True)

    def show(page: tuple[str, list["Block"]]) -> None:
        write = partial(write_tables, screen, [footing])
        screen.open(TablePager(workspace, *page, partial(_choose, screen), write))

    workspace.wait_for("The table", work, show)
