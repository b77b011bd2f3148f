"""The account of the failure-plane study, for one series or for all."""

from functools import partial

from geophi_tui.analysis.codes import PLANE_WARNINGS
from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.planes import Plane, PlaneSeries, PlaneStudy
from geophi_tui.mechanics.planes import Logarithm
from geophi_tui.mechanics.statistics import mean
from geophi_tui.plots.planes import plots_of_series
from geophi_tui.report.accounts import methods
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Measure,
    Page,
    Table,
    Text,
    measured_table,
)
from geophi_tui.text.display import Display, first_few, fixed
from geophi_tui.text.units import Kind

ANGLE = Kind.ANGLE
ALL = "All tests"
NO_SERIES = "No series"
_PLANE_CODES = (*PLANE_WARNINGS, "two_planes", "total_phi")


COMPARED: list[Measure[Plane]] = [
    Measure("φ Mohr", ANGLE, lambda p: p.phi_mohr_deg),
    Measure("φ plane", ANGLE, lambda p: p.phi_plane_deg),
    Measure("diff", ANGLE, lambda p: p.difference_deg),
    Measure("Hazen", ANGLE, lambda p: p.phi_hazen_deg, 1),
    Measure("error", ANGLE, lambda p: p.hazen_error_deg, 1),
]
PREDICTED: list[Measure[Plane]] = [
    Measure("Coulomb", ANGLE, lambda p: p.coulomb_deg),
    Measure("Roscoe", ANGLE, lambda p: p.roscoe_deg),
    Measure("Arthur", ANGLE, lambda p: p.arthur_deg),
]
_MEASURED: Measure[Plane] = Measure("measured", ANGLE, lambda p: p.plane_deg)
_SPREAD: list[Measure[PlaneSeries]] = [
    Measure("tests", Kind.NUMBER, lambda s: s.n, -3),
    Measure("min", ANGLE, lambda s: s.min_deg, 1),
    Measure("max", ANGLE, lambda s: s.max_deg, 1),
    Measure("mean", ANGLE, lambda s: s.mean_deg, 1),
    Measure("RMS", ANGLE, lambda s: s.rms_deg, 1),
]


def _summary(series: PlaneSeries, logarithm: Logarithm, display: Display) -> list[Block]:
    if not series.n:
        return [Text("No test has both a plane angle and a φ yet.", "dim")]
    low, high = display.number(series.min_deg, ANGLE), display.angle(series.max_deg)
    text = f"φ plane - φ Mohr: mean {display.angle(series.mean_deg)}, from {low} to {high}"
    if fit := series.hazen.get(logarithm):
        before, after = (display.angle(e) for e in (series.uncorrected_rms_deg, fit.rms_deg))
        some = f" ({series.hazen_n} tests with a U)" if series.hazen_n < series.n else ""
        hazen = Text(f"RMS error {before}, or {after} with Hazen's 3 {logarithm} U{some}")
    else:
        hazen = Text("Hazen's correction needs the soil's Uniformity.", "dim")
    caution = Text("φ from the plane is often too high, so no footing uses it.", "dim")
    return [Text(text, "key"), *_without_flat_planes(series, display), hazen, caution]


def _without_flat_planes(series: PlaneSeries, display: Display) -> list[Block]:
    """Give the mean again without the planes that cannot be right, if it includes any."""
    compared = [plane for plane in series.planes if plane.difference_deg is not None]
    flat = [plane.test.id for plane in compared if plane.phi_plane_deg <= 0]
    if not flat:
        return []
    others = [plane.difference_deg or 0.0 for plane in compared if plane.phi_plane_deg > 0]
    text = f"This includes {first_few(flat, 3)}, with φ ≤ 0."
    if others:
        text += f" The mean of the others is {display.angle(mean(others))}."
    return [Text(text, "warning")]


def _hazen_table(series: PlaneSeries) -> Table:
    columns = [Column("Correction", left=True), Column("RMS error", "°")]
    columns += [Column("best", "multiplier"), Column("its error", "°")]
    fits = [
        [f"3 {name} U", *(fixed(v, 2) for v in (fit.rms_deg, fit.multiplier, fit.fitted_rms_deg))]
        for name, fit in series.hazen.items()
    ]
    return Table(columns, [["none", fixed(series.uncorrected_rms_deg, 2), "", ""], *fits])


def _working(series: PlaneSeries, study: PlaneStudy, display: Display) -> list[Block]:
    blocks: list[Block] = [_hazen_table(series)] if series.hazen else []
    if series is study.overall or len(study.series) > 1:
        groups = [(name or NO_SERIES, each) for name, each in study.series.items()]
        groups.append((ALL, study.overall))
        blocks.append(measured_table("Difference", groups, _SPREAD, display))
    rows = [(plane.test.id, plane) for plane in series.planes]
    compared = measured_table("Test", rows, [_MEASURED._replace(label="plane"), *COMPARED], display)
    return [*blocks, compared, measured_table("Plane", rows, [_MEASURED, *PREDICTED], display)]


def plane_findings(analysis: Analysis, name: str | None) -> Findings:
    findings = Findings()
    for result in analysis.tests():
        if result.warnings and result.plane and name in (None, result.record.series):
            for note in result.warnings:
                if note.code in _PLANE_CODES:
                    parts = (f"{result.record.id}: ", *note.parts)
                    findings.warnings.append(note._replace(parts=parts))
    return findings


def account_of_planes(analysis: Analysis, name: str | None) -> Account:
    """Return the account of one series or, if `name` is None, of all tests."""
    study, display = analysis.planes(), analysis.display
    series = study.named(name)
    plots = plots_of_series(series)
    if name is None:
        for title, each in study.series.items():
            plots += [p._replace(name=title) for p in plots_of_series(each) if p.name == "content"]
    return Account(
        title=f"Failure planes, {ALL.lower() if name is None else name or NO_SERIES.lower()}",
        summary=_summary(series, analysis.project.project.hazen_log, display),
        findings=plane_findings(analysis, name),
        display=display,
        pages=[Page("Working", partial(_working, series, study, display))] if series.planes else [],
        plots=plots,
        method=[methods.PLANES],
    )
