"""One writer at a time. The system drops the lock when its process dies."""

import getpass
import os
import socket
import time
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from geophi_tui.project.errors import InputError


class LockedError(InputError):
    """Someone else has the project open."""


class Lock:
    """Holds `.NAME.lock` beside a file, and says who does in `.NAME.owner`.

    Raises `LockedError` if it is taken, and `OSError` where the folder cannot be written.
    """

    def __init__(self, path: Path) -> None:
        self._owner = path.with_name(f".{path.name}.owner")
        # Anyone on a shared server must be able to take over a lock that another user left.
        self._lock = FileLock(path.with_name(f".{path.name}.lock"), mode=0o666, thread_local=False)
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            raise LockedError(f"{path.name} is open by {self._holder()}") from None
        with suppress(OSError):
            self._owner.unlink(missing_ok=True)
            with self._owner.open("x", encoding="utf-8", errors="replace") as file:
                file.write(_identity())
            self._owner.chmod(0o644)

    def _holder(self) -> str:
        try:
            return self._owner.read_text("utf-8", "replace")[:200] or "someone else"
        except OSError:
            return "someone else"

    def release(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self._owner.unlink()
            self._lock.release()


def _identity() -> str:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):
        user = "an unnamed user"
    since = time.strftime("%Y-%m-%d %H:%M")
    return f"{user} on {socket.gethostname()} (process {os.getpid()}, since {since})"
