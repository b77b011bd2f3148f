"""Sorting, searching and deleting in a list: a key must act on the record that the user means.

The pads are made up, and each has a greater load than the one before.
"""

from pathlib import Path

import pytest

from geophi_tui import save_project
from tests.support import made_up
from tests.support.user import User

HEAVIEST_FIRST = "> 2 > 2 home"


@pytest.fixture
def user():
    save_project(made_up.many_footings(13), "p.toml")
    user = User(Path("p.toml"))
    user.press("4")
    return user


def names(user):
    return [footing.id for footing in user.project.footing]


@pytest.mark.parametrize("pauses", [False, True])
def test_an_edit_leaves_a_sorted_list_in_its_order_and_says_so(user, pauses):
    steps = [HEAVIEST_FIRST, "= vertical enter 100 enter", "down"]
    for step in steps if pauses else [" ".join(steps)]:
        screen = user.press(step)
    assert user.where.record == "C11" and "was by Total load ↓" in screen
    assert "13, by Total load ↓" in user.press("> enter end")
    assert user.where.record == "C12"


def test_a_list_that_is_still_in_order_does_not_say_otherwise(user):
    assert "13, by Total load ↓" in user.press(f"z {HEAVIEST_FIRST} = vertical enter 300 enter")


def test_a_whole_name_is_preferred_to_one_that_holds_it(user):
    user.press(f"{HEAVIEST_FIRST} / c1 enter")
    assert user.where.record == "C1"


@pytest.mark.parametrize("keys", ["enter delete", "ctrl+k", "ctrl+d"])
def test_a_search_that_finds_nothing_offers_no_record_to_act_on(user, keys):
    before = user.project
    screen = user.press("/ C129")
    assert "No name or typed text has 'C129'" in screen and "▸" not in screen
    user.press(keys)
    assert user.project is before
    assert "Footings  13" in user.press("escape")


def test_a_deletion_moves_on_to_the_next_record_in_the_list(user):
    user.press(f"{HEAVIEST_FIRST} / C1 enter home delete delete")
    assert names(user)[-2:] == ["C9", "C10"] and user.where.record == "C10"
    assert "Footings  9" in user.press("delete delete") and "C1" not in names(user)


def test_keys_in_one_burst_scroll_the_list_as_they_would_one_by_one(user):
    user.press("end")
    screen = user.press("home space down space")
    assert screen.count("●") == 2
