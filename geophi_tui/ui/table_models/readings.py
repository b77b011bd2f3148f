"""A specimen's raw readings in the grid, and the inputs that reduce them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, plain
from geophi_tui.text.units import Kind
from geophi_tui.ui.table_models.forms import Form, FormRow
from geophi_tui.ui.table_models.model import Cell, Change
from geophi_tui.ui.table_models.shear import RIG_CONSTANTS, TestForm
from geophi_tui.ui.table_models.tables import Derived, RecordTable
from geophi_tui.ui.workspace import Workspace

# What each column of readings needs beside it.
_NEEDS = {
    "dial_div": ("height_mm", "dial_mm_per_div", "zero_dial_div"),
    "displacement_mm": ("height_mm", "zero_displacement_mm"),
    "ring_div": ("diameter_mm", "side_mm", "ring_n_per_div", "zero_ring_div"),
    "load_n": ("diameter_mm", "side_mm", "zero_load_n"),
    "volume_change_cm3": ("diameter_mm", "height_mm", "zero_volume_cm3"),
    "vertical_mm": ("zero_vertical_mm",),
}
CONSTANTS = ("side_mm", "diameter_mm", "height_mm", *RIG_CONSTANTS)
_ZEROS = [key for key in fields_of(Specimen) if key.startswith("zero_")]
_ORDER = ("cell_kpa", "back_kpa", "normal_kpa", *CONSTANTS, *_ZEROS, "picked_reading")


def _needed_keys(test: ShearTest, specimen: Specimen) -> set[str]:
    columns = split_readings(specimen.readings).keys
    needed = {key for column in columns for key in _NEEDS.get(column, ())}
    needed |= {"cell_kpa", "back_kpa", "normal_kpa"} - set(columns)
    return needed if test.apparatus.measures_strain else needed - {"height_mm"}


def _has_other_size(test: ShearTest, specimen: Specimen, key: str) -> bool:
    """Tell whether another size already gives the area, as a box's side does for a diameter."""
    keys = set(test.apparatus.area_keys)
    return key in keys and any(getattr(test, k) or getattr(specimen, k) for k in keys - {key})


def readings_form(workspace: Workspace, index: int, row: int) -> Form:
    """Build the form beside some readings. A size is the test's, unless the specimen has one."""
    test, rows = workspace.project.test[index], []
    specimen = test.specimen[row]
    needed = _needed_keys(test, specimen)
    for key in _ORDER:
        is_own = key not in fields_of(ShearTest) or getattr(specimen, key, None)
        record = specimen if is_own else test
        spec, is_blank = record.fields()[key], getattr(record, key) is None
        if (key in needed and spec.applies_to(test.type)) or (is_own and not is_blank):
            if key in fields_of(Specimen) and not is_own:
                spec = replace(spec, label=f"{spec.label} (all)")
            place = ("test", index, "specimen", row) if is_own else ("test", index)
            stop = is_blank and not _has_other_size(test, specimen, key)
            rows.append(FormRow(place, spec, "0" if key in _ZEROS else "", stop))
    rows = rows or [FormRow(("test", index), test.fields()["failure"])]
    if needed.intersection(RIG_CONSTANTS):
        rows.append(FormRow(("test", index), test.fields()["rig"], stop=False))
    return TestForm(workspace, f"{test.id} specimen {row + 1}", rows)


class ReadingsTable(RecordTable):
    noun = "Reading"

    def __init__(self, workspace: Workspace, index: int, row: int) -> None:
        test = workspace.project.test[index]
        self.specimen = workspace.analysis.test(test).specimens[row]
        self.readings = split_readings(self.specimen.record.readings)
        keys = self.readings.keys
        columns: list[Field | Derived] = [
            COLUMNS.get(key) or Field(key, "", key=key) for key in keys
        ]
        apparatus, unit = test.apparatus, workspace.display.unit
        if apparatus.measures_strain:
            strain = partial(self._reduced, Kind.PERCENT)
            columns.append(Derived(apparatus.travel_symbol, unit(Kind.PERCENT), strain))
        stress = partial(self._reduced, Kind.STRESS)
        columns.append(Derived(apparatus.strength_symbol, unit(Kind.STRESS), stress))
        title = f"{test.id} specimen {row + 1}, readings"
        place = ("test", index, "specimen", row)
        super().__init__(workspace, title, place, columns, keys, len(self.readings.lines))

    def _reduced(self, kind: Kind, row: int) -> str:
        """Show the strain or the stress at a reading."""
        if (curve := self.specimen.curve) is None:
            return ""
        rows = curve.columns.rows
        index = min(int(rows.searchsorted(row)), len(rows) - 1)
        is_strain = kind is Kind.PERCENT
        value = 100 * curve.travel[index] if is_strain else curve.stress[index]
        return self.workspace.display.number(value if rows[index] == row else None, kind, is_strain)

    def needs(self, row: int, column: int) -> bool:
        """Skip a third column that the readings before this one leave blank."""
        unused = column > 2 and row and not any(self.text(n, column) for n in {0, row - 1})
        return super().needs(row, column) and not unused

    def record(self, row: int) -> None:
        return None

    def flag(self, row: int) -> str:
        curve, failure = self.specimen.curve, self.specimen.failure
        fails_here = curve and failure and curve.columns.rows[int(failure.point.position)] == row
        return "◆" if fails_here else ""

    def text(self, row: int, column: int) -> str:
        if (spec := self.field(row, column)) is None:
            return ""
        text = self.readings.cells(row)[column - 1]
        try:
            return spec.show(float(text), self.system)
        except ValueError:
            return text

    def cell(self, row: int, column: int) -> Cell:
        cell = super().cell(row, column)
        return cell._replace(style="key") if cell.text.startswith("◆") else cell

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        rows: dict[int, list[str]] = {}
        for change in changes:
            value = self.parse(change, decimal)[1]
            row, column, _ = change
            cells = rows.setdefault(row, self.readings.cells(row)[: len(self.readings.keys)])
            cells[column - 1] = "" if value is None else plain(value, 15)
        first, last = min(rows), max(rows)
        lines = [
            ",".join(rows.get(row) or self.readings.cells(row)) for row in range(first, last + 1)
        ]
        while last >= self.count - 1 and lines and not lines[-1].strip(","):
            lines.pop()
        self._store(self.readings.spliced(first, last + 1, lines), self.row_name(first))

    def _store(self, readings: Readings, label: str, moved_from: int = 0, by: int = 0) -> None:
        """Commit the readings. Rows that move take the picked failure point with them."""
        project = edits.put(self.workspace.project, (*self.place, "readings"), readings.text)
        if (picked := self.specimen.record.picked_reading) and by and picked > moved_from:
            picked = None if picked <= moved_from - by else picked + by
            project = edits.put(project, (*self.place, "picked_reading"), picked)
        self.workspace.commit(project, label, announce=by != 0)

    def delete(self, rows: range) -> None:
        first, count = rows[0], len(self.places(rows))
        left = self.readings.spliced(first, first + count, [])
        self._store(left, f"delete {self.name_rows(rows).lower()}", first, -count)

    def duplicate(self, row: int) -> None:
        self.places([row])
        copied = self.readings.spliced(row, row, [self.readings.lines[row]])
        self._store(copied, f"duplicate reading {row + 1}", row + 1, 1)

    def exclude(self, rows: range) -> None:
        raise InputError("A reading cannot be excluded; ctrl+k deletes it")

    def sort(self, column: int) -> None:
        raise InputError("Readings keep the order in which they were taken")
