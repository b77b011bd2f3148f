"""The right to edit a project file, which takes two locks: the file's and its journal's."""

from contextlib import suppress
from pathlib import Path

from geophi_tui.project.storage.disk import can_save, real_path
from geophi_tui.project.storage.journal import journal_folder, journal_path
from geophi_tui.project.storage.lock import Lock, LockedError, is_held
from geophi_tui.text.errors import reason


def journal_lock(journal: Path) -> Lock:
    journal_folder().mkdir(parents=True, exist_ok=True, mode=0o700)
    return Lock(journal)


class Claim:
    """Holds both locks, or raises `LockedError` if someone else is editing the file.

    A user who cannot save the file leaves its lock to those who can. `caveat` then explains why
    others are not kept out.
    """

    def __init__(self, path: Path) -> None:
        self._path, self.caveat = real_path(path), ""
        self._file_lock: Lock | None = None
        self._journal_lock: Lock | None = None
        self.renew()
        try:
            with suppress(OSError):
                self._journal_lock = journal_lock(journal_path(path))
        except LockedError as error:
            self.release()
            raise LockedError(path.name, error.holder) from None

    def renew(self) -> None:
        """Take the file's lock, if it is not yet held and now can be."""
        if self._file_lock or not self._path.parent.is_dir():
            return
        name = self._path.name
        if not can_save(self._path):
            self.caveat = f"You may not write {name}, so edits can only be saved elsewhere"
            return
        try:
            self._file_lock, self.caveat = Lock(self._path), ""
        except OSError as error:
            self.caveat = f"{name} cannot be locked ({reason(error)}), so others may be editing it"

    def release(self) -> None:
        for lock in filter(None, (self._file_lock, self._journal_lock)):
            lock.release()


def is_claimed(path: Path) -> bool:
    return is_held(real_path(path)) or is_held(journal_path(path))
