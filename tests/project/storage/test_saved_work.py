"""No path overwrites another's work, and unsaved edits are not dropped without a word."""

import os
import pickle
import shutil
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from geophi_tui import InputError, load_project, save_project
from geophi_tui.project import edits
from geophi_tui.project.records import Soil
from geophi_tui.project.storage.disk import working_folder
from geophi_tui.project.storage.journal import journal_folder, journal_path
from geophi_tui.project.storage.session import Session

FILE = Path("p.toml")
TEXT = 'format = 3\n[[soil]]\nid = "Clay"\n'


@pytest.fixture(autouse=True)
def project_file(own_folders):
    FILE.write_text(TEXT)


def edited(path=FILE, *names):
    session = Session.open(path)
    for name in names:
        session.commit(edits.append(session.project, ("soil",), [Soil(name)]), name)
    return session


def soils(project):
    return [soil.id for soil in project.soil]


@pytest.mark.parametrize("on_a_copy", [False, True])
def test_a_reader_cannot_save_over_what_the_holder_saved(on_a_copy):
    holder, reader = edited(FILE, "A's"), Session.open(FILE)
    assert not reader.lock_is_now_free
    holder.save()
    holder.close()
    assert reader.lock_is_now_free
    with pytest.raises(InputError, match="free now"):
        reader.commit(reader.project, "")
    writer = reader.copy("copy") if on_a_copy else reader
    with pytest.raises(InputError, match="changed on disk"):
        writer.save_as(FILE)
    assert soils(load_project(FILE)) == ["Clay", "A's"]
    assert soils(load_project(writer.save_as(FILE, despite="changed"))) == ["Clay", "A's"]


def test_a_replaced_project_outlasts_the_next_save():
    session = edited(Path("other.toml"), "Mine")
    kept = session.save_as(FILE)
    session.commit(edits.put(session.project, ("project", "name"), "N"), "name")
    session.save()
    assert kept.read_text() == TEXT


def test_a_program_does_not_save_over_a_change():
    project = load_project(FILE)
    save_project(project, FILE)
    save_project(project, FILE)
    FILE.write_text(theirs := TEXT.replace("Clay", "Theirs"))
    with pytest.raises(InputError, match="changed on disk"):
        save_project(project, FILE)
    save_project(project, FILE, overwrite=True)
    assert Path("p.toml.original").read_text() == theirs


def test_unsaved_edits_follow_a_move_but_not_a_copy():
    edited(FILE, "Unsaved").release()
    Path("job").mkdir()
    assert not Session.open(Path(shutil.copy(FILE, "copy.toml"))).restored
    moved = FILE.rename("job/new.toml")
    for name in ("job/newer.toml", "last.toml"):
        session = Session.open(moved)
        assert soils(session.project) == ["Clay", "Unsaved"] and session.dirty
        session.release()
        moved = moved.rename(name)
    assert len(list(journal_folder().glob("*.journal"))) == 1


def test_a_file_renamed_while_it_is_open_is_asked_about_and_keeps_its_edits():
    session = edited(FILE, "Unsaved")
    FILE.rename("new.toml")
    assert not Session.open(Path("new.toml")).restored
    with pytest.raises(InputError, match="moved, renamed or deleted"):
        session.save()
    session.save(despite="gone")
    assert soils(load_project(FILE)) == ["Clay", "Unsaved"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a working folder")
def test_save_as_works_after_the_working_folder_is_deleted(tmp_path):
    session = edited(FILE, "Unsaved")
    shutil.rmtree(tmp_path / "work")
    assert working_folder(session.path.parent) == tmp_path and working_folder(Path()).is_dir()
    session.save_as(tmp_path / "safe.toml")
    assert soils(load_project(tmp_path / "safe.toml")) == ["Clay", "Unsaved"]


@pytest.mark.slow
def test_damage_at_any_byte_of_a_journal_is_told():
    edited(FILE, "One", "Two", "Three").release()
    whole = journal_path(FILE).read_bytes()
    for place in range(0, len(whole), 3):
        for end in (len(whole), len(whole) - 2):
            data = bytearray(whole)
            data[place] ^= 0x55
            journal_path(FILE).write_bytes(data[:end])
            session = Session.open(FILE)
            session.release()
            assert session.alerts or session.torn


@contextmanager
def as_user(uid, home, work):
    """What `work` returns in a process of that user, which lives on until the block ends."""
    (answer, answering), (waiting, done) = os.pipe(), os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.close(done)
            os.environ["GEOPHI_HOME"] = str(home / f"home-{uid}")
            os.setgroups([])
            os.setgid(60000)
            os.setuid(uid)
            os.umask(0o077)
            session = Session.open(home / "lab" / "p.toml")
            os.write(answering, pickle.dumps(work(session)))
            os.read(waiting, 1)
        finally:
            os._exit(0)
    os.close(answering)
    try:
        yield pickle.loads(os.read(answer, 65536))
    finally:
        os.write(done, b".")
        os.waitpid(child, 0)


@pytest.fixture
def server():
    if not hasattr(os, "geteuid") or os.geteuid():
        pytest.skip("only root can act as two users")
    edited(FILE, "Loads the modules that other users may not read").save()
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        home.chmod(0o777)
        (home / "lab").mkdir()
        (home / "lab" / "p.toml").write_text(TEXT)
        for path, owner, mode in ((home / "lab", 0, 0o3775), (home / "lab/p.toml", 60001, 0o664)):
            os.chown(path, owner, 60000)
            path.chmod(mode)
        yield home


def _standing(session):
    return session.read_only, session.notices


def _save(session):
    session.commit(edits.append(session.project, ("soil",), [Soil(str(os.getuid()))]), "add")
    session.save()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_two_users_in_a_sticky_folder_take_turns(server):
    for first, second in ((60001, 60002), (60002, 60001)):
        with as_user(first, server, _save), as_user(second, server, _standing) as (read_only, _):
            assert "is open by" in read_only
    assert soils(load_project(server / "lab/p.toml")) == ["Clay", "60001", "60002"]
    assert soils(load_project(server / "lab/p.toml.bak")) == ["Clay", "60001"]
    assert not list((server / "lab").glob(".*.tmp"))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_user_who_cannot_write_does_not_lock_the_owner_out(server):
    (server / "lab/p.toml").chmod(0o644)
    with as_user(60002, server, _standing) as guest, as_user(60001, server, _standing) as owner:
        assert "may not write" in guest[1][0] and owner == ("", [])
