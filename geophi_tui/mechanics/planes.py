"""The failure plane and the friction angle (Grammatikopoulos and Anagnostopoulos)."""

import math
from collections.abc import Sequence
from typing import Literal

from geophi_tui.mechanics.envelope import Strength

Logarithm = Literal["log10", "ln"]

HAZEN_MULTIPLIER = 3.0


def friction_angle_from_plane(plane_deg: float) -> float:
    """Friction angle implied by a failure plane measured from the horizontal: 2 theta - 90."""
    return 2 * plane_deg - 90


def coulomb_plane(phi_deg: float) -> float:
    """Coulomb's failure plane, from the horizontal: 45 + phi/2."""
    return 45 + phi_deg / 2


def roscoe_plane(dilation_deg: float) -> float:
    """Roscoe's plane-strain shear band: 45 + psi/2."""
    return 45 + dilation_deg / 2


def arthur_plane(phi_deg: float, dilation_deg: float) -> float:
    """Arthur's plane-strain shear band: 45 + (phi + psi)/4."""
    return 45 + (phi_deg + dilation_deg) / 4


def steepest_free_plane(diameter: float, height: float) -> float:
    """A plane steeper than atan(height / diameter) runs into the platens."""
    return math.degrees(math.atan2(height, diameter))


def unconfined_strength(qu_kpa: float, plane_deg: float) -> Strength:
    """phi = 2 theta - 90 and c = qu / (2 tan theta), from one unconfined test and its plane."""
    return Strength(
        qu_kpa / (2 * math.tan(math.radians(plane_deg))), friction_angle_from_plane(plane_deg)
    )


def log_uniformity(uniformity: float, logarithm: Logarithm) -> float:
    """log U of the Hazen correction, phi_f = phi + 3 log U. The paper does not state the base."""
    return math.log10(uniformity) if logarithm == "log10" else math.log(uniformity)


def best_multiplier(logs: Sequence[float], differences: Sequence[float]) -> float | None:
    """The least-squares k in phi_f - phi = k log U; None where every U is 1."""
    squares = math.fsum(value * value for value in logs)
    products = math.fsum(a * b for a, b in zip(logs, differences, strict=True))
    return products / squares if squares else None
