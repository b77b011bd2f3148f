"""An open project: its edits with undo, its lock and journal, and saving it with a backup."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec
from msgspec.structs import replace

from geophi_tui.project import tomlfile
from geophi_tui.project.decoding import decode, read_bytes
from geophi_tui.project.records import FORMAT, Project, View
from geophi_tui.project.storage.claim import Claim, is_claimed, journal_lock
from geophi_tui.project.storage.disk import (
    BACKUP,
    ORIGINAL,
    check_writable,
    real_path,
    remove_leftovers,
    same_file,
    state_folder,
    unused_path,
    write_atomically,
)
from geophi_tui.project.storage.journal import (
    Journal,
    Recovered,
    file_mark,
    journal_folder,
    journal_path,
    left_behind,
    read_journal,
)
from geophi_tui.project.storage.lock import Lock, LockedError
from geophi_tui.text.errors import InputError, reason

SaveRisk = Literal["changed", "gone", "comments"]
_RISKS = {
    "changed": "has changed on disk",
    "gone": "has been moved, renamed or deleted",
    "comments": "has hand-written comments",
}

EMPTY = Project(FORMAT)


def parse_project(data: bytes, name: str) -> tuple[Project, str | None]:
    """Return the project in a file's bytes, and any remark about their encoding."""
    text, remark = decode(data, name)
    return tomlfile.loads(text, name), remark


def _as_text(data: bytes) -> str:
    try:
        return decode(data, "")[0]
    except InputError:
        return ""


def _same_work(first: Project, second: Project) -> bool:
    """Tell whether two projects are the same, apart from where the user was looking."""
    encode = msgspec.msgpack.encode  # Unlike ==, this finds a nan equal to itself.
    return encode(replace(first, view=View())) == encode(replace(second, view=View()))


class Session:
    """An open project. `project` is the work as it is now, and `saved` as it is in the file.

    `origin` is the title of work that has no file. `read_only` is the reason why edits are refused,
    and `unprotected` why the last edit is not in the journal. `notices` are remarks about the file,
    and `alerts` are about unsaved edits that could not be restored. `restored` counts those that
    were, and `torn` is true if the last of them was lost to a write that was cut short.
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
        self._lock: Lock | Claim | None = None
        self._copy_of: tuple[Path | None, bytes | None] = (None, None)
        self.torn = False
        name = f"untitled-{os.urandom(6).hex()}.journal"
        self._journal = Journal(journal_folder() / name, project, origin)

    @classmethod
    def open(cls, path: Path) -> "Session":
        """Open a file, or start one that is not there yet, and restore any unsaved edits."""
        session = cls()
        try:
            session.path = path.absolute()
        except OSError as error:
            raise InputError(f"{path}: the working folder has been deleted") from error
        try:
            session._lock = claim = Claim(path)
            if claim.caveat:
                session.notices.append(claim.caveat)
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
            if remark:
                self.notices.append(remark)
        if self.read_only:
            return
        self._start_journal(path)
        found = read_journal(self._journal.path, self.alerts.append)
        if found is None or _same_work(found.project, found.base):
            self._journal.remove()
            self._restore_after_rename(path)
        elif _same_work(found.base, self.saved):
            self._restore(found)
        else:
            if not _same_work(found.project, self.saved):
                self._set_aside(found.project, path)
            self._journal.remove()

    def _start_journal(self, path: Path) -> None:
        mark = None if self.file_bytes is None else file_mark(path, self.file_bytes)
        self._journal = Journal(journal_path(path), self.saved, mark=mark)

    def _restore_after_rename(self, path: Path) -> None:
        """Restore the edits that were made to this file under another name."""
        for journal in left_behind(path, self.file_bytes) if self.file_bytes else ():
            with suppress(LockedError, OSError), Lock(journal):
                found = read_journal(journal, self.alerts.append)
                if found and not _same_work(found.project, found.base):
                    self._journal.take_over(found, journal)
                    self._adopt(found)
                    return

    def copy(self, origin: str) -> "Session":
        """Return the same work with no file. It can still tell if the original has changed."""
        session = Session(self.project, origin)
        session._copy_of = (self.path, self.file_bytes)
        return session

    @property
    def lock_is_now_free(self) -> bool:
        return bool(self.read_only and self.path and not is_claimed(self.path))

    @classmethod
    def untitled(cls, project: Project = EMPTY, origin: str = "") -> "Session":
        """Restore the latest work that had no file and whose process is gone, or start afresh.

        If an origin is given, only work of that origin is restored.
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
        self._adopt(found)

    def _adopt(self, found: Recovered) -> None:
        self._undo.append(("restore unsaved edits", self.saved))
        self.project, self.restored, self.torn = found.project, found.edits, found.torn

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
        """Make an edit, as one step of undo, and write it to the journal before returning."""
        if self.lock_is_now_free:
            raise InputError(f"Read-only, but {self.title} is free now: open it again to edit it")
        if self.read_only:
            raise InputError(f"Read-only: {self.read_only}. Save as makes a copy to work on")
        if project is not self.project:
            self._undo.append((label, self.project))
            self._redo.clear()
            self._journal_and_set(project)

    def undo(self) -> str | None:
        return self._step(self._undo, self._redo)

    def redo(self) -> str | None:
        return self._step(self._redo, self._undo)

    def _step(self, source: list[tuple[str, Project]], to: list[tuple[str, Project]]) -> str | None:
        if not source:
            return None
        label, project = source.pop()
        to.append((label, self.project))
        self._journal_and_set(project)
        return label

    def _journal_and_set(self, project: Project) -> None:
        try:
            if self._lock is None and self.path is None:
                self._lock = journal_lock(self._journal.path)
            self._journal.record(project)
            self.unprotected = ""
        except OSError as error:
            self.unprotected = reason(error)
        self.project = project

    def save_risk(self, path: Path | None = None) -> SaveRisk | None:
        """Return what makes it risky to save to `path`, or to the session's own file."""
        path = path or self.path
        if path is None:
            return None
        source, as_read = (self.path, self.file_bytes) if self.path else self._copy_of
        is_source = source is not None and same_file(path, source)
        if not path.is_file():
            return "gone" if is_source and as_read is not None else None
        current = read_bytes(path)
        if is_source and current != as_read:
            return "changed"
        return "comments" if tomlfile.has_comments(_as_text(current)) else None

    def _check_risk(self, path: Path, *accepted: SaveRisk | None) -> SaveRisk | None:
        risk = self.save_risk(path)
        if risk and risk not in accepted:
            raise InputError(f"{path.name} {_RISKS[risk]}; nothing was saved")
        return risk

    def save(self, view: View | None = None, *, despite: SaveRisk | None = None) -> Path | None:
        """Save in place. Return the `.original` copy, if accepting a risk has made one."""
        if self.path is None or self.read_only:
            raise InputError(f"Cannot save here: {self.read_only or 'there is no file yet'}")
        if isinstance(self._lock, Claim):
            self._lock.renew()
        return self._write(
            self.path, view, keep_original=bool(self._check_risk(self.path, despite))
        )

    def save_as(
        self,
        path: Path,
        view: View | None = None,
        *,
        despite: SaveRisk | None = None,
        keep: bool = True,
    ) -> Path | None:
        """Save under another name and carry on there. Return the `.original` copy, if one is made.

        Without `keep`, one is made only of a file that has changed or has hand-written comments.
        """
        claim = Claim(path)
        try:
            if journal_path(path).exists():
                raise InputError(f"{path.name} has unsaved edits waiting; open it first")
            risk = self._check_risk(path, despite, "comments", "gone")
            kept = self._write(path.absolute(), view, keep_original=keep or bool(risk))
        except BaseException:
            claim.release()
            raise
        self.release()
        self._lock, self.read_only = claim, ""
        return kept

    def _write(self, path: Path, view: View | None, *, keep_original: bool) -> Path | None:
        project = self.project if view is None else replace(self.project, view=view)
        data = tomlfile.dumps(project).encode()
        target, kept = real_path(path), None
        check_writable(target)
        if target.exists() and (previous := target.read_bytes()) != data:
            if keep_original:
                kept = unused_path(target.parent, target.name + ORIGINAL)
                write_atomically(kept, previous, like=target)
            write_atomically(target.with_name(target.name + BACKUP), previous, like=target)
        write_atomically(target, data)
        remove_leftovers(target)
        self._journal.remove()
        self.path, self.saved, self.file_bytes = path, self.project, data
        self._start_journal(path)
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
