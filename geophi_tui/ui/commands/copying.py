"""Copying cells, a table, the list or a result."""

from collections.abc import Sequence
from functools import partial

from geophi_tui.text.charset import Charset
from geophi_tui.text.progress import NamedProgress
from geophi_tui.ui.dialogs.pager import COPIED
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.panes import list_heads
from geophi_tui.ui.table_models.listing import ListingModel
from geophi_tui.ui.table_models.model import TableModel
from geophi_tui.ui.widgets.results import whole_working


def _in_full(sheet: TableModel, row: int, column: int) -> str:
    """A typed cell is copied with all its figures, however few of them are shown."""
    return (sheet.field(row, column) and sheet.text(row, column)) or sheet.cell(row, column).text


def _as_cells(sheet: TableModel, wanted: Sequence[int], columns: range, headed: bool) -> str:
    """Tab-separated, for a spreadsheet."""
    from geophi_tui.exchange.tables.cells import is_number
    from geophi_tui.report.formats.csv import safe_cell

    rows = [[_in_full(sheet, row, n) for n in columns] for row in wanted]
    # A spreadsheet would read (12.5) as a negative number.
    rows = [[text[1:-1] if text[:1] + text[-1:] == "()" else text for text in row] for row in rows]
    if headed:
        heads = (sheet.heads[n] for n in columns)
        rows.insert(
            0, [f"{head.label} ({head.unit})" if head.unit else head.label for head in heads]
        )
    safe = (
        [text if is_number(text) and "\t" not in text else safe_cell(text) for text in row]
        for row in rows
    )
    return "".join("\t".join(row) + "\n" for row in safe)


def _put(screen: AnyScreen, what: str, text: str) -> None:
    screen.app.copy_to_clipboard(text.encode("utf-8", "replace").decode())
    screen.workspace.say(COPIED.format(what))


def copy(screen: AnyScreen) -> None:
    """A table's first column only numbers or flags its rows."""
    grid = screen.grid
    if grid and grid.corner:
        _put(screen, "cells", _as_cells(grid.model, *grid.block, headed=False))
    elif grid:
        sheet = grid.model
        rows, columns = range(sheet.rows - sheet.grows), range(sheet.headed, len(sheet.heads))
        _put(screen, "table", _as_cells(sheet, rows, columns, sheet.headed))
    elif not (screen.state.marked or screen.state.zoomed):
        _copy_result(screen)
    elif screen.state.listing.only:
        screen.once_all_known("Copying", partial(_copy_list, screen))
    else:
        _copy_list(screen)


def _copy_list(screen: AnyScreen) -> None:
    rows, wanted = screen.rows, screen.marked() or screen.listed()
    sheet = ListingModel(list_heads(screen), wanted, rows.cells)

    def work(progress: NamedProgress) -> str:
        rows.work_out(progress, wanted)
        return _as_cells(sheet, range(sheet.rows), range(1, len(sheet.heads)), headed=True)

    screen.workspace.wait_for("Copying", work, partial(_put, screen, "list"))


def _copy_result(screen: AnyScreen) -> None:
    task, charset = screen.account_task, screen.workspace.charset

    def work(progress: NamedProgress) -> str:
        from geophi_tui.report.formats.text import as_text

        account = task.result()
        blocks = whole_working(account, progress)
        return f"{Charset()(account.title)}\n{as_text(blocks, 100, charset)}"

    screen.workspace.wait_for("Copying", work, partial(_put, screen, "result"))
