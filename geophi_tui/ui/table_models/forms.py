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
    """A row of a form. `otherwise` is what applies while it is blank; Enter halts at a `stop`.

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
    record: Record, place: Place, relevant: Callable[[Field], bool] = lambda spec: True
) -> list[FormRow]:
    """A record's fields that bear on it. One that holds a value is always there to be cleared."""
    specs = record.fields().values()
    return [FormRow(place, s) for s in specs if relevant(s) or getattr(record, s.key) != s.default]


def grouped(
    workspace: Workspace, entries: Iterable[FormRow], groups: Mapping[str, Sequence[str]]
) -> list[FormRow]:
    """Entries under headings. Those in no group are folded away, unless they hold a value."""
    left, rows = {entry.spec.key: entry for entry in entries}, []
    for title, keys in groups.items():
        if members := [left.pop(key) for key in keys if key in left]:
            rows += [FormRow((), Field(title, ""), heading=True), *members]
    unfolded = MORE in workspace.unfolded
    shown = [
        entry
        for key, entry in left.items()
        if unfolded
        or entry.in_use
        or edits.get(workspace.project, (*entry.place, key)) != entry.spec.default
    ]
    if left:
        state = "Space folds" if unfolded else f"Space shows {len(left) - len(shown)} more"
        rows += [FormRow((), Field(MORE, state), heading=True), *shown]
    return rows


class Form(EditingModel):
    headed = False

    def __init__(self, workspace: Workspace, title: str, entries: Sequence[FormRow]) -> None:
        super().__init__(workspace)
        self.title, self.entries, self.rows = title, entries, len(entries)
        labels = (len(workspace.charset(e.spec.label)) for e in entries if not e.heading)
        self.heads = [
            Head(width=max(labels, default=1) + 1, left=True),
            Head(left=True, editable=True, main=True),
            Head(left=True),
        ]

    def row_of(self, key: str) -> int:
        return next((n for n, entry in enumerate(self.entries) if entry.spec.key == key), 0)

    def field(self, row: int, column: int) -> Field | None:
        typed = column == VALUE and row < self.rows and not self.entries[row].heading
        return self.entries[row].spec if typed else None

    def banner(self, row: int) -> Cell | None:
        entry = self.entries[row]
        text = f"{entry.spec.label}  ({entry.spec.help})" if entry.spec.help else entry.spec.label
        return Cell(text, "heading") if entry.heading else None

    def folds(self, row: int) -> bool:
        return self.entries[row].heading and self.entries[row].spec.label == MORE

    def toggle(self, row: int) -> None:
        if self.folds(row):
            self.workspace.unfolded ^= {MORE}

    def needs(self, row: int, column: int) -> bool:
        """Not a link, while there is nothing to link to."""
        spec, project = self.field(row, column), self.workspace.project
        if spec is None or not self.entries[row].stop:
            return False
        return not spec.link or any(edits.get(project, (table,)) for table in spec.link)

    def value(self, row: int) -> Any:
        entry = self.entries[row]
        return edits.get(self.workspace.project, (*entry.place, entry.spec.key))

    def text(self, row: int, column: int) -> str:
        entry = self.entries[row]
        return (
            ""
            if entry.heading or entry.inherited
            else entry.spec.show(self.value(row), self.system)
        )

    def cell(self, row: int, column: int) -> Cell:
        entry = self.entries[row]
        if entry.heading:
            return Cell("" if column else entry.spec.label)
        unit = self.unit_of(entry.spec)
        if column != VALUE:
            return Cell(unit, "dim") if column else Cell(entry.spec.label)
        if self.text(row, column):
            return Cell(entry.spec.show_briefly(self.value(row), self.system), "bold")
        blank = (entry.otherwise or entry.spec.blank).removesuffix(f" {unit}")
        return Cell(f"({blank})" if blank else "", "dim")

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        edited = edits.set_field(project, self.entries[row].place, spec.key, value)
        if self.entries[row].place[0] == "borehole" and edited.test != project.test:
            self.remarks.append(f"The tests from this hole now have the location {value}.")
        return edited
