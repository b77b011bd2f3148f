"""A specimen's readings as arrays, with zeros taken off and compression made positive."""

import math
from functools import lru_cache

import numpy as np

from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.fields import fields_of
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.text.errors import suggestion

_LARGEST = 1e9
ZEROS = {
    "dial_div": "zero_dial_div",
    "ring_div": "zero_ring_div",
    "displacement_mm": "zero_displacement_mm",
    "load_n": "zero_load_n",
    "volume_change_cm3": "zero_volume_cm3",
    "vertical_mm": "zero_vertical_mm",
}
_CONFINING = {
    "cell_kpa",
    "normal_kpa",
    "sigma3_effective_kpa",
    "mean_effective_kpa",
    "mean_total_kpa",
}


@lru_cache(maxsize=8)
def _parse_table(text: str) -> tuple[tuple[str, ...], Array]:
    """Return the header and the numbers, with nan for a blank cell."""
    readings = split_readings(text)
    for key in readings.keys:
        if key not in COLUMNS or readings.keys.count(key) > 1:
            hint = "" if key in COLUMNS else suggestion(key, COLUMNS)
            raise CalculationError("bad_readings", f"unknown or repeated column '{key}'{hint}")
    try:
        if readings.lines:
            table = np.loadtxt(readings.lines, delimiter=",", ndmin=2, comments=None)
            if table.shape[1] == len(readings.keys) and (np.abs(table) <= _LARGEST).all():
                return readings.keys, table
    except ValueError:
        pass  # A blank or a bad cell, which the slow reading below keeps or names.
    rows = [_parse_row(readings, row) for row in range(len(readings.lines))]
    return readings.keys, np.array(rows, dtype=float).reshape(-1, len(readings.keys))


def _parse_row(readings: Readings, row: int) -> list[float]:
    cells = readings.cells(row)
    if len(cells) > len(readings.keys):
        raise CalculationError("bad_readings", f"reading {row + 1} has more cells than the header")
    values = []
    for key, cell in zip(readings.keys, cells, strict=True):
        try:
            value = float(cell) if cell else math.nan
        except ValueError:
            value = math.inf
        if cell and not abs(value) <= _LARGEST:
            place = f"reading {row + 1}, {COLUMNS[key].label.lower()}"
            raise CalculationError("bad_readings", f"{place}: '{cell}' is not a usable number")
        values.append(value)
    return values


class Columns:
    """The columns that hold anything, in the rows that are complete. `rows` index those rows.

    It notes which columns are asked for, so that the working can name the `unused` ones.
    """

    def __init__(self, specimen: Specimen, test: ShearTest) -> None:
        keys, table = _parse_table(specimen.readings)
        blank = np.isnan(table)
        filled = np.asarray(~blank.all(axis=0))
        self.rows = np.flatnonzero(~blank[:, filled].any(axis=1))
        self.incomplete = np.flatnonzero(blank[:, filled].any(axis=1))
        if len(self.rows) < 2 or not filled.any():
            raise CalculationError("incomplete", "needs two complete readings or more")
        self._data = {key: table[self.rows, i] for i, key in enumerate(keys) if filled[i]}
        self.unused = list(self._data)
        self.unused_zeros = []
        for key, zero_key in ZEROS.items():
            if (zero := getattr(specimen, zero_key)) is None:
                continue
            if key in self._data:
                self._data[key] = self._data[key] - zero
            else:
                self.unused_zeros.append(fields_of(Specimen)[zero_key].label)
        self._test = test
        self.tension_positive = any(
            np.median(self._data[key]) < 0 and self._data[key][0] < 0
            for key in self._data.keys() & _CONFINING
        )
        if self.tension_positive:
            self._make_compression_positive()

    def _make_compression_positive(self) -> None:
        for key in self._data.keys() & {*_CONFINING, "sigma1_kpa"}:
            self._data[key] = -self._data[key]
        # Programs differ on the sign of pore pressure, but it always starts as a pressure.
        for key in self._data.keys() & {"pore_kpa", "excess_pore_kpa"}:
            pore = self._data[key]
            first = pore[np.argmax(np.abs(pore) > 0.05 * np.abs(pore).max())]
            self._data[key] = -pore if first < 0 else pore

    def __contains__(self, key: str) -> bool:
        return key in self._data

    @property
    def has_volume(self) -> bool:
        return "volume_change_cm3" in self or "volume_strain_pct" in self

    def get(self, key: str) -> Array | None:
        if key in self.unused:
            self.unused.remove(key)
        return self._data.get(key)

    def or_constant(self, key: str, value: float | None) -> Array | None:
        return self.get(key) if key in self or value is None else np.full(len(self.rows), value)

    def displacement(self) -> Array | None:
        return self._direct_or_dial("displacement_mm", "dial_div", "dial_mm_per_div")

    def load(self) -> Array | None:
        return self._direct_or_dial("load_n", "ring_div", "ring_n_per_div")

    def _direct_or_dial(self, direct: str, dial: str, constant_key: str) -> Array | None:
        if direct in self or (divisions := self.get(dial)) is None:
            return self.get(direct)
        constant: float | None = getattr(self._test, constant_key)
        if constant is None:
            raise missing_input(f"needs the {dial.removesuffix('_div')} constant", constant_key)
        return divisions * constant


def sign_of(values: Array) -> int:
    """Return the sign of the value that is furthest from zero."""
    return -1 if -values.min() > values.max() else 1
