"""The project's settings, and the user's preferences."""

from geophi_tui.text.charset import Charset
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.units import units_menu
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.forms import Form, form_rows_of


def choose_units(screen: AnyScreen) -> None:
    screen.open(units_menu(screen.workspace))


def edit_project(screen: AnyScreen) -> None:
    workspace = screen.workspace

    def form() -> Form:
        return Form(workspace, "Project", form_rows_of(workspace.project.project, ("project",)))

    screen.open(FormDialog(workspace, "Project", form))


def switch_theme(screen: AnyScreen) -> None:
    preferences = screen.workspace.preferences
    preferences.theme = "light" if preferences.theme == "dark" else "dark"
    screen.workspace.save_preferences()


def switch_ascii(screen: AnyScreen) -> None:
    workspace = screen.workspace
    workspace.charset = Charset(not workspace.charset.ascii)
    workspace.preferences.ascii = workspace.charset.ascii
    workspace.save_preferences()


def switch_mouse(screen: AnyScreen) -> None:
    workspace = screen.workspace
    workspace.preferences.mouse = not workspace.preferences.mouse
    workspace.save_preferences()
    workspace.say(f"The mouse is {'on' if workspace.preferences.mouse else 'off'}.")
