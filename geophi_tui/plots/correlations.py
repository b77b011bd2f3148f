"""Figures of a correlation: the samples with their curves, and the residuals."""

from collections.abc import Callable
from functools import partial

import numpy as np

from geophi_tui.analysis.correlation.quantities import axes_of
from geophi_tui.analysis.correlation.result import CorrelationResult, FittedCurve, SamplePoint
from geophi_tui.plots.figure import INK, Figure, Plot, Series, points
from geophi_tui.text.display import Display

_EMPTY = "Type or link some samples to plot them."


def _samples(result: CorrelationResult, height: Callable[[SamplePoint], float]) -> list[Series]:
    flagged = list(dict.fromkeys(result.flagged + result.outliers))
    groups = (
        ("check", result.used_for("verify"), "○", 2),
        ("fit", [point for point in result.used_for("fit") if point not in flagged], "●", 0),
        ("stands out", flagged, "!", 1),
        ("excluded", result.used_for("excluded"), "×", INK),
    )
    return [
        points(label, [(point.x, height(point)) for point in group], mark, colour)
        for label, group, mark, colour in groups
    ]


def _curves(result: CorrelationResult, fit: FittedCurve | None, display: Display) -> Figure:
    across, up = axes_of(result.record, display)
    kpa, series = up.factor, []
    if fit:
        x = np.linspace(*fit.curve.x_range, 60)
        y, margin = fit.curve.at(x), fit.curve.prediction_margin(x)
        if margin is not None:
            for edge in ((y - margin) / kpa, (y + margin) / kpa):
                series.append(Series("95 % band", x, edge, "dotted", "b", INK, 0.75, guide=True))
        for scored in result.equations:
            if len(scored.coefficients) == fit.curve.degree + 1:
                theirs = np.polyval(scored.coefficients, x) / kpa
                series.append(Series(scored.equation.id, x, theirs, "dashed", "e", 3, 0.6, True))
        series.append(Series(fit.name, x, y / kpa, "line", fit.name[0].upper(), 4, 0.85))
    series += _samples(result, lambda point: point.y / kpa)
    if fit and fit.estimate:
        series.append(points("estimate", [(fit.estimate.x, fit.estimate.y / kpa)], "◆", INK))
    title = f"{up.name} against {across.name}{f', {fit.name} fit' if fit else ''}"
    return Figure(title, across.label, up.label, series, from_zero=(False, False), empty=_EMPTY)


def _residuals(result: CorrelationResult, fit: FittedCurve, display: Display) -> Figure:
    across, up = axes_of(result.record, display)
    kpa, (low, high) = up.factor, fit.curve.x_range
    zero = Series("", [2 * low - high, 2 * high - low], [0, 0], "dashed", colour=INK, guide=True)
    samples = _samples(result, lambda p: (p.y - float(fit.curve.at(p.x))) / kpa)
    label = up._replace(name=f"{up.name} - fit").label
    title = f"Residuals of the {fit.name} fit"
    return Figure(title, across.label, label, [zero, *samples], from_zero=(False, True))


def plots_of_correlation(result: CorrelationResult, display: Display) -> list[Plot]:
    curves = [Plot(fit.name, partial(_curves, result, fit, display)) for fit in result.fits]
    residuals = [
        Plot(f"{fit.name}-residuals", partial(_residuals, result, fit, display))
        for fit in result.fits
    ]
    return curves + residuals or [Plot("samples", partial(_curves, result, None, display))]
