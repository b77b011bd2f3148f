"""A project's results as one JSON document. `accounts/json_data.py` gives each record's part."""

import math
from typing import Any

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Project
from geophi_tui.report.accounts.json_data import Data
from geophi_tui.report.accounts.subjects import KINDS, records_to_report
from geophi_tui.text.progress import NamedProgress, reporting, unwatched

JSON_FORMAT = 1


def calculate(project: Project) -> Data:
    """Return every result of a project, as `geophi calc --json` prints it."""
    return results_of(Analysis(project))


def results_of(analysis: Analysis, progress: NamedProgress = unwatched) -> Data:
    results: Data = {"format": JSON_FORMAT}
    for name, kind in KINDS.items():
        if name == "planes":
            results[name] = kind.data(analysis, None)
            continue
        records = records_to_report(analysis, name)
        watched = reporting(records, progress if kind.is_slow else unwatched, lambda each: each.id)
        results[f"{name}s"] = [kind.data(analysis, record) for record in watched]
    return {key: _finite(value) for key, value in results.items()}


def _finite(value: Any) -> Any:
    """Return plain data, with None in place of any number that JSON cannot hold."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if value is None or isinstance(value, str | int):
        return value
    return float(value) if math.isfinite(value) else None
