"""Starting the app, and ending it with a plain word if it fails."""

import gc
import os
import sys
from functools import partial
from pathlib import Path

from geophi_tui.project.charset import Charset, needs_ascii
from geophi_tui.project.errors import InputError
from geophi_tui.project.examples import open_example
from geophi_tui.project.preferences import Preferences
from geophi_tui.project.session import Session
from geophi_tui.ui import guards
from geophi_tui.ui.app import GeophiApp
from geophi_tui.ui.workspace import Workspace

_IMPORTED = (".ags", ".gds", ".csv", ".tsv", ".xlsx", ".xls", ".ods")


def _import(workspace: Workspace, path: Path) -> None:
    from geophi_tui.ui.commands.importing import import_files

    import_files(workspace, [path])


def start(path: Path | None, example: str | None, ascii_only: bool | None) -> Workspace:
    preferences = Preferences.load()
    importing = path if path and path.suffix.lower() in _IMPORTED else None
    if importing:
        session = Session()
    elif path:
        session = Session.open(path)
    else:
        session = open_example(example) if example else Session.untitled()
    chosen = preferences.ascii or needs_ascii() if ascii_only is None else ascii_only
    workspace = Workspace(session, preferences, Charset(chosen))
    if importing:
        workspace.first_task = partial(_import, workspace, importing)
    elif session.read_only or session.notices or session.alerts:
        from geophi_tui.ui.commands.files import tell_about

        tell_about(workspace)
    elif not (path or example or session.restored):
        workspace.run("start")
    return workspace


def launch(path: Path | None, example: str | None, ascii_only: bool | None) -> int:
    """Run the app, and return the exit status."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        from geophi_tui.project.files import load_project

        if path and path.suffix.lower() not in _IMPORTED and path.exists():
            load_project(path)
        raise InputError("the app needs a terminal; over SSH use ssh -t, or see geophi --help")
    workspace = start(path, example, ascii_only)
    guards.install()
    app = GeophiApp(workspace, colourless="NO_COLOR" in os.environ)
    gc.freeze()
    gc.enable()
    try:
        app.run(mouse=False)
    except Exception as error:
        app.crash = error
    if app.crash is None:
        return 0
    from geophi_tui.project.crashlog import log_crash

    session = workspace.session
    kept = "Your edits are kept, and return when you start it again."
    lost = f"Your last edits could not be kept: {session.unprotected}."
    for line in log_crash(app.crash, lost if session.unprotected else kept):
        print(workspace.charset(line), file=sys.stderr)
    session.release()
    return 1
