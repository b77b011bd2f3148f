"""The numbers in a row of ground data. A bad row is skipped, and the rest are read."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from geophi_tui.exchange.ags.shear_rows import FaultError, ShearRows, SkipError
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import Batch
from geophi_tui.project.fields import impossible_values
from geophi_tui.project.records import Record
from geophi_tui.text.units import Kind

T = TypeVar("T")
RowsByGroup = dict[str, list[AgsRow]]


def number_in(row: AgsRow, heading: str, kind: Kind = Kind.NUMBER) -> float | None:
    if kind is Kind.NUMBER:
        row = AgsRow(row.group, row.line, row.cells, {}, clashes=row.clashes)
    return ShearRows(row.group, [row]).number(row, heading, kind) if row.get(heading) else None


def depth_in(row: AgsRow, heading: str) -> float:
    if (depth := number_in(row, heading, Kind.LENGTH)) is None:
        raise FaultError(f"{row.place}: the row has no depth")
    return depth


def check_possible(row: AgsRow, record: Record) -> None:
    for spec, problem in impossible_values(record):
        raise FaultError(f"{row.place}: {spec.label} {problem}")


def read_each(rows: Iterable[AgsRow], read: Callable[[AgsRow], T], batch: Batch) -> list[T]:
    found = []
    for row in rows:
        try:
            found.append(read(row))
        except SkipError as error:
            batch.skipped.append(str(error))
    return found
