"""New, open, save and quit, with the questions that keep work from being lost."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from geophi_tui.project.errors import InputError, reason
from geophi_tui.project.examples import EXAMPLES, open_example
from geophi_tui.project.journal import journal_path
from geophi_tui.project.session import Hazard, Session
from geophi_tui.project.storage import same_file, working_folder
from geophi_tui.ui.widgets.dialogs import Item, Menu
from geophi_tui.ui.widgets.files import FilePicker
from geophi_tui.ui.workspace import Workspace

Then = Callable[[], object]


def _nothing() -> None:
    pass


def folder_of(workspace: Workspace) -> Path:
    path = workspace.session.path
    return working_folder(path.parent if path else Path())


def stem_of(workspace: Workspace) -> str:
    """A name for this project's files."""
    if path := workspace.session.path:
        return path.stem
    name = workspace.session.origin.removesuffix(" (example)") or workspace.project.project.name
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:40] or "project"


def ask_for_name(
    workspace: Workspace, title: str, suggestion: str, write: Callable[[Path], object]
) -> None:
    """Ask for a file to write, and ask again before replacing one."""
    suffix = Path(suggestion).suffix

    def chosen(paths: list[Path]) -> None:
        path = paths[0]
        if not re.fullmatch(r"\.[A-Za-z]+", path.suffix):
            path = path.with_name(path.name + suffix)
        own = workspace.session.path
        if not path.exists() or (own and same_file(path, own)):
            write(path)
            return
        items = [
            Item(
                "Choose another name",
                partial(ask_for_name, workspace, title, path.name, write),
                keys="cn",
            ),
            Item("Replace it", partial(write, path), keys="ry"),
        ]
        workspace.open(Menu(f"{path.name} exists", items))

    workspace.open(
        FilePicker(title, folder_of(workspace), chosen, suffixes=(suffix,), suggestion=suggestion)
    )


def _write(workspace: Workspace, write: Callable[[], Path | None], then: Then) -> None:
    try:
        kept = write()
    except OSError as error:
        text = f"It could not be saved: {reason(error)}."
        text += " Any old file is whole, and your edits are still here."
        items = [
            Item("Save elsewhere", partial(save_as, workspace, then), keys="s"),
            Item("Not now", keys="n"),
        ]
        workspace.open(Menu("Not saved", items, text))
        return
    workspace.remember()
    workspace.say(
        f"Saved {workspace.session.title}."
        + (f" The old file is kept as {kept.name}." if kept else "")
    )
    then()


def save(workspace: Workspace, then: Then = _nothing) -> None:
    session = workspace.session
    if session.path is None or session.read_only:
        save_as(workspace, then)
        return

    def write(despite: Hazard | None = None) -> None:
        _write(workspace, partial(session.save, workspace.view, despite=despite), then)

    elsewhere = Item("Save as another file", partial(save_as, workspace, then), keys="a")
    hazard = session.hazard()
    if hazard == "changed":
        text = f"{session.title} has changed on disk since you opened it."
        over = Item("Overwrite it, keeping a copy of it", partial(write, hazard), keys="o")
        workspace.open(Menu("Changed on disk", [elsewhere, over], text))
    elif hazard == "gone":
        text = f"{session.title} has been moved, renamed or deleted since you opened it."
        again = Item("Save it here again", partial(write, hazard), keys="h")
        workspace.open(Menu("No longer there", [elsewhere, again], text))
    elif hazard == "comments":
        text = f"Saving drops the hand-written comments in {session.title}."
        over = Item("Save, keeping the original beside it", partial(write, hazard), keys="sy")
        workspace.open(Menu("Comments", [over, elsewhere], text))
    else:
        write()


def save_as(workspace: Workspace, then: Then = _nothing) -> None:
    session = workspace.session

    def write(path: Path) -> None:
        if session.path and same_file(path, session.path) and not session.read_only:
            save(workspace, then)
        elif session.hazard(path) == "changed":
            text = f"{path.name} has changed on disk: someone has saved work in it."
            over = partial(session.save_as, path, workspace.view, despite="changed")
            items = [
                Item("Save as another file", partial(save_as, workspace, then), keys="a"),
                Item(
                    "Overwrite it, keeping a copy of it",
                    partial(_write, workspace, over, then),
                    keys="o",
                ),
            ]
            workspace.open(Menu("Changed on disk", items, text))
        else:
            _write(workspace, partial(session.save_as, path, workspace.view), then)

    ask_for_name(
        workspace,
        "Save the project as",
        f"{stem_of(workspace)}{'-copy' * bool(session.path)}.toml",
        write,
    )


def _after_saving(workspace: Workspace, verb: str, then: Then) -> None:
    session = workspace.session
    if not session.dirty:
        then()
        return
    items = [
        Item(f"Save and {verb}", partial(save, workspace, then), keys="sy"),
        Item(f"Discard the edits and {verb}", then, keys="dn"),
        Item("Cancel", keys="c"),
    ]
    workspace.open(Menu("Unsaved edits", items, f"Save the edits to {session.title}?"))


def _switch(workspace: Workspace, opener: Callable[[], Session], then: Then = _nothing) -> None:
    """The project in hand is let go only once the other has opened."""

    def switch() -> None:
        session = opener()
        workspace.remember()
        workspace.session.close()
        workspace.adopt(session)
        workspace.remember()
        tell_about(workspace)
        then()

    _after_saving(workspace, "go on", switch)


def tell_about(workspace: Workspace) -> None:
    """Say what opening the project turned up."""
    session = workspace.session
    if session.read_only:

        def work_on_copy() -> None:
            workspace.adopt(session.copy(f"{stem_of(workspace)}-copy"))

        items = [Item("Read it only", keys="r"), Item("Work on a copy", work_on_copy, keys="c")]
        workspace.open(Menu("In use: read-only", items, f"{session.read_only}."))
    for alert in session.alerts:
        workspace.open(Menu("Unsaved edits set aside", [Item("Go on")], alert))
    for notice in () if session.restored else session.notices:
        workspace.say(notice, "warning")


def tell_if_free(workspace: Workspace) -> bool:
    """Offer a reader the project once its holder has left; true if it did."""
    session = workspace.session
    if workspace.dialog or workspace.told_free or not (session.path and session.holder_has_left):
        return False
    workspace.told_free = True
    items = [
        Item("Go on reading it as it was", keys="r"),
        Item("Open it as it is now, to edit", partial(_reload, workspace, session.path), keys="o"),
    ]
    workspace.open(Menu("No longer in use", items, f"{session.title} has been closed."))
    return True


def _has_work(path: Path) -> bool:
    """A project that was never saved has no file, and may still have edits to restore."""
    return os.path.isfile(path) or journal_path(path).exists()


def _open(workspace: Workspace, path: Path) -> None:
    own = workspace.session.path
    if own and same_file(path, own):
        _after_saving(workspace, "reload", partial(_reload, workspace, path))
    elif not _has_work(path):
        raise InputError(f"{path}: there is no such file")
    else:
        _switch(workspace, partial(Session.open, path))


def _reload(workspace: Workspace, path: Path) -> None:
    from geophi_tui.project.files import load_project

    load_project(path)  # If it no longer opens, the work in hand stays.
    workspace.session.close()
    workspace.adopt(Session.open(path))
    tell_about(workspace)


def _recent(workspace: Workspace) -> list[Path]:
    return list(filter(_has_work, map(Path, workspace.preferences.recent)))


def open_project(workspace: Workspace) -> None:
    def chosen(paths: list[Path]) -> None:
        _open(workspace, paths[0])

    recent = _recent(workspace)
    workspace.open(
        FilePicker("Open", folder_of(workspace), chosen, suffixes=(".toml",), recent=recent)
    )


def new_project(workspace: Workspace) -> None:
    _switch(workspace, Session)


def start_menu(workspace: Workspace) -> None:
    items = [
        Item(
            path.name,
            partial(_open, workspace, path),
            "unsaved edits" if journal_path(path).exists() else f"in {path.parent.name}",
            str(n),
        )
        for n, path in enumerate(_recent(workspace)[:6], 1)
    ]
    items += [
        Item("New project", partial(new_project, workspace), keys="n"),
        Item("Open a project…", partial(open_project, workspace), keys="o"),
        Item(
            "Import AGS, tables or readings…",
            partial(_switch, workspace, Session, partial(workspace.run, "import")),
            keys="i",
        ),
    ]
    items += [
        Item(
            f"Example: {name}",
            partial(_switch, workspace, partial(open_example, name)),
            about,
            name[0],
        )
        for name, about in EXAMPLES.items()
    ]
    menu = Menu("geophi", items, "Soil shear tests to c, φ and footing sizes.")
    menu.keys += "  ^Q Quit"
    workspace.open(menu)


def discard(workspace: Workspace) -> None:
    if not workspace.session.dirty:
        raise InputError("There are no unsaved edits")
    workspace.commit(workspace.session.saved, "discard the unsaved edits", announce=True)


def quit_app(workspace: Workspace) -> None:
    def leave() -> None:
        workspace.remember()
        workspace.session.close()
        workspace.host.leave()

    if workspace.dialog and workspace.dialog.title == "Unsaved edits":
        return
    for dialog in workspace.dialogs:
        dialog.closed = True
    if grid := workspace.grid:
        workspace.attempt(grid.commit)
    _after_saving(workspace, "quit", leave)
