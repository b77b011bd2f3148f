"""The ground on paper: one table of design values with the basis of each, and the drawn logs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.stiffness import poisson_of
from geophi_tui.analysis.ground.values import STIFFNESSES, Key
from geophi_tui.plots.boreholes import figure_of
from geophi_tui.plots.log_picture import height_of, in_parts
from geophi_tui.plots.logs import Log
from geophi_tui.project.records import Soil
from geophi_tui.report.accounts.ground_values import span_of, value_in_words
from geophi_tui.report.blocks import Block, Column, Table, Text
from geophi_tui.report.layout import TEXT_WIDTH_MM, Picture
from geophi_tui.text.display import Display, first_few
from geophi_tui.text.units import Kind

_Rows = tuple[tuple[str, ...], ...]
_ABREAST = 6
_BASES = (
    "Typed values are the designer's. Tested ones come from the soil's tests, correlated ones from "
    "its SPTs, and estimated ones from the log's words or from other holes. N is a layer's "
    "mean; a footing takes only the SPTs within its reach."
)


def _basis(layer: GroundLayer, key: Key) -> str:
    basis, strength = layer.values[key].basis, layer.strength
    if strength is None:
        return basis
    origin = strength.undrained_origin if key == "su_kpa" else strength.drained_origin
    return f"{basis}, characteristic" if origin == "characteristic" else basis


def _weight(layer: GroundLayer, display: Display) -> str:
    if (bulk := layer.get("unit_weight_kn_m3")) is None:
        return ""
    weights = dict.fromkeys((bulk, layer.get("saturated_unit_weight_kn_m3") or bulk))
    figures = " / ".join(display.figure(weight, Kind.UNIT_WEIGHT) for weight in weights)
    return f"{figures} {layer.values['unit_weight_kn_m3'].basis}"


def _undrained(layer: GroundLayer, display: Display) -> str:
    if (su := layer.get("su_kpa")) is None:
        return "unknown" if "su_kpa" in layer.values else ""
    return f"{display.figure(su, Kind.STRESS)} {_basis(layer, 'su_kpa')}"


def _drained(layer: GroundLayer, display: Display) -> str:
    if (phi := layer.get("phi_deg")) is None:
        return "unknown" if "phi_deg" in layer.values else ""
    c = display.figure(layer.get("c_kpa") or 0, Kind.STRESS)
    return f"{c}, {display.brief(phi, Kind.ANGLE)} {_basis(layer, 'phi_deg')}"


def _used_with(key: Key, soil: Soil, display: Display) -> list[str]:
    if key == "youngs_modulus_kpa":
        return [f"ν {poisson_of(soil):g}"]
    others = {"λ": soil.consolidation_factor} if key != "spt_n" else {}
    if key == "compression_index":
        others = {"Cs": soil.swelling_index, "e0": soil.void_ratio, "OCR": soil.ocr} | others
    words = [f"{name} {value:g}" for name, value in others.items() if value is not None]
    if soil.preconsolidation_kpa and key != "mv_m2_mn":
        words.append(f"σp {display.brief(soil.preconsolidation_kpa, Kind.STRESS)}")
    return words


def _stiffness(layer: GroundLayer, display: Display) -> str:
    parts = []
    for key in STIFFNESSES:
        if (value := layer.values.get(key)) is None:
            continue
        others = _used_with(key, layer.soil.record, display) if layer.soil and value.value else []
        parts.append(f"{', '.join([value_in_words(key, value, display), *others])} {value.basis}")
    return "; ".join(parts)


def _rows(result: FootingResult, display: Display) -> _Rows:
    rows = []
    for layer in result.layers:
        name, depths = layer.name or "Typed on the footing", "all"
        if result.ground:
            depths = span_of(layer.top_m, layer.base_m, display)
        elif result.record.strength_from not in ("", layer.name):
            name += f", with the strength of {result.record.strength_from}"
        cells = (each(layer, display) for each in (_weight, _undrained, _drained, _stiffness))
        rows.append((depths, name, *cells))
    return tuple(rows)


def _water(result: FootingResult, display: Display) -> str:
    level = result.ground.water_depth_m if result.ground else result.record.water_depth_m
    if level is None:
        return "No water level is given, so it is taken as deep"
    source = result.ground.water.source if result.ground else "typed"
    return f"Water is at {display.brief(level, Kind.LENGTH)}, {source}"


def _label(hole: str, footings: Iterable[str], is_only_ground: bool) -> str:
    names = first_few(list(footings), 3)
    if not hole:
        return names
    return hole if is_only_ground else f"{hole} for {names}"


def design_values(results: Sequence[FootingResult], display: Display) -> list[Block]:
    """Tabulate each ground once. A hole whose values differ between footings is given for each."""
    by_hole: dict[str, dict[_Rows, dict[str, None]]] = defaultdict(dict)
    for result in results:
        if result.layers:
            grounds = by_hole[result.record.borehole]
            grounds.setdefault(_rows(result, display), {})[result.record.id] = None
    rows = []
    for hole, grounds in sorted(by_hole.items()):
        for layers, footings in grounds.items():
            label = _label(hole, footings, len(grounds) == 1)
            rows += [["" if n else label, *layer] for n, layer in enumerate(layers)]
    if not rows:
        return []
    length, weight, stress = map(display.unit, (Kind.LENGTH, Kind.UNIT_WEIGHT, Kind.STRESS))
    labels = ("Ground", "Depth", "Soil", "Unit weight", "su", "c', φ'", "Stiffness")
    units = ("", length, "", f"{weight}, bulk / wet", stress, stress, "")
    columns = [Column(label, unit, left=True) for label, unit in zip(labels, units, strict=True)]
    table = Table(columns, rows, small=True).without_blank_columns()
    return [table, water_levels(results, display), Text(_BASES, "dim")]


def water_levels(results: Sequence[FootingResult], display: Display) -> Text:
    grounds: dict[str, dict[str, None]] = {}
    for result in filter(lambda each: each.layers, results):
        footing = result.record
        is_from_hole = footing.borehole and footing.water_depth_m is None
        name = footing.borehole if is_from_hole else footing.id
        grounds.setdefault(_water(result, display), {})[name] = None
    each = (f"{water} ({first_few(list(names), 6)})" for water, names in grounds.items())
    return Text(" ".join(f"{words}." for words in (each if len(grounds) > 1 else grounds)))


def drawn_log(log: Log) -> list[Picture]:
    parts = in_parts(log, TEXT_WIDTH_MM) if log.layers else []
    return [
        Picture(figure_of(part), TEXT_WIDTH_MM, height_of([part], TEXT_WIDTH_MM)) for part in parts
    ]


def logs_side_by_side(logs: Sequence[Log]) -> Iterator[Picture]:
    """Draw logs in rows. Those of a row share a scale, and one that is long is drawn alone."""
    narrow = TEXT_WIDTH_MM / _ABREAST
    short = [log for log in logs if log.layers and len(in_parts(log, narrow)) == 1]
    for start in range(0, len(short), _ABREAST):
        row = short[start : start + _ABREAST]
        yield Picture(figure_of(*row), TEXT_WIDTH_MM, height_of(row, TEXT_WIDTH_MM))
    for log in logs:
        if log not in short:
            yield from drawn_log(log)
