"""What the numbers say of a column whose heading does not."""

import re
from contextlib import suppress
from itertools import pairwise

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import as_text
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout, set_unit
from geophi_tui.exchange.tables.row_fields import STRENGTHS, TRAVELS
from geophi_tui.exchange.tables.title_values import constants_in
from geophi_tui.exchange.tables.vocabulary import FIELDS, is_axial_stress
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_number, split_number
from geophi_tui.text.units import Kind, find_unit

_LEAST_READINGS = 8
_ASKED_IF_BARE = ("c", "depth", "plane", "content", "residual")
_OPTIONAL = ("c", "depth", "plane", "content", "area", "water_content", "bulk_density")


def numbers_in(layout: TableLayout, column: FoundColumn, most: int | None = 2000) -> list[float]:
    """Those that can be read, in the column's own unit."""
    numbers = []
    for _, row in layout.body[:most]:
        with suppress(InputError, IndexError):
            numbers.append(parse_number(as_text(row[column.index]))[0])
    return numbers


def rises_from_zero(values: list[float]) -> bool:
    """As travel does, starting again for each specimen; failure points do not."""
    values = [abs(value) for value in values]
    if len(values) < _LEAST_READINGS or values[0] > 0.15 * max(values):
        return False
    return sum(b > a for a, b in pairwise(values)) >= 0.85 * (len(values) - 1)


def _assign(column: FoundColumn, quantity: str | None) -> None:
    column.quantity, column.unit = quantity, None
    set_unit(column, column.header.unit)


def settle_columns(layout: TableLayout, options: Options, batch: Batch) -> None:
    unknown = [c for c in layout.columns if c.examples and not c.quantity and not c.chosen]
    if not layout.has(*TRAVELS):
        _find_travel(layout, unknown, batch)
    if not layout.has("deviator", "sigma1"):
        for column in filter(lambda c: is_axial_stress(c.header), unknown):
            _settle_axial(layout, column, options, batch)
    _take_stated_units(layout, batch)
    if options.on_grid:
        _take_units_of_grid(layout, options, batch)
    idle = _bearing_on_no_result(layout)
    for column in (c for c in layout.columns if c.quantity and not c.chosen):
        worked = {
            "su": ("deviator", "sigma1", "sigma1_effective", "shear"),
            "dial": ("displacement", "axial_strain"),
            "ring": ("load", "shear", "deviator"),
            "normal_force": ("normal",),
        }
        if layout.has(*worked.get(column.quantity or "", ())):
            column.quantity, column.chosen = None, True
        elif (
            column.quantity in idle
            and column.lacks_unit
            and (column.header.unit or column.quantity not in _ASKED_IF_BARE)
        ):
            _leave_out(column, batch)


def _bearing_on_no_result(layout: TableLayout) -> tuple[str, ...]:
    """List the quantities that c and φ can do without, in this table."""
    idle: tuple[str, ...] = _OPTIONAL
    if layout.has("shear"):
        idle += ("residual",)
    if layout.has(*STRENGTHS):
        # With stresses given, no area has to be worked out.
        idle += ("volume_strain", "volume_change", "vertical", "ring_constant")
    return idle


def _leave_out(column: FoundColumn, batch: Batch) -> None:
    kind = FIELDS[column.quantity or ""].kind
    cause = f"its unit is not one of {kind}" if column.header.unit else "it has no unit"
    batch.skipped.append(f"{column.name}: {cause}, so it is left out")
    column.quantity, column.chosen, column.examples = None, True, []


def _take_stated_units(layout: TableLayout, batch: Batch) -> None:
    """Read `Deviator stress at 60 kPa` in the unit of the pressure that its heading states."""
    for column in layout.columns:
        stated = split_number(column.header.stated)
        bare = column.lacks_unit and column.header.unit in ("", "-")
        if stated and column.quantity in STRENGTHS and bare:
            set_unit(column, stated[3])
            batch.assume(
                f"stresses are taken to be in {stated[3]}, as the pressures in the headings are"
            )


def _take_units_of_grid(layout: TableLayout, options: Options, batch: Batch) -> None:
    """Give the grid's units to bare columns, unless the block speaks of any other unit."""
    system, taken = options.project.project.units, []
    titles = (as_text(cell) for _, row in layout.above for cell in row)
    words = [word for title in titles for word in re.split(r"[\s()\[\],:;]+", title)]
    words += [column.header.unit for column in layout.columns]
    for column in layout.columns:
        if column.lacks_unit and column.header.unit in ("", "-") and not column.chosen:
            spec = FIELDS[column.quantity or ""]
            unit = spec.unit(system)
            stated = {find_unit(word, spec.kind) for word in words if word}
            if spec.kind in options.on_grid and stated <= {None, unit}:
                column.unit = unit
                taken.append(f"{column.title} in {unit.symbol}")
    if taken:
        batch.assume(f"the units on the screen are used: {', '.join(taken)}")


def _find_travel(layout: TableLayout, unknown: list[FoundColumn], batch: Batch) -> None:
    rising = [
        (column, quantity)
        for column in unknown
        for quantity, kind in (("displacement", Kind.SIZE), ("axial_strain", Kind.PERCENT))
        if column.header.unit not in ("", "-") and find_unit(column.header.unit, kind)
        if rises_from_zero(numbers_in(layout, column))
    ]
    if len(rising) == 1:
        _assign(*rising[0])
        name = FIELDS[rising[0][1]].label.lower()
        batch.doubt(
            "column_guessed", f"{rising[0][0].name} rises from zero, so it is read as {name}"
        )


def _settle_axial(layout: TableLayout, column: FoundColumn, options: Options, batch: Batch) -> None:
    """An axial stress is σ1 if it starts at the cell pressure, and the deviator if at zero."""
    values, cell_column = numbers_in(layout, column), layout.column("cell")
    stated = constants_in([row for _, row in layout.above], options.type).get("cell")
    cell = options.settings.get("cell_kpa", stated)
    if cell_column and cell_column.unit and (cells := numbers_in(layout, cell_column)):
        cell = cells[0] * cell_column.unit.factor
    unit = find_unit(column.header.unit, Kind.STRESS)
    first = values[0] * unit.factor if values and unit else -1
    logged = layout.has(*TRAVELS) and len(values) > 3
    if options.type == "ucs" or (logged and 0 <= first <= 0.05 * (cell or 0)):
        _assign(column, "deviator")
    elif logged and cell and abs(first - cell) <= 0.05 * cell:
        _assign(column, "sigma1")
    else:
        blank = column.blank({"sigma1": "if it includes the cell pressure", "deviator": ""})
        raise layout.ask(f"{column.name} could be σ1 or the deviator stress", blank)
    batch.assume(f"{column.name} is read as {FIELDS[column.quantity or ''].label.lower()}")
