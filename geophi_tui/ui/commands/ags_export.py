"""Asking for what an AGS4 file needs, and writing it. The writer is slow to load."""

from collections.abc import Sequence
from dataclasses import replace

from geophi_tui.exchange.ags import writing
from geophi_tui.exchange.ags.writing_groups import AgsExport
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import ShearTest
from geophi_tui.report.blocks import Text
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.ui.commands import files
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.forms import Form, FormRow
from geophi_tui.ui.table_models.model import Change
from geophi_tui.ui.workspace import Workspace


class _AgsForm(Form):
    """The transmission's details, then the location and depth of each test that lacks them."""

    def __init__(self, workspace: Workspace, details: dict[str, str], lacking: list[int]) -> None:
        self.details = details
        form_rows = [
            FormRow((), Field(label, f"{key}, which AGS requires.", key=key, base=str, default=""))
            for key, label in writing.TRANSMISSION.items()
        ]
        for index in lacking:
            for spec in (fields_of(ShearTest)["location"], fields_of(ShearTest)["depth_m"]):
                label = f"{workspace.project.test[index].id} {spec.label.lower()}"
                form_rows.append(FormRow(("test", index), replace(spec, label=label)))
        super().__init__(workspace, "AGS", form_rows)

    def value(self, row: int) -> object:
        form_row = self.form_rows[row]
        return super().value(row) if form_row.place else self.details[form_row.spec.key]

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        for row, column, text in changes:
            if self.form_rows[row].place:
                super().write([(row, column, text)], decimal)
            else:
                self.details[self.form_rows[row].spec.key] = text.strip()
                self.holds_answers = True


def ask_about_export(screen: AnyScreen) -> None:
    workspace, project = screen.workspace, screen.workspace.project
    if not (project.test or project.borehole):
        raise InputError(
            "There are no tests or boreholes to write as AGS. Press 1 or 6 to add some"
        )
    details = writing.transmission_defaults(project, files.stem_of(screen))
    lacking = writing.lacking_keys(project)

    def done() -> None:
        analysis = workspace.analysis
        workspace.wait_for("The export", lambda _: writing.export_ags(analysis, details), offer)

    def offer(export: AgsExport) -> None:
        files.ask_where_to_store(screen, "Export AGS4", ".ags", export.as_bytes())
        if export.remarks:
            remarks = list(map(Text, export.remarks))
            screen.open(Pager(workspace, "About this export", remarks, full=False))

    form = _AgsForm(workspace, details, lacking)
    text = "AGS needs a location and a depth for each test. Some are missing." if lacking else ""
    screen.open(FormDialog(workspace, "Export AGS4", lambda: form, done, text))
