"""Finding a table of shear tests among cells: its headings, units and what each column holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, islice
from statistics import mode

from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import SKIP, Blank, Question, SeenColumn, UnclearError, one_of
from geophi_tui.exchange.tables.cells import (
    CellRow,
    Cells,
    NumberedRow,
    as_text,
    count_numbers,
    is_number,
)
from geophi_tui.exchange.tables.heading_rows import SEARCHED_ROWS, headings_in, in_columns
from geophi_tui.exchange.tables.vocabulary import (
    CONFINING,
    FIELDS,
    FROM_CIRCLE,
    LOADS,
    TRAVELS,
    HeadingParts,
    circle_part,
    quantity_named,
    quantity_of,
    split_heading,
)
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.numbers import split_number
from geophi_tui.text.units import Kind, Unit, find_unit, is_unit, stored_unit, unit_named

_MEANINGS = {"deviator": "σ1 - σ3", "su": "half of σ1 - σ3"}


@dataclass
class FoundColumn:
    """One column. `quantity` is "" if unknown, and `chosen` if it is not to be guessed at again."""

    index: int
    title: str
    heading: HeadingParts
    examples: list[str]
    quantity: str = ""
    unit: Unit | None = None
    chosen: bool = False

    @property
    def name(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.title})" if self.title else "")

    @property
    def numeric(self) -> bool:
        return bool(self.quantity) and FIELDS[self.quantity].numeric

    @property
    def at_failure(self) -> bool:
        return bool(re.search(r"fail|peak|[3')_ ]f\b", self.title.lower()))

    @property
    def lacks_unit(self) -> bool:
        if not self.numeric or self.unit:
            return False
        return not all(parts and parts[3].strip() for parts in map(split_number, self.examples))

    @property
    def seen(self) -> SeenColumn:
        unit = self.unit.symbol if self.unit else ""
        return SeenColumn(self.index + 1, self.title, self.examples, self.quantity, unit)

    def assign(self, quantity: str, unit_name: str = "") -> None:
        self.quantity, self.unit = quantity, None
        if not self.numeric:
            return
        kind, unit_name = FIELDS[quantity].kind, unit_name or self.heading.unit
        if unit_name in ("", "-") and (kind in (Kind.ANGLE, Kind.NUMBER) or quantity == "content"):
            self.unit = stored_unit(kind)
        elif unit_name:
            self.unit = find_unit(unit_name, kind)

    def blank(self, choices: Mapping[str, str]) -> Blank:
        """Ask which of some quantities it holds, with the unit if its heading gives none."""
        kinds = [FIELDS[q].kind for q in choices if q != SKIP and FIELDS[q].numeric]
        wants_unit = bool(kinds) and not any(find_unit(self.heading.unit or "?", k) for k in kinds)
        return Blank("column", str(self.index + 1), choices, wants_unit)


@dataclass(eq=False)
class TableLayout:
    """A table's columns, the title rows `above` its headings, and the `body` under them.

    `stress` is the confining stress in its caption, if it is one specimen's block among several.
    """

    cells: Cells
    options: Options
    columns: list[FoundColumn]
    above: list[NumberedRow]
    heading_rows: list[CellRow]
    body: list[NumberedRow]
    stress: float | None = None

    def all_of(self, *quantities: str) -> list[FoundColumn]:
        return [column for column in self.columns if column.quantity in quantities]

    def column(self, *quantities: str) -> FoundColumn | None:
        return next(iter(self.all_of(*quantities)), None)

    def has(self, *quantities: str) -> bool:
        return bool(self.all_of(*quantities))

    @property
    def unknown(self) -> list[FoundColumn]:
        return [column for column in self.all_of("") if column.examples and not column.chosen]

    @property
    def titles(self) -> list[str]:
        return [as_text(cell) for _, row in self.above for cell in row]

    @property
    def recognised(self) -> bool:
        return any(column.numeric for column in self.columns)

    @property
    def follows_travel(self) -> bool:
        """Whether it has a strain or displacement other than that at failure."""
        return not all(column.at_failure for column in self.all_of(*TRAVELS))

    def place(self, line: int, column: FoundColumn | None = None) -> str:
        return self.cells.place(line) + (f", {column.name}" if column else "")

    def ask(self, cause: str, *blanks: Blank, any_one: bool = False) -> UnclearError:
        seen = [c.seen for c in self.columns if c.examples]
        kind: TableKind = "pairs" if self.has("sbc") else "tests"
        return UnclearError(Question(self.cells.title, cause, blanks, any_one, kind, seen, FIELDS))

    def require(self, label: str, *quantities: str, setting: str = "") -> None:
        """Unless a column holds one of these quantities, ask which does.

        `setting` is the key of a constant that would do in place of a column.
        """
        if self.has(*quantities):
            return
        blanks = []
        for column in self._columns_to_offer(known_too=not setting):
            unit = column.heading.unit
            if fitting := [q for q in quantities if not unit or find_unit(unit, FIELDS[q].kind)]:
                blanks.append(column.blank({q: _MEANINGS.get(q, "") for q in fitting}))
        if setting:
            blanks.append(
                Blank("set", setting, seen="for one file at a time, each into the same test")
            )
        if not blanks:
            raise InputError(f"{self.cells.title}: no column holds the {label}")
        raise self.ask(f"no column holds the {label}", *blanks, any_one=True)

    def _columns_to_offer(self, known_too: bool) -> list[FoundColumn]:
        free = [c for c in self.columns if c.examples and is_number(c.examples[0]) and not c.chosen]
        unknown = [column for column in free if not column.quantity]
        if unknown or not known_too:
            return unknown
        return [column for column in free if column.quantity not in (*LOADS, *TRAVELS, *CONFINING)]

    def type_by_columns(self) -> TestType | None:
        on_a_plane = self.has("normal", "normal_force", "shear", "vertical")
        if on_a_plane and not self.has("cell", "deviator", "sigma1"):
            return "shear_box"
        return "uu" if self.has("su") else None

    def half_deviator(self) -> InputError:
        """Make the refusal of a table in the convention p = (σ1 + σ3)/2, q = (σ1 - σ3)/2."""
        column = self.column("deviator")
        if column is None:
            cause = "the load gives only half of σ1 - σ3; check its unit and the specimen's size"
            return InputError(f"{self.cells.title}: {cause}")
        message = f"{column.name} is half of σ1 - σ3, not the deviator stress; give σ1 or σ1 - σ3"
        return self.ask(message, column.blank(one_of(SKIP)))


def find_layout(cells: Cells, options: Options) -> TableLayout:
    cells = in_columns(cells)
    rows = [row for _, row in cells.rows]
    start, end = headings_in(rows)
    headings = [row for row in rows[start:end] if any(cell != "" for cell in row)]
    data = list(filter(count_numbers, rows[end : end + SEARCHED_ROWS]))
    if not data:
        raise InputError(f"{cells.title}: has no table of numbers")
    last = next(n for n in reversed(range(len(rows))) if count_numbers(rows[n]))
    layout = TableLayout(cells, options, [], cells.rows[:start], headings, cells.rows[end:])
    for index in range(max(map(len, headings)) if headings else mode(map(len, data))):
        examples = _examples(data, index) or _examples(rows[end : last + 1], index)
        layout.columns.append(_column(index, _heading_cells(layout, index), examples, options))
    for name, choice in options.columns.items():
        _apply_choice(layout, name, choice)
    _settle_repeats(layout)
    _claim_mohr_circle(layout)
    return layout


def _examples(rows: list[CellRow], index: int) -> list[str]:
    cells = (row[index] for row in rows if index < len(row) and row[index] != "")
    return list(map(as_text, islice(cells, 3)))


def _heading_cells(layout: TableLayout, index: int) -> list[str]:
    """Return the cells of a column's heading, from the top down.

    The word above is included if it changes the meaning, as Excess does over Pore pressure.
    """
    texts = [t for t in _examples(layout.heading_rows, index) if not re.fullmatch("[-=:_]{2,}", t)]
    if texts and layout.above:
        joined = " ".join([*_examples([layout.above[-1][1]], index), texts[0]])
        if quantity_named(joined) not in ("", quantity_named(texts[0])):
            texts[0] = joined
    return list(dict.fromkeys(texts))


def _column(index: int, texts: list[str], examples: list[str], options: Options) -> FoundColumn:
    parts = [split_heading(text) for text in texts]
    if len(texts) > 1 and is_unit(texts[-1].strip("()[]")):
        parts[-1] = HeadingParts("", texts[-1].strip("()[]"))
    units = [part.unit for part in parts if part.has_unit] or [p.unit for p in parts if p.unit]
    names = [part.name for part in parts if part.name]
    stress = "".join(part.stress for part in parts)
    heading = HeadingParts(" ".join(names), next(iter(units), ""), stress)
    column = FoundColumn(index, " ".join(" ".join(texts).split()), heading, examples)
    if examples:
        column.assign(_quantity_under(heading, names, options))
    if column.unit and heading.has_unit:
        kind = FIELDS[column.quantity].kind
        if any(find_unit(unit, kind) != column.unit for unit in units[1:]):
            column.unit = None  # The heading and the row of units disagree, so the user is asked.
    return column


def _quantity_under(heading: HeadingParts, names: list[str], options: Options) -> str:
    """Look up the whole heading, and then each of its `names`, as for a name over its symbol."""
    if quantity := quantity_of(heading, options.type):
        return quantity
    found = {quantity_of(HeadingParts(name, heading.unit), options.type) for name in names}
    if len(names) > 1 and len(found) == 1 and (quantity := found.pop()):
        return quantity
    return "specimen" if heading.name.lower().strip(".") in ("no", "#", "nr") else ""


def parse_choice(choice: str) -> tuple[str, Unit | None]:
    """Parse `QUANTITY[:UNIT]`. The quantity of `skip` is ""."""
    name, _, unit = (part.strip() for part in choice.partition(":"))
    if (name := name.lower()) == SKIP:
        return "", None
    if name not in FIELDS:
        hint = suggestion(name, FIELDS) or f"; use {', '.join(FIELDS)} or {SKIP}"
        raise InputError(f"'{name}' is not a quantity{hint}")
    return name, unit_named(unit, FIELDS[name].kind) if unit else None


def _apply_choice(layout: TableLayout, name: str, choice: str) -> None:
    wanted = " ".join(name.lower().split())
    found = [c for c in layout.columns if wanted == str(c.index + 1)] or [
        c for c in layout.columns if wanted in (c.title.lower(), c.heading.name.lower())
    ]
    if len(found) != 1:
        problem = "more than one column is" if found else "no column is"
        listed = ", ".join(f"{c.index + 1} {c.title}".strip() for c in layout.columns[:40])
        raise InputError(f"{layout.cells.title}: {problem} '{name}'; the columns are {listed}")
    column, (quantity, unit) = found[0], parse_choice(choice)
    column.assign(quantity)
    column.unit, column.chosen = unit or column.unit, True


def _claim_mohr_circle(layout: TableLayout) -> None:
    """Where no column has a strength, take t for it, and s' or s for the confining stress."""
    if layout.has("deviator", "sigma1", "sigma1_effective", "su", "load", "shear", "ring"):
        return
    free = {circle_part(c.title): c for c in layout.columns if c.examples and not c.chosen}
    free.pop("", None)
    given = {column.quantity for column in layout.all_of(*FROM_CIRCLE)}
    have_units = all(column.heading.name and column.heading.unit for column in free.values())
    confined = have_units and layout.has("cell", "sigma3_effective")
    if "radius" in {*free, *given} and (confined or len(free) + len(given) > 1):
        for quantity, column in free.items():
            if not layout.has(FROM_CIRCLE[quantity]):
                column.assign(quantity)


def _settle_repeats(layout: TableLayout) -> None:
    for quantity in {column.quantity for column in layout.columns} - {""}:
        rivals = layout.all_of(quantity)
        preferred = [column for column in rivals if column.chosen] or _likelier(layout, rivals)
        for column in rivals:
            if preferred and column not in preferred:
                column.quantity = ""


def _likelier(layout: TableLayout, rivals: list[FoundColumn]) -> list[FoundColumn]:
    """Prefer p' to a plain p, and the name that changes most often, but not on every row."""
    if rivals[0].quantity == "mean_effective":
        return [column for column in rivals if column.heading.name.lower() != "p"]
    if rivals[0].quantity not in ("test", "specimen") or len(rivals) == 1:
        return rivals
    first_rows = (row for _, row in layout.body[:SEARCHED_ROWS])
    rows = [row for row in first_rows if len(row) > rivals[-1].index and count_numbers(row)]

    def rank(column: FoundColumn) -> tuple[bool, int, bool]:
        runs = len(list(groupby(row[column.index] for row in rows if row[column.index] != "")))
        return runs < len(rows), runs, "test" in column.title.lower()

    return [max(rivals, key=rank)]
