"""Which rows of a table belong to one test."""

import re
from collections import defaultdict
from itertools import pairwise

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import SKIP
from geophi_tui.exchange.tables.cells import CellValue
from geophi_tui.exchange.tables.data_rows import DataRow
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.row_fields import series_of
from geophi_tui.text.errors import InputError

_SAME_SAMPLE_M = 0.6
_CARRIED = ("location", "soil", "type")

NamedRows = tuple[str, list[DataRow]]


def grouped(
    layout: TableLayout, rows: list[DataRow], options: Options, batch: Batch
) -> list[NamedRows]:
    """Each test's name and rows. A name, place, soil or type holds until the next one."""
    groups: dict[tuple[object, ...], list[DataRow]] = defaultdict(list)
    named = any("test" in row.cells for row in rows)
    carried: dict[str, str] = {}
    name, top = "", None
    for row in rows:
        carried |= {key: row.cells[key] for key in _CARRIED if key in row.cells}
        depth, location, before = row.cells.get("depth"), carried.get("location", ""), name
        if named:
            name = row.cells.get("test", name)
        elif depth is not None:
            name = f"{location or 'depth'}-{depth:.2f}"
        elif not layout.has("depth"):
            name = location
        if (
            name != before
            or top is None
            or (depth is not None and abs(depth - top) > _SAME_SAMPLE_M)
        ):
            top = depth
        if row.fault or set(row.cells) - {"test", *_CARRIED}:
            row.cells.update(carried)
            kind = carried.get("type", "").upper()
            groups[name, location, carried.get("soil"), kind, top].append(row)
    found = _joined([(str(key[0]), group) for key, group in groups.items()], list(groups))
    if _are_trials(layout, found, options):
        batch.assume("the numbered rows are read as the specimens of one test")
        found = [("", [group[0] for _, group in found])]
    if options.test and len(found) > 1:
        if any(len(group) > 1 for _, group in found):
            raise InputError(
                f"{layout.cells.title}: names {len(found)} tests, not just {options.test}"
            )
        found = [(options.test, [group[0] for _, group in found])]
    for _, group in found:
        _check_one_test(layout, group, options, batch)
    return found


def _are_trials(layout: TableLayout, found: list[NamedRows], options: Options) -> bool:
    """Test No. 1, 2, 3, a row each and each at its own stress, as on an IS 2720 sheet."""
    rows = [row for _, group in found for row in group]
    serial = all(
        re.fullmatch(r"((?i:specimen|trial|stage)\W*)?(\d{1,2}|[IVX]+|[A-Fa-f])", name)
        for name, _ in found
    )
    stresses = set(series_of(rows, "cell", "normal", "normal_force", "consolidation"))
    alike = all(len({row.cells.get(q) for row in rows}) == 1 for q in (*_CARRIED, "depth"))
    undrained = layout.has("su") or options.type in ("uu", "ucs")
    return serial and alike and not undrained and 1 < len(found) == len(rows) == len(stresses)


def _joined(groups: list[NamedRows], keys: list[tuple[object, ...]]) -> list[NamedRows]:
    """Rows of a name that come back later without their depth rejoin those that gave it."""
    joined: list[NamedRows] = []
    first: dict[tuple[object, ...], list[DataRow]] = {}
    for key, (name, rows) in zip(keys, groups, strict=True):
        if key[-1] is None and key[:-1] in first:
            first[key[:-1]] += rows
        else:
            first.setdefault(key[:-1], rows)
            joined.append((name, rows))
    return joined


def _check_one_test(
    layout: TableLayout, group: list[DataRow], options: Options, batch: Batch
) -> None:
    """Stresses that rise, drop and rise again are usually two tests."""
    stresses = series_of(group, "cell", "normal", "consolidation", "sigma3_effective")
    if len(stresses) != len(group):
        return
    rising = [b > a for a, b in pairwise(stresses)]
    drops = [
        n + 1 for n in range(1, len(rising) - 1) if rising[n - 1 : n + 2] == [True, False, True]
    ]
    if not drops:
        return
    cells = dict(layout.body)
    lines = [cells[row.line] for row in group]
    where = f"the stresses start again at line {group[drops[0]].line}"
    for column in layout.columns if not options.test else ():
        if column.chosen or column.quantity not in (None, "specimen"):
            continue
        labels = _labels(lines, column)
        changes = [n for n in range(1, len(labels)) if labels[n] != labels[n - 1]]
        if changes == drops or (column.quantity and labels[drops[0]] == labels[0]):
            blank = column.blank(
                {"test": "if it names the tests", SKIP: "to put them all in one test"}
            )
            raise layout.ask(f"{where}, as {column.name} does; is this several tests?", blank)
    batch.doubt(
        "tests_pooled",
        f"{where}, but nothing names another test, so all the rows are put in one test",
    )


def _labels(rows: list[list[CellValue]], column: FoundColumn) -> list[CellValue]:
    labels: list[CellValue] = []
    for row in rows:
        cell = row[column.index] if column.index < len(row) else ""
        labels.append(labels[-1] if cell == "" and labels else cell)
    return labels
