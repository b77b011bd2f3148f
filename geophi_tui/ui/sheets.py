"""Sheets over the project: a form of fields, and a table of rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field
from geophi_tui.project.numbers import DecimalMark
from geophi_tui.project.records import Project, Record
from geophi_tui.ui.widgets.sheet import Cell, Change, Head, Sheet

if TYPE_CHECKING:
    from geophi_tui.ui.workspace import Workspace


class ProjectSheet(Sheet):
    """A sheet whose changes are edits of the project."""

    def __init__(self, workspace: "Workspace") -> None:
        self.workspace = workspace
        self.system = workspace.project.project.units

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        raise NotImplementedError

    def row_name(self, row: int) -> str:
        return self.title

    def parsed(self, change: Change, decimal: DecimalMark | None) -> tuple[Field, Any]:
        row, column, text = change
        spec = self.field(row, column)
        if spec is None:
            raise InputError(
                f"{self.row_name(row)}: '{text}' falls on no cell that can be typed in"
            )
        try:
            return spec, spec.parse(text, spec.unit(self.system), decimal)
        except InputError as error:
            raise InputError(f"{self.row_name(row)}, {spec.label}: {error}") from error

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        project, label = self.workspace.project, ""
        for change in changes:
            spec, value = self.parsed(change, decimal)
            label = f"{self.row_name(change[0])}, {spec.label}"
            try:
                project = self.apply(project, change[0], spec, value)
            except InputError as error:
                raise InputError(f"{label}: {error}") from error
        self.workspace.commit(project, label if len(changes) == 1 else "paste")

    def unit_of(self, spec: Field) -> str:
        return spec.unit(self.system).symbol if spec.numeric else ""


@dataclass(frozen=True)
class Entry:
    """A row of a form. `otherwise` is what applies while it is blank."""

    place: Place
    spec: Field
    otherwise: str = ""


def entries_of(
    record: Record, place: Place, relevant: Callable[[Field], bool] = lambda spec: True
) -> list[Entry]:
    """A record's fields that bear on it. One that holds a value is always there to be cleared."""
    specs = record.fields().values()
    return [Entry(place, s) for s in specs if relevant(s) or getattr(record, s.key) != s.default]


class Form(ProjectSheet):
    headed = False

    def __init__(self, workspace: "Workspace", title: str, entries: Sequence[Entry]) -> None:
        super().__init__(workspace)
        self.title, self.entries, self.rows = title, entries, len(entries)
        units = (len(workspace.charset(self.unit_of(entry.spec))) for entry in entries)
        self.heads = [
            Head(
                width=max((len(workspace.charset(e.spec.label)) for e in entries), default=1),
                left=True,
            ),
            Head(width=max(units, default=1) or 1, left=True),
            Head(left=True, editable=True, main=True, stretch=True),
        ]

    def row_of(self, key: str) -> int:
        return next((n for n, entry in enumerate(self.entries) if entry.spec.key == key), 0)

    def field(self, row: int, column: int) -> Field | None:
        return self.entries[row].spec if column == 2 and row < self.rows else None

    def value(self, row: int) -> Any:
        entry = self.entries[row]
        return edits.get(self.workspace.project, (*entry.place, entry.spec.key))

    def text(self, row: int, column: int) -> str:
        return self.entries[row].spec.show(self.value(row), self.system)

    def cell(self, row: int, column: int) -> Cell:
        entry = self.entries[row]
        if column < 2:
            return Cell(self.unit_of(entry.spec), "dim") if column else Cell(entry.spec.label)
        if text := self.text(row, column):
            return Cell(text, "bold")
        return Cell(f"({blank})" if (blank := entry.otherwise or entry.spec.blank) else "", "dim")

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        return edits.set_field(project, self.entries[row].place, spec.key, value)


@dataclass(frozen=True)
class Derived:
    """A column that is worked out, from a row's number."""

    label: str
    unit: str
    text: Callable[[int], str]


class Table(ProjectSheet):
    """The rows at a place in the project, after a column that names or flags each."""

    grows = True
    noun = "Row"

    def __init__(
        self,
        workspace: "Workspace",
        title: str,
        place: Place,
        columns: Sequence[Field | Derived],
        main: Sequence[str],
        count: int | None = None,
    ) -> None:
        super().__init__(workspace)
        self.title, self.place, self.columns = title, place, columns
        self.count = len(edits.get(workspace.project, place)) if count is None else count
        self.rows = self.count + self.grows
        self.heads = [Head("#", width=2), *(self._head(column, main) for column in columns)]

    def _head(self, column: Field | Derived, main: Sequence[str]) -> Head:
        if isinstance(column, Derived):
            return Head(column.label, column.unit, 6)
        wordy = not column.numeric or column.base is tuple
        width = (
            4
            if column.base is bool
            else 28
            if column.base is tuple
            else 8
            if column.names
            else 10
            if wordy
            else 6
        )
        label = column.short or column.label.lower()
        return Head(label, self.unit_of(column), width, wordy, True, column.key in main)

    def place_of(self, row: int) -> Place | None:
        """Where a row's record is; None for the blank row."""
        return (*self.place, row) if row < self.count else None

    def record(self, row: int) -> Any:
        place = self.place_of(row)
        return edits.get(self.workspace.project, place) if place else None

    def blank(self, project: Project) -> Record:
        """The record that typing in the blank row starts."""
        raise NotImplementedError

    def flag(self, row: int) -> str:
        """× for a row that is excluded, ! for one that needs a look."""
        return ""

    def otherwise(self, row: int, spec: Field) -> str:
        """What stands for a blank cell."""
        return ""

    def row_name(self, row: int) -> str:
        return f"{self.noun} {getattr(self.record(row), 'id', row + 1)}"

    def field(self, row: int, column: int) -> Field | None:
        spec = self.columns[column - 1] if 0 < column <= len(self.columns) else None
        return spec if isinstance(spec, Field) and (self.grows or row < self.rows) else None

    def text(self, row: int, column: int) -> str:
        spec, record = self.field(row, column), self.record(row)
        if spec is None or record is None or getattr(record, spec.key) is False:
            return ""
        return spec.show(getattr(record, spec.key), self.system)

    def cell(self, row: int, column: int) -> Cell:
        if row >= self.count:
            return Cell("" if column else "+", "dim")
        flag = self.flag(row)
        if column == 0:
            return Cell(f"{flag}{row + 1}", "warning" if flag == "!" else "dim")
        spec = self.columns[column - 1]
        if isinstance(spec, Derived):
            return Cell(spec.text(row), "dim")
        if text := self.text(row, column):
            return Cell(text, "dim" if flag == "×" else "")
        return Cell(f"({other})" if (other := self.otherwise(row, spec)) else "", "dim")

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        place = self.place_of(row)
        if place is None:
            index = len(edits.get(self.workspace.project, self.place)) + row - self.count
            if index >= len(edits.get(project, self.place)):
                if value == spec.default:
                    return project
                project = edits.append(project, self.place, [self.blank(project)])
            place = (*self.place, min(index, len(edits.get(project, self.place)) - 1))
        return edits.set_field(project, place, spec.key, value)

    def _existing(self, row: int) -> Place:
        if place := self.place_of(row):
            return place
        raise InputError("This row is blank")

    def delete(self, row: int) -> None:
        project = edits.delete(self.workspace.project, self._existing(row))
        self.workspace.commit(project, f"delete {self.row_name(row)}", announce=True)

    def duplicate(self, row: int) -> None:
        project = edits.duplicate(self.workspace.project, self._existing(row))
        self.workspace.commit(project, f"duplicate {self.row_name(row)}")

    def exclude(self, row: int) -> None:
        raise InputError("Only specimens and samples can be excluded")
