"""The short cuts that make sizing quick, each against the plain way to the same figure."""

import random

import numpy as np
import pytest

from geophi_tui.analysis.footing.doubts import about_site, about_soils
from geophi_tui.analysis.footing.doubts.batch_solving import trials_of
from geophi_tui.analysis.footing.limit_states import CHECKS, Trial
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.profile import Profile, Stratum
from geophi_tui.project.records import Soil
from tests.support.ground import analysed, hole_of, pad, site

SOILS = {
    "Firm CLAY": Soil("Firm", kind="clay"),
    "Stiff CLAY": Soil("Stiff", kind="clay", c_kpa=5, phi_deg=25),
    "Soft CLAY": Soil("Soft", kind="clay", compression_index=0.2, void_ratio=0.9),
    "Loose SAND": Soil("Loose", kind="sand"),
    "Dense SAND": Soil("Dense", kind="sand", void_ratio=0.6),
}


def made_up_footing(seed):
    chance = random.Random(seed)
    words = chance.choices(list(SOILS), k=6)
    layers = [(1.6 + 1.1 * n, SOILS[each].id, each) for n, each in enumerate(words)]
    method = list(METHODS)[seed % len(METHODS)]
    loads = {"moment_b_knm": 30.0, "horizontal_b_kn": None if method == "terzaghi" else 25.0}
    if method == "en1997":
        loads |= {"vertical_kn": None, "permanent_kn": 200.0, "variable_kn": 80.0}
    shape = chance.choice(["square", "strip", "circle"])
    footing = pad(method=method, shape=shape, depth_factors=None, **loads)
    hole = hole_of(layers, water_depth_m=chance.choice([None, 0.5, 3.0]))
    return analysed(site(SOILS.values(), hole, footing))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_doubts_tried_as_one_array_give_what_each_gives_alone(seed):
    result = made_up_footing(seed)
    here, ground = result.assessment, result.ground
    doubts = [*about_soils.doubt_layers(here, ground), *about_site.doubt_water(here, ground)]
    trials = trials_of([doubt.lowered for doubt in doubts], here.width)
    assert sum(bool(trial.solutions) for trial in trials) > 1
    for trial in trials:
        alone = Trial(trial.design, here.width)
        for check in CHECKS:
            for run, expected in zip(trial.runs(check), alone.runs(check), strict=True):
                assert run.balance.utilisation == pytest.approx(expected.balance.utilisation)


@pytest.mark.parametrize("seed", range(6))
def test_the_total_settlement_is_the_sum_of_its_layers(seed):
    model = made_up_footing(seed).assessment.settlement.model
    for pressure in (10.0, 150.0, 900.0):
        assert model.total(pressure) == pytest.approx(sum(map(sum, model.shares(pressure))))


def test_stresses_with_the_water_inside_a_layer():
    """By hand: 18 to 1 m, 20 below the water to 2 m, then 21; less 9.81 for each metre under it."""
    profile = Profile((Stratum("A", 0, 2, 18, 20), Stratum("B", 2, 9, 17, 21)), water_depth=1)
    depths = np.array([0, 0.5, 1, 2, 4])
    assert profile.vertical_stress(depths, effective=False) == pytest.approx([0, 9, 18, 38, 80])
    assert profile.vertical_stress(depths) == pytest.approx([0, 9, 18, 28.19, 50.57])
