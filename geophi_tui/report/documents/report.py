"""The report: a summary that stands alone, then the ground, footings, tests and methods."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Settings
from geophi_tui.report.accounts.methods import BEARING
from geophi_tui.report.accounts.shear import title_of
from geophi_tui.report.accounts.subjects import KINDS, Subject, account_of, name_of
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Heading,
    Pairs,
    Table,
    Text,
    side_by_side,
    signatures,
)
from geophi_tui.report.documents.certificate import main_figures
from geophi_tui.report.documents.schedule import schedule, sheets
from geophi_tui.text.display import NONE, Display
from geophi_tui.text.progress import NamedProgress, reporting, unwatched
from geophi_tui.text.units import Kind
from geophi_tui.version import __version__

_KIND_NAMES = {kind: f"{kind.capitalize()} " * (kind != "planes") for kind in KINDS}


def _sources(analysis: Analysis, subjects: Sequence[Subject]) -> dict[str, set[str]]:
    """The names of the boreholes, soils and tests that these records take numbers from."""
    project = analysis.project
    names: dict[str, set[str]] = {"borehole": set(), "soil": set(), "test": set()}
    for kind, record in subjects:
        if kind in names:
            names[kind].add(record.id)
        elif kind == "footing":
            result = analysis.footing(record)
            names["borehole"].add(result.record.borehole)
            names["test"].add(result.record.strength_from)
            names["soil"] |= {result.record.strength_from, result.soil.id if result.soil else ""}
        elif kind == "planes":
            names["test"] |= {plane.test.id for plane in analysis.planes().named(record).planes}
        else:
            linked = {sample.test for sample in record.sample}
            names["test"] |= linked
            names["soil"] |= {test.soil for test in project.test if test.id in linked}
    holes = (hole for hole in project.borehole if hole.id in names["borehole"])
    names["soil"] |= {layer.soil for hole in holes for layer in hole.layer}
    names["test"] |= {test.id for test in project.test if test.soil and test.soil in names["soil"]}
    return names


def _soil_of(analysis: Analysis, result: ShearResult) -> str:
    test, soil = result.record, analysis.find("soil", result.record.soil)
    left_out = soil is not None and result in analysis.soil(soil).pool.left_out
    return test.soil + f" ({test.condition}, left out)" * left_out


def _tests(analysis: Analysis, results: Sequence[ShearResult], display: Display) -> Table:
    unit, rows = display.unit(Kind.STRESS), []
    for result in results:
        test, line, about = result.record, result.effective, "~" * result.rough
        rows.append([
            *(title_of(test, display), _soil_of(analysis, result), str(len(result.used))),
            about + display.number(line.c_kpa, Kind.STRESS) if line else NONE,
            about + display.number(line.phi_deg, Kind.ANGLE) if line else NONE,
            about + display.number(result.su_kpa, Kind.STRESS) if result.su_kpa else NONE,
            "; ".join(note.shown(display) for note in result.errors + result.concerns),
        ])  # fmt: skip
    columns = [
        Column("Test", left=True),
        Column("Soil", left=True),
        Column("n"),
        Column("c'", unit),
    ]
    return Table(
        [*columns, Column("φ'", "°"), Column("su", unit), Column("To check", left=True)], rows
    )


def _section(subject: Subject, account: Account, analysis: Analysis) -> Iterator[Block]:
    kind, record = subject
    yield Heading(_KIND_NAMES[kind] + account.title, 2)
    yield from account.summary + account.notes
    yield from map(side_by_side, account.inputs())
    pages = account.pages[:1] if kind == "soil" else account.pages
    if kind == "borehole":
        pages = [page for page in pages if page.name == "log"]
    for page in pages:
        yield from [Heading(page.title)] * (page is not pages[0])
        yield from map(side_by_side, page.build()) if kind == "soil" else page.build()
    if kind == "test":
        yield from main_figures(analysis.test(record), account.display)
    elif kind not in ("soil", "borehole"):
        yield from (figure for plot in account.plots[:2] if not (figure := plot.build()).blank)


def _set_as_equations(footings: Sequence[FootingResult]) -> set[str]:
    """The paragraphs of method that every sheet that needs them already shows."""
    shown, needed = set[str](), set[str]()
    for result in footings:
        capacity = result.assessment.deciding.capacity if result.assessment else None
        formulas = BEARING[result.record.method][: 1 + (result.record.method != "terzaghi")]
        (shown if capacity and capacity.general_share == 1 else needed).update(formulas)
    return shown - needed


def _summary(
    analysis: Analysis,
    subjects: Sequence[Subject],
    footings: Sequence[FootingResult],
    display: Display,
) -> Iterator[Block]:
    yield Heading("Summary", 2)
    yield from schedule(footings, display) if footings else ()
    others = [(s, account_of(analysis, *s)) for s in subjects if s[0] not in ("footing", "test")]
    rows = [
        [_KIND_NAMES[s[0]] + (a.title if s[0] == "planes" else name_of(s)), a.headline, a.tally]
        for s, a in others
    ]
    yield Table([Column(name, left=True) for name in ("Record", "Result", "To check")], rows)
    yield _tests(
        analysis, [analysis.test(record) for kind, record in subjects if kind == "test"], display
    )


def report(
    analysis: Analysis,
    subjects: Sequence[Subject],
    file_name: str,
    file_bytes: bytes,
    progress: NamedProgress = unwatched,
) -> Iterator[Block]:
    project, settings = analysis.project, analysis.project.project
    asked_footings = [record for kind, record in subjects if kind == "footing"]
    results = list(map(analysis.footing, reporting(asked_footings, progress, lambda f: f.id)))
    display, sources = Display(settings.units), _sources(analysis, subjects)
    footings = [result for result in results if not result.is_pattern]
    yield Heading(settings.name or file_name, 1)
    facts = {
        "Client": settings.client,
        "Job": settings.job,
        "Laboratory": settings.laboratory,
        "Made by": f"geophi {__version__} on {date.today()}",
        "Project file": file_name,
        "Units": fields_of(Settings)["units"].show(settings.units, None),
    }
    yield Pairs([pair for pair in facts.items() if pair[1]], abreast=2)
    yield from (Text(line) for line in settings.notes.splitlines() if line.strip())
    yield from _summary(analysis, subjects, footings, display)
    yield signatures("Prepared", "Checked")
    ground: list[Subject] = [
        ("borehole", h) for h in project.borehole if h.id in sources["borehole"]
    ]
    ground += [("soil", soil) for soil in project.soil if soil.id in sources["soil"]]
    rest = [s for kind in ("correlation", "planes", "test") for s in subjects if s[0] == kind]
    methods: dict[str, None] = {}
    for part in (ground, rest):
        for subject in reporting(part, progress, name_of):
            account = account_of(analysis, *subject)
            methods |= dict.fromkeys(account.method)
            yield from _section(subject, account, analysis)
        if part is ground:
            yield from sheets(footings, display, progress)
    asked = {record.id for kind, record in subjects if kind == "test"}
    if supporting := [t for t in project.test if t.id in sources["test"] - asked]:
        yield Heading("Supporting tests", 2)
        yield _tests(analysis, list(map(analysis.test, supporting)), display)
    others: list[Subject] = [("footing", footing) for footing in asked_footings]
    others += [("test", test) for test in supporting]
    for subject in reporting(others, progress, lambda subject: "Methods"):
        methods |= dict.fromkeys(account_of(analysis, *subject).method)
    for paragraph in _set_as_equations(footings):
        methods.pop(paragraph, None)
    yield Heading("Methods", 2)
    yield from (Text(paragraph, "dim") for paragraph in methods)
    yield Text(
        "Equations are in kN, m and kPa. Nothing is rounded before it is printed. "
        "Formulas from standards were checked against "
        "secondary sources and worked examples, not against the standards' own text.",
        "dim",
    )
    yield Text(f"SHA-256 of the project file: {hashlib.sha256(file_bytes).hexdigest()}", "dim")
