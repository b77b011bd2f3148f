"""Doubts about the site as a whole: the water, the end of the hole, and the depths that count."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from msgspec import structs

from geophi_tui.analysis.diagnostics import Amount, Note, Part
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.doubts.model import (
    LOG_DEEPER,
    Gap,
    Search,
    Target,
    UntriedDoubt,
    Weakness,
)
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.typical_values import FINE
from geophi_tui.analysis.ground.values import Key, Value, typed
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.text.units import Kind

PIER_LIKE_DEPTHS = 4
_MEAN_N_HINT = "Burland and Burbidge take each sand at its own N. Or found below the looser one."
_WATER_HINT = "Type the highest level that you expect. Enter takes the highest on record."


def _length(metres: float) -> Amount:
    return Amount(metres, Kind.LENGTH)


def _with_water(design: Design, depth: float) -> Design:
    assert design.layers
    return design.on_layers(replace(design.layers, water=typed(depth)))


def doubt_water(assessment: Assessment, ground: LayeredGround) -> Iterator[UntriedDoubt]:
    """Try water at the surface or, if there is a design level, at any higher level on record."""
    footing, hole, level = assessment.design.footing, ground.hole, ground.water_depth_m
    highest = min(hole.water_levels, default=None)
    hint = _WATER_HINT if highest is not None else ""
    target = Target("borehole", hole.id, "water_depth_m", highest, hint=hint)
    tried: tuple[Part, ...] = ("water at the surface",)
    if level is None:
        tried_depth, reason = 0.0, Note("no_water_level", (f"{hole.id} has no design water level",))
    elif ground.water.basis != "typed":
        record = "strike" if level == hole.struck_m else "standpipe reading"
        fact = f"{hole.id} has no design water level, so the {record} at "
        tried_depth, reason = 0.0, Note("water_struck", (fact, _length(level), " is taken"))
    elif highest is not None and highest < level:
        tried_depth, tried = highest, ("water at ", _length(highest))
        taken = (_length(highest), ", and the footing takes it at ", _length(level))
        if highest == hole.water_depth_m:
            reason = Note("overruled", (f"The design water level of {hole.id} is at ", *taken))
        else:
            found = f"In {hole.id} water was {hole.how_water_was_seen} at "
            reason = Note("water_struck", (found, *taken))
        if footing.water_depth_m is not None:
            target = target._replace(table="footing", record=footing.id)
    else:
        return
    search = Search(
        "water level",
        [tenths / 10 for tenths in range(int(20 * assessment.stressed_to_m) + 2)],
        partial(_with_water, assessment.design),
        lambda depth: ("at least ", _length(depth), " deep"),
    )
    weakness = Weakness(reason, tried, "anything", target, search)
    yield UntriedDoubt(hole.id, [weakness], _with_water(assessment.design, tried_depth))


def doubt_hole_end(assessment: Assessment, ground: LayeredGround) -> Iterator[UntriedDoubt]:
    """Try soft clay below a hole that ends within the stressed ground."""
    hole, end = ground.hole, ground.end_m
    if end >= assessment.stressed_to_m - 1e-9:
        return
    clay = FINE["soft"]
    numbers: dict[Key, float] = {"su_kpa": clay.su, "mv_m2_mn": clay.mv}
    numbers["unit_weight_kn_m3"] = numbers["saturated_unit_weight_kn_m3"] = clay.unit_weight
    values = {key: Value(number, "estimated") for key, number in numbers.items()}
    below = GroundLayer("soft clay", end, assessment.stressed_to_m, "clay", values)
    fact = (f"{hole.id} is only ", _length(end), " deep; the footing loads the ground to ")
    weakness = Weakness(
        Note("layer_unchecked", (*fact, _length(round(assessment.stressed_to_m, 2)))),
        ("soft clay below the hole (su ", Amount(clay.su, Kind.STRESS), f", mv {clay.mv:g})"),
        "anything",
        Target("borehole", hole.id, "layer", row=len(hole.layer), hint=LOG_DEEPER),
        gap=Gap("layers", ("below ", _length(end)), is_below_hole=True),
    )
    lowered = assessment.design.on_layers(replace(ground, layers=(*ground.layers, below)))
    yield UntriedDoubt(hole.id, [weakness], lowered)


def doubt_typed_thickness(design: Design) -> Iterator[UntriedDoubt]:
    """Try all the layers, since a typed thickness may leave out some that settle."""
    footing = design.footing
    if thickness := footing.layer_thickness_m:
        fact = ("Settlement is summed only to the typed ", _length(thickness), " below the base")
        reason = Note("settlement_cut_short", fact)
        target = Target("footing", footing.id, "layer_thickness_m")
        weakness = Weakness(reason, ("all the layers",), "anything", target)
        lowered = replace(design, footing=structs.replace(footing, layer_thickness_m=None))
        yield UntriedDoubt(footing.id, [weakness], lowered)


def doubt_mean_n(assessment: Assessment) -> Iterator[UntriedDoubt]:
    """Try each sand at its own N, since the mean N of IS 8009 can hide a looser layer."""
    settlement = assessment.settlement if assessment.design.footing.by_is8009 else None
    if settlement is None or not (chart := settlement.model.chart):
        return
    sands = zip(chart.own_n, chart.n, chart.shares, settlement.model.strata, strict=True)
    looser = [(float(own), float(n), s.name) for own, n, share, s in sands if share > 0 and own < n]
    if not looser:
        return
    own, mean, name = min(looser)
    reason = f"IS 8009 takes a mean N of {mean:.3g}, but that of {name} is only {own:.3g}"
    target = Target("footing", assessment.design.footing.id, "settlement_method", hint=_MEAN_N_HINT)
    tried = ("each sand at its own N",)
    weakness = Weakness(Note("mean_n", (reason,)), tried, "settlement", target)
    yield UntriedDoubt(name, [weakness], replace(assessment.design, sands_apart=True))


def doubt_depth_factors(assessment: Assessment) -> Iterator[UntriedDoubt]:
    """Try a deep footing without depth factors, since some of them grow without limit."""
    design, problem = assessment.design, assessment.problem
    uses_factors = METHODS[problem.method].depth and problem.depth_factors is not False
    side = min(problem.width_m, problem.length_m or problem.width_m)
    if uses_factors and problem.depth_m > PIER_LIKE_DEPTHS * side:
        reason = Note("not_shallow", ("D/B is above 4, which is beyond the depth factors",))
        target = Target("footing", design.footing.id, "depth_factors")
        problems = {term: replace(p, depth_factors=False) for term, p in design.problems.items()}
        weakness = Weakness(reason, ("no depth factors",), "anything", target)
        yield UntriedDoubt(design.footing.id, [weakness], replace(design, problems=problems))
