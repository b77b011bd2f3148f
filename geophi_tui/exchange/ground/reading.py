"""Boreholes from a table of layers, of SPTs, or of both."""

import math
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from geophi_tui.exchange.batch import Batch, Progress, fingerprint, with_doubts
from geophi_tui.exchange.ground.log_cells import HoleRows, LogRow
from geophi_tui.exchange.ground.log_columns import COUNTING, DEPTHS, DESCRIBING, may_matter
from geophi_tui.exchange.ground.log_rows import rows_by_hole
from geophi_tui.exchange.ground.merging import LAYERS_FROM_SAMPLES, stacked
from geophi_tui.exchange.questions import one_of
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.exchange.tables.keyed_units import settle_numbers
from geophi_tui.mechanics.spt import TO_MIDDLE_OF_DRIVE_M
from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.proposals import proposal_for
from geophi_tui.project.records import Borehole, Doubt, Layer, ShearTest, Specimen, Spt
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind

_LONGEST_SAMPLE_M = 0.62
_WHOLE_DRIVE_M = 0.45
_CLOSEST_SPTS_M = 0.25
_N_OF_LAYER = Doubt(ASSUMED, "An N that is given for a whole layer is put at the middle of it")
_STRENGTH_OF_A_LOG = Doubt(
    "column_guessed", "It is from a bore log, whose strengths may be estimates and not tests"
)
_TOO_CLOSE = Doubt(
    "column_guessed", "The counts are too close together for SPTs; they may be from a dynamic probe"
)


def read_log(table: KeyedTable, progress: Progress) -> Batch:
    batch, table.progress = Batch(table.cells.name), progress
    table.check_choices(batch)
    _require_columns(table)
    used = _settle_columns(table, batch)
    for name, hole in rows_by_hole(table, batch).items():
        batch.holes.append(_borehole(name, hole, table, batch))
        batch.tests += [_test(name, row, hole, batch) for row in hole.rows if row.su_kpa]
    if not batch.holes:
        raise InputError(f"{table.cells.title}: has no rows of data")
    table.name_unused(used, batch)
    unread = [c for c in table.all_of("") if may_matter(c) and table.holds_numbers(c)]
    if names := ", ".join(column.title for column in unread):
        message = f"The log gives {names}, which is not read. If it matters, type it on the soil"
        batch.holes = [with_doubts(hole, Doubt("column_unused", message)) for hole in batch.holes]
    return batch


def _settle_columns(table: KeyedTable, batch: Batch) -> list[KeyedColumn]:
    outranked = [c for c in table.columns if (best := table.column(c.key)) and c.rank > best.rank]
    table.check_once(*DEPTHS, "n", "thickness_m", "water_depth_m", apart=outranked)
    used = [*filter(None, map(table.column, table.fields)), *table.all_of("count", "struck_m")]
    settle_numbers(table, [c for c in used if table.fields[c.key].kind is not Kind.NUMBER], batch)
    return used


def _require_columns(table: KeyedTable) -> None:
    wanted = table.options.kind
    if wanted == "spts" or (wanted != "layers" and not table.has(*DESCRIBING)):
        if not table.has(*COUNTING):
            table.require("the SPT's N", "n")
        if not table.has(*DEPTHS):
            table.require("the depth", "depth_m")
        return
    if not table.has(*DESCRIBING):
        table.require("the description of the soil", "description", numbers=False)
    if not table.has(*DEPTHS):
        table.require("the base of each layer", "base_m", "thickness_m")


def _borehole(name: str, hole: HoleRows, table: KeyedTable, batch: Batch) -> Borehole:
    for row in hole.rows:
        if row.top is not None and row.base is not None and row.base < row.top:
            raise InputError(
                f"{row.place}: the base is above the top; are these levels? geophi needs depths"
            )
    rows = _layer_rows(hole, table) if table.has(*DESCRIBING) else []
    layers = stacked(dict.fromkeys(_layer(row, batch) for row in rows))
    spts = [_spt(row, hole) for row in hole.rows if row.blows]
    _check_spacing(spts, hole, table)
    if len(hole.design_water) > 1:
        batch.decisions.append(f"{name}: it has several water depths, so the highest is taken")
        hole.seen_water, hole.design_water = hole.seen_water | hole.design_water, set()
    return Borehole(
        name,
        water_depth_m=min(hole.design_water, default=None),
        struck_m=min(hole.seen_water, default=None),
        layer=layers,
        spt=tuple(spts),
        doubt=tuple(dict.fromkeys(hole.doubts)),
    )


def _is_short(row: LogRow) -> bool:
    return row.top is not None and row.base is not None and row.base - row.top <= _LONGEST_SAMPLE_M


def _layer_rows(hole: HoleRows, table: KeyedTable) -> list[LogRow]:
    """Return a row for each layer, with its base, however the log gives that."""
    rows = hole.rows
    if any(row.base is not None for row in rows):
        return _around_samples(hole) if _are_samples(rows) else _by_bases(rows)
    if table.has("thickness_m"):
        return _by_thickness([row for row in rows if row.thickness is not None])
    if not any(row.is_described for row in rows):
        return []
    if any(row.blows for row in rows) and not table.has("top_m"):
        return _around_samples(hole)
    if table.has("top_m") or rows[0].depth == 0:
        return _by_tops(hole)
    column = table.column("depth_m")
    if column is None or column.chosen:
        return _around_samples(hole)
    choices = {"base_m": "of each layer", "top_m": "of each layer", "depth_m": "of a sample"}
    raise table.ask(f"is {column.name} the base of a layer, or its top?", column.blank(choices))


def _are_samples(rows: list[LogRow]) -> bool:
    """Tell samples from layers: samples are short, and have gaps between them."""
    described = [row for row in rows if row.is_described]
    gaps = [(b.top or 0) > (a.base or 0) for a, b in pairwise(described)]
    return (
        any(row.blows for row in rows)
        and all(map(_is_short, described))
        and 2 * sum(gaps) > len(gaps)
    )


def _by_bases(rows: list[LogRow]) -> list[LogRow]:
    """Take each row with a base as a layer, except that of an SPT within the layer above."""
    layers: list[LogRow] = []
    above = -math.inf
    for row in rows:
        if row.is_end_of_hole and (row.base or 0) <= (row.top or 0):
            continue
        if row.base is None:
            if row.is_described and not row.blows:
                raise InputError(f"{row.place}: the layer has no base")
        elif row.is_described or row.top is None or row.top >= above:
            layers.append(row)
            above = row.base
    return layers


def _by_thickness(rows: list[LogRow]) -> list[LogRow]:
    """Set each row's top and base, which also place its SPT."""
    base = 0.0
    for row in rows:
        row.top = base if row.top is None else row.top
        row.base = base = round(row.top + (row.thickness or 0), 6)
    return list(rows)


def _start(row: LogRow) -> float | None:
    return row.top if row.depth is None else row.depth


def _by_tops(hole: HoleRows) -> list[LogRow]:
    """End each layer at the next top, and the last where the log says that the hole ends."""
    rows = [row for row in hole.rows if row.is_described]
    tops = [row.depth if row.top is None else row.top for row in rows]
    bases = [*tops[1:], hole.end_m]
    if None in tops:
        raise InputError(f"{rows[tops.index(None)].place}: the layer has no depth")
    spans = zip(rows, tops, bases, strict=True)
    return [replace(row, top=top, base=base) for row, top, base in spans if not row.is_end_of_hole]


def _around_samples(hole: HoleRows) -> list[LogRow]:
    """Put each boundary halfway between two samples whose descriptions differ."""
    rows = (row for row in hole.rows if not row.is_end_of_hole)
    placed = [(start, row) for row in rows if (start := _start(row)) is not None]
    samples: list[tuple[float, LogRow]] = []
    for start, row in sorted(placed, key=lambda pair: pair[0]):
        if row.is_described or samples:
            samples.append((start, row if row.is_described else samples[-1][1]))
    runs = [list(run) for _, run in groupby(samples, lambda pair: pair[1].words)]
    if not runs:
        return []
    bases = [_between(upper[-1][0], lower[0][0]) for upper, lower in pairwise(runs)]
    bases.append(round(runs[-1][-1][0] + _WHOLE_DRIVE_M, 3))
    hole.doubts.append(LAYERS_FROM_SAMPLES)
    return [replace(run[0][1], top=None, base=base) for run, base in zip(runs, bases, strict=True)]


def _between(upper: float, lower: float) -> float:
    """Return the depth halfway from the end of one drive to the start of the next."""
    return round((upper + _WHOLE_DRIVE_M + lower) / 2, 3)


def _layer(row: LogRow, batch: Batch) -> Layer:
    """Make a layer. Keep the log's name for its soil, unless it is described as fill or a void."""
    name, kind = proposal_for(row.description or row.soil, row.symbol or row.soil)
    named_kind = kind_described(row.soil)
    if row.soil and (kind not in ("fill", "void") or named_kind == kind):
        name, kind = row.soil, named_kind or kind
    # A soil that is of several kinds has none, so that each layer takes that of its description.
    batch.soil_kinds[name] = kind if batch.soil_kinds.get(name, kind) == kind else None
    return Layer(row.base, name, row.description, row.top)


def _spt(row: LogRow, hole: HoleRows) -> Spt:
    assert row.blows
    depth = _start(row)
    if _is_of_a_layer(row, hole):
        depth = round(max(0, _middle(row, hole) - TO_MIDDLE_OF_DRIVE_M), 3)
        hole.doubts.append(_N_OF_LAYER)
    return Spt(depth, row.blows.n, row.blows.refusal, row.energy_pct)


def _is_of_a_layer(row: LogRow, hole: HoleRows) -> bool:
    """Tell whether a row's values are for a whole layer, not for a depth or a short sample."""
    if row.depth is not None or row.base is None:
        return False
    return not _is_short(row) or (row.is_described and LAYERS_FROM_SAMPLES not in hole.doubts)


def _test(name: str, row: LogRow, hole: HoleRows, batch: Batch) -> ShearTest:
    """Make an undrained test of a strength in the log, so that it reaches the soil of its layer."""
    assert row.su_kpa
    depth = round(_middle(row, hole), 3) if _is_of_a_layer(row, hole) else _start(row)
    return ShearTest(
        name if depth is None else f"{name}-{depth:.2f}",
        "uu",
        location=name,
        depth_m=depth,
        specimen=(Specimen(deviator_kpa=2 * row.su_kpa),),
        source=batch.source,
        source_key=fingerprint(name, depth, row.su_kpa),
        doubt=(_STRENGTH_OF_A_LOG,),
    )


def _middle(row: LogRow, hole: HoleRows) -> float:
    base = row.base or 0.0
    earlier = (other.base for other in hole.rows if other.base is not None and other.base < base)
    return ((max(earlier, default=0.0) if row.top is None else row.top) + base) / 2


def _check_spacing(spts: list[Spt], hole: HoleRows, table: KeyedTable) -> None:
    depths = [test.depth_m for test in spts if test.depth_m is not None]
    if depths != sorted(depths) and len(set(depths)) < len(depths) and not table.has("hole"):
        naming = [c for c in table.all_of("") if not table.is_empty(c) and not c.stated_unit]
        cause = "the depths start again from the top; which column names the boreholes?"
        if not naming:
            raise InputError(f"{table.cells.title}: {cause}")
        raise table.ask(cause, *(c.blank(one_of("hole")) for c in naming), any_one=True)
    steps = [lower - upper for upper, lower in pairwise(sorted(set(depths)))]
    if len(steps) > 3 and median(steps) < _CLOSEST_SPTS_M:
        hole.doubts.append(_TOO_CLOSE)
