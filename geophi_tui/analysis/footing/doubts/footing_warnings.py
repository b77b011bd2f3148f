"""What a footing's result warns of, and what it takes for granted."""

from dataclasses import replace

import numpy as np

from geophi_tui.analysis.codes import WarningCode
from geophi_tui.analysis.diagnostics import Amount, Findings, Stress, sentence
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.limit_states import FULL, CheckName
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.mechanics.bearing.capacity import general_share_by_phi, unused_options
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.stability import Balance
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.project.fields import given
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


def warn(findings: Findings, here: Assessment, founding: GroundLayer) -> None:
    for check in here.checks.values():
        if check.fails:
            findings.warn(*FAILURES[check.name])
    _of_geometry(findings, here)
    _of_loads(findings, here)
    _of_stricter_factors(findings, here)
    _of_pressure(findings, here)
    _of_ground(findings, here, founding)
    _of_void_ratio(findings, here)
    _of_unused(findings, here, founding)
    _of_settlement_method(findings, here, founding)


def _of_geometry(findings: Findings, here: Assessment) -> None:
    problem = here.problem
    if here.capacity and here.capacity.q_safe_net_kpa <= 0:
        findings.warn("no_safe_net", "The safe gross pressure is no more than the overburden")
    width, length = problem.width_m, problem.length_m or problem.width_m
    if problem.depth_m > min(width, length):
        findings.note("not_shallow", "D/B is above 1, so it is no longer a shallow footing")
    loads = here.trial.loads()
    lean_b, lean_l = loads.eccentricity_b / width, loads.eccentricity_l / length
    kern = 8 * np.hypot(lean_b, lean_l) if problem.shape == "circle" else 6 * (lean_b + lean_l)
    if np.max(kern) > 1 + 1e-9:
        zone, test = "middle third", "6 eB/B + 6 eL/L"
        if problem.shape == "circle":
            zone, test = "middle quarter", "8 e/B"
        findings.warn(
            "outside_kern",
            f"The load is outside the {zone}, so part of the base lifts: {test} is ",
            Amount(float(np.max(kern)), Kind.NUMBER),
        )


def _of_loads(findings: Findings, here: Assessment) -> None:
    design, footing = here.design, here.design.footing
    offset = design.loaded and (footing.eccentricity_b_m or footing.eccentricity_l_m)
    if offset and (here.uplift or (design.approach and design.actions[1])):
        cause = "water lightens the base" if here.uplift else "the loads are factored"
        findings.warn(
            "fixed_eccentricity",
            f"The typed eccentricity stays fixed while {cause}; if it stands for a moment, "
            "give the moment instead",
        )
    if footing.method == "en1997" and footing.vertical_kn:
        findings.warn(
            "unfactored", "No partial factors are applied; give a permanent load for those"
        )
    if not design.approach and footing.safety_factor < LEAST_USUAL_SAFETY:
        findings.warn("low_safety", "A safety factor under 2 is less than is usual for bearing")
    if (
        design.has_horizontal_load
        and not design.approach
        and design.sliding_safety_factor < LEAST_USUAL_SLIDING
    ):
        findings.warn("low_safety", "A sliding factor under 1.25 is less than is usual")
    if design.has_horizontal_load and (footing.base_friction_deg or 0) > (
        design.base_friction_deg or 90
    ):
        findings.warn(
            "base_friction_high",
            "The base friction is above the soil's φ, so sliding is checked in the soil, on φ",
        )
    if "sliding" in here.checks and design.base_friction_deg is None:
        loads = here.trial.loads(design.combinations[0])
        if np.any(loads.horizontal > 0.4 * loads.total):
            findings.warn(
                "adhesion_only",
                "H is over 0.4 V and only adhesion holds it, which is lost if water or air "
                "reaches the base; give φ or the base friction",
            )


def _of_stricter_factors(findings: Findings, here: Assessment) -> None:
    """Two stricter readings of EN 1997, said where they would fail a footing that passes."""
    design, permanent = here.design, here.design.actions[0]
    if not (design.approach and here.passes):
        return
    factors = [design.partial_factors[name] for name in design.combinations]
    lifting = here.trial.flotation(max(each.variable for each in factors)).utilisation.max()
    if lifting > FULL:
        findings.warn(
            "floats_if_factored",
            f"With γQ on the upward variable actions, flotation fails, at {100 * lifting:.0f} %",
        )
    if not (permanent.horizontal_b or permanent.horizontal_l):
        return
    sliding = 0.0
    for run in here.trial.runs("sliding"):
        cases = design.cases(run.combination)
        # The cases at γG come first, then the same ones at 1.
        heavy, light = cases.on_permanent == cases.on_permanent[0], cases.on_permanent == 1
        push, hold = np.broadcast_arrays(*run.balance)
        sliding = max(sliding, Balance(push[heavy], hold[light]).utilisation.max())
    if sliding > FULL:
        findings.warn(
            "slides_if_apart",
            "If the permanent horizontal load and the weight have different sources, so that γG "
            f"is on the first alone, sliding fails, at {100 * sliding:.0f} %",
        )


def _of_pressure(findings: Findings, here: Assessment) -> None:
    design, limit = here.design, here.design.max_pressure_kpa
    if design.loaded:
        name, pressure = "net", here.net_pressure_kpa
    else:
        name, pressure = "allowable", (design.limits_pressure and here.allowable_net_kpa) or 0.0
    if pressure > FULL * limit:
        findings.warn(
            "high_pressure",
            *(f"The {name} pressure, ", Stress(pressure, -1), ", is above the limit of "),
            *(Amount(limit, Kind.STRESS), "; keep below it, or type another Pressure limit"),
        )


def _of_ground(findings: Findings, here: Assessment, founding: GroundLayer) -> None:
    problem = here.problem
    bulk, saturated = problem.unit_weight_kn_m3, problem.saturated_unit_weight_kn_m3
    if problem.water_depth_m is not None:
        within = problem.water_depth_m < problem.depth_m + problem.width_m
        reach = problem.depth_m + (0 if problem.method == "is6403" else problem.width_m)
        if saturated is None and problem.water_depth_m < reach:
            findings.note(
                "no_saturated_weight", "No saturated unit weight is given, so the bulk one is used"
            )
        elif saturated is not None and saturated < bulk:
            findings.warn("inconsistent", "The saturated unit weight is below the bulk unit weight")
        light = (saturated or bulk) - WATER_KN_M3 < 0.4 * bulk
        if within and light and problem.method == "is6403" and problem.phi_deg:
            findings.warn(
                "light_soil", "W' halves the unit weight, but this soil loses more under water"
            )
    if founding.kind in ("peat", "fill"):
        findings.warn(
            "poor_founding",
            f"It is founded in {founding.name} ({founding.kind}), "
            "whose strength cannot be relied on",
        )
    clay, settlement = here.design.clay, here.settlement
    if settlement and clay and 0 < (clay.preconsolidation or 0) < settlement.model.initial.max():
        findings.note(
            "preconsolidation_low",
            "At depth the overburden exceeds the preconsolidation pressure; "
            "the clay there is taken as normally consolidated",
        )


def _of_void_ratio(findings: Findings, here: Assessment) -> None:
    """IS 6403's table 3 is for cohesionless soil."""
    problem = here.design.problems.get("long_term")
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


def _of_unused(findings: Findings, here: Assessment, founding: GroundLayer) -> None:
    soil = founding.soil.record if founding.soil else None
    design, footing = here.design, here.design.footing
    for remark in unused_options(replace(design.problem, void_ratio=footing.void_ratio)):
        findings.warn("unused_input", sentence(remark))
    factored = (bool(design.approach), "EN 1997 and a permanent load")
    pushed = (design.loaded and design.has_horizontal_load, "a vertical and a horizontal load")
    lateral = (footing.horizontal_b_kn, footing.horizontal_l_kn)
    lateral_given = any((*lateral, footing.moment_b_knm, footing.moment_l_knm))
    as_made = footing.footing_unit_weight_kn_m3 == FOOTING_AND_FILL_KN_M3
    needs = {
        "design_approach": factored,
        "horizontal_action": (design.loaded and lateral_given, "a horizontal load or a moment"),
        "safety_factor": (not design.approach, "no partial factors, and for the safe pressures"),
        "load_height_m": pushed,
        "base_friction_deg": pushed,
        "sliding_safety_factor": (
            pushed[0] and not design.approach,
            "a horizontal load and no partial factors",
        ),
        "width_step_m": (design.loaded, "a load"),
        "min_width_m": (footing.width_m is None, "a blank width, to size the footing"),
        "footing_unit_weight_kn_m3": (design.loaded or as_made, "a load"),
        "settlement_limit_mm": (here.settles, "a soil with stiffness data"),
        "layer_thickness_m": (here.settles, "a soil with stiffness data"),
        "rigid": (
            bool(design.elasticity or design.layers or footing.by_is8009),
            "a soil with a Young's modulus, or IS 8009",
        ),
        "settlement_method": (here.settles, "a soil with stiffness data or a Design N"),
    }
    for field in given(footing):
        if field.key in needs and not needs[field.key][0]:
            say = findings.warn if field.key == "design_approach" else findings.note
            say("unused_input", f"{field.label} is used only with {needs[field.key][1]}")
    by_spt = design.layers is not None and "spt_n" in founding.values
    if soil and soil.poisson_ratio is not None and not (soil.youngs_modulus_kpa or by_spt):
        findings.note("unused_input", "Poisson's ratio is used only with a Young's modulus")
    if soil and soil.spt_n and not (design.layers or design.sand):
        findings.note(
            "unused_input", "A design N is used only on a borehole, or in sand by IS 8009"
        )
    indexed = soil and (soil.compression_index or (design.layers and founding.kind in GRANULAR))
    if soil and not indexed and (soil.ocr or soil.preconsolidation_kpa or soil.swelling_index):
        findings.warn(
            "unused_input", "Consolidation is not worked out without the compression index"
        )
    if footing.partial_factors and not design.approach:
        findings.warn("unused_input", f"Partial factors are used only with {factored[1]}")
    for action in footing.action:
        if action.kind == "permanent" and (action.group or action.psi0 is not None):
            findings.warn(
                "unused_input",
                f"{action.id} is permanent, so it always acts, whatever its group or ψ0",
            )


def _of_settlement_method(findings: Findings, here: Assessment, founding: GroundLayer) -> None:
    design = here.design
    if design.footing.by_is8009 and here.settles:
        findings.note(
            "second_hand",
            "IS 8009 is followed at second hand. Its chart for sand is a consultant's fit of "
            "figure 9, and λ and the rigidity factor come from others' accounts",
        )
    layers = design.layers.between(here.problem.depth_m) if design.layers else [founding]
    remarks = []
    for layer, stratum in zip(layers, design.profile.below(here.problem.depth_m), strict=True):
        if layer.soil is None or layer.top_m > here.stressed_to_m:
            continue
        soil = layer.soil.record
        if stratum.sand and (soil.youngs_modulus_kpa or soil.compression_index or soil.mv_m2_mn):
            remarks.append(f"By IS 8009 {soil.id} settles by its N, so its E, Cc or mv is not used")
        if soil.consolidation_factor and not (stratum.clay or stratum.mv):
            remarks.append(f"The λ of {soil.id} is used only with a Cc or an mv")
    for remark in dict.fromkeys(remarks):
        findings.note("unused_input", remark)


def assumptions(here: Assessment) -> list[str]:
    """Each default or limit that could make this answer unsafe, in a few words."""
    design, footing, problem = here.design, here.design.footing, here.problem
    method, checks = METHODS[problem.method], here.checks
    local = 1 - here.capacity.general_share if here.capacity else 0
    loose = problem.phi_deg and (
        problem.phi_deg < LOOSE_PHI_DEG or (problem.void_ratio or 0) > 0.75
    )
    steadied = checks.keys() & {"sliding", "overturning", "flotation"}
    below = design.profile.below(problem.depth_m)
    strata = [stratum for stratum in below if stratum.top < here.stressed_to_m]
    to_five_widths = here.settles and not footing.layer_thickness_m
    applies = {
        "shear only; settlement not checked": not here.settles,
        "water deep": problem.water_depth_m is None,
        "local shear" if local == 1 else f"{100 * local:.0f} % local shear": local,
        "general shear, though loose or soft soil can fail sooner": loose and not local,
        "own weight is in the load": (
            design.loaded and footing.width_m and not footing.footing_unit_weight_kn_m3
        ),
        "all the vertical load is permanent": footing.vertical_kn and steadied,
        "H acts at the base": design.has_horizontal_load and footing.load_height_m is None,
        "depth factors need compacted backfill": (
            method.depth and problem.depth_factors is not False and problem.depth_m
        ),
        "only 5 B of soil settles": to_five_widths and not design.layers,
        "below 5 B only softer layers settle": to_five_widths and design.layers,
        "E is the long-term modulus": any(s.elasticity and not s.clay for s in strata),
        "no creep, and no neighbouring footing": here.settles,
        "tilt is not checked": "overturning" in checks,
        "settlement from the SPT can be 1.8 times as much": (
            any(s.sand for s in strata) and not footing.by_is8009
        ),
        "IS 8009's chart, λ and rigidity are second-hand": footing.by_is8009 and here.settles,
        "a typed λ lessens consolidation": any(
            s.consolidation_factor < 1 and (s.clay or s.mv) for s in below
        ),
        "one soil, level ground, no earthquake": not design.layers,
        (
            "level layers, no earthquake; the rule for layers is not checked against load tests"
        ): design.layers,
    }
    return [words for words, holds in applies.items() if holds]
