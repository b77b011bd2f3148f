"""A lock file that keeps a second writer out, and says who the first one is."""

import getpass
import os
import socket
import time
from contextlib import suppress
from pathlib import Path

from geophi_tui.project.storage import system_lock
from geophi_tui.text.errors import InputError

# A lock file that another user left must not lead elsewhere, or make us wait. Windows lacks both.
_NO_LINKS_OR_WAITING = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)
_LONGEST_NAME = 200


class LockedError(InputError):
    """Someone else has the project open. `holder` says who."""

    def __init__(self, name: str, holder: str) -> None:
        super().__init__(f"{name} is open by {holder}")
        self.holder = holder


def _open(path: Path) -> int:
    """Open the lock file, even one that another user left in a sticky folder.

    There, asking to create another user's file is refused. Reading it is enough to lock it, but the
    filelock package will not settle for that.
    """
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
    except OSError:
        if not os.path.lexists(path):
            raise
        try:
            return os.open(path, os.O_RDWR | _NO_LINKS_OR_WAITING)
        except PermissionError:
            return os.open(path, os.O_RDONLY | _NO_LINKS_OR_WAITING)
    with suppress(OSError):
        path.chmod(0o666)
    return descriptor


class Lock:
    """Holds `.NAME.lock` beside a file, and writes the holder's name in it.

    Raises `LockedError` if it is taken, and `OSError` where there can be no lock. It keeps trying
    for `wait` seconds, since `is_held` takes the lock for a moment to look at it.
    """

    def __init__(self, path: Path, *, wait: float = 0.05) -> None:
        self._file = os.fdopen(_open(path.with_name(f".{path.name}.lock")), "rb", buffering=0)
        try:
            self._acquire(path, time.monotonic() + wait)
        except BaseException:
            self._file.close()
            raise
        self._sign(system_lock.PADDING + _identity().encode("utf-8", "replace"))

    def _acquire(self, path: Path, deadline: float) -> None:
        while True:
            try:
                return system_lock.lock(self._file.fileno())
            except (BlockingIOError, PermissionError):
                if time.monotonic() >= deadline:
                    raise LockedError(path.name, self._holder(path)) from None
                time.sleep(0.01)

    def _holder(self, path: Path) -> str:
        name = b""
        with suppress(OSError):
            # Version 1.0.0 writes its name in a file of its own.
            name = self._signature() or path.with_name(f".{path.name}.owner").read_bytes()
        return name[:_LONGEST_NAME].decode("utf-8", "replace") or "someone else"

    def _signature(self) -> bytes:
        try:
            return os.read(self._file.fileno(), _LONGEST_NAME)
        except PermissionError:
            self._file.seek(len(system_lock.PADDING))
            return os.read(self._file.fileno(), _LONGEST_NAME)

    def _sign(self, signature: bytes) -> None:
        """Replace the content, unless the file is a hard link to something else."""
        descriptor = self._file.fileno()
        with suppress(OSError):
            if os.fstat(descriptor).st_nlink == 1:
                os.ftruncate(descriptor, 0)
                os.write(descriptor, signature)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self.release()

    def release(self) -> None:
        if not self._file.closed:
            self._sign(b"")
            with suppress(OSError):
                system_lock.unlock(self._file.fileno())
            self._file.close()


def is_held(path: Path) -> bool:
    try:
        Lock(path, wait=0).release()
    except LockedError:
        return True
    except OSError:
        pass
    return False


def _identity() -> str:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):
        user = "an unnamed user"
    since = time.strftime("%Y-%m-%d %H:%M")
    return f"{user} on {socket.gethostname()} (process {os.getpid()}, since {since})"
