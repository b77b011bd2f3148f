"""Corrections, failure points, stiffness and dilation. Strains are fractions; units mm and N."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import CalculationError

FILTER_STRIP_FULL_STRAIN = 0.02
_DILATION_WINDOW = 0.005
_SLACK = 1e-9

_Reading = TypeVar("_Reading", float, Array)


def circle_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def corrected_area(
    initial_area: float, axial_strain: _Reading, volume_strain: _Reading | float
) -> _Reading:
    """Return the area of a specimen that stays a cylinder."""
    return initial_area * (1 - volume_strain) / (1 - axial_strain)


def stress_kpa(force_n: _Reading, area_mm2: _Reading | float) -> _Reading:
    return 1000 * force_n / area_mm2


def membrane_correction(modulus: float, thickness: float, diameter: float, strain: Array) -> Array:
    """Return the deviator stress that the membrane carries, 4 E t strain / D (ASTM form)."""
    return 4 * modulus * thickness * strain / diameter


def filter_strip_correction(load: float, cover: float, diameter: float, strain: Array) -> Array:
    """Return K P / A, in proportion below 2 % strain. K is in kN/m, and `cover` is P / girth."""
    full = stress_kpa(load * cover * math.pi * diameter, circle_area(diameter))
    return full * np.clip(strain / FILTER_STRIP_FULL_STRAIN, 0, 1)


def square_contact_area(side: float, displacement: Array) -> Array:
    return side * (side - displacement)


def round_contact_area(diameter: float, displacement: Array) -> Array:
    """Return the overlap of two circles, `displacement` apart."""
    angle = np.arccos(displacement / diameter)
    return diameter**2 / 2 * (angle - displacement / diameter * np.sin(angle))


@dataclass(frozen=True)
class FailurePoint:
    """A place on a curve: `position` counts readings from 0 and is fractional between two.

    `at_limit` and `at_end` say that the strain limit or the end of the readings came before a peak.
    """

    position: float
    at_limit: bool = False
    at_end: bool = False

    def of(self, values: Array) -> float:
        index = int(self.position)
        rise = values[index + 1] - values[index] if self.position != index else 0
        return float(values[index] + (self.position - index) * rise)


def greatest_within(measure: Array, strain: Array, limit: float) -> FailurePoint:
    within = strain <= limit + _SLACK
    if not within.any():
        raise CalculationError("beyond_limit", "every reading is beyond the strain limit")
    index = int(np.argmax(np.where(within, measure, -np.inf)))
    last = index == len(measure) - 1
    # In a noisy log that is still rising, the greatest reading lies just short of the limit.
    at_limit = bool(measure.max() > measure[index] or strain[index] >= 0.98 * limit)
    return FailurePoint(index, at_limit, last and not at_limit)


def first_crossing(values: Array, level: float) -> FailurePoint | None:
    """Find where the values first reach a level; None if they never do, or start above it."""
    index = int(np.argmax(values >= level - _SLACK))
    if abs(values[index] - level) <= _SLACK:
        return FailurePoint(index)
    if index == 0:
        return None
    return FailurePoint(index - float((values[index] - level) / np.diff(values)[index - 1]))


def secant_modulus(strain: Array, deviator: Array, at_failure: float) -> float | None:
    """Return E50, half the deviator stress at failure over the strain that first reaches it."""
    half = first_crossing(deviator, at_failure / 2)
    return at_failure / 2 / half.of(strain) if half and half.of(strain) > 0 else None


def _slope_near(x: Array, y: Array, point: FailurePoint, window: float) -> float | None:
    """Fit dy/dx to the readings within `window` of a point, and always to its neighbours."""
    near = np.abs(x - point.of(x)) <= window + _SLACK
    near[max(0, math.ceil(point.position) - 1) : int(point.position) + 2] = True
    dx = x[near] - x[near].mean()
    return float(dx @ y[near] / (dx @ dx)) if dx @ dx > 1e-20 else None


def triaxial_dilation(strain: Array, volume: Array, point: FailurePoint) -> float | None:
    """Return ψ from sin ψ = -r / (2 - r), with r = dεv/dεa within 0.5 % strain of the point."""
    rate = _slope_near(strain, volume, point, _DILATION_WINDOW)
    return None if rate is None or rate >= 1 else math.degrees(math.asin(-rate / (2 - rate)))


def box_dilation(travel: Array, settlement: Array, point: FailurePoint) -> float | None:
    """Return ψ from tan ψ = rise / travel, within 0.25 mm of the point."""
    rate = _slope_near(travel, settlement, point, 0.25)
    return None if rate is None else math.degrees(math.atan(-rate))


def is_cyclic(travel: Array, stress: Array) -> bool:
    """Tell whether the load reverses, or is taken half off and put back three times or more.

    One or two unload-reload loops, as for a modulus, and unloading at the end are not cycles.
    """
    top = float(np.abs(stress).max())
    if top == 0:
        return False
    if min(stress.max(), -stress.min()) > 0.25 * top:
        return True
    reached = np.maximum.accumulate(np.abs(stress))
    loaded = np.abs(stress) >= 0.8 * reached
    backing = np.abs(travel) < np.maximum.accumulate(np.abs(travel))
    unloaded = (np.abs(stress) <= 0.5 * reached) & backing
    states = loaded[(loaded | unloaded) & (reached > 0.25 * top)]
    return int(np.sum(states[1:] & ~states[:-1])) >= 3
