"""Figures of a footing: pressure against width, and its section."""

from functools import partial

import numpy as np

from geophi_tui.analysis.footings import FootingResult
from geophi_tui.plots.figure import Figure, Plot, Series, points
from geophi_tui.project.display import Display
from geophi_tui.project.units import Kind

_NO_RESULT = "No plot until the footing has a result."


def _pressure_against_width(result: FootingResult, display: Display) -> Figure:
    title, here = "Net pressure against width", result.assessment
    if here is None:
        return Figure(title, empty=_NO_RESULT)
    metre, kpa = display.factor(Kind.LENGTH), display.factor(Kind.STRESS)
    widest = max(4.0, 1.5 * here.width, 1.2 * (result.least_width_m or 0))
    widths = np.linspace(min(0.5, here.width), widest, 90)
    sweep = here.design.sweep(widths)
    safe = sweep.where_valid(sweep.capacity.q_safe_net_kpa) / kpa
    series = [Series("safe", widths / metre, safe, mark="S")]
    if sweep.model:
        limit = sweep.where_valid(sweep.limit_net_kpa) / kpa
        # The settlement curve soars for narrow footings, so only its lowest point sets the scale.
        if 0 < (lowest := np.nanmin(limit, initial=np.inf)) < 2 * np.nanmax(safe, initial=0):
            series.append(Series("", [widths[-1] / metre], [1.3 * lowest]))
        series.append(
            Series("settlement limit", widths / metre, limit, "dashed", "L", 1, guide=True)
        )
    if here.design.loaded:
        with np.errstate(all="ignore"):
            applied = sweep.where_valid(sweep.applied_net_kpa) / kpa
        series.append(Series("applied", widths / metre, applied, "dotted", "A", 2, 0.9, guide=True))
    pressure = here.applied_net_kpa if here.design.loaded else here.allowable_net_kpa
    series.append(points("this footing", [(here.width / metre, float(pressure) / kpa)], "◆", 5))
    x, y = display.label("B", Kind.LENGTH), display.label("net", Kind.STRESS)
    return Figure(title, x, y, series, from_zero=(False, True))


def _section(result: FootingResult, display: Display) -> Figure:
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
    series = [
        Series("ground", [-far, lean - stem], [0, 0], mark="G", colour=2, mark_at=0.1, guide=True),
        Series("", [lean + stem, far], [0, 0], colour=2, guide=True),
        Series("footing", [x for x, _ in outline], [y for _, y in outline], "line", "F", 5, 0.3),
        # The ground down to B below the base bears on the capacity, so it is always in view.
        Series("B below base", [-1.5 * width, 1.5 * width], [depth + width] * 2, "dotted", "B", 5),
    ]
    title = f"Section: B {display.length(problem.width_m)}, D {display.length(problem.depth_m)}"
    if problem.water_depth_m is None:
        title += ", water deep"
    else:
        title += f", water at {display.length(problem.water_depth_m)}"
        if (water := problem.water_depth_m / metre) <= 1.5 * (depth + width):
            series.append(Series("", [-far, far], [water] * 2, "dashed", guide=True))
            series.append(points("water", [(1.2 * width, water)], "▽"))
    label = display.label("depth", Kind.LENGTH)
    return Figure(title, "", label, series, True, (False, False), y_down=True, sketch=True)


def plots_of_footing(result: FootingResult, display: Display) -> list[Plot]:
    return [
        Plot("pressure", partial(_pressure_against_width, result, display)),
        Plot("section", partial(_section, result, display)),
    ]
