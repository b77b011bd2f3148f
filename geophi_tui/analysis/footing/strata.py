"""A borehole's layers as the mechanics take them, and the layer that a footing stands on."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from geophi_tui.analysis.ground.boreholes import HEAVY_KN_M3, BoreholeResult
from geophi_tui.analysis.ground.layer_values import Choices, ground_of
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.stiffness import compressibility_of, poisson_of
from geophi_tui.analysis.ground.strength import Term, require_sound
from geophi_tui.analysis.ground.values import STIFFNESSES
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.profile import BOTTOMLESS_M, Profile, Sand, Stratum
from geophi_tui.mechanics.settlement.layered import strain_per_kpa
from geophi_tui.mechanics.stiffness import Elasticity
from geophi_tui.project.records import Footing, Soil


def has_typed_strength(footing: Footing) -> bool:
    return (footing.c_kpa, footing.phi_deg, footing.su_kpa) != (None, None, None)


def ground_under(
    footing: Footing,
    hole: BoreholeResult | None,
    soils: Mapping[str, SoilResult],
    tests: Sequence[ShearResult],
) -> LayeredGround:
    name = footing.borehole
    if hole is None:
        raise CalculationError("broken_link", f"broken link: no borehole is called '{name}'")
    if footing.strength_from or footing.soil or has_typed_strength(footing):
        raise CalculationError(
            "two_strengths",
            f"it stands on {name}, and has a soil or a strength too. Clear one or the other",
        )
    require_sound(hole)
    for soil in soils.values():
        require_sound(soil)
    return ground_of(hole.record, soils, choices_of(footing), tests)


def choices_of(footing: Footing) -> Choices:
    return Choices(
        footing.strength_basis,
        footing.water_depth_m,
        footing.unit_weight_kn_m3,
        footing.saturated_unit_weight_kn_m3,
        footing.by_is8009,
    )


def can_found_on(layer: GroundLayer) -> bool:
    """Tell whether a base may stand on a layer. Fill and peat vary, so need a typed strength."""
    if layer.kind in ("fill", "peat"):
        strengths = (layer.values.get("su_kpa"), layer.values.get("phi_deg"))
        return any(value and value.basis == "typed" for value in strengths)
    return layer.kind != "void" and layer.has_strength


def founding_layer(ground: LayeredGround, depth: float | None) -> GroundLayer:
    if depth is None:
        raise CalculationError("incomplete", "needs its depth")
    if not (layers := ground.between(depth)):
        raise CalculationError(
            "below_hole",
            f"its base at {depth:g} m is not above the end of {ground.hole.id}, at "
            f"{ground.end_m:g} m",
        )
    return layers[0]


def _stratum(layer: GroundLayer, rigid: bool) -> Stratum:
    soil = layer.soil.record if layer.soil else Soil("")
    modulus, mv = layer.get("youngs_modulus_kpa"), layer.get("mv_m2_mn")
    stratum = Stratum(
        layer.name,
        layer.top_m,
        layer.base_m,
        layer.get("unit_weight_kn_m3") or 0.0,
        layer.get("saturated_unit_weight_kn_m3") or 0.0,
        Elasticity(modulus, poisson_of(soil), rigid) if modulus else None,
        compressibility_of(soil, soil.void_ratio) if layer.get("compression_index") else None,
        mv,
        consolidation_factor=soil.consolidation_factor or 1.0,
    )
    if stratum.settles or not layer.counts:
        return stratum
    sand = Sand(layer.counts, poisson_of(soil), rigid, soil.preconsolidation_kpa)
    return replace(stratum, sand=sand)


def profile_of(ground: LayeredGround, footing: Footing) -> Profile:
    """Return the strata. The last goes on below the hole, so that a short hole settles no less."""
    rigid = footing.rigid and not footing.by_is8009
    *upper, last = (_stratum(layer, rigid) for layer in ground.layers)
    strata = (*upper, replace(last, base=BOTTOMLESS_M))
    if footing.by_is8009:
        as_driven = _as_driven(ground, strata)
        strata = tuple(_with_overburdens(stratum, as_driven) for stratum in strata)
    return Profile(strata, math.inf if ground.water_depth_m is None else ground.water_depth_m)


def _as_driven(ground: LayeredGround, strata: Sequence[Stratum]) -> Profile:
    """Return the ground to correct SPTs with, erring towards more overburden and so a lower N.

    It has the deeper of the hole's water levels, and a heavy weight in place of an estimate.
    """
    heavy = (
        replace(stratum, unit_weight=HEAVY_KN_M3, saturated_unit_weight=HEAVY_KN_M3)
        if layer.values["unit_weight_kn_m3"].is_estimate
        else stratum
        for layer, stratum in zip(ground.layers, strata, strict=True)
    )
    return Profile(tuple(heavy), max(ground.hole.water_levels, default=math.inf))


def _with_overburdens(stratum: Stratum, profile: Profile) -> Stratum:
    if stratum.sand is None:
        return stratum
    counts = tuple(
        count._replace(overburden=float(profile.vertical_stress(count.depth)))
        for count in stratum.sand.counts
    )
    return replace(stratum, sand=replace(stratum.sand, counts=counts))


def founding_softness(ground: LayeredGround, profile: Profile, depth: float) -> float:
    """Return the strain that a deep layer must exceed to be summed.

    Where the founding layer's stiffness is itself in doubt, every deep layer is summed.
    """
    values = ground.between(depth)[0].values
    if any(values[key].lows for key in STIFFNESSES if key in values):
        return 0.0
    return strain_per_kpa(profile.below(depth)[0], profile, depth)


def problem_on(layer: GroundLayer, like: Problem, term: Term) -> Problem | None:
    """Put a footing's problem on a layer. With one kind of strength, that serves both terms."""
    su, phi = layer.get("su_kpa"), layer.get("phi_deg")
    if su is None and phi is None:
        return None
    undrained = su is not None and (term == "short_term" or phi is None)
    return replace(
        like,
        su_kpa=su if undrained else None,
        c_kpa=None if undrained else layer.get("c_kpa") or 0.0,
        phi_deg=None if undrained else phi,
        unit_weight_kn_m3=layer.get("unit_weight_kn_m3") or 0.0,
        saturated_unit_weight_kn_m3=layer.get("saturated_unit_weight_kn_m3"),
        void_ratio=layer.soil.record.void_ratio if layer.soil else None,
    )


def problems_on(ground: LayeredGround, like: Problem, depth: float) -> dict[Term, Problem]:
    """Return the founding layer's problem in each term that any layer below has a strength for."""
    layers = ground.between(depth)
    if not layers or not can_found_on(layers[0]):
        return {}
    wanted: dict[Term, bool] = {
        "long_term": any(layer.get("phi_deg") is not None for layer in layers),
        "short_term": any(layer.get("su_kpa") is not None for layer in layers),
    }
    like = replace(like, depth_m=depth, water_depth_m=ground.water_depth_m)
    return {t: p for t, has in wanted.items() if has and (p := problem_on(layers[0], like, t))}
