"""The values of the ground in words, each under its basis."""

from collections.abc import Sequence
from typing import get_args

from geophi_tui.analysis.diagnostics import worded
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.values import PROPERTIES, Basis, Key, Value
from geophi_tui.report.blocks import Pairs
from geophi_tui.text.display import Display, joined_with_and
from geophi_tui.text.units import Kind


def value_in_words(key: Key, value: Value, display: Display) -> str:
    about = PROPERTIES[key]
    if value.value is None:
        return about.name
    return f"{about.name} {worded([about.amount(value.value)], display)}"


def _by_basis(layer: GroundLayer, display: Display) -> str:
    """Write, for example, "Typed: su 60 kPa. Estimated: unit weight 19 kN/m³. Unknown: φ'."."""
    values = {key: layer.values[key] for key in PROPERTIES if key in layer.values}
    if layer.get("saturated_unit_weight_kn_m3") == layer.get("unit_weight_kn_m3"):
        del values["saturated_unit_weight_kn_m3"]
    if layer.get("c_kpa") == 0:
        del values["c_kpa"]
    sentences = []
    for basis in get_args(Basis):
        named = [value_in_words(key, v, display) for key, v in values.items() if v.basis == basis]
        if named:
            sentences.append(f"{basis.capitalize()}: {', '.join(named)}.")
    return " ".join(sentences)


def span_of(top_m: float, base_m: float, display: Display) -> str:
    return f"{display.number(top_m, Kind.LENGTH)}–{display.number(base_m, Kind.LENGTH)}"


def layer_values(ground: LayeredGround, display: Display) -> Pairs:
    rows = [
        (span_of(each.top_m, each.base_m, display), f"{each.name}. {_by_basis(each, display)}")
        for each in ground.layers
    ]
    water = "Unknown: no level is given, so it is taken as deep."
    if ground.water_depth_m is not None:
        water = f"At {display.length(ground.water_depth_m)}, {ground.water.source}."
    return Pairs([*rows, ("Water", water)])


def estimates_in_words(estimates: Sequence[tuple[GroundLayer, Key]]) -> str:
    """Name the estimates, as in "su and mv of Firm clay; unit weight of Made ground"."""
    by_soil: dict[str, dict[str, None]] = {}
    for layer, key in estimates:
        by_soil.setdefault(layer.name, {})[PROPERTIES[key].name] = None
    soils_by_values: dict[str, list[str]] = {}
    for soil, names in by_soil.items():
        soils_by_values.setdefault(joined_with_and(list(names)), []).append(soil)
    return "; ".join(
        f"{names} of {joined_with_and(soils)}" for names, soils in soils_by_values.items()
    )
