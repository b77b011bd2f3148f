"""Copying cells, a table, the list or a result."""

from collections.abc import Sequence
from functools import partial

from geophi_tui.text.charset import Charset
from geophi_tui.text.progress import NamedProgress
from geophi_tui.ui.dialogs.pager import COPIED
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.listing import ListingModel
from geophi_tui.ui.table_models.model import TableModel
from geophi_tui.ui.widgets.results import whole_working


def _in_full(model: TableModel, row: int, column: int) -> str:
    """Return a cell's text, with every figure that was typed."""
    text = (model.field(row, column) and model.text(row, column)) or model.cell(row, column).text
    # A spreadsheet would read (12.5) as a negative number.
    return text[1:-1] if text.startswith("(") and text.endswith(")") else text


def _tab_separated(model: TableModel, wanted: Sequence[int], columns: range, headed: bool) -> str:
    from geophi_tui.exchange.tables.cells import is_number
    from geophi_tui.report.formats.csv import safe_cell

    def safe(text: str) -> str:
        return text if is_number(text) and "\t" not in text else safe_cell(text)

    rows = [[_in_full(model, row, n) for n in columns] for row in wanted]
    if headed:
        heads = (model.heads[n] for n in columns)
        rows.insert(0, [f"{h.label} ({h.unit})" if h.unit else h.label for h in heads])
    return "".join("\t".join(map(safe, row)) + "\n" for row in rows)


def _put(screen: AnyScreen, what: str, text: str) -> None:
    screen.app.copy_to_clipboard(text.encode("utf-8", "replace").decode())
    screen.workspace.say(COPIED.format(what))


def copy(screen: AnyScreen) -> None:
    grid = screen.grid
    if grid and grid.corner:
        _put(screen, "cells", _tab_separated(grid.model, *grid.block, headed=False))
    elif grid:
        model = grid.model
        # A table's first column only numbers or flags its rows.
        rows, columns = range(model.filled_rows), range(1 if model.headed else 0, len(model.heads))
        _put(screen, "table", _tab_separated(model, rows, columns, model.headed))
    elif not (screen.state.marked or screen.state.zoomed):
        _copy_result(screen)
    elif screen.state.listing.only:
        screen.once_all_known("Copying", partial(_copy_list, screen))
    else:
        _copy_list(screen)


def _copy_list(screen: AnyScreen) -> None:
    rows, wanted = screen.rows, screen.marked() or screen.listed()
    model = ListingModel(screen.all_heads(), wanted, rows.cells)

    def work(progress: NamedProgress) -> str:
        rows.work_out(progress, wanted)
        return _tab_separated(model, range(model.rows), range(1, len(model.heads)), headed=True)

    screen.workspace.wait_for("Copying", work, partial(_put, screen, "list"))


def _copy_result(screen: AnyScreen) -> None:
    task, charset = screen.account_task, screen.workspace.charset

    def work(progress: NamedProgress) -> str:
        from geophi_tui.report.formats.text import as_text

        account = task.result()
        blocks = whole_working(account, progress)
        return f"{Charset()(account.title)}\n{as_text(blocks, 100, charset)}"

    screen.workspace.wait_for("Copying", work, partial(_put, screen, "result"))
