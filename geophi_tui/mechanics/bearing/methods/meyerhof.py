"""Meyerhof (1963). Below φ = 10°, his q and γ factors run in a line to 1."""

import numpy as np

from geophi_tui.mechanics.bearing.methods import shared
from geophi_tui.mechanics.bearing.methods.method import Friction, Method, Situation, Triple
from geophi_tui.mechanics.steps import Steps

_ROOT_KP_AT_10 = float(np.tan(np.radians(50)))


def _bearing(phi: Friction, steps: Steps) -> Triple:
    n_c, n_q = shared.n_c_and_n_q(phi, steps)
    n_gamma = phi.nq_less_one * np.tan(np.radians(1.4 * phi.degrees))
    return Triple(n_c, n_q, steps.record("N_γ", "(N_q - 1)*tan(1.4*φ)", n_gamma))


def _shape(s: Situation, inclination: Triple) -> Triple:
    r, phi, steps = s.base.ratio, s.phi, s.steps
    s_c = steps.record("s_c", "1 + 0.2*K_p*r", 1 + 0.2 * r * phi.root_kp**2)
    low = phi.degrees < 10
    k_p = np.where(low, phi.degrees / 10 * _ROOT_KP_AT_10**2, phi.root_kp**2)
    formula = "1 + 0.1*(tan(50))^2*r*φ/10" if steps.holds(low) else "1 + 0.1*K_p*r"
    s_q = steps.record("s_q", formula, 1 + 0.1 * r * k_p)
    steps.alias("s_γ", "s_q")
    return Triple(s_c, s_q, s_q)


def _depth(s: Situation) -> Triple:
    phi, steps = s.phi, s.steps
    d_c = steps.record("d_c", "1 + 0.2*sqrt(K_p)*D/B", 1 + 0.2 * phi.root_kp * s.depth_ratio)
    low = phi.degrees < 10
    root_kp = np.where(low, phi.degrees / 10 * _ROOT_KP_AT_10, phi.root_kp)
    formula = "1 + 0.1*tan(50)*D/B*φ/10" if steps.holds(low) else "1 + 0.1*sqrt(K_p)*D/B"
    d_q = steps.record("d_q", formula, 1 + 0.1 * root_kp * s.depth_ratio)
    steps.alias("d_γ", "d_q")
    return Triple(d_c, d_q, d_q)


METHOD = Method(
    "Meyerhof",
    "Meyerhof (1963)",
    _bearing,
    _shape,
    _depth,
    shared.inclination_by_angle,
    needs_load_angle=True,
)
