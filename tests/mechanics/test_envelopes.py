"""Envelopes and pooled strengths. scipy is the reference for every statistic."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from geophi_tui import CalculationError, calculate, shear_box_envelope, triaxial_envelope
from geophi_tui.mechanics.statistics import t_quantile
from geophi_tui.project.records import FORMAT, Project, ShearTest, Soil, Specimen
from tests.support.results import box, codes, result_of, strength, triaxial

# Hindley Mill, WS07 (British Geological Survey, Open Government Licence v3.0).
CU = tuple(
    Specimen(*row) for row in ((425, 402, 412, 37), (450, 404, 420, 79), (500, 406, 391, 219))
)


@pytest.mark.parametrize("dof", [1, 2, 3, 4, 7, 30, 499, 500, 501, 10_000])
@pytest.mark.parametrize("probability", [0.95, 0.975])
def test_students_t_matches_scipy(probability, dof):
    assert t_quantile(probability, dof) == approx(stats.t.ppf(probability, dof), rel=1e-9)


def test_two_specimens_give_the_common_tangent():
    """By hand: sin phi = 46.75 / 136.75, c = (65 - 135 sin phi) / cos phi."""
    assert strength(result_of(triaxial((70, 130), (160, 223.5)))["effective"]) == (20.06, 19.99)


def test_one_specimen_assumes_no_cohesion():
    """Das, Principles of Geotechnical Engineering, example 12.6."""
    result = result_of(ShearTest("T", "cu", specimen=(Specimen(12, None, 6.8, 9.1),)))
    assert (strength(result["total"]), strength(result["effective"])) == ((0, 15.96), (0, 27.82))
    assert "c_assumed_zero" in codes(result)


def test_cu_envelope_and_intervals_match_scipy():
    result = result_of(ShearTest("T", "cu", specimen=CU))
    line = stats.linregress([13 + 18.5, 30 + 39.5, 109 + 109.5], [18.5, 39.5, 109.5])
    t, envelope = stats.t.ppf(0.975, 1), result["effective"]
    assert strength(envelope) == (5.15, 28.81)
    angles = [math.degrees(math.asin(line.slope + side * t * line.stderr)) for side in (-1, 1)]
    assert envelope["phi_ci95_deg"] == approx(angles)
    cosine = math.sqrt(1 - line.slope**2)
    assert envelope["c_ci95_kpa"][1] == approx(
        (line.intercept + t * line.intercept_stderr) / cosine
    )
    assert envelope["stress_range_kpa"] == [13, 109]
    assert result["specimens"][0]["skempton_af"] == approx(10 / 37)


def test_stresses_on_the_predicted_plane_lie_on_the_envelope():
    result = result_of(triaxial((100, 200), (200, 400)))  # By hand: phi 30, plane 60.
    assert result["predicted_plane_deg"] == approx(60)
    first = result["specimens"][0]
    assert (first["plane_normal_kpa"], first["plane_shear_kpa"]) == approx((150, 50 * 3**0.5))


def test_negative_cohesion_is_refitted_not_clamped():
    """By hand: the free line is -15 + 0.7 x; through the origin the slope is 31500 / 52500."""
    pairs = (50, 20), (100, 55), (200, 125)
    auto, free = result_of(box(*pairs)), result_of(box(*pairs, fit="free"))
    assert strength(auto["effective"]) == (0, round(math.degrees(math.atan(0.6)), 2))
    assert "c -15.00 kPa, φ 34.99°" in auto["warnings"][0]["message"]
    assert strength(free["effective"]) == (-15, 34.99)
    assert "negative_c" in codes(free)


@pytest.mark.parametrize(
    ("test", "code"),
    [
        (triaxial((100, 200), (100, 220)), "equal_stresses"),
        (triaxial((100, 200), (200, 150)), "strength_falls"),
        # t rises with s here, at a slope above 1, though the strength falls.
        (triaxial((100, 300), (120, 100)), "strength_falls"),
        (triaxial((0, 100)), "slope_too_steep"),
        (box((50, 60), (100, 40)), "strength_falls"),
        (triaxial((50, 100), (-100, 200)), "invalid_value"),
        (triaxial((50, math.nan), (100, 200)), "invalid_value"),
    ],
)
def test_no_envelope_comes_with_its_reason(test, code):
    result = result_of(test)
    assert result["effective"] is None
    assert codes(result, "errors") == [code]


@pytest.mark.parametrize(
    ("test", "code"),
    [
        (triaxial((50, 100), (100, 330), (200, 380)), "poor_fit"),
        (box((50, 80), (100, 150)), "phi_high"),
        (triaxial((100, 200), (200, 400), reported_phi_deg=28.9), "differs_from_reported"),
        (
            triaxial((100, 200), (200, 400), reported_phi_deg=30, reported_c_kpa=40),
            "differs_from_reported",
        ),
        (triaxial((100, 200), (200, 400), kind="cu"), "no_pore"),
        (triaxial((100, 100), (200, 160), kind="uu"), "not_flat"),
        (triaxial((100, 200), (200, 400), (300, None)), "incomplete"),
        (triaxial((100, 200), (200, 400), soil="Nowhere"), "broken_link"),
        (box((50, 30), (100, 60), plane_deg=60), "unused_input"),
        (
            ShearTest("T", "cu", specimen=(Specimen(300, 250, 305, 50), *CU)),
            "effective_stress_not_positive",
        ),
        (
            ShearTest(
                "T", "cd", specimen=(Specimen(350, 300, None, 99), Specimen(400, None, None, 200))
            ),
            "no_back",
        ),
    ],
)
def test_warnings(test, code):
    assert code in codes(result_of(test))


def test_a_sound_test_has_no_warning():
    assert result_of(triaxial((100, 200), (200, 400), reported_phi_deg=29.1))["warnings"] == []


def test_a_fit_through_the_origin_is_offered_as_the_explanation():
    result = result_of(box((50, 40), (100, 65), reported_phi_deg=34))  # 8500 / 12500 is 34.2 deg.
    assert result["warnings"][0]["code"] == "differs_from_reported"
    assert "through the origin explains it" in result["warnings"][0]["message"]


def test_an_excluded_specimen_counts_for_nothing_even_if_impossible():
    result = result_of(ShearTest("T", "cu", specimen=(*CU, Specimen(-5, 0, 0, 900, excluded=True))))
    assert (strength(result["effective"]), result["errors"]) == ((5.15, 28.81), [])


def test_undrained_strength_and_the_unconfined_plane():
    assert result_of(triaxial((100, 100), (200, 98), (300, 96), kind="uu"))["su_kpa"] == 49
    result = result_of(triaxial((None, 120), kind="ucs", plane_deg=50))
    assert result["su_kpa"] == 60
    assert strength(result["from_plane"]) == (50.35, 10)  # By hand: 120 / (2 tan 50).


def test_residual_envelope_needs_no_peak():
    rows = tuple(Specimen(normal_kpa=n, residual_kpa=n / 2 + 2) for n in (50, 100))
    assert strength(result_of(ShearTest("B", "shear_box", specimen=rows))["residual"]) == (2, 26.57)


def test_the_public_functions_refuse_bad_input():
    assert shear_box_envelope(np.array([50, 100]), [60, 110]).phi_deg == approx(45)
    for arguments in (([], []), ([1, 2], [1]), ([1, math.inf], [1, 2])):
        with pytest.raises(CalculationError):
            triaxial_envelope(*arguments)


def _soil(*tests, **keys):
    return calculate(Project(FORMAT, soil=(Soil("S", **keys),), test=tests))["soils"][0]


@pytest.mark.parametrize(("kind", "extra"), [("mean", 0), ("fractile", 1)])
def test_characteristic_envelope_is_the_chord_of_scipys_lower_bound(kind, extra):
    x, y = np.array([50, 100, 200, 60, 120, 240]), np.array([50, 77, 139, 52, 93, 158])
    pairs = list(zip(x.tolist(), y.tolist(), strict=True))
    tests = (
        box(*pairs[:3], soil="S"),
        box(*pairs[3:], name="C", soil="S"),
        triaxial((9, 99), soil="S"),
    )
    pooled = _soil(*tests, characteristic=kind)["shear_box"]
    line = stats.linregress(x, y)
    scatter, ends = line.stderr * math.sqrt(6 * x.var()), np.array([50, 240])
    spread = np.sqrt(extra + 1 / 6 + (ends - x.mean()) ** 2 / (6 * x.var()))
    bound = line.intercept + line.slope * ends - stats.t.ppf(0.95, 4) * scatter * spread
    slope, intercept = np.polyfit(ends, bound, 1)
    assert pooled["mean"]["n"] == 6
    assert pooled["characteristic"] == approx(
        {"c_kpa": intercept, "phi_deg": math.degrees(math.atan(slope))}
    )


def test_characteristic_envelope_goes_through_the_origin_below_the_mean():
    pooled = _soil(box((50, 33), (100, 55), (200, 121), (300, 172), soil="S"))["shear_box"]
    mean, cautious = pooled["mean"], pooled["characteristic"]
    assert mean["c_kpa"] > 0 == cautious["c_kpa"]
    assert cautious["phi_deg"] < mean["phi_deg"]


def test_index_properties_of_the_thessaloniki_clay():
    """Grammatikopoulos and Anagnostopoulos, table 1."""
    soil = _soil(liquid_limit_pct=43.54, plastic_limit_pct=25.32, clay_pct=42)
    assert (soil["plasticity_index_pct"], soil["activity"]) == approx((18.22, 0.43), abs=0.005)
    assert soil["classification"] == "clay of medium plasticity"
    assert codes(_soil(liquid_limit_pct=20, plastic_limit_pct=25), "errors") == ["invalid_value"]
