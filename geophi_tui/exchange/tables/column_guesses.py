"""Working out what a column holds, or its unit, where its heading does not say."""

import re
from contextlib import suppress
from itertools import pairwise

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.tables.cells import as_text
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.title_values import constants_in
from geophi_tui.exchange.tables.vocabulary import FIELDS, STRENGTHS, TRAVELS, label_of
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_number, split_number
from geophi_tui.text.units import Kind, find_unit

_LEAST_READINGS = 8
_ASKED_IF_BARE = ("c", "depth", "plane", "content", "residual")
_OPTIONAL = ("c", "depth", "plane", "content", "area", "water_content", "bulk_density")
_SUPERSEDED_BY = {
    "su": ("deviator", "sigma1", "sigma1_effective", "shear"),
    "dial": ("displacement", "axial_strain"),
    "ring": ("load", "shear", "deviator"),
    "normal_force": ("normal",),
}


def numbers_in(layout: TableLayout, column: FoundColumn, most: int | None = 2000) -> list[float]:
    """Return the numbers that can be read in a column, in its own unit."""
    numbers = []
    for _, row in layout.body[:most]:
        with suppress(InputError, IndexError):
            numbers.append(parse_number(as_text(row[column.index]))[0])
    return numbers


def rises_from_zero(layout: TableLayout, column: FoundColumn) -> bool:
    """Return whether a column rises as travel does, starting again for each specimen."""
    values = list(map(abs, numbers_in(layout, column)))
    if len(values) < _LEAST_READINGS or values[0] > 0.15 * max(values):
        return False
    return len([b for a, b in pairwise(values) if b > a]) >= 0.85 * (len(values) - 1)


def settle_columns(layout: TableLayout, batch: Batch) -> None:
    if not layout.has(*TRAVELS):
        _find_travel(layout, batch)
    if not layout.has("deviator", "sigma1"):
        for column in layout.unknown:
            if column.heading.is_axial_stress():
                column.assign(_axial_stress(layout, column))
                batch.assume(f"{column.name} is read as {label_of(column.quantity)}")
    _take_units_of_pressures(layout, batch)
    if layout.options.on_grid:
        _take_units_of_grid(layout, batch)
    _drop_needless(layout, batch)


def _find_travel(layout: TableLayout, batch: Batch) -> None:
    rising = [
        (column, quantity)
        for column in layout.unknown
        for quantity, kind in (("displacement", Kind.SIZE), ("axial_strain", Kind.PERCENT))
        if column.heading.has_unit and find_unit(column.heading.unit, kind)
        if rises_from_zero(layout, column)
    ]
    if len(rising) == 1:
        column, quantity = rising[0]
        column.assign(quantity)
        message = f"{column.name} rises from zero, so it is read as {label_of(quantity)}"
        batch.doubt("column_guessed", message)


def _axial_stress(layout: TableLayout, column: FoundColumn) -> str:
    """Take an axial stress for σ1 if it starts at the cell pressure, and for q if at zero."""
    if layout.options.type == "ucs":
        return "deviator"
    values, unit = numbers_in(layout, column), find_unit(column.heading.unit, Kind.STRESS)
    if unit and layout.has(*TRAVELS) and len(values) > 3:
        first, cell = values[0] * unit.factor, _first_cell_pressure(layout) or 0
        if 0 <= first <= 0.05 * cell:
            return "deviator"
        if cell and abs(first - cell) <= 0.05 * cell:
            return "sigma1"
    blank = column.blank({"sigma1": "if it includes the cell pressure", "deviator": ""})
    raise layout.ask(f"{column.name} could be σ1 or the deviator stress", blank)


def _first_cell_pressure(layout: TableLayout) -> float | None:
    column, options = layout.column("cell"), layout.options
    if column and column.unit and (values := numbers_in(layout, column)):
        return values[0] * column.unit.factor
    stated = constants_in(layout.above, options.type).get("cell")
    pressure: float | None = options.settings.get("cell_kpa", stated)
    return pressure


def _take_units_of_pressures(layout: TableLayout, batch: Batch) -> None:
    """Read `Deviator stress at 60 kPa` in the unit of the pressure that its heading states."""
    for column in layout.all_of(*STRENGTHS):
        stress = split_number(column.heading.stress)
        if stress and column.lacks_unit and not column.heading.has_unit:
            column.assign(column.quantity, stress[3])
            reason = "as the pressures in the headings are"
            batch.assume(f"stresses are taken to be in {stress[3]}, {reason}")


def _take_units_of_grid(layout: TableLayout, batch: Batch) -> None:
    """Give the grid's units to bare columns, unless the pasted cells name any other unit."""
    words = re.split(r"[\s()\[\],:;]+", " ".join(layout.titles))
    words += [column.heading.unit for column in layout.columns]
    taken = []
    for column in layout.columns:
        if column.lacks_unit and not column.heading.has_unit and not column.chosen:
            spec = FIELDS[column.quantity]
            unit = spec.unit(layout.options.project.project.units)
            stated = {find_unit(word, spec.kind) for word in words if word}
            if spec.kind in layout.options.on_grid and stated <= {None, unit}:
                column.unit = unit
                taken.append(f"{column.title} in {unit.symbol}")
    if taken:
        batch.assume(f"the units on the screen are used: {', '.join(taken)}")


def _drop_needless(layout: TableLayout, batch: Batch) -> None:
    """Drop a column that another supersedes, or that lacks a unit and bears on neither c nor φ."""
    optional = list(_OPTIONAL)
    if layout.has("shear"):
        optional.append("residual")
    if layout.has(*STRENGTHS):
        # With stresses given, no area has to be worked out.
        optional += ["volume_strain", "volume_change", "vertical", "ring_constant"]
    for column in (column for column in layout.columns if not column.chosen):
        quantity, unit = column.quantity, column.heading.unit
        needless = quantity in optional and (unit or quantity not in _ASKED_IF_BARE)
        if layout.has(*_SUPERSEDED_BY.get(quantity, ())):
            column.quantity, column.chosen = "", True
        elif needless and column.lacks_unit:
            cause = f"its unit is not one of {FIELDS[quantity].kind}" if unit else "it has no unit"
            batch.skipped.append(f"{column.name}: {cause}, so it is left out")
            column.quantity, column.chosen, column.examples = "", True, []
