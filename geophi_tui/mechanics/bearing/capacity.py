"""The bearing capacity equation, the same for every method."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, get_args

import numpy as np

from geophi_tui.mechanics.arrays import V, Values
from geophi_tui.mechanics.bearing import equation_steps
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.methods.method import ONES, Friction, Method, Situation, Triple
from geophi_tui.mechanics.bearing.problem import (
    Problem,
    Validator,
    check_choices,
    check_values,
    effective_base,
)
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.steps import UNRECORDED, Steps

_NUMBERS = [field.name for field in fields(Problem) if V in (field.type, *get_args(field.type))]


@dataclass(frozen=True)
class BearingCapacity(Generic[V]):
    """Pressures on the effective area, with their working. Floats, or arrays for array input.

    `factors` holds Nc, Nq, Ngamma and the s, d and i factors (sc, sq, sgamma, ...), and W for
    IS 6403. `terms_kpa` holds the three terms: c, q and gamma. In local shear these are the local
    values. Between the two modes they are the general values, the local ones follow with the
    suffix `_local`, and `general_share` weights the two sums.
    """

    q_ult_gross_kpa: V
    q_ult_net_kpa: V
    q_safe_gross_kpa: V
    q_safe_net_kpa: V
    safe_load_kn: V
    overburden_kpa: V
    effective_width_m: V
    effective_length_m: V | None
    effective_area_m2: V
    unit_weight_kn_m3: V
    general_share: V
    factors: Mapping[str, V]
    terms_kpa: Mapping[str, V]


class LoadedLevel(NamedTuple):
    """Where a layer is loaded. Only a buried one has a `spread`, the load's extra width there."""

    depth: Values
    overburden: Values
    spread: Values | None = None


def unused_options(problem: Problem[Values]) -> list[str]:
    method = METHODS[problem.method]
    unused = []
    if problem.depth_factors and method.depth is None:
        unused.append(f"{method.name} has no depth factors")
    if problem.shear_mode == "auto" and not method.interpolates:
        unused.append(f"{method.name} has no automatic shear mode, only general shear")
    if problem.void_ratio is not None and not _interpolates(problem, method):
        unused.append("the void ratio only sets the automatic shear mode of IS 6403")
    return unused


def solve(
    problem: Problem[V], validator: Validator | None = None, level: LoadedLevel | None = None
) -> BearingCapacity[V]:
    """Check the inputs, and return the capacity with every figure in the shape of the inputs.

    In a sweep, the figures mean nothing outside `validator.valid`, and are not broadcast.
    """
    check_choices(problem)
    arrays, shape = as_arrays(problem)
    validator = validator or Validator()
    check_values(arrays, validator)
    with np.errstate(all="ignore"):
        result: BearingCapacity[Any] = work_out(arrays, validator, level, UNRECORDED)
    if validator.sweep:
        return result

    def shaped(value: Any) -> Any:
        if isinstance(value, dict):
            return MappingProxyType({key: shaped(item) for key, item in value.items()})
        if value is None:
            return None
        return np.broadcast_to(value, shape) if shape else float(value)

    return BearingCapacity(**{name: shaped(value) for name, value in vars(result).items()})


def as_arrays(problem: Problem[Values]) -> tuple[Problem[Values], tuple[int, ...]]:
    try:
        numbers = {
            name: np.asarray(value, dtype=float)
            for name in _NUMBERS
            if (value := getattr(problem, name)) is not None
        }
        shape = np.broadcast(*numbers.values()).shape
    except (TypeError, ValueError) as error:
        raise CalculationError("invalid_value", f"the numbers cannot be used: {error}") from error
    return problem.with_numbers(numbers), shape


def work_out(
    problem: Problem[Values], validator: Validator, level: LoadedLevel | None, steps: Steps
) -> BearingCapacity[Values]:
    """Apply the equation to inputs that are arrays, and that have been checked.

    For one footing, `steps` records the working as far as q_net. `equation_steps` lists the
    symbols that it must already have.
    """
    method, footing = METHODS[problem.method], _situation(problem, validator, steps)
    share = _general_share(problem, method, footing.phi)
    modes = _modes(method, footing.phi, share, steps)
    # On a buried layer, the load spreads, but keeps the footing's depth and inclination factors.
    loaded = footing
    if level is not None and level.spread is not None:
        loaded, footing = _spread(footing, level.spread), _capped_horizontal(footing)
    inclination = _inclination(problem, footing, validator)
    shape = method.shape(loaded, inclination)
    depth = method.depth(footing) if method.depth and problem.depth_factors is not False else ONES
    overburden = level.overburden if level else _overburden(problem)
    unit_weight, water = _self_weight(problem, loaded, level.depth if level else problem.depth_m)
    adds = method.additive_undrained and problem.undrained
    modifiers = equation_steps.Modifiers(shape, depth, inclination, water, adds)
    on, base = modifiers.combined(), loaded.base
    weight = 0.5 * water * unit_weight * base.width
    loads = Triple(footing.c * on.c, overburden * on.q, weight * on.gamma)

    factors: dict[str, Values] = {}
    terms: dict[str, Values] = {}
    sums = []
    for suffix, mode in zip(("", "_local"), modes, strict=False):
        own = mode.terms(method, loads)
        factors |= _named("N", mode.n, suffix)
        terms |= _named("", own, suffix)
        sums.append(own.c + own.q + own.gamma)
        equation_steps.record_terms(loaded.steps, method, own, modifiers, mode.is_local, share)
    total = sums[0] if len(sums) == 1 else sums[1] + share * (sums[0] - sums[1])
    factors |= _named("s", shape) | _named("d", depth) | _named("i", inclination)
    if method.written_net:
        factors["W"] = water

    net = total if method.written_net else total - overburden
    validator.require(net > 1e-9, "no_capacity", "the soil has no net capacity under this load")
    equation_steps.record_net(steps, problem, share, net, overburden)
    return BearingCapacity(
        **safe_pressures(problem, net, overburden, base.area),
        overburden_kpa=overburden,
        effective_width_m=base.width,
        effective_length_m=base.length,
        effective_area_m2=base.area,
        unit_weight_kn_m3=unit_weight,
        general_share=share,
        factors=factors,
        terms_kpa=terms,
    )


def safe_pressures(
    problem: Problem[Values], net: Values, overburden: Values, area: Values
) -> dict[str, Any]:
    safe_net = net / problem.safety_factor
    if problem.safety_on == "gross":
        safe_net = (net + overburden) / problem.safety_factor - overburden
    return {
        "q_ult_gross_kpa": net + overburden,
        "q_ult_net_kpa": net,
        "q_safe_gross_kpa": safe_net + overburden,
        "q_safe_net_kpa": safe_net,
        "safe_load_kn": (safe_net + overburden) * area,
    }


def record_safe_pressures(steps: Steps, problem: Problem, capacity: BearingCapacity) -> None:
    steps.given("F", problem.safety_factor, "number", f"safety factor, on the {problem.safety_on}")
    formula = "q_ult/F - q" if problem.safety_on == "gross" else "q_net/F"
    steps.record("q_ns", formula, capacity.q_safe_net_kpa, "stress", "net safe")
    steps.record("R", "(q_ns + q)*A'", capacity.safe_load_kn, "force", "safe load")


class _Mode(NamedTuple):
    phi: Friction
    n: Triple
    is_local: bool

    def terms(self, method: Method, loads: Triple) -> Triple:
        n_q = self.phi.nq_less_one if method.written_net else self.n.q
        cohesion = 2 / 3 * loads.c if self.is_local else loads.c
        return Triple(cohesion * self.n.c, loads.q * n_q, loads.gamma * self.n.gamma)


def _modes(method: Method, phi: Friction, share: Values, steps: Steps) -> list[_Mode]:
    """List the modes that have any share, general shear first."""
    modes = []
    if np.any(share > 0):
        modes.append(_Mode(phi, method.bearing(phi, steps), is_local=False))
    elif steps.recording:
        method.bearing(phi, steps)  # The depth factors take Kp from the whole φ.
    if np.any(share < 1) or not modes:
        ratio = method.local_tan_ratio or 1
        reduced, local_steps = Friction(ratio * phi.tangent), steps.renamed(equation_steps.LOCAL)
        if steps.recording:
            formula = f"atan({'2/3' if ratio == 2 / 3 else ratio}*tan(φ))"
            steps.record("φ_m", formula, reduced.degrees, "angle", "in local shear")
        modes.append(_Mode(reduced, method.bearing(reduced, local_steps), is_local=True))
    return modes


def _spread(s: Situation, by: Values) -> Situation:
    base, steps = s.base, s.steps
    width, length = base.width + by, None if base.length is None else base.length + by
    ratio = base.ratio if length is None else width / length
    base = replace(base, least_side=base.least_side + by, width=width, length=length, ratio=ratio)
    if steps.holds(by > 0):
        steps = equation_steps.record_spread(steps, base)
    return replace(s, base=base, steps=steps)


def _capped_horizontal(s: Situation) -> Situation:
    """Limit H for a buried layer, where the factors only fall to their least: it cannot slide."""
    most, steps = s.most_horizontal, s.steps
    if steps.holds(s.horizontal > most):
        formula = "A'*c" if s.undrained else "V' + A'*c/tan(φ)"
        steps.record("H_max", formula, most, "force", "the most that this layer's factors take")
        steps = steps.renamed({"H": "H_max"})
    return replace(s, horizontal=np.minimum(s.horizontal, most), steps=steps)


def _named(prefix: str, triple: Triple, suffix: str = "") -> dict[str, Values]:
    return {prefix + name + suffix: value for name, value in triple._asdict().items()}


def _situation(problem: Problem[Values], validator: Validator, steps: Steps) -> Situation:
    base = effective_base(problem, validator)
    c, degrees = problem.strength
    return Situation(
        shape=problem.shape,
        base=base,
        phi=Friction(np.tan(degrees * (np.pi / 180)), degrees),
        c=c,
        undrained=problem.undrained,
        depth_ratio=problem.depth_m / base.least_side,
        vertical=0.0 if problem.vertical_kn is None else problem.vertical_kn,
        horizontal=np.hypot(problem.horizontal_b_kn, problem.horizontal_l_kn),
        steps=steps,
    )


def _inclination(problem: Problem[Values], s: Situation, validator: Validator) -> Triple:
    method, horizontal = METHODS[problem.method], s.horizontal
    if not np.any(horizontal):
        return ONES
    if method.inclination is None:
        raise CalculationError("not_in_method", f"{method.name} cannot take a horizontal load")
    if problem.vertical_kn is None and (method.needs_load_angle or not problem.undrained):
        raise CalculationError("incomplete", "a horizontal load needs the vertical load too")
    # Past 45 degrees the inclination factors run out (X = 1) before friction on the base does.
    most = s.most_horizontal
    resistance = np.minimum(s.vertical * s.phi.tangent + s.base.area * s.c, most)
    limit = "A' su" if problem.undrained else "what the base resists, V tan phi + A' c"
    validator.require(horizontal <= resistance, "sliding", f"sliding: H is more than {limit}")
    validator.require(horizontal <= most, "too_inclined", "the load is too inclined to be carried")
    return method.inclination(s)


def _overburden(problem: Problem[Values]) -> Values:
    """Return the stress at the base: total if undrained, or else effective."""
    bulk, depth = problem.unit_weight_kn_m3, problem.depth_m
    if problem.water_depth_m is None:
        return bulk * depth
    submerged = np.maximum(depth - problem.water_depth_m, 0)
    under_water = problem.saturated_unit_weight - (0 if problem.undrained else WATER_KN_M3)
    return bulk * (depth - submerged) + under_water * submerged


def _self_weight(problem: Problem[Values], s: Situation, depth: Values) -> tuple[Values, Values]:
    """Return the self-weight term's γ, and IS 6403's W'. One of them allows for water."""
    bulk = problem.unit_weight_kn_m3
    s.steps.alias("γ_e", "γ")
    if problem.water_depth_m is None:
        return bulk, 1.0
    dry = np.clip((problem.water_depth_m - depth) / s.base.least_side, 0, 1)
    is_submerged = s.steps.holds(dry == 0)
    if METHODS[problem.method].written_net:
        factor = 0.5 + 0.5 * dry
        if is_submerged:
            return bulk, s.steps.given("W'", factor, "number", "under water")
        return bulk, s.steps.record("W'", "0.5 + 0.5*(D_w - z)/B", factor)
    buoyant = problem.saturated_unit_weight - WATER_KN_M3
    weight = buoyant + dry * (bulk - buoyant)
    if s.steps.holds(dry < 1):
        formula = "γ_sat - γ_w" + ("" if is_submerged else " + (γ - γ_sat + γ_w)*(D_w - z)/B")
        s.steps.record("γ_e", formula, weight, "unit weight", "allowing for water")
    return weight, 1.0


def _interpolates(problem: Problem[Values], method: Method) -> bool:
    return method.interpolates and problem.shear_mode in (None, "auto")


def _general_share(problem: Problem[Values], method: Method, phi: Friction) -> Values:
    """Return 1 for general shear and 0 for local, or IS 6403's share between them.

    That follows the void ratio, 0.55 to 0.75, or else φ, 36° to 28°. With su or φ = 0, the whole
    strength is used (clause 5.3.1.1).
    """
    if problem.shear_mode == "local":
        if method.local_tan_ratio is None:
            raise CalculationError("not_in_method", f"{method.name} has no local shear form")
        return 0.0
    if not _interpolates(problem, method):
        return 1.0
    if problem.void_ratio is None:
        share = general_share_by_phi(phi.degrees)
    else:
        share = np.clip((0.75 - problem.void_ratio) / (0.75 - 0.55), 0, 1)
    return np.asarray(np.maximum(share, phi.degrees == 0))


def general_share_by_phi(degrees: Values) -> Values:
    return np.clip((degrees - 28) / 8, 0, 1)
