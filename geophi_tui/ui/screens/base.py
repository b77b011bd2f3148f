"""What the screens share: a list, a table and a form on one side, and the results on the other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from geophi_tui.project import edits, typed_logs
from geophi_tui.project.edits import Place
from geophi_tui.project.records import Project, Record, RecordKind, View
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.base import Dialog, make_way
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.list_model import ListModel
from geophi_tui.ui.screens.model import R
from geophi_tui.ui.screens.panes import Panes
from geophi_tui.ui.screens.state import Pane, ViewState
from geophi_tui.ui.widgets.bars import Tab
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.widgets.record_list import RecordList
from geophi_tui.ui.widgets.table_view import TableView
from geophi_tui.ui.workspace import Workspace

S = TypeVar("S", bound="RecordScreen[Any]")

_NOTHING_FOUND = "No name or typed text has '{}' in it. Esc clears the search."


class RecordScreen(ListModel[R], inherit_bindings=False):
    """A screen of records. Actions give it a new `state`, which the next frame draws."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "in_search(-1)", "Move", key_display="↑↓"),
        Binding("down", "in_search(1)"),
        Binding("enter", "in_search(0)", "Keep", key_display="Enter"),
    ]
    list_hints: ClassVar[tuple[str, ...]] = ()
    table_hints: ClassVar[tuple[str, ...]] = ("delete",)

    def __init__(self, workspace: Workspace, tabs: Sequence[Tab]) -> None:
        super().__init__(workspace)
        self.panes = Panes(self, tabs)
        self._count = len(self.records)

    def compose(self) -> ComposeResult:
        yield from self.panes.compose()

    def new(self) -> None:
        raise NotImplementedError

    # Where the user is.

    @property
    def grid(self) -> Grid | None:
        return self.panes.grid(self.state.pane)

    @property
    def where(self) -> View:
        return View(self.tab.mode, self.label(self.record) if self.records else "")

    @property
    def chosen(self) -> list[int]:
        """The indices of the marked records, or else of the selected one."""
        return sorted(self.marked()) or [self.selected]

    def hints(self) -> tuple[str, ...]:
        """Name the actions for the footer, the most useful first."""
        pane = self.state.pane
        if not self.records:
            return ("new", "import", "example", "open")
        if pane == "table":
            return ("back", *self.table_hints, "next_pane", "undo", "plot")
        if pane == "list" and self.state.marked:
            return ("back", "set_field", "delete", "copy")
        return {
            "list": ("new", "edit", *self.list_hints, "working", "zoom", "sort", "find"),
            "find": ("back",),
            "form": ("back", "next_pane", "undo", "working", "plot"),
            "to_settle": ("back", "settle", "working", "undo"),
            "working": ("back", "view", "working", "copy"),
        }[pane]

    def select(self, index: int) -> None:
        self.state = self.state.selecting(max(0, min(index, len(self.records) - 1)))

    def select_named(self, name: str) -> None:
        self.select(next((n for n, r in enumerate(self.records) if self.label(r) == name), 0))

    def enter(self, pane: Pane, field: str = "") -> None:
        self.state = self.state.entering("form" if pane == "table" and not self.has_table else pane)
        if self.grid:
            self.grid.go(self.form.row_of(field) if field else None)

    def go_to(self, screen_type: type[S]) -> S:
        mode = screen_type.tab.mode
        make_way(self.app)
        if mode != self.app.current_mode:
            self.app.switch_mode(mode)
        screen = self.app.get_screen_stack(mode)[0]
        assert isinstance(screen, screen_type)
        screen.state = screen.state.back_on_list()
        screen.follow_edit()
        return screen

    def open(self, dialog: Dialog) -> None:
        make_way(self.app)
        self.app.push_screen(dialog)

    def follow_edit(self) -> None:
        """Keep the selection, the marks and the active pane valid after an edit."""
        if self.session is not self.workspace.session:
            self.session, self.state = self.workspace.session, ViewState()
            self.panes.rewind()
        if self._count != len(self.records):
            self._count, self.state = len(self.records), replace(self.state, marked=frozenset())
        self.select(self.selected)
        pane = self.state.pane
        if not self.records or pane == "to_settle" or (pane == "table" and not self.has_table):
            self.state = self.state.entering("list")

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
        """Delete records of one kind, asking first if others link to them."""
        project = edited = self.workspace.project
        names = [edits.get(project, place).id for place in places]
        kind = cast(RecordKind, places[0][0])
        for place in reversed(places):
            edited = edits.delete(edited, place)
        edited = typed_logs.with_kinds_following(project, edited).project

        def delete() -> None:
            successor: int | None = self.selected
            if kind == self.kind:
                successor = self.successor({int(place[1]) for place in places})
            self.workspace.commit(edited, f"delete {first_few(names, 3)}", announce=True)
            if successor is None:
                self.state = self.state.listed_by(replace(self.state.listing, search="", only=""))
            else:
                self.select(successor)

        if users := users_of(project, kind, names):
            text = f"Used by {first_few(users, 6)}. They will have errors if you delete it."
            items = [Item("Keep", keys="kn"), Item("Delete", delete, keys="dy")]
            self.open(Menu(self.workspace, f"Delete {first_few(names, 3)}?", items, text))
        else:
            delete()

    def leave_search(self, for_a_record: bool) -> None:
        """Go back to the list. Refuse an action `for_a_record` if the search found none."""
        listing = self.state.listing
        if self.finds_nothing:
            if for_a_record:
                raise InputError(_NOTHING_FOUND.format(listing.search))
            self.state = self.state.listed_by(replace(listing, search=""))
        self.enter("list")

    # Drawing.

    def watch_state(self, old: ViewState, new: ViewState) -> None:
        if new.selected != old.selected:
            self.panes.rewind()
        if new.listing != old.listing:
            self.panes.search.value = new.listing.search
            self.arrangement()
        self.workspace.redraw()

    def show(self) -> None:
        """Bring what is drawn up to date, once for each frame."""
        self.panes.show()
        self.restore_focus()
        self.footer.being_typed_in = self.panes.editor.grid is not None
        self.footer.depend_on = (self.hints(), self.state.pane, self.app.size.width)

    def restore_focus(self) -> None:
        self.set_focus(self.panes.widget(self.state.pane), scroll_visible=False)

    def on_resize(self) -> None:
        self.workspace.redraw()

    # Messages from the widgets.

    def on_record_list_scrolled(self) -> None:
        if self.panes.missing().for_list:
            self.workspace.redraw()

    def on_record_list_stepped(self, event: RecordList.Stepped) -> None:
        if listed := self.listed():
            row = listed.index(self.selected) + event.step
            self._move_to(listed[max(0, min(row, len(listed) - 1))], event.extend)

    def on_record_list_pointed(self, event: RecordList.Pointed) -> None:
        if event.record in self.listed():
            self._move_to(event.record, event.extend)

    def _move_to(self, record: int, extend: bool) -> None:
        listed = self.listed()
        self.panes.list.pass_through(listed.index(record))
        if extend:
            first, last = sorted((listed.index(self.selected), listed.index(record)))
            marked = self.state.marked.union(listed[first : last + 1])
            self.state = replace(self.state, marked=marked)
        self.select(record)

    def on_record_list_marked(self, event: RecordList.Marked) -> None:
        marked, listed = self.state.marked, frozenset(self.listed())
        if event.everything:
            self.state = replace(self.state, marked=frozenset() if listed <= marked else listed)
        elif listed:
            self.state = replace(self.state, marked=marked ^ {self.selected})

    def on_table_view_clicked(self, event: TableView.Clicked) -> None:
        view, column = event.view, event.heading
        if self.state.pane == "find":
            self.leave_search(for_a_record=False)
        if view is self.panes.list:
            self.state = self.state.back_on_list()
            if column is not None:
                self.sort_by(column)
            elif event.twice and self.records:
                self.enter("table")
        elif isinstance(view, Grid):
            self.state = self.state.entering("table" if view is self.panes.table else "form")
            if column and (table := self.table):
                self.workspace.attempt(lambda: table.sort(column))
            elif event.twice:
                view.open_cell()

    def on_grid_past_end(self) -> None:
        state = self.state
        beside_table = state.other_table is not None or state.specimen is not None
        self.enter("table" if state.pane == "form" and beside_table else "list")

    def on_input_changed(self, event: LineInput.Changed) -> None:
        if event.value != self.state.listing.search:
            listing = replace(self.state.listing, search=event.value)
            self.state = self.state.listed_by(listing)
            found = self.matching()
            if found:
                self.select(min(found, key=lambda index: listing.rank(self.rows.names[index])))
            else:
                self.workspace.say(_NOTHING_FOUND.format(listing.search), "warning")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "in_search" or self.state.pane == "find"

    def action_in_search(self, step: int) -> None:
        if step:
            self.panes.list.action_move(step)
        else:
            self.workspace.attempt(lambda: self.leave_search(for_a_record=True))


AnyScreen = RecordScreen[Any]


def users_of(project: Project, kind: RecordKind, names: Sequence[str]) -> list[str]:
    users = (user for name in names for user in edits.users_of(project, kind, name))
    return list(dict.fromkeys(users))
