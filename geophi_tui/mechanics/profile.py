"""Layered ground and the stresses in it. Lengths are in metres."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.spt import Count
from geophi_tui.mechanics.steps import Steps, sum_of
from geophi_tui.mechanics.stiffness import Compressibility, Elasticity

BOTTOMLESS_M = 1e6


@dataclass(frozen=True)
class Sand:
    """Sand or gravel that settles by its SPTs, which are in order of depth.

    `poisson` and `rigid` serve where it is taken as elastic.
    """

    counts: tuple[Count, ...]
    poisson: float
    rigid: bool
    preconsolidation: float | None = None


@dataclass(frozen=True)
class Stratum:
    """One layer. With no stiffness of any kind, it does not settle.

    `mv` is in m²/MN. `consolidation_factor` is λ, which multiplies the settlement by Cc or mv.
    """

    name: str
    top: float
    base: float
    unit_weight: float
    saturated_unit_weight: float
    elasticity: Elasticity | None = None
    clay: Compressibility | None = None
    mv: float | None = None
    sand: Sand | None = None
    consolidation_factor: float = 1.0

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
        """Each slice's top, unit weight and stress at its top, keyed by whether it is effective.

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

    def vertical_stress(self, depth: Values, *, effective: bool = True) -> Array:
        tops, weights, stresses = self._slices[effective]
        index = tops[1:].searchsorted(depth)
        stress: Array = stresses[index] + weights[index] * (depth - tops[index])
        return stress

    def below(self, depth: float) -> list[Stratum]:
        """List the strata from the one that a base at this depth stands on."""
        return [stratum for stratum in self.strata if stratum.base > depth + 1e-9]

    def number_of(self, stratum: Stratum) -> int:
        return self.strata.index(stratum) + 1

    def top_symbol(self, stratum: Stratum) -> str:
        return f"z_{self.number_of(stratum) - 1}"

    def record_values(self, steps: Steps) -> None:
        steps.given("D_w", self.water_depth, "length", "water depth")
        steps.given("γ_w", WATER_KN_M3, "unit weight", "water")
        for number, stratum in enumerate(self.strata, 1):
            steps.given(f"z_{number}", stratum.base, "length", f"base of {stratum.name}")
            steps.given(f"γ_{number}", stratum.unit_weight, "unit weight", stratum.name)
            saturated = stratum.saturated_unit_weight
            formula = f"γ_{number}" if saturated == stratum.unit_weight else ""
            meaning = f"{stratum.name}, under water"
            steps.record(f"γ_sat{number}", formula, saturated, "unit weight", meaning)

    def record_stress(self, steps: Steps, symbol: str, at: str, *, effective: bool) -> float:
        """Record the vertical stress at the depth of the step called `at`, and return it."""
        depth, terms, above = steps.value(at), [], ""
        for weight, bottom in self._slices_above(depth, at):
            terms.append(f"{weight}*({bottom} - {above})" if above else f"{weight}*{bottom}")
            above = bottom
        formula = sum_of(terms)
        if effective and depth > self.water_depth:
            formula += f" - γ_w*({at} - D_w)"
        stress = float(self.vertical_stress(depth, effective=effective))
        meaning = f"{'effective' if effective else 'total'} overburden"
        return steps.record(symbol, formula, stress, "stress", meaning)

    def _slices_above(self, depth: float, at: str) -> Iterator[tuple[str, str]]:
        """Yield the symbols of each slice's unit weight and lower depth, from the surface down."""
        for number, stratum in enumerate(self.strata, 1):
            if stratum.top >= depth:
                return
            bottom = at if depth <= stratum.base else f"z_{number}"
            is_wet = self.water_depth < min(depth, stratum.base)
            gets_heavier = stratum.saturated_unit_weight != stratum.unit_weight
            if is_wet and gets_heavier and self.water_depth > stratum.top:
                yield f"γ_{number}", "D_w"
            yield f"γ_sat{number}" if is_wet else f"γ_{number}", bottom
