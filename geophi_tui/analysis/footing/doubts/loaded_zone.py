"""A layer as one footing loads it, with low values from the SPTs at those depths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from geophi_tui.analysis.diagnostics import Amount, Note
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.doubts.against_tests import Zone, lows_in_layer, lows_of_envelope
from geophi_tui.analysis.ground.boreholes import correlated_phi
from geophi_tui.analysis.ground.gap_filling import is_far_above
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.typical_values import COARSE, FINE, USUAL_SU_PER_BLOW_KPA
from geophi_tui.analysis.ground.values import (
    PROPERTIES,
    UNKNOWN,
    Key,
    Low,
    Lows,
    estimate,
    stated,
    usual_low,
)
from geophi_tui.mechanics import spt
from geophi_tui.mechanics.spt import Count
from geophi_tui.project.descriptions import consistency_of, density_of
from geophi_tui.project.records.soil import FINE_KINDS, GRANULAR
from geophi_tui.text.units import Kind

WEAK_SPOT = 1 / 3
"""One SPT that is under this share of the mean N marks a weak zone."""
SPT_REACH_M = 2.0

_N = PROPERTIES["spt_n"]


def as_loaded(layer: GroundLayer, assessment: Assessment) -> GroundLayer:
    """Return a layer of a hole with the low values that show only under this footing."""
    depth, hole = assessment.problem.depth_m, assessment.design.footing.borehole
    top = max(layer.top_m, depth)
    zone = (top, min(layer.base_m, max(assessment.stressed_to_m, top + assessment.width)))
    zones = [(top, top + assessment.width), zone]
    layer = _with_loaded_n(layer, zones, assessment.design.footing.by_is8009)
    lows = [*lows_in_layer(layer, zone, hole), *_doubt_far_spts(layer, top)]
    if layer.has_own_spts:
        water = assessment.problem.water_depth_m
        lows += [*_doubt_by_spts(layer, zones, water), *_doubt_weak_spot(layer, zones, water)]
    if layer.top_m <= depth:
        lows += lows_of_envelope(assessment, layer)
    return layer.doubted(lows)


def _in_zones(counts: Sequence[Count], zones: Sequence[Zone]) -> list[list[Count]]:
    """Return the counts in each zone that has any, and then all the counts as a last group."""
    counts = spt.without_stray_refusals(counts)
    groups = [[count for count in counts if top <= count.depth <= base] for top, base in zones]
    return [group for group in (*groups, counts) if group]


def _with_loaded_n(layer: GroundLayer, zones: Sequence[Zone], is_corrected: bool) -> GroundLayer:
    """Quote the N under the footing, which is what it settles by, in place of the layer's mean."""
    n = layer.values.get("spt_n")
    if n is None or len(layer.counts) < 2:
        return layer
    under = spt.mean_n(_in_zones(layer.counts, zones)[0])
    source = "estimated from SPTs at these depths in other holes"
    if layer.has_own_spts:
        source = "taken from its SPTs in the loaded ground"
    if is_corrected:
        source += ", before they are corrected for overburden"
    quoted = estimate("spt_n", under, n.basis, source, layer.label)
    return replace(layer, values={**layer.values, "spt_n": quoted.doubted(*n.lows[1:])})


def _suggested_by_spt(layer: GroundLayer, n: float, phi: float) -> Iterator[tuple[Key, float]]:
    """Yield what an N and its φ' suggest, for each design value that is far above that."""
    suggested: dict[Key, float] = {}
    if layer.kind in FINE_KINDS:
        estimated = layer.values["su_kpa"].is_estimate
        suggested["su_kpa"] = spt.undrained_strength(n) if estimated else USUAL_SU_PER_BLOW_KPA * n
    elif layer.kind in GRANULAR:
        suggested = {"phi_deg": phi, "spt_n": n}
    for key, value in suggested.items():
        if is_far_above(key, layer.get(key), value):
            yield key, value


def _doubt_by_spts(layer: GroundLayer, zones: Sequence[Zone], water: float | None) -> Lows:
    """Doubt a design value that is far above what the layer's SPTs suggest under the footing."""
    n = min(map(spt.mean_n, _in_zones([blow.corrected(water) for blow in layer.blows], zones)))
    phi = min(map(correlated_phi, _in_zones([b.normalised(water) for b in layer.blows], zones)))
    cause = (" is high for its SPTs in the loaded ground, where N is ", _N.amount(n))
    for key, value in _suggested_by_spt(layer, n, phi):
        design = layer.values[key]
        if key == "spt_n" and design.is_estimate:
            continue  # It already settles by these very SPTs.
        reason = Note("weaker_nearby", (*stated(key, design.value or 0, layer.label), *cause))
        lower = usual_low(key, value) if design.is_estimate else value
        yield key, Low(lower, reason, suggestion=value)


def _doubt_weak_spot(layer: GroundLayer, zones: Sequence[Zone], water: float | None) -> Lows:
    """Doubt a layer where one SPT near the top of the loaded ground is far below the others."""
    top, base = zones[0]
    near = (blow for blow in layer.blows if top <= blow.depth_m <= base and not blow.refusal)
    if (weakest := min(near, key=lambda blow: blow.n60, default=None)) is None:
        return
    usual = max(map(spt.mean_n, _in_zones([b.corrected(water) for b in layer.blows], zones)))
    n = spt.mean_n([weakest.corrected(water)])
    if n >= WEAK_SPOT * usual:
        return
    where = ("The SPT at ", Amount(weakest.logged_depth_m, Kind.LENGTH), f" in {layer.name}")
    reason = Note("weaker_nearby", (*where, " gave an N of only ", _N.amount(weakest.n)))
    for key, value in _suggested_by_spt(layer, n, correlated_phi([weakest.normalised(water)])):
        yield key, Low(value, reason, needs_logging=True)


def _doubt_far_spts(layer: GroundLayer, top: float) -> Lows:
    """Try the low values for the layer's description, if no SPT is near the top of the load."""
    if not layer.blows or (layer.soil and layer.soil.record.spt_n):
        return
    counts = spt.without_stray_refusals([blow.corrected() for blow in layer.blows])
    if min(abs(count.depth - top) for count in counts) <= SPT_REACH_M:
        return
    words = (layer.description, layer.name)
    by_word: dict[Key, float]
    if layer.kind in FINE_KINDS:
        by_word = {"su_kpa": FINE[consistency_of(*words) or "very soft"].su}
    else:
        sand = COARSE[density_of(*words) or "very loose"]
        by_word = {"spt_n": sand.n, "phi_deg": sand.phi}
    fact = (f"No SPT in {layer.name} lies within ", Amount(SPT_REACH_M, Kind.LENGTH))
    where = (" of where the footing loads it most, at ", Amount(top, Kind.LENGTH))
    reason = Note("no_test_nearby", (*fact, *where))
    for key, value in by_word.items():
        if layer.values.get(key, UNKNOWN).is_estimate:
            yield key, Low(usual_low(key, value), reason, suggestion=value)
