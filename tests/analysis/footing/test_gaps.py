"""A gap in the ground data never makes a verdict greener. The sites are made up."""

import csv
import json
import random
from pathlib import Path

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import calculate, load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Footing, Soil
from tests.support.ground import analysed, as_json, hole_of, is_green, pad, site

SITES = Path(__file__).parents[2] / "data" / "ground"

# Each figure is what 1.1.0 gave once the gap in the data was filled by hand.
CASES = [
    ("no_unit_weight.toml", "No weight", "fails", ("bearing", 1.89)),
    ("buried_loose_sand.toml", "By SPT", "fails", None),
    ("buried_loose_sand.toml", "Crust 0.2 m thinner", "fails", None),
    ("peat_below_5b.toml", "Sized", "fails", None),
    ("peat_below_5b.toml", "Strip", "fails", ("settlement", 149 / 25)),
    ("refusal_in_loose_sand.toml", "With refusal", "fails", ("settlement", 57 / 25)),
    ("refusal_in_loose_sand.toml", "Drive in the gravel", "fails", ("settlement", 57 / 25)),
    ("spt_under_the_base.toml", "Base 1.3", "fails", ("settlement", 31 / 25)),
    ("no_spt_in_the_hole.toml", "On TP", "fails", ("settlement", 68 / 25)),
    ("bad_envelope.toml", "Above it", "fails", ("bearing", 1.65)),
    ("log_contradicts_su.toml", "F", "not green", None),
    ("untested_clay_below_2b.toml", "Untested", "not green", ("bearing", 1.65)),
    ("no_stiffness.toml", "F", "not green", None),
    ("no_ceiling.toml", "F", "width at least 1.83", None),
    ("like_typed_default.toml", "C1", "width at least 3.85", None),
]


def result_in(path, name):
    analysis = Analysis(load_project(path))
    return analysis.footing(analysis.find(Footing, name))


def holds(result, expected):
    if expected == "fails":
        return result.verdict == "fails"
    if expected == "not green":
        return result.verdict is not None and not is_green(result)
    return result.assessment.width >= float(expected.removeprefix("width at least "))


@pytest.mark.parametrize(("file", "name", "expected", "figure"), CASES)
def test_a_site_with_a_gap(file, name, expected, figure):
    result = result_in(SITES / file, name)
    assert holds(result, expected)
    if figure:
        assert result.assessment.checks[figure[0]].utilisation == approx(figure[1], rel=0.02)


def test_the_reference_list_of_sites_holds(shared):
    with (shared / "ground" / "expected.csv").open(encoding="utf-8") as file:
        rows = [(row["file"], row["footing"], row["expected"]) for row in csv.DictReader(file)]
    assert rows
    assert not [
        row for row in rows if not holds(result_in(shared / "ground" / row[0], row[1]), row[2])
    ]


def test_loose_sand_under_a_crust_settles_at_least_as_schmertmann_has_it():
    """Schmertmann's method, with E = N MPa, gives 63 mm."""
    settlement = result_in(SITES / "buried_loose_sand.toml", "By SPT").assessment.checks[
        "settlement"
    ]
    assert 63 <= settlement.effect <= 1.5 * 63


@pytest.mark.parametrize("kind", ["rock", "fill"])
def test_a_check_with_nothing_to_go_on_gives_no_figure(kind, geophi):
    soils = [Soil("Top", 20, kind=kind, su_kpa=150), Soil("Deep", 20, kind="gravel", spt_n=50)]
    project = site(soils, hole_of([(25, "Top"), (40, "Deep")], water_depth_m=40))
    result = as_json(project)
    assert (result["settlement"], result["governs"]) == (None, None)
    assert "settlement" in result["unchecked"]
    assert "1000000000" not in json.dumps(result)


def test_a_term_that_is_unchecked_is_not_named_as_governing():
    soils = [Soil("Sand", 18, kind="sand", phi_deg=35), Soil("Clay", 18, kind="clay", su_kpa=60)]
    for layers in ([(1.5, "Sand"), (20, "Clay")], [(8, "Clay"), (20, "Sand")]):
        result = as_json(site(soils, hole_of(layers, water_depth_m=0), pad(vertical_kn=400)))
        assert "long_term" in result["unchecked"]
        assert result["governing_term"] != "long_term"
        assert "long-term" not in result["verdict_text"]


# The words are no stronger than the values, as in an honest log.
_WORDS = {
    "clay": [(20, "Very soft"), (40, "Soft"), (75, "Firm"), (150, "Stiff")],
    "sand": [(4, "Very loose"), (10, "Loose"), (30, "Medium dense"), (50, "Dense")],
}


def random_soil(chance, name):
    """Return a soil with every value typed, its description, and its N."""
    kind = chance.choice(["clay", "clay", "sand", "sand", "peat"])
    if kind == "peat":
        values = {"su_kpa": chance.uniform(6, 15), "phi_deg": 25, "mv_m2_mn": chance.uniform(1, 2)}
        return Soil(name, 11, kind=kind, **values), "Brown PEAT", 1
    if kind == "clay":
        su = chance.uniform(10, 149)
        word = next(word for most, word in _WORDS[kind] if su < most)
        values = {"su_kpa": su, "phi_deg": chance.uniform(20, 28), "mv_m2_mn": 12 / su}
        return Soil(name, 18, kind=kind, **values), f"{word} CLAY", round(su / 5)
    n = chance.randint(2, 49)
    word = next(word for most, word in _WORDS[kind] if n < most)
    return Soil(name, 18, kind=kind, phi_deg=27 + n / 4), f"{word} SAND", n


def random_site(seed):
    chance = random.Random(seed)
    soils, words, counts = zip(*(random_soil(chance, f"S{n}") for n in range(3)), strict=True)
    bases = [chance.uniform(2, 4), chance.uniform(5, 9), 30]
    layers = list(zip(bases, (soil.id for soil in soils), words, strict=True))
    spt = [
        (z, next(n for base, n in zip(bases, counts, strict=True) if z + 0.3 < base))
        for z in range(1, 15)
    ]
    hole = hole_of(layers, spt=spt, water_depth_m=chance.choice([0, 1, 3, 30]))
    width = chance.uniform(1, 3)
    return site(soils, hole, pad(width_m=width, vertical_kn=chance.uniform(60, 350) * width**2))


def with_one_gap(project):
    """Give the project once without each of its values."""
    (hole,) = project.borehole
    for index, soil in enumerate(project.soil):
        for key in ("unit_weight_kn_m3", "su_kpa", "phi_deg", "mv_m2_mn", "kind"):
            if getattr(soil, key) is not None:
                soils = list(project.soil)
                soils[index] = replace(soil, **{key: None})
                yield f"{key} of {soil.id}", replace(project, soil=tuple(soils))
    blank = tuple(replace(layer, description="") for layer in hole.layer)
    holes = {
        "water": replace(hole, water_depth_m=None),
        "SPTs": replace(hole, spt=()),
        "descriptions": replace(hole, layer=blank),
        "soils": replace(hole, layer=tuple(replace(layer, soil="") for layer in hole.layer)),
    }
    for name, other in holes.items():
        yield name, replace(project, borehole=(other,))


@pytest.mark.slow
def test_taking_a_value_away_never_turns_a_clearly_failing_footing_green():
    failing = 0
    for seed in range(10):
        project = random_site(seed)
        here = analysed(project).assessment
        if here.governing.utilisation > 1.25:
            failing += 1
            green = [gap for gap, other in with_one_gap(project) if is_green(analysed(other))]
            assert not green, seed
    assert failing > 4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_a_softer_lower_layer_never_lessens_settlement(seed):
    project = random_site(seed)
    (hole,) = project.borehole

    def softened(index, factor):
        soil, (top, base, _) = project.soil[index], hole.spans[index]
        soils = list(project.soil)
        soils[index] = replace(soil, mv_m2_mn=soil.mv_m2_mn and soil.mv_m2_mn * factor)
        spt = (replace(t, n=t.n / factor) if top <= t.depth_m + 0.3 < base else t for t in hole.spt)
        return replace(project, soil=tuple(soils), borehole=(replace(hole, spt=tuple(spt)),))

    for index in (1, 2):
        results = (calculate(softened(index, factor))["footings"][0] for factor in (1, 1.3, 4))
        totals = [result["settlement"]["total_mm"] for result in results]
        assert totals[0] <= totals[1] + 1e-9 and totals[1] <= totals[2] + 1e-9
