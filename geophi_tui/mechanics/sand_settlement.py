"""How the sand and gravel that a footing stands on settle, after Burland and Burbidge (1985).

The form is that of EN 1997-2, F.3. Lengths are in metres and pressures in kPa.
"""

from collections.abc import Sequence

import numpy as np

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.spt import Count


def influence_depth(width: Values) -> Values:
    """z = B^0.75."""
    return width**0.75


def share_between(top: Values, base: Values, influence: Values) -> Values:
    """Return the part of the settlement that arises between two depths below the base.

    It is the difference of their thickness factors, fl = H/z (2 - H/z).
    """
    upper, lower = (np.clip(depth / influence, 0, 1) for depth in (top, base))
    return lower * (2 - lower) - upper * (2 - upper)


def mean_n_between(counts: Sequence[Count], top: float, base: Values) -> Values:
    """Return the mean N between two depths or, with no test there, the N nearest to the top."""
    below = [count for count in counts if count.depth >= top - 1e-6]
    nearest = min(counts, key=lambda count: abs(count.depth - top))
    taken = np.searchsorted([count.depth for count in below], base + 1e-6, side="right")
    means = [spt.mean_n(below[:n] or [nearest]) for n in range(int(np.max(taken)) + 1)]
    return np.array(means)[taken]


def settlement(
    width: Values, length: Values, n: Values, gross_pressure: Values, past_stress: float
) -> Values:
    """s = fs q B^0.7 x 1.71 / N^1.4 mm, where pressure up to the past stress counts a third."""
    q = np.maximum(gross_pressure - 2 / 3 * past_stress, gross_pressure / 3)
    aspect = length / width
    shape_factor = (1.25 * aspect / (aspect + 0.25)) ** 2
    return shape_factor * q * width**0.7 * 1.71 / n**1.4 / 1000
