"""Footings on layered ground."""

import csv
import math
import random

import pytest
from msgspec.structs import replace

from geophi_tui import calculate, load_project
from geophi_tui.mechanics import spt
from geophi_tui.mechanics.bearing import punching
from geophi_tui.project import regrouping
from geophi_tui.project.records import (
    FORMAT,
    Borehole,
    Footing,
    Layer,
    Project,
    ShearTest,
    Soil,
    Spt,
)

METHODS = ("is6403", "terzaghi", "meyerhof", "hansen", "vesic", "en1997")
SAND = Soil("Sand", 18, kind="sand", phi_deg=35)
CLAY = Soil("Clay", 18, kind="clay", su_kpa=20)
PAD = Footing("F", "vesic", "square", 2, depth_m=1, depth_factors=False, borehole="H")


def project_of(layers, footing=PAD, **hole):
    soils = tuple({soil.id: soil for _, soil in layers}.values())
    stack = tuple(Layer(base, soil.id) for base, soil in layers)
    return Project(
        FORMAT, soil=soils, borehole=(Borehole("H", layer=stack, **hole),), footing=(footing,)
    )


def on(layers, footing=PAD, **hole):
    return calculate(project_of(layers, footing, **hole))["footings"][0]


def codes(result):
    return {note["code"] for note in result["warnings"] + result["errors"]}


def test_the_published_examples(shared):
    results = {
        f["id"]: f for f in calculate(load_project(shared / "layers" / "examples.toml"))["footings"]
    }
    with (shared / "layers" / "expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            value = results[row["id"]]
            for key in row["key"].split("."):
                value = value[key]
            assert value == pytest.approx(float(row["value"]), rel=float(row["within_pct"]) / 100)


def test_stiff_clay_over_soft():
    """By hand: punching gives 20 Nc + 2 x 79 H / 2, and spread, (1 + H/2) 20 Nc, is less."""
    crust, strip = replace(CLAY, id="Crust", su_kpa=100), replace(PAD, shape="strip")
    for base, spread in ((2, 1.5), (1.5, 1.25)):
        result = on([(base, crust), (20, CLAY)], strip)
        assert result["q_ult_net_kpa"] == pytest.approx(spread * 20 * (2 + math.pi))
        assert result["governing_layer"] == "Clay"


def test_das_example_4_3_sand_over_clay():
    """Das, Principles of Foundation Engineering, example 4.3, recomputed from its inputs."""
    sand, clay = Soil("Sand", 17.5, kind="sand", phi_deg=40), Soil("Clay", 16.5, su_kpa=30)
    result = on([(2.7, sand), (20, clay)], replace(PAD, shape="strip", depth_m=1.2))
    assert result["q_ult_gross_kpa"] == pytest.approx(290.9, abs=0.1)
    assert punching.coefficient(40, 0.2) == pytest.approx(4.1)


def cases(count=12):
    chance = random.Random(13)
    for _ in range(count):
        soils = [
            Soil(
                f"S{n}",
                19,
                20,
                youngs_modulus_kpa=chance.uniform(5e3, 5e4),
                compression_index=0.1,
                void_ratio=0.7,
            )
            for n in range(3)
        ]
        soils = [
            replace(s, su_kpa=chance.uniform(15, 150))
            if chance.random() < 0.5
            else replace(s, c_kpa=chance.uniform(0, 8), phi_deg=chance.uniform(22, 40))
            for s in soils
        ]
        shape = chance.choice(["strip", "square", "circle"])
        footing = replace(
            PAD,
            method=chance.choice(METHODS),
            shape=shape,
            width_m=chance.uniform(0.8, 3),
            depth_factors=None,
        )
        bases = [chance.uniform(1.2, 3), chance.uniform(3.2, 6), 60]
        yield list(zip(bases, soils, strict=True)), footing, chance.choice([None, 0.5, 2.5])


@pytest.mark.slow
@pytest.mark.parametrize(("layers", "footing", "water"), list(cases()))
def test_properties(layers, footing, water):
    def net(layers):
        return on(layers, footing, water_depth_m=water)["q_ult_net_kpa"]

    def alone(soil):
        single = replace(footing, borehole="", strength_from=soil.id, water_depth_m=water)
        return calculate(Project(FORMAT, soil=(soil,), footing=(single,)))["footings"][0]

    (first, top), _, (_, lowest) = layers
    assert net([(first - 0.1, top), *layers]) == net(layers)
    one = on([(60, top)], footing, water_depth_m=water)
    assert one["q_ult_gross_kpa"] == pytest.approx(alone(top)["q_ult_gross_kpa"])
    assert one["settlement"]["total_mm"] == pytest.approx(alone(top)["settlement"]["total_mm"])
    assert net(layers) >= min(alone(soil)["q_ult_net_kpa"] for _, soil in layers) - 1e-6
    stronger = (
        replace(lowest, su_kpa=2 * lowest.su_kpa)
        if lowest.su_kpa
        else replace(lowest, phi_deg=lowest.phi_deg + 5)
    )
    assert net([*layers[:2], (60, stronger)]) >= net(layers) - 1e-6


def test_a_horizontal_load_over_very_soft_clay_still_has_a_bearing_result():
    pushed = replace(PAD, method="en1997", depth_factors=None, permanent_kn=300, horizontal_b_kn=90)
    plain = replace(pushed, horizontal_b_kn=None)
    used = [on([(2, SAND), (20, CLAY)], each)["checks"]["bearing"] for each in (plain, pushed)]
    assert used[0] < used[1] < 10


def test_what_is_missing_is_unchecked():
    loaded = replace(PAD, vertical_kn=1500)
    unknown = on([(3, SAND), (20, Soil("Other", 18))], loaded)
    assert "layers" in unknown["unchecked"] and "layer_unchecked" in codes(unknown)
    stiff = replace(SAND, youngs_modulus_kpa=80_000)
    assert "layers" in on([(4.9, stiff)], loaded)["unchecked"]
    assert "layers" not in on([(5.1, stiff)], loaded)["unchecked"]
    assert "layers" in on([(8.9, stiff)], replace(loaded, shape="strip"))["unchecked"]
    assert "long_term" in on([(1.5, SAND), (20, replace(CLAY, su_kpa=200))], loaded)["unchecked"]
    assert "poor_founding" in codes(on([(20, replace(CLAY, kind="peat"))]))
    assert "water_struck" in codes(on([(20, SAND)], struck_m=2))


@pytest.mark.parametrize(
    ("layers", "code"),
    [
        ((Layer(3, "Sand"), Layer(2, "Sand")), "layers_out_of_order"),
        ((Layer(3, "Sand"), Layer(9, "Sand", top_m=4)), "layer_gap"),
        ((Layer(9, "Gone"),), "broken_link"),
    ],
)
def test_a_bad_hole_is_an_error_on_it_and_on_its_footing_alone(layers, code):
    project = project_of([(20, SAND)])
    holes = (*project.borehole, Borehole("Bad", layer=layers))
    results = calculate(
        replace(project, borehole=holes, footing=(PAD, replace(PAD, id="G", borehole="Bad")))
    )
    assert code in codes(results["boreholes"][1])
    assert [bool(footing["errors"]) for footing in results["footings"]] == [False, True]
    assert codes(on([(0.8, SAND)])) == {"below_hole"}


def test_settlement_by_mv_and_the_layer_left_out():
    """By hand: 0.1 m just under a wide base takes the whole 100 kPa, so 0.5 x 100 x 0.1 = 5 mm."""
    wide = replace(PAD, width_m=10, vertical_kn=11_800)
    result = on([(1.1, replace(CLAY, mv_m2_mn=0.5)), (60, replace(SAND, kind="fill"))], wide)
    assert result["settlement"]["consolidation_mm"] == pytest.approx(5, rel=1e-3)
    assert result["settlement"]["left_out"] == ["Sand"] and "settlement" in result["unchecked"]


def test_a_deep_layer_with_no_stiffness_leaves_settlement_unchecked():
    stiff, loaded = replace(SAND, youngs_modulus_kpa=40_000), replace(PAD, vertical_kn=500)
    assert "settlement" in on([(5.1, stiff), (20, replace(CLAY, kind="peat"))], loaded)["unchecked"]
    assert "settlement_cut_short" in codes(on([(6, stiff)], loaded))
    assert "void_in_hole" in codes(on([(0.5, Soil("Void", 18)), (20, stiff)], loaded))


def test_the_spt():
    """By hand: 1.71 x 120 x 1.75^0.7 / 10^1.4 = 12.09 mm, with N 8 at 75 % as N60 10."""
    assert spt.friction_angle(20) == pytest.approx(32.9, abs=0.05)
    assert (spt.n60(10, 6), spt.overburden_factor(1)) == (10, 2)
    footing = replace(PAD, width_m=1.75, depth_m=0, vertical_kn=367.5)
    result = on([(20, replace(SAND, phi_deg=None))], footing, spt=(Spt(1, 8, energy_pct=75),))
    assert result["settlement"]["spt_mm"] == pytest.approx(12.09, abs=0.005)
    assert result["strength"]["phi_deg"] == pytest.approx(32.884) and "correlated" in codes(result)


def test_a_footing_like_another_takes_all_but_its_loads():
    pattern = replace(PAD, width_m=None, depth_m=1.5)
    follower = Footing("C1", like="F", vertical_kn=500)
    project = replace(
        project_of([(20, SAND)]),
        footing=(pattern, follower, replace(pattern, id="Own", vertical_kn=500)),
    )
    bare, like, own = calculate(project)["footings"]
    assert (bare["errors"], like["depth_m"], like["checks"]) == ([], 1.5, own["checks"])
    circular = replace(project, footing=(replace(pattern, like="C1"), follower))
    assert all(footing["errors"] for footing in calculate(circular)["footings"])


def test_splitting_and_merging_a_soil_takes_its_layers_and_tests_along():
    tests = (ShearTest("A", "uu", "Clay", depth_m=1), ShearTest("B", "uu", "Clay", depth_m=5))
    split = regrouping.split(replace(project_of([(20, CLAY)]), test=tests), 0, 4, "4 m")
    assert split.borehole[0].layer == (Layer(4, "Clay"), Layer(20, "Clay below 4 m"))
    assert [test.soil for test in split.test] == ["Clay", "Clay below 4 m"]
    merged = regrouping.merged(split, split.soil[0], split.soil[1:])
    assert merged.test == tests and {x.soil for x in merged.borehole[0].layer} == {"Clay"}
