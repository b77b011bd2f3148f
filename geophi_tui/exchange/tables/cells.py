"""Rows of cells, and how they are cut from delimited or aligned text."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from statistics import mode

from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, decimal_evidence, plain, split_number
from geophi_tui.text.units import is_unit

PASTED = "pasted cells"

MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 30_000_000

CellValue = str | float
"""Text, or a workbook's own number, which no decimal mark can make ambiguous."""

CellRow = list[CellValue]
NumberedRow = tuple[int, CellRow]

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")
_SAMPLED_LINES = 300
_WORD = re.compile(r"[^\s(\[]*[(\[][^)\]]*[)\]]\S*|\S+(?: [(\[][^)\]]*[)\]])?")
_PHRASE = re.compile(r"\S+(?:[ \xa0]\S+)*")


@dataclass(frozen=True)
class Cells:
    """The rows of a text file or of one sheet, with their line numbers.

    `delimiter` is "" in a workbook and "=" in INI. `hidden` are the lines of hidden rows. If the
    format `hides_errors`, a blank may be an error cell. `notes` say how the file was read.
    """

    name: str
    rows: list[NumberedRow]
    delimiter: str = ""
    sheet: str = ""
    turned: bool = False
    hidden: frozenset[int] = frozenset()
    sheet_hidden: bool = False
    hides_errors: bool = False
    notes: tuple[str, ...] = ()

    @property
    def pasted(self) -> bool:
        return self.name == PASTED

    @property
    def comma_hint(self) -> str:
        return "; a decimal comma needs quotes here" if self.delimiter == "," else ""

    @property
    def filled_rows(self) -> list[NumberedRow]:
        return [(line, row) for line, row in self.rows if filled(row)]

    def decimal_mark(self, sample: Iterable[CellValue]) -> DecimalMark | None:
        """Return the decimal mark that some cells show. Commas between cells imply a point."""
        texts = (cell for cell in sample if isinstance(cell, str))
        marks = {decimal_evidence(text) for text in texts if "," in text or "." in text} - {None}
        if not marks and self.delimiter == ",":
            return "."
        return marks.pop() if len(marks) == 1 else None

    def may_be_thousands(self, text: str) -> bool:
        """Return whether a text is like 1.050, in a file that may have decimal commas."""
        return self.delimiter in (";", "\t") and bool(_THOUSANDS.fullmatch(text))

    def place(self, line: int) -> str:
        if self.delimiter == "=":
            return f"{self.name}, reading {line}"
        if self.turned:
            return f"{self.title}, column {line} (turned, so its rows count as columns)"
        return f"{self.name}, line {line}" if self.delimiter else f"{self.title}, row {line}"

    @property
    def title(self) -> str:
        return f"{self.name}, sheet {self.sheet}" if self.sheet else self.name


def as_text(cell: CellValue) -> str:
    return cell if isinstance(cell, str) else plain(cell, 15)


def is_number(cell: CellValue) -> bool:
    """Recognise a number, with or without a unit after it."""
    if not isinstance(cell, str):
        return True
    parts = split_number(cell[:60])
    return parts is not None and (not parts[3] or is_unit(parts[3]))


def cell_at(row: CellRow, index: int) -> CellValue:
    return row[index] if index < len(row) else ""


def filled(row: CellRow) -> CellRow:
    return [cell for cell in row if cell != ""]


def texts_in(row: CellRow) -> list[str]:
    return [as_text(cell) for cell in row if cell != ""]


def count_numbers(row: CellRow) -> int:
    return sum(map(is_number, row))


def too_large(name: str) -> InputError:
    return InputError(
        f"{name}: is too large; the limits are {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns "
        f"and {MAX_CELLS:,} cells"
    )


def from_text(text: str, name: str) -> Cells:
    if text.count("\n") > MAX_ROWS:
        raise too_large(name)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    text = text[declared.end() - 1 :] if declared else text
    sample = [line[:5000] for line in text[:1_000_000].split("\n")[:_SAMPLED_LINES]]
    delimiter = declared[1] if declared else _delimiter(sample)
    rows = _aligned(text) if delimiter == " " else _delimited(text, delimiter, name)
    if max((len(cells) for _, cells in rows), default=0) > MAX_COLUMNS:
        raise too_large(name)
    return Cells(name, rows, delimiter)


def _delimiter(lines: list[str]) -> str:
    """Choose a tab, semicolon or bar that parts most rows of numbers, or else a comma or space."""
    counts = {delimiter: _numbers_per_row(lines, delimiter) for delimiter in "\t;|, "}
    rows = {delimiter: len(found) for delimiter, found in counts.items()}
    for delimiter in "\t;|":
        if rows[delimiter] and rows[delimiter] >= 0.4 * max(rows.values()):
            return delimiter
    by_comma, by_space = (sum(n for n in counts[delimiter] if n > 1) for delimiter in ", ")
    if by_comma > by_space:
        return ","
    commas_will_do = by_comma == by_space and rows[","] >= max(rows[" "], 1)
    even = (delimiter for delimiter in "\t;," if _parts_evenly(lines, delimiter))
    return next(even, "," if commas_will_do else " ")


def _numbers_per_row(lines: list[str], delimiter: str) -> list[int]:
    counts = []
    for line in lines:
        row = line.split(None if delimiter == " " else delimiter)
        numbers = [c for c in row if is_number(c.strip('" ')) and not re.search(r"\d\s+\d|,$", c)]
        if numbers and len(row) > 1:
            counts.append(len(numbers))
    return counts


def _parts_evenly(lines: list[str], delimiter: str) -> bool:
    """Return whether it gives most lines as many cells, in a table with few plain numbers.

    A comma between two digits could be a decimal mark, and so is no evidence.
    """
    lines = [line for line in lines if line.strip()]
    counts = [line.count(delimiter) for line in lines]
    cuts = mode(counts or [0])
    beside_words = [line for line in lines if re.search(rf"\D{delimiter}|{delimiter}\D", line)]
    agreeing = min(counts.count(cuts), len(beside_words))
    aligned = any(re.search(r"\S {3,}[-\d]", line) for line in lines)
    return cuts > 0 and agreeing > max(1, len(lines) / 2) and not aligned


def _delimited(text: str, delimiter: str, name: str) -> list[NumberedRow]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[NumberedRow] = []
    start, numbers = 1, rf"\d{re.escape(delimiter)}-?\d"
    swallowed_rows = re.compile(rf"{numbers}.*\n|\n.*{numbers}")
    try:
        for cells in reader:
            if reader.line_num > start and any(map(swallowed_rows.search, cells)):
                raise InputError(f"{name}, line {start}: a quotation mark is never closed")
            rows.append((start, [cell.strip() for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {start}: is not a row of a table: {error}") from error
    if delimiter == "\t":
        _split_spaced_headings([row for _, row in rows[:_SAMPLED_LINES]])
    return rows


def _split_spaced_headings(rows: list[CellRow]) -> None:
    """Split the headings that some loggers align with spaces, above rows parted by tabs."""
    widths = [len(row) for row in rows if len(row) > 1]
    for row in rows:
        if widths and len(row) == 1:
            splits = (pattern.findall(str(row[0]).lstrip("# ")) for pattern in (_PHRASE, _WORD))
            row[:] = next((cells for cells in splits if len(cells) == mode(widths)), row)


def _aligned(text: str) -> list[NumberedRow]:
    lines = [re.sub(r"^(\s*)#", r"\1 ", line) for line in text.expandtabs().split("\n")]
    sample = lines[:_SAMPLED_LINES]
    # Unless a single space ever parts two numbers, names may have spaces in them.
    phrases = (phrase.split() for line in sample for phrase in _PHRASE.findall(line))
    close = any(is_number(a) and is_number(b) for words in phrases for a, b in pairwise(words))
    pattern = _WORD if close else _PHRASE
    spans = _column_spans(sample, pattern)
    return [(number, _aligned_row(line, pattern, spans)) for number, line in enumerate(lines, 1)]


def _column_spans(lines: list[str], pattern: re.Pattern[str]) -> list[tuple[int, int]]:
    rows = (list(pattern.finditer(line)) for line in lines)
    data = [row for row in rows if 2 * count_numbers([m[0] for m in row]) >= len(row) > 1]
    width = max(map(len, data), default=0)
    columns = zip(*(row for row in data if len(row) == width), strict=True)
    return [(min(m.start() for m in column), max(m.end() for m in column)) for column in columns]


def _aligned_row(line: str, pattern: re.Pattern[str], spans: list[tuple[int, int]]) -> CellRow:
    """Cut one line. If cells are missing, put each text in the column that it stands nearest."""
    cells: CellRow = pattern.findall(line)
    if len(cells) == len(spans):
        return cells
    has_numbers = count_numbers(cells)
    for other in (_PHRASE, _WORD):
        if not has_numbers and len(words := other.findall(line)) == len(spans):
            return words
    if not spans or (has_numbers and len(cells) > len(spans)):
        return cells
    cells = [""] * len(spans)
    for match in pattern.finditer(line):
        gaps = [max(start - match.end(), match.start() - end) for start, end in spans]
        column = gaps.index(min(gaps))
        cells[column] = f"{cells[column]}  {match[0]}".strip()
    return cells
