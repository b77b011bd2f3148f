"""Notes against warnings, and results that are poorly determined. Figures are by hand."""

import pytest

from geophi_tui import calculate
from geophi_tui.analysis.shear.result import analyse_test
from geophi_tui.project.records import (
    FORMAT,
    Borehole,
    Correlation,
    Layer,
    Project,
    Sample,
    ShearTest,
    Soil,
    Specimen,
)
from geophi_tui.report.accounts.shear import account_of_test
from geophi_tui.text.display import Display
from tests.analysis.shear.test_readings import SIZED, logged
from tests.support.results import box, result_of, triaxial

SOUND = (50, 35), (100, 66), (200, 125)  # c 5.5 kPa, phi 30.9
SOFT = "displacement_mm,load_n 0,0 2,30 6,50 14,62 16,62"


@pytest.mark.parametrize(
    ("test", "code", "level"),
    [
        (box(*SOUND, reported_phi_deg=34.5), "differs_from_reported", "note"),
        (box(*SOUND, reported_phi_deg=32.5), "differs_from_reported", "warning"),  # With c = 0.
        (box(*SOUND, reported_phi_deg=28), "differs_from_reported", "warning"),
        (box(*SOUND, reported_phi_deg=40), "differs_from_reported", "warning"),
        (box((50, 29), (100, 60), (200, 121)), "refit_through_origin", "note"),
        (box((50, 20), (100, 55), (200, 125)), "refit_through_origin", "warning"),
        (triaxial((50, 100), (100, 115), (200, 140), kind="uu"), "not_flat", "note"),
        (triaxial((50, 100), (100, 140), (200, 220), kind="uu"), "not_flat", "warning"),
        (box((50, 30), (100, 80), (200, 115)), "poorly_determined", "warning"),
        (box((0.5, 0.36), (1, 0.67), (2, 1.31)), "small_stress", "warning"),
        (box((100, 70), (120, 80)), "poorly_determined", "warning"),
        (
            triaxial((50, 90), kind="uu", diameter_mm=100, height_mm=110),
            "squat_specimen",
            "warning",
        ),
        (logged("axial_strain_pct,deviator_kpa 0,0 5,90 16,99", "uu"), "strain_limit", "note"),
        (logged("axial_strain_pct,deviator_kpa 0,0 1,50 2,90", "uu"), "no_peak", "warning"),
        (logged("axial_strain_pct,deviator_kpa 0,0 1,90 4,30", "uu"), "brittle", "note"),
        # 4 x 1400 x 0.2 x 0.14 / 50 is 3.1 kPa, of 27.
        (logged(SOFT, "uu", **SIZED), "no_membrane", "warning"),
        (logged(SOFT, "uu", **SIZED, area_correction=False), "no_area_correction", "warning"),
        (logged(SOFT, "uu", {"picked_reading": 5}, **SIZED), "beyond_limit", "warning"),
        (
            logged("displacement_mm,shear_kpa 0,0 2,90 6,60", "shear_box"),
            "residual_falling",
            "note",
        ),
    ],
)
def test_levels(test, code, level):
    assert [n["level"] for n in result_of(test)["warnings"] if n["code"] == code] == [level]


@pytest.mark.parametrize(
    ("deviators", "named"),
    [((84, 880, 90), "2"), ((84, 90, 9), "3"), ((80, 110, 140), None), ((84, 880), None)],
)
def test_a_stray_su_is_named_only_if_the_others_agree(deviators, named):
    """Of 40, 55 and 70 kPa, either end could be the stray one."""
    test = triaxial(*((100, deviator) for deviator in deviators), kind="uu")
    (message,) = (n["message"] for n in result_of(test)["warnings"] if n["code"] == "poor_fit")
    stray = analyse_test(test, None, "log10", True).stray_specimen
    assert (stray and str(stray.number)) == named
    assert message.startswith(f"Specimen {named} " if named else "The specimens' su")


@pytest.mark.parametrize(("soil", "level"), [("", "warning"), ("Clay", "note")])
def test_a_test_below_the_end_of_its_hole(soil, level):
    tables = {"soil": (Soil("Clay"),), "borehole": (Borehole("BH1", layer=(Layer(base_m=6),)),)}
    for depth, expected in ((45, [("outside_layers", level)]), (6, [])):
        test = triaxial((100, 80), kind="uu", location="BH1", depth_m=depth, soil=soil)
        assert [(n["code"], n["level"]) for n in result_of(test, **tables)["warnings"]] == expected


@pytest.mark.parametrize(("last", "level"), [(403, "note"), (460, "warning")])
def test_an_influential_sample_warns_only_if_it_moves_the_curve(last, level):
    """The others lie on a line that gives 400 there, so the last moves it by under 1 % or 8 %."""
    pairs = [(26, 150), (28, 200.5), (30, 249.5), (32, 300), (34, 350), (36, last)]
    samples = tuple(Sample(str(phi), phi_deg=phi, sbc_kpa=sbc) for phi, sbc in pairs)
    project = Project(FORMAT, correlation=(Correlation("C", sample=samples),))
    (result,) = calculate(project)["correlations"]
    assert result["fits"][0]["influential"] == ["36"]
    assert next(n["level"] for n in result["warnings"] if n["code"] == "influential") == level


def test_a_lower_phi_does_not_hide_a_higher_c():
    test = box((50, 55), (100, 80), (200, 130), reported_c_kpa=0, reported_phi_deg=30)
    doubts = analyse_test(test, None, "log10", True).doubts
    assert [note.code for note in doubts] == ["differs_from_reported"]
    assert doubts[0].message.startswith("c 30.0 kPa")


def test_a_total_envelope_beside_an_effective_one_marks_nothing():
    rows = [(100, 60, 80), (200, 80, 240), (400, 100, 600)]
    specimens = tuple(Specimen(cell, None, pore, q) for cell, pore, q in rows)
    result = analyse_test(ShearTest("T", "cu", specimen=specimens), None, "log10", True)
    assert result.warnings and result.concerns == []


@pytest.mark.parametrize(
    ("test", "headline"),
    [
        (box(*SOUND), "c' 5.5 kPa"),
        (triaxial((100, 90), kind="uu"), "su 45.0 kPa"),
        (box((50, 30), (100, 80), (200, 115)), "Poorly determined: c' about 12 kPa, φ' about 28°"),
        (triaxial((100, 200)), "Poorly determined: c' about 0 kPa, φ' about 30°"),
        (triaxial((100, 200), (200, 400)), "c' 0.0 kPa  φ' 30.0°  (poorly determined)"),
        (triaxial((50, 40), (100, 200), (200, 60), kind="uu"), "Poorly determined: su about 50"),
    ],
)
def test_only_a_well_determined_result_is_shown_as_good(test, headline):
    account = account_of_test(analyse_test(test, None, "log10", True), Display())
    assert account.headline.startswith(headline) and account.summary[0].text == account.headline
    assert account.summary[0].style == ("warning" if "oorly" in headline else "key")
