"""The tests of a series of plane angles, and what they have in common."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from msgspec import structs

from geophi_tui.analysis.codes import PLANE_WARNINGS
from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, Settings, ShearTest, Soil
from geophi_tui.project.records.shear import UNDRAINED
from geophi_tui.text.display import fixed
from geophi_tui.ui.table_models.forms import Form, FormRow
from geophi_tui.ui.table_models.tables import Derived, RecordTable, derived_columns
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.analysis.shear.result import ShearResult

ALL = "All tests"
_TEST = fields_of(ShearTest)


def members_of(project: Project, series: str | None) -> list[int]:
    tests = enumerate(project.test)
    return [n for n, test in tests if series in (None, test.series) and _is_listed(test)]


def _is_listed(test: ShearTest) -> bool:
    """List a test whose plane is free, but an undrained one only with a plane or a series."""
    if test.type in UNDRAINED:
        return bool(test.series or test.plane_deg or any(s.plane_deg for s in test.specimen))
    return not test.apparatus.has_fixed_plane


def next_test(project: Project, series: str | None) -> ShearTest:
    """Return a new test, with the type, soil and size of the last in its series."""
    members = members_of(project, series) if series else []
    like = project.test[members[-1]] if members else ShearTest("", "cd")
    name = edits.next_name("P1", edits.names_beside(project, ("test",)))
    test = ShearTest(name, like.type, like.soil, series=series or "")
    return structs.replace(test, diameter_mm=like.diameter_mm, height_mm=like.height_mm)


class PlaneTable(RecordTable):
    noun, filled_in = "Test", ("id", "series", "soil")

    def __init__(self, workspace: Workspace, series: str | None, members: list[int]) -> None:
        from geophi_tui.report.accounts.planes import COMPARED, PREDICTED

        self.series, self.members = series, members
        typed = {
            "id": "test",
            "series_pct": "content",
            "plane_deg": "plane",
            "reported_phi_deg": "φ Mohr",
        }
        later = []
        if not series:
            # A content belongs to a series. No input that Enter passes over may lie in its way.
            later = [replace(_TEST["series_pct"], short=typed.pop("series_pct"))]
        measures, display = COMPARED[1:] + PREDICTED, workspace.display
        derived = derived_columns(measures, lambda row: self._result(row).plane, display)
        first = [replace(_TEST[key], short=label) for key, label in typed.items()]
        columns: list[Field | Derived] = [*first, *derived, *later, _TEST["series"], _TEST["soil"]]
        main = [key for key in typed if key != "id"]
        title = f"{series or ALL}, angles"
        super().__init__(workspace, title, ("test",), columns, main, len(members))

    def needs(self, row: int, column: int) -> bool:
        """Stop at a new test's name if the one above was named by hand in this table."""
        spec = self.field(row, column)
        if spec and spec.key == "id" and row >= self.count > 0:
            above = self.record(self.count - 1)
            return not (above.specimen or re.fullmatch(r"[PT]\d+", above.id))
        return super().needs(row, column)

    def is_in_use(self, spec: Field) -> bool:
        """Skip the Content column under All tests, if only tests in a series have one."""
        if spec.key == "series_pct":
            return any(test.series_pct is not None and not test.series for test in self.records())
        return super().is_in_use(spec)

    def _result(self, row: int) -> "ShearResult":
        return self.workspace.analysis.test(self.record(row))

    def place_of(self, row: int) -> Place | None:
        return ("test", self.members[row]) if row < self.count else None

    def field(self, row: int, column: int) -> Field | None:
        """Refuse typing over a phi that specimens give."""
        spec = super().field(row, column)
        fitted = spec and spec.key == "reported_phi_deg" and row < self.count
        return None if fitted and not self._result(row).reported_only else spec

    def otherwise(self, row: int, spec: Field) -> str:
        result = self._result(row)
        if spec.key == "reported_phi_deg" and (envelope := result.effective or result.total):
            return fixed(envelope.phi_deg, 1)
        return fixed(result.plane.plane_deg, 1) if spec.key == "plane_deg" and result.plane else ""

    def flag(self, row: int) -> str:
        result = self._result(row)
        plane_warns = any(note.code in PLANE_WARNINGS for note in result.warnings)
        return "!" if result.errors or plane_warns else ""

    def blank(self, project: Project) -> ShearTest:
        return next_test(project, self.series)


class SeriesForm(Form):
    """A form whose fields stand for every test of the series at once."""

    def __init__(self, workspace: Workspace, series: str | None, members: list[int]) -> None:
        self.members = members
        specs = [_TEST["series"], fields_of(Soil)["uniformity"], _TEST["soil"]]
        specs += [_TEST["diameter_mm"], _TEST["height_mm"]]
        form_rows = [FormRow((), spec) for spec in specs if series is not None]
        form_rows.append(FormRow(("project",), fields_of(Settings)["hazen_log"]))
        super().__init__(workspace, series or ALL, form_rows)

    def value(self, row: int) -> Any:
        if self.form_rows[row].place:
            return super().value(row)
        key, project = self.form_rows[row].spec.key, self.workspace.project
        records: list[Any] = [project.test[index] for index in self.members]
        if key == "uniformity":
            records = [self.workspace.analysis.find(Soil, test.soil) for test in records]
        values = {getattr(record, key, None) for record in records}
        return values.pop() if len(values) == 1 else None

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        if self.form_rows[row].place:
            return super().apply(project, row, spec, value)
        if spec.key == "uniformity":
            return self._set_uniformity(project, value)
        for index in self.members:
            project = edits.set_field(project, ("test", index), spec.key, value)
        return project

    def _set_uniformity(self, project: Project, value: float | None) -> Project:
        """Set it on the tests' soils, first giving a new soil to tests that have none."""
        if value is not None and (bare := [n for n in self.members if not project.test[n].soil]):
            name = edits.marked_name(self.title, edits.names_beside(project, ("soil",)))
            project = edits.append(project, ("soil",), [Soil(name)])
            for index in bare:
                project = edits.put(project, ("test", index, "soil"), name)
        names = {project.test[index].soil for index in self.members}
        for index, soil in enumerate(project.soil):
            if soil.id in names:
                project = edits.put(project, ("soil", index, "uniformity"), value)
        return project
