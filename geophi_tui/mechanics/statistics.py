"""Student's t and the least-squares straight line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from geophi_tui.mechanics.errors import CalculationError

_NORMAL_LIKE_DOF = 500


def _central_probability(angle: float, dof: int) -> float:
    """Return P(|T| < sqrt(dof) tan(angle)), by the finite series for whole degrees of freedom."""
    sine, cosine = math.sin(angle), math.cos(angle)
    odd = dof % 2
    term = cosine if odd else 1.0
    total = 0.0
    for power in range(odd, dof - 1, 2):
        total += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    return 2 / math.pi * (angle + sine * total) if odd else sine * total


@cache
def t_quantile(probability: float, dof: int) -> float:
    """Return the value that Student's t stays below with this probability (0.5 to 1)."""
    if dof > _NORMAL_LIKE_DOF:
        from statistics import NormalDist

        # Fisher's expansion about the normal quantile; what it leaves out is below 1e-10 here.
        z = NormalDist().inv_cdf(probability)
        return (
            z
            + (z**3 + z) / (4 * dof)
            + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * dof**2)
            + (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / (384 * dof**3)
        )
    low, high = 0.0, math.pi / 2
    for _ in range(56):
        middle = (low + high) / 2
        if _central_probability(middle, dof) < 2 * probability - 1:
            low = middle
        else:
            high = middle
    return math.sqrt(dof) * math.tan(low)


@dataclass(frozen=True)
class FittedLine:
    """A least-squares line y = intercept + slope x, with what its intervals need.

    For a line through the origin `x_centre` is 0 and `sxx` is the sum of x squared.
    """

    intercept: float
    slope: float
    n: int
    through_origin: bool
    x_centre: float
    sxx: float
    x_range: tuple[float, float]
    y_mean: float
    sse: float

    @property
    def dof(self) -> int:
        return self.n - (1 if self.through_origin else 2)

    @property
    def scatter(self) -> float:
        """Standard deviation of the residuals; 0 with no degree of freedom."""
        return math.sqrt(self.sse / self.dof) if self.dof > 0 else 0.0

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def slope_margin(self, probability: float) -> float:
        return t_quantile(probability, self.dof) * self.scatter / math.sqrt(self.sxx)

    def margin(self, x: float, probability: float, *, single: bool = False) -> float:
        """Return how far off the mean line may be at x or, with `single`, one more observation."""
        leverage = (x - self.x_centre) ** 2 / self.sxx + (0 if self.through_origin else 1 / self.n)
        spread = math.sqrt(leverage + 1 if single else leverage)
        return t_quantile(probability, self.dof) * self.scatter * spread


def fit_line(x: Sequence[float], y: Sequence[float], *, through_origin: bool = False) -> FittedLine:
    n = len(x)
    y_mean = math.fsum(y) / n
    x_centre, y_centre = (0.0, 0.0) if through_origin else (math.fsum(x) / n, y_mean)
    sxx = math.fsum((xi - x_centre) ** 2 for xi in x)
    if sxx <= 1e-18 * max(1.0, x_centre**2):
        raise CalculationError("equal_stresses", "the stresses do not differ, so no line fits")
    slope = math.fsum((xi - x_centre) * (yi - y_centre) for xi, yi in zip(x, y, strict=True)) / sxx
    intercept = y_centre - slope * x_centre
    sse = math.fsum((yi - intercept - slope * xi) ** 2 for xi, yi in zip(x, y, strict=True))
    return FittedLine(
        intercept, slope, n, through_origin, x_centre, sxx, (min(x), max(x)), y_mean, sse
    )


def mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def root_mean_square(values: Sequence[float]) -> float:
    return math.sqrt(mean([value * value for value in values]))


def characteristic_value(values: Sequence[float], *, fractile: bool = False) -> float:
    """Return the lower 95 % bound of the mean, or the 5 % `fractile`, of two or more values."""
    n, centre = len(values), mean(values)
    deviation = math.sqrt(math.fsum((value - centre) ** 2 for value in values) / (n - 1))
    return centre - t_quantile(0.95, n - 1) * deviation * math.sqrt(
        1 / n + 1 if fractile else 1 / n
    )
