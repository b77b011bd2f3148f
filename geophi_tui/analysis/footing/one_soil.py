"""A footing with no borehole: its ground as one bottomless layer, with the basis of each value."""

import math
from dataclasses import replace

from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.ground import gap_filling, soil_values
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.soils import SoilResult, kind_of
from geophi_tui.analysis.ground.strength import DesignStrength
from geophi_tui.analysis.ground.values import Key, LayerValues, typed


def layer_of(design: Design, strength: DesignStrength, soil: SoilResult | None) -> GroundLayer:
    """Return the ground as one layer. Nothing is estimated, since there is no log."""
    footing, values = design.footing, LayerValues()
    if footing.unit_weight_kn_m3:
        values["unit_weight_kn_m3"] = typed(footing.unit_weight_kn_m3)
    elif soil and (weight := soil_values.unit_weight_of(soil)):
        values["unit_weight_kn_m3"] = weight
    if saturated := design.problem.saturated_unit_weight_kn_m3:
        values["saturated_unit_weight_kn_m3"] = typed(saturated)
    name, kind, owner = footing.strength_from, None, "this footing"
    if soil:
        name, kind = soil.record.id, soil.record.kind
        owner = name if footing.strength_from in ("", name) else owner
    values |= soil_values.strength_values(strength, soil, owner)
    if strength.phi_deg is None and footing.strength_use == "auto":
        values |= gap_filling.su_alone((name if soil else "The ground",))
    if design.sand:
        values["spt_n"] = typed(design.sand.counts[0].n)
    elif soil:
        values |= soil_values.stiffness_values(soil, kind_of(soil.record))
    return GroundLayer(name, 0.0, math.inf, kind, values, soil, strength=strength)


def with_values(design: Design, values: dict[Key, float]) -> Design:
    for key, value in values.items():
        design = _with_value(design, key, value)
    return design


def _with_value(design: Design, key: Key, value: float) -> Design:
    if key == "mv_m2_mn":
        return replace(design, mv=value)
    if key == "youngs_modulus_kpa":
        assert design.elasticity
        return replace(design, elasticity=replace(design.elasticity, modulus=value))
    problems = dict(design.problems)
    if key == "su_kpa":
        problems["short_term"] = replace(design.problem, su_kpa=value, c_kpa=None, phi_deg=None)
    else:
        drained = problems.get("long_term") or replace(design.problem, su_kpa=None, c_kpa=0.0)
        changed = "c_kpa" if key == "c_kpa" else "phi_deg"
        problems["long_term"] = drained.with_numbers({changed: value})
    return replace(design, problems=problems)
