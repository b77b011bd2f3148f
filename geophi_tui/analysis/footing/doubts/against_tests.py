"""Low values for a design strength whose tests may not represent the ground under a footing."""

import math
from collections.abc import Sequence
from dataclasses import replace

from geophi_tui.analysis.codes import DoubtCode
from geophi_tui.analysis.diagnostics import Part, Stress
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.values import Low, Lows, low, usual_low
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.bearing.capacity import solve
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import mean

FAR_OUTSIDE = 2.0
ZONE_WIDTHS = 2
MUCH_WEAKER = 2 / 3
UNDER_THE_BASE = "between the base and 2B below it"
_MOST_NAMED = 5

Zone = tuple[float, float]
"""A top and a base, in metres below ground."""


def zone_under(footing: Problem) -> Zone:
    top = float(footing.depth_m)
    return top, top + ZONE_WIDTHS * float(min(footing.width_m, footing.length_m or math.inf))


def tests_within(tests: Sequence[ShearResult], zone: Zone) -> list[ShearResult]:
    """List the tests in a zone, shallowest first."""
    depths = {test: test.record.depth_m for test in tests if test.record.depth_m is not None}
    inside = (test for test in depths if zone[0] - 1e-6 <= depths[test] <= zone[1] + 1e-6)
    return sorted(inside, key=depths.__getitem__)


def tests_near(layer: GroundLayer, zone: Zone, hole: str) -> list[ShearResult]:
    """List the soil's undrained tests in a zone of this hole or, with none, of any other."""
    tests = layer.strength.tests if layer.strength else ()
    inside = tests_within(list(filter(su_of, tests)), zone)
    return [test for test in inside if test.record.location == hole] or inside


def lows_in_layer(layer: GroundLayer, zone: Zone, hole: str) -> Lows:
    where = f"in {layer.name} at the depths that the footing loads"
    return _lows_of_su(layer, tests_near(layer, zone, hole), where)


def lows_on_one_soil(
    assessment: Assessment, layer: GroundLayer, nearby: Sequence[ShearResult]
) -> Lows:
    yield from _lows_of_su(layer, nearby, UNDER_THE_BASE)
    su = mean([su_of(test) or 0.0 for test in nearby]) if nearby else math.inf
    if assessment.design.loaded and su < (layer.get("su_kpa") or 0):
        reason = f"The tests {UNDER_THE_BASE} have a mean su of only "
        yield "su_kpa", low(su, "fails_on_nearby", reason, Stress(su))
    yield from lows_of_envelope(assessment, layer)


def _lows_of_su(layer: GroundLayer, nearby: Sequence[ShearResult], where: str) -> Lows:
    """Doubt an su that is far above a test that may be near the footing, or has no test near."""
    if not (layer.strength and (su := layer.get("su_kpa"))):
        return
    undrained = list(filter(su_of, layer.strength.tests))
    unplaced = [test for test in undrained if test.record.depth_m is None]
    if weak := _much_weaker(su, nearby):
        yield "su_kpa", _low_of_weakest(weak, "weaker_nearby", f"Tests {where}", su)
    if weak := _much_weaker(su, unplaced):
        lead = "Tests with no depth, which may lie near the base,"
        yield "su_kpa", _low_of_weakest(weak, "weaker_no_depth", lead, su)
    if layer.strength.undrained_samples and not nearby and len(unplaced) < len(undrained):
        reason = f"No undrained test lies {where}; su there may be lower"
        yield "su_kpa", low(usual_low("su_kpa", su), "no_test_nearby", reason)


def _much_weaker(design_su: float, tests: Sequence[ShearResult]) -> list[tuple[float, str]]:
    values = sorted((su, test.record.id) for test in tests if (su := su_of(test)))
    return [(su, name) for su, name in values if su < MUCH_WEAKER * design_su]


def _low_of_weakest(weak: list[tuple[float, str]], code: DoubtCode, lead: str, su: float) -> Low:
    parts: list[Part] = [lead, " are far weaker than the design su of ", Stress(su)]
    for index, (tested, name) in enumerate(weak[:_MOST_NAMED]):
        parts += [f"{', ' if index else ': '}{name} gave ", Stress(tested)]
    if len(weak) > _MOST_NAMED:
        parts.append(f" (and {len(weak) - _MOST_NAMED} more)")
    return low(weak[0][0], code, *parts)


def lows_of_envelope(assessment: Assessment, layer: GroundLayer) -> Lows:
    """Doubt an envelope that is used far outside the range of normal stress that was tested."""
    drained = assessment.design.problems.get("long_term")
    tested = layer.strength.tested_normal_kpa if layer.strength else None
    if not (drained and tested) or drained.undrained:
        return
    drained = replace(drained, width_m=assessment.width)
    try:
        capacity = solve(drained)
    except CalculationError:
        return
    overburden, gross = capacity.overburden_kpa, capacity.q_ult_gross_kpa
    try:
        frictional = solve(replace(drained, c_kpa=0.0)).q_ult_gross_kpa
    except CalculationError:
        frictional = overburden  # Without c' it cannot carry this horizontal load at all.
    # A usual estimate of the mean normal stress on the slip surface.
    _, phi_deg = drained.strength
    sine = math.sin(math.radians(phi_deg))
    normal, without_c = ((q + 3 * overburden) / 4 * (1 - sine) for q in (gross, frictional))
    lowest, highest = (Stress(kpa, -1) for kpa in tested)
    if without_c < tested[0] and gross - frictional > gross / 2:
        share = f"c' gives {100 * (1 - frictional / gross):.0f} % of the capacity, at about "
        where = (Stress(without_c, -1), ", below the lowest tested stress of ", lowest)
        risk = "; the soil may have less cohesion there"
        yield "c_kpa", low(0.0, "cohesion_extrapolated", share, *where, risk)
    for stress, lead in ((normal, "The"), (without_c, "Without c', the")):
        if not tested[0] / FAR_OUTSIDE <= stress <= tested[1] * FAR_OUTSIDE:
            fact = (f"{lead} slip surface carries about ", Stress(stress, -1))
            against = (", far outside the tested range of ", lowest, " to ", highest)
            phi = usual_low("phi_deg", phi_deg)
            yield "phi_deg", low(phi, "outside_tested_range", *fact, *against)
            return
