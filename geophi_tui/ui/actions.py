"""Every action, with its keys. The bindings, footer, palette, help and docs all read this list."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any, Generic

from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands import (
    cells,
    copying,
    files,
    ground,
    linking,
    moving,
    outputs,
    pressure_table,
    readings,
    records,
    settings,
    settling,
    viewing,
)
from geophi_tui.ui.screens.base import AnyScreen, S
from geophi_tui.ui.screens.correlate import CorrelateScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.ground import GroundScreen
from geophi_tui.ui.screens.modes import SCREENS
from geophi_tui.ui.screens.soils import SoilsScreen
from geophi_tui.ui.screens.tests import TestsScreen


@dataclass(frozen=True)
class KeyAction(Generic[S]):
    """An action and its keys. A key that types a character works only outside the grids.

    `hint` is its word in the footer. `on` limits it to some screens, `when` to some of the time,
    and `on_record` to when there is a record. If `on_result`, it waits for that record's result.
    """

    name: str
    title: str
    run: Callable[[S], object]
    _: KW_ONLY
    keys: tuple[str, ...] = ()
    hint: str = ""
    on: tuple[type[S], ...] = ()
    when: Callable[[S], object] = lambda screen: True
    on_record: bool = True
    on_result: bool = False

    def available(self, screen: S) -> bool:
        return (not self.on or isinstance(screen, self.on)) and bool(self.when(screen))

    def perform(self, screen: S) -> None:
        if self.on_record and not screen.records:
            raise InputError("There is nothing here yet. Press n to add a record")
        if self.on_result and screen.records:
            screen.once_known(partial(self.run, screen))
        else:
            self.run(screen)

    @property
    def key_names(self) -> str:
        return ", ".join(map(key_name, self.keys))


def key_name(key: str, *, short: bool = False) -> str:
    if key.startswith("ctrl+"):
        return f"^{key[5:].upper()}" if short else key
    named = {"escape": "Esc", "delete": "Del"}
    return named.get(key) or (key if len(key) == 1 else key.capitalize())


def _show_help(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands.help import show_help

    actions = [action for action in _ALL if action.keys and action.available(screen)]
    actions.sort(key=lambda action: not action.on)
    show_help(screen, [(action.key_names, action.title) for action in actions])


def _on_every_test(run: Callable[[S], object]) -> Callable[[S], object]:
    return lambda screen: screen.workspace.once_tests_known(partial(run, screen))


def _to_screen(kind: type[AnyScreen]) -> KeyAction[AnyScreen]:
    tab = kind.tab
    keys = (tab.key, tab.typing_key.lower().replace("^", "ctrl+"))
    return KeyAction(
        tab.mode,
        f"{tab.title} screen",
        lambda screen: screen.go_to(kind),
        keys=keys,
        on_record=False,
    )


_anywhere = partial(KeyAction[AnyScreen], on_record=False)
_tests = partial(KeyAction[TestsScreen], on=(TestsScreen,))
_soils = partial(KeyAction[SoilsScreen], on=(SoilsScreen,))
_footings = partial(KeyAction[FootingsScreen], on=(FootingsScreen,))
_ground = partial(KeyAction[GroundScreen], on=(GroundScreen,))
_correlate = partial(KeyAction[CorrelateScreen], on=(CorrelateScreen,))

# The footer shows them in this order.
# fmt: off
_ALL: tuple[KeyAction[Any], ...] = (
    _anywhere("help", "Help and formulas", _show_help, keys=("f1", "?"), hint="Help",
              on_result=True),
    *map(_to_screen, SCREENS),
    _anywhere("back", "Back to the list; clear the search", moving.back, keys=("escape",),
              hint="Back"),
    _anywhere("new", "New record", lambda screen: screen.new(), keys=("n", "ctrl+n"), hint="New"),
    KeyAction("edit", "Edit the record", lambda screen: screen.enter("table"),
              keys=("enter", "right"), hint="Edit",
              when=lambda screen: not screen.grid and screen.state.pane != "to_settle"),
    _footings("settle", "Go to the field that settles this thing", settling.settle,
              keys=("enter",), hint="Settle",
              when=lambda screen: screen.state.pane == "to_settle"),
    _footings("to_settle", "Go to the things to settle", settling.enter_list, keys=("g",),
              hint="To settle", on_result=True),
    _anywhere("example", "Open an example", files.example_menu, keys=("e",), hint="Example",
              when=lambda screen: not screen.records),
    KeyAction("details", "Edit its name and details", lambda screen: screen.enter("form"),
              keys=("e",), hint="Details"),
    KeyAction("next_pane", "Next pane", moving.next_pane, keys=("tab", "ctrl+t"), hint="Next pane"),
    _tests("next_specimen", "Readings of the next specimen", readings.next_specimen,
           keys=("ctrl+r",), hint="Next specimen",
           when=lambda screen: screen.state.specimen is not None),
    _tests("readings", "Raw readings", readings.open_readings, keys=("r", "ctrl+r"),
           hint="Readings"),
    _tests("sheet", "Type loads, masses or consolidation", readings.sheet_columns,
           keys=("s", "ctrl+w"), hint="Columns"),
    _tests("certificate", "Certificate of the test", outputs.certificate, keys=("t", "f11"),
           hint="Certificate"),
    _tests("columns", "Choose the columns of readings", readings.choose_columns),
    _tests("criterion", "Failure criterion", readings.choose_criterion, keys=("c",)),
    _tests("pick", "Pick failure on the curve", readings.pick, keys=("k", "f10"), hint="Pick",
           on_result=True),
    _tests("mend", "Mend a warning", readings.mend, keys=("m",), on_result=True),
    _soils("pool", "Choose the soil's tests", _on_every_test(linking.pool_tests), keys=("t",),
           hint="Tests"),
    KeyAction[AnyScreen]("footing", "New footing on this", linking.new_footing, keys=("f",),
                         hint="Footing", on=(TestsScreen, SoilsScreen, GroundScreen)),
    _soils("merge", "Merge soils", ground.merge_soils, keys=("m",), hint="Merge"),
    _soils("split_soil", "Split the soil at a depth", ground.split_soil, keys=("s",), hint="Split"),
    _ground("spts", "SPTs", partial(moving.other_table, name="spt"), keys=("s", "ctrl+r"),
            hint="SPTs"),
    _ground("lab", "Index, density and mv results", partial(moving.other_table, name="lab"),
            keys=("l",), hint="Lab"),
    _ground("beside", "Holes side by side", ground.compare_holes, keys=("b",), hint="Side by side"),
    _ground("struck", "Design for the highest water seen", ground.design_for_strikes, keys=("a",),
            hint="Water"),
    _ground("checked", "Clear a warning that an import left", settling.clear_doubts_of_hole,
            keys=("m",)),
    _ground("place", "Give tests the soils of their layers", ground.place_tests, keys=("t",)),
    _footings("holes", "The footing on every borehole", ground.on_every_hole, keys=("b",),
              hint="Boreholes"),
    _footings("actions", "More loads, such as wind", partial(moving.other_table, name="actions"),
              keys=("l",), hint="Loads"),
    _footings("methods", "Methods side by side", partial(viewing.page, name="methods"),
              keys=("m",), hint="Methods", on_result=True),
    _footings("table", "Table of allowable pressure, by depth and width", pressure_table.open_table,
              keys=("t",), hint="Table"),
    _footings("sizes", "Its load at other widths and depths", partial(viewing.page, name="sizes"),
              on_result=True),
    _footings("size", "Set the least width", linking.set_width, keys=("s",), hint="Size",
              on_result=True),
    _footings("annex", "Partial factors of a national annex",
              partial(moving.other_table, name="factors"), keys=("a",), hint="Factors"),
    _correlate("samples", "Turn tests into samples", _on_every_test(linking.make_samples),
               keys=("t",), hint="Tests", on_record=False),
    _correlate("draw", "Correlate any two quantities of the tests",
               _on_every_test(linking.correlate_two), keys=("g",), hint="Any two", on_record=False),
    _correlate("copy_equation", "Copy the equation", linking.copy_equation, keys=("y",),
               hint="Copy equation", on_result=True),
    _correlate("split", "Split samples into fit and check", linking.split, keys=("s",),
               hint="Split"),
    _correlate("estimate", "Estimate from the fit", linking.estimate, keys=("a",), hint="Estimate"),
    _correlate("equations", "Compare other equations",
               partial(moving.other_table, name="equations"), keys=("c",), hint="Compare"),
    KeyAction[AnyScreen]("exclude", "Exclude or include", records.exclude, keys=("x", "ctrl+x"),
                         hint="Exclude", on=(TestsScreen, CorrelateScreen)),
    KeyAction("duplicate", "Duplicate the record or row; fill selected cells down",
              records.duplicate, keys=("d", "ctrl+d")),
    KeyAction("delete", "Delete the records or rows", records.delete, keys=("delete", "ctrl+k"),
              hint="Delete"),
    KeyAction("set_field", "Set a field on the marked records", records.set_field, keys=("=",),
              hint="Set a field"),
    KeyAction("choices", "List a cell's choices", cells.choices_here),
    _anywhere("undo", "Undo", records.undo, keys=("ctrl+z",), hint="Undo"),
    _anywhere("redo", "Redo", partial(records.undo, redo=True), keys=("ctrl+y",)),
    KeyAction("view", "Next plot or table", viewing.next_view, keys=("v", "f8"), hint="Next view",
              on_result=True),
    KeyAction("plot", "Plot, full screen", viewing.full_plot, keys=("p", "f7"), hint="Plot",
              on_result=True),
    KeyAction("working", "Result and working, full screen", viewing.full_working, keys=("w", "f9"),
              hint="Working", on_result=True),
    KeyAction("copy", "Copy the cells, table, list or result", copying.copy, keys=("ctrl+c",),
              hint="Copy"),
    KeyAction("find", "Find", moving.find, keys=("/", "ctrl+f"), hint="Find"),
    KeyAction("flagged", "List only those that warn; again, those that differ from the lab",
              moving.next_filter, keys=("!",), hint="Warnings"),
    KeyAction("sort", "Sort the list or table", moving.sort, keys=(">", "ctrl+l"), hint="Sort"),
    KeyAction("zoom", "List, full screen", moving.zoom, keys=("z",), hint="Full list"),
    _anywhere("import", "Import files", files.choose_imports, keys=("i",), hint="Import"),
    _anywhere("output", "Report or export", outputs.menu, keys=("o",), hint="Report"),
    _anywhere("report", "Report of the project", outputs.report_all),
    _anywhere("report_some", "Report of chosen records", outputs.report_some),
    _anywhere("csv", "Export results as CSV", outputs.export_csv),
    _anywhere("ags", "Export tests and boreholes as AGS4", outputs.export_ags),
    KeyAction("save_plot", "Save the plot as text, SVG or PNG", outputs.save_plot),
    _anywhere("units", "Units", settings.choose_units, keys=("u",), hint="Units"),
    _anywhere("project", "Project, client and laboratory", settings.edit_project),
    _anywhere("theme", "Switch between dark and light theme", settings.switch_theme),
    _anywhere("ascii", "Switch ASCII on or off", settings.switch_ascii),
    _anywhere("mouse", "Switch the mouse on or off", settings.switch_mouse),
    _anywhere("open", "Open a project", files.open_project, keys=("ctrl+o",), hint="Open"),
    _anywhere("palette", "Command palette", lambda screen: screen.app.action_command_palette(),
              keys=("ctrl+p", ":"), hint="More"),
    _anywhere("save", "Save", files.save, keys=("ctrl+s",), hint="Save"),
    _anywhere("save_as", "Save as", files.save_as, keys=("f12",)),
    _anywhere("new_project", "New project", files.new_project),
    _anywhere("start", "Recent projects and examples", files.start_menu),
    _anywhere("discard", "Discard unsaved edits", files.discard),
    _anywhere("quit", "Quit", files.quit_app, keys=("ctrl+q", "q"), hint="Quit"),
)
# fmt: on
ACTIONS = {action.name: action for action in _ALL}
