"""How a soil compresses under the centre of a loaded rectangle. Lengths are in metres."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.mechanics.steps import Steps

RIGID_FACTOR = 0.93
STRIP_ASPECT = 1e4


def steinbrenner(m: Array, n: Array) -> tuple[Array, Array]:
    """Return Steinbrenner's (1934) F1 and F2, for m = L/B and n = 2H/B."""
    a, b, c = np.sqrt(m**2 + 1), np.sqrt(m**2 + n**2), np.sqrt(m**2 + n**2 + 1)
    f1 = m * np.log((1 + a) * b / (m * (1 + c))) + np.log((m + a) * np.sqrt(1 + n**2) / (m + c))
    return f1 / np.pi, n / (2 * np.pi) * np.arctan(m / (n * c))


def record_steinbrenner(
    steps: Steps, width: Array, length: Array, depth: Array
) -> tuple[Array, Array]:
    steps.given("z", depth, "length", "below the base")
    f1, f2 = steinbrenner(length / width, steps.record("n", "2*z/B'", 2 * depth / width))
    root = "sqrt(m^2 + n^2 + 1)"
    first = f"m*ln((1 + sqrt(m^2 + 1))*sqrt(m^2 + n^2)/(m*(1 + {root})))"
    second = f"ln((m + sqrt(m^2 + 1))*sqrt(1 + n^2)/(m + {root}))"
    steps.record("F_1", f"({first} + {second})/π", f1)
    steps.record("F_2", f"n/360*atan(m/(n*{root}))", f2)
    return f1, f2


CENTRE_STRESS_RATIO = (
    "2/π*m*n*(1 + m^2 + 2*n^2)/(sqrt(1 + m^2 + n^2)*(1 + n^2)*(m^2 + n^2))"
    " + atan(m/(n*sqrt(1 + m^2 + n^2)))/90"
)


def centre_stress_ratio(width: Array, length: Array, depth: Array) -> Array:
    """Return Boussinesq's vertical stress under the centre of a rectangle, over the pressure."""
    m, n = length / width, 2 * depth / width
    root = np.sqrt(1 + m**2 + n**2)
    first = m * n * (1 + m**2 + 2 * n**2) / (root * (1 + n**2) * (m**2 + n**2))
    return 2 / np.pi * (first + np.arctan(m / (n * root)))


@dataclass(frozen=True)
class Compressibility:
    """Oedometer parameters. With neither `preconsolidation` nor `ocr`, normally consolidated."""

    void_ratio: float
    compression_index: float
    swelling_index: float = 0.0
    preconsolidation: float | None = None
    ocr: float = 1.0

    def yield_stress(self, initial: Values) -> Values:
        """Return the preconsolidation pressure, which is never below the stress now carried."""
        return np.maximum(initial * self.ocr, self.preconsolidation or 0.0)

    def compression(self, thickness: Values, initial: Values, increase: Values) -> Values:
        """Return H/(1 + e0) [Cs log(σp/σ0) + Cc log(σf/σp)], each term over its own range."""
        final, knee = initial + increase, self.yield_stress(initial)
        reloading = self.swelling_index * np.log10(np.minimum(final, knee) / initial)
        virgin = self.compression_index * np.log10(np.maximum(final, knee) / knee)
        return thickness / (1 + self.void_ratio) * (reloading + virgin)


@dataclass(frozen=True)
class Elasticity:
    modulus: float
    poisson: float
    rigid: bool

    def compliance(self, width: Array, length: Array, thickness: Array) -> Array:
        """Return the settlement, in m for each kPa, of a layer directly under the base."""
        (f1, f2), nu = steinbrenner(length / width, 2 * thickness / width), self.poisson
        influence = (f1 + f2 * (1 - 2 * nu) / (1 - nu)) * (RIGID_FACTOR if self.rigid else 1)
        return 2 * width * (1 - nu**2) / self.modulus * influence
