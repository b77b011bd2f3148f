"""A footing's checks, load cases and verdict."""

import csv
import io
import json
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from geophi_tui import bearing_capacity, calculate, load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.mechanics.bearing.loads import Load, Variable, shares_of
from geophi_tui.project import edits
from geophi_tui.project.records import (
    FORMAT,
    Action,
    FactorOverride,
    Footing,
    Project,
    Settings,
    Soil,
)
from geophi_tui.report.accounts.subjects import account_of
from geophi_tui.report.formats.csv import as_csv
from tests.support.results import codes, footing_result, triaxial

DATA = Path(__file__).parents[2] / "data"
PAD = {"shape": "square", "phi_deg": 32, "unit_weight_kn_m3": 19}
STIFF = {"soils": (Soil("S", 19, youngs_modulus_kpa=40_000),), "soil": "S"}
METHODS = ("is6403", "meyerhof", "hansen", "vesic", "en1997")


def account(soils=(), **keys):
    footing = Footing("F", **{"width_m": 2.0, "depth_m": 1.0} | PAD | keys)
    return account_of(Analysis(Project(FORMAT, soil=soils, footing=(footing,))), "footing", footing)


@pytest.mark.parametrize(
    "row", list(csv.DictReader((DATA / "verdicts.csv").open())), ids=lambda row: row["id"]
)
def test_each_check_agrees_with_a_separate_calculation(row):
    results = calculate(load_project(DATA / "verdicts.toml"))["footings"]
    result = next(each for each in results if each["id"] == row["id"])
    assert result["verdict"] == row["verdict"]
    for check in ("bearing", "sliding", "overturning", "flotation"):
        assert (result["checks"][check] or 0) == approx(float(row[check] or 0), rel=0.01, abs=5e-4)


def test_a_bridge_pier_with_moments_both_ways():
    """FHWA GEC 6, appendix B, example 1."""
    keys = PAD | {"width_m": 4.9, "phi_deg": 35, "moment_b_knm": 620, "moment_l_knm": 944.5}
    result = footing_result(**keys, vertical_kn=8070)
    case = result["cases"]["bearing"]
    assert (case["eccentricity_b_m"], case["eccentricity_l_m"]) == approx((0.077, 0.117), abs=5e-4)
    assert 8070 / result["effective_area_m2"] == approx(364, abs=1)
    pushed = footing_result(
        **keys, vertical_kn=8070 + 1159, horizontal_b_kn=209, base_friction_deg=35
    )
    assert 1.5 / pushed["checks"]["sliding"] == approx(31, abs=0.1)


def test_water_comes_off_the_load_in_the_long_term_alone():
    """By hand, after EM 1110-1-1905 equation 5-2: U = 9.81 x 1.5 x 4 = 58.86 kN."""
    keys = {"shape": "square", "unit_weight_kn_m3": 20, "depth_m": 2, "water_depth_m": 0.5}
    drained = footing_result(**keys, phi_deg=30, vertical_kn=400, moment_b_knm=50)
    assert drained["cases"]["bearing"]["effect"] == approx(341.14)
    assert drained["checks"]["overturning"] == approx(3 * 50 / 341.14 / 2)
    assert drained["checks"]["flotation"] == approx(58.86 / 360)
    assert footing_result(**keys, su_kpa=60, vertical_kn=400)["cases"]["bearing"]["effect"] == 400


def test_sliding_on_clay_and_a_national_factor():
    """By hand: 1.5 x 60 / (4 x 50); under DA2, 1.5 x 60 x 1.1 / (4 x 50)."""
    keys = {"shape": "square", "unit_weight_kn_m3": 19, "su_kpa": 50, "horizontal_b_kn": 60}
    assert footing_result(**keys, vertical_kn=200)["checks"]["sliding"] == approx(0.45)
    keys |= {"method": "en1997", "design_approach": "DA2", "permanent_kn": 200}
    assert footing_result(**keys)["checks"]["sliding"] == approx(0.495)
    annex = (FactorOverride("DA2", sliding=1.0),)
    assert footing_result(**keys, partial_factors=annex)["checks"]["sliding"] == approx(0.45)
    assert "adhesion_only" in codes(footing_result(**keys))


def test_a_base_rougher_than_the_soil_slides_in_the_soil():
    result = footing_result(**PAD, vertical_kn=300, horizontal_b_kn=100, base_friction_deg=40)
    assert result["checks"]["sliding"] == approx(1.5 * 100 / (300 * math.tan(math.radians(32))))
    assert "base_friction_high" in codes(result)


def test_a_circle_overturns_at_six_tenths_of_its_radius():
    keys = PAD | {"shape": "circle", "vertical_kn": 100, "moment_b_knm": 30, "moment_l_knm": -40}
    assert footing_result(**keys)["checks"]["overturning"] == approx(0.5 / 0.6)


def test_groups_never_act_together_and_one_action_leads():
    variables = [
        Variable("snow", Load(1), psi0=0.5),
        Variable("left", Load(1), "Wind", 0.6),
        Variable("right", Load(1), "wind", 0.6),
    ]
    alone = {(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)}
    paired = {(1, 0.6, 0), (0.5, 1, 0), (1, 0, 0.6), (0.5, 0, 1)}
    assert set(map(tuple, shares_of(variables))) == alone | paired


def test_each_check_names_its_own_worst_case():
    """By hand: bearing 1.35 x 300 + 1.5 x 200 + 0.9 x 80; overturning 3 x (90 + 20) / 260 / 2."""
    actions = (
        Action("Floor", vertical_kn=200, psi0=0.7),
        Action("Down", vertical_kn=80, group="Wind", psi0=0.6),
        Action("Up", vertical_kn=-40, horizontal_b_kn=-20, moment_b_knm=-90, group="Wind"),
    )
    keys = PAD | {"method": "en1997", "design_approach": "DA2", "permanent_kn": 300}
    assert footing_result(**keys, action=actions[:2])["cases"]["bearing"]["effect"] == approx(777)
    result = footing_result(**keys, action=actions, load_height_m=1)
    assert result["checks"]["overturning"] == approx(3 * 110 / 260 / 2)
    assert result["checks"]["flotation"] == approx(40 / 270)
    assert result["cases"]["sliding"]["case"] == "permanent + 1.5 × Up"


@pytest.mark.parametrize(
    ("keys", "check"),
    [
        ({"vertical_kn": 100, "moment_b_knm": 150}, "overturning"),
        ({"vertical_kn": 100, "horizontal_b_kn": 150}, "sliding"),
        ({"vertical_kn": 100, "action": (Action("Up", vertical_kn=-150),)}, "flotation"),
        (
            {"method": "en1997", "permanent_kn": 100, "action": (Action("Up", vertical_kn=-80),)},
            "bearing",
        ),
    ],
)
def test_a_load_that_nothing_resists_is_a_failure_with_a_figure(keys, check):
    result = footing_result(**PAD | STIFF | keys)
    assert (result["verdict"], result["governing_check"], result["errors"]) == ("fails", check, [])
    assert result["checks"]["bearing"] == 1000
    shown = account(**STIFF | keys)
    assert all(page.build() for page in shown.pages) and all(p.build() for p in shown.plots)


@pytest.mark.parametrize(
    ("keys", "code", "cause"),
    [
        ({"moment_b_knm": 5}, "incomplete", "needs the vertical load"),
        (
            {"vertical_kn": 9, "shape": "strip", "moment_l_knm": 5},
            "invalid_value",
            "along its length",
        ),
        ({"vertical_kn": 9, "action": (Action("A"), Action("A"))}, "duplicate_id", "given twice"),
        ({"vertical_kn": 9, "action": (Action("A", psi0=2),)}, "invalid_value", "Action A: ψ0"),
        (
            {
                "vertical_kn": 9,
                "action": tuple(Action(f"A{n}", vertical_kn=n + 1) for n in range(17)),
            },
            "too_many_cases",
            "group",
        ),
    ],
)
def test_loads_that_cannot_be_combined_name_the_cause(keys, code, cause):
    (error,) = footing_result(**PAD | keys)["errors"]
    assert error["code"] == code and cause in error["message"]


def test_a_permanent_uplift_is_not_netted_off_the_weight():
    anchor = Action("Anchor", "permanent", -980)
    result = footing_result(**PAD, permanent_kn=1000, action=(anchor,))
    assert (result["verdict"], result["checks"]["flotation"]) == ("fails", approx(980 / 900))


@pytest.mark.parametrize(
    ("keys", "code", "figure"),
    [
        ({"action": (Action("Wind", vertical_kn=-195),)}, "floats_if_factored", "108 %"),
        ({"horizontal_b_kn": 100, "horizontal_action": "permanent"}, "slides_if_apart", "127 %"),
    ],
)
def test_a_stricter_reading_of_the_partial_factors_that_fails_is_said(keys, code, figure):
    """By hand: 1.5 x 195 / (0.9 x 300), and 1.35 x 100 x 1.1 / (300 tan 21.33)."""
    keys = PAD | keys | {"method": "en1997", "design_approach": "DA2", "width_m": 3}
    result = footing_result(**keys, permanent_kn=300)
    assert (result["verdict"], codes(result)[0]) == ("passes", code)
    assert figure in result["warnings"][0]["message"]


def test_a_footing_that_no_width_can_save_fails():
    result = footing_result(**PAD, width_m=None, vertical_kn=100, horizontal_b_kn=90)
    assert (result["verdict"], codes(result, "errors")) == ("fails", ["no_width"])
    assert "sliding" in result["errors"][0]["message"]


def test_sizing_without_the_footings_weight_says_so():
    """By hand: Annex D gives 5.14 x 1.2 x 30 + 38 = 223.1 kPa; net / 3 + 38 is 99.7 kPa."""
    keys = {"method": "en1997", "shape": "square", "su_kpa": 30, "unit_weight_kn_m3": 19}
    keys |= {"depth_m": 2, "vertical_kn": 500, "width_m": None}
    bare = footing_result(**keys)
    assert (bare["width_m"], bare["unchecked"]) == (2.3, ["long_term", "settlement", "own_weight"])
    keys["footing_unit_weight_kn_m3"] = 22
    weighed = footing_result(**keys | {"width_m": 2.3})
    assert weighed["utilisation"] == approx((500 / 2.3**2 + 44) / 99.7, rel=1e-3)
    assert (footing_result(**keys)["width_m"], weighed["verdict"]) == (3.0, "fails")


def test_a_clay_linked_to_a_cu_test_is_checked_on_its_su():
    """By hand: IS 6403 gives 5.142 x 60 x 1.3 x 1.1 / 3 = 147.1 kPa."""
    test = triaxial((50, 170), (100, 285), (200, 515), soil="Clay")
    keys = {"tests": (test,), "strength_from": "T", "shape": "square"}
    alone = footing_result(**keys, soils=(Soil("Clay", 19, kind="clay"),))
    both = footing_result(**keys, soils=(Soil("Clay", 19, kind="clay", su_kpa=60),))
    assert alone["unchecked"] == ["short_term", "settlement"] and alone["q_safe_net_kpa"] > 250
    assert (both["unchecked"], both["q_safe_net_kpa"]) == (["settlement"], approx(147.1, abs=0.1))


def test_a_pad_that_the_tests_beneath_it_would_fail_is_not_green():
    """By hand: on su 20, 500 / 4 over 5.142 x 20 x 1.43 / 3 + 19 is 184 %."""
    tests = tuple(
        triaxial((100, 2 * su), name=f"U{depth}", kind="uu", soil="Clay", depth_m=depth)
        for depth, su in ((2, 20), (9, 100), (15, 120))
    )
    clay = Soil("Clay", 19, c_kpa=20, phi_deg=30)
    result = footing_result(
        tests=tests, soils=(clay,), soil="Clay", shape="square", vertical_kn=500
    )
    (thing,) = result["to_settle"]
    assert (thing["code"], thing["utilisation"]) == ("weaker_nearby", approx(1.84, abs=0.005))
    assert "fails_on_nearby" in {note["code"] for note in result["warnings"]}


@pytest.mark.parametrize("load", ["10kip", "10kip/ft", "10000 lbf"])
def test_a_force_on_a_strip_is_per_foot_in_us_units(geophi, load):
    flags = ("--phi", 30, "--width", 2, "--depth", 1, "--gamma", 18, "--units", "us")
    assert "V 10.00 kip/ft" in geophi("bearing", *flags, "--vertical", load).stdout


def test_a_change_of_shape_keeps_the_loads_as_they_are_shown():
    footing = Footing(
        "F", shape="square", vertical_kn=44.482216, action=(Action("W", moment_b_knm=1.355818),)
    )
    project = Project(FORMAT, Settings(units="us"), footing=(footing,))
    strip = edits.set_field(project, ("footing", 0), "shape", "strip").footing[0]
    assert float(strip.fields()["vertical_kn"].show(strip.vertical_kn, "us")) == approx(10)
    moment = strip.action_fields()["moment_b_knm"].show(strip.action[0].moment_b_knm, "us")
    assert float(moment) == approx(1)


def test_actions_on_the_command_line(geophi):
    flags = ("bearing", "--phi", 32, "--width", 2, "--depth", 1, "--gamma", 19, "--shape", "square")
    flags += ("--permanent", 300, "--action")
    result = json.loads(geophi(*flags, "Up:vertical=-40,moment-b=90,psi0=0.6", "--json").stdout)
    assert (result["format"], result["checks"]["overturning"]) == (1, approx(3 * 90 / 260 / 2))
    assert "write it as" in geophi(*flags, "Up:lift=40", status=2).stderr


def test_the_eccentric_circle_is_a_rectangle():
    """Recomputed from EM 1110-1-1905 equations 5-9 to 5-14 with Annex D."""
    keys = {"shape": "circle", "width_m": 3, "depth_m": 1, "unit_weight_kn_m3": 19, "phi_deg": 34}
    result = bearing_capacity(method="en1997", **keys, eccentricity_b_m=0.9)
    assert result.q_ult_gross_kpa == approx(1027, abs=1)
    assert result.effective_length_m / result.effective_width_m == approx(2)
    loads = bearing_capacity(method="terzaghi", **keys, eccentricity_b_m=[0, 0.01]).safe_load_kn
    assert loads[1] < loads[0]


def test_hansens_shape_factors_shrink_with_inclination():
    """By hand: X = 0.2, so iq = 0.9^5 and iγ = 0.86^5. Undrained, H = 0.75 A' su gives i = 0.25."""
    keys = {
        "method": "hansen",
        "shape": "square",
        "width_m": 2,
        "depth_m": 1,
        "unit_weight_kn_m3": 18,
    }
    drained = bearing_capacity(**keys, phi_deg=30, vertical_kn=500, horizontal_b_kn=100).factors
    assert (drained["sq"], drained["sgamma"]) == approx((1 + 0.5 * 0.9**5, 1 - 0.4 * 0.86**5))
    assert drained["sc"] == approx(1 + drained["ic"] * 18.401 / 30.140, abs=1e-4)
    assert bearing_capacity(**keys, su_kpa=50, horizontal_b_kn=150).factors["sc"] == approx(1.1)


@pytest.mark.parametrize("strength", [{"su_kpa": 40}, {"c_kpa": 40, "phi_deg": 0, "void_ratio": 1}])
def test_is_6403_uses_the_whole_of_an_undrained_strength(strength):
    """By hand, clause 5.3.1.1: 40 x 5.14."""
    result = bearing_capacity(width_m=2, depth_m=0, unit_weight_kn_m3=18, **strength)
    assert result.q_ult_net_kpa == approx(205.7, abs=0.05)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"void_ratio": 0.5, "phi_deg": 29}, "void_ratio_rule"),
        ({"void_ratio": 0.5, "phi_deg": 36, "c_kpa": 4}, "void_ratio_rule"),
        (
            {"method": "en1997", "permanent_kn": 99, "variable_kn": 9, "eccentricity_b_m": 0.1},
            "fixed_eccentricity",
        ),
        ({"safety_factor": 1.5}, "low_safety"),
        ({"water_depth_m": 1, "unit_weight_kn_m3": 15}, "light_soil"),
        ({"soils": (Soil("S", kind="fill"),), "soil": "S"}, "poor_founding"),
    ],
)
def test_what_could_be_unsafe_is_a_warning(keys, code):
    assert [
        n["code"] for n in footing_result(**PAD | keys)["warnings"] if n["level"] != "note"
    ] == [code]


@pytest.mark.parametrize(
    ("keys", "style", "words"),
    [
        (STIFF | {"vertical_kn": 500}, "passes", "PASSES at"),
        ({"vertical_kn": 500}, "partial", "not checked: settlement"),
        (STIFF | {"vertical_kn": 500, "safety_factor": 1.2}, "partial", "with 1 warning"),
        (STIFF | {"vertical_kn": 300, "horizontal_b_kn": 100}, "fails", "FAILS in sliding (128 %)"),
        (STIFF, "partial", "No verdict without a load"),
    ],
)
def test_only_a_footing_that_is_wholly_checked_is_green(keys, style, words):
    shown = account(**keys)
    assert shown.summary[0].style == style and words in shown.summary[0].text
    assert shown.headline.startswith(shown.summary[0].text)


def test_the_table_the_plot_the_methods_and_the_export_agree_with_the_verdict():
    """By hand: 1.5 x 100 / (300 tan 21.33) is 128 % at any size."""
    keys = {"vertical_kn": 300, "horizontal_b_kn": 100}
    shown = account(**keys)
    pages = {page.title: page.build()[0] for page in shown.pages}
    assert pages["Width by depth"].rows[1][3] == "(128)"
    assert {row[2] for row in pages["Methods side by side"].rows} == {"fails: sliding", "–"}
    assert shown.plots[0].build().series[-1].y == [approx(128, abs=0.1)]
    footings = [
        Footing(f"F{h}", width_m=2, depth_m=1, **PAD | keys | {"horizontal_b_kn": h})
        for h in (100, 9)
    ]
    text = as_csv(Analysis(Project(FORMAT, footing=tuple(footings)))).decode("utf-8-sig")
    verdicts = [row["verdict"] for row in csv.DictReader(io.StringIO(text))]
    assert verdicts == ["fails", "passes, with checks left out"]


CLAY = Soil("S", 19, 20, void_ratio=0.6, compression_index=0.03, youngs_modulus_kpa=60_000)
designs = st.fixed_dictionaries(
    {
        "method": st.sampled_from(METHODS),
        "shape": st.sampled_from(("strip", "square", "circle")),
        "width_m": st.floats(1, 4),
        "depth_m": st.floats(0, 2),
        "phi_deg": st.floats(20, 40),
        "permanent_kn": st.floats(100, 900),
        "horizontal_b_kn": st.floats(0, 60),
        "moment_b_knm": st.floats(0, 150),
        "horizontal_action": st.sampled_from(("permanent", "variable")),
    },
    optional={
        "c_kpa": st.floats(0, 20),
        "su_kpa": st.floats(30, 200),
        "variable_kn": st.floats(1, 400),
        "water_depth_m": st.floats(0, 3),
        "load_height_m": st.floats(0, 2),
        "footing_unit_weight_kn_m3": st.just(22),
    },
)


def checked(keys, units="si"):
    footing = Footing("F", soil="S", **keys)
    project = Project(FORMAT, Settings(units=units), soil=(CLAY,), footing=(footing,))
    return Analysis(project).footing(footing)


def never_lower(before, after):
    more = after.assessment.checks
    return all(
        more[n].utilisation >= c.utilisation - 1e-9 for n, c in before.assessment.checks.items()
    )


@pytest.mark.slow
@settings(max_examples=60)
@given(designs, st.sampled_from(("moment_b_knm", "horizontal_b_kn")), st.floats(0.01, 200))
def test_more_moment_or_horizontal_load_never_lowers_a_utilisation(keys, key, more):
    assert never_lower(checked(keys), checked(keys | {key: keys[key] + more}))


@pytest.mark.slow
@settings(max_examples=40)
@given(designs, st.tuples(*[st.floats(-200, 200)] * 4), st.floats(0, 1))
def test_a_variable_action_never_helps(keys, loads, psi0):
    action = Action("A", "variable", *loads, psi0=psi0)
    assert never_lower(checked(keys), checked(keys | {"action": (action,)}))


@pytest.mark.slow
@settings(max_examples=40)
@given(designs.filter(lambda keys: keys["horizontal_b_kn"] < keys["permanent_kn"] / 12))
def test_the_least_width_passes_every_check_and_one_step_less_does_not(keys):
    sized = checked(keys | {"width_m": None})
    width = sized.least_width_m or 20.1
    assert sized.verdict == "passes" or [note.code for note in sized.errors] == ["no_width"]
    assert checked(keys | {"width_m": round(width - 0.1, 9)}).verdict == "fails"


@pytest.mark.slow
@settings(max_examples=20)
@given(designs, st.sampled_from(("us", "tonne", "kgf")))
def test_retyping_a_footing_in_other_units_changes_no_verdict(keys, units):
    fields = Footing("F", **keys).fields()
    retyped = {
        key: spec.parse(f"{value / spec.unit(units).factor:.15f} {spec.unit(units).symbol}")
        for key, value in keys.items()
        if (spec := fields[key]).numeric
    }
    before, after = checked(keys), checked(keys | retyped, units)
    assert after.verdict == before.verdict
    assert after.assessment.governing.utilisation == approx(before.assessment.governing.utilisation)
