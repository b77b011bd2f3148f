"""Sliding, overturning and flotation, each as an effect and what resists it."""

from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.mechanics.bearing.problem import Shape

NO_RESISTANCE = 1000.0
"""The utilisation where nothing resists. It is finite, so that JSON can carry it as a failure."""

SLIDING_SAFETY_FACTOR = 1.5
BASE_FRICTION_SHARE = 2 / 3
STABILISING_SHARE = 0.9


class Balance(NamedTuple):
    effect: Values
    resistance: Array

    @property
    def utilisation(self) -> Array:
        """Effect over resistance, 1 being full: 0 with no effect, and at most `NO_RESISTANCE`."""
        with np.errstate(all="ignore"):
            ratio = np.divide(self.effect, self.resistance)
        ratio = np.where(self.resistance > 0, np.minimum(ratio, NO_RESISTANCE), NO_RESISTANCE)
        return np.where(self.effect > 0, ratio, 0.0)


def overturning(shape: Shape, width: Array, length: Values, e_b: Array, e_l: Array) -> Balance:
    """Weigh e against a third of its side (a factor of 1.5 about the toe), or 0.6 R of a circle."""
    if shape == "circle":
        return Balance(np.hypot(e_b, e_l), 0.3 * width)
    across = e_b / width >= e_l / length
    return Balance(np.where(across, e_b, e_l), np.where(across, width / 3, length / 3))


def flotation(upward: Array, permanent: Array) -> Balance:
    """Weigh the water and the upward actions against 0.9 of the downward permanent load."""
    return Balance(upward, STABILISING_SHARE * permanent)
