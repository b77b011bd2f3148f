"""Layered ground: its stresses, and how a footing on it settles. Lengths in metres."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.settlement import (
    SUBLAYERS,
    Compressibility,
    Elasticity,
    Settling,
    centre_stress_ratio,
)

_TINY = 1e-9


@dataclass(frozen=True)
class Stratum:
    """`mv` is in m²/MN. `blows` are its depths and N60, where it settles by the SPT."""

    name: str
    top: float
    base: float
    unit_weight: float
    saturated_unit_weight: float
    elasticity: Elasticity | None = None
    clay: Compressibility | None = None
    mv: float | None = None
    blows: tuple[tuple[float, float], ...] = ()
    preconsolidation: float | None = None

    @property
    def settles(self) -> bool:
        return bool(self.elasticity or self.clay or self.mv or self.blows)


@dataclass(frozen=True)
class Profile:
    """`water_depth` is infinite where the water is deep."""

    strata: tuple[Stratum, ...]
    water_depth: float

    def vertical_stress(self, depth: Values, *, effective: bool = True) -> Values:
        stress = 0.0 * depth
        for stratum in self.strata:
            reached = np.clip(depth, stratum.top, stratum.base)
            wet = np.maximum(reached - max(self.water_depth, stratum.top), 0)
            below = stratum.saturated_unit_weight - WATER_KN_M3 * effective
            stress = stress + stratum.unit_weight * (reached - stratum.top - wet) + below * wet
        return stress


class Sublayers(NamedTuple):
    thickness: Values
    initial: Values
    ratio: Values


class Share(NamedTuple):
    """One stratum's settlement, in metres, by each route."""

    elastic: Values
    consolidation: Values
    spt: Values


def _mean_within(blows: Sequence[tuple[float, float]], top: Values, base: Values) -> Values:
    """The mean N between two depths; nan where there is none."""
    depths, counts = np.array(blows).T
    inside = (depths >= np.asarray(top)[..., None] - 1e-6) & (
        depths <= np.asarray(base)[..., None] + 1e-6
    )
    with np.errstate(all="ignore"):
        return (inside * counts).sum(axis=-1) / inside.sum(axis=-1)


class LayeredSettlement(Settling):
    """Each stratum by its own stiffness, down to `thickness` below the base."""

    def __init__(
        self, width: Values, length: Values, depth: float, thickness: Values, profile: Profile
    ) -> None:
        width, length, thickness = np.broadcast_arrays(width, length, thickness)
        self.strata = [s for s in profile.strata if s.base > depth and s.settles]
        self._width, self._length, self._depth = width, length, depth
        self._overburden = float(profile.vertical_stress(depth))
        self.zero: Values = 0.0 * width
        self.compliances, self._sublayers = [], []
        edges = thickness[..., None] * np.linspace(0, 1, SUBLAYERS + 1) ** 2
        if len(profile.strata) > 1:
            water = np.clip(profile.water_depth - depth, 0, thickness)[..., None]
            edges = np.sort(np.concatenate([edges, water], axis=-1), axis=-1)
        for stratum in self.strata:
            own = np.clip(edges, stratum.top - depth, stratum.base - depth)
            middle = np.maximum((own[..., 1:] + own[..., :-1]) / 2, _TINY)
            initial = np.maximum(profile.vertical_stress(depth + middle), _TINY)
            ratio = centre_stress_ratio(width[..., None], length[..., None], middle)
            self._sublayers.append(Sublayers(np.diff(own), initial, ratio))
            compliance = self.zero
            if elastic := stratum.elasticity:
                top, base = (np.maximum(own[..., end], _TINY) for end in (0, -1))
                compliance = elastic.compliance(width, length, base) - elastic.compliance(
                    width, length, top
                )
            self.compliances.append(compliance)
        self.influence_depth = self._influence_depth()
        self.blow_counts = [self._blow_count(stratum) for stratum in self.strata]

    def _influence_depth(self) -> Values:
        """Burland and Burbidge's B^0.75, or 2B where N falls with depth."""
        usual, deep, depth = self._width**0.75, 2 * self._width, self._depth
        if not (blows := [blow for stratum in self.strata for blow in stratum.blows]):
            return usual
        falls = _mean_within(blows, depth, depth + deep) < _mean_within(blows, depth, depth + usual)
        return np.where(falls, np.maximum(deep, usual), usual)

    def _blow_count(self, stratum: Stratum) -> Values:
        """The mean within the depth of influence or, with none there, the nearest."""
        if not stratum.blows:
            return None
        mean = _mean_within(stratum.blows, self._depth, self._depth + self.influence_depth)
        nearest = min(stratum.blows, key=lambda blow: abs(blow[0] - max(self._depth, stratum.top)))
        return np.maximum(np.where(np.isnan(mean), nearest[1], mean), 0.5)

    def _by_spt(self, stratum: Stratum, n: Values, pressure: Values) -> Values:
        """s = fs fl q B^0.7 x 1.71 / N^1.4, in mm, kPa and m (EN 1997-2, F.3)."""
        gross, past = pressure + self._overburden, stratum.preconsolidation or self._overburden
        q = np.where(gross > past, gross - 2 / 3 * past, gross / 3)
        aspect = self._length / self._width
        top, base = (
            np.clip((z - self._depth) / self.influence_depth, 0, 1)
            for z in (stratum.top, stratum.base)
        )
        share = base * (2 - base) - top * (2 - top)
        return (
            (1.25 * aspect / (aspect + 0.25)) ** 2
            * share
            * q
            * self._width**0.7
            * 1.71
            / n**1.4
            / 1000
        )

    def shares(self, pressure: Values) -> list[Share]:
        found = []
        for stratum, compliance, (thickness, initial, ratio), n in zip(
            self.strata, self.compliances, self._sublayers, self.blow_counts, strict=True
        ):
            increase = ratio * np.asarray(pressure)[..., None]
            if stratum.clay:
                parts = stratum.clay.compression(thickness, initial, increase)
            else:
                parts = (stratum.mv or 0) / 1000 * increase * thickness
            spt = self._by_spt(stratum, n, pressure) if stratum.blows else self.zero
            found.append(Share(compliance * pressure, parts.sum(axis=-1), spt))
        return found

    def routes(self, pressure: Values) -> dict[str, Values]:
        shares = self.shares(pressure)
        return {route: sum(s[n] for s in shares) or None for n, route in enumerate(Share._fields)}

    def total(self, pressure: Values) -> Values:
        return sum((sum(share) for share in self.shares(pressure)), self.zero)
