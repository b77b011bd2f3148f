"""A number that was meant for a column which Enter skips does not land in the next row."""

from pathlib import Path

import pytest

from tests.support.user import User

TRIAXIAL = "cell_kpa deviator_kpa plane_deg"
CU = "cell_kpa back_kpa pore_kpa deviator_kpa plane_deg"


@pytest.fixture
def user():
    return User(Path("job.toml"))


def specimens(user, *keys):
    return [tuple(getattr(each, key) for key in keys) for each in user.project.test[0].specimen]


def test_the_first_row_says_which_column_enter_would_skip(user):
    hint = "Enter skips plane; Tab goes there."
    assert hint in user.press("n 1 100 enter 235")
    assert hint not in user.press("tab 60 enter up right")


@pytest.mark.parametrize(
    ("number", "keys", "first", "second"),
    [
        (1, TRIAXIAL, (100, 235, 60), (200, 460, 62)),
        (1, TRIAXIAL, (50, 120, 60), (100, 235, 62)),
        (1, TRIAXIAL, (25, 70, 58), (50, 130, 59)),
        (2, CU, (350, 300, 320, 90, 57), (400, 300, 345, 150, 58)),
        (3, TRIAXIAL, (100, 84, 50), (200, 88, 45)),
        (4, "deviator_kpa plane_deg", (120, 52), (115, 50)),
        (5, "normal_kpa shear_kpa residual_kpa", (50, 38, 25), (100, 70, 48)),
    ],
)
def test_a_sheet_typed_with_enter_alone_is_asked_about_once(user, number, keys, first, second):
    shown = user.press(f"n {number} {' enter '.join(map(str, first))} enter")
    assert f"Where does {first[-1]} belong?" in shown and not user.faults()
    user.press(f"enter {' enter '.join(map(str, second))} enter")
    assert specimens(user, *keys.split()) == [first, second]


def test_the_angle_is_noticed_in_any_unit_of_stress(user):
    user.press("u kg enter n 1 0.5 enter 1.42 enter 60 enter enter")
    assert specimens(user, "cell_kpa", "plane_deg") == [(pytest.approx(49.03, abs=0.01), 60)]


def test_an_angle_from_the_axis_is_asked_about_too(user):
    assert "Where does 30 belong?" in user.press("n 1 50 enter 140 enter 30 enter")


def test_tabbing_past_the_end_of_a_sheet_says_how_to_start_the_next_row(user):
    shown = user.press("n 5 50 tab 36 tab 17 tab 100 tab")
    assert "to start the next row, press Esc and then Enter" in shown
    user.press("escape enter 100 tab 58 tab")
    assert specimens(user, "normal_kpa", "shear_kpa") == [(50, 36), (100, 58)]


def test_a_description_typed_under_soil_is_offered_its_own_column(user):
    user.press("6 n 2.2 enter Firm space brown space sandy space CLAY enter enter 6 enter")
    layers = [(x.base_m, x.soil, x.description) for x in user.project.borehole[0].layer]
    assert layers == [(2.2, "Firm clay", "Firm brown sandy CLAY"), (6, "", "")]


def test_a_falling_cell_pressure_can_be_kept(user):
    user.press("n 1 200 enter 460 enter 50 enter down enter 120 enter 45 enter 110 enter")
    assert specimens(user, "cell_kpa", "deviator_kpa") == [(200, 460), (50, 120), (45, 110)]


@pytest.mark.parametrize(
    ("number", "typed"),
    [
        (1, (25, 70, 50)),
        (1, (40, 95, 60)),
        (1, (100, 235, 50)),
        (5, (25, 60, 50)),
        (5, (50, 38, 90)),
    ],
)
def test_a_usual_second_stress_is_taken_with_no_question(user, number, typed):
    user.press(f"n {number} {' enter '.join(map(str, typed))} enter")
    key = "normal_kpa" if number == 5 else "cell_kpa"
    assert specimens(user, key) == [(typed[0],), (typed[2],)]


def test_a_column_that_is_typed_downward_is_taken_with_no_question(user):
    user.press("n 1 200 down 50 down")
    assert specimens(user, "cell_kpa") == [(200,), (50,)]


def test_typing_on_past_the_question_changes_nothing_and_esc_keeps_the_entry(user):
    shown = user.press("n 1 100 enter 235 enter 60 enter 200 enter 460 enter")
    assert "Nothing is chosen" in shown
    user.press("escape")
    assert specimens(user, "cell_kpa", "plane_deg") == [(100, None)]
    assert user.app.focused.value == "60"


def test_enter_visits_every_column_of_a_hole_s_first_laboratory_result(user):
    user.press("6 n 3 enter enter Firm space CLAY enter escape l")
    user.press("1.5 enter 45 enter 22 enter enter enter enter enter 2.5 enter 48 enter 23 enter")
    rows = user.project.borehole[0].lab
    typed = [(row.depth_m, row.liquid_limit_pct, row.plastic_limit_pct) for row in rows]
    assert typed == [(1.5, 45, 22), (2.5, 48, 23)]
