"""Moving between screens, panes and records, and arranging the list."""

from dataclasses import replace
from functools import partial

from geophi_tui.project.records import TABLES, Project
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.listing import DISAGREE, TO_CHECK
from geophi_tui.ui.screens.modes import SCREENS, opening_screen
from geophi_tui.ui.screens.panes import Pane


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
    """To the first record that differs from what it was."""
    changed: dict[str, int] = {}
    for table in TABLES:
        old, new = getattr(before, table), getattr(screen.workspace.project, table)
        if old != new:
            pairs = enumerate(zip(old, new, strict=False))
            differing = (n for n, (a, b) in pairs if a is not b and a != b)
            changed[table] = next(differing, min(len(old), len(new)))
    if not changed or (screen.kind == "planes" and "test" in changed):
        return screen
    kind = screen.kind if screen.kind in changed else next(iter(changed))
    return to_record(screen, kind, changed[kind])


def edit(screen: AnyScreen) -> None:
    screen.enter("table")


def details(screen: AnyScreen) -> None:
    screen.enter("form")


def other_table(screen: AnyScreen, part: str) -> None:
    """A footing's partial factors or actions, or a correlation's equations."""
    screen.part = part
    screen.enter("table")


def back(screen: AnyScreen) -> None:
    part, screen.part, listed = screen.part, "", screen.panes.list
    if screen.pane == "list" and (listed.marked or screen.zoomed):
        listed.marked, screen.zoomed = set(), screen.zoomed and bool(listed.marked)
    elif screen.pane in ("list", "find"):
        screen.listing = replace(screen.listing, search="", only="")
        screen.panes.search.value = ""
    screen.enter("table" if part.isdigit() else "list")
    if part.isdigit():
        screen.panes.table.go(int(part))


def next_pane(screen: AnyScreen) -> None:
    order: list[Pane] = ["list", "table", "form", "to_settle", "working"]
    if screen.table is None:
        order.remove("table")
    if not screen.account.to_settle:
        order.remove("to_settle")
    screen.enter(order[(order.index(screen.pane) + 1) % len(order)])


def find(screen: AnyScreen) -> None:
    screen.part, screen.panes.search.value = "", ""
    screen.enter("find")


def flagged(screen: AnyScreen) -> None:
    """Step through the filters that find anything, then back to the whole list."""
    filters, before = ["", TO_CHECK, DISAGREE, ""], screen.listing.only
    for only in filters[filters.index(before) + 1 :]:
        screen.listing = replace(screen.listing, only=only)
        if found := screen.matching():
            screen.select(screen.selected if screen.selected in found else found[0])
            break
    screen.enter("list")
    if not before and not screen.listing.only:
        screen.workspace.say("Nothing here has a warning or an error.")


def zoom(screen: AnyScreen) -> None:
    screen.zoomed, screen.part = not screen.zoomed, ""
    screen.enter("list")


def sort(screen: AnyScreen) -> None:
    """A table by the cursor's column; the list by one that is asked for."""
    if screen.pane == "table" and screen.table:
        screen.table.sort(screen.panes.table.column)
        return
    labels = ["Warnings", "Name", *(head.label for head in screen.list_heads())]
    items = [
        Item(label, partial(screen.sort_by, column), keys=str(column) * (column < 10))
        for column, label in enumerate(labels)
    ]
    text = "Choose a column again to reverse it, and a third time for the order of entry."
    screen.open(Menu(screen.workspace, "Sort by", items, text, screen.listing.column or 1))
