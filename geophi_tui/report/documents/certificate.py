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
from geophi_tui.project.records.shear import CONFINED
from geophi_tui.project.standards import standard_of, written_out
from geophi_tui.report.accounts import corrections, shear
from geophi_tui.report.blocks import (
    Block,
    Column,
    Heading,
    Measure,
    Pairs,
    Table,
    Text,
    word_columns,
)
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
    job_of,
    lines_in,
    signatures,
)
from geophi_tui.text.display import Display, fixed
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind
from geophi_tui.version import __version__

STRESS, LOAD, SIZE, PERCENT = Kind.STRESS, Kind.LOAD, Kind.SIZE, Kind.PERCENT
_TITLES = {
    "cd": "Consolidated drained triaxial compression test",
    "cu": "Consolidated undrained triaxial compression test",
    "uu": "Unconsolidated undrained triaxial compression test",
    "ucs": "Unconfined compression test",
    "shear_box": "Direct shear test",
}
_ABREAST = 8
_MOST_SPECIMENS_TO_SPLIT, _MOST_ROWS_UNSPLIT = 3, 12
# The height for a page's figures, before each line of text or of a table is taken from it.
_ROOM_MM = 192.0
_LOWEST_FIGURE_MM, _TALLEST_FIGURE_MM = 55.0, 125.0
_LOADS: list[shear.SpecimenMeasure] = [
    Measure("Ring at failure, divisions", Kind.NUMBER, lambda s: s.record.ring_div, extra=-2),
    Measure("Ring zero, divisions", Kind.NUMBER, lambda s: s.record.zero_ring_div, extra=-2),
    Measure("Load reading at failure", LOAD, lambda s: s.record.zero_load_n and s.record.load_n),
    Measure("Load zero", LOAD, lambda s: s.record.zero_load_n),
    *corrections.MEASURES,
]


def _applied_normal_stress(specimen: SpecimenResult) -> float | None:
    """Return the normal stress on the whole box, where a correction for area has raised it."""
    loading = specimen.loading
    if not (loading and specimen.effective and "area" in loading.corrections):
        return None
    return specimen.effective * loading.uncorrected_kpa / loading.stress_kpa


def _before_shear(test: ShearTest) -> list[shear.SpecimenMeasure]:
    def size(key: str, specimen: SpecimenResult) -> float | None:
        return size_of(specimen.record, test, key)

    def consolidated(key: str, specimen: SpecimenResult) -> float | None:
        return getattr(specimen.after_consolidation, key, None)

    sizes = {"Box side": "side_mm"} if "side_mm" in test.apparatus.area_keys else {}
    sizes |= {"Diameter": "diameter_mm", "Height": "height_mm"}
    standard = standard_of(test)
    water = standard.water_words if standard else "Water content"
    states = (water, "Bulk density", "Dry density", "Void ratio", "Saturation")
    return [
        *(Measure(label, SIZE, partial(size, key)) for label, key in sizes.items()),
        Measure("Mass, g", Kind.NUMBER, lambda s: s.record.mass_g, -2),
        *(m._replace(label=name) for m, name in zip(shear.state_measures(), states, strict=True)),
        Measure("Consolidation, loss of height", SIZE, lambda s: s.record.consolidation_mm, 1),
        Measure("Consolidation, loss of volume", Kind.VOLUME, lambda s: s.record.consolidation_cm3),
        Measure("Height at the start of shear", SIZE, partial(consolidated, "height_mm"), 1),
        Measure("Diameter at the start of shear", SIZE, partial(consolidated, "diameter_mm"), 1),
    ]


def _in_shear(result: ShearResult) -> list[shear.SpecimenMeasure]:
    if result.apparatus.has_fixed_plane:
        return [
            Measure("Normal stress, as applied", STRESS, _applied_normal_stress),
            Measure("Normal stress", STRESS, lambda s: s.effective),
            *_LOADS,
            Measure("Peak shear stress", STRESS, lambda s: s.strength),
            Measure("Displacement at peak", SIZE, lambda s: s.travel, 1),
            Measure("Residual shear stress", STRESS, lambda s: s.residual and s.residual[1]),
        ]

    def su(specimen: SpecimenResult) -> float | None:
        return specimen.strength / 2 if result.undrained and specimen.strength else None

    is_confined = result.record.type in CONFINED
    return [
        Measure("Cell pressure", STRESS, lambda s: shear.cell_pressure(s) if is_confined else None),
        Measure("Back pressure", STRESS, lambda s: s.back or None),
        *_LOADS,
        Measure("Deviator stress at failure", STRESS, lambda s: s.strength),
        Measure("Axial strain at failure", PERCENT, lambda s: s.travel and 100 * s.travel, 1),
        Measure("Volume strain at failure", PERCENT, shear.at_failure(lambda c: c.volume, 100), 1),
        Measure("Pore pressure at failure", STRESS, lambda s: s.pore),
        Measure("Effective σ3' at failure", STRESS, lambda s: s.effective),
        Measure("Shear strength", STRESS, su),
        Measure("Failure plane, from the horizontal", Kind.ANGLE, lambda s: s.record.plane_deg),
    ]


def _specimens(result: ShearResult, specimens: Sequence[SpecimenResult], display: Display) -> Table:
    rows = [
        [measure.label, display.unit(measure.kind), *(measure.text(s, display) for s in specimens)]
        for measure in _before_shear(result.record) + _in_shear(result)
        if any(measure.value(s) is not None for s in specimens)
    ]
    if any(s.record.failure_mode for s in specimens):
        rows.append(["Mode of failure", "", *(s.record.failure_mode or "" for s in specimens)])
    heads = (Column(str(s.number), "excluded" if s.record.excluded else "") for s in specimens)
    return Table([*word_columns("Specimen", ""), *heads], rows)


def _in_halves(table: Table) -> PaperBlock:
    """Set a long table of few specimens as two, side by side, to leave room for the figures."""
    if len(table.rows) <= _MOST_ROWS_UNSPLIT or len(table.columns) - 2 > _MOST_SPECIMENS_TO_SPLIT:
        return table
    middle = (len(table.rows) + 1) // 2
    halves = (table.rows[:middle], table.rows[middle:])
    return Beside([[Table(table.columns, rows)] for rows in halves], [1, 1])


def _results(result: ShearResult, display: Display) -> Iterator[Block]:
    """Give stresses to about 1 kPa, and angles to the step that the standard asks for."""
    standard = standard_of(result.record)
    step = standard.angle_step if standard else 0.5
    angle_name = standard.angle_words.lower() if standard else "friction angle"

    def envelope(strength: Strength, prime: str = "'") -> str:
        c, phi = display.stress(strength.c_kpa, -1), fixed(round(strength.phi_deg / step) * step, 1)
        return f"cohesion c{prime} {c}, {angle_name} φ{prime} {phi}°"

    def main_result(words: str) -> Text:
        if result.poorly_determined:
            return Text(f"{words} (poorly determined)", "partial")
        return Text(words, "key")

    if result.su_kpa is not None:
        words = f"Undrained shear strength su {display.stress(result.su_kpa, -1)}"
        if result.record.type not in CONFINED:
            words += f"; unconfined strength qu {display.stress(2 * result.su_kpa, -1)}"
        yield main_result(words)
    elif result.effective:
        name = result.apparatus.envelope_name.capitalize()
        yield main_result(f"{name}: {envelope(result.effective)}")
    elif not result.total:
        yield Text("No result", "fails")
    if result.total:
        words = f"Total stress: {envelope(result.total, '')}"
        yield Text(words) if result.effective or result.undrained else main_result(words)
    if result.residual:
        yield Text(f"Residual: {envelope(result.residual)}")
    if reported := shear.reported_text(result.record, display):
        yield Text(f"As reported before: {reported}", "dim")


def main_figures(result: ShearResult, display: Display) -> list[Figure]:
    """Return the curves, if there are readings, and the Mohr circles or the envelope."""
    plots = plots_of_test(result, display)
    curves = [plot for plot in plots if plot.name in ("stress-strain", "shear")]
    return [figure for plot in [*curves, plots[0]] if not (figure := plot.build()).blank]


def _figures(figures: Sequence[Figure], lines: float) -> list[PaperBlock]:
    """Fit figures in the room left by some `lines` of text: stacked, or else in a row."""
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
        "Failure taken at": shear.failure_criteria(result),
    }
    yield Pairs([*always.items(), *(pair for pair in given.items() if pair[1])], abreast=2)
    yield Pairs([("Description", test.description)] if test.description else [])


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
        *shear.account_of_test(result, display).notes,
    ]
    below += (Text(f"Remark: {line}", "dim") for line in test.notes.splitlines() if line.strip())
    figures = _figures(main_figures(result, display), lines_in([*above, *below]))
    issued = (
        f"The results are of the specimens tested. Issued {date.today()} with geophi {__version__}."
    )
    closing: list[Block] = [signatures("Tested", "Checked", "Approved"), Text(issued, "dim")]
    return OnePage([head, *above, *figures, *below, *closing])


def certificates(analysis: Analysis, tests: Sequence[ShearTest], logo: Logo | None) -> Document:
    if not tests:
        raise InputError("there are no tests to certify")
    settings, title = analysis.project.project, "Test certificate"
    head = Letterhead(settings.laboratory or title, settings.laboratory_address, logo)
    pages = [_page(analysis.test(test), head, settings, analysis.display) for test in tests]
    return Document(title, job_of(settings), pages, stands_alone=True)
