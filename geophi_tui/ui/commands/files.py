"""New, open, save and quit, with the questions that keep work from being lost."""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from geophi_tui.project.examples import EXAMPLES, open_example
from geophi_tui.project.storage.disk import same_file, working_folder
from geophi_tui.project.storage.journal import journal_path
from geophi_tui.project.storage.outputs import write_output
from geophi_tui.project.storage.session import Session
from geophi_tui.text.errors import InputError, reason
from geophi_tui.ui.commands import moving
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.files import FilePicker
from geophi_tui.ui.screens.base import AnyScreen

Then = Callable[[], object]
OnOpening = Callable[[AnyScreen], object]
_UNSAVED, _UNFINISHED = "Unsaved edits", "Not finished"


def _nothing(*_: object) -> None:
    pass


def folder_of(screen: AnyScreen) -> Path:
    path = screen.workspace.session.path
    return working_folder(path.parent if path else Path())


def stem_of(screen: AnyScreen) -> str:
    """Return a name for this project's files."""
    session = screen.workspace.session
    if session.path:
        return session.path.stem
    name = session.origin.removesuffix(" (example)") or session.project.project.name
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:40] or "project"


def ask_for_name(
    screen: AnyScreen, title: str, suggestion: str, write: Callable[[Path], object]
) -> None:
    """Ask for a file to write, and ask again before replacing one."""
    workspace, suffix = screen.workspace, Path(suggestion).suffix

    def chosen(paths: list[Path]) -> None:
        path, own = paths[0], workspace.session.path
        if not re.fullmatch(r"\.[A-Za-z]+", path.suffix):
            path = path.with_name(path.name + suffix)
        if not path.exists() or (own and same_file(path, own)):
            write(path)
            return
        ask_again = partial(ask_for_name, screen, title, path.name, write)
        items = [
            Item("Choose another name", ask_again, keys="cn"),
            Item("Replace it", partial(write, path), keys="ry"),
        ]
        screen.open(Menu(workspace, f"{path.name} exists", items))

    folder = folder_of(screen)
    picker = FilePicker(workspace, title, folder, chosen, suffixes=(suffix,), suggestion=suggestion)
    screen.open(picker)


def store(screen: AnyScreen, path: Path, data: bytes) -> None:
    """Write a report, an export or a plot."""
    write_output(path, data, screen.workspace.session.path)
    screen.workspace.say(f"Wrote {path}")


def ask_where_to_store(screen: AnyScreen, title: str, suffix: str, data: bytes) -> None:
    def write(path: Path) -> None:
        if path.suffix.lower() != suffix:
            raise InputError(f"The name must end in {suffix}")
        store(screen, path, data)

    ask_for_name(screen, title, stem_of(screen) + suffix, write)


def _write(screen: AnyScreen, write: Callable[[], Path | None], then: Then) -> None:
    workspace = screen.workspace
    try:
        kept = write()
    except OSError as error:
        text = f"It could not be saved: {reason(error)}."
        text += " Any old file is whole, and your edits are still here."
        elsewhere = Item("Save elsewhere", partial(save_as, screen, then), keys="s")
        screen.open(Menu(workspace, "Not saved", [elsewhere, Item("Not now", keys="n")], text))
        return
    workspace.remember(screen.where)
    note = f" The old file is kept as {kept.name}." if kept else ""
    workspace.say(f"Saved {workspace.session.title}.{note}")
    then()


def _save_elsewhere(screen: AnyScreen, then: Then) -> Item:
    return Item("Save as another file", partial(save_as, screen, then), keys="a")


def _ask_to_overwrite(screen: AnyScreen, text: str, write: Then, then: Then) -> None:
    over = Item("Overwrite it, keeping a copy of it", write, keys="o")
    items = [_save_elsewhere(screen, then), over]
    screen.open(Menu(screen.workspace, "Changed on disk", items, text))


def save(screen: AnyScreen, then: Then = _nothing) -> None:
    session = screen.workspace.session
    if session.path is None or session.read_only:
        save_as(screen, then)
        return
    risk, elsewhere = session.save_risk(), _save_elsewhere(screen, then)

    def write() -> None:
        _write(screen, partial(session.save, screen.where, despite=risk), then)

    if risk == "changed":
        text = f"{session.title} has changed on disk since you opened it."
        _ask_to_overwrite(screen, text, write, then)
    elif risk == "gone":
        text = f"{session.title} has been moved, renamed or deleted since you opened it."
        again = Item("Save it here again", write, keys="h")
        screen.open(Menu(screen.workspace, "No longer there", [elsewhere, again], text))
    elif risk == "comments":
        text = f"Saving drops the hand-written comments in {session.title}."
        over = Item("Save, keeping the original beside it", write, keys="sy")
        screen.open(Menu(screen.workspace, "Comments", [over, elsewhere], text))
    else:
        write()


def save_as(screen: AnyScreen, then: Then = _nothing) -> None:
    session = screen.workspace.session

    def write(path: Path) -> None:
        if session.path and same_file(path, session.path) and not session.read_only:
            save(screen, then)
        elif session.save_risk(path) == "changed":
            text = f"{path.name} has changed on disk: someone has saved work in it."
            over = partial(session.save_as, path, screen.where, despite="changed")
            _ask_to_overwrite(screen, text, partial(_write, screen, over, then), then)
        else:
            _write(screen, partial(session.save_as, path, screen.where), then)

    ending = "-copy.toml" if session.path else ".toml"
    ask_for_name(screen, "Save the project as", stem_of(screen) + ending, write)


def _after_saving(screen: AnyScreen, verb: str, then: Then) -> None:
    session = screen.workspace.session
    if not session.dirty:
        then()
        return
    items = [
        Item(f"Save and {verb}", partial(save, screen, then), keys="sy"),
        Item(f"Discard the edits and {verb}", then, keys="dn"),
        Item("Cancel", keys="c"),
    ]
    screen.open(Menu(screen.workspace, _UNSAVED, items, f"Save the edits to {session.title}?"))


def _switch(screen: AnyScreen, opener: Callable[[], Session], then: OnOpening = _nothing) -> None:
    """Open another project, and only then close the one in hand."""

    def switch() -> None:
        session = opener()
        screen.workspace.remember(screen.where)
        screen.workspace.session.close()
        then(_adopt(screen, session))

    _after_saving(screen, "go on", switch)


def _adopt(screen: AnyScreen, session: Session) -> AnyScreen:
    screen.workspace.adopt(session)
    screen = moving.to_opening_view(screen)
    screen.workspace.remember(screen.where)
    tell_about(screen)
    return screen


def tell_about(screen: AnyScreen) -> None:
    """Say what opening the project turned up."""
    workspace, session = screen.workspace, screen.workspace.session
    if session.read_only:

        def work_on_copy() -> None:
            _adopt(screen, session.copy(f"{stem_of(screen)}-copy"))

        items = [Item("Read it only", keys="r"), Item("Work on a copy", work_on_copy, keys="c")]
        screen.open(Menu(workspace, "In use: read-only", items, f"{session.read_only}."))
    for alert in session.alerts:
        screen.open(Menu(workspace, "Unsaved edits set aside", [Item("Go on")], alert))
    if not session.restored:
        for notice in session.notices:
            workspace.say(notice, "warning")


def tell_if_free(screen: AnyScreen) -> None:
    """Tell the user of a read-only project that its lock is now free, and offer to edit it."""
    workspace, session = screen.workspace, screen.workspace.session
    if screen.app.screen is not screen or workspace.lock_release_announced:
        return
    if not (session.path and session.lock_is_now_free):
        return
    workspace.lock_release_announced = True
    items = [
        Item("Go on reading it as it was", keys="r"),
        Item("Open it as it is now, to edit", partial(_reload, screen, session.path), keys="o"),
    ]
    screen.open(Menu(workspace, "No longer in use", items, f"{session.title} has been closed."))


def _has_work(path: Path) -> bool:
    """Tell whether a project has a file or, if it was never saved, edits to restore."""
    return os.path.isfile(path) or journal_path(path).exists()


def _open(screen: AnyScreen, path: Path) -> None:
    own = screen.workspace.session.path
    if own and same_file(path, own):
        _after_saving(screen, "reload", partial(_reload, screen, path))
    elif not _has_work(path):
        raise InputError(f"{path}: there is no such file")
    else:
        _switch(screen, partial(Session.open, path))


def _reload(screen: AnyScreen, path: Path) -> None:
    from geophi_tui.project.storage.python_api import load_project

    load_project(path)  # If it no longer opens, the work in hand stays.
    screen.workspace.session.close()
    _adopt(screen, Session.open(path))


def _recent(screen: AnyScreen) -> list[Path]:
    return list(filter(_has_work, map(Path, screen.workspace.preferences.recent)))


def open_project(screen: AnyScreen) -> None:
    def chosen(paths: list[Path]) -> None:
        _open(screen, paths[0])

    workspace, folder, recent = screen.workspace, folder_of(screen), _recent(screen)
    screen.open(FilePicker(workspace, "Open", folder, chosen, suffixes=(".toml",), recent=recent))


def new_project(screen: AnyScreen) -> None:
    _switch(screen, Session)


def choose_imports(screen: AnyScreen) -> None:
    screen.workspace.check_writable()
    chosen = partial(import_files, screen)
    screen.open(FilePicker(screen.workspace, "Import", folder_of(screen), chosen, many=True))


def import_files(screen: AnyScreen, paths: list[Path]) -> None:
    from geophi_tui.ui.commands import importing

    importing.import_files(screen, paths)


def start_menu(screen: AnyScreen) -> None:
    items = []
    for n, path in enumerate(_recent(screen)[:6], 1):
        detail = "unsaved edits" if journal_path(path).exists() else f"in {path.parent.name}"
        items.append(Item(path.name, partial(_open, screen, path), detail, str(n)))
    import_into_new = partial(_switch, screen, Session, choose_imports)
    items += [
        Item("New project", partial(new_project, screen), keys="n"),
        Item("Open a project…", partial(open_project, screen), keys="o"),
        Item("Import AGS, tables or readings…", import_into_new, keys="i"),
        *_examples(screen),
    ]
    text = "Soil shear tests to c, φ and footing sizes."
    screen.open(Menu(screen.workspace, "geophi", items, text))


def _examples(screen: AnyScreen, then: OnOpening = _nothing) -> Iterator[Item]:
    for name, about in EXAMPLES.items():
        switch = partial(_switch, screen, partial(open_example, name), then)
        yield Item(f"Example: {name}", switch, about, name[0])


def example_menu(screen: AnyScreen) -> None:
    """Open an example on this same screen, if it has anything to show there."""

    def stay_here(opened: AnyScreen) -> None:
        if screen.records:
            opened.go_to(type(screen))

    text = f"It takes the place of {screen.workspace.session.title}; ctrl+o opens that again."
    on_disk = screen.workspace.session.file_bytes is not None
    items = list(_examples(screen, stay_here))
    screen.open(Menu(screen.workspace, "Open an example", items, text if on_disk else ""))


def discard(screen: AnyScreen) -> None:
    workspace = screen.workspace
    if not workspace.session.dirty:
        raise InputError("There are no unsaved edits")
    workspace.commit(workspace.session.saved, "discard the unsaved edits", announce=True)


def quit_app(screen: AnyScreen) -> None:
    """Quit, asking any question over the open dialogs, so that Cancel leaves them as is."""
    workspace, app = screen.workspace, screen.app

    def leave() -> None:
        workspace.remember(screen.where)
        workspace.session.close()
        app.exit()

    if isinstance(app.screen, Menu) and app.screen.heading in (_UNSAVED, _UNFINISHED):
        return
    for dialog in [each for each in app.screen_stack if isinstance(each, Dialog)]:
        dialog.before_quitting()
    refused = screen.grid and not workspace.attempt(screen.grid.commit)
    quit_now = partial(_after_saving, screen, "quit", leave)
    if refused or any(isinstance(each, Dialog) and each.is_unfinished for each in app.screen_stack):
        items = [Item("Go back to it", keys="bcn"), Item("Quit without it", quit_now, keys="qy")]
        text = "What you are typing is not in the project yet."
        screen.open(Menu(workspace, _UNFINISHED, items, text))
    else:
        quit_now()
