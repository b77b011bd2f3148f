"""The parts of a report that are not about footings: tests, soils, studies and methods."""

from collections.abc import Iterable, Iterator, Sequence

from geophi_tui.analysis.diagnostics import sentence
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.project.records import ShearTest, Soil
from geophi_tui.report.accounts import corrections, shear
from geophi_tui.report.accounts.correlations import sample_footings_in_brief, samples_in_brief
from geophi_tui.report.accounts.subjects import Subject, heading_of
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Heading,
    Measure,
    MethodNote,
    Table,
    Text,
    word_columns,
)
from geophi_tui.report.documents.certificate import main_figures
from geophi_tui.report.layout import (
    Beside,
    PaperBlock,
    Picture,
    Together,
    in_a_row,
    in_small_type,
    two_abreast,
)
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

STRESS = Kind.STRESS
_WORDS_MM, _FIGURE_MM, _FIGURE_HEIGHT_MM = 113.0, 62.0, 27.0
_STUDY_HEIGHT_MM = 52.0


def _soil_of(analysis: Analysis, result: ShearResult) -> str:
    test, soil = result.record, analysis.find(Soil, result.record.soil)
    if soil is not None and result in analysis.soil(soil).pool.left_out:
        return f"{test.soil} ({test.condition}, left out)"
    return test.soil


def table_of_tests(analysis: Analysis, tests: Sequence[ShearTest]) -> Table:
    display, rows = analysis.display, []
    for result in map(analysis.test, tests):
        envelope, about = result.effective, "~" if result.rough else ""
        rows.append([
            shear.title_of(result.record, display),
            *(_soil_of(analysis, result), str(len(result.used))),
            about + display.number(envelope.c_kpa, STRESS) if envelope else "",
            about + display.number(envelope.phi_deg, Kind.ANGLE) if envelope else "",
            about + display.number(result.su_kpa, STRESS) if result.su_kpa else "",
            shear.reported_text(result.record, display) if result.reported_only else "",
            "; ".join(note.shown(display) for note in result.errors + result.concerns),
        ])  # fmt: skip
    unit = display.unit(STRESS)
    columns = [*word_columns("Test", "Soil"), Column("Specimens")]
    columns += [Column("c'", unit), Column("φ'", "°"), Column("su", unit)]
    return Table(columns + word_columns("Reported", "To check"), rows).without_blank_columns()


def _specimens(result: ShearResult, display: Display) -> Table:
    if result.apparatus.has_fixed_plane:
        measures = shear.STRESSES_ON_FIXED_PLANE
    else:
        measures = [
            Measure("cell", STRESS, shear.cell_pressure),
            Measure("back", STRESS, lambda s: s.back or None),
            Measure("pore", STRESS, lambda s: s.pore),
            Measure("q", STRESS, lambda s: s.strength),
            Measure("ε", Kind.PERCENT, lambda s: s.travel and 100 * s.travel),
            *shear.specimen_measures(result),
            Measure("plane", Kind.ANGLE, lambda s: s.record.plane_deg),
        ]
    table = shear.specimen_table(result.specimens, measures, display)
    columns = [
        Column(f"{c.label}, {c.unit}" if c.unit else c.label, left=c.left) for c in table.columns
    ]
    return Table(columns, table.rows if len(columns) > 1 else [], small=True)


def _in_one_paragraph(blocks: Iterable[Block], style: str = "") -> list[Block]:
    texts = (block.text.removesuffix(".") for block in blocks if isinstance(block, Text))
    text = ". ".join(map(sentence, filter(None, texts)))
    return [Text(f"{text}.", style)] if text else []


def block_of_test(analysis: Analysis, test: ShearTest) -> PaperBlock:
    result, display = analysis.test(test), analysis.display
    account = shear.account_of_test(result, display)
    details = [*account.summary[1:], *(Text(note.shown(display)) for note in result.notes)]
    details += map(Text, test.notes.splitlines()[1:])
    if any(specimen.loading for specimen in result.specimens):
        details.append(Text(corrections.in_words(result, display)))
    words: list[PaperBlock] = [
        Heading(account.title, 4, _soil_of(analysis, result)),
        *account.summary[:1],
        _specimens(result, display),
        *account.finding_texts[: len(result.errors + result.concerns)],
        *_in_one_paragraph(details, "dim"),
    ]
    figures = main_figures(result, display)
    pictures = [Picture(figure, _FIGURE_MM, _FIGURE_HEIGHT_MM, bare=True) for figure in figures]
    return Beside([words, pictures], [_WORDS_MM, _FIGURE_MM])


def blocks_of_soil(account: Account, result: SoilResult, *, in_full: bool) -> Iterator[PaperBlock]:
    """Give what is typed of a soil beside its pooled strengths. `in_full` adds their working."""
    shows_summary = in_full or result.pool.envelopes or result.pool.su
    left = [*in_small_type(account.summary if shows_summary else []), *account.finding_texts]
    heading = Heading(f"Soil {account.title}", 4)
    yield Together([heading, Beside([left, list(map(two_abreast, account.inputs()))], [4, 5])])
    if in_full and account.pages:
        yield from map(two_abreast, account.pages[0].build())


def blocks_of_study(analysis: Analysis, subject: Subject, account: Account) -> Iterator[PaperBlock]:
    kind, record = subject
    head: list[PaperBlock] = [*account.summary[:1], *_in_one_paragraph(account.summary[1:])]
    if figures := [figure for plot in account.plots[:2] if not (figure := plot.build()).blank]:
        head.append(in_a_row(figures, _STUDY_HEIGHT_MM))
    yield Together([Heading(heading_of(kind, account), 3), *head, *account.finding_texts])
    working = account.pages[0].build() if account.pages else []
    if kind == "correlation":
        result, display = analysis.correlation(record), account.display
        working[2:] = [samples_in_brief(result, display), sample_footings_in_brief(result, display)]
    yield from in_small_type(working)


def table_of_methods(methods: Iterable[MethodNote]) -> Table:
    rows = dict.fromkeys((each.subject, each.summary, each.source) for each in methods)
    return Table(word_columns("Subject", "Method", "Source"), list(rows), small=True)
