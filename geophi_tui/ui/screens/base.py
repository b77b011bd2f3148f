"""What the five screens share: a list of records with one selected, and its views."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.records import Record
from geophi_tui.ui.sheets import Form, Table, entries_of
from geophi_tui.ui.widgets.dialogs import Scroll
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.sheet import Sheet

if TYPE_CHECKING:
    from geophi_tui.analysis.findings import Findings
    from geophi_tui.report.blocks import Account
    from geophi_tui.ui.workspace import Workspace

T = TypeVar("T")

TO_CHECK, DISAGREE = "to check", "disagree"


class Screen:
    """`kind` is the project's table, and `mode` which of the screen's tables is in use.

    `view` counts through the account's plots and then its pages; `plot` is the last plot seen.
    """

    name = ""
    kind: Any = ""
    empty = ""
    opens_on_working = False
    result_rows = 4

    def __init__(self, workspace: "Workspace") -> None:
        self.workspace = workspace
        self.selected = self.list_top = self.plot = 0
        self.view: int | None = None
        self.mode = self.search = self.only = ""
        self.form_grid = Grid(lambda: self.form)
        self.table_grid = Grid(lambda: self.table or Sheet())
        self.scroll = Scroll()
        self._kept: dict[str, Any] = {}
        self._kept_for: tuple[object, ...] = (None,)

    def kept(self, name: str, build: Callable[[], T], *state: object) -> T:
        """Something built from the project and the selection, kept until either changes."""
        workspace = self.workspace
        now = (self.selected, self.mode, workspace.charset)
        if self._kept_for[0] is not workspace.project or self._kept_for[1:] != now:
            self._kept, self._kept_for = {}, (workspace.project, *now)
        if name not in self._kept or self._kept[name][0] != state:
            self._kept[name] = (state, build())
        value: T = self._kept[name][1]
        return value

    @property
    def records(self) -> Sequence[Any]:
        records: Sequence[Any] = getattr(self.workspace.project, self.kind)
        return records

    @property
    def record(self) -> Any:
        return self.records[self.selected]

    @property
    def place(self) -> Place:
        return self.kind, self.selected

    def label(self, record: Any) -> str:
        return str(record.id)

    def gist(self, record: Any) -> str:
        """The result in a few characters, for the list."""
        raise NotImplementedError

    @property
    def caption(self) -> str:
        """What the gists are."""
        raise NotImplementedError

    def findings(self, record: Any) -> "Findings":
        findings: Findings = self.workspace.analysis.result(self.kind, record)
        return findings

    def flag(self, record: Any) -> str:
        findings = self.findings(record)
        return "E" if findings.errors else "!" if findings.concerns else " "

    def _matches(self, record: Any) -> bool:
        texts = [self.label(record)]
        if isinstance(record, Record):
            texts += [getattr(record, k) or "" for k, f in record.fields().items() if f.base is str]
        haystack = " ".join(texts).lower()
        found = all(word in haystack for word in self.search.lower().split())
        if found and self.only == DISAGREE:
            return any(n.code == "differs_from_reported" for n in self.findings(record).warnings)
        return found and not (self.only and self.flag(record) == " ")

    def matching(self) -> Sequence[int]:
        if not (self.search or self.only):
            return range(len(self.records))

        def search() -> list[int]:
            return [n for n, record in enumerate(self.records) if self._matches(record)]

        return self.kept("matching", search, self.search, self.only)

    def listed(self) -> Sequence[int]:
        """The selected record stays listed, so that no edit moves it from under the cursor."""
        found = self.matching()
        return (
            found if self.selected in found or not self.records else sorted([*found, self.selected])
        )

    def select(self, index: int) -> None:
        index = max(0, min(index, len(self.records) - 1))
        if index != self.selected:
            self.selected, self.mode, self.scroll.top = index, "", 0
            self.table_grid.row = self.table_grid.left = self.table_grid.column = 0

    def select_named(self, name: str) -> None:
        self.select(next((n for n, r in enumerate(self.records) if self.label(r) == name), 0))

    def settle(self) -> None:
        """Come to rest on something that still exists, after any edit."""
        self.select(self.selected)

    @property
    def account(self) -> "Account":
        from geophi_tui.report.accounts import account_of

        return self.kept(
            "account", lambda: account_of(self.workspace.analysis, self.kind, self.record)
        )

    @property
    def form(self) -> Form:
        return self.kept("form", self.build_form)

    @property
    def table(self) -> Table | None:
        return self.kept("table", self.build_table) if self.records else None

    def build_form(self) -> Form:
        return Form(self.workspace, self.record.id, entries_of(self.record, self.place))

    def build_table(self) -> Table | None:
        return None

    def new(self) -> None:
        raise NotImplementedError

    def add(self, record: Any, start_at: str | None = None) -> None:
        """Add a record and start typing in it: at a field of its form, or else in its table."""
        workspace = self.workspace
        workspace.commit(
            edits.append(workspace.project, (self.kind,), [record]), f"add {record.id}"
        )
        workspace.show(self.name)
        self.select(len(self.records) - 1)
        workspace.enter("form" if start_at else "table")
        if start_at:
            self.form_grid.go(self.form.row_of(start_at))

    def next_name(self, first: str) -> str:
        return edits.next_name(first, edits.names_beside(self.workspace.project, (self.kind,)))

    def duplicate(self) -> None:
        project = edits.duplicate(self.workspace.project, self.place)
        self.workspace.commit(project, f"duplicate {self.record.id}")
        self.select(self.selected + 1)

    def delete(self) -> None:
        self.workspace.delete(self.place)
