"""The settlement of sand and gravel, after Burland and Burbidge (1985) as in EN 1997-2, F.3."""

import numpy as np

from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.mechanics.steps import UNRECORDED, Steps

SOURCE = "Burland and Burbidge (1985), as in EN 1997-2, F.3"


def influence_depth(width: Array, steps: Steps = UNRECORDED) -> Array:
    steps.given("B_1", 1, "length", "the method's unit of width")
    return steps.record("z_I", "B_1*(B'/B_1)^0.75", width**0.75, "length", "depth of influence")


def settlement(
    width: Array,
    length: Array,
    n: Array,
    gross_pressure: Values,
    past_stress: float,
    steps: Steps = UNRECORDED,
) -> Array:
    """Return the settlement of deep sand in m. Pressure up to the past stress counts a third."""
    q = np.maximum(gross_pressure - 2 / 3 * past_stress, gross_pressure / 3)
    is_reloading = steps.holds(gross_pressure < past_stress)
    steps.record("q_e", "(p + σ'_0)/3" if is_reloading else "p + σ'_0 - 2/3*σ'_p", q, "stress")
    aspect = length / width
    shape_factor = (1.25 * aspect / (aspect + 0.25)) ** 2
    steps.record("f_s", "(1.25*m/(m + 0.25))^2", shape_factor, meaning="for the shape")
    steps.given("k", 1.71, "size per stress", "the method's constant")
    size = shape_factor * q * width**0.7 * 1.71 / n**1.4
    return steps.record("s_deep", "f_s*q_e*k*(B'/B_1)^0.7/N^1.4", size, "size") / 1000
