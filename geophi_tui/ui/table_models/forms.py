"""A form: a row for each field, under headings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Project, Record
from geophi_tui.ui.table_models.editing import EditingModel
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.workspace import Workspace


@dataclass(frozen=True)
class FormRow:
    """A row of a form. `otherwise` applies while it is blank, and Enter halts at a `stop`.

    One that is `in_use` is never folded away, even if the record holds its default.
    """

    place: Place
    spec: Field
    otherwise: str = ""
    stop: bool = True
    heading: bool = False
    inherited: bool = False
    in_use: bool = False


MORE = "More"
VALUE = 1
"""The column between a field's label and its unit."""


def form_rows_of(
    record: Record, place: Place, relevant: Callable[[Field], object] = lambda spec: True
) -> list[FormRow]:
    """Make a row for each field that is relevant, or that holds a value to be cleared."""
    specs = record.fields().values()
    return [FormRow(place, s) for s in specs if relevant(s) or getattr(record, s.key) != s.default]


def grouped(
    workspace: Workspace, form_rows: Iterable[FormRow], groups: Mapping[str, Sequence[str]]
) -> list[FormRow]:
    """Put rows under headings. Those in no group are folded away, unless they hold a value."""
    left, rows = {each.spec.key: each for each in form_rows}, []
    for title, keys in groups.items():
        if members := [left.pop(key) for key in keys if key in left]:
            rows += [FormRow((), Field(title, ""), heading=True), *members]
    unfolded = MORE in workspace.unfolded
    shown = [
        row
        for key, row in left.items()
        if unfolded
        or row.in_use
        or edits.get(workspace.project, (*row.place, key)) != row.spec.default
    ]
    if left:
        state = "Space folds" if unfolded else f"Space shows {len(left) - len(shown)} more"
        rows += [FormRow((), Field(MORE, state), heading=True), *shown]
    return rows


class Form(EditingModel):
    headed = False

    def __init__(self, workspace: Workspace, title: str, form_rows: Sequence[FormRow]) -> None:
        super().__init__(workspace)
        self.title, self.form_rows, self.rows = title, form_rows, len(form_rows)
        labels = (len(workspace.charset(row.spec.label)) for row in form_rows if not row.heading)
        self.heads = [
            Head(width=max(labels, default=1) + 1, left=True),
            Head(left=True, editable=True, main=True),
            Head(left=True),
        ]

    def row_of(self, key: str) -> int:
        return next((n for n, row in enumerate(self.form_rows) if row.spec.key == key), 0)

    def field(self, row: int, column: int) -> Field | None:
        typed = column == VALUE and row < self.rows and not self.form_rows[row].heading
        return self.form_rows[row].spec if typed else None

    def banner(self, row: int) -> Cell | None:
        spec = self.form_rows[row].spec
        text = f"{spec.label}  ({spec.help})" if spec.help else spec.label
        return Cell(text, "heading") if self.form_rows[row].heading else None

    def folds(self, row: int) -> bool:
        return self.form_rows[row].heading and self.form_rows[row].spec.label == MORE

    def toggle(self, row: int) -> None:
        if self.folds(row):
            self.workspace.unfolded ^= {MORE}

    def needs(self, row: int, column: int) -> bool:
        """Skip a link while there is nothing to link to."""
        spec, project = self.field(row, column), self.workspace.project
        if spec is None or not self.form_rows[row].stop:
            return False
        return not spec.link or any(edits.get(project, (table,)) for table in spec.link)

    def value(self, row: int) -> Any:
        form_row = self.form_rows[row]
        return edits.get(self.workspace.project, (*form_row.place, form_row.spec.key))

    def text(self, row: int, column: int) -> str:
        form_row = self.form_rows[row]
        if form_row.heading or form_row.inherited:
            return ""
        return form_row.spec.show(self.value(row), self.system)

    def cell(self, row: int, column: int) -> Cell:
        form_row = self.form_rows[row]
        if form_row.heading:
            return Cell("" if column else form_row.spec.label)
        unit = self.unit_of(form_row.spec)
        if column != VALUE:
            return Cell(unit, "dim") if column else Cell(form_row.spec.label)
        if self.text(row, column):
            return Cell(form_row.spec.show_briefly(self.value(row), self.system), "bold")
        blank = (form_row.otherwise or form_row.spec.blank).removesuffix(f" {unit}")
        return Cell(f"({blank})" if blank else "", "dim")

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        edited = edits.set_field(project, self.form_rows[row].place, spec.key, value)
        if self.form_rows[row].place[0] == "borehole" and edited.test != project.test:
            self.remarks.append(f"The tests from this hole now have the location {value}.")
        return edited
