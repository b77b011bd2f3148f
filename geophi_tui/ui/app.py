"""The Textual app: its modes, bindings and themes, and what happens before each key."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import App
from textual.binding import BindingType
from textual.command import CommandPalette

from geophi_tui.ui import keymap
from geophi_tui.ui.actions import ACTIONS
from geophi_tui.ui.commands import cells, files, moving
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.jobs import Jobs
from geophi_tui.ui.pacing import Pacer
from geophi_tui.ui.screens.base import AnyScreen, RecordScreen
from geophi_tui.ui.screens.modes import SCREENS, opening_screen
from geophi_tui.ui.terminal.base import TerminalApp
from geophi_tui.ui.terminal.keys import InputEvent
from geophi_tui.ui.themes import THEMES
from geophi_tui.ui.widgets.cell_editor import CellEditor
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.workspace import Workspace


class GeophiApp(TerminalApp, inherit_bindings=False):
    """The app. It opens on a file that it is `importing`, the `welcome` menu, or the project."""

    CSS_PATH = "geophi.tcss"
    TITLE = "geophi"
    BINDINGS: ClassVar[list[BindingType]] = list(keymap.bindings())
    ENABLE_COMMAND_PALETTE = False  # Its key is one of the actions.
    ALLOW_SELECT = False

    def __init__(
        self,
        workspace: Workspace,
        *,
        importing: Path | None = None,
        welcome: bool = False,
        colourless: bool = False,
    ) -> None:
        self.DEFAULT_MODE = opening_screen(workspace).tab.mode  # type: ignore[misc]
        super().__init__(colourless=colourless)
        self.workspace, self._importing, self._welcome = workspace, importing, welcome
        self.pacer = Pacer(self, lambda: self.records_screen)
        self._jobs = Jobs(self, workspace)
        for theme in THEMES.values():
            self.register_theme(theme)
        # Setting `theme` would have the stylesheet read a second time.
        self.set_reactive(App.theme, THEMES[workspace.preferences.theme].name)
        self.stylesheet.set_variables(self.get_css_variables())
        self.ascii_filter.enabled = workspace.charset.ascii
        tabs = [screen.tab for screen in SCREENS]
        for screen in SCREENS:
            self.add_mode(screen.tab.mode, partial(screen, workspace, tabs))

    @property
    def records_screen(self) -> AnyScreen:
        """The screen of the current mode, under any dialogs."""
        screen = self.screen_stack[0]
        assert isinstance(screen, RecordScreen)
        return screen

    def on_mount(self) -> None:
        workspace = self.workspace
        self.records_screen.select_named(workspace.opening_view.record)
        workspace.changed = lambda: self.records_screen.follow_edit()
        workspace.redraw, workspace.restyle = self.redraw, self._apply_preferences
        workspace.wait_for = self._jobs.start
        self.set_interval(2, self._tell_if_free)
        self.gate.release(first=self._open)
        self.run_worker(self.pacer.run(), name="frames")

    def _open(self) -> None:
        """Show what the app was started for, ahead of any keys that are already typed."""
        workspace = self.workspace
        screen = moving.to_opening_view(self.records_screen)
        if self._importing:
            workspace.attempt(partial(files.import_files, screen, [self._importing]))
        elif self._welcome:
            ACTIONS["start"].perform(screen)
        else:
            workspace.remember(screen.where)
        files.tell_about(screen)

    def _tell_if_free(self) -> None:
        if not self.gate.held:
            files.tell_if_free(self.records_screen)

    def redraw(self) -> None:
        self.pacer.wake()

    def on_app_focus(self) -> None:
        self.redraw()

    def _apply_preferences(self) -> None:
        preferences = self.workspace.preferences
        self.theme = THEMES[preferences.theme].name
        self.ascii_filter.enabled = self.workspace.charset.ascii
        self.report_mouse(preferences.mouse)
        self.restyle()
        self.redraw()

    def takes_at_once(self, event: InputEvent) -> bool:
        return self._jobs.takes_at_once(event)

    def intercept(self, event: InputEvent) -> bool:
        workspace, screen = self.workspace, self.screen
        if workspace.message and not isinstance(event, events.MouseUp):
            workspace.say("")
        if isinstance(screen, RecordScreen | FormDialog):
            screen.restore_focus()
        if isinstance(event, events.Paste):
            self._paste(event.text.replace("\r\n", "\n").replace("\r", "\n").strip("\n"))
            return not isinstance(screen, CommandPalette)
        editor = self.focused
        if isinstance(event, events.MouseEvent) and isinstance(editor, CellEditor) and editor.grid:
            # A click elsewhere commits the entry; if that is refused, the click is too.
            inside = editor.region.contains(event.screen_x, event.screen_y)
            return not (inside or workspace.attempt(editor.grid.commit))
        return False

    def _paste(self, text: str) -> None:
        if isinstance(self.screen, Dialog):
            self.screen.paste(text)
        elif isinstance(self.screen, RecordScreen) and text.strip():
            from geophi_tui.ui.commands.pasting import paste_text

            self.workspace.attempt(partial(paste_text, self.screen, text))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action not in ("run", "hinted"):
            return True
        screen = self.screen_stack[0]
        if not (isinstance(screen, RecordScreen) and ACTIONS[str(parameters[0])].available(screen)):
            return False
        return action == "run" or parameters in keymap.hinted(
            screen.hints(), screen.state.typing, self.size.width
        )

    def action_run(self, name: str) -> None:
        screen = self.records_screen

        def run() -> None:
            if screen.grid and name not in ("help", "palette", "quit"):
                screen.grid.commit()
            if screen.state.pane == "find" and name != "back":
                screen.leave_search(ACTIONS[name].on_record and name != "find")
            ACTIONS[name].perform(screen)

        if name == "quit" and isinstance(self.screen, CommandPalette):
            self.pop_screen()
        self.workspace.attempt(run)
        self.redraw()

    def action_hinted(self, name: str, key: str) -> None:
        self.action_run(name)

    def action_command(self, name: str) -> None:
        """Run an action from the palette, going to its screen first if need be."""
        screen, action = self.records_screen, ACTIONS[name]
        if screen.grid and not self.workspace.attempt(screen.grid.commit):
            return
        if action.on and not isinstance(screen, action.on):
            screen = screen.go_to(action.on[0])
        if action.available(screen):
            self.action_run(name)
        else:
            self.workspace.say(
                f"'{action.title}' does not apply here. F1 lists the keys that do.", "error"
            )

    def action_command_palette(self) -> None:
        from geophi_tui.ui.dialogs.palette import Palette

        self.push_screen(Palette([keymap.Commands], placeholder="Type to find a command"))

    def on_click(self, event: events.Click) -> None:
        if (mode := event.style.meta.get("tab")) and isinstance(self.screen, RecordScreen):
            self.action_run(mode)

    def on_grid_choices_wanted(self, event: Grid.ChoicesWanted) -> None:
        self.workspace.attempt(partial(cells.list_choices, event.grid))

    def on_grid_name_unknown(self, event: Grid.NameUnknown) -> None:
        self.workspace.attempt(partial(cells.offer_names, event.grid, event.error, event.key))

    def on_grid_place_in_doubt(self, event: Grid.PlaceInDoubt) -> None:
        cells.offer_places(event.grid, event.rival)
