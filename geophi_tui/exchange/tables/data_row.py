"""What failure points, readings and samples share: a row's fields, type of test and area."""

import math
from typing import Any

from geophi_tui.exchange.questions import SKIP, Blank, ask_for_settings, one_of
from geophi_tui.exchange.tables.body import DataRow
from geophi_tui.exchange.tables.cells import is_number
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.vocabulary import CONFINING, FIELDS, LOADS, TRAVELS, test_type_named
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import TEST_TYPES, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import find_unit

_MEANINGS = {"deviator": "σ1 - σ3", "su": "half of σ1 - σ3"}


def require(layout: TableLayout, label: str, *quantities: str, setting: str = "") -> None:
    """Unless a column holds one of these quantities, ask which does.

    `setting` is the key of a constant that would do in place of a column.
    """
    if layout.has(*quantities):
        return
    blanks = []
    for column in _columns_to_offer(layout, known_too=not setting):
        unit = column.heading.unit
        if fitting := [q for q in quantities if not unit or find_unit(unit, FIELDS[q].kind)]:
            blanks.append(column.blank({q: _MEANINGS.get(q, "") for q in fitting}))
    if setting:
        blanks.append(Blank("set", setting, seen="for one file at a time, each into the same test"))
    if not blanks:
        raise InputError(f"{layout.cells.title}: no column holds the {label}")
    raise layout.ask(f"no column holds the {label}", *blanks, any_one=True)


def _columns_to_offer(layout: TableLayout, known_too: bool) -> list[FoundColumn]:
    """Return the unknown columns of numbers or, failing those, any that a test can do without."""
    free = [c for c in layout.columns if c.examples and is_number(c.examples[0]) and not c.chosen]
    unknown = [column for column in free if not column.quantity]
    if unknown or not known_too:
        return unknown
    return [column for column in free if column.quantity not in (*LOADS, *TRAVELS, *CONFINING)]


def series_of(rows: list[DataRow], *quantities: str) -> list[float]:
    """Return the values of the first of these quantities that the rows have."""
    found = ([row.values[q] for row in rows if q in row.values] for q in quantities)
    return next(filter(None, found), [])


def travel_of(rows: list[DataRow]) -> list[float]:
    return list(map(abs, series_of(rows, *TRAVELS)))


def fields_in(layout: TableLayout, row: DataRow, quantities: tuple[str, ...]) -> dict[str, Any]:
    """Return a row's values by the keys of their fields, or raise an error that names the cell."""
    fields = {}
    for quantity in (q for q in quantities if q in row.values):
        spec, value = FIELDS[quantity], row.values[quantity]
        try:
            if isinstance(value, str):
                value = spec.parse(value)
            elif problem := spec.problem(value):
                raise InputError(f"{spec.label.lower()} {problem}")
        except InputError as error:
            raise InputError(
                f"{layout.place(row.line, layout.column(quantity))}: {error}"
            ) from error
        fields[spec.key] = value
    return fields


def type_by_columns(layout: TableLayout) -> TestType | None:
    on_a_plane = layout.has("normal", "normal_force", "shear", "vertical")
    if on_a_plane and not layout.has("cell", "deviator", "sigma1"):
        return "shear_box"
    return "uu" if layout.has("su") else None


def type_of(layout: TableLayout, row: DataRow, default: TestType | None = None) -> TestType:
    """Return the type that the row, the user or the columns give, or else ask."""
    text, chosen = row.values.get("type"), layout.options.type
    try:
        named = test_type_named(text) if text else None
        if named and chosen and named != chosen:
            raise InputError(f"is {text}, not {chosen}")
    except InputError as error:
        raise InputError(f"{layout.place(row.line)}: {error}") from error
    if found := named or chosen or type_by_columns(layout) or default:
        return found
    blank = Blank("type", choices=one_of(*TEST_TYPES))
    raise layout.ask("it does not say what type of test this is", blank)


def stress_kpa(force_n: float, layout: TableLayout, row: DataRow, test_type: TestType) -> float:
    """Divide a force by the specimen's area. The user's sizes outrank the file's."""
    settings = layout.options.settings
    chosen = {q: settings[f"{q}_mm"] for q in ("side", "diameter") if f"{q}_mm" in settings}
    sizes: dict[str, float] = chosen or row.values
    if "area" in sizes:
        area_mm2 = 1e6 * sizes["area"]
    elif "side" in sizes:
        area_mm2 = sizes["side"] ** 2
    else:
        area_mm2 = math.pi * sizes.get("diameter", 0) ** 2 / 4
    if not area_mm2:
        cause, keys = "a force needs the specimen's size", apparatus_of(test_type).area_keys
        raise ask_for_settings(layout.cells.title, cause, *keys, any_one=True)
    return 1000 * force_n / area_mm2


def half_deviator(layout: TableLayout) -> InputError:
    """Make the refusal of a table in the convention p = (σ1 + σ3)/2, q = (σ1 - σ3)/2."""
    column = layout.column("deviator")
    assert column is not None
    message = f"{column.name} is half of σ1 - σ3, not the deviator stress; give σ1 or σ1 - σ3"
    return layout.ask(message, column.blank(one_of(SKIP)))
