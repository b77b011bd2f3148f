"""A footing's capacity, settlement and least width."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from geophi_tui.analysis.design import WIDEST_M, Assessment, Design
from geophi_tui.analysis.evidence import check_evidence
from geophi_tui.analysis.findings import Findings, sentence
from geophi_tui.analysis.shear import ShearResult
from geophi_tui.analysis.soils import SoilResult
from geophi_tui.analysis.strength import DesignStrength, design_strength
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, solve, unused_options
from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED, DesignCheck
from geophi_tui.mechanics.bearing.factors import METHODS
from geophi_tui.mechanics.bearing.problem import MethodName, Problem
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.settlement import Compressibility, Elasticity
from geophi_tui.project.fields import given
from geophi_tui.project.records import Footing, Soil

POISSON_RATIO = 0.3


class MethodResult(NamedTuple):
    """One method's answer, or none; `remark` says what it could not take."""

    capacity: BearingCapacity | None
    remark: str


@dataclass(eq=False)
class FootingResult(Findings):
    """`assessment` is at the width given or, where that is blank, at the least width."""

    record: Footing
    soil: Soil | None = None
    strength: DesignStrength | None = None
    assessment: Assessment | None = None
    least_width_m: float | None = None
    width_set_by: str | None = None
    utilisation: float | None = None

    @property
    def governs(self) -> str | None:
        """The limit that sets the allowable pressure; None where settlement is not checked."""
        if self.assessment is None or self.assessment.model is None:
            return None
        settles = self.assessment.limit_net_kpa < self.assessment.capacity.q_safe_net_kpa
        return "settlement" if settles else "shear"

    @property
    def assumptions(self) -> list[str]:
        """What the result leaves unchecked or takes for granted."""
        if self.assessment is None:
            return []
        unchecked = [] if self.governs else ["shear only; settlement not checked"]
        deep = ["water deep"] if self.record.water_depth_m is None else []
        local = 1 - self.assessment.capacity.general_share
        mode = "local shear" if local == 1 else f"{100 * local:.0f} % local shear"
        return unchecked + deep + ([mode] if local else [])

    @property
    def utilisation_basis(self) -> str | None:
        if self.assessment is None or self.utilisation is None:
            return None
        return self.assessment.design.approach or f"F = {self.record.safety_factor:g}"

    @cached_property
    def methods(self) -> dict[MethodName, MethodResult]:
        if self.assessment is None:
            return {}
        results = {}
        for name in METHODS:
            problem = replace(self.assessment.problem, method=name)
            remark = "; ".join(unused_options(replace(problem, void_ratio=None)))
            try:
                results[name] = MethodResult(solve(problem), remark)
            except CalculationError as error:
                results[name] = MethodResult(None, str(error))
        return results

    @cached_property
    def combinations(self) -> dict[str, DesignCheck | str]:
        """Each EN 1997 combination's check, or why it has none."""
        checks: dict[str, DesignCheck | str] = {}
        for name in RECOMMENDED:
            try:
                if self.assessment and self.assessment.design.approach:
                    checks[name] = self.assessment.factored(name)
            except CalculationError as error:
                checks[name] = str(error)
        return checks


def analyse_footing(
    footing: Footing,
    source: ShearResult | SoilResult | None,
    soil: SoilResult | None,
    unique: bool,
) -> FootingResult:
    result = FootingResult(footing, soil.record if soil else None)
    result.check_name(footing.id, unique)
    result.check(footing)
    for row in footing.partial_factors:
        result.check(row, f"{row.id}: ")
    if footing.soil and soil is None:
        result.fail("broken_link", f"Broken link: no soil is called '{footing.soil}'")
    elif soil and soil.errors:
        result.fail("source_error", f"{soil.record.id} has an error: {soil.errors[0].message}")
    if result.errors:
        return result
    try:
        result.strength = design_strength(footing, source, soil, result)
        _assess(result, _design(result, result.strength))
    except CalculationError as error:
        result.refuse(error)
    return result


def _from_soil(footing: Footing, soil: Soil | None, key: str) -> float | None:
    value: float | None = getattr(footing, key) or getattr(soil, key, None)
    return value


def _design(result: FootingResult, strength: DesignStrength) -> Design:
    footing, soil = result.record, result.soil
    bulk = _from_soil(footing, soil, "unit_weight_kn_m3")
    needs = {
        "width (or a load)": footing.width_m or footing.vertical_kn or footing.permanent_kn,
        "depth": footing.depth_m,
        "strength (φ, su or a link)": strength.su_kpa or strength.phi_deg,
        "unit weight": bulk,
    }
    if missing := [name for name, value in needs.items() if value is None]:
        raise CalculationError("incomplete", f"needs its {', '.join(missing)}")
    if footing.vertical_kn and footing.permanent_kn:
        raise CalculationError("two_loads", "give a vertical load or a permanent load, not both")
    if footing.variable_kn is not None and not footing.permanent_kn:
        raise CalculationError("incomplete", "a variable load needs the permanent load too")
    if len({row.id for row in footing.partial_factors}) < len(footing.partial_factors):
        raise CalculationError("duplicate_id", "a combination's partial factors are given twice")
    problem = Problem(
        method=footing.method,
        shape=footing.shape,
        width_m=footing.width_m,
        length_m=footing.length_m,
        depth_m=footing.depth_m,
        c_kpa=strength.c_kpa,
        phi_deg=strength.phi_deg,
        su_kpa=strength.su_kpa,
        unit_weight_kn_m3=bulk,
        saturated_unit_weight_kn_m3=_from_soil(footing, soil, "saturated_unit_weight_kn_m3"),
        water_depth_m=footing.water_depth_m,
        shear_mode=footing.shear_mode,
        void_ratio=footing.void_ratio,
        depth_factors=footing.depth_factors,
        safety_factor=footing.safety_factor,
        safety_on=footing.safety_on,
        horizontal_b_kn=footing.horizontal_b_kn or 0.0,
        horizontal_l_kn=footing.horizontal_l_kn or 0.0,
        eccentricity_b_m=footing.eccentricity_b_m or 0.0,
        eccentricity_l_m=footing.eccentricity_l_m or 0.0,
    )
    for remark in unused_options(problem):
        result.warn("unused_input", sentence(remark))
    problem = replace(problem, void_ratio=_from_soil(footing, soil, "void_ratio"))
    if soil is None:
        return Design(footing, problem)
    elasticity = None
    if soil.youngs_modulus_kpa:
        poisson = POISSON_RATIO if soil.poisson_ratio is None else soil.poisson_ratio
        elasticity = Elasticity(soil.youngs_modulus_kpa, poisson, footing.rigid)
    return Design(footing, problem, elasticity, _clay(soil, problem.void_ratio))


def _clay(soil: Soil, void_ratio: float | None) -> Compressibility | None:
    if soil.compression_index is None:
        return None
    if void_ratio is None:
        raise CalculationError("incomplete", f"consolidation needs the void ratio of {soil.id}")
    if soil.swelling_index is None and (soil.preconsolidation_kpa or (soil.ocr or 1) > 1):
        raise CalculationError("incomplete", f"consolidation needs the swelling index of {soil.id}")
    return Compressibility(
        void_ratio,
        soil.compression_index,
        soil.swelling_index or 0.0,
        soil.preconsolidation_kpa,
        soil.ocr or 1.0,
    )


def _assess(result: FootingResult, design: Design) -> None:
    width = result.record.width_m
    if design.loaded:
        result.least_width_m, result.width_set_by = design.least_width() or (None, None)
        if result.least_width_m is None:
            if width is None:
                # Where the cause is not the size, the widest footing names it.
                Assessment(design, WIDEST_M).shear_utilisation()
                raise CalculationError(
                    "no_width", f"no width up to {WIDEST_M:g} m carries the load"
                )
            result.warn("no_width", f"No width up to {WIDEST_M:g} m carries the load")
    assessment = Assessment(design, width or result.least_width_m)
    if design.loaded:
        result.utilisation = float(assessment.shear_utilisation())
    result.assessment = assessment
    _warn_limits(result, assessment)
    _warn_ground(result, assessment)
    _warn_unused(result, assessment)


def _warn_limits(result: FootingResult, assessment: Assessment) -> None:
    footing, problem = result.record, assessment.problem
    if (result.utilisation or 0) > 1:
        result.warn("overloaded", "Overloaded: the load is more than it carries in shear")
    if assessment.design.loaded and assessment.settlement_mm > footing.settlement_limit_mm:
        result.warn("settles_too_much", "The settlement is more than the limit")
    if assessment.capacity.q_safe_net_kpa <= 0:
        result.warn("no_safe_net", "The safe gross pressure is no more than the overburden")
    width, length = problem.width_m, problem.length_m or problem.width_m
    if problem.depth_m > min(width, length):
        result.warn("not_shallow", "D/B is above 1, so it is no longer a shallow footing")
    lean_b, lean_l = problem.eccentricity_b_m / width, problem.eccentricity_l_m / length
    kern = 8 * math.hypot(lean_b, lean_l) if problem.shape == "circle" else 6 * (lean_b + lean_l)
    if kern > 1 + 1e-9:
        limit = "B/8" if problem.shape == "circle" else "the middle third, e = B/6"
        result.warn("outside_kern", f"The load is beyond {limit}, so part of the base lifts")


def _warn_ground(result: FootingResult, assessment: Assessment) -> None:
    problem, capacity = assessment.problem, assessment.capacity
    saturated = problem.saturated_unit_weight_kn_m3
    if problem.water_depth_m is not None:
        reach = problem.depth_m + (0 if problem.method == "is6403" else problem.width_m)
        if saturated is None and problem.water_depth_m < reach:
            result.warn("no_saturated_weight", "No saturated unit weight; the bulk one stands in")
        elif saturated is not None and saturated < problem.unit_weight_kn_m3:
            result.warn("inconsistent", "The saturated unit weight is below the bulk unit weight")
    if problem.undrained and problem.shear_mode is None and capacity.general_share < 1:
        result.warn("local_shear", "Auto mode reduces su for local shear; general uses all of it")
    if result.strength:
        check_evidence(result.strength, problem, None if problem.undrained else problem, result)
    clay, model = assessment.design.clay, assessment.model
    if model and clay and 0 < (clay.preconsolidation or 0) < model.initial_stress.max():
        result.warn(
            "preconsolidation_low",
            "At depth the overburden exceeds the preconsolidation pressure; "
            "the clay there is taken as normally consolidated",
        )


def _warn_unused(result: FootingResult, assessment: Assessment) -> None:
    footing, design = result.record, assessment.design
    factored = (bool(design.approach), "EN 1997 and a permanent load")
    needs = {
        "design_approach": factored,
        "horizontal_action": factored,
        "width_step_m": (design.loaded, "a load"),
        "footing_unit_weight_kn_m3": (design.loaded, "a load"),
        "settlement_limit_mm": (assessment.model is not None, "a soil with stiffness data"),
        "layer_thickness_m": (assessment.model is not None, "a soil with stiffness data"),
        "rigid": (design.elasticity is not None, "a soil with a Young's modulus"),
    }
    for field in given(footing):
        if field.key in needs and not needs[field.key][0]:
            result.warn("unused_input", f"{field.label} is used only with {needs[field.key][1]}")
    soil = result.soil
    if soil and soil.poisson_ratio is not None and design.elasticity is None:
        result.warn("unused_input", "Poisson's ratio is used only with a Young's modulus")
    if (
        soil
        and design.clay is None
        and (soil.ocr or soil.preconsolidation_kpa or soil.swelling_index)
    ):
        result.warn("unused_input", "Consolidation is not worked out without the compression index")
    if footing.partial_factors and not design.approach:
        result.warn("unused_input", f"Partial factors are used only with {factored[1]}")
    if footing.method == "en1997" and footing.vertical_kn:
        result.warn("unfactored", "No partial factors are applied; give a permanent load for those")
    if design.approach and footing.strength_from and footing.strength_basis == "mean":
        result.warn("mean_strength", "EN 1997 factors a characteristic strength; this is the mean")
