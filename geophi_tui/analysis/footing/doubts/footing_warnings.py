"""A footing's warnings that need no second trial, and the assumptions behind its result."""

from dataclasses import replace

import numpy as np

from geophi_tui.analysis.codes import WarningCode
from geophi_tui.analysis.diagnostics import Amount, Findings, Stress, sentence
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.limit_states import MAX_UTILISATION, CheckName
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.mechanics.bearing.capacity import general_share_by_phi, unused_options
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.bearing.stability import Balance
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.project.fields import filled_fields
from geophi_tui.project.records.footing import FOOTING_AND_FILL_KN_M3
from geophi_tui.project.records.soil import GRANULAR
from geophi_tui.text.units import Kind

FAILURES: dict[CheckName, tuple[WarningCode, str]] = {
    "bearing": ("overloaded", "Overloaded: the load is more than it carries in shear"),
    "sliding": ("slides", "It slides: the horizontal load is more than the base resists"),
    "overturning": ("overturns", "It overturns: the load is too near the edge of the base"),
    "flotation": ("floats", "It lifts: the uplift is more than 0.9 of the permanent load"),
    "settlement": ("settles_too_much", "The settlement is more than the limit"),
}
"""The warning that goes with each failed check, for programs that do not read the verdict."""

LEAST_USUAL_SAFETY = 2.0
LEAST_USUAL_SLIDING = 1.25
LOOSE_PHI_DEG = 28
_FACTORED = "EN 1997 and a permanent load"


def warn(findings: Findings, assessment: Assessment, founding: GroundLayer) -> None:
    for check in assessment.checks.values():
        if check.fails:
            findings.warn(*FAILURES[check.name])
    _check_geometry(findings, assessment)
    _check_loads(findings, assessment)
    _check_sliding(findings, assessment)
    _try_stricter_factors(findings, assessment)
    _check_pressure(findings, assessment)
    _check_water(findings, assessment.problem)
    _check_ground(findings, assessment, founding)
    _check_void_ratio(findings, assessment.design.problems.get("long_term"))
    _report_unused_fields(findings, assessment)
    _report_unused_soil_values(findings, assessment.design, founding)
    _report_unused_factors(findings, assessment.design)
    _check_settlement(findings, assessment, founding)


def _check_geometry(findings: Findings, assessment: Assessment) -> None:
    problem = assessment.problem
    if assessment.capacity and assessment.capacity.q_safe_net_kpa <= 0:
        findings.warn("no_safe_net", "The safe gross pressure is no more than the overburden")
    width, length = problem.width_m, problem.length_m or problem.width_m
    if problem.depth_m > min(width, length):
        findings.note("not_shallow", "D/B is above 1, so it is no longer a shallow footing")
    loads = assessment.trial.loads()
    ratio_b, ratio_l = loads.eccentricity_b / width, loads.eccentricity_l / length
    if problem.shape == "circle":
        zone, formula, kern = "middle quarter", "8 e/B", 8 * np.hypot(ratio_b, ratio_l)
    else:
        zone, formula, kern = "middle third", "6 eB/B + 6 eL/L", 6 * (ratio_b + ratio_l)
    if (worst := float(np.max(kern))) > 1 + 1e-9:
        message = f"The load is outside the {zone}, so part of the base lifts: {formula} is "
        findings.warn("outside_kern", message, Amount(worst, Kind.NUMBER))


def _check_loads(findings: Findings, assessment: Assessment) -> None:
    design, footing = assessment.design, assessment.design.footing
    offset = design.loaded and (footing.eccentricity_b_m or footing.eccentricity_l_m)
    if offset and (assessment.uplift or (design.approach and design.actions[1])):
        cause = "water lightens the base" if assessment.uplift else "the loads are factored"
        findings.warn(
            "fixed_eccentricity",
            f"The typed eccentricity stays fixed while {cause}; if it stands for a moment, "
            "give the moment instead",
        )
    if footing.method == "en1997" and footing.vertical_kn:
        message = "No partial factors are applied; give a permanent load for those"
        findings.warn("unfactored", message)
    if not design.approach and footing.safety_factor < LEAST_USUAL_SAFETY:
        findings.warn("low_safety", "A safety factor under 2 is less than is usual for bearing")


def _check_sliding(findings: Findings, assessment: Assessment) -> None:
    design = assessment.design
    if design.has_horizontal_load:
        if not design.approach and design.sliding_safety_factor < LEAST_USUAL_SLIDING:
            findings.warn("low_safety", "A sliding factor under 1.25 is less than is usual")
        if (design.footing.base_friction_deg or 0) > (design.base_friction_deg or 90):
            fact = "The base friction is above the soil's φ"
            findings.warn("base_friction_high", f"{fact}, so sliding is checked in the soil, on φ")
    if "sliding" in assessment.checks and design.base_friction_deg is None:
        loads = assessment.trial.loads(design.combinations[0])
        if np.any(loads.horizontal > 0.4 * loads.total):
            findings.warn(
                "adhesion_only",
                "H is over 0.4 V and only adhesion holds it, which is lost if water or air "
                "reaches the base; give φ or the base friction",
            )


def _try_stricter_factors(findings: Findings, assessment: Assessment) -> None:
    """Warn where either of two stricter readings of EN 1997 would fail a footing that passes."""
    design, permanent = assessment.design, assessment.design.actions[0]
    if not (design.approach and assessment.passes):
        return
    factors = [design.partial_factors[name] for name in design.combinations]
    lifting = assessment.trial.flotation(max(each.variable for each in factors)).utilisation.max()
    if lifting > MAX_UTILISATION:
        fact = "With γQ on the upward variable actions, flotation fails"
        findings.warn("floats_if_factored", f"{fact}, at {100 * lifting:.0f} %")
    if not (permanent.horizontal_b or permanent.horizontal_l):
        return
    sliding = 0.0
    for run in assessment.trial.runs("sliding"):
        cases = design.cases(run.combination)
        # The cases at γG come first, then the same ones at 1.
        heavy, light = cases.on_permanent == cases.on_permanent[0], cases.on_permanent == 1
        push, hold = np.broadcast_arrays(*run.balance)
        sliding = max(sliding, Balance(push[heavy], hold[light]).utilisation.max())
    if sliding > MAX_UTILISATION:
        findings.warn(
            "slides_if_apart",
            "If the permanent horizontal load and the weight have different sources, so that γG "
            f"is on the first alone, sliding fails, at {100 * sliding:.0f} %",
        )


def _check_pressure(findings: Findings, assessment: Assessment) -> None:
    design, limit = assessment.design, assessment.design.max_pressure_kpa
    if design.loaded:
        name, pressure = "net", assessment.net_pressure_kpa
    else:
        name, pressure = (
            "allowable",
            (design.limits_pressure and assessment.allowable_net_kpa) or 0.0,
        )
    if pressure > MAX_UTILISATION * limit:
        fact = (f"The {name} pressure, ", Stress(pressure, -1), ", is above the limit of ")
        advice = "; keep below it, or type another Pressure limit"
        findings.warn("high_pressure", *fact, Amount(limit, Kind.STRESS), advice)


def _check_water(findings: Findings, problem: Problem) -> None:
    if (water := problem.water_depth_m) is None:
        return
    bulk, saturated = problem.unit_weight_kn_m3, problem.saturated_unit_weight_kn_m3
    is_near, by_is6403 = water < problem.depth_m + problem.width_m, problem.method == "is6403"
    is_submerged = water < problem.depth_m if by_is6403 else is_near
    if saturated is None and is_submerged:
        message = "No saturated unit weight is given, so the bulk one is used"
        findings.note("no_saturated_weight", message)
    elif saturated is not None and saturated < bulk:
        findings.warn("inconsistent", "The saturated unit weight is below the bulk unit weight")
    is_light = (saturated or bulk) - WATER_KN_M3 < 0.4 * bulk
    if is_near and is_light and by_is6403 and problem.phi_deg:
        message = "W' halves the unit weight, but this soil loses more under water"
        findings.warn("light_soil", message)


def _check_ground(findings: Findings, assessment: Assessment, founding: GroundLayer) -> None:
    if founding.kind in ("peat", "fill"):
        fact = f"It is founded in {founding.name} ({founding.kind})"
        findings.warn("poor_founding", f"{fact}, whose strength cannot be relied on")
    clay, settlement = assessment.design.clay, assessment.settlement
    if settlement and clay and 0 < (clay.preconsolidation or 0) < settlement.model.initial.max():
        findings.note(
            "preconsolidation_low",
            "At depth the overburden exceeds the preconsolidation pressure; "
            "the clay there is taken as normally consolidated",
        )


def _check_void_ratio(findings: Findings, problem: Problem | None) -> None:
    """Warn where IS 6403's table 3, which is for cohesionless soil, may pick the wrong mode."""
    if not problem or problem.method != "is6403" or problem.shear_mode not in (None, "auto"):
        return
    if problem.void_ratio is None or not problem.phi_deg:
        return
    by_phi, dense = general_share_by_phi(problem.phi_deg), problem.void_ratio < 0.65
    if by_phi != 0.5 and problem.void_ratio != 0.65 and dense != (by_phi > 0.5):
        modes = ("general", "local") if dense else ("local", "general")
        findings.warn(
            "void_ratio_rule",
            f"The void ratio points to {modes[0]} shear, and φ to {modes[1]}; the void ratio is "
            "followed. Set Shear mode to choose",
        )
    elif problem.c_kpa:
        findings.warn(
            "void_ratio_rule",
            "The void ratio sets the shear mode, but that rule is for cohesionless soil and this "
            "has c. Set Shear mode to choose",
        )


def _report_unused_fields(findings: Findings, assessment: Assessment) -> None:
    design, footing = assessment.design, assessment.design.footing
    for remark in unused_options(replace(design.problem, void_ratio=footing.void_ratio)):
        findings.warn("unused_input", sentence(remark))
    loaded, factored, settles = design.loaded, bool(design.approach), assessment.settles
    pushed = loaded and design.has_horizontal_load
    has_moment = footing.moment_b_knm or footing.moment_l_knm
    has_lateral = any((footing.horizontal_b_kn, footing.horizontal_l_kn, has_moment))
    usual_weight = footing.footing_unit_weight_kn_m3 == FOOTING_AND_FILL_KN_M3
    may_be_rigid = any((design.elasticity, design.layers, footing.by_is8009))
    conditions = {
        "design_approach": (factored, _FACTORED),
        "horizontal_action": (loaded and has_lateral, "a horizontal load or a moment"),
        "safety_factor": (not factored, "no partial factors, and for the safe pressures"),
        "load_height_m": (pushed, "a vertical and a horizontal load"),
        "base_friction_deg": (pushed, "a vertical and a horizontal load"),
        "sliding_safety_factor": (
            pushed and not factored,
            "a horizontal load and no partial factors",
        ),
        "width_step_m": (loaded, "a load"),
        "min_width_m": (footing.width_m is None, "a blank width, to size the footing"),
        "footing_unit_weight_kn_m3": (loaded or usual_weight, "a load"),
        "settlement_limit_mm": (settles, "a soil with stiffness data"),
        "layer_thickness_m": (settles, "a soil with stiffness data"),
        "rigid": (may_be_rigid, "a soil with a Young's modulus, or IS 8009"),
        "settlement_method": (settles, "a soil with stiffness data or a Design N"),
    }
    for field in filled_fields(footing):
        is_used, condition = conditions.get(field.key, (True, ""))
        if not is_used:
            report = findings.warn if field.key == "design_approach" else findings.note
            report("unused_input", f"{field.label} is used only with {condition}")


def _report_unused_soil_values(findings: Findings, design: Design, founding: GroundLayer) -> None:
    if founding.soil is None:
        return
    soil = founding.soil.record
    by_spt = design.layers and "spt_n" in founding.values
    if soil.poisson_ratio is not None and not (soil.youngs_modulus_kpa or by_spt):
        findings.note("unused_input", "Poisson's ratio is used only with a Young's modulus")
    if soil.spt_n and not (design.layers or design.sand):
        message = "A design N is used only on a borehole, or in sand by IS 8009"
        findings.note("unused_input", message)
    uses_history = soil.compression_index or (design.layers and founding.kind in GRANULAR)
    if any((soil.ocr, soil.preconsolidation_kpa, soil.swelling_index)) and not uses_history:
        message = "Consolidation is not worked out without the compression index"
        findings.warn("unused_input", message)


def _report_unused_factors(findings: Findings, design: Design) -> None:
    if design.footing.partial_factors and not design.approach:
        findings.warn("unused_input", f"Partial factors are used only with {_FACTORED}")
    for action in design.footing.action:
        if action.kind == "permanent" and (action.group or action.psi0 is not None):
            message = f"{action.id} is permanent, so it always acts, whatever its group or ψ0"
            findings.warn("unused_input", message)


def _check_settlement(findings: Findings, assessment: Assessment, founding: GroundLayer) -> None:
    design, depth = assessment.design, assessment.problem.depth_m
    if design.footing.by_is8009 and assessment.settles:
        findings.note(
            "second_hand",
            "IS 8009 is followed at second hand. Its chart for sand is a consultant's fit of "
            "figure 9, and λ and the rigidity factor come from others' accounts",
        )
    layers = design.layers.between(depth) if design.layers else [founding]
    remarks = []
    for layer, stratum in zip(layers, design.profile.below(depth), strict=True):
        if layer.soil is None or layer.top_m > assessment.stressed_to_m:
            continue
        soil = layer.soil.record
        if stratum.sand and any((soil.youngs_modulus_kpa, soil.compression_index, soil.mv_m2_mn)):
            remarks.append(f"By IS 8009 {soil.id} settles by its N, so its E, Cc or mv is not used")
        if soil.consolidation_factor and not (stratum.clay or stratum.mv):
            remarks.append(f"The λ of {soil.id} is used only with a Cc or an mv")
    for remark in dict.fromkeys(remarks):
        findings.note("unused_input", remark)


def assumptions(assessment: Assessment) -> list[str]:
    """List each default or limit that could make this answer unsafe, in a few words."""
    applies = _bearing_assumptions(assessment) | _ground_assumptions(assessment)
    return [words for words, holds in applies.items() if holds]


def _bearing_assumptions(assessment: Assessment) -> dict[str, object]:
    design, footing, problem = assessment.design, assessment.design.footing, assessment.problem
    local = 1 - assessment.capacity.general_share if assessment.capacity else 0
    phi, voids = problem.phi_deg, problem.void_ratio or 0
    loose = phi and (phi < LOOSE_PHI_DEG or voids > 0.75)
    held_by_weight = assessment.checks.keys() & {"sliding", "overturning", "flotation"}
    uses_depth = METHODS[problem.method].depth and problem.depth_factors is not False
    weightless = footing.width_m and not footing.footing_unit_weight_kn_m3
    return {
        "shear only; settlement not checked": not assessment.settles,
        "water deep": problem.water_depth_m is None,
        "local shear" if local == 1 else f"{100 * local:.0f} % local shear": local,
        "general shear, though loose or soft soil can fail sooner": loose and not local,
        "own weight is in the load": design.loaded and weightless,
        "all the vertical load is permanent": footing.vertical_kn and held_by_weight,
        "H acts at the base": design.has_horizontal_load and footing.load_height_m is None,
        "depth factors need compacted backfill": uses_depth and problem.depth_m,
    }


def _ground_assumptions(assessment: Assessment) -> dict[str, object]:
    design, settles = assessment.design, assessment.settles
    by_is8009, layered = design.footing.by_is8009, design.layers
    below = design.profile.below(assessment.problem.depth_m)
    strata = [stratum for stratum in below if stratum.top < assessment.stressed_to_m]
    to_five_widths = settles and not design.footing.layer_thickness_m
    by_spt = any(stratum.sand for stratum in strata)
    has_lambda = any(s.consolidation_factor < 1 and (s.clay or s.mv) for s in below)
    untested = "the rule for layers is not checked against load tests"
    return {
        "only 5 B of soil settles": to_five_widths and not layered,
        "below 5 B only softer layers settle": to_five_widths and layered,
        "E is the long-term modulus": any(s.elasticity and not s.clay for s in strata),
        "no creep, and no neighbouring footing": settles,
        "tilt is not checked": "overturning" in assessment.checks,
        "settlement from the SPT can be 1.8 times as much": by_spt and not by_is8009,
        "IS 8009's chart, λ and rigidity are second-hand": by_is8009 and settles,
        "a typed λ lessens consolidation": has_lambda,
        "one soil, level ground, no earthquake": not layered,
        f"level layers, no earthquake; {untested}": layered,
    }
