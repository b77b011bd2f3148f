"""What stops the user names its cause and a key, in words and not in the keys of the file."""

import re
from pathlib import Path

import pytest
from msgspec.structs import replace

from geophi_tui import calculate, load_project, save_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import (
    FORMAT,
    RECORD_KINDS,
    Correlation,
    Footing,
    Project,
    Sample,
    Soil,
)
from geophi_tui.report.accounts.footing.verdicts import ways_to_pass
from tests.support.ground import analysed, hole_of, pad, site
from tests.support.looking import FILE_KEYS
from tests.support.user import CD_TEST, User

SITE = load_project(example_path("site"))
RING = "n 3 ctrl+w down space enter 38 enter 76 enter escape 50 enter 60 enter 4 enter"


@pytest.mark.parametrize(
    ("keys", "cause", "way_on"),
    [
        (RING, "needs the ring constant", "Press ctrl+t to fill in Ring, per division"),
        (f"{RING} escape", "needs the ring constant", "Press e to fill in Ring, per division"),
        ("4 n escape", "Needs its width", "Press e"),
        ("3 n escape f escape", "it has no tests", "Press F4 for Soils"),
        ("6 n 3 enter down left 2 enter escape", "Layer 2 ends at 2 m", "Press Enter"),
        ("5 n 30 enter 100 enter escape", "needs 2 fit samples", "Press Enter"),
        (f"{CD_TEST} escape x", "To exclude a specimen", "press x"),
    ],
)
def test_what_stops_a_result_names_the_key_that_mends_it(keys, cause, way_on):
    user = User(Path("job.toml"))
    screen = user.press(keys)
    assert cause in screen and way_on in screen, screen
    assert not user.faults()


@pytest.mark.parametrize(("method", "field"), [("is6403", "Vertical"), ("en1997", "Permanent")])
def test_a_variable_load_alone_is_not_said_to_be_no_load(method, field):
    project = Project(FORMAT, footing=(Footing("F1", method=method, depth_m=1, variable_kn=150),))
    (error,) = calculate(project)["footings"][0]["errors"]
    assert f"type it as {field} load" in error["message"]


def test_a_water_level_below_the_hole_is_said_to_be_there_and_takes_one_row():
    user = User(Path("job.toml"), size=(120, 40))
    said = "which is below the end of the hole"
    assert said in user.press("6 n 10 enter enter Loose space SAND enter escape e down 28 enter")
    lines = user.screen.split("\n")
    end = next(row for row, line in enumerate(lines) if "End of hole" in line)
    assert "28.0 ▽" in lines[end + 1]
    assert said not in user.press("up 2.8 enter")


def test_an_spt_says_what_it_leaves_out_and_warns_if_it_is_far_below_its_hole():
    user = User(Path("job.toml"))
    user.press("6 n 10 enter enter Dense space SAND enter ctrl+r")
    assert "50/75mm is a refusal, and is kept only as >50." in user.press("10 enter 50/75mm enter")
    assert "is kept only" not in user.press("9 enter >50 enter")
    assert not user.workspace.analysis.borehole(user.project.borehole[0]).concerns
    assert "! SPT 1, 3: in no layer" in user.press("35 enter 12 enter")


def test_a_shallow_hole_is_not_said_to_lack_a_strength():
    hole = hole_of([(3, "A", "Dense SAND")], water_depth_m=2)
    result = analysed(site([Soil("A", 19, kind="sand")], hole, pad(vertical_kn=480)))
    assert ways_to_pass(result) == ["To check the ground below the hole, log it deeper."]


def test_of_two_checks_that_set_the_width_the_one_that_governs_is_named():
    loaded = {"vertical_kn": 300, "min_width_m": 0.5, "width_step_m": 0.5}

    def footing(width):
        hole = hole_of([(30, "A", "SAND")], spt=[(1.5, 12)], water_depth_m=30)
        sand = Soil("A", 19, kind="sand", phi_deg=36)
        return analysed(site([sand], hole, pad(width_m=width, **loaded)))

    sized, narrower = footing(None), footing(0.5).assessment
    assert narrower.governing.name == "bearing" and narrower.checks["settlement"].fails
    assert sized.width_set_by.name == sized.assessment.governing.name == "settlement"


def test_a_soil_whose_tests_give_no_strength_is_not_said_to_have_none():
    user = User(Path("job.toml"))
    screen = user.press("n 1 ctrl+n 1 escape 3 n escape t ctrl+a enter f escape")
    assert "its 2 tests cannot give one" in screen and "no tests" not in screen


@pytest.mark.parametrize("table", RECORD_KINDS)
def test_an_impossible_value_is_named_by_its_label_and_programs_are_told_its_key(table):
    record = getattr(SITE, table)[0]
    for key, spec in record.fields().items():
        if spec.base is float:
            wrong = replace(record, **{key: 2e10})
            analysis = Analysis(replace(SITE, **{table: (wrong, *getattr(SITE, table)[1:])}))
            error = analysis.result(wrong).errors[0]
            shown = error.shown(analysis.display)
            assert spec.label in shown and not FILE_KEYS & set(re.findall(r"\w+", shown))
            assert f"({key})" in error.message


def test_x_offers_a_sample_outside_the_band_that_pulls_nothing():
    """Eleven samples lie within 1 kPa of 10 φ - 150. A check sample at φ 30 is 40 above."""
    samples = [Sample(str(n), 25 + n, 100 + 10 * n + (-1) ** n) for n in range(11)]
    correlation = Correlation("C", sample=(*samples, Sample("odd", 30, 190, "verify")))
    save_project(Project(FORMAT, correlation=(correlation,)), Path("job.toml"))
    user = User(Path("job.toml"))
    assert "Sample odd  outside the 95 % band" in user.press("x")
    user.press("enter")
    assert [s.id for s in user.project.correlation[0].sample if s.use == "excluded"] == ["odd"]


def test_the_example_has_one_record_with_a_warning_on_each_screen():
    user = User(example="site", size=(120, 50))
    for number in "123456":
        user.press(f"{number} !")
        assert len(user.app.records_screen.matching()) == 1, number
    footings = calculate(SITE)["footings"]
    assert all(each["verdict"] == "passes" and not each["unchecked"] for each in footings)


def test_a_figure_that_was_worked_out_is_shown_short_and_kept_whole():
    user = User(Path("job.toml"))
    screen = user.press("n 1 847/12 enter 130 enter")
    assert " 70.6 " in screen and user.project.test[0].specimen[0].cell_kpa > 70.5833
    assert "70.5833" in user.press("up ctrl+e")


def test_a_stray_sample_cannot_hide_in_the_band_that_it_widens():
    """By hand, the other six lie within 5 kPa of 19.3 φ - 405, which gives 213 at 32°."""
    user = User(Path("job.toml"))
    pairs = [28, 140, 30, 175, 31, 190, 32, 410, 33, 232, 35, 270, 36, 295]
    user.press("5 n " + " ".join(f"{number} enter" for number in pairs))
    result = user.workspace.analysis.correlation(user.project.correlation[0])
    assert [point.y for point in result.outliers] == [410] and not result.outside_band
    assert "Sample 4 is far from the line" in user.screen
    assert "Sample 4 is far" not in user.press("escape x enter")


def test_a_test_below_the_end_of_its_hole_says_so():
    user = User(example="site")
    screen = user.press("e down down 20 enter escape")
    assert "BH1 ends at 15 m, above this test" in screen and "Press e to check its Depth" in screen
    user.press("6 enter down down down 25 enter")
    assert not user.workspace.analysis.test(user.project.test[0]).concerns


def test_a_slip_in_one_undrained_specimen_is_marked_on_its_row():
    user = User(Path("job.toml"))
    screen = user.press("n 3 50 enter 84 enter 100 enter 880 enter 200 enter 90 enter")
    assert "Specimen 2 gives su 440" in screen and "!2" in screen and "!1" not in screen


def test_the_mean_of_planes_is_also_given_without_one_that_cannot_be_right():
    """2 x 60 - 90 - 27 is 3, and 2 x 30 - 90 - 27 is -57."""
    user = User(Path("job.toml"))
    screen = user.press("2 n Mix enter 5 enter 60 enter 27 enter 10 enter 30 enter 27 enter escape")
    assert "mean -27.0°" in screen
    assert "This includes P2, with φ ≤ 0. The mean of the others is 3.0°" in screen


def test_a_footing_that_no_width_carries_still_lists_its_load():
    user = User(example="site", size=(120, 40))
    user.press("4 end = permanent enter 987000 enter")
    footing = user.workspace.analysis.footing(user.project.footing[-1])
    load = 987000 + footing.record.variable_kn
    assert footing.assessment is None and f">{load:.0f}" in user.screen
