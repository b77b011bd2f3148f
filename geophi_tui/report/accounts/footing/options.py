"""The same footing by other methods and at other sizes, judged as its verdict is."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.limit_states import CHECKS, MAX_UTILISATION, Trial
from geophi_tui.analysis.footing.result import FootingResult, MethodResult
from geophi_tui.analysis.footing.sizing import sweep_depths
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.report.accounts.footing.checks import shear_mode
from geophi_tui.report.accounts.footing.verdicts import usage
from geophi_tui.report.blocks import Block, Column, Table, Text
from geophi_tui.text.display import NONE, Display, percent
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH

# The sizes that are tried, as round numbers in each unit of length.
_WIDTHS = {"m": (1, 1.5, 2, 2.5, 3, 4), "ft": (3, 4, 6, 8, 10, 12)}
_DEPTHS = {"m": (0.5, 1, 1.5, 2, 2.5, 3), "ft": (2, 3, 4, 6, 8, 10)}
_SHORT_NAMES = {"overturning": "tipping", "flotation": "uplift", "settlement": "settling"}


def _verdict_cells(assessment: Assessment | None) -> list[str]:
    if assessment is None or assessment.governing is None:
        return [NONE, NONE]
    verdict = "passes" if assessment.passes else f"fails: {assessment.governing.name}"
    return [usage(assessment.checks["bearing"]), verdict]


def _remarks(title: str, method: MethodResult) -> Iterator[str]:
    assessment, remark, names_method = method
    if assessment and assessment.capacity and assessment.capacity.general_share < 1:
        yield f"{title}: {shear_mode(assessment.capacity)}"
    if assessment and assessment.design.approach:
        yield f"{title} is judged by {assessment.design.approach}, not by its safe pressure"
    if remark:
        yield remark if names_method else f"{title}: {remark}"


def by_each_method(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    loaded = assessment.design.loaded
    columns = [Column(f"In {display.unit(STRESS)}", left=True)]
    if loaded:
        columns += [Column("bearing"), Column("verdict", left=True)]
    columns += [Column(name, basis) for name in ("ultimate", "safe") for basis in ("net", "gross")]
    keys = ("q_ult_net_kpa", "q_ult_gross_kpa", "q_safe_net_kpa", "q_safe_gross_kpa")
    rows, remarks = [], list[str]()
    for name, method in result.methods.items():
        title, capacity = METHODS[name].name, method.assessment and method.assessment.capacity
        cells = _verdict_cells(method.assessment) if loaded else []
        cells += [display.number(getattr(capacity, key, None), STRESS) for key in keys]
        rows.append([f"{title} ‹" if name == assessment.problem.method else title, *cells])
        remarks += _remarks(title, method)
    if loaded and result.unchecked:
        remarks.append("The checks that this footing leaves out are left out by every method")
    return [Table(columns, rows), *(Text(remark, "dim") for remark in remarks)]


def _by_size(name: str, cells: list[list[str]], display: Display) -> Table:
    unit = display.unit(LENGTH)
    columns = [Column(name, left=True), *(Column(f"B {plain(b)}") for b in _WIDTHS[unit])]
    rows = [[f"D {plain(d)} {unit}", *row] for d, row in zip(_DEPTHS[unit], cells, strict=True)]
    return Table(columns, rows)


def _used(utilisations: Array) -> str:
    worst = float(utilisations.max())
    if np.isnan(worst):
        return NONE
    figure = ">999" if worst >= 10 else percent(worst)
    return f"({figure})" if worst > MAX_UTILISATION else figure


def _governing(utilisations: Array) -> str:
    check = CHECKS[int(utilisations.argmax())]
    return NONE if np.isnan(utilisations.max()) else _SHORT_NAMES.get(check, check)


def _figures(trial: Trial, design: Design) -> list[Array]:
    """List each check's utilisation, and then the pressures that are tabulated."""
    figures = [trial.utilisation(check) for check in CHECKS] if design.loaded else []
    if not design.approach:
        figures.append(trial.safe_net_kpa)
        if design.settles:
            figures.append(trial.allowable_net_kpa)
    return figures


def width_by_depth(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    design, unit, factor = assessment.design, display.unit(LENGTH), display.factor(LENGTH)
    widths, depths = [factor * b for b in _WIDTHS[unit]], [factor * d for d in _DEPTHS[unit]]
    tables = sweep_depths(design, partial(_figures, design=design), np.array(widths), depths)
    blocks: list[Block] = []
    if design.loaded:
        found, tables = np.stack(tables[: len(CHECKS)], axis=-1), tables[len(CHECKS) :]
        blocks.append(_by_size("Used, %", [list(map(_used, row)) for row in found], display))
        blocks.append(Text("A figure in brackets fails.", "dim"))
        blocks.append(_by_size("Governs", [list(map(_governing, row)) for row in found], display))
    remark = f"B in {unit}; all else as in this footing."
    if design.loaded and not result.record.footing_unit_weight_kn_m3:
        remark += " Its own weight is not added."
    if design.layers:
        remark += f" {NONE} also marks a depth with no strength."
        remark += " Warnings are for its own size only."
    if not design.approach:
        for name, values in zip(("Safe net", "Allowable net"), tables, strict=False):
            cells = [[display.number(value, STRESS, -1) for value in row] for row in values]
            blocks.append(_by_size(f"{name}, {display.unit(STRESS)}", cells, display))
        if np.isnan(tables[0]).any():
            remark += f" {NONE} cannot take its load."
    return [*blocks, Text(remark, "dim")]
