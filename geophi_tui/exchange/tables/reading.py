"""Records from a table: which kind of table it is, and correlation samples."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import median

from geophi_tui.exchange.batch import Batch, Progress, fingerprint
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import SKIP, UnclearError, ask_for_settings, one_of
from geophi_tui.exchange.tables.cells import as_text, is_number
from geophi_tui.exchange.tables.column_guesses import numbers_in, rises_from_zero, settle_columns
from geophi_tui.exchange.tables.data_rows import DataRow, check_columns, read_values
from geophi_tui.exchange.tables.failure_points import read_points
from geophi_tui.exchange.tables.layout import FoundColumn, TableLayout
from geophi_tui.exchange.tables.raw_readings import NOT_SHEARED, read_readings
from geophi_tui.exchange.tables.row_fields import (
    LOADS,
    TRAVELS,
    fields_in,
    require,
    series_of,
    type_by_columns,
)
from geophi_tui.exchange.tables.specimen_blocks import line_of_moved_heading, parts_of
from geophi_tui.exchange.tables.title_values import (
    CONFINING,
    bare_stress,
    constants_in,
    unread_pressures,
)
from geophi_tui.exchange.tables.vocabulary import (
    FIELDS,
    FROM_CIRCLE,
    Header,
    is_unexplained_stress,
    test_types_in,
)
from geophi_tui.project.records import Sample
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

_BEFORE_SHEAR = re.compile(r"(?i)consol|konsol|adensa|satur|sättig|docking|b.?check")


_ILL_OMEN = re.compile(
    r"\b(leak|punctur|burst|reject|discard|invalid|ignore|suspect|faulty|abort|outlier|exclude|"
    r"omit|(do )?not (be )?use|don'?t use)",
    re.IGNORECASE,
)


def read_tables(layouts: list[TableLayout], options: Options, progress: Progress) -> list[Batch]:
    """The sheets of one file. A fault in one costs that sheet, unless none is left."""
    idle = _not_sheared(layouts) if len(layouts) > 1 else []
    batches, faults = [], []
    for layout in (each for each in layouts if not any(each is other for other in idle)):
        try:
            batches += _read_sheet(layout, options, progress)
        except UnclearError:
            raise
        except InputError as error:
            faults.append(error)
    if not batches:
        raise faults[0]
    batches[0].skipped += [f"sheet {each.cells.sheet}: this stage has no shearing" for each in idle]
    batches[0].skipped += map(str, faults)
    return batches


def _not_sheared(layouts: list[TableLayout]) -> list[TableLayout]:
    def peak(layout: TableLayout) -> float:
        column = next((c for c in layout.columns if c.quantity in LOADS), None)
        values = numbers_in(layout, column, None) if column else []
        return max(map(abs, values), default=0) * (
            column.unit.factor if column and column.unit else 1
        )

    logs = [(layout, peak(layout)) for layout in layouts if layout.has(*TRAVELS, "volume_change")]
    most = max((load for _, load in logs), default=0)
    return [
        layout
        for layout, load in logs
        if load < (0.5 if _BEFORE_SHEAR.search(layout.cells.sheet) else NOT_SHEARED) * most
    ]


def _read_sheet(layout: TableLayout, options: Options, progress: Progress) -> list[Batch]:
    if not layout.recognised:
        what = "geophi does not know its headings" if layout.heading else "it has no headings"
        filled = [column for column in layout.columns if column.examples and not column.chosen][:8]
        if not filled:
            raise InputError(f"{layout.cells.title}: no column holds a stress, a load or an angle")
        raise layout.ask(what, *(column.blank(one_of(*FIELDS, SKIP)) for column in filled))
    whole = Batch(layout.cells.name)
    for note in layout.cells.notes:
        whole.assume(note)
    options = _with_type_of_title(layout, options, whole)
    settle_columns(layout, options, whole)
    parts = parts_of(layout, options)
    whole.decisions += [f"it is read as {len(parts)} specimens"] * (len(parts) > 1)
    batches = [whole, *(Batch(whole.source, doubts=list(whole.doubts)) for _ in parts[1:])]
    for part, batch in zip(parts, batches, strict=True):
        if line := line_of_moved_heading(part, layout):
            said = f"the headings in line {line} are in another order, but the first ones are used"
            batch.doubt("column_guessed", said)
        _read_table(part, options, batch, progress)
    return batches


def _with_type_of_title(layout: TableLayout, options: Options, batch: Batch) -> Options:
    """Take the type from above the table, where neither the user nor the columns give one."""
    titles = [layout.cells.sheet, *(as_text(cell) for _, row in layout.above for cell in row)]
    named = test_types_in(" ".join(titles))
    if len(named) != 1 or layout.has("type") or type_by_columns(layout):
        return options
    (found,) = named
    if options.type is None:
        batch.assume(f"the type, {TEST_TYPES[found]}, is taken from the title")
        return replace(options, type=found)
    if options.type != found:
        said = (
            f"the title says {TEST_TYPES[found]}, but it is imported as {TEST_TYPES[options.type]}"
        )
        batch.doubt("type_guessed", said)
    return options


def _from_mohr_circle(layout: TableLayout, rows: list[DataRow], batch: Batch) -> None:
    """Turn t into the deviator stress, and s' and s into σ3' and the cell pressure."""
    if not layout.has(*FROM_CIRCLE):
        return
    require(layout, "radius t", "radius")
    for row in rows:
        radius = row.cells.get("radius")
        for part, quantity in FROM_CIRCLE.items():
            if (value := row.cells.pop(part, None)) is not None and radius is not None:
                row.cells[quantity] = float(
                    plain(2 * value if part == "radius" else value - radius)
                )
    for column in layout.columns:
        if column.quantity in FROM_CIRCLE:
            column.quantity, column.chosen = FROM_CIRCLE[column.quantity], True
    batch.assume("t is read as (σ1 - σ3)/2, and s as (σ1 + σ3)/2")


def _read_table(layout: TableLayout, options: Options, batch: Batch, progress: Progress) -> None:
    check_columns(layout)
    rows = read_values(layout, options, batch, progress)
    if not rows:
        raise InputError(f"{layout.cells.title}: has no rows of data")
    _from_mohr_circle(layout, rows, batch)
    if layout.has("sbc"):
        used = _samples(layout, rows, batch)
    else:
        chosen = options.kind in ("tests", "readings")
        logged = options.kind == "readings" if chosen else _holds_readings(layout, rows)
        _add_constants(layout, rows, options, batch, logged)
        _check_left_over(layout, options, batch)
        used = (read_readings if logged else read_points)(layout, rows, options, batch)
    for column in layout.columns:
        if column.examples and column.quantity not in (*used, "specimen"):
            batch.skipped.append(f"{column.name}: geophi does not use this")
            _heed_remarks(layout, column.index, batch)


def _heed_remarks(layout: TableLayout, index: int, batch: Batch) -> None:
    for line, row in layout.cells.rows:
        if index < len(row) and _ILL_OMEN.search(text := as_text(row[index])):
            batch.doubt(
                "remark_in_file",
                f"line {line} says '{text[:60]}', but the specimen is used; x excludes it",
            )


def _add_constants(
    layout: TableLayout, rows: list[DataRow], options: Options, batch: Batch, logged: bool
) -> None:
    """What the lines above state stands in for any column that the table lacks."""
    stated = constants_in([row for _, row in layout.above], options.type)
    for words in unread_pressures([row for _, row in layout.above], options.type):
        if layout.stress is not None and bare_stress(words) == layout.stress:
            continue
        batch.doubt(
            "title_unread", f"'{words}', above the table, is not used; is it a back pressure?"
        )
    confined = (
        layout.has(*CONFINING, "sigma3_effective")
        or {"cell_kpa", "normal_kpa"} & options.settings.keys()
    )
    if confined:
        stated = {
            quantity: value for quantity, value in stated.items() if quantity not in CONFINING
        }
    elif logged and not stated.keys() & set(CONFINING):
        quantity = "normal" if layout.has("shear") or options.type == "shear_box" else "cell"
        if (stress := layout.stress or bare_stress(layout.cells.sheet)) is not None:
            stated[quantity] = stress
            batch.assume(
                f"the pressure in its label is taken as the {FIELDS[quantity].label.lower()}"
            )
    # A back pressure counts only beside the cell pressure that it is plainly a part of.
    if stated.get("back", 0) >= stated.get("cell", 0) and "consolidation" not in stated:
        stated.pop("back", None)
    sound = [row for row in rows if not (logged and (row.fault or row.line in layout.cells.hidden))]
    for quantity, value in stated.items():
        spec = FIELDS[quantity]
        if not layout.has(quantity) and spec.key not in options.settings:
            layout.columns.append(
                FoundColumn(len(layout.columns), spec.label, Header(), [], quantity)
            )
            for row in sound[: 1 if logged and quantity in CONFINING else None]:
                row.cells[quantity] = value
            figure = f"{plain(value, 6)} {spec.unit(None).symbol}"
            batch.remarks.append(
                f"{spec.label.lower()} {figure}: this is read from above the table"
            )


def _check_left_over(layout: TableLayout, options: Options, batch: Batch) -> None:
    """Ask about what would be passed over and could be a pore pressure: without it, c is wrong."""
    for column in layout.columns:
        if column.quantity or column.chosen or not column.examples:
            continue
        named = re.search(r"pore|pwp|back", column.title, re.IGNORECASE)
        watery = named and not layout.has("pore", "excess_pore") and is_number(column.examples[0])
        stress = is_unexplained_stress(column.header)
        if stress or (watery and not column.header.unit):
            stresses = (q for q, spec in FIELDS.items() if spec.kind is Kind.STRESS)
            free = (q for q in stresses if q not in ("sbc", "c") and not layout.has(q))
            blank = column.blank(one_of(*free, SKIP))
            raise layout.ask(f"{column.name} is a stress, but which one?", blank)
    known = layout.has("back", "pore", "excess_pore") or "back_kpa" in options.settings
    if layout.has("cell") and not known and options.type != "uu":
        above = (" ".join(map(as_text, row)) for _, row in layout.above)
        for text in (*above, *batch.remarks):
            if stated := re.search(r"back.?pressure\D{0,12}[1-9]\d*", text, re.IGNORECASE):
                cause = (
                    f"a note says '{stated[0]}'; give the back pressure, "
                    "or 0 if the cell pressures leave it out"
                )
                raise ask_for_settings(layout.cells.title, cause, "back_kpa")


def _holds_readings(layout: TableLayout, rows: list[DataRow]) -> bool:
    """Readings creep along under a steady confinement; failure points step from one to the next."""
    confining = series_of(rows, *CONFINING)
    steps = [abs(b - a) for a, b in pairwise(confining)]
    steady = not steps or median(steps) <= 0.02 * max(map(abs, confining))
    if all(column.at_failure for column in layout.columns if column.quantity in TRAVELS):
        named = layout.has("test", "location", "depth", "specimen", "plane", "phi")
        unknown = (c for c in layout.columns if c.examples and not c.quantity and not c.chosen)
        creeps = steps and any(rises_from_zero(numbers_in(layout, column)) for column in unknown)
        names = {row.cells.get(q) for row in rows for q in ("test", "specimen", "depth")}
        if steady and len(rows) > 12 and (not named or (creeps and 8 * len(names) < 2 * len(rows))):
            # So long a run at one pressure is a log that lacks its strain, not so many specimens.
            require(layout, "displacement or axial strain", "axial_strain", "displacement", "dial")
        return False
    if not layout.has(*LOADS):
        return True
    travel = [abs(value) for value in series_of(rows, *TRAVELS)]
    if len(confining) < len(rows) / 2:
        steady = True  # Each specimen's pressure is on its first row alone.
    if not steady or len(travel) < 2:
        return False
    advancing = sum(b >= a for a, b in pairwise(travel)) >= 0.9 * (len(travel) - 1)
    names = {row.cells.get(q) for row in rows for q in ("test", "specimen", "depth")} - {None}
    begun_early = travel[0] <= 0.25 * max(travel) and len(travel) > 3
    alike = len(names) <= max(2, len(rows) / 2)
    creeping = alike and ((advancing and (begun_early or len(travel) > 6)) or len(travel) > 30)
    return travel[0] <= 0.02 * max(travel) or creeping


def _samples(layout: TableLayout, rows: list[DataRow], batch: Batch) -> tuple[str, ...]:
    require(layout, "friction angle", "phi")
    seen: Counter[str] = Counter()
    for number, row in enumerate(rows, 1):
        name = row.cells.get("test") or row.cells.get("specimen") or ""
        if row.fault or row.line in layout.cells.hidden:
            batch.skipped.append(row.fault or f"row {row.line}: it is hidden")
            continue
        if "phi" not in row.cells or "sbc" not in row.cells:
            batch.skipped.append(f"line {row.line}: it has no φ or no SBC")
            continue
        values = fields_in(layout, row, ("phi", "sbc", "use"))
        content = fingerprint(name, row.cells["phi"], row.cells["sbc"])
        seen[content] += 1
        values |= {"source": batch.source, "source_key": fingerprint(content, seen[content])}
        batch.samples.append(Sample(name or str(number), **values))
    if not batch.samples and (fault := next((row.fault for row in rows if row.fault), "")):
        raise InputError(fault)
    return ("test", "phi", "sbc", "use")
