"""Undo, the journal, locking and saving, without a terminal."""

import errno
import os
import random
import sys
from pathlib import Path

import pytest

from geophi_tui import InputError, load_project, save_project
from geophi_tui.project import edits
from geophi_tui.project.examples import example_path
from geophi_tui.project.journal import journal_path
from geophi_tui.project.records import Soil
from geophi_tui.project.session import Session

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
        assert _reopened(session).project.soil[-1].id == "first"
    resumed = Session.open(FILE)
    _add(resumed, "third")
    assert [soil.id for soil in _reopened(resumed).project.soil[-2:]] == ["first", "third"]


def test_old_edits_are_not_replayed_onto_a_changed_file(session):
    _add(session, "mine")
    FILE.write_text('format = 1\n[[soil]]\nid = "theirs"\n')
    again = _reopened(session)
    assert again.project.soil == (Soil("theirs"),)
    assert "p.recovered.toml" in again.notices[0]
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
    assert Session.restore_untitled() is None
    first.release()
    restored = Session.restore_untitled()
    assert restored.project == first.project
    restored.close()
    assert Session.restore_untitled() is None
