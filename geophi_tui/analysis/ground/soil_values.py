"""The values that a soil itself gives its layers: those that are typed or tested."""

from geophi_tui.analysis.ground import stiffness_doubts
from geophi_tui.analysis.ground.pooling import ENOUGH_SAMPLES
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import DesignStrength
from geophi_tui.analysis.ground.values import (
    Key,
    LayerValues,
    Low,
    Value,
    low,
    stated,
    tested,
    typed,
    usual_low,
    with_lows,
)
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.display import counted


def strength_values(strength: DesignStrength, soil: SoilResult | None, name: str) -> LayerValues:
    """Give each strength its basis, with a low value for each reason to doubt its tests."""
    values: LayerValues = {}
    if strength.su_kpa is not None:
        values["su_kpa"] = _strength_value("su_kpa", strength.su_kpa, strength, soil, name)
    if strength.phi_deg is not None:
        phi = values["phi_deg"] = _strength_value("phi_deg", strength.phi_deg, strength, soil, name)
        values["c_kpa"] = Value(strength.c_kpa or 0.0, phi.basis, phi.source)
    return values


def _strength_value(
    key: Key, value: float, strength: DesignStrength, soil: SoilResult | None, name: str
) -> Value:
    undrained = key == "su_kpa"
    origin = strength.undrained_origin if undrained else strength.drained_origin
    warnings = [n for n in strength.notes if n.level == "warning" and key in n.needs.keys]
    if origin == "typed":
        return typed(value).doubted(*(Low(_tested_mean(key, value, soil), n) for n in warnings))
    lows = [Low(usual_low(key, value), note) for note in warnings]
    samples = strength.undrained_samples if undrained else strength.drained_samples
    if samples == 0:
        return Value(value, "correlated", "correlated from its soil's SPTs", tuple(lows))
    if samples < ENOUGH_SAMPLES and not lows:
        lows.append(_few_samples(key, value, name, samples))
    return tested(value, samples).doubted(*lows)


def _tested_mean(key: Key, value: float, soil: SoilResult | None) -> float:
    """Return what the tests gave for a strength that was typed over them."""
    if soil and key == "su_kpa" and soil.pool.su:
        return min(value, soil.pool.su.mean_kpa)
    if soil and key == "phi_deg" and soil.pool.envelopes:
        weakest = min(pooled.mean.phi_deg for pooled in soil.pool.envelopes.values())
        return min(weakest, usual_low(key, value))
    return usual_low(key, value)


def _few_samples(key: Key, value: float, name: str, samples: int) -> Low:
    reason = (*stated(key, value, (name,)), f" comes from only {counted(samples, 'sample')}")
    return low(usual_low(key, value), "few_samples", *reason)


def stiffness_values(soil: SoilResult, kind: SoilKind | None) -> LayerValues:
    """Return E, and Cc or else mv. With E and one of the others, both settlements are added."""
    record = soil.record
    values: LayerValues = {}
    if record.youngs_modulus_kpa:
        values["youngs_modulus_kpa"] = typed(record.youngs_modulus_kpa)
    if record.compression_index:
        values["compression_index"] = typed(record.compression_index)
    elif record.mv_m2_mn:
        values["mv_m2_mn"] = typed(record.mv_m2_mn)
    elif mv := soil.mv_m2_mn:
        samples = len(soil.logged.values("mv_m2_mn"))
        few = [_few_samples("mv_m2_mn", mv, record.id, samples)] if samples < ENOUGH_SAMPLES else []
        values["mv_m2_mn"] = tested(mv, samples).doubted(*few)
    return with_lows(values, stiffness_doubts.for_any_soil(record, kind))


def unit_weight_of(soil: SoilResult) -> Value | None:
    if soil.record.unit_weight_kn_m3:
        return typed(soil.record.unit_weight_kn_m3)
    if weight := soil.unit_weight_kn_m3:
        return tested(weight, len(soil.measured("bulk_density_mg_m3")))
    return None
