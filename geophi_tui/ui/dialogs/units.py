"""Choosing the units that are shown and typed."""

from collections.abc import Callable
from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Settings
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.workspace import Workspace


def units_menu(workspace: Workspace, then: Callable[[], object] = lambda: None) -> Menu:
    names = fields_of(Settings)["units"].names

    def choose(system: str) -> None:
        workspace.commit(edits.put(workspace.project, ("project", "units"), system), "units")
        then()

    items = [Item(names[key], partial(choose, key), keys=key[0]) for key in names]
    text = "What is shown and typed. No stored value or result changes."
    return Menu(workspace, "Units", items, text, list(names).index(workspace.display.system))
