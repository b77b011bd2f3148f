"""From a footing's record and its soil to a design, refusing what is missing or contradictory."""

from collections import Counter
from dataclasses import replace

from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.strata import problems_on
from geophi_tui.analysis.ground.layers import LayeredGround
from geophi_tui.analysis.ground.soils import SoilResult, kind_of
from geophi_tui.analysis.ground.stiffness import compressibility_of, elasticity_of, poisson_of
from geophi_tui.analysis.ground.strength import DesignStrength, Term
from geophi_tui.mechanics.bearing.capacity import solve
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.errors import CalculationError, Needs
from geophi_tui.mechanics.profile import Sand
from geophi_tui.mechanics.spt import Count
from geophi_tui.project.records import Footing, Soil
from geophi_tui.project.records.soil import GRANULAR
from geophi_tui.text.display import joined_with_and


def design_of(
    footing: Footing,
    soil: SoilResult | None,
    strength: DesignStrength,
    layers: LayeredGround | None,
) -> Design:
    """On `layers`, `soil` and `strength` are those of the founding one."""
    _check_loads(footing)
    ground = soil.record if soil else Soil("")
    bulk = footing.unit_weight_kn_m3 or (soil.unit_weight_kn_m3 if soil else None)
    if layers and footing.depth_m is not None:
        bulk = layers.between(footing.depth_m)[0].get("unit_weight_kn_m3")
    needs = {
        "width_m": ("width (or a load)", footing.width_m or footing.loaded or None),
        "depth_m": ("depth", footing.depth_m),
        "phi_deg": (
            "strength (a borehole, soil or test; or φ or su)",
            strength.su_kpa or strength.phi_deg,
        ),
        "unit_weight_kn_m3": ("unit weight", bulk),
    }
    if missing := {key: words for key, (words, value) in needs.items() if value is None}:
        message = f"needs its {joined_with_and(list(missing.values()))}"
        raise CalculationError("incomplete", message, Needs(tuple(missing)))
    assert footing.depth_m is not None and bulk is not None
    problem = _problem(footing, ground, footing.depth_m, bulk)
    problems: dict[Term, Problem] = {}
    if strength.phi_deg is not None:
        # A typed c with φ = 0 is an undrained strength.
        term: Term = "short_term" if strength.phi_zero and not strength.su_kpa else "long_term"
        problems[term] = replace(problem, c_kpa=strength.c_kpa, phi_deg=strength.phi_deg)
    if strength.su_kpa is not None:
        problems["short_term"] = replace(problem, su_kpa=strength.su_kpa)
    if layers:
        problems = problems_on(layers, problem, problem.depth_m)
    for each in problems.values() if footing.loaded else ():
        # What is impossible at any size and under any load is an error, not a failure.
        solve(replace(each, width_m=1.0))
    if layers:
        return Design(footing, problems, layers=layers)
    design = Design(footing, problems, soil_name=ground.id)
    if _settles_by_n(ground, footing):
        assert ground.spt_n
        return replace(design, sand=Sand((Count(0.0, ground.spt_n),), poisson_of(ground), False))
    clay = compressibility_of(ground, problem.void_ratio)
    return replace(
        design,
        elasticity=elasticity_of(ground, footing),
        clay=clay,
        mv=soil.mv_m2_mn if soil and not clay else None,
        consolidation_factor=ground.consolidation_factor or 1.0,
    )


def _settles_by_n(soil: Soil, footing: Footing) -> bool:
    """By IS 8009 a sand does, and so does a soil of no known kind that has no Cc or mv."""
    if not (footing.by_is8009 and soil.spt_n):
        return False
    kind = kind_of(soil)
    return kind in GRANULAR or (kind is None and not (soil.compression_index or soil.mv_m2_mn))


def _problem(footing: Footing, soil: Soil, depth: float, bulk: float) -> Problem:
    """Without a strength. Under a load, each case brings its own forces and eccentricity."""
    problem = Problem(
        method=footing.method,
        shape=footing.shape,
        width_m=footing.width_m or 0.0,
        length_m=footing.length_m,
        depth_m=depth,
        unit_weight_kn_m3=bulk,
        saturated_unit_weight_kn_m3=(
            footing.saturated_unit_weight_kn_m3 or soil.saturated_unit_weight_kn_m3
        ),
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


def _check_loads(footing: Footing) -> None:
    if footing.vertical_kn and footing.permanent_kn:
        raise CalculationError("two_loads", "give a vertical load or a permanent load, not both")
    if footing.variable_kn is not None and not footing.loaded:
        field = "Permanent load" if footing.method == "en1997" else "Vertical load"
        raise CalculationError(
            "incomplete", f"a variable load needs the permanent load too; type it as {field}"
        )
    pushed = footing.horizontal_b_kn or footing.horizontal_l_kn
    turned = footing.moment_b_knm or footing.moment_l_knm or (pushed and footing.load_height_m)
    acting = any(
        a.horizontal_b_kn or a.horizontal_l_kn or a.moment_b_knm or a.moment_l_knm
        for a in footing.action
    )
    if (turned or acting) and not footing.loaded:
        what = "a moment" if turned else "an action"
        raise CalculationError("incomplete", f"{what} needs the vertical load too")
    if footing.shape == "strip" and (
        footing.eccentricity_l_m
        or footing.moment_l_knm
        or any(a.moment_l_knm for a in footing.action)
    ):
        raise CalculationError(
            "invalid_value", "a strip takes no moment or eccentricity along its length"
        )
    for what, rows in (("combination", footing.partial_factors), ("action", footing.action)):
        for name, count in Counter(row.id for row in rows).items():
            if count > 1:
                raise CalculationError("duplicate_id", f"the {what} '{name}' is given twice")
