"""Pasting a value or a block of cells. It needs the importers, so it loads at the first paste."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from geophi_tui.exchange.ground.log_columns import has_layers, has_spts, log_in
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.sources import Source
from geophi_tui.exchange.tables.cells import PASTED, Cells, as_text, from_text, is_number
from geophi_tui.exchange.tables.layout import find_layout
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
        _import(screen, text, replace(options_on(screen), kind="loads"))
    elif grid is None:
        hole = screen.record.id if screen.kind == "borehole" and screen.records else ""
        _import(screen, text, Options(hole=hole, pairs=screen.kind == "correlation"))
    elif not _is_one_cell(text, grid):
        grid.commit()
        _paste_block(screen, grid, text)
    elif grid.editing:
        grid.editor.paste(text)
    else:
        grid.editor.open(grid, "", in_place=False)
        grid.editor.paste(text)
        grid.finish_entry("")


def _import(screen: AnyScreen, text: str, options: Options) -> None:
    run_import(screen, [Source(PASTED, pasted=text)], options)


def _is_one_cell(text: str, grid: Grid) -> bool:
    words = text.split()
    if grid.field and grid.field.base is float and len(words) > 1 and all(map(is_number, words)):
        return False
    return "\n" not in text and "\t" not in text


def _split(text: str, delimiter: str) -> Cells:
    """Split at every delimiter, so that blank cells keep their places."""
    lines = enumerate(text.split("\n"), 1)
    return Cells(
        PASTED, [(n, [c.strip() for c in line.split(delimiter)]) for n, line in lines], delimiter
    )


def _paste_block(screen: AnyScreen, grid: Grid, text: str) -> None:
    lines = text.split()
    one_column = len(lines) <= text.count("\n") + 1 and all(map(is_number, lines))
    fill = partial(_fill, screen, grid, text)
    if "\t" in text or not grid.model.headed:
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


def _options_in_grid(screen: AnyScreen) -> Options:
    """Return the options that import a paste into the selected record."""
    if screen.kind == "test":
        return Options(screen.record.type, screen.record.id, screen.state.specimen)
    if screen.kind == "correlation":
        return Options(correlation=screen.record.id, pairs=True)
    return Options(hole=screen.record.id) if screen.kind == "borehole" else Options()


def _has_headings(screen: AnyScreen, cells: Cells, options: Options) -> bool:
    if options.hole:
        log = log_in(cells, options)
        if has_layers(log) or has_spts(log):
            return True
    if options.pairs and not screen.state.other_table and not any(map(is_number, cells.rows[0][1])):
        return True
    try:
        return find_layout(cells, options).recognised
    except InputError:
        return False


def _fill(screen: AnyScreen, grid: Grid, text: str, cells: Cells) -> None:
    """Import the cells if they have known headings; otherwise write them from the cursor on."""
    model, options = grid.model, _options_in_grid(screen)
    if screen.state.pane == "table" and _has_headings(screen, cells, options):
        specs = filter(None, (model.field(0, column) for column in range(len(model.heads))))
        _import(screen, text, replace(options, on_grid=frozenset(spec.kind for spec in specs)))
    else:
        changes = _changes(grid, cells)
        _write(screen, model, changes, cells.decimal_mark([c for *_, c in changes]))


def _changes(grid: Grid, cells: Cells) -> list[Change]:
    rows = [list(map(as_text, row)) for _, row in cells.rows]
    if grid.row >= grid.model.filled_rows:
        rows = [row for row in rows if any(row)]
    return [
        (row, column, text)
        for row, texts in enumerate(rows, grid.row)
        for column, text in enumerate(texts, grid.column)
        if text or grid.model.field(row, column)
    ]


def _write(
    screen: AnyScreen, model: TableModel, changes: list[Change], decimal: DecimalMark | None
) -> None:
    """Write the cells, after offering to add any soils that they name."""
    workspace, before = screen.workspace, screen.workspace.project

    def write_with(write: Callable[[list[Change], DecimalMark | None], None]) -> None:
        write(changes, decimal)
        workspace.announce_edit(before, f"Pasted {counted(len(changes), 'cell')}.")

    if not changes:
        raise InputError("The cells that were pasted are all blank")
    if isinstance(model, EditingModel) and (soils := model.unknown_soils(changes)):
        add = partial(write_with, model.write_adding_soils)
        items = [Item("Add them, and paste", add, keys="ay"), Item("Cancel the paste", keys="cn")]
        text = first_few([f"{name} ({kind_in_words(name)})" for name in soils], 8)
        screen.open(Menu(workspace, "These soils are new", items, f"{text}."))
    else:
        write_with(model.write)
