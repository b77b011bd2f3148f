"""What every screen shares: the open project, its results, the preferences and the message."""

from collections.abc import Callable
from enum import IntEnum

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Project, View
from geophi_tui.project.storage.preferences import Preferences
from geophi_tui.project.storage.session import Session
from geophi_tui.text.charset import Charset
from geophi_tui.text.display import Display
from geophi_tui.text.errors import InputError


class Stage(IntEnum):
    """How much is drawn. Start-up takes these in turn, so that the names appear at once."""

    NAMES = 0
    ALL = 1


class Workspace:
    """The app sets `changed`, `said` and `preferred`, to hear what there is to show."""

    def __init__(self, session: Session, preferences: Preferences, charset: Charset) -> None:
        self.preferences, self.charset = preferences, charset
        self.stage = Stage.NAMES
        self.sheet_columns: frozenset[str] = frozenset()
        self.unfolded: frozenset[str] = frozenset()
        self.changed: Callable[[], object] = lambda: None
        self.said: Callable[[], object] = lambda: None
        self.preferred: Callable[[], object] = lambda: None
        self.adopt(session)

    def adopt(self, session: Session) -> None:
        """Start on a project. `opening_view` is where the user left it."""
        self.session, self._analysis = session, Analysis(session.project)
        self.told_free = False
        seen = session.path and self.preferences.view_of(session.path, session.project.view)
        self.opening_view = seen or session.project.view
        if session.restored:
            count = f"{session.restored} unsaved edit{'s' if session.restored > 1 else ''}"
            count += ", but not a last one that was cut short" * session.torn
            self.say(f"Restored {count}. ctrl+s saves them; ctrl+z discards them.", "warning")
        elif session.path and session.file_bytes is None:
            self.say(f"{session.title} is a new project; ctrl+s creates the file.")
        else:
            self.say("")

    @property
    def project(self) -> Project:
        return self.session.project

    @property
    def display(self) -> Display:
        return Display(self.project.project.units)

    @property
    def analysis(self) -> Analysis:
        self._analysis.project = self.project
        return self._analysis

    def say(self, message: str, style: str = "") -> None:
        self.message, self.message_style = message, style
        self.said()

    def attempt(self, work: Callable[[], object]) -> bool:
        """Do something for the user; if it is refused, say why and return false."""
        try:
            work()
        except InputError as error:
            self.say(str(error), "error")
            return False
        return True

    def commit(self, project: Project, label: str, *, announce: bool = False) -> None:
        self.session.commit(project, label)
        self.changed()
        if announce:
            self.say(f"Done: {label}. ctrl+z undoes it.")

    def prefer(self) -> None:
        self.preferred()
        self.preferences.store()

    def remember(self, view: View) -> None:
        if self.session.path:
            self.preferences.remember(self.session.path, view, self.session.saved_view)
