"""Copying a table or a result, and pasting a block of cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from geophi_tui.exchange.ground.log_columns import has_layers, has_spts, log_in
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.readers import Source
from geophi_tui.exchange.tables.cells import PASTED, Cells, as_text, from_text, is_number
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.exchange.tables.values import decimal_mark
from geophi_tui.report.csv import safe_cell
from geophi_tui.report.text import as_text as blocks_as_text
from geophi_tui.text.charset import Charset
from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands.importing import options_on, run_import
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.pager import COPIED
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.sheets.sheet import Sheet
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.results import working_blocks


def _as_cells(sheet: Sheet, wanted: Sequence[int], columns: range, headed: bool) -> str:
    """Tab-separated, for a spreadsheet."""
    rows = [[sheet.cell(row, n).text for n in columns] for row in wanted]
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


def copy(screen: AnyScreen) -> None:
    """A table's first column only numbers or flags its rows."""
    grid, listed, workspace = screen.grid, screen.panes.list, screen.workspace
    if grid and grid.corner:
        what, text = "cells", _as_cells(grid.sheet, *grid.block, headed=False)
    elif grid:
        sheet = grid.sheet
        rows, columns = range(sheet.rows - sheet.grows), range(sheet.headed, len(sheet.heads))
        what, text = "table", _as_cells(sheet, rows, columns, sheet.headed)
    elif listed.marked or screen.zoomed:
        whole = screen.list_sheet(room=1000)
        marked = sorted(listed.marked) or range(whole.rows)
        what, text = "list", _as_cells(whole, marked, range(1, len(whole.heads)), headed=True)
    else:
        account = screen.account
        blocks = account.summary + account.notes + working_blocks(account)
        what = "result"
        text = f"{Charset()(account.title)}\n{blocks_as_text(blocks, 100, workspace.charset)}"
    screen.app.copy_to_clipboard(text.encode("utf-8", "replace").decode())
    workspace.say(COPIED.format(what))


def paste_text(screen: AnyScreen, text: str) -> None:
    grid = screen.grid
    if screen.pane == "find":
        screen.panes.search.paste(text)
    elif grid is None and screen.kind == "footing":
        run_import(screen, [Source(PASTED, pasted=text)], replace(options_on(screen), kind="loads"))
    elif grid is None:
        hole = screen.record.id if screen.kind == "borehole" and screen.records else ""
        run_import(
            screen,
            [Source(PASTED, pasted=text)],
            Options(hole=hole, pairs=screen.kind == "correlation"),
        )
    elif not _is_one_cell(text, grid):
        grid.commit()
        _paste_block(screen, grid, text)
    elif grid.editing:
        grid.editor.paste(text)
    else:
        grid.editor.open(grid, "", in_place=False)
        grid.editor.paste(text)
        grid.commit()


def _is_a_log(cells: Cells, options: Options) -> bool:
    log = log_in(cells, options)
    return has_layers(log) or has_spts(log)


def _is_one_cell(text: str, grid: Grid) -> bool:
    words = text.split()
    numbers = (
        grid.field and grid.field.base is float and len(words) > 1 and all(map(is_number, words))
    )
    return "\n" not in text and "\t" not in text and not numbers


def _has_headings(cells: Cells, options: Options) -> bool:
    try:
        return find_layout(cells, options).recognised
    except InputError:
        return False


def _split(text: str, delimiter: str) -> Cells:
    """Exactly as it stands, so that blank cells keep their places."""
    lines = enumerate(text.split("\n"), 1)
    return Cells(
        PASTED, [(n, [c.strip() for c in line.split(delimiter)]) for n, line in lines], delimiter
    )


def _paste_block(screen: AnyScreen, grid: Grid, text: str) -> None:
    lines = text.split()
    one_column = len(lines) <= text.count("\n") + 1 and all(map(is_number, lines))
    fill = partial(_fill, screen, grid, text)
    if "\t" in text or not grid.sheet.headed:
        fill(_split(text, "\t"))
    elif not one_column:
        fill(from_text(text, PASTED))
    elif all("," in line for line in lines) and re.search(r",\d{3}", text):
        items = [
            Item("One column of numbers", partial(fill, _split(text, "\t")), keys="1"),
            Item("Columns, parted by commas", partial(fill, _split(text, ",")), keys="2"),
        ]
        screen.open(Menu(screen.workspace, "Paste", items, f"What is {lines[0]}?"))
    else:
        fill(_split(text, "\t"))


def _fill(screen: AnyScreen, grid: Grid, text: str, cells: Cells) -> None:
    """By their headings if the cells have any that are known; otherwise from the cursor on."""
    sheet = grid.sheet
    options = Options()
    if screen.kind == "test":
        row = int(screen.part) if screen.part else None
        options = Options(screen.record.type, screen.record.id, row)
    elif screen.kind == "correlation":
        options = Options(correlation=screen.record.id, pairs=True)
    elif screen.kind == "borehole":
        options = Options(hole=screen.record.id)
    logged = bool(options.hole) and _is_a_log(cells, options)
    logged = logged or (
        options.pairs and not screen.part and not any(map(is_number, cells.rows[0][1]))
    )
    if screen.pane == "table" and (logged or _has_headings(cells, options)):
        run_import(screen, [Source(PASTED, pasted=text)], options)
        return
    rows = [list(map(as_text, row)) for _, row in cells.rows]
    rows = [row for row in rows if any(row)] if grid.row >= sheet.rows - sheet.grows else rows
    changes = [
        (grid.row + down, grid.column + across, cell)
        for down, row in enumerate(rows)
        for across, cell in enumerate(row)
        if cell or sheet.field(grid.row + down, grid.column + across)
    ]
    if changes:
        sheet.write(changes, decimal_mark([cell for _, _, cell in changes], cells.delimiter))
    screen.workspace.say(f"Pasted {len(changes)} cells. ctrl+z undoes it.")
