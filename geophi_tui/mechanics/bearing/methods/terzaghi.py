"""Terzaghi (1943), which has no depth or inclination factors."""

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.methods.method import Friction, Method, Situation, Triple
from geophi_tui.mechanics.steps import Steps

# Terzaghi's N-gamma for 0 to 50 degrees (Kumbhojkar 1993).
_KUMBHOJKAR = (
    0, 0.01, 0.04, 0.06, 0.10, 0.14, 0.20, 0.27, 0.35, 0.44, 0.56, 0.69, 0.85, 1.04, 1.26, 1.52,
    1.82, 2.18, 2.59, 3.07, 3.64, 4.31, 5.09, 6.00, 7.08, 8.34, 9.84, 11.60, 13.70, 16.18, 19.13,
    22.65, 26.87, 31.94, 38.04, 45.41, 54.36, 65.27, 78.61, 95.03, 115.31, 140.51, 171.99, 211.56,
    261.60, 325.34, 407.11, 512.84, 650.67, 831.99, 1072.80,
)  # fmt: skip


def _bearing(phi: Friction, steps: Steps) -> Triple:
    # 2 cos²(45 + φ/2) is 1 - sin φ.
    exponent = (1.5 * np.pi - np.arctan(phi.tan)) * phi.tan
    nq_less_one = (np.expm1(exponent) + phi.sin) / (1 - phi.sin)
    formula = "exp((270 - φ)*π/180*tan(φ))/(2*(cos(45 + φ/2))^2)"
    n_q = steps.record("N_q", formula, nq_less_one + 1)
    formula = "1.5*π + 1" if steps.holds(phi.tangent == 0) else "(N_q - 1)/tan(φ)"
    n_c = steps.record("N_c", formula, nq_less_one / phi.tan)
    return Triple(n_c, n_q, _n_gamma(phi, steps))


def _n_gamma(phi: Friction, steps: Steps) -> Values:
    value = np.interp(phi.degrees, np.arange(51), _KUMBHOJKAR)
    if steps.recording:
        below = min(int(phi.degrees), 49)
        low, high = _KUMBHOJKAR[below : below + 2]
        formula = f"{low} + ({high} - {low})*(φ - {below})"
        steps.record("N_γ", formula, value, meaning="from Kumbhojkar's table")
    return value


def _shape(s: Situation, inclination: Triple) -> Triple:
    r = s.base.ratio
    formula, s_gamma = "1 - 0.2*r", 1 - 0.2 * r
    if s.shape == "circle":
        # As a rectangle, a slightly eccentric circle would carry more than a central one.
        formula = "min(1 - 0.2*r, 0.6*B/B')"
        s_gamma = np.minimum(s_gamma, 0.6 * s.base.least_side / s.base.width)
    s_c = s.steps.record("s_c", "1 + 0.3*r", 1 + 0.3 * r)
    return Triple(s_c, 1.0, s.steps.record("s_γ", formula, s_gamma))


METHOD = Method(
    "Terzaghi",
    "Terzaghi (1943), with Kumbhojkar's (1993) self-weight factor",
    _bearing,
    _shape,
    local_tan_ratio=2 / 3,
)
