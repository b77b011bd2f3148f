"""Tables of allowable pressure for programs and spreadsheets, in SI and unrounded."""

from collections.abc import Sequence

from geophi_tui.analysis.diagnostics import Note
from geophi_tui.analysis.footing.pressure_table import PressureTable, TableCell
from geophi_tui.report.accounts.json_data import Data
from geophi_tui.report.formats.csv import csv_bytes
from geophi_tui.report.formats.json import JSON_FORMAT

_FIGURES = ("depth_m", "width_m", "shear_kpa", "settlement_kpa", "allowable_kpa", "governs")
_DOUBTS = ("on_estimates", "unchecked", "left_out", "warnings", "errors")
_COLUMNS = ("id", "borehole", *_FIGURES, *_DOUBTS)


def _notes(notes: Sequence[Note]) -> list[Data]:
    return [{"code": note.code, "message": note.message} for note in dict.fromkeys(notes)]


def _cell(cell: TableCell) -> Data:
    results = cell.results
    concerns = [note for r in results for note in r.concerns if note.code != "high_pressure"]
    return {
        **{key: getattr(cell, key) for key in _FIGURES},
        "borehole": cell.deciding.record.borehole or None,
        "on_estimates": any(result.estimates for result in results),
        "unchecked": list(dict.fromkeys(name for result in results for name in result.unchecked)),
        "left_out": list(cell.too_short),
        "warnings": _notes(concerns),
        "errors": _notes(cell.deciding.errors),
    }


def tables_as_data(tables: Sequence[PressureTable]) -> Data:
    return {
        "format": JSON_FORMAT,
        "tables": [
            {
                "id": table.record.id,
                "borehole": table.borehole or None,
                "cells": list(map(_cell, table.cells)),
                "errors": _notes(table.errors),
            }
            for table in tables
        ],
    }


def tables_as_csv(tables: Sequence[PressureTable]) -> bytes:
    rows = []
    for table in tables_as_data(tables)["tables"]:
        for cell in table["cells"]:
            lists = {key: "; ".join(cell[key]) for key in ("unchecked", "left_out")}
            estimated = "yes" if cell["on_estimates"] else "no"
            rows.append(cell | lists | {"id": table["id"], "on_estimates": estimated})
        if not table["cells"]:
            rows.append(table)
    return csv_bytes(_COLUMNS, rows)
