"""Moving between screens, panes and records."""

from geophi_tui.ui.workspace import Focus, Workspace


def show(workspace: Workspace, name: str) -> None:
    workspace.show(name)


def edit(workspace: Workspace) -> None:
    workspace.enter("table")


def details(workspace: Workspace) -> None:
    workspace.enter("form")


def other_table(workspace: Workspace) -> None:
    """A footing's partial factors, or a correlation's equations."""
    workspace.screen.mode = "other"
    workspace.enter("table")


def back(workspace: Workspace) -> None:
    screen = workspace.screen
    if workspace.focus == "list":
        screen.search, screen.flagged_only = "", False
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
    screen = workspace.screen
    screen.flagged_only, workspace.focus = not screen.flagged_only, "list"
    if found := screen.matching():
        screen.select(screen.selected if screen.selected in found else found[0])
    else:
        screen.flagged_only = False
        workspace.say("Nothing here has a warning or an error.")
