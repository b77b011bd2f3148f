"""The units and the decimal mark of a log or a table of loads."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, takewhile

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.questions import SKIP, one_of
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.text.units import Kind, Unit, find_unit, is_unit, unit_named

_SAMPLED_ROWS = 2000
_UNITS_FOLLOW = re.compile(r"(?i)\b(?:unit|depth|load|force|moment|reaction|dimension)s?\b")
_BETWEEN_UNITS = ("in", "are", "is", "given", "and", "of")


def settle_numbers(table: KeyedTable, columns: Sequence[KeyedColumn], batch: Batch) -> None:
    _settle_decimal_mark(table, columns, batch)
    for column in columns:
        column.unit = _unit_of(table, column)
    bare = [column for column in columns if column.unit is None and _needs_unit(table, column)]
    for column in bare:
        column.unit = _unit_in_titles(table, table.fields[column.key].kind)
    if symbols := _symbols_of(bare):
        batch.assume(f"the title gives the units: {' and '.join(symbols)}")
    _guess_units(table, [column for column in bare if column.unit is None], columns, batch)


def _symbols_of(columns: Sequence[KeyedColumn]) -> list[str]:
    return list(dict.fromkeys(column.unit.symbol for column in columns if column.unit))


def _settle_decimal_mark(table: KeyedTable, columns: Sequence[KeyedColumn], batch: Batch) -> None:
    cells = (row.cell(column) for row in islice(table.rows, _SAMPLED_ROWS) for column in columns)
    sample = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
    texts = [part for cell in sample for part in re.findall(r"\d[\d.,]*", cell)]
    table.decimal = table.options.decimal or table.cells.decimal_mark(texts)
    if not table.decimal and (text := next(filter(table.cells.may_be_thousands, texts), "")):
        guess = f"{text} is read with a decimal point, and not as {text.replace('.', '')}"
        batch.doubt("unit_guessed", f"in {batch.source}, {guess}")


def _needs_unit(table: KeyedTable, column: KeyedColumn) -> bool:
    """Return whether a column has a dimension, and any bare number other than 0."""
    if table.fields[column.key].kind in (Kind.NUMBER, Kind.PERCENT):
        return False
    return any(re.search(r"[1-9][\d.,]*$", text) for text in table.texts(column))


def _unit_of(table: KeyedTable, column: KeyedColumn) -> Unit | None:
    kind = table.fields[column.key].kind
    if kind is Kind.NUMBER or not column.stated_unit:
        return None
    if column.chosen and ":" in table.options.columns.get(str(column.index + 1), "").rstrip(":"):
        return unit_named(column.stated_unit, kind)
    if unit := find_unit(column.stated_unit, kind):
        return unit
    blank = replace(column.blank(one_of(column.key, SKIP)), wants_unit=True)
    cause = f"{column.name} is in '{column.stated_unit}', which is not a unit of {kind}"
    raise table.ask(cause, blank)


def _unit_in_titles(table: KeyedTable, kind: Kind) -> Unit | None:
    """Read `Units: kN, m`, `Loads in kips` or `Depths (ft)`, if they give one unit of a kind."""
    words: list[str] = []
    for row in table.titles:
        for rest in _UNITS_FOLLOW.split(" ".join(row.words))[1:]:
            following = re.findall(r"[^\s,;:=()\[\]]+", rest.replace("-", " "))[:8]
            meant = (word for word in following if word.lower() not in _BETWEEN_UNITS)
            words += takewhile(is_unit, meant)
    words += [f"{force}-{arm}" for force, arm in pairwise(words)]
    units = {find_unit(word, kind) for word in words} - {None}
    return units.pop() if len(units) == 1 else None


def _guess_units(
    table: KeyedTable, bare: Sequence[KeyedColumn], columns: Sequence[KeyedColumn], batch: Batch
) -> None:
    """Take the unit of the like columns or else the project's, and leave a doubt."""
    for column in bare:
        spec = table.fields[column.key]
        alike = {c.unit for c in columns if c.stated_unit and table.fields[c.key].kind is spec.kind}
        usual = spec.unit(table.options.project.project.units)
        column.unit = alike.pop() if len(alike) == 1 else usual
    if units := _symbols_of(bare):
        names = ", ".join(column.title or column.name for column in bare)
        assumed = f"{' and '.join(units)} {'are' if len(units) > 1 else 'is'} assumed"
        if all(table.fields[column.key].kind in table.options.on_grid for column in bare):
            batch.assume(f"no unit is given for {names}, so {assumed}, as on the screen")
        else:
            batch.doubt("unit_guessed", f"no unit is given for {names}, so {assumed}")
