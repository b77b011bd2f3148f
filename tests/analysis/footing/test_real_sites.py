"""An 800 kN pad at 1.5 m on every hole of the public AGS files."""

from statistics import median

import pytest
from msgspec.structs import replace

from geophi_tui import load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Footing
from geophi_tui.project.records.soil import FINE_KINDS, NATURAL_KINDS
from tests.support.ground import is_green

PAD = Footing("F", shape="square", depth_m=1.5, vertical_kn=800, footing_unit_weight_kn_m3=20)
DEEP_M = 10


@pytest.fixture
def projects(shared, geophi):
    paths = sorted((shared / "ags").glob("*.ags"))
    for number, path in enumerate(paths):
        geophi("import", path, "--into", f"{number}.toml")
    return [load_project(f"{number}.toml") for number in range(len(paths))]


def on_natural_ground(analysis):
    for hole in analysis.project.borehole:
        below = ground.between(1.5) if (ground := analysis.ground(hole)) else []
        if below and below[0].kind in NATURAL_KINDS:
            yield hole, ground


def typed_as_logged(project, hole, ground):
    """Type on each soil the least of its layers' values in this hole, and a water level."""
    soils = []
    for soil in project.soil:
        typed = {}
        for key in ("unit_weight_kn_m3", "su_kpa", "phi_deg", "spt_n", "mv_m2_mn"):
            if found := [x.get(key) for x in ground.layers if x.name == soil.id and x.get(key)]:
                typed[key] = max(found) if key == "mv_m2_mn" else min(found)
        if soil.kind in FINE_KINDS:
            typed.setdefault("phi_deg", 26)
        if soil.kind == "rock":
            typed["youngs_modulus_kpa"] = 200_000
        soils.append(replace(soil, **typed))
    hole = replace(hole, water_depth_m=hole.highest_water_m or 1.5)
    return replace(project, soil=tuple(soils), borehole=(hole,)), hole


@pytest.mark.slow
def test_a_real_site_gets_a_useful_first_answer(projects):
    first, typed = [], []
    for project in projects:
        analysis = Analysis(project)
        for hole, ground in on_natural_ground(analysis):
            first.append(analysis.footing_on(PAD, hole))
            if ground.end_m >= DEEP_M:
                filled, its_hole = typed_as_logged(project, hole, ground)
                typed.append(Analysis(filled).footing_on(PAD, its_hole))
    answered = [result for result in first if result.verdict]
    assert len(answered) >= 0.9 * len(first) > 150
    assert max(800 / r.assessment.width**2 for r in answered if r.assessment) <= 600
    assert median(len(result.to_settle) for result in answered) <= 3
    passes = [result for result in typed if result.verdict == "passes"]
    assert sum(map(is_green, passes)) > len(passes) / 2 > 20
