"""Every value of a layer, with its basis. The expected values are those of docs/ground.md."""

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import calculate
from geophi_tui.project import edits
from geophi_tui.project.descriptions import consistency_of, density_of, kind_described
from geophi_tui.project.records import LabResult, Soil
from tests.support.ground import as_json, hole_of, pad, site
from tests.support.results import box, codes, triaxial

BASE = Soil("Base", 20, kind="gravel", phi_deg=38, spt_n=50)


def values_of(soil, words="", spt=(), **more):
    """Return those of a layer from 2 to 5 m, each as its value and its basis."""
    hole = hole_of([(2, "Base"), (5, soil.id, words), (30, "Base")], spt=spt)
    values = as_json(site([BASE, soil], hole, **more))["ground"][1]["values"]
    return {key: (each["value"], each["basis"]) for key, each in values.items()}


@pytest.mark.parametrize(
    ("description", "name", "word"),
    [
        ("Very soft grey CLAY", "", "very soft"),
        ("Firm to stiff brown CLAY", "", "firm"),
        ("Stiff, locally soft, CLAY", "", "soft"),
        ("Very stiff CLAY with soft pockets", "", "very stiff"),
        ("Hard CLAY", "", "very stiff"),
        ("medium stiff clay", "", "firm"),
        ("Grey CLAY", "Stiff clay", "stiff"),
        ("Soft CLAY", "Stiff clay", "soft"),
        ("CLAY, very soft", "Stiff clay", "very soft"),
        ("Grey CLAY with hard nodules", "Clay", None),
    ],
)
def test_the_weakest_word_before_a_clay(description, name, word):
    assert consistency_of(description, name) == word


@pytest.mark.parametrize(
    ("description", "word"),
    [
        ("Medium dense to dense SAND", "medium dense"),
        ("Dense fine to medium SAND", "dense"),
        ("Medium to very dense GRAVEL", "medium dense"),
        ("Loose becoming very loose SAND", "very loose"),
        ("Very dense GRAVEL", "very dense"),
    ],
)
def test_the_weakest_word_before_a_sand(description, word):
    assert density_of(description, "") == word


@pytest.mark.parametrize(
    ("words", "kind"),
    [("Water-bearing SAND", "sand"), ("VOID", "void"), ("MADE GROUND: firm CLAY", "fill")],
)
def test_the_kind_that_is_described(words, kind):
    assert kind_described(words) == kind


@pytest.mark.parametrize(
    ("word", "su", "mv", "weight"),
    [
        ("Very soft", 10, 1.0, 16),
        ("Soft", 20, 0.5, 18),
        ("Grey", 20, 0.5, 18),
        ("Firm", 40, 0.2, 19),
        ("Stiff", 75, 0.16, 19.5),
        ("Very stiff", 150, 0.13, 19.5),
    ],
)
def test_the_estimates_for_clay(word, su, mv, weight):
    values = values_of(Soil("S", kind="clay"), f"{word} CLAY")
    found = [values[key] for key in ("su_kpa", "mv_m2_mn", "unit_weight_kn_m3")]
    assert found == [(su, "estimated"), (mv, "estimated"), (weight, "estimated")]
    assert values["phi_deg"] == (None, "unknown")


@pytest.mark.parametrize(
    ("word", "n", "phi", "weight"),
    [
        ("Very loose", 2, 27, 17),
        ("Loose", 4, 28, 17),
        ("Brown", 4, 28, 17),
        ("Medium dense", 10, 30, 18),
        ("Dense", 30, 36, 19),
        ("Very dense", 50, 36, 19),
    ],
)
def test_the_estimates_for_sand(word, n, phi, weight):
    values = values_of(Soil("S", kind="sand"), f"{word} SAND")
    found = [values[key] for key in ("spt_n", "phi_deg", "unit_weight_kn_m3")]
    assert found == [(n, "estimated"), (phi, "estimated"), (weight, "estimated")]


def test_typed_then_tested_then_correlated_then_estimated():
    clay, spt = Soil("S", kind="clay"), [(2.5, 10), (3.5, 14)]
    tests = (triaxial((100, 110), kind="uu", soil="S"),)
    found = [
        values_of(replace(clay, su_kpa=60), "Firm CLAY", spt, tests=tests),
        values_of(clay, "Firm CLAY", spt, tests=tests),
        values_of(clay, "Firm CLAY", spt),
        values_of(clay, "Firm CLAY"),
    ]
    expected = [(60, "typed"), (55, "tested"), (36, "correlated"), (40, "estimated")]
    assert [values["su_kpa"] for values in found] == expected
    assert values_of(clay, "Hard CLAY", [(3, 70)])["su_kpa"] == (150, "correlated")


def test_a_layer_with_no_soil_has_its_own_spts_and_laboratory_results():
    layers = [(3, "", "Dense SAND"), (6, "", "Stiff CLAY"), (20, "", "Stiff grey CLAY")]
    hole = hole_of(layers, spt=[(2, 3), (4, 5)], lab=(LabResult(depth_m=5, mv_m2_mn=1.2),))
    sand, clay, lower = (layer["values"] for layer in as_json(site([], hole))["ground"])
    assert sand["spt_n"] == {"value": 3, "basis": "correlated"}
    assert (clay["su_kpa"]["value"], clay["mv_m2_mn"]) == (15, {"value": 1.2, "basis": "tested"})
    assert (lower["su_kpa"]["value"], lower["mv_m2_mn"]["value"]) == (75, 0.16)


@pytest.mark.parametrize(("density", "borrowed"), [(None, True), (2.0, False)])
def test_the_footings_unit_weight_is_said_to_stand_in_only_where_it_does(density, borrowed):
    hole = hole_of(
        [(30, "", "Stiff CLAY")], lab=(LabResult(depth_m=2, bulk_density_mg_m3=density),)
    )
    result = as_json(site([], hole, pad(unit_weight_kn_m3=17)))
    assert (result["ground"][0]["values"]["unit_weight_kn_m3"]["value"] == 17) == borrowed
    assert ("borrowed_weight" in codes(result)) == borrowed


def test_one_soil_is_soft_here_and_stiff_there():
    hole = hole_of([(3, "Till", "Soft CLAY"), (20, "Till", "Stiff CLAY")])
    layers = as_json(site([Soil("Till", kind="clay")], hole))["ground"]
    assert [layer["values"]["su_kpa"]["value"] for layer in layers] == [20, 75]


def test_a_layer_with_no_spt_takes_those_at_its_depth_in_other_holes():
    other = hole_of([(20, "S")], "Other", [(2, 6), (5.5, 8), (6, 40), (12, 45)])
    assert values_of(Soil("S", kind="sand"), others=[other])["spt_n"] == (7, "estimated")


@pytest.mark.parametrize(("kind", "weight"), [("fill", 17), ("peat", 11), (None, 17)])
def test_poor_ground_has_only_its_weight_estimated(kind, weight):
    values = values_of(Soil("S", kind=kind), spt=[(3, 30)])
    assert values["unit_weight_kn_m3"] == (weight, "estimated")
    assert {values[key] for key in ("su_kpa", "phi_deg", "mv_m2_mn")} == {(None, "unknown")}


def test_rock_is_weak_rock_or_gravel():
    rock = Soil("S", kind="rock")
    assert values_of(rock, spt=[(3, 50, True)])["su_kpa"] == (150, "estimated")
    broken = values_of(rock, spt=[(3, 30)])
    assert "su_kpa" not in broken and broken["spt_n"] == (30, "correlated")


def test_sand_has_no_cohesion_unless_it_is_typed():
    sand, tests = Soil("S", kind="sand"), (box((50, 45), (100, 80), (200, 150), soil="S"),)
    tested = values_of(sand, tests=tests)
    assert (tested["c_kpa"][0], tested["phi_deg"]) == (0, (approx(34.99, abs=0.01), "tested"))
    assert values_of(replace(sand, c_kpa=4, phi_deg=33))["c_kpa"] == (4, "typed")


def test_the_water_is_the_highest_seen_until_a_level_is_typed():
    hole = hole_of([(30, "Base")], struck_m=2)
    results = calculate(site([BASE], hole))
    assert results["boreholes"][0]["highest_water_m"] == 2
    assert results["footings"][0]["water"] == {"value": 2, "basis": "estimated"}
    typed = as_json(site([BASE], replace(hole, water_depth_m=1)))
    assert typed["water"] == {"value": 1, "basis": "typed"}


def test_a_void_stays_one_when_its_soil_is_renamed():
    project = site([Soil("Void"), BASE], hole_of([(6, "Base"), (7, "Void"), (30, "Base")]), pad())
    renamed = edits.set_field(project, ("soil", 0), "id", "Old workings")
    assert renamed.borehole[0].layer[1].soil == "Old workings"
    assert "void_in_hole" in codes(as_json(renamed))
