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
from geophi_tui.project.logo import Logo
from geophi_tui.project.records import Settings, ShearTest
from geophi_tui.project.standards import standard_of, written_out
from geophi_tui.report.accounts import corrections
from geophi_tui.report.accounts.shear import account_of_test, reported_text
from geophi_tui.report.blocks import Block, Column, Heading, Measure, Pairs, Table, Text
from geophi_tui.report.documents.title import job_of
from geophi_tui.report.layout import (
    LINE_MM,
    TEXT_WIDTH_MM,
    Beside,
    Document,
    Letterhead,
    OnePage,
    PaperBlock,
    Picture,
    in_a_row,
    lines_in,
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
_MOST_IN_HALF_A_PAGE, _MOST_ROWS_IN_ONE = 3, 12
# What a page has left for its figures, less so much for each line of text or of a table.
_ROOM_MM = 192.0
_LOWEST_FIGURE_MM, _TALLEST_FIGURE_MM = 55.0, 125.0


def _size(test: ShearTest, key: str, specimen: SpecimenResult) -> float | None:
    return size_of(specimen.record, test, key)


def _consolidated(key: str, specimen: SpecimenResult) -> float | None:
    return getattr(specimen.after_consolidation, key, None)


def _volume_strain(specimen: SpecimenResult) -> float | None:
    curve, failure = specimen.curve, specimen.failure
    return (
        100 * failure.point.of(curve.volume)
        if curve and failure and curve.volume is not None
        else None
    )


def _applied_normal_stress(specimen: SpecimenResult) -> float | None:
    """Return the normal stress on the whole box, where a correction for area has raised it."""
    loading = specimen.loading
    if not (loading and specimen.effective and "area" in loading.corrections):
        return None
    return specimen.effective * loading.uncorrected_kpa / loading.stress_kpa


def _measures(result: ShearResult) -> list[Measure]:
    test, standard, box = (
        result.record,
        standard_of(result.record),
        result.apparatus.has_fixed_plane,
    )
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
        Measure("Height at the start of shear", SIZE, partial(_consolidated, "height_mm"), 1),
        Measure("Diameter at the start of shear", SIZE, partial(_consolidated, "diameter_mm"), 1),
    ]
    loads = [
        Measure("Ring at failure, divisions", Kind.NUMBER, lambda s: s.record.ring_div, -2),
        Measure("Ring zero, divisions", Kind.NUMBER, lambda s: s.record.zero_ring_div, -2),
        Measure(
            "Load reading at failure", Kind.LOAD, lambda s: s.record.zero_load_n and s.record.load_n
        ),
        Measure("Load zero", Kind.LOAD, lambda s: s.record.zero_load_n),
        *corrections.measures(),
    ]
    if box:
        return [
            *before,
            Measure("Normal stress, as applied", STRESS, _applied_normal_stress),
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
        Measure("Axial strain at failure", PERCENT, lambda s: s.travel and 100 * s.travel, 1),
        Measure("Volume strain at failure", PERCENT, _volume_strain, 1),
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


def _in_halves(table: Table) -> PaperBlock:
    """Set a long table of few specimens as two, side by side, to leave room for the figures."""
    if len(table.rows) <= _MOST_ROWS_IN_ONE or len(table.columns) - 2 > _MOST_IN_HALF_A_PAGE:
        return table
    middle = (len(table.rows) + 1) // 2
    halves = (table.rows[:middle], table.rows[middle:])
    return Beside([[Table(table.columns, rows)] for rows in halves], [1, 1])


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
        lead = "Peak" if result.apparatus.has_fixed_plane else "Effective"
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


def _figures(figures: Sequence[Figure], lines: float) -> list[PaperBlock]:
    """Give the figures the room that so many lines leave: one above another, if that is enough."""
    if not figures:
        return []
    room = _ROOM_MM - LINE_MM * lines
    if room / len(figures) < _LOWEST_FIGURE_MM:
        return [in_a_row(figures, min(max(room, _LOWEST_FIGURE_MM), _TALLEST_FIGURE_MM))]
    height = min(room / len(figures), _TALLEST_FIGURE_MM)
    return [Picture(figure, TEXT_WIDTH_MM, height) for figure in figures]


def _heading(result: ShearResult, settings: Settings, display: Display) -> Iterator[Block]:
    test = result.record
    number = test.certificate_number or " / ".join(filter(None, (settings.job, test.id)))
    title = ", ".join(filter(None, (_TITLES[test.type], written_out(test.standard, test.type))))
    yield Heading(title, 2)
    criteria = ", ".join({s.failure.criterion: None for s in result.used if s.failure})
    always = {
        "Certificate no.": number,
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


def _page(result: ShearResult, head: Letterhead, settings: Settings, display: Display) -> OnePage:
    test, specimens = result.record, result.specimens
    above: list[PaperBlock] = [*_heading(result, settings, display)]
    for start in range(0, len(specimens), _ABREAST):
        above.append(_in_halves(_specimens(result, specimens[start : start + _ABREAST], display)))
    if applied := corrections.in_words(result, display):
        above.append(Text(f"Corrections. {applied}"))
    below = [
        Heading("Results"),
        *_results(result, display),
        *account_of_test(result, display).notes,
    ]
    below += (Text(f"Remark: {line}", "dim") for line in test.notes.splitlines() if line.strip())
    figures = _figures(main_figures(result, display), lines_in([*above, *below]))
    issued = (
        f"The results are of the specimens tested. Issued {date.today()} with geophi {__version__}."
    )
    closing: list[Block] = [signatures("Tested", "Checked", "Approved"), Text(issued, "dim")]
    return OnePage([head, *above, *figures, *below, *closing])


def certificates(analysis: Analysis, tests: Sequence[ShearTest], logo: Logo | None) -> Document:
    """Make a page for each test."""
    if not tests:
        raise InputError("there are no tests to certify")
    settings, title = analysis.project.project, "Test certificate"
    head = Letterhead(settings.laboratory or title, settings.laboratory_address, logo)
    pages = [_page(analysis.test(test), head, settings, analysis.display) for test in tests]
    return Document(title, job_of(settings), pages, stands_alone=True)
