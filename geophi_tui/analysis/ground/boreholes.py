"""A borehole's checks, and what the holes together say of each soil."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.mechanics import spt
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.project.records import Borehole, LabResult, Spt
from geophi_tui.text.display import first_few

HEAVY_KN_M3 = 22.0
"""Stands for an unknown unit weight in CN, where a heavier soil gives a lower φ."""


@dataclass(eq=False)
class BoreholeResult(Findings):
    record: Borehole

    @property
    def depth_m(self) -> float | None:
        return self.record.layer[-1].base_m if self.record.layer else None


class Blow(NamedTuple):
    """An SPT in a layer. `rated` is whether its energy is known."""

    hole: str
    depth_m: float
    n: float
    n60: float
    n1: float
    refusal: bool
    rated: bool

    @property
    def phi_deg(self) -> float:
        return spt.friction_angle(self.n1)


@dataclass(frozen=True)
class Logged:
    """All that the boreholes hold of one soil. `layers` are hole, top, base and description."""

    layers: tuple[tuple[str, float, float, str], ...] = ()
    blows: tuple[Blow, ...] = ()
    lab: tuple[LabResult, ...] = ()

    def values(self, key: str) -> list[float]:
        return [value for result in self.lab if (value := getattr(result, key, None)) is not None]


def analyse_borehole(hole: Borehole, soils: Collection[str], unique: bool) -> BoreholeResult:
    result = BoreholeResult(hole)
    result.check_name(hole.id, unique)
    result.check(hole)
    for number, (top, base, layer) in enumerate(hole.spans, 1):
        place = f"Layer {number}"
        if not result.check(layer, f"{place}: "):
            continue
        if layer.base_m is None:
            result.fail("incomplete", f"{place} needs its base")
        elif base < top:
            result.fail(
                "layers_out_of_order", f"{place} ends at {base:g} m, above its top at {top:g} m"
            )
        elif layer.top_m is not None and not math.isclose(layer.top_m, top, abs_tol=1e-6):
            fault = "leaving a gap" if layer.top_m > top else "so they overlap"
            above = f"the one above ends at {top:g} m" if number > 1 else "the ground is at 0"
            result.fail("layer_gap", f"{place} starts at {layer.top_m:g} m and {above}, {fault}")
        if layer.soil and layer.soil not in soils:
            result.fail("broken_link", f"{place}: broken link: no soil is called '{layer.soil}'")
    tables: dict[str, Sequence[Spt | LabResult]] = {"SPT": hole.spt, "Laboratory result": hole.lab}
    for name, rows in tables.items():
        for number, row in enumerate(rows, 1):
            result.check(row, f"{name} {number}: ")
        if lost := [
            n for n, row in enumerate(rows, 1) if hole.layer and not hole.layer_at(row.depth_m)
        ]:
            result.note("outside_layers", f"{name} {first_few(lost, 4)}: in no layer, so not used")
    if blank := [n for n, test in enumerate(hole.spt, 1) if test.n is None]:
        result.note("incomplete", f"SPT {first_few(blank, 4)}: no N, so not used")
    if odd := {
        t.energy_pct
        for t in hole.spt
        if t.energy_pct is not None and not spt.credible(t.energy_pct)
    }:
        result.note("energy_assumed", f"An energy of {min(odd):g} % is not credible; 60 % is taken")
    if hole.struck_m is not None and hole.struck_m < (
        math.inf if hole.water_depth_m is None else hole.water_depth_m
    ):
        designed = "deep" if hole.water_depth_m is None else f"at {hole.water_depth_m:g} m"
        say = result.warn if hole.water_depth_m is None else result.note
        say(
            "water_struck",
            f"Water was struck at {hole.struck_m:g} m, but the design level is {designed}",
        )
    return result


def _effective_stress(hole: Borehole, depth: float, weights: Mapping[str, float]) -> float:
    total = sum(
        weights.get(layer.soil, HEAVY_KN_M3) * max(0, min(base, depth) - top)
        for top, base, layer in hole.spans
    )
    head = 0 if hole.water_depth_m is None else max(0, depth - hole.water_depth_m)
    return total - WATER_KN_M3 * head


def blows_of(hole: Borehole, weights: Mapping[str, float]) -> list[tuple[str, Blow]]:
    """Each usable SPT, with the soil that it is in."""
    found = []
    for test in hole.spt:
        if (
            test.depth_m is not None
            and test.n is not None
            and (layer := hole.layer_at(test.depth_m))
        ):
            n60 = spt.n60(test.n, test.energy_pct)
            n1 = n60 * spt.overburden_factor(_effective_stress(hole, test.depth_m, weights))
            rated = spt.credible(test.energy_pct)
            found.append(
                (layer.soil, Blow(hole.id, test.depth_m, test.n, n60, n1, test.refusal, rated))
            )
    return found


def logged_soils(
    holes: Sequence[BoreholeResult], weights: Mapping[str, float]
) -> dict[str, Logged]:
    """A hole with an error gives no evidence, since its depths may belong to other layers."""
    layers, blows, lab = defaultdict(list), defaultdict(list), defaultdict(list)
    for result in holes:
        hole = result.record
        for top, base, layer in hole.spans:
            layers[layer.soil].append((hole.id, top, base, layer.description))
        if result.errors:
            continue
        for soil, blow in blows_of(hole, weights):
            blows[soil].append(blow)
        for row in hole.lab:
            if within := hole.layer_at(row.depth_m):
                lab[within.soil].append(row)
    return {
        soil: Logged(tuple(layers[soil]), tuple(blows[soil]), tuple(lab[soil])) for soil in layers
    }
