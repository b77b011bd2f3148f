"""The cells of a row of loads. A load that is missing or unreadable stops the import."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from geophi_tui.exchange.batch import Batch, is_gap_marker
from geophi_tui.exchange.loads.columns import OVERRIDES
from geophi_tui.exchange.tables.cells import is_number
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedRow, KeyedTable
from geophi_tui.text.errors import InputError

_BOTH_WAYS = re.compile(r"(?:±|∓|\+/?-|-/\+)\s*(.*)")
_TOTAL = re.compile(r"(?i)(grand |sub)?totals?( loads?)?:?|sum(mation)?( of .*)?|[Σ∑]|cog\b.*")


class RowForces(NamedTuple):
    """A row's numbers by column. Those that act `both_ways` were written with ±."""

    values: dict[KeyedColumn, float]
    both_ways: set[KeyedColumn]


def forces_in(row: KeyedRow, columns: Iterable[KeyedColumn], table: KeyedTable) -> RowForces:
    forces = RowForces({}, set())
    for column in columns:
        text = row.text(column)
        if is_gap_marker(text) and re.match(r"[-−]9{4}|.*[eE]", text):
            raise InputError(
                f"{row.place}, {column.title}: {text} stands for no value; put the load in the file"
            )
        if signed := _BOTH_WAYS.fullmatch(text):
            forces.both_ways.add(column)
        if text:
            forces.values[column] = table.value(row, column, signed[1] if signed else text)
    return forces


def overrides_in(row: KeyedRow, table: KeyedTable) -> dict[str, Any]:
    values = {key: table.value(row, table.column(key)) for key in OVERRIDES}
    return {key: value for key, value in values.items() if value is not None}


def rows_of_loads(table: KeyedTable, batch: Batch) -> Iterator[KeyedRow]:
    naming = table.all_of("id", "id_and_case", "case")
    for row in table.shown_rows(batch):
        table.check_width(row)
        # A case may be called Total too.
        names = {row.words[0], row.text(table.column("id"))} - {row.text(table.column("case"))}
        lone = len(row.words) == 1 and not is_number(row.words[0])
        if any(map(_TOTAL.fullmatch, names)):
            batch.skipped.append(f"{row.place}: this row is a total, not a column")
        elif lone and (" " in row.words[0] or not any(map(row.text, naming))):
            batch.remark_on_stray_text(f"line {row.line}", row.words[0])
        else:
            yield row
