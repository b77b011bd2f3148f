"""Footings in a project: links, design approaches, settlement and sizing."""

import math

import pytest
from pytest import approx
from scipy import integrate

from geophi_tui import calculate
from geophi_tui.analysis.engine import Analysis
from geophi_tui.mechanics import stiffness
from geophi_tui.project import edits
from geophi_tui.project.records import FORMAT, FactorOverride, Footing, Project, Soil
from geophi_tui.text.errors import InputError
from tests.support.results import box, codes, footing_result, triaxial

SAND = {"phi_deg": 32, "unit_weight_kn_m3": 18}
TEST = triaxial((50, 125), (100, 222), (200, 428), soil="S")
BOND_AND_HARRIS = {
    "method": "en1997",
    "shape": "rectangle",
    "width_m": 1.5,
    "length_m": 2.5,
    "depth_m": 0.5,
    "phi_deg": 35,
    "unit_weight_kn_m3": 18,
    "permanent_kn": 846.875,
    "variable_kn": 450,
}


def _utilisations(**keys):
    return [
        100 * check["utilisation"]
        for check in footing_result(**BOND_AND_HARRIS | keys)["design"].values()
    ]


def test_design_approaches():
    """Recomputed from the inputs of Bond and Harris, Decoding Eurocode 7, example 10.1."""
    assert _utilisations() == approx([53.7, 96.8, 75.1, 122.9], abs=0.05)
    assert _utilisations(permanent_kn=800, footing_unit_weight_kn_m3=25) == approx(_utilisations())
    assert footing_result(**BOND_AND_HARRIS)["utilisation"] == approx(0.968, abs=5e-4)
    assert "overloaded" in codes(footing_result(**BOND_AND_HARRIS, design_approach="DA3"))


def test_a_national_annex_overrides_one_factor():
    changed = _utilisations(partial_factors=(FactorOverride("DA2", resistance=1.0),))
    assert changed == approx([53.7, 96.8, 53.7, 122.9], abs=0.05)


def test_the_lightest_load_governs_under_a_strong_push():
    keys = BOND_AND_HARRIS | {"permanent_kn": 300, "variable_kn": 600, "horizontal_b_kn": 120}
    assert footing_result(**keys)["design"]["DA1-1"]["vertical_kn"] == 300


def test_steinbrenners_factors():
    """By hand, for M = 2 and N = 10."""
    assert stiffness.steinbrenner(2.0, 10.0) == approx((0.641, 0.031), abs=5e-4)


@pytest.mark.parametrize(("past", "mm"), [(None, 213), (190, 35.5), (170, 46.9)])
def test_consolidation_of_one_layer(past, mm):
    """By hand: H 4 m, e0 0.8, Cc 0.27, Cs 0.045, from 79.14 kPa up by 100."""
    clay = stiffness.Compressibility(0.8, 0.27, 0.045, past)
    assert 1000 * clay.compression(4, 79.14, 100) == approx(mm, rel=0.002)


def _boussinesq(depth):
    """Point loads over a 2 by 4 m base, integrated by scipy."""
    return (
        4
        * integrate.dblquad(
            lambda y, x: 1.5 / math.pi * depth**3 / (x * x + y * y + depth**2) ** 2.5, 0, 1, 0, 2
        )[0]
    )


def test_consolidation_under_a_footing_matches_scipys_integral():
    soil = Soil("S", 18, void_ratio=0.8, compression_index=0.27)
    keys = {"shape": "rectangle", "length_m": 4, "vertical_kn": 8 * 118, "layer_thickness_m": 5}
    result = footing_result(soils=(soil,), soil="S", phi_deg=32, **keys)["settlement"]
    exact = integrate.quad(
        lambda z: 150 * math.log10(1 + 100 * _boussinesq(z) / (18 + 18 * z)), 0.0, 5, epsrel=1e-4
    )[0]
    assert result["consolidation_mm"] == approx(exact, rel=0.003)


def test_elastic_settlement_and_the_limit_that_governs():
    """By hand: 2 x 100 x 2 x 0.91 / 10000 x (0.641 + 0.031 x 0.4 / 0.7) is 24.0 mm."""
    keys = {"soils": (Soil("S", 18, youngs_modulus_kpa=10_000),), "soil": "S", "phi_deg": 36}
    keys |= {"shape": "rectangle", "length_m": 4, "vertical_kn": 8 * 118}
    result = footing_result(**keys)
    assert result["settlement"]["elastic_mm"] == approx(24.0, abs=0.05)
    assert (result["governs"], result["q_allowable_net_kpa"]) == (
        "settlement",
        approx(104.2, abs=0.2),
    )
    assert footing_result(**keys, rigid=True)["settlement"]["total_mm"] == approx(22.3, abs=0.05)
    assert footing_result(**keys, settlement_limit_mm=500)["governs"] == "shear"
    assert "shear only; settlement not checked" in footing_result(**SAND)["assumptions"]


@pytest.mark.parametrize("soil", [Soil("S", 18), Soil("S", 18, youngs_modulus_kpa=12_000)])
@pytest.mark.parametrize(
    "keys", [{}, {"eccentricity_b_m": 0.4}, {"method": "hansen", "horizontal_b_kn": 90}]
)
def test_the_least_width_carries_the_load_and_one_step_less_does_not(soil, keys):
    keys = {
        "soils": (soil,),
        "soil": "S",
        "shape": "square",
        "phi_deg": 32,
        "vertical_kn": 900,
        "width_step_m": 0.25,
        **keys,
    }
    sized = footing_result(**keys, width_m=None)
    failing = {"overloaded", "settles_too_much"}
    assert sized["width_m"] == sized["least_width_m"] and sized["width_m"] % 0.25 == 0
    assert not failing & set(codes(sized))
    assert failing & set(codes(footing_result(**keys, width_m=sized["width_m"] - 0.25)))


@pytest.mark.parametrize(
    ("keys", "code", "cause"),
    [
        ({"width_m": -2.0}, "invalid_value", "width_m"),
        ({"phi_deg": 51}, "invalid_value", "at most 50"),
        ({"eccentricity_b_m": 1}, "eccentricity", "B/2"),
        (
            {"method": "hansen", "phi_deg": None, "su_kpa": 9, "horizontal_b_kn": 90},
            "sliding",
            "Sliding",
        ),
        ({"phi_deg": None, "strength_from": "Gone"}, "broken_link", "Gone"),
        ({"soil": "Gone"}, "broken_link", "Gone"),
        ({"strength_from": "T"}, "two_strengths", "clear"),
        ({"depth_m": None}, "incomplete", "depth"),
        ({"vertical_kn": 9, "permanent_kn": 9}, "two_loads", "not both"),
        ({"width_m": None, "vertical_kn": 1e7}, "no_width", "20 m"),
    ],
)
def test_an_impossible_footing_names_the_cause_and_spares_the_rest(keys, code, cause):
    good = {"width_m": 2, "depth_m": 1, **SAND}
    footings = Footing("Bad", **good | keys), Footing("Good", **good)
    bad, good = calculate(Project(FORMAT, test=(TEST,), footing=footings))["footings"]
    assert (bad["q_safe_net_kpa"], codes(bad, "errors")) == (None, [code])
    assert cause.lower() in bad["errors"][0]["message"].lower()
    assert good["q_safe_net_kpa"] > 0


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"depth_m": 2.1}, "not_shallow"),
        ({"eccentricity_b_m": 0.34}, "outside_kern"),
        ({"method": "terzaghi", "depth_factors": True}, "unused_input"),
        ({"rigid": True}, "unused_input"),
        ({"design_approach": "DA2"}, "unused_input"),
        ({"water_depth_m": 0.5}, "no_saturated_weight"),
        ({"phi_deg": None, "strength_from": "B"}, "outside_tested_range"),
    ],
)
def test_warnings(keys, code):
    assert codes(footing_result(tests=(box((5, 4), (10, 7)),), **SAND | keys)) == [code]


def test_a_method_that_cannot_take_an_input_says_so_beside_the_others():
    methods = footing_result(**SAND, vertical_kn=100, horizontal_b_kn=10)["methods"]
    assert methods.pop("terzaghi")["remark"] == "Terzaghi cannot take a horizontal load"
    assert all(method["q_ult_net_kpa"] > 0 for method in methods.values())


def test_a_total_envelope_never_reaches_a_footing():
    test = triaxial((50, 60), (100, 100), kind="cu")
    assert codes(
        footing_result(tests=(test,), strength_from="T", unit_weight_kn_m3=18), "errors"
    ) == ["no_strength"]


def test_a_soil_supplies_the_strength_that_is_asked_for():
    tests, soils = (
        (TEST, triaxial((50, 100), (100, 104), name="U", kind="uu", soil="S")),
        (Soil("S", 19),),
    )
    pooled = calculate(Project(FORMAT, soil=soils, test=tests))["soils"][0]

    def linked(**keys):
        return footing_result(tests=tests, soils=soils, strength_from="S", **keys)

    assert linked()["strength"]["su_kpa"] == 51 and linked()["strength"]["phi_deg"] > 25
    assert linked()["overburden_kpa"] == 19
    assert linked(strength_use="undrained")["strength"]["su_kpa"] == 51
    cautious = linked(strength_basis="characteristic")["strength"]
    assert cautious["phi_deg"] == pooled["triaxial"]["characteristic"]["phi_deg"]
    assert codes(linked(strength_use="shear_box"), "errors") == ["no_strength"]


def test_links_follow_edits_and_renames_through_the_cache():
    footings = tuple(Footing(f"F{s}", width_m=2, depth_m=1, strength_from=s) for s in "TS")
    analysis = Analysis(Project(FORMAT, soil=(Soil("S", 18),), test=(TEST,), footing=footings))

    def pressures():
        return [
            analysis.footing(f).assessment.capacity.q_safe_net_kpa for f in analysis.project.footing
        ]

    seen = [pressures()]
    for place, value in (
        (("test", 0, "specimen", 2, "deviator_kpa"), 400),
        (("soil", 0, "unit_weight_kn_m3"), 17),
    ):
        analysis.project = edits.put(analysis.project, place, value)
        assert all(now < before for now, before in zip(pressures(), seen[-1], strict=True))
        seen.append(pressures())
    for table, name in (("test", "BH1"), ("soil", "Sand")):
        analysis.project = edits.set_field(analysis.project, (table, 0), "id", name)
    assert pressures() == seen[-1]
    assert edits.users_of(analysis.project, "soil", "Sand") == ["test BH1", "footing FS"]
    with pytest.raises(InputError, match="already called"):
        edits.set_field(analysis.project, ("test", 0), "id", "Sand")
