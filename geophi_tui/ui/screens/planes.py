"""The Planes screen: measured plane angles by series."""

from functools import partial

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import edits
from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.choosing import Item, Menu, Prompt
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen, users_of
from geophi_tui.ui.table_models.forms import Form
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.planes import ALL, PlaneTable, SeriesForm, members_of, next_test
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.widgets.bars import Tab


class PlanesScreen(RecordScreen[str | None]):
    """The screen whose records are the names of series, after None for all tests together."""

    tab, kind = Tab("planes", "Planes", "2", "F3"), "planes"
    advise = staticmethod(Advice.on_planes)
    has_short_form = True
    list_hints = ("details", "plot", "import")
    when_empty = (
        "No triaxial tests yet.\n\n"
        "Here φ from the failure plane is compared with φ from Mohr\n"
        "circles.\n\n"
        "n  starts a series of plane angles\n"
        "i  imports a table of them"
    )
    _names_cache: tuple[object, list[str | None]] = (None, [])

    @property
    def records(self) -> list[str | None]:
        tests = self.workspace.project.test
        if self._names_cache[0] is not tests:
            names = {test.series: None for test in tests if not test.apparatus.has_fixed_plane}
            self._names_cache = (tests, [None, *filter(None, names)] if names else [])
        return self._names_cache[1]

    @property
    def members(self) -> list[int]:
        """The indices of the selected series' tests."""
        build = partial(members_of, self.workspace.project, self.record)
        return self.cached_for_selection("members", build)

    def label(self, record: str | None) -> str:
        return record or ALL

    def list_heads(self) -> list[Head]:
        return [Head("Tests", width=5), Head("Difference", "mean, °")]

    def list_cells(self, analysis: Analysis, record: str | None) -> list[Cell]:
        series = analysis.planes().named(record)
        mean = "" if series.mean_deg is None else f"{series.mean_deg:+.1f}"
        return [Cell(str(len(series.planes)), "dim"), Cell(mean)]

    def delete_rows(self, rows: range) -> None:
        if self.table:
            self.delete_records(self.table.places(rows))

    @staticmethod
    def findings(analysis: Analysis, record: str | None, /) -> Findings:
        from geophi_tui.report.accounts.planes import plane_findings

        return plane_findings(analysis, record)

    def build_table(self) -> RecordTable:
        return PlaneTable(self.workspace, self.record, self.members)

    def build_form(self) -> Form:
        return SeriesForm(self.workspace, self.record, self.members)

    def new(self) -> None:
        text = "Its name, such as Sand content:"
        self.open(Prompt(self.workspace, "New series", text, self._add))

    def _add(self, name: str) -> None:
        workspace = self.workspace
        if not name or name in self.records:
            raise InputError("Type a name that no other series has, or press Esc")
        test = next_test(workspace.project, name)
        workspace.commit(edits.append(workspace.project, ("test",), [test]), f"add {name}")
        self.select(self.records.index(name))
        self.enter("table")

    def _series(self) -> str:
        if self.record is None:
            raise InputError("All tests is not a series. Move down to one, or press n to start one")
        if len(self.chosen) > 1:
            raise InputError("Series are copied and deleted one at a time. Esc clears the marks")
        return self.record

    def duplicate(self) -> None:
        project, series = self.workspace.project, self._series()
        name = edits.marked_name(series, {test.series for test in project.test})
        for index in reversed(self.members):
            project = edits.duplicate(project, ("test", index))
            project = edits.put(project, ("test", index + 1, "series"), name)
        self.workspace.commit(project, f"duplicate {series}", announce=True)
        self.select(self.records.index(name))

    def delete(self) -> None:
        project, series = self.workspace.project, self._series()
        members = self.members
        ungrouped = emptied = project
        for index in reversed(members):
            ungrouped = edits.put(ungrouped, ("test", index, "series"), "")
            emptied = edits.delete(emptied, ("test", index))
        users = users_of(project, "test", [project.test[index].id for index in members])
        commit = partial(self.workspace.commit, label=f"delete {series}", announce=True)
        items = [
            Item("Keep its tests, in no series", partial(commit, ungrouped), keys="k"),
            Item(f"Delete its tests too ({len(members)})", partial(commit, emptied), keys="d"),
        ]
        text = f"Its tests are used by {', '.join(users)}." if users else ""
        self.open(Menu(self.workspace, f"Delete {series}?", items, text))
