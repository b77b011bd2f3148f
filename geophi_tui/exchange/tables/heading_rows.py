"""Which rows of a sheet of tests are titles, which are headings, and where the data starts."""

import re
from dataclasses import replace
from itertools import zip_longest
from statistics import median

from geophi_tui.exchange.tables.cells import Cells, CellValue, as_text, is_number
from geophi_tui.exchange.tables.vocabulary import FIELDS, quantity_of, split_header
from geophi_tui.text.units import is_unit

SEARCHED_ROWS = 200


def in_columns(cells: Cells) -> Cells:
    """Return the sheet with a column for each quantity, however its specimens are set out."""
    return _upright(_gathered(cells))


def headings_in(rows: list[list[CellValue]]) -> tuple[int, int]:
    """Return where the headings start, and where the data does."""
    searched = rows[:SEARCHED_ROWS]
    return _known_headings(searched) or headings_above_numbers(searched)


def count_numbers(row: list[CellValue]) -> int:
    return sum(map(is_number, row))


def filled(row: list[CellValue]) -> list[str]:
    return [as_text(cell) for cell in row if cell != ""]


def _quantities(row: list[CellValue]) -> set[str]:
    """Return the quantities that a row of words names."""
    if count_numbers(row):
        return set()
    return {q for cell in filled(row) if (q := quantity_of(split_header(cell), None))}


def _is_measured(quantity: str | None) -> bool:
    return quantity is not None and FIELDS[quantity].numeric and quantity != "depth"


def names_columns(row: list[CellValue]) -> bool:
    return sum(map(_is_measured, _quantities(row))) >= 2


def quantities_by_column(row: list[CellValue]) -> dict[int, str]:
    """Return the measured quantities that a row of several words names, each by its column."""
    if count_numbers(row) or len(filled(row)) < 2:
        return {}
    named = (quantity_of(split_header(as_text(cell)), None) if cell else None for cell in row)
    return {index: name for index, name in enumerate(named) if name and _is_measured(name)}


def _is_title(row: list[CellValue], below: list[CellValue]) -> bool:
    """Tell a row that only looks like headings from one that is, with the help of the next.

    `Borehole:, BH1, Soil:, Clay` labels its own values. `Specimen, A, B, C` is over the labels
    of other rows. `Sample, U1, Depth, top` names nothing that is measured, and is over headings.
    """
    cells, under = filled(row), filled(below)
    if all(cell.endswith(":") for cell in cells[::2]) and not any(
        c.endswith(":") for c in cells[1::2]
    ):
        return True
    first, first_under = (
        quantity_of(split_header(c[0]), None) if c else None for c in (cells, under)
    )
    if (
        first in ("test", "specimen")
        and _is_measured(first_under)
        and len(under[0]) > 2
        and count_numbers(below)
    ):
        return True
    over_headings = len(set(under)) > 1 and not any(_mistyped(below)) and not _is_units(below)
    return over_headings and not any(map(_is_measured, _quantities(row)))


def _score(rows: list[list[CellValue]], number: int) -> int:
    """Count the quantities that a row names as a heading."""
    named = len(_quantities(rows[number]))
    below = next((row for row in rows[number + 1 :] if filled(row)), []) if named else []
    return 0 if named and _is_title(rows[number], below) else named


def _is_units(row: list[CellValue]) -> bool:
    cells = filled(row)
    units = [cell for cell in cells if is_unit(cell.strip("()[]")) or cell[0] in "(["]
    return 0 < len(cells) <= 2 * len(units)


def _mistyped(row: list[CellValue]) -> list[bool]:
    """Which cells start as numbers. A row with a slip in each is still data, to be named as bad."""
    return [bool(re.match(r"[-+.]?\d", cell)) for cell in filled(row)]


def _has_data(rows: list[list[CellValue]]) -> bool:
    return sum(2 * count_numbers(row) > len(filled(row)) > 1 for row in rows) > 1


def _known_headings(rows: list[list[CellValue]]) -> tuple[int, int] | None:
    """Where headings that name two quantities or more start, and where the data does."""
    last_number = max((n for n, row in enumerate(rows) if count_numbers(row)), default=0)
    scores = [_score(rows, number) for number in range(last_number)]
    if max(scores, default=0) < 2:
        return None
    best = scores.index(max(scores))
    # A second table, with more headings, must not hide a first one above it.
    start = next((n for n in range(best) if scores[n] >= 2 and _has_data(rows[n + 1 : best])), best)

    def continues_heading(row: list[CellValue]) -> bool:
        wordy = len(filled(row)) != 1 and not any(_mistyped(row))
        return not count_numbers(row) and (wordy or _is_units(row))

    return start, next(n for n in range(start + 1, len(rows)) if not continues_heading(rows[n]))


def headings_above_numbers(rows: list[list[CellValue]]) -> tuple[int, int]:
    """Find where headings that are not known start, and where the data under them does."""
    usual = min(2, median([count for row in rows if (count := count_numbers(row))] or [1]))
    first = next((n for n, row in enumerate(rows) if count_numbers(row) >= usual), len(rows))
    while first and count_numbers(rows[first - 1]) and all(_mistyped(rows[first - 1])):
        first -= 1
    width = len(filled(rows[first])) if first < len(rows) else 0
    start = first
    for n in reversed([n for n in range(first) if filled(rows[n])][-2:]):
        # A title is narrower than its table, or is one cell merged across it.
        words = filled(rows[n]) if len(rows[n]) >= width else []
        distinct = len(words) if _is_units(rows[n]) else len(set(words))
        wide = (
            distinct >= min(2, width) and not count_numbers(rows[n]) and not words[0].endswith(":")
        )
        if not wide or (start < first and not _is_units(rows[start])):
            break
        start = n
    return start, first


def _upright(cells: Cells) -> Cells:
    """A table whose specimens run across, with its headings down the side, turned the usual way."""
    rows = [row for _, row in cells.rows[:SEARCHED_ROWS]]
    if _known_headings(rows) or len(cells.rows) > SEARCHED_ROWS:
        return cells
    across = [row for row in rows if len(filled(row)) > 2 and not is_number(filled(row)[0])]
    measured = [filled(row)[0] for row in across if count_numbers(row) > 1]
    if len(measured) < 2 or len(_quantities(list(measured))) < 2:
        return cells
    turned = [list(column) for column in zip_longest(*across, fillvalue="")]
    return replace(cells, rows=list(enumerate(turned, 1)), turned=True)


def _gathered(cells: Cells) -> Cells:
    """Make a table of blocks that each list one specimen's values, as `Cell pressure (kPa), 50`."""
    if len(cells.rows) > SEARCHED_ROWS or any(count_numbers(row) > 1 for _, row in cells.rows):
        return cells
    blocks: list[tuple[int, dict[str, CellValue]]] = []
    titles = []
    for line, row in cells.rows:
        label, *rest = filled(row) or [""]
        header = split_header(label.rstrip(":= "))
        if not (len(rest) in (1, 2) and _is_measured(quantity_of(header, None))):
            titles += [] if blocks else [(line, row)]
            continue
        if not blocks or label in blocks[-1][1]:
            blocks.append((line, {}))
        blocks[-1][1][label] = " ".join(rest)
    labels = list(dict.fromkeys(label for _, block in blocks for label in block))
    if len(blocks) < 2 or len(labels) < 2:
        return cells
    heading: list[CellValue] = [label.rstrip(":= ") for label in labels]
    body = [(line, [block.get(label, "") for label in labels]) for line, block in blocks]
    return replace(cells, rows=[*titles, (blocks[0][0], heading), *body])
