"""A sheet whose changes are edits of the project."""

from collections.abc import Sequence
from typing import Any

from geophi_tui.project.fields import Field
from geophi_tui.project.records import Project
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.ui.sheets.sheet import Change, Sheet
from geophi_tui.ui.workspace import Workspace


class ProjectSheet(Sheet):
    def __init__(self, workspace: Workspace) -> None:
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
        self.workspace.commit(project, label if len(changes) == 1 else f"{len(changes)} cells")

    def unit_of(self, spec: Field) -> str:
        return spec.unit(self.system).symbol if spec.numeric else ""
