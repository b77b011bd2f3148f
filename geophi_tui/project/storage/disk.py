"""Writing files whole or not at all, and finding the folders to write them in."""

import errno
import os
import re
import stat
from contextlib import suppress
from io import FileIO
from itertools import count
from pathlib import Path

import platformdirs

# A temporary file's name is longer than its file's, and must still fit the file system.
_LONGEST_STEM = 100
BACKUP, ORIGINAL = ".bak", ".original"


def state_folder() -> Path:
    """Return the folder of journals, preferences and the error log, which `GEOPHI_HOME` can set."""
    return Path(os.environ.get("GEOPHI_HOME") or platformdirs.user_state_dir("geophi", False))


def real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))


def same_file(first: Path, second: Path) -> bool:
    linked = first.exists() and second.exists() and first.samefile(second)
    return linked or real_path(first) == real_path(second)


def sync_folder(folder: Path) -> None:
    """Make a new or renamed entry survive a power cut, on systems that can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def working_folder(wanted: Path) -> Path:
    """Return the folder or, if it has been deleted, its nearest parent that still exists."""
    with suppress(OSError):
        wanted = wanted.absolute()
        return next(folder for folder in (wanted, *wanted.parents) if folder.is_dir())
    return Path.home()


def can_save(path: Path) -> bool:
    try:
        check_writable(path)
    except OSError:
        return False
    return os.access(path.parent, os.W_OK | os.X_OK)


def check_writable(path: Path) -> None:
    """Raise `OSError` if a file may not be written. A rename would replace it regardless."""
    if not path.exists():
        return
    if not path.is_file():
        raise OSError(errno.EINVAL, "It is not an ordinary file")
    if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise PermissionError(errno.EACCES, "The file is read-only")


def write_atomically(path: Path, data: bytes, *, like: Path | None = None) -> None:
    """Replace a file in one step, through any symbolic link.

    It keeps the permissions and owner of the file it replaces, or takes those of `like`.
    """
    path = real_path(path)
    if like is None:
        check_writable(path)
        like = path
    temporary = path.with_name(f".{path.name[:_LONGEST_STEM]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if like.exists():
                _copy_access(like.stat(), temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        replaced = _replace(temporary, path)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    if not replaced:
        _write_over(path, data, temporary)
    sync_folder(path.parent)


def remove_leftovers(path: Path) -> None:
    """Delete the temporary files that killed saves of a file, or of its backups, left behind.

    Call it only after a save has succeeded, since until then one may be the only whole copy.
    """
    name = re.escape(path.name[:_LONGEST_STEM])
    leftover = re.compile(rf"\.{name}({BACKUP}|{ORIGINAL}(-\d+)?)?\.[0-9a-f]{{8}}\.tmp")
    with suppress(OSError):
        for found in filter(leftover.fullmatch, os.listdir(path.parent)):
            with suppress(OSError):
                path.with_name(found).unlink()


def _replace(new: Path, path: Path) -> bool:
    """Rename a new file over the old one. Return False if a sticky folder allows only writing."""
    try:
        os.replace(new, path)
    except PermissionError:
        if path.parent.stat().st_mode & stat.S_ISVTX and os.access(path, os.W_OK):
            return False
        raise
    return True


def _write_over(path: Path, data: bytes, whole_copy: Path) -> None:
    """Overwrite a file in place. It grows first, so a full disk stops it before any is lost."""
    with path.open("r+b", buffering=0) as file:
        size = file.seek(0, os.SEEK_END)
        try:
            _write_all(file, data[size:])
        except OSError:
            file.truncate(size)
            whole_copy.unlink()
            raise
        file.seek(0)
        _write_all(file, data[:size])
        file.truncate(len(data))
        os.fsync(file.fileno())
    whole_copy.unlink()


def _write_all(file: FileIO, data: bytes) -> None:
    while data:
        data = data[file.write(data) :]


def _copy_access(status: os.stat_result, path: Path) -> None:
    # Only root may give a file away, and a memory stick has no permissions at all.
    if hasattr(os, "chown"):
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(path, owner, status.st_gid)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(status.st_mode))


def unused_path(folder: Path, stem: str, suffix: str = "") -> Path:
    """Return the first of `stem`, `stem-2`, `stem-3` and so on that is not in the folder."""
    names = (f"{stem}-{n}{suffix}" if n > 1 else stem + suffix for n in count(1))
    return next(folder / name for name in names if not os.path.lexists(folder / name))
