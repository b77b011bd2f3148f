"""Corrections and correlations of the standard penetration test. N is in blows for 300 mm."""

import math
from collections.abc import Sequence
from statistics import fmean, median
from typing import NamedTuple

STANDARD_ENERGY_PCT = 60.0
TO_MIDDLE_OF_DRIVE_M = 0.3
"""From the logged depth, through the seating drive, to the middle of the test drive."""
LEAST_N = 0.5
"""Stands for an N of 0, for which every correlation would give no strength or stiffness at all."""
MODULUS_KPA_PER_BLOW = 1000.0

_LEAST_ENERGY_PCT = 30
_MOST_N1 = 60


class Count(NamedTuple):
    """A corrected N, at the `depth` of the middle of its test drive.

    Unless it is `measured`, it is a design value and takes no further correction. If it `dilates`,
    it has been reduced for dilatancy. `overburden` is the effective stress at the test.
    """

    depth: float
    n: float
    refusal: bool = False
    measured: bool = False
    dilates: bool = False
    overburden: float = 0.0

    @property
    def n60(self) -> float:
        """Its N before any reduction for dilatancy."""
        return max(self.n, 2 * self.n - 15) if self.dilates else self.n


def without_stray_refusals(counts: Sequence[Count]) -> list[Count]:
    """Drop refusals, which probably met a stone, unless they are most of the tests."""
    if 2 * sum(count.refusal for count in counts) > len(counts):
        return list(counts)
    return [count for count in counts if not count.refusal]


def credited(counts: Sequence[Count]) -> list[float]:
    """Return the values that go into a mean: no stray refusal, and none over twice the median."""
    values = [count.n for count in without_stray_refusals(counts)]
    most = 2 * median(values)
    return [max(min(value, most), LEAST_N) for value in values]


def mean_n(counts: Sequence[Count]) -> float:
    return fmean(credited(counts))


def without_dilatancy(n: float) -> float:
    """Halve the excess of N over 15, as IS 2131 does for fine or silty sand below water."""
    return min(n, 15 + (n - 15) / 2)


def undrained_strength(n60: float) -> float:
    """Estimate su in kPa. docs/ground.md gives the evidence."""
    return min(3 * n60, 150.0)


def credible(energy_pct: float | None) -> bool:
    return energy_pct is not None and _LEAST_ENERGY_PCT <= energy_pct <= 100


def n60(n: float, energy_pct: float | None) -> float:
    return n * energy_pct / STANDARD_ENERGY_PCT if energy_pct and credible(energy_pct) else n


def overburden_factor(effective_kpa: float) -> float:
    """Return CN = sqrt(100 kPa / σ'v), at most 2 (Liao and Whitman)."""
    return math.sqrt(100 / max(effective_kpa, 25))


def friction_angle(n1: float) -> float:
    """Estimate φ' of sand or gravel by Wolff's (1989) fit of Peck, Hanson and Thornburn's chart."""
    n1 = min(n1, _MOST_N1)
    return 27.1 + 0.3 * n1 - 0.00054 * n1**2
