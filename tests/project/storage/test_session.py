"""Undo, the journal, locking and saving, without a terminal."""

import errno
import os
import random
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import msgspec
import pytest

from geophi_tui import InputError, load_project, save_project
from geophi_tui.project import edits
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import Project, Soil
from geophi_tui.project.storage.journal import Journal, journal_folder, journal_path
from geophi_tui.project.storage.session import Session
from tests.support.user import User

FILE = Path("p.toml")
posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions and links")


@pytest.fixture
def session():
    FILE.write_bytes(example_path("site").read_bytes())
    opened = Session.open(FILE)
    yield opened
    opened.release()


def _add(session, name):
    session.commit(edits.append(session.project, ("soil",), [Soil(name)]), name)


def _reopened(session):
    session.release()
    again = Session.open(FILE)
    again.release()
    return again


def test_any_run_of_edits_is_restored_and_can_be_undone(session):
    chance, original = random.Random(3), session.project
    for step in range(60):
        project = session.project
        place = ("test", chance.randrange(len(project.test)))
        change = chance.choice(
            [
                edits.duplicate(project, place),
                edits.delete(project, place),
                edits.set_field(project, place, "id", f"N{step}"),
                edits.put(project, (*place, "specimen", 0, "back_kpa"), chance.choice([None, 5.0])),
                edits.put(project, ("project", "units"), chance.choice(["si", "us"])),
            ]
        )
        chance.choice(
            [lambda c=change: session.commit(c, "edit")] * 3 + [session.undo, session.redo]
        )()
    assert _reopened(session).project == session.project != original
    while session.undo():
        pass
    assert session.project is original and not session.dirty
    assert _reopened(session).restored == 0


def test_a_torn_write_loses_only_itself(session):
    _add(session, "first")
    whole = journal_path(FILE).stat().st_size
    _add(session, "second")
    data = journal_path(FILE).read_bytes()
    for torn in [*(data[:end] for end in range(whole, len(data))), data[:whole] + bytes(40)]:
        journal_path(FILE).write_bytes(torn)
        again = _reopened(session)
        assert again.project.soil[-1].id == "first" and not again.alerts
    resumed = Session.open(FILE)
    _add(resumed, "third")
    assert [soil.id for soil in _reopened(resumed).project.soil[-2:]] == ["first", "third"]


def _unread():
    return [path.read_bytes() for path in journal_folder().glob("*.unread")]


@pytest.mark.parametrize("spoilt", [0, 4, 12], ids=["length", "checksum", "content"])
def test_damage_amid_a_journal_is_told_and_the_journal_kept(session, spoilt):
    _add(session, "first")
    second = journal_path(FILE).stat().st_size
    _add(session, "second")
    _add(session, "third")
    data = bytearray(journal_path(FILE).read_bytes())
    data[second + spoilt] ^= 0xFF
    journal_path(FILE).write_bytes(data)
    again = _reopened(session)
    assert again.project.soil[-1].id == "first"
    assert "damaged after edit 1" in again.alerts[0] and _unread() == [data]
    once_more = _reopened(again)
    assert once_more.project == again.project and not once_more.alerts


@pytest.mark.slow
@pytest.mark.parametrize("content", [{"origin": "", "base": {"format": 1, "pile": []}}, [], 7])
@pytest.mark.parametrize("untitled", [False, True])
def test_a_journal_of_another_version_does_not_stop_the_app(session, content, untitled):
    _add(session, "first")
    session.release()
    payload = msgspec.msgpack.encode(content)
    data = struct.pack("<II", len(payload), zlib.crc32(payload)) + payload
    (journal_folder() / "untitled-0.journal" if untitled else journal_path(FILE)).write_bytes(data)
    user = User(None if untitled else FILE)
    assert "Unsaved edits set aside" in user.screen and _unread() == [data]
    user.workspace.session.release()


def test_a_journal_that_cannot_be_read_is_not_deleted(session, monkeypatch):
    _add(session, "first")
    data, read = journal_path(FILE).read_bytes(), Path.read_bytes

    def failing(path):
        if path.suffix == ".journal":
            raise OSError(errno.EIO, "Input/output error")
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", failing)
    assert "cannot be read" in _reopened(session).alerts[0] and _unread() == [data]


def test_old_edits_are_not_replayed_onto_a_changed_file(session):
    _add(session, "mine")
    FILE.write_text('format = 1\n[[soil]]\nid = "theirs"\n')
    again = _reopened(session)
    assert again.project.soil == (Soil("theirs"),)
    assert "p.recovered.toml" in again.alerts[0]
    assert load_project("p.recovered.toml") == session.project


def test_a_changed_file_is_never_overwritten_silently(session):
    _add(session, "mine")
    FILE.write_text("format = 1\n")
    with pytest.raises(InputError, match="changed on disk"):
        session.save()
    assert session.save(despite="changed").read_text() == "format = 1\n"


@posix
def test_saving_keeps_the_previous_version_the_permissions_and_the_link():
    target = Path("elsewhere.toml")
    target.write_text("format = 1\n")
    target.chmod(0o640)
    FILE.symlink_to(target)
    session = Session.open(FILE)
    _add(session, "new")
    session.save()
    assert FILE.is_symlink() and load_project(target) == session.project
    assert Path("elsewhere.toml.bak").read_text() == "format = 1\n"
    assert {path.stat().st_mode & 0o777 for path in Path().glob("elsewhere*")} == {0o640}
    assert Session.open(target).read_only


def test_a_full_disk_loses_nothing(session, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = FILE.read_bytes()
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        _add(session, "unjournalled")
        assert session.unprotected == "no space left on device"
        with pytest.raises(OSError, match="No space"):
            session.save()
    assert FILE.read_bytes() == before and not list(Path().glob(".*.tmp"))
    _add(session, "later")
    assert not session.unprotected
    assert _reopened(session).project == session.project


@posix
@pytest.mark.parametrize("writes_before_the_kill", [0, 1], ids=["in the backup", "in the file"])
def test_the_next_save_clears_what_a_killed_one_left(writes_before_the_kill):
    FILE.write_text("format = 1\n")
    killed = f"""
import os, geophi_tui
steps = iter([os.replace] * {writes_before_the_kill} + [lambda *_: os._exit(9)])
os.replace = lambda *paths: next(steps)(*paths)
geophi_tui.save_project(geophi_tui.load_project("p.toml"), "p.toml")
"""
    assert subprocess.run([sys.executable, "-c", killed], check=False).returncode == 9
    assert len(list(Path().glob(".*.tmp"))) == 1
    of_others = {Path(".q.toml.0123abcd.tmp"), Path(".p.toml.mine.tmp")}
    for path in of_others:
        path.touch()
    save_project(load_project(FILE), FILE)
    assert set(Path().glob(".*.tmp")) == of_others


def test_a_second_opener_can_change_nothing(session):
    _add(session, "mine")
    second = Session.open(FILE)
    assert str(os.getpid()) in second.read_only
    for attempt in (
        lambda: _add(second, "x"),
        second.save,
        lambda: save_project(second.project, FILE),
    ):
        with pytest.raises(InputError, match="is open by"):
            attempt()
    second.close()
    assert _reopened(session).restored == 1


def test_untitled_work_is_restored_only_once_its_process_lets_go():
    first = Session()
    _add(first, "unsaved")
    assert not Session.untitled().restored
    first.release()
    restored = Session.untitled()
    assert restored.project == first.project
    restored.close()
    assert not Session.untitled().restored


def test_edits_journalled_by_1_0_0_are_restored_to_its_file():
    FILE.write_text("format = 1\n")
    old = Project(1)
    Journal(journal_path(FILE), old).record(edits.put(old, ("project", "name"), "Unsaved"))
    session = Session.open(FILE)
    assert (session.project.project.name, session.alerts) == ("Unsaved", [])
    session.close()
