"""The Windows lock, on a stand-in for msvcrt. This is no test of Windows itself.

The stand-in follows Microsoft's documentation of `_locking`: a region starts at the file position
and may lie past the end; locking a locked region, or unlocking one that is not locked, fails with
EACCES; others cannot read a locked byte; and a region should be unlocked before its file is closed.
"""

import errno
import importlib.util
import os
import sys
from pathlib import Path

import pytest

from geophi_tui.project.storage import lock
from geophi_tui.project.storage.lock import Lock, LockedError, is_held

FILE, LOCK_FILE = Path("p.toml"), Path(".p.toml.lock")
BYTE_OF_1_0_0, BYTE_OF_1_1_0 = 0, 1 << 20


class Msvcrt:
    LK_UNLCK, LK_NBLCK = 0, 2

    def __init__(self):
        self.holders = {}
        self._read = os.read

    def locking(self, descriptor, mode, count):
        assert count == 1 and mode in (self.LK_UNLCK, self.LK_NBLCK)
        offset = os.lseek(descriptor, 0, os.SEEK_CUR)
        if mode == self.LK_NBLCK and offset not in self.holders:
            self.holders[offset] = descriptor
        elif mode == self.LK_UNLCK and self.holders.get(offset) == descriptor:
            del self.holders[offset]
        else:
            raise OSError(errno.EACCES, "Permission denied")

    def read(self, descriptor, count):
        start = os.lseek(descriptor, 0, os.SEEK_CUR)
        for offset, holder in self.holders.items():
            if holder != descriptor and start <= offset < start + count:
                raise OSError(errno.EACCES, "Permission denied")
        return self._read(descriptor, count)


@pytest.fixture
def msvcrt(monkeypatch):
    stand_in = Msvcrt()
    spec = importlib.util.spec_from_file_location("on_windows", lock.system_lock.__file__)
    on_windows = importlib.util.module_from_spec(spec)
    with monkeypatch.context() as loading:
        loading.setattr(sys, "platform", "win32")
        loading.setitem(sys.modules, "msvcrt", stand_in)
        spec.loader.exec_module(on_windows)
    monkeypatch.setattr(lock, "system_lock", on_windows)
    monkeypatch.setattr(os, "read", stand_in.read)
    return stand_in


def refusal():
    with pytest.raises(LockedError) as refused:
        Lock(FILE, wait=0)
    return refused.value


def test_it_takes_the_bytes_of_both_releases_and_gives_them_back(msvcrt):
    with Lock(FILE):
        assert set(msvcrt.holders) == {BYTE_OF_1_0_0, BYTE_OF_1_1_0}
        assert is_held(FILE)
    assert not msvcrt.holders and not is_held(FILE)


def test_a_second_opener_reads_the_whole_name_of_the_first(msvcrt, monkeypatch):
    monkeypatch.setattr(lock, "_identity", lambda: "first on laptop")
    with Lock(FILE):
        assert refusal().holder == "first on laptop"


@pytest.mark.parametrize(
    ("byte", "signed"), [(BYTE_OF_1_0_0, Path(".p.toml.owner")), (BYTE_OF_1_1_0, LOCK_FILE)]
)
def test_an_earlier_release_keeps_it_out_and_is_named(msvcrt, byte, signed):
    LOCK_FILE.touch()
    signed.write_text("earlier on laptop")
    msvcrt.holders[byte] = "another process"
    assert refusal().holder == "earlier on laptop"
    assert msvcrt.holders == {byte: "another process"}


@pytest.mark.parametrize("byte", [BYTE_OF_1_0_0, BYTE_OF_1_1_0])
def test_a_failed_attempt_leaves_the_file_position_as_it_was(msvcrt, byte):
    msvcrt.holders[byte] = "another process"
    with LOCK_FILE.open("w+b", buffering=0) as file:
        file.seek(7)
        with pytest.raises(PermissionError):
            lock.system_lock.lock(file.fileno())
        assert file.tell() == 7
