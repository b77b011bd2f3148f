"""The things to settle on the Footings screen. Keys come in one burst, as over a slow link."""

from pathlib import Path

import pytest
from msgspec.structs import replace

from geophi_tui import save_project
from geophi_tui.project.records import Footing, Settings, Soil
from tests.support.ground import hole_of, pad, site
from tests.support.user import User

CLAY = Soil("Clay [b]x", 19, kind="clay", c_kpa=10, phi_deg=30, mv_m2_mn=0.02)
SAND = Soil("Sand", 18, 20, kind="sand", phi_deg=32, youngs_modulus_kpa=80_000)
ON_CLAY = site(
    [CLAY], hole_of([(30, CLAY.id, "Firm CLAY")], water_depth_m=30), pad(vertical_kn=360)
)


def user_on(project, size=(80, 24)):
    save_project(project, "p.toml")
    user = User(Path("p.toml"), size=size)
    user.press("4")
    return user


@pytest.mark.parametrize("size", [(80, 24), (120, 40), (200, 60)])
def test_enter_goes_to_the_field_with_the_estimate_offered(size):
    user = user_on(ON_CLAY, size)
    assert "1 thing to settle" in user.screen and "1 The su of Clay [b]x, 40 kPa" in user.screen
    assert "35 kPa" not in user.screen and "35 kPa" in user.press("g")
    assert "Design su 40 kPa" in " ".join(user.press("enter").split())
    assert user.project == ON_CLAY
    screen = user.press("enter f5")
    assert user.project.soil[0].su_kpa == 40
    assert "PASSES" in screen and "to settle" not in screen.lower()


@pytest.mark.parametrize(
    ("keys", "su"), [("55 enter", 55), ("escape", None), ("enter ctrl+z", None)]
)
def test_the_offer_can_be_replaced_or_left(keys, su):
    user = user_on(ON_CLAY)
    user.press(f"g enter {keys}")
    assert user.project.soil[0].su_kpa == su


def test_the_offer_is_in_the_projects_units():
    user = user_on(replace(ON_CLAY, project=Settings(units="tonne")))
    assert "4.08 t/m²" in " ".join(user.press("g enter").split())
    user.press("enter")
    assert user.project.soil[0].su_kpa == pytest.approx(40, abs=0.02)


def test_each_line_leads_to_its_own_field():
    hole = hole_of([(3, "Sand")], struck_m=2.5)
    user = user_on(site([SAND], hole, pad(vertical_kn=1200)))
    user.press("g down enter enter")
    assert user.project.borehole[0].water_depth_m == 2.5
    user.press("f5 g enter 30 enter Sand enter")
    assert [(x.base_m, x.soil) for x in user.project.borehole[0].layer] == [
        (3, "Sand"),
        (30, "Sand"),
    ]
    assert "F has nothing to settle" in user.press("f5 g")


def test_a_base_in_fill_is_offered_the_natural_ground():
    user = user_on(site([Soil("Fill", kind="fill"), SAND], hole_of([(1.85, "Fill"), (30, "Sand")])))
    user.click("Take the base down")
    assert "PASSES" in user.press("enter")
    assert user.project.footing[0].depth_m == 1.85


def test_a_footing_like_another_is_settled_on_the_one_that_holds_its_ground():
    pattern = pad(borehole="", su_kpa=60, unit_weight_kn_m3=19, vertical_kn=None)
    user = user_on(replace(ON_CLAY, footing=(pattern, Footing("C1", like="F", vertical_kn=500))))
    user.press("down g enter 28 enter")
    assert [footing.phi_deg for footing in user.project.footing] == [28, None]


def test_the_list_is_left_when_an_undo_empties_it():
    user = user_on(replace(ON_CLAY, soil=(replace(CLAY, su_kpa=40),)))
    user.press("3 e" + " down" * 6 + " delete f5 g ctrl+z 4")
    assert user.app.records_screen.state.pane == "list" and "To settle" not in user.screen


def test_a_short_list_leaves_the_answer_its_room():
    user = User(example="site")
    screen = user.press("4 end g")
    assert all(words in screen for words in ("█", "Safe net", "1.1 m deep.", "su on the soil."))
    assert "Assumes" not in screen and "Assumes" in user.press("w")
