"""Each method's bearing, shape, depth and inclination factors. `METHODS` lists the methods."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.problem import Base, MethodName, Shape

# Terzaghi's N-gamma for 0 to 50 degrees (Kumbhojkar 1993).
_KUMBHOJKAR = (
    0, 0.01, 0.04, 0.06, 0.10, 0.14, 0.20, 0.27, 0.35, 0.44, 0.56, 0.69, 0.85, 1.04, 1.26, 1.52,
    1.82, 2.18, 2.59, 3.07, 3.64, 4.31, 5.09, 6.00, 7.08, 8.34, 9.84, 11.60, 13.70, 16.18, 19.13,
    22.65, 26.87, 31.94, 38.04, 45.41, 54.36, 65.27, 78.61, 95.03, 115.31, 140.51, 171.99, 211.56,
    261.60, 325.34, 407.11, 512.84, 650.67, 831.99, 1072.80,
)  # fmt: skip

# Added to tan phi, this takes every 0/0 at phi = 0 to its limit and changes no other value.
_TINY = 1e-100
_ROOT_KP_AT_10 = float(np.tan(np.radians(50)))


class Triple(NamedTuple):
    """One factor for each term: cohesion, overburden and self-weight."""

    c: Values
    q: Values
    gamma: Values


ONES = Triple(1.0, 1.0, 1.0)


class Friction:
    """A friction angle and the functions of it that the methods share."""

    def __init__(self, tangent: Values, degrees: Values = None) -> None:
        self.tangent = tangent
        self._degrees = degrees
        self.tan = tangent + _TINY
        self.secant = np.sqrt(1 + tangent * tangent)
        self.root_kp = tangent + self.secant

    @cached_property
    def degrees(self) -> Values:
        return np.degrees(np.arctan(self.tangent)) if self._degrees is None else self._degrees

    @cached_property
    def sin(self) -> Values:
        return self.tan / self.secant

    @cached_property
    def nq_less_one(self) -> Values:
        """exp(pi tan phi) Kp - 1, written so that no digits cancel at a small phi."""
        return (np.expm1(np.pi * self.tan) * self.root_kp + 2 * self.tan) * self.root_kp

    @cached_property
    def nq(self) -> Values:
        return self.nq_less_one + 1

    @cached_property
    def nc(self) -> Values:
        return self.nq_less_one / self.tan


@dataclass(frozen=True)
class Situation:
    """What the shape, depth and inclination factors depend on. `c` is su when undrained."""

    shape: Shape
    base: Base
    phi: Friction
    c: Values
    undrained: bool
    depth_ratio: Values
    vertical: Values
    horizontal: Values

    @property
    def k(self) -> Values:
        """D/B up to 1, atan(D/B) beyond."""
        return np.where(self.depth_ratio <= 1, self.depth_ratio, np.arctan(self.depth_ratio))

    @property
    def x(self) -> Values:
        """H / (V + A' c cot phi)."""
        return self.horizontal / (self.vertical + self.base.area * self.c / self.phi.tan)

    @property
    def m(self) -> Values:
        """mL cos^2 w + mB sin^2 w, w the load's angle from L'."""
        r, along = self.base.ratio, (self.base.along_length / (self.horizontal + _TINY)) ** 2
        return ((1 + 2 * r) * along + (2 + r) * (1 - along)) / (1 + r)

    @property
    def adhesion_used(self) -> Values:
        """H / (A' su)."""
        return self.horizontal / (self.base.area * self.c)


def _vesic_n(phi: Friction) -> Triple:
    return Triple(phi.nc, phi.nq, 2 * (phi.nq + 1) * phi.tangent)


def _meyerhof_n(phi: Friction) -> Triple:
    return Triple(phi.nc, phi.nq, phi.nq_less_one * np.tan(np.radians(1.4 * phi.degrees)))


def _hansen_n(phi: Friction) -> Triple:
    return Triple(phi.nc, phi.nq, 1.5 * phi.nq_less_one * phi.tangent)


def _annex_d_n(phi: Friction) -> Triple:
    return Triple(phi.nc, phi.nq, 2 * phi.nq_less_one * phi.tangent)


def _terzaghi_n(phi: Friction) -> Triple:
    # 2 cos^2(45 + phi/2) is 1 - sin phi.
    exponent = (1.5 * np.pi - np.arctan(phi.tan)) * phi.tan
    nq_less_one = (np.expm1(exponent) + phi.sin) / (1 - phi.sin)
    n_gamma = np.interp(phi.degrees, np.arange(51), _KUMBHOJKAR)
    return Triple(nq_less_one / phi.tan, nq_less_one + 1, n_gamma)


def _is6403_shape(s: Situation) -> Triple:
    rise = 1 + 0.2 * s.base.ratio
    sc, s_gamma = rise, 1 - 0.4 * s.base.ratio
    if s.shape in ("square", "circle"):
        sc = np.where(s.base.central, 1.3, sc)
    if s.shape == "square":
        s_gamma = np.where(s.base.central, 0.8, s_gamma)
    return Triple(sc, rise, s_gamma)


def _terzaghi_shape(s: Situation) -> Triple:
    r = s.base.ratio
    s_gamma = 1 - 0.2 * r
    if s.shape == "circle":
        # As a rectangle, a slightly eccentric circle would carry more than a central one.
        s_gamma = np.minimum(s_gamma, 0.6 * s.base.least_side / s.base.width)
    return Triple(1 + 0.3 * r, 1.0, s_gamma)


def _meyerhof_ramp(phi: Friction, power: int) -> Values:
    """sqrt(Kp) to a power from 10 degrees up; below, in a line from 0 to its value there."""
    return np.where(phi.degrees < 10, phi.degrees / 10 * _ROOT_KP_AT_10**power, phi.root_kp**power)


def _meyerhof_shape(s: Situation) -> Triple:
    sq = 1 + 0.1 * s.base.ratio * _meyerhof_ramp(s.phi, 2)
    return Triple(1 + 0.2 * s.base.ratio * s.phi.root_kp**2, sq, sq)


def _hansen_shape(s: Situation) -> Triple:
    r = s.base.ratio
    sc = 1 + r * (0.2 if s.undrained else s.phi.nq / s.phi.nc)
    return Triple(sc, 1 + r * s.phi.sin, 1 - 0.4 * r)


def _vesic_shape(s: Situation) -> Triple:
    r = s.base.ratio
    return Triple(1 + r * s.phi.nq / s.phi.nc, 1 + r * s.phi.tan, 1 - 0.4 * r)


def _annex_d_shape(s: Situation) -> Triple:
    r = s.base.ratio
    sc = 1 + r * (0.2 if s.undrained else s.phi.sin * s.phi.nq / s.phi.nq_less_one)
    return Triple(sc, 1 + r * s.phi.sin, 1 - 0.3 * r)


def _is6403_depth(s: Situation) -> Triple:
    gain = 0.1 * s.phi.root_kp * s.depth_ratio
    dq = 1 + gain * (s.phi.degrees >= 10)
    return Triple(1 + 2 * gain, dq, dq)


def _meyerhof_depth(s: Situation) -> Triple:
    dq = 1 + 0.1 * _meyerhof_ramp(s.phi, 1) * s.depth_ratio
    return Triple(1 + 0.2 * s.phi.root_kp * s.depth_ratio, dq, dq)


def _hansen_depth(s: Situation) -> Triple:
    k = s.k
    return Triple(1 + 0.4 * k, 1 + 2 * s.phi.tan * (1 - s.phi.sin) ** 2 * k, 1.0)


def _meyerhof_inclination(s: Situation) -> Triple:
    angle = np.degrees(np.arctan2(s.horizontal, s.vertical))
    iq = (1 - angle / 90) ** 2
    return Triple(iq, iq, np.maximum(1 - angle / (s.phi.degrees + _TINY), 0) ** 2)


def _power_inclination(s: Situation, log_iq: Values, i_gamma: Values) -> Triple:
    """ic = iq - (1 - iq)/(Nq - 1), not below 0."""
    lost = -np.expm1(log_iq)
    return Triple(np.maximum(1 - lost - lost / s.phi.nq_less_one, 0), 1 - lost, i_gamma)


def _root_inclination(s: Situation) -> Triple:
    return Triple(0.5 * (1 + np.sqrt(1 - s.adhesion_used)), 1.0, 1.0)


def _hansen_inclination(s: Situation) -> Triple:
    if s.undrained:
        return _root_inclination(s)
    x = s.x
    return _power_inclination(s, 5 * np.log1p(-0.5 * x), (1 - 0.7 * x) ** 5)


def _vesic_inclination(s: Situation) -> Triple:
    if s.undrained:
        return Triple(1 - s.m * s.adhesion_used / s.phi.nc, 1.0, 1.0)
    m, log = s.m, np.log1p(-s.x)
    return _power_inclination(s, m * log, np.exp((m + 1) * log))


def _annex_d_inclination(s: Situation) -> Triple:
    return _root_inclination(s) if s.undrained else _vesic_inclination(s)


@dataclass(frozen=True)
class Method:
    """A bearing capacity method. A factor that is None is one that the method does not have."""

    name: str
    source: str
    bearing: Callable[[Friction], Triple]
    shape: Callable[[Situation], Triple]
    depth: Callable[[Situation], Triple] | None
    inclination: Callable[[Situation], Triple] | None
    local_tan_ratio: float | None = None
    written_net: bool = False
    interpolates: bool = False
    additive_undrained: bool = False
    shape_follows_inclination: bool = False

    @property
    def needs_load_angle(self) -> bool:
        return self.inclination is _meyerhof_inclination


METHODS: dict[MethodName, Method] = {
    "is6403": Method(
        "IS 6403", "IS 6403:1981",
        _vesic_n, _is6403_shape, _is6403_depth, _meyerhof_inclination,
        local_tan_ratio=0.67, written_net=True, interpolates=True,
    ),
    "terzaghi": Method(
        "Terzaghi", "Terzaghi (1943), with Kumbhojkar's (1993) self-weight factor",
        _terzaghi_n, _terzaghi_shape, None, None,
        local_tan_ratio=2 / 3,
    ),
    "meyerhof": Method(
        "Meyerhof", "Meyerhof (1963)",
        _meyerhof_n, _meyerhof_shape, _meyerhof_depth, _meyerhof_inclination,
    ),
    "hansen": Method(
        "Hansen", "Brinch Hansen (1970)",
        _hansen_n, _hansen_shape, _hansen_depth, _hansen_inclination,
        additive_undrained=True, shape_follows_inclination=True,
    ),
    "vesic": Method(
        "Vesic", "Vesic (1973, 1975)",
        _vesic_n, _vesic_shape, _hansen_depth, _vesic_inclination,
    ),
    "en1997": Method(
        "EN 1997", "EN 1997-1:2004, Annex D",
        _annex_d_n, _annex_d_shape, None, _annex_d_inclination,
    ),
}  # fmt: skip
