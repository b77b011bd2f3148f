"""Whole jobs done by keyboard: typing, pasting, undo and saving, at 80x24 unless stated."""

import random
import threading
from pathlib import Path

import pytest
from rich.cells import cell_len

from geophi_tui import calculate, load_project
from geophi_tui.project import tomlfile
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import Specimen, View
from geophi_tui.project.storage.session import Session
from geophi_tui.ui.actions import ACTIONS
from geophi_tui.ui.commands import importing
from geophi_tui.ui.dialogs.files import FilePicker
from tests.exchange.ags.test_shear import AGS4
from tests.exchange.tables.test_tables import CLEAN
from tests.support.user import CD_TEST, CU_TEST, User

FILE = Path("p.toml")
HAND_WORKED = "c' 20.1 kPa  φ' 20.0°"


@pytest.fixture
def user():
    return User(FILE)


@pytest.fixture
def site():
    FILE.write_bytes(example_path("site").read_bytes())
    return User(FILE)


def test_from_nothing_to_a_saved_footing_and_back():
    user = User()
    screen = user.press(f"n {CU_TEST}")
    assert all(text in screen for text in ("c' 5.2 kPa  φ' 28.8°", "Mohr circles", " 425 "))
    assert "Safe net 156.0 kPa" in user.press(
        "escape f sq enter 2 enter 1.5 enter enter enter 19 enter"
    )
    assert "Save the edits" in user.press("ctrl+q")
    user.press("enter job enter")
    assert user.left
    again = User()
    assert "Safe net 156.0 kPa" in again.press("enter")
    assert again.where == View("footings", "F1")
    assert again.project.test == user.project.test


def test_reopening_returns_to_the_record_without_a_save(site):
    site.press("3 down ctrl+q")
    assert User(FILE).where == View("soils", "Silty sand")


def test_a_sheet_in_kg_per_cm2(user):
    """By hand: the line is t = 0.125 + s/2, so phi is 30 and c is 0.125 / cos 30."""
    assert "c' 0.144 kg/cm²  φ' 30.0°" in user.press(
        "n u k 1 0,5 enter 1,5 enter 1 enter 2.5 ctrl+j"
    )
    assert user.project.test[0].specimen[0].cell_kpa == 49.03325


def test_a_bad_entry_keeps_its_text_says_why_and_changes_nothing(user):
    user.press(CD_TEST)
    before = user.project
    screen = user.press("1O0 enter f5")
    assert "Specimen 3, Cell pressure: '1O0' is not a number" in screen and "1O0 " in screen
    assert user.project is before and user.where.screen == "tests"
    assert "could be 1234 or 1.234" in user.press("escape 1,234 enter")
    assert "at least 0" in user.press("escape -5 enter")
    user.press("backspace backspace 2 space kg/cm2 enter")
    assert user.project.test[0].specimen[2].cell_kpa == 196.133


def test_plane_angles_added_afterwards_go_down_their_column(user):
    user.press(f"{CD_TEST} escape enter right right 56 enter 57 enter")
    assert user.project.test[0].specimen == (
        Specimen(70, None, None, 130, plane_deg=56),
        Specimen(160, None, None, 223.5, plane_deg=57),
    )
    assert "is worked out" in user.press("up right right right right right 58 enter")


def test_a_permanent_load_replaces_the_vertical_one_and_brings_in_da1(site):
    assert "No partial factors" in site.press("4 enter down en enter f9")
    screen = site.press("escape" + " down" * 12 + " 300 enter")
    assert "(DA1)" in screen and site.project.footing[0].vertical_kn is None


def test_an_ags_file_in_place_of_a_project_is_imported():
    Path("lab.ags").write_text(AGS4)
    assert HAND_WORKED in User(Path("lab.ags")).screen


def test_an_entry_in_progress_is_saved_with_the_rest(user):
    user.press("n 1 70 enter 130 ctrl+s")
    assert load_project(FILE).test[0].specimen == (Specimen(70, deviator_kpa=130),)


@pytest.mark.parametrize(
    "script",
    [
        *("enter 351 enter", "enter delete", "enter ctrl+d", "enter ctrl+k", "enter x"),
        *("d", "delete d", "e New enter", "u t"),
        *("down r 5 enter", "down r ctrl+k", "down c 2", "down k right enter"),
        *("2 down enter 15 enter", "2 down d", "2 down delete k", "2 down e Mixes enter"),
        *("3 d", "3 t ctrl+a enter"),
        *("4 s", "4 down down a 1.4 enter", "5 x enter", "5 c K enter", "5 n", "5 a 31 enter"),
    ],
)
def test_every_edit_is_one_step_of_undo_and_redo(site, script):
    before = site.project
    site.press(script)
    after = site.project
    assert after != before
    assert "Undone" in site.press("ctrl+z") and site.project is before
    assert "Redone" in site.press("ctrl+y") and site.project is after


def test_deleting_what_is_in_use_warns_and_renaming_keeps_links(site):
    assert "footing Wall" in site.press("delete")
    site.press("enter e First enter")
    assert site.project.footing[1].strength_from == "First"
    assert "no test or soil is called 'First'" in site.press("escape delete d 4 down")


def test_find_and_the_filter_for_warnings(site):
    assert "4 of 17" in site.press("/ mix")
    assert site.where.record == "Mix-10"
    assert "differs from the reported" in site.press("escape !")
    assert "not as reported" in site.press("!")
    site.press("e" + " down" * 10 + " delete up delete")
    assert site.project.test[3].reported_phi_deg is None
    assert site.where.record == "BH3-2.5"  # It no longer warns, and is still the one in hand.


def test_x_offers_to_exclude_pilanis_sample_20():
    user = User(example="pilani", size=(120, 40))
    assert "SBC (t/m²) = 0.5005 φ - 5.612" in user.screen and "Sample 20 pulls" in user.screen
    screen = user.press("w")
    assert all(text in screen for text in ("0.869546", "0.936688", "0.869318", "0.942516"))
    assert "0.949661" in user.press("escape x enter")
    assert "lower bound" in user.press("a 28 enter")


def test_a_student_types_a_series_of_planes(user):
    screen = user.press("2 n Sand enter 5 enter 52 enter 12.5 enter 10 enter 54 enter 14 enter")
    assert "mean 2.8°, from 1.5 to 4.0°" in screen
    assert "with Hazen's" in user.press("escape e down 2.45 enter")


def test_readings_are_typed_and_a_point_is_picked(user):
    """By hand: 100 N on a 50 mm specimen at 1 % strain is 50.4 kPa."""
    user.press("n 3 ctrl+r 2 100 enter enter 50 enter 100 enter enter enter")
    assert "su 25.2 kPa" in user.press("0 enter 0 enter 1 enter 100 enter 2 enter 90 enter")
    assert "Reading 3: 44.9 kPa" in user.press("f10 right")
    assert "su 22.5 kPa" in user.press("enter")
    assert "su 22.5 kPa" in user.press("up up up ctrl+k")  # The pick follows its reading.


def test_tests_become_samples_in_one_action(user):
    user.press(f"{CD_TEST} escape n 1 100 enter 250 enter escape 5 t enter")
    assert "worked out, not measured" in user.press("18 enter f9")
    assert [sample.test for sample in user.project.correlation[0].sample] == ["T1", "T2"]


@pytest.mark.parametrize(
    "block",
    [
        "70\t130\r\n160\t223,5\r\n",
        "70 130\n160 223.5",
        "70, 130\n160, 223.5",
        "q (kPa)\tσ3 (MPa)\n130\t0.07\n223.5\t0.16",
    ],
)
def test_a_pasted_block_fills_cells_as_one_edit(user, block):
    user.press("n 1")
    assert HAND_WORKED in user.paste(block)
    user.press("ctrl+z")
    assert user.project.test[0].specimen == ()


def test_a_pasted_column_and_a_bad_block(user):
    user.press("n 1")
    assert "Specimen 2, Deviator stress: 'x'" in user.paste("70\t130\n160\tx")
    assert user.project.test[0].specimen == ()
    user.paste("70\n160")
    user.press("tab")
    assert HAND_WORKED in user.paste("130,0\n223,5")


def test_pasted_commas_that_could_mean_two_things_are_asked_about(user):
    user.press("n 1")
    assert "Columns, parted by commas" in user.paste("70,130\n160,223.5")
    assert HAND_WORKED in user.press("2")


def test_copying_keeps_names_as_text(user):
    user.press("5 n left =1+1 enter -0 enter 30 enter ctrl+c")
    assert user.clipboard.splitlines()[1].startswith("'=1+1\t0\t30\tfit")


def test_the_import_preview_settles_columns_by_keyboard(user):
    Path("bare.csv").write_text("70,130\n160,223.5\n")
    assert "it has no headings" in user.press("i bare enter")
    assert HAND_WORKED in user.press(
        "tests enter cell enter kpa enter space deviator enter tab kpa enter "
        "T9 enter cd enter Bare enter"
    )
    assert user.project.test[0].id == "T9"
    user.press("ctrl+z")
    assert user.project.test == ()
    assert "Use the columns saved as Bare" in user.press("escape i bare enter")
    assert HAND_WORKED in user.press("1")


def test_a_long_import_shows_progress_and_can_be_cancelled(user, monkeypatch):
    Path("lab.ags").write_text(AGS4)
    go_on, read = threading.Event(), importing.import_sources
    monkeypatch.setattr(importing, "_QUICK_BYTES", 0)
    monkeypatch.setattr(importing, "import_sources", lambda *a: go_on.wait() and read(*a))
    assert "so far" in user.press("i lab enter", until="so far")
    user.press("escape")
    go_on.set()
    assert "cancelled" in user.wait() and user.project.test == ()
    assert HAND_WORKED in user.press("i lab enter")


def test_saving_asks_before_it_drops_comments_or_overwrites_a_change():
    FILE.write_text('format = 1 # mine\n[project]\nname = "#1"\n')
    user = User(FILE)
    assert "hand-written comments" in user.press(f"{CD_TEST} ctrl+s")
    assert "kept as p.toml.original" in user.press("enter")
    FILE.write_text("format = 1\n")
    assert "changed on disk" in user.press("ctrl+s")
    user.press("enter enter")
    assert FILE.read_text() == "format = 1\n" and load_project("p-copy.toml").test


def test_a_second_user_reads_or_works_on_a_copy(site):
    second = User(FILE)
    assert "is open by" in second.screen
    assert "Read-only" in second.press("r enter 5 enter")
    assert second.project == site.project
    third = User(FILE)
    third.press("c d ctrl+s enter")
    assert len(load_project("p.toml").test) + 1 == len(third.project.test)
    assert third.workspace.session.path.name != "p.toml"


def test_a_file_that_does_not_open_leaves_the_work_in_hand(user):
    Path("bad.toml").write_text("format = 1\n[[test]]\n")
    assert "id is missing" in user.press(f"{CD_TEST} ctrl+o bad enter d")
    assert user.project.test and user.workspace.session.dirty


def test_outputs_from_the_app(user):
    user.press(f"{CD_TEST} escape o r s job.md enter")
    assert "c' 20.1 kPa" in Path("job.md").read_text("utf-8")
    assert "a location and a depth" in user.press("o a")
    user.press("enter enter enter enter BH1 enter 2 enter enter o c enter p s mohr.txt enter")
    assert all(Path(name).exists() for name in ("p.ags", "p.csv", "mohr.txt"))
    assert "is saved as .txt" in user.press("s p.toml enter")
    assert load_project(FILE).test


def test_help_gives_the_formula_and_the_palette_every_action(site):
    assert (
        "dc = 1 + 0.2 √(Kp) D/B = 1 + 0.2 × √(1) × 1.5/2.2"
        in site.press("4 f1 ctrl+c") + site.clipboard
    )
    site.press("escape ctrl+p")
    assert site.app.screen.query_one("CommandList").option_count == len(ACTIONS) - 1
    site.press("light enter")
    assert User(Path("other.toml")).workspace.preferences.theme == "light"


def test_the_palette_takes_a_whole_title_first_and_its_cursor_does_not_blink(user):
    user.press(f"{CD_TEST} ctrl+p save")
    assert not user.app.focused.cursor_blink
    user.press("enter")
    assert load_project(FILE).test


def test_names_are_shown_as_text(user):
    user.press("3 n")
    screen = user.paste("[/][b]\x1b[31m\u202e土")
    assert "[/][b]\\x1b[31m\\u202e土" in screen and "\x1b" not in screen


KEYS = [
    *"0123456789" * 3,
    *"abcdefgiklmnoprstuvwxyz=>/!?.,-é土",
    "space",
    *["enter"] * 14,
    *["escape"] * 7,
]
KEYS += [
    *["up", "down", "left", "right", "tab"] * 2,
    "shift+tab",
    "home",
    "end",
    "pageup",
    "pagedown",
]
KEYS += [
    "delete",
    "backspace",
    *(f"f{n}" for n in range(1, 11)),
    *(f"ctrl+{c}" for c in "zzyepdkxrtncfwl"),
]
PASTES = ["1\t2\n3\t4", CLEAN, "x", "1e400", "\n\n", "phi\tSBC (kPa)\n30\t100", "a\x00b\n\t"]


@pytest.mark.parametrize("start", [None, "site", "pilani"])
@pytest.mark.parametrize("screen", range(1, 7))
def test_random_keys_never_crash_and_the_project_always_reopens_equal(screen, start, seed=0):
    if start:
        FILE.write_bytes(example_path(start).read_bytes())
    chance = random.Random(f"{screen} {start} {seed}")
    user = User(FILE, ascii_only=screen % 2 == 0)
    for step in range(60):
        if step % 20 == 0:
            user.press(f"escape escape escape escape {screen}")
            size = chance.choice(
                [(80, 24), (80, 24), (120, 40), (200, 50), (109, 33), (45, 13), (3, 2)]
            )
            user.resize(size)
        if chance.random() < 0.02:
            user.paste(chance.choice(PASTES))
        user.press(chance.choice(KEYS))
        if isinstance(user.app.screen, FilePicker):
            user.press("escape")  # Random keys must not wander off through the file system.
        lines = user.screen.split("\n")
        assert {cell_len(line) for line in lines} == {size[0]} and len(lines) == size[1]
        assert not user.panes_left_behind()
        assert not user.workspace.charset.ascii or "".join(lines).isascii()
    session = user.workspace.session
    assert tomlfile.loads(tomlfile.dumps(user.project), "p") == user.project
    session.release()
    if session.path:
        assert Session.open(session.path).project.test == user.project.test


def test_warnings_quote_stresses_in_the_units_shown():
    """By hand: s 1.5, 3.25 and t 0.5, 1.25 give sin phi 3/7 and c = -(1/7) / cos phi = -0.158."""
    user = User(size=(120, 40))
    user.press("escape u k n 1 1 enter 1 enter 2 enter 2.5 enter escape")
    assert "c -0.1581 kg/cm²" in user.press("w")
    message = calculate(user.project)["tests"][0]["warnings"][0]["message"]
    assert "c -15.51 kPa" in message
