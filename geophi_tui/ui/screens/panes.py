"""A screen's widgets, and the part of its state that each is given to watch."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widget import Widget

from geophi_tui.ui.background import Task
from geophi_tui.ui.screens.layout import Contents, PaneLayout, layout_of
from geophi_tui.ui.screens.list_model import ListModel
from geophi_tui.ui.screens.result_parts import ResultParts
from geophi_tui.ui.screens.state import Pane
from geophi_tui.ui.table_models.model import TableModel
from geophi_tui.ui.widgets.bars import StatusLine, Tab, TabBar, TabsState
from geophi_tui.ui.widgets.body import Body, BodyState
from geophi_tui.ui.widgets.cell_editor import CellEditor
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.widgets.lines import Frame
from geophi_tui.ui.widgets.record_list import ListState, RecordList
from geophi_tui.ui.widgets.results import Results

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account

_LONG_TABLE_ROWS = 5
_FILTERS = {"to check": "to check", "disagree": "not as reported"}


class Missing(NamedTuple):
    """The results that a screen is waiting for."""

    for_record: Sequence[Task[object]]
    for_list: Sequence[Task[object]]

    @property
    def first(self) -> Sequence[Task[object]]:
        return self.for_record or self.for_list


class Panes:
    """A screen's widgets. `contents` is kept while a result is awaited, so that no pane jumps."""

    def __init__(self, model: ListModel[Any], tabs: Sequence[Tab]) -> None:
        self._model, workspace = model, model.workspace
        self._past_first_frame = False
        self.contents = Contents(
            paged=model.opens_on_working,
            drawn_wide=model.draws_wide,
            short_form=model.has_short_form,
        )
        self.tab_bar, self.status, self.editor = TabBar(tabs, model.tab), StatusLine(), CellEditor()
        self.search = LineInput(placeholder="Type to find", id="find")
        self.list = RecordList(workspace, model.k_moves_up)
        self.table = Grid(workspace, "table", self._table_model, self.editor)
        self.form = Grid(workspace, "form", self._form_model, self.editor)
        self.table.x_excludes = model.x_excludes
        self.results = Results(workspace, model.has_things_to_settle)
        side = Vertical(self.search, self.list, self.table, self.form, id="side")
        self.body = Body(side, self.results, when_empty=model.when_empty)

    def compose(self) -> ComposeResult:
        self._show_names(self.layout_for(None))
        yield from (self.tab_bar, self.body, self.status, self._model.footer, self.editor)

    def grid(self, pane: Pane) -> Grid | None:
        return {"table": self.table, "form": self.form}.get(pane)

    def widget(self, pane: Pane) -> Widget:
        if self.editor.grid:
            return self.editor
        results = self.results
        others = {"find": self.search, "to_settle": results.to_settle, "working": results.working}
        return self.grid(pane) or others.get(pane, self.list)

    def rewind(self) -> None:
        """Go back to the top of the table and of the working, for another record."""
        self.table.row = self.table.left = self.table.column = 0
        self.table.corner = self.form.corner = None
        self.results.rewind()

    @property
    def _has_record(self) -> bool:
        # A screen that is out of sight learns of an edit only when it is shown again.
        model = self._model
        return model.session is model.workspace.session and model.selected < len(model.records)

    def _form_model(self) -> TableModel:
        wanted = self._past_first_frame or self._model.state.pane == "form"
        return self._model.form if wanted and self._has_record else TableModel()

    def _table_model(self) -> TableModel:
        # A table has worked-out columns, so it waits for the result unless it is in use.
        model = self._model
        if self._has_record and (model.account_task.known or model.state.pane == "table"):
            return model.table or TableModel()
        return TableModel()

    def layout_for(self, account: "Account | None") -> PaneLayout:
        model = self._model
        if not model.records:
            return layout_of(model.app.size, model.state, None)
        self.contents = self.contents._replace(table=model.has_table)
        if (account or model.state.pane == "table") and (table := model.table):
            self.contents = self.contents._replace(long_table=table.rows > _LONG_TABLE_ROWS)
        if account:
            opening = model.opens_on_working and model.state.view is None
            self.contents = self.contents._replace(
                paged=opening or model.view_index(account) >= len(account.plots),
                things_to_settle=bool(account.to_settle),
            )
        return layout_of(model.app.size, model.state, self.contents)

    def missing(self) -> Missing:
        model = self._model
        if not model.records:
            return Missing((), ())
        for_record: Sequence[Task[object]] = [model.account_task]
        if account := model.account_task.known:
            for_record = ResultParts(model, account, self.layout_for(account)).missing()
        in_sight = model.rows.missing(self._in_sight(model.listed()))
        return Missing(for_record, [*in_sight, *model.rows_awaited()])

    def _in_sight(self, listed: Sequence[int]) -> list[int]:
        """List the records that will be in sight in the list, the selected one first."""
        if not listed:
            return []
        selected = self._model.selected
        rows = self.list.rows_in_sight(listed.index(selected))
        return [selected, *listed[rows.start : rows.stop]]

    def _show_names(self, layout: PaneLayout) -> None:
        """Update the panes that need no result, which is enough for a first frame."""
        model, workspace, state = self._model, self._model.workspace, self._model.state
        session, size = workspace.session, model.app.size
        self.tab_bar.state = TabsState(
            session.title, session.dirty, state.typing, size.width, workspace.charset
        )
        self.search.set_class(state.pane == "find" or bool(state.listing.search), "-shown")
        self._show_list()
        self.body.state = BodyState(tuple(layout.classes), size, workspace.charset)

    def show(self) -> None:
        """Give each pane its state. A pane redraws only if that has changed."""
        model = self._model
        account = model.account_task.known if model.records else None
        layout, self._past_first_frame = self.layout_for(account), True
        self._show_names(layout)
        self._show_grids()
        if model.records:
            ResultParts(model, account, layout).show_in(self.results)
        if grid := self.grid(model.state.pane):
            cut_text = "" if grid.editing else grid.cut_text
            skipped = grid.model.skipped_after(grid.row, grid.column)
            self.status.show(model.workspace, grid.field, cut_text, skipped)
        else:
            self.status.show(model.workspace, None)

    def _show_grids(self) -> None:
        pane = self._model.state.pane
        table, form = self.table.source().title, self.form.source().title
        table_key, form_key = ("Enter edits", "e edits") if pane == "list" else ("", "")
        self.table.frame = Frame(table, table_key, pane == "table") if table else Frame("…")
        self.form.frame = Frame(f"{form}, details" if form else "", form_key, pane == "form")
        self.table.show()
        self.form.show()

    def _show_list(self) -> None:
        model, state, rows = self._model, self._model.state, self._model.rows
        listed = model.listed()
        summary = self._list_summary(len(listed))
        self.list.frame = Frame(model.tab.title, summary, state.in_list, aside_is_a_hint=False)
        self.list.state = ListState(
            heads=model.cached("heads", model.all_heads),
            listed=listed,
            cells=rows.cells,
            known=rows.count_known,
            row=listed.index(state.selected) if listed else 0,
            marked=state.marked,
            active=state.in_list,
        )

    def _list_summary(self, listed: int) -> str:
        model, listing = self._model, self._model.state.listing
        total, facts = len(model.records), []
        if awaited := len(model.rows_awaited()):
            facts.append(f"updating, {total - awaited}/{total}")
        elif listing.narrowed:
            facts.append(f"{len(model.matching())} of {total}")
        elif listed:
            facts.append(str(listed))
        if listing.only:
            facts.append(_FILTERS[listing.only])
        if marked := model.marked():
            facts.append(f"{len(marked)} marked")
        if listing.column is not None:
            label = ["flag", "name", *(head.label for head in model.list_heads())][listing.column]
            sorted_by = "was by" if model.order_is_old else "by"
            facts.append(f"{sorted_by} {label} {'↓' if listing.downward else '↑'}")
        return ", ".join(facts)
