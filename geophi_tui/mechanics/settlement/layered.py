"""How a footing settles, summed over the layers of its ground."""

import math
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.mechanics.profile import Profile, Sand, Stratum
from geophi_tui.mechanics.settlement import burland_burbidge, is8009, sand
from geophi_tui.mechanics.stiffness import Elasticity, centre_stress_ratio

SUBLAYERS = 20
NEGLIGIBLE_STRESS = 0.05
"""The added stress, as a share of the effective overburden, at which a soft layer stops."""

_TINY = 1e-9
# The edges of the sublayers, in multiples of the thickness: within it, and far on below it.
_SHALLOW_EDGES = np.linspace(0, 1, SUBLAYERS + 1) ** 2
_DEEP_EDGES = np.geomspace(1, 40, 33)[1:]


class Share(NamedTuple):
    """One stratum's settlement, in metres, by each route."""

    elastic: float
    consolidation: float
    spt: float


class FoundingSand(NamedTuple):
    """Sand that the footing stands on: its mean N, and its share of the depth of influence."""

    n: Array
    share: Array


class Rules(NamedTuple):
    """How a settlement is summed.

    With `by_is8009`, sand follows that chart, and the whole is corrected for depth and rigidity.
    `sands_apart` takes each sand there at its own N, and not at the mean of them all. The sum goes
    on through each lower stratum whose `strain_per_kpa` is above `softer_than`, until the added
    stress is negligible.
    """

    by_is8009: bool = False
    rigid: bool = False
    softer_than: float = math.inf
    sands_apart: bool = False


def strain_per_kpa(stratum: Stratum, profile: Profile, depth: float) -> float:
    """Measure how soft a stratum is near its top, so that any two kinds can be compared."""
    strain = (stratum.mv or 0.0) / 1000
    if stratum.elasticity:
        strain += 1 / stratum.elasticity.modulus
    if stratum.sand:
        loosest = max(min(count.n for count in stratum.sand.counts), spt.LEAST_N)
        strain += 1 / (spt.MODULUS_KPA_PER_BLOW * loosest)
    if clay := stratum.clay:
        stress = max(float(profile.vertical_stress(max(stratum.top, depth) + 1)), 1.0)
        is_reloading = clay.yield_stress(stress) > stress
        index = clay.swelling_index if is_reloading else clay.compression_index
        strain += index / (math.log(10) * (1 + clay.void_ratio) * stress)
    return strain


class LayeredSettlement:
    """Sums each stratum by its own stiffness, down to `thickness` below the base.

    It is of one footing or an array of them, and `zero` has that shape. A last axis counts the
    sublayers in `edges` and `middle` (depths below the base), `initial` (effective overburden),
    `ratio` (added stress over pressure) and `masks` (which sublayers are in each stratum).
    """

    def __init__(
        self,
        width: Values,
        length: Values,
        depth: float,
        thickness: Values,
        profile: Profile,
        rules: Rules,
    ) -> None:
        width, length, thickness = np.broadcast_arrays(width, length, thickness)
        self.width, self.length, self.depth, self.rules = width, length, depth, rules
        self.overburden = float(profile.vertical_stress(depth))
        self.zero = 0.0 * width
        below = profile.below(depth)
        self.strata = [stratum for stratum in below if stratum.settles]
        self.chart = None
        self.correction: Values = 1.0
        self.influence_depth = burland_burbidge.influence_depth(width)
        if rules.by_is8009:
            water, apart = profile.water_depth, rules.sands_apart
            self.chart = is8009.Chart(self.strata, width, depth, thickness, water, apart)
            self.influence_depth = is8009.ZONE_WIDTHS * width
            rigidity = is8009.RIGIDITY if rules.rigid else 1
            self.correction = is8009.fox_factor(width, length, depth) * rigidity
        self.founding_sands = [self._founding(s) for s in takewhile(lambda s: s.sand, below)]
        softer = [s for s in below[1:] if strain_per_kpa(s, profile, depth) > rules.softer_than]

        self.edges = edges = self._sublayer_edges(thickness, profile, goes_deeper=bool(softer))
        self.middle = middle = np.maximum((edges[..., 1:] + edges[..., :-1]) / 2, _TINY)
        self._sides = (width[..., None], length[..., None])
        self._thickness = np.diff(edges)
        self.initial = np.maximum(profile.vertical_stress(depth + middle), _TINY)
        self.ratio = centre_stress_ratio(*self._sides, middle)
        self._shallow = middle < thickness[..., None]
        self._negligible_kpa = self._negligible_pressures(profile) if softer else None
        self.masks = [
            (depth + middle > s.top) & (depth + middle < s.base) & (self._shallow | (s in softer))
            for s in self.strata
        ]
        self._elastic = [mask * self._compliance(n) for n, mask in enumerate(self.masks)]
        self._by_mv = [mask * self._mv_compliance(n) for n, mask in enumerate(self.masks)]
        self._linear = sum(self._elastic) + sum(self._by_mv)

    def _founding(self, stratum: Stratum) -> FoundingSand:
        assert stratum.sand
        depth, influence = self.depth, self.influence_depth
        n = sand.mean_n_between(stratum.sand.counts, max(depth, stratum.top), depth + influence)
        share = sand.share_between(stratum.top - depth, stratum.base - depth, influence)
        return FoundingSand(n, share)

    def _sublayer_edges(self, thickness: Array, profile: Profile, goes_deeper: bool) -> Array:
        """Return depths below the base, with one wherever the stiffness or the weight changes."""
        multiples = np.concatenate([_SHALLOW_EDGES, _DEEP_EDGES if goes_deeper else []])
        edges = [thickness[..., None] * multiples]
        changes = [stratum.top for stratum in profile.strata]
        if len(profile.strata) > 1:
            changes.append(profile.water_depth)
        for stratum in self.strata:
            if stratum.sand:
                changes += _between_tests(stratum.sand)
        edges.append(self.zero[..., None] + [z - self.depth for z in changes if z > self.depth])
        if self.founding_sands or self.chart:
            edges.append(self.influence_depth[..., None])
        return np.sort(np.minimum(np.concatenate(edges, axis=-1), edges[0][..., -1:]), axis=-1)

    def _negligible_pressures(self, profile: Profile) -> Array:
        """Return, for each edge, the net pressure that adds a negligible stress there."""
        edges = np.maximum(self.edges, _TINY)
        overburden = profile.vertical_stress(self.depth + edges)
        return NEGLIGIBLE_STRESS * overburden / centre_stress_ratio(*self._sides, edges)

    def _compliance(self, index: int) -> Values:
        """Return each sublayer's elastic settlement for each kPa."""
        stratum, edges = self.strata[index], np.maximum(self.edges, _TINY)
        if stratum.elasticity:
            return np.diff(stratum.elasticity.compliance(*self._sides, edges))
        if stratum.sand is None:
            return 0.0
        one_blow = Elasticity(spt.MODULUS_KPA_PER_BLOW, stratum.sand.poisson, stratum.sand.rigid)
        return self.looseness(index) * np.diff(one_blow.compliance(*self._sides, edges))

    def _mv_compliance(self, index: int) -> Values:
        stratum = self.strata[index]
        if stratum.clay or not stratum.mv:
            return 0.0
        return stratum.consolidation_factor * stratum.mv / 1000 * self.ratio * self._thickness

    def counts_of_sublayers(self, soil: Sand) -> Array:
        counts = np.maximum([count.n for count in soil.counts], spt.LEAST_N)
        return counts[np.searchsorted(_between_tests(soil), self.depth + self.middle)]

    def looseness(self, index: int) -> Array:
        """Return 1/N for each sublayer of a sand, less what the method for sand allows for."""
        soil, is_founding = self.strata[index].sand, index < len(self.founding_sands)
        assert soil
        looseness = 1 / self.counts_of_sublayers(soil)
        if is_founding:
            # Each method allows for sand as dense as its mean, so only the excess is added.
            looseness = np.maximum(looseness - 1 / self.mean_n[..., None], 0)
        if is_founding or self.chart:
            looseness = looseness * (self.middle > self.influence_depth[..., None])
        return looseness

    @property
    def mean_n(self) -> Array:
        sands = self.founding_sands
        weighted = sum((n * share for n, share in sands), self.zero)
        return weighted / sum(share for _, share in sands)

    def summed(self, pressure: Values) -> Array:
        """Return the share of each sublayer that lies above the depth where the sum stops."""
        if self._negligible_kpa is None:
            return np.where(self._shallow, 1.0, 0.0)
        at_top, at_base = self._negligible_kpa[..., :-1], self._negligible_kpa[..., 1:]
        share = np.clip((pressure - at_top) / np.maximum(at_base - at_top, _TINY), 0, 1)
        return np.where(self._shallow, 1.0, share)

    def summed_to(self, pressure: float) -> float:
        """Return the depth below ground of the lowest soil that counts, for one footing."""
        summed = self.summed(pressure) * np.any(self.masks, axis=0)
        lowest = self.edges[..., :-1] + summed * self._thickness
        return self.depth + float(np.max(lowest, where=summed > 0, initial=0))

    def _by_method_for_sand(self, index: int, pressure: Values) -> Array:
        if self.chart:
            return pressure * self.chart.metres_per_kpa[index]
        if index >= len(self.founding_sands):
            return self.zero
        soil, (n, share) = self.strata[index].sand, self.founding_sands[index]
        assert soil
        past, gross = soil.preconsolidation or self.overburden, pressure + self.overburden
        return share * burland_burbidge.settlement(self.width, self.length, n, gross, past)

    def _by_oedometer(self, index: int, pressure: Values, summed: Array) -> Array:
        stratum = self.strata[index]
        if stratum.clay is None:
            return self.zero
        increase = self.ratio * np.asarray(pressure)[..., None]
        parts = stratum.clay.compression(self._thickness, self.initial, increase)
        total: Array = (summed * self.masks[index] * parts).sum(axis=-1)
        return stratum.consolidation_factor * total

    def shares(self, pressure: float) -> list[Share]:
        """Return one footing's settlement in each of `strata`."""
        summed, found = self.summed(pressure), []
        for index, stratum in enumerate(self.strata):
            elastic = pressure * (summed * self._elastic[index]).sum(axis=-1)
            if stratum.sand:
                parts = (0.0, 0.0, elastic + self._by_method_for_sand(index, pressure))
            else:
                by_mv = pressure * (summed * self._by_mv[index]).sum(axis=-1)
                parts = (elastic, by_mv + self._by_oedometer(index, pressure, summed), 0.0)
            found.append(Share(*(float(self.correction * part) for part in parts)))
        return found

    def routes(self, pressure: float) -> dict[str, float | None]:
        """Return the elastic, consolidation and spt parts, with None for one that no soil has."""
        shares = self.shares(pressure)
        return {route: sum(s[n] for s in shares) or None for n, route in enumerate(Share._fields)}

    def total(self, pressure: Values) -> Array:
        """Return the whole settlement, summing as one the parts in proportion to the pressure."""
        summed = self.summed(np.asarray(pressure)[..., None])
        total: Array = self.zero + pressure * (summed * self._linear).sum(axis=-1)
        for index, stratum in enumerate(self.strata):
            if stratum.clay:
                total = total + self._by_oedometer(index, pressure, summed)
            elif stratum.sand:
                total = total + self._by_method_for_sand(index, pressure)
        return self.correction * total

    def pressure_for(self, settlement: float) -> Array:
        """Find the net pressure that gives this settlement; it is infinite if none does."""
        low, high = self.zero + np.log(1e-6), self.zero + np.log(1e9)
        for _ in range(42):
            middle = (low + high) / 2
            within = self.total(np.exp(middle)) <= settlement
            low, high = np.where(within, middle, low), np.where(within, high, middle)
        return np.where(high < np.log(1e9), np.exp(low), np.inf)


def _between_tests(soil: Sand) -> list[float]:
    """List the depths halfway between SPTs, where the ground that each stands for ends."""
    return [(upper.depth + lower.depth) / 2 for upper, lower in pairwise(soil.counts)]
