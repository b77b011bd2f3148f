"""Raw readings to failure points. Expected values are by hand unless a source is named."""

import math

import numpy as np
import pytest
from pytest import approx

from geophi_tui.plots.figure import Series, thinned
from geophi_tui.project.records import ShearTest, Specimen
from tests.support.results import codes, footing_result, result_of

AREA = math.pi * 25**2
SIZED = {"diameter_mm": 50, "height_mm": 100}
UNDRAINED = "axial_strain_pct,deviator_kpa,pore_kpa 0,0,0 1,80,20 2,100,30 4,96,50 20,130,0"


def logged(rows, kind="cd", specimen=None, **keys):
    own = (
        {"normal_kpa" if kind == "shear_box" else "cell_kpa": 100} if specimen is None else specimen
    )
    return ShearTest(
        "T", kind, specimen=(Specimen(readings="\n".join(rows.split()), **own),), **keys
    )


def reduced(*arguments, **keys):
    result = result_of(logged(*arguments, **keys))
    assert result["errors"] == [] or codes(result, "errors") == ["slope_too_steep"]
    return result["specimens"][0]


def test_liu_and_evett():
    """Soil Properties, chapter 22: 2.5 by 5.82 in, ring 6000 lb/in, peak 39.95 psi.

    Only the reading at the peak is theirs; those around it are made up.
    """
    rows = "dial_div,ring_div 0,0 0.1,0.025 0.175,0.0337 0.25,0.03"
    constants = {"dial_mm_per_div": 25.4, "ring_n_per_div": 6000 * 4.4482216}
    specimen = reduced(rows, "uu", diameter_mm=63.5, height_mm=5.82 * 25.4, **constants)
    assert specimen["deviator_kpa"] / 6.894757 == approx(39.95, abs=0.005)


def test_zeros_and_every_correction():
    rows = "displacement_mm,load_n,volume_change_cm3 2,10,7 3,210,7 7,410,10.927 12,310,11"
    zeros = {"cell_kpa": 100, "zero_displacement_mm": 2, "zero_load_n": 10, "zero_volume_cm3": 7}
    specimen = reduced(rows, "cd", zeros, **SIZED, membrane_thickness_mm=0.3, filter_cover_pct=50)
    bare = 400_000 / AREA
    expected = {"area": bare * (0.95 / 0.98 - 1), "membrane": -1.68, "filter": -7.6}
    assert specimen["corrections_kpa"] == approx(expected, rel=1e-4)
    assert specimen["deviator_kpa"] == approx(bare + sum(expected.values()), rel=1e-5)
    early = reduced(
        rows,
        "cd",
        zeros,
        **SIZED,
        filter_cover_pct=50,
        area_correction=False,
        failure="strain",
        failure_strain_pct=1,
    )
    assert early["corrections_kpa"] == approx({"filter": -3.8})


def test_a_given_deviator_is_never_corrected_twice():
    result = result_of(logged(UNDRAINED, "cu", **SIZED, membrane_thickness_mm=0.3))
    assert result["specimens"][0]["deviator_kpa"] == 100
    assert "unused_input" in codes(result)


@pytest.mark.parametrize(
    ("keys", "q", "sigma3", "strain"),
    [
        ({}, 100, 70, 2),
        ({"strain_limit_pct": 20}, 130, 100, 20),
        ({"failure": "max_ratio"}, 96, 50, 4),
        ({"failure": "strain", "failure_strain_pct": 3}, 98, 60, 3),
        ({"specimen": {"cell_kpa": 100, "picked_reading": 2}}, 80, 80, 1),
    ],
)
def test_criteria(keys, q, sigma3, strain):
    found = reduced(UNDRAINED, "cu", **keys)
    assert [
        found[k] for k in ("deviator_kpa", "sigma3_effective_kpa", "axial_strain_pct")
    ] == approx([q, sigma3, strain])


def test_the_limit_is_named_and_the_criterion_reaches_the_footing():
    assert "strain_limit" in codes(result_of(logged(UNDRAINED, "cu")))
    test = logged(UNDRAINED, "cu", failure="max_ratio")
    result = footing_result(tests=(test,), strength_from="T", unit_weight_kn_m3=18)
    assert result["strength"]["phi_deg"] == approx(math.degrees(math.asin(96 / 196)))


def test_stiffness_skempton_and_dilation():
    undrained = reduced(UNDRAINED, "cu")
    assert (undrained["e50_kpa"], undrained["skempton_af"]) == approx((8000, 0.3))
    rows = "axial_strain_pct,deviator_kpa,volume_strain_pct 0,0,0 1,150,0.2 2,200,-0.3 3,190,-0.8"
    result, psi = result_of(logged(rows, plane_deg=60)), math.degrees(math.asin(0.5 / 2.5))
    assert result["specimens"][0]["dilation_deg"] == approx(psi)
    angles = [result["plane"][f"{name}_deg"] for name in ("coulomb", "roscoe", "arthur")]
    assert angles == approx([60, 45 + psi / 2, 45 + (30 + psi) / 4])


@pytest.mark.parametrize(
    ("rows", "specimen", "keys"),
    [
        ("axial_strain_pct,deviator_kpa,pore_kpa 0,0,300 2,90,330 4,80,335", {"cell_kpa": 400}, {}),
        (
            "axial_strain_pct,deviator_kpa,excess_pore_kpa 0,0,0 2,90,30 4,80,35",
            {"cell_kpa": 400, "back_kpa": 300},
            {},
        ),
        ("axial_strain_pct,deviator_kpa,mean_effective_kpa 0,0,100 2,90,100 4,80,90", {}, {}),
        # The cell pressure is p - q/3 = 130 - 30 kPa.
        (
            "axial_strain_pct,deviator_kpa,pore_kpa,mean_total_kpa 0,0,0,100 "
            "2,90,30,130 4,75,35,125",
            {},
            {},
        ),
        (
            "axial_strain_pct,sigma1_kpa,pore_kpa,cell_kpa 0,100,0,100 2,190,30,100 4,180,35,100",
            {},
            {},
        ),
        ("axial_strain_pct,deviator_kpa,pore_kpa 0,0,0 -2,90,30 -4,80,35", None, {}),
        (
            "axial_strain_pct,deviator_kpa,mean_effective_kpa 0,0,-100 -2,-90,-100 -4,-80,-90",
            {},
            {},
        ),
        (
            "axial_strain_pct,deviator_kpa,pore_kpa 0,0,0 -2,-90,30 -4,-80,35",
            None,
            {"compression_sign": "negative"},
        ),
        ("axial_strain_pct,deviator_kpa,pore_kpa 0,0,0 1,,9 2,90,30 4,80,35", None, {}),
    ],
)
def test_every_way_of_logging_gives_the_same_point(rows, specimen, keys):
    found = reduced(rows, "cu", specimen, **keys)
    assert [
        found[k] for k in ("deviator_kpa", "sigma3_effective_kpa", "axial_strain_pct")
    ] == approx([90, 70, 2])


@pytest.mark.parametrize(
    ("size", "area"),
    [
        ({"side_mm": 60}, 3600),
        ({"side_mm": 60, "area_correction": True}, 60 * 57),
        (
            {"diameter_mm": 60, "area_correction": True},
            1800 * (math.acos(0.05) - 0.05 * math.sqrt(0.9975)),
        ),
    ],
)
def test_shear_box(size, area):
    found = reduced(
        "displacement_mm,load_n,vertical_mm 0,0,0 2,200,0 3,270,-0.1 4,240,-0.2 9,180,-0.3",
        "shear_box",
        **size,
    )
    assert (found["shear_kpa"], found["displacement_mm"]) == approx((270_000 / area, 3))
    assert found["shear_kpa"] / found["normal_kpa"] == approx(
        2700 / (3600 if "side_mm" in size else math.pi * 900)
    )
    assert found["dilation_deg"] == approx(math.degrees(math.atan(0.1)))
    assert found["residual_kpa"] is None  # It is still falling.


@pytest.mark.parametrize(("last", "residual"), [("8,182 10,180", 50), ("8,268 10,266", None)])
def test_a_residual_is_a_level_stress_well_below_the_peak(last, residual):
    """By hand: 180 N on a 60 mm box is 50 kPa."""
    found = reduced(f"displacement_mm,load_n 0,0 2,200 3,270 {last}", "shear_box", side_mm=60)
    assert found["residual_kpa"] == residual


@pytest.mark.parametrize(
    ("rows", "keys", "code", "cause"),
    [
        ("axial_strain_pct,deviator_kpa 0,0 -2,-50 -4,-60", {}, "extension", "extension"),
        ("axial_strain_pct,deviator_kpa 0,0 1,50 -1,-50 1,50", {}, "cyclic", "cyclic"),
        ("axial_strain_pct,deviator_kpa 0,0" + " 1,50 0.6,5" * 5, {}, "cyclic", "cyclic"),
        ("displacement_mm,load_n 0,0 1,50", {}, "missing_input", "height_mm, diameter_mm"),
        ("displacement_mm,ring_div 0,0 1,50", SIZED, "missing_input", "ring_n_per_div"),
        (
            "axial_strain_pct,pore_kpa 0,0 1,50",
            {},
            "missing_input",
            "load, proving ring or deviator",
        ),
        (
            "axial_strain_pct,deviator_kpa 0,0 1,5O",
            {},
            "bad_readings",
            "reading 2, deviator stress",
        ),
        (
            "axial_strain_pct,deviator_kpa 0,0 1,inf",
            {},
            "bad_readings",
            "reading 2, deviator stress",
        ),
        ("axial_strain_pct,deviator_kpa 0,0 1,50,5", {}, "bad_readings", "more cells"),
        ("axial_strain,deviator_kpa 0,0 1,50", {}, "bad_readings", "did you mean axial_strain_pct"),
        (
            "axial_strain_pct,deviator_kpa 0,0 1,50",
            {"failure": "strain"},
            "not_reached",
            "do not span 15",
        ),
    ],
)
def test_what_cannot_be_reduced_is_named(rows, keys, code, cause):
    result = result_of(logged(rows, **keys))
    assert (result["effective"], codes(result, "errors")) == (None, [code])
    assert cause in result["errors"][0]["message"]


def test_an_unload_reload_loop_is_not_cyclic():
    assert (
        reduced("axial_strain_pct,deviator_kpa 0,0 1,80 0.8,5 1.1,85 3,120 5,110 4,0")[
            "deviator_kpa"
        ]
        == 120
    )


@pytest.mark.parametrize("spike", [0, 31_337, 50_002])
def test_thinning_a_long_curve_keeps_its_peak(spike):
    x = np.linspace(0, 15, 50_003)
    y = np.sin(x)
    y[spike] = 7
    kept = thinned(Series("", x, y), 400)
    assert len(kept) < 420 and (x[spike], 7) in kept
