"""Elastic and consolidation settlement under the centre of a rectangle. Lengths in metres."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.index_properties import WATER_KN_M3

RIGID_FACTOR = 0.93
STRIP_ASPECT = 1e4
SUBLAYERS = 20


def steinbrenner(m: Values, n: Values) -> tuple[Values, Values]:
    """Steinbrenner's F1 and F2 for M = L/B and N = 2H/B."""
    a, b, c = np.sqrt(m**2 + 1), np.sqrt(m**2 + n**2), np.sqrt(m**2 + n**2 + 1)
    f1 = m * np.log((1 + a) * b / (m * (1 + c))) + np.log((m + a) * np.sqrt(1 + n**2) / (m + c))
    return f1 / np.pi, n / (2 * np.pi) * np.arctan(m / (n * c))


def centre_stress_ratio(width: Values, length: Values, depth: Values) -> Values:
    """Boussinesq's vertical stress under the centre of a loaded rectangle, over the pressure."""
    m, n = length / width, 2 * depth / width
    root = np.sqrt(1 + m**2 + n**2)
    first = m * n * (1 + m**2 + 2 * n**2) / (root * (1 + n**2) * (m**2 + n**2))
    return 2 / np.pi * (first + np.arctan(m / (n * root)))


@dataclass(frozen=True)
class Ground:
    """One soil from the surface down. `water_depth` is infinite where the water is deep."""

    unit_weight: Values
    saturated_unit_weight: Values
    water_depth: Values

    def vertical_stress(self, depth: Values, *, effective: bool = True) -> Values:
        submerged = np.maximum(depth - self.water_depth, 0)
        below = self.saturated_unit_weight - (WATER_KN_M3 if effective else 0)
        return self.unit_weight * (depth - submerged) + below * submerged


@dataclass(frozen=True)
class Compressibility:
    """Oedometer parameters. With neither `preconsolidation` nor `ocr`, normally consolidated."""

    void_ratio: float
    compression_index: float
    swelling_index: float = 0.0
    preconsolidation: float | None = None
    ocr: float = 1.0

    def yield_stress(self, initial: Values) -> Values:
        """The preconsolidation pressure, which is never below the stress now carried."""
        return np.maximum(initial * self.ocr, self.preconsolidation or 0.0)

    def compression(self, thickness: Values, initial: Values, increase: Values) -> Values:
        """H/(1+e0) [Cs log(sp/s0) + Cc log(sf/sp)], each part over the range it applies to."""
        final, knee = initial + increase, self.yield_stress(initial)
        reloading = self.swelling_index * np.log10(np.minimum(final, knee) / initial)
        virgin = self.compression_index * np.log10(np.maximum(final, knee) / knee)
        return thickness / (1 + self.void_ratio) * (reloading + virgin)


@dataclass(frozen=True)
class Elasticity:
    modulus: float
    poisson: float
    rigid: bool

    def compliance(self, width: Values, length: Values, thickness: Values) -> Values:
        """The settlement of a layer under the base, for each unit of pressure."""
        (f1, f2), nu = steinbrenner(length / width, 2 * thickness / width), self.poisson
        influence = (f1 + f2 * (1 - 2 * nu) / (1 - nu)) * (RIGID_FACTOR if self.rigid else 1)
        return 2 * width * (1 - nu**2) / self.modulus * influence


class Settling:
    """How one footing, or an array of them, settles under a net pressure. `zero` has its shape."""

    zero: Values

    def total(self, pressure: Values) -> Values:
        raise NotImplementedError

    def routes(self, pressure: Values) -> dict[str, Values]:
        """The elastic, consolidation and spt parts; None for one that no soil has."""
        raise NotImplementedError

    def pressure_for(self, settlement: float) -> Values:
        """Find the net pressure that gives this settlement; it is infinite if none does."""
        low, high = self.zero + np.log(1e-6), self.zero + np.log(1e9)
        for _ in range(42):
            middle = (low + high) / 2
            within = self.total(np.exp(middle)) <= settlement
            low, high = np.where(within, middle, low), np.where(within, high, middle)
        return np.where(high < np.log(1e9), np.exp(low), np.inf)


class SettlementModel(Settling):
    """On one soil.

    Sublayers thicken with depth, since strain changes fastest just under the base.
    """

    def __init__(
        self,
        width: Values,
        length: Values,
        depth: Values,
        thickness: Values,
        ground: Ground,
        elasticity: Elasticity | None,
        clay: Compressibility | None,
    ) -> None:
        width, length, depth, thickness = np.broadcast_arrays(width, length, depth, thickness)
        self.clay, self.elasticity = clay, elasticity
        self.f1, self.f2 = steinbrenner(length / width, 2 * thickness / width)
        self.zero = 0 * width
        self.compliance = (
            elasticity.compliance(width, length, thickness) if elasticity else self.zero
        )
        edges = thickness[..., None] * np.linspace(0, 1, SUBLAYERS + 1) ** 2
        self.sublayer_thickness: Values = np.diff(edges)
        self.sublayer_depth: Values = (edges[..., 1:] + edges[..., :-1]) / 2
        self.initial_stress = ground.vertical_stress(depth[..., None] + self.sublayer_depth)
        self.stress_ratio = centre_stress_ratio(
            width[..., None], length[..., None], self.sublayer_depth
        )

    def elastic(self, pressure: Values) -> Values:
        """s = 2 q B (1 - v^2) / E x (F1 + F2 (1 - 2v)/(1 - v)), times 0.93 if rigid."""
        return self.compliance * pressure

    def sublayers(self, pressure: Values) -> Values:
        """Consolidation of each sublayer, along the last axis."""
        increase = self.stress_ratio * np.asarray(pressure)[..., None]
        if self.clay is None:
            return 0 * increase
        return self.clay.compression(self.sublayer_thickness, self.initial_stress, increase)

    def routes(self, pressure: Values) -> dict[str, Values]:
        return {
            "elastic": self.elasticity and self.elastic(pressure),
            "consolidation": self.clay and self.sublayers(pressure).sum(axis=-1),
            "spt": None,
        }

    def total(self, pressure: Values) -> Values:
        return self.elastic(pressure) + self.sublayers(pressure).sum(axis=-1)
