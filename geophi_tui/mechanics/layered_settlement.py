"""How a footing on layered ground settles. Lengths are in metres and pressures in kPa."""

import math
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics import sand_settlement, spt
from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.profile import Profile, Sand, Stratum
from geophi_tui.mechanics.settlement import SUBLAYERS, Elasticity, Settling, centre_stress_ratio

NEGLIGIBLE_STRESS = 0.05
"""The added stress, as a share of the effective overburden, at which a soft layer stops."""

_TINY = 1e-9
# The edges of the sublayers, in multiples of the thickness: within it, and far on below it.
_SHALLOW_EDGES = np.linspace(0, 1, SUBLAYERS + 1) ** 2
_DEEP_EDGES = np.geomspace(1, 40, 33)[1:]


class Share(NamedTuple):
    """One stratum's settlement, in metres, by each route."""

    elastic: Values
    consolidation: Values
    spt: Values


class FoundingSand(NamedTuple):
    """A stratum that settles by Burland and Burbidge: its mean N, and its share of their sum."""

    n: Values
    share: Values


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
        index = (
            clay.swelling_index if clay.yield_stress(stress) > stress else clay.compression_index
        )
        strain += index / (math.log(10) * (1 + clay.void_ratio) * stress)
    return strain


class LayeredSettlement(Settling):
    """Sums each stratum by its own stiffness, down to `thickness` below the base.

    The sum goes on through each lower stratum whose `strain_per_kpa` is above `softer_than`, until
    the added stress is negligible. The last axis of the private arrays counts the sublayers.
    """

    def __init__(
        self,
        width: Values,
        length: Values,
        depth: float,
        thickness: Values,
        profile: Profile,
        softer_than: float = math.inf,
    ) -> None:
        width, length, thickness = np.broadcast_arrays(width, length, thickness)
        self._width, self._length, self._depth = width, length, depth
        self._overburden = float(profile.vertical_stress(depth))
        self.zero: Values = 0.0 * width
        below = profile.below(depth)
        self.strata = [stratum for stratum in below if stratum.settles]
        self.influence_depth = sand_settlement.influence_depth(width)
        self.founding_sands = [self._founding(s) for s in takewhile(lambda s: s.sand, below)]
        softer = [s for s in below[1:] if strain_per_kpa(s, profile, depth) > softer_than]

        self._edges = edges = self._sublayer_edges(thickness, profile, goes_deeper=bool(softer))
        self._middle = middle = np.maximum((edges[..., 1:] + edges[..., :-1]) / 2, _TINY)
        self._sides = (width[..., None], length[..., None])
        self._thickness = np.diff(edges)
        self._initial = np.maximum(profile.vertical_stress(depth + middle), _TINY)
        self._ratio = centre_stress_ratio(*self._sides, middle)
        self._shallow = middle < thickness[..., None]
        self._negligible_kpa = self._negligible_pressures(profile) if softer else None
        self._own = [
            (depth + middle > s.top) & (depth + middle < s.base) & (self._shallow | (s in softer))
            for s in self.strata
        ]
        self._elastic = [own * self._compliance(index) for index, own in enumerate(self._own)]
        self._by_mv = [
            0.0 if s.clay else own * ((s.mv or 0) / 1000 * self._ratio * self._thickness)
            for s, own in zip(self.strata, self._own, strict=True)
        ]
        self._linear = sum(self._elastic) + sum(self._by_mv)

    def _founding(self, stratum: Stratum) -> FoundingSand:
        assert stratum.sand
        depth, influence = self._depth, self.influence_depth
        n = sand_settlement.mean_n_between(
            stratum.sand.counts, max(depth, stratum.top), depth + influence
        )
        share = sand_settlement.share_between(stratum.top - depth, stratum.base - depth, influence)
        return FoundingSand(n, share)

    def _sublayer_edges(self, thickness: Values, profile: Profile, goes_deeper: bool) -> Values:
        """Return depths below the base, with one wherever the stiffness or the weight changes."""
        multiples = np.concatenate([_SHALLOW_EDGES, _DEEP_EDGES if goes_deeper else []])
        edges = [thickness[..., None] * multiples]
        changes = [stratum.top for stratum in profile.strata]
        if len(profile.strata) > 1:
            changes.append(profile.water_depth)
        for stratum in self.strata:
            changes += _between_tests(stratum.sand) if stratum.sand else []
        edges.append(self.zero[..., None] + [z - self._depth for z in changes if z > self._depth])
        if self.founding_sands:
            edges.append(self.influence_depth[..., None])
        return np.sort(np.minimum(np.concatenate(edges, axis=-1), edges[0][..., -1:]), axis=-1)

    def _negligible_pressures(self, profile: Profile) -> Values:
        """Return, for each edge, the net pressure that adds a negligible stress there."""
        edges = np.maximum(self._edges, _TINY)
        overburden = profile.vertical_stress(self._depth + edges)
        return NEGLIGIBLE_STRESS * overburden / centre_stress_ratio(*self._sides, edges)

    def _compliance(self, index: int) -> Values:
        """Return the elastic settlement of each sublayer under a unit of pressure."""
        stratum, edges = self.strata[index], np.maximum(self._edges, _TINY)
        if stratum.elasticity:
            return np.diff(stratum.elasticity.compliance(*self._sides, edges))
        if (sand := stratum.sand) is None:
            return 0.0
        counts = np.maximum([count.n for count in sand.counts], spt.LEAST_N)
        looseness = 1 / counts[np.searchsorted(_between_tests(sand), self._depth + self._middle)]
        if index < len(self.founding_sands):
            # Burland and Burbidge allow for sand as dense as their mean; only the excess is added.
            looseness = np.maximum(looseness - 1 / self.mean_n[..., None], 0)
            looseness = looseness * (self._middle > self.influence_depth[..., None])
        one_blow = Elasticity(spt.MODULUS_KPA_PER_BLOW, sand.poisson, sand.rigid)
        return looseness * np.diff(one_blow.compliance(*self._sides, edges))

    @property
    def mean_n(self) -> Values:
        """The N of the founding sands, each weighted by its share of the settlement."""
        sands = self.founding_sands
        return sum(sand.n * sand.share for sand in sands) / sum(sand.share for sand in sands)

    def _summed(self, pressure: Values) -> Values:
        """Return the share of each sublayer that lies above the depth where the sum stops."""
        if self._negligible_kpa is None:
            return self._shallow
        at_top, at_base = self._negligible_kpa[..., :-1], self._negligible_kpa[..., 1:]
        share = np.clip((pressure - at_top) / np.maximum(at_base - at_top, _TINY), 0, 1)
        return np.where(self._shallow, 1.0, share)

    def summed_to(self, pressure: float) -> float:
        """Return the depth below ground of the lowest soil that counts, for one footing."""
        summed = self._summed(pressure) * np.any(self._own, axis=0)
        lowest = self._edges[..., :-1] + summed * self._thickness
        return self._depth + float(np.max(lowest, where=summed > 0, initial=0))

    def _by_burland_and_burbidge(self, index: int, pressure: Values) -> Values:
        if index >= len(self.founding_sands):
            return self.zero
        sand, (n, share) = self.strata[index].sand, self.founding_sands[index]
        assert sand
        past = sand.preconsolidation or self._overburden
        gross = pressure + self._overburden
        return share * sand_settlement.settlement(self._width, self._length, n, gross, past)

    def _by_oedometer(self, index: int, pressure: Values, summed: Values) -> Values:
        if (clay := self.strata[index].clay) is None:
            return self.zero
        increase = self._ratio * np.asarray(pressure)[..., None]
        parts = clay.compression(self._thickness, self._initial, increase)
        return (summed * self._own[index] * parts).sum(axis=-1)

    def shares(self, pressure: Values) -> list[Share]:
        """Return the settlement of each of `strata`."""
        summed, found = self._summed(np.asarray(pressure)[..., None]), []
        for index, stratum in enumerate(self.strata):
            elastic = pressure * (summed * self._elastic[index]).sum(axis=-1)
            if stratum.sand:
                by_spt = elastic + self._by_burland_and_burbidge(index, pressure)
                found.append(Share(self.zero, self.zero, by_spt))
            else:
                by_mv = pressure * (summed * self._by_mv[index]).sum(axis=-1)
                consolidation = by_mv + self._by_oedometer(index, pressure, summed)
                found.append(Share(elastic, consolidation, self.zero))
        return found

    def routes(self, pressure: Values) -> dict[str, Values]:
        shares = self.shares(pressure)
        return {route: sum(s[n] for s in shares) or None for n, route in enumerate(Share._fields)}

    def total(self, pressure: Values) -> Values:
        """Return the sum of the `shares`. Those in proportion to the pressure are summed as one."""
        summed = self._summed(np.asarray(pressure)[..., None])
        total = self.zero + pressure * (summed * self._linear).sum(axis=-1)
        for index, stratum in enumerate(self.strata):
            if stratum.clay:
                total = total + self._by_oedometer(index, pressure, summed)
            elif index < len(self.founding_sands):
                total = total + self._by_burland_and_burbidge(index, pressure)
        return total


def _between_tests(sand: Sand) -> list[float]:
    """List the depths halfway between SPTs, where the ground that each stands for ends."""
    return [(upper.depth + lower.depth) / 2 for upper, lower in pairwise(sand.counts)]
