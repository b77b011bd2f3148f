"""Vesic (1973, 1975), with Hansen's depth factors."""

from geophi_tui.mechanics.bearing.methods import shared
from geophi_tui.mechanics.bearing.methods.method import Method, Situation, Triple


def _shape(s: Situation, inclination: Triple) -> Triple:
    r, phi, record = s.base.ratio, s.phi, s.steps.record
    return Triple(
        record("s_c", "1 + r*N_q/N_c", 1 + r * phi.nq / phi.nc),
        record("s_q", "1 + r*tan(φ)", 1 + r * phi.tan),
        record("s_γ", "1 - 0.4*r", 1 - 0.4 * r),
    )


def _inclination(s: Situation) -> Triple:
    if not s.undrained:
        return shared.inclination_by_power(s)
    i_c = 1 - shared.exponent(s) * shared.adhesion_used(s) / s.phi.nc
    return Triple(s.steps.record("i_c", "1 - m*η/N_c", i_c), 1.0, 1.0)


METHOD = Method(
    "Vesic", "Vesic (1973, 1975)", shared.vesic_bearing, _shape, shared.hansen_depth, _inclination
)
