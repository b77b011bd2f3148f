"""Reports, exports and saved plots."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from geophi_tui.analysis.engine import Analysis
from geophi_tui.exchange.ags import writing as ags_export
from geophi_tui.plots.saving import figure_file
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.numbers import DecimalMark
from geophi_tui.project.outputs import write_output
from geophi_tui.project.records import ShearTest
from geophi_tui.report import accounts, document
from geophi_tui.report.blocks import Block, Text
from geophi_tui.report.csv import as_csv
from geophi_tui.ui import panes
from geophi_tui.ui.commands import files
from geophi_tui.ui.commands.jobs import Report, in_background
from geophi_tui.ui.commands.settings import open_grid
from geophi_tui.ui.commands.viewing import show_pager
from geophi_tui.ui.sheets import Entry, Form
from geophi_tui.ui.widgets.dialogs import Checklist, GridDialog, Item, Menu
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.sheet import Change
from geophi_tui.ui.workspace import Workspace


def menu(workspace: Workspace) -> None:
    screen = workspace.screen
    items = [Item("Report of the project", partial(report_all, workspace), ".html or .md", "r")]
    if screen.records:
        this = partial(_report, workspace, [(screen.kind, screen.record)])
        name = screen.label(screen.record)
        items.append(Item(f"Report of {name}", this, "with what it rests on", "t"))
    items += [
        Item("Report of chosen records…", partial(report_some, workspace), keys="s"),
        Item("Results for a spreadsheet", partial(export_csv, workspace), ".csv", "c"),
        Item("Tests as AGS4", partial(export_ags, workspace), ".ags", "a"),
        Item("This plot", partial(workspace.run, "save_plot"), ".svg, .png or .txt", "p"),
    ]
    workspace.open(Menu("Report or export", items))


def _store(workspace: Workspace, path: Path, data: bytes) -> None:
    write_output(path, data, workspace.session.path)
    workspace.say(f"Wrote {path}")


def _ask(workspace: Workspace, title: str, suffix: str, content: Callable[[], bytes]) -> None:
    def write(path: Path) -> None:
        if path.suffix.lower() != suffix:
            raise InputError(f"The name must end in {suffix}")
        _store(workspace, path, content())

    files.ask_for_name(workspace, title, files.stem_of(workspace) + suffix, write)


def report_all(workspace: Workspace) -> None:
    _report(workspace, accounts.every_subject(workspace.analysis))


def report_some(workspace: Workspace) -> None:
    subjects = {
        f"{s[0]} {accounts.name_of(s)}": s for s in accounts.every_subject(workspace.analysis)
    }

    def done(labels: list[str]) -> None:
        _report(workspace, [subjects[label] for label in labels])

    workspace.open(Checklist("Records to report", list(map(Item, subjects)), set(), done))


def _report(workspace: Workspace, subjects: Sequence[accounts.Subject]) -> None:
    session = workspace.session
    if not subjects:
        raise InputError("There are no records to report")

    def write(path: Path) -> None:
        assert session.path and session.file_bytes is not None
        writer, project = document.writer_for(path), session.project
        file = (session.path.name, session.file_bytes)

        def work(report: Report) -> bytes:
            blocks = list(document.report(Analysis(project), subjects, *file))
            return writer(_counted(blocks, partial(report, path.name))).encode()

        in_background(workspace, "The report", work, partial(_store, workspace, path))

    def ask() -> None:
        files.ask_for_name(
            workspace, "Report, as .html or .md", f"{files.stem_of(workspace)}.html", write
        )

    if session.dirty or session.file_bytes is None:
        text = "A report gives the checksum of the project file, so the project is saved first."
        workspace.open(
            Menu("Save first", [Item("Save", partial(files.save, workspace, ask), keys="sy")], text)
        )
    else:
        ask()


def _counted(blocks: list[Block], report: Callable[[float], None]) -> Iterator[Block]:
    for done, block in enumerate(blocks):
        report(done / len(blocks))
        yield block


def export_csv(workspace: Workspace) -> None:
    _ask(workspace, "Export results", ".csv", partial(as_csv, workspace.analysis))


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


def export_ags(workspace: Workspace) -> None:
    if not workspace.project.test:
        raise InputError("There are no tests to write as AGS")
    sent = ags_export.transmission_defaults(workspace.project, files.stem_of(workspace))
    lacking = ags_export.lacking_keys(workspace.project)

    def done() -> None:
        export = ags_export.export_ags(workspace.analysis, sent)
        _ask(workspace, "Export AGS4", ".ags", export.as_bytes)
        if export.remarks:
            show_pager(workspace, "About this export", list(map(Text, export.remarks)), full=False)

    form = _AgsForm(workspace, sent, lacking)
    text = "AGS files each test under its location and depth; some are missing." * bool(lacking)
    open_grid(workspace, GridDialog("Export AGS4", Grid(lambda: form), "Export", done, text))


def save_plot(workspace: Workspace) -> None:
    plot = workspace.screen.account.plots[panes.current_plot(workspace.screen)]
    figure = plot.build()
    if figure.blank:
        raise InputError(figure.empty)

    def write(path: Path) -> None:
        _store(workspace, path, figure_file(figure, path, workspace.charset))

    name = f"{files.stem_of(workspace)}-{''.join(c if c.isalnum() else '-' for c in plot.name)}.svg"
    files.ask_for_name(workspace, "Save the plot, as .svg, .png or .txt", name, write)
