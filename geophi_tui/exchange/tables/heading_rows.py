"""Finding which rows of a table of tests are titles, which are headings, and which are data."""

import re
from dataclasses import replace
from itertools import zip_longest
from statistics import median

from geophi_tui.exchange.tables.cells import CellRow, Cells, count_numbers, is_number, texts_in
from geophi_tui.exchange.tables.vocabulary import FIELDS, quantity_named
from geophi_tui.text.units import is_unit

SEARCHED_ROWS = 200


def in_columns(cells: Cells) -> Cells:
    """Return the cells with a column for each quantity, however their specimens are set out."""
    return cells if len(cells.rows) > SEARCHED_ROWS else _turn_upright(_gather_lists(cells))


def headings_in(rows: list[CellRow]) -> tuple[int, int]:
    """Return where the headings start, and where the data does."""
    searched = rows[:SEARCHED_ROWS]
    return _known_headings(searched) or headings_above_numbers(searched)


def _quantities(row: CellRow) -> set[str]:
    return set() if count_numbers(row) else set(map(quantity_named, texts_in(row))) - {""}


def _is_measured(quantity: str) -> bool:
    return quantity not in ("", "depth") and FIELDS[quantity].numeric


def names_columns(row: CellRow) -> bool:
    return len(list(filter(_is_measured, _quantities(row)))) >= 2


def quantities_by_column(row: CellRow) -> dict[int, str]:
    if count_numbers(row) or len(texts_in(row)) < 2:
        return {}
    named = (quantity_named(str(cell)) for cell in row)
    return {index: quantity for index, quantity in enumerate(named) if _is_measured(quantity)}


def _is_title(row: CellRow, below: CellRow) -> bool:
    """Recognise a row that only looks like headings, with the help of the next.

    `Borehole:, BH1, Soil:, Clay` labels its own values. `Specimen, A, B, C` is over the labels
    of other rows. `Sample, U1, Depth, top` names nothing that is measured, and is over headings.
    """
    texts, under = texts_in(row), texts_in(below)
    colons = [text.endswith(":") for text in texts]
    if all(colons[::2]) and not any(colons[1::2]):
        return True
    label = under[0] if count_numbers(below) and len(under[0]) > 2 else ""
    if quantity_named(texts[0]) in ("test", "specimen") and _is_measured(quantity_named(label)):
        return True
    if len(set(under)) < 2 or any(_start_as_numbers(below)) or _is_units(below):
        return False
    return not any(map(_is_measured, _quantities(row)))


def _score(rows: list[CellRow], number: int) -> int:
    named = len(_quantities(rows[number]))
    if named and _is_title(rows[number], next(filter(texts_in, rows[number + 1 :]), [])):
        return 0
    return named


def _is_units(row: CellRow) -> bool:
    texts = texts_in(row)
    units = [text for text in texts if is_unit(text.strip("()[]")) or text[0] in "(["]
    return 0 < len(texts) <= 2 * len(units)


def _start_as_numbers(row: CellRow) -> list[bool]:
    """Mark the cells that start as numbers, so that a row of mistyped ones is still data."""
    return [bool(re.match(r"[-+.]?\d", text)) for text in texts_in(row)]


def _has_data(rows: list[CellRow]) -> bool:
    return len([row for row in rows if 2 * count_numbers(row) > len(texts_in(row)) > 1]) > 1


def _known_headings(rows: list[CellRow]) -> tuple[int, int] | None:
    """Find where headings that name two quantities or more start, and where the data does."""
    last_number = max((n for n, row in enumerate(rows) if count_numbers(row)), default=0)
    scores = [_score(rows, number) for number in range(last_number)]
    if max(scores, default=0) < 2:
        return None
    best = scores.index(max(scores))
    # A second table, with more headings, must not hide a first one above it.
    start = next((n for n in range(best) if scores[n] >= 2 and _has_data(rows[n + 1 : best])), best)
    return start, next(n for n in range(start + 1, len(rows)) if not _continues_headings(rows[n]))


def _continues_headings(row: CellRow) -> bool:
    has_words = len(texts_in(row)) != 1 and not any(_start_as_numbers(row))
    return not count_numbers(row) and (has_words or _is_units(row))


def headings_above_numbers(rows: list[CellRow]) -> tuple[int, int]:
    """Find where headings that are not known start, and where the data under them does."""
    start = end = _first_row_of_numbers(rows)
    width = len(texts_in(rows[end])) if end < len(rows) else 0
    for n in reversed([n for n in range(end) if texts_in(rows[n])][-2:]):
        if not _could_be_headings(rows[n], width) or (start < end and not _is_units(rows[start])):
            break
        start = n
    return start, end


def _first_row_of_numbers(rows: list[CellRow]) -> int:
    counts = list(map(count_numbers, rows))
    usual = min(2, median(list(filter(None, counts)) or [1]))
    first = next((n for n, count in enumerate(counts) if count >= usual), len(rows))
    while first and counts[first - 1] and all(_start_as_numbers(rows[first - 1])):
        first -= 1
    return first


def _could_be_headings(row: CellRow, width: int) -> bool:
    """Rule out a title, which is narrower than its table or is one cell merged across it."""
    texts = texts_in(row)
    if len(row) < width or count_numbers(row) or texts[0].endswith(":"):
        return False
    return len(texts if _is_units(row) else set(texts)) >= min(2, width)


def _turn_upright(cells: Cells) -> Cells:
    """Transpose a table whose specimens run across, with its headings down the side."""
    rows = [row for _, row in cells.rows]
    if _known_headings(rows):
        return cells
    across = [row for row in rows if len(texts_in(row)) > 2 and not is_number(texts_in(row)[0])]
    if len(_quantities([texts_in(row)[0] for row in across if count_numbers(row) > 1])) < 2:
        return cells
    turned = [list(column) for column in zip_longest(*across, fillvalue="")]
    return replace(cells, rows=list(enumerate(turned, 1)), turned=True)


def _gather_lists(cells: Cells) -> Cells:
    """Make a table of blocks that each list one specimen's values, as `Cell pressure (kPa), 50`."""
    if any(count_numbers(row) > 1 for _, row in cells.rows):
        return cells
    blocks: list[tuple[int, dict[str, str]]] = []
    rows, labels = [], dict[str, str]()
    for line, row in cells.rows:
        label, *rest = texts_in(row) or [""]
        heading = label.rstrip(":= ")
        if len(rest) in (1, 2) and _is_measured(quantity_named(heading)):
            if not blocks or label in blocks[-1][1]:
                blocks.append((line, {}))
            blocks[-1][1][label], labels[label] = " ".join(rest), heading
        elif not blocks:
            rows.append((line, row))
    if len(blocks) < 2 or len(labels) < 2:
        return cells
    rows.append((blocks[0][0], list(labels.values())))
    rows += [(line, [block.get(label, "") for label in labels]) for line, block in blocks]
    return replace(cells, rows=rows)
