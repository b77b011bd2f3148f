"""Figures of a footing: utilisation and pressure against width, and its section."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from msgspec import structs

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.limit_states import CHECKS, Solution, Trial
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.footing.sizing import sweep
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.values import Key
from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.plots.boreholes import StressedZone, down_to, figure_of, log_of
from geophi_tui.plots.figure import INK, Figure, Plot, Series, points
from geophi_tui.plots.logs import (
    CrossSection,
    Log,
    LoggedFooting,
    LoggedLayer,
    LoggedValue,
    LoggedWater,
)
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

_STRENGTHS: list[tuple[Key, str, Kind]] = [
    ("su_kpa", "su", Kind.STRESS),
    ("phi_deg", "φ'", Kind.ANGLE),
]
_NO_RESULT = "No plot until the footing has a result."


def _widths(result: FootingResult, width: float) -> Array:
    widest = max(4.0, 1.5 * width, 1.2 * (result.least_width_m or 0))
    return np.linspace(min(0.5, width), widest, 90)


def _in_view(x: float, y: float) -> Series:
    """Return an unseen point, which makes the axes reach it."""
    return Series("", [x], [y])


def _utilisation_against_width(result: FootingResult, display: Display) -> Figure:
    """Plot each check. A width passes where every curve is under the line."""
    assessment, metre = result.assessment, display.factor(Kind.LENGTH)
    assert assessment and assessment.governing
    widths, now = _widths(result, assessment.width), 100 * assessment.governing.utilisation
    x, top = widths / metre, min(max(200, 1.1 * now), 500)
    curves = sweep(assessment.design, lambda trial: list(map(trial.utilisation, CHECKS)), widths)
    series = [Series("", [x[0], x[-1]], [100, 100], "dashed", colour=INK), _in_view(x[-1], top)]
    for n, (name, values) in enumerate(zip(CHECKS, curves, strict=True)):
        used, label = 100 * values, str(name)
        if used.min() > top:
            used, label = np.full(len(used), top), f"{name} (off the scale)"
        if values.any():
            mark = "T" if name == "settlement" else name[0].upper()
            series.append(Series(label, x, used, "line", mark, n, 1 - n / 12, guide=True))
    marked = [(assessment.width / metre, now)] if now <= top else []
    series.append(points("this footing", marked, "◆", INK))
    title, across = "Capacity used, against width", display.label("B", Kind.LENGTH)
    return Figure(title, across, "used (%)", series, from_zero=(False, True))


def _has_settlement_limit(design: Design) -> bool:
    return design.settles and not design.approach


def _pressures(trial: Trial) -> list[Array]:
    """Return the safe and applied pressures of the worst case, then any settlement limit."""
    design = trial.design
    limit = []
    if _has_settlement_limit(design):
        limit = [np.where(np.isinf(trial.limit_net_kpa), np.nan, trial.limit_net_kpa)]
    if not design.loaded:
        return [trial.safe_net_kpa, np.nan * trial.safe_net_kpa, *limit]

    def pressure(force: Values, solution: Solution) -> Values:
        gross = force / solution.capacity.effective_area_m2
        return gross if design.approach else gross - solution.capacity.overburden_kpa

    worst = partial(trial.in_worst_bearing, factored=True)
    safe = worst(lambda solution, run: pressure(run.balance.resistance, solution))
    return [safe, worst(lambda solution, run: pressure(run.balance.effect, solution)), *limit]


def _pressure_curves(design: Design, widths: Array, display: Display) -> list[Series]:
    x, kpa = widths / display.factor(Kind.LENGTH), display.factor(Kind.STRESS)
    safe, applied, *limits = (values / kpa for values in sweep(design, _pressures, widths))
    series = [Series("resistance" if design.approach else "safe", x, safe, mark="S")]
    for limit in limits:
        # The settlement curve soars for narrow footings, so only its lowest point sets the scale.
        if 0 < (lowest := np.nanmin(limit, initial=np.inf)) < 2 * np.nanmax(safe, initial=0):
            series.append(_in_view(x[-1], 1.3 * lowest))
        series.append(Series("settlement limit", x, limit, "dashed", "L", 1, guide=True))
    if design.loaded:
        series.append(Series("applied", x, applied, "dotted", "A", 2, 0.9, guide=True))
    return series


def _pressure_against_width(result: FootingResult, display: Display) -> Figure:
    title, assessment = "Pressure against width", result.assessment
    if assessment is None:
        return Figure(title, empty=_NO_RESULT)
    design, width = assessment.design, assessment.width
    series = _pressure_curves(design, _widths(result, width), display)
    kpa = _pressures(assessment.trial)[1] if design.loaded else assessment.allowable_net_kpa or 0
    point = (width / display.factor(Kind.LENGTH), float(kpa) / display.factor(Kind.STRESS))
    series.append(points("this footing", [point] if np.isfinite(kpa) else [], "◆", INK))
    plotted = {"bearing", "settlement"} if _has_settlement_limit(design) else {"bearing"}
    if assessment.checks.keys() - plotted:
        title += ", bearing only"
    y = display.label("design gross" if design.approach else "net", Kind.STRESS)
    return Figure(title, display.label("B", Kind.LENGTH), y, series, from_zero=(False, True))


def section(result: FootingResult, display: Display) -> Figure:
    if result.assessment is None:
        return Figure("Section", empty=_NO_RESULT)
    problem, metre = result.assessment.problem, display.factor(Kind.LENGTH)
    width, depth = problem.width_m / metre, problem.depth_m / metre
    half, stem, slab = width / 2, width / 10, depth - width / 6
    lean = min(problem.eccentricity_b_m / metre, half - stem)
    top, far = min(slab, 0) - width / 5, 40 * (width + depth)
    outline = [
        *((lean - stem, top), (lean - stem, slab), (-half, slab), (-half, depth), (half, depth)),
        *((half, slab), (lean + stem, slab), (lean + stem, top), (lean - stem, top)),
    ]
    size = f"footing, {display.length(problem.width_m)} wide at {display.length(problem.depth_m)}"
    span = [-1.5 * width, 1.5 * width]
    series = [
        Series("ground", [-far, lean - stem], [0, 0], mark="G", colour=2, mark_at=0.1, guide=True),
        Series("", [lean + stem, far], [0, 0], colour=2, guide=True),
        Series(size, [x for x, _ in outline], [y for _, y in outline], "line", "F", INK, 0.3),
        # The ground down to B below the base bears on the capacity, so it is always in view.
        Series("one width below the base", span, [depth + width] * 2, "dotted", "B", INK),
    ]
    title = "Section, with deep water"
    if problem.water_depth_m is not None:
        title = f"Section, with water at {display.length(problem.water_depth_m)}"
        if (water := problem.water_depth_m / metre) <= 1.5 * (depth + width):
            series.append(Series("", [-far, far], [water] * 2, "dashed", guide=True))
            series.append(points("water", [(1.2 * width, water)], "▽"))
    ground = _cross_section(result, result.assessment, display)
    label = display.label("depth", Kind.LENGTH)
    figure = Figure(title, "", label, series, equal=True, from_zero=(False, False), y_down=True)
    return replace(figure, sketch=True, section=ground)


def _cross_section(result: FootingResult, assessment: Assessment, display: Display) -> CrossSection:
    """Show the ground that is loaded, and any deeper layer that governs bearing."""
    metre, problem, footing = display.factor(Kind.LENGTH), assessment.problem, result.record
    worst = assessment.governing_mechanism
    deepest = 1.12 * max(assessment.stressed_to_m, worst.stratum.top if worst else 0)
    layers = [layer for layer in result.layers if layer.top_m < deepest]
    water = []
    if problem.water_depth_m is not None:
        words = f"Water at {display.length(problem.water_depth_m)}"
        water.append(LoggedWater(problem.water_depth_m / metre, words, in_use=True))

    def drawn(layer: GroundLayer) -> LoggedLayer:
        top, base = layer.top_m / metre, min(layer.base_m, deepest) / metre
        return LoggedLayer(top, base, layer.name or "The soil", "", layer.kind)

    loads_to = assessment.stressed_to_m / metre
    log = Log(
        footing.borehole,
        display.unit(Kind.LENGTH),
        list(map(drawn, layers)),
        water=water,
        values=[LoggedValue(top / metre, words) for top, words in _design_values(layers, display)],
        footings=[LoggedFooting(footing.id, problem.depth_m / metre, loads_to)],
    )
    width, load = assessment.width, assessment.load
    words = "" if load is None else display.quantity(load, footing.load_kind, -1)
    return CrossSection(log, width / metre, f"B {display.length(width)}", words)


def _design_values(layers: Sequence[GroundLayer], display: Display) -> list[tuple[float, str]]:
    """List each layer's su and φ' at its top. An estimate is marked with ~."""
    found = []
    for layer in layers:
        for key, name, kind in _STRENGTHS:
            value = layer.values.get(key)
            if value and value.value is not None:
                figure = display.quantity(value.value, kind, -1)
                found.append((layer.top_m, f"{name} {'~' if value.is_estimate else ''}{figure}"))
    return found


def _log(assessment: Assessment, display: Display) -> Figure:
    ground = assessment.design.layers
    assert ground
    name, depth = assessment.design.footing.id, assessment.problem.depth_m
    stressed = StressedZone(name, depth, assessment.stressed_to_m)
    kinds = {layer.name: layer.soil.record.kind for layer in ground.layers if layer.soil}
    hole = ground.hole
    if ground.water_depth_m != hole.highest_water_m or hole.water_depth_m is not None:
        hole = structs.replace(hole, water_depth_m=ground.water_depth_m)
    log = log_of(hole, kinds, display, _design_values(ground.layers, display), "Design", [stressed])
    deepest = math.ceil(1.3 * stressed.base_m / display.factor(Kind.LENGTH))
    return figure_of(down_to(replace(log, is_of_a_footing=True), deepest))


def plots_of_footing(result: FootingResult, display: Display) -> list[Plot]:
    plots, assessment = [], result.assessment
    if assessment and assessment.design.layers:
        plots.append(Plot("log", partial(_log, assessment, display)))
    if assessment and result.verdict:
        plots.append(Plot("utilisation", partial(_utilisation_against_width, result, display)))
    plots.append(Plot("pressure", partial(_pressure_against_width, result, display)))
    return [*plots, Plot("section", partial(section, result, display))]
