"""A specimen's raw readings in the grid, and the inputs that reduce them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from geophi_tui.project import edits
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.numbers import DecimalMark, plain
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.units import Kind
from geophi_tui.ui.sheets import Derived, Entry, Form, Table
from geophi_tui.ui.widgets.sheet import Cell, Change

if TYPE_CHECKING:
    from geophi_tui.ui.screens.base import Screen

# What each column of readings needs beside it.
_NEEDS = {
    "dial_div": ("height_mm", "dial_mm_per_div", "zero_dial_div"),
    "displacement_mm": ("height_mm", "zero_displacement_mm"),
    "ring_div": ("diameter_mm", "side_mm", "ring_n_per_div", "zero_ring_div"),
    "load_n": ("diameter_mm", "side_mm", "zero_load_n"),
    "volume_change_cm3": ("diameter_mm", "height_mm", "zero_volume_cm3"),
    "vertical_mm": ("zero_vertical_mm",),
}
_ORDER = (
    *("cell_kpa", "back_kpa", "normal_kpa", "side_mm", "diameter_mm", "height_mm"),
    *("dial_mm_per_div", "ring_n_per_div"),
    *(key for key in fields_of(Specimen) if key.startswith("zero_")),
    "picked_reading",
)


def readings_form(screen: "Screen", row: int) -> Form:
    """A size is the test's, shared by its specimens, unless this one has its own."""
    test, specimen = screen.record, screen.record.specimen[row]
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
            (specimen, (*screen.place, "specimen", row)) if own else (test, screen.place)
        )
        spec = record.fields()[key]
        if (key in needed and spec.applies_to(test.type)) or (
            own and getattr(record, key) is not None
        ):
            shared = key in fields_of(Specimen) and not own
            spec = replace(spec, label=f"{spec.label} (all)") if shared else spec
            entries.append(Entry(place, spec, "0" if key.startswith("zero_") else ""))
    entries = entries or [Entry(screen.place, test.fields()["failure"])]
    return Form(screen.workspace, f"{test.id} specimen {row + 1}", entries)


class ReadingsTable(Table):
    noun = "Reading"

    def __init__(self, screen: "Screen", row: int) -> None:
        workspace, test = screen.workspace, screen.record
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
        place = (*screen.place, "specimen", row)
        super().__init__(workspace, title, place, columns, keys, len(self.readings.lines))

    def _reduced(self, name: str, kind: Kind, scale: float, row: int) -> str:
        if (curve := self.specimen.curve) is None:
            return ""
        rows = curve.columns.rows
        index = min(int(rows.searchsorted(row)), len(rows) - 1)
        value = scale * getattr(curve, name)[index] if rows[index] == row else None
        return self.workspace.display.number(value, kind, kind is Kind.PERCENT)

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
            picked = None if picked == moved_from + 1 and by < 0 else picked + by
            project = edits.put(project, (*self.place, "picked_reading"), picked)
        self.workspace.commit(project, label, announce=by < 0)

    def delete(self, row: int) -> None:
        self._existing(row)
        self._store(self.readings.spliced(row, row + 1, []), f"delete reading {row + 1}", row, -1)

    def duplicate(self, row: int) -> None:
        self._existing(row)
        copied = self.readings.spliced(row, row, [self.readings.lines[row]])
        self._store(copied, f"duplicate reading {row + 1}", row + 1, 1)

    def exclude(self, row: int) -> None:
        raise InputError("A reading cannot be excluded; ctrl+k deletes it")
