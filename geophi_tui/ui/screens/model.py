"""What a screen knows: its records, and the selected one's form, table and result."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, TypeVar

from textual.reactive import var

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.edits import Place
from geophi_tui.project.records import NamedRecord, RecordKind
from geophi_tui.ui.background import Task
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.state import ViewState
from geophi_tui.ui.table_models.forms import Form
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.terminal.screen import TerminalScreen
from geophi_tui.ui.widgets.bars import Tab
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account

R = TypeVar("R")
T = TypeVar("T")


class RecordModel(TerminalScreen, Generic[R], inherit_bindings=False):
    """The records of one `kind`, and what each screen must say about them.

    A method that is given an `analysis` runs on another thread. It must read nothing else, since
    the project may be edited meanwhile.
    """

    kind: ClassVar[RecordKind | Literal["planes"]]
    tab: ClassVar[Tab]
    when_empty: ClassVar[str]
    opens_on_working = False
    draws_wide = False
    has_short_form = False
    names_differ_at_end = False
    has_things_to_settle = False
    x_excludes = False
    k_moves_up = True
    state = var(ViewState(), init=False)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.session = workspace, workspace.session
        self._cache: dict[str, tuple[object, Any]] = {}
        self._cached_for: object = None

    # Each screen supplies these.

    @property
    def records(self) -> Sequence[R]:
        raise NotImplementedError

    def label(self, record: R) -> str:
        assert isinstance(record, NamedRecord)
        return record.id

    @staticmethod
    def advise(advice: Advice, record: R, findings: Findings, /) -> str:
        raise NotImplementedError

    @staticmethod
    def findings(analysis: Analysis, record: R, /) -> Findings:
        raise NotImplementedError

    def list_heads(self) -> Sequence[Head]:
        """Return the list's columns after the name, the most wanted first."""
        raise NotImplementedError

    def list_cells(self, analysis: Analysis, record: R) -> Sequence[Cell]:
        raise NotImplementedError

    def search_texts(self, record: R) -> list[str]:
        """Return what Find looks in, beside the record's own fields."""
        return []

    def build_form(self) -> Form:
        raise NotImplementedError

    @property
    def has_table(self) -> bool:
        return True

    def build_table(self) -> RecordTable:
        raise NotImplementedError

    # The selected record.

    def cached(self, name: str, build: Callable[[], T], *inputs: object) -> T:
        """Return what `build` makes, which is kept until the project or the `inputs` change."""
        if self._cached_for is not self.workspace.project:
            self._cache, self._cached_for = {}, self.workspace.project
        inputs = (self.workspace.charset, *inputs)
        if name not in self._cache or self._cache[name][0] != inputs:
            self._cache[name] = (inputs, build())
        value: T = self._cache[name][1]
        return value

    def cached_for_selection(self, name: str, build: Callable[[], T], *inputs: object) -> T:
        state = self.state
        return self.cached(name, build, state.selected, state.other_table, state.specimen, *inputs)

    @property
    def selected(self) -> int:
        return self.state.selected

    @property
    def record(self) -> R:
        return self.records[self.selected]

    @property
    def place(self) -> Place:
        return self.kind, self.selected

    @property
    def account_task(self) -> "Task[Account]":
        work = partial(_account_of, self.workspace.analysis, self.kind, self.record)
        return self.cached("account", partial(Task, work), self.selected)

    @property
    def account(self) -> "Account":
        """The selected record's result. An action that reads it must set `on_result=True`."""
        return self.account_task.result()

    def once_known(self, then: Callable[[], object]) -> None:
        """Do something that needs the selected record's result."""
        task = self.account_task
        if task.known:
            then()
        else:
            title = f"Working out {self.label(self.record)}"
            self.workspace.wait_for(title, lambda _: task.result(), lambda _: then())

    @property
    def form(self) -> Form:
        has_result = self.account_task.known is not None
        return self.cached_for_selection(
            "form", self.build_form, self.workspace.unfolded, has_result
        )

    @property
    def table(self) -> RecordTable | None:
        if not (self.records and self.has_table):
            return None
        return self.cached_for_selection("table", self.build_table, self.workspace.sheet_choices)

    def view_index(self, account: "Account") -> int:
        """Return which of an account's plots and pages is in view."""
        plots, pages, view = len(account.plots), len(account.pages), self.state.view
        if view is None:
            return plots if self.opens_on_working and pages else 0
        return view if view < plots + pages else 0

    def plot_index(self, account: "Account") -> int:
        """Return which of an account's plots is in view, or stays in sight beside its page."""
        choices = (self.view_index(account), self.state.last_plot)
        return next((plot for plot in choices if plot < len(account.plots)), 0)


def _account_of(analysis: Analysis, kind: str, record: object) -> "Account":
    from geophi_tui.report.accounts.subjects import account_of

    return account_of(analysis, kind, record)
