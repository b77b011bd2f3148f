"""Figures of a soil's pooled tests."""

from dataclasses import replace
from functools import lru_cache, partial

from geophi_tui.analysis.ground.pooling import PooledEnvelope, is_remoulded
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.plots.figure import Figure, Plot, Point, Series, points
from geophi_tui.plots.shear import in_units, strength_line, stress_labels
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind


@lru_cache(maxsize=2)
def _pooled(pooled: PooledEnvelope, display: Display) -> Figure:
    envelope = pooled.mean
    apparatus, reach = apparatus_of(envelope.apparatus), envelope.line.x_range[1]
    line = partial(strength_line, stress_path=not apparatus.has_fixed_plane)
    series = [line("mean", envelope, reach, display)]
    if pooled.characteristic:
        bound = line("characteristic", pooled.characteristic, reach, display)
        series.append(replace(bound, style="dashed", colour=1, mark_at=0.85))
    series.append(points("", in_units(envelope.points, display), "●"))
    return Figure(f"Pooled {apparatus.label} specimens", *stress_labels(apparatus, display), series)


def _strength(test: ShearResult, undrained: bool) -> tuple[float | None, float | None]:
    """Return a test's fitted value and, if it has no specimens, its reported one."""
    if test.undrained != undrained:
        return None, None
    if undrained:
        fitted, reported = test.su_kpa, test.record.reported_su_kpa
    else:
        fitted = test.effective.phi_deg if test.effective else None
        reported = test.record.reported_phi_deg
    return fitted, reported if test.reported_only else None


def _against_depth(result: SoilResult, display: Display, undrained: bool) -> Figure:
    name, kind = ("su", Kind.STRESS) if undrained else ("φ'", Kind.ANGLE)
    fitted: list[Point] = []
    reported: list[Point] = []
    remoulded: list[Point] = []
    for test in result.pool.tests:
        lists = (remoulded, remoulded) if is_remoulded(test) else (fitted, reported)
        for value, pairs in zip(_strength(test, undrained), lists, strict=True):
            if value is not None and (depth := test.record.depth_m) is not None:
                pairs.append((value / display.factor(kind), depth / display.factor(Kind.LENGTH)))
    series = [
        points("remoulded", remoulded, "x", 2),
        points("reported", reported, "○", 1),
        points("tests", fitted, "●"),
    ]
    typed = result.record.su_kpa if undrained else result.record.phi_deg
    if typed and (depths := [depth for _, depth in fitted + reported + remoulded]):
        x = typed / display.factor(kind)
        series.insert(0, Series("typed", [x, x], [0.0, max(depths)], "dashed", colour=3))
    return Figure(
        f"{name} against depth",
        display.label(name, kind),
        display.label("depth", Kind.LENGTH),
        series,
        from_zero=(undrained, True),
        y_down=True,
        empty="Nothing to plot: no test of this soil has both a result and a depth.",
    )


def plots_of_soil(result: SoilResult, display: Display) -> list[Plot]:
    plots = [
        Plot(f"pooled-{apparatus.removeprefix('shear_')}", partial(_pooled, pooled, display))
        for apparatus, pooled in result.pool.envelopes.items()
    ]
    kinds = {test.undrained for test in result.pool.tests} or {False}
    return plots + [
        Plot(name, partial(_against_depth, result, display, undrained))
        for name, undrained in (("phi-depth", False), ("su-depth", True))
        if undrained in kinds
    ]
