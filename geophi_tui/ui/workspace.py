"""What every screen shares: the open project, its results, the preferences and the message."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import typed_logs
from geophi_tui.project.records import Project, View
from geophi_tui.project.records.shear import TestType
from geophi_tui.project.storage.preferences import Preferences
from geophi_tui.project.storage.session import Session
from geophi_tui.text.charset import Charset
from geophi_tui.text.display import Display, counted
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress, reporting

T = TypeVar("T")


class JobStarter(Protocol):
    def __call__(
        self, title: str, work: Callable[[NamedProgress], T], done: Callable[[T], object]
    ) -> None:
        """Do slow `work` on another thread, with progress, while later keys wait.

        `work` must change nothing. `done` does that with its result, unless it is cancelled.
        """


class SheetChoice(NamedTuple):
    """What the paper sheets of one type of test give, and the test on which that was chosen."""

    parts: frozenset[str] = frozenset()
    test: str = ""


class Workspace:
    """The shared state. The app sets the callbacks `wait_for`, `changed`, `redraw`, `restyle`."""

    wait_for: JobStarter

    def __init__(self, session: Session, preferences: Preferences, charset: Charset) -> None:
        self.preferences, self.charset = preferences, charset
        self.unfolded: frozenset[str] = frozenset()
        self.changed: Callable[[], object] = lambda: None
        self.redraw: Callable[[], object] = lambda: None
        self.restyle: Callable[[], object] = lambda: None
        self.adopt(session)

    def adopt(self, session: Session) -> None:
        """Start on a project. `opening_view` is where the user left it."""
        self.session, self._analysis = session, Analysis(session.project)
        self.lock_release_announced = False
        self.sheet_choices: Mapping[TestType, SheetChoice] = {}
        seen = session.path and self.preferences.view_of(session.path, session.project.view)
        self.opening_view = seen or session.project.view
        if session.restored:
            count = counted(session.restored, "unsaved edit")
            if session.torn:
                count += ", but not a last one that was cut short"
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
        """The results of the project as it is now. Another thread may go on using them."""
        if self._analysis.project is not self.project:
            self._analysis = self._analysis.for_version(self.project)
        return self._analysis

    def say(self, message: str, style: str = "") -> None:
        self.message, self.message_style = message, style
        self.redraw()

    def attempt(self, work: Callable[[], object]) -> bool:
        """Do something for the user; if it is refused, say why and return false."""
        try:
            work()
        except InputError as error:
            self.say(str(error), "error")
            return False
        return True

    def check_writable(self) -> None:
        """Raise `InputError` if the project is read-only."""
        self.session.commit(self.project, "")

    def commit(self, project: Project, label: str, *, announce: bool = False) -> bool:
        """Make an edit. If it would change nothing, say so and return false."""
        if project == self.project:
            self.check_writable()
            self.say("Nothing changed: it was already like that.")
            return False
        self.session.commit(project, label)
        self.changed()
        if announce:
            self.say(f"Done: {label}. ctrl+z undoes it.")
        return True

    def commit_typed(
        self, project: Project, label: str, remarks: Sequence[str] = (), *, announce: bool = False
    ) -> None:
        """Make an edit with all that follows from it in the logs, and say what followed."""
        project, followed = typed_logs.after_typing(self.project, project)
        if self.commit(project, label, announce=announce) and (remarks or followed):
            done = [self.message] if announce else []
            self.say(" ".join([*done, *remarks, *followed]))

    def announce_edit(self, before: Project, what: str) -> None:
        """Say what an edit did, ahead of any remarks on it, unless it changed nothing."""
        if self.project is not before:
            self.say(" ".join(filter(None, (what, self.message, "ctrl+z undoes it."))))

    def once_tests_known(self, then: Callable[[], object]) -> None:
        """Do something that needs the result of every test."""
        analysis = self.analysis

        def work(progress: NamedProgress) -> None:
            for test in reporting(analysis.project.test, progress, lambda test: test.id):
                analysis.test(test)

        self.wait_for("Working out the tests", work, lambda _: then())

    def save_preferences(self) -> None:
        self.restyle()
        self.preferences.store()

    def remember(self, view: View) -> None:
        if self.session.path:
            self.preferences.remember(self.session.path, view, self.session.saved_view)
