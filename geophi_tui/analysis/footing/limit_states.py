"""Every check of a design in every load case, at one size or at an array of sizes.

The last axis of each array counts the load cases.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, assert_never, get_args

import numpy as np
from numpy.typing import NDArray

from geophi_tui.analysis.footing.design import UNFACTORED, Design
from geophi_tui.analysis.ground.strength import Term
from geophi_tui.mechanics.arrays import Array, Mask, Values
from geophi_tui.mechanics.bearing import stability
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.eurocode import with_design_strength
from geophi_tui.mechanics.bearing.loads import BaseLoads, on_the_base
from geophi_tui.mechanics.bearing.problem import Problem, Validator, effective_base
from geophi_tui.mechanics.bearing.stability import NO_RESISTANCE, Balance
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.settlement.layered import LayeredSettlement
from geophi_tui.mechanics.stiffness import STRIP_ASPECT

CheckName = Literal["bearing", "sliding", "overturning", "flotation", "settlement"]
CHECKS: tuple[CheckName, ...] = get_args(CheckName)

MAX_UTILISATION = 1 + 1e-9
"""The greatest utilisation that passes."""
SETTLING_WIDTHS = 5


class CheckRun(NamedTuple):
    """One check in one term and one combination, over its load cases."""

    balance: Balance
    term: Term | None = None
    combination: str = UNFACTORED


class Solution(NamedTuple):
    """The bearing equation in each case. `capacity` means nothing where `valid` is false."""

    problem: Problem[Values]
    capacity: BearingCapacity[Values]
    valid: Mask


class SettlingBase(NamedTuple):
    """B' and L', and the net pressure on them. A circle settles as a rectangle of its area."""

    width: Array
    length: Array
    pressure: Array
    valid: Mask


class Trial:
    """A design at one width or an array of them. It runs each check when that is asked for."""

    def __init__(self, design: Design, width: Values) -> None:
        footing, problem = design.footing, design.problem
        self.design = design
        self.width = np.asarray(width, dtype=float)[..., None]
        self.depth = np.asarray(problem.depth_m, dtype=float)[..., None]
        self.length = self.width if problem.length_m is None else problem.length_m
        across = {"strip": 1, "circle": np.pi / 4 * self.width}.get(problem.shape, self.length)
        self.plan_area = self.width * across
        self.own_weight = (footing.footing_unit_weight_kn_m3 or 0) * self.depth * self.plan_area
        head = np.maximum(self.depth - problem.water_depth, 0)
        self.uplift = WATER_KN_M3 * head * self.plan_area
        self._loads: dict[str, BaseLoads[Array]] = {}
        self.solutions: dict[tuple[Term, str], Solution] = {}

    def loads(self, combination: str = UNFACTORED) -> BaseLoads[Array]:
        if combination not in self._loads:
            footing = self.design.footing
            height = footing.load_height_m or 0.0
            self._loads[combination] = on_the_base(
                self.design.cases(combination),
                self.own_weight,
                self.uplift,
                (height, 0.0 if footing.shape == "strip" else height),
                (footing.eccentricity_b_m or 0.0, footing.eccentricity_l_m or 0.0),
            )
        return self._loads[combination]

    def problem(self, term: Term, combination: str) -> Problem[Values]:
        factors = self.design.partial_factors[combination]
        problem: Problem[Values] = with_design_strength(self.design.problems[term], factors)
        problem = replace(problem, width_m=self.width, depth_m=self.depth)
        if not self.design.loaded:
            return problem
        loads = self.loads(combination)
        return replace(
            problem,
            vertical_kn=loads.effective,
            horizontal_b_kn=loads.horizontal_b,
            horizontal_l_kn=loads.horizontal_l,
            eccentricity_b_m=loads.eccentricity_b,
            eccentricity_l_m=loads.eccentricity_l,
        )

    def solution(self, term: Term, combination: str = UNFACTORED) -> Solution:
        if (term, combination) not in self.solutions:
            problem = self.problem(term, combination)
            validator = self.design.validator(combination, sweep=True)
            capacity, _ = self.design.solve(problem, term, combination, validator)
            self.solutions[term, combination] = Solution(problem, capacity, validator.valid)
        return self.solutions[term, combination]

    def bearing(self, term: Term, combination: str = UNFACTORED) -> CheckRun:
        """Weigh the load against the safe load or, with partial factors, Vd against Rd."""
        problem, capacity, valid = self.solution(term, combination)
        loads = self.loads(combination)
        resistance = capacity.safe_load_kn
        if combination != UNFACTORED:
            factor = self.design.partial_factors[combination].resistance
            with np.errstate(all="ignore"):
                resistance = capacity.q_ult_gross_kpa * capacity.effective_area_m2 / factor
        # A base that is lifted off resists nothing, unless nothing acts on it at all.
        lifted = -loads.effective + loads.horizontal + loads.moment_b + loads.moment_l
        load = loads.total if problem.undrained else loads.effective
        load = np.where(loads.effective > 0, load, lifted)
        return CheckRun(Balance(load, np.where(valid, resistance, 0.0)), term, combination)

    def _sliding(self, combination: str) -> Iterator[CheckRun]:
        """Weigh H against friction, V' tan δ, and adhesion, A' su, with no passive resistance."""
        design, loads = self.design, self.loads(combination)
        factors = design.partial_factors[combination]
        safety = design.sliding_safety_factor if combination == UNFACTORED else factors.sliding
        if (friction := design.base_friction_deg) is not None:
            tangent = np.tan(np.radians(friction)) / factors.tan_phi
            resistance = np.maximum(loads.effective, 0) * tangent / safety
            yield CheckRun(Balance(loads.horizontal, resistance), "long_term", combination)
        for term, problem in design.problems.items():
            if not problem.phi_deg:
                factored, capacity, _ = self.solution(term, combination)
                area = np.where(self._on_base(combination), capacity.effective_area_m2, 0.0)
                resistance = area * factored.strength[0] / safety
                yield CheckRun(Balance(loads.horizontal, resistance), "short_term", combination)

    def _on_base(self, combination: str) -> Mask:
        validator = Validator(sweep=True)
        with np.errstate(all="ignore"):
            effective_base(self.problem(next(iter(self.design.problems)), combination), validator)
        return validator.valid & (self.loads(combination).effective >= 0)

    @cached_property
    def settling_base(self) -> SettlingBase:
        """The base in each case, under V'/A' - σ'v0 or, with no load, the safe net pressure."""
        problem, capacity, valid = self.solution(next(iter(self.design.problems)))
        width, length = capacity.effective_width_m, capacity.effective_length_m
        with np.errstate(all="ignore"):
            if problem.shape == "circle":
                length = width if length is None else length
                shrink = np.sqrt(capacity.effective_area_m2 / (width * length))
                width, length = shrink * width, shrink * length
            if self.design.loaded:
                valid = self._on_base(UNFACTORED)
                pressure = self.loads().effective / capacity.effective_area_m2
                pressure = pressure - self.design.profile.vertical_stress(self.depth)
            else:
                pressure = self.safe_net_kpa[..., None]
        length = STRIP_ASPECT * width if length is None else length
        width, length = (np.where(valid, side, 1.0) for side in (width, length))
        return SettlingBase(width, length, np.where(valid, np.maximum(pressure, 0), 0.0), valid)

    @property
    def net_pressure_kpa(self) -> Array:
        return np.asarray(self.settling_base.pressure.max(axis=-1))

    @property
    def layer_thickness(self) -> Values:
        """The depth that settles. It follows B, not B', so that a moment cannot thin it."""
        side = np.sqrt(self.plan_area) if self.design.problem.shape == "circle" else self.width
        return self.design.footing.layer_thickness_m or SETTLING_WIDTHS * np.minimum(
            side, self.length
        )

    def settlement_model(self, width: Array, length: Array) -> LayeredSettlement:
        return self.design.settlement_model(width, length, self.layer_thickness)

    @cached_property
    def settlement(self) -> Balance:
        base = self.settling_base
        millimetres = 1000 * self.settlement_model(base.width, base.length).total(base.pressure)
        limit = self.design.footing.settlement_limit_mm
        return Balance(np.where(base.valid, millimetres, limit), np.where(base.valid, limit, 0.0))

    def flotation(self, on_variable: float = 1.0) -> Balance:
        cases, pull = self.design.cases(UNFACTORED), self.design.permanent_uplift
        upward = np.maximum([-variable.load.vertical for variable in cases.variables], 0)
        lifting = self.uplift + pull + on_variable * (cases.on_variables @ upward)
        return stability.flotation(lifting, cases.permanent.vertical + pull + self.own_weight)

    def runs(self, check: CheckName) -> list[CheckRun]:
        """List the runs of one check; none where it does not apply."""
        design, loads = self.design, self.loads()
        if check == "bearing":
            return [self.bearing(t, name) for name in design.combinations for t in design.problems]
        if check == "sliding":
            names = design.combinations if design.has_horizontal_load else []
            return [run for name in names for run in self._sliding(name)]
        if check == "settlement":
            return [CheckRun(self.settlement)] if design.settles else []
        if check == "overturning":
            offsets = (loads.eccentricity_b, loads.eccentricity_l)
            balance = stability.overturning(design.problem.shape, self.width, self.length, *offsets)
        elif check == "flotation":
            balance = self.flotation()
        else:
            assert_never(check)
        return [CheckRun(balance)] if np.any(balance.effect) else []

    def utilisation(self, check: CheckName) -> Array:
        worst = np.zeros(np.broadcast_shapes(self.width.shape, self.depth.shape)[:-1])
        for run in self.runs(check):
            worst = np.maximum(worst, run.balance.utilisation.max(axis=-1))
        return worst

    @cached_property
    def greatest_utilisation(self) -> Array:
        return np.asarray(np.max([self.utilisation(check) for check in CHECKS], axis=0))

    def in_worst_bearing(
        self, value: Callable[[Solution, CheckRun], Values], *, factored: bool
    ) -> Array:
        """Return at each size a value from the case that governs bearing, or nan if invalid."""
        names = self.design.combinations if factored else [UNFACTORED]
        ranks, values = [], []
        for name in names:
            for term in self.design.problems:
                solution, run = self.solution(term, name), self.bearing(term, name)
                rank, valid = run.balance.utilisation, solution.valid
                if not self.design.loaded:
                    rank = np.where(valid, -solution.capacity.q_safe_net_kpa, NO_RESISTANCE)
                with np.errstate(all="ignore"):
                    found = np.where(valid, value(solution, run), np.nan)
                rank, found = np.broadcast_arrays(rank, found)
                ranks.append(rank)
                values.append(found)
        return _at_greatest(np.concatenate(ranks, -1), np.concatenate(values, -1))[..., 0]

    @cached_property
    def safe_net_kpa(self) -> Array:
        return self.in_worst_bearing(lambda s, _: s.capacity.q_safe_net_kpa, factored=False)

    @cached_property
    def worst_settling(self) -> SettlingBase:
        """The case that settles most, with a load-case axis of length 1."""
        rank = self.settlement.utilisation
        return SettlingBase(*(_at_greatest(rank, values) for values in self.settling_base))

    @cached_property
    def limit_net_kpa(self) -> Array:
        """The net pressure that reaches the settlement limit; nan for a load off the base."""
        base, limit = self.worst_settling, self.design.footing.settlement_limit_mm / 1000
        pressure = self.settlement_model(base.width, base.length).pressure_for(limit)
        return np.where(base.valid, pressure, np.nan)[..., 0]

    @property
    def allowable_net_kpa(self) -> Array:
        safe = self.safe_net_kpa
        return np.minimum(safe, self.limit_net_kpa) if self.design.settles else safe


def _at_greatest(rank: Array, values: Array | Mask) -> NDArray[Any]:
    rank, values = np.broadcast_arrays(rank, values)
    return np.take_along_axis(values, rank.argmax(axis=-1)[..., None], axis=-1)
