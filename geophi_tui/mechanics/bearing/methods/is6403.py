"""IS 6403:1981, which is written for the net pressure."""

import numpy as np

from geophi_tui.mechanics.bearing.methods import shared
from geophi_tui.mechanics.bearing.methods.method import Method, Situation, Triple


def _shape(s: Situation, inclination: Triple) -> Triple:
    """Return the factors of table 2, which has rows for a centrally loaded square and circle."""
    r, steps = s.base.ratio, s.steps
    s_c = s_q = 1 + 0.2 * r
    s_gamma = 1 - 0.4 * r
    if s.shape in ("square", "circle"):
        s_c = np.where(s.base.central, 1.3, s_c)
        if s.shape == "square":
            s_gamma = np.where(s.base.central, 0.8, s_gamma)
        if steps.holds(s.base.central):
            for symbol, value in (("s_c", s_c), ("s_q", s_q), ("s_γ", s_gamma)):
                steps.given(symbol, value, "number", f"for a {s.shape}")
            return Triple(s_c, s_q, s_gamma)
    steps.record("s_c", "1 + 0.2*r", s_c)
    steps.alias("s_q", "s_c")
    return Triple(s_c, s_q, steps.record("s_γ", "1 - 0.4*r", s_gamma))


def _depth(s: Situation) -> Triple:
    gain = 0.1 * s.phi.root_kp * s.depth_ratio
    d_c = s.steps.record("d_c", "1 + 0.2*sqrt(K_p)*D/B", 1 + 2 * gain)
    applies = s.phi.degrees >= 10  # A mask, which is quicker than np.where.
    d_q = s.steps.record("d_q", "1 + 0.1*sqrt(K_p)*D/B", 1 + gain * applies)
    s.steps.alias("d_γ", "d_q")
    return Triple(d_c, d_q, d_q)


METHOD = Method(
    "IS 6403",
    "IS 6403:1981",
    shared.vesic_bearing,
    _shape,
    _depth,
    shared.inclination_by_angle,
    local_tan_ratio=0.67,
    written_net=True,
    interpolates=True,
    needs_load_angle=True,
)
