"""Whole documents as blocks: the tables of `calc`, and the report to sign."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Settings
from geophi_tui.report.accounts import KINDS, Subject, account_of, name_of
from geophi_tui.report.blocks import Account, Block, Column, Heading, Pairs, Table, Text
from geophi_tui.text.errors import InputError
from geophi_tui.version import __version__

_KIND_NAMES = {
    "planes": "",
    **{kind: f"{kind.capitalize()} " for kind in KINDS if kind != "planes"},
}


def results(analysis: Analysis, subjects: Sequence[Subject]) -> Iterator[Block]:
    """Each result with its working."""
    for kind, record in subjects:
        account = account_of(analysis, kind, record)
        yield Heading(_KIND_NAMES[kind] + account.title, 2)
        yield from account.summary + account.notes
        for page in account.pages:
            yield Heading(page.title)
            yield from page.build()


def with_sources(analysis: Analysis, subjects: Sequence[Subject]) -> list[Subject]:
    """Add the tests and soils that these records take numbers from, so that they can be checked."""
    project = analysis.project
    tests, soils = set(), set()
    for kind, record in subjects:
        if kind == "test":
            tests.add(record.id)
        elif kind == "footing":
            record = analysis.footing(record).record
            soil = analysis.footing(record).soil
            soils |= {record.strength_from, soil.id if soil else ""}
            tests |= {t.id for t in project.test if record.strength_from in (t.id, t.soil or None)}
        elif kind == "soil":
            tests |= {test.id for test in project.test if test.soil == record.id}
        elif kind == "planes":
            tests |= {plane.test.id for plane in analysis.planes().named(record).planes}
        elif kind == "correlation":
            linked = {sample.test for sample in record.sample}
            tests |= linked
            soils |= {test.soil for test in project.test if test.id in linked}
    sources: list[Subject] = [("test", test) for test in project.test if test.id in tests]
    sources += [("soil", soil) for soil in project.soil if soil.id in soils]
    unique = {(kind, id(record)): (kind, record) for kind, record in [*sources, *subjects]}
    return sorted(unique.values(), key=lambda subject: KINDS.index(subject[0]))


def report(
    analysis: Analysis, subjects: Sequence[Subject], file_name: str, file_bytes: bytes
) -> Iterator[Block]:
    settings, subjects = analysis.project.project, with_sources(analysis, subjects)
    accounts = [(subject, account_of(analysis, *subject)) for subject in subjects]
    yield Heading(settings.name or file_name, 1)
    yield from (Text(line) for line in settings.notes.splitlines() if line.strip())
    yield Pairs(
        [
            ("Project file", file_name),
            ("SHA-256", hashlib.sha256(file_bytes).hexdigest()),
            ("Made by", f"geophi {__version__} on {date.today().isoformat()}"),
            ("Units", fields_of(Settings)["units"].show(settings.units, None)),
        ]
    )
    signing = [Column(name, left=True) for name in ("Sign-off", "Name", "Signature", "Date")]
    yield Table(signing, [[role, "", "", ""] for role in ("Prepared", "Checked")], to_fill_in=True)
    yield Heading("Summary", 2)
    yield Table(
        [Column(name, left=True) for name in ("Record", "Result", "To check")],
        [
            [
                _KIND_NAMES[s[0]] + (name_of(s) if s[0] != "planes" else a.title),
                a.headline,
                a.tally,
            ]
            for s, a in accounts
        ],
    )
    yield Text(
        "Nothing is rounded before it is printed. Formulas from standards were checked against "
        "secondary sources and worked examples, not against the standards' own text.",
        "dim",
    )
    stated: dict[tuple[str, ...], str] = {}
    for (kind, _), account in accounts:
        yield from _section(_KIND_NAMES[kind] + account.title, account, stated)


def _section(title: str, account: Account, stated: dict[tuple[str, ...], str]) -> Iterator[Block]:
    """One record. `stated` maps each method to the section that first gave it."""
    yield Heading(title, 2)
    yield from account.summary + account.notes
    if inputs := [b for b in account.inputs() if not isinstance(b, Pairs | Table) or b.rows]:
        yield Heading("Inputs")
        yield from inputs
    yield Heading("Method")
    if earlier := stated.get(method := tuple(account.method)):
        yield Text(f"As under {earlier}.")
    else:
        yield from map(Text, method)
        stated[method] = title.partition(", ")[0]
    for page in account.pages:
        yield Heading(page.title)
        yield from page.build()
    yield from (figure for plot in account.plots if not (figure := plot.build()).blank)


def writer_for(output: Path) -> Callable[[Iterable[Block]], str]:
    """The format that a report's name asks for."""
    from geophi_tui.report.html import as_html
    from geophi_tui.report.markdown import as_markdown

    writer = {".html": as_html, ".htm": as_html, ".md": as_markdown}.get(output.suffix.lower())
    if writer is None:
        raise InputError(f"{output.name}: a report is written as .html or .md")
    return writer
