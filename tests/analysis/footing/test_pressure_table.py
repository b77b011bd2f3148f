"""The table of allowable pressure, and settlement by IS 8009 on real kinds of ground."""

import math

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import FORMAT, Footing, Project, Soil
from tests.support.ground import analysed, as_json, hole_of, pad, site

T_PER_M2 = 9.80665
SAND = Soil("Sand", 18.0, 20.0, kind="sand", phi_deg=36.0, spt_n=14.0)
CLAY = Soil("Clay", 18.0, kind="clay", su_kpa=60.0, phi_deg=28.0, mv_m2_mn=0.2)
TABLE = Footing(
    "P",
    shape="square",
    safety_factor=2.5,
    settlement_limit_mm=50.0,
    settlement_method="is8009",
    table_depths_m=(1.5,),
    table_widths_m=(1.5, 2.0, 3.0, 4.0),
)


def cells_of(project):
    (table,) = Analysis(project).tables(project.footing[0])
    assert not table.errors
    return table.cells


def on_one_soil(soil, **keys):
    return Project(FORMAT, soil=(soil,), footing=(replace(TABLE, soil=soil.id, **keys),))


def on_holes(soils, *holes, **keys):
    return site(soils, holes[0], replace(TABLE, borehole=holes[0].id, **keys), holes[1:])


@pytest.mark.parametrize(
    "project",
    [
        on_one_soil(SAND, water_depth_m=0.0),
        on_holes([SAND], hole_of([(30, "Sand")], spt=[(2, 40)], water_depth_m=0.0)),
    ],
    ids=["on a soil", "on a hole"],
)
def test_squares_in_wet_sand(project):
    """Made up, and worked by hand: N 14 as it stands, water at the surface, and 50 mm."""
    cells = cells_of(project)
    found = [cell.settlement_kpa / T_PER_M2 for cell in cells]
    assert found == approx([19.0, 16.2, 13.6, 12.3], abs=0.05)
    assert all(cell.allowable_kpa == cell.settlement_kpa < cell.shear_kpa for cell in cells)
    assert {cell.governs for cell in cells} == {"settlement"}
    assert "second_hand" in [note.code for note in cells[0].deciding.notes]


def test_shear_in_clay_is_as_on_a_consultants_sheet():
    """IS 6403, a 2 m square at 3 m, c 1.40 kg/cm² and F 2.5: 48.64 t/m², with Nc 5.14."""
    soil = Soil("Clay", 19.0, su_kpa=14 * T_PER_M2)
    (cell,) = cells_of(on_one_soil(soil, table_depths_m=(3.0,), table_widths_m=(2.0,)))
    assert cell.shear_kpa / T_PER_M2 == approx(48.64, abs=0.025)
    assert (cell.settlement_kpa, cell.governs) == (None, None)
    assert "settlement" in cell.deciding.unchecked


def test_the_pressure_limit_caps_it():
    cells = cells_of(on_one_soil(SAND, max_pressure_kpa=300.0))
    assert [cell.governs for cell in cells] == ["pressure_limit"] * 2 + ["settlement"] * 2
    assert cells[0].allowable_kpa == 300 < cells[0].settlement_kpa


def test_the_loads_of_the_footing_play_no_part():
    loaded = on_one_soil(SAND, vertical_kn=900.0, moment_b_knm=200.0, eccentricity_b_m=0.2)
    assert cells_of(loaded)[0].allowable_kpa == cells_of(on_one_soil(SAND))[0].allowable_kpa


def settlement_mm(soils, hole, **keys):
    """A 2 m square at 1 m, under a net pressure of 75 - 18 = 57 kPa."""
    footing = pad(**{"settlement_method": "is8009"} | keys)
    return as_json(site(soils, hole, footing))["settlement"]["total_mm"]


def test_n_is_the_mean_of_the_corrected_spts_within_one_and_a_half_widths():
    """By hand. The drives at 1.5 and 3.3 m are under 27 and 46.6 kPa; that at 4.3 m is out."""
    sand = Soil("Silty sand", 18.0, kind="sand", phi_deg=33.0, youngs_modulus_kpa=90_000.0)
    hole = hole_of([(30, sand.id)], spt=[(1.2, 10), (3, 20), (4, 40)], water_depth_m=2.0)
    first, second = 10 * 0.77 * math.log10(1961 / 27), 20 * 0.77 * math.log10(1961 / 46.647)
    n = (first + 15 + (second - 15) / 2) / 2
    by_hand = 57 * 0.736 / (n - 3) * (4 / 2.3) ** 2 / 0.75 * 0.850
    assert settlement_mm([sand], hole) == approx(by_hand, rel=1e-3)
    assert settlement_mm([sand], hole, rigid=True) == approx(0.8 * by_hand, rel=1e-3)


def test_a_missing_unit_weight_never_raises_n():
    hole = hole_of([(30, "Sand", "Loose SAND")], spt=[(2, 9)], water_depth_m=9.0)
    sand = Soil("Sand", kind="sand", phi_deg=30.0)
    n = [
        analysed(
            site([soil], hole, pad(settlement_method="is8009"))
        ).assessment.settlement.model.chart.least_n
        for soil in (sand, replace(sand, unit_weight_kn_m3=21.0))
    ]
    assert n[0] < n[1]


def test_sands_with_no_spts_each_settle_by_their_own_n():
    """By hand: the upper half of the zone takes 0.75 of it, at N 8, and the rest is at N 40."""
    soils = [replace(SAND, spt_n=8.0), replace(SAND, id="Dense", spt_n=40.0)]
    hole = hole_of([(2.5, "Sand"), (30, "Dense")], water_depth_m=9.0)
    by_hand = 57 * 0.736 * (0.75 / 5 + 0.25 / 37) * (4 / 2.3) ** 2 * 0.850
    assert settlement_mm(soils, hole) == approx(by_hand, rel=1e-3)


def loose_over_dense(n):
    soils = [replace(SAND, id=name, spt_n=None) for name in ("Loose", "Dense")]
    spts = [(1.0, n), (1.6, n), (2.6, 40), (3.4, 40)]
    hole = hole_of([(2.5, "Loose"), (30, "Dense")], spt=spts, water_depth_m=9.0)
    return analysed(site(soils, hole, pad(settlement_method="is8009", vertical_kn=700.0)))


def test_dense_sand_cannot_hide_loose_sand_in_the_mean():
    assert [error.code for error in loose_over_dense(2).errors] == ["not_in_method"]
    result = loose_over_dense(5)
    assert result.verdict == "passes"
    assert "mean_n" in [thing.note.code for thing in result.to_settle]


def test_a_cell_that_leaves_a_layer_out_names_nothing_as_governing():
    hole = hole_of([(3, "Sand"), (4, "Peat"), (30, "Sand")], water_depth_m=9.0)
    cell = cells_of(on_holes([SAND, Soil("Peat", kind="peat")], hole))[0]
    assert cell.leaves_ground_out and cell.governs is None


@pytest.mark.parametrize(("method", "fox"), [(None, 1.0), ("is8009", 0.850)])
def test_lambda_multiplies_consolidation_by_either_method(method, fox):
    hole = hole_of([(30, "Clay")], water_depth_m=9.0)
    plain = settlement_mm([CLAY], hole, settlement_method=None)
    factored = [replace(CLAY, consolidation_factor=0.7)]
    assert settlement_mm(factored, hole, settlement_method=method) == approx(
        0.7 * fox * plain, 1e-3
    )
    assert "a typed λ lessens consolidation" in as_json(site(factored, hole))["assumptions"]


@pytest.mark.parametrize("width", [2.0, None])
def test_sand_with_an_n_of_three_or_less_is_refused(width):
    hole = hole_of([(60, "Sand")], water_depth_m=9.0)
    footing = pad(settlement_method="is8009", width_m=width)
    result = analysed(site([replace(SAND, spt_n=3.0)], hole, footing))
    assert [error.code for error in result.errors] == ["not_in_method"] and not result.verdict


@pytest.mark.slow
def test_a_softer_layer_never_lessens_settlement_by_is_8009():
    def with_lower(n):
        soils = [SAND, replace(SAND, id="Lower", spt_n=n)]
        return [
            settlement_mm(soils, hole_of([(top, "Sand"), (30, "Lower")], water_depth_m=9.0))
            for top in (1.5, 3.0, 3.9, 4.1, 7.0)
        ]

    rows = [with_lower(n) for n in (40.0, 14.0, 9.0, 5.0)]
    assert all(list(column) == sorted(column) for column in zip(*rows, strict=True))


GOOD = hole_of([(30, "Sand")], "Good", water_depth_m=9.0)
WET = hole_of([(30, "Sand")], "Wet", water_depth_m=0.0)


def test_the_worst_hole_gives_each_figure_and_a_short_one_is_named():
    pit = hole_of([(1.2, "Sand")], "Pit", water_depth_m=9.0)
    cell = cells_of(on_holes([SAND], GOOD, pit, WET, table_holes="worst"))[0]
    assert (cell.deciding.record.borehole, cell.too_short) == ("Wet", ["Pit"])
    assert cell.allowable_kpa / T_PER_M2 == approx(19.0, abs=0.05)
    project = on_holes([SAND], GOOD, WET, table_holes="each")
    assert [table.borehole for table in Analysis(project).tables(project.footing[0])] == [
        "Good",
        "Wet",
    ]


def test_a_hole_with_fill_at_the_base_leaves_no_figure_for_the_worst():
    filled = hole_of([(2, "Fill"), (30, "Sand")], "Filled", water_depth_m=9.0)
    keys = {"table_holes": "worst", "table_depths_m": (1.5, 2.0), "table_widths_m": (2.0,)}
    above, below = cells_of(on_holes([SAND, Soil("Fill", kind="fill")], GOOD, filled, **keys))
    assert (above.allowable_kpa, above.deciding.errors[0].code) == (None, "no_strength")
    assert below.allowable_kpa > 0


def test_a_doubt_in_a_better_hole_counts_only_if_it_could_become_the_worst():
    """With water at the surface, the hole with no level is just as bad as the wet one."""
    unknown = replace(GOOD, water_depth_m=None)
    against_wet = cells_of(on_holes([SAND], unknown, WET, table_holes="worst"))[0]
    assert not any(result.to_settle for result in against_wet.results)
    damp = replace(WET, water_depth_m=2.5)
    against_damp = cells_of(on_holes([SAND], unknown, damp, table_holes="worst"))[0]
    assert [thing.note.code for thing in against_damp.results[1].to_settle] == ["no_water_level"]


def test_a_table_needs_no_size_and_is_not_inherited():
    project = on_one_soil(SAND)
    follower = Footing("C1", like="P", depth_m=1.0, vertical_kn=300.0)
    analysis = Analysis(replace(project, footing=(*project.footing, follower)))
    assert not analysed(project).errors and not analysis.resolved(follower).has_table
    broken = replace(project, soil=())
    assert [error.code for error in analysed(broken).errors] == ["broken_link"]


@pytest.mark.parametrize(
    "keys",
    [
        {"table_widths_m": (2.0, 0.0)},
        {"table_depths_m": (math.nan,)},
        {"table_depths_m": tuple(map(float, range(13)))},
        {"table_holes": "worst"},
    ],
    ids=str,
)
def test_impossible_tables_are_refused(keys):
    project = on_one_soil(SAND, **keys)
    (table,) = Analysis(project).tables(project.footing[0])
    assert table.errors and not table.cells
