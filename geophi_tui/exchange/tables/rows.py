"""What the kinds of table share: a row's values as fields, and its type of test."""

from typing import Any

from geophi_tui.exchange.batch import Options
from geophi_tui.exchange.tables.layout import Layout
from geophi_tui.exchange.tables.values import Values, unclear
from geophi_tui.exchange.tables.vocabulary import FIELDS, test_type_named
from geophi_tui.project.errors import InputError
from geophi_tui.project.records.shear import TestType


def require(layout: Layout, label: str, *quantities: str) -> None:
    if not layout.has(*quantities):
        flags = f"--column NUMBER={quantities[0]}:UNIT"
        raise unclear(layout, f"no column holds the {label}", flags)


def series_of(rows: list[Values], *quantities: str) -> list[float]:
    """The values of the first of these quantities that the rows have."""
    found = ([row.cells[q] for row in rows if q in row.cells] for q in quantities)
    return next(filter(None, found), [])


def is_steady(values: list[float]) -> bool:
    return not values or max(values) - min(values) <= 0.02 * max(map(abs, values))


def _checked(layout: Layout, row: Values, quantity: str) -> Any:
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


def fields_in(layout: Layout, row: Values, quantities: tuple[str, ...]) -> dict[str, Any]:
    """A row's values as their fields take them, or an error that names the cell."""
    return {FIELDS[q].key: _checked(layout, row, q) for q in quantities if q in row.cells}


def type_of(
    layout: Layout, row: Values, options: Options, default: TestType | None = None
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
    if layout.has("normal", "shear", "vertical") and not layout.has("cell", "deviator", "sigma1"):
        default = "shear_box"
    if chosen := options.type or default:
        return chosen
    flags = "--type cd, cu, uu, ucs or shear_box"
    raise unclear(layout, "it does not say what type of test this is", flags)


def half_deviator(layout: Layout) -> InputError:
    """The refusal for a table in the convention p = (σ1 + σ3)/2, q = (σ1 - σ3)/2."""
    column = layout.column("deviator")
    assert column is not None
    message = f"{column.name} is half of σ1 - σ3, not the deviator stress; give σ1 or σ1 - σ3"
    return unclear(layout, message, f"--column {column.index + 1}=skip")
