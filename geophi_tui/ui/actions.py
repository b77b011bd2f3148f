"""Every action, with its keys. The keyboard, footer, palette, help and docs all read this list."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from geophi_tui.project.errors import InputError

if TYPE_CHECKING:
    from geophi_tui.ui.workspace import Workspace


@dataclass(frozen=True)
class Action:
    """`command` is `module.function` in `ui.commands`, with any argument after a space.

    A key that types a character works only outside the grids. `screens` limits the action to some
    screens, and `on_record` to when there is a record.
    """

    name: str
    title: str
    keys: tuple[str, ...]
    command: str
    screens: tuple[str, ...] = ()
    on_record: bool = False

    def available(self, workspace: "Workspace") -> bool:
        return not self.screens or workspace.screen.name in self.screens

    def perform(self, workspace: "Workspace") -> None:
        if self.on_record and not workspace.screen.records:
            raise InputError("There is nothing here yet; n adds a record")
        target, *arguments = self.command.split()
        module, function = target.split(".")
        getattr(import_module(f"geophi_tui.ui.commands.{module}"), function)(workspace, *arguments)


def _action(name: str, title: str, keys: str, command: str, screens: str = "") -> Action:
    """A title that starts with * needs a record."""
    keyed, where = tuple(keys.split()), tuple(screens.split())
    return Action(name, title.lstrip("*"), keyed, command, where, title.startswith("*"))


_ALL = (
    _action("help", "Help and formulas", "f1 ?", "viewing.show_help"),
    _action("palette", "Command palette", "ctrl+p :", "viewing.palette"),
    _action("tests", "Tests screen", "1 f2", "moving.show tests"),
    _action("planes", "Planes screen", "2 f3", "moving.show planes"),
    _action("soils", "Soils screen", "3 f4", "moving.show soils"),
    _action("footings", "Footings screen", "4 f5", "moving.show footings"),
    _action("correlate", "Correlate screen", "5 f6", "moving.show correlate"),
    _action("edit", "*Edit the record", "enter right", "moving.edit"),
    _action("details", "*Edit its name and details", "e", "moving.details"),
    _action("back", "Back to the list; clear the search", "escape", "moving.back"),
    _action("next_pane", "*Next pane", "tab ctrl+t", "moving.next_pane"),
    _action("find", "*Find", "/ ctrl+f", "moving.find"),
    _action("flagged", "*List only what warns; again, only what disagrees", "!", "moving.flagged"),
    _action("new", "New record", "n ctrl+n", "records.new"),
    _action("duplicate", "*Duplicate the record or row", "d ctrl+d", "records.duplicate"),
    _action("delete", "*Delete the record or row", "delete ctrl+k", "records.delete"),
    _action("choices", "*List a cell's choices", "", "records.choices"),
    _action("undo", "Undo", "ctrl+z", "records.undo"),
    _action("redo", "Redo", "ctrl+y", "records.redo"),
    _action("view", "*Next plot or table", "v f8", "viewing.next_view"),
    _action("plot", "*Plot, full screen", "p f7", "viewing.full_plot"),
    _action("working", "*Result and working, full screen", "w f9", "viewing.full_working"),
    _action("copy", "*Copy the table or result", "ctrl+c", "clipboard.copy"),
    _action("exclude", "*Exclude or include", "x ctrl+x", "records.exclude", "Tests Correlate"),
    _action("readings", "*Raw readings", "r ctrl+r", "readings.open_readings", "Tests"),
    _action("columns", "*Choose the columns of readings", "", "readings.choose_columns", "Tests"),
    _action("criterion", "*Failure criterion", "c", "readings.criterion", "Tests"),
    _action("pick", "*Pick failure on the curve", "k f10", "readings.pick", "Tests"),
    _action("mend", "*Mend what it warns of", "m", "readings.mend", "Tests"),
    _action("footing", "*New footing on this", "f", "linking.footing", "Tests Soils"),
    _action("pool", "*Choose the soil's tests", "t", "linking.pool", "Soils"),
    _action("methods", "*Methods side by side", "m", "viewing.page Methods", "Footings"),
    _action("sizes", "*Width by depth table", "t", "viewing.page Width", "Footings"),
    _action("size", "*Set the least width", "s", "linking.size", "Footings"),
    _action("actions", "*Further loads: actions", "l", "moving.other_table actions", "Footings"),
    _action("annex", "*Partial factors of a national annex", "a", "moving.other_table", "Footings"),
    _action("samples", "Turn tests into samples", "t", "linking.samples", "Correlate"),
    _action("split", "*Split samples into fit and verify", "s", "linking.split", "Correlate"),
    _action("estimate", "*Estimate SBC at a φ", "a", "linking.estimate", "Correlate"),
    _action("equations", "*Compare other equations", "c", "moving.other_table", "Correlate"),
    _action("import", "Import files", "i", "importing.choose_files"),
    _action("output", "Report or export", "o", "outputs.menu"),
    _action("report", "Report of the project", "", "outputs.report_all"),
    _action("report_some", "Report of chosen records", "", "outputs.report_some"),
    _action("csv", "Export results as CSV", "", "outputs.export_csv"),
    _action("ags", "Export tests as AGS4", "", "outputs.export_ags"),
    _action("save_plot", "*Save the plot as text, SVG or PNG", "", "outputs.save_plot"),
    _action("units", "Units", "u", "settings.units"),
    _action("project", "Project name and notes", "", "settings.project"),
    _action("theme", "Switch between dark and light theme", "", "settings.theme"),
    _action("ascii", "Switch ASCII on or off", "", "settings.ascii_only"),
    _action("save", "Save", "ctrl+s", "files.save"),
    _action("save_as", "Save as", "f12", "files.save_as"),
    _action("open", "Open a project", "ctrl+o", "files.open_project"),
    _action("new_project", "New project", "", "files.new_project"),
    _action("start", "Recent projects and examples", "", "files.start_menu"),
    _action("discard", "Discard unsaved edits", "", "files.discard"),
    _action("quit", "Quit", "ctrl+q q", "files.quit_app"),
)
ACTIONS = {action.name: action for action in _ALL}

# The footer, most useful first.
_LIST_HINTS = {
    "Tests": "new:New edit:Edit details:Details plot:Plot footing:Footing import:Import "
    "readings:Readings flagged:Warnings find:Find output:Report units:Units",
    "Planes": "new:New edit:Edit details:Details plot:Plot working:Working",
    "Soils": "new:New edit:Edit pool:Tests footing:Footing plot:Plot working:Working",
    "Footings": "new:New edit:Edit actions:Loads methods:Methods sizes:B×D_table output:Report "
    "size:Size plot:Plot annex:Partial_factors",
    "Correlate": "new:New edit:Edit exclude:Exclude estimate:Estimate samples:Tests plot:Plot "
    "equations:Compare split:Split",
}
_GRID_HINTS = {
    "Tests": "new:New next_pane:Details exclude:Exclude readings:Readings delete:Delete",
    "Correlate": "exclude:Exclude delete:Delete",
    "Planes": "delete:Delete",
}


def action_for(workspace: "Workspace", key: str) -> Action | None:
    return next((a for a in _ALL if key in a.keys and a.available(workspace)), None)


def key_name(key: str, *, short: bool = False) -> str:
    if key.startswith("ctrl+"):
        return f"^{key[5:].upper()}" if short else key
    return {"escape": "Esc", "delete": "Del"}.get(key) or (
        key if len(key) == 1 else key.capitalize()
    )


def key_hints(workspace: "Workspace") -> list[tuple[str, str]]:
    """The keys for the footer."""
    screen, typing = workspace.screen, workspace.grid is not None
    if workspace.focus == "find":
        return [("Type", "to find"), ("↑↓", "Move"), ("Enter", "Keep"), ("Esc", "Clear")]
    if typing:
        row = _GRID_HINTS.get(screen.name, "") if workspace.focus == "table" else ""
        row = "pick:Pick delete:Delete" if row and screen.kind == "test" and screen.mode else row
        middle = f"back:Back {row} undo:Undo plot:Plot"
    elif workspace.focus == "working":
        middle = "back:Back view:Next working:Full copy:Copy"
    else:
        middle = _LIST_HINTS[screen.name] if screen.records else "new:New import:Import open:Open"
    hints = []
    for item in f"help:Help {middle} palette:More save:Save quit:Quit".split():
        name, label = item.split(":")
        keys = ACTIONS[name].keys
        key = (
            keys[-1] if typing and (len(keys[0]) == 1 or keys[0] in ("delete", "tab")) else keys[0]
        )
        hints.append((key_name(key, short=True), label.replace("_", " ")))
    return hints
