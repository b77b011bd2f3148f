"""EN 1997-1, Annex D, which has no depth factors."""

from geophi_tui.mechanics.bearing.methods import shared
from geophi_tui.mechanics.bearing.methods.method import Friction, Method, Situation, Triple
from geophi_tui.mechanics.steps import Steps


def _bearing(phi: Friction, steps: Steps) -> Triple:
    n_c, n_q = shared.n_c_and_n_q(phi, steps)
    n_gamma = steps.record("N_γ", "2*(N_q - 1)*tan(φ)", 2 * phi.nq_less_one * phi.tangent)
    return Triple(n_c, n_q, n_gamma)


def _shape(s: Situation, inclination: Triple) -> Triple:
    r, phi, record = s.base.ratio, s.phi, s.steps.record
    if s.undrained:
        return Triple(record("s_c", "1 + 0.2*r", 1 + 0.2 * r), 1.0, 1 - 0.3 * r)
    s_q = record("s_q", "1 + r*sin(φ)", 1 + r * phi.sin)
    formula = "1 + r/N_c" if s.steps.holds(phi.tangent == 0) else "(s_q*N_q - 1)/(N_q - 1)"
    s_c = record("s_c", formula, 1 + r * (phi.sin * phi.nq / phi.nq_less_one))
    return Triple(s_c, s_q, record("s_γ", "1 - 0.3*r", 1 - 0.3 * r))


def _inclination(s: Situation) -> Triple:
    return shared.undrained_inclination(s) if s.undrained else shared.inclination_by_power(s)


METHOD = Method("EN 1997", "EN 1997-1:2004, Annex D", _bearing, _shape, inclination=_inclination)
