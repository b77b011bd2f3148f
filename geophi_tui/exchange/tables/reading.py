"""Reading tables of shear tests as failure points, readings or correlation samples."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.questions import SKIP, UnclearError, ask_for_settings, one_of
from geophi_tui.exchange.tables.body import check_columns, read_rows
from geophi_tui.exchange.tables.cells import as_text, cell_at, is_number
from geophi_tui.exchange.tables.column_guesses import numbers_in, rises_from_zero, settle_columns
from geophi_tui.exchange.tables.data_row import DataRow, series_of, travel_of
from geophi_tui.exchange.tables.failure_points import read_points
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.pairs import read_sbc_samples
from geophi_tui.exchange.tables.raw_readings import NOT_SHEARED, read_readings
from geophi_tui.exchange.tables.specimen_blocks import line_of_moved_heading, split_into_blocks
from geophi_tui.exchange.tables.title_values import bare_stress, constants_in, unread_pressures
from geophi_tui.exchange.tables.vocabulary import (
    CONFINING,
    FIELDS,
    FROM_CIRCLE,
    LOADS,
    TRAVELS,
    HeadingParts,
    label_of,
    test_types_in,
)
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

_BEFORE_SHEAR = re.compile(r"(?i)consol|konsol|adensa|satur|sättig|docking|b.?check")
_BAD_SPECIMEN = re.compile(
    r"(?i)\b(leak|punctur|burst|reject|discard|invalid|ignore|suspect|faulty|abort|outlier|exclude|"
    r"omit|(do )?not (be )?use|don'?t use)"
)


def read_tables(layouts: list[TableLayout], progress: Progress) -> list[Batch]:
    """Read the tables of one file. A fault in one costs only that table, unless none is left."""
    unsheared = _unsheared(layouts) if len(layouts) > 1 else []
    batches, faults = [], []
    for layout in (layout for layout in layouts if layout not in unsheared):
        try:
            batches += _read_table(layout, progress)
        except UnclearError:
            raise
        except InputError as error:
            faults.append(error)
    if not batches:
        raise faults[0]
    batches[0].skipped += [f"sheet {t.cells.sheet}: this stage has no shearing" for t in unsheared]
    batches[0].skipped += map(str, faults)
    return batches


def _unsheared(layouts: list[TableLayout]) -> list[TableLayout]:
    peaks = {t: _peak_load(t) for t in layouts if t.has(*TRAVELS, "volume_change")}
    most = max(peaks.values(), default=0)
    return [
        layout
        for layout, peak in peaks.items()
        if peak < (0.5 if _BEFORE_SHEAR.search(layout.cells.sheet) else NOT_SHEARED) * most
    ]


def _peak_load(layout: TableLayout) -> float:
    if not (column := layout.column(*LOADS)):
        return 0
    peak = max(map(abs, numbers_in(layout, column, None)), default=0)
    return peak * column.unit.factor if column.unit else peak


def _read_table(layout: TableLayout, progress: Progress) -> list[Batch]:
    _require_known_headings(layout)
    first = Batch(layout.cells.name)
    for note in layout.cells.notes:
        first.assume(note)
    _take_type_from_title(layout, first)
    settle_columns(layout, first)
    blocks = split_into_blocks(layout)
    if len(blocks) > 1:
        first.decisions.append(f"it is read as {len(blocks)} specimens")
    batches = [first, *(Batch(first.source, doubts=list(first.doubts)) for _ in blocks[1:])]
    for block, batch in zip(blocks, batches, strict=True):
        if line := line_of_moved_heading(block, layout):
            text = f"the headings in line {line} are in another order, but the first ones are used"
            batch.doubt("column_guessed", text)
        _read_block(block, batch, progress)
    return batches


def _require_known_headings(layout: TableLayout) -> None:
    if layout.recognised:
        return
    cause = "geophi does not know its headings" if layout.heading_rows else "it has no headings"
    if free := [column for column in layout.columns if column.examples and not column.chosen]:
        raise layout.ask(cause, *(column.blank(one_of(*FIELDS, SKIP)) for column in free[:8]))
    raise InputError(f"{layout.cells.title}: no column holds a stress, a load or an angle")


def _take_type_from_title(layout: TableLayout, batch: Batch) -> None:
    named = test_types_in(" ".join([layout.cells.sheet, *layout.titles]))
    if len(named) != 1 or layout.has("type") or layout.type_by_columns():
        return
    found, chosen = named.pop(), layout.options.type
    if chosen is None:
        batch.assume(f"the type, {TEST_TYPES[found]}, is taken from the title")
        layout.options = replace(layout.options, type=found)
    elif chosen != found:
        text = f"the title says {TEST_TYPES[found]}, but it is imported as {TEST_TYPES[chosen]}"
        batch.doubt("type_guessed", text)


def _read_block(layout: TableLayout, batch: Batch, progress: Progress) -> None:
    check_columns(layout)
    if not (rows := read_rows(layout, batch, progress)):
        raise InputError(f"{layout.cells.title}: has no rows of data")
    if layout.has(*FROM_CIRCLE):
        _convert_mohr_circle(layout, rows, batch)
    if layout.has("sbc"):
        used = read_sbc_samples(layout, rows, batch)
    else:
        are_readings = _holds_readings(layout, rows)
        _add_constants(layout, rows, batch, are_readings)
        _ask_about_unknown_stresses(layout)
        _ask_about_noted_back_pressure(layout, batch)
        read = read_readings if are_readings else read_points
        used = read(layout, rows, batch)
    for column in layout.columns:
        if column.examples and column.quantity not in (*used, "specimen"):
            _skip_column(layout, column, batch)


def _skip_column(layout: TableLayout, column: FoundColumn, batch: Batch) -> None:
    batch.skip_column(column.name)
    for line, row in layout.cells.rows:
        if _BAD_SPECIMEN.search(text := as_text(cell_at(row, column.index))):
            message = f"line {line} says '{text[:60]}', but the specimen is used; x excludes it"
            batch.doubt("remark_in_file", message)


def _convert_mohr_circle(layout: TableLayout, rows: list[DataRow], batch: Batch) -> None:
    layout.require("radius t", "radius")
    for row in rows:
        radius = row.values.get("radius")
        for given, derived in FROM_CIRCLE.items():
            if (value := row.values.pop(given, None)) is not None and radius is not None:
                stress = 2 * value if given == "radius" else value - radius
                row.values[derived] = float(plain(stress))
    for column in layout.all_of(*FROM_CIRCLE):
        column.quantity, column.chosen = FROM_CIRCLE[column.quantity], True
    batch.assume("t is read as (σ1 - σ3)/2, and s as (σ1 + σ3)/2")


def _add_constants(layout: TableLayout, rows: list[DataRow], batch: Batch, readings: bool) -> None:
    """Let what the titles state stand in for any column that the table lacks."""
    _doubt_unread_pressures(layout, batch)
    if readings:
        rows = [row for row in rows if not row.fault and not row.hidden]
    for quantity, value in _usable_constants(layout, batch, readings).items():
        spec = FIELDS[quantity]
        if layout.has(quantity) or spec.key in layout.options.settings:
            continue
        column = FoundColumn(len(layout.columns), spec.label, HeadingParts(), [], quantity)
        layout.columns.append(column)
        for row in rows[:1] if readings and quantity in CONFINING else rows:
            row.values[quantity] = value
        stated = f"{label_of(quantity)} {plain(value, 6)} {spec.unit(None).symbol}"
        batch.remarks.append(f"{stated}: this is read from above the table")


def _doubt_unread_pressures(layout: TableLayout, batch: Batch) -> None:
    for text in unread_pressures(layout.above, layout.options.type):
        if layout.stress is None or bare_stress(text) != layout.stress:
            message = f"'{text}', above the table, is not used; is it a back pressure?"
            batch.doubt("title_unread", message)


def _usable_constants(layout: TableLayout, batch: Batch, readings: bool) -> dict[str, float]:
    options = layout.options
    stated = constants_in(layout.above, options.type)
    from_user = {"cell_kpa", "normal_kpa"} & options.settings.keys()
    if from_user or layout.has(*CONFINING, "sigma3_effective"):
        stated = {q: value for q, value in stated.items() if q not in CONFINING}
    elif readings and not stated.keys() & set(CONFINING):
        on_a_plane = layout.has("shear") or apparatus_of(options.type).has_fixed_plane
        quantity = "normal" if on_a_plane else "cell"
        if (stress := layout.stress or bare_stress(layout.cells.sheet)) is not None:
            stated[quantity] = stress
            batch.assume(f"the pressure in its label is taken as the {label_of(quantity)}")
    # A back pressure counts only beside the cell pressure that it is plainly a part of.
    if stated.get("back", 0) >= stated.get("cell", 0) and "consolidation" not in stated:
        stated.pop("back", None)
    return stated


def _ask_about_unknown_stresses(layout: TableLayout) -> None:
    """Ask about a column that could be a pore pressure, since c would be wrong without it."""
    for column in layout.unknown:
        of_water = re.search(r"(?i)pore|pwp|back", column.title) and is_number(column.examples[0])
        may_be_pore = of_water and not column.heading.unit and not layout.has("pore", "excess_pore")
        if may_be_pore or column.heading.is_unexplained_stress():
            stresses = (q for q, spec in FIELDS.items() if spec.kind is Kind.STRESS)
            free = (q for q in stresses if q not in ("sbc", "c") and not layout.has(q))
            blank = column.blank(one_of(*free, SKIP))
            raise layout.ask(f"{column.name} is a stress, but which one?", blank)


def _ask_about_noted_back_pressure(layout: TableLayout, batch: Batch) -> None:
    known = layout.has("back", "pore", "excess_pore") or "back_kpa" in layout.options.settings
    if known or not layout.has("cell") or layout.options.type == "uu":
        return
    titles = (" ".join(map(as_text, row)) for _, row in layout.above)
    for text in (*titles, *batch.remarks):
        if note := re.search(r"(?i)back.?pressure\D{0,12}[1-9]\d*", text):
            advice = "give the back pressure, or 0 if the cell pressures leave it out"
            cause = f"a note says '{note[0]}'; {advice}"
            raise ask_for_settings(layout.cells.title, cause, "back_kpa")


def _holds_readings(layout: TableLayout, rows: list[DataRow]) -> bool:
    """Tell readings, which creep along under a steady confinement, from failure points."""
    if layout.options.kind in ("tests", "readings"):
        return layout.options.kind == "readings"
    confining = series_of(rows, *CONFINING)
    steps = [abs(b - a) for a, b in pairwise(confining)]
    steady = not steps or median(steps) <= 0.02 * max(map(abs, confining))
    if not layout.follows_travel:
        if steady and _is_one_long_run(layout, rows, has_pressures=bool(steps)):
            layout.require("displacement or axial strain", *TRAVELS)
        return False
    on_first_rows_only = len(confining) < len(rows) / 2
    return not layout.has(*LOADS) or ((steady or on_first_rows_only) and _travel_creeps(rows))


def _names_in(rows: list[DataRow]) -> set[str | float | None]:
    return {row.values.get(quantity) for row in rows for quantity in ("test", "specimen", "depth")}


def _is_one_long_run(layout: TableLayout, rows: list[DataRow], has_pressures: bool) -> bool:
    """Recognise readings that lack their strain, and are too many to be a specimen each."""
    if len(rows) <= 12:
        return False
    if not layout.has("test", "location", "depth", "specimen", "plane", "phi"):
        return True
    few_names = len(_names_in(rows)) < len(rows) / 4
    return has_pressures and few_names and any(rises_from_zero(layout, c) for c in layout.unknown)


def _travel_creeps(rows: list[DataRow]) -> bool:
    if len(travel := travel_of(rows)) < 2:
        return False
    if travel[0] <= 0.02 * max(travel):
        return True
    few_names = len(_names_in(rows) - {None}) <= max(2, len(rows) / 2)
    advances = len([b for a, b in pairwise(travel) if b >= a]) >= 0.9 * (len(travel) - 1)
    starts_early = travel[0] <= 0.25 * max(travel) and len(travel) > 3
    return few_names and (len(travel) > 30 or (advances and (starts_early or len(travel) > 6)))
