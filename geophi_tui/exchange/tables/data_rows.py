"""A table's body as numbers and names, with notes set aside and every bad cell named."""

import re
from dataclasses import dataclass, replace
from typing import Any

from geophi_tui.exchange.batch import Batch, Progress, is_gap_marker, is_placeholder
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import SKIP, UnclearError, ask_for_decimal_mark, one_of
from geophi_tui.exchange.tables.cells import CellValue, as_text, is_number
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.vocabulary import FIELDS
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import (
    AmbiguousNumberError,
    DecimalMark,
    decimal_evidence,
    parse_quantity,
    scaled,
)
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
THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")

# A slip in one of these costs only that cell.
_ASIDE = ("residual", "c", "water_content", "bulk_density")
_TOO_WIDE = "\0"

NumberedRow = tuple[int, list[CellValue]]


@dataclass(frozen=True)
class DataRow:
    """One row of data, by quantity; blank cells are absent. `fault` names a cell that is bad."""

    line: int
    cells: dict[str, Any]
    fault: str = ""
    has_error_cell: bool = False


def check_columns(layout: TableLayout) -> None:
    """Ask about a quantity that two columns claim, and about a missing unit."""
    used = [column for column in layout.columns if column.quantity]
    for column in used:
        if (first := layout.column(column.quantity or "")) and first is not column:
            label = FIELDS[column.quantity or ""].label.lower()
            cause = f"{first.name} and {column.name} both look like the {label}"
            either = (each.blank(one_of(SKIP)) for each in (column, first))
            raise layout.ask(cause, *either, any_one=True)
    if bare := [column for column in used if column.lacks_unit]:
        names = ", ".join(column.name for column in bare)
        blanks = (replace(c.blank(one_of(c.quantity or "")), wants_unit=True) for c in bare)
        raise layout.ask(f"the unit is missing or not clear for {names}", *blanks)


def decimal_mark(texts: list[str], delimiter: str) -> DecimalMark | None:
    """The mark that a block of numbers shows itself to use. Commas between cells mean a point."""
    marks = {decimal_evidence(text) for text in texts if "," in text or "." in text} - {None}
    return marks.pop() if len(marks) == 1 else "." if delimiter == "," and not marks else None


def read_values(
    layout: TableLayout, options: Options, batch: Batch, progress: Progress
) -> list[DataRow]:
    measured = [c for c in layout.columns if c.quantity and FIELDS[c.quantity].numeric]
    rows = _data_rows(layout, measured, batch)
    sample = [row[c.index] for _, row in rows[:: len(rows) // 2000 + 1] for c in measured]
    texts = [cell for cell in sample if isinstance(cell, str)]
    decimal = options.decimal or decimal_mark(texts, layout.cells.delimiter)
    reader = _RowReader(layout, measured, decimal, batch)
    values = []
    for done, (line, row) in enumerate(rows):
        if not done % 2000:
            progress(done / len(rows))
        values.append(reader.read(line, row))
    return values


class _RowReader:
    def __init__(
        self,
        layout: TableLayout,
        measured: list[FoundColumn],
        decimal: DecimalMark | None,
        batch: Batch,
    ) -> None:
        self.layout, self.measured, self.decimal, self.batch = layout, measured, decimal, batch
        self.named = [c for c in layout.columns if c.quantity and c not in measured]
        # Where stresses are given, no result rests on these, so an error there costs only its cell.
        given = layout.has("deviator", "shear") and not layout.has("displacement", "normal_force")
        self.spare = ("plane", "diameter", "height") if given else ()

    def read(self, line: int, row: list[CellValue]) -> DataRow:
        """The last cell of the row holds its caption, or says that it is too wide."""
        cells: dict[str, Any] = {}
        faults = self._read_names(line, row, cells)
        if row[-1] == _TOO_WIDE:
            return DataRow(line, cells, self._too_wide(line))
        faults += self._read_numbers(line, row, cells)
        if row[-1] != "":
            cells["test"] = row[-1]
        if not faults:
            return DataRow(line, cells)
        return DataRow(line, cells, faults[0], has_error_cell=any(map(_is_error, row)))

    def _too_wide(self, line: int) -> str:
        sheet, width = self.layout.cells, len(self.layout.columns)
        hint = "; a decimal comma needs quotes here" if sheet.delimiter == "," else ""
        return f"{sheet.place(line)}: has more cells than there are columns, {width}{hint}"

    def _read_names(self, line: int, row: list[CellValue], cells: dict[str, Any]) -> list[str]:
        faults = []
        for column in self.named:
            cell = row[column.index]
            if _is_error(cell) and column.quantity != "specimen":
                faults.append(
                    f"{self.layout.cells.place(line)}, {column.name}: '{cell}' is an error"
                )
            elif cell != "":
                cells[column.quantity or ""] = as_text(cell)
        return faults

    def _read_numbers(self, line: int, row: list[CellValue], cells: dict[str, Any]) -> list[str]:
        faults = []
        for column in self.measured:
            cell = self._cell(line, row, column)
            if isinstance(cell, str) and is_placeholder(cell):
                continue
            try:
                cells[column.quantity or ""] = _number(
                    cell, column, self.decimal, self.layout, line
                )
            except UnclearError:
                raise
            except InputError as error:
                if column.quantity in _ASIDE or (column.quantity in self.spare and _is_error(cell)):
                    self.batch.skipped.append(str(error))
                else:
                    faults.append(str(error))
        return faults

    def _cell(self, line: int, row: list[CellValue], column: FoundColumn) -> CellValue:
        """Return a cell, with a gap made blank and a range of depths made its top."""
        cell = row[column.index]
        if _is_gap(cell):
            self.batch.skipped.append(
                f"line {line}: {as_text(cell)} stands for no value in {column.name}"
            )
            return ""
        if column.quantity == "depth" and (span := _DEPTH_RANGE.fullmatch(as_text(cell))):
            self.batch.remarks.append(f"line {line}: the depth is a range, {cell}; its top is used")
            return span[1] + (span[2] or "")
        return cell


def _is_error(cell: CellValue) -> bool:
    """Tell a spreadsheet's error, such as #REF!."""
    return isinstance(cell, str) and bool(re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", cell))


def _is_gap(cell: CellValue) -> bool:
    return (isinstance(cell, str) or abs(cell) >= 999) and is_gap_marker(as_text(cell))


def _number(
    cell: CellValue,
    column: FoundColumn,
    decimal: DecimalMark | None,
    layout: TableLayout,
    line: int,
) -> float:
    kind = FIELDS[column.quantity or ""].kind
    unit = column.unit or stored_unit(kind)
    try:
        if column.unit is None and not re.search(r"[^\d\s.,]$|[a-z][23]$", as_text(cell)):
            raise InputError(f"'{cell}' has no unit, though the cells above it have")
        if not isinstance(cell, str):
            return scaled(cell, unit)
        if decimal is None and layout.cells.delimiter in (";", "\t") and THOUSANDS.fullmatch(cell):
            raise AmbiguousNumberError(f"'{cell}' could be {cell.replace('.', '')} or {cell}")
        return parse_quantity(cell, kind, unit, decimal)
    except InputError as error:
        place = f"{layout.cells.place(line)}, {column.name}"
        if isinstance(error, AmbiguousNumberError):
            raise ask_for_decimal_mark(place, str(error)) from error
        raise InputError(f"{place}: {error}") from error


def _numbers_in(row: list[CellValue], measured: list[FoundColumn]) -> int:
    """Cells that start as a number does; one with a slip in it is data, and is named later."""
    cells = (row[column.index] for column in measured)
    return sum(not isinstance(c, str) or bool(_NUMBER_START.match(c)) for c in cells)


def _numbers_the_columns(body: list[NumberedRow]) -> bool:
    """Whether the first row is 1, 2, 3, as on printed forms, and not the first of the specimens."""
    first, second = ([as_text(cell) for cell in row if cell != ""] for _, row in (body * 2)[:2])
    if len(first) < 2 or first != [str(n + 1) for n in range(len(first))]:
        return False
    far_larger = all(re.match(r"[1-9]\d", cell) for cell in second)
    return far_larger or (len(first) > 2 and second[:1] != ["2"])


def _data_rows(layout: TableLayout, measured: list[FoundColumn], batch: Batch) -> list[NumberedRow]:
    """The rows of data. Each ends in a cell that holds the caption over it, if it has one."""
    width, test = len(layout.columns), layout.column("test")
    headings = [[cell for cell in row if cell != ""] for row in layout.heading]
    padded = ((line, row + [""] * (width - len(row))) for line, row in layout.body)
    body = [(line, row) for line, row in padded if any(cell != "" for cell in row)]
    notes = list(layout.above) + ([body.pop(0)] if headings and _numbers_the_columns(body) else [])
    least = min(2, len(measured))
    complete = (n for n in reversed(range(len(body))) if _numbers_in(body[n][1], measured) >= least)
    last = next(complete, len(body) - 1)
    rows: list[NumberedRow] = []
    labels: set[str] = set()
    caption: CellValue = ""
    for position, (line, row) in enumerate(body):
        filled = [cell for cell in row if cell != ""]
        label, count = as_text(filled[0]), _numbers_in(row, measured)
        lone_text = len(set(filled)) == 1 and not is_number(filled[0])
        # Below the table, `Page, 1` is a note, but a row under a test's name is data with a fault.
        trailing = position > last and (
            not count or lone_text or (label not in labels and _WORDS.fullmatch(label))
        )
        rule = not count and not re.search(r"\w", "".join(map(as_text, filled)))
        following = [c for c in body[position + 1][1] if c != ""] if position < last else None
        labels.add(label)
        if filled in headings:
            continue
        if trailing or rule or _STATISTIC.fullmatch(label):
            notes.append((line, row))
        elif lone_text and following in headings and not test:
            # Blocks, each with its caption and headings; the first caption is above the table.
            if rows and rows[0][1][-1] == "":
                titles = [cell for _, above in layout.above for cell in above if cell != ""]
                rows[0][1][-1] = as_text(titles[-1]) if titles else ""
            caption = label
        elif any(cell != "" for cell in row[width:]):
            rows.append((line, [*row[:width], _TOO_WIDE]))
        elif lone_text and test and row[test.index] != "":
            rows.append((line, [*(label * (n == test.index) for n in range(width)), ""]))
        else:
            rows.append((line, [*row[:width], caption]))
            caption = ""
    for line, row in notes:
        if text := " ".join(dict.fromkeys(as_text(cell) for cell in row if cell != "")):
            place = f"line {line}" if line else layout.cells.title
            batch.remark_on_stray_text(place, text)
    return rows
