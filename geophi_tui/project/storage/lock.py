"""One writer at a time. The system drops the lock when its process dies."""

import getpass
import os
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path

from geophi_tui.text.errors import InputError

if sys.platform == "win32":
    from msvcrt import LK_NBLCK, locking

    def _take(descriptor: int) -> None:
        # A byte far past the holder's name, which others must still be able to read.
        os.lseek(descriptor, 1 << 20, os.SEEK_SET)
        locking(descriptor, LK_NBLCK, 1)
        os.lseek(descriptor, 0, os.SEEK_SET)
else:
    import fcntl

    def _take(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


_CAREFULLY = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)


class LockedError(InputError):
    """Someone else has the project open. `holder` says who."""

    def __init__(self, name: str, holder: str) -> None:
        super().__init__(f"{name} is open by {holder}")
        self.holder = holder


def _open(path: Path) -> int:
    """Any user can lock a file that another left, even in a sticky folder.

    There, asking to create a file that is another's is refused, and filelock will not settle for
    reading one, though that is enough to lock it.
    """
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
    except OSError:
        if not os.path.lexists(path):
            raise
        try:
            return os.open(path, os.O_RDWR | _CAREFULLY)
        except PermissionError:
            return os.open(path, os.O_RDONLY | _CAREFULLY)
    with suppress(OSError):
        path.chmod(0o666)
    return descriptor


class Lock:
    """Holds `.NAME.lock` beside a file, and writes there who does.

    Raises `LockedError` if it is taken, and `OSError` where there can be no lock. `wait` outlasts
    a reader who is only looking to see whether it is free.
    """

    def __init__(self, path: Path, *, wait: float = 0.05) -> None:
        self._file = os.fdopen(_open(path.with_name(f".{path.name}.lock")), "rb", buffering=0)
        try:
            self._acquire(path, time.monotonic() + wait)
        except BaseException:
            self._file.close()
            raise
        self._sign(_identity())

    def _acquire(self, path: Path, deadline: float) -> None:
        while True:
            try:
                return _take(self._file.fileno())
            except (BlockingIOError, PermissionError):
                if time.monotonic() >= deadline:
                    raise LockedError(path.name, self._holder(path)) from None
                time.sleep(0.01)

    def _holder(self, path: Path) -> str:
        with suppress(OSError):
            # 1.0.0 writes its name in a file of its own.
            name = self._file.read(200) or path.with_name(f".{path.name}.owner").read_bytes()[:200]
            return name.decode("utf-8", "replace") or "someone else"
        return "someone else"

    def _sign(self, text: str) -> None:
        descriptor = self._file.fileno()
        with suppress(OSError):
            if os.fstat(descriptor).st_nlink == 1:
                os.ftruncate(descriptor, 0)
                os.write(descriptor, text.encode("utf-8", "replace"))

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self.release()

    def release(self) -> None:
        if not self._file.closed:
            self._sign("")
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
