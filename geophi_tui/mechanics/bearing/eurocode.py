"""The design approaches of EN 1997-1, with its recommended partial factors."""

from dataclasses import dataclass, replace

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, solve
from geophi_tui.mechanics.bearing.problem import Checks, Problem


@dataclass(frozen=True)
class PartialFactors:
    permanent: float
    variable: float
    tan_phi: float
    cohesion: float
    undrained: float
    resistance: float


RECOMMENDED = {
    "DA1-1": PartialFactors(1.35, 1.5, 1.0, 1.0, 1.0, 1.0),
    "DA1-2": PartialFactors(1.0, 1.3, 1.25, 1.25, 1.4, 1.0),
    "DA2": PartialFactors(1.35, 1.5, 1.0, 1.0, 1.0, 1.4),
    "DA3": PartialFactors(1.35, 1.5, 1.25, 1.25, 1.4, 1.0),
}


@dataclass(frozen=True)
class Actions:
    """Characteristic vertical loads, and whether the horizontal load is permanent or variable."""

    permanent: Values
    variable: Values
    horizontal_is_permanent: bool


@dataclass(frozen=True)
class DesignCheck:
    """One combination of factors. `problem` holds the design strengths and loads."""

    problem: Problem
    capacity: BearingCapacity
    q_design_gross_kpa: Values
    resistance_kn: Values
    utilisation: Values


def design_checks(
    problem: Problem, actions: Actions, factors: PartialFactors, checks: Checks | None = None
) -> list[DesignCheck]:
    """Utilisation Vd / Rd under the greatest vertical load and, where inclined, the least too.

    A horizontal load does most harm with little weight on the base, so the second case takes the
    permanent load unfactored and no variable vertical load.
    """
    push = factors.permanent if actions.horizontal_is_permanent else factors.variable
    design = replace(
        problem,
        horizontal_b_kn=push * problem.horizontal_b_kn,
        horizontal_l_kn=push * problem.horizontal_l_kn,
    )
    if problem.undrained:
        design = replace(design, su_kpa=problem.su_kpa / factors.undrained)
    else:
        phi = np.degrees(np.arctan(np.tan(np.radians(problem.phi_deg)) / factors.tan_phi))
        # The round trip through the tangent must not push 50 degrees out of range.
        design = replace(design, phi_deg=np.minimum(phi, problem.phi_deg))
        if problem.c_kpa is not None:
            design = replace(design, c_kpa=problem.c_kpa / factors.cohesion)
    loads = [factors.permanent * actions.permanent + factors.variable * actions.variable]
    if np.any(problem.horizontal_b_kn) or np.any(problem.horizontal_l_kn):
        loads.append(actions.permanent)
    results = []
    for load in loads:
        case = replace(design, vertical_kn=load)
        capacity = solve(case, checks)
        pressure = capacity.q_ult_gross_kpa / factors.resistance
        resistance = pressure * capacity.effective_area_m2
        with np.errstate(all="ignore"):
            results.append(DesignCheck(case, capacity, pressure, resistance, load / resistance))
    return results
