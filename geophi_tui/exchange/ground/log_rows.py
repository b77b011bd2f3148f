"""The rows of a bore log, gathered by hole, apart from its captions and notes."""

import re
from pathlib import PurePath

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.ground.log_cells import WATER_LEVEL, HoleRows, RowReader, water_in
from geophi_tui.exchange.questions import Blank, Question, UnclearError
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE
from geophi_tui.exchange.tables.cells import as_text, is_number
from geophi_tui.exchange.tables.keyed import KeyedRow, KeyedTable
from geophi_tui.text.errors import InputError

_CAPTION = re.compile(
    r"(?i)\b(?:bore\s?hole|boring|drill\s?hole|trial pit|test pit|hole)(?: log| record)?"
    r"(?: (?:no|number|id|name)\b\.?)?[\s:=#-]*((?:[a-z]{1,4}[ -]?)?\d[\w/.-]*)"
    r"|^((?:bh|dh|tp|ws|b)[ -]?\d[\w/.-]*)$"
)


def rows_by_hole(table: KeyedTable, batch: Batch) -> dict[str, HoleRows]:
    """Gather the rows. One that names no hole is of the hole above, or of the last caption."""
    holes: dict[str, HoleRows] = {}
    name = table.options.hole or _last_caption(table.titles)
    water_above = water_in((" ".join(row.words) for row in table.titles), table)
    for row in table.shown_rows(batch):
        row = _rejoin_description(row, table)
        table.check_width(row)
        named = row.text(table.column("hole"))
        if re.fullmatch(r"(?i)totals?:?|sum", named):
            batch.skipped.append(f"{row.place}: this row is a total, not a borehole")
            continue
        if _is_a_note(row, table):
            name = _last_caption([row]) or (named if " " not in named else "") or name
            note = " ".join(row.words)
            batch.remark_on_stray_text(f"line {row.line}", note)
            levels = holes[name].seen_water if name in holes else water_above
            levels.update(water_in([note], table))
            continue
        if table.has("hole") and not (named or name):
            raise InputError(f"{row.place}: no borehole is named")
        name = named or name or _name_of_the_one_hole(table, batch)
        hole = holes.setdefault(name, HoleRows(seen_water=set(water_above)))
        # A level above the table applies to every hole in a column, but to one caption only.
        water_above = water_above if table.has("hole") else set()
        RowReader(row, table, hole, batch).add_to_hole()
    return holes


def _last_caption(rows: list[KeyedRow]) -> str:
    found = [match for row in rows if (match := _CAPTION.search(" ".join(row.words)))]
    return (found[-1][1] or found[-1][2]).rstrip(".") if found else ""


def _name_of_the_one_hole(table: KeyedTable, batch: Batch) -> str:
    cells = table.cells
    if cells.pasted:
        raise UnclearError(Question(cells.title, "it does not name its borehole", [Blank("hole")]))
    plain_sheet = re.fullmatch(
        r"(?i)(sheet|hoja|tabelle|feuil)\d*|data|logs?|spts?|layers|strata|", cells.sheet
    )
    name = PurePath(cells.name).stem if plain_sheet else cells.sheet
    batch.decisions.append(
        f"no borehole is named, so it is called {name}{ON_THE_COMMAND_LINE}--hole names it"
    )
    return name


def _is_a_note(row: KeyedRow, table: KeyedTable) -> bool:
    """Tell whether a row is lone words, or a label with its value, and not data."""
    first, text = row.words[0], " ".join(row.words)
    if len(row.words) == 1 and not is_number(first):
        return True
    labelled = first.endswith(":") or WATER_LEVEL.match(text) or _CAPTION.fullmatch(text)
    return bool(labelled) and len(row.words) <= 4 and first != row.text(table.column("description"))


def _rejoin_description(row: KeyedRow, table: KeyedTable) -> KeyedRow:
    """Undo a split at commas that had no quotes."""
    column, extra = table.column("description"), len(row.cells) - len(table.columns)
    if column is None or extra <= 0 or table.cells.delimiter != ",":
        return row
    start, end = column.index, column.index + extra + 1
    pieces = [as_text(cell) for cell in row.cells[start:end]]
    if not all(re.search(r"[^\W\d]", piece) and not is_number(piece) for piece in pieces):
        return row
    return row._replace(cells=[*row.cells[:start], ", ".join(pieces), *row.cells[end:]])
