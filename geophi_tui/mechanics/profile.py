"""Layered ground and the stresses in it. Lengths are in metres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geophi_tui.mechanics.arrays import Array, Values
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
    """Strata from the surface down, with no gaps. `water_depth` is infinite where it is deep."""

    strata: tuple[Stratum, ...]
    water_depth: float

    @cached_property
    def _slices(self) -> dict[bool, tuple[Array, Array, Array]]:
        """The top, unit weight and stress at the top of each slice: effective, and then total.

        A stratum is one slice, or two where the water level lies in it.
        """
        rows = []
        for stratum in self.strata:
            if stratum.top < self.water_depth:
                rows.append((stratum.top, stratum.unit_weight, 0.0))
            if stratum.base > self.water_depth:
                top = max(stratum.top, self.water_depth)
                rows.append((top, stratum.saturated_unit_weight, WATER_KN_M3))
        tops, weights, water = np.array([*rows, (self.strata[-1].base, 0, 0)]).T
        return {
            effective: (tops, each, np.cumsum([0, *(each[:-1] * np.diff(tops))]))
            for effective, each in ((True, weights - water), (False, weights))
        }

    def vertical_stress(self, depth: Values, *, effective: bool = True) -> Values:
        tops, weights, stresses = self._slices[effective]
        index = tops[1:].searchsorted(depth)
        return stresses[index] + weights[index] * (depth - tops[index])

    def below(self, depth: float) -> list[Stratum]:
        """List the strata from the one that a base at this depth stands on."""
        return [stratum for stratum in self.strata if stratum.base > depth + 1e-9]
