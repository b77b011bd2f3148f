"""Figures of a footing: utilisation and pressure against width, and its section."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from msgspec import structs

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.limit_states import CHECKS, CheckRun, Solution, Trial
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.footing.sizing import sweep
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.values import Key
from geophi_tui.mechanics.arrays import Array, Values
from geophi_tui.plots.boreholes import Stressed, down_to, figure_of, log_of
from geophi_tui.plots.figure import Figure, Plot, Series, points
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


def _widths(result: FootingResult, here: Assessment) -> Array:
    widest = max(4.0, 1.5 * here.width, 1.2 * (result.least_width_m or 0))
    return np.linspace(min(0.5, here.width), widest, 90)


def _utilisation_against_width(result: FootingResult, display: Display) -> Figure:
    """A width passes where every curve is under the line."""
    here, metre = result.assessment, display.factor(Kind.LENGTH)
    assert here and here.governing
    widths, now = _widths(result, here), 100 * here.governing.utilisation
    top = min(max(200, 1.1 * now), 500)
    found = sweep(here.design, lambda trial: [trial.utilisation(name) for name in CHECKS], widths)
    series = [
        Series("", [widths[0] / metre, widths[-1] / metre], [100, 100], "dashed", colour=5),
        Series("", [widths[-1] / metre], [top]),
    ]
    for colour, (name, values) in enumerate(zip(CHECKS, found, strict=True)):
        used, label = 100 * values, str(name)
        if used.min() > top:
            used, label = np.full(len(used), top), f"{name} (off the scale)"
        if values.any():
            mark = "T" if name == "settlement" else name[0].upper()
            series.append(
                Series(
                    label,
                    widths / metre,
                    used,
                    "line",
                    mark,
                    colour,
                    1 - colour / 12,
                    True,
                )
            )
    series.append(points("this footing", [(here.width / metre, now)] * (now <= top), "◆", 5))
    x = display.label("B", Kind.LENGTH)
    return Figure("Capacity used, against width", x, "used (%)", series, from_zero=(False, True))


def _pressures(trial: Trial) -> list[Array]:
    """What may act and what does, in the case that governs bearing; then the settlement limit."""
    design = trial.design
    limit = []
    if design.settles and not design.approach:
        limit = [np.where(np.isinf(trial.limit_net_kpa), np.nan, trial.limit_net_kpa)]
    if not design.loaded:
        return [trial.safe_net_kpa, np.nan * trial.safe_net_kpa, *limit]

    def pressure(part: int, solution: Solution, run: CheckRun) -> Values:
        gross = run.balance[part] / solution.capacity.effective_area_m2
        return gross if design.approach else gross - solution.capacity.overburden_kpa

    return [*(trial.in_worst_bearing(partial(pressure, n), factored=True) for n in (1, 0)), *limit]


def _pressure_against_width(result: FootingResult, display: Display) -> Figure:
    if (here := result.assessment) is None:
        return Figure("Pressure against width", empty=_NO_RESULT)
    design = here.design
    metre, kpa = display.factor(Kind.LENGTH), display.factor(Kind.STRESS)
    widths = _widths(result, here)
    safe, applied, *limits = (values / kpa for values in sweep(design, _pressures, widths))
    series = [Series("resistance" if design.approach else "safe", widths / metre, safe, mark="S")]
    for limit in limits:
        # The settlement curve soars for narrow footings, so only its lowest point sets the scale.
        if 0 < (lowest := np.nanmin(limit, initial=np.inf)) < 2 * np.nanmax(safe, initial=0):
            series.append(Series("", [widths[-1] / metre], [1.3 * lowest]))
        series.append(
            Series("settlement limit", widths / metre, limit, "dashed", "L", 1, guide=True)
        )
    if design.loaded:
        series.append(Series("applied", widths / metre, applied, "dotted", "A", 2, 0.9, guide=True))
    pressure = float(_pressures(here.trial)[1] if design.loaded else here.allowable_net_kpa or 0)
    marked = [(here.width / metre, pressure / kpa)] if np.isfinite(pressure) else []
    series.append(points("this footing", marked, "◆", 5))
    name = "design gross" if design.approach else "net"
    title = "Pressure against width"
    if here.checks.keys() - {"bearing", *(["settlement"] if limits else [])}:
        title = "Pressure against width, bearing only"
    x, y = display.label("B", Kind.LENGTH), display.label(name, Kind.STRESS)
    return Figure(title, x, y, series, from_zero=(False, True))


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
    series = [
        Series("ground", [-far, lean - stem], [0, 0], mark="G", colour=2, mark_at=0.1, guide=True),
        Series("", [lean + stem, far], [0, 0], colour=2, guide=True),
        Series(size, [x for x, _ in outline], [y for _, y in outline], "line", "F", 5, 0.3),
        # The ground down to B below the base bears on the capacity, so it is always in view.
        Series(
            "one width below the base",
            [-1.5 * width, 1.5 * width],
            [depth + width] * 2,
            "dotted",
            "B",
            5,
        ),
    ]
    title = "Section, with deep water"
    if problem.water_depth_m is not None:
        title = f"Section, with water at {display.length(problem.water_depth_m)}"
        if (water := problem.water_depth_m / metre) <= 1.5 * (depth + width):
            series.append(Series("", [-far, far], [water] * 2, "dashed", guide=True))
            series.append(points("water", [(1.2 * width, water)], "▽"))
    label = display.label("depth", Kind.LENGTH)
    figure = Figure(title, "", label, series, True, (False, False), y_down=True, sketch=True)
    return replace(figure, section=_cross_section(result, result.assessment, display))


def _cross_section(result: FootingResult, here: Assessment, display: Display) -> CrossSection:
    """Show the ground that is loaded, and any deeper layer that governs bearing."""
    metre, problem, footing = display.factor(Kind.LENGTH), here.problem, result.record
    worst = here.governing_mechanism
    deepest = 1.12 * max(here.stressed_to_m, worst.stratum.top if worst else 0)
    layers = [layer for layer in result.layers if layer.top_m < deepest]
    water = []
    if problem.water_depth_m is not None:
        words = f"Water at {display.length(problem.water_depth_m)}"
        water.append(LoggedWater(problem.water_depth_m / metre, words, in_use=True))
    log = Log(
        footing.borehole,
        display.unit(Kind.LENGTH),
        [
            LoggedLayer(
                x.top_m / metre, min(x.base_m, deepest) / metre, x.name or "The soil", "", x.kind
            )
            for x in layers
        ],
        water=water,
        values=[LoggedValue(top / metre, words) for top, words in _design_values(layers, display)],
        footings=[LoggedFooting(footing.id, problem.depth_m / metre, here.stressed_to_m / metre)],
    )
    load = "" if here.load is None else display.quantity(here.load, footing.load_kind, -1)
    return CrossSection(log, here.width / metre, f"B {display.length(here.width)}", load)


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


def _log(here: Assessment, display: Display) -> Figure:
    ground = here.design.layers
    assert ground
    stressed = Stressed(here.design.footing.id, here.problem.depth_m, here.stressed_to_m)
    kinds = {layer.name: layer.soil.record.kind for layer in ground.layers if layer.soil}
    hole = ground.hole
    if ground.water_depth_m != hole.highest_water_m or hole.water_depth_m is not None:
        hole = structs.replace(hole, water_depth_m=ground.water_depth_m)
    log = log_of(hole, kinds, display, _design_values(ground.layers, display), "Design", [stressed])
    deepest = math.ceil(1.3 * stressed.base_m / display.factor(Kind.LENGTH))
    return figure_of(down_to(replace(log, is_of_a_footing=True), deepest))


def plots_of_footing(result: FootingResult, display: Display) -> list[Plot]:
    utilisation = Plot("utilisation", partial(_utilisation_against_width, result, display))
    here = result.assessment
    return [
        *([Plot("log", partial(_log, here, display))] if here and here.design.layers else []),
        *([utilisation] if result.verdict and result.assessment else []),
        Plot("pressure", partial(_pressure_against_width, result, display)),
        Plot("section", partial(section, result, display)),
    ]
