"""Doubts about soils: one for each soil, with all its low values taken together."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

from msgspec import structs

from geophi_tui.analysis.diagnostics import Part
from geophi_tui.analysis.footing import one_soil
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.doubts.loaded_zone import as_loaded
from geophi_tui.analysis.footing.doubts.model import (
    Affects,
    Gap,
    Search,
    Target,
    UntriedDoubt,
    Weakness,
)
from geophi_tui.analysis.footing.strata import choices_of
from geophi_tui.analysis.ground.layer_values import ground_of
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.values import PROPERTIES, Key, Low
from geophi_tui.project.records import Footing

_Numbers = dict[Key, float]
_CONTRADICTED = ("weaker_in_log", "weaker_nearby", "weaker_no_depth", "fails_on_nearby")
_SLIPS = ("too_stiff", "spt_above_log")
_SLIP_ABOVE_EVIDENCE = 3
_NAME_A_SOIL = "Give this layer a soil, and type its values there; n on the Soils screen adds one."
_LOG_IT = "Log the weak ground as a layer of its own, with its own description."


def _round_numbers(least_power: int, greatest_power: int) -> list[float]:
    """List the numbers of two figures, from one power of ten to another."""
    powers = range(least_power - 1, greatest_power - 1)
    return [float(f"{figures}e{power}") for power in powers for figures in range(10, 100)]


_VALUES_TO_SEARCH: dict[Key, list[float]] = {
    "su_kpa": _round_numbers(0, 3),
    "phi_deg": [half / 2 for half in range(10, 101)],
    "spt_n": [float(n) for n in range(1, 101)],
    "youngs_modulus_kpa": _round_numbers(2, 6),
    "mv_m2_mn": _round_numbers(-2, 1)[::-1],
}


class _DoubtedValue(NamedTuple):
    """One value of one layer, with one of its low values."""

    layer: GroundLayer
    key: Key
    low: Low

    @property
    def affects(self) -> Affects:
        if self.key == "su_kpa":
            return "short_term"
        return "long_term" if self.key in ("c_kpa", "phi_deg") else "settlement"

    @property
    def suggests_a_typo(self) -> bool:
        """Whether a typing error is suspected, or a typed value is far above its evidence."""
        value, code = self.layer.values[self.key], self.low.reason.code
        if code in _SLIPS:
            return True
        is_contradicted = value.basis == "typed" and code in _CONTRADICTED
        return is_contradicted and (value.value or 0.0) > _SLIP_ABOVE_EVIDENCE * self.low.value

    @property
    def typed_key(self) -> Key:
        """The field that settles the doubt. A c' cannot be typed without its φ'."""
        return "phi_deg" if self.key == "c_kpa" else self.key

    @property
    def typed_with(self) -> dict[Key, float]:
        """The c' to type with a φ': the one in use, or 0 if c' is what is doubted."""
        if self.typed_key != "phi_deg" or not (cohesion := self.layer.get("c_kpa")):
            return {}
        return {"c_kpa": 0.0 if self.key == "c_kpa" else cohesion}

    def weakness(self, target: Target, search: Search | None, gap: Gap | None) -> Weakness:
        reason, is_slip = self.low.reason, self.suggests_a_typo
        return Weakness(reason, _tried(self), self.affects, target, search, gap, is_slip)


def _rank(key: Key, value: float) -> float:
    """Rank values of one kind, the weakest lowest."""
    return -value if key == "mv_m2_mn" else value


def _doubted_values(layer: GroundLayer) -> Iterator[_DoubtedValue]:
    """Yield each low value that is worse than the value in use, the weakest of each first."""
    for key, value in layer.values.items():
        for low in sorted(value.lows, key=lambda low: _rank(key, low.value)):
            if value.value is None or _rank(key, low.value) < _rank(key, value.value):
                yield _DoubtedValue(layer, key, low)


def _lowest(layer: GroundLayer) -> dict[Key, _DoubtedValue]:
    lowest: dict[Key, _DoubtedValue] = {}
    for each in _doubted_values(layer):
        lowest.setdefault(each.key, each)
    return lowest


def _tried(doubted: _DoubtedValue) -> tuple[Part, ...]:
    """Name the low values that were tried in the same check as this one."""
    parts: list[Part] = []
    lowest = _lowest(doubted.layer)
    if "mv_m2_mn" in lowest:
        lowest.pop("spt_n", None)  # A layer with an mv does not settle by its N.
    for key, each in lowest.items():
        if each.affects == doubted.affects:
            quantity = PROPERTIES[key]
            of_spts = key == "spt_n" and len(doubted.layer.counts) > 1
            is_capped = of_spts and doubted.layer.caps_counts_at(each.low.value)
            name = "each N halved and at most" if is_capped else quantity.name
            parts += [" and " if parts else "", f"{name} ", quantity.amount(each.low.value)]
    return tuple(parts)


def _target_field(table: Literal["soil", "footing"], record: str, doubted: _DoubtedValue) -> Target:
    """Suggest the value in use or, where the evidence is against that, the lower figure."""
    low, value = doubted.low, doubted.layer.values[doubted.typed_key]
    if low.reason.code == "su_alone":
        suggestion, what = low.value, "the low value that was tried"
    elif low.suggestion or low.reason.code in _CONTRADICTED:
        suggestion, what = low.suggestion or low.value, "the figure that the evidence points to"
    elif value.value is None or value.basis == "typed":
        return Target(table, record, doubted.typed_key)
    else:
        suggestion, what = value.value, "the one in use, and ends the doubt with no new evidence"
    hint = f"Type the value that you would design on. Enter takes {what}."
    return Target(table, record, doubted.typed_key, suggestion, hint=hint)


def _search(doubted: _DoubtedValue, name: str, design_with: Callable[[_Numbers], Design]) -> Search:
    key, others = doubted.typed_key, doubted.typed_with
    quantity, bound = PROPERTIES[key], "most" if key == "mv_m2_mn" else "least"
    beside = (", with c' ", PROPERTIES["c_kpa"].amount(others["c_kpa"])) if others else ()
    what = "design N" if key == "spt_n" else quantity.name
    return Search(
        f"{what} of {name}" if name else what,
        _VALUES_TO_SEARCH[key],
        lambda value: design_with({key: value} | others),
        lambda value: (f"at {bound} ", quantity.amount(value), *beside),
    )


def doubt_layers(assessment: Assessment, ground: LayeredGround) -> Iterator[UntriedDoubt]:
    by_soil: dict[str, dict[GroundLayer, GroundLayer]] = defaultdict(dict)
    for layer in ground.between(assessment.problem.depth_m):
        by_soil[layer.name][layer] = as_loaded(layer, assessment)
    for name, loaded in by_soil.items():
        doubted = [each for layer in loaded.values() for each in _doubted_values(layer)]
        if not doubted:
            continue
        doubted.sort(key=partial(_naming_order, stressed_to=assessment.stressed_to_m))
        layers = tuple(_lowered(loaded[x]) if x in loaded else x for x in ground.layers)
        lowered = assessment.design.on_layers(dataclasses.replace(ground, layers=layers))
        weaknesses = [_layer_weakness(each, assessment, ground) for each in doubted]
        yield UntriedDoubt(name, weaknesses, lowered)


def _naming_order(doubted: _DoubtedValue, stressed_to: float) -> tuple[float, bool, float]:
    """Sort the stressed ground first, weakest first, and then deeper layers by depth."""
    top = doubted.layer.top_m
    depth_rank = 0 if top < stressed_to else top
    return depth_rank, doubted.key != "c_kpa", _rank(doubted.key, doubted.low.value)


def _lowered(layer: GroundLayer) -> GroundLayer:
    for key, each in _lowest(layer).items():
        layer = layer.with_value(key, each.low.value)
    return layer


def _layer_weakness(
    doubted: _DoubtedValue, assessment: Assessment, ground: LayeredGround
) -> Weakness:
    layer, search = doubted.layer, None
    if layer.soil is None or doubted.low.needs_logging:
        row = ground.hole.row_below(layer.top_m)
        hint = _LOG_IT if doubted.low.needs_logging else _NAME_A_SOIL
        target = Target("borehole", ground.hole.id, "layer", row=row, hint=hint)
    elif layer.kind is None and not layer.has_strength:
        target = Target("soil", layer.name, "kind")
    else:
        target = _target_field("soil", layer.name, doubted)
        search = _search(doubted, layer.name, partial(_with_typed, assessment.design, layer.name))
    weakness = doubted.weakness(target, search, _gap(doubted))
    if weakness.gap and weakness.gap.name != "long_term" and layer.kind != "rock":
        is_stressed = layer.top_m < assessment.stressed_to_m
        return weakness._replace(listed="always" if is_stressed else "if worse")
    return weakness


def _gap(doubted: _DoubtedValue) -> Gap | None:
    layer, where = doubted.layer, (doubted.layer.name,)
    if layer.get(doubted.key) is not None or doubted.low.reason.code == "weaker_in_log":
        return None
    if doubted.affects == "settlement":
        return None if layer.has_stiffness else Gap("settlement", where)
    if not layer.has_strength:
        return Gap("layers", where)
    return Gap("long_term" if doubted.affects == "long_term" else "short_term", where)


def _with_typed(design: Design, name: str, values: _Numbers) -> Design:
    """Return the design as it would be if some values were typed on a soil."""
    assert design.layers
    soils = {layer.name: layer.soil for layer in design.layers.layers if layer.soil}
    record = structs.replace(soils[name].record, **{str(key): v for key, v in values.items()})
    soils[name] = dataclasses.replace(soils[name], record=record)
    return design.on_layers(ground_of(design.layers.hole, soils, choices_of(design.footing)))


def doubt_one_soil(design: Design, layer: GroundLayer) -> Iterator[UntriedDoubt]:
    lows = {key: each.low.value for key, each in _lowest(layer).items()}
    lowered = one_soil.with_values(design, lows)
    weaknesses = []
    for each in sorted(_doubted_values(layer), key=lambda each: each.key != "c_kpa"):
        search = _search(each, "", partial(one_soil.with_values, design))
        target = _target_on_one_soil(each, design.footing)
        gap = Gap("long_term") if each.low.reason.code == "su_alone" else None
        weaknesses.append(each.weakness(target, search, gap))
    if weaknesses:
        yield UntriedDoubt(layer.name or design.footing.id, weaknesses, lowered)


def _target_on_one_soil(doubted: _DoubtedValue, footing: Footing) -> Target:
    layer, key = doubted.layer, doubted.typed_key
    tests = layer.strength.tests if layer.strength else ()
    linked = [test for test in tests if test.record.id == footing.strength_from]
    if linked and key == ("su_kpa" if linked[0].undrained else "phi_deg"):
        return Target("footing", footing.id, "strength_from")
    on_the_footing = {"su_kpa": footing.su_kpa, "phi_deg": footing.phi_deg}.get(key) is not None
    if layer.soil and not on_the_footing:
        return _target_field("soil", layer.name, doubted)
    if linked:
        return Target("footing", footing.id, "soil")
    return _target_field("footing", footing.id, doubted)
