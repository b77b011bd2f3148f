"""Figures of raw readings: all of a test's specimens together, with their failure points."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from geophi_tui.analysis.shear.readings.reduction import Curve
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.arrays import Array
from geophi_tui.plots.figure import Figure, Plot, Series, points
from geophi_tui.plots.shear import MOST_SPECIMENS, specimen_mark, strength_line
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

CurveValues = Callable[[Curve], Array | None]


def _together(
    result: ShearResult, title: str, x: tuple[str, CurveValues], y: tuple[str, CurveValues]
) -> Figure:
    series, failures, residuals = [], [], []
    reduced = [(s, s.curve) for s in result.specimens if s.curve]
    if len(reduced) > MOST_SPECIMENS:
        title += f" (first {MOST_SPECIMENS} of {len(reduced)})"
    for specimen, curve in sorted(reduced[:MOST_SPECIMENS], key=lambda s: s[0].record.excluded):
        across, up = x[1](curve), y[1](curve)
        if across is None or up is None:
            continue
        if specimen.record.excluded:
            series.append(Series("excluded", across, up, "dotted", "×", 5))
            continue
        mark, colour = specimen_mark(specimen), (specimen.number - 1) % 5
        series.append(Series("specimens", across, up, mark=mark, colour=colour))
        if failure := specimen.failure:
            failures.append((failure.point.of(across), failure.point.of(up)))
            if failure.residual:
                residuals.append((failure.residual.of(across), failure.residual.of(up)))
    series += [points("residual", residuals, "○", 5), points("failure", failures, "◆", 5)]
    return Figure(title, x[0], y[0], series)


def _scaled(name: str, factor: float) -> CurveValues:
    return lambda curve: None if (values := getattr(curve, name)) is None else values * factor


def _stress_paths(result: ShearResult, display: Display) -> Figure:
    factor = display.factor(Kind.STRESS)

    def centre(curve: Curve) -> Array | None:
        return None if curve.effective is None else (curve.effective + curve.stress / 2) / factor

    across = (display.label("s'", Kind.STRESS), centre)
    up = (display.label("t", Kind.STRESS), _scaled("stress", 0.5 / factor))
    figure = _together(result, "Effective stress paths", across, up)
    if not result.effective:
        return figure
    reach = result.effective.line.x_range[1]
    line = strength_line("failure line", result.effective, reach, display, stress_path=True)
    return replace(figure, series=[line, *figure.series])


def plots_of_readings(result: ShearResult, display: Display) -> list[Plot]:
    def axis(label: str, name: str, kind: Kind, scale: float = 1) -> tuple[str, CurveValues]:
        return display.label(label, kind), _scaled(name, scale / display.factor(kind))

    def logged(name: str) -> bool:
        return any(getattr(s.curve, name, None) is not None for s in result.specimens)

    if result.apparatus.has_fixed_plane:
        travel = axis("displacement", "travel", Kind.SIZE)
        kinds = [
            ("shear", "Shear against displacement", "stress", "τ", Kind.STRESS, 1),
            (
                "vertical",
                "Vertical against horizontal displacement",
                "volume",
                "rise",
                Kind.SIZE,
                -1,
            ),
        ]
    else:
        travel = axis("strain", "travel", Kind.PERCENT, 100)
        kinds = [
            ("stress-strain", "Stress against strain", "stress", "q", Kind.STRESS, 1),
            ("volume", "Volumetric strain, contraction up", "volume", "εv", Kind.PERCENT, 100),
            ("pore", "Excess pore pressure", "excess_pore", "Δu", Kind.STRESS, 1),
        ]
    plots = [
        Plot(name, partial(_together, result, title, travel, axis(label, column, kind, scale)))
        for name, title, column, label, kind, scale in kinds
        if logged(column)
    ]
    if not result.apparatus.has_fixed_plane and logged("effective"):
        plots.append(Plot("stress-path", partial(_stress_paths, result, display)))
    return plots
