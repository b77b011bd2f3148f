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
from geophi_tui.ui.table_models.shear import TestForm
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
CONSTANTS = ("side_mm", "diameter_mm", "height_mm", "dial_mm_per_div", "ring_n_per_div")
_ORDER = (
    *("cell_kpa", "back_kpa", "normal_kpa", *CONSTANTS),
    *(key for key in fields_of(Specimen) if key.startswith("zero_")),
    "picked_reading",
)


def readings_form(workspace: Workspace, index: int, row: int) -> Form:
    """A size is the test's, shared by its specimens, unless this one has its own."""
    test = workspace.project.test[index]
    specimen = test.specimen[row]
    columns = split_readings(specimen.readings).keys
    needed = {key for column in columns for key in _NEEDS.get(column, ())}
    needed |= {"cell_kpa", "back_kpa", "normal_kpa"} - set(columns)
    needed -= {"height_mm"} if test.type == "shear_box" else set()
    entries = []
    for key in _ORDER:
        own = key in fields_of(Specimen) and (
            key not in fields_of(ShearTest) or getattr(specimen, key)
        )
        record, place = (
            (specimen, ("test", index, "specimen", row)) if own else (test, ("test", index))
        )
        spec = record.fields()[key]
        if (key in needed and spec.applies_to(test.type)) or (
            own and getattr(record, key) is not None
        ):
            shared = key in fields_of(Specimen) and not own
            spec = replace(spec, label=f"{spec.label} (all)") if shared else spec
            rival = {"side_mm": "diameter_mm", "diameter_mm": "side_mm"}.get(key, key)
            sized = test.type == "shear_box" and any(
                getattr(r, rival, None) for r in (specimen, test)
            )
            carried = getattr(record, key) is not None or (rival != key and sized)
            entries.append(FormRow(place, spec, "0" * key.startswith("zero_"), stop=not carried))
    entries = entries or [FormRow(("test", index), test.fields()["failure"])]
    if needed & {"dial_mm_per_div", "ring_n_per_div"}:
        entries.append(FormRow(("test", index), test.fields()["rig"], stop=False))
    return TestForm(workspace, f"{test.id} specimen {row + 1}", entries)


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
        box = test.type == "shear_box"
        shown = [("τ" if box else "q", Kind.STRESS, "stress", 1)]
        shown[:0] = [] if box else [("ε", Kind.PERCENT, "travel", 100)]
        for label, kind, name, scale in shown:
            text = partial(self._reduced, name, kind, scale)
            columns.append(Derived(label, workspace.display.unit(kind), text))
        title = f"{test.id} specimen {row + 1}, readings"
        place = ("test", index, "specimen", row)
        super().__init__(workspace, title, place, columns, keys, len(self.readings.lines))

    def _reduced(self, name: str, kind: Kind, scale: float, row: int) -> str:
        if (curve := self.specimen.curve) is None:
            return ""
        rows = curve.columns.rows
        index = min(int(rows.searchsorted(row)), len(rows) - 1)
        value = scale * getattr(curve, name)[index] if rows[index] == row else None
        return self.workspace.display.number(value, kind, kind is Kind.PERCENT)

    def needs(self, row: int, column: int) -> bool:
        """Not a third column that the readings before this one leave blank."""
        unused = column > 2 and row and not any(self.text(n, column) for n in {0, row - 1})
        return super().needs(row, column) and not unused

    def record(self, row: int) -> None:
        return None

    def flag(self, row: int) -> str:
        curve, failure = self.specimen.curve, self.specimen.failure
        return (
            "◆"
            if curve and failure and curve.columns.rows[int(failure.point.position)] == row
            else ""
        )

    def text(self, row: int, column: int) -> str:
        spec = self.field(row, column)
        text = self.readings.cells(row)[column - 1] if spec else ""
        try:
            return spec.show(float(text), self.system) if spec else ""
        except ValueError:
            return text

    def cell(self, row: int, column: int) -> Cell:
        cell = super().cell(row, column)
        return cell._replace(style="key") if cell.text.startswith("◆") else cell

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        rows: dict[int, list[str]] = {}
        for change in changes:
            value = self.parsed(change, decimal)[1]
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
        """Rows that move take the picked failure point with them."""
        project = edits.put(self.workspace.project, (*self.place, "readings"), readings.text)
        if (picked := self.specimen.record.picked_reading) and by and picked > moved_from:
            picked = None if picked <= moved_from - by else picked + by
            project = edits.put(project, (*self.place, "picked_reading"), picked)
        self.workspace.commit(project, label, announce=by != 0)

    def delete(self, rows: range) -> None:
        first, count = rows[0], len(self.places(rows))
        left = self.readings.spliced(first, first + count, [])
        self._store(left, f"delete {self.named(rows).lower()}", first, -count)

    def duplicate(self, row: int) -> None:
        self.places([row])
        copied = self.readings.spliced(row, row, [self.readings.lines[row]])
        self._store(copied, f"duplicate reading {row + 1}", row + 1, 1)

    def exclude(self, rows: range) -> None:
        raise InputError("A reading cannot be excluded; ctrl+k deletes it")

    def sort(self, column: int) -> None:
        raise InputError("Readings keep the order in which they were taken")
