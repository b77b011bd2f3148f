"""The same footing by other methods and at other sizes, each judged as the verdict judges it."""

from functools import partial

import numpy as np

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.limit_states import CHECKS, FULL, Trial
from geophi_tui.analysis.footing.result import FootingResult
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

# Round numbers in the display unit.
_WIDTHS = {"m": (1, 1.5, 2, 2.5, 3, 4), "ft": (3, 4, 6, 8, 10, 12)}
_DEPTHS = {"m": (0.5, 1, 1.5, 2, 2.5, 3), "ft": (2, 3, 4, 6, 8, 10)}
_SHORT_NAMES = ("bearing", "sliding", "tipping", "uplift", "settling")


def _judged(other: Assessment | None) -> list[str]:
    if other is None or other.governing is None:
        return [NONE, NONE]
    verdict = "passes" if other.passes else f"fails: {other.governing.name}"
    return [usage(other.checks["bearing"]), verdict]


def side_by_side(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    loaded = assessment.design.loaded
    columns = [Column(f"In {display.unit(STRESS)}", left=True)]
    columns += [Column("bearing"), Column("verdict", left=True)] * loaded
    columns += [Column(name, basis) for name in ("ultimate", "safe") for basis in ("net", "gross")]
    keys = ("q_ult_net_kpa", "q_ult_gross_kpa", "q_safe_net_kpa", "q_safe_gross_kpa")
    rows, remarks = [], []
    for name, (other, remark, names_method) in result.methods.items():
        title, capacity = METHODS[name].name, other.capacity if other else None
        cells = _judged(other) * loaded
        cells += [display.number(getattr(capacity, key, None), STRESS) for key in keys]
        rows.append([title + (" ‹" if name == assessment.problem.method else ""), *cells])
        if capacity and capacity.general_share < 1:
            remarks.append(f"{title}: {shear_mode(capacity)}")
        if other and other.design.approach:
            remarks.append(
                f"{title} is judged by {other.design.approach}, not by its safe pressure"
            )
        if remark:
            remarks.append(remark if names_method else f"{title}: {remark}")
    if loaded and result.unchecked:
        remarks.append("The checks that this footing leaves out are left out by every method")
    return [Table(columns, rows), *(Text(remark, "dim") for remark in remarks)]


def table_sizes(display: Display) -> tuple[list[float], list[float]]:
    """The widths and depths of the table, in metres."""
    unit, factor = display.unit(LENGTH), display.factor(LENGTH)
    return [factor * b for b in _WIDTHS[unit]], [factor * d for d in _DEPTHS[unit]]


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
    return f"({figure})" if worst > FULL else figure


def _governing(utilisations: Array) -> str:
    return NONE if np.isnan(utilisations.max()) else _SHORT_NAMES[int(utilisations.argmax())]


def _figures(trial: Trial, whole: Design) -> list[Array]:
    """List each check's utilisation, and then the pressures that the tables of `whole` give."""
    figures = [trial.utilisation(check) for check in CHECKS] if whole.loaded else []
    if not whole.approach:
        figures.append(trial.safe_net_kpa)
        figures += [trial.allowable_net_kpa] if whole.settles else []
    return figures


def width_by_depth(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    design, (widths, depths) = assessment.design, table_sizes(display)
    tables = sweep_depths(design, partial(_figures, whole=design), np.array(widths), depths)
    blocks: list[Block] = []
    if design.loaded:
        found, tables = np.stack(tables[: len(CHECKS)], axis=-1), tables[len(CHECKS) :]
        blocks.append(_by_size("Used, %", [list(map(_used, row)) for row in found], display))
        blocks.append(Text("A figure in brackets fails.", "dim"))
        blocks.append(_by_size("Governs", [list(map(_governing, row)) for row in found], display))
    remark = f"B in {display.unit(LENGTH)}; all else as in this footing."
    if design.loaded and not result.record.footing_unit_weight_kn_m3:
        remark += " Its own weight is not added."
    if design.layers:
        remark += (
            f" {NONE} also marks a depth with no strength. Warnings are for its own size only."
        )
    if not design.approach:
        for name, values in zip(("Safe net", "Allowable net"), tables, strict=False):
            cells = [[display.number(value, STRESS, -1) for value in row] for row in values]
            blocks.append(_by_size(f"{name}, {display.unit(STRESS)}", cells, display))
        remark += f" {NONE} cannot take its load." * bool(np.isnan(tables[0]).any())
    return [*blocks, Text(remark, "dim")]
