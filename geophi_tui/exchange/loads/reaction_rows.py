"""The rows of a table of reactions, gathered by support and by load case."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.case_choice import Case
from geophi_tui.exchange.loads.case_names import without_step
from geophi_tui.exchange.loads.cells import RowForces, forces_in, overrides_in, rows_of_loads
from geophi_tui.exchange.loads.columns import FORCES, LOADS, MOMENTS, ColumnCases
from geophi_tui.exchange.questions import SKIP
from geophi_tui.exchange.tables.keyed import KeyedRow, KeyedTable
from geophi_tui.text.errors import InputError


class CaseStep(NamedTuple):
    """One row of a case. `name` is "max", "min", another step's number, or ""."""

    name: str
    place: str
    forces: RowForces


@dataclass
class Support:
    name: str
    overrides: dict[str, Any] = field(default_factory=dict)
    steps: dict[str, list[CaseStep]] = field(default_factory=lambda: defaultdict(list))
    has_blanks: bool = False

    @property
    def has_one_row(self) -> bool:
        return sum(map(len, self.steps.values())) == 1


def supports_in(
    table: KeyedTable, column_cases: ColumnCases, pattern: str, batch: Batch
) -> tuple[list[Support], dict[str, Case]]:
    supports: dict[tuple[str, str], Support] = {}
    cases: dict[str, Case] = {}
    along_axes = [c for c in table.all_of(*FORCES, *MOMENTS) if not table.is_empty(c)]
    for key, written, row in _named_rows(table, pattern, batch):
        support = supports.setdefault(key, Support(key[0]))
        support.overrides = overrides_in(row, table) | support.overrides
        case, step = without_step(written)
        step = " ".join([step, *map(row.text, table.all_of("step"))]).strip().lower()
        forces = forces_in(row, table.all_of(*LOADS), table)
        support.has_blanks |= any(column not in forces.values for column in along_axes)
        by_case = _by_heading(forces, column_cases, table) if column_cases else {case: forces}
        for name, forces in by_case.items():
            _add_step(support, name, CaseStep(step, row.place, forces), batch)
            cases.setdefault(name, Case(name, row.text(table.column("case_type")))).include(forces)
    if not supports:
        raise InputError(f"{table.cells.title}: has no rows of data")
    for column in column_cases:
        # The first column of each force now stands for those of all the cases.
        column.key = column.key if column is table.column(column.key) else SKIP
    storeys = Counter(name for name, _ in supports)
    for (name, storey), support in supports.items():
        if table.has("case") and storeys[name] > 1:
            support.name = f"{name} {storey}".strip()
    return list(supports.values()), cases


def _named_rows(
    table: KeyedTable, pattern: str, batch: Batch
) -> Iterator[tuple[tuple[str, str], str, KeyedRow]]:
    """Yield the support's name and storey, the case, and the row.

    Among rows of cases, a blank support or case is that of the row above. In a table with no
    cases, every row is a support of its own.
    """
    by_case, named = table.has("case", "id_and_case"), table.has("id", "id_and_case")
    storey = table.column("storey") if _storeys_share_labels(table) else None
    first_spelling: dict[str, str] = {}
    key, case = ("", ""), ""
    for number, row in enumerate(rows_of_loads(table, batch), 1):
        name, written = _names_in(row, table)
        if not by_case:
            key = (name if named else f"{pattern}-{number}", str(number))
        elif name or not named:
            name = first_spelling.setdefault(f"support {name.casefold()}", name)
            key = (name or f"{pattern}-1", row.text(storey))
        case = first_spelling.setdefault(f"case {written.casefold()}", written) or case
        if not key[0]:
            raise InputError(f"{row.place}: the support has no name")
        if by_case and not case:
            raise InputError(f"{row.place}: the load case has no name")
        yield key, case, row


def _storeys_share_labels(table: KeyedTable) -> bool:
    storey = table.column("storey")
    if storey is None:
        return False
    rows = {(*_names_in(row, table), row.text(storey)) for row in table.rows}
    return len({(name, case) for name, case, _ in rows}) < len(rows)


def _names_in(row: KeyedRow, table: KeyedTable) -> tuple[str, str]:
    """Return the support and the case. Robot writes both in one cell, as `12/ 3 (C)`."""
    if both := table.column("id_and_case"):
        support, _, case = row.text(both).partition("/")
        return support.strip(), re.sub(r"\(C\)", "combination", case).strip()
    return row.text(table.column("id")), " ".join(row.text(table.column("case")).split())


def _by_heading(
    forces: RowForces, column_cases: ColumnCases, table: KeyedTable
) -> dict[str, RowForces]:
    by_case: dict[str, RowForces] = {}
    for column, value in forces.values.items():
        case = column_cases[column]
        own = by_case.setdefault(case, RowForces({}, set()))
        first = table.column(column.key) or column
        if first in own.values:
            raise InputError(f"{table.cells.title}: two columns give {column.key} of {case}")
        own.values[first] = value
        if column in forces.both_ways:
            own.both_ways.add(first)
    return by_case


def _add_step(support: Support, case: str, step: CaseStep, batch: Batch) -> None:
    earlier = next((each for each in support.steps[case] if each.name == step.name), None)
    if earlier is None:
        support.steps[case].append(step)
    elif earlier.forces == step.forces:
        batch.skipped.append(f"{step.place}: it repeats another row, and is counted once")
    else:
        cause = f"{support.name} has another row for {case}, with other loads"
        raise InputError(f"{step.place}: {cause} ({earlier.place})")
