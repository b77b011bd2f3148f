"""Finding the table in a sheet of cells: its headings, its units, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice, zip_longest
from statistics import median, mode
from typing import Literal

from geophi_tui.exchange.batch import Options
from geophi_tui.exchange.tables.cells import Cell, Cells, as_text, is_number
from geophi_tui.exchange.tables.vocabulary import FIELDS, SKIP, Header, quantity_of, split_header
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.numbers import split_number
from geophi_tui.text.units import Kind, Unit, find_unit, is_unit, stored_unit, unit_named

_SEARCHED_ROWS = 200


@dataclass
class Column:
    """`quantity` is None where it is not known; `chosen` where the user gave it."""

    index: int
    title: str
    header: Header
    examples: list[str]
    quantity: str | None = None
    unit: Unit | None = None
    chosen: bool = False

    @property
    def name(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.title})" if self.title else "")

    @property
    def at_failure(self) -> bool:
        return bool(re.search(r"fail|peak|[3')_ ]f\b", self.title.lower()))

    @property
    def lacks_unit(self) -> bool:
        """Unless its cells carry their own."""
        if self.quantity is None or not FIELDS[self.quantity].numeric or self.unit:
            return False
        return not all((split_number(text) or "    ")[3].strip() for text in self.examples)


@dataclass
class Layout:
    """`above` and `heading` are the rows before the data: titles, and headings with units.

    `stress` is a confining stress that labels it, among specimens side by side.
    """

    cells: Cells
    columns: list[Column]
    above: list[tuple[int, list[Cell]]]
    heading: list[list[Cell]]
    body: list[tuple[int, list[Cell]]]
    stress: float | None = None

    def column(self, quantity: str) -> Column | None:
        return next((column for column in self.columns if column.quantity == quantity), None)

    def has(self, *quantities: str) -> bool:
        return any(column.quantity in quantities for column in self.columns)

    @property
    def recognised(self) -> bool:
        return any(c.quantity and FIELDS[c.quantity].numeric for c in self.columns)


class UnclearError(InputError):
    """The file leaves open something that only the user can settle. `flags` would settle it.

    `flags` is advice for a reader. What it asks for is also given as data: the `settings` of a test
    or specimen, one `option` of the import, and the `columns` concerned, counted from 0. It is
    `open_ended` if such a column could hold any quantity.
    """

    def __init__(
        self,
        message: str,
        flags: str,
        layout: Layout | None = None,
        settings: tuple[str, ...] = (),
        *,
        option: Literal["column", "decimal", "sheet"] | None = None,
        columns: Sequence[int] = (),
        open_ended: bool = False,
    ) -> None:
        super().__init__(message)
        self.flags, self.layout, self.settings = flags, layout, settings
        self.option, self.columns, self.open_ended = option, columns, open_ended


def _numbers(row: list[Cell]) -> int:
    return sum(map(is_number, row))


def _filled(row: list[Cell]) -> list[str]:
    return [as_text(cell) for cell in row if cell != ""]


def _known(row: list[Cell]) -> int:
    """How many quantities a row names."""
    if _numbers(row):
        return 0
    return len({quantity_of(split_header(cell), None) for cell in _filled(row)} - {None})


def _is_units(row: list[Cell]) -> bool:
    cells = _filled(row)
    units = [cell for cell in cells if is_unit(cell.strip("()[]")) or cell[0] in "(["]
    return 0 < len(cells) <= 2 * len(units)


def _mistyped(row: list[Cell]) -> list[bool]:
    """Which cells start as numbers. A row with a slip in each is still data, to be named as bad."""
    return [bool(re.match(r"[-+.]?\d", cell)) for cell in _filled(row)]


def _has_data(rows: list[list[Cell]]) -> bool:
    return sum(2 * _numbers(row) > len(_filled(row)) > 1 for row in rows) > 1


def _known_headings(rows: list[list[Cell]]) -> tuple[int, int] | None:
    """Where headings that name two quantities or more start, and where the data does."""
    last_number = max((n for n, row in enumerate(rows) if _numbers(row)), default=0)
    scores = [_known(row) for row in rows[:last_number]]
    if max(scores, default=0) < 2:
        return None
    best = scores.index(max(scores))
    # A second table, with more headings, must not hide a first one above it.
    start = next((n for n in range(best) if scores[n] >= 2 and _has_data(rows[n + 1 : best])), best)

    def continues_heading(row: list[Cell]) -> bool:
        wordy = len(_filled(row)) != 1 and not any(_mistyped(row))
        return not _numbers(row) and (wordy or _is_units(row))

    return start, next(n for n in range(start + 1, len(rows)) if not continues_heading(rows[n]))


def _other_headings(rows: list[list[Cell]]) -> tuple[int, int]:
    """The same where no heading is known: any row of words, and of units, above the numbers."""
    usual = min(2, median([count for row in rows if (count := _numbers(row))] or [1]))
    first = next((n for n, row in enumerate(rows) if _numbers(row) >= usual), len(rows))
    while first and _numbers(rows[first - 1]) and all(_mistyped(rows[first - 1])):
        first -= 1
    width = len(_filled(rows[first])) if first < len(rows) else 0
    start = first
    for n in reversed([n for n in range(first) if _filled(rows[n])][-2:]):
        wide = len(_filled(rows[n])) >= min(2, width) and not _numbers(rows[n])
        if not wide or (start < first and not _is_units(rows[start])):
            break
        start = n
    return start, first


def _examples(rows: list[list[Cell]], index: int) -> list[str]:
    cells = (row[index] for row in rows if index < len(row) and row[index] != "")
    return list(map(as_text, islice(cells, 3)))


def _qualified(above: list[list[Cell]], index: int, title: str) -> str:
    """A heading with the word over it, if that changes it: Excess, over Pore pressure."""
    joined = " ".join([*_examples(above, index), title])
    meanings = [quantity_of(split_header(text), None) for text in (joined, title)]
    return joined if meanings[0] not in (None, meanings[1]) else title


def _upright(cells: Cells) -> Cells:
    """A table whose specimens run across, with its headings down the side, turned the usual way."""
    rows = [row for _, row in cells.rows[:_SEARCHED_ROWS]]
    if _known_headings(rows) or len(cells.rows) > _SEARCHED_ROWS:
        return cells
    across = [row for row in rows if len(_filled(row)) > 2 and not is_number(_filled(row)[0])]
    measured = [_filled(row)[0] for row in across if _numbers(row) > 1]
    if len(measured) < 2 or _known(list(measured)) < 2:
        return cells
    turned = [list(column) for column in zip_longest(*across, fillvalue="")]
    return replace(cells, rows=list(enumerate(turned, 1)), turned=True)


def find_layout(cells: Cells, options: Options) -> Layout:
    cells = _upright(cells)
    rows = [row for _, row in cells.rows]
    start, first = _known_headings(rows[:_SEARCHED_ROWS]) or _other_headings(rows[:_SEARCHED_ROWS])
    heading = [row for row in rows[start:first] if _filled(row)]
    data = [row for row in rows[first : first + _SEARCHED_ROWS] if _numbers(row)]
    if not data:
        raise InputError(f"{cells.title}: has no table of numbers")
    last = next(n for n in reversed(range(len(rows))) if _numbers(rows[n]))
    width = max(map(len, heading)) if heading else mode(map(len, data))
    columns = []
    for index in range(width):
        parts = [part for part in _examples(heading, index) if not re.fullmatch("[-=:_]{2,}", part)]
        parts[:1] = [_qualified(rows[max(0, start - 1) : start], index, part) for part in parts[:1]]
        examples = _examples(data, index) or _examples(rows[first : last + 1], index)
        columns.append(_column(index, list(dict.fromkeys(parts)), examples, options))
    layout = Layout(cells, columns, cells.rows[:start], heading, cells.rows[first:])
    for name, choice in options.columns.items():
        _assign(layout, name, choice)
    _settle_repeats(layout)
    return layout


def _column(index: int, parts: list[str], examples: list[str], options: Options) -> Column:
    """`parts` are the cells of its heading, from the top down."""
    headers = [split_header(part) for part in parts]
    if len(parts) > 1 and is_unit(parts[-1].strip("()[]")):
        headers[-1] = Header("", parts[-1].strip("()[]"))
    units = sorted((header.unit for header in headers if header.unit), key=lambda u: u == "-")
    names = [header.name for header in headers if header.name]
    header = Header(" ".join(names), units[0] if units else "", "".join(h.stated for h in headers))
    column = Column(index, " ".join(" ".join(parts).split()), header, examples)
    if not examples:
        return column
    column.quantity = quantity_of(header, options.type)
    if len(names) > 1 and column.quantity is None:
        # A name over its symbol.
        found = {quantity_of(Header(name, header.unit), options.type) for name in names}
        column.quantity = found.pop() if len(found) == 1 else None
    if column.quantity is None and header.name.lower().strip(".") in ("no", "#", "nr"):
        column.quantity = "specimen"
    set_unit(column, header.unit)
    if column.unit and column.quantity:
        kind = FIELDS[column.quantity].kind
        if any(find_unit(unit, kind) != column.unit for unit in units[1:] if unit != "-"):
            column.unit = None  # The heading and the row of units disagree, so the user is asked.
    return column


def set_unit(column: Column, text: str) -> None:
    if column.quantity and FIELDS[column.quantity].numeric:
        kind = FIELDS[column.quantity].kind
        plain = kind in (Kind.ANGLE, Kind.NUMBER) or column.quantity == "content"
        text = "" if text == "-" and plain else text
        column.unit = find_unit(text, kind) if text else stored_unit(kind) if plain else None


def parse_choice(choice: str) -> tuple[str | None, Unit | None]:
    """`QUANTITY[:UNIT]`; `skip` gives no quantity."""
    name, _, unit = (part.strip() for part in choice.partition(":"))
    if (name := name.lower()) == SKIP:
        return None, None
    if name not in FIELDS:
        hint = suggestion(name, FIELDS) or f"; use {', '.join(FIELDS)} or {SKIP}"
        raise InputError(f"'{name}' is not a quantity{hint}")
    return name, unit_named(unit, FIELDS[name].kind) if unit else None


def _assign(layout: Layout, name: str, choice: str) -> None:
    wanted = " ".join(name.lower().split())
    found = [c for c in layout.columns if wanted == str(c.index + 1)] or [
        c for c in layout.columns if wanted in (c.title.lower(), c.header.name.lower())
    ]
    if len(found) != 1:
        problem = "more than one column is" if found else "no column is"
        raise UnclearError(
            f"{layout.cells.title}: {problem} '{name}'",
            "--column NUMBER=QUANTITY:UNIT",
            layout,
            option="column",
            open_ended=True,
        )
    column = found[0]
    column.chosen, column.unit = True, None
    column.quantity, unit = parse_choice(choice)
    set_unit(column, column.header.unit)
    column.unit = unit or column.unit


def _naming_column(layout: Layout, rivals: list[Column]) -> Column:
    """Of `Sample` and `Test`, the one that changes most often without changing on every row."""
    rows = [row for _, row in layout.body[:_SEARCHED_ROWS] if _numbers(row)]

    def runs(column: Column) -> int:
        cells = (row[column.index] for row in rows if row[column.index : column.index + 1] != [""])
        return len(list(groupby(cells)))

    rows = [row for row in rows if len(row) > max(column.index for column in rivals)]
    return max(rivals, key=lambda c: (runs(c) < len(rows), runs(c), "test" in c.title.lower()))


def _settle_repeats(layout: Layout) -> None:
    """The user's choice outranks a heading, and p' a plain p."""
    for quantity in {column.quantity for column in layout.columns} - {None}:
        rivals = [column for column in layout.columns if column.quantity == quantity]
        preferred = [column for column in rivals if column.chosen]
        if not preferred and quantity in ("test", "specimen") and len(rivals) > 1:
            preferred = [_naming_column(layout, rivals)]
        if not preferred and quantity == "mean_effective":
            preferred = [column for column in rivals if column.header.name.lower() != "p"]
        for column in rivals:
            if preferred and column not in preferred:
                column.quantity = None
