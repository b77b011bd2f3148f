"""Moving between screens, panes and records."""

from geophi_tui.ui.screens.base import DISAGREE, TO_CHECK
from geophi_tui.ui.workspace import Focus, Workspace


def show(workspace: Workspace, name: str) -> None:
    workspace.show(name)


def edit(workspace: Workspace) -> None:
    workspace.enter("table")


def details(workspace: Workspace) -> None:
    workspace.enter("form")


def other_table(workspace: Workspace, mode: str = "other") -> None:
    """A footing's partial factors or actions, or a correlation's equations."""
    workspace.screen.mode = mode
    workspace.enter("table")


def back(workspace: Workspace) -> None:
    screen = workspace.screen
    if workspace.focus == "list":
        screen.search = screen.only = ""
    mode, screen.mode, workspace.focus = screen.mode, "", "list"
    if mode.isdigit():
        workspace.focus = "table"
        screen.table_grid.go(int(mode))


def next_pane(workspace: Workspace) -> None:
    order: list[Focus] = ["list", "table", "form", "working"]
    if workspace.screen.table is None:
        order.remove("table")
    workspace.enter(order[(order.index(workspace.focus) + 1) % len(order)])


def find(workspace: Workspace) -> None:
    workspace.focus, workspace.screen.search, workspace.screen.mode = "find", "", ""


def flagged(workspace: Workspace) -> None:
    """Step through the filters that find anything, then back to the whole list."""
    screen, workspace.focus = workspace.screen, "list"
    filters = ["", TO_CHECK, DISAGREE, ""]
    before = screen.only
    for screen.only in filters[filters.index(before) + 1 :]:
        if found := screen.matching():
            screen.select(screen.selected if screen.selected in found else found[0])
            break
    if not before and not screen.only:
        workspace.say("Nothing here has a warning or an error.")
