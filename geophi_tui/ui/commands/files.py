"""New, open, save and quit, with the questions that keep work from being lost."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from geophi_tui.project.examples import EXAMPLES, open_example
from geophi_tui.project.storage.disk import same_file, working_folder
from geophi_tui.project.storage.journal import journal_path
from geophi_tui.project.storage.session import SaveRisk, Session
from geophi_tui.text.errors import InputError, reason
from geophi_tui.ui.commands import moving
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.files import FilePicker
from geophi_tui.ui.screens.base import AnyScreen

Then = Callable[[], object]
_UNSAVED, _UNFINISHED = "Unsaved edits", "Not finished"


def _nothing() -> None:
    pass


def folder_of(screen: AnyScreen) -> Path:
    path = screen.workspace.session.path
    return working_folder(path.parent if path else Path())


def stem_of(screen: AnyScreen) -> str:
    """A name for this project's files."""
    if path := screen.workspace.session.path:
        return path.stem
    name = (
        screen.workspace.session.origin.removesuffix(" (example)")
        or screen.workspace.project.project.name
    )
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:40] or "project"


def ask_for_name(
    screen: AnyScreen, title: str, suggestion: str, write: Callable[[Path], object]
) -> None:
    """Ask for a file to write, and ask again before replacing one."""
    suffix = Path(suggestion).suffix

    def chosen(paths: list[Path]) -> None:
        path = paths[0]
        if not re.fullmatch(r"\.[A-Za-z]+", path.suffix):
            path = path.with_name(path.name + suffix)
        own = screen.workspace.session.path
        if not path.exists() or (own and same_file(path, own)):
            write(path)
            return
        items = [
            Item(
                "Choose another name",
                partial(ask_for_name, screen, title, path.name, write),
                keys="cn",
            ),
            Item("Replace it", partial(write, path), keys="ry"),
        ]
        screen.open(Menu(screen.workspace, f"{path.name} exists", items))

    screen.open(
        FilePicker(
            screen.workspace,
            title,
            folder_of(screen),
            chosen,
            suffixes=(suffix,),
            suggestion=suggestion,
        )
    )


def _write(screen: AnyScreen, write: Callable[[], Path | None], then: Then) -> None:
    try:
        kept = write()
    except OSError as error:
        text = f"It could not be saved: {reason(error)}."
        text += " Any old file is whole, and your edits are still here."
        items = [
            Item("Save elsewhere", partial(save_as, screen, then), keys="s"),
            Item("Not now", keys="n"),
        ]
        screen.open(Menu(screen.workspace, "Not saved", items, text))
        return
    screen.workspace.remember(screen.where)
    screen.workspace.say(
        f"Saved {screen.workspace.session.title}."
        + (f" The old file is kept as {kept.name}." if kept else "")
    )
    then()


def save(screen: AnyScreen, then: Then = _nothing) -> None:
    session = screen.workspace.session
    if session.path is None or session.read_only:
        save_as(screen, then)
        return

    def write(despite: SaveRisk | None = None) -> None:
        _write(screen, partial(session.save, screen.where, despite=despite), then)

    elsewhere = Item("Save as another file", partial(save_as, screen, then), keys="a")
    hazard = session.hazard()
    if hazard == "changed":
        text = f"{session.title} has changed on disk since you opened it."
        over = Item("Overwrite it, keeping a copy of it", partial(write, hazard), keys="o")
        screen.open(Menu(screen.workspace, "Changed on disk", [elsewhere, over], text))
    elif hazard == "gone":
        text = f"{session.title} has been moved, renamed or deleted since you opened it."
        again = Item("Save it here again", partial(write, hazard), keys="h")
        screen.open(Menu(screen.workspace, "No longer there", [elsewhere, again], text))
    elif hazard == "comments":
        text = f"Saving drops the hand-written comments in {session.title}."
        over = Item("Save, keeping the original beside it", partial(write, hazard), keys="sy")
        screen.open(Menu(screen.workspace, "Comments", [over, elsewhere], text))
    else:
        write()


def save_as(screen: AnyScreen, then: Then = _nothing) -> None:
    session = screen.workspace.session

    def write(path: Path) -> None:
        if session.path and same_file(path, session.path) and not session.read_only:
            save(screen, then)
        elif session.hazard(path) == "changed":
            text = f"{path.name} has changed on disk: someone has saved work in it."
            over = partial(session.save_as, path, screen.where, despite="changed")
            items = [
                Item("Save as another file", partial(save_as, screen, then), keys="a"),
                Item(
                    "Overwrite it, keeping a copy of it",
                    partial(_write, screen, over, then),
                    keys="o",
                ),
            ]
            screen.open(Menu(screen.workspace, "Changed on disk", items, text))
        else:
            _write(screen, partial(session.save_as, path, screen.where), then)

    ask_for_name(
        screen,
        "Save the project as",
        f"{stem_of(screen)}{'-copy' * bool(session.path)}.toml",
        write,
    )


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


def _switch(
    screen: AnyScreen,
    opener: Callable[[], Session],
    then: Callable[[AnyScreen], object] = lambda screen: None,
) -> None:
    """The project in hand is let go only once the other has opened."""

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
    session = screen.workspace.session
    if session.read_only:

        def work_on_copy() -> None:
            _adopt(screen, session.copy(f"{stem_of(screen)}-copy"))

        items = [Item("Read it only", keys="r"), Item("Work on a copy", work_on_copy, keys="c")]
        screen.open(Menu(screen.workspace, "In use: read-only", items, f"{session.read_only}."))
    for alert in session.alerts:
        screen.open(Menu(screen.workspace, "Unsaved edits set aside", [Item("Go on")], alert))
    for notice in () if session.restored else session.notices:
        screen.workspace.say(notice, "warning")


def tell_if_free(screen: AnyScreen) -> None:
    """Offer a reader the project once its holder has left."""
    session = screen.workspace.session
    if (
        screen.app.screen is not screen
        or screen.workspace.lock_release_announced
        or not (session.path and session.holder_has_left)
    ):
        return
    screen.workspace.lock_release_announced = True
    items = [
        Item("Go on reading it as it was", keys="r"),
        Item("Open it as it is now, to edit", partial(_reload, screen, session.path), keys="o"),
    ]
    screen.open(
        Menu(screen.workspace, "No longer in use", items, f"{session.title} has been closed.")
    )


def _has_work(path: Path) -> bool:
    """A project that was never saved has no file, and may still have edits to restore."""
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
    from geophi_tui.project.storage.files import load_project

    load_project(path)  # If it no longer opens, the work in hand stays.
    screen.workspace.session.close()
    _adopt(screen, Session.open(path))


def _recent(screen: AnyScreen) -> list[Path]:
    return list(filter(_has_work, map(Path, screen.workspace.preferences.recent)))


def open_project(screen: AnyScreen) -> None:
    def chosen(paths: list[Path]) -> None:
        _open(screen, paths[0])

    recent = _recent(screen)
    screen.open(
        FilePicker(
            screen.workspace, "Open", folder_of(screen), chosen, suffixes=(".toml",), recent=recent
        )
    )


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
    items = [
        Item(
            path.name,
            partial(_open, screen, path),
            "unsaved edits" if journal_path(path).exists() else f"in {path.parent.name}",
            str(n),
        )
        for n, path in enumerate(_recent(screen)[:6], 1)
    ]
    items += [
        Item("New project", partial(new_project, screen), keys="n"),
        Item("Open a project…", partial(open_project, screen), keys="o"),
        Item(
            "Import AGS, tables or readings…",
            partial(_switch, screen, Session, choose_imports),
            keys="i",
        ),
    ]
    items += _examples(screen)
    menu = Menu(screen.workspace, "geophi", items, "Soil shear tests to c, φ and footing sizes.")
    screen.open(menu)


def _examples(
    screen: AnyScreen, then: Callable[[AnyScreen], object] = lambda screen: None
) -> list[Item]:
    return [
        Item(
            f"Example: {name}",
            partial(_switch, screen, partial(open_example, name), then),
            about,
            name[0],
        )
        for name, about in EXAMPLES.items()
    ]


def example_menu(screen: AnyScreen) -> None:
    """Open an example on this same screen, if it has anything to show there."""

    def stay_here(opened: AnyScreen) -> None:
        if screen.records:
            opened.go_to(type(screen))

    text = f"It takes the place of {screen.workspace.session.title}; ctrl+o opens that again."
    on_disk = screen.workspace.session.file_bytes is not None
    items = _examples(screen, stay_here)
    screen.open(Menu(screen.workspace, "Open an example", items, text if on_disk else ""))


def discard(screen: AnyScreen) -> None:
    if not screen.workspace.session.dirty:
        raise InputError("There are no unsaved edits")
    screen.workspace.commit(
        screen.workspace.session.saved, "discard the unsaved edits", announce=True
    )


def quit_app(screen: AnyScreen) -> None:
    """Any question is asked over the open dialogs, so that Cancel finds them as they were."""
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
