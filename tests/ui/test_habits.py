"""What a spreadsheet's user reaches for, and the slips that put numbers in the wrong place."""

from pathlib import Path

import pytest

from geophi_tui.project.readings import split_readings
from tests.support.user import CD_TEST, User

THREE = "n 1 100 enter 200 enter 50 enter 120 enter 200 enter 390 enter"


@pytest.fixture
def user():
    return User(Path("p.toml"))


@pytest.fixture
def site():
    return User(example="site")


def cells(user):
    return [specimen.cell_kpa for specimen in user.project.test[0].specimen]


def test_the_readings_menu_keeps_its_numbers_and_one_key_leads_on(user):
    first = "n 3 ctrl+r 2 100 enter enter 50 enter 100 enter enter enter 0 enter 0 enter 1 enter 9"
    assert "Next specimen" in user.press(f"{first} enter")
    user.press("escape down ctrl+r 2 escape up ctrl+r ctrl+r ctrl+r")
    columns = [split_readings(s.readings).keys for s in user.project.test[0].specimen]
    assert columns == [("displacement_mm", "load_n")] * 3
    user.press("300 enter enter enter enter 0 enter 0 enter 1 enter 8 enter")
    test = user.project.test[0]
    assert (test.diameter_mm, split_readings(test.specimen[2].readings).lines[1]) == (50, "1,8")


def test_a_two_column_shear_box_sheet_does_not_shift(user):
    user.press("n 5 ctrl+r 3 50 enter enter 0 enter 0 enter 1 enter 30 enter")
    assert list(split_readings(user.project.test[0].specimen[0].readings).lines) == ["0,0", "1,30"]


def test_a_paste_that_belongs_on_another_screen_asks(user):
    user.press("3")
    assert "Paste elsewhere?" in user.paste("test\ttype\tphi\nA\tcd\t30\nB\tcd\t31")
    user.press("enter")
    assert user.project.test == ()


def test_a_grid_offers_only_keys_that_work_in_it(user):
    header, *_, footer = user.press(CD_TEST).split("\n")
    assert "F5 Footings" in header and "^R Readings" in footer and " n New" not in footer
    assert "duplicate Specimen 2" in user.press("up ctrl+d")


def test_enter_passes_over_links_with_nothing_to_link_to(user):
    user.press("4 n sq enter 2 enter 1 enter 0 enter 30 enter enter 18 enter")
    assert user.project.footing[0].unit_weight_kn_m3 == 18


def test_sums_in_a_cell(user):
    assert "2*9.81 kPa = 19.62" in user.press("n 1 90-35 enter 2*9.81 space kPa enter")
    specimen = user.project.test[0].specimen[0]
    assert (specimen.cell_kpa, specimen.deviator_kpa) == (55, 19.62)


def test_rows_sort_fill_exclude_copy_and_delete_together(user):
    user.press(f"{THREE} ctrl+l")
    assert cells(user) == [50, 100, 200]
    user.press("up up up shift+down shift+right ctrl+c")
    assert user.clipboard == "50\t120\n100\t200\n"
    user.press("ctrl+x")
    assert [s.excluded for s in user.project.test[0].specimen] == [True, True, False]
    user.press("ctrl+d")
    assert cells(user) == [50, 50, 200]
    user.press("ctrl+k")
    assert cells(user) == [200]


def test_the_list_sorts_and_marked_records_take_a_field(site):
    site.press("> 5 home space down space = location enter Yard enter")
    assert {test.id for test in site.project.test if test.location == "Yard"} == {
        "TP1-0.8",
        "BH3-1.0",
    }
    assert "Location" in site.press("escape z")


def test_the_mouse(site):
    site.click("BH2-1.5")
    assert site.where.record == "BH2-1.5"
    assert "by su" in site.click(" su ")
    site.click("Footings")
    assert site.where.screen == "footings"
    site.click("New")
    assert len(site.project.footing) == 7
    site.click("Depth D")
    site.press("2.5")
    site.click("Tests")
    assert site.project.footing[6].depth_m == 2.5
    assert "mouse is off" in site.press("ctrl+p mouse enter")


def test_rare_fields_are_folded_until_asked_for(site):
    assert "Space shows" in site.press("3 e end")
    assert "Specific gravity" in site.press("space end")


def test_what_is_typed_after_a_refusal_replaces_it(user):
    user.press("n 1 -5 enter 20 enter")
    assert cells(user) == [20]
