"""A project's results as one CSV table for a spreadsheet, in SI."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.footing.limit_states import CHECKS
from geophi_tui.report.accounts.csv_rows import COEFFICIENTS
from geophi_tui.report.accounts.json_data import Data
from geophi_tui.report.accounts.subjects import KINDS
from geophi_tui.report.formats.json import results_of
from geophi_tui.text.charset import visible
from geophi_tui.text.numbers import plain
from geophi_tui.text.progress import NamedProgress, unwatched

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
    *(f"{check}_utilisation" for check in CHECKS),
    *("load_unit", "assumptions", "condition", "notes"),
    *("borehole", "governing_layer", "like"),
    *("x_label", "y_label", *COEFFICIENTS),
    *("on_estimates", "to_settle"),
)


def safe_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    text = visible(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _rows(results: Data) -> Iterator[Data]:
    for name, kind in KINDS.items():
        if kind.rows is None:
            continue
        for result in results[f"{name}s"]:
            # Notes have a column of their own, so that the warnings can be filtered on.
            warnings = [note for note in result["warnings"] if note["level"] == "warning"]
            notes = [note for note in result["warnings"] if note["level"] == "note"]
            for row in kind.rows(result):
                yield row | {"record": name, "warnings": warnings, "notes": notes}


def _cell(value: float | str | list[Data] | None) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        value = " | ".join(note["message"] for note in value)
    return safe_cell(value) if isinstance(value, str) else plain(value)


def csv_bytes(columns: Sequence[str], rows: Iterable[Data]) -> bytes:
    """Write UTF-8 with a byte-order mark, without which Excel misreads it."""
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def as_csv(analysis: Analysis, progress: NamedProgress = unwatched) -> bytes:
    return csv_bytes(COLUMNS, _rows(results_of(analysis, progress)))
