"""A table: a row for each record, and a blank one that adds another."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Project, Record
from geophi_tui.text.display import Display
from geophi_tui.text.errors import InputError
from geophi_tui.ui.table_models.editing import EditingModel
from geophi_tui.ui.table_models.model import Cell, Head, sort_key
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Measure

T = TypeVar("T")
_LEAST_WIDTH, _LEAST_FREE_TEXT = 5, 14


@dataclass(frozen=True)
class Derived:
    """A column that is worked out. `text` takes the number of a row."""

    label: str
    unit: str
    text: Callable[[int], str]


def derived_columns(
    measures: "Iterable[Measure[T]]", result_of: Callable[[int], T | None], display: Display
) -> list[Derived]:
    def text(measure: "Measure[T]", row: int) -> str:
        result = result_of(row)
        return measure.text(result, display) if result else ""

    return [Derived(m.label, display.unit(m.kind), partial(text, m)) for m in measures]


def keys_held(records: Sequence[Record], keys: Iterable[str]) -> list[str]:
    """List the keys at which any of the records has a value."""
    return [key for key in keys if any(getattr(record, key) is not None for record in records)]


class RecordTable(EditingModel):
    """The rows at a place in the project, after a column that names or flags each."""

    grows = True
    noun = "Row"
    filled_in: tuple[str, ...] = ()
    """The keys that the app fills in for a new row, so that Enter has no need to visit them."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        place: Place,
        columns: Sequence[Field | Derived],
        main: Sequence[str],
        count: int | None = None,
    ) -> None:
        super().__init__(workspace)
        self.title, self.place, self.columns = title, place, columns
        self.count = len(edits.get(workspace.project, place)) if count is None else count
        self.rows = self.count + 1 if self.grows else self.count
        self._in_use: dict[str, bool] = {}
        self.heads = [Head("#", width=2), *(self._head(column, main) for column in columns)]

    def _head(self, column: Field | Derived, main: Sequence[str]) -> Head:
        if isinstance(column, Derived):
            return Head(column.label, column.unit, _LEAST_WIDTH)
        head = Head(column.short or column.label.lower(), self.unit_of(column), _LEAST_WIDTH)
        head = replace(head, editable=True, main=column.key in main)
        if column.key in ("description", "notes") or column.base is tuple:
            return replace(head, width=_LEAST_FREE_TEXT, left=True, stretch=True)
        if column.names:
            return replace(head, width=max(map(len, column.names.values())), left=True)
        return replace(head, left=not column.numeric)

    def place_of(self, row: int) -> Place | None:
        """Return where a row's record is, or None for the blank row."""
        return (*self.place, row) if row < self.count else None

    def record(self, row: int) -> Any:
        place = self.place_of(row)
        return edits.get(self.workspace.project, place) if place else None

    def blank(self, project: Project) -> Record:
        """Return the record that typing in the blank row starts."""
        raise NotImplementedError

    def flag(self, row: int) -> str:
        """Return × for a row that is excluded, and ! for one that needs a look."""
        return ""

    def otherwise(self, row: int, spec: Field) -> str:
        """Return the value that applies while a cell is blank."""
        return ""

    def row_name(self, row: int) -> str:
        return f"{self.noun} {getattr(self.record(row), 'id', row + 1)}"

    def field(self, row: int, column: int) -> Field | None:
        spec = self.columns[column - 1] if 0 < column <= len(self.columns) else None
        return spec if isinstance(spec, Field) and (self.grows or row < self.rows) else None

    def column_of(self, spec: Field) -> int:
        return self.columns.index(spec) + 1

    def needs(self, row: int, column: int) -> bool:
        """Stop at the main columns, and at any other that has a value typed in some row."""
        spec = self.field(row, column)
        return spec is not None and (self.heads[column].main or self.is_in_use(spec))

    def is_in_use(self, spec: Field) -> bool:
        if spec.key not in self._in_use:
            values = (getattr(record, spec.key) for record in self.records())
            typed = spec.base is not bool and spec.key not in self.filled_in
            self._in_use[spec.key] = typed and any(value != spec.default for value in values)
        return self._in_use[spec.key]

    def records(self) -> Iterable[Any]:
        return map(self.record, range(self.count))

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
            return Cell(spec.rounded(text), "dim" if flag == "×" else "")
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
        return self.set(project, place, spec, value)

    def set(self, project: Project, place: Place, spec: Field, value: Any) -> Project:
        """Set a field of the record at a place, which by now exists."""
        return edits.set_field(project, place, spec.key, value)

    def places(self, rows: Iterable[int]) -> list[Place]:
        if found := [place for row in rows if (place := self.place_of(row))]:
            return found
        raise InputError("This row is still blank. Move up to a row that has values")

    def name_rows(self, rows: range) -> str:
        count = len(self.places(rows))
        return self.row_name(rows[0]) if count == 1 else f"{count} rows"

    def delete(self, rows: range) -> None:
        project = self.workspace.project
        for place in reversed(self.places(rows)):
            project = edits.delete(project, place)
        self.commit(project, f"delete {self.name_rows(rows)}", announce=True)

    def duplicate(self, row: int) -> None:
        project = edits.duplicate(self.workspace.project, self.places([row])[0])
        self.workspace.commit(project, f"duplicate {self.row_name(row)}", announce=True)

    def exclude(self, rows: range) -> None:
        raise InputError("These rows cannot be excluded; ctrl+k deletes one")

    def sort(self, column: int) -> None:
        """Reorder the records, upward unless they already are. Blanks go last."""
        texts = [self.cell(row, column).text.strip("()") for row in range(self.count)]
        keys = {row: sort_key(text) for row, text in enumerate(texts) if text}
        order = sorted(keys, key=keys.__getitem__)
        if order == list(range(len(order))):
            order.sort(key=keys.__getitem__, reverse=True)
        order += [row for row in range(self.count) if row not in keys]
        project = self.workspace.project
        for place, row in zip(self.places(range(self.count)), order, strict=True):
            project = edits.put(project, place, self.record(row))
        label = f"sort the rows by {self.heads[column].label}"
        self.workspace.commit(project, label, announce=True)
