"""Whether the tests behind a design strength speak for the ground that a footing stresses."""

import math
from dataclasses import replace

from geophi_tui.analysis.diagnostics import Findings, Part, Stress
from geophi_tui.analysis.footing.strength import DesignStrength
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.bearing.capacity import solve
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.errors import CalculationError

FAR_OUTSIDE = 2.0
ZONE_WIDTHS = 2
MUCH_WEAKER = 2 / 3
_NAMED = 5
_ZONE = "between the base and 2B below it"


def check_evidence(
    strength: DesignStrength, footing: Problem, drained: Problem | None, findings: Findings
) -> list[ShearResult]:
    """Warn of what the tests leave in doubt, and return the undrained ones near the base.

    `footing` gives the size and depth. `drained` is the long-term problem, if there is one.
    The tests come shallowest first, and `su_of` gives the su of each.
    """
    top = float(footing.depth_m)
    bottom = top + ZONE_WIDTHS * float(min(footing.width_m, footing.length_m or math.inf))
    depths = {t: t.record.depth_m for t in strength.tests if t.record.depth_m is not None}
    zone = [test for test, depth in depths.items() if top - 1e-6 <= depth <= bottom + 1e-6]
    nearby = sorted(filter(su_of, zone), key=depths.__getitem__)
    design_su = strength.su_kpa or (strength.c_kpa if strength.phi_zero else None)
    undrained = list(filter(su_of, strength.tests))
    if design_su and nearby:
        warn_weaker_tests(design_su, nearby, findings)
    elif design_su and any(test in depths for test in undrained):
        say = findings.warn if strength.undrained_origin not in ("typed", None) else findings.note
        say("no_test_nearby", f"No undrained test lies {_ZONE}; su there may be lower")
    elif depths and not zone:
        findings.note("no_test_nearby", f"No test lies {_ZONE}")
    if design_su:
        _warn_unplaced(design_su, [test for test in undrained if test not in depths], findings)
    if drained and (tested := strength.tested_normal_kpa):
        _warn_range(drained, tested, findings)
    return nearby


def _weaker(design_su: float, tests: list[ShearResult]) -> list[Part]:
    """The much weaker tests with their su, weakest first; empty if there are none."""
    values = sorted((su, test.record.id) for test in tests if (su := su_of(test)))
    weak = [(su, name) for su, name in values if su < MUCH_WEAKER * design_su]
    parts: list[Part] = []
    for su, name in weak[:_NAMED]:
        parts += [f"{', ' if parts else ''}{name} gave ", Stress(su)]
    if len(weak) > _NAMED:
        parts.append(f" (and {len(weak) - _NAMED} more)")
    return parts


def warn_weaker_tests(design_su: float, nearby: list[ShearResult], findings: Findings) -> None:
    if weak := _weaker(design_su, nearby):
        findings.warn(
            "weaker_nearby",
            *(f"Tests {_ZONE} are far weaker than the design su of ", Stress(design_su), ": "),
            *weak,
        )


def _warn_unplaced(design_su: float, unplaced: list[ShearResult], findings: Findings) -> None:
    if weak := _weaker(design_su, unplaced):
        findings.warn(
            "weaker_no_depth",
            "Tests with no depth, which may lie near the base, are far weaker than the design su ",
            *("of ", Stress(design_su), ": ", *weak),
        )


def _warn_range(drained: Problem, tested: tuple[float, float], findings: Findings) -> None:
    capacity = solve(drained)
    overburden, gross = capacity.overburden_kpa, capacity.q_ult_gross_kpa
    try:
        frictional = solve(replace(drained, c_kpa=0.0)).q_ult_gross_kpa
    except CalculationError:
        frictional = overburden  # Without c' it cannot carry this horizontal load at all.
    # A usual estimate of the mean normal stress on the slip surface.
    sine = math.sin(math.radians(drained.phi_deg))
    normal, without_c = ((q + 3 * overburden) / 4 * (1 - sine) for q in (gross, frictional))
    low, high = (Stress(kpa, -1) for kpa in tested)
    for stress, lead in ((normal, "The"), (without_c, "Without c', the")):
        if not tested[0] / FAR_OUTSIDE <= stress <= tested[1] * FAR_OUTSIDE:
            findings.warn(
                "outside_tested_range",
                *(f"{lead} slip surface carries about ", Stress(stress, -1)),
                *(", far outside the tested range of ", low, " to ", high),
            )
            break
    if without_c < tested[0] and gross - frictional > gross / 2:
        findings.warn(
            "cohesion_extrapolated",
            f"c' gives {100 * (1 - frictional / gross):.0f} % of the capacity, at about ",
            *(Stress(without_c, -1), ", below the lowest tested stress of ", low),
            "; the soil may have less cohesion there",
        )
