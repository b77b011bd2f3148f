"""Tests that what is typed lands in the cell that was meant, and that nothing typed is lost."""

from pathlib import Path

import pytest
from textual._xterm_parser import XTermParser

from geophi_tui.project.records import Soil
from geophi_tui.ui.actions import ACTIONS
from geophi_tui.ui.terminal.keys import meant_by
from tests.support.user import CD_TEST, User


@pytest.fixture
def user():
    return User(Path("job.toml"))


def cells(rows, *keys):
    return [tuple(getattr(row, key) for key in keys) for row in rows]


def specimens(user, *keys, test=0):
    return cells(user.project.test[test].specimen, *keys)


STRESSES_AND_PLANE = ("cell_kpa", "deviator_kpa", "plane_deg")


def test_enter_visits_a_column_once_it_is_in_use(user):
    user.press("n 1 50 tab 120 tab 60 enter 100 enter 235 enter 62 enter 200 enter")
    assert specimens(user, *STRESSES_AND_PLANE) == [
        (50, 120, 60),
        (100, 235, 62),
        (200, None, None),
    ]


def test_an_optional_column_is_filled_in_downward_but_whole_rows_are_retyped_across(user):
    user.press(f"{CD_TEST} 300 enter 380 enter escape enter tab tab 60 enter 61 enter 62 enter")
    assert specimens(user, "cell_kpa", "plane_deg") == [(70, 60), (160, 61), (300, 62)]
    user.press("escape enter 71 enter 131 enter 59 enter 161 tab 224 tab 58 enter 301 enter")
    assert specimens(user, *STRESSES_AND_PLANE) == [(71, 131, 59), (161, 224, 58), (301, 380, 62)]


def test_enter_visits_the_columns_in_use_on_the_other_screens(user):
    user.press("6 n escape s 1.5 tab >50 tab tab 70 enter 3 enter 12 enter 65 enter 4.5 enter")
    assert cells(user.project.borehole[0].spt, "depth_m", "n", "refusal", "energy_pct") == [
        (1.5, 50, True, 70),
        (3, 12, False, 65),
        (4.5, None, False, None),
    ]
    user.press("f6 n left A tab 28 tab 110 enter B enter 30 enter 150 enter")
    samples = cells(user.project.correlation[0].sample, "id", "phi_deg", "sbc_kpa")
    assert samples == [("A", 28, 110), ("B", 30, 150)]


def test_the_columns_of_a_paper_sheet_carry_over_only_within_a_type(user):
    user.press("n 3 ctrl+w down space enter 38 enter 76 enter enter 2 enter")
    user.press("50 enter 60 enter 4 enter ctrl+n 5 50 enter 35 enter ctrl+n 3 50 enter 70 enter")
    assert specimens(user, "normal_kpa", "shear_kpa", "ring_div", test=1) == [(50, 35, None)]
    assert specimens(user, "cell_kpa", "deviator_kpa", "ring_div", test=2) == [(50, None, 70)]


def test_one_specimen_may_have_readings_and_the_next_a_ring_reading(user):
    """By hand: 100 and 150 divisions of 1.8 N on 3600 mm² are 50 and 75 kPa."""
    user.press("n 5 ctrl+r 1 50 enter 60 enter 0.01 enter 1.8 enter")
    user.press("0 enter 0 enter 100 enter 70 enter 200 enter 100 enter 300 enter 90 enter")
    user.press("escape down ctrl+w down space enter enter 20 enter ctrl+s")
    user.press("100 enter 150 enter 2 enter")
    result = user.workspace.analysis.test(user.project.test[0])
    assert [s.strength for s in result.specimens] == pytest.approx([50, 75])


@pytest.mark.parametrize(
    ("typing", "soil_of"),
    [
        ("6 n 2 enter", lambda project: project.borehole[-1].layer[0].soil),
        ("1 e down down down down", lambda project: project.test[0].soil),
    ],
)
def test_only_a_whole_name_links_and_a_new_one_is_offered(typing, soil_of):
    user = User(example="site")
    user.press(typing)
    before = user.project
    screen = user.press("Silt enter")
    assert "Add a new soil, Silt" in screen and "Use Silty sand" in screen
    assert user.project is before
    user.press("enter")
    assert (soil_of(user.project), user.project.soil[-1].kind) == ("Silt", "silt")
    user.press("ctrl+z")
    assert user.project is before


def test_a_completion_links_once_it_is_accepted():
    user = User(example="site")
    user.press("6 n 2 enter Silt enter down enter Grey enter")
    assert cells(user.project.borehole[-1].layer, "soil", "description") == [("Silty sand", "Grey")]


def test_typing_on_past_an_offer_accepts_nothing(user):
    user.press("6 n 2 enter Silt enter grey enter 3.5 enter")
    assert (user.project.soil, cells(user.project.borehole[0].layer, "base_m")) == ((), [(2,)])


def test_pasted_layers_offer_to_add_their_soils(user):
    user.press("6 n")
    assert "Soft clay (its kind is clay)" in user.paste("2\tSoft clay\n5\tDense sand")
    user.press("enter")
    assert cells(user.project.soil, "id", "kind") == [("Soft clay", "clay"), ("Dense sand", "sand")]


@pytest.mark.parametrize(
    ("typed", "n", "refusal"),
    [("17", 17, False), (">50", 50, True), ("5/7/10", 17, False), ("50/120", 50, True)],
)
def test_an_spt_is_typed_as_logs_write_it(user, typed, n, refusal):
    user.press(f"6 n ctrl+r 3 enter >60 enter up right {typed} enter")
    assert cells(user.project.borehole[0].spt, "n", "refusal") == [(n, refusal)]


def test_a_typed_log_connects_as_an_imported_one_does(user, geophi):
    Path("log.csv").write_text("Hole,Base (m),Description\nBH1,2,Soft CLAY\nBH1,9,Dense SAND\n")
    geophi("import", "log.csv", "--into", "imported.toml")
    user.press(f"{CD_TEST} escape e down bh1 enter 4 enter escape 6 n")
    user.press("2 enter enter Soft space CLAY enter 9 enter enter Dense space SAND enter")
    imported = User(Path("imported.toml")).project
    assert cells(user.project.soil, "id", "kind") == cells(imported.soil, "id", "kind")
    user.press("f2 e down down down up up BH1 enter")
    assert user.project.test[0].soil == "Dense sand"


_SAND_THEN_CLAY = (
    "6 n 2 enter A enter enter Dense space SAND enter 9 enter enter Soft space CLAY enter"
)


@pytest.mark.parametrize(
    ("then", "kind", "remark"),
    [
        ("", "sand", ""),
        ("up right A enter", None, "A has layers of clay and sand"),
        ("up right A enter up ctrl+k", "clay", "the kind of A is clay"),
        ("up up right right delete", None, "A now has no kind"),
        ("up up right right delete Firm space CLAY enter", "clay", "the kind of A is clay"),
        ("escape delete n 2 enter A enter Soft space CLAY enter", "clay", "the kind of A is clay"),
    ],
)
def test_the_kind_of_a_soil_follows_every_edit_of_its_layers(user, then, kind, remark):
    assert remark in user.press(f"{_SAND_THEN_CLAY} {then}")
    assert cells(user.project.soil[:1], "id", "kind") == [("A", kind)]


def test_a_kind_that_a_name_gives_stays_and_a_layer_that_differs_is_pointed_out():
    user = User(example="site")
    screen = user.press("6 n 2 enter Silty space sand enter Soft space CLAY enter")
    assert "Silty sand is sand, not clay" in screen
    assert user.workspace.analysis.find(Soil, "Silty sand").kind == "sand"


def test_a_soil_that_a_test_uses_keeps_its_kind_when_its_last_layer_goes(user):
    user.press(f"{CD_TEST} escape {_SAND_THEN_CLAY} escape 1 = soil enter A enter")
    user.press("6 enter ctrl+k")
    assert (user.project.test[0].soil, len(user.project.borehole[0].layer)) == ("A", 1)
    assert user.project.soil[0].kind == "sand"


def test_renaming_a_soil_leaves_its_kind_as_it_is(user):
    user.press(f"{_SAND_THEN_CLAY} escape 3 enter down down down delete home B enter")
    assert cells(user.project.soil[:1], "id", "kind") == [("B", None)]


def test_a_test_follows_its_layer_unless_its_soil_was_chosen():
    user = User(example="site")

    def soils():
        return dict(cells(user.project.test, "id", "soil"))

    assert "BH1-4.5 is now in Brown clay" in user.press("6 enter down 5 enter")
    assert soils()["BH1-4.5"] == "Brown clay"
    user.press("escape down down enter down 2 enter")
    assert (soils()["BH3-3.5"], soils()["BH3-2.5"]) == ("Silty sand", "")


def test_naming_a_new_hole_leaves_the_tests_of_another_where_they_are(user):
    user.press(f"{CD_TEST} escape e down BH1 enter escape 6 n escape e BH2 enter")
    assert (user.project.borehole[0].id, user.project.test[0].location) == ("BH2", "BH1")


@pytest.mark.parametrize(
    "again",
    [
        "enter 350 enter",
        "e BH1-2.0 enter",
        "3 t enter",
        "u s",
        "6 enter 0.3 enter",
        "4 = depth space D enter 1.5 enter",
    ],
)
def test_an_edit_that_changes_nothing_says_so(again):
    user = User(example="site")
    screen = user.press(again)
    assert "Nothing changed" in screen and "undoes" not in screen
    assert "Nothing to undo" in user.press("ctrl+z")


def test_under_all_tests_a_new_row_starts_at_its_plane_whatever_the_series_hold():
    user = User(example="thessaloniki")
    user.press("2 home enter ctrl+end 61 enter 28 enter 62 enter 29 enter")
    typed = cells(user.project.test[-2:], "series_pct", "plane_deg", "reported_phi_deg")
    assert typed == [(None, 61, 28), (None, 62, 29)]


def test_a_paste_that_changes_nothing_says_so(user):
    user.press(f"{CD_TEST} up up")
    assert "Nothing changed" in user.paste("70\t130\n160\t223.5")


def test_a_pasted_block_takes_the_units_of_the_grid(user):
    """1 kg/cm² is 98.0665 kPa, by definition."""
    user.press("u k n 5")
    user.paste("Normal stress\tShear stress\n0.5\t0.4\n1\t0.7")
    assert specimens(user, "normal_kpa") == [(49.03325,), (98.0665,)]


def test_a_pasted_block_that_speaks_of_another_unit_is_asked_about(user):
    user.press("n 5")
    user.paste("Normal stress (kg/cm2)\tShear stress\n0.5\t0.4\n1\t0.7")
    assert specimens(user, "normal_kpa") == []


@pytest.mark.parametrize("opening", ["3 t", "o s", "enter ctrl+w", "i down"])
def test_space_ticks_a_line_and_stays_on_it(opening):
    Path("a.csv").touch()
    user = User(example="site")
    before = user.press(opening)
    assert abs(user.press("space").count("[x]") - before.count("[x]")) == 1
    assert user.press("space") == before


@pytest.mark.parametrize("number", "123456")
def test_every_action_on_an_empty_screen_is_harmless(user, number):
    empty = user.project
    for name in ACTIONS.keys() - {"quit"}:
        user.press(f"escape escape {number}")
        user.wait(user.app.run_action(f"command({name!r})"))
        user.press("escape escape")
        if user.project != empty:
            user.press("ctrl+z")
        assert not user.left and user.project == empty, name
    for key in "rtsecap":
        user.press(f"escape escape {number} o {key}")
    assert not user.left and user.project == empty


def test_marks_do_not_follow_into_another_project():
    user = User(example="site")
    assert "1 marked" in user.press("3 space 1 space")
    user.press("ctrl+p Recent enter t")
    assert "marked" not in user.press("1") and "marked" not in user.press("3")


def test_quitting_from_a_dialog_keeps_the_cell_that_is_being_typed():
    user = User(example="site")
    user.press("ctrl+p Project, enter Bypass ctrl+q")
    assert user.project.project.name == "Bypass" and not user.left


@pytest.mark.parametrize("typing", ["3 s 12.75", "ctrl+o 12.75", "enter 12.75q"])
def test_quitting_asks_before_it_drops_what_is_being_typed(typing):
    user = User(example="site")
    assert "not in the project yet" in user.press(f"{typing} ctrl+q")
    assert "12.75" in user.press("enter") and not user.left


@pytest.mark.parametrize("character", "03bfnT/ \r\x13")
def test_escape_with_a_key_hard_behind_it_is_two_keys(user, character):
    parser = XTermParser()
    events = [*parser.feed(f"\x1b{character}"), *parser.feed("\x1b[A")]
    (alone,) = (key.key for event in parser.feed(character) for key in meant_by(event))
    assert [key.key for event in events for key in meant_by(event)] == ["escape", alone, "up"]


def test_the_footer_is_right_after_a_resize_in_the_middle_of_an_entry(user):
    assert "Readings" in user.press("n 1 5").splitlines()[-1]
    for size in (120, 40), (80, 24):
        footer = user.resize(size).splitlines()[-1]
        assert "Esc Back" in footer and "Quit" in footer


def test_named_plane_angles_land_in_the_columns_as_they_are_shown(user):
    user.press(f"{CD_TEST} escape 2 enter down left S4 enter 60 enter 26 enter S5 enter 61 enter")
    assert cells(user.project.test[1:], "id", "plane_deg", "reported_phi_deg") == [
        ("S4", 60, 26),
        ("S5", 61, None),
    ]


def test_the_stress_from_a_ring_reading_is_shown_in_its_row():
    """By hand: 98 divisions of 1.25 N on 3600 mm² are 34.0 kPa."""
    user = User(Path("job.toml"), size=(120, 40))
    user.press("n 5 ctrl+w down space enter 60 enter 25 enter enter 1.25 enter")
    assert "(34.0)" in user.press("50 enter 98 enter 3 enter")


def test_keys_typed_before_a_page_is_drawn_scroll_it():
    slowly, at_once = User(example="site"), User(example="pilani")
    for user, scripts in ((slowly, ["f1", "down down down"]), (at_once, ["f1 down down down"])):
        for script in scripts:
            user.press(script)
        assert user.app.screen.page.scroll_offset.y == 3


def test_a_hole_with_no_water_level_names_the_key_that_leads_to_it(user):
    shown = user.press("6 n 3 enter enter Loose space SAND enter escape")
    assert "Press e to see its details, with the Water depth." in shown
    shown = user.press("e down 2 enter escape")
    assert user.project.borehole[0].water_depth_m == 2 and "Press e" not in shown
