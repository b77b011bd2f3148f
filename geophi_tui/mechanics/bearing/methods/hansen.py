"""Brinch Hansen (1970). In undrained soil his factors are added, not multiplied."""

import numpy as np

from geophi_tui.mechanics.bearing.methods import shared
from geophi_tui.mechanics.bearing.methods.method import ONES, Friction, Method, Situation, Triple
from geophi_tui.mechanics.steps import Steps


def _bearing(phi: Friction, steps: Steps) -> Triple:
    n_c, n_q = shared.n_c_and_n_q(phi, steps)
    n_gamma = steps.record("N_γ", "1.5*(N_q - 1)*tan(φ)", 1.5 * phi.nq_less_one * phi.tangent)
    return Triple(n_c, n_q, n_gamma)


def _shape(s: Situation, inclination: Triple) -> Triple:
    if inclination is not ONES:
        return _inclined_shape(s, inclination)
    r, phi, record = s.base.ratio, s.phi, s.steps.record
    if s.undrained:
        return Triple(record("s_c", "1 + 0.2*r", 1 + 0.2 * r), 1.0, 1 - 0.4 * r)
    return Triple(
        record("s_c", "1 + r*N_q/N_c", 1 + r * (phi.nq / phi.nc)),
        record("s_q", "1 + r*sin(φ)", 1 + r * phi.sin),
        record("s_γ", "1 - 0.4*r", 1 - 0.4 * r),
    )


def _inclined_shape(s: Situation, i: Triple) -> Triple:
    """Return the shape factors for an inclined load. They tend to 1 as it tilts."""
    r, phi, record = s.base.ratio, s.phi, s.steps.record
    if s.undrained:
        s_c = record("s_c", "1 + 0.2*r*(2*i_c - 1)", 1 + 0.2 * r * (2 * i.c - 1))
        return Triple(s_c, 1.0, 1 - 0.4 * r)
    return Triple(
        record("s_c", "1 + r*i_c*N_q/N_c", 1 + r * i.c * phi.nq / phi.nc),
        record("s_q", "1 + r*i_q*sin(φ)", 1 + r * i.q * phi.sin),
        record("s_γ", "1 - 0.4*r*i_γ", 1 - 0.4 * r * i.gamma),
    )


def _inclination(s: Situation) -> Triple:
    if s.undrained:
        return shared.undrained_inclination(s)
    x = shared.load_ratio(s)
    lost = -np.expm1(5 * np.log1p(-0.5 * x))
    i_q = s.steps.record("i_q", "(1 - 0.5*X)^5", 1 - lost)
    i_gamma = s.steps.record("i_γ", "(1 - 0.7*X)^5", (1 - 0.7 * x) ** 5)
    return Triple(shared.cohesion_inclination(s, lost, "2.5"), i_q, i_gamma)


METHOD = Method(
    "Hansen",
    "Brinch Hansen (1970)",
    _bearing,
    _shape,
    shared.hansen_depth,
    _inclination,
    additive_undrained=True,
)
