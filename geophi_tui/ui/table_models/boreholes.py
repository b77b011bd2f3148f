"""A borehole's layers, SPTs or laboratory results."""

from typing import Any, ClassVar

from msgspec.structs import replace

from geophi_tui.project import edits, typed_logs
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Borehole, LabResult, Layer, Project, Record, Spt
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, plain, split_number
from geophi_tui.ui.table_models.model import Change
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.workspace import Workspace


class _HoleTable(RecordTable):
    """One of a borehole's tables, at `key`. Enter always visits the `main` columns."""

    kind: ClassVar[type[Record]]
    key: ClassVar[str]
    plural: ClassVar[str]
    main: ClassVar[tuple[str, ...]]

    def __init__(self, workspace: Workspace, index: int) -> None:
        hole = workspace.project.borehole[index]
        title, place = f"{hole.id}, {self.plural}", ("borehole", index, self.key)
        super().__init__(workspace, title, place, self.specs(hole), self.main)

    def specs(self, hole: Borehole) -> list[Field]:
        return list(fields_of(self.kind).values())

    def blank(self, project: Project) -> Record:
        return self.kind()


class LayerTable(_HoleTable):
    kind, key, noun, plural = Layer, "layer", "Layer", "layers"
    main, filled_in = ("base_m", "soil", "description"), ("top_m",)

    def specs(self, hole: Borehole) -> list[Field]:
        """Give the top a column only in a log that has tops."""
        has_tops = any(layer.top_m is not None for layer in hole.layer)
        return [spec for spec in super().specs(hole) if has_tops or spec.key != "top_m"]

    def otherwise(self, row: int, spec: Field) -> str:
        if spec.key != "top_m":
            return ""
        return spec.show(self.record(row - 1).base_m if row else 0.0, self.system)

    def set(self, project: Project, place: Place, spec: Field, value: Any) -> Project:
        if spec.key == "base_m":
            return typed_logs.with_base(project, place, value)
        if spec.key == "description":
            project, remarks = typed_logs.with_description(project, place, value)
            self.remarks += remarks
            return project
        return super().set(project, place, spec, value)

    def blank_description(self, row: int) -> int | None:
        """Return the column of a row's description, unless it already has one."""
        column = self.column_of(fields_of(Layer)["description"])
        return None if self.text(row, column) else column

    def sort(self, column: int) -> None:
        raise InputError("Layers keep their order, from the ground down")


class SptTable(_HoleTable):
    """SPTs, with N typed as logs write it: `17`, `5/7/10`, `>50` or `50/120`."""

    kind, key, noun, plural, main = Spt, "spt", "SPT", "SPTs", ("depth_m", "n")

    def _holds_n(self, row: int, column: int) -> bool:
        spec = self.field(row, column)
        return spec is not None and spec.key == "n"

    def takes_sums(self, row: int, column: int) -> bool:
        return super().takes_sums(row, column) and not self._holds_n(row, column)

    def text(self, row: int, column: int) -> str:
        text = super().text(row, column)
        refused = text and self._holds_n(row, column) and self.record(row).refusal
        return f">{text}" if refused else text

    def parse(self, change: Change, decimal: DecimalMark | None) -> tuple[Field, Any]:
        """Read N as a pair: the count, and whether it is a refusal."""
        from geophi_tui.exchange.ground.blows import blows_in

        row, column, text = change
        if not (self._holds_n(row, column) and text.strip()):
            return super().parse(change, decimal)
        number = split_number(text)
        if number and not number[3] and " " not in text.strip() and text.count(",") < 2:
            spec, n = super().parse(change, decimal)
            return spec, (n, False)
        try:
            n, refusal = blows_in(text)
        except InputError as error:
            raise InputError(f"{self.row_name(row)}, N: {error}") from error
        spec, n = super().parse((row, column, "" if n is None else plain(n)), None)
        if refusal and n and text.strip() != f">{n:g}":
            self.remarks.append(f"{text.strip()} is a refusal, and is kept only as >{n:g}.")
        return spec, (n, refusal)

    def set(self, project: Project, place: Place, spec: Field, value: Any) -> Project:
        if spec.key != "n":
            return super().set(project, place, spec, value)
        n, refusal = value or (None, False)
        return edits.put(project, place, replace(edits.get(project, place), n=n, refusal=refusal))


class LabTable(_HoleTable):
    kind, key, noun, plural, main = LabResult, "lab", "Result", "laboratory results", ("depth_m",)

    def needs(self, row: int, column: int) -> bool:
        """Stop at every column of the first row, since a depth alone is of no use."""
        is_first = row == 0 and self.count <= 1
        return (is_first and self.field(row, column) is not None) or super().needs(row, column)
