"""Rows of cells from delimited text, aligned text and workbooks."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain, split_number
from geophi_tui.text.units import is_unit

PASTED = "pasted cells"

MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 30_000_000

CellValue = str | float
"""Text, or a workbook's own number, which no decimal mark can make ambiguous."""

_SAMPLED_LINES = 300
_WORD = re.compile(r"[^\s(\[]*[(\[][^)\]]*[)\]]\S*|\S+(?: [(\[][^)\]]*[)\]])?")
_PHRASE = re.compile(r"\S+(?:[ \xa0]\S+)*")


@dataclass(frozen=True)
class Cells:
    """Rows with their line numbers. `delimiter` is "" in a workbook and "=" in INI.

    `hidden` are the lines of hidden rows, and a `concealed` sheet is hidden whole. In a `blind`
    one, a blank may be an error. `notes` say how the file was read.
    """

    name: str
    rows: list[tuple[int, list[CellValue]]]
    delimiter: str = ""
    sheet: str = ""
    turned: bool = False
    hidden: frozenset[int] = frozenset()
    concealed: bool = False
    blind: bool = False
    notes: tuple[str, ...] = ()

    @property
    def pasted(self) -> bool:
        return self.name == PASTED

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
    """A number, with or without a unit after it."""
    if not isinstance(cell, str):
        return True
    parts = split_number(cell[:60])
    return parts is not None and (not parts[3] or is_unit(parts[3]))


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
    rows = (
        _aligned(text.expandtabs().split("\n"))
        if delimiter == " "
        else _split(text, delimiter, name)
    )
    if max((len(cells) for _, cells in rows), default=0) > MAX_COLUMNS:
        raise too_large(name)
    return Cells(name, rows, delimiter)


def _delimiter(lines: list[str]) -> str:
    """Tab, semicolon or bar if one parts most rows of numbers; else comma or space, by yield."""
    counts = {}
    for delimiter in ("\t", ";", "|", ",", " "):
        rows = (line.split(delimiter if delimiter != " " else None) for line in lines)
        counts[delimiter] = [
            sum(is_number(cell.strip('" ')) and not re.search(r"\d\s+\d|,$", cell) for cell in row)
            for row in rows
            if len(row) > 1
        ]
    parted = {delimiter: sum(map(bool, found)) for delimiter, found in counts.items()}
    for delimiter in "\t;|":
        if parted[delimiter] and parted[delimiter] >= 0.4 * max(parted.values()):
            return delimiter
    by_comma, by_space = (sum(n for n in counts[delimiter] if n > 1) for delimiter in ", ")
    if by_comma > by_space:
        return ","
    commas_will_do = by_comma == by_space and parted[","] >= max(parted[" "], 1)
    even = (delimiter for delimiter in "\t;," if _parts_evenly(lines, delimiter))
    return next(even, "," if commas_will_do else " ")


def _parts_evenly(lines: list[str], delimiter: str) -> bool:
    """Tell whether it gives most lines as many cells, in a table of words with few plain numbers.

    A comma between two digits could be a decimal mark, and so is no evidence.
    """
    filled = [line for line in lines if line.strip()]
    (cuts, alike), *_ = Counter(line.count(delimiter) for line in filled).most_common(1) or [(0, 0)]
    beside_words = sum(bool(re.search(rf"\D{delimiter}|{delimiter}\D", line)) for line in filled)
    aligned = any(re.search(r"\S {3,}[-\d]", line) for line in filled)
    return cuts > 0 and min(alike, beside_words) > max(1, len(filled) / 2) and not aligned


def _split(text: str, delimiter: str, name: str) -> list[tuple[int, list[CellValue]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, list[CellValue]]] = []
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
    # Some loggers align their headings with spaces above rows parted by tabs.
    width = Counter(len(c) for _, c in rows[:_SAMPLED_LINES] if len(c) > 1).most_common(1)
    for _, row in rows[:_SAMPLED_LINES]:
        if width and len(row) == 1 and delimiter == "\t":
            for pattern in (_PHRASE, _WORD):
                if len(parts := pattern.findall(str(row[0]).lstrip("# "))) == width[0][0]:
                    row[:] = parts
                    break
    return rows


def _parted_by_one_space(lines: list[str]) -> bool:
    """Whether a single space ever parts two numbers; if not, names may have spaces in them."""
    phrases = (phrase.split() for line in lines for phrase in _PHRASE.findall(line))
    return any(is_number(a) and is_number(b) for words in phrases for a, b in pairwise(words))


def _aligned(lines: list[str]) -> list[tuple[int, list[CellValue]]]:
    """Columns parted by spaces. A row with cells missing is placed by where its text stands."""
    lines = [re.sub(r"^(\s*)#", r"\1 ", line) for line in lines]
    pattern = _WORD if _parted_by_one_space(lines[:_SAMPLED_LINES]) else _PHRASE
    found = [list(pattern.finditer(line)) for line in lines]
    data = [
        row
        for row in found[:_SAMPLED_LINES]
        if 2 * sum(is_number(m[0]) for m in row) >= len(row) > 1
    ]
    width = max(map(len, data), default=0)
    full = [row for row in data if len(row) == width]
    spans = [(min(r[i].start() for r in full), max(r[i].end() for r in full)) for i in range(width)]
    rows: list[tuple[int, list[CellValue]]] = []
    for number, (line, row) in enumerate(zip(lines, found, strict=True), 1):
        if len(row) != width:
            others = (list(other.finditer(line)) for other in (_PHRASE, _WORD))
            wordy = not any(is_number(match[0]) for match in row)
            row = next((other for other in others if wordy and len(other) == width), row)
        cells = [match[0] for match in row]
        if width and len(row) != width and (len(row) < width or not any(map(is_number, cells))):
            cells = [""] * width
            for match in row:
                gaps = [max(low - match.end(), match.start() - high) for low, high in spans]
                column = gaps.index(min(gaps))
                cells[column] = f"{cells[column]}  {match[0]}".strip()
        rows.append((number, list(cells)))
    return rows
