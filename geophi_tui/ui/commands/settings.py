"""The project's settings, and the user's preferences."""

from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.charset import Charset
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Settings
from geophi_tui.ui.commands.records import list_choices
from geophi_tui.ui.sheets import Form, entries_of
from geophi_tui.ui.widgets.dialogs import GridDialog, Item, Menu
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.workspace import Workspace


def open_grid(workspace: Workspace, dialog: GridDialog) -> None:
    dialog.on_choose = partial(list_choices, workspace)
    workspace.open(dialog)


def units(workspace: Workspace) -> None:
    names = fields_of(Settings)["units"].names
    waiting = [d for d in workspace.dialogs if d.title == "New test" and not d.closed]

    def choose(system: str) -> None:
        workspace.commit(edits.put(workspace.project, ("project", "units"), system), "units")
        for menu in waiting:
            menu.closed = True
            workspace.screen.new()

    items = [Item(names[key], partial(choose, key), keys=key[0]) for key in names]
    cursor = list(names).index(workspace.display.system)
    text = "What is shown and typed. No stored value or result changes."
    workspace.open(Menu("Units", items, text, cursor))


def project(workspace: Workspace) -> None:
    def form() -> Form:
        return Form(workspace, "Project", entries_of(workspace.project.project, ("project",)))

    open_grid(workspace, GridDialog("Project", Grid(form), "Done", lambda: None))


def theme(workspace: Workspace) -> None:
    preferences = workspace.preferences
    preferences.theme = "light" if preferences.theme == "dark" else "dark"
    preferences.store()


def ascii_only(workspace: Workspace) -> None:
    workspace.charset = Charset(not workspace.charset.ascii)
    workspace.preferences.ascii = workspace.charset.ascii
    workspace.preferences.store()
