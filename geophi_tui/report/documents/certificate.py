"""A test's certificate: one page, as a laboratory issues it."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.analysis.shear.specimen_state import size_of
from geophi_tui.mechanics.envelope import Strength
from geophi_tui.plots.figure import Figure
from geophi_tui.plots.tests import plots_of_test
from geophi_tui.project.records import Settings, ShearTest
from geophi_tui.project.standards import standard_of, written_out
from geophi_tui.report.accounts.shear import account_of_test, reported_text
from geophi_tui.report.blocks import (
    Block,
    Column,
    Heading,
    Measure,
    OnePage,
    Pairs,
    Table,
    Text,
    signatures,
)
from geophi_tui.text.display import Display, fixed
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind
from geophi_tui.version import __version__

STRESS, SIZE, PERCENT = Kind.STRESS, Kind.SIZE, Kind.PERCENT
_TITLES = {
    "cd": "Consolidated drained triaxial compression test",
    "cu": "Consolidated undrained triaxial compression test",
    "uu": "Unconsolidated undrained triaxial compression test",
    "ucs": "Unconfined compression test",
    "shear_box": "Direct shear test",
}
_ABREAST = 8


def _size(test: ShearTest, key: str, specimen: SpecimenResult) -> float | None:
    return size_of(specimen.record, test, key)


def _measures(result: ShearResult) -> list[Measure]:
    test, standard, box = result.record, standard_of(result.record), result.apparatus == "shear_box"
    sizes = {"Box side": "side_mm"} if box else {}
    sizes |= {"Diameter": "diameter_mm", "Height": "height_mm"}
    before = [
        *(Measure(label, SIZE, partial(_size, test, key)) for label, key in sizes.items()),
        Measure("Mass, g", Kind.NUMBER, lambda s: s.record.mass_g, -2),
        Measure(
            standard.water_words if standard else "Water content",
            PERCENT,
            lambda s: s.state.water_content_pct,
        ),
        Measure("Bulk density", Kind.DENSITY, lambda s: s.state.bulk_density_mg_m3),
        Measure("Dry density", Kind.DENSITY, lambda s: s.state.dry_density_mg_m3),
        Measure("Void ratio", Kind.NUMBER, lambda s: s.state.void_ratio),
        Measure("Saturation", PERCENT, lambda s: s.state.saturation_pct, -1),
        Measure("Consolidation, loss of height", SIZE, lambda s: s.record.consolidation_mm, 1),
        Measure("Consolidation, loss of volume", Kind.VOLUME, lambda s: s.record.consolidation_cm3),
    ]
    loads = [
        Measure("Ring at failure, divisions", Kind.NUMBER, lambda s: s.record.ring_div, -2),
        Measure("Ring zero, divisions", Kind.NUMBER, lambda s: s.record.zero_ring_div, -2),
        Measure("Load at failure", Kind.LOAD, lambda s: s.record.load_n),
        Measure("Load zero", Kind.LOAD, lambda s: s.record.zero_load_n),
    ]
    if box:
        return [
            *before,
            *(Measure("Normal stress", STRESS, lambda s: s.effective), *loads),
            Measure("Peak shear stress", STRESS, lambda s: s.strength),
            Measure("Displacement at peak", SIZE, lambda s: s.travel, 1),
            Measure("Residual shear stress", STRESS, lambda s: s.residual and s.residual[1]),
        ]
    confined = test.type != "ucs"
    return [
        *before,
        Measure(
            "Cell pressure",
            STRESS,
            lambda s: s.total + s.back if confined and s.total is not None else None,
        ),
        *(Measure("Back pressure", STRESS, lambda s: s.back or None), *loads),
        Measure("Deviator stress at failure", STRESS, lambda s: s.strength),
        Measure("Axial strain at failure", PERCENT, lambda s: s.travel and 100 * s.travel),
        Measure("Pore pressure at failure", STRESS, lambda s: s.pore),
        Measure("Effective σ3' at failure", STRESS, lambda s: s.effective),
        Measure(
            "Shear strength",
            STRESS,
            lambda s: s.strength / 2 if result.undrained and s.strength else None,
        ),
        Measure("Failure plane, from the horizontal", Kind.ANGLE, lambda s: s.record.plane_deg),
    ]


def _specimens(result: ShearResult, specimens: Sequence[SpecimenResult], display: Display) -> Table:
    rows = [
        [measure.label, display.unit(measure.kind), *(measure.text(s, display) for s in specimens)]
        for measure in _measures(result)
        if any(measure.value(s) is not None for s in specimens)
    ]
    if any(s.record.failure_mode for s in specimens):
        rows.append(["Mode of failure", "", *(s.record.failure_mode or "" for s in specimens)])
    heads = (Column(str(s.number), "excluded" * s.record.excluded) for s in specimens)
    return Table([Column("Specimen", left=True), Column("", left=True), *heads], rows)


def _results(result: ShearResult, display: Display) -> Iterator[Block]:
    """Stresses to about 1 kPa, and angles as the standard has them."""
    standard = standard_of(result.record)
    step, words = (
        (standard.angle_step, standard.angle_words) if standard else (0.5, "Friction angle")
    )
    style, doubt = ("partial", " (poorly determined)") if result.poorly_determined else ("key", "")

    def envelope(strength: Strength, prime: str) -> str:
        angle = fixed(round(strength.phi_deg / step) * step, 1)
        return (
            f"cohesion c{prime} {display.stress(strength.c_kpa, -1)}, {words.lower()} "
            f"φ{prime} {angle}°"
        )

    if result.su_kpa is not None:
        qu = f"; unconfined strength qu {display.stress(2 * result.su_kpa, -1)}" * (
            result.record.type == "ucs"
        )
        yield Text(
            f"Undrained shear strength su {display.stress(result.su_kpa, -1)}{qu}{doubt}", style
        )
    elif result.effective:
        lead = "Peak" if result.apparatus == "shear_box" else "Effective"
        yield Text(f"{lead}: {envelope(result.effective, chr(39))}{doubt}", style)
    elif not result.total:
        yield Text("No result", "fails")
    if result.total:
        alone = not (result.effective or result.undrained)
        yield Text(f"Total stress: {envelope(result.total, '')}{doubt * alone}", style * alone)
    if result.residual:
        yield Text(f"Residual: {envelope(result.residual, chr(39))}")
    if reported := reported_text(result.record, display):
        yield Text(f"As reported before: {reported}", "dim")


def main_figures(result: ShearResult, display: Display) -> list[Figure]:
    """The curves, where there are readings, and the circles or the envelope."""
    plots = plots_of_test(result, display)
    curves = [plot for plot in plots if plot.name in ("stress-strain", "shear")]
    return [figure for plot in [*curves, plots[0]] if not (figure := plot.build()).blank]


def _page(result: ShearResult, settings: Settings, display: Display) -> Iterator[Block]:
    test = result.record
    yield Heading(settings.laboratory or "Test certificate", 1)
    yield Heading(
        ", ".join(filter(None, (_TITLES[test.type], written_out(test.standard, test.type)))), 2
    )
    criteria = ", ".join({s.failure.criterion: None for s in result.used if s.failure})
    always = {
        "Client": settings.client,
        "Project": settings.name,
        "Job": settings.job,
        "Test": test.id,
    }
    given = {
        "Location": test.location,
        "Depth": "" if test.depth_m is None else display.length(test.depth_m),
        "Sample": test.sample,
        "Condition": test.condition or "",
        "Tested by": test.tested_by,
        "Tested on": str(test.tested_on or ""),
        "Rate": f"{plain(test.rate_mm_min)} mm/min" if test.rate_mm_min else "",
        "Specific gravity": plain(test.specific_gravity) if test.specific_gravity else "",
        "Rig": test.rig,
        "Ring": f"{plain(test.ring_n_per_div)} N a division" if test.ring_n_per_div else "",
        "Failure taken at": criteria,
    }
    yield Pairs([*always.items(), *(pair for pair in given.items() if pair[1])], abreast=2)
    yield Pairs([("Description", test.description)] * bool(test.description))
    for start in range(0, len(result.specimens), _ABREAST):
        yield _specimens(result, result.specimens[start : start + _ABREAST], display)
    yield from main_figures(result, display)
    yield Heading("Results")
    yield from _results(result, display)
    yield from account_of_test(result, display).notes
    yield from (Text(f"Remark: {line}", "dim") for line in test.notes.splitlines() if line.strip())
    yield signatures("Tested", "Checked", "Approved")
    yield Text(
        f"The results are of the specimens tested. Issued {date.today()} with geophi "
        f"{__version__}.",
        "dim",
    )


def certificates(analysis: Analysis, tests: Sequence[ShearTest]) -> list[Block]:
    if not tests:
        raise InputError("there are no tests to certify")
    settings = analysis.project.project
    return [
        OnePage(list(_page(analysis.test(test), settings, Display(settings.units))))
        for test in tests
    ]
