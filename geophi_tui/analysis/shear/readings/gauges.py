"""The columns that measure movement and load, and edits to them in their own units."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.analysis.shear.fixes import Fix
from geophi_tui.analysis.shear.readings.columns import ZEROS, Columns, sign_of
from geophi_tui.analysis.shear.specimen_state import span_mm
from geophi_tui.mechanics.arrays import Array
from geophi_tui.project.fields import fields_of
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.text.numbers import plain

_UNITS = {"mm": "mm", "div": "divisions", "pct": "%", "n": "N", "kpa": "kPa"}


@dataclass(frozen=True, eq=False)
class Gauge:
    """One column less its zero, multiplied by `sign` so that it mostly rises."""

    key: str
    values: Array
    sign: int
    columns: Columns
    specimen: Specimen

    def text(self, amount: float) -> str:
        return f"{plain(float(amount), 4)} {_UNITS[self.key.rpartition('_')[2]]}"

    def number(self, index: int) -> int:
        """Return a reading's number on the sheet."""
        return int(self.columns.rows[index]) + 1

    def zeroed_at(self, level: float) -> Fix:
        """Return the fix that makes a level the zero. A column with no zero field is rewritten."""
        if key := ZEROS.get(self.key):
            zero = round(float((getattr(self.specimen, key) or 0) + self.sign * level), 6) + 0.0
            return Fix(f"set {fields_of(Specimen)[key].label} to {self.text(zero)}", {key: zero})
        name = COLUMNS[self.key].label.lower()
        words = f"take {self.text(self.sign * level)} off every {name}"
        return self.shifted(np.full(len(self.values), -level), words)

    def shifted(self, shifts: Array, words: str) -> Fix:
        """Return the fix that shifts each reading, and records so in the specimen's notes."""
        readings = split_readings(self.specimen.readings)
        column, lines = readings.keys.index(self.key), list(readings.lines)
        # A row with a blank elsewhere moves with the complete row before it.
        before = np.searchsorted(self.columns.rows, np.arange(len(lines)), side="right") - 1
        for row, shift in enumerate(shifts[np.maximum(before, 0)].tolist()):
            if shift and (cells := readings.cells(row))[column]:
                cells[column] = plain(round(float(cells[column]) + self.sign * shift, 9), 15)
                lines[row] = ",".join(cells)
        notes = f"{self.specimen.notes} Readings mended: {words}.".strip()
        return Fix(words, {"readings": Readings(readings.keys, tuple(lines)).text, "notes": notes})


def _gauge(columns: Columns, specimen: Specimen, *keys: str) -> Gauge | None:
    key = next((key for key in keys if key in columns), "")
    if (values := columns.get(key)) is None:
        return None
    if key == "sigma1_kpa":
        cell = columns.or_constant("cell_kpa", specimen.cell_kpa)
        deviator = values - (0 if cell is None else cell)
        return Gauge(key, deviator, -1 if columns.tension_positive else 1, columns, specimen)
    sign = sign_of(values)
    return Gauge(key, sign * values + 0.0, sign, columns, specimen)


def gauges_of(specimen: Specimen, test: ShearTest) -> tuple[Gauge, Gauge] | None:
    """Return the movement and the load, from the same columns that the reduction takes."""
    columns, apparatus = Columns(specimen, test), test.apparatus
    travel = _gauge(columns, specimen, *apparatus.strain_columns, "displacement_mm", "dial_div")
    load = _gauge(columns, specimen, *apparatus.stress_columns, "load_n", "ring_div")
    return (travel, load) if travel and load else None


def length_on(travel: Gauge, test: ShearTest) -> float | None:
    """Return the specimen's height, or the box's width, in the gauge's units."""
    if travel.key == "axial_strain_pct":
        return 100
    size = span_mm(travel.specimen, test)
    per_unit = test.dial_mm_per_div if travel.key == "dial_div" else 1
    return size / per_unit if size and per_unit else None
