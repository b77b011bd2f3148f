"""A schedule of columns: a footing for each row, with its kinds of load side by side."""

import re
from collections import defaultdict
from typing import Any

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.actions import actions_of_case, corners, doubts_about
from geophi_tui.exchange.loads.case_names import CaseKind, kind_of_case
from geophi_tui.exchange.loads.cells import RowForces, forces_in, overrides_in, rows_of_loads
from geophi_tui.exchange.loads.columns import FURTHER, LOADS, VERTICALS, ColumnCases
from geophi_tui.exchange.loads.factored import factored_error
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedRow, KeyedTable
from geophi_tui.exchange.tables.keyed_headings import name_and_unit
from geophi_tui.project.records import Action, Doubt, Footing
from geophi_tui.project.records.footing import LOAD_KEYS, WIND_GROUP
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError

_KINDS: dict[str, CaseKind] = {"permanent": "permanent", "wind": "wind", "seismic": "seismic"}
_SIDES = {"moment_b_knm": "width B", "moment_l_knm": "length L"}


def read_schedule(table: KeyedTable, cases: ColumnCases, pattern: str, batch: Batch) -> None:
    _state_assumptions(table, cases, batch)
    for row in rows_of_loads(table, batch):
        name = row.text(table.column("id"))
        if table.has("id") and not name:
            raise InputError(f"{row.place}: the column has no name")
        if kind_of_case(case := row.text(table.column("case"))) == "factored":
            raise factored_error(row.place, case)
        name = name or f"{pattern}-{len(batch.footings) + 1}"
        batch.footings.append(_footing(name, row, table, cases))


def _state_assumptions(table: KeyedTable, cases: ColumnCases, batch: Batch) -> None:
    for column in table.all_of(*_SIDES):
        batch.assume(f"{column.title} is taken to move the load along the {_SIDES[column.key]}")
    for column in filter(_lifts, table.all_of(*FURTHER)):
        batch.assume(f"{column.title} is taken to act upward")
    by_kind = defaultdict(list)
    for case in dict.fromkeys(cases.values()):
        by_kind[kind_of_case(case)].append(case)
    for kind, names in by_kind.items():
        taken = f"are taken as {kind} loads" if len(names) > 1 else f"is taken as a {kind} load"
        batch.assume(f"{first_few(names, 8)} {taken}")


def _footing(name: str, row: KeyedRow, table: KeyedTable, cases: ColumnCases) -> Footing:
    forces = forces_in(row, table.all_of(*LOADS), table)
    values = overrides_in(row, table)
    by_case: dict[tuple[str, CaseKind], list[KeyedColumn]] = defaultdict(list)
    for column, value in forces.values.items():
        if case := _case_of(column, cases, column in forces.both_ways):
            by_case[case].append(column)
        elif column in forces.both_ways:
            raise InputError(f"{row.place}, {column.title}: a permanent load cannot be ±")
        else:
            values[column.key] = value
    actions: list[Action] = []
    for (case_name, kind), columns in by_case.items():
        actions += _actions(case_name, kind, columns, forces, table)
    _check_vertical(name, row, values, actions)
    doubts = doubts_about(actions)
    has_live = "variable_kn" in values or any(kind == "variable" for _, kind in by_case)
    if not has_live and (table.has("variable_kn") or "vertical_kn" not in values):
        doubts.append(Doubt("cases_missing", "Its row gives no variable load, so it has none"))
    return Footing(name, action=tuple(actions), doubt=tuple(doubts), **values)


def _case_of(
    column: KeyedColumn, cases: ColumnCases, both_ways: bool
) -> tuple[str, CaseKind] | None:
    """Name the action that a column belongs to; None if it fills a field of the footing itself."""
    heading = name_and_unit(column.title)[0]
    if column in cases:
        return cases[column], kind_of_case(cases[column]) or "variable"
    if column.key in FURTHER:
        name = heading if heading and (column.chosen or _lifts(column)) else column.key.capitalize()
        return name, _KINDS.get(column.key, "variable")
    if both_ways and column.key not in VERTICALS:
        return heading or column.key, "variable"
    return None


def _lifts(column: KeyedColumn) -> bool:
    """Tell whether a load is headed as uplift. It then acts upward, whatever its sign."""
    return bool(re.search(r"(?i)uplift|tension", column.title))


def _actions(
    case: str, kind: CaseKind, columns: list[KeyedColumn], forces: RowForces, table: KeyedTable
) -> list[Action]:
    keys = {column: column.key if column.key in LOAD_KEYS else "vertical_kn" for column in columns}
    if len(set(keys.values())) < len(keys):
        raise InputError(f"{table.cells.title}: two columns give the same force of {case}")
    load = {key: forces.values[column] for column, key in keys.items()}
    if any(_lifts(column) for column, key in keys.items() if key == "vertical_kn"):
        load["vertical_kn"] = -abs(load["vertical_kn"])
    opposite = {key: -load[key] for column, key in keys.items() if column in forces.both_ways}
    loads = corners([load, load | opposite]) if opposite else [load]
    return actions_of_case(case, kind, loads)


def _check_vertical(
    name: str, row: KeyedRow, values: dict[str, Any], actions: list[Action]
) -> None:
    """Require a downward load. Drop a total beside its parts, after checking their sum."""
    permanent = sum(action.vertical_kn or 0 for action in actions if action.kind == "permanent")
    if values.get("vertical_kn", 0) < 0:
        raise InputError(f"{row.place}: the load on {name} is negative, and the others are not")
    if not (values.get("vertical_kn") or values.get("permanent_kn") or permanent > 0):
        raise InputError(f"{row.place}: {name} has no vertical or permanent load")
    if "vertical_kn" in values and ("permanent_kn" in values or permanent):
        steady = permanent + values.get("permanent_kn", 0) + values.get("variable_kn", 0)
        if not _adds_up(values.pop("vertical_kn"), steady, actions):
            cause = "the load is not the sum of its permanent and variable parts"
            raise InputError(f"{row.place}: {cause}")


def _adds_up(total: float, steady: float, actions: list[Action]) -> bool:
    variable = (a for a in actions if a.kind == "variable" and a.group != WIND_GROUP)
    further = sum(max(action.vertical_kn or 0, 0) for action in variable)
    return any(abs(total - parts) <= 0.01 * parts for parts in (steady, steady + further))
