"""From tests to a design strength. The data are made up, and worked by hand unless stated."""

import json
from pathlib import Path

import pytest
from msgspec.structs import replace
from pytest import approx
from scipy import stats

from geophi_tui import CalculationError, calculate
from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.footing.strength import design_strength
from geophi_tui.analysis.ground.strength import strength_of_soil
from geophi_tui.project import tomlfile
from geophi_tui.project.records import FORMAT, Footing, Project, ShearTest, Soil, Specimen
from tests.support.results import box, codes, footing_result, triaxial


def uu(name, *su, depth=None, **keys):
    pairs = ((100 * n, 2 * value) for n, value in enumerate(su, 1))
    return triaxial(*pairs, name=name, kind="uu", soil="S", depth_m=depth, **keys)


def sand(name="B", c=0, slope=0.7, normals=(50, 100, 200), **keys):
    return box(*((x, c + slope * x) for x in normals), name=name, soil="S", **keys)


# σ3' = 50, 100, 200 and q = 2 σ3', so c' = 0 and φ' = 30°.
CU = ShearTest(
    "CU",
    "cu",
    soil="S",
    specimen=tuple(
        Specimen(cell_kpa=x + 20, pore_kpa=20, deviator_kpa=2 * x) for x in (50, 100, 200)
    ),
)
CLAY = (CU, uu("U1", 20), uu("U2", 24))


def soil_of(*tests, **keys):
    soil = Soil("S", **keys)
    return Analysis(Project(FORMAT, soil=(soil,), test=tests)).soil(soil)


def levels(findings):
    return {note.code: note.level for note in findings.warnings}


def messages(findings, code):
    return " ".join(note.message for note in findings.warnings if note.code == code)


def taken(soil=None, **keys):
    footing, findings = Footing("F", **keys), Findings()
    links = {"S": soil} | {test.record.id: test for test in soil.pool.tests} if soil else {}
    strength = design_strength(footing, links.get(footing.strength_from), soil, findings)
    findings.warnings += strength.notes
    return strength, findings


def evidence(soil, width=2.0, depth=1.0, length=None, **keys):
    """With no load there is no verdict to try a doubt against, so each is a warning."""
    size = {"width_m": width, "length_m": length, "depth_m": depth, "unit_weight_kn_m3": 18}
    shape = "rectangle" if length else "strip"
    footing = Footing("F", "vesic", shape, soil="S", **size, **keys)
    result = Analysis(
        Project(FORMAT, soil=(soil.record,), test=tuple(t.record for t in soil.pool.tests))
    ).footing(footing)
    findings = Findings(warnings=[note for note in result.concerns if note.code != "source_warns"])
    return [test.record.id for test in result.nearby], findings


def test_su_counts_tests_and_not_their_stages():
    """scipy gives the bound."""
    tests = (uu("A", 48, 50, 52), uu("B", 55), uu("C", 62, 64))
    su = calculate(Project(FORMAT, soil=(Soil("S"),), test=tests))["soils"][0]["su"]
    assert (su["n"], su["samples"], su["mean_kpa"]) == (3, 3, approx(56))
    assert su["characteristic_kpa"] == approx(stats.t.ppf(0.05, 2, 56, stats.sem([50, 55, 63])))


def test_tests_of_one_sample_are_one_value():
    place = {"location": "BH1", "depth": 2.0}
    tests = (
        uu("A", 40, **place),
        uu("B", 44, **place),
        uu("C", 60, ags={"SAMP_REF": "7"}, **place),
    )
    soil = soil_of(*tests)
    assert (soil.pool.su.n, soil.pool.su.samples, soil.pool.su.mean_kpa) == (3, 2, 51)
    assert strength_of_soil(soil).undrained_source == "soil S, mean of 3 tests on 2 samples"


@pytest.mark.parametrize("link", ["A", "S"])
def test_one_sample_has_no_characteristic_su(link):
    with pytest.raises(CalculationError) as raised:
        taken(soil_of(uu("A", 48, 50, 52)), strength_from=link, strength_basis="characteristic")
    assert raised.value.code == "no_strength"


def test_an_envelope_warns_below_three_samples():
    assert levels(soil_of(sand("A"), sand("B"))) == {"few_samples": "warning"}
    assert levels(soil_of(sand("A"), sand("B"), sand("C"))) == {}


@pytest.mark.parametrize(("spread", "warns"), [(39, False), (41, True)])
def test_su_scatter(spread, warns):
    soil = soil_of(uu("A", 100 - spread), uu("B", 100), uu("C", 100 + spread))
    assert ("su_scatter" in levels(soil)) == warns


def test_remoulded_tests_pool_only_on_request_or_alone():
    tests = (uu("A", 40), uu("R", 60, condition="compacted"))
    apart, alone = soil_of(*tests), soil_of(tests[1])
    assert (apart.pool.su.mean_kpa, levels(apart)["remoulded_left_out"]) == (40, "note")
    assert soil_of(*tests, pool_remoulded=True).pool.su.mean_kpa == 50
    assert (alone.pool.su.mean_kpa, levels(alone)["remoulded"]) == (60, "warning")
    assert levels(soil_of(tests[1], kind="fill"))["remoulded"] == "note"
    assert levels(taken(apart, strength_from="R")[1]) == {"remoulded": "warning"}


def test_the_choice_between_two_envelopes():
    weaker, stronger = (soil_of(CU, sand(slope=slope)) for slope in (0.4, 0.7))
    assert levels(taken(weaker)[1])["other_strengths"] == "warning"
    assert levels(taken(stronger)[1])["other_strengths"] == "note"
    undisturbed = strength_of_soil(soil_of(replace(CU, condition="remoulded"), sand()))
    assert undisturbed.source == "soil S, mean shear box"


def test_warnings_and_excluded_specimens_reach_the_soil_and_the_footing():
    odd = uu("A", 40, reported_su_kpa=90)
    spare = Specimen(cell_kpa=200, deviator_kpa=20, excluded=True)
    soil = soil_of(replace(odd, specimen=(*odd.specimen, spare)), uu("B", 42))
    for findings in (soil, taken(soil)[1]):
        assert levels(findings)["source_warns"] == "warning"
        assert " A " in messages(findings, "source_warns")
    for findings in (soil, taken(soil)[1], taken(soil, strength_from="A")[1]):
        assert messages(findings, "excluded_specimens") == "1 specimen excluded, in A"


def test_typed_values_overrule_pooled_ones():
    soil = soil_of(*CLAY, su_kpa=18, phi_deg=27)
    strength, findings = taken(soil, strength_basis="characteristic")
    assert (strength.su_kpa, strength.c_kpa, strength.phi_deg) == (18, 0, 27)
    assert "overruled" in levels(soil)
    assert not (soil.concerns or findings.warnings or strength.uses_mean)


@pytest.mark.parametrize("keys", [{"su_kpa": 30}, {"phi_deg": 34}, {"c_kpa": 9, "phi_deg": 30}])
def test_a_typed_value_well_above_the_tests_warns(keys):
    soil = soil_of(*CLAY, **keys)
    assert levels(soil)["typed_above_tests"] == "warning"
    assert messages(soil, "typed_above_tests") in messages(taken(soil)[1], "source_warns")


def test_a_cohesion_is_never_ignored():
    assert [note.code for note in soil_of(c_kpa=5).errors] == ["incomplete"]
    assert [note.code for note in soil_of(c_kpa=50, phi_deg=0).errors] == ["invalid_value"]
    with pytest.raises(CalculationError, match="φ") as raised:
        taken(c_kpa=5, su_kpa=40)
    assert raised.value.code == "incomplete"


@pytest.mark.parametrize(
    ("keys", "phi", "su", "unchecked"),
    [
        ({"strength_from": "CU"}, 30, 22, ()),
        ({"strength_from": "U1"}, 30, 20, ()),
        ({"strength_from": "S"}, 30, 22, ()),
        ({}, 30, 22, ()),
        ({"phi_deg": 25}, 25, 22, ()),
        ({"su_kpa": 15}, 30, 15, ()),
        ({"c_kpa": 15, "phi_deg": 0}, 30, 15, ()),
        ({"strength_from": "CU", "strength_use": "triaxial"}, 30, None, ("short_term",)),
        ({"strength_from": "S", "strength_use": "undrained"}, None, 22, ("long_term",)),
    ],
)
def test_the_soil_fills_the_missing_term(keys, phi, su, unchecked):
    strength, _ = taken(soil_of(*CLAY), **keys)
    assert (strength.phi_deg, strength.su_kpa, strength.unchecked) == (approx(phi), su, unchecked)


def test_a_term_with_no_characteristic_value_is_unchecked_and_says_why():
    soil = soil_of(CU, uu("U", 20))
    for link in ("CU", "S"):
        strength, findings = taken(soil, strength_from=link, strength_basis="characteristic")
        assert strength.unchecked == ("short_term",)
        assert "no characteristic su" in messages(findings, "term_not_checked")


@pytest.mark.parametrize(
    ("soil", "keys", "unchecked"),
    [
        (None, {"phi_deg": 28}, ""),
        (None, {"phi_deg": 27.9}, "short_term"),
        (None, {"phi_deg": 32, "c_kpa": 1}, "short_term"),
        (None, {"phi_deg": 25, "c_kpa": 5, "su_kpa": 40}, ""),
        (None, {"su_kpa": 40}, "long_term"),
        (None, {"phi_deg": 0, "c_kpa": 40}, "long_term"),
        (soil_of(kind="silt"), {"phi_deg": 32}, "short_term"),
        (soil_of(liquid_limit_pct=40), {"phi_deg": 32}, "short_term"),
        (soil_of(compression_index=0.2), {"phi_deg": 32}, "short_term"),
        (soil_of(CU), {"strength_from": "CU"}, "short_term"),
        (soil_of(CU, kind="sand"), {"strength_from": "CU"}, ""),
        (soil_of(sand(c=4)), {}, ""),
        (soil_of(sand(c=6)), {}, "short_term"),
    ],
)
def test_unchecked_terms(soil, keys, unchecked):
    assert "".join(taken(soil, **keys)[0].unchecked) == unchecked


PROFILE = (uu("top", 20, depth=2), uu("mid", 100, depth=5), uu("deep", 180, depth=12))


@pytest.mark.parametrize("keys", [{}, {"su_kpa": 31}, {"strength_from": "deep"}])
def test_a_weak_test_near_the_base_warns(keys):
    nearby, findings = evidence(soil_of(*PROFILE), **keys)
    assert nearby == ["top", "mid"]
    assert ": top gave 20.0 kPa" in messages(findings, "weaker_nearby")


def test_the_zone_is_twice_the_lesser_side_below_the_base():
    soil = soil_of(*PROFILE)
    assert not evidence(soil, su_kpa=29)[1].warnings
    assert evidence(soil, width=4, length=1)[0] == ["top"]
    nearby, findings = evidence(soil, depth=6)
    assert (nearby, levels(findings)) == ([], {"no_test_nearby": "warning"})


def test_weak_tests_count_without_specimens_or_a_depth():
    reported = ShearTest("R", "uu", soil="S", depth_m=2, reported_su_kpa=20)
    findings = evidence(soil_of(reported, uu("N", 10), *PROFILE[1:]))[1]
    assert "R gave 20.0" in messages(findings, "weaker_nearby")
    assert "N gave 10.0" in messages(findings, "weaker_no_depth")


def test_a_large_cohesion_does_not_hide_the_extrapolation():
    """By Vesic, the slip surface carries about 300 kPa with c' and 60 kPa without."""
    findings = evidence(soil_of(sand(c=60, slope=0.5, normals=(200, 400, 800))), width=1)[1]
    assert messages(findings, "outside_tested_range").startswith("Without c'")
    assert levels(findings)["cohesion_extrapolated"] == "warning"
    assert not evidence(soil_of(sand(c=60, slope=0.5, normals=(25, 100, 200))), width=1)[1].warnings


def test_a_shallow_pad_on_a_real_clay(geophi, shared):
    """Portadown: 13 samples from 2 to 18 m; the two shallowest gave 23.2 and 13.7 kPa."""
    geophi("import", shared / "ags" / "19-0217_PortadownFAS1_AGS_20200717.ags", "--into", "p.toml")
    project = tomlfile.loads(Path("p.toml").read_text("utf-8"), "p.toml")
    tests = tuple(replace(test, soil="S") for test in project.test if test.type == "uu")
    soil = soil_of(*tests)
    assert (soil.pool.su.n, levels(soil)["su_scatter"]) == (13, "warning")
    result = footing_result(
        tests=tests, soils=(Soil("S", 19),), strength_from="S", shape="square", width_m=1.2
    )
    message = result["warnings"][codes(result).index("weaker_nearby")]["message"]
    assert message.endswith("CBH03-2.30 gave 13.7 kPa, CBH06-2.00 gave 23.2 kPa")


def test_the_soils_account_shows_design_values_and_conditions(geophi):
    tests = (*CLAY, uu("R", 5, depth=2, condition="remoulded"))
    project = Project(FORMAT, soil=(Soil("S", su_kpa=18),), test=tests)
    Path("p.toml").write_text(tomlfile.dumps(project), "utf-8")
    geophi("report", "p.toml", "-o", "r.md")
    text = Path("r.md").read_text("utf-8").replace("\\", "")
    for words in ("Typed for design: su 18.0", "mean triaxial of 1 test", "remoulded, left out"):
        assert words in text
    assert json.loads(geophi("calc", "p.toml", "--json").stdout)["soils"][0]["su"]["n"] == 2
