"""The shear on the sides of a plug of soil that is punched into a lower layer.

After Meyerhof and Hanna (1978). `ratio` is the lower layer's surface capacity over the upper's.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.methods.method import Friction, Method
from geophi_tui.mechanics.steps import UNRECORDED, Steps, sum_of

SOURCE = "Meyerhof and Hanna (1978)"

# Meyerhof and Hanna's charts, each value the lower of two published readings of them.
_PHI_DEG = (20, 25, 30, 35, 40, 45, 50)
_KS = {
    0.0: (0.8, 0.9, 1.0, 1.3, 1.8, 2.8, 4.3),
    0.2: (1.4, 1.7, 2.1, 2.9, 4.1, 5.9, 9.2),
    0.4: (2.3, 2.6, 3.3, 4.9, 7.1, 11.1, 19.2),
    1.0: (3.1, 4.0, 5.5, 8.0, 12.2, 21.2, 39.7),
}
_LOG_KS = {ratio: np.log(row) for ratio, row in _KS.items()}
_ADHESION = {0.0: 0.61, 0.2: 0.79, 0.4: 0.91, 0.6: 0.97, 0.8: 1.0}


def surface_capacity(
    method: Method,
    c: Values,
    phi_deg: Values,
    unit_weight: Values,
    width: Values,
    steps: Steps = UNRECORDED,
) -> Values:
    """Return what a strip of this width would carry on the surface of one soil."""
    factors = method.bearing(Friction(np.tan(np.radians(phi_deg)), phi_deg), steps)
    terms = ["c*N_c"] if steps.holds(c > 0) else []
    if steps.holds(phi_deg > 0):
        terms.append("0.5*γ*B'*N_γ")
    capacity = c * factors.c + 0.5 * unit_weight * width * factors.gamma
    meaning = "as a strip at the surface"
    return steps.record("q_surface", sum_of(terms), capacity, "stress", meaning)


def _interval(marks: Sequence[float], value: Values) -> int:
    """Find which pair of a chart's marks a value lies between, or is nearest to."""
    return min(max(bisect_right(marks, float(value)) - 1, 0), len(marks) - 2)


def adhesion(c: Values, ratio: Values, steps: Steps = UNRECORDED) -> Values:
    """Return ca, which is c times a share that is read from the chart."""
    ratios, shares = list(_ADHESION), list(_ADHESION.values())
    formula = "c"
    if steps.holds(ratio < ratios[-1]):
        n = _interval(ratios, ratio)
        low, high = shares[n : n + 2]
        formula = f"c*({low} + ({high} - {low})*(ρ - {ratios[n]:g})/0.2)"
    value = c * np.interp(ratio, ratios, shares)
    return steps.record("c_a", formula, value, "stress", "adhesion, from the chart")


def coefficient(phi_deg: Values, ratio: Values, steps: Steps = UNRECORDED) -> Values:
    """Return Ks, charted for φ of 20° to 50°. log Ks is linear in φ, and Ks in the ratio."""
    at = {each: np.exp(np.interp(phi_deg, _PHI_DEG, logs)) for each, logs in _LOG_KS.items()}
    rises = ((at[b] - at[a]) * np.interp(ratio, (a, b), (0, 1)) for a, b in pairwise(at))
    value = sum(rises, at[0.0])
    if steps.recording:
        n, column = _interval(list(at), ratio), _interval(_PHI_DEG, phi_deg)
        low, high = list(at)[n : n + 2]
        for symbol, curve in (("K_low", low), ("K_high", high)):
            first, second = _KS[curve][column : column + 2]
            formula = f"{first}*({second}/{first})^((φ - {_PHI_DEG[column]})/5)"
            formula = formula if phi_deg > _PHI_DEG[0] else ""
            steps.record(symbol, formula, at[curve], meaning=f"the chart's Ks at ρ = {curve:g}")
        formula = f"K_low + (K_high - K_low)*(ρ - {low:g})/{high - low:.1f}"
        steps.record("K_s", formula, value, meaning="punching coefficient")
    return value


def side_shear(
    c: Values, phi_deg: Values, stress: Values, ratio: Values, steps: Steps = UNRECORDED
) -> Values:
    """Return the shear stress on the plug in one layer. `stress` is σ'v."""
    shear, terms = adhesion(c, ratio, steps), ["c_a"] if steps.holds(c > 0) else []
    if np.any(phi_deg):
        shear = shear + stress * coefficient(phi_deg, ratio, steps) * np.tan(np.radians(phi_deg))
        terms.append("σ'_v*K_s*tan(φ)")
    return steps.record("τ", sum_of(terms), shear, "stress", "shear on the sides")
