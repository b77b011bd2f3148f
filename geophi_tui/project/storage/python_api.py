"""`load_project` and `save_project`, for other programs. The saving is done in `session.py`."""

import hashlib
import os
from pathlib import Path

from geophi_tui.project.decoding import read_bytes
from geophi_tui.project.records import Project
from geophi_tui.project.storage.disk import real_path
from geophi_tui.project.storage.session import Session, parse_project
from geophi_tui.text.errors import InputError

# What each file held when this process last read or wrote it.
_SEEN: dict[Path, bytes] = {}


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


def load_project(path: str | os.PathLike[str]) -> Project:
    """Read a project file. Raises `InputError`, naming the place, if it is not one."""
    data = read_bytes(Path(path))
    project = parse_project(data, os.fspath(path))[0]
    _SEEN[real_path(Path(path))] = _digest(data)
    return project


def save_project(
    project: Project, path: str | os.PathLike[str], *, overwrite: bool = False
) -> None:
    """Write a project file in one step, keeping the previous version as `NAME.bak`.

    Raises `InputError` while the file is open in the app or, without `overwrite`, if someone has
    changed it since this program read it; and `OSError` if it cannot be written.
    """
    target = real_path(Path(path))
    changed = target in _SEEN and target.is_file() and _digest(read_bytes(target)) != _SEEN[target]
    if changed and not overwrite:
        raise InputError(
            f"{os.fspath(path)} has changed on disk since it was loaded; load it again, "
            "or pass overwrite=True"
        )
    session = Session(project)
    try:
        session.save_as(Path(path), keep=changed)
    finally:
        session.close()
    if target in _SEEN:
        _SEEN[target] = _digest(session.file_bytes or b"")
