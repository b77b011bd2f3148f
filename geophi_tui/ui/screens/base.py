"""What the screens share: a list, a table and a form on one side, and the results on the other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.records import Record, View
from geophi_tui.text.display import first_few
from geophi_tui.ui.dialogs.base import Dialog, make_way
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.model import R, RecordModel
from geophi_tui.ui.screens.panes import Pane, Panes
from geophi_tui.ui.widgets.bars import Tab
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.widgets.sheet_view import SheetView
from geophi_tui.ui.workspace import Workspace

S = TypeVar("S", bound="RecordScreen[Any]")


class RecordScreen(RecordModel[R], Screen[None], inherit_bindings=False):
    """`pane` says where keys go, and the focus follows it.

    `list_hints` and `table_hints` name the actions for the footer, the most useful first.
    """

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "in_search(-1)", "Move", key_display="↑↓"),
        Binding("down", "in_search(1)", show=False),
        Binding("enter", "in_search(0)", "Keep", key_display="Enter"),
    ]
    tab: ClassVar[Tab]
    when_empty: ClassVar[str]
    list_hints: ClassVar[tuple[str, ...]] = ()
    table_hints: ClassVar[tuple[str, ...]] = ("delete",)

    def __init__(self, workspace: Workspace, tabs: Sequence[Tab]) -> None:
        super().__init__()
        self.pane: Pane = "list"
        self.zoomed = self._draw_is_due = False
        self.begin(workspace)
        self.panes = Panes(self, tabs, self.tab, self.when_empty, k_is_free=self.kind != "test")

    def compose(self) -> ComposeResult:
        self.panes.draw(self, self.pane, self.zoomed)
        yield from self.panes.compose()

    def new(self) -> None:
        raise NotImplementedError

    # Where the user is.

    @property
    def grid(self) -> Grid | None:
        return {"table": self.panes.table, "form": self.panes.form}.get(self.pane)

    @property
    def where(self) -> View:
        return View(self.tab.mode, self.label(self.record) if self.records else "")

    @property
    def chosen(self) -> list[int]:
        """The records that are marked in the list or, with none, the selected one."""
        listed = self.listed()
        return sorted(listed[row] for row in self.panes.list.marked) or [self.selected]

    def hints(self) -> tuple[str, ...]:
        if not self.records:
            return ("new", "import", "open")
        if self.pane == "table":
            return ("back", *self.table_hints, "next_pane", "undo", "plot")
        if self.pane == "list" and self.panes.list.marked:
            return ("back", "set_field", "delete", "copy")
        return {
            "list": ("new", "edit", *self.list_hints, "working", "zoom", "sort", "find"),
            "find": ("back",),
            "form": ("back", "next_pane", "undo", "working", "plot"),
            "to_settle": ("back", "settle", "working", "undo"),
            "working": ("back", "view", "working", "copy"),
        }[self.pane]

    def select(self, index: int) -> None:
        index = max(0, min(index, len(self.records) - 1))
        if index != self.selected:
            self.selected, self.part = index, ""
            self.panes.rewind()
        self.redraw()

    def select_named(self, name: str) -> None:
        self.select(next((n for n, r in enumerate(self.records) if self.label(r) == name), 0))

    def enter(self, pane: Pane, field: str = "") -> None:
        self.pane = "form" if pane == "table" and self.table is None else pane
        self.zoomed &= self.pane in ("list", "find")
        if self.grid:
            self.grid.go(self.form.row_of(field) if field else None)
        self.redraw()

    def go_to(self, kind: type[S]) -> S:
        mode = kind.tab.mode
        make_way(self.app)
        if mode != self.app.current_mode:
            self.app.switch_mode(mode)
        screen = self.app.get_screen_stack(mode)[0]
        assert isinstance(screen, kind)
        screen.pane, screen.part = "list", ""
        screen.settle()
        return screen

    def open(self, dialog: Dialog) -> None:
        make_way(self.app)
        self.app.push_screen(dialog)

    def settle(self) -> None:
        """Come to rest on something that still exists, after any edit."""
        if self.session is not self.workspace.session:
            self.begin(self.workspace)
            self.pane = "list"
            self.panes.search.value = ""
        self.select(self.selected)
        if not self.records or (self.pane == "table" and self.table is None):
            self.pane = "list"
        if self.pane == "to_settle" and not self.account.to_settle:
            self.pane = "list"

    # Adding and deleting.

    def add(self, record: Record, start_at: str = "") -> None:
        """Add a record and start typing in it: at a field of its form, or else in its table."""
        project = edits.append(self.workspace.project, (self.kind,), [record])
        self.workspace.commit(project, f"add {edits.get(record, ('id',))}")
        self.select(len(self.records) - 1)
        self.enter("form" if start_at else "table", start_at)

    def next_name(self, first: str) -> str:
        return edits.next_name(first, edits.names_beside(self.workspace.project, (self.kind,)))

    def duplicate(self) -> None:
        project = edits.duplicate(self.workspace.project, self.place)
        self.workspace.commit(project, f"duplicate {self.label(self.record)}", announce=True)
        self.select(self.selected + 1)

    def delete(self) -> None:
        self.delete_records([(self.kind, index) for index in self.chosen])

    def delete_rows(self, rows: range) -> None:
        if self.table:
            self.table.delete(rows)

    def delete_records(self, places: Sequence[Place]) -> None:
        """It asks first if others are linked to them."""
        project = left = self.workspace.project
        names = [edits.get(project, place).id for place in places]
        table: Any = places[0][0]
        users = {user: None for name in names for user in edits.users_of(project, table, name)}
        for place in reversed(places):
            left = edits.delete(left, place)

        def delete() -> None:
            self.workspace.commit(left, f"delete {first_few(names, 3)}", announce=True)

        if users:
            text = f"Used by {first_few(list(users), 6)}. Deleting breaks those links."
            items = [Item("Keep", keys="kn"), Item("Delete", delete, keys="dy")]
            self.open(Menu(self.workspace, f"Delete {first_few(names, 3)}?", items, text))
        else:
            delete()

    def sort_by(self, column: int) -> None:
        """Upward, then downward, then as they were added."""
        again, listing = self.listing.column == column, self.listing
        chosen = None if again and listing.downward else column
        self.listing = replace(listing, column=chosen, downward=again and not listing.downward)
        self.redraw()

    # Drawing.

    def redraw(self) -> None:
        if not self._draw_is_due:
            self._draw_is_due = True
            self.call_later(self.draw)

    def draw(self) -> None:
        self._draw_is_due = False
        if self.is_mounted and self.session is self.workspace.session:
            self.panes.draw(self, self.pane, self.zoomed)
            self.settle_focus()
            self.refresh_bindings()

    def show_message(self) -> None:
        self.panes.status.show(self.workspace, self.grid.field if self.grid else None)

    def settle_focus(self) -> None:
        self.set_focus(self.panes.widget(self.pane), scroll_visible=False)

    def on_screen_resume(self) -> None:
        self.settle()

    def on_resize(self) -> None:
        self.redraw()

    # Messages from the widgets.

    def on_sheet_view_moved(self, event: SheetView.Moved) -> None:
        if event.view is self.panes.list and self.records:
            self.select(self.listed()[event.row])
        self.redraw()

    def on_sheet_view_clicked(self, event: SheetView.Clicked) -> None:
        view, column, table = event.view, event.heading, self.table
        if view is self.panes.list:
            self.pane, self.part = "list", ""
            if column is not None:
                self.sort_by(column)
            elif event.twice and self.records:
                self.enter("table")
        elif isinstance(view, Grid):
            self.pane = "table" if view is self.panes.table else "form"
            if column and table:
                self.workspace.attempt(lambda: table.sort(column))
            elif event.twice:
                view.open_cell()
        self.redraw()

    def on_grid_past_end(self) -> None:
        self.enter("table" if self.pane == "form" and self.part else "list")

    def on_input_changed(self, event: LineInput.Changed) -> None:
        if event.value != self.listing.search:
            self.listing = replace(self.listing, search=event.value)
            found = self.matching()
            named = (n for n in found if self.listing.finds([self.label(self.records[n])], None))
            self.select(next(named, next(iter(found), self.selected)))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "in_search" or self.pane == "find"

    def action_in_search(self, step: int) -> None:
        if step:
            self.panes.list.action_move(step)
        else:
            self.enter("list")


AnyScreen = RecordScreen[Any]
