"""Results as one CSV table for a spreadsheet: a row a record, in SI."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from geophi_tui.analysis.engine import Analysis
from geophi_tui.report.formats.json import Data, results_of
from geophi_tui.text.charset import visible
from geophi_tui.text.numbers import plain
from geophi_tui.text.progress import NamedProgress, unwatched

_CHECKS = ("bearing", "sliding", "overturning", "flotation", "settlement")
_COEFFICIENTS = ("constant", "x_coefficient", "x2_coefficient")
COLUMNS = (
    *("record", "id", "type", "location", "depth_m", "n", "c_kpa", "phi_deg"),
    *("total_c_kpa", "total_phi_deg", "residual_c_kpa", "residual_phi_deg", "su_kpa"),
    *("reported_c_kpa", "reported_phi_deg", "plane_deg", "phi_plane_deg", "difference_deg"),
    *("characteristic_c_kpa", "characteristic_phi_deg", "characteristic_su_kpa"),
    *("width_m", "q_ult_gross_kpa", "q_ult_net_kpa", "q_safe_gross_kpa", "q_safe_net_kpa"),
    *("q_allowable_net_kpa", "governs", "vertical_kn", "utilisation", "utilisation_basis"),
    *("least_width_m", "settlement_mm"),
    *("phi2_coefficient_kpa", "phi_coefficient_kpa", "constant_kpa", "r_fit", "r_verify"),
    *("warnings", "errors"),
    *("verdict", "governing_check", "governing_utilisation", "unchecked"),
    *(f"{check}_utilisation" for check in _CHECKS),
    *("load_unit", "assumptions", "condition", "notes"),
    *("borehole", "governing_layer", "like"),
    *("x_label", "y_label", *_COEFFICIENTS),
    *("on_estimates", "to_settle"),
)


def safe_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe first."""
    text = visible(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _prefixed(prefix: str, data: Data | None) -> Data:
    return {f"{prefix}_{key}": value for key, value in (data or {}).items()}


def _rows(data: Data) -> Iterator[Data]:
    for test in data["tests"]:
        row = {"record": "test", **test, **(test["effective"] or {}), **(test["plane"] or {})}
        for name in ("total", "residual", "reported"):
            row |= _prefixed(name, test[name])
        yield row
    for soil in data["soils"]:
        parts: list[Data] = [
            {"type": name, **pool["mean"], **_prefixed("characteristic", pool["characteristic"])}
            for name in ("triaxial", "shear_box")
            if (pool := soil[name])
        ]
        if su := soil["su"]:
            values = {"su_kpa": su["mean_kpa"], "characteristic_su_kpa": su["characteristic_kpa"]}
            parts.append({"type": "undrained", "n": su["n"], **values})
        yield from ({"record": "soil", **soil, **part} for part in parts or [{}])
    for footing in data["footings"]:
        kind = f"{footing['method']} {footing['shape']}"
        row = {"record": "footing", "type": kind, **footing}
        settlement = (footing["settlement"] or {}).get("total_mm")
        row |= {f"{name}_utilisation": value for name, value in footing["checks"].items()}
        if footing["verdict"] == "passes" and footing["unchecked"]:
            row["verdict"] = "passes, with checks left out"
        elif footing["verdict"] == "passes" and _by_level(footing)["warnings"]:
            row["verdict"] = "passes, with warnings"
        row |= {name: "; ".join(footing[name]) for name in ("unchecked", "assumptions")}
        row["on_estimates"] = "yes" if footing["on_estimates"] else "no"
        row["load_unit"] = "kN/m" if footing["shape"] == "strip" else "kN"
        yield row | (footing["strength"] or {}) | {"settlement_mm": settlement}
    names = ("constant_kpa", "phi_coefficient_kpa", "phi2_coefficient_kpa")
    for correlation in data["correlations"]:
        parts = [
            {"type": ("linear", "quadratic")[fit["degree"] - 1], **fit}
            | dict(
                zip(
                    names if fit["phi_range_deg"] else (),
                    reversed(fit["coefficients"]),
                    strict=False,
                )
            )
            | dict(zip(_COEFFICIENTS, reversed(fit["coefficients"]), strict=False))
            for fit in correlation["fits"]
        ]
        parts += [{**e, "id": correlation["id"], "type": e["id"]} for e in correlation["equations"]]
        yield from ({"record": "correlation", **correlation, **part} for part in parts or [{}])


def _by_level(row: Data) -> Data:
    """Notes have a column of their own, so that the warnings can be filtered on."""
    levels = {"warnings": "warning", "notes": "note"}
    return row | {
        column: [note for note in row["warnings"] if note["level"] == level]
        for column, level in levels.items()
    }


def _cell(value: Any) -> str:
    if isinstance(value, list):
        value = " | ".join(note["message"] for note in value)
    return "" if value is None else safe_cell(value) if isinstance(value, str) else plain(value)


def as_sheet(columns: Sequence[str], rows: Iterable[Data]) -> bytes:
    """Write UTF-8 with a byte-order mark, without which Excel misreads it."""
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def as_csv(analysis: Analysis, progress: NamedProgress = unwatched) -> bytes:
    return as_sheet(COLUMNS, map(_by_level, _rows(results_of(analysis, progress))))
