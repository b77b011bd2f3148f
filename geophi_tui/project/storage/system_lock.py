"""The operating system's lock on an open file. The system drops it when its process dies."""

import os
import sys

if sys.platform == "win32":
    import msvcrt

    # Windows locks bytes, not files. Version 1.0.0 locks the first of these and 1.1.0 the second,
    # so it takes both to keep either one out.
    _BYTES = (0, 1 << 20)

    PADDING = b" "
    """What the file must start with, since nobody else can read a locked byte."""

    def _set_byte(descriptor: int, offset: int, mode: int) -> None:
        """Lock or unlock one byte. msvcrt works at the file position, which is then put back."""
        position = os.lseek(descriptor, 0, os.SEEK_CUR)
        os.lseek(descriptor, offset, os.SEEK_SET)
        try:
            msvcrt.locking(descriptor, mode, 1)
        finally:
            os.lseek(descriptor, position, os.SEEK_SET)

    def lock(descriptor: int) -> None:
        """Take the lock, or raise `PermissionError` and hold no part of it."""
        first, second = _BYTES
        _set_byte(descriptor, first, msvcrt.LK_NBLCK)
        try:
            _set_byte(descriptor, second, msvcrt.LK_NBLCK)
        except OSError:
            _set_byte(descriptor, first, msvcrt.LK_UNLCK)
            raise

    def unlock(descriptor: int) -> None:
        for offset in _BYTES:
            _set_byte(descriptor, offset, msvcrt.LK_UNLCK)
else:
    import fcntl

    PADDING = b""

    def lock(descriptor: int) -> None:
        """Take the lock, or raise `BlockingIOError`."""
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def unlock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_UN)
