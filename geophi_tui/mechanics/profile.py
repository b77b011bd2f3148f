"""Layered ground and the stresses in it. Lengths are in metres."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.settlement import Compressibility, Elasticity
from geophi_tui.mechanics.spt import Count

BOTTOMLESS_M = 1e6


@dataclass(frozen=True)
class Sand:
    """Sand or gravel that settles by its SPTs. `counts` are in order of depth.

    `poisson` and `rigid` serve where it is taken as elastic.
    """

    counts: tuple[Count, ...]
    poisson: float
    rigid: bool
    preconsolidation: float | None = None


@dataclass(frozen=True)
class Stratum:
    """`mv` is in m²/MN. One with no stiffness of any kind does not settle."""

    name: str
    top: float
    base: float
    unit_weight: float
    saturated_unit_weight: float
    elasticity: Elasticity | None = None
    clay: Compressibility | None = None
    mv: float | None = None
    sand: Sand | None = None

    @property
    def settles(self) -> bool:
        return bool(self.elasticity or self.clay or self.mv or self.sand)


@dataclass(frozen=True)
class Profile:
    """`water_depth` is infinite where the water is deep."""

    strata: tuple[Stratum, ...]
    water_depth: float

    def vertical_stress(self, depth: Values, *, effective: bool = True) -> Values:
        stress = 0.0 * depth
        for stratum in self.strata:
            reached = np.minimum(np.maximum(depth, stratum.top), stratum.base)
            wet = np.maximum(reached - max(self.water_depth, stratum.top), 0)
            below = stratum.saturated_unit_weight - WATER_KN_M3 * effective
            stress = stress + stratum.unit_weight * (reached - stratum.top - wet) + below * wet
        return stress

    def below(self, depth: float) -> list[Stratum]:
        """List the strata from the one that a base at this depth stands on."""
        return [stratum for stratum in self.strata if stratum.base > depth + 1e-9]
