"""What a test's sheet holds. Expected values are by hand."""

from datetime import date
from pathlib import Path

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import InputError, calculate, load_project, save_project
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import (
    FORMAT,
    Correlation,
    Project,
    Sample,
    ShearTest,
    Soil,
    Specimen,
)
from geophi_tui.project.standards import written_out

LOADED = Specimen(100, diameter_mm=38, height_mm=76, load_n=180, shortening_mm=7.6)


def worked(specimen, kind="uu", **keys):
    test = ShearTest("T", kind, specimen=(specimen,), **keys)
    result = calculate(Project(FORMAT, test=(test,)))["tests"][0]
    return result["specimens"][0], {n["code"] for n in result["warnings"] + result["errors"]}


def test_a_load_or_ring_reading_with_its_shortening():
    """180 N x 0.9 / 1134.11 mm2 = 142.84 kPa."""
    assert worked(LOADED)[0]["deviator_kpa"] == approx(142.84, abs=0.005)
    ring = replace(LOADED, load_n=None, ring_div=95, zero_ring_div=5)
    assert worked(ring, ring_n_per_div=2)[0]["deviator_kpa"] == approx(142.84, abs=0.005)
    assert (
        worked(Specimen(normal_kpa=50, load_n=180), "shear_box", side_mm=60)[0]["shear_kpa"] == 50
    )


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"shortening_mm": None}, "no_area_correction"),
        ({"shortening_mm": 14}, "past_limit"),
        ({"deviator_kpa": 100}, "two_strengths"),
        ({"diameter_mm": None}, "missing_input"),
        ({"load_n": None, "ring_div": 9}, "missing_input"),
        ({"zero_displacement_mm": 2}, "unused_input"),
        ({"diameter_mm": 3.8, "height_mm": 7.6, "shortening_mm": 0.6}, "small_specimen"),
        ({"consolidation_cm3": 8}, "inconsistent"),
        ({"mass_g": 1650}, "inconsistent"),
        ({"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 60}, "inconsistent"),
    ],
)
def test_what_is_missing_or_contradictory_is_said(change, code):
    assert code in worked(replace(LOADED, **change))[1]


def test_the_membrane_comes_off_a_typed_load():
    """4 x 1400 x 0.3 x 0.1 / 38 = 4.42 kPa."""
    found, codes = worked(LOADED, membrane_thickness_mm=0.3)
    assert found["deviator_kpa"] == approx(138.42, abs=0.005) and "unused_input" not in codes


def test_densities_void_ratio_and_saturation():
    """165 g in 86.193 cm3; w = 6 / 25; e = 2.7 / 1.5438 - 1; S = 0.24 x 2.7 / e."""
    weighed = replace(LOADED, mass_g=165, tin_g=20, tin_wet_g=51, tin_dry_g=45)
    found = worked(weighed, specific_gravity=2.7)[0]
    keys = (
        "water_content_pct",
        "bulk_density_mg_m3",
        "dry_density_mg_m3",
        "void_ratio",
        "saturation_pct",
    )
    assert [found[key] for key in keys] == approx([24, 1.9143, 1.5438, 0.7489, 86.52], rel=1e-4)
    assert worked(weighed)[0]["void_ratio"] is None
    project = Project(
        FORMAT, soil=(Soil("S"),), test=(ShearTest("T", "uu", "S", specimen=(weighed,)),)
    )
    assert calculate(project)["soils"][0]["unit_weight_kn_m3"] == approx(18.77, abs=0.005)


def test_consolidation_sets_the_size_at_the_start_of_shear():
    """H = 74 mm and A = (86193 - 6000) / 74 = 1083.7 mm2; 180 x 0.9 / A = 149.49 kPa."""
    after = replace(LOADED, consolidation_mm=2, consolidation_cm3=6, shortening_mm=7.4, pore_kpa=20)
    assert worked(after, "cu")[0]["deviator_kpa"] == approx(149.49, abs=0.005)


def test_a_standard_sets_the_strain_limit():
    rising = Specimen(
        100, readings="axial_strain_pct,deviator_kpa\n0,0\n10,100\n15,110\n20,120\n25,130\n"
    )
    peaks = [
        worked(rising, standard=name)[0]["deviator_kpa"]
        for name in ("", "ASTM D2850", "IS 2720 (Part 11)", "is")
    ]
    assert peaks == approx([110, 110, 120, 120])
    assert (written_out("bs", "cu"), written_out("In-house", "cu")) == ("BS 1377-8", "In-house")


def test_dates_and_angles_from_the_vertical():
    fields = fields_of(ShearTest)
    assert fields["plane_deg"].parse("32v") == fields["plane_deg"].parse("32 from vertical") == 58
    assert {fields["tested_on"].parse(t) for t in ("2026-01-31", "31/1/2026", "31 Jan 2026")} == {
        date(2026, 1, 31)
    }
    with pytest.raises(InputError, match="could be"):
        fields["tested_on"].parse("2/1/2026")


def test_the_sheet_goes_out_and_in_through_ags(geophi):
    specimen = replace(
        LOADED,
        pore_kpa=20,
        mass_g=165,
        water_content_pct=24,
        consolidation_mm=1.9,
        failure_mode="plastic",
    )
    sheet = {
        "tested_by": "AB",
        "tested_on": date(2026, 1, 31),
        "sample": "U4",
        "rate_mm_min": 0.076,
    }
    test = ShearTest("T", "cu", location="BH1", depth_m=2, specimen=(specimen,), **sheet)
    save_project(Project(FORMAT, test=(test,)), "a.toml")
    assert "tested_on = 2026-01-31" in Path("a.toml").read_text()
    geophi("export", "a.toml", "-o", "a.ags")
    geophi("import", "a.ags", "--into", "b.toml")
    (back,) = load_project("b.toml").test
    assert {key: getattr(back, key) for key in sheet} == sheet
    again = back.specimen[0]
    assert (again.failure_mode, again.consolidation_mm, again.bulk_density_mg_m3) == (
        "plastic",
        1.9,
        1.91,
    )
    assert again.deviator_kpa == approx(worked(specimen, "cu")[0]["deviator_kpa"], abs=0.005)


def test_any_two_quantities_are_correlated_in_their_own_units():
    """The points lie on 36 - 0.25 x."""
    samples = tuple(Sample(str(x), x=x, y=36 - x / 4) for x in (10, 20, 30, 44))
    record = Correlation("C", sample=samples, x_label="PI (%)", y_label="phi (deg)", estimate_x=16)
    fit = calculate(Project(FORMAT, correlation=(record,)))["correlations"][0]["fits"][0]
    assert (*fit["coefficients"], fit["estimate"]["y"]) == approx((-0.25, 36, 32))
    unlabelled = replace(record, x_label="", y_label="")
    assert calculate(Project(FORMAT, correlation=(unlabelled,)))["correlations"][0]["errors"]
