"""The units and the decimal mark of a log or a table of loads."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.questions import (
    SKIP,
    one_of,
)
from geophi_tui.exchange.tables.keyed import Keyed, KeyedColumn
from geophi_tui.exchange.tables.values import THOUSANDS, decimal_mark
from geophi_tui.text.units import Kind, Unit, find_unit, unit_named


def settle_numbers(table: Keyed, columns: Sequence[KeyedColumn], batch: Batch) -> None:
    """Find the decimal mark, and give each of these columns its unit."""
    texts = [cell for row in table.rows for c in columns if isinstance(cell := row.cell(c), str)]
    texts = [part for text in texts for part in re.findall(r"\d[\d.,]*", text)]
    table.decimal = table.options.decimal or decimal_mark(texts, table.cells.delimiter)
    if table.decimal is None and table.cells.delimiter in (";", "\t"):
        for text in islice(filter(THOUSANDS.fullmatch, texts), 1):
            whole = text.replace(".", "")
            batch.doubt(
                "unit_guessed",
                f"in {batch.source}, {text} is read with a decimal point, not as {whole}",
            )
    for column in columns:
        column.unit = _unit_of(table, column)
    bare = [c for c in columns if c.unit is None and _needs_unit(table, c)]
    for column in bare:
        column.unit = _unit_in_titles(table, table.fields[column.key].kind)
    if titled := [column.unit.symbol for column in bare if column.unit]:
        batch.assume(f"the units, {' and '.join(dict.fromkeys(titled))}, are those of the title")
    _guess_units(table, [column for column in bare if column.unit is None], columns, batch)


def _needs_unit(table: Keyed, column: KeyedColumn) -> bool:
    """Unless its cells carry their own, or all of them are 0."""
    if table.fields[column.key].kind in (Kind.NUMBER, Kind.PERCENT):
        return False
    return any(re.search(r"[1-9][\d.,]*$", text) for text in table.texts(column))


def _unit_of(table: Keyed, column: KeyedColumn) -> Unit | None:
    kind = table.fields[column.key].kind
    if kind is Kind.NUMBER or not column.stated_unit:
        return None
    if column.chosen and ":" in table.options.columns.get(str(column.index + 1), "").rstrip(":"):
        return unit_named(column.stated_unit, kind)
    if unit := find_unit(column.stated_unit, kind):
        return unit
    blank = replace(column.blank(one_of(column.key, SKIP)), wants_unit=True)
    raise table.ask(
        f"{column.name} is in '{column.stated_unit}', which is not a unit of {kind}", blank
    )


def _unit_in_titles(table: Keyed, kind: Kind) -> Unit | None:
    """Read `Units: kN, m`, `Loads in kips` or `Depths (ft)`, if they give one unit of a kind."""
    text = " ; ".join(" ".join(row.words) for row in table.titles)
    phrases = re.findall(r"(?i)\bunits?\b([^;]*)|\bin ([^;]*)|[(\[]([^()\[\];\d]*)[)\]]", text)
    words = [w for found in phrases for w in re.findall(r"[^\s,:=()]+", " ".join(found))[:6]]
    words += [f"{force}-{arm}" for force in words for arm in words]
    words += [part for word in words for part in word.split("-")]
    units = {find_unit(word, kind) for word in words if word not in ("in", "N", "n")} - {None}
    return units.pop() if len(units) == 1 else None


def _guess_units(
    table: Keyed, bare: Sequence[KeyedColumn], columns: Sequence[KeyedColumn], batch: Batch
) -> None:
    """Take the unit of the like columns or else the project's, and leave a doubt."""
    for column in bare:
        spec = table.fields[column.key]
        alike = {c.unit for c in columns if c.stated_unit and table.fields[c.key].kind is spec.kind}
        column.unit = (
            alike.pop() if len(alike) == 1 else spec.unit(table.options.project.project.units)
        )
    if units := " and ".join(dict.fromkeys(c.unit.symbol for c in bare if c.unit)):
        names = ", ".join(column.title or column.name for column in bare)
        batch.doubt("unit_guessed", f"no unit is given for {names}, so {units} is assumed")
