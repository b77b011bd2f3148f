"""Working out every value of every layer of a hole.

Each value is the first that exists of typed, tested, correlated and estimated; otherwise it is
unknown. No layer is ever dropped.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from geophi_tui.analysis.diagnostics import Amount, Note
from geophi_tui.analysis.ground import gap_filling, log_doubts, soil_values
from geophi_tui.analysis.ground.boreholes import BlowCount, SoilLog, blows_of
from geophi_tui.analysis.ground.gap_filling import LayerLog
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import (
    DesignStrength,
    Origin,
    StrengthBasis,
    drained_strength,
    join_terms,
    terms_of,
    undrained_strength,
    with_ground_tests,
)
from geophi_tui.analysis.ground.typical_values import LEAST_SATURATED_WEIGHT
from geophi_tui.analysis.ground.values import Label, LayerValues, Value, typed
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import Strength
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.project.descriptions import kind_of_layer
from geophi_tui.project.records import Borehole, Layer, Soil
from geophi_tui.project.records.soil import FINE_KINDS, GRANULAR, SoilKind
from geophi_tui.text.units import Kind


@dataclass(frozen=True)
class Choices:
    """The settings of a footing that affect its ground. Its weights serve a soil that has none.

    With `sand_by_n`, sand and gravel settle by any N that they have, whatever else is known.
    """

    basis: StrengthBasis = "mean"
    water_depth_m: float | None = None
    unit_weight_kn_m3: float | None = None
    saturated_unit_weight_kn_m3: float | None = None
    sand_by_n: bool = False


NO_CHOICES = Choices()
NEIGHBOUR_REACH_M = 1.0

_Span = tuple[float, float, Layer]


def ground_of(
    hole: Borehole,
    soils: Mapping[str, SoilResult],
    choices: Choices = NO_CHOICES,
    tests: Sequence[ShearResult] = (),
) -> LayeredGround:
    """Build the model of a hole, given the `tests` from it. It and its soils must have no error."""
    water, spans, layers = _water_level(hole, choices), _joined_spans(hole), []
    appearances = Counter(logged.soil for _, _, logged in spans if logged.soil)
    for span in spans:
        top, base, logged = span
        soil = soils.get(logged.soil) or _stand_in_soil(hole, span, soils)
        # A message gives the depth of a layer that its soil's name does not pick out.
        label: Label = (soil.record.id,)
        if appearances[logged.soil] > 1:
            label = (*label, " at ", Amount(top, Kind.LENGTH))
        own, nearby = _spts_of(span, hole, soil)
        log = LayerLog(
            label=label,
            top_m=top,
            base_m=base,
            kind=kind_of_layer(logged.description, logged.soil, soil.record.kind),
            description=logged.description,
            soil=soil,
            own_spts=own,
            nearby_spts=nearby,
            water_depth_m=water.value,
            cautious=choices.basis == "characteristic",
        )
        layer = _build_layer(log, choices, tests)
        layers.append(layer if logged.soil else replace(layer, soil=None))
    return LayeredGround(hole, tuple(layers), water)


def _stand_in_soil(hole: Borehole, span: _Span, soils: Mapping[str, SoilResult]) -> SoilResult:
    """Make a soil for a layer that names none, to hold its SPTs and its laboratory results."""
    weights = {name: weight for name, s in soils.items() if (weight := s.record.unit_weight_kn_m3)}
    blows = tuple(blow for name, blow in blows_of(hole, weights) if not name)
    in_layers = (row for row in hole.lab if hole.layer_at(row.depth_m))
    lab = tuple(row for row in in_layers if _lies_in(span, hole, row.depth_m or 0.0))
    name = f"Layer {hole.row_below(span[0]) + 1}"
    return SoilResult(Soil(name), logged=SoilLog(blows=blows, lab=lab))


def _lies_in(span: _Span, hole: Borehole, depth: float) -> bool:
    """Tell whether a depth is in a layer. The last layer takes all that is below it too."""
    top, base, _ = span
    return top <= depth and (depth < base or base == hole.end_m)


def _water_level(hole: Borehole, choices: Choices) -> Value:
    if choices.water_depth_m is not None:
        return Value(choices.water_depth_m, "typed", "typed on the footing")
    if hole.water_depth_m is not None:
        return typed(hole.water_depth_m)
    if hole.highest_water_m is not None:
        return Value(hole.highest_water_m, "estimated", "the highest level seen")
    return Value(None, "unknown", "no level is given")


def _joined_spans(hole: Borehole) -> list[_Span]:
    """Join neighbours that are logged in the very same words."""
    spans: list[_Span] = []
    for top, base, layer in hole.spans:
        above = spans[-1][2] if spans else None
        if above and (above.soil, above.description) == (layer.soil, layer.description):
            spans[-1] = (spans[-1][0], base, above)
        elif base > top:
            spans.append((top, base, layer))
    return spans


def _spts_of(
    span: _Span, hole: Borehole, soil: SoilResult
) -> tuple[list[BlowCount], list[BlowCount]]:
    """Return a layer's own SPTs, and those of its soil at about its depth in other holes."""
    blows = sorted(soil.logged.blows, key=lambda blow: blow.depth_m)
    top, base = span[0] - NEIGHBOUR_REACH_M, span[1] + NEIGHBOUR_REACH_M
    own = [b for b in blows if b.hole == hole.id and _lies_in(span, hole, b.depth_m)]
    return own, [b for b in blows if b.hole != hole.id and top <= b.depth_m <= base]


def _build_layer(log: LayerLog, choices: Choices, tests: Sequence[ShearResult]) -> GroundLayer:
    soil, kind = log.soil, log.kind
    terms, errors = terms_of(soil, choices.basis, correlate=False)
    tested = reduce(join_terms, terms) if terms else DesignStrength("")
    given = soil_values.strength_values(tested, soil, log.name)
    if not (choices.sand_by_n and kind in GRANULAR and (log.typed_n or log.own_spts)):
        given |= soil_values.stiffness_values(soil, kind)
    if kind == "rock" and log.is_broken_rock:
        kind = "gravel"
    if kind in FINE_KINDS:
        values = gap_filling.fill_fine_soil(log, given)
    elif kind in GRANULAR:
        values = gap_filling.fill_coarse_soil(log, given)
    elif kind == "rock":
        values = gap_filling.fill_rock(log, given)
    else:
        unchecked = with_ground_tests(tested, [soil], []).unchecked if terms else ()
        values = gap_filling.fill_other_ground(log, given, may_be_fine="short_term" in unchecked)
    values = _weights(log, kind, choices) | log_doubts.add_doubts(log, values, tests)
    if strength := _design_strength(log.name, tested, values):
        messages = (f"Tests of {log.name} are not used: {error}" for error in errors)
        notes = tuple(Note("term_not_checked", (message,), "note") for message in messages)
        strength = with_ground_tests(replace(strength, notes=tested.notes + notes), [soil], [])
    counts = log.counts(values["spt_n"]) if "spt_n" in values else ()
    return GroundLayer(
        log.name,
        log.top_m,
        log.base_m,
        kind,
        values,
        soil,
        log.description,
        counts,
        strength,
        blows=tuple(log.blows if kind in GRANULAR else log.own_spts),
        has_own_spts=bool(log.own_spts),
        label=log.label,
    )


def _weights(log: LayerLog, kind: SoilKind | None, choices: Choices) -> LayerValues:
    soil = log.soil
    bulk = soil_values.unit_weight_of(soil)
    saturated = soil.record.saturated_unit_weight_kn_m3
    if bulk is None and kind == "void":
        return {
            "unit_weight_kn_m3": Value(0.0, "estimated", "that of a void"),
            "saturated_unit_weight_kn_m3": Value(WATER_KN_M3, "estimated", "that of water"),
        }
    if bulk is None:
        saturated = saturated or choices.saturated_unit_weight_kn_m3
        bulk = gap_filling.estimated_weight(log, kind)
        if choices.unit_weight_kn_m3:
            bulk = Value(choices.unit_weight_kn_m3, "typed", "typed on the footing")
    assert bulk.value
    if saturated:
        below_water = typed(saturated)
    elif bulk.value < LEAST_SATURATED_WEIGHT:
        below_water = Value(LEAST_SATURATED_WEIGHT, "estimated", "just above that of water")
    else:
        below_water = replace(bulk, source="the bulk weight")
    return {"unit_weight_kn_m3": bulk, "saturated_unit_weight_kn_m3": below_water}


def _origin(estimate: Value) -> Origin:
    return "correlated" if estimate.basis == "correlated" else "estimated"


def _design_strength(
    name: str, tested: DesignStrength, values: LayerValues
) -> DesignStrength | None:
    """Return a layer's strengths with their sources in full, as a footing on one soil has them."""
    terms = []
    phi, su = values.get("phi_deg"), values.get("su_kpa")
    if phi and phi.value and phi.is_estimate:
        source = f"soil {name}, {phi.source}"
        terms.append(drained_strength(name, source, _origin(phi), Strength(0.0, phi.value), None))
    elif phi and phi.value is not None:
        source = tested.drained_source or ""
        terms.append(replace(tested, source=source, c_kpa=values["c_kpa"].value))
    if su and su.value and su.is_estimate:
        terms.append(undrained_strength(f"soil {name}, {su.source}", _origin(su), su.value))
    elif su and su.value:
        terms.append(replace(tested, source=tested.undrained_source or ""))
    return reduce(join_terms, terms) if terms else None
