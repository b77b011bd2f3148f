"""What a screen knows: its records, which one is selected, and the sheets and account of that."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.project.edits import Place
from geophi_tui.ui.screens.listing import Listing
from geophi_tui.ui.sheets.forms import Form
from geophi_tui.ui.sheets.listing import ListSheet
from geophi_tui.ui.sheets.sheet import Cell, Head, sort_key
from geophi_tui.ui.sheets.tables import Table
from geophi_tui.ui.workspace import Stage, Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account

R = TypeVar("R")
T = TypeVar("T")


class RecordModel(Generic[R]):
    """`kind` is the project's table, and `part` which of a record's tables is in use.

    `view` counts through the account's plots and then its pages; `last_plot` is the last seen.
    """

    kind: ClassVar[str]
    opens_on_working: ClassVar[bool] = False
    names_differ_at_end: ClassVar[bool] = False

    def begin(self, workspace: Workspace) -> None:
        """Start afresh on the workspace's project."""
        self.workspace, self.session = workspace, workspace.session
        self.selected = self.last_plot = 0
        self.view: int | None = None
        self.part, self.listing = "", Listing()
        self._cache: dict[str, tuple[object, Any]] = {}
        self._cached_for: object = None

    # Each screen supplies these.

    @property
    def records(self) -> Sequence[R]:
        raise NotImplementedError

    def label(self, record: R) -> str:
        raise NotImplementedError

    def findings(self, record: R) -> Findings:
        raise NotImplementedError

    def list_heads(self) -> Sequence[Head]:
        """The list's columns after the name, the most wanted first."""
        raise NotImplementedError

    def list_cells(self, record: R) -> Sequence[Cell]:
        raise NotImplementedError

    def searched(self, record: R) -> list[str]:
        """What Find looks in, beside the record's own fields."""
        return []

    def build_form(self) -> Form:
        raise NotImplementedError

    def build_table(self) -> Table | None:
        return None

    # The rest follows.

    def cached(self, name: str, build: Callable[[], T], *state: object) -> T:
        """Kept until the project or `state` changes."""
        workspace = self.workspace
        if self._cached_for is not workspace.project:
            self._cache, self._cached_for = {}, workspace.project
        state = (workspace.charset, *state)
        if name not in self._cache or self._cache[name][0] != state:
            self._cache[name] = (state, build())
        value: T = self._cache[name][1]
        return value

    def cached_for_selection(self, name: str, build: Callable[[], T], *state: object) -> T:
        return self.cached(name, build, self.selected, self.part, *state)

    @property
    def record(self) -> R:
        return self.records[self.selected]

    @property
    def place(self) -> Place:
        return self.kind, self.selected

    @property
    def account(self) -> "Account":
        from geophi_tui.report.accounts import account_of

        def build() -> "Account":
            return account_of(self.workspace.analysis, self.kind, self.record)

        return self.cached("account", build, self.selected)

    @property
    def form(self) -> Form:
        return self.cached_for_selection("form", self.build_form, self.workspace.unfolded)

    @property
    def table(self) -> Table | None:
        return (
            self.cached_for_selection("table", self.build_table, self.workspace.sheet_columns)
            if self.records
            else None
        )

    @property
    def current_view(self) -> int:
        plots, pages = len(self.account.plots), len(self.account.pages)
        if self.view is None:
            return plots if self.opens_on_working and pages else 0
        return self.view if self.view < plots + pages else 0

    @property
    def current_plot(self) -> int:
        view, count = self.current_view, len(self.account.plots)
        return view if view < count else self.last_plot if self.last_plot < count else 0

    def row_of(self, index: int) -> Sequence[Cell]:
        """A record in the list: its flag, its name and its results."""
        record = self.records[index]
        if self.workspace.stage is Stage.NAMES:
            return [Cell(), Cell(self.label(record))]
        found = self.findings(record)
        flag = Cell("E", "error") if found.errors else Cell("!" * bool(found.concerns), "warning")
        return [flag, Cell(self.label(record)), *self.list_cells(record)]

    def matching(self) -> Sequence[int]:
        listing = self.listing

        def search() -> list[int]:
            return [
                index
                for index, record in enumerate(self.records)
                if listing.finds([self.label(record), *self.searched(record)], record)
                and (not listing.only or listing.keeps(self.findings(record)))
            ]

        return (
            self.cached("matching", search, listing)
            if listing.narrowed
            else range(len(self.records))
        )

    def listed(self) -> Sequence[int]:
        """The selected record stays listed, so that no edit moves it from under the cursor."""
        found, column = self.matching(), self.listing.column
        extra = [self.selected] if self.records and self.selected not in found else []
        found = sorted([*found, *extra]) if extra else found
        if column is None:
            return found

        def in_order() -> list[int]:
            texts = {index: self.row_of(index)[column].text for index in found}
            keys = {index: sort_key(text) for index, text in texts.items() if text}
            order = sorted(keys, key=keys.__getitem__, reverse=self.listing.downward)
            return order + [index for index in found if index not in keys]

        return self.cached("order", in_order, self.listing, extra)

    def list_sheet(self, room: int) -> ListSheet:
        listed = self.listed()

        def build() -> ListSheet:
            longest = max(map(len, map(self.label, self.records)), default=0)
            name = Head(
                "Name", width=min(longest, 40), left=True, keep_end=self.names_differ_at_end
            )
            return ListSheet([name, *self.list_heads()], listed, self.row_of, room)

        return self.cached("list", build, listed, room, self.workspace.stage)
