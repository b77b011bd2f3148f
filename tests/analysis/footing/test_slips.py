"""A stiffness or an N that was mistyped on the unsafe side. The ground is made up.

Settlement is in proportion to mv, and in inverse proportion to E. So the figure that is tried must
be that of the same footing with the value that was meant.
"""

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import calculate
from geophi_tui.analysis.diagnostics import worded
from geophi_tui.project.records import Soil, Spt
from geophi_tui.text.display import Display
from tests.support.ground import analysed, hole_of, is_green, pad, site

CLAY = Soil("A", 19, kind="clay", c_kpa=10, phi_deg=30, su_kpa=58)
SAND = Soil("A", 18, kind="sand", phi_deg=33)


def footing_on(soil, description="", on_a_hole=True, **keys):
    hole = hole_of([(30, "A", description)], water_depth_m=30)
    ground = {} if on_a_hole else {"borehole": "", "soil": "A"}
    return analysed(site([replace(soil, **keys)], hole, pad(vertical_kn=480, **ground)))


def codes(record):
    return [note["code"] for note in record["warnings"] if note["level"] == "warning"]


@pytest.mark.parametrize("on_a_hole", [True, False])
@pytest.mark.parametrize(
    ("soil", "key", "typed", "meant"),
    [(CLAY, "mv_m2_mn", 0.0005, 0.5), (SAND, "youngs_modulus_kpa", 4e6, 4e3)],
)
def test_a_stiffness_in_the_wrong_unit_is_tried_as_it_was_meant(soil, key, typed, meant, on_a_hole):
    result = footing_on(soil, "", on_a_hole, **{key: typed})
    (thing,) = result.to_settle
    assert (result.verdict, thing.note.code, thing.target.suggestion) == (
        "passes",
        "too_stiff",
        meant,
    )
    as_meant = footing_on(soil, "", on_a_hole, **{key: meant})
    assert as_meant.verdict == "fails"
    assert thing.utilisation == approx(as_meant.assessment.governing.utilisation)


def test_a_slip_is_named_before_a_worse_doubt_about_the_same_soil():
    sand = replace(SAND, phi_deg=None, youngs_modulus_kpa=6e6)
    hole = hole_of([(30, "A", "Loose SAND")], water_depth_m=30)
    (thing,) = analysed(site([sand], hole, pad(vertical_kn=700))).to_settle
    assert thing.note.code == "too_stiff"
    assert "Also, with φ' 24°, bearing" in worded(thing.what_would_do, Display())


def test_an_su_with_an_extra_digit_is_named_before_the_lack_of_a_drained_strength():
    """Firm clay has an su of at most 75 kPa."""
    clay = Soil("A", 19, kind="clay", su_kpa=700, mv_m2_mn=0.03)
    hole = hole_of([(30, "A", "Firm CLAY")], water_depth_m=0)
    (thing,) = analysed(site([clay], hole, pad(vertical_kn=1200))).to_settle
    assert (thing.note.code, thing.target.key, thing.target.suggestion) == (
        "weaker_in_log",
        "su_kpa",
        75,
    )
    assert "Also, with φ' 20°, bearing" in worded(thing.what_would_do, Display())


@pytest.mark.parametrize(("kind", "expected"), [("sand", ["too_stiff"]), ("rock", [])])
def test_the_soil_itself_warns_unless_it_is_rock(kind, expected):
    soil = replace(SAND, kind=kind, youngs_modulus_kpa=4e6)
    assert codes(calculate(site([soil], hole_of([(30, "A")])))["soils"][0]) == expected


@pytest.mark.parametrize(
    ("soil", "description", "key", "credible", "too_stiff"),
    [
        (CLAY, "Soft CLAY", "mv_m2_mn", 0.051, 0.049),
        (CLAY, "Firm CLAY", "youngs_modulus_kpa", 74e3, 76e3),
        (SAND, "Very loose SAND", "youngs_modulus_kpa", 39e3, 41e3),
    ],
)
def test_a_stiffness_is_doubted_at_ten_times_that_of_its_word(
    soil, description, key, credible, too_stiff
):
    """The usual values are 0.5 m²/MN, 100 x 75 kPa, and 4 x 1 MPa."""
    assert is_green(footing_on(soil, description, **{key: credible}))
    doubted = footing_on(soil, description, **{key: too_stiff})
    assert "weaker_in_log" in [note.code for note in doubted.warnings]


@pytest.mark.parametrize(
    ("description", "test", "warns"),
    [
        ("Loose SAND", Spt(1.5, 41), True),
        ("Loose SAND", Spt(1.5, 40), False),
        ("Loose SAND", Spt(1.5, 50, refusal=True), False),
        ("Soft CLAY", Spt(1.5, 33), True),
        ("Soft CLAY", Spt(1.5, 32), False),
        ("Grey SAND", Spt(1.5, 90), False),
    ],
)
def test_an_n_far_above_its_word_warns_on_its_hole(description, test, warns):
    """The limits are 4 x 10 for loose sand, and 4 x 40 / 5 for soft clay."""
    hole = replace(hole_of([(30, "A", description)]), spt=(test,))
    assert codes(calculate(site([SAND], hole))["boreholes"][0]) == ["spt_above_log"] * warns


@pytest.mark.parametrize(
    ("kind", "description", "typed", "key", "suggestion"),
    [("clay", "Firm CLAY", 90, "su_kpa", 27), ("sand", "Medium dense SAND", 160, "spt_n", 16)],
)
def test_an_n_with_an_extra_digit_is_a_thing_to_settle_on_the_footing(
    kind, description, typed, key, suggestion
):
    """With the N that was meant, su is 3 x 9 kPa, and the sand's N is 16."""

    def sized(n, width=None):
        soil = Soil("A", 19, kind=kind, **({"mv_m2_mn": 0.03} if kind == "clay" else {}))
        hole = hole_of([(30, "A", description)], spt=[(1.5, n)], water_depth_m=30)
        return analysed(site([soil], hole, pad(vertical_kn=1500, width_m=width)))

    result = sized(typed)
    assert sized(typed / 10, result.least_width_m).verdict == "fails"
    (thing,) = result.to_settle
    assert (thing.note.code, thing.target.key, thing.target.suggestion) == (
        "spt_above_log",
        key,
        suggestion,
    )


def test_a_trial_that_halves_the_spts_says_so():
    hole = hole_of([(30, "A", "SAND")], spt=[(1.5, 30), (2.5, 4), (4, 30)], water_depth_m=30)
    (thing,) = analysed(site([SAND], hole, pad(vertical_kn=480))).to_settle
    message = worded((*thing.note.parts, *thing.what_would_do), Display())
    assert "each N halved and at most 4," in message


def test_a_layer_with_two_words_is_said_to_have_both():
    (thing,) = footing_on(CLAY, "Stiff CLAY, soft below 1.5 m", mv_m2_mn=0.1).to_settle
    assert "says “stiff”, but also mentions “soft”" in worded(thing.note.parts, Display())
