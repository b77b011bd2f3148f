"""The design approaches of EN 1997-1, with its recommended partial factors."""

from dataclasses import dataclass, replace

import numpy as np

from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.steps import Steps


@dataclass(frozen=True)
class PartialFactors:
    permanent: float = 1.0
    variable: float = 1.0
    tan_phi: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0
    resistance: float = 1.0
    sliding: float = 1.0


RECOMMENDED = {
    "DA1-1": PartialFactors(1.35, 1.5),
    "DA1-2": PartialFactors(1.0, 1.3, 1.25, 1.25, 1.4),
    "DA2": PartialFactors(1.35, 1.5, resistance=1.4, sliding=1.1),
    "DA3": PartialFactors(1.35, 1.5, 1.25, 1.25, 1.4),
}


def with_design_strength(problem: Problem, factors: PartialFactors) -> Problem:
    """tan phi, c and su, each divided by its factor."""
    if factors.tan_phi == factors.cohesion == factors.undrained == 1:
        return problem
    if problem.undrained:
        return replace(problem, su_kpa=problem.su_kpa / factors.undrained)
    if problem.c_kpa is not None:
        # With phi = 0, c is an undrained strength.
        factor = factors.cohesion if problem.phi_deg else factors.undrained
        problem = replace(problem, c_kpa=problem.c_kpa / factor)
    if factors.tan_phi == 1:
        return problem
    phi = np.degrees(np.arctan(np.tan(np.radians(problem.phi_deg)) / factors.tan_phi))
    return replace(problem, phi_deg=float(phi))


def record_strength(steps: Steps, soil: Problem, factors: PartialFactors, whose: str) -> None:
    """Record a soil's c and φ and, where the factors reduce them, their design values."""
    design = with_design_strength(soil, factors)
    if soil.undrained:
        name, given, used = "s_u", soil.su_kpa, design.su_kpa
    else:
        name, given, used = "c'", soil.c_kpa or 0.0, design.c_kpa or 0.0
    steps.given(name, given, "stress", whose)
    steps.alias("c", name)
    if used != given:
        symbol, factor = ("γ_c", factors.cohesion) if soil.phi_deg else ("γ_su", factors.undrained)
        steps.given(symbol, factor, "number", "partial factor")
        steps.record("c_d", f"c/{symbol}", used, "stress", "design value")
        steps.alias("c", "c_d")
    if soil.undrained:
        steps.given("φ", 0, "angle", "undrained")
        return
    steps.given("φ'", soil.phi_deg, "angle", whose)
    steps.alias("φ", "φ'")
    if design.phi_deg != soil.phi_deg:
        steps.given("γ_φ", factors.tan_phi, "number", "partial factor")
        steps.record("φ_d", "atan(tan(φ)/γ_φ)", design.phi_deg, "angle", "design value")
        steps.alias("φ", "φ_d")
