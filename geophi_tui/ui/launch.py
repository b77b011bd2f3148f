"""Starting the app, and ending it with a plain word if it fails."""

import gc
import os
import sys
from pathlib import Path

from geophi_tui.project.examples import open_example
from geophi_tui.project.storage.preferences import Preferences
from geophi_tui.project.storage.session import Session
from geophi_tui.text.charset import Charset, needs_ascii
from geophi_tui.text.errors import InputError
from geophi_tui.ui.app import GeophiApp
from geophi_tui.ui.terminal import signals
from geophi_tui.ui.workspace import Workspace

_IMPORTED = (".ags", ".gds", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_SECONDS_BETWEEN_THREADS = 0.001


def start(path: Path | None, example: str | None, ascii_only: bool | None) -> GeophiApp:
    preferences = Preferences.load()
    importing = path if path and path.suffix.lower() in _IMPORTED else None
    if importing:
        session = Session()
    elif path:
        session = Session.open(path)
    else:
        session = open_example(example) if example else Session.untitled()
    if ascii_only is None:
        ascii_only = preferences.ascii or needs_ascii()
    return GeophiApp(
        Workspace(session, preferences, Charset(ascii_only)),
        importing=importing,
        welcome=not (path or example or session.restored),
        colourless="NO_COLOR" in os.environ,
    )


def _tune_python() -> None:
    """Keep the garbage collector and the thread of results from holding up a key."""
    gc.freeze()
    # A frame makes thousands of short-lived objects, and the usual threshold is 700.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
    # While results are worked out, each turn of the event loop waits this long for its turn.
    sys.setswitchinterval(_SECONDS_BETWEEN_THREADS)


def launch(path: Path | None, example: str | None, ascii_only: bool | None) -> int:
    """Run the app, and return the exit status."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        from geophi_tui.project.storage.python_api import load_project

        if path and path.suffix.lower() not in _IMPORTED and path.exists():
            load_project(path)
        raise InputError("the app needs a terminal; over SSH use ssh -t, or see geophi --help")
    app = start(path, example, ascii_only)
    workspace = app.workspace
    signals.install()
    _tune_python()
    try:
        app.run(mouse=workspace.preferences.mouse)
    except Exception as error:
        app.crash = error
    if app.crash is None:
        return 0
    from geophi_tui.project.storage.crashlog import log_crash

    session = workspace.session
    kept = "Your edits are kept, and return when you start it again."
    lost = f"Your last edits could not be kept: {session.unprotected}."
    for line in log_crash(app.crash, lost if session.unprotected else kept):
        print(workspace.charset(line), file=sys.stderr)
    session.release()
    return 1
