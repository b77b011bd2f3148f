"""An open project: its edits with undo, its lock, its journal and its file."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec
from msgspec.structs import replace

from geophi_tui.project import tomlfile
from geophi_tui.project.decoding import decode, read_bytes
from geophi_tui.project.errors import InputError, reason
from geophi_tui.project.journal import (
    Journal,
    Recovered,
    journal_folder,
    journal_path,
    read_journal,
)
from geophi_tui.project.lock import Lock, LockedError
from geophi_tui.project.records import FORMAT, Project, View
from geophi_tui.project.storage import (
    check_writable,
    real,
    state_folder,
    unused_path,
    write_atomically,
)

Hazard = Literal["changed", "comments"]

EMPTY = Project(FORMAT)


def parse_project(data: bytes, name: str) -> tuple[Project, str | None]:
    """A project from a file's bytes, with any remark on their encoding."""
    text, remark = decode(data, name)
    return tomlfile.loads(text, name), remark


def load_project(path: str | os.PathLike[str]) -> Project:
    """Read a project file. Raises `InputError`, naming the place, if it is not one."""
    return parse_project(read_bytes(Path(path)), os.fspath(path))[0]


def save_project(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project file in one step, keeping the previous version as `NAME.bak`.

    Raises `InputError` while the file is open in the app, and `OSError` if it cannot be written.
    """
    session = Session(project)
    try:
        session.save_as(Path(path))
    finally:
        session.close()


def _same_work(first: Project, second: Project) -> bool:
    encode = msgspec.msgpack.encode  # Unlike ==, this finds a nan equal to itself.
    return encode(replace(first, view=View())) == encode(replace(second, view=View()))


def _lock_for(path: Path) -> Lock | None:
    """The lock beside the file or, where that folder takes none, beside its journal."""
    for target in (real(path), journal_path(path)):
        with suppress(OSError):
            if target.parent == journal_folder():
                target.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            if target.parent.is_dir():
                return Lock(target)
    return None


class Session:
    """`project` is the work now and `saved` the work on disk. `origin` titles work with no file.

    `read_only` says why edits are refused, and `unprotected` why the last one is not on disk.
    `notices` are remarks on the file, and `alerts` tell of unsaved edits that were not restored.
    """

    def __init__(self, project: Project = EMPTY, origin: str = "") -> None:
        self.project = self.saved = project
        self.origin = origin
        self.path: Path | None = None
        self.read_only = ""
        self.unprotected = ""
        self.restored = 0
        self.notices: list[str] = []
        self.alerts: list[str] = []
        self.file_bytes: bytes | None = None
        self.saved_view = project.view
        self._undo: list[tuple[str, Project]] = []
        self._redo: list[tuple[str, Project]] = []
        self._lock: Lock | None = None
        name = f"untitled-{os.urandom(6).hex()}.journal"
        self._journal = Journal(journal_folder() / name, project, origin)

    @classmethod
    def open(cls, path: Path) -> "Session":
        """Open a file, or start one that is not there yet, and restore any unsaved edits."""
        session = cls()
        session.path = path
        try:
            session._lock = _lock_for(path)
        except LockedError as error:
            session.read_only = str(error)
        try:
            session._load(path)
        except BaseException:
            session.release()
            raise
        return session

    def _load(self, path: Path) -> None:
        if os.path.lexists(path):
            self.file_bytes = read_bytes(path)
            self.saved, remark = parse_project(self.file_bytes, str(path))
            self.project, self.saved_view = self.saved, self.saved.view
            self.notices += [remark] if remark else []
        if self.read_only:
            return
        self._journal = Journal(journal_path(path), self.saved)
        found = read_journal(self._journal.path, self.alerts.append)
        if found is None or _same_work(found.project, found.base):
            self._journal.remove()
        elif _same_work(found.base, self.saved):
            self._restore(found)
        else:
            if not _same_work(found.project, self.saved):
                self._set_aside(found.project, path)
            self._journal.remove()

    @classmethod
    def untitled(cls, project: Project = EMPTY, origin: str = "") -> "Session":
        """The latest work that had no file and whose process is gone, or else a new session.

        With an origin, only work of that origin is restored.
        """
        session, paths = cls(project, origin), []
        with suppress(OSError):
            paths = sorted(journal_folder().glob("untitled-*.journal"), key=os.path.getmtime)
        for path in reversed(paths):
            try:
                lock = Lock(path)
            except (LockedError, OSError):
                continue
            found = read_journal(path, session.alerts.append)
            if found is None or _same_work(found.project, found.base):
                with suppress(OSError):
                    path.unlink()
            elif origin in ("", found.origin):
                session.saved, session.origin = found.base, found.origin
                session._lock, session._journal = lock, Journal(path, found.base, found.origin)
                session._restore(found)
                break
            lock.release()
        return session

    def _restore(self, found: Recovered) -> None:
        self._journal.resume(found)
        self._undo.append(("restore unsaved edits", self.saved))
        self.project, self.restored = found.project, found.edits

    def _set_aside(self, project: Project, path: Path) -> None:
        """Keep edits that were made to an earlier state of the file as a project of their own."""
        for folder in (path.parent, state_folder()):
            copy = unused_path(folder, f"{path.stem}.recovered", ".toml")
            with suppress(OSError):
                write_atomically(copy, tomlfile.dumps(project).encode())
                self.alerts.append(
                    f"{path.name} has changed since your unsaved edits were made, so they were "
                    f"not applied to it. Your version, with those edits, is in {copy}"
                )
                return
        raise InputError(f"{path}: has unsaved edits, and there is no room to set them aside")

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.origin or "untitled"

    @property
    def dirty(self) -> bool:
        return self.project is not self.saved

    def commit(self, project: Project, label: str) -> None:
        """Make an edit: one step of undo, on disk when this returns unless `unprotected`."""
        if self.read_only:
            raise InputError(f"Read-only: {self.read_only}. Save as makes a copy to work on")
        if project is not self.project:
            self._undo.append((label, self.project))
            self._redo.clear()
            self._become(project)

    def undo(self) -> str | None:
        return self._step(self._undo, self._redo)

    def redo(self) -> str | None:
        return self._step(self._redo, self._undo)

    def _step(self, source: list[tuple[str, Project]], to: list[tuple[str, Project]]) -> str | None:
        if not source:
            return None
        label, project = source.pop()
        to.append((label, self.project))
        self._become(project)
        return label

    def _become(self, project: Project) -> None:
        try:
            if self._lock is None and self.path is None:
                journal_folder().mkdir(parents=True, exist_ok=True, mode=0o700)
                self._lock = Lock(self._journal.path)
            self._journal.record(project)
            self.unprotected = ""
        except OSError as error:
            self.unprotected = reason(error)
        self.project = project

    def hazard(self) -> Hazard | None:
        """What saving would destroy: someone else's change, or hand-written comments."""
        if self.path is None or not self.path.is_file():
            return None
        current = read_bytes(self.path)
        if current != self.file_bytes:
            return "changed"
        return "comments" if tomlfile.has_comments(decode(current, self.title)[0]) else None

    def save(self, view: View | None = None, *, despite: Hazard | None = None) -> Path | None:
        """Save in place. Where a hazard was accepted, returns the copy kept of the old file."""
        if self.path is None or self.read_only:
            raise InputError(f"Cannot save here: {self.read_only or 'there is no file yet'}")
        hazard = self.hazard()
        if hazard not in (None, despite):
            what = "has changed on disk" if hazard == "changed" else "has hand-written comments"
            raise InputError(f"{self.path} {what}; it was not overwritten")
        return self._write(self.path, view, keep_original=hazard is not None)

    def save_as(self, path: Path, view: View | None = None) -> Path | None:
        """Save under another name and carry on there. Returns any copy kept of a replaced file."""
        lock = _lock_for(path)
        try:
            if journal_path(path).exists():
                raise InputError(f"{path.name} has unsaved edits waiting; open it first")
            commented = path.is_file() and tomlfile.has_comments(path.read_text("latin-1"))
            kept = self._write(path, view, keep_original=commented)
        except BaseException:
            if lock:
                lock.release()
            raise
        self.release()
        self._lock, self.read_only = lock, ""
        return kept

    def _write(self, path: Path, view: View | None, *, keep_original: bool) -> Path | None:
        project = self.project if view is None else replace(self.project, view=view)
        data, target, kept = tomlfile.dumps(project).encode(), real(path), None
        check_writable(target)
        if target.exists() and (previous := target.read_bytes()) != data:
            if keep_original:
                kept = unused_path(target.parent, f"{target.name}.original")
                write_atomically(kept, previous, like=target)
            write_atomically(target.with_name(f"{target.name}.bak"), previous, like=target)
        write_atomically(target, data)
        self._journal.remove()
        self._journal = Journal(journal_path(path), self.project)
        self.path, self.saved, self.file_bytes = path, self.project, data
        self.unprotected, self.restored, self.saved_view = "", 0, project.view
        return kept

    def release(self) -> None:
        """Let go of the file, leaving any unsaved edits to be restored next time."""
        if self._lock:
            self._lock.release()

    def close(self) -> None:
        """Let go of the file and of any unsaved edits."""
        self._journal.remove()
        self.release()
