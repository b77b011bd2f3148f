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
    if factors.tan_phi == factors.cohesion == factors.undrained == 1:
        return problem
    if problem.su_kpa is not None:
        return replace(problem, su_kpa=problem.su_kpa / factors.undrained)
    if problem.c_kpa is not None:
        # With phi = 0, c is an undrained strength.
        factor = factors.cohesion if problem.phi_deg else factors.undrained
        problem = replace(problem, c_kpa=problem.c_kpa / factor)
    if factors.tan_phi == 1 or problem.phi_deg is None:
        return problem
    phi = np.degrees(np.arctan(np.tan(np.radians(problem.phi_deg)) / factors.tan_phi))
    return replace(problem, phi_deg=float(phi))


def record_strength(steps: Steps, soil: Problem, factors: PartialFactors, source: str) -> None:
    design = with_design_strength(soil, factors)
    name = "s_u" if soil.undrained else "c'"
    (given, phi), (used, design_phi) = soil.strength, design.strength
    steps.given(name, given, "stress", source)
    steps.alias("c", name)
    if used != given:
        symbol, factor = ("γ_c", factors.cohesion) if soil.phi_deg else ("γ_su", factors.undrained)
        steps.given(symbol, factor, "number", "partial factor")
        steps.record("c_d", f"c/{symbol}", used, "stress", "design value")
        steps.alias("c", "c_d")
    if soil.undrained:
        steps.given("φ", 0, "angle", "undrained")
        return
    steps.given("φ'", phi, "angle", source)
    steps.alias("φ", "φ'")
    if design_phi != phi:
        steps.given("γ_φ", factors.tan_phi, "number", "partial factor")
        steps.record("φ_d", "atan(tan(φ)/γ_φ)", design_phi, "angle", "design value")
        steps.alias("φ", "φ_d")
