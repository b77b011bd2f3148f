"""Each screen as Textual draws it after real keys. `pytest --snapshot-update` renews them."""

import pytest

from geophi_tui.project.records import RECORD_KINDS
from geophi_tui.ui.screens.modes import SCREENS
from tests.support.user import User

SCENES = {
    "tests": "enter right",
    "readings": "down r",
    "planes": "2 down",
    "soils": "3 v",
    "footings": "4 end",
    "methods": "4 m",
    "correlate": "5",
    "ground": "6",
}


def drawn(script, size, *, example="site", ascii_only=False):
    screen = User(example=example, size=size, ascii_only=ascii_only).press(script)
    return "\n".join(line.rstrip() for line in screen.split("\n"))


@pytest.mark.parametrize("size", [(80, 24), (120, 40)], ids=["80x24", "120x40"])
@pytest.mark.parametrize("scene", SCENES)
def test_screen(snapshot, scene, size):
    assert drawn(SCENES[scene], size) == snapshot


def test_each_kind_of_record_has_one_screen():
    assert sorted(screen.kind for screen in SCREENS) == sorted([*RECORD_KINDS, "planes"])


def test_ascii(snapshot):
    assert drawn("1", (80, 24), ascii_only=True) == snapshot


def test_the_normal_stress_is_not_spelled_as_a_word_in_ascii():
    working = drawn("1 w", (80, 24), ascii_only=True).split()
    assert "sigN" in working and "sign" not in working


@pytest.mark.parametrize("number", "123456")
def test_an_empty_screen_says_which_key_to_press(number):
    assert "n  " in drawn(f"n {number}", (80, 24), example=None).split("yet.")[1]


def test_the_plot_takes_the_place_of_the_working_under_the_things_to_settle():
    user = User(example="site", size=(120, 40))
    user.press("4 end")
    assert "Log of BH3" in user.screen and "Log of BH3" not in user.press("v")
    assert "Log of BH3" in user.press(" v" * 6)
