"""The formulas that several methods have in common."""

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.methods.method import TINY, Friction, Situation, Triple
from geophi_tui.mechanics.steps import Steps


def n_c_and_n_q(phi: Friction, steps: Steps) -> tuple[Values, Values]:
    if steps.recording:
        steps.record("K_p", "(tan(45 + φ/2))^2", phi.root_kp**2)
    n_q = steps.record("N_q", "exp(π*tan(φ))*K_p", phi.nq)
    if steps.holds(phi.tangent == 0):
        return steps.record("N_c", "π + 2", phi.nc, meaning="for φ = 0"), n_q
    return steps.record("N_c", "(N_q - 1)/tan(φ)", phi.nc), n_q


def vesic_bearing(phi: Friction, steps: Steps) -> Triple:
    n_c, n_q = n_c_and_n_q(phi, steps)
    n_gamma = steps.record("N_γ", "2*(N_q + 1)*tan(φ)", 2 * (phi.nq + 1) * phi.tangent)
    return Triple(n_c, n_q, n_gamma)


def hansen_depth(s: Situation) -> Triple:
    """Return Hansen's depth factors, with k = D/B up to 1 and atan(D/B) in radians beyond."""
    shallow, record = s.depth_ratio <= 1, s.steps.record
    formula = "D/B" if s.steps.holds(shallow) else "atan(D/B)*π/180"
    k = record("k", formula, np.where(shallow, s.depth_ratio, np.arctan(s.depth_ratio)))
    d_c = record("d_c", "1 + 0.4*k", 1 + 0.4 * k)
    gain = 2 * s.phi.tan * (1 - s.phi.sin) ** 2 * k
    d_q = record("d_q", "1 + 2*tan(φ)*(1 - sin(φ))^2*k", 1 + gain)
    return Triple(d_c, d_q, 1.0)


def inclination_by_angle(s: Situation) -> Triple:
    """Return Meyerhof's inclination factors, from the load's angle α to the vertical."""
    record, angle = s.steps.record, np.degrees(np.arctan2(s.horizontal, s.vertical))
    record("α", "atan(H/V')", angle, "angle", "from the vertical")
    i_q = record("i_q", "(1 - α/90)^2", (1 - angle / 90) ** 2)
    s.steps.alias("i_c", "i_q")
    left = 1 - angle / (s.phi.degrees + TINY)
    formula = "(1 - α/φ)^2" if s.steps.holds(left > 0) else "max(φ - α, 0)"
    return Triple(i_q, i_q, record("i_γ", formula, np.maximum(left, 0) ** 2))


def load_ratio(s: Situation) -> Values:
    formula = "H/V'" if s.steps.holds(s.c == 0) else "H/(V' + A'*c/tan(φ))"
    return s.steps.record("X", formula, s.horizontal / s.most_horizontal)


def adhesion_used(s: Situation) -> Values:
    return s.steps.record("η", "H/(A'*c)", s.horizontal / s.most_horizontal)


def cohesion_inclination(s: Situation, lost: Values, power: str) -> Values:
    """Return ic, given 1 - iq. `power` is the printed rate at which iq first falls with X."""
    i_c = 1 - lost - lost / s.phi.nq_less_one
    formula = "i_q - (1 - i_q)/(N_q - 1)"
    if s.steps.holds(s.phi.tangent == 0):
        formula = f"1 - {power}*H/(A'*c*N_c)"
    if s.steps.holds(i_c < 0):
        formula = f"max({formula}, 0)"
    return s.steps.record("i_c", formula, np.maximum(i_c, 0))


def undrained_inclination(s: Situation) -> Triple:
    i_c = 0.5 * (1 + np.sqrt(1 - adhesion_used(s)))
    return Triple(s.steps.record("i_c", "0.5*(1 + sqrt(1 - η))", i_c), 1.0, 1.0)


def exponent(s: Situation) -> Values:
    """Return Vesic's m, weighted by the squares of the load's components along L' and B'."""
    r, along = s.base.ratio, (s.base.along_length / (s.horizontal + TINY)) ** 2
    m = ((1 + 2 * r) * along + (2 + r) * (1 - along)) / (1 + r)
    if s.steps.holds(along == 0):
        return s.steps.record("m", "(2 + r)/(1 + r)", m, meaning="for H along B'")
    if s.steps.holds(along == 1):
        return s.steps.record("m", "(1 + 2*r)/(1 + r)", m, meaning="for H along L'")
    return s.steps.record("m", "(2 + r - (1 - r)*(H_along/H)^2)/(1 + r)", m)


def inclination_by_power(s: Situation) -> Triple:
    """Return Vesic's factors for drained soil, written so that no digits cancel at a small φ."""
    m, log = exponent(s), np.log1p(-load_ratio(s))
    lost = -np.expm1(m * log)
    i_q = s.steps.record("i_q", "(1 - X)^m", 1 - lost)
    i_gamma = s.steps.record("i_γ", "(1 - X)^(m + 1)", np.exp((m + 1) * log))
    return Triple(cohesion_inclination(s, lost, "m"), i_q, i_gamma)
