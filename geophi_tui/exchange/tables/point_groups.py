"""Deciding which rows of a table of failure points belong to one test."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.questions import SKIP
from geophi_tui.exchange.tables.cells import CellRow, cell_at
from geophi_tui.exchange.tables.data_row import DataRow, series_of
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.text.errors import InputError

_SAME_SAMPLE_M = 0.6
_CARRIED_DOWN = ("location", "soil", "type")
_TRIAL = re.compile(r"((?i:specimen|trial|stage)\W*)?(\d{1,2}|[IVX]+|[A-Fa-f])")

NamedRows = tuple[str, list[DataRow]]


class _TestKey(NamedTuple):
    name: str
    location: str
    soil: str | None
    type: str
    top_m: float | None


def group_by_test(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[NamedRows]:
    groups, wanted = _rejoin(_by_key(layout, rows)), layout.options.test
    if _are_trials(layout, groups):
        batch.assume("the numbered rows are read as the specimens of one test")
        groups = [("", [group[0] for _, group in groups])]
    if wanted and len(groups) > 1:
        if any(len(group) > 1 for _, group in groups):
            raise InputError(f"{layout.cells.title}: names {len(groups)} tests, not just {wanted}")
        groups = [(wanted, [group[0] for _, group in groups])]
    for _, group in groups:
        _check_one_test(layout, group, batch)
    return groups


def _by_key(layout: TableLayout, rows: list[DataRow]) -> dict[_TestKey, list[DataRow]]:
    """Sort the rows into tests. A name, place, soil or type holds until the next one."""
    groups = defaultdict(list)
    has_names, carried = bool(series_of(rows, "test")), dict[str, str]()
    name, top = "", None
    for row in rows:
        carried |= {q: row.values[q] for q in _CARRIED_DOWN if q in row.values}
        depth, location, previous = row.values.get("depth"), carried.get("location", ""), name
        if has_names:
            name = row.values.get("test", name)
        elif depth is not None:
            name = f"{location or 'depth'}-{depth:.2f}"
        elif not layout.has("depth"):
            name = location
        if name != previous or not _is_same_sample(top, depth):
            top = depth
        if row.fault or set(row.values) - {"test", *_CARRIED_DOWN}:
            row.values.update(carried)
            test_type = carried.get("type", "").upper()
            groups[_TestKey(name, location, carried.get("soil"), test_type, top)].append(row)
    return groups


def _is_same_sample(top: float | None, depth: float | None) -> bool:
    return top is not None and (depth is None or abs(depth - top) <= _SAME_SAMPLE_M)


def _rejoin(groups: dict[_TestKey, list[DataRow]]) -> list[NamedRows]:
    """Add rows whose name comes back without its depth to the first rows of that name."""
    joined: list[NamedRows] = []
    first: dict[_TestKey, list[DataRow]] = {}
    for key, rows in groups.items():
        if key in first:
            first[key] += rows
        else:
            first.setdefault(key._replace(top_m=None), rows)
            joined.append((key.name, rows))
    return joined


def _are_trials(layout: TableLayout, groups: list[NamedRows]) -> bool:
    """Recognise Test No. 1, 2, 3, each one row at its own stress, as on an IS 2720 form."""
    if layout.has("su") or layout.options.type in ("uu", "ucs"):
        return False
    rows = [row for _, group in groups for row in group]
    numbered = all(_TRIAL.fullmatch(name) for name, _ in groups)
    alike = all(len({row.values.get(q) for row in rows}) == 1 for q in (*_CARRIED_DOWN, "depth"))
    stresses = set(series_of(rows, "cell", "normal", "normal_force", "consolidation"))
    return numbered and alike and 1 < len(groups) == len(rows) == len(stresses)


def _check_one_test(layout: TableLayout, group: list[DataRow], batch: Batch) -> None:
    """Ask or warn if the stresses rise, drop and rise again, which usually means two tests."""
    stresses = series_of(group, "cell", "normal", "consolidation", "sigma3_effective")
    rises = [b > a for a, b in pairwise(stresses)]
    drops = [n for n in range(2, len(rises)) if rises[n - 2 : n + 1] == [True, False, True]]
    if len(stresses) != len(group) or not drops:
        return
    where = f"the stresses start again at line {group[drops[0]].line}"
    if not layout.options.test:
        _ask_about_names(layout, group, drops, where)
    message = f"{where}, but nothing names another test, so all the rows are put in one test"
    batch.doubt("tests_pooled", message)


def _ask_about_names(
    layout: TableLayout, group: list[DataRow], drops: list[int], where: str
) -> None:
    body = dict(layout.body)
    for column in (column for column in layout.all_of("", "specimen") if not column.chosen):
        labels: CellRow = []
        for row in group:
            cell = cell_at(body[row.line], column.index)
            labels.append(labels[-1] if cell == "" and labels else cell)
        changes = [n for n in range(1, len(labels)) if labels[n] != labels[n - 1]]
        if changes == drops or (column.quantity and labels[drops[0]] == labels[0]):
            choices = {"test": "if it names the tests", SKIP: "to put them all in one test"}
            cause = f"{where}, as {column.name} does; is this several tests?"
            raise layout.ask(cause, column.blank(choices))
