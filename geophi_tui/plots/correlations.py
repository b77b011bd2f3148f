"""Figures of a correlation: the samples with their curves, and the residuals."""

from collections.abc import Callable
from functools import partial

import numpy as np

from geophi_tui.analysis.correlations import CorrelationResult, Fit, Point
from geophi_tui.mechanics.correlation import evaluate
from geophi_tui.plots.figure import Figure, Plot, Series, points
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

_EMPTY = "Type or link some samples to plot them."


def _samples(result: CorrelationResult, height: Callable[[Point], float]) -> list[Series]:
    flagged = result.flagged
    groups = (
        ("verify", result.used_for("verify"), "○", 2),
        ("fit", [point for point in result.used_for("fit") if point not in flagged], "●", 0),
        ("influential", flagged, "!", 1),
        ("excluded", result.used_for("excluded"), "×", 5),
    )
    return [
        points(label, [(point.phi_deg, height(point)) for point in group], mark, colour)
        for label, group, mark, colour in groups
    ]


def _curves(result: CorrelationResult, fit: Fit | None, display: Display) -> Figure:
    kpa, series = display.factor(Kind.STRESS), []
    if fit:
        x = np.linspace(*fit.curve.x_range, 60)
        y, margin = fit.curve.at(x), fit.curve.prediction_margin(x)
        for side in () if margin is None else (-margin, margin):
            band = (y + side) / kpa
            series.append(Series("95 % band", x, band, "dotted", "b", 5, 0.75, guide=True))
        for scored in result.equations:
            if len(scored.coefficients) == fit.curve.degree + 1:
                theirs = evaluate(scored.coefficients, x) / kpa
                series.append(Series(scored.equation.id, x, theirs, "dashed", "e", 3, 0.6, True))
        series.append(Series(fit.name, x, y / kpa, "line", fit.name[0].upper(), 4, 0.85))
    series += _samples(result, lambda point: point.sbc_kpa / kpa)
    if fit and fit.estimate:
        series.append(
            points("estimate", [(fit.estimate.phi_deg, fit.estimate.sbc_kpa / kpa)], "◆", 5)
        )
    title = f"SBC against φ, {fit.name} fit" if fit else "SBC against φ"
    label = display.label("SBC", Kind.STRESS)
    return Figure(title, "φ (°)", label, series, from_zero=(False, False), empty=_EMPTY)


def _residuals(result: CorrelationResult, fit: Fit, display: Display) -> Figure:
    kpa = display.factor(Kind.STRESS)
    zero = Series("", [0, 90], [0, 0], "dashed", colour=5, guide=True)
    samples = _samples(result, lambda p: (p.sbc_kpa - float(fit.curve.at(p.phi_deg))) / kpa)
    label = display.label("SBC - fit", Kind.STRESS)
    title = f"Residuals of the {fit.name} fit"
    return Figure(title, "φ (°)", label, [zero, *samples], from_zero=(False, True))


def plots_of_correlation(result: CorrelationResult, display: Display) -> list[Plot]:
    curves = [Plot(fit.name, partial(_curves, result, fit, display)) for fit in result.fits]
    residuals = [
        Plot(f"{fit.name}-residuals", partial(_residuals, result, fit, display))
        for fit in result.fits
    ]
    return curves + residuals or [Plot("samples", partial(_curves, result, None, display))]
