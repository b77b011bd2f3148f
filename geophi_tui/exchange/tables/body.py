"""A table's body as numbers and names, with notes set aside and every bad cell named."""

import re
from dataclasses import dataclass, replace
from typing import Any

from geophi_tui.exchange.batch import Batch, Progress, is_gap_marker, is_placeholder, with_progress
from geophi_tui.exchange.questions import SKIP, ask_for_decimal_mark, one_of
from geophi_tui.exchange.tables.cells import (
    CellRow,
    CellValue,
    NumberedRow,
    as_text,
    filled,
    is_number,
    texts_in,
)
from geophi_tui.exchange.tables.data_row import DataRow
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.vocabulary import FIELDS, label_of
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import AmbiguousNumberError, DecimalMark, parse_quantity, scaled
from geophi_tui.text.units import stored_unit

_STATISTIC = re.compile(
    r"(grand |overall |standard |std?\.? ?)?"
    r"(mean|average|avg|median|total|sum|min|max|m..imum|count|std|sd|dev|deviation|cohesion"
    r"|friction angle|c\W+(phi|φ))( value)?s?\W*(\(.*\))?",
    re.IGNORECASE,
)
_WORDS = re.compile(r"\D*[^\W\d]{3}\D*(\(.*\))?")
_NUMBER_START = re.compile(r"[-+−.,]?\d|#[A-Z]|=.*no stored value")
_DEPTH_RANGE = re.compile(r"([\d.,]+) *m? *(?:-|–|to) *[\d.,]+( *m)?")

# A mistake in one of these costs only that cell.
_INCIDENTAL = ("residual", "c", "water_content", "bulk_density")


@dataclass
class _RawRow:
    line: int
    cells: CellRow
    over_headings: bool
    caption: str = ""
    too_wide: bool = False


def check_columns(layout: TableLayout) -> None:
    """Ask about a quantity that two columns claim, and about a missing unit."""
    for column in layout.columns:
        first = layout.all_of(column.quantity)[0]
        if column.quantity and first is not column:
            cause = f"{first.name} and {column.name} both look like the {label_of(first.quantity)}"
            either = (each.blank(one_of(SKIP)) for each in (column, first))
            raise layout.ask(cause, *either, any_one=True)
    if bare := [column for column in layout.columns if column.lacks_unit]:
        names = ", ".join(column.name for column in bare)
        blanks = (replace(c.blank(one_of(c.quantity)), wants_unit=True) for c in bare)
        raise layout.ask(f"the unit is missing or not clear for {names}", *blanks)


def read_rows(layout: TableLayout, batch: Batch, progress: Progress) -> list[DataRow]:
    measured = [column for column in layout.columns if column.numeric]
    rows = _with_captions(layout, _without_notes(layout, measured, batch))
    sample = (row.cells[c.index] for row in rows[:: len(rows) // 2000 + 1] for c in measured)
    decimal = layout.options.decimal or layout.cells.decimal_mark(sample)
    reader = _RowReader(layout, measured, decimal, batch)
    return [reader.read(row) for row in with_progress(rows, progress)]


@dataclass
class _RowReader:
    layout: TableLayout
    measured: list[FoundColumn]
    decimal: DecimalMark | None
    batch: Batch

    def __post_init__(self) -> None:
        has = self.layout.has
        self.named = [c for c in self.layout.columns if c.quantity and not c.numeric]
        # Where stresses are given, no result rests on these, so an error there costs only its cell.
        stresses_given = has("deviator", "shear") and not has("displacement", "normal_force")
        self.spare = ("plane", "diameter", "height") if stresses_given else ()

    def read(self, row: _RawRow) -> DataRow:
        values: dict[str, Any] = {}
        faults = self._read_names(row, values)
        if row.too_wide:
            fault = f"has more cells than there are columns, {len(self.layout.columns)}"
            fault += self.layout.cells.comma_hint
            return DataRow(self.layout, row.line, values, f"{self.layout.place(row.line)}: {fault}")
        faults += self._read_numbers(row, values)
        if row.caption:
            values["test"] = row.caption
        if not faults:
            return DataRow(self.layout, row.line, values)
        has_error_cell = any(map(_is_error, [*row.cells, row.caption]))
        return DataRow(self.layout, row.line, values, faults[0], has_error_cell)

    def _read_names(self, row: _RawRow, values: dict[str, Any]) -> list[str]:
        faults = []
        for column in self.named:
            cell = row.cells[column.index]
            if _is_error(cell) and column.quantity != "specimen":
                faults.append(f"{self.layout.place(row.line, column)}: '{cell}' is an error")
            elif cell != "":
                values[column.quantity] = as_text(cell)
        return faults

    def _read_numbers(self, row: _RawRow, values: dict[str, Any]) -> list[str]:
        faults = []
        for column in self.measured:
            cell, quantity = self._cell(row, column), column.quantity
            if isinstance(cell, str) and is_placeholder(cell):
                continue
            try:
                values[quantity] = self._number(cell, column)
            except InputError as error:
                place = self.layout.place(row.line, column)
                if isinstance(error, AmbiguousNumberError):
                    raise ask_for_decimal_mark(place, str(error)) from error
                if quantity in _INCIDENTAL or (quantity in self.spare and _is_error(cell)):
                    self.batch.skipped.append(f"{place}: {error}")
                else:
                    faults.append(f"{place}: {error}")
        return faults

    def _cell(self, row: _RawRow, column: FoundColumn) -> CellValue:
        line, cell = row.line, row.cells[column.index]
        if (isinstance(cell, str) or abs(cell) >= 999) and is_gap_marker(text := as_text(cell)):
            self.batch.skipped.append(f"line {line}: {text} stands for no value in {column.name}")
            return ""
        if column.quantity == "depth" and (span := _DEPTH_RANGE.fullmatch(as_text(cell))):
            self.batch.remarks.append(f"line {line}: the depth is a range, {cell}; its top is used")
            return span[1] + (span[2] or "")
        return cell

    def _number(self, cell: CellValue, column: FoundColumn) -> float:
        kind = FIELDS[column.quantity].kind
        unit = column.unit or stored_unit(kind)
        if column.unit is None and not re.search(r"[^\d\s.,]$|[a-z][23]$", as_text(cell)):
            raise InputError(f"'{cell}' has no unit, though the cells above it have")
        if not isinstance(cell, str):
            return scaled(cell, unit)
        if self.decimal is None and self.layout.cells.may_be_thousands(cell):
            raise AmbiguousNumberError(f"'{cell}' could be {cell.replace('.', '')} or {cell}")
        return parse_quantity(cell, kind, unit, self.decimal)


def _is_error(cell: CellValue) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", cell))


def _count_measured(row: CellRow, measured: list[FoundColumn]) -> int:
    """Count the cells that start as numbers. A mistyped one counts, and is reported later."""
    cells = (row[column.index] for column in measured)
    return len([c for c in cells if not isinstance(c, str) or _NUMBER_START.match(c)])


def _lone_text(row: CellRow) -> str:
    cells = filled(row)
    return as_text(cells[0]) if len(set(cells)) == 1 and not is_number(cells[0]) else ""


def _numbers_the_columns(first: list[str], second: list[str]) -> bool:
    """Return whether the first row is 1, 2, 3, as on printed forms, and not a specimen."""
    if len(first) < 2 or first != [str(n + 1) for n in range(len(first))]:
        return False
    far_larger = all(re.match(r"[1-9]\d", cell) for cell in second)
    return far_larger or (len(first) > 2 and second[:1] != ["2"])


def _without_notes(layout: TableLayout, measured: list[FoundColumn], batch: Batch) -> list[_RawRow]:
    width, headings = len(layout.columns), list(map(filled, layout.heading_rows))
    body = [(line, row + [""] * (width - len(row))) for line, row in layout.body if filled(row)]
    notes = list(layout.above)
    if headings and _numbers_the_columns(texts_in(body[0][1]), texts_in(body[:2][-1][1])):
        notes.append(body.pop(0))
    last = _last_row_of_data(body, measured)
    rows, labels = [], set[str]()
    for position, (line, row) in enumerate(body):
        cells = filled(row)
        if cells not in headings:
            if _is_note(row, measured, labels, trailing=position > last):
                notes.append((line, row))
            else:
                over_headings = position < last and filled(body[position + 1][1]) in headings
                rows.append(_RawRow(line, row, over_headings))
        labels.add(as_text(cells[0]))
    for line, row in notes:
        if text := " ".join(dict.fromkeys(texts_in(row))):
            batch.remark_on_stray_text(f"line {line}" if line else layout.cells.title, text)
    return rows


def _last_row_of_data(body: list[NumberedRow], measured: list[FoundColumn]) -> int:
    for position in reversed(range(len(body))):
        if _count_measured(body[position][1], measured) >= min(2, len(measured)):
            return position
    return len(body) - 1


def _is_note(row: CellRow, measured: list[FoundColumn], labels: set[str], trailing: bool) -> bool:
    """Recognise a statistic, a ruled line or a footnote. `labels` start the rows above it."""
    label = as_text(filled(row)[0])
    if _STATISTIC.fullmatch(label):
        return True
    if not _count_measured(row, measured):
        return trailing or not re.search(r"\w", "".join(texts_in(row)))
    # Below the table, `Page, 1` is a note, but a row under a test's name is data with a fault.
    is_new_word = label not in labels and _WORDS.fullmatch(label)
    return trailing and bool(is_new_word or _lone_text(row))


def _with_captions(layout: TableLayout, rows: list[_RawRow]) -> list[_RawRow]:
    """Give each block's caption to its first row, and mark the rows that are too wide."""
    width, test = len(layout.columns), layout.column("test")
    kept: list[_RawRow] = []
    caption = ""
    for row in rows:
        text = _lone_text(row.cells)
        if text and row.over_headings and not test:
            # The caption of the first block is the last title above the table.
            if kept and not kept[0].caption:
                kept[0].caption = next(filter(None, reversed(layout.titles)), "")
            caption = text
            continue
        kept.append(row)
        if filled(row.cells[width:]):
            row.too_wide = True
        elif text and test and row.cells[test.index] != "":
            row.cells = [text if index == test.index else "" for index in range(width)]
        else:
            row.caption, caption = caption, ""
    return kept
