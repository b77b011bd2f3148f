"""Figures of a shear test's failure points."""

import math
from dataclasses import replace

from geophi_tui.analysis.shear.envelopes import Points
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.mechanics.envelope import Strength
from geophi_tui.plots.figure import INK, Figure, Numbers, Point, Series, points
from geophi_tui.project.records.apparatus import Apparatus
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

MOST_SPECIMENS = 24
_ARC = [(math.cos(n * math.pi / 48), math.sin(n * math.pi / 48)) for n in range(49)]


def specimen_line(specimen: SpecimenResult, x: Numbers, y: Numbers, mark_at: float = 1.0) -> Series:
    if specimen.record.excluded:
        return Series("excluded", x, y, "dotted", "×", INK, mark_at)
    mark = str(specimen.number) if specimen.number < 10 else ""
    return Series("specimens", x, y, "line", mark, (specimen.number - 1) % INK, mark_at)


def in_units(pairs: Points, display: Display) -> list[Point]:
    factor = display.factor(Kind.STRESS)
    return [(x / factor, y / factor) for x, y in pairs]


def strength_line(
    label: str, strength: Strength, reach_kpa: float, display: Display, *, stress_path: bool = False
) -> Series:
    """Return an envelope as a guide. On s-t axes, t = c cos phi + s sin phi."""
    scale = math.cos(math.radians(strength.phi_deg)) if stress_path else 1
    ends = [(x, scale * strength.shear_at(x)) for x in (0, 20 * abs(reach_kpa))]
    x, y = zip(*in_units(ends, display), strict=True)
    return Series(label, x, y, mark=label[0].upper(), colour=INK, guide=True)


def _why_empty(result: ShearResult) -> str:
    if result.errors:
        return "No plot while the test has an error."
    return "No failure stresses to plot."


def _circles(result: ShearResult, effective: bool) -> list[tuple[SpecimenResult, float, float]]:
    """List each specimen that has a circle, with its σ3 and its radius."""
    found = ((s, s.effective if effective else s.total) for s in result.specimens)
    return [(s, low, s.strength / 2) for s, low in found if low is not None and s.strength]


def mohr_circles(result: ShearResult, display: Display, *, effective: bool) -> Figure:
    factor, series, reach = display.factor(Kind.STRESS), [], 0.0
    circles = _circles(result, effective)
    title = f"Mohr circles, {'effective' if effective else 'total'}"
    if len(circles) > MOST_SPECIMENS:
        title += f" ({MOST_SPECIMENS} of {len(circles)})"
        circles.sort(key=lambda circle: circle[1])
        last = len(circles) - 1
        circles = [circles[n * last // (MOST_SPECIMENS - 1)] for n in range(MOST_SPECIMENS)]
    for specimen, low, radius in sorted(circles, key=lambda circle: circle[0].record.excluded):
        x = [(low + radius - radius * cosine) / factor for cosine, _ in _ARC]
        y = [radius * sine / factor for _, sine in _ARC]
        reach = max(reach, low + 2 * radius)
        series.append(specimen_line(specimen, x, y, mark_at=0.7))
    envelope = result.effective if effective else result.total
    if result.su_kpa:
        series.append(strength_line("su", Strength(result.su_kpa, 0), reach, display))
    elif envelope:
        series.append(strength_line("envelope", envelope, reach, display))
    normal = display.label("σ'" if effective else "σ", Kind.STRESS)
    shear = display.label("τ", Kind.STRESS)
    return Figure(title, normal, shear, series, equal=True, empty=_why_empty(result))


def stress_labels(apparatus: Apparatus, display: Display) -> tuple[str, str]:
    """Return the labels of the axes on which an envelope is fitted."""
    x, y = ("σ'", "τ") if apparatus.has_fixed_plane else ("s'", "t")
    return display.label(x, Kind.STRESS), display.label(y, Kind.STRESS)


def failure_points(result: ShearResult, display: Display) -> Figure:
    """Plot the stresses on the failure plane, or t against s' where the plane is not fixed."""
    on_plane = result.apparatus.has_fixed_plane
    title = "Shear against normal stress" if on_plane else "s'-t points"

    def failures(excluded: bool) -> Points:
        pairs = [
            (s.effective, s.strength) for s in result.specimens if s.record.excluded == excluded
        ]
        known = [(x, y) for x, y in pairs if x is not None and y is not None]
        return known if on_plane else [(x + y / 2, y / 2) for x, y in known]

    used, residual = failures(excluded=False), [s.residual for s in result.used if s.residual]
    reach = max((x for x, _ in [*used, *residual]), default=0)
    series = []
    if result.effective:
        line = strength_line("envelope", result.effective, reach, display, stress_path=not on_plane)
        series.append(line)
    if result.residual:
        line = strength_line("residual line", result.residual, reach, display)
        series.append(replace(line, style="dashed", colour=1))
    series += [
        points("residual", in_units(residual, display), "○", 1),
        points("peak" if on_plane else "failure", in_units(used, display), "●"),
        points("excluded", in_units(failures(excluded=True), display), "×", INK),
    ]
    x, y = stress_labels(result.apparatus, display)
    return Figure(title, x, y, series, empty=_why_empty(result))
