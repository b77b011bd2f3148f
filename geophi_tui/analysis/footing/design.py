"""A footing on its ground, ready to be tried at any width and depth. `design_of` makes one."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from geophi_tui.analysis.footing import strata
from geophi_tui.analysis.ground.layers import LayeredGround
from geophi_tui.analysis.ground.soils import SoilResult, kind_of
from geophi_tui.analysis.ground.stiffness import compressibility_of, elasticity_of, poisson_of
from geophi_tui.analysis.ground.strength import DesignStrength, Term
from geophi_tui.mechanics.arrays import Array, V, Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, solve
from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED, PartialFactors, with_design_strength
from geophi_tui.mechanics.bearing.layers import Bed, Mechanism, solve_layers
from geophi_tui.mechanics.bearing.loads import Cases, Load, Variable, cases_of, shares_of
from geophi_tui.mechanics.bearing.problem import MethodName, Problem, Validator
from geophi_tui.mechanics.bearing.stability import BASE_FRICTION_SHARE, SLIDING_SAFETY_FACTOR
from geophi_tui.mechanics.errors import CalculationCode, CalculationError, Needs
from geophi_tui.mechanics.profile import BOTTOMLESS_M, Profile, Sand, Stratum
from geophi_tui.mechanics.settlement.layered import LayeredSettlement, Rules
from geophi_tui.mechanics.spt import Count
from geophi_tui.mechanics.stiffness import Compressibility, Elasticity
from geophi_tui.project.fields import filled_fields
from geophi_tui.project.records import Action, Footing, Soil
from geophi_tui.project.records.footing import MAX_PRESSURE_KPA, MIN_WIDTH_M
from geophi_tui.project.records.soil import GRANULAR
from geophi_tui.text.display import joined_with_and

UNFACTORED = ""
"""The combination in which every partial factor is 1."""


def _load(source: Footing | Action, vertical: float | None) -> Load:
    sideways = (source.horizontal_b_kn, source.horizontal_l_kn)
    components = (vertical, *sideways, source.moment_b_knm, source.moment_l_knm)
    return Load(*(value or 0.0 for value in components))


@dataclass(frozen=True)
class Design:
    """A footing on its ground, at no particular size.

    `problems` has a bearing problem for each term that is checked, with no size or load case.

    On `layers` they are the founding soil's, and the layers hold the stiffness. On one soil, the
    fields from `elasticity` to `consolidation_factor` hold it.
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
        if self.layers:
            return strata.profile_of(self.layers, self.footing)
        stratum = Stratum(
            self.soil_name or "the soil",
            0,
            BOTTOMLESS_M,
            self.problem.unit_weight_kn_m3,
            self.problem.saturated_unit_weight,
            self.elasticity,
            self.clay,
            self.mv,
            self.sand,
            self.consolidation_factor,
        )
        return Profile((stratum,), self.problem.water_depth)

    def on_layers(self, layers: LayeredGround) -> "Design":
        problems = strata.problems_on(layers, self.problem, self.problem.depth_m)
        return replace(self, problems=problems, layers=layers)

    def founded_at(self, depth: float) -> "Design | None":
        """Return the design at another depth, or None where it cannot be founded there."""
        if self.layers is None:
            problems = {term: replace(each, depth_m=depth) for term, each in self.problems.items()}
        else:
            problems = strata.problems_on(self.layers, self.problem, depth)
        return replace(self, problems=problems) if problems else None

    def validator(self, combination: str, *, sweep: bool = False) -> Validator:
        skipped: list[CalculationCode] = []
        if self.loaded:
            skipped.append("sliding")  # It has a check of its own.
            if combination != UNFACTORED:
                skipped.append("no_capacity")  # Partial factors act on the gross pressure.
        return Validator(sweep=sweep, skipped=skipped)

    def solve(
        self, problem: Problem[V], term: Term, combination: str, validator: Validator
    ) -> tuple[BearingCapacity[V], list[Mechanism[V]]]:
        if self.layers is None:
            return solve(problem, validator), []
        beds = self.beds(term, combination)
        return solve_layers(problem, beds, self.profile, self.problem.depth_m, validator)

    def beds(self, term: Term, combination: str) -> list[Bed]:
        """List the layers from the base down that have a strength, with their design values."""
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

    def settlement_model(
        self, width: Values, length: Values, thickness: Values
    ) -> LayeredSettlement:
        footing, depth, softer_than = self.footing, self.problem.depth_m, math.inf
        if self.layers and not footing.layer_thickness_m:
            softer_than = strata.founding_softness(self.layers, self.profile, depth)
        rules = Rules(footing.by_is8009, footing.rigid, softer_than, self.sands_apart)
        return LayeredSettlement(width, length, depth, thickness, self.profile, rules)

    def by_method(self, method: MethodName) -> "Design":
        problems = {term: replace(each, method=method) for term, each in self.problems.items()}
        return replace(self, problems=problems)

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
        return self.footing.approach(self.problem.method)

    @property
    def combinations(self) -> list[str]:
        if self.approach is None:
            return [UNFACTORED]
        return [name for name in RECOMMENDED if name.startswith(self.approach)]

    @cached_property
    def partial_factors(self) -> dict[str, PartialFactors]:
        factors = {**RECOMMENDED, UNFACTORED: PartialFactors()}
        for row in self.footing.partial_factors:
            values = {f.key: getattr(row, f.key) for f in filled_fields(row) if f.numeric}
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
        permanent, variables = self.actions
        loads = (permanent, *(variable.load for variable in variables))
        return any(load.horizontal_b or load.horizontal_l for load in loads)

    @property
    def sliding_safety_factor(self) -> float:
        return self.footing.sliding_safety_factor or SLIDING_SAFETY_FACTOR

    @property
    def base_friction_deg(self) -> float | None:
        """δ. It is never above the soil's φ, since the base would then slide within the soil."""
        drained, typed = self.problems.get("long_term"), self.footing.base_friction_deg
        if drained is None or not drained.phi_deg:
            return typed
        phi = drained.phi_deg
        return BASE_FRICTION_SHARE * phi if typed is None else min(typed, phi)


def design_of(
    footing: Footing,
    soil: SoilResult | None,
    strength: DesignStrength,
    layers: LayeredGround | None,
) -> Design:
    """Make a record's design, refusing any input that is missing or contradictory.

    On `layers`, `soil` and `strength` are those of the founding layer.
    """
    _check_vertical_loads(footing)
    _check_lateral_loads(footing)
    _check_names(footing)
    weight = footing.unit_weight_kn_m3 or (soil.unit_weight_kn_m3 if soil else None)
    if layers and footing.depth_m is not None:
        weight = layers.between(footing.depth_m)[0].get("unit_weight_kn_m3")
    _check_complete(footing, strength, weight)
    problem = _problem(footing, soil.record if soil else Soil(""), weight)
    if layers:
        problems = strata.problems_on(layers, problem, problem.depth_m)
    else:
        problems = _by_term(problem, strength)
    if footing.loaded:
        for each in problems.values():
            # What is impossible at any size and under any load is an error, not a failure.
            solve(replace(each, width_m=1.0))
    design = Design(footing, problems, layers=layers)
    return design if layers else _with_stiffness(design, soil)


def _check_complete(footing: Footing, strength: DesignStrength, weight: float | None) -> None:
    missing = {}
    if not (footing.width_m or footing.loaded):
        missing["width_m"] = "width (or a load)"
    if footing.depth_m is None:
        missing["depth_m"] = "depth"
    if not strength.su_kpa and strength.phi_deg is None:
        missing["phi_deg"] = "strength (a borehole, soil or test; or φ or su)"
    if weight is None:
        missing["unit_weight_kn_m3"] = "unit weight"
    if missing:
        message = f"needs its {joined_with_and(list(missing.values()))}"
        raise CalculationError("incomplete", message, Needs(tuple(missing)))


def _by_term(problem: Problem, strength: DesignStrength) -> dict[Term, Problem]:
    problems: dict[Term, Problem] = {}
    if strength.phi_deg is not None:
        # A typed c with φ = 0 is an undrained strength.
        term: Term = "short_term" if strength.phi_zero and not strength.su_kpa else "long_term"
        problems[term] = replace(problem, c_kpa=strength.c_kpa, phi_deg=strength.phi_deg)
    if strength.su_kpa is not None:
        problems["short_term"] = replace(problem, su_kpa=strength.su_kpa)
    return problems


def _with_stiffness(design: Design, result: SoilResult | None) -> Design:
    soil = result.record if result else Soil("")
    if soil.spt_n and design.footing.by_is8009 and _settles_by_n(soil):
        sand = Sand((Count(0.0, soil.spt_n),), poisson_of(soil), rigid=False)
        return replace(design, soil_name=soil.id, sand=sand)
    clay = compressibility_of(soil, design.problem.void_ratio)
    return replace(
        design,
        soil_name=soil.id,
        elasticity=elasticity_of(soil, design.footing),
        clay=clay,
        mv=result.mv_m2_mn if result and not clay else None,
        consolidation_factor=soil.consolidation_factor or 1.0,
    )


def _settles_by_n(soil: Soil) -> bool:
    kind = kind_of(soil)
    return kind in GRANULAR or (kind is None and not (soil.compression_index or soil.mv_m2_mn))


def _problem(footing: Footing, soil: Soil, weight: float | None) -> Problem:
    """Return the problem without a strength. Under a load, each case adds its own forces."""
    assert footing.depth_m is not None and weight is not None
    saturated = footing.saturated_unit_weight_kn_m3 or soil.saturated_unit_weight_kn_m3
    problem = Problem(
        method=footing.method,
        shape=footing.shape,
        width_m=footing.width_m or 0.0,
        length_m=footing.length_m,
        depth_m=footing.depth_m,
        unit_weight_kn_m3=weight,
        saturated_unit_weight_kn_m3=saturated,
        water_depth_m=footing.water_depth_m,
        shear_mode=footing.shear_mode,
        void_ratio=footing.void_ratio or soil.void_ratio,
        depth_factors=footing.depth_factors,
        safety_factor=footing.safety_factor,
        safety_on=footing.safety_on,
    )
    if footing.loaded:
        return problem
    return replace(
        problem,
        horizontal_b_kn=abs(footing.horizontal_b_kn or 0.0),
        horizontal_l_kn=abs(footing.horizontal_l_kn or 0.0),
        eccentricity_b_m=footing.eccentricity_b_m or 0.0,
        eccentricity_l_m=footing.eccentricity_l_m or 0.0,
    )


def _check_vertical_loads(footing: Footing) -> None:
    if footing.vertical_kn and footing.permanent_kn:
        raise CalculationError("two_loads", "give a vertical load or a permanent load, not both")
    if footing.variable_kn is not None and not footing.loaded:
        field = "Permanent load" if footing.method == "en1997" else "Vertical load"
        raise CalculationError(
            "incomplete", f"a variable load needs the permanent load too; type it as {field}"
        )


def _check_lateral_loads(footing: Footing) -> None:
    own, actions = _load(footing, None), [_load(action, None) for action in footing.action]
    if not footing.loaded:
        has_arm = footing.load_height_m and (own.horizontal_b or own.horizontal_l)
        if own.moment_b or own.moment_l or has_arm:
            raise CalculationError("incomplete", "a moment needs the vertical load too")
        if any(map(any, actions)):
            raise CalculationError("incomplete", "an action needs the vertical load too")
    along_length = [footing.eccentricity_l_m, *(load.moment_l for load in (own, *actions))]
    if footing.shape == "strip" and any(along_length):
        message = "a strip takes no moment or eccentricity along its length"
        raise CalculationError("invalid_value", message)


def _check_names(footing: Footing) -> None:
    for what, rows in (("combination", footing.partial_factors), ("action", footing.action)):
        for name, count in Counter(row.id for row in rows).items():
            if count > 1:
                raise CalculationError("duplicate_id", f"the {what} '{name}' is given twice")
