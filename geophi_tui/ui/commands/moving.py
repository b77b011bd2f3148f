"""Moving between screens, panes and records, and arranging the list."""

from dataclasses import replace
from functools import partial

from geophi_tui.project.records import RECORD_KINDS, Project, records_of
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.listing import Filter
from geophi_tui.ui.screens.modes import SCREENS, opening_screen
from geophi_tui.ui.screens.state import OtherTable, Pane


def to_record(screen: AnyScreen, table: str, index: int) -> AnyScreen:
    if screen.kind != table or screen.selected != index:
        screen = screen.go_to(next(kind for kind in SCREENS if kind.kind == table))
        screen.select(index)
    return screen


def to_opening_view(screen: AnyScreen) -> AnyScreen:
    workspace = screen.workspace
    screen = screen.go_to(opening_screen(workspace))
    screen.select_named(workspace.opening_view.record)
    return to_change(screen, workspace.session.saved) if workspace.session.restored else screen


def to_change(screen: AnyScreen, before: Project) -> AnyScreen:
    """Go to the first record that differs from what it was."""
    changed: dict[str, int] = {}
    for table in RECORD_KINDS:
        old, new = records_of(before, table), records_of(screen.workspace.project, table)
        if old != new:
            pairs = enumerate(zip(old, new, strict=False))
            differing = (n for n, (a, b) in pairs if a is not b and a != b)
            changed[table] = next(differing, min(len(old), len(new)))
    if not changed or (screen.kind == "planes" and "test" in changed):
        return screen
    kind = screen.kind if screen.kind in changed else next(iter(changed))
    return to_record(screen, kind, changed[kind])


def other_table(screen: AnyScreen, name: OtherTable) -> None:
    screen.state = replace(screen.state, other_table=name)
    screen.enter("table")


def back(screen: AnyScreen) -> None:
    state = screen.state
    if state.specimen is not None:
        screen.state = state.on_main_table().entering("table")
        screen.panes.table.go(state.specimen)
        return
    if state.pane == "list" and state.marked:
        state = replace(state, marked=frozenset())
    elif state.pane == "list" and state.zoomed:
        state = replace(state, zoomed=False)
    elif state.in_list:
        state = state.listed_by(replace(state.listing, search="", only=""))
    screen.state = state.back_on_list()


def next_pane(screen: AnyScreen) -> None:
    pane = screen.state.pane
    if pane == "form":
        screen.once_known(
            lambda: screen.enter("to_settle" if screen.account.to_settle else "working")
        )
    else:
        following: dict[Pane, Pane] = {"list": "table", "table": "form", "to_settle": "working"}
        screen.enter(following.get(pane, "list"))


def find(screen: AnyScreen) -> None:
    state = screen.state.on_main_table().entering("find")
    screen.state = state.listed_by(replace(state.listing, search=""))


def next_filter(screen: AnyScreen) -> None:
    """Step through the filters that find anything, then back to the whole list."""
    filters: list[Filter] = ["", "to check", "disagree", ""]
    before = screen.state.listing.only

    def narrow() -> None:
        for only in filters[filters.index(before) + 1 :]:
            screen.state = screen.state.listed_by(replace(screen.state.listing, only=only))
            if found := screen.matching():
                screen.select(screen.selected if screen.selected in found else found[0])
                break
        screen.enter("list")
        if not before and not screen.state.listing.only:
            where = "that the search found" if screen.state.listing.search else "here"
            screen.workspace.say(f"Nothing {where} has a warning or an error.")

    screen.once_all_known("Looking for warnings", narrow)


def zoom(screen: AnyScreen) -> None:
    screen.state = replace(screen.state.back_on_list(), zoomed=not screen.state.zoomed)


def sort(screen: AnyScreen) -> None:
    """Sort a table by the cursor's column, or the list by one that is asked for."""
    if screen.state.pane == "table" and screen.table:
        screen.table.sort(screen.panes.table.column)
        return
    column = screen.state.listing.column
    labels = ["Warnings", "Name", *(head.label for head in screen.list_heads())]
    items = [
        Item(label, partial(screen.sort_by, n), keys=str(n) if n < 10 else "")
        for n, label in enumerate(labels)
    ]
    text = "Choose a column again to reverse it, and a third time for the order of entry."
    if screen.order_is_old:
        text = "The list was sorted before your last edits. Enter sorts it the same way again."
    screen.open(Menu(screen.workspace, "Sort by", items, text, 1 if column is None else column))
