"""Correlations and failure planes, against the two source papers in the example projects."""

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx
from scipy import linalg, stats

from geophi_tui import calculate, fit_polynomial, kumar_r, load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import edits, sampling
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Correlation, Project, Sample, ShearTest, Soil
from geophi_tui.report.documents.report import report
from geophi_tui.report.formats.markdown import as_markdown
from tests.support.results import codes, footing_result, result_of, triaxial

TONNE = 9.80665
PILANI = load_project(example_path("pilani"))
THESSALONIKI = load_project(example_path("thessaloniki"))


def _pilani(*place_and_value):
    *place, value = place_and_value
    return calculate(edits.put(PILANI, ("correlation", 0, *place), value))["correlations"][0]


def test_pilani():
    """Kumar (2015) prints r = 0.869319 and 0.942516; the exact fits are from numpy.polyfit."""
    result = calculate(PILANI)["correlations"][0]
    linear, quadratic = result["fits"]
    assert [e["r_verify"] for e in result["equations"]] == approx([0.869319, 0.942516], abs=2e-6)
    assert (linear["r_verify"], quadratic["r_verify"]) == approx((0.869546, 0.936688), abs=1e-6)
    assert np.divide(linear["coefficients"], TONNE) == approx([0.500545, -5.612141], abs=1e-6)
    assert np.divide(quadratic["coefficients"], TONNE) == approx([-0.0330697, 2.60353, -38.437339])
    assert [f["loo_rmse_kpa"] / TONNE for f in result["fits"]] == approx([1.316, 1.914], abs=5e-4)
    assert linear["influential"] == ["20"]
    assert quadratic["turning_point_deg"] == approx(39.4, abs=0.05)
    assert _pilani("sample", 19, "use", "excluded")["fits"][0]["r_verify"] == approx(0.949661)


@pytest.mark.parametrize("degree", [1, 2])
def test_diagnostics_match_refitting_with_scipy(degree):
    samples = PILANI.correlation[0].sample[:20]
    x, y = np.array([s.phi_deg for s in samples]), np.array([s.sbc_kpa for s in samples])
    fit, design = fit_polynomial(x, y, degree=degree), np.vander(x, degree + 1)
    whole, sse = linalg.lstsq(design, y)[:2]
    variance = sse / (19 - degree)
    without = [linalg.lstsq(np.delete(design, i, 0), np.delete(y, i))[0] for i in range(20)]
    cooks = [np.sum((design @ (whole - b)) ** 2) / ((degree + 1) * variance) for b in without]
    assert fit.cooks_distance == approx(cooks, rel=1e-5)
    assert fit.leverage[19] == approx((0.716, 0.985)[degree - 1], abs=5e-4)
    at = np.vander([30.0], degree + 1)[0]
    spread = np.sqrt(variance * (1 + at @ linalg.inv(design.T @ design) @ at))
    estimate = _pilani("estimate_phi_deg", 30.0)["fits"][degree - 1]["estimate"]
    assert estimate["lower_kpa"] == approx(stats.t.ppf(0.025, 19 - degree, at @ whole, spread))


def test_an_estimate_warns_outside_the_range_and_where_the_curve_falls():
    assert {"extrapolated", "curve_falls"} <= set(codes(_pilani("estimate_phi_deg", 42.0)))
    assert codes(_pilani("estimate_phi_deg", 42.0))[0] == "extrapolated"
    assert not {"extrapolated", "curve_falls"} & set(codes(_pilani("estimate_phi_deg", 28.0)))


def test_r_has_no_value_where_its_root_is_negative():
    assert kumar_r([0, 100], [1, 2, 3], [1, 2, 3]) is None
    assert kumar_r([1, 0], [1, 2], [1, 2]) is None


def test_an_impossible_sample_gives_no_fit():
    result = _pilani("sample", 3, "sbc_kpa", -1.0)
    assert result["fits"] == []
    assert result["errors"][0]["code"] == "invalid_value"
    assert "Sample 4" in result["errors"][0]["message"]


def test_thessaloniki():
    """Grammatikopoulos and Anagnostopoulos, tables 2 and 3; the RMS errors are by hand."""
    data = calculate(THESSALONIKI)
    angles = [test["plane"]["phi_plane_deg"] for test in data["tests"]]
    assert angles == [14, 18, 18, 23, 25, 28, 32, 33, 35, 37, 38, 40]
    spans = [
        [s[f"{k}_difference_deg"] for k in ("min", "max", "mean")] for s in data["planes"]["series"]
    ]
    assert spans == [[1.5, 6, 3.75], [1, 4.5, 2.75]]
    overall = data["planes"]["overall"]
    errors = [
        overall["rms_difference_deg"],
        *(overall["hazen"][b]["rms_deg"] for b in ("log10", "ln")),
    ]
    assert errors == approx([3.61, 2.60, 1.66], abs=0.005)
    assert overall["hazen"]["log10"]["multiplier"] == approx(3.25 / np.log10(2.45))
    assert data["tests"][0]["plane"]["phi_hazen_deg"] == approx(12.5 + 1.167, abs=5e-4)
    natural = calculate(edits.put(THESSALONIKI, ("project", "hazen_log"), "ln"))
    assert natural["tests"][0]["plane"]["phi_hazen_deg"] == approx(12.5 + 2.688, abs=5e-4)


@pytest.mark.parametrize(
    ("angle", "expected"), [(66.2, []), (66.3, ["plane_hits_platens"]), (45, ["plane_too_flat"])]
)
def test_platen_check(angle, expected):
    """By hand: atan(75 / 33) is 66.25 degrees."""
    assert (
        codes(result_of(ShearTest("T", "cd", plane_deg=angle, diameter_mm=33, height_mm=75)))
        == expected
    )


@pytest.mark.parametrize(("stresses", "warns"), [((200, 400), False), ((300, 600), True)])
def test_a_major_stress_typed_as_the_deviator_disagrees_with_the_plane(stresses, warns):
    """By hand: σ1/σ3 of 3 gives 30°, as a plane at 60° does, and 4 gives asin(3/5), or 36.9°."""
    test = triaxial(*zip((100, 200), stresses, strict=True), plane_deg=60)
    assert codes(result_of(test)) == ["phi_above_plane"] * warns
    footing = footing_result(tests=(test,), strength_from="T", unit_weight_kn_m3=18)
    assert ("source_warns" in codes(footing)) == warns


def test_the_plane_angle_never_reaches_a_footing():
    test = triaxial((100, 200), (200, 400), plane_deg=65)
    result = footing_result(tests=(test,), strength_from="T", unit_weight_kn_m3=18)
    assert result["strength"]["phi_deg"] == approx(30)


def test_tests_become_linked_samples_on_kumars_footing():
    """By hand at phi 40, from IS 6403 table 1: (36 x 64.20 + 18 x 109.41) / 3."""
    tests = tuple(ShearTest(f"T{phi}", "cd", "S", reported_phi_deg=phi) for phi in (30, 35, 40))
    correlation = sampling.with_tests(Correlation("C"), [test.id for test in tests])
    project = Project(FORMAT, soil=(Soil("S", 18),), test=tests, correlation=(correlation,))
    assert calculate(project)["correlations"][0]["samples"][2]["sbc_kpa"] == approx(
        1426.86, rel=1e-4
    )
    edited = edits.put(project, ("test", 2, "reported_phi_deg"), 38)
    assert calculate(edited)["correlations"][0]["samples"][2]["phi_deg"] == 38
    assert sampling.with_tests(correlation, ["T30"]) == correlation


def _linked(*uses):
    """Three tests of phi 30, 40 and 44; the laboratory disagrees with the last."""
    strengths = {"A": (200, 400), "B": (359.891, 719.782), "C": (455, 910)}
    tests = [triaxial((100, a), (200, b), name=n, soil="S") for n, (a, b) in strengths.items()]
    tests[2] = replace(tests[2], reported_phi_deg=34)
    samples = (Sample(n, test=n, use=use) for n, use in zip(strengths, uses, strict=True))
    correlation = Correlation("R", sample=tuple(samples))
    return Project(FORMAT, soil=(Soil("S", 18),), test=tuple(tests), correlation=(correlation,))


def test_a_linked_sample_passes_on_its_tests_warning_unless_excluded():
    warnings = calculate(_linked("fit", "fit", "fit"))["correlations"][0]["warnings"]
    (passed_on,) = (note["message"] for note in warnings if note["code"] == "source_warns")
    assert passed_on.startswith("Sample C has a warning:") and "reported 34°" in passed_on
    assert "source_warns" not in codes(
        calculate(_linked("fit", "fit", "excluded"))["correlations"][0]
    )


def test_a_report_works_out_each_linked_sample():
    """IS 6403 table 1 at phi 40: Nq 64.20 and Ngamma 109.41; (36 x 64.20 + 18 x 109.41) / 3."""
    project = _linked("fit", "fit", "fit")
    subjects = [("correlation", project.correlation[0])]
    page = as_markdown(report(Analysis(project), subjects, "p", b""), lambda share: None)
    assert "| 64.195 | 109.411 | general shear | 4280.4 | 1426.8 |" in page
    assert "Supporting tests" in page


def test_the_split_depends_only_on_the_seed_and_keeps_exclusions():
    samples = (*(Sample(str(n)) for n in range(39)), Sample("out", use="excluded"))
    first = sampling.split(Correlation("C", sample=samples))
    uses = [sample.use for sample in first.sample]
    assert [uses.count(use) for use in ("fit", "verify", "excluded")] == [20, 19, 1]
    assert set(sampling.split(Correlation("C", sample=samples[::-1])).sample) == set(first.sample)
    assert sampling.split(replace(first, seed=2)).sample != first.sample
