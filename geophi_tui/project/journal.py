"""The recovery journal: each edit is on disk before it is shown as done.

A journal is a run of frames, each a length, a CRC-32 and MessagePack. The first holds the project
as last saved; each later one, the changes of one edit. Reading stops at a frame that is torn.
"""

import hashlib
import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from geophi_tui.project.records import Project, Record
from geophi_tui.project.storage import real, state_folder, sync_folder

_HEAD = struct.Struct("<II")

Place = tuple[str | int, ...]


def journal_folder() -> Path:
    return state_folder() / "recovery"


def journal_path(project_file: Path) -> Path:
    digest = hashlib.sha256(os.fsencode(real(project_file))).hexdigest()
    return journal_folder() / f"{digest[:24]}.journal"


def _changes(old: Any, new: Any, place: Place = ()) -> Iterator[tuple[Any, ...]]:
    """(place, value) and (place, start, stop, items) steps. Shared parts are skipped unread."""
    if old is new:
        return
    if isinstance(old, Record) and type(new) is type(old):
        for key in old.__struct_fields__:
            yield from _changes(getattr(old, key), getattr(new, key), (*place, key))
    elif isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new):
        for index in [i for i, item in enumerate(old) if item is not new[i]]:
            yield from _changes(old[index], new[index], (*place, index))
    elif isinstance(old, tuple) and isinstance(new, tuple):
        shorter = min(len(old), len(new))
        start = next((i for i in range(shorter) if old[i] is not new[i]), shorter)
        rest = range(shorter - start)
        end = next((i for i in rest if old[-1 - i] is not new[-1 - i]), shorter - start)
        yield place, start, len(old) - end, new[start : len(new) - end]
    elif old != new:
        yield place, new


def _apply(tree: Any, place: Place, *change: Any) -> None:
    for key in place[:-1]:
        tree = tree[key] if isinstance(key, int) else tree.setdefault(key, {})
    if len(change) == 1:
        tree[place[-1]] = change[0]
    else:
        start, stop, items = change
        tree.setdefault(place[-1], [])[start:stop] = items


def _frame(content: Any) -> bytes:
    payload = msgspec.msgpack.encode(content)
    return _HEAD.pack(len(payload), zlib.crc32(payload)) + payload


@dataclass(frozen=True)
class Recovered:
    origin: str
    base: Project
    project: Project
    edits: int
    length: int


def read_journal(path: Path) -> Recovered | None:
    """What a journal holds, or None if there is no whole first frame."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    frames, offset = [], 0
    while offset + _HEAD.size <= len(data):
        length, checksum = _HEAD.unpack_from(data, offset)
        payload = data[offset + _HEAD.size : offset + _HEAD.size + length]
        if not length or len(payload) < length or zlib.crc32(payload) != checksum:
            break
        frames.append(msgspec.msgpack.decode(payload))
        offset += _HEAD.size + length
    if not frames:
        return None
    tree = frames[0]["base"]
    base = msgspec.convert(tree, Project)
    for edit in frames[1:]:
        for change in edit:
            _apply(tree, *change)
    project = msgspec.convert(tree, Project)
    return Recovered(frames[0]["origin"], base, project, len(frames) - 1, offset)


class Journal:
    """Appends edits. After a failed write, the next one carries all that is still missing."""

    def __init__(self, path: Path, base: Project, origin: str = "") -> None:
        self.path = path
        self._origin = origin
        self._written = base
        self._length = 0

    def resume(self, recovered: Recovered) -> None:
        self._written, self._length = recovered.project, recovered.length

    def record(self, project: Project) -> None:
        data = _frame(list(_changes(self._written, project)))
        if not self._length or not self.path.exists():
            self._length = 0
            data = _frame({"origin": self._origin, "base": self._written}) + data
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with self.path.open("r+b" if self._length else "wb") as file:
            file.seek(self._length)
            file.write(data)
            file.truncate()
            file.flush()
            os.fsync(file.fileno())
        if not self._length:
            sync_folder(self.path.parent)
        self._written, self._length = project, self._length + len(data)

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink()
