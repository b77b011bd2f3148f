"""The state of the app: the open project, the screen, the focus, the dialogs and the message."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Protocol

from geophi_tui.project import edits
from geophi_tui.project.charset import Charset
from geophi_tui.project.display import Display, first_few
from geophi_tui.project.edits import Place
from geophi_tui.project.errors import InputError
from geophi_tui.project.preferences import Preferences
from geophi_tui.project.records import Project, View
from geophi_tui.project.session import Session
from geophi_tui.ui.screens.base import Screen
from geophi_tui.ui.screens.correlate import CorrelateScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.planes import PlanesScreen
from geophi_tui.ui.screens.soils import SoilsScreen
from geophi_tui.ui.screens.tests import TestsScreen
from geophi_tui.ui.widgets.dialogs import Dialog, Item, Menu
from geophi_tui.ui.widgets.grid import Grid

if TYPE_CHECKING:
    from geophi_tui.analysis.engine import Analysis

Focus = Literal["list", "find", "table", "form", "working"]

SCREENS = (TestsScreen, PlanesScreen, SoilsScreen, FootingsScreen, CorrelateScreen)


class Host(Protocol):
    """What the workspace needs from the terminal."""

    def copy_to_clipboard(self, text: str) -> None: ...

    def leave(self) -> None: ...

    def soon(self, work: Callable[[], object]) -> None:
        """From any thread: do this between two keys, then draw."""


class Workspace:
    """Until `ready`, only the names of the records are drawn, so that they appear at once."""

    host: Host

    def __init__(self, session: Session, preferences: Preferences, charset: Charset) -> None:
        self.preferences, self.charset = preferences, charset
        self.ready = False
        self.first_task: Callable[[], object] = self.remember
        self.wide = False
        self.dialogs: list[Dialog] = []
        self.adopt(session)

    def adopt(self, session: Session) -> None:
        """Start on a project, where the user left it."""
        self.session = session
        self.__dict__.pop("_analysis", None)
        self.screens: dict[str, Screen] = {kind.name.lower(): kind(self) for kind in SCREENS}
        self.told_free = False
        self.focus: Focus = "list"
        self.message, self.message_style = "", ""
        seen = session.path and self.preferences.view_of(session.path, session.project.view)
        view = seen or session.project.view
        filled = (screen for screen in self.screens.values() if screen.records)
        self.screen = self.screens.get(view.screen) or next(filled, self.screens["tests"])
        self.screen.select_named(view.record)
        if session.restored:
            self._show_change(session.saved)
            count = f"{session.restored} unsaved edit{'s' if session.restored > 1 else ''}"
            count += ", but not a last one that was cut short" * session.torn
            self.say(f"Restored {count}. ctrl+s saves them; ctrl+z discards them.", "warning")
        elif session.path and session.file_bytes is None:
            self.say(f"{session.title} is a new project; ctrl+s creates the file.")

    @property
    def project(self) -> Project:
        return self.session.project

    @property
    def display(self) -> Display:
        return Display(self.project.project.units)

    @cached_property
    def _analysis(self) -> "Analysis":
        from geophi_tui.analysis.engine import Analysis

        return Analysis(self.project)

    @property
    def analysis(self) -> "Analysis":
        self._analysis.project = self.project
        return self._analysis

    @property
    def view(self) -> View:
        screen = self.screen
        return View(screen.name.lower(), screen.label(screen.record) if screen.records else "")

    @property
    def grid(self) -> Grid | None:
        return {"table": self.screen.table_grid, "form": self.screen.form_grid}.get(self.focus)

    @property
    def dialog(self) -> Dialog | None:
        self.dialogs = [dialog for dialog in self.dialogs if not dialog.closed]
        return self.dialogs[-1] if self.dialogs else None

    def open(self, dialog: Dialog) -> None:
        self.dialogs.append(dialog)

    def say(self, message: str, style: str = "") -> None:
        self.message, self.message_style = message, style

    def attempt(self, work: Callable[[], object]) -> None:
        """Do something for the user; if it is refused, say why."""
        try:
            work()
        except InputError as error:
            self.say(str(error), "error")

    def run(self, name: str) -> None:
        from geophi_tui.ui.actions import ACTIONS

        ACTIONS[name].perform(self)

    def show(self, name: str) -> None:
        self.screen, self.focus = self.screens[name.lower()], "list"
        self.screen.mode = ""

    def show_record(self, kind: str, index: int) -> None:
        screen = next(screen for screen in self.screens.values() if screen.kind == kind)
        if screen is not self.screen or screen.selected != index:
            self.show(screen.name)
            screen.select(index)

    def enter(self, focus: Focus) -> None:
        self.focus = "form" if focus == "table" and self.screen.table is None else focus
        if self.grid:
            self.grid.go()

    def commit(self, project: Project, label: str, *, announce: bool = False) -> None:
        self.session.commit(project, label)
        self._settle()
        if announce:
            self.say(f"Done: {label}. ctrl+z undoes it.")

    def _settle(self) -> None:
        for screen in self.screens.values():
            if screen is self.screen or screen.selected:
                screen.settle()
        if not self.screen.records or (self.focus == "table" and self.screen.table is None):
            self.focus = "list"

    def step(self, *, back: bool) -> None:
        """Undo or redo, and go to the record that it changed."""
        before = self.project
        label = self.session.undo() if back else self.session.redo()
        self._settle()
        if label is None:
            self.say(f"Nothing to {'undo' if back else 'redo'}.")
            return
        self._show_change(before)
        self.say(f"Undone: {label}. ctrl+y redoes it." if back else f"Redone: {label}.")

    def _show_change(self, before: Project) -> None:
        changed = {
            screen.kind: next(
                (
                    n
                    for n, (a, b) in enumerate(zip(old, new, strict=False))
                    if a is not b and a != b
                ),
                min(len(old), len(new)),
            )
            for screen in self.screens.values()
            if (old := getattr(before, screen.kind, ()))
            != (new := getattr(self.project, screen.kind, ()))
        }
        if changed and not (self.screen.kind == "planes" and "test" in changed):
            kind = self.screen.kind if self.screen.kind in changed else next(iter(changed))
            self.show_record(kind, changed[kind])

    def delete(self, place: Place) -> None:
        """Delete a record, asking first if others are linked to it."""
        kind: Any = place[0]
        name = edits.get(self.project, place).id

        def delete() -> None:
            self.commit(edits.delete(self.project, place), f"delete {name}", announce=True)

        if users := edits.users_of(self.project, kind, name):
            text = f"{name} is used by {first_few(users, 6)}. Deleting it breaks those links."
            items = [Item("Keep it", keys="kn"), Item("Delete it", delete, keys="dy")]
            self.open(Menu(f"Delete {name}?", items, text))
        else:
            delete()

    def remember(self) -> None:
        if self.session.path:
            self.preferences.remember(self.session.path, self.view, self.session.saved_view)
