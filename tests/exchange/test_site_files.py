"""Made-up bore logs and column loads in the forms of real ones.

The expected values are those of expected.csv, whose last column says how each was derived.
"""

import csv
import io
import math
from pathlib import Path

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import calculate
from geophi_tui.exchange.tables import workbooks
from tests.support.importing import SITE_FILES, doubts, import_files, start_project
from tests.support.results import codes, strength

FLAGS = {
    row["file"]: row["flags"]
    for row in csv.DictReader((SITE_FILES / "expected.csv").read_text("utf-8").splitlines())
}


def site_file(name):
    return import_files(SITE_FILES / name, flags=FLAGS[name])


def with_pad(name):
    done = site_file(name)
    with Path("p.toml").open("a") as project:
        project.write((SITE_FILES / "pad_on_X1.txt").read_text())
    return done, done.results["footings"][-1]


def layers(done):
    kinds = {soil.id: soil.kind for soil in done.project.soil}
    return [(layer.base_m, kinds[layer.soil]) for layer in done.hole.layer]


def test_every_row_has_a_test():
    source = Path(__file__).read_text("utf-8")
    assert len(FLAGS) == 32
    assert [name for name in FLAGS if f'"{name}"' not in source] == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fill_in_brackets.ags", [(7, "fill"), (14, "sand")]),
        ("decomposed_rock.ags", [(3.5, "sand"), (15, "silt")]),
        ("boulder_clay.ags", [(12, "clay")]),
        ("legend_100.ags", [(6, "rock"), (7.1, "void"), (15, "rock")]),
        ("tuff_and_shared_code.ags", [(3, "sand"), (6, "sand"), (9, "rock"), (12, "rock")]),
        ("inclined_hole.ags", [(4.243, "sand"), (11.314, "clay")]),
        ("ground_other_headings.csv", [(1.4, "clay"), (6.5, "sand")]),
    ],
)
def test_layers(name, expected):
    assert layers(site_file(name)) == expected


def test_a_code_that_stands_for_a_list_groups_nothing():
    first, second, *_ = site_file("tuff_and_shared_code.ags").hole.layer
    assert (first.soil, second.soil) == ("Loose sand", "Dense sand")


def test_a_pad_in_fill_has_no_verdict():
    _, pad = with_pad("fill_in_brackets.ags")
    assert pad["verdict"] is None and "poor_founding" in codes(pad)


@pytest.mark.parametrize("name", ["decomposed_rock.ags", "boulder_clay.ags"])
def test_fine_soil_with_no_tests_has_only_estimates(name):
    _, pad = with_pad(name)
    values = pad["ground"][-1]["values"]
    assert (values["su_kpa"]["basis"], values["mv_m2_mn"]["basis"]) == ("correlated", "estimated")
    assert pad["verdict"] == "fails" and pad["to_settle"]


def test_a_standpipe_gives_the_water_level():
    done, pad = with_pad("standpipe_only.ags")
    assert done.results["boreholes"][0]["highest_water_m"] == 0.4
    assert "water_struck" in [warning["code"] for warning in pad["warnings"]]
    typed = replace(done.hole, water_depth_m=0.4, standpipe_m=None)
    by_typed = calculate(replace(done.project, borehole=(typed,)))["footings"][-1]
    assert pad["q_safe_net_kpa"] == by_typed["q_safe_net_kpa"]
    # The 451 kPa of expected.csv has each SPT at its logged depth, and not 0.3 m below that.
    raised = replace(typed, spt=tuple(replace(t, depth_m=t.depth_m - 0.3) for t in typed.spt))
    as_logged = calculate(replace(done.project, borehole=(raised,)))["footings"][-1]
    assert as_logged["q_safe_net_kpa"] == approx(451, abs=1)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("spt_true_zero.ags", [0, 0, 24]),
        ("spt_zero_for_refusal.ags", ["50 R", 44]),
        ("spt_reported_text.ags", [17, "100 R", "50 R", "50 R", "50 R"]),
        ("ground_key_advice.csv", [11, 17]),
        ("spt_one_hole.csv", [13, 19, 26]),
        ("spt_from_to.csv", [7, 18, 36]),
        ("spt_three_counts.csv", [17, 29]),
    ],
)
def test_spts(name, expected):
    assert [f"{t.n:g} R" if t.refusal else t.n for t in site_file(name).hole.spt] == expected


def test_a_true_zero_fails_the_pad():
    assert "settles_too_much" in codes(with_pad("spt_true_zero.ags")[1])


def test_the_energy_that_the_advice_names():
    assert [test.energy_pct for test in site_file("ground_key_advice.csv").hole.spt] == [72, 72]


def test_one_hole_is_named_after_its_file_and_its_unit_is_in_doubt():
    done = site_file("spt_one_hole.csv")
    assert (done.hole.id, doubts(done.hole)) == ("spt_one_hole", ["unit_guessed"])
    assert "m is assumed" in done.said


def test_each_spt_of_a_layer_lies_within_it():
    hole = site_file("spt_from_to.csv").hole
    for test, (top, base, _) in zip(hole.spt, hole.spans, strict=True):
        assert top <= test.depth_m and test.depth_m + 0.45 <= base


def loads(footing):
    keys = ("vertical_kn", "horizontal_b_kn", "horizontal_l_kn", "moment_b_knm", "moment_l_knm")
    return tuple(getattr(footing, key) or 0 for key in keys)


Y_UP = [(412.5, 6.1, 3.4, 7.9, -2.2), (655, -4.3, 9.8, -6.4, 5.1)]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("reactions_title_row.xlsx", [(910, 7, 4, 0, 0), (1240, -5, 3, 0, 0)]),
        ("y_up_two_heading_rows.xlsx", Y_UP),
        ("y_up.csv", Y_UP),
        ("units_row_text_kgf.csv", [approx((411.88, 0, 0, 14.71, 0), abs=0.005)]),
        ("downward_negative.csv", [(410.5, 0, 0, -18, -12.5)]),
    ],
)
def test_reactions(name, expected):
    assert [loads(footing) for footing in site_file(name).footings.values()] == expected


def test_the_summary_gives_the_axes_and_the_sign():
    assert "a negative FZ presses down" in site_file("downward_negative.csv").said
    assert "torsion, My, is left out" in site_file("y_up.csv").said


def test_dead_and_live_rows_make_one_footing():
    done = site_file("reactions_case_rows.csv")
    actions = [[(a.kind, a.vertical_kn) for a in f.action] for f in done.footings.values()]
    assert actions == [
        [("permanent", 610), ("variable", 340)],
        [("permanent", 820), ("variable", 450)],
    ]
    assert [footing["width_m"] for footing in done.results["footings"][1:]] == [2.3, 2.6]


def test_my_acts_with_fx():
    start_project("base_rectangle.toml")
    done = site_file("reactions_axes.csv")
    result = done.results["footings"][-1]
    assert done.footings["A1"].moment_b_knm == 170
    assert (result["verdict"], result["utilisation"]) == ("fails", approx(1.26, abs=0.005))


def test_plus_or_minus_acts_both_ways():
    actions = site_file("plus_minus.csv").footings["C1"].action
    found = [(action.vertical_kn, action.moment_b_knm) for action in actions]
    assert found == [(400, None), (-400, None), (None, 250), (None, -250)]
    groups = [action.group for action in actions]
    assert groups[0] == groups[1] != groups[2] == groups[3] != ""


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("reactions_factored_rows.csv", "factored"),
        ("factored_title.csv", "factored"),
        ("cone.csv", "(CPT), which geophi does not read"),
        ("cone.gef", "GEF"),
    ],
)
def test_refusals(name, words):
    refusal = site_file(name).refusal
    assert words in refusal and "Add:" not in refusal


@pytest.mark.parametrize(
    ("name", "specimens"),
    [
        ("triaxial_sigma1_effective.csv", 3),
        ("triaxial_pressure_in_heading.csv", 3),
        ("volume_without_unit.csv", 1),
    ],
)
def test_triaxial_readings(name, specimens):
    (test,) = site_file(name).results["tests"]
    assert (len(test["specimens"]), strength(test["effective"])) == (specimens, (0, 30))


def test_a_column_that_bears_on_no_result_is_named():
    assert "(Deformacao vol): it has no unit" in site_file("volume_without_unit.csv").said


def test_a_gap_marker_is_a_gap():
    (test,) = site_file("triaxial_void_value.csv").results["tests"]
    # Without that reading the peak is q 105 at u 352: sin φ' = 52.5 / (48 + 52.5).
    assert test["effective"]["phi_deg"] == approx(math.degrees(math.asin(52.5 / 100.5)))
    assert "left_out" in codes(test)


def test_whole_merged_columns_make_no_cells():
    import openpyxl

    assert len(site_file("merged_columns.xlsx").project.test[0].specimen) == 3
    clipped = workbooks._with_merges_clipped((SITE_FILES / "merged_columns.xlsx").read_bytes())
    (merged,) = openpyxl.load_workbook(io.BytesIO(clipped)).active.merged_cells.ranges
    assert merged.coord == "H1:H4"
