"""A table whose columns are the fields of a record: a log, or a table of loads."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from geophi_tui.exchange.batch import Batch, Progress, is_placeholder, with_progress
from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import (
    SKIP,
    Blank,
    Question,
    SeenColumn,
    UnclearError,
    ask_for_decimal_mark,
    one_of,
)
from geophi_tui.exchange.tables.cells import CellRow, Cells, CellValue, as_text, cell_at, is_number
from geophi_tui.exchange.tables.keyed_headings import Vocabulary, find_headings, name_and_unit
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.numbers import AmbiguousNumberError, DecimalMark
from geophi_tui.text.units import Unit, find_unit

_NUMBER_WITH_MARKS = re.compile(r"(?:±|\+/?-|-/\+|[~<>(])?\s*(.*?)\s*(?:[)*]|\(?[TC]\)?)?")


@dataclass(eq=False)
class KeyedColumn:
    """One column. `key` is "" if it is not known, and `stated_unit` is the file's or the user's.

    `by_heading` is the key that the heading gives, whatever the user has `chosen`.
    """

    index: int
    title: str
    over: str
    stated_unit: str
    by_heading: str
    rank: int
    key: str
    chosen: bool = False
    unit: Unit | None = None

    @property
    def name(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.title})" if self.title else "")

    def blank(self, choices: Mapping[str, str]) -> Blank:
        return Blank("column", str(self.index + 1), choices, wants_unit=not self.stated_unit)


class KeyedRow(NamedTuple):
    line: int
    place: str
    cells: CellRow

    def cell(self, column: KeyedColumn | None) -> CellValue:
        return cell_at(self.cells, column.index) if column else ""

    def text(self, column: KeyedColumn | None) -> str:
        text = as_text(self.cell(column)).strip()
        return "" if is_placeholder(text) else text

    @property
    def words(self) -> list[str]:
        """The cells that are filled, with a merged one counted once."""
        return list(dict.fromkeys(filter(None, (as_text(cell).strip() for cell in self.cells))))


class KeyedTable:
    """A table under its `titles`. `fields` may be replaced before the units are read."""

    def __init__(
        self, cells: Cells, vocabulary: Vocabulary, options: Options, kind: TableKind
    ) -> None:
        self.cells, self.options, self.kind = cells, options, kind
        self.fields = dict(vocabulary.fields)
        self.decimal: DecimalMark | None = None
        self.progress: Progress = lambda share: None
        rows = cells.filled_rows
        headings, start, end = find_headings([row for _, row in rows], vocabulary)
        self.titles = list(self._placed(rows[:start]))
        heading_rows = [row for _, row in rows[start:end]]
        self._body = [(line, row) for line, row in rows[end:] if row not in heading_rows]
        self._cut_at = 0
        self.columns = []
        for index, (title, unit, meaning, over) in enumerate(headings):
            key, rank = meaning or ("", 0)
            self.columns.append(KeyedColumn(index, title, over, unit, key, rank, key))
        self._unmatched = [
            n for n, choice in options.columns.items() if not self._choose(n, choice)
        ]
        self._foreign_keys = [
            c.key for c in self.columns if c.chosen and c.key not in (*self.fields, SKIP)
        ]

    def _placed(self, rows: Iterable[tuple[int, CellRow]]) -> Iterator[KeyedRow]:
        return (KeyedRow(line, self.cells.place(line), row) for line, row in rows)

    def _choose(self, name: str, choice: str) -> bool:
        """Apply the user's choice to the columns of a name, and return whether there are any."""
        wanted = " ".join(name.lower().split())
        found = [c for c in self.columns if wanted == str(c.index + 1)] or [
            c
            for c in self.columns
            if wanted in (c.title.lower(), name_and_unit(c.title)[0].lower())
        ]
        key, _, unit = (part.strip() for part in choice.partition(":"))
        for column in found:
            column.key, column.chosen, column.rank = key.lower() or SKIP, True, -1
            column.stated_unit = unit or column.stated_unit
        return bool(found)

    def column(self, key: str) -> KeyedColumn | None:
        return min(self.all_of(key), key=lambda column: column.rank, default=None)

    def all_of(self, *keys: str) -> list[KeyedColumn]:
        return [column for column in self.columns if column.key in keys]

    def has(self, *keys: str) -> bool:
        return bool(self.all_of(*keys))

    @property
    def rows(self) -> Iterator[KeyedRow]:
        return self._placed(self._body)

    def end_at(self, start_of_another: re.Pattern[str]) -> None:
        for number, row in enumerate(self.rows):
            if start_of_another.search(row.words[0]):
                self._body, self._cut_at = self._body[:number], row.line
                return

    def texts(self, column: KeyedColumn) -> Iterator[str]:
        """Yield a column's cells, but for blanks and for notes that stand alone in their rows."""
        return (text for row in self.rows if (text := row.text(column)) and len(row.words) > 1)

    def is_empty(self, column: KeyedColumn) -> bool:
        return not any(self.texts(column))

    def holds_numbers(self, column: KeyedColumn) -> bool:
        """Return whether any cell is a number, even with marks, as ±400, (120) or 35 T."""
        marked = (_NUMBER_WITH_MARKS.fullmatch(text) for text in self.texts(column))
        return any(found and is_number(found[1]) for found in marked)

    def seen_columns(self) -> list[SeenColumn]:
        seen = []
        for column in self.columns:
            if examples := list(islice(self.texts(column), 3)):
                unit = column.unit.symbol if column.unit else column.stated_unit
                seen.append(SeenColumn(column.index + 1, column.title, examples, column.key, unit))
        return seen

    def ask(self, cause: str, *blanks: Blank, any_one: bool = False) -> UnclearError:
        place, seen = self.cells.title, self.seen_columns()
        return UnclearError(Question(place, cause, blanks, any_one, self.kind, seen, self.fields))

    def require(self, what: str, *keys: str, numbers: bool = True) -> None:
        """Unless a column has one of these keys, ask which of the unknown ones does."""
        if self.has(*keys):
            return
        blanks = []
        for column in self.all_of(""):
            fitting = [key for key in keys if key in self.fields and self.could_hold(column, key)]
            starts = (bool(re.match(r"[-+±>.]?\d", text)) for text in self.texts(column))
            if fitting and not self.is_empty(column) and any(starts) == numbers:
                blanks.append(column.blank(one_of(*fitting)))
        if not blanks:
            raise InputError(f"{self.cells.title}: no column holds {what}")
        raise self.ask(f"no column holds {what}", *blanks, any_one=True)

    def could_hold(self, column: KeyedColumn, key: str) -> bool:
        return not column.stated_unit or bool(find_unit(column.stated_unit, self.fields[key].kind))

    def check_choices(self, batch: Batch) -> None:
        """Refuse a quantity that is of another kind of table, and name a choice that is unused."""
        for key in self._foreign_keys:
            hint = suggestion(key, self.fields) or f"; use {', '.join(self.fields)} or {SKIP}"
            raise InputError(f"{self.cells.title}: '{key}' is not a quantity of this table{hint}")
        for name in self._unmatched:
            batch.decisions.append(f"no column is called '{name}', so that choice is not used")

    def check_once(self, *keys: str, apart: Container[KeyedColumn] = ()) -> None:
        """Ask where two columns, other than those set `apart`, claim one of these keys."""
        for key in keys:
            rivals = [column for column in self.all_of(key) if column not in apart]
            if len(rivals) > 1:
                label = self.fields[key].label.lower()
                cause = f"{rivals[0].name} and {rivals[1].name} both look like the {label}"
                either = (replace(c.blank(one_of(SKIP)), wants_unit=False) for c in rivals[1::-1])
                raise self.ask(cause, *either, any_one=True)

    def name_unused(self, used: Sequence[KeyedColumn | None], batch: Batch) -> None:
        for column in self.columns:
            if column not in used and not self.is_empty(column):
                batch.skip_column(column.name)
        if self._cut_at:
            batch.skipped.append(f"from line {self._cut_at}: another table starts here")

    def shown_rows(self, batch: Batch) -> Iterator[KeyedRow]:
        for row in self._placed(with_progress(self._body, self.progress)):
            if row.line in self.cells.hidden:
                message = f"row {row.line} of {batch.source} is hidden, so it is left out"
                batch.doubt("row_missing", message)
            else:
                yield row

    def check_width(self, row: KeyedRow) -> None:
        if any(map(is_number, row.cells[len(self.columns) :])):
            hint = self.cells.comma_hint
            raise InputError(f"{row.place}: has more cells than there are headings{hint}")

    def value(self, row: KeyedRow, column: KeyedColumn | None, text: str = "") -> Any:
        """Return the value of a cell, or of some `text` from it; None if it is blank."""
        if column is None or not (text := text or row.text(column)):
            return None
        place = f"{row.place}, {column.title or column.name}"
        try:
            mark = self.decimal if isinstance(row.cell(column), str) else "."
            return self.fields[column.key].parse(text, column.unit, mark)
        except AmbiguousNumberError as error:
            raise ask_for_decimal_mark(place, str(error)) from error
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
