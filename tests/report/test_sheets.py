"""Calculation sheets, redone from their printed numbers by tests/support/printed.py."""

import random
from pathlib import Path

import pytest
from pytest import approx

from geophi_tui import load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Action, Footing, Project, Soil
from geophi_tui.report.accounts.footing.equations import equations_of
from geophi_tui.report.blocks import Heading, WorkedLine, WorkedLines
from geophi_tui.report.formats.text import as_text
from geophi_tui.text.charset import Charset
from geophi_tui.text.display import Display
from tests.support.ground import analysed, hole_of, pad, site
from tests.support.printed import redo

GROUND = Path(__file__).parents[1] / "data" / "ground"
COUNT = 60
SYSTEMS = ("si", "tonne", "kgf", "us")


def some_soil(rng, name):
    def maybe(value, share=0.5):
        return value if rng.random() < share else None

    weight = rng.uniform(16, 21)
    keys = {"unit_weight_kn_m3": weight, "saturated_unit_weight_kn_m3": maybe(weight + 1.3)}
    if rng.random() < 0.5:
        keys |= {"phi_deg": rng.uniform(24, 42), "spt_n": maybe(rng.randint(5, 40), 0.3)}
        keys |= {"youngs_modulus_kpa": maybe(rng.uniform(8e3, 6e4), 0.25)}
        keys |= {"void_ratio": maybe(rng.uniform(0.5, 0.8), 0.2)}
        return Soil(f"{rng.choice(['Silty', 'Coarse'])} sand {name}", kind="sand", **keys)
    keys |= {"su_kpa": rng.uniform(12, 160), "consolidation_factor": maybe(0.7, 0.3)}
    if rng.random() < 0.7:
        keys |= {"phi_deg": rng.uniform(4, 30), "c_kpa": rng.uniform(0, 12)}
    if rng.random() < 0.5:
        keys |= {"compression_index": 0.21, "swelling_index": 0.03, "void_ratio": 0.9}
        keys |= rng.choice([{}, {"ocr": 2.2}, {"preconsolidation_kpa": 140.0}])
    else:
        keys |= {"mv_m2_mn": rng.uniform(0.03, 0.6)}
    return Soil(f"Clay {name}", kind="clay", youngs_modulus_kpa=maybe(2e4, 0.3), **keys)


def some_loads(rng, method, shape):
    def maybe(low, high, share=0.4):
        return rng.uniform(low, high) if rng.random() < share else None

    keys = {"eccentricity_b_m": maybe(0, 0.2, 0.15)}
    if rng.random() < 0.2:
        return keys
    keys |= {"permanent_kn": rng.uniform(30, 900), "variable_kn": maybe(10, 400, 0.6)}
    keys |= {"moment_b_knm": maybe(-120, 120), "footing_unit_weight_kn_m3": maybe(20, 24, 0.6)}
    keys |= {"moment_l_knm": maybe(-150, 150) if shape != "strip" else None}
    if method != "terzaghi":
        keys |= {"horizontal_b_kn": maybe(-90, 90), "horizontal_l_kn": maybe(-90, 90, 0.3)}
        keys |= {"load_height_m": maybe(0.3, 2), "base_friction_deg": maybe(12, 34, 0.2)}
    if method == "en1997":
        keys["design_approach"] = rng.choice(["DA1", "DA2", "DA3"])
    actions = (
        Action("Wind", vertical_kn=maybe(-150, 40, 1), moment_b_knm=maybe(-60, 60), psi0=0.6),
        Action("Snow", vertical_kn=70.0, psi0=0.5),
        Action("Stay", "permanent", vertical_kn=-20.0),
    )
    return keys | {"action": tuple(each for each in actions if rng.random() < 0.3)}


def some_project(rng, method):
    soils = [some_soil(rng, name) for name in "ABCD"[: rng.randint(1, 4)]]
    shape, water = rng.choice(["strip", "square", "rectangle", "circle"]), rng.uniform(0, 5)
    keys = {"width_m": rng.uniform(0.8, 4), "depth_m": rng.choice([0, 0.7, 1.2, 1.5, 2.4])}
    keys |= {"length_m": rng.uniform(1.5, 6) if shape == "rectangle" else None}
    keys |= {"rigid": rng.random() < 0.3, "safety_on": rng.choice(["net", "gross"])}
    keys |= {"settlement_method": rng.choice([None, "is8009"])}
    keys |= {"water_depth_m": rng.choice([None, 0.0, water, water])}
    if method in ("is6403", "terzaghi"):
        keys["shear_mode"] = rng.choice([None, None, "local", "general"])
    keys |= some_loads(rng, method, shape)
    if len(soils) == 1:
        ground = rng.choice([{"soil": soils[0].id}] * 3 + [{"c_kpa": 45.0, "phi_deg": 0.0}])
        footing = Footing("F", method, shape, unit_weight_kn_m3=18.5, **ground, **keys)
        return Project(FORMAT, soil=tuple(soils), footing=(footing,))
    layers, base = [], 0.0
    for soil in soils:
        base += rng.uniform(0.9, 3.5)
        layers.append((round(base, 1), soil.id))
    spts = [(z, rng.choice([6, 9, 14, 22, 31, 70])) for z in range(1, int(base))]
    hole = hole_of(layers, spt=spts if rng.random() < 0.8 else (), water_depth_m=water)
    return site(soils, hole, Footing("F", method, shape, borehole="H", **keys))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_every_line_can_be_redone_from_the_page_and_ends_in_the_verdict(method):
    """Over shapes, water, loads, layers, both ways of settling and every system of units."""
    rng, kinds = random.Random(method), set()
    for number in range(COUNT):
        assessment = analysed(some_project(rng, method)).assessment
        if assessment is None:
            continue
        display = Display(SYSTEMS[number % 4])
        figures = redo(equations_of(assessment, display))
        measured = [check for check in assessment.checks.values() if not check.unresisted]
        assert figures["Used"] == approx([100 * c.utilisation for c in measured], 0.001, 1e-9)
        kinds.add(assessment.governing_mechanism and assessment.governing_mechanism.kind)
    assert kinds >= {None, "founding", "punching"}


def lines_of(result, system="si"):
    blocks = equations_of(result.assessment, Display(system))
    return {
        line.name: line for block in blocks if isinstance(block, WorkedLines) for line in block.rows
    }


def test_a_line_that_is_wrong_or_from_nowhere_is_caught():
    given = WorkedLines([WorkedLine("B", "", "", "2 m")], are_given=True)
    with pytest.raises(AssertionError):
        redo([given, WorkedLines([WorkedLine("e", "B/3", "2/3", "0.668 m")])])
    with pytest.raises(KeyError):
        redo([given, WorkedLines([WorkedLine("e", "L/3", "2/3", "0.6667 m")])])


@pytest.mark.slow
def test_the_example_and_the_made_up_sites_can_be_redone():
    for path in [example_path("site"), *GROUND.glob("*.toml")]:
        analysis = Analysis(load_project(path))
        for footing in analysis.project.footing:
            if assessment := analysis.footing(footing).assessment:
                assert len(redo(equations_of(assessment, Display()))) > 10


@pytest.mark.slow
def test_a_lower_layer_is_worked_in_full_and_no_safe_pressure_is_set_beside_it(geophi):
    """The spread governs here, and punching into the same clay is within a tenth of it."""
    path = GROUND / "sheet_en1997.toml"
    result = analysed(load_project(path))
    blocks = equations_of(result.assessment, Display())
    assert {"s_{u}", "i_{c}", "K_{s}", "q_{sides}", "Δσ", "s"} <= lines_of(result).keys()
    assert "Punching through Sand" in [b.text for b in blocks if isinstance(b, Heading)]
    geophi("report", path, "-o", "r.md")
    assert "Allowable" not in Path("r.md").read_text("utf-8")
    assert "Allowable net " not in geophi("calc", path).stdout


def test_a_moment_along_the_length_is_checked_against_the_length():
    footing = pad(shape="rectangle", length_m=3.0, moment_l_knm=90.0, borehole="", soil="Sand")
    soil = Soil("Sand", 18.0, phi_deg=32.0)
    line = lines_of(analysed(Project(FORMAT, soil=(soil,), footing=(footing,))))["e_{max}"]
    assert (line.symbols, line.result) == ("L/3", "1 m")


@pytest.mark.parametrize(
    ("system", "overburden"),
    [("si", "19.61 kPa"), ("tonne", "2 t/m²"), ("kgf", "0.2 kg/cm²"), ("us", "409.6 psf")],
)
def test_equations_are_in_the_projects_units(system, overburden):
    """By hand: 1 m of soil that weighs 2 t/m³."""
    footing = Footing("F", width_m=2.0, depth_m=1.0, phi_deg=30.0, unit_weight_kn_m3=2 * 9.80665)
    result = analysed(Project(FORMAT, footing=(footing,)))
    assert lines_of(result, system)["q"].result == overburden
    assert "?" not in as_text(
        equations_of(result.assessment, Display(system)), 80, Charset(ascii=True)
    )
