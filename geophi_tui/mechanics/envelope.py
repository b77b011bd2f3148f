"""Mohr-Coulomb envelopes, tau = c + sigma tan phi, from stresses at failure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import FittedLine, fit_line

FitRule = Literal["auto", "free", "origin"]
ApparatusName = Literal["triaxial", "shear_box"]

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Strength:
    c_kpa: float
    phi_deg: float

    def shear_at(self, normal_kpa: float) -> float:
        return self.c_kpa + normal_kpa * math.tan(math.radians(self.phi_deg))


@dataclass(frozen=True)
class Envelope(Strength):
    """A fitted envelope.

    `points` are what `line` was fitted to: (s, t) for triaxial tests, (normal, shear) for a shear
    box. `stress_range_kpa` spans the confining or normal stresses tested. `rejected` is the free
    line whose negative intercept made `fit="auto"` refit through the origin.
    """

    n: int
    through_origin: bool
    phi_ci95_deg: tuple[float, float] | None
    c_ci95_kpa: tuple[float, float] | None
    stress_range_kpa: tuple[float, float]
    apparatus: ApparatusName
    points: tuple[tuple[float, float], ...]
    line: FittedLine
    rejected: FittedLine | None

    def refit_through_origin(self) -> FittedLine:
        x, y = zip(*self.points, strict=True)
        return fit_line(x, y, through_origin=True)


def strength_of_line(intercept: float, slope: float, apparatus: ApparatusName) -> Strength:
    """Convert a fitted line. Triaxial: sin φ = slope, c = intercept / cos φ. Box: tan φ = slope."""
    if apparatus == "shear_box":
        return Strength(intercept, _angle(slope, apparatus))
    if abs(slope) >= 1 - _ROUNDING:
        raise CalculationError(
            "slope_too_steep", f"the slope of t on s is {slope:.3f}, and sin phi must be below 1"
        )
    return Strength(intercept / math.sqrt(1 - slope**2), _angle(slope, apparatus))


def _angle(slope: float, apparatus: ApparatusName) -> float:
    """Return φ for a slope. The end of an interval beyond sin φ = 1 is open, and reads 90°."""
    if apparatus == "shear_box":
        return math.degrees(math.atan(slope))
    return math.degrees(math.asin(max(-1.0, min(1.0, slope))))


def triaxial_envelope(
    sigma3_kpa: Sequence[float], deviator_kpa: Sequence[float], *, fit: FitRule = "auto"
) -> Envelope:
    """Fit t = q/2 on s = sigma3 + q/2 by least squares; sin phi = slope, c = intercept / cos phi.

    Effective sigma3 gives the effective envelope, total sigma3 the total one. One specimen gives
    c = 0. With `fit="auto"` a negative c means a refit through the origin.
    """
    return fit_envelope(sigma3_kpa, deviator_kpa, "triaxial", fit)


def shear_box_envelope(
    normal_kpa: Sequence[float], shear_kpa: Sequence[float], *, fit: FitRule = "auto"
) -> Envelope:
    """Fit shear on normal stress by least squares; tan phi = slope, c = intercept."""
    return fit_envelope(normal_kpa, shear_kpa, "shear_box", fit)


def fit_envelope(
    stresses: Sequence[float],
    strengths: Sequence[float],
    apparatus: ApparatusName,
    fit: FitRule,
    *,
    may_fall: bool = False,
) -> Envelope:
    """Fit either kind of envelope. `may_fall` admits the slightly negative slope of a UU test."""
    stresses, strengths = [float(v) for v in stresses], [float(v) for v in strengths]
    _check_inputs(stresses, strengths, fit)
    x, y = stresses, strengths
    if apparatus == "triaxial":
        y = [q / 2 for q in strengths]
        x = [sigma3 + t for sigma3, t in zip(stresses, y, strict=True)]
    line, rejected = _choose_line(x, y, stresses, fit, may_fall)
    strength = strength_of_line(line.intercept, line.slope, apparatus)
    phi_interval = c_interval = None
    if line.dof > 0:
        low, high = line.slope - line.slope_margin(0.975), line.slope + line.slope_margin(0.975)
        phi_interval = (_angle(low, apparatus), _angle(high, apparatus))
        if not line.through_origin:
            spread = strength_of_line(line.margin(0, 0.975), line.slope, apparatus).c_kpa
            c_interval = (strength.c_kpa - spread, strength.c_kpa + spread)
    return Envelope(
        c_kpa=strength.c_kpa if abs(strength.c_kpa) > _ROUNDING else 0.0,
        phi_deg=strength.phi_deg if abs(strength.phi_deg) > _ROUNDING else 0.0,
        n=line.n,
        through_origin=line.through_origin,
        phi_ci95_deg=phi_interval,
        c_ci95_kpa=c_interval,
        stress_range_kpa=(min(stresses), max(stresses)),
        apparatus=apparatus,
        points=tuple(zip(x, y, strict=True)),
        line=line,
        rejected=rejected,
    )


def _check_inputs(stresses: list[float], strengths: list[float], fit: str) -> None:
    if fit not in ("auto", "free", "origin"):
        raise CalculationError("invalid_value", f"fit is {fit!r}; use auto, free or origin")
    if not stresses or len(stresses) != len(strengths):
        raise CalculationError("invalid_value", "give one strength for each stress, at least one")
    if not all(map(math.isfinite, stresses + strengths)) or min(strengths) < 0:
        raise CalculationError("invalid_value", "stresses must be finite, strengths not negative")


def _choose_line(
    x: list[float], y: list[float], stresses: list[float], fit: FitRule, may_fall: bool
) -> tuple[FittedLine, FittedLine | None]:
    rejected = None
    if fit != "origin" and len(x) > 1:
        if max(stresses) - min(stresses) < 1e-6:
            raise CalculationError(
                "equal_stresses",
                "all specimens are at the same stress; add one at another, or set Fit to origin",
            )
        line = fit_line(x, y)
        falls = line.slope < -_ROUNDING or fit_line(stresses, y).slope < -_ROUNDING
        if falls and not may_fall:
            raise CalculationError("strength_falls", "strength falls as the stress rises")
        if fit == "free" or line.intercept >= -_ROUNDING:
            return line, None
        rejected = line
    line = fit_line(x, y, through_origin=True)
    if line.slope < 0:
        raise CalculationError("strength_falls", "the stresses are negative")
    return line, rejected


def characteristic_strength(envelope: Envelope, *, fractile: bool = False) -> Strength:
    """Return the chord, over the tested range, of the mean line's one-sided 95 % lower bound.

    Where the chord's c is negative the line goes through the origin: at the lower bound of the
    slope refitted through the origin, and never above the chord's upper end.
    """
    line = envelope.line
    if line.dof < 1:
        raise CalculationError("too_few", "a characteristic envelope needs three specimens")
    low, high = line.x_range
    y_low, y_high = (line.at(x) - line.margin(x, 0.95, single=fractile) for x in (low, high))
    slope = (y_high - y_low) / (high - low) if high > low else y_high / high
    intercept = y_high - slope * high
    if intercept < -_ROUNDING:
        origin = envelope.refit_through_origin()
        bound = origin.at(high) - origin.margin(high, 0.95, single=fractile)
        intercept, slope = 0.0, min(bound, y_high) / high
    if slope < 0:
        raise CalculationError("too_scattered", "the points scatter too much for a lower bound")
    return strength_of_line(intercept if intercept > _ROUNDING else 0.0, slope, envelope.apparatus)


def stresses_on_plane(sigma3: float, deviator: float, plane_deg: float) -> tuple[float, float]:
    """Return the normal and shear stress on a plane at this angle from the horizontal."""
    double = math.radians(2 * plane_deg)
    return sigma3 + deviator / 2 * (1 + math.cos(double)), deviator / 2 * math.sin(double)


def skempton_a(pore: float, back: float, deviator: float) -> float:
    return (pore - back) / deviator
