"""Parting the readings of specimens that stand side by side or one under another."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain, groupby, pairwise
from statistics import median

from geophi_tui.exchange.tables.cells import (
    CellRow,
    NumberedRow,
    as_text,
    cell_at,
    count_numbers,
    is_number,
)
from geophi_tui.exchange.tables.data_row import DataRow, travel_of
from geophi_tui.exchange.tables.heading_rows import names_columns, quantities_by_column
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout, find_layout
from geophi_tui.exchange.tables.title_values import bare_stress, constants_in
from geophi_tui.exchange.tables.vocabulary import CONFINING, LOADS, TRAVELS
from geophi_tui.text.errors import InputError

_LEAST_ROWS = 3
_CAPTION = re.compile(
    r"(?i)((specimen|test|sample|stage|trial)( no\.?)?\W*\w{1,3}\W+(at )?)?[\d.,]+ ?[a-z][\w/²]*\W*"
)


def split_into_blocks(layout: TableLayout) -> list[TableLayout]:
    if not layout.follows_travel:
        return [layout]
    return [block for strip in _side_by_side(layout) for block in _stacked(strip)]


def _side_by_side(layout: TableLayout) -> list[TableLayout]:
    """Split repeated columns if each set has its own pressure or travel. Others are asked about."""
    counts = Counter(column.quantity for column in layout.columns if column.quantity)
    load = max(LOADS, key=lambda quantity: counts[quantity])
    if counts[load] < 2:
        return [layout]
    repeated = {quantity for quantity, count in counts.items() if count == counts[load]}
    unsorted = zip(*map(layout.all_of, repeated), strict=True)
    sets = [sorted(columns, key=lambda column: column.index) for columns in unsorted]
    blocks = [_block_of(layout, sets, n, c.index) for n, c in enumerate(layout.all_of(load))]
    pressures = {(b.stress, *constants_in(b.above, layout.options.type).values()) for b in blocks}
    distinct = len(pressures) == len(blocks) or repeated & {*CONFINING, *TRAVELS}
    return blocks if distinct else [layout]


def _block_of(
    layout: TableLayout, sets: list[list[FoundColumn]], number: int, load_index: int
) -> TableLayout:
    """Return the table with only one of its `sets` of repeated columns, and that set's titles."""
    edges = [*(columns[0].index for columns in sets), len(layout.columns)]
    block = replace(
        layout,
        columns=[replace(column) for column in layout.columns],
        above=[(line, _title_over(row, edges, number)) for line, row in layout.above],
        body=[(line, row) for line, row in layout.body if cell_at(row, load_index) != ""],
    )
    for other in chain(*sets[:number], *sets[number + 1 :]):
        block.columns[other.index] = replace(other, quantity="", examples=[])
    texts = [*(column.heading.stress for column in sets[number]), *block.titles]
    block.stress = next(filter(None, map(bare_stress, texts)), None)
    return block


def _title_over(row: CellRow, edges: list[int], number: int) -> CellRow:
    """Return the cells of a title that stand over one block, after a label that all share."""
    if all(cell == "" for cell in row[edges[-2] :]):
        return row
    start, end = edges[number : number + 2]
    label = row[: edges[0]]
    if not label and start and not any(map(str.isdigit, as_text(row[0]))):
        label = row[:1]
    return [*label, *row[start:end]]


def _stacked(layout: TableLayout) -> list[TableLayout]:
    """Split at each line that gives another pressure, and at other headings."""
    travel = layout.all_of(*TRAVELS)[0].index

    def is_data(numbered: NumberedRow) -> bool:
        return is_number(cell_at(numbered[1], travel)) and count_numbers(numbered[1]) > 1

    blocks = [replace(layout, body=[])]
    for are_data, group in groupby(layout.body, is_data):
        rows = list(group)
        if not are_data and blocks[-1].body and _starts_a_block(layout, rows):
            columns, above = list(map(replace, layout.columns)), _titles_of_block(layout, rows)
            blocks.append(replace(layout, columns=columns, above=above, body=[]))
        else:
            blocks[-1].body += rows
    if len(blocks) == 1 or any(len(block.body) < _LEAST_ROWS for block in blocks):
        return [layout]
    return list(map(_under_its_own_titles, blocks))


def _starts_a_block(layout: TableLayout, rows: list[NumberedRow]) -> bool:
    confining = constants_in(rows, layout.options.type).keys() & set(CONFINING)
    other_headings = any(names_columns(row) and row not in layout.heading_rows for _, row in rows)
    return bool(confining or _stress_in_caption(rows) or other_headings)


def _titles_of_block(layout: TableLayout, rows: list[NumberedRow]) -> list[NumberedRow]:
    """Return the table's titles that a block's own `rows` do not overrule, and then those rows."""
    stated = constants_in(rows, layout.options.type)
    has_caption = _stress_in_caption(rows) and not stated
    shared = [
        title
        for title in layout.above
        if not constants_in([title], layout.options.type).keys() & stated.keys()
        and not (has_caption and _stress_in_caption([title]))
    ]
    return shared + [(line, row) for line, row in rows if row not in layout.heading_rows]


def _stress_in_caption(rows: list[NumberedRow]) -> float | None:
    """Find the stress in a caption that does not say what it is, as `Specimen 2 (100 kPa)`."""
    texts = (" ".join(map(as_text, row)).strip() for _, row in reversed(rows))
    return next(filter(None, map(bare_stress, filter(_CAPTION.fullmatch, texts))), None)


def _under_its_own_titles(block: TableLayout) -> TableLayout:
    """Follow a block's caption, and its headings, which may have another order or other units."""
    if any(names_columns(row) for _, row in block.above):
        block = find_layout(replace(block.cells, rows=[*block.above, *block.body]), block.options)
    block.stress = block.stress or _stress_in_caption(block.above)
    return block


def line_of_moved_heading(block: TableLayout, whole: TableLayout) -> int | None:
    """Find headings that are too little known to be followed, and that put a column elsewhere."""
    read = {column.index: column.quantity for column in block.columns}
    for line, row in (*block.above, *block.body):
        if (line, row) in whole.above or row in block.heading_rows or names_columns(row):
            continue
        named = quantities_by_column(row).items()
        if any(block.has(quantity) and read.get(index) != quantity for index, quantity in named):
            return line
    return None


def split_into_specimens(layout: TableLayout, rows: list[DataRow]) -> list[list[DataRow]]:
    """Part the rows of each specimen or stage, where a label changes or the pressure steps."""
    edges = [0]
    for cut in sorted(_label_changes(rows) or _pressure_steps(layout, rows)):
        if min(cut - edges[-1], len(rows) - cut) >= _LEAST_ROWS:
            edges.append(cut)
    runs = [rows[start:end] for start, end in pairwise([*edges, len(rows)])]
    for travel in map(travel_of, runs):
        far = max(travel, default=0) / 2
        if any(b < 0.001 * a and a > far for a, b in pairwise(travel[:-1])):
            raise InputError(
                f"{layout.cells.title}: the readings start again, so this is several specimens "
                "or a cyclic test; give each specimen its own name, pressure or file"
            )
    return runs


def _label_changes(rows: list[DataRow]) -> set[int]:
    cuts = set()
    for quantity in ("test", "specimen", "depth"):
        labels = [(n, row.values[quantity]) for n, row in enumerate(rows) if quantity in row.values]
        changes = {n for (_, a), (n, b) in pairwise(labels) if a != b}
        if _LEAST_ROWS * len(changes) < len(rows):
            cuts |= changes
    return cuts


def _pressure_steps(layout: TableLayout, rows: list[DataRow]) -> set[int]:
    quantity = next(filter(layout.has, CONFINING), "")
    given = [(n, abs(row.values[quantity])) for n, row in enumerate(rows) if quantity in row.values]
    steps = {n: abs(b - a) / max(a, b, 1e-9) for (_, a), (n, b) in pairwise(given)}
    if steps and (median(steps.values()) < 0.005 or len(given) < len(rows) / 2):
        return {n for n, step in steps.items() if step > 0.04}
    return set()
