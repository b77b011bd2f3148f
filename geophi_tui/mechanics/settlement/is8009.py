"""Settlement by IS 8009 Part 1: its chart for sand, IS 2131's corrections, and Fox's factor.

The standards were not read in the original. The chart is a consultant's fit of its figure 9.
"""

import math
from collections.abc import Sequence

import numpy as np

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.arrays import Array, Mask
from geophi_tui.mechanics.profile import Stratum
from geophi_tui.mechanics.settlement import sand
from geophi_tui.mechanics.spt import Count
from geophi_tui.mechanics.steps import UNRECORDED, Steps

SOURCE = "IS 8009 Part 1, at second hand"
ZONE_WIDTHS = 1.5
LEAST_N = 3
RIGIDITY = 0.8

_CHART_MM_PER_KPA = 0.736
_PLATE_M = 0.3
_REFERENCE_KPA = 1961.0
_TINY = 1e-9


def overburden_factor(effective_kpa: float) -> float:
    """Return CN = 0.77 log(1961 kPa / σ'v), at most 2 (IS 2131)."""
    return min(0.77 * math.log10(_REFERENCE_KPA / effective_kpa), 2.0)


def corrected(count: Count) -> Count:
    """Correct an SPT as IS 2131 does: for overburden, and then for dilatancy."""
    if not count.measured:
        return count
    n = count.n60 * overburden_factor(count.overburden)
    return count._replace(n=spt.without_dilatancy(n) if count.dilates else n)


def fox_factor(width: Array, length: Array, depth: float, steps: Steps = UNRECORDED) -> Array:
    """Return Fox's (1948) factor for the depth of a base. With ν = 0.5, Y3 and Y5 drop out."""
    b, ell, r, record = width, length, 2 * depth, steps.record
    record("r", "2*D", r, "length")
    r_1 = record("r_1", "sqrt(B'^2 + r^2)", np.hypot(b, r), "length")
    r_2 = record("r_2", "sqrt(L'^2 + r^2)", np.hypot(ell, r), "length")
    r_3 = record("r_3", "sqrt(B'^2 + L'^2 + r^2)", np.hypot(r_1, ell), "length")
    r_4 = record("r_4", "sqrt(B'^2 + L'^2)", np.hypot(b, ell), "length")
    y_1 = b * np.log((r_4 + ell) / b) + ell * np.log((r_4 + b) / ell)
    y_1 -= (r_4**3 - b**3 - ell**3) / (3 * b * ell)
    formula = "B'*ln((r_4 + L')/B') + L'*ln((r_4 + B')/L') - (r_4^3 - B'^3 - L'^3)/(3*B'*L')"
    record("Y_1", formula, y_1, "length")
    y_2 = b * np.log((r_3 + ell) / r_1) + ell * np.log((r_3 + b) / r_2)
    y_2 -= (r_3**3 - r_2**3 - r_1**3 + r**3) / (3 * b * ell)
    formula = "B'*ln((r_3 + L')/r_1) + L'*ln((r_3 + B')/r_2)"
    record("Y_2", f"{formula} - (r_3^3 - r_2^3 - r_1^3 + r^3)/(3*B'*L')", y_2, "length")
    y_4 = r**2 * (r_1 + r_2 - r_3 - r) / (b * ell)
    record("Y_4", "r^2*(r_1 + r_2 - r_3 - r)/(B'*L')", y_4, "length")
    factor: Array = (y_1 + y_2 - y_4) / (2 * y_1)
    return record("f_D", "(Y_1 + Y_2 - Y_4)/(2*Y_1)", factor, meaning="Fox's factor")


def compliance(
    width: Array, n: Array, depth: float, water_depth: float, steps: Steps = UNRECORDED
) -> Array:
    """Return the chart's settlement of deep sand, in mm for each kPa. It has no bound at N = 3."""
    water = np.clip(0.5 + 0.5 * (water_depth - depth) / width, 0.5, 1)
    if steps.holds(water == 0.5):
        steps.given("W'", water, "number", "with water at or above the base")
    elif steps.holds(water == 1):
        steps.given("W'", water, "number", "with no water within B of the base")
    else:
        steps.record("W'", "0.5 + 0.5*(D_w - D)/B'", water, meaning="for water")
    steps.given("k", _CHART_MM_PER_KPA, "size per stress", "a consultant's fit of figure 9")
    steps.given("B_p", _PLATE_M, "length", "the standard plate")
    value = _CHART_MM_PER_KPA / np.maximum(n - LEAST_N, _TINY)
    value = value * (2 * width / (width + _PLATE_M)) ** 2 / water
    formula = "k/(N - 3)*(2*B'/(B' + B_p))^2/W'"
    return steps.record("s_unit", formula, value, "size per stress", "for each unit of pressure")


class Chart:
    """The sand and gravel within 1.5 B of the base, and above the `thickness` that settles.

    `shares` gives each of the `strata` its part of that zone, `own_n` its own mean N there, and `n`
    the N that it settles by. That is the mean of all the zone's SPTs where the sands lie one on
    another and each has one, unless they are taken `apart`. Otherwise it is its own.
    """

    def __init__(
        self,
        strata: Sequence[Stratum],
        width: Array,
        depth: float,
        thickness: Array,
        water_depth: float,
        apart: bool,
    ) -> None:
        self._strata, self._width, self._depth = strata, width, depth
        self._thickness, self._water_depth = thickness, water_depth
        self._zone = ZONE_WIDTHS * width
        self._sands = [s for s in strata if s.sand and s.top - depth < np.max(self._zone)]
        self.shares = [self._share(stratum) if stratum.sand else 0 * width for stratum in strata]
        self.own_n = [self._mean_n(_counts([s]) if s in self._sands else []) for s in strata]
        self.takes_one_mean = np.False_ if apart else self._is_one_tested_sand()
        mean = self._mean_n(self._tests)
        self.n = [np.where(self.takes_one_mean, mean, own) for own in self.own_n]
        self.metres_per_kpa = [
            share * compliance(width, n, depth, water_depth) / 1000
            for share, n in zip(self.shares, self.n, strict=True)
        ]

    @property
    def least_n(self) -> float:
        """For one footing, the least N that is used, or that of its founding sand if less."""
        found = [n for share, n in zip(self.shares, self.n, strict=True) if share > 0]
        if found and self._strata[0].top <= self._depth:
            found.append(self.own_n[0])
        return float(min(found, default=np.inf))

    @property
    def _tests(self) -> list[Count]:
        return [count for count in _counts(self._sands) if count.measured]

    def _span(self, stratum: Stratum) -> tuple[Array, Array]:
        top, foot = stratum.top - self._depth, stratum.base - self._depth
        return np.clip(top, 0, self._thickness), np.clip(foot, 0, self._thickness)

    def _share(self, stratum: Stratum) -> Array:
        return sand.share_between(*self._span(stratum), self._zone)

    def _is_one_tested_sand(self) -> Mask:
        foot = self._depth + self._zone
        holds: Mask = np.True_
        for above, stratum in zip([None, *self._sands], self._sands, strict=False):
            adjoins = above is None or above.base == stratum.top
            is_tested = sand.has_count_between(_counts([stratum]), self._depth, foot)
            holds = holds & ((adjoins & is_tested) | (self._share(stratum) == 0))
        return holds

    def _mean_n(self, counts: Sequence[Count]) -> Array:
        """Return the zone's mean N. With no counts it is infinite, so that nothing settles."""
        if not counts:
            return np.inf + self._width
        foot = self._depth + self._zone
        return sand.mean_n_between(list(map(corrected, counts)), self._depth, foot)

    def record(self, steps: Steps, pressure: float) -> list[str]:
        """Record the working of one footing, and return the symbols of the sands' settlements."""
        indices = [index for index, share in enumerate(self.shares) if share > 0]
        if indices and self.takes_one_mean:
            self._record_n(steps, self._tests, "the sand")
            self._record_settlement(steps, "s_sand", indices, "the sand", pressure)
            return ["s_sand"]
        symbols = [f"s_sand{index + 1}" for index in indices]
        for index, symbol in zip(indices, symbols, strict=True):
            stratum = self._strata[index]
            self._record_n(steps, _counts([stratum]), stratum.name)
            self._record_settlement(steps, symbol, [index], stratum.name, pressure)
        return symbols

    def _record_settlement(
        self, steps: Steps, symbol: str, indices: Sequence[int], name: str, pressure: float
    ) -> None:
        steps.begin(f"Settlement of {name}", SOURCE)
        compliance(self._width, self.n[indices[0]], self._depth, self._water_depth, steps)
        formula = "p*s_unit"
        if sum(self.shares[index] for index in indices) < 1 - _TINY:
            steps.record("z_I", f"{ZONE_WIDTHS}*B'", self._zone, "length", "depth of the zone")
            for index in indices:
                stratum = self._strata[index]
                sand.record_share(steps, index + 1, *self._span(stratum), stratum.name)
            parts = " + ".join(f"f_{index + 1}" for index in indices)
            formula += f"*({parts})" if len(indices) > 1 else f"*{parts}"
        size = 1000 * pressure * sum(self.metres_per_kpa[index] for index in indices)
        steps.record(symbol, formula, size, "size")

    def _record_n(self, steps: Steps, counts: Sequence[Count], name: str) -> None:
        within = sand.counts_between(counts, self._depth, self._depth + self._zone)
        tests = spt.without_stray_refusals(within)
        if not tests[0].measured:
            sand.record_design_n(steps, "N", tests[0], name)
            return
        steps.begin(f"N of {name}, to 1.5 B below the base", "IS 2131, at second hand")
        sand.record_tests(steps, tests)
        meaning = "effective overburden, with 22 kN/m³ for any weight that is estimated"
        steps.given("σ'_v", [test.overburden for test in tests], "stress", meaning)
        steps.given("σ_ref", _REFERENCE_KPA, "stress", "the chart's constant")
        factors = [overburden_factor(test.overburden) for test in tests]
        steps.record("C_N", "min(0.77*log(σ_ref/σ'_v), 2)", factors, meaning="for overburden")
        steps.record("N_corr", "C_N*N_60", np.multiply(factors, [test.n60 for test in tests]))
        sand.record_mean(steps, "N", "N_corr", list(map(corrected, tests)))


def _counts(strata: Sequence[Stratum]) -> list[Count]:
    return sorted(count for stratum in strata if stratum.sand for count in stratum.sand.counts)
