"""A table of raw readings as specimens."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import one_of
from geophi_tui.exchange.tables.data_rows import DataRow
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.row_fields import (
    LOADS,
    TRAVELS,
    area_of,
    fields_in,
    half_deviator,
    is_steady,
    require,
    series_of,
    type_of,
)
from geophi_tui.exchange.tables.specimen_blocks import specimens_in
from geophi_tui.exchange.tables.title_values import CONFINING
from geophi_tui.exchange.tables.vocabulary import FIELDS, is_plain_p
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import UNDRAINED, TestType
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

NOT_SHEARED = 0.08
"""A stage whose load stays under this share of another's is consolidation or saturation."""

_OF_TEST = ("location", "soil", "depth", "ring_constant", "dial_constant")
_ONCE = ("back", "diameter", "height", "side", "plane", "water_content", "bulk_density")
_USUAL_LIMIT_PCT = 15


def read_readings(
    layout: TableLayout, rows: list[DataRow], options: Options, batch: Batch
) -> tuple[str, ...]:
    """Add the readings to the batch, and return the quantities used."""
    test_type = type_of(layout, rows[0], options)
    rows = _sound(layout, rows, batch)
    _require_columns(layout, test_type, options)
    parts = specimens_in(layout, rows)
    peaks = [max(map(abs, series_of(part, *LOADS)), default=0) for part in parts]
    read: list[tuple[DataRow, Specimen]] = []
    quantities, ended = [column.quantity for column in layout.columns], math.inf
    for part, peak in zip(parts, peaks, strict=True):
        if peak < NOT_SHEARED * max(peaks):
            batch.skipped.append(
                f"lines {part[0].line} to {part[-1].line}: this stage has no shearing"
            )
            continue
        for column, quantity in zip(layout.columns, quantities, strict=True):
            column.quantity = quantity
        first, specimen = _specimen(layout, part, test_type, options, batch)
        travel = [abs(value) for value in series_of(part, *TRAVELS)] or [0]
        read.append((first, replace(specimen, later_stage=travel[0] >= 0.5 * ended > 0)))
        ended = max(travel)
    tests = [_test(layout, own, test_type, batch) for own in _by_test(read)]
    if any(specimen.later_stage for _, specimen in read):
        batch.assume(f"it is read as {len(read)} stages of one specimen, with one running strain")
        limit = _stage_limit(layout, rows, options)
        tests = [replace(test, strain_limit_pct=limit) for test in tests]
    elif len(read) > 1:
        batch.decisions.append(f"it is read as {len(read)} specimens, one under another")
    if len(tests) > 1:
        batch.tests += [replace(t, source=batch.source, source_key=fingerprint(t)) for t in tests]
    else:
        batch.readings_test = tests[0]
    logged = (quantity for quantity, spec in FIELDS.items() if spec.key in COLUMNS)
    return ("test", "type", "normal_force", *logged, *_ONCE, *_OF_TEST)


def _stage_limit(layout: TableLayout, rows: list[DataRow], options: Options) -> float | None:
    """The last stages may lie beyond the usual strain limit."""
    height = options.settings.get("height_mm") or next(iter(series_of(rows, "height")), math.inf)
    strains = series_of(rows, "axial_strain") or [
        100 * d / height for d in series_of(rows, "displacement")
    ]
    reach = min(99, math.ceil(max(map(abs, strains), default=0) * 1.05))
    return reach if reach > _USUAL_LIMIT_PCT and not layout.has("normal", "normal_force") else None


def _sound(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[DataRow]:
    """A bad or hidden reading is left out. Many bad ones mean that the column is not understood."""
    faulty = [row for row in rows if row.fault]
    lone_error = len(faulty) == 1 and faulty[0].has_error_cell
    if len(faulty) > len(rows) / 10 and not lone_error:
        raise InputError(faulty[0].fault)
    batch.skipped += [row.fault for row in faulty]
    hidden = [row for row in rows if row.line in layout.cells.hidden]
    for what, left in (("bad", faulty), ("hidden", hidden)):
        if left:
            lines = first_few([row.line for row in left], 6)
            batch.doubt(
                "readings_left_out", f"{what} readings of {batch.source} are left out: line {lines}"
            )
    if not (kept := [row for row in rows if not row.fault and row.line not in layout.cells.hidden]):
        raise InputError(f"{layout.cells.title}: every reading is hidden")
    return kept


def _require_columns(layout: TableLayout, test_type: TestType, options: Options) -> None:
    box = test_type == "shear_box"
    strengths = ("shear",) if box else ("deviator", "sigma1", "sigma1_effective")
    require(layout, "load or stress", *strengths, "load", "ring")
    key = "normal_kpa" if box else "cell_kpa"
    held = layout.has(*CONFINING, "sigma3_effective", "mean_effective", "mean_total")
    if not (
        held or key in options.settings or test_type in UNDRAINED or options.specimen is not None
    ):
        quantity = key.removesuffix("_kpa")
        require(layout, FIELDS[quantity].label.lower(), quantity, setting=key)


def _specimen(
    layout: TableLayout, rows: list[DataRow], test_type: TestType, options: Options, batch: Batch
) -> tuple[DataRow, Specimen]:
    """The specimen, after the values that hold for all its rows."""
    _check_q(layout, rows)
    _settle_p(layout, rows, test_type, batch)
    _settle_major(layout, rows, test_type, options)
    _settle_effective(layout, rows, options, batch)
    counts = Counter(quantity for row in rows for quantity in row.cells)
    once = (*_ONCE, *(q for q in ("cell", "normal") if counts[q] == 1))
    logged = [q for q in counts if FIELDS[q].key in COLUMNS and q not in once]
    logged.sort(key=lambda quantity: list(COLUMNS).index(FIELDS[quantity].key))
    lines = (format_row(map(row.cells.get, logged)) for row in rows)
    keys = tuple(FIELDS[quantity].key for quantity in logged)
    text = Readings(keys, tuple(line for line in lines if line.strip(","))).text
    first = DataRow(rows[0].line, {q: series_of(rows, q)[0] for q in counts if q not in logged})
    values: dict[str, Any] = fields_in(layout, first, once)
    if "normal_force" in first.cells:
        values["normal_kpa"] = (
            1000 * first.cells["normal_force"] / area_of(layout, first, options, test_type)
        )
    sized = {*values, *options.settings} & {"side_mm", "diameter_mm"}
    if "area" in first.cells and not sized and counts.keys() & {"load", "ring"}:
        side = math.sqrt(1e6 * first.cells["area"])
        if test_type == "shear_box":
            values["side_mm"] = round(side, 6)
        else:
            values["diameter_mm"] = round(2 * side / math.sqrt(math.pi), 6)
    return first, Specimen(
        readings=text, source=batch.source, source_key=fingerprint(text), **values
    )


def _by_test(read: list[tuple[DataRow, Specimen]]) -> list[list[tuple[DataRow, Specimen]]]:
    """Names that each hold one specimen name the specimens, and not tests."""
    names = Counter(first.cells.get("test") for first, _ in read)
    naming = ("location", "depth", *["test"] * (len(names) < len(read)))
    tests = defaultdict(list)
    for first, specimen in read:
        tests[tuple(map(first.cells.get, naming))].append((first, specimen))
    return list(tests.values())


def _test(
    layout: TableLayout, read: list[tuple[DataRow, Specimen]], test_type: TestType, batch: Batch
) -> ShearTest:
    names = {first.cells.get("test") for first, _ in read} - {None}
    name = str(names.pop()) if len(names) == 1 else PurePath(batch.source).stem
    specimens = tuple(specimen for _, specimen in read)
    return ShearTest(name, test_type, specimen=specimens, **fields_in(layout, read[0][0], _OF_TEST))


def _less_q(rows: list[DataRow], quantity: str, share: float) -> list[float]:
    """A stress less a share of q, in the rows that have both."""
    pairs = (row.cells for row in rows if quantity in row.cells and "deviator" in row.cells)
    return [cells[quantity] - share * cells["deviator"] for cells in pairs]


def _check_q(layout: TableLayout, rows: list[DataRow]) -> None:
    """σ1 - q and p - q/3 stay put under a steady cell pressure, unless q is only half."""
    for quantity, whole, half in (("sigma1", 1, 2), ("mean_effective", 1 / 3, 1)):
        if not is_steady(_less_q(rows, quantity, whole)) and is_steady(
            _less_q(rows, quantity, half)
        ):
            raise half_deviator(layout)
    peak = max((row.cells for row in rows), key=lambda cells: abs(cells.get("deviator", 0)))
    for quantity, half in (("sigma1_effective", 2), ("mean_effective", 1)):
        if peak.get("deviator") and {quantity, "sigma3_effective"} <= peak.keys():
            share = (peak[quantity] - peak["sigma3_effective"]) / peak["deviator"]
            if abs(share - half) <= 0.02:
                raise half_deviator(layout)


def _rename(layout: TableLayout, rows: list[DataRow], old: str, new: str, added: float = 0) -> None:
    if column := layout.column(old):
        column.quantity = new
    for row in rows:
        if old in row.cells:
            row.cells[new] = row.cells.pop(old) + added


def _settle_p(layout: TableLayout, rows: list[DataRow], test_type: TestType, batch: Batch) -> None:
    """A plain p is total if, less q/3, it stays put while the pore pressure moves."""
    column = layout.column("mean_effective")
    if column is None or column.chosen or not is_plain_p(column.header):
        return
    if layout.has("cell") and layout.has("pore", "excess_pore"):
        return  # Those two give σ3', and p is not needed.
    if test_type == "cd" and any(series_of(rows, "pore", "back")[:1]):
        blank = column.blank(one_of("mean_effective", "mean_total"))
        raise layout.ask(f"{column.name} could be total or effective", blank)
    if test_type != "cd" and is_steady(_less_q(rows, "mean_effective", 1 / 3)):
        _rename(layout, rows, "mean_effective", "mean_total")
    batch.assume(f"p is read as {FIELDS[column.quantity or ''].label.lower()}")


def _settle_major(
    layout: TableLayout, rows: list[DataRow], test_type: TestType, options: Options
) -> None:
    """Turn σ1' into the deviator stress, by taking away σ3' however the table gives that."""
    if not layout.has("sigma1_effective") or layout.has("deviator", "sigma1"):
        return
    held = {q: options.settings.get(f"{q}_kpa") for q in ("cell", "back")}
    held |= {q: v for q in ("cell", "back", "consolidation") for v in series_of(rows, q)[:1]}
    for row in rows:
        major = row.cells.pop("sigma1_effective", None)
        minor = _minor_effective(
            {k: v for k, v in held.items() if v is not None} | row.cells, test_type
        )
        if major is not None and minor is not None:
            row.cells["sigma1_effective"] = float(plain(major - minor))
    _rename(layout, rows, "sigma1_effective", "deviator")


def _minor_effective(cells: Mapping[str, float], test_type: TestType) -> float | None:
    if "sigma3_effective" in cells:
        return cells["sigma3_effective"]
    if "cell" in cells and "pore" in cells:
        return cells["cell"] - cells["pore"]
    start = cells["cell"] - cells.get("back", 0) if "cell" in cells else cells.get("consolidation")
    if start is None or not (test_type == "cd" or "excess_pore" in cells):
        return None
    return start - cells.get("excess_pore", 0)


def _settle_effective(
    layout: TableLayout, rows: list[DataRow], options: Options, batch: Batch
) -> None:
    """An effective confining stress that stays put while the pore pressure moves is the first."""
    if layout.has("consolidation") and not layout.has("cell", "sigma3_effective"):
        if len(stated := series_of(rows, "consolidation")) == 1:
            start = series_of(rows, "back", "pore") or [0.0]
            _rename(
                layout, rows, "consolidation", "cell", options.settings.get("back_kpa", start[0])
            )
            batch.assume(f"σ3' is {stated[0]:g} kPa at the start of shear")
        else:
            _rename(layout, rows, "consolidation", "sigma3_effective")
    effective, pore = series_of(rows, "sigma3_effective"), series_of(rows, "pore", "excess_pore")
    moves = effective and pore and max(pore) - min(pore) > 0.1 * abs(effective[0])
    if moves and is_steady(effective):
        batch.doubt(
            "column_guessed",
            "the σ3' column does not follow the pore pressure, so it is taken as the initial one",
        )
        start = series_of(rows, "back", "pore") or [0.0]
        if layout.has("cell"):
            _rename(layout, rows, "sigma3_effective", "consolidation")
        else:
            _rename(
                layout, rows, "sigma3_effective", "cell", options.settings.get("back_kpa", start[0])
            )
