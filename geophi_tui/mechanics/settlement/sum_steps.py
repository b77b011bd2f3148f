"""The printed form of one footing's settlement, route by route and layer by layer.

The steps must already have B', L', D, the net pressure p and the overburden σ'_0 at the base.
"""

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.settlement import (
    burland_burbidge,
    consolidation_steps,
    elastic_steps,
    is8009,
    sand,
)
from geophi_tui.mechanics.settlement.layered import LayeredSettlement
from geophi_tui.mechanics.steps import Steps, sum_of


def record_settlement(steps: Steps, model: LayeredSettlement, pressure: float) -> None:
    """Record each route that adds to the settlement, and then their sum, s."""
    if model.length == model.width:
        steps.given("m", 1, "number", "L'/B' of a square")
    else:
        steps.record("m", "L'/B'", model.length / model.width)
    parts = model.chart.record(steps, pressure) if model.chart else []
    if model.founding_sands and (not model.chart or elastic_steps.has_looser_sand(model, pressure)):
        parts += _record_founding_sands(steps, model, pressure)
    parts += elastic_steps.record(steps, model, pressure)
    parts += consolidation_steps.record(steps, model, pressure)
    formula = sum_of(parts)
    if model.chart:
        steps.begin("The correction for depth", f"Fox (1948) with ν = 0.5; {is8009.SOURCE}")
        is8009.fox_factor(model.width, model.length, model.depth, steps)
        formula = f"({formula})*f_D" if len(parts) > 1 else f"{formula}*f_D"
        if model.rules.rigid:
            steps.given("f_R", is8009.RIGIDITY, "number", "for a rigid base, at second hand")
            formula += "*f_R"
    steps.begin("The whole settlement")
    steps.record("s", formula, 1000 * model.total(pressure), "size")


def _record_founding_sands(steps: Steps, model: LayeredSettlement, pressure: float) -> list[str]:
    """Record each sand's mean N and share, and their mean N_m. Return any settlements' symbols.

    By IS 8009 the means serve only to say how much looser the deeper sand is.
    """
    numbers = [number for number, each in enumerate(model.founding_sands, 1) if each.share > 0]
    for number in numbers:
        _record_sand(steps, model, number, pressure)
    weighted = sum_of(f"f_{number}*N_m{number}" for number in numbers)
    whole = sum_of(f"f_{number}" for number in numbers)
    formula = f"({weighted})/({whole})" if len(numbers) > 1 else f"N_m{numbers[0]}"
    steps.record("N_m", formula, model.mean_n, meaning="the mean of these sands")
    return [] if model.chart else [f"s_{number}" for number in numbers]


def _record_sand(steps: Steps, model: LayeredSettlement, number: int, pressure: float) -> None:
    stratum, (n, share) = model.strata[number - 1], model.founding_sands[number - 1]
    assert stratum.sand
    title = f"{stratum.name}, within the depth of influence"
    if model.chart:
        steps.begin(title)
        steps.record("z_I", f"{is8009.ZONE_WIDTHS}*B'", model.influence_depth, "length")
    else:
        steps.begin(title, burland_burbidge.SOURCE)
        burland_burbidge.influence_depth(model.width, steps)
        steps.conclude("z_I")
    top, foot = max(stratum.top, model.depth), model.depth + model.influence_depth
    tests = spt.without_stray_refusals(sand.counts_between(stratum.sand.counts, top, foot))
    if tests[0].measured:
        sand.record_tests(steps, tests)
        sand.record_mean(steps, f"N_m{number}", "N_60", tests)
    else:
        sand.record_design_n(steps, f"N_m{number}", tests[0], stratum.name)
    sand.record_share(steps, number, top - model.depth, stratum.base - model.depth, stratum.name)
    if model.chart:
        return
    past = stratum.sand.preconsolidation or model.overburden
    formula = "" if stratum.sand.preconsolidation else "σ'_0"
    steps.record("σ'_p", formula, past, "stress", "preconsolidation")
    named, gross = steps.renamed({"N": f"N_m{number}"}), pressure + model.overburden
    deep = burland_burbidge.settlement(model.width, model.length, n, gross, past, named)
    formula = f"f_{number}*s_deep" if share < 1 else "s_deep"
    steps.record(f"s_{number}", formula, 1000 * share * deep, "size")
