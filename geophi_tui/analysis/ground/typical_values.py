"""The values that a word in a log stands for. docs/ground.md gives their evidence and limits.

Strengths are in kPa and degrees, mv in m²/MN and unit weights in kN/m³.
"""

import math
from typing import NamedTuple

from geophi_tui.project.descriptions import Consistency, Density


class FineSoil(NamedTuple):
    """Clay or silt. `greatest_su` is the top of the word's band in BS 5930."""

    su: float
    mv: float
    unit_weight: float
    greatest_su: float


class CoarseSoil(NamedTuple):
    """Sand or gravel. `greatest_n` is the top of the word's band in BS 5930."""

    n: float
    phi: float
    unit_weight: float
    greatest_n: float


FINE: dict[Consistency, FineSoil] = {
    "very soft": FineSoil(10, 1.0, 16, 20),
    "soft": FineSoil(20, 0.5, 18, 40),
    "firm": FineSoil(40, 0.2, 19, 75),
    "stiff": FineSoil(75, 0.16, 19.5, 150),
    "very stiff": FineSoil(150, 0.13, 19.5, math.inf),
}
COARSE: dict[Density, CoarseSoil] = {
    "very loose": CoarseSoil(2, 27, 17, 4),
    "loose": CoarseSoil(4, 28, 17, 10),
    "medium dense": CoarseSoil(10, 30, 18, 30),
    "dense": CoarseSoil(30, 36, 19, 50),
    "very dense": CoarseSoil(50, 36, 19, math.inf),
}

USUAL_SU_PER_BLOW_KPA = 5

ROCK_SU = 150.0
ROCK_LEAST_N = 50
"""Rock with an SPT under this is taken as gravel."""
ROCK_LOW_MODULUS = 50_000.0
"""Rock with no modulus does not settle. Its low value, in kPa, is that of very dense gravel."""

UNIT_WEIGHTS: dict[str | None, float] = {"rock": 20.0, "peat": 11.0}
OTHER_UNIT_WEIGHT = 17.0
LEAST_SATURATED_WEIGHT = 10.0

LOW_CLAY_PHI = 20.0
"""The long-term φ', with no c', that is tried on clay which has only su."""
