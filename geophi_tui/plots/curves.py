"""Figures of raw readings: all of a test's specimens together, with their failure points."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from geophi_tui.analysis.shear.readings.reduction import Curve
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.arrays import Array
from geophi_tui.plots.figure import INK, Figure, Plot, points
from geophi_tui.plots.shear import MOST_SPECIMENS, specimen_line, strength_line
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind


class _Axis(NamedTuple):
    """A column of every specimen's curve, and what to multiply it by for display."""

    label: str
    column: Callable[[Curve], Array | None]
    factor: float = 1

    def values(self, curve: Curve) -> Array | None:
        column = self.column(curve)
        return None if column is None else column * self.factor


def _curves(result: ShearResult, title: str, x: _Axis, y: _Axis) -> Figure:
    series, failures, residuals = [], [], []
    reduced = [(s, s.curve) for s in result.specimens if s.curve]
    if len(reduced) > MOST_SPECIMENS:
        title += f" (first {MOST_SPECIMENS} of {len(reduced)})"
    for specimen, curve in sorted(reduced[:MOST_SPECIMENS], key=lambda s: s[0].record.excluded):
        across, up = x.values(curve), y.values(curve)
        if across is None or up is None:
            continue
        series.append(specimen_line(specimen, across, up))
        if not specimen.record.excluded and (failure := specimen.failure):
            failures.append((failure.point.of(across), failure.point.of(up)))
            if failure.residual:
                residuals.append((failure.residual.of(across), failure.residual.of(up)))
    series += [points("residual", residuals, "○", INK), points("failure", failures, "◆", INK)]
    return Figure(title, x.label, y.label, series)


def _stress_paths(result: ShearResult, display: Display) -> Figure:
    factor = display.factor(Kind.STRESS)

    def centre(curve: Curve) -> Array | None:
        return None if curve.effective is None else (curve.effective + curve.stress / 2) / factor

    across = _Axis(display.label("s'", Kind.STRESS), centre)
    up = _Axis(display.label("t", Kind.STRESS), lambda curve: curve.stress, 0.5 / factor)
    figure = _curves(result, "Effective stress paths", across, up)
    if not result.effective:
        return figure
    reach = result.effective.line.x_range[1]
    line = strength_line("failure line", result.effective, reach, display, stress_path=True)
    return replace(figure, series=[line, *figure.series])


def plots_of_readings(result: ShearResult, display: Display) -> list[Plot]:
    apparatus, curves = result.apparatus, [s.curve for s in result.specimens if s.curve]

    def axis(label: str, column: str, kind: Kind, scale: float = 1) -> _Axis:
        return _Axis(display.label(label, kind), attrgetter(column), scale / display.factor(kind))

    stress = axis(apparatus.strength_symbol, "stress", Kind.STRESS)
    if apparatus.measures_strain:
        travel = axis("strain", "travel", Kind.PERCENT, 100)
        volume = axis("εv", "volume", Kind.PERCENT, 100)
        offered = [
            ("stress-strain", "Stress against strain", stress),
            ("volume", "Volumetric strain, contraction up", volume),
            ("pore", "Excess pore pressure", axis("Δu", "excess_pore", Kind.STRESS)),
        ]
    else:
        travel = axis("displacement", "travel", Kind.SIZE)
        rise = axis("rise", "volume", Kind.SIZE, -1)
        offered = [
            ("shear", "Shear against displacement", stress),
            ("vertical", "Vertical against horizontal displacement", rise),
        ]
    plots = [
        Plot(name, partial(_curves, result, title, travel, up))
        for name, title, up in offered
        if any(up.column(curve) is not None for curve in curves)
    ]
    if not apparatus.has_fixed_plane and any(curve.effective is not None for curve in curves):
        plots.append(Plot("stress-path", partial(_stress_paths, result, display)))
    return plots
