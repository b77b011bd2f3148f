"""Faults of the field, against the real process in a pseudo-terminal."""

import base64
import os
import re
import signal
import sys
import time
from pathlib import Path

import pytest

from geophi_tui import load_project, save_project
from geophi_tui.project.examples import example_path
from geophi_tui.project.storage.journal import journal_path

if sys.platform == "win32":
    pytest.skip("needs a POSIX pseudo-terminal", allow_module_level=True)

import resource
import termios

from tests.support import made_up
from tests.support.terminal import COPY, ENTER, GEOPHI, PALETTE, QUIT, SAVE, UNDO, Terminal

FILE = Path("p.toml")
CU = "n2" + "425\r402\r412\r37\r450\r404\r420\r79\r500\r406\r391\r219\r"
RESULT = "c' 5.2 kPa  φ' 28.8°"
F5 = "\x1b[15~"


def started(*arguments, ready=None, command=GEOPHI, **options):
    """With no arguments, the app starts on its menu."""
    terminal = Terminal([*command, *arguments], **options)
    terminal.expect(ready or ("Quit" if arguments else "Choose"))
    return terminal


def typed_in(*arguments, **options):
    terminal = started(*arguments, **options)
    terminal.send(("" if arguments else "n") + CU)
    terminal.expect(RESULT)
    return terminal


def patched(code):
    """The app with a fault put in from outside."""
    return [sys.executable, "-c", f"{code}\nfrom geophi_tui.cli import main\nmain()"]


def assert_restored(*arguments):
    with started(*arguments, ready="Restored 13 unsaved edits") as terminal:
        terminal.expect(RESULT)


def assert_terminal_is_usable(terminal):
    assert terminal.output.rindex(b"\x1b[?1049l") > terminal.output.rindex(b"\x1b[?1049h")
    assert termios.tcgetattr(terminal.process.child_fd)[3] & termios.ECHO


def test_the_whole_job_typed_ahead_in_one_burst():
    with started() as terminal:
        terminal.send(f"n{CU}{F5}nsq\r2\r1.5\rT1\r\r19\r")
        terminal.expect("Safe net 156.0 kPa")
        terminal.send(f"{SAVE}p{ENTER}{QUIT}")
        assert terminal.ended() == 0
        assert_terminal_is_usable(terminal)
    with started(FILE, ready="Safe net 156.0 kPa") as terminal:
        terminal.send("1")
        terminal.expect(RESULT)


@pytest.mark.parametrize("arguments", [(FILE,), ()], ids=["named", "no file yet"])
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP, signal.SIGTERM], ids=str)
def test_a_signal_loses_nothing(ending, arguments):
    with typed_in(*arguments) as terminal:
        terminal.kill(ending)
        assert terminal.ended() != 0
        if ending == signal.SIGTERM:
            assert_terminal_is_usable(terminal)
    assert_restored(*arguments)


@pytest.mark.parametrize("ending", ["hang-up", "SIGTERM"])
@pytest.mark.parametrize("stalled", [False, True], ids=["live", "stalled"])
def test_a_dropped_link_ends_the_process_and_loses_nothing(stalled, ending):
    with typed_in(FILE, size=(200, 60)) as terminal:
        for _ in range(60 * stalled):  # Whole screens that nobody reads, until the link is full.
            terminal.send("\x1b[18~")
            time.sleep(0.03)
        terminal.hang_up() if ending == "hang-up" else terminal.kill(signal.SIGTERM)
        assert terminal.ended(reading=False) != 0
    assert_restored(FILE)


def test_a_torn_write_loses_only_itself_and_restored_edits_can_be_discarded():
    with typed_in(FILE):
        pass
    journal_path(FILE).write_bytes(journal_path(FILE).read_bytes()[:-3])
    with started(FILE, ready="Restored 12 unsaved edits") as terminal:
        terminal.expect(" 391 ")
        terminal.send(UNDO)
        terminal.expect("No tests yet")
        terminal.send(QUIT)
        assert terminal.ended() == 0
    assert not journal_path(FILE).exists()


def test_a_crash_restores_the_terminal_keeps_the_work_and_says_two_lines():
    fault = patched("from geophi_tui.ui.commands import help\nhelp.show_help = lambda *_: 1 / 0")
    with typed_in(FILE, command=fault) as terminal:
        terminal.send("\x1bOP")
        assert terminal.ended() == 1
        assert_terminal_is_usable(terminal)
        last = re.sub(rb"\x1b\[[^a-z]*[a-z]", b"", terminal.output.rpartition(b"\x1b[?1049l")[2])
    first, second = last.decode().strip().splitlines()
    assert "Your edits are kept" in first
    assert "ZeroDivisionError" in Path(second.partition(" in ")[2]).read_text()
    assert_restored(FILE)


def test_a_crash_on_the_thread_of_results_is_logged_with_its_own_traceback():
    fault = patched(
        "from geophi_tui.report.accounts import subjects\nsubjects.account_of_soil = None"
    )
    with typed_in(FILE, command=fault) as terminal:
        terminal.send("\x1bOSn")
        assert terminal.ended() == 1
        assert_terminal_is_usable(terminal)
    (log,) = Path(os.environ["GEOPHI_HOME"]).rglob("*.log")
    assert "in account_of" in log.read_text()
    with started(FILE, ready="Restored 14 unsaved edits"):
        pass


@pytest.mark.parametrize(
    "command",
    [["calc"], ["calc", "--json"], ["export", "-o", "p.csv"], ["report", "-o", "p.md"]],
    ids=" ".join,
)
def test_a_schedule_shows_its_progress_at_a_terminal_and_leaves_none_behind(command):
    save_project(made_up.many_footings(2), FILE)
    at_once = "from geophi_tui.cli import console as c\nc._QUIET_SECONDS = c._SECONDS_APART = 0"
    with Terminal([*patched(at_once), *command, FILE], size=(100, 900)) as terminal:
        assert terminal.ended() == 0
        assert re.search(rb"\r +\d+% C1 +ctrl\+c cancels\r", terminal.output)
        assert "cancels" not in terminal.text


def test_a_full_disk_keeps_the_old_file_and_offers_another_place():
    """A limit on file size makes writes fail part of the way, as a full disk does."""
    FILE.write_bytes(before := example_path("site").read_bytes())

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    with started(FILE, preexec=limit, env={"PYTHONDONTWRITEBYTECODE": "1"}) as terminal:
        terminal.send("d")
        terminal.expect("Edits are not on disk")
        terminal.send(SAVE)
        terminal.expect("Save elsewhere")
    assert FILE.read_bytes() == before and not list(Path().glob(".*.tmp"))


def test_a_read_only_folder_offers_another_place():
    """Root may write anywhere, so for root the folder's refusal is put in by an audit hook."""
    Path("locked").mkdir()
    Path("locked/p.toml").write_text("format = 1\n")
    Path("locked").chmod(0o555)
    hook = """
import os, sys
def refuse(event, args):
    if event == "open" and "/locked/" in str(args[0]) and args[2] & os.O_CREAT:
        raise PermissionError(13, "Permission denied")
sys.addaudithook(refuse)"""
    with typed_in("locked/p.toml", command=GEOPHI if os.geteuid() else patched(hook)) as terminal:
        terminal.send(SAVE)
        terminal.expect("permission denied")
        terminal.send(f"s../safe{ENTER}")
        terminal.expect("Saved safe.toml")
    Path("locked").chmod(0o755)
    assert load_project("safe.toml").test and not load_project("locked/p.toml").test


def test_two_people_and_a_dead_lock(geophi):
    FILE.write_text("format = 1\n")
    Path("lab.csv").write_text("cell_kpa,deviator_kpa\n70,130\n")
    importing = ("import", "lab.csv", "--into", FILE, "--type", "cd")
    with started(FILE) as first, started(FILE, ready="Work on a copy") as second:
        assert str(first.process.pid) in second.text
        assert "is open by" in geophi(*importing, status=1).stderr
        first.kill(signal.SIGKILL)
        first.ended()
        geophi(*importing)
    assert len(load_project(FILE).test) == 1


def test_a_file_changed_on_disk_is_neither_overwritten_nor_replayed_onto():
    FILE.write_text("format = 1 # a comment\n")
    with typed_in(FILE) as terminal:
        terminal.send(SAVE)
        terminal.expect("hand-written comments")
        terminal.send("\x1b")
        terminal.settle()
        FILE.write_text(theirs := 'format = 1\n[[soil]]\nid = "Theirs"\n')
        terminal.send(SAVE)
        terminal.expect("changed on disk")
    with started(FILE, ready="set aside"):
        assert FILE.read_text() == theirs and load_project("p.recovered.toml").test


def test_saving_keeps_the_link_the_permissions_and_the_previous_version():
    Path("real.toml").write_text("format = 1\n")
    Path("real.toml").chmod(0o600)
    FILE.symlink_to("real.toml")
    with typed_in(FILE) as terminal:
        terminal.send(SAVE)
        terminal.expect("Saved")
    assert FILE.is_symlink() and FILE.stat().st_mode & 0o777 == 0o600
    assert Path("real.toml.bak").read_text() == "format = 1\n"


@pytest.mark.parametrize(
    ("flags", "env"),
    [(["--ascii"], {}), ([], {"LANG": "C"}), ([], {"LC_ALL": "POSIX"}), ([], {"TERM": "vt100"})],
)
def test_every_byte_is_ascii(flags, env):
    with started("--example", "site", *flags, env=env, ready="Mohr circles") as terminal:
        for keys, shown in (
            ("2", "phi Mohr"),
            ("3", "Pooled"),
            ("4?\x1b[F", "sCc/slimit = 100 x 11.76"),
            ("q5p", "SBC against phi"),
        ):
            terminal.send(keys)
            terminal.expect(shown)
        assert terminal.output.isascii()


def test_no_color_and_remembered_preferences():
    def colours(terminal):
        codes = re.findall(rb"\x1b\[([0-9;]+)m", terminal.output)
        return {int(n) for code in codes for n in code.split(b";")} & {
            *range(30, 39),
            *range(40, 49),
            *range(90, 108),
        }

    with started("--example", "site", env={"NO_COLOR": "1"}, ready="Mohr circles") as terminal:
        assert not colours(terminal) and any(
            cell.reverse for cell in terminal.screen.buffer[4].values()
        )
        terminal.send(f"{PALETTE}light{ENTER}{PALETTE}ascii{ENTER}")
        terminal.expect("phi'")
    with started("--example", "site", ready="phi'") as terminal:
        terminal.expect("Quit")  # The last row of the frame.
        assert colours(terminal) and terminal.screen.buffer[22][79].bg == "ffffff"


def test_resizing_a_stray_byte_and_copying():
    with typed_in(FILE) as terminal:
        terminal.resize(60, 15)
        terminal.expect("at least 80x24")
        terminal.resize(120, 40)
        terminal.expect("T1, details")
        terminal.send(b"\x1b[A\t\t\t\t58\xb0\r" + COPY.encode())
        terminal.expect("Copied")
        copied = base64.b64decode(re.search(rb"\x1b\]52;c;(.*?)\x07", terminal.output)[1]).decode()
    assert "500\t406\t391\t219\t58\t" in copied


def test_markup_and_control_characters_in_a_name():
    FILE.write_text('format = 1\n[[soil]]\nid = "[/]\\u001b]0;x[b]"\n')
    with started(FILE, ready="[/]\\x1b]0;x[b]") as terminal:
        assert b"\x1b]0;x" not in terminal.output


def test_ten_tests_typed_in_one_burst_land_in_their_cells():
    with started(FILE) as terminal:
        tests = (f"\x0e1{n}0\r{n}31\r{n}00\r{n}777\r\x14Test {n}\r" for n in range(1, 11))
        terminal.send("".join(tests) + SAVE)
        terminal.expect("Saved")
    typed = [
        (test.id, [(s.cell_kpa, s.deviator_kpa) for s in test.specimen])
        for test in load_project(FILE).test
    ]
    assert typed == [
        (f"Test {n}", [(10 * n, 100 * n + 31), (100 * n, 1000 * n + 777)]) for n in range(1, 11)
    ]


def test_the_kitty_protocol_reports_shift_alone_and_that_does_nothing():
    FILE.write_text('format = 1\n[[soil]]\nid = "Loose"\n[[soil]]\nid = "Dense"\n')
    shift, capital_d = "\x1b[57441;2u", "\x1b[100;2;68u"
    with started(FILE) as terminal:
        terminal.send(f"/{shift}{capital_d}ense\x1b[13u")
        terminal.expect("1 of 2")
        terminal.send(QUIT)
        assert terminal.ended() == 0  # With nothing edited, it asks nothing.
