"""A borehole's layers, SPTs or laboratory results."""

from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import LabResult, Layer, Project, Record, Spt
from geophi_tui.text.errors import InputError
from geophi_tui.ui.sheets.tables import Table
from geophi_tui.ui.workspace import Workspace

_PARTS: dict[str, tuple[type[Record], str, str, tuple[str, ...]]] = {
    "layer": (Layer, "Layer", "layers", ("base_m", "soil", "description")),
    "spt": (Spt, "SPT", "SPTs", ("depth_m", "n")),
    "lab": (LabResult, "Result", "laboratory results", ("depth_m",)),
}


class HoleTable(Table):
    def __init__(self, workspace: Workspace, index: int, part: str) -> None:
        self._kind, self.noun, words, main = _PARTS[part]
        title = f"{workspace.project.borehole[index].id}, {words}"
        columns = list(fields_of(self._kind).values())
        super().__init__(workspace, title, ("borehole", index, part), columns, main)

    def blank(self, project: Project) -> Record:
        return self._kind()

    def otherwise(self, row: int, spec: Field) -> str:
        if spec.key != "top_m":
            return ""
        return spec.show(self.record(row - 1).base_m if row else 0.0, self.system)

    def sort(self, column: int) -> None:
        if self._kind is Layer:
            raise InputError("Layers keep their order, from the ground down")
        super().sort(column)
