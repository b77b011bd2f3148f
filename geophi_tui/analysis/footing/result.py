"""A footing's result: its checks, its verdict and its least width."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from geophi_tui.analysis.diagnostics import Findings, Stress
from geophi_tui.analysis.footing import cautions
from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.evidence import check_evidence
from geophi_tui.analysis.footing.layer_cautions import Gap, check_layers
from geophi_tui.analysis.footing.layers import founding_layer, ground_of
from geophi_tui.analysis.footing.resolving import design_of
from geophi_tui.analysis.footing.sizing import WIDEST_M, least_width
from geophi_tui.analysis.footing.strength import DesignStrength, design_strength
from geophi_tui.analysis.ground.boreholes import BoreholeResult
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.bearing.capacity import unused_options
from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED
from geophi_tui.mechanics.bearing.factors import METHODS
from geophi_tui.mechanics.bearing.problem import MethodName
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.records import Footing, Soil

Unchecked = Literal["settlement", "short_term", "long_term", "own_weight", "layers"]


class MethodResult(NamedTuple):
    """The footing by one method, or nothing; `remark` says what the method could not take.

    `names_method` is whether the remark starts with the method's name.
    """

    assessment: Assessment | None
    remark: str
    names_method: bool


@dataclass(eq=False)
class FootingResult(Findings):
    """`assessment` is at the width given or, where that is blank, at the least width.

    `nearby` are the undrained tests within the ground that the footing stresses. `record` has
    what it takes from any footing that it is like; a bare pattern for others has no result.
    """

    record: Footing
    soil: Soil | None = None
    strength: DesignStrength | None = None
    assessment: Assessment | None = None
    least_width_m: float | None = None
    nearby: list[ShearResult] = field(default_factory=list)
    layer_gaps: list[Gap] = field(default_factory=list)
    is_pattern: bool = False

    @property
    def verdict(self) -> Literal["passes", "fails"] | None:
        """None without a load. One that passes may still leave something `unchecked`."""
        if any(note.code == "no_width" for note in self.errors):
            return "fails"
        if self.assessment is None or not self.record.loaded:
            return None
        return "passes" if self.assessment.passes else "fails"

    @property
    def unchecked(self) -> list[Unchecked]:
        """What could fail the footing, and has not been worked out."""
        if self.assessment is None or self.strength is None:
            return []
        footing, found = self.record, list[Unchecked](self.strength.unchecked)
        if not self.assessment.design.settles:
            found.append("settlement")
        scheduled = footing.width_m is None or (footing.like and footing.loaded)
        if scheduled and footing.depth_m and not footing.footing_unit_weight_kn_m3:
            found.append("own_weight")
        return list(dict.fromkeys([*found, *self.layer_gaps]))

    @property
    def utilisation(self) -> float | None:
        """In bearing."""
        check = self.assessment.checks.get("bearing") if self.assessment else None
        return check.utilisation if check else None

    @property
    def utilisation_basis(self) -> str | None:
        if self.assessment is None or self.utilisation is None:
            return None
        return self.assessment.design.approach or f"F = {self.record.safety_factor:g}"

    @property
    def governs(self) -> str | None:
        """The limit that sets the allowable pressure; None where settlement is not checked."""
        here = self.assessment
        if here is None or here.settlement is None or here.capacity is None:
            return None
        settles = here.settlement.limit_net_kpa < here.capacity.q_safe_net_kpa
        return "settlement" if settles else "shear"

    @cached_property
    def width_set_by(self) -> Check | None:
        """The check that fails one step below the least width."""
        if self.assessment is None or self.least_width_m is None:
            return None
        design = self.assessment.design
        narrower = round(self.least_width_m - design.step_m, 9)
        return Assessment(design, narrower).governing if narrower > 0 else None

    @cached_property
    def assumptions(self) -> list[str]:
        return cautions.assumptions(self.assessment) if self.assessment else []

    @cached_property
    def methods(self) -> dict[MethodName, MethodResult]:
        if self.assessment is None:
            return {}
        results = {}
        for name in METHODS:
            design = self.assessment.design.by_method(name)
            remarks = unused_options(replace(design.problem, void_ratio=None))
            try:
                other = Assessment(design, self.assessment.width)
                remark = "; ".join(filter(None, (*remarks, other.working.remark)))
                results[name] = MethodResult(other, remark, bool(remarks))
            except CalculationError as error:
                results[name] = MethodResult(None, str(error), error.code == "not_in_method")
        return results

    @cached_property
    def combinations(self) -> dict[str, Check]:
        """The worst bearing case of each EN 1997 combination, in the chosen approach or not."""
        if self.assessment is None or not self.assessment.design.approach:
            return {}
        return {name: self.assessment.bearing(name) for name in RECOMMENDED}

    def design_gross_kpa(self, combination: str) -> float | None:
        """Rd / A' in the worst bearing case of a combination."""
        assert self.assessment
        check = self.combinations[combination]
        capacity = self.assessment.working_of(check).capacity
        return check.resistance / capacity.effective_area_m2 if capacity else None


def analyse_footing(
    footing: Footing,
    source: ShearResult | SoilResult | None,
    soil: SoilResult | None,
    unique: bool,
    hole: BoreholeResult | None,
    soils_of_hole: Mapping[str, SoilResult],
) -> FootingResult:
    result = FootingResult(footing, soil.record if soil else None)
    result.check_name(footing.id, unique)
    result.check(footing)
    for row in footing.partial_factors:
        result.check(row, f"{row.id}: ")
    for action in footing.action:
        result.check(action, f"Action {action.id}: ")
    if footing.soil and soil is None:
        result.fail("broken_link", f"Broken link: no soil is called '{footing.soil}'")
    elif soil and soil.errors:
        result.fail("source_error", f"{soil.record.id} has an error: {soil.errors[0].message}")
    if result.errors:
        return result
    try:
        layers = ground_of(footing, hole, soils_of_hole) if footing.borehole else None
        if layers:
            founding = founding_layer(layers, footing.depth_m)
            assert founding.soil and founding.strength
            soil, strength, result.soil = founding.soil, founding.strength, founding.soil.record
        else:
            strength = design_strength(footing, source, soil, result)
        result.strength = strength
        result.assessment = here = _assess(result, design_of(footing, soil, strength, layers))
    except CalculationError as error:
        result.refuse(error)
        return result
    cautions.warn(result, here, result.soil)
    strengths = [strength]
    if layers:
        result.layer_gaps = check_layers(result, here, layers)
        stressed = layers.between(here.problem.depth_m, here.stressed_to_m)
        strengths = [layer.strength for layer in stressed if layer.strength]
    if here.design.approach and any(each.uses_mean for each in strengths):
        result.warn("mean_strength", "EN 1997 factors a characteristic strength; this is the mean")
    drained = here.design.problems.get("long_term")
    drained = drained and replace(drained, width_m=here.width)
    result.nearby = check_evidence(strength, here.problem, drained, result)
    _try_nearby(result, here)
    return result


def _try_nearby(result: FootingResult, here: Assessment) -> None:
    """Where the tests under the base would fail a footing that passes, say by how much."""
    short = here.design.problems.get("short_term")
    if not (short and short.undrained and result.nearby and result.verdict == "passes"):
        return
    su = mean([su_of(test) or 0.0 for test in result.nearby])
    if su < short.su_kpa:
        design = replace(here.design, problems={"short_term": replace(short, su_kpa=su)})
        if (check := Assessment(design, here.width).checks["bearing"]).fails:
            result.warn(
                "fails_on_nearby",
                *("On the tests within 2B of the base alone (mean su ", Stress(su), ") it fails "),
                f"in bearing, at {100 * check.utilisation:.0f} %",
            )


def _assess(result: FootingResult, design: Design) -> Assessment:
    width = result.record.width_m
    if design.loaded:
        result.least_width_m = least_width(design)
    if design.loaded and result.least_width_m is None:
        widest = Assessment(design, WIDEST_M).governing
        assert widest
        cause = f"width up to {WIDEST_M:g} m passes; at that width it still fails in {widest.name}"
        if width is None:
            raise CalculationError("no_width", f"no {cause}")
        result.warn("no_width", f"No {cause}")
    return Assessment(design, width or result.least_width_m or 0.0)
