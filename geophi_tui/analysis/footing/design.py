"""A footing with its links resolved, which can be tried at any width and depth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from geophi_tui.analysis.footing import strata
from geophi_tui.analysis.ground.layers import LayeredGround
from geophi_tui.analysis.ground.strength import Term
from geophi_tui.mechanics.arrays import Array, V, Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, solve
from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED, PartialFactors, with_design_strength
from geophi_tui.mechanics.bearing.layers import Bed, Mechanism, solve_layers
from geophi_tui.mechanics.bearing.loads import Cases, Load, Variable, cases_of, shares_of
from geophi_tui.mechanics.bearing.problem import MethodName, Problem, Validator
from geophi_tui.mechanics.bearing.stability import BASE_FRICTION_SHARE, SLIDING_SAFETY_FACTOR
from geophi_tui.mechanics.errors import CalculationCode
from geophi_tui.mechanics.profile import BOTTOMLESS_M, Profile, Sand, Stratum
from geophi_tui.mechanics.settlement.layered import LayeredSettlement, Rules
from geophi_tui.mechanics.stiffness import Compressibility, Elasticity
from geophi_tui.project.fields import given
from geophi_tui.project.records import Action, Footing
from geophi_tui.project.records.footing import MAX_PRESSURE_KPA, MIN_WIDTH_M

UNFACTORED = ""
"""The combination in which every partial factor is 1."""

WIDTH_STEP_M = 0.1


def _load(source: Footing | Action, vertical: float | None) -> Load:
    sideways = (source.horizontal_b_kn, source.horizontal_l_kn)
    parts = (vertical, *sideways, source.moment_b_knm, source.moment_l_knm)
    return Load(*(part or 0.0 for part in parts))


@dataclass(frozen=True)
class Design:
    """`problems` has one for each term that is checked, without size or load case.

    With `layers` they are those of the founding soil, and the layers hold the stiffness. On one
    soil, the fields from `elasticity` to `consolidation_factor` do.
    """

    footing: Footing
    problems: Mapping[Term, Problem]
    elasticity: Elasticity | None = None
    clay: Compressibility | None = None
    mv: float | None = None
    sand: Sand | None = None
    consolidation_factor: float = 1.0
    soil_name: str = ""
    layers: LayeredGround | None = None
    sands_apart: bool = False

    @property
    def problem(self) -> Problem:
        """What the terms share: method, shape and ground."""
        return next(iter(self.problems.values()))

    @cached_property
    def profile(self) -> Profile:
        """The ground as the mechanics take it. One soil is one stratum."""
        if self.layers:
            return strata.profile_of(self.layers, self.footing)
        ground = self.problem.ground
        stratum = Stratum(
            self.soil_name or "the soil",
            0,
            BOTTOMLESS_M,
            ground.unit_weight,
            ground.saturated_unit_weight,
            self.elasticity,
            self.clay,
            self.mv,
            self.sand,
            self.consolidation_factor,
        )
        return Profile((stratum,), ground.water_depth)

    def on_layers(self, layers: LayeredGround) -> "Design":
        """Return the same footing on other values of its ground."""
        problems = strata.problems_on(layers, self.problem, self.problem.depth_m)
        return replace(self, problems=problems, layers=layers)

    def founded_at(self, depth: float) -> "Design | None":
        """Return the design at another depth, or None where it cannot be founded there."""
        if self.layers is None:
            return replace(
                self, problems={t: replace(p, depth_m=depth) for t, p in self.problems.items()}
            )
        problems = strata.problems_on(self.layers, self.problem, depth)
        return replace(self, problems=problems) if problems else None

    def validator(self, combination: str, *, sweep: bool = False) -> Validator:
        """Return the validator for the bearing equation in one combination."""
        skipped: list[CalculationCode] = []
        if self.loaded:
            skipped.append("sliding")  # It has a check of its own.
            if combination:
                skipped.append("no_capacity")  # Partial factors act on the gross pressure.
        return Validator(sweep=sweep, skipped=skipped)

    def solve(
        self, problem: Problem[V], term: Term, combination: str, validator: Validator
    ) -> tuple[BearingCapacity[V], list[Mechanism[V]]]:
        """`problem` is one of `problems`, with its size, loads and design strength."""
        if self.layers is None:
            return solve(problem, validator), []
        beds = self.beds(term, combination)
        return solve_layers(problem, beds, self.profile, self.problem.depth_m, validator)

    def beds(self, term: Term, combination: str) -> list[Bed]:
        """List the layers from the base down that have a strength, each with its design one."""
        assert self.layers
        depth, factors = self.problem.depth_m, self.partial_factors[combination]
        if (term, combination) not in self._beds:
            layers = zip(self.profile.below(depth), self.layers.between(depth), strict=True)
            self._beds[term, combination] = [
                Bed(stratum, with_design_strength(soil, factors))
                for stratum, layer in layers
                if (soil := strata.problem_on(layer, self.problem, term))
            ]
        return self._beds[term, combination]

    @cached_property
    def _beds(self) -> dict[tuple[Term, str], list[Bed]]:
        return {}

    def settling(self, width: Values, length: Values, thickness: Values) -> LayeredSettlement:
        footing, depth, softer_than = self.footing, self.problem.depth_m, math.inf
        if self.layers and not footing.layer_thickness_m:
            softer_than = strata.founding_softness(self.layers, self.profile, depth)
        rules = Rules(footing.by_is8009, footing.rigid, softer_than, self.sands_apart)
        return LayeredSettlement(width, length, depth, thickness, self.profile, rules)

    def by_method(self, method: MethodName) -> "Design":
        problems = {term: replace(each, method=method) for term, each in self.problems.items()}
        return replace(self, problems=problems)

    @property
    def step_m(self) -> float:
        return self.footing.width_step_m or WIDTH_STEP_M

    @property
    def min_width_m(self) -> float:
        return self.footing.min_width_m or (MIN_WIDTH_M if self.layers else 0.0)

    @property
    def max_pressure_kpa(self) -> float:
        return self.footing.max_pressure_kpa or MAX_PRESSURE_KPA

    @property
    def limits_pressure(self) -> bool:
        """Whether the pressure limit binds sizing, and does not only warn."""
        return bool(self.layers or self.footing.max_pressure_kpa)

    @property
    def loaded(self) -> bool:
        return self.footing.loaded

    @property
    def settles(self) -> bool:
        if self.layers:
            return any(x.has_stiffness for x in self.layers.between(self.problem.depth_m))
        return bool(self.elasticity or self.clay or self.mv or self.sand)

    @property
    def approach(self) -> str | None:
        """The EN 1997 design approach, if partial factors decide the verdict."""
        return self.footing.approach(self.problem.method)

    @property
    def combinations(self) -> list[str]:
        """Those in which bearing and sliding are checked."""
        if self.approach is None:
            return [UNFACTORED]
        return [name for name in RECOMMENDED if name.startswith(self.approach)]

    @cached_property
    def partial_factors(self) -> dict[str, PartialFactors]:
        factors = {**RECOMMENDED, UNFACTORED: PartialFactors()}
        for row in self.footing.partial_factors:
            values = {f.key: getattr(row, f.key) for f in given(row) if f.numeric}
            factors[row.id] = replace(factors[row.id], **values)
        return factors

    @cached_property
    def actions(self) -> tuple[Load, list[Variable]]:
        """The permanent actions summed, without the footing's weight, and the variable ones."""
        footing = self.footing
        permanent = [Load(footing.vertical_kn or footing.permanent_kn or 0.0)]
        variables = [Variable("variable", Load(footing.variable_kn or 0.0))]
        lateral = _load(footing, None)
        if footing.horizontal_action == "permanent":
            permanent.append(lateral)
        else:
            variables.append(Variable("lateral", lateral))
        for action in footing.action:
            load = _load(action, action.vertical_kn)
            if action.kind == "permanent":
                permanent.append(load)
            else:
                psi0 = 1.0 if action.psi0 is None else action.psi0
                variables.append(Variable(action.id, load, action.group, psi0))
        summed = Load(*map(sum, zip(*permanent, strict=True)))
        return summed, [variable for variable in variables if any(variable.load)]

    @property
    def permanent_uplift(self) -> float:
        permanent = (action for action in self.footing.action if action.kind == "permanent")
        return sum(max(-(action.vertical_kn or 0.0), 0.0) for action in permanent)

    @cached_property
    def _shares(self) -> Array:
        return shares_of(self.actions[1])

    def cases(self, combination: str) -> Cases:
        if combination not in self._cases:
            factors = self.partial_factors[combination]
            self._cases[combination] = cases_of(*self.actions, self._shares, factors)
        return self._cases[combination]

    @cached_property
    def _cases(self) -> dict[str, Cases]:
        return {}

    @cached_property
    def has_horizontal_load(self) -> bool:
        """Whether any action is horizontal."""
        permanent, variables = self.actions
        loads = (permanent, *(variable.load for variable in variables))
        return any(load.horizontal_b or load.horizontal_l for load in loads)

    @property
    def sliding_safety_factor(self) -> float:
        return self.footing.sliding_safety_factor or SLIDING_SAFETY_FACTOR

    @property
    def base_friction_deg(self) -> float | None:
        """Never above the soil's φ, since the base would then slide within the soil."""
        drained, typed = self.problems.get("long_term"), self.footing.base_friction_deg
        if drained is None or not drained.phi_deg:
            return typed
        phi = drained.phi_deg
        return BASE_FRICTION_SHARE * phi if typed is None else min(typed, phi)
