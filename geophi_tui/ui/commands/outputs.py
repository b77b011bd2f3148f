"""Reports, exports and saved plots."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from geophi_tui.project import edits
from geophi_tui.project.records import Footing
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress
from geophi_tui.ui.commands import files
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.forms import VALUE, FormRow
from geophi_tui.ui.table_models.shear import TestForm

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.pressure_table import PressureTable
    from geophi_tui.plots.figure import Figure
    from geophi_tui.report.accounts.subjects import Subject
    from geophi_tui.report.layout import Document

_PAPER = ".pdf" if find_spec("typst") else ".html"


def menu(screen: AnyScreen) -> None:
    items = [Item("Report of the project", partial(report_all, screen), ".pdf, .html or .md", "r")]
    if screen.records:
        this = partial(_report, screen, [(screen.kind, screen.record)])
        name = screen.label(screen.record)
        items.append(Item(f"Report of {name}", this, "with what it rests on", "t"))
    project = screen.workspace.project
    if footings := [footing for footing in project.footing if footing.has_table]:
        write = partial(write_tables, screen, footings)
        items.append(Item("Allowable pressure table", write, ".pdf, .html, .md or .csv", "b"))
    items.append(Item("Report of chosen records…", partial(report_some, screen), keys="s"))
    if tests := range(len(project.test)):
        items.append(Item("Certificates of all tests", partial(_certify, screen, tests), keys="e"))
    items += [
        Item("Results for a spreadsheet", partial(export_csv, screen), ".csv", "c"),
        Item("Tests and boreholes as AGS4", partial(export_ags, screen), ".ags", "a"),
        Item("This plot", partial(save_plot, screen), ".svg, .png or .txt", "p"),
    ]
    screen.open(Menu(screen.workspace, "Report or export", items))


def _with_every_subject(screen: AnyScreen, then: Callable[[list["Subject"]], object]) -> None:
    from geophi_tui.report.accounts.subjects import every_subject

    analysis = screen.workspace.analysis
    screen.workspace.wait_for("The report", lambda _: every_subject(analysis), then)


def report_all(screen: AnyScreen) -> None:
    _with_every_subject(screen, partial(_report, screen))


def report_some(screen: AnyScreen) -> None:
    _with_every_subject(screen, partial(_choose_subjects, screen))


def _choose_subjects(screen: AnyScreen, offered: Sequence["Subject"]) -> None:
    from geophi_tui.report.accounts.subjects import name_of

    subjects = {f"{subject[0]} {name_of(subject)}": subject for subject in offered}

    def done(labels: list[str]) -> None:
        _report(screen, [subjects[label] for label in labels])

    items = list(map(Item, subjects))
    screen.open(Checklist(screen.workspace, "Records to report", items, set(), done))


def _report(screen: AnyScreen, subjects: Sequence["Subject"]) -> None:
    session = screen.workspace.session
    if not subjects:
        raise InputError("There is nothing to report. Add a record with n, or tick one with Space")

    def write(path: Path) -> None:
        assert session.path and session.file_bytes is not None
        analysis, file = screen.workspace.analysis, (session.path.name, session.file_bytes)

        def build(progress: NamedProgress) -> "Document":
            from geophi_tui.report.documents.report import report

            return report(analysis, subjects, *file, progress)

        _write_document(screen, "The report", path, build)

    def ask() -> None:
        name = files.stem_of(screen) + _PAPER
        files.ask_for_name(screen, "Report, as .pdf, .html or .md", name, write)

    if session.dirty or session.file_bytes is None:
        text = (
            "A report names the exact file that it came from, so the project must be saved first."
        )
        save = Item("Save", partial(files.save, screen, ask), keys="sy")
        screen.open(Menu(screen.workspace, "Save first", [save], text))
    else:
        ask()


def _write_document(
    screen: AnyScreen, title: str, path: Path, build: Callable[[NamedProgress], "Document"]
) -> None:
    from geophi_tui.report.formats.writing import check_suffix, render

    check_suffix(path)
    warnings: list[str] = []

    def work(progress: NamedProgress) -> bytes:
        return render(build(progress), path, partial(progress, path.name), warnings.append)

    def done(data: bytes) -> None:
        files.store(screen, path, data)
        for warning in warnings:
            screen.workspace.say(f"Wrote {path.name}. {warning}.", "warning")

    screen.workspace.wait_for(title, work, done)


def write_tables(screen: AnyScreen, footings: Sequence[Footing]) -> None:
    workspace, analysis = screen.workspace, screen.workspace.analysis
    file_name = workspace.session.path.name if workspace.session.path else ""

    def tables(progress: NamedProgress) -> list["PressureTable"]:
        return [table for footing in footings for table in analysis.tables(footing, progress)]

    def build(progress: NamedProgress) -> "Document":
        from geophi_tui.report.documents.table import table_document

        return table_document(analysis, tables(progress), file_name)

    def as_csv(progress: NamedProgress) -> bytes:
        from geophi_tui.report.formats.table_data import tables_as_csv

        return tables_as_csv(tables(progress))

    def write(path: Path) -> None:
        if path.suffix.lower() == ".csv":
            workspace.wait_for("The table", as_csv, partial(files.store, screen, path))
        else:
            _write_document(screen, "The table", path, build)

    name = f"{files.stem_of(screen)}-table{_PAPER}"
    files.ask_for_name(screen, "Table, as .pdf, .html, .md or .csv", name, write)


def _certify(screen: AnyScreen, indices: Sequence[int]) -> None:
    from geophi_tui.project.logo import logo_of

    analysis = screen.workspace.analysis
    logo = logo_of(analysis.project.project, files.folder_of(screen))
    tests = [analysis.project.test[index] for index in indices]
    name = re.sub(r"[^\w.]+", "-", tests[0].id) if len(tests) == 1 else "certificates"

    def build(progress: NamedProgress) -> "Document":
        from geophi_tui.report.documents.certificate import certificates

        return certificates(analysis, tests, logo)

    def write(path: Path) -> None:
        _write_document(screen, "The certificate", path, build)

    name = f"{files.stem_of(screen)}-{name}{_PAPER}"
    files.ask_for_name(screen, "Certificate, as .pdf or .html", name, write)


def certificate(screen: AnyScreen) -> None:
    """Certify the marked tests at once, or one after asking for what its heading lacks."""
    workspace, chosen = screen.workspace, screen.chosen
    of_sample = ("location", "depth_m", "sample", "description", "condition", "standard")
    wanted = {
        ("project",): ("laboratory", "client", "name", "job"),
        screen.place: (*of_sample, "tested_by", "tested_on"),
    }
    rows = []
    for place, keys in wanted.items():
        specs = edits.get(workspace.project, place).fields()
        for key in keys:
            is_blank = edits.get(workspace.project, (*place, key)) in ("", None)
            rows.append(FormRow(place, specs[key], stop=is_blank))
    rows.append(FormRow(screen.place, screen.record.fields()["certificate_number"], stop=False))
    blanks = [n for n, row in enumerate(rows) if row.stop]
    done = partial(_certify, screen, chosen)
    if chosen != [screen.selected] or not blanks:
        done()
        return
    form = partial(TestForm, workspace, screen.record.id, rows)
    text = "Fill in what you know. Enter skips a line, and ctrl+s skips the rest."
    screen.open(FormDialog(workspace, "Certificate", form, done, text, (blanks[0], VALUE)))


def export_csv(screen: AnyScreen) -> None:
    analysis = screen.workspace.analysis

    def work(progress: NamedProgress) -> bytes:
        from geophi_tui.report.formats.csv import as_csv

        return as_csv(analysis, progress)

    ask = partial(files.ask_where_to_store, screen, "Export results", ".csv")
    screen.workspace.wait_for("The export", work, ask)


def export_ags(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands.ags_export import ask_about_export

    ask_about_export(screen)


def save_plot(screen: AnyScreen) -> None:
    if not screen.records:
        raise InputError("There is nothing here to plot yet. Press n to add a record")
    screen.once_known(partial(_save_plot_in_view, screen))


def _save_plot_in_view(screen: AnyScreen) -> None:
    from geophi_tui.plots.saving import figure_file, kind_of_file

    workspace, plot = screen.workspace, screen.account.plots[screen.plot_index(screen.account)]
    name = f"{files.stem_of(screen)}-{''.join(c if c.isalnum() else '-' for c in plot.name)}.svg"

    def write(figure: "Figure", path: Path) -> None:
        kind_of_file(path)
        draw = partial(figure_file, figure, path, workspace.charset)
        workspace.wait_for("Saving the plot", lambda _: draw(), partial(files.store, screen, path))

    def ask(figure: "Figure") -> None:
        if figure.blank:
            raise InputError(figure.empty)
        title = "Save the plot, as .svg, .png or .txt"
        files.ask_for_name(screen, title, name, partial(write, figure))

    workspace.wait_for("The plot", lambda _: plot.build(), ask)
