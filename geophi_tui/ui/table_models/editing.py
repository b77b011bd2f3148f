"""A table model whose changes are edits of the project."""

from collections.abc import Sequence
from typing import Any

from geophi_tui.project import typed_logs
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Project
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.ui.table_models.model import Change, TableModel
from geophi_tui.ui.workspace import Workspace


class EditingModel(TableModel):
    """Edits the project. `remarks` gathers what else an edit changed, to tell the user."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.system = workspace.project.project.units
        self.remarks: list[str] = []

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        raise NotImplementedError

    def row_name(self, row: int) -> str:
        return self.title

    def cell_name(self, row: int, column: int) -> str:
        """Name a cell that takes input, as in "Specimen 2, Cell pressure"."""
        spec = self.field(row, column)
        assert spec is not None
        return f"{self.row_name(row)}, {spec.label}"

    def parse(self, change: Change, decimal: DecimalMark | None) -> tuple[Field, Any]:
        row, column, text = change
        spec = self.field(row, column)
        if spec is None:
            raise InputError(
                f"{self.row_name(row)}: '{text}' falls on a cell that is worked out. "
                "Move to the first cell that it should fill, and paste again"
            )
        try:
            return spec, spec.parse(text, spec.unit(self.system), decimal)
        except InputError as error:
            raise InputError(f"{self.cell_name(row, column)}: {error}") from error

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        self._write(self.workspace.project, changes, decimal)

    def unknown_soils(self, changes: Sequence[Change]) -> list[str]:
        """List the soils that some changes name, and that the project does not have."""
        known = {soil.id.lower() for soil in self.workspace.project.soil} | {""}
        names: dict[str, str] = {}
        for row, column, text in changes:
            spec, name = self.field(row, column), text.strip()
            if spec and spec.link == ("soil",) and name.lower() not in known:
                names.setdefault(name.lower(), spec.parse(name))
        return list(names.values())

    def write_adding_soils(
        self, changes: Sequence[Change], decimal: DecimalMark | None = None
    ) -> None:
        """Add the soils that the changes need and make the changes, as one edit."""
        project = typed_logs.with_new_soils(self.workspace.project, self.unknown_soils(changes))
        self._write(project, changes, decimal)

    def _write(
        self, project: Project, changes: Sequence[Change], decimal: DecimalMark | None
    ) -> None:
        self.remarks, label = [], ""
        for change in changes:
            spec, value = self.parse(change, decimal)
            label = self.cell_name(*change[:2])
            try:
                project = self.apply(project, change[0], spec, value)
            except InputError as error:
                # The error keeps its class, since an unknown name leads to an offer.
                error.args = (f"{label}: {error}",)
                raise
        self.commit(project, label if len(changes) == 1 else f"{len(changes)} cells")

    def commit(self, project: Project, label: str, *, announce: bool = False) -> None:
        remarks, self.remarks = self.remarks, []
        self.workspace.commit_typed(project, label, remarks, announce=announce)

    def unit_of(self, spec: Field) -> str:
        return spec.unit(self.system).symbol if spec.numeric else ""
