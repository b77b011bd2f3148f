"""Results are worked out off the event loop: what shows meanwhile, and what keys do.

The pads are made up, and each has a greater load than the one before.
"""

import random
import threading
from pathlib import Path

import pytest
from msgspec.structs import replace

from geophi_tui import save_project
from geophi_tui.analysis.footing import limit_states, record_to_result
from geophi_tui.project.records import View
from geophi_tui.ui import pacing
from geophi_tui.ui.dialogs.files import FilePicker
from geophi_tui.ui.screens.panes import Panes
from geophi_tui.ui.screens.rows import Arrangement
from tests.support import made_up
from tests.support.user import User

LARGE = (120, 40)
HEAVIER_SOIL = "3 e down 22 enter f5"


class Sizing:
    """Lists the footings as they are worked out, and keeps any that is `stopped` waiting."""

    def __init__(self, analyse):
        self.names, self.stopped, self._analyse = [], set(), analyse
        self._go_on = threading.Event()

    def __call__(self, footing, *inputs):
        self.names.append(footing.id)
        if footing.id in self.stopped:
            assert self._go_on.wait(60)
        return self._analyse(footing, *inputs)

    def go_on(self):
        self._go_on.set()


@pytest.fixture
def sizing(monkeypatch):
    watched = Sizing(record_to_result.analyse_footing)
    monkeypatch.setattr(record_to_result, "analyse_footing", watched)
    yield watched
    watched.go_on()


def user_with(project, size=LARGE):
    """The user starts on Soils, where no footing is needed."""
    save_project(replace(project, view=View("soils")), "p.toml")
    return User(Path("p.toml"), size=size)


def row_of(screen, name):
    return next(line[:52] for line in screen.split("\n") if f" {name} " in line[:12])


def test_the_list_shows_at_once_and_fills_in_from_the_selected_footing(sizing):
    user = user_with(made_up.many_footings(30))
    sizing.stopped = {"C5", "C1"}
    screen = user.press("4" + " down" * 5, until="Working it out…")
    assert all("…" in row_of(screen, f"C{n}") for n in range(1, 8))
    assert "Vertical load 205 kN" in " ".join(screen.split())
    sizing.go_on()
    screen = user.wait()
    assert "C5: " in screen and "…" not in row_of(screen, "C1")
    assert "C20" not in sizing.names


def test_the_selected_footing_is_not_kept_waiting_for_the_others(sizing):
    user = user_with(made_up.many_footings(30))
    user.press("4 down down")
    sizing.stopped, sizing.names = {"C0"}, []
    screen = user.press(HEAVIER_SOIL, until="C2: ")
    assert sizing.names[0] == "C2" and "…" in row_of(screen, "C0")


@pytest.mark.parametrize("size", [(80, 24), LARGE])
@pytest.mark.parametrize("edit", [HEAVIER_SOIL, "= depth enter 0.9 enter", "ctrl+z 4"])
def test_a_result_that_is_out_of_date_is_never_shown(sizing, edit, size):
    user = user_with(made_up.pads_in_doubt(2), size)
    before = user.press("e down 20 enter f5")
    words = ("PASSES", "partial", "Least width", "no design water level")
    assert all(word in before for word in words)
    sizing.stopped = {"C0", "C1"}
    screen = user.press(edit, until="Working it out…")
    assert not [word for word in (*words, "least:", "Long-term") if word in screen]
    sizing.go_on()
    assert "Least width" in user.wait()


def test_keys_that_need_a_result_wait_for_it_and_land_where_they_were_meant_to(sizing):
    user = user_with(made_up.pads_in_doubt(2))
    sizing.stopped = {"C0"}
    assert "Working out C0" in user.press("4 g enter 2.5 enter escape", until="6 keys ahead")
    sizing.go_on()
    user.wait()
    assert user.project.borehole[0].water_depth_m == 2.5


@pytest.mark.parametrize(("keys", "title"), [("!", "Looking for warnings"), ("> 2", "Sorting")])
def test_sorting_and_filtering_show_progress_and_can_be_cancelled(sizing, keys, title):
    user = user_with(made_up.pads_in_doubt(20))
    user.press("4")
    sizing.stopped = {"C15"}
    screen = user.press(keys, until="75%")
    assert title in screen and "C15" in screen
    screen = user.press("escape")
    assert f"{title} was cancelled" in screen and "Footings  20 ━" in screen
    sizing.go_on()
    user.wait()
    assert "C19" not in sizing.names
    assert "Footings  20 ━" not in user.press(keys)
    assert sizing.names.count("C14") == 1


def test_keys_typed_behind_a_job_that_is_cancelled_are_dropped_and_that_is_said(sizing):
    user = user_with(made_up.pads_in_doubt(20))
    user.press("4")
    sizing.stopped, before = {"C15"}, user.project
    user.press("! ctrl+a delete", until="2 keys ahead")
    assert "Looking for warnings" in user.press("escape", until="3 keys ahead")
    assert "(2 keys) was not used" in user.press("escape")
    assert user.project is before


def test_a_filtered_list_says_that_it_is_updating_and_then_takes_in_a_new_warning(sizing):
    """With water in the log and their own weight, the pads have nothing to warn of."""
    project = made_up.many_footings(20)
    pads = [replace(pad, footing_unit_weight_kn_m3=20, width_m=4) for pad in project.footing]
    pads[3], pads[7] = replace(pads[3], width_m=1), replace(pads[7], width_m=1)
    hole = replace(project.borehole[0], water_depth_m=0)
    user = user_with(replace(project, footing=tuple(pads), borehole=(hole,)))
    assert "2 of 20, to check" in user.press("4 !")
    sizing.stopped = {"C19"}
    screen = user.press("3 e" + " down" * 6 + " 4 enter f5 down", until="updating")
    assert user.where.record == "C7" and "2 of 20" not in screen
    sizing.go_on()
    assert "20 of 20, to check" in user.wait()


def test_an_order_is_carried_over_a_deletion_and_an_addition():
    before = Arrangement(["A", "B", "C", "D"], order=[3, 2, 1, 0], kept=frozenset({0, 2}))
    assert before.carried_to(["A", "C", "D"])[1:] == ([2, 1, 0], {0, 1})
    assert before.carried_to(["A", "B", "New", "C", "D"])[1:] == ([4, 3, 1, 0, 2], {0, 2, 3})


def test_nothing_is_worked_out_or_drawn_for_keys_with_others_behind_them(sizing, monkeypatch):
    monkeypatch.setattr(pacing, "_LONGEST_FRAME_SECONDS", 60)
    user = user_with(made_up.many_footings(60))
    user.press("4")
    sizing.names, shown, show = [], set(), Panes.show
    monkeypatch.setattr(Panes, "show", lambda panes: (show(panes), shown.add(panes.list.row)))
    user.press("down " * 50 + "e down down down 1 enter 1.1 up 2 enter escape")
    assert shown - {0} == {50} and sizing.names.count("C50") == 1 and "C30" not in sizing.names


def test_a_list_is_copied_with_the_results_that_were_not_yet_known():
    user = user_with(made_up.many_footings(30))
    user.press("4 ctrl+a ctrl+c")
    assert user.clipboard.splitlines()[-1].startswith("C29\t229\t") and "…" not in user.clipboard


def test_rows_that_the_wheel_brings_into_sight_are_filled_in(monkeypatch):
    """Frames wait for every result here, so none of them sees a row missing."""
    monkeypatch.setattr(pacing, "_PATIENCE_SECONDS", 60)
    monkeypatch.setattr(pacing, "_LONGEST_FRAME_SECONDS", 60)
    user = user_with(made_up.many_footings(30))
    assert " C13 " not in user.press("4")
    assert " 213 " in row_of(user.wheel_down("C3", 3), "C13")
    assert user.where.record == "C0"


def test_marks_stay_on_their_records_when_the_order_changes():
    user = user_with(made_up.many_footings(5))
    user.press("4 space down space > 2 > 2 delete")
    assert [footing.id for footing in user.project.footing] == ["C2", "C3", "C4"]


@pytest.mark.parametrize("seed", range(3))
def test_no_key_has_a_footing_worked_out_on_the_event_loop(seed, monkeypatch):
    threads, start = set(), limit_states.Trial.__init__

    def noting_the_thread(trial, *inputs):
        threads.add(threading.current_thread())
        start(trial, *inputs)

    monkeypatch.setattr(limit_states.Trial, "__init__", noting_the_thread)
    scripts = [
        *("g down enter", "s", "w", "p right right", "m", "t", "b", "v v v v", "l", "a", "!", "f1"),
        *("> 4", "ctrl+c", "ctrl+a ctrl+c", "o c", "o p", "tab tab tab", "d", "6", "z", "/ C1"),
        *("= depth enter 1.2 enter", "3 e down 21 enter f5", "e down down down 2 enter", "ctrl+z"),
    ]
    random.Random(seed).shuffle(scripts)
    user = user_with(made_up.pads_in_doubt(3), [(80, 24), LARGE, (200, 60)][seed])
    for number, script in enumerate(scripts):
        user.press(f"f4 e down 19.{number} enter f5 {script}")
        user.press("escape " * (3 if isinstance(user.app.screen, FilePicker) else 2))
    assert threads and threading.main_thread() not in threads
