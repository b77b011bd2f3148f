"""The table of allowable pressure: one footing with no load, at each depth and width."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal

from msgspec.structs import replace

from geophi_tui.analysis.diagnostics import Findings, Note
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.project.fields import defaults_of
from geophi_tui.project.patterns import OWN
from geophi_tui.project.records import Borehole, Footing
from geophi_tui.project.records.footing import MAX_PRESSURE_KPA
from geophi_tui.text.display import Display
from geophi_tui.text.progress import NamedProgress, reporting, unwatched
from geophi_tui.text.units import Kind

MOST_SIZES = 12

# Round numbers in the display unit, for a list that is left blank.
_USUAL_SIZES = {"m": (1, 1.5, 2, 3), "ft": (3, 5, 7, 10)}
_LOAD_KEYS = (
    *(key for key in OWN if key not in ("id", "notes")),
    *("eccentricity_b_m", "eccentricity_l_m", "load_height_m", "base_friction_deg"),
    *("sliding_safety_factor", "horizontal_action", "design_approach", "width_step_m"),
    *("min_width_m", "footing_unit_weight_kn_m3"),
)
_ERRORS_OF_ONE_SIZE = ("below_hole", "no_strength", "not_in_method", "no_capacity")

Analyse = Callable[[Footing, Borehole | None], FootingResult]
"""Gives a footing's result on a hole or, with None, on its own ground."""


@dataclass(frozen=True, eq=False)
class TableCell:
    """The net pressures at one size. Over several holes, each is the least that any hole gives.

    `results` has one for each hole that reaches this depth, with the one that decides first. If
    that has no figure, it is the only one.
    """

    depth_m: float
    width_m: float
    results: Sequence[FootingResult]
    most_kpa: float
    too_short: Sequence[str] = ()

    @property
    def deciding(self) -> FootingResult:
        return self.results[0]

    @property
    def shear_kpa(self) -> float | None:
        found = [r.assessment.capacity if r.assessment else None for r in self.results]
        return min(c.q_safe_net_kpa for c in found if c) if all(found) else None

    @property
    def settlement_kpa(self) -> float | None:
        """The pressure that reaches the settlement limit, or None if nothing settles."""
        found = (r.assessment.settlement for r in self.results if r.assessment)
        least = min((each.limit_net_kpa for each in found if each), default=math.inf)
        return least if math.isfinite(least) and self.shear_kpa is not None else None

    @property
    def allowable_kpa(self) -> float | None:
        if self.shear_kpa is None:
            return None
        return min(self.shear_kpa, self.settlement_kpa or math.inf, self.most_kpa)

    @property
    def leaves_ground_out(self) -> bool:
        """Whether a logged layer is left out for want of a value, which flatters the figure."""
        gaps = (gap for result in self.results for gap in result.gaps if not gap.is_below_hole)
        return any(gap.name in ("layers", "settlement") and gap.where for gap in gaps)

    @property
    def governs(self) -> Literal["shear", "settlement", "pressure_limit"] | None:
        """The limit that governs; None with no figure, or where settlement is not checked."""
        is_unchecked = any("settlement" in result.unchecked for result in self.results)
        if self.allowable_kpa is None or self.settlement_kpa is None or is_unchecked:
            return None
        if self.allowable_kpa == self.shear_kpa:
            return "shear"
        return "settlement" if self.allowable_kpa == self.settlement_kpa else "pressure_limit"


@dataclass(eq=False)
class PressureTable(Findings):
    """A footing's table. `record` has its blanks filled. With `holes`, it is on the worst one."""

    record: Footing
    cells: list[TableCell] = field(default_factory=list)
    holes: Sequence[str] = ()

    @property
    def borehole(self) -> str:
        if self.holes:
            return self.holes[0] if len(self.holes) == 1 else ""
        return self.record.borehole


def usual_sizes(display: Display) -> tuple[float, ...]:
    unit, metres = display.unit(Kind.LENGTH), display.factor(Kind.LENGTH)
    return tuple(round(size * metres, 9) for size in _USUAL_SIZES[unit])


def at_size(footing: Footing, depth: float, width: float) -> Footing:
    """Return the footing at one size, with nothing that only a load would use."""
    blanks = defaults_of(Footing, _LOAD_KEYS)
    unloaded = replace(footing, action=(), partial_factors=(), doubt=(), **blanks)
    return replace(unloaded, depth_m=depth, width_m=width)


def faults_of_every_size(result: FootingResult) -> list[Note]:
    return [error for error in result.errors if error.code not in _ERRORS_OF_ONE_SIZE]


def tables_of(
    footing: Footing,
    holes: Sequence[Borehole],
    analyse: Analyse,
    display: Display,
    progress: NamedProgress,
) -> list[PressureTable]:
    """Make the one table that a footing asks for or, if it asks for that, one for each hole."""
    depths = footing.table_depths_m or usual_sizes(display)
    widths = footing.table_widths_m or usual_sizes(display)
    footing = replace(footing, table_depths_m=depths, table_widths_m=widths)
    refused = PressureTable(footing)
    refused.check(footing)
    if max(len(depths), len(widths)) > MOST_SIZES:
        message = f"A table takes at most {MOST_SIZES} depths and as many widths"
        refused.fail("invalid_value", message)
    if footing.table_holes != "own" and not holes:
        refused.fail("incomplete", "The table is on the boreholes, and the project has none")
    if refused.errors:
        return [refused]
    if footing.table_holes == "each":
        each = reporting(holes, progress, lambda hole: hole.id)
        return [_table(footing, [hole], analyse, unwatched) for hole in each]
    return [_table(footing, holes if footing.table_holes == "worst" else [], analyse, progress)]


def _table(
    footing: Footing, holes: Sequence[Borehole], analyse: Analyse, progress: NamedProgress
) -> PressureTable:
    table = PressureTable(footing, holes=[hole.id for hole in holes])
    sizes = list(product(footing.table_depths_m, footing.table_widths_m))
    for depth, width in reporting(sizes, progress, lambda size: footing.id):
        table.cells.append(_cell(at_size(footing, depth, width), holes, analyse))
    faults = (faults_of_every_size(cell.deciding) for cell in table.cells)
    table.errors = next(filter(None, faults), [])
    return table


def _allowable(result: FootingResult) -> float:
    allowable = result.assessment.allowable_net_kpa if result.assessment else None
    return -math.inf if allowable is None else allowable


def _is_below_hole(result: FootingResult) -> bool:
    return any(error.code == "below_hole" for error in result.errors)


def _cell(footing: Footing, holes: Sequence[Borehole], analyse: Analyse) -> TableCell:
    assert footing.depth_m is not None and footing.width_m is not None
    most = footing.max_pressure_kpa or MAX_PRESSURE_KPA
    if len(holes) < 2:
        result = analyse(footing, holes[0] if holes else None)
        return TableCell(footing.depth_m, footing.width_m, [result], most)
    found = [(hole, analyse(footing, hole)) for hole in holes]
    too_short = [hole.id for hole, result in found if _is_below_hole(result)]
    reaching = [pair for pair in found if pair[0].id not in too_short] or found[:1]
    (_, worst), *others = sorted(reaching, key=lambda pair: _allowable(pair[1]))
    results, least = [worst], min(_allowable(worst), most)
    if worst.assessment is None:
        others = []
    for hole, result in others:
        if result.to_settle and least > 0:
            # A doubt in a better hole matters only if it could take that hole below the worst.
            result = analyse(replace(footing, max_pressure_kpa=least), hole)
        results.append(result)
    return TableCell(footing.depth_m, footing.width_m, results, most, too_short)
