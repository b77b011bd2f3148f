"""Pasting a value or a block of cells. It needs the importers, so it loads at the first paste."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from geophi_tui.exchange.ground.log_columns import has_layers, has_spts, log_in
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.readers import Source
from geophi_tui.exchange.tables.cells import PASTED, Cells, as_text, from_text, is_number
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.exchange.tables.values import decimal_mark
from geophi_tui.text.display import counted, first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.ui.commands.cells import kind_in_words
from geophi_tui.ui.commands.importing import options_on, run_import
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.editing import EditingModel
from geophi_tui.ui.table_models.model import Change, TableModel
from geophi_tui.ui.widgets.grid import Grid


def paste_text(screen: AnyScreen, text: str) -> None:
    grid = screen.grid
    if screen.state.pane == "find":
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
        grid.finish_entry("")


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
        options = Options(screen.record.type, screen.record.id, screen.state.specimen)
    elif screen.kind == "correlation":
        options = Options(correlation=screen.record.id, pairs=True)
    elif screen.kind == "borehole":
        options = Options(hole=screen.record.id)
    logged = bool(options.hole) and _is_a_log(cells, options)
    logged = logged or (
        options.pairs and not screen.state.other_table and not any(map(is_number, cells.rows[0][1]))
    )
    if screen.state.pane == "table" and (logged or _has_headings(cells, options)):
        specs = filter(None, (sheet.field(0, column) for column in range(len(sheet.heads))))
        options = replace(options, on_grid=frozenset(spec.kind for spec in specs))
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
    _write(screen, sheet, changes, decimal_mark([cell for *_, cell in changes], cells.delimiter))


def _write(
    screen: AnyScreen, sheet: TableModel, changes: list[Change], decimal: DecimalMark | None
) -> None:
    """Write the cells, after offering to add any soils that they name."""
    workspace, before = screen.workspace, screen.workspace.project

    def write_with(write: Callable[[list[Change], DecimalMark | None], None]) -> None:
        write(changes, decimal)
        workspace.tell_of_edit(before, f"Pasted {counted(len(changes), 'cell')}.")

    if not changes:
        raise InputError("The cells that were pasted are all blank")
    if isinstance(sheet, EditingModel) and (soils := sheet.unknown_soils(changes)):
        add = partial(write_with, sheet.write_adding_soils)
        items = [Item("Add them, and paste", add, keys="ay"), Item("Cancel the paste", keys="cn")]
        text = first_few([f"{name} ({kind_in_words(name)})" for name in soils], 8)
        screen.open(Menu(workspace, "These soils are new", items, f"{text}."))
    else:
        write_with(sheet.write)
