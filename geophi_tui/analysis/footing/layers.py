"""The layers under a footing, each with the strength and stiffness of its soil."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from geophi_tui.analysis.footing.strength import (
    DesignStrength,
    Term,
    UntestedError,
    strength_of_soil,
)
from geophi_tui.analysis.ground.boreholes import BoreholeResult
from geophi_tui.analysis.ground.soils import GRANULAR, SoilResult
from geophi_tui.analysis.ground.stiffness import compressibility_of, elasticity_of
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.profile import Profile, Stratum
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.records import Borehole, Footing


@dataclass(frozen=True)
class GroundLayer:
    """`lack` says why it has no strength. A `borrowed` weight is the footing's."""

    stratum: Stratum
    soil: SoilResult | None
    strength: DesignStrength | None
    lack: str = ""
    borrowed: bool = False

    @property
    def name(self) -> str:
        return self.stratum.name

    def problem(self, like: Problem, term: Term) -> Problem | None:
        """A footing's problem on this soil. With one kind of strength, that serves both terms."""
        if (strength := self.strength) is None or self.soil is None:
            return None
        undrained = strength.su_kpa is not None and (
            term == "short_term" or strength.phi_deg is None
        )
        return replace(
            like,
            su_kpa=strength.su_kpa if undrained else None,
            c_kpa=None if undrained else strength.c_kpa,
            phi_deg=None if undrained else strength.phi_deg,
            unit_weight_kn_m3=self.stratum.unit_weight,
            saturated_unit_weight_kn_m3=self.stratum.saturated_unit_weight,
            void_ratio=self.soil.record.void_ratio,
        )


@dataclass(frozen=True)
class LayeredGround:
    """The layers as far down as their weights are known; `ending` says what stops them."""

    hole: Borehole
    layers: tuple[GroundLayer, ...]
    water_depth_m: float | None
    ending: str

    @cached_property
    def profile(self) -> Profile:
        water = math.inf if self.water_depth_m is None else self.water_depth_m
        return Profile(tuple(layer.stratum for layer in self.layers), water)

    @property
    def end_m(self) -> float:
        return self.layers[-1].stratum.base if self.layers else 0.0

    def between(self, top: float, base: float = math.inf) -> list[GroundLayer]:
        return [x for x in self.layers if x.stratum.base > top + 1e-9 and x.stratum.top < base]

    def problems(self, like: Problem, depth: float) -> dict[Term, Problem]:
        """Those of the founding soil, in each term that any layer below has a strength for."""
        layers = self.between(depth)
        strengths = [layer.strength for layer in layers if layer.strength]
        wanted: dict[Term, bool] = {
            "long_term": any(each.phi_deg is not None for each in strengths),
            "short_term": any(each.su_kpa is not None for each in strengths),
        }
        like = replace(like, depth_m=depth, water_depth_m=self.water_depth_m)
        return {t: p for t, has in wanted.items() if has and (p := layers[0].problem(like, t))}


def _joined(hole: Borehole) -> list[tuple[float, float, str]]:
    """Neighbours of one soil are one layer."""
    spans: list[tuple[float, float, str]] = []
    for top, base, layer in hole.spans:
        if spans and layer.soil == spans[-1][2]:
            spans[-1] = (spans[-1][0], base, layer.soil)
        elif base > top:
            spans.append((top, base, layer.soil))
    return spans


def _with_stiffness(stratum: Stratum, soil: SoilResult, footing: Footing) -> Stratum:
    """Sand or gravel with none settles by this hole's SPTs in it or, with none, the site's mean."""
    record, clay = soil.record, compressibility_of(soil.record, soil.record.void_ratio)
    elasticity, mv = elasticity_of(record, footing), None if clay else soil.mv_m2_mn
    stratum = replace(stratum, elasticity=elasticity, clay=clay, mv=mv)
    if stratum.settles or record.kind not in GRANULAR or not (blows := soil.logged.blows):
        return stratum
    own = [
        (b.depth_m, b.n60)
        for b in blows
        if b.hole == footing.borehole and stratum.top <= b.depth_m <= stratum.base
    ]
    elsewhere = [(math.inf, mean([blow.n60 for blow in blows]))]
    return replace(
        stratum, blows=tuple(own or elsewhere), preconsolidation=record.preconsolidation_kpa
    )


def ground_of(
    footing: Footing, hole: BoreholeResult | None, soils: Mapping[str, SoilResult]
) -> LayeredGround:
    name = footing.borehole
    if hole is None:
        raise CalculationError("broken_link", f"broken link: no borehole is called '{name}'")
    typed = (footing.c_kpa, footing.phi_deg, footing.su_kpa)
    if footing.strength_from or footing.soil or any(value is not None for value in typed):
        raise CalculationError(
            "two_strengths", f"clear the borehole {name}, or the footing's own soil and strength"
        )
    sources: list[BoreholeResult | SoilResult] = [hole, *soils.values()]
    for source in sources:
        if source.errors:
            raise CalculationError(
                "source_error", f"{source.record.id} has an error: {source.errors[0].message}"
            )
    layers, ending = [], f"{name} ends"
    for top, base, soil_name in _joined(hole.record):
        soil, label = soils.get(soil_name), soil_name or f"the layer at {top:g} m"
        own = soil.unit_weight_kn_m3 if soil else None
        if not (weight := own or footing.unit_weight_kn_m3):
            ending = f"{label} has no unit weight"
            break
        saturated = (soil and soil.record.saturated_unit_weight_kn_m3) or own
        stratum = Stratum(
            label, top, base, weight, saturated or footing.saturated_unit_weight_kn_m3 or weight
        )
        strength, lack = None, f"{label} has no soil"
        if soil:
            stratum = _with_stiffness(stratum, soil, footing)
            try:
                strength, lack = strength_of_soil(soil, footing.strength_basis), ""
            except UntestedError:
                lack = f"{label} has no strength"
            except CalculationError as error:
                lack = str(error)
        layers.append(GroundLayer(stratum, soil, strength, lack, borrowed=not own))
    water = hole.record.water_depth_m if footing.water_depth_m is None else footing.water_depth_m
    return LayeredGround(hole.record, tuple(layers), water, ending)


def founding_layer(ground: LayeredGround, depth: float | None) -> GroundLayer:
    if depth is None:
        raise CalculationError("incomplete", "needs its depth")
    if not (layers := ground.between(depth)):
        if ground.end_m < (ground.hole.spans[-1][1] if ground.hole.layer else 0):
            raise CalculationError(
                "incomplete", f"{ground.ending}; give it one, or give the footing one for all such"
            )
        raise CalculationError(
            "below_hole",
            f"its base at {depth:g} m is not above the end of {ground.hole.id}, at "
            f"{ground.end_m:g} m",
        )
    if layers[0].strength is None:
        raise CalculationError(
            "no_strength",
            f"it is founded where {layers[0].lack}; give it design values on the Soils "
            "screen, or go deeper",
        )
    return layers[0]
