"""Safe bearing capacity against phi by least squares (Kumar 2015), with diagnostics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import t_quantile

INFLUENTIAL_COOKS_DISTANCE = 1.0


def kumar_r(coefficients: Sequence[float], x: Sequence[float], y: Sequence[float]) -> float | None:
    """Return r = sqrt(1 - [SSE / (n - m - 1)] / [SST / (n - 1)]), where m is the degree.

    This is not Pearson's r. It is None where its square is negative or there are too few samples.
    """
    n, observed = len(x), np.asarray(y, dtype=float)
    if n <= len(coefficients) or np.ptp(observed) < 1e-9:
        return None
    sse = float(np.sum((observed - np.polyval(coefficients, x)) ** 2))
    sst = float(np.sum((observed - observed.mean()) ** 2))
    square = 1 - (sse / (n - len(coefficients))) / (sst / (n - 1))
    return math.sqrt(square) if square >= 0 else None


@dataclass(frozen=True)
class PolynomialFit:
    """A fitted polynomial, highest power first. Per-sample tuples follow the order given."""

    degree: int
    coefficients: tuple[float, ...]
    n: int
    x_range: tuple[float, float]
    r_fit: float | None
    scatter: float | None
    loo_rmse: float | None
    leverage: tuple[float, ...]
    cooks_distance: tuple[float | None, ...]
    _whitener: Array = field(repr=False, compare=False)

    def at(self, x: ArrayLike) -> Any:
        return np.polyval(self.coefficients, np.asanyarray(x))

    def slope_at(self, x: float) -> float:
        return float(np.polyval(np.polyder(self.coefficients), x))

    @property
    def turning_point(self) -> float | None:
        """Where a quadratic turns, if that is in the range or within a quarter of it outside."""
        if self.degree != 2 or self.coefficients[0] == 0:
            return None
        x = -self.coefficients[1] / (2 * self.coefficients[0])
        low, high = self.x_range
        return x if low - (high - low) / 4 <= x <= high + (high - low) / 4 else None

    def prediction_margin(self, x: ArrayLike) -> Any:
        """Return half the 95 % prediction band, t s sqrt(1 + h), or None with no scatter s."""
        if self.scatter is None:
            return None
        leverage = np.sum(
            (_design_matrix(x, self.x_range, self.degree) @ self._whitener) ** 2, axis=-1
        )
        return t_quantile(0.975, self.n - self.degree - 1) * self.scatter * np.sqrt(1 + leverage)


def outliers(fit: PolynomialFit, x: Sequence[float], y: Sequence[float]) -> list[int]:
    """List the fitted samples that lie far from the curve which the others give.

    Such a sample widens the band enough to hide in it, so each is tested on its externally
    studentised residual, at 5 % over all the samples (Bonferroni). It must also be 10 % off.
    """
    dof = fit.n - fit.degree - 2
    if dof < 1 or not fit.scatter:
        return []
    observed, one_less_h = np.asarray(y), np.maximum(1 - np.asarray(fit.leverage), 1e-12)
    residuals = observed - fit.at(x)
    variances = np.maximum((dof + 1) * fit.scatter**2 - residuals**2 / one_less_h, 0) / dof
    limits = t_quantile(1 - 0.025 / fit.n, dof) * np.sqrt(variances * one_less_h)
    is_far = np.abs(residuals) / one_less_h > 0.1 * np.abs(observed)
    return [int(index) for index in np.flatnonzero((np.abs(residuals) > limits) & is_far)]


def _design_matrix(x: ArrayLike, x_range: tuple[float, float], degree: int) -> Array:
    """Return the powers of x, mapped onto -1..1 to keep the equations well conditioned."""
    low, high = x_range
    scaled = (2 * np.asarray(x, dtype=float) - low - high) / (high - low)
    powers: Array = scaled[..., np.newaxis] ** np.arange(degree + 1)
    return powers


def fit_polynomial(x: Sequence[float], y: Sequence[float], *, degree: int = 1) -> PolynomialFit:
    """Fit y on x by least squares, with leverage, Cook's distance and leave-one-out error."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if degree < 1 or xs.shape != ys.shape or not np.isfinite([xs, ys]).all():
        raise CalculationError("invalid_value", "give finite x and y of one length, degree 1 up")
    if len(set(np.round(xs, 6).tolist())) <= degree:
        raise CalculationError("too_few", f"needs {degree + 1} fit samples with different φ")
    x_range = (float(xs.min()), float(xs.max()))
    q, r = np.linalg.qr(_design_matrix(xs, x_range, degree))
    rising = np.polynomial.Polynomial(np.linalg.solve(r, q.T @ ys), domain=x_range).convert().coef
    coefficients = tuple(np.pad(rising, (0, degree + 1 - len(rising)))[::-1].tolist())
    residuals, leverage = ys - q @ (q.T @ ys), np.sum(q**2, axis=1)
    dof = len(xs) - degree - 1
    variance = float(residuals @ residuals) / dof if dof else 0.0
    # A sample with leverage 1 fixes the curve alone: there is no fit without it to compare with.
    spare = leverage < 1 - 1e-9
    left_out = residuals / np.where(spare, 1 - leverage, 1)
    exact = variance <= 1e-18 * float(ys @ ys)
    cooks = left_out**2 * leverage / ((degree + 1) * variance) if not exact else 0 * leverage
    return PolynomialFit(
        degree=degree,
        coefficients=coefficients,
        n=len(xs),
        x_range=x_range,
        r_fit=kumar_r(coefficients, x, y),
        scatter=math.sqrt(variance) if dof else None,
        loo_rmse=float(np.sqrt(np.mean(left_out**2))) if spare.all() else None,
        leverage=tuple(leverage.tolist()),
        cooks_distance=tuple(float(d) if ok else None for d, ok in zip(cooks, spare, strict=True)),
        _whitener=np.linalg.inv(r).astype(np.float64),
    )
