"""One pad on layers, worked by hand. The ground is made up.

The pad is 2 m square at 1 m, by Vesic with no depth factors. Under it lies clay with su = 20 kPa,
whose own net capacity is su Nc sc = 20 x 5.1416 x (1 + 1 / 5.1416) = 122.83 kPa.
"""

import math

import pytest
from pytest import approx
from scipy.integrate import quad

from geophi_tui.mechanics.settlement import burland_burbidge
from geophi_tui.project.records import Soil
from tests.support.ground import analysed, as_json, hole_of, pad, site

SAND = Soil("Sand", 18, kind="sand", phi_deg=35, youngs_modulus_kpa=1e9)
CLAY = Soil("Clay", 18, kind="clay", su_kpa=20, mv_m2_mn=0.4)
BY_SPT = Soil("Sand", 18, kind="sand", phi_deg=35)
STIFF = Soil("Stiff", 18, kind="clay", su_kpa=200, mv_m2_mn=0.01)


def mechanisms(result):
    return {each.kind: float(each.net_kpa) for each in result.assessment.deciding.mechanisms}


def under_the_centre(z, half=1.0):
    """Newmark's stress under the corner of a square, four times, for a unit pressure."""
    m = half / z
    root = math.sqrt(2 * m * m + 1)
    return 2 / math.pi * (math.atan(m * m / root) + m * m / root * 2 / (m * m + 1))


def test_punching_through_sand_under_a_square():
    """The surface capacities are 0.5 x 18 x 2 x 48.03 = 864.5 and 102.83 kPa: a ratio of 0.1190.

    So Ks = 1.3 + 1.6 x 0.1190 / 0.2 = 2.252. The 1 m of sand has a mean stress of 27 kPa, and
    gives 27 x 2.252 x tan 35° = 42.57 kPa on 8 m² of sides, over 4 m² of base: 85.14 kPa.
    Spread at 2 to 1 gives (3 / 2)² x 122.83 = 276.4 kPa.
    """
    project = site([SAND, CLAY], hole_of([(2, "Sand"), (30, "Clay")], water_depth_m=30))
    found = mechanisms(analysed(project))
    assert (found["punching"], found["spread"]) == (
        approx(207.97, abs=0.02),
        approx(276.4, abs=0.1),
    )
    result = as_json(project)
    assert (result["q_ult_net_kpa"], result["governing_layer"]) == (
        approx(207.97, abs=0.02),
        "Clay",
    )
    assert result["checks"]["bearing"] == approx(75 / (207.97 / 3 + 18), abs=1e-3)


def test_punching_through_a_clay_crust_under_a_square():
    """At a ratio of 0.5 the adhesion is 0.94 x 40 kPa, on 4 m² of sides over 4 m² of base."""
    crust = Soil("Crust", 18, kind="clay", su_kpa=40)
    result = as_json(site([crust, CLAY], hole_of([(1.5, "Crust"), (30, "Clay")])))
    assert result["q_ult_net_kpa"] == approx(122.83 + 37.6, abs=0.01)


def test_its_settlement_is_mv_times_the_stress_in_the_clay():
    """The net pressure is 75 - 18 kPa; scipy integrates the stress from 1 m to 5 B down."""
    result = as_json(site([SAND, CLAY], hole_of([(2, "Sand"), (11, "Clay"), (30, "Sand")])))
    expected = 0.4 * 57 * quad(under_the_centre, 1, 10)[0]
    assert result["settlement"]["consolidation_mm"] == approx(expected, rel=0.005)


def test_the_sum_goes_on_through_a_softer_layer_until_the_stress_is_a_twentieth():
    """At 2000 kPa net the added stress is 5 % of 18 (1 + z) kPa at z = 15.85 m below the base."""
    assert 2000 * under_the_centre(15.85) == approx(0.05 * 18 * 16.85, rel=0.005)
    hole = hole_of([(13, "Sand"), (40, "Clay")], water_depth_m=40)
    result = as_json(site([SAND, CLAY], hole, pad(vertical_kn=4 * 2018)))
    expected = 0.4 * 2000 * quad(under_the_centre, 12, 15.85)[0]
    assert result["settlement"]["consolidation_mm"] == approx(expected, rel=0.02)


def burland_and_burbidge(n):
    """1.71 q B^0.7 / N^1.4, with q = 75 kPa less two thirds of the 18 kPa that was dug out."""
    return 1.71 * 63 * 2**0.7 / n**1.4


@pytest.mark.parametrize(
    ("tests", "n"),
    [
        ([(1, 10), (2, 14)], 12),
        ([(0.75, 4), (1.5, 8)], 6),  # The first is driven from 0.9 to 1.2 m, so it counts.
        ([(0.5, 2), (1.5, 8)], 8),
        ([(1, 5), (1.5, 50, True), (2, 5)], 5),
        ([(1, 5), (1.5, 45), (2, 5)], 20 / 3),  # No N counts for more than twice the median.
        ([(1, 50, True), (1.5, 50, True), (2, 20)], 40),
    ],
)
def test_the_mean_n_under_the_base(tests, n):
    """The sand ends at the depth of influence, 2^0.75 = 1.68 m below the base."""
    hole = hole_of([(2.69, "Sand"), (30, "Stiff")], spt=tests, water_depth_m=30)
    result = as_json(site([BY_SPT, STIFF], hole))
    assert result["settlement"]["spt_mm"] == approx(burland_and_burbidge(n), rel=0.005)


@pytest.mark.parametrize(
    ("words", "water", "n"),
    [("silty SAND", 0, 20), ("fine SAND", 0, 20), ("coarse SAND", 0, 25), ("fine SAND", 9, 25)],
)
def test_n_above_15_counts_half_in_fine_sand_below_water(words, water, n):
    hole = hole_of([(30, "Sand", words)], spt=[(1.5, 25)], water_depth_m=water)
    assert as_json(site([BY_SPT], hole))["ground"][0]["values"]["spt_n"]["value"] == n


def test_sand_under_clay_is_elastic_with_a_modulus_of_n():
    hole = hole_of([(2, "Stiff"), (30, "Sand")], spt=[(3, 6)], water_depth_m=30)
    typed = Soil("Sand", 18, kind="sand", phi_deg=35, youngs_modulus_kpa=6000)
    by_n, by_modulus = (as_json(site([STIFF, s], hole))["settlement"] for s in (BY_SPT, typed))
    assert by_n["spt_mm"] == approx(by_modulus["elastic_mm"]) and by_n["spt_mm"] > 3


def test_the_founding_sand_adds_only_what_it_is_looser_by_lower_down():
    """From 4.3 m, halfway between the tests, 1/E = 1/5 - 1/20, so that E = 6.667 MPa."""
    even, looser = (
        as_json(site([BY_SPT], hole_of([(30, "Sand")], spt=[(2, 20), (6, n)])))["settlement"]
        for n in (20, 5)
    )
    lower = Soil("Lower", 18, kind="sand", phi_deg=35, youngs_modulus_kpa=20_000 / 3)
    alone = as_json(site([SAND, lower], hole_of([(4.3, "Sand"), (30, "Lower")])))["settlement"]
    assert even["total_mm"] == approx(burland_and_burbidge(20))
    assert looser["total_mm"] - even["total_mm"] == approx(alone["total_mm"], rel=0.005)


def test_a_circle_punches_on_its_whole_perimeter():
    """A 2 m circle has as much side for its base as a 2 m square: π × 2 × 0.5 over π × 1².

    So it gains the same 37.6 kPa from the crust, where a strip would gain half of that.
    """
    crust = Soil("Crust", 18, kind="clay", su_kpa=40)
    hole = hole_of([(1.5, "Crust"), (30, "Clay")])
    found = mechanisms(analysed(site([crust, CLAY], hole, pad(shape="circle"))))
    assert found["punching"] == approx(122.83 + 37.6, abs=0.01)


@pytest.mark.parametrize(("method", "net"), [("vesic", 122.83), ("meyerhof", 123.40)])
def test_water_takes_nothing_from_an_undrained_layer_lower_down(method, net):
    """In total stress the net capacity is su Nc sc, whatever the overburden: Meyerhof's sc is 1.2.

    The crust adds 37.6 kPa, as it does above the water.
    """
    crust = Soil("Crust", 18, kind="clay", su_kpa=40)
    hole = hole_of([(1.5, "Crust"), (30, "Clay")], water_depth_m=0)
    found = mechanisms(analysed(site([crust, CLAY], hole, pad(method=method))))
    assert found["punching"] == approx(net + 37.6, abs=0.01)


def test_an_undrained_layer_lower_down_is_under_the_total_overburden():
    """The overburden counts only where iq is below 1, as Meyerhof's is under an inclined load.

    V' is 300 - 9.81 x 4 = 260.76 kN, so 41.30 kN leans it by 9°, and ic = iq = 0.81. Under 27 kPa
    in total, the net capacity is 0.81 x 123.40 - 0.19 x 27 = 94.82 kPa.
    """
    crust = Soil("Crust", 18, kind="clay", su_kpa=40)
    hole = hole_of([(1.5, "Crust"), (30, "Clay")], water_depth_m=0)
    leaning = pad(method="meyerhof", horizontal_b_kn=41.30, horizontal_action="permanent")
    found = mechanisms(analysed(site([crust, CLAY], hole, leaning)))
    assert found["punching"] == approx(94.82 + 37.6, abs=0.02)


def test_sand_that_is_only_reloaded_settles_a_third():
    """Below the past stress a third of the pressure counts: 4 of 12 kPa, and then 25 of 75 kPa."""
    assert burland_burbidge.settlement(2.0, 2.0, 10.0, 12.0, 18.0) == approx(
        1.71 * 4 * 2**0.7 / 10**1.4 / 1000
    )
    preloaded = Soil("Sand", 18, kind="sand", phi_deg=35, preconsolidation_kpa=200)
    hole = hole_of([(2.69, "Sand"), (30, "Stiff")], spt=[(1.5, 10)], water_depth_m=30)
    result = as_json(site([preloaded, STIFF], hole))
    assert result["settlement"]["spt_mm"] == approx(1.71 * 75 / 3 * 2**0.7 / 10**1.4, rel=0.005)


@pytest.mark.parametrize("factor", [1.0, 0.7])
def test_consolidation_by_cc_is_multiplied_by_lambda(factor):
    """scipy integrates Cc / (1 + e0) log(1 + Δσ / σ'0) over the clay, 1 to 4 m below the base."""
    oedometer = {"compression_index": 0.2, "void_ratio": 1.0, "ocr": 1.0}
    clay = Soil("Clay", 18, kind="clay", su_kpa=40, consolidation_factor=factor, **oedometer)
    hole = hole_of([(2, "Sand"), (5, "Clay"), (30, "Sand")], water_depth_m=30)
    metres = quad(lambda z: 0.1 * math.log10(1 + 57 * under_the_centre(z) / (18 + 18 * z)), 1, 4)[0]
    result = as_json(site([SAND, clay], hole))
    assert result["settlement"]["consolidation_mm"] == approx(1000 * factor * metres, rel=0.01)
