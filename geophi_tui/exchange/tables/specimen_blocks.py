"""The readings of each specimen, where several stand side by side or one under another."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import CellValue, as_text, is_number
from geophi_tui.exchange.tables.data_rows import DataRow, NumberedRow
from geophi_tui.exchange.tables.heading_rows import names_columns, quantities_by_column
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout, find_layout
from geophi_tui.exchange.tables.row_fields import LOADS, TRAVELS, series_of
from geophi_tui.exchange.tables.title_values import CONFINING, bare_stress, constants_in
from geophi_tui.text.errors import InputError

_LEAST_ROWS = 3
_CAPTION = re.compile(
    r"(?i)((specimen|test|sample|stage|trial)( no\.?)?\W*\w{1,3}\W+(at )?)?[\d.,]+ ?[a-z][\w/²]*\W*"
)


def parts_of(layout: TableLayout, options: Options) -> list[TableLayout]:
    if all(column.at_failure for column in layout.columns if column.quantity in TRAVELS):
        return [layout]
    return [block for part in _side_by_side(layout, options) for block in _stacked(part, options)]


def _side_by_side(layout: TableLayout, options: Options) -> list[TableLayout]:
    """Only where each has a pressure of its own: two columns of one specimen are asked about."""
    counts = Counter(column.quantity for column in layout.columns if column.quantity)
    strength = max(LOADS, key=counts.__getitem__)
    if (count := counts[strength]) < 2:
        return [layout]
    repeated = {quantity for quantity, n in counts.items() if n == count}
    runs = [[c for c in layout.columns if c.quantity == quantity] for quantity in repeated]
    blocks = [sorted(own, key=lambda c: c.index) for own in zip(*runs, strict=True)]
    starts = [own[0].index for own in blocks]
    parts = []
    for own, end in zip(blocks, [*starts[1:], len(layout.columns)], strict=True):
        index = next(column.index for column in own if column.quantity == strength)
        others = {column.index for block in blocks if block is not own for column in block}
        part = replace(
            layout,
            columns=[_idle(c) if c.index in others else replace(c) for c in layout.columns],
            above=[(line, _over(row, own[0].index, end, starts)) for line, row in layout.above],
            body=[
                (line, row) for line, row in layout.body if row[index : index + 1] not in ([], [""])
            ],
        )
        texts = [column.header.stated for column in own]
        texts += [as_text(cell) for _, row in part.above for cell in row]
        part.stress = next(filter(None, map(bare_stress, texts)), None)
        parts.append(part)
    stated = {
        (part.stress, *constants_in([row for _, row in part.above], options.type).values())
        for part in parts
    }
    return parts if len(stated) == count or repeated & {*CONFINING, *TRAVELS} else [layout]


def _idle(column: FoundColumn) -> FoundColumn:
    return replace(column, quantity=None, examples=[])


def _over(row: list[CellValue], start: int, end: int, starts: list[int]) -> list[CellValue]:
    """What a line above says of one block: its own cells, after a label that all of them share."""
    filled = [n for n, cell in enumerate(row) if cell != ""]
    if not any(n >= starts[-1] for n in filled):
        return row
    shared = row[: starts[0]] or [
        c for c in row[:1] if start and not any(map(str.isdigit, as_text(c)))
    ]
    return [*shared, *row[start:end]]


def _is_data(row: list[CellValue], layout: TableLayout) -> bool:
    travel = next(column.index for column in layout.columns if column.quantity in TRAVELS)
    return travel < len(row) and is_number(row[travel]) and sum(map(is_number, row)) > 1


def _stacked(layout: TableLayout, options: Options) -> list[TableLayout]:
    """Blocks that each stand under a line with their own pressure, or under other headings."""
    parts = [replace(layout, body=[])]
    for data, group in groupby(layout.body, lambda item: _is_data(item[1], layout)):
        rows: list[NumberedRow] = list(group)
        if data or not parts[-1].body or not _starts_a_block(rows, layout, options):
            parts[-1].body += rows
            continue
        stated = constants_in([row for _, row in rows], options.type)
        shared = [
            (line, row)
            for line, row in layout.above
            if not constants_in([row], options.type).keys() & stated.keys()
            and not (_stress_in([(line, row)]) and _stress_in(rows) and not stated)
        ]
        above = shared + [item for item in rows if item[1] not in layout.heading]
        columns = [replace(column) for column in layout.columns]
        parts.append(replace(layout, columns=columns, above=above, body=[]))
    if len(parts) == 1 or any(len(part.body) < _LEAST_ROWS for part in parts):
        return [layout]
    parts = [_under_its_own_headings(part, options) for part in parts]
    for part in parts:
        part.stress = part.stress or _stress_in(part.above)
    return parts


def line_of_moved_heading(part: TableLayout, whole: TableLayout) -> int | None:
    """Find headings that are too little known to be followed, and that put a column elsewhere."""
    read = {column.index: column.quantity for column in part.columns}
    for line, row in (*part.above, *part.body):
        if (line, row) in whole.above or row in part.heading or names_columns(row):
            continue
        named = quantities_by_column(row).items()
        if any(part.has(quantity) and read.get(index) != quantity for index, quantity in named):
            return line
    return None


def _stress_in(rows: list[NumberedRow]) -> float | None:
    """Find the stress in a caption that does not say what it is, as `Specimen 2 (100 kPa)`."""
    captions = (" ".join(map(as_text, row)).strip() for _, row in reversed(rows))
    plain = (caption for caption in captions if _CAPTION.fullmatch(caption))
    return next(filter(None, map(bare_stress, plain)), None)


def _starts_a_block(rows: list[NumberedRow], layout: TableLayout, options: Options) -> bool:
    stated = constants_in([row for _, row in rows], options.type)
    reheaded = any(names_columns(row) and row not in layout.heading for _, row in rows)
    return bool(stated.keys() & set(CONFINING) or _stress_in(rows) or reheaded)


def _under_its_own_headings(part: TableLayout, options: Options) -> TableLayout:
    """A block may order its columns in its own way, or give them other units."""
    if not any(names_columns(row) for _, row in part.above):
        return part
    return find_layout(replace(part.cells, rows=[*part.above, *part.body]), options)


def specimens_in(layout: TableLayout, rows: list[DataRow]) -> list[list[DataRow]]:
    """The rows of each specimen or stage, parted where a label changes or the pressure steps."""
    cuts = set()
    for quantity in ("test", "specimen", "depth"):
        labelled = [(n, row.cells[quantity]) for n, row in enumerate(rows) if quantity in row.cells]
        changes = {n for (_, a), (n, b) in pairwise(labelled) if a != b}
        cuts |= changes if _LEAST_ROWS * len(changes) < len(rows) else set()
    quantity = next((q for q in CONFINING if layout.has(q)), "")
    held = [(n, abs(row.cells[quantity])) for n, row in enumerate(rows) if quantity in row.cells]
    steps = {n: abs(b - a) / max(a, b, 1e-9) for (_, a), (n, b) in pairwise(held)}
    if steps and not cuts and (median(steps.values()) < 0.005 or len(held) < len(rows) / 2):
        cuts = {n for n, step in steps.items() if step > 0.04}
    edges = [0]
    for cut in sorted(cuts):
        edges += [cut] if cut - edges[-1] >= _LEAST_ROWS and len(rows) - cut >= _LEAST_ROWS else []
    parts = [rows[start:end] for start, end in pairwise([*edges, len(rows)])]
    for part in parts:
        travel = [abs(value) for value in series_of(part, *TRAVELS)]
        far = max(travel, default=0) / 2
        if any(b < 0.001 * a and a > far for a, b in pairwise(travel[:-1])):
            raise InputError(
                f"{layout.cells.title}: the readings start again, so this is several specimens "
                "or a cyclic test; give each specimen its own name, pressure or file"
            )
    return parts
