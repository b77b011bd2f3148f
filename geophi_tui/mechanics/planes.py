"""Failure planes, in degrees from the horizontal, and φ (Grammatikopoulos and Anagnostopoulos)."""

import math
from collections.abc import Sequence
from typing import Literal

from geophi_tui.mechanics.envelope import Strength

Logarithm = Literal["log10", "ln"]

HAZEN_MULTIPLIER = 3.0


def friction_angle_from_plane(plane_deg: float) -> float:
    """Return the friction angle that a plane at theta from the horizontal implies, 2 theta - 90."""
    return 2 * plane_deg - 90


def coulomb_plane(phi_deg: float) -> float:
    return 45 + phi_deg / 2


def roscoe_plane(dilation_deg: float) -> float:
    """Return the angle of Roscoe's shear band, in plane strain."""
    return 45 + dilation_deg / 2


def arthur_plane(phi_deg: float, dilation_deg: float) -> float:
    """Return the angle of Arthur's shear band, in plane strain."""
    return 45 + (phi_deg + dilation_deg) / 4


def steepest_free_plane(diameter: float, height: float) -> float:
    """Return the angle of the steepest plane that does not run into the platens."""
    return math.degrees(math.atan2(height, diameter))


def unconfined_strength(qu_kpa: float, plane_deg: float) -> Strength:
    """Return c = qu / (2 tan θ) and φ = 2 θ - 90, from one unconfined test and its plane θ."""
    return Strength(
        qu_kpa / (2 * math.tan(math.radians(plane_deg))), friction_angle_from_plane(plane_deg)
    )


def log_uniformity(uniformity: float, logarithm: Logarithm) -> float:
    """Return log U for the Hazen correction, φf = φ + 3 log U. The paper does not give the base."""
    return math.log10(uniformity) if logarithm == "log10" else math.log(uniformity)


def best_multiplier(logs: Sequence[float], differences: Sequence[float]) -> float | None:
    """Fit k in φf - φ = k log U by least squares. Return None where every U is 1."""
    squares = math.fsum(value * value for value in logs)
    products = math.fsum(a * b for a, b in zip(logs, differences, strict=True))
    return products / squares if squares else None
