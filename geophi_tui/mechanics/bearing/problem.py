"""A bearing capacity problem: its inputs, their checks and the effective base."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, get_args

import numpy as np

from geophi_tui.mechanics.arrays import Mask, V, Values
from geophi_tui.mechanics.errors import CalculationCode, CalculationError
from geophi_tui.mechanics.index_properties import WATER_KN_M3

MethodName = Literal["is6403", "terzaghi", "meyerhof", "hansen", "vesic", "en1997"]
Shape = Literal["strip", "square", "rectangle", "circle"]
ShearMode = Literal["auto", "general", "local"]
SafetyBasis = Literal["net", "gross"]


@dataclass(frozen=True, kw_only=True)
class Problem(Generic[V]):
    """The arguments of `bearing_capacity`, which documents them."""

    method: MethodName
    shape: Shape
    width_m: V
    depth_m: V
    unit_weight_kn_m3: V
    length_m: V | None = None
    c_kpa: V | None = None
    phi_deg: V | None = None
    su_kpa: V | None = None
    saturated_unit_weight_kn_m3: V | None = None
    water_depth_m: V | None = None
    shear_mode: ShearMode | None = None
    void_ratio: V | None = None
    depth_factors: bool | None = None
    safety_factor: V | float = 3.0
    safety_on: SafetyBasis = "net"
    vertical_kn: V | None = None
    horizontal_b_kn: V | float = 0.0
    horizontal_l_kn: V | float = 0.0
    eccentricity_b_m: V | float = 0.0
    eccentricity_l_m: V | float = 0.0

    @property
    def undrained(self) -> bool:
        return self.su_kpa is not None

    @property
    def strength(self) -> tuple[V | float, V | float]:
        """c and φ. When undrained, they are su and 0."""
        c = self.su_kpa if self.undrained else self.c_kpa
        return 0.0 if c is None else c, 0.0 if self.phi_deg is None else self.phi_deg

    @property
    def saturated_unit_weight(self) -> V:
        saturated = self.saturated_unit_weight_kn_m3
        return self.unit_weight_kn_m3 if saturated is None else saturated

    @property
    def water_depth(self) -> V | float:
        return np.inf if self.water_depth_m is None else self.water_depth_m

    def with_numbers(self, numbers: Mapping[str, Values | None]) -> "Problem[Any]":
        changes: Mapping[str, Any] = numbers
        return replace(self, **changes)


class Validator:
    """Raises at the first footing that fails a check or, for a sweep, marks it in `valid`.

    `skipped` are the codes of the checks that the caller makes for itself.
    """

    def __init__(self, *, sweep: bool = False, skipped: Collection[CalculationCode] = ()) -> None:
        self.sweep, self.skipped = sweep, skipped
        self.valid: Mask = np.True_

    def require(self, holds: bool | Mask, code: CalculationCode, message: str) -> None:
        if code in self.skipped or np.asarray(holds).all():
            return
        if self.sweep:
            self.valid = self.valid & holds
            return
        if np.ndim(holds):
            index = np.unravel_index(np.argmin(holds), np.shape(holds))
            message += f" (at index {', '.join(str(int(i)) for i in index)})"
        raise CalculationError(code, message)


_POSITIVE = ("width_m", "length_m", "unit_weight_kn_m3", "su_kpa", "void_ratio", "vertical_kn")
_LATERAL = ("horizontal_b_kn", "horizontal_l_kn", "eccentricity_b_m", "eccentricity_l_m")


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise CalculationError("invalid_value", f"{name} is one of {', '.join(choices)}")


def check_choices(problem: Problem[Values]) -> None:
    """Refuse inputs that are missing, or that contradict each other, whatever their values."""
    _check_choice("method", problem.method, get_args(MethodName))
    _check_choice("shape", problem.shape, get_args(Shape))
    _check_choice("safety_on", problem.safety_on, get_args(SafetyBasis))
    _check_choice("shear_mode", problem.shear_mode or "auto", get_args(ShearMode))
    if problem.undrained and (problem.phi_deg is not None or problem.c_kpa is not None):
        raise CalculationError("two_strengths", "give su, or c and phi, but not both")
    if not problem.undrained and problem.phi_deg is None:
        raise CalculationError("incomplete", "needs phi (drained) or su (undrained)")
    if problem.shape == "rectangle" and problem.length_m is None:
        raise CalculationError("incomplete", "a rectangle needs its length")
    if problem.shape != "rectangle" and problem.length_m is not None:
        raise CalculationError("invalid_value", f"a {problem.shape} takes no length")


def check_values(problem: Problem[Values], validator: Validator) -> None:
    def require(name: str, holds: bool | Mask, rule: str) -> None:
        validator.require(holds, "invalid_value", f"{name} must be {rule}")

    for name in ("width_m", "depth_m", "unit_weight_kn_m3", "safety_factor", *_LATERAL):
        if getattr(problem, name) is None:
            raise CalculationError("incomplete", f"{name} must be a number, not None")
    for name in _POSITIVE:
        if (value := getattr(problem, name)) is not None:
            require(name, (value > 0) & (value < np.inf), "above 0")
    for name in ("depth_m", "c_kpa", *_LATERAL):
        if (value := getattr(problem, name)) is not None:
            require(name, (value >= 0) & (value < np.inf), "0 or more")
    safety = problem.safety_factor
    require("safety_factor", (safety >= 1) & (safety < np.inf), "1 or more")
    if problem.phi_deg is not None:
        require("phi", (problem.phi_deg >= 0) & (problem.phi_deg <= 50), "from 0 to 50 degrees")
    if problem.shape == "strip":
        require("eccentricity_l_m", problem.eccentricity_l_m == 0, "0 for a strip")
    if problem.water_depth_m is not None:
        require("water_depth_m", problem.water_depth_m >= 0, "0 or more")
        buoyant = problem.saturated_unit_weight - WATER_KN_M3
        require(
            "the saturated unit weight",
            (buoyant > 0) & (buoyant <= problem.unit_weight_kn_m3),
            "above that of water, and no more than that above the bulk unit weight",
        )


@dataclass(frozen=True)
class Base:
    """The base after eccentricity, turned so that `width` (B') is no more than `length` (L').

    `least_side` is the full B, `ratio` is B'/L', and `along_length` is the horizontal load's
    component along L'. A strip, or a circle under a `central` load, has no `length`.
    """

    least_side: Values
    width: Values
    length: Values | None
    ratio: Values
    area: Values
    along_length: Values
    central: bool | Mask


def effective_base(problem: Problem[Values], validator: Validator) -> Base:
    """Return the base with B' = B - 2 eB and L' = L - 2 eL. For a circle, see `_lens`."""
    b, e_b, e_l = problem.width_m, problem.eccentricity_b_m, problem.eccentricity_l_m
    if problem.shape == "circle":
        e_b, e_l = np.hypot(e_b, e_l), 0.0
    central = (e_b == 0) & (e_l == 0)
    width = b - 2 * e_b
    validator.require(
        width > 0, "eccentricity", "the load is off the base: e must be less than B/2"
    )
    if problem.shape == "strip":
        return Base(b, width, None, 0.0, width, problem.horizontal_l_kn, central)
    if problem.shape == "circle":
        return _lens(b, e_b)
    full_length = b if problem.length_m is None else problem.length_m
    length = full_length - 2 * e_l
    validator.require(
        length > 0, "eccentricity", "the load is off the base: e must be less than L/2"
    )
    short, long = np.minimum(width, length), np.maximum(width, length)
    along: Values = 0.0
    if np.any(problem.horizontal_b_kn) or np.any(problem.horizontal_l_kn):
        along = np.where(width <= length, problem.horizontal_l_kn, problem.horizontal_b_kn)
    return Base(np.minimum(b, full_length), short, long, short / long, short * long, along, central)


def _lens(diameter: Values, e: Values) -> Base:
    """Return the lens centred on the load, as a rectangle of its area, L'/B' = sqrt((R+e)/(R-e)).

    EM 1110-1-1905, equations 5-9 to 5-14. Under a central load the circle stays a circle.
    """
    angle, central = np.arccos(2 * e / diameter), e == 0
    area = diameter**2 / 4 * (2 * angle - np.sin(2 * angle))
    if np.ndim(e) == 0 and central:
        return Base(diameter, diameter, None, 1.0, area, 0.0, central)
    ratio = np.sqrt((diameter - 2 * e) / (diameter + 2 * e))
    width = np.where(central, diameter, np.sqrt(area * ratio))
    return Base(diameter, width, width / ratio, ratio, area, 0.0, central)
