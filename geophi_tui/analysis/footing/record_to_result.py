"""From a footing's record to its result: its ground, its size, its checks and its doubts."""

from collections.abc import Mapping, Sequence

from geophi_tui.analysis.diagnostics import Amount, Note, Part, note_from_import
from geophi_tui.analysis.footing import one_soil, strata
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design, design_of
from geophi_tui.analysis.footing.doubts import (
    about_imports,
    against_tests,
    footing_warnings,
    judging,
    layer_warnings,
)
from geophi_tui.analysis.footing.doubts.judging import Judgement
from geophi_tui.analysis.footing.doubts.model import LOG_DEEPER, Gap, Target, ThingToSettle
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.footing.sizing import WIDEST_M, least_width, nearest_width
from geophi_tui.analysis.footing.strength import design_strength
from geophi_tui.analysis.ground.boreholes import BoreholeResult
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.values import Key
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import Footing
from geophi_tui.project.records.soil import FINE_KINDS, NATURAL_KINDS
from geophi_tui.text.display import percent
from geophi_tui.text.units import Kind

_OFFER_OF_DEPTH = "Enter takes the top of the natural ground, or type another depth."
_MEAN_STRENGTH = "EN 1997 needs a characteristic strength, but this footing uses the mean"


def analyse_footing(
    footing: Footing,
    source: ShearResult | SoilResult | None,
    soil: SoilResult | None,
    unique: bool,
    hole: BoreholeResult | None = None,
    soils_of_hole: Mapping[str, SoilResult] | None = None,
    tests_in_hole: Sequence[ShearResult] = (),
) -> FootingResult:
    """Check and size a footing. `source` is its strength's link, and `soil` what it stands on."""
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
        result.fail("source_error", f"{soil.record.id} has an error: ", *soil.errors[0].parts)
    if result.errors:
        return result
    try:
        if footing.borehole:
            ground = strata.ground_under(footing, hole, soils_of_hole or {}, tests_in_hole)
            _on_layers(result, ground)
        else:
            _on_one_soil(result, source, soil)
    except CalculationError as error:
        result.assessment = None
        result.refuse(error)
    _add_doubts_of_import(result, hole)
    return result


def _add_doubts_of_import(result: FootingResult, hole: BoreholeResult | None) -> None:
    things = list(about_imports.things_to_settle(result.record, hole.record if hole else None))
    result.to_settle = [*result.to_settle, *things]
    result.warnings += [thing.note for thing in things]
    result.warnings += [note_from_import(d) for d in result.record.doubt if not d.warns]


def _on_layers(result: FootingResult, ground: LayeredGround) -> None:
    footing = result.record
    result.ground, result.layers = ground, ground.layers
    founding = strata.founding_layer(ground, footing.depth_m)
    if not strata.can_found_on(founding):
        _refuse_founding(result, ground, founding)
        return
    assert founding.strength
    result.soil = founding.soil.record if founding.soil else None
    result.strength = founding.strength
    assessment = _assess(result, design_of(footing, founding.soil, founding.strength, ground))
    judge = judging.on_layers if result.assessment else judging.without_a_width
    _add_judgement(result, judge(assessment, ground))
    in_play = layer_warnings.layers_in_play(assessment, ground)
    reach = max(assessment.summed_to_m, assessment.stressed_to_m)
    for layer in ground.layers:
        if layer.top_m < reach or layer in in_play:
            result.estimates += _estimates(layer, assessment.problem.depth_m)
    if result.assessment is None:
        layer_warnings.note_hole_end(result, assessment, ground)
        return
    footing_warnings.warn(result, assessment, founding)
    layer_warnings.remark_on_layers(result, assessment, ground)
    zone = against_tests.zone_under(assessment.problem)
    result.nearby = against_tests.tests_near(founding, zone, ground.hole.id)
    if footing.approach() and footing.strength_basis == "mean" and any(map(_is_tested, in_play)):
        result.warn("mean_strength", _MEAN_STRENGTH)


def _is_tested(layer: GroundLayer) -> bool:
    strengths = (layer.values.get("su_kpa"), layer.values.get("phi_deg"))
    return any(value and value.basis == "tested" for value in strengths)


def _estimates(layer: GroundLayer, depth: float) -> list[tuple[GroundLayer, Key]]:
    """List a layer's estimates that are used. Above the base, only its weight is."""
    used: tuple[Key, ...] = ("unit_weight_kn_m3",)
    if layer.base_m > depth:
        used = ("su_kpa", "phi_deg", "spt_n", "mv_m2_mn", *used)
    return [(layer, key) for key in used if key in layer.values and layer.values[key].is_estimate]


def _refuse_founding(result: FootingResult, ground: LayeredGround, founding: GroundLayer) -> None:
    cause = "which has no strength; give its soil a kind or design values"
    if founding.kind == "void":
        cause = "which is a void"
    elif founding.kind:
        cause = "which cannot carry a footing unless its soil has a typed design strength"
    result.fail("no_strength", f"Its base is in {founding.name}, {cause}")
    natural = [x for x in ground.between(founding.base_m) if x.kind in NATURAL_KINDS]
    hole = ground.hole
    if natural:
        top, name = natural[0].top_m, natural[0].name
        parts = ("Take the base down to ", Amount(top, Kind.LENGTH), f", the top of {name}")
        target = Target("footing", result.record.id, "depth_m", top, hint=_OFFER_OF_DEPTH)
    else:
        end = Amount(ground.end_m, Kind.LENGTH)
        parts = (f"{hole.id} ends at ", end, " without reaching natural ground")
        target = Target("borehole", hole.id, "layer", row=len(hole.layer), hint=LOG_DEEPER)
    thing = ThingToSettle(founding.name, Note("poor_founding", parts), None, target)
    _add_judgement(result, Judgement([thing]))


def _on_one_soil(
    result: FootingResult, source: ShearResult | SoilResult | None, soil: SoilResult | None
) -> None:
    footing = result.record
    result.strength = strength = design_strength(footing, source, soil, result)
    design = design_of(footing, soil, strength, None)
    layer = one_soil.layer_of(design, strength, soil)
    result.layers = [layer]
    result.estimates = _estimates(layer, 0)
    assessment = _assess(result, design)
    zone = against_tests.tests_within(strength.tests, against_tests.zone_under(assessment.problem))
    result.nearby = list(filter(su_of, zone))
    lows = list(against_tests.lows_on_one_soil(assessment, layer, result.nearby))
    if design.loaded:
        _add_judgement(result, judging.on_one_soil(assessment, layer.doubted(lows)))
        result.warnings += strength.remarks
    else:
        # There is no verdict to try them against, so what is wrong with the tests is a warning.
        result.warnings += [*strength.notes, *(low.reason for _, low in lows)]
    was_tried = design.loaded and layer.kind in FINE_KINDS and "phi_deg" in layer.values
    if not (was_tried and strength.phi_deg is None):
        result.ground_gaps = [Gap(term) for term in strength.unchecked]
    if result.assessment is None:
        return
    if not zone:
        _note_no_test_nearby(result, strength.tests)
    footing_warnings.warn(result, assessment, layer)
    if design.approach and strength.uses_mean:
        result.warn("mean_strength", _MEAN_STRENGTH)


def _note_no_test_nearby(result: FootingResult, tests: Sequence[ShearResult]) -> None:
    has_depths = any(test.record.depth_m is not None for test in tests)
    if has_depths and all(note.code != "no_test_nearby" for note in result.warnings):
        result.note("no_test_nearby", f"No test lies {against_tests.UNDER_THE_BASE}")


def _add_judgement(result: FootingResult, judgement: Judgement) -> None:
    result.to_settle, result.ground_gaps = judgement.to_settle, judgement.gaps
    result.warnings += [*(thing.note for thing in judgement.to_settle), *judgement.notes]


def _assess(result: FootingResult, design: Design) -> Assessment:
    """Assess the footing at its typed width, or else at its least.

    With neither, the result gets no assessment, and the one nearest to passing is returned.
    """
    width = result.record.width_m
    if design.loaded:
        result.least_width_m = least_width(design)
    if design.loaded and result.least_width_m is None:
        nearest = Assessment(design, nearest_width(design))
        if width is None and design.footing.by_is8009:
            nearest.require_sand_in_range()
        widest = Amount(WIDEST_M, Kind.LENGTH)
        parts = ("No width up to ", widest, " passes; ", *_shortfall(nearest))
        if width is None:
            result.fail("no_width", *parts)
            result.load_without_width = (nearest.load or 0.0) - nearest.own_weight
            return nearest
        result.warn("no_width", *parts)
    result.assessment = Assessment(design, width or result.least_width_m or 0.0)
    if design.footing.by_is8009:
        result.assessment.require_sand_in_range()
    return result.assessment


def _shortfall(nearest: Assessment) -> tuple[Part, ...]:
    check = nearest.governing
    assert check
    if not check.fails:
        return ("none of those tried is within the pressure limit",)
    figure = "" if check.unresisted else f", at {percent(check.utilisation)} %"
    width = Amount(nearest.width, Kind.LENGTH)
    return "the best, about ", width, f", fails in {check.name}{figure}"
