"""A schedule of columns: a footing for each row, with its kinds of load side by side."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads import actions
from geophi_tui.exchange.loads.actions import Span
from geophi_tui.exchange.loads.cases import CaseKind, kind_of_case
from geophi_tui.exchange.loads.columns import FURTHER, LOADS
from geophi_tui.exchange.loads.factored import as_factored
from geophi_tui.exchange.loads.rows import Forces, forces_in, own_values, rows_of_loads
from geophi_tui.exchange.tables.headings import parted
from geophi_tui.exchange.tables.keyed import Keyed, KeyedColumn, KeyedRow
from geophi_tui.project.records import Action, Doubt, Footing
from geophi_tui.project.records.footing import LOAD_KEYS
from geophi_tui.text.errors import InputError

_KINDS: dict[str, CaseKind] = {"permanent": "permanent", "wind": "wind", "seismic": "seismic"}
_SIDES = {"moment_b_knm": "width B", "moment_l_knm": "length L"}


def read_schedule(
    table: Keyed, cases: Mapping[KeyedColumn, str], pattern: str, batch: Batch
) -> None:
    """`cases` names the case of each column that is headed with one, as `Wind Mx` is."""
    for column in table.all_of(*_SIDES):
        batch.assume(f"{column.title} is taken to move the load along the {_SIDES[column.key]}")
    for case in dict.fromkeys(cases.values()):
        batch.assume(f"{case} is taken as a {kind_of_case(case)} load")
    for row in rows_of_loads(table, batch):
        name = row.text(table.column("id"))
        if table.has("id") and not name:
            raise InputError(f"{row.place}: the column has no name")
        if kind_of_case(case := row.text(table.column("case"))) == "factored":
            raise as_factored(row.place, case)
        footing = _footing(name or f"{pattern}-{len(batch.footings) + 1}", row, table, cases)
        if (
            table.has("variable_kn")
            and footing.variable_kn is None
            and not row.text(table.column("variable_kn"))
        ):
            said = "Its row gives no variable load, so it has none"
            footing = replace(footing, doubt=(*footing.doubt, Doubt("cases_missing", said)))
        batch.footings.append(footing)


def _footing(name: str, row: KeyedRow, table: Keyed, cases: Mapping[KeyedColumn, str]) -> Footing:
    forces = forces_in(row, table.all_of(*LOADS), table)
    values: dict[str, Any] = {}
    by_case: dict[tuple[str, CaseKind], list[KeyedColumn]] = defaultdict(list)
    for column, value in forces.values.items():
        if column in cases:
            by_case[cases[column], kind_of_case(cases[column]) or "variable"].append(column)
        elif column.key in FURTHER:
            own = (
                parted(column.title)[0]
                if len(table.all_of(column.key)) > 1 or column.chosen
                else ""
            )
            by_case[own or column.key.capitalize(), _KINDS.get(column.key, "variable")].append(
                column
            )
        elif column not in forces.both_ways:
            values[column.key] = value
        elif column.key in ("vertical_kn", "permanent_kn"):
            raise InputError(f"{row.place}, {column.title}: a weight cannot act both ways")
        else:
            by_case[parted(column.title)[0] or column.key, "variable"].append(column)
    made = [
        a
        for (case, kind), columns in by_case.items()
        for a in _actions(case, kind, columns, forces, table)
    ]
    _check_vertical(name, row, values, made)
    doubts = [actions.SEISMIC] if any(action.group == "seismic" for action in made) else []
    doubts += [actions.WIND_ONE_WAY] if actions.has_one_way_wind(made) else []
    return Footing(
        name, action=tuple(made), doubt=tuple(doubts), **values, **own_values(row, table)
    )


def _actions(
    case: str, kind: CaseKind, columns: list[KeyedColumn], forces: Forces, table: Keyed
) -> list[Action]:
    keys = {column: column.key if column.key in LOAD_KEYS else "vertical_kn" for column in columns}
    if len(set(keys.values())) < len(keys):
        raise InputError(f"{table.cells.title}: two columns give the same force of {case}")
    load = {key: forces.values[column] for column, key in keys.items()}
    turned = {key: -load[key] for column, key in keys.items() if column in forces.both_ways}
    loads = Span.of([load, load | turned]).corners() if turned else [load]
    return actions.actions_of_case(case, kind, loads)


def _check_vertical(name: str, row: KeyedRow, values: dict[str, Any], made: list[Action]) -> None:
    """Drop a total that stands beside its parts, once it is seen to be their sum."""
    permanent = sum(action.vertical_kn or 0 for action in made if action.kind == "permanent")
    if values.get("vertical_kn", 0) < 0:
        raise InputError(f"{row.place}: the load on {name} is negative, and the others are not")
    if not (values.get("vertical_kn") or values.get("permanent_kn") or permanent > 0):
        raise InputError(f"{row.place}: {name} has no vertical or permanent load")
    if "vertical_kn" in values and ("permanent_kn" in values or permanent):
        steady = permanent + values.get("permanent_kn", 0) + values.get("variable_kn", 0)
        further = sum(
            max(a.vertical_kn or 0, 0) for a in made if a.kind == "variable" and a.group != "wind"
        )
        total = values.pop("vertical_kn")
        if all(abs(total - parts) > 0.01 * parts for parts in (steady, steady + further)):
            raise InputError(
                f"{row.place}: the load is not the sum of its permanent and variable parts"
            )
