"""One row of a table of shear tests, and the fields, type of test and stresses that it gives."""

import math
from dataclasses import dataclass
from typing import Any

from geophi_tui.exchange.questions import Blank, ask_for_settings, one_of
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.vocabulary import FIELDS, TRAVELS, test_type_named
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import TEST_TYPES, TestType
from geophi_tui.text.errors import InputError


@dataclass(frozen=True)
class DataRow:
    """One row's values, by quantity. Blank cells are absent, and `fault` names a bad one."""

    layout: TableLayout
    line: int
    values: dict[str, Any]
    fault: str = ""
    has_error_cell: bool = False

    @property
    def hidden(self) -> bool:
        return self.line in self.layout.cells.hidden

    def fields(self, *quantities: str) -> dict[str, Any]:
        """Return values by the keys of their fields, or raise an error that names the cell."""
        fields = {}
        for quantity in (q for q in quantities if q in self.values):
            spec, value = FIELDS[quantity], self.values[quantity]
            try:
                if isinstance(value, str):
                    value = spec.parse(value)
                elif problem := spec.problem(value):
                    raise InputError(f"{spec.label.lower()} {problem}")
            except InputError as error:
                place = self.layout.place(self.line, self.layout.column(quantity))
                raise InputError(f"{place}: {error}") from error
            fields[spec.key] = value
        return fields

    def test_type(self, default: TestType | None = None) -> TestType:
        text, chosen = self.values.get("type"), self.layout.options.type
        try:
            named = test_type_named(text) if text else None
            if named and chosen and named != chosen:
                raise InputError(f"is {text}, not {chosen}")
        except InputError as error:
            raise InputError(f"{self.layout.place(self.line)}: {error}") from error
        if found := named or chosen or self.layout.type_by_columns() or default:
            return found
        blank = Blank("type", choices=one_of(*TEST_TYPES))
        raise self.layout.ask("it does not say what type of test this is", blank)

    def stress_kpa(self, force_n: float, test_type: TestType) -> float:
        """Divide a force by the specimen's area. The user's sizes outrank the file's."""
        settings = self.layout.options.settings
        chosen = {q: settings[f"{q}_mm"] for q in ("side", "diameter") if f"{q}_mm" in settings}
        sizes: dict[str, float] = chosen or self.values
        if "area" in sizes:
            area_mm2 = 1e6 * sizes["area"]
        elif "side" in sizes:
            area_mm2 = sizes["side"] ** 2
        else:
            area_mm2 = math.pi * sizes.get("diameter", 0) ** 2 / 4
        if not area_mm2:
            cause, keys = "a force needs the specimen's size", apparatus_of(test_type).area_keys
            raise ask_for_settings(self.layout.cells.title, cause, *keys, any_one=True)
        return 1000 * force_n / area_mm2


def series_of(rows: list[DataRow], *quantities: str) -> list[float]:
    """Return the values of the first of these quantities that the rows have."""
    found = ([row.values[q] for row in rows if q in row.values] for q in quantities)
    return next(filter(None, found), [])


def travel_of(rows: list[DataRow]) -> list[float]:
    return list(map(abs, series_of(rows, *TRAVELS)))
