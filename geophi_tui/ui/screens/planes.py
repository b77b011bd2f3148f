"""The Planes screen: measured plane angles by series."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from msgspec import structs

from geophi_tui.project import edits
from geophi_tui.project.display import fixed
from geophi_tui.project.edits import Place
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, Settings, ShearTest, Soil
from geophi_tui.project.records.shear import UNDRAINED
from geophi_tui.ui.screens.base import Screen
from geophi_tui.ui.sheets import Derived, Entry, Form, Table
from geophi_tui.ui.widgets.dialogs import Item, Menu, Prompt

if TYPE_CHECKING:
    from geophi_tui.analysis.findings import Findings

_TEST = fields_of(ShearTest)


def _members(project: Project, series: str | None) -> list[int]:
    tests = enumerate(project.test)
    return [n for n, test in tests if series in (None, test.series) and _has_place(test)]


def _has_place(test: ShearTest) -> bool:
    """An undrained test is listed only once it has a plane or a series."""
    if test.type in UNDRAINED:
        return bool(test.series or test.plane_deg or any(s.plane_deg for s in test.specimen))
    return test.type != "shear_box"


def _next_test(project: Project, series: str | None) -> ShearTest:
    """A new test, with the type, soil and size of the last in its series."""
    members = _members(project, series) if series else []
    like = project.test[members[-1]] if members else ShearTest("", "cd")
    name = edits.next_name("P1", edits.names_beside(project, ("test",)))
    sizes = {"diameter_mm": like.diameter_mm, "height_mm": like.height_mm}
    return structs.replace(ShearTest(name, like.type, like.soil, series=series or ""), **sizes)


class PlaneTable(Table):
    noun = "Test"

    def __init__(self, screen: "PlanesScreen") -> None:
        from geophi_tui.report.planes import COMPARED, PREDICTED

        self.series = screen.record
        self.members = screen.members
        typed = {
            "id": "test",
            "series_pct": "%",
            "plane_deg": "plane",
            "reported_phi_deg": "φ Mohr",
        }
        derived = [Derived(m.label, "°", partial(self._angle, m)) for m in COMPARED[1:] + PREDICTED]
        columns: list[Field | Derived] = [
            *(replace(_TEST[key], short=label) for key, label in typed.items()),
            *derived,
        ]
        columns += [_TEST["series"], _TEST["soil"]]
        main = list(typed)[1 if self.series else 2 :]
        title = f"{screen.label(self.series)}, angles in degrees"
        super().__init__(screen.workspace, title, ("test",), columns, main, len(self.members))
        self.heads = [replace(head, unit="") for head in self.heads]

    def _result(self, row: int) -> Any:
        return self.workspace.analysis.test(self.record(row))

    def _angle(self, measure: Any, row: int) -> str:
        plane = self._result(row).plane
        return measure.text(plane, self.workspace.display) if plane else ""

    def place_of(self, row: int) -> Place | None:
        return ("test", self.members[row]) if row < self.count else None

    def field(self, row: int, column: int) -> Field | None:
        """Where specimens give phi, it cannot be typed over."""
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
        return (
            "!"
            if result.errors or any(n.code.startswith("plane_") for n in result.warnings)
            else ""
        )

    def blank(self, project: Project) -> ShearTest:
        return _next_test(project, self.series)

    def delete(self, row: int) -> None:
        self.workspace.delete(self._existing(row))


class SeriesForm(Form):
    """Its fields stand for every test of the series at once."""

    def __init__(self, screen: "PlanesScreen") -> None:
        self.screen = screen
        self.members = screen.members
        specs = [_TEST["series"], fields_of(Soil)["uniformity"], _TEST["soil"]]
        specs += [_TEST["diameter_mm"], _TEST["height_mm"]]
        entries = [Entry((), spec) for spec in specs if screen.record is not None]
        entries.append(Entry(("project",), fields_of(Settings)["hazen_log"]))
        super().__init__(screen.workspace, screen.label(screen.record), entries)

    def value(self, row: int) -> Any:
        if self.entries[row].place:
            return super().value(row)
        key, project = self.entries[row].spec.key, self.workspace.project
        records: list[Any] = [project.test[index] for index in self.members]
        if key == "uniformity":
            records = [self.workspace.analysis.find("soil", test.soil) for test in records]
        values = {getattr(record, key, None) for record in records}
        return values.pop() if len(values) == 1 else None

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        if self.entries[row].place:
            return super().apply(project, row, spec, value)
        if spec.key == "uniformity":
            return self._uniformity(project, value)
        for index in self.members:
            project = edits.set_field(project, ("test", index), spec.key, value)
        return project

    def _uniformity(self, project: Project, value: float | None) -> Project:
        """It belongs to a soil, so tests that have none are given one."""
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


class PlanesScreen(Screen):
    """Its records are the names of the series, after None for all tests together."""

    name, kind = "Planes", "planes"
    empty = (
        "No triaxial tests yet.\n\nn  starts a series of plane angles\ni  imports a table of them"
    )

    _listed_for: tuple[object, list[str | None]] = (None, [])

    @property
    def records(self) -> Sequence[str | None]:
        tests = self.workspace.project.test
        if self._listed_for[0] is not tests:
            names = {test.series: None for test in tests if test.type != "shear_box"}
            self._listed_for = (tests, [None, *filter(None, names)] if names else [])
        return self._listed_for[1]

    @property
    def members(self) -> list[int]:
        """The places of the selected series' tests."""
        return self.kept("members", partial(_members, self.workspace.project, self.record))

    def label(self, record: str | None) -> str:
        return record or "All tests"

    @property
    def caption(self) -> str:
        return "mean difference °"

    def gist(self, record: str | None) -> str:
        mean = self.workspace.analysis.planes().named(record).mean_deg
        return "" if mean is None else f"{mean:+.2f}"

    def findings(self, record: str | None) -> "Findings":
        from geophi_tui.report.planes import plane_findings

        return self.kept(
            f"findings {record}", partial(plane_findings, self.workspace.analysis, record)
        )

    def build_table(self) -> Table:
        return PlaneTable(self)

    def build_form(self) -> Form:
        return SeriesForm(self)

    def new(self) -> None:
        self.workspace.open(Prompt("New series", "Its name, such as Sand content:", self._start))

    def _start(self, name: str) -> None:
        workspace = self.workspace
        if not name or name in self.records:
            raise InputError("A series needs a name of its own")
        test = _next_test(workspace.project, name)
        workspace.commit(edits.append(workspace.project, ("test",), [test]), f"add {name}")
        self.select(self.records.index(name))
        workspace.enter("table")

    def _series(self) -> str:
        if self.record is None:
            raise InputError("Choose a series first")
        return str(self.record)

    def duplicate(self) -> None:
        project, series = self.workspace.project, self._series()
        name = edits.marked_name(series, {test.series for test in project.test})
        for index in reversed(_members(project, series)):
            project = edits.duplicate(project, ("test", index))
            project = edits.put(project, ("test", index + 1, "series"), name)
        self.workspace.commit(project, f"duplicate {series}")
        self.select(self.records.index(name))

    def delete(self) -> None:
        project, series = self.workspace.project, self._series()
        members = _members(project, series)
        ungrouped = emptied = project
        for index in reversed(members):
            ungrouped = edits.put(ungrouped, ("test", index, "series"), "")
            emptied = edits.delete(emptied, ("test", index))
        users = {
            u: None for n in members for u in edits.users_of(project, "test", project.test[n].id)
        }
        commit = partial(self.workspace.commit, label=f"delete {series}", announce=True)
        items = [
            Item("Keep its tests, in no series", partial(commit, ungrouped), keys="k"),
            Item(f"Delete its tests too ({len(members)})", partial(commit, emptied), keys="d"),
        ]
        text = f"Its tests are used by {', '.join(users)}." if users else ""
        self.workspace.open(Menu(f"Delete {series}?", items, text))
