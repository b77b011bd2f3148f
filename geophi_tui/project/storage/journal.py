"""The recovery journal: each edit is on disk before it is shown as done.

A journal is a run of frames, each a length, a CRC-32 and MessagePack. The first holds the project
as last saved; each later one, the changes of one edit. Reading stops at a frame that is torn.
"""

import hashlib
import os
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import msgspec

from geophi_tui.project.edits import Place
from geophi_tui.project.records import Project, Record
from geophi_tui.project.storage.disk import (
    real_path,
    state_folder,
    sync_folder,
    unused_path,
    write_atomically,
)
from geophi_tui.project.tomlfile import migrated
from geophi_tui.text.errors import reason

_HEAD = struct.Struct("<II")


def journal_folder() -> Path:
    return state_folder() / "recovery"


def journal_path(project_file: Path) -> Path:
    digest = hashlib.sha256(os.fsencode(real_path(project_file))).hexdigest()
    return journal_folder() / f"{digest[:24]}.journal"


def _changes(old: object, new: object, place: Place = ()) -> Iterator[tuple[object, ...]]:
    """Yield the steps that turn `old` into `new`, skipping the parts that they share.

    A step is (place, value) to set a value, or (place, start, stop, items) to splice rows.
    """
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
        same_at_start = next((i for i in range(shorter) if old[i] is not new[i]), shorter)
        rest = shorter - same_at_start
        same_at_end = next((i for i in range(rest) if old[-1 - i] is not new[-1 - i]), rest)
        new_rows = new[same_at_start : len(new) - same_at_end]
        yield place, same_at_start, len(old) - same_at_end, new_rows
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


def _frame(content: object) -> bytes:
    payload = msgspec.msgpack.encode(content)
    return _HEAD.pack(len(payload), zlib.crc32(payload)) + payload


@dataclass(frozen=True)
class Recovered:
    """What a journal holds. `length` is its readable bytes; `torn` marks a cut-short last write."""

    origin: str
    base: Project
    project: Project
    edits: int
    length: int
    torn: bool = False


def _payload(data: bytes, offset: int) -> bytes | None:
    """Return the content of the frame that starts at an offset, or None if it is not whole."""
    if offset + _HEAD.size > len(data):
        return None
    length, checksum = _HEAD.unpack_from(data, offset)
    if not 0 < length <= len(data) - offset - _HEAD.size:
        return None
    payload = data[offset + _HEAD.size : offset + _HEAD.size + length]
    return payload if zlib.crc32(payload) == checksum else None


def _only_torn(data: bytes, start: int) -> bool:
    """Tell whether all that follows `start` could be one write that was cut short."""
    rest = data[start:]
    has_head = len(rest) >= _HEAD.size and rest.strip(b"\0")
    if has_head and _HEAD.unpack_from(rest)[0] <= len(rest) - _HEAD.size:
        return False
    return not any(_payload(data, offset) for offset in range(start + 1, len(data) - _HEAD.size))


def file_mark(path: Path, content: bytes) -> dict[str, bytes]:
    """Return what a journal records about its file, to recognise the file after a rename."""
    return {"path": os.fsencode(real_path(path)), "digest": hashlib.sha256(content).digest()}


def left_behind(path: Path, content: bytes) -> Iterator[Path]:
    """Yield the journals of files that had this content and are no longer where they were."""
    digest = file_mark(path, content)["digest"]
    for journal in sorted(journal_folder().glob("*.journal")):
        with suppress(OSError, msgspec.MsgspecError):
            head = msgspec.msgpack.decode(_payload(journal.read_bytes(), 0) or b"", type=_Marked)
            if head.digest == digest and not os.path.lexists(head.path):
                yield journal


class _Marked(msgspec.Struct):
    path: bytes
    digest: bytes


def _replay(payloads: list[bytes], length: int) -> Recovered:
    first, *edits = map(msgspec.msgpack.decode, payloads)
    tree = first["base"]
    base = migrated(msgspec.convert(tree, Project))
    for edit in edits:
        for change in edit:
            _apply(tree, *change)
    project = migrated(msgspec.convert(tree, Project))
    return Recovered(first["origin"], base, project, len(edits), length)


def read_journal(path: Path, alert: Callable[[str], None]) -> Recovered | None:
    """Return what a journal holds, or None if it holds nothing.

    A journal that cannot be read to its end is kept under another name, and `alert` is given a
    message that says so.
    """
    if not os.path.lexists(path):
        return None
    payloads, offset = [], 0
    try:
        data = path.read_bytes()
        while payload := _payload(data, offset):
            payloads.append(payload)
            offset += _HEAD.size + len(payload)
        found = _replay(payloads, offset) if payloads else None
    except OSError as error:
        alert(_keep_unread(path, b"", f"cannot be read ({reason(error)})"))
        return None
    except (msgspec.MsgspecError, LookupError, TypeError, ValueError, AttributeError):
        alert(_keep_unread(path, b"", "is of a kind that this version of geophi cannot read"))
        return None
    if found and offset == len(data):
        return found
    if found and found.edits and _only_torn(data, offset):
        return replace(found, torn=True)
    after = f" after edit {found.edits}" if found and found.edits else ""
    alert(_keep_unread(path, data[:offset], f"is damaged{after}"))
    return found


def _keep_unread(path: Path, readable: bytes, fault: str) -> str:
    """Move a journal aside, leave its readable start in place, and return a message about it."""
    kept = unused_path(path.parent, path.stem, ".unread")
    with suppress(OSError):
        path.rename(kept)
        if readable:
            write_atomically(path, readable)
    return (
        f"The journal of unsaved edits {fault}, so {'the later' if readable else 'its'} edits "
        f"were not restored. It is kept as {kept if kept.exists() else path}"
    )


class Journal:
    """Appends edits. After a failed write, the next one carries all that is still missing."""

    def __init__(
        self, path: Path, base: Project, origin: str = "", mark: dict[str, bytes] | None = None
    ) -> None:
        self.path = path
        self._heading = {"origin": origin, **(mark or {})}
        self._written = base
        self._length = 0

    def resume(self, recovered: Recovered) -> None:
        self._written, self._length = recovered.project, recovered.length

    def take_over(self, found: Recovered, old: Path) -> None:
        """Write another journal's edits to this one, and only then remove the other."""
        self.record(found.project)
        old.unlink()

    def record(self, project: Project) -> None:
        data = _frame(list(_changes(self._written, project)))
        if not self._length or not self.path.exists():
            self._length = 0
            data = _frame({**self._heading, "base": self._written}) + data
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
