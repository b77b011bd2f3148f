"""What the panes of results show of the selected record, as far as that is known."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from geophi_tui.ui.background import Task
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.layout import PaneLayout
from geophi_tui.ui.screens.model import RecordModel
from geophi_tui.ui.widgets.answer import AnswerState
from geophi_tui.ui.widgets.blocks import NOT_KNOWN, NOTHING, Reading
from geophi_tui.ui.widgets.lines import Frame
from geophi_tui.ui.widgets.results import Results, working_blocks
from geophi_tui.ui.widgets.to_settle import ThingsState

if TYPE_CHECKING:
    from geophi_tui.plots.figure import Figure
    from geophi_tui.report.blocks import Account

T = TypeVar("T")


class ResultParts:
    """The tasks for what the layout shows. `account` is None until it has been worked out."""

    def __init__(
        self, model: RecordModel[Any], account: "Account | None", layout: PaneLayout
    ) -> None:
        self._model, self._account, self._layout = model, account, layout
        keys = ("F8", "F7", "F9") if model.state.typing else ("v", "p", "w")
        self._view_key, self._plot_key, self._working_key = keys
        self._figure: Task[Figure] | None = None
        self._reading: Task[Reading] | None = None
        self._thing_in_full: Task[str] | None = None
        if account is None:
            return
        self._plot = model.plot_index(account)
        self._page = max(0, model.view_index(account) - len(account.plots))
        if layout.with_plot and account.plots:
            self._figure = self._task("figure", account.plots[self._plot].build, self._plot)
        if layout.with_working:
            read = partial(_build_working, account, self._page, layout.in_working)
            self._reading = self._task("reading", read, self._page, layout.in_working)
        if layout.in_to_settle and account.to_settle:
            thing = model.state.thing
            word = partial(account.thing_in_words, thing, advised=True)
            self._thing_in_full = self._task("thing", word, thing)

    def _task(self, name: str, work: Callable[[], T], *inputs: object) -> Task[T]:
        return self._model.cached(name, partial(Task, work), self._model.selected, *inputs)

    def missing(self) -> list[Task[object]]:
        tasks: list[Task[object] | None] = [self._thing_in_full, self._figure, self._reading]
        return [task for task in tasks if task and task.known is None]

    def show_in(self, results: Results) -> None:
        model = self._model
        results.to_settle.state = things = self._things()
        advice = ""
        if self._account:
            adviser = Advice(model.workspace.analysis, model.state)
            advice = model.advise(adviser, model.record, self._account.findings)
        name, surroundings = model.label(model.record), (self._layout, things)
        results.answer.state = AnswerState(
            self._account, name, self._working_key, advice, surroundings
        )
        self._show_plot(results)
        self._show_working(results)

    def _things(self) -> ThingsState:
        account, charset = self._account, self._model.workspace.charset
        if account is None or not self._layout.settling:
            return ThingsState()
        lines = [account.thing_in_words(n, advised=False) for n in range(len(account.to_settle))]
        row = None
        if self._thing_in_full:
            row = self._model.state.thing
            lines[row] = self._thing_in_full.known or f"{lines[row]} …"
        key = {"list": "g goes there", "form": "ctrl+t"}.get(self._model.state.pane)
        return ThingsState(tuple(map(charset, lines)), row, key or "")

    def _next_hint(self, view: int) -> str:
        assert self._account
        count = len(self._account.plots) + len(self._account.pages)
        return f"{self._view_key} next  {view + 1}/{count}" if count > 1 else ""

    def _show_plot(self, results: Results) -> None:
        results.views.fit_views()
        results.plot.figure = figure = self._figure.known if self._figure else None
        if figure is None:
            results.plot.frame = Frame("…")
        else:
            aside = f"{self._plot_key} full  {self._next_hint(self._plot)}"
            results.plot.frame = Frame(figure.title, aside)

    def _show_working(self, results: Results) -> None:
        account, active = self._account, self._layout.in_working
        if account is None or self._reading is None:
            results.working.reading, results.working.frame = NOTHING, Frame("…", active=active)
            return
        title, aside = "Working", f"{self._working_key} full"
        if account.pages:
            title = account.pages[self._page].title
            aside = f"{aside}  {self._next_hint(len(account.plots) + self._page)}"
        results.working.frame = Frame(title, aside, active)
        results.working.reading = self._reading.known or NOT_KNOWN


def _build_working(account: "Account", page: int, onward: bool) -> Reading:
    """Build one page of the working or, to be scrolled through, all the pages from it on."""
    if not account.pages:
        return NOTHING
    if onward:
        return Reading(working_blocks(account, page)[1:])
    return Reading(account.pages[page].build(), whole=False)
