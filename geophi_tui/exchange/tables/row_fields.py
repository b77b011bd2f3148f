"""What the kinds of table share: a row's values as fields, and its type of test."""

from typing import Any

from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import SKIP, Blank, ask_for_settings, one_of
from geophi_tui.exchange.tables.cells import is_number
from geophi_tui.exchange.tables.data_rows import DataRow
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.title_values import CONFINING, area_mm2
from geophi_tui.exchange.tables.vocabulary import FIELDS, test_type_named
from geophi_tui.project.records.shear import TEST_TYPES, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import find_unit

TRAVELS = ("axial_strain", "displacement", "dial")
STRENGTHS = ("deviator", "sigma1", "sigma1_effective", "shear", "residual", "su", "radius")
LOADS = (*STRENGTHS, "load", "ring")
_MEANINGS = {"deviator": "σ1 - σ3", "su": "half of σ1 - σ3"}


def require(layout: TableLayout, label: str, *quantities: str, setting: str = "") -> None:
    """Unless a column holds one of these quantities, ask which does.

    `setting` is the key of a constant that would do in place of a column.
    """
    if layout.has(*quantities):
        return
    free = [c for c in layout.columns if c.examples and is_number(c.examples[0]) and not c.chosen]
    unknown = [column for column in free if not column.quantity]
    spare = [c for c in free if c.quantity not in (*LOADS, *TRAVELS, *CONFINING) and not setting]
    blanks = []
    for column in unknown or spare:
        unit = column.header.unit
        fitting = [q for q in quantities if not unit or find_unit(unit, FIELDS[q].kind)]
        if fitting:
            blanks.append(column.blank({q: _MEANINGS.get(q, "") for q in fitting}))
    if setting:
        blanks.append(Blank("set", setting, seen="for one file at a time, each into the same test"))
    if not blanks:
        raise InputError(f"{layout.cells.title}: no column holds the {label}")
    raise layout.ask(f"no column holds the {label}", *blanks, any_one=True)


def series_of(rows: list[DataRow], *quantities: str) -> list[float]:
    """The values of the first of these quantities that the rows have."""
    found = ([row.cells[q] for row in rows if q in row.cells] for q in quantities)
    return next(filter(None, found), [])


def is_steady(values: list[float]) -> bool:
    return not values or max(values) - min(values) <= 0.02 * max(map(abs, values))


def _checked(layout: TableLayout, row: DataRow, quantity: str) -> Any:
    spec, column, value = FIELDS[quantity], layout.column(quantity), row.cells[quantity]
    try:
        if isinstance(value, str):
            return spec.parse(value)
        if problem := spec.problem(value):
            raise InputError(f"{spec.label.lower()} {problem}")
    except InputError as error:
        where = f", {column.name}" if column else ""
        raise InputError(f"{layout.cells.place(row.line)}{where}: {error}") from error
    return value


def fields_in(layout: TableLayout, row: DataRow, quantities: tuple[str, ...]) -> dict[str, Any]:
    """A row's values as their fields take them, or an error that names the cell."""
    return {FIELDS[q].key: _checked(layout, row, q) for q in quantities if q in row.cells}


def type_by_columns(layout: TableLayout) -> TestType | None:
    boxed = layout.has("normal", "normal_force", "shear", "vertical")
    if boxed and not layout.has("cell", "deviator", "sigma1"):
        return "shear_box"
    return "uu" if layout.has("su") else None


def type_of(
    layout: TableLayout, row: DataRow, options: Options, default: TestType | None = None
) -> TestType:
    if text := row.cells.get("type"):
        try:
            named = test_type_named(text)
        except InputError as error:
            raise InputError(f"{layout.cells.place(row.line)}: {error}") from error
        if named and options.type and named != options.type:
            raise InputError(f"{layout.cells.place(row.line)}: is {text}, not {options.type}")
        if named:
            return named
    if chosen := options.type or type_by_columns(layout) or default:
        return chosen
    blank = Blank("type", choices=one_of(*TEST_TYPES))
    raise layout.ask("it does not say what type of test this is", blank)


def sizes_of(row: DataRow, options: Options) -> dict[str, float]:
    """The user's, or else the file's."""
    chosen = {
        q: options.settings[f"{q}_mm"]
        for q in ("side", "diameter")
        if f"{q}_mm" in options.settings
    }
    return chosen or {q: row.cells[q] for q in ("area", "side", "diameter") if q in row.cells}


def area_of(layout: TableLayout, row: DataRow, options: Options, test_type: TestType) -> float:
    if area := area_mm2(sizes_of(row, options)):
        return area
    keys = ("side_mm", "diameter_mm") if test_type == "shear_box" else ("diameter_mm",)
    cause = "a force needs the specimen's size"
    raise ask_for_settings(layout.cells.title, cause, *keys, any_one=True)


def half_deviator(layout: TableLayout) -> InputError:
    """The refusal for a table in the convention p = (σ1 + σ3)/2, q = (σ1 - σ3)/2."""
    column = layout.column("deviator")
    assert column is not None
    message = f"{column.name} is half of σ1 - σ3, not the deviator stress; give σ1 or σ1 - σ3"
    return layout.ask(message, column.blank(one_of(SKIP)))
