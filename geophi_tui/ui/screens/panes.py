"""A screen's widgets, and how its model is shown in them. The stylesheet lays them out."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from textual.app import ComposeResult
from textual.containers import Container, Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from geophi_tui.ui.screens.model import RecordModel
from geophi_tui.ui.sheets.sheet import Sheet
from geophi_tui.ui.widgets.bars import KeyFooter, StatusLine, Tab, TabBar
from geophi_tui.ui.widgets.grid import CellEditor, Grid
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.widgets.record_list import RecordList
from geophi_tui.ui.widgets.results import PLOT_ROWS, Results, working_blocks
from geophi_tui.ui.workspace import Stage

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Block

Pane = Literal["list", "find", "table", "form", "to_settle", "working"]

_SMALLEST, _ROOMY, _HUGE = (80, 24), (110, 34), 170
_BAR_ROWS = 3
_VIEW_ROWS = 13
_TALL = 50
"""From this height, a plot and the working both fit under the things to settle."""


class Panes:
    def __init__(
        self,
        model: RecordModel[Any],
        tabs: Sequence[Tab],
        tab: Tab,
        when_empty: str,
        k_is_free: bool,
    ) -> None:
        workspace = model.workspace
        self.model, self._tabs, self._tab, self._when_empty = model, tabs, tab, when_empty
        self.tab_bar, self.status, self.editor = TabBar(), StatusLine(), CellEditor()
        self.search = LineInput(placeholder="Type to find", id="find")
        self.list = RecordList(workspace, self._list_sheet, k_is_free)
        self.table = Grid(workspace, "table", partial(self._sheet, "table"), self.editor)
        self.form = Grid(workspace, "form", partial(self._sheet, "form"), self.editor)
        self.table.excludes = model.kind in ("test", "correlation")
        self.results = Results(workspace, settles=model.kind == "footing")
        self._empty, self._small = Static(id="empty"), Static(id="small")
        self._listed: Sequence[int] = ()

    def compose(self) -> ComposeResult:
        yield self.tab_bar
        side = Vertical(self.search, self.list, self.table, self.form, id="side")
        yield Container(side, self.results, self._empty, id="body")
        yield from (self._small, self.status, KeyFooter(), self.editor)

    @property
    def _current(self) -> bool:
        return self.model.session is self.model.workspace.session

    def _list_sheet(self) -> Sheet:
        return self.model.list_sheet((self.list.size.width or 38) - 2) if self._current else Sheet()

    def _sheet(self, pane: Pane) -> Sheet:
        model = self.model
        if (
            model.workspace.stage is Stage.NAMES
            or not self._current
            or model.selected >= len(model.records)
        ):
            return Sheet()
        return model.form if pane == "form" else model.table or Sheet()

    def widget(self, pane: Pane) -> Widget:
        grids = {"table": self.table, "form": self.form}
        results = self.results
        others = {"find": self.search, "to_settle": results.to_settle, "working": results.working}
        return self.editor if self.editor.grid else {**grids, **others}.get(pane, self.list)

    def rewind(self) -> None:
        """Another record has been selected."""
        self.table.row = self.table.left = self.table.column = 0
        self.table.corner = self.form.corner = None
        if self.results.working.is_mounted:
            self.results.working.scroll_home(animate=False, immediate=True)

    def draw(self, screen: Screen[None], pane: Pane, zoomed: bool) -> None:
        model, workspace, (width, height) = self.model, self.model.workspace, screen.app.size
        ready = bool(model.records) and workspace.stage > Stage.NAMES
        roomy, typing = (
            width >= _ROOMY[0] and height >= _ROOMY[1],
            pane in ("table", "form", "find"),
        )
        table = model.table if ready else None
        paged = ready and model.current_view >= len(model.account.plots)
        paged |= ready and model.opens_on_working and model.view is None
        stacked = not roomy and pane != "form" and (paged or pane == "working")
        # A small terminal lists them in place of the working, until another view is asked for.
        has_room = roomy or pane == "to_settle" or (pane in ("list", "find") and model.view is None)
        settling = ready and has_room and bool(model.account.to_settle)
        stacked |= settling and not roomy
        classes = {
            "-small": width < _SMALLEST[0] or height < _SMALLEST[1],
            "-compact": not roomy,
            "-roomy": roomy,
            "-huge": width >= _HUGE,
            "-empty": not model.records,
            "-no-table": table is None,
            "-long-table": bool(table and table.rows > 7),
            "-paged": paged,
            "-stacked": stacked,
            "-zoomed": zoomed,
            "-settling": settling,
            "-one-view": settling and roomy and width < _HUGE and height < _TALL,
            **{f"-in-{each}": pane == each for each in ("table", "form", "to_settle", "working")},
        }
        if ready and not classes["-small"]:
            classes["-folded"] = self._draw_results(pane, width, height, classes)
        _restyle(screen, classes)
        self.tab_bar.show(workspace, self._tabs, typing)
        self._draw_list(pane)
        for grid, name, key in ((self.table, "table", "Enter"), (self.form, "form", "e")):
            grid.active, sheet = pane == name, grid.source()
            title = f"{sheet.title}, details" if name == "form" and sheet.title else sheet.title
            grid.entitle(title, key * (pane == "list"))
            _restyle(grid, {"-active": grid.active})
            grid.reveal()
        self.status.show(
            workspace,
            {"table": self.table, "form": self.form}[pane].field
            if pane in ("table", "form")
            else None,
        )
        if not model.records:
            self._empty.update(_keyed(list(map(workspace.charset, self._when_empty.split("\n")))))
        if classes["-small"]:
            self._small.update(
                f"geophi needs a terminal of at least 80x24, and this one is {width}x{height}. "
                "Make it larger to go on; nothing is lost."
            )

    def _draw_list(self, pane: Pane) -> None:
        model, listed, listing = self.model, self.model.listed(), self.model.listing
        if listed != self._listed:
            self._listed, self.list.marked = listed, set()
        self.list.row = listed.index(model.selected) if listed else 0
        self.list.active = pane in ("list", "find")
        count = (
            f"{len(model.matching())} of {len(model.records)}"
            if listing.narrowed
            else str(len(listed) or "")
        )
        facts = [count, listing.only, f"{len(self.list.marked)} marked" * bool(self.list.marked)]
        if listing.column is not None:
            label = ["flag", "name", *(head.label for head in model.list_heads())][listing.column]
            facts.append(f"by {label} {'↓' if listing.downward else '↑'}")
        self.list.entitle(self._tab.title, ", ".join(filter(None, facts)))
        _restyle(self.list, {"-active": self.list.active})
        _restyle(self.search, {"-shown": pane == "find" or bool(listing.search)})
        self.list.reveal()

    def _draw_results(self, pane: Pane, width: int, height: int, classes: dict[str, bool]) -> bool:
        """True if the answer and its warnings leave no room for a plot."""
        model, results, account = self.model, self.results, self.model.account
        rows, frame = height - _BAR_ROWS, 1
        if classes["-roomy"]:
            width, frame, spare = (
                width - min(70, width * 44 // 100) - 2,
                2,
                19 - 5 * classes["-huge"],
            )
        elif classes["-stacked"]:
            # A page that was asked for gets more room than the one that the screen opens on.
            beside_list = (rows - 7, 4 if model.view is None else 9)
            rows, spare = {"working": (rows, 12), "to_settle": (rows, 7)}.get(pane, beside_list)
        else:
            width, spare = (width - 50, 0) if pane == "form" else (width - 39, PLOT_ROWS)
        keeps_spare = pane == "working" or classes["-roomy"] or classes["-settling"]
        most = rows - frame - (spare if keeps_spare else 0) + 5 * classes["-roomy"]
        if classes["-settling"]:
            results.to_settle.show(account, active=pane == "to_settle")
            listed = results.to_settle.rows_at(width) + frame
            spare = listed + (_VIEW_ROWS if classes["-roomy"] else 0)
            most = max(most, rows - frame - spare)
        fit = partial(results.fit_answer, account, width, rows - frame - spare, most)
        blocks, used, more = model.cached_for_selection("answer", fit, width, rows, spare, most)
        typing = pane in ("table", "form", "find")
        view_key, plot_key, all_key = ("F8", "F7", "F9") if typing else ("v", "p", "w")
        results.answer.entitle(
            account.title, "  ".join(filter(None, (account.tally, f"{all_key} all" * more)))
        )
        results.answer.styles.height = used + frame
        results.answer.show(blocks)
        if account.plots:
            count, plot = len(account.plots) + len(account.pages), model.current_plot
            page = max(0, model.current_view - len(account.plots))
            if classes["-roomy"] or not (classes["-stacked"] or pane == "form"):
                figure = model.cached("figure", account.plots[plot].build, model.selected, plot)
                results.plot.entitle(
                    figure.title, f"{view_key} {plot + 1}/{count}  {plot_key} full"
                )
                results.plot.show(figure)
            if classes["-roomy"] or classes["-stacked"]:
                title = account.pages[page].title if account.pages else "Working"
                place = f"{view_key} {len(account.plots) + page + 1}/{count}  " * bool(
                    account.pages
                )
                results.working.entitle(title, f"{place}{all_key} full")
                results.working.whole = pane == "working"
                build = partial(self._working, page, results.working.whole)
                results.working.show(model.cached("working", build, model.selected, *build.args))
                _restyle(results.working, {"-active": pane == "working"})
        return used + frame + spare > rows

    def _working(self, page: int, onward: bool) -> Sequence["Block"]:
        account = self.model.account
        if not account.pages:
            return ()
        return working_blocks(account, page)[1:] if onward else account.pages[page].build()


def _restyle(node: Widget, classes: dict[str, bool]) -> None:
    """All at once, and only if any has changed, since restyling is slow."""
    wanted = (set(node.classes) - set(classes)) | {name for name, on in classes.items() if on}
    if wanted != node.classes:
        node.set_classes(wanted)


def _keyed(lines: Sequence[str]) -> Content:
    """Pick out the key in a line such as `n  adds a test`."""
    return Content("\n").join(
        Content.assemble((line[:1], "bold $primary" * (line[1:3] == "  ")), line[1:])
        for line in lines
    )
