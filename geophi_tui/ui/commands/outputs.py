"""Reports, exports and saved plots."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from geophi_tui.analysis.engine import Analysis
from geophi_tui.exchange.ags import writing as ags_export
from geophi_tui.plots.saving import figure_file
from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import ShearTest
from geophi_tui.project.storage.outputs import write_output
from geophi_tui.report import accounts
from geophi_tui.report.blocks import Block, Text
from geophi_tui.report.csv import as_csv
from geophi_tui.report.paper.certificate import certificates
from geophi_tui.report.paper.report import report
from geophi_tui.report.paper.writing import check_name, written
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.ui.commands import files
from geophi_tui.ui.dialogs.busy import Busy, Report
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.sheets.forms import Entry, Form
from geophi_tui.ui.sheets.shear import TestForm
from geophi_tui.ui.sheets.sheet import Change
from geophi_tui.ui.workspace import Workspace

_PAPER = ".pdf" if find_spec("typst") else ".html"


def menu(screen: AnyScreen) -> None:
    items = [Item("Report of the project", partial(report_all, screen), ".pdf, .html or .md", "r")]
    if screen.records:
        this = partial(_report, screen, [(screen.kind, screen.record)])
        name = screen.label(screen.record)
        items.append(Item(f"Report of {name}", this, "with what it rests on", "t"))
    count = len(screen.workspace.project.test)
    items += [
        Item("Report of chosen records…", partial(report_some, screen), keys="s"),
        *[Item("Certificates of all tests", partial(_certify, screen, range(count)), keys="e")]
        * bool(count),
        Item("Results for a spreadsheet", partial(export_csv, screen), ".csv", "c"),
        Item("Tests and boreholes as AGS4", partial(export_ags, screen), ".ags", "a"),
        Item("This plot", partial(save_plot, screen), ".svg, .png or .txt", "p"),
    ]
    screen.open(Menu(screen.workspace, "Report or export", items))


def _store(screen: AnyScreen, path: Path, data: bytes) -> None:
    write_output(path, data, screen.workspace.session.path)
    screen.workspace.say(f"Wrote {path}")


def _ask(screen: AnyScreen, title: str, suffix: str, content: Callable[[], bytes]) -> None:
    def write(path: Path) -> None:
        if path.suffix.lower() != suffix:
            raise InputError(f"The name must end in {suffix}")
        _store(screen, path, content())

    files.ask_for_name(screen, title, files.stem_of(screen) + suffix, write)


def report_all(screen: AnyScreen) -> None:
    _report(screen, accounts.every_subject(screen.workspace.analysis))


def report_some(screen: AnyScreen) -> None:
    subjects = {
        f"{s[0]} {accounts.name_of(s)}": s
        for s in accounts.every_subject(screen.workspace.analysis)
    }

    def done(labels: list[str]) -> None:
        _report(screen, [subjects[label] for label in labels])

    screen.open(
        Checklist(screen.workspace, "Records to report", list(map(Item, subjects)), set(), done)
    )


def _report(screen: AnyScreen, subjects: Sequence[accounts.Subject]) -> None:
    session = screen.workspace.session
    if not subjects:
        raise InputError("There are no records to report")

    def write(path: Path) -> None:
        assert session.path and session.file_bytes is not None
        project, file = session.project, (session.path.name, session.file_bytes)
        _issue(screen, "The report", path, lambda: list(report(Analysis(project), subjects, *file)))

    def ask() -> None:
        files.ask_for_name(
            screen, "Report, as .pdf, .html or .md", files.stem_of(screen) + _PAPER, write
        )

    if session.dirty or session.file_bytes is None:
        text = "A report gives the checksum of the project file, so the project is saved first."
        screen.open(
            Menu(
                screen.workspace,
                "Save first",
                [Item("Save", partial(files.save, screen, ask), keys="sy")],
                text,
            )
        )
    else:
        ask()


def _issue(screen: AnyScreen, title: str, path: Path, build: Callable[[], list[Block]]) -> None:
    check_name(path)
    warnings: list[str] = []

    def work(progress: Report) -> bytes:
        return written(build(), path, partial(progress, path.name), warnings.append)

    def done(data: bytes) -> None:
        _store(screen, path, data)
        for warning in warnings:
            screen.workspace.say(f"Wrote {path.name}. {warning}.", "warning")

    screen.open(Busy(screen.workspace, title, work, done))


def _certify(screen: AnyScreen, indices: Sequence[int]) -> None:
    project = screen.workspace.project
    tests = [project.test[index] for index in indices]
    name = re.sub(r"[^\w.]+", "-", tests[0].id) if len(tests) == 1 else "certificates"

    def write(path: Path) -> None:
        _issue(screen, "The certificate", path, lambda: certificates(Analysis(project), tests))

    files.ask_for_name(
        screen, "Certificate, as .pdf or .html", f"{files.stem_of(screen)}-{name}{_PAPER}", write
    )


def certificate(screen: AnyScreen) -> None:
    """Of the marked tests at once; of one, after asking for what its heading lacks."""
    workspace, chosen = screen.workspace, screen.chosen
    wanted = {
        ("project",): ("laboratory", "client", "name", "job"),
        screen.place: (
            "location",
            "depth_m",
            "sample",
            "description",
            "condition",
            "standard",
            "tested_by",
            "tested_on",
        ),
    }
    records = {place: edits.get(workspace.project, place) for place in wanted}
    entries = [
        Entry(place, records[place].fields()[key], stop=getattr(records[place], key) in ("", None))
        for place, keys in wanted.items()
        for key in keys
    ]
    if chosen != [screen.selected] or not any(entry.stop for entry in entries):
        _certify(screen, chosen)
        return
    form, first = (
        partial(TestForm, workspace, screen.record.id, entries),
        [e.stop for e in entries].index(True),
    )
    text = "Enter passes over a blank; ctrl+s goes straight on."
    screen.open(
        FormDialog(
            workspace, "Certificate", form, partial(_certify, screen, chosen), text, (first, 2)
        )
    )


def export_csv(screen: AnyScreen) -> None:
    _ask(screen, "Export results", ".csv", partial(as_csv, screen.workspace.analysis))


class _AgsForm(Form):
    """The transmission's details, then the location and depth of each test that lacks them."""

    def __init__(self, workspace: Workspace, sent: dict[str, str], lacking: list[int]) -> None:
        self.sent = sent
        entries = [
            Entry((), Field(label, f"{key}, which AGS requires.", key=key, base=str, default=""))
            for key, label in ags_export.TRANSMISSION.items()
        ]
        for index in lacking:
            for spec in (fields_of(ShearTest)["location"], fields_of(ShearTest)["depth_m"]):
                label = f"{workspace.project.test[index].id} {spec.label.lower()}"
                entries.append(Entry(("test", index), replace(spec, label=label)))
        super().__init__(workspace, "AGS", entries)

    def value(self, row: int) -> object:
        entry = self.entries[row]
        return super().value(row) if entry.place else self.sent[entry.spec.key]

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        for row, column, text in changes:
            if self.entries[row].place:
                super().write([(row, column, text)], decimal)
            else:
                self.sent[self.entries[row].spec.key] = text.strip()


def export_ags(screen: AnyScreen) -> None:
    if not (screen.workspace.project.test or screen.workspace.project.borehole):
        raise InputError("There are no tests or boreholes to write as AGS")
    sent = ags_export.transmission_defaults(screen.workspace.project, files.stem_of(screen))
    lacking = ags_export.lacking_keys(screen.workspace.project)

    def done() -> None:
        export = ags_export.export_ags(screen.workspace.analysis, sent)
        _ask(screen, "Export AGS4", ".ags", export.as_bytes)
        if export.remarks:
            remarks = list(map(Text, export.remarks))
            screen.open(Pager(screen.workspace, "About this export", remarks, full=False))

    form = _AgsForm(screen.workspace, sent, lacking)
    text = "AGS files each test under its location and depth; some are missing." * bool(lacking)
    screen.open(FormDialog(screen.workspace, "Export AGS4", lambda: form, done, text))


def save_plot(screen: AnyScreen) -> None:
    plot = screen.account.plots[screen.current_plot]
    figure = plot.build()
    if figure.blank:
        raise InputError(figure.empty)

    def write(path: Path) -> None:
        _store(screen, path, figure_file(figure, path, screen.workspace.charset))

    name = f"{files.stem_of(screen)}-{''.join(c if c.isalnum() else '-' for c in plot.name)}.svg"
    files.ask_for_name(screen, "Save the plot, as .svg, .png or .txt", name, write)
