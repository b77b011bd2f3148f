"""Finding the table in a sheet of cells: its headings, its units, and what each column holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, islice
from statistics import mode

from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import SKIP, Blank, Question, SeenColumn, UnclearError
from geophi_tui.exchange.tables.cells import Cells, CellValue, as_text
from geophi_tui.exchange.tables.heading_rows import (
    SEARCHED_ROWS,
    count_numbers,
    filled,
    headings_in,
    in_columns,
)
from geophi_tui.exchange.tables.vocabulary import (
    FIELDS,
    FROM_CIRCLE,
    Header,
    circle_part,
    quantity_of,
    split_header,
)
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.numbers import split_number
from geophi_tui.text.units import Kind, Unit, find_unit, is_unit, stored_unit, unit_named


@dataclass
class FoundColumn:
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
    def seen(self) -> SeenColumn:
        unit = self.unit.symbol if self.unit else ""
        return SeenColumn(self.index + 1, self.title, self.examples, self.quantity or "", unit)

    def blank(self, choices: Mapping[str, str]) -> Blank:
        """Ask which of some quantities it holds, with the unit if its heading gives none."""
        kinds = [FIELDS[q].kind for q in choices if q != SKIP and FIELDS[q].numeric]
        has_unit = any(find_unit(self.header.unit or "?", kind) for kind in kinds)
        return Blank(
            "column", str(self.index + 1), choices, wants_unit=bool(kinds) and not has_unit
        )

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
class TableLayout:
    """`above` and `heading` are the rows before the data: titles, and headings with units.

    `stress` is a confining stress that labels it, among specimens side by side.
    """

    cells: Cells
    columns: list[FoundColumn]
    above: list[tuple[int, list[CellValue]]]
    heading: list[list[CellValue]]
    body: list[tuple[int, list[CellValue]]]
    stress: float | None = None

    def column(self, quantity: str) -> FoundColumn | None:
        return next((column for column in self.columns if column.quantity == quantity), None)

    def has(self, *quantities: str) -> bool:
        return any(column.quantity in quantities for column in self.columns)

    @property
    def recognised(self) -> bool:
        return any(c.quantity and FIELDS[c.quantity].numeric for c in self.columns)

    def ask(self, cause: str, *blanks: Blank, any_one: bool = False) -> UnclearError:
        """Make a question about this table, which shows how its columns were read."""
        seen = [column.seen for column in self.columns if column.examples]
        kind: TableKind = "pairs" if self.has("sbc") else "tests"
        return UnclearError(Question(self.cells.title, cause, blanks, any_one, kind, seen, FIELDS))


def _examples(rows: list[list[CellValue]], index: int) -> list[str]:
    cells = (row[index] for row in rows if index < len(row) and row[index] != "")
    return list(map(as_text, islice(cells, 3)))


def _qualified(above: list[list[CellValue]], index: int, title: str) -> str:
    """A heading with the word over it, if that changes it: Excess, over Pore pressure."""
    joined = " ".join([*_examples(above, index), title])
    meanings = [quantity_of(split_header(text), None) for text in (joined, title)]
    return joined if meanings[0] not in (None, meanings[1]) else title


def find_layout(cells: Cells, options: Options) -> TableLayout:
    cells = in_columns(cells)
    rows = [row for _, row in cells.rows]
    start, first = headings_in(rows)
    heading = [row for row in rows[start:first] if filled(row)]
    data = [row for row in rows[first : first + SEARCHED_ROWS] if count_numbers(row)]
    if not data:
        raise InputError(f"{cells.title}: has no table of numbers")
    last = next(n for n in reversed(range(len(rows))) if count_numbers(rows[n]))
    width = max(map(len, heading)) if heading else mode(map(len, data))
    columns = []
    for index in range(width):
        parts = [part for part in _examples(heading, index) if not re.fullmatch("[-=:_]{2,}", part)]
        parts[:1] = [_qualified(rows[max(0, start - 1) : start], index, part) for part in parts[:1]]
        examples = _examples(data, index) or _examples(rows[first : last + 1], index)
        columns.append(_column(index, list(dict.fromkeys(parts)), examples, options))
    layout = TableLayout(cells, columns, cells.rows[:start], heading, cells.rows[first:])
    for name, choice in options.columns.items():
        _assign(layout, name, choice)
    _settle_repeats(layout)
    _claim_mohr_circle(layout)
    return layout


def _column(index: int, parts: list[str], examples: list[str], options: Options) -> FoundColumn:
    """`parts` are the cells of its heading, from the top down."""
    headers = [split_header(part) for part in parts]
    if len(parts) > 1 and is_unit(parts[-1].strip("()[]")):
        headers[-1] = Header("", parts[-1].strip("()[]"))
    units = sorted((header.unit for header in headers if header.unit), key=lambda u: u == "-")
    names = [header.name for header in headers if header.name]
    header = Header(" ".join(names), units[0] if units else "", "".join(h.stated for h in headers))
    column = FoundColumn(index, " ".join(" ".join(parts).split()), header, examples)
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


def set_unit(column: FoundColumn, text: str) -> None:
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


def _assign(layout: TableLayout, name: str, choice: str) -> None:
    wanted = " ".join(name.lower().split())
    found = [c for c in layout.columns if wanted == str(c.index + 1)] or [
        c for c in layout.columns if wanted in (c.title.lower(), c.header.name.lower())
    ]
    if len(found) != 1:
        problem = "more than one column is" if found else "no column is"
        listed = ", ".join(f"{c.index + 1} {c.title}".strip() for c in layout.columns[:40])
        raise InputError(f"{layout.cells.title}: {problem} '{name}'; the columns are {listed}")
    column = found[0]
    column.chosen, column.unit = True, None
    column.quantity, unit = parse_choice(choice)
    set_unit(column, column.header.unit)
    column.unit = unit or column.unit


def _claim_mohr_circle(layout: TableLayout) -> None:
    """Where no column has a strength, take t for it, and s' or s for the confining stress."""
    free = (c for c in layout.columns if c.examples and not c.chosen)
    parts = {part: column for column in free if (part := circle_part(column.title))}
    given = {c.quantity for c in layout.columns if c.quantity in FROM_CIRCLE}
    if "radius" not in {*parts, *given} or layout.has(
        "deviator", "sigma1", "sigma1_effective", "su", "load", "shear", "ring"
    ):
        return
    in_stress_units = all(column.header.name and column.header.unit for column in parts.values())
    confined = in_stress_units and layout.has("cell", "sigma3_effective")
    for part, column in parts.items() if confined or len(parts) + len(given) > 1 else ():
        if not layout.has(FROM_CIRCLE[part]):
            column.quantity = part
            set_unit(column, column.header.unit)


def _naming_column(layout: TableLayout, rivals: list[FoundColumn]) -> FoundColumn:
    """Of `Sample` and `Test`, the one that changes most often without changing on every row."""
    rows = [row for _, row in layout.body[:SEARCHED_ROWS] if count_numbers(row)]

    def runs(column: FoundColumn) -> int:
        cells = (row[column.index] for row in rows if row[column.index : column.index + 1] != [""])
        return len(list(groupby(cells)))

    rows = [row for row in rows if len(row) > max(column.index for column in rivals)]
    return max(rivals, key=lambda c: (runs(c) < len(rows), runs(c), "test" in c.title.lower()))


def _settle_repeats(layout: TableLayout) -> None:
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
