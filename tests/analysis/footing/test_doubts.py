"""A doubt is raised only if it matters. The ground is made up, and the figures are by hand.

On clay, the 2 m pad's safe gross pressure is 6.1416 su / 3 plus the overburden.
"""

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui.analysis.diagnostics import Amount, worded
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Soil
from geophi_tui.text.display import Display
from tests.support.ground import analysed, as_json, hole_of, is_green, pad, site
from tests.support.results import box, triaxial

CLAY = Soil("Clay", 19, kind="clay", c_kpa=10, phi_deg=30, mv_m2_mn=0.02)
SAND = Soil("Sand", 18, 20, kind="sand", phi_deg=32, youngs_modulus_kpa=80_000)
FIRM = hole_of([(30, "Clay", "Firm CLAY")], water_depth_m=30)


def on_clay(load, su):
    return load / 4 / (6.1416 * su / 3 + 19)


def things(result):
    return {thing.note.code: thing for thing in result.to_settle}


def levels(result):
    return {note.code: note.level for note in result.warnings}


@pytest.mark.parametrize(("load", "matters"), [(260, False), (268, True)])
def test_a_doubt_matters_above_110_per_cent(load, matters):
    """With half the estimated su of 40 kPa, 110 % is 263.8 kN."""
    result = analysed(site([CLAY], FIRM, pad(vertical_kn=load)))
    assert (result.verdict, is_green(result)) == ("passes", not matters)
    assert levels(result)["estimated"] == ("warning" if matters else "note")
    assert [t.utilisation for t in result.to_settle] == approx([on_clay(load, 20)] * matters, 1e-4)


def test_a_thing_to_settle_gives_the_value_that_would_do_and_where_to_type_it():
    """90 kPa needs an su of 3 x 71 / 6.1416 = 34.7 kPa; on 20 kPa it needs 2.45 m."""
    (thing,) = analysed(site([CLAY], FIRM, pad(vertical_kn=360))).to_settle
    advice = worded(thing.what_would_do, Display())
    assert "at least 35 kPa" in advice and "width of 2.5 m" in advice
    assert thing.target[:4] == ("soil", "Clay", "su_kpa", 40)
    assert is_green(analysed(site([replace(CLAY, su_kpa=35)], FIRM, pad(vertical_kn=360))))


@pytest.mark.parametrize("on_a_hole", [True, False])
def test_the_phi_that_would_do_passes_when_it_is_typed_with_its_cohesion(on_a_hole):
    tests = (box((50, 35), (100, 60), (200, 110), soil="Clay"),)
    clay = replace(CLAY, c_kpa=None, phi_deg=None, su_kpa=160)
    hole = hole_of([(30, "Clay")], water_depth_m=30)
    footing = (
        pad(vertical_kn=1150) if on_a_hole else pad(vertical_kn=1150, borehole="", soil="Clay")
    )
    (thing,) = analysed(site([clay], hole, footing, tests=tests)).to_settle
    phi, c = (part.value for part in thing.what_would_do[-4:] if isinstance(part, Amount))
    typed = (replace(clay, c_kpa=c, phi_deg=angle) for angle in (phi, phi - 0.5))
    assert c == approx(10)
    assert [analysed(site([soil], hole, footing)).verdict for soil in typed] == ["passes", "fails"]


@pytest.mark.parametrize(("load", "verdict"), [(100, "PASSES"), (900, "FAILS")])
def test_a_verdict_on_estimates_says_so(load, verdict):
    estimated, typed = (
        as_json(site([soil], FIRM, pad(vertical_kn=load)))
        for soil in (CLAY, replace(CLAY, su_kpa=40))
    )
    assert estimated["verdict_text"].startswith(verdict)
    assert "on estimates" in estimated["verdict_text"] and estimated["on_estimates"]
    assert "on estimates" not in typed["verdict_text"] and not typed["on_estimates"]


def test_there_is_one_thing_for_each_soil_with_the_worst_first():
    soils = [Soil("Upper", kind="clay"), Soil("Lower", kind="clay")]
    layers = [(1.5, "Upper", "Stiff CLAY"), (3, "Lower", "Firm CLAY"), (30, "Lower", "Soft CLAY")]
    result = as_json(site(soils, hole_of(layers, water_depth_m=30), pad(vertical_kn=450)))
    listed = result["to_settle"]
    assert [thing["subject"] for thing in listed] == ["Lower", "Upper"]
    assert listed[0]["utilisation"] > listed[1]["utilisation"] > 1.1
    warned = {(note["code"], note["message"]) for note in result["warnings"]}
    assert all((thing["code"], thing["message"]) in warned for thing in listed)


def test_with_no_word_the_low_value_is_that_of_very_soft():
    hole = hole_of([(30, "Clay", "Grey CLAY")], water_depth_m=30)
    (thing,) = analysed(site([CLAY], hole, pad(vertical_kn=200))).to_settle
    assert thing.utilisation == approx(on_clay(200, 5), 1e-4)


@pytest.mark.parametrize(("samples", "doubted"), [(2, True), (3, False)])
def test_fewer_than_three_samples_are_in_doubt(samples, doubted):
    tests = tuple(
        triaxial((100, 100), name=f"U{n}", kind="uu", soil="Clay", depth_m=2 + n)
        for n in range(samples)
    )
    result = analysed(site([CLAY], FIRM, pad(vertical_kn=400), tests=tests))
    assert [t.utilisation for t in result.to_settle] == approx([on_clay(400, 25)] * doubted, 1e-4)


@pytest.mark.parametrize(
    ("words", "spt", "su", "low"),
    [
        ("Soft CLAY", (), 61, 40),
        ("Soft CLAY", (), 59, None),
        ("CLAY", [(2, 6)], 46, 30),
        ("CLAY", [(2, 6)], 44, None),
    ],
)
def test_a_design_su_far_above_the_log(words, spt, su, low):
    hole, load = hole_of([(30, "Clay", words)], spt=spt, water_depth_m=30), 9 * su
    clay = replace(CLAY, su_kpa=su, mv_m2_mn=0.05)
    result = analysed(site([clay], hole, pad(vertical_kn=load)))
    assert result.verdict == "passes"
    expected = [on_clay(load, low)] if low else []
    assert [thing.utilisation for thing in result.to_settle] == approx(expected, 1e-4)


def test_a_design_phi_far_above_its_spts():
    """N = 4 gives at most 29.5°, even with the greatest correction for overburden."""
    hole = hole_of([(30, "Sand")], spt=[(2, 4), (3, 4)], water_depth_m=30)
    assert "weaker_nearby" in things(
        analysed(site([replace(SAND, phi_deg=36)], hole, pad(vertical_kn=2000)))
    )


def test_a_correlated_su_is_doubted_where_the_loaded_ground_is_weaker_than_its_mean():
    """Under the pad N is 8, so su is 24 kPa there, and half of that is tried."""
    spt = [(1.5, 8), (2.5, 8), *((depth, 40) for depth in range(8, 20, 2))]
    hole = hole_of([(30, "Clay")], spt=spt, water_depth_m=30)
    (thing,) = analysed(site([CLAY], hole)).to_settle
    assert (thing.utilisation, thing.target.suggestion) == (approx(on_clay(300, 12), 1e-4), 24)


@pytest.mark.parametrize(("su", "low"), [(None, 6), (120, 10)])
def test_one_very_low_spt_under_the_base_is_not_lost_in_a_mean(su, low):
    spt = [(1.2, 2), (1.8, 35), (2.5, 35), (4, 35)]
    hole = hole_of([(30, "Clay")], spt=spt, water_depth_m=30)
    (thing,) = analysed(site([replace(CLAY, su_kpa=su)], hole)).to_settle
    assert (thing.utilisation, thing.target.key) == (approx(on_clay(300, low), 1e-4), "layer")


@pytest.mark.parametrize(
    ("kind", "words", "doubted"),
    [
        ("sand", "Dense SAND. Void from 2.2 to 2.9 m", True),
        ("sand", "Dense SAND with bands of soft peat", True),
        ("sand", "Dense SAND interbedded with soft CLAY", True),
        ("sand", "Dense SAND (FILL)", True),
        ("sand", "Dense SAND, becoming very loose below 2 m", True),
        ("clay", "Very stiff CLAY, very soft between 1.2 and 2.5 m", True),
        ("rock", "MUDSTONE recovered as very soft clay", True),
        ("rock", "Structureless CHALK", True),
        ("rock", "LIMESTONE with solution cavities", True),
        ("sand", "Dense SAND", False),
        ("sand", "Dense SAND with rare pockets of soft clay. No voids", False),
        ("clay", "Very stiff CLAY", False),
        ("rock", "Strong LIMESTONE, joints infilled with soft clay", False),
    ],
)
def test_weak_ground_that_a_description_mentions(kind, words, doubted):
    soil = CLAY if kind == "clay" else Soil("Clay", kind=kind)
    result = analysed(
        site([soil], hole_of([(30, "Clay", words)], water_depth_m=30), pad(vertical_kn=250))
    )
    assert result.verdict == "passes"
    assert list(things(result)) == ["weaker_in_log"] * doubted


def test_a_weak_test_in_the_layer_counts_though_it_has_no_soil():
    tests = (triaxial((100, 24), kind="uu", location="H", depth_m=2),)
    (thing,) = analysed(site([replace(CLAY, su_kpa=60)], FIRM, tests=tests)).to_settle
    assert thing.utilisation == approx(on_clay(300, 12), 1e-4)


def test_a_modulus_alone_does_not_speak_for_soft_clay():
    clay = replace(CLAY, su_kpa=35, mv_m2_mn=None, youngs_modulus_kpa=9000)
    hole = hole_of([(30, "Clay", "Soft CLAY")], water_depth_m=30)
    both = analysed(site([replace(clay, mv_m2_mn=0.5)], hole)).assessment.checks["settlement"]
    (thing,) = analysed(site([clay], hole)).to_settle
    assert (thing.utilisation, thing.target.key) == (approx(both.utilisation), "mv_m2_mn")


def test_deep_peat_with_no_values_is_unchecked_even_if_its_low_values_pass():
    hole = hole_of([(8, "Sand"), (9, "Peat"), (30, "Sand")], water_depth_m=30)
    result = analysed(site([SAND, Soil("Peat", kind="peat")], hole))
    assert (result.to_settle, result.unchecked) == ([], ["settlement", "layers"])


def test_clay_with_su_alone_is_tried_in_the_long_term():
    """With φ' = 20°, q = 19 x 6.399 x 1.364 + 0.5 x 19 x 2 x 5.386 x 0.6 = 227.2 kPa gross."""
    clay = Soil("Clay", 19, kind="clay", su_kpa=60, mv_m2_mn=0.02)
    heavy, light = (analysed(site([clay], FIRM, pad(vertical_kn=load))) for load in (500, 300))
    assert things(heavy)["su_alone"].utilisation == approx(125 / (208.2 / 3 + 19), 1e-3)
    assert "long_term" in heavy.unchecked and is_green(light)


def test_a_hole_with_no_water_level_is_tried_flooded():
    dry = hole_of([(30, "Sand")])
    flooded = analysed(site([SAND], replace(dry, water_depth_m=0), pad(vertical_kn=1200)))
    result = analysed(site([SAND], dry, pad(vertical_kn=1200)))
    assert result.verdict == "passes"
    assert things(result)["no_water_level"].utilisation == approx(flooded.utilisation)
    assert is_green(analysed(site([SAND], dry)))


def test_a_short_hole_is_tried_with_soft_clay_below_it():
    short, footing = hole_of([(2, "Sand")], water_depth_m=30), pad(vertical_kn=1000)
    soft = Soil("Soft", 18, kind="clay", su_kpa=20, mv_m2_mn=0.5)
    logged = analysed(site([SAND, soft], hole_of([(2, "Sand"), (30, "Soft")]), footing))
    result = analysed(site([SAND], short, footing))
    assert things(result)["layer_unchecked"].utilisation == approx(
        logged.assessment.governing.utilisation
    )
    assert result.unchecked == ["layers"]


def test_unknown_ground_is_tried_at_any_depth():
    hole = hole_of([(7, "Sand"), (12, "Peat"), (30, "Sand")], water_depth_m=30)
    result = analysed(site([SAND, Soil("Peat", kind="peat")], hole, pad(vertical_kn=1000)))
    assert (result.verdict, result.unchecked) == ("passes", ["settlement", "layers"])
    assert things(result)["layer_unchecked"].subject == "Peat"


@pytest.mark.parametrize("kind", ["fill", "peat", None])
def test_a_base_in_poor_ground_has_no_verdict_and_is_offered_a_depth(kind):
    hole = hole_of([(1.8, "Top"), (30, "Sand")])
    result = analysed(site([Soil("Top", kind=kind), SAND], hole))
    assert result.verdict is None
    assert things(result)["poor_founding"].target[:4] == ("footing", "F", "depth_m", 1.8)


GRAVEL = Soil("Gravel", 20, kind="gravel", phi_deg=42, youngs_modulus_kpa=500_000)
ON_GRAVEL = hole_of([(30, "Gravel")], water_depth_m=30)


@pytest.mark.parametrize(
    ("keys", "width"),
    [
        ({"vertical_kn": 2000}, 1.8),  # 2000 / 1.8² - 20 = 597 kPa
        ({"vertical_kn": 2000, "max_pressure_kpa": 300}, 2.5),  # 2000 / 2.5² - 20 = 300 kPa
        ({"vertical_kn": 20}, 0.6),
        ({"vertical_kn": 20, "min_width_m": 0.75}, 0.75),
    ],
)
def test_sizes_that_would_be_built(keys, width):
    assert as_json(site([GRAVEL], ON_GRAVEL, pad(width_m=None, **keys)))["width_m"] == width


def test_on_one_soil_the_limits_bind_only_when_typed_but_a_high_pressure_warns():
    footing = pad(width_m=None, vertical_kn=2000, borehole="", soil="Gravel")
    free, bound = (
        analysed(site([GRAVEL], ON_GRAVEL, replace(footing, max_pressure_kpa=limit)))
        for limit in (None, 600)
    )
    assert free.least_width_m < bound.least_width_m == 1.8
    assert levels(free)["high_pressure"] == "warning" and "high_pressure" not in levels(bound)


@pytest.mark.parametrize(
    ("typed", "holes", "taken"), [(1, 5, 1), (5, 1, 1), (1, None, 1), (None, 5, 5)]
)
def test_on_every_borehole_the_shallower_water_stands(typed, holes, taken):
    other = hole_of([(30, "Sand")], "Other", water_depth_m=holes)
    project = site([SAND], hole_of([(30, "Sand")]), pad(water_depth_m=typed), [other])
    assert Analysis(project).footing_on(project.footing[0], other).ground.water_depth_m == taken
