"""Copying a table or a result, and pasting a block of cells."""

import re
from functools import partial

from geophi_tui.exchange.batch import Options
from geophi_tui.exchange.readers import Source
from geophi_tui.exchange.tables.cells import Cells, as_text, from_text, is_number
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.exchange.tables.values import decimal_mark
from geophi_tui.project.charset import Charset
from geophi_tui.project.errors import InputError
from geophi_tui.report.csv import safe_cell
from geophi_tui.report.text import as_text as blocks_as_text
from geophi_tui.ui import panes
from geophi_tui.ui.commands.importing import run_import
from geophi_tui.ui.widgets.dialogs import Item, Menu, Pager
from geophi_tui.ui.widgets.editor import Editor
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.sheet import Sheet
from geophi_tui.ui.workspace import Workspace

_PASTED = "pasted cells"


def _as_cells(sheet: Sheet) -> str:
    """Tab-separated, for a spreadsheet. A table's first column only numbers its rows."""
    columns = range(sheet.headed, len(sheet.heads))
    rows = [[sheet.cell(row, n).text for n in columns] for row in range(sheet.rows - sheet.grows)]
    # A spreadsheet would read (12.5) as a negative number.
    rows = [[text[1:-1] if text[:1] + text[-1:] == "()" else text for text in row] for row in rows]
    if sheet.headed:
        heads = (sheet.heads[n] for n in columns)
        rows.insert(
            0, [f"{head.label} ({head.unit})" if head.unit else head.label for head in heads]
        )
    safe = (
        [text if is_number(text) and "\t" not in text else safe_cell(text) for text in row]
        for row in rows
    )
    return "".join("\t".join(row) + "\n" for row in safe)


def copy(workspace: Workspace) -> None:
    dialog, grid = workspace.dialog, workspace.grid
    if isinstance(dialog, Pager):
        what = "page"
        text = "".join("".join(run for run, _ in line) + "\n" for line in dialog.content(100))
    elif grid:
        what, text = "table", _as_cells(grid.sheet)
    elif workspace.screen.records:
        account = workspace.screen.account
        blocks = account.summary + account.notes + panes.working_blocks(account)
        what, text = (
            "result",
            f"{Charset()(account.title)}\n{blocks_as_text(blocks, 100, workspace.charset)}",
        )
    else:
        raise InputError("There is nothing to copy yet")
    workspace.host.copy_to_clipboard(text.encode("utf-8", "replace").decode())
    workspace.say(f"Copied the {what}, if this terminal allows it (OSC 52). ctrl+q quits.")


def paste_text(workspace: Workspace, text: str) -> None:
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip("\n")
    screen, grid = workspace.screen, workspace.grid
    if not text.strip():
        return
    if workspace.dialog:
        workspace.dialog.paste(text)
    elif workspace.focus == "find":
        screen.search += text
    elif grid is None:
        run_import(workspace, [Source(_PASTED, pasted=text)], Options())
    elif _is_one_cell(text, grid):
        typing, grid.editor = grid.editor, grid.editor or Editor()
        grid.editor.insert(text)
        if typing is None:
            grid.commit()
    else:
        grid.commit()
        _paste_block(workspace, grid, text)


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
        _PASTED, [(n, [c.strip() for c in line.split(delimiter)]) for n, line in lines], delimiter
    )


def _paste_block(workspace: Workspace, grid: Grid, text: str) -> None:
    lines = text.split()
    one_column = len(lines) <= text.count("\n") + 1 and all(map(is_number, lines))
    fill = partial(_fill, workspace, grid, text)
    if "\t" in text or not grid.sheet.headed:
        fill(_split(text, "\t"))
    elif not one_column:
        fill(from_text(text, _PASTED))
    elif all("," in line for line in lines) and re.search(r",\d{3}", text):
        items = [
            Item("One column of numbers", partial(fill, _split(text, "\t")), keys="1"),
            Item("Columns, parted by commas", partial(fill, _split(text, ",")), keys="2"),
        ]
        workspace.open(Menu("Paste", items, f"What is {lines[0]}?"))
    else:
        fill(_split(text, "\t"))


def _fill(workspace: Workspace, grid: Grid, text: str, cells: Cells) -> None:
    """By their headings if the cells have any that are known; otherwise from the cursor on."""
    screen, sheet = workspace.screen, grid.sheet
    options = Options()
    if screen.kind == "test":
        row = int(screen.mode) if screen.mode else None
        options = Options(screen.record.type, screen.record.id, row)
    elif screen.kind == "correlation":
        options = Options(correlation=screen.record.id)
    if workspace.focus == "table" and _has_headings(cells, options):
        run_import(workspace, [Source(_PASTED, pasted=text)], options)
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
    workspace.say(f"Pasted {len(changes)} cells. ctrl+z undoes it.")
