"""The table of allowable pressure, from the command line and from the app."""

import csv
import json
from pathlib import Path

import pytest
from msgspec.structs import replace
from pytest import approx

from geophi_tui import load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import Soil
from geophi_tui.report.accounts.footing.open_points import ListedFooting, OpenPoints
from geophi_tui.report.accounts.footing.pressure_table import worked_cell
from tests.support.ground import hole_of, pad, site
from tests.support.pdf import pages
from tests.support.printed import redo
from tests.support.user import User

SCHOOL = Path(__file__).parents[2] / "projects" / "school.toml"
FIGURES = ("depth_m", "width_m", "shear_kpa", "settlement_kpa", "allowable_kpa", "governs")


@pytest.mark.slow
def test_every_form_gives_the_same_figures(geophi):
    (table,) = json.loads(geophi("table", SCHOOL, "--json").stdout)["tables"]
    first = table["cells"][0]
    assert (table["id"], len(table["cells"]), tuple(first)[:6]) == ("Pads", 12, FIGURES)
    assert first["allowable_kpa"] == min(first["shear_kpa"], first["settlement_kpa"])
    assert first["on_estimates"] and first["warnings"]
    in_tonnes = f"{first['allowable_kpa'] / 9.80665:.1f}"
    assert f"{in_tonnes}  shear" in geophi("table", SCHOOL).stdout
    for name in ("t.csv", "t.md", "t.html", "t.pdf"):
        geophi("table", SCHOOL, "-o", name)
    with open("t.csv", encoding="utf-8-sig", newline="") as file:
        row = next(csv.DictReader(file))
    assert float(row["allowable_kpa"]) == approx(first["allowable_kpa"]) and row["warnings"]
    assert all(in_tonnes in Path(name).read_text("utf-8") for name in ("t.md", "t.html"))
    front, working = pages("t.pdf")
    assert in_tonnes in front and "second hand" in front and "Fox" in working
    assert all("Job GT-14" in page for page in (front, working))


def test_the_worked_cell_ends_in_the_figure_in_the_table():
    analysis = Analysis(load_project(SCHOOL))
    (table,) = analysis.tables(analysis.project.footing[0])
    figures = redo(worked_cell(table, analysis.display))
    least = min(cell.allowable_kpa for cell in table.cells)
    assert (figures["q_{a}"], figures["s"]) == approx((least / 9.80665, 50), rel=1e-3)


@pytest.mark.slow
def test_a_report_holds_the_table_and_its_first_page_sums_it_up(geophi):
    geophi("report", SCHOOL, "-o", "r.pdf")
    first, *rest = pages("r.pdf")
    assert "11.3 to 27.9 t/m²" in first and "One size in full" in " ".join(rest)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        ((), 1, "no footing has a table"),
        (("--only", "Pad"), 1, "did you mean"),
        (("--only", "Pad B", "-o", "t.docx"), 2, ".csv"),
        (("--only", "Pad B", "--json", "-o", "t.pdf"), 2, "not both"),
        (("--only", "Pad B", "--holes", "worst"), 0, "the worst of 3 holes"),
        (("--only", "Pier"), 0, "loads and eccentricities of Pier are not applied"),
    ],
)
def test_the_command(geophi, arguments, status, expected):
    result = geophi("table", example_path("site"), *arguments, status=status)
    assert expected in " ".join(result.output.split())


@pytest.mark.slow
def test_a_log_typed_by_hand_reaches_a_table_in_tonnes_on_two_pages():
    user = User(Path("job.toml"))
    user.press("u t 6 n")
    user.paste(
        "0.6\t\tMade ground\n4.5\t\tMedium dense silty SAND\n7.5\t\tStiff CLAY\n15\t\tDense SAND"
    )
    user.press("ctrl+r 1.5 enter 11 enter 3 enter 19 enter 9 enter 27 enter escape")
    assert "or t for a table" in user.press("f escape")
    sizes = "1.5 space 2 space 3 enter"
    screen = user.press(f"t {sizes} {sizes} sq enter enter 2.5 enter is enter 50 enter enter")
    assert "t/m²" in screen and "settlement" in screen and "by IS 8009" in screen
    assert user.project.footing[0].table_widths_m == (1.5, 2, 3)
    assert "Wrote" in user.press("o enter")
    front, _ = pages("job-table.pdf")
    assert "Allowable t/m²" in front and "Table of allowable pressure" in front and "BH1" in front
    assert "Table depths" in user.press("t e")


def test_sizes_are_typed_and_shown_in_the_projects_units():
    spec = load_project(SCHOOL).footing[0].fields()["table_widths_m"]
    assert spec.parse("5 10", spec.unit("us")) == approx((1.524, 3.048))
    assert spec.show((1.524, 3.048), "us") == "5; 10"
    for text in ("1,2,3", "1.0,2,3", "1, 2; 3", "1 m 200 cm 3"):
        assert spec.parse(text) == (1, 2, 3)
    assert spec.parse("1,5 2") == (1.5, 2)


def test_the_same_soil_in_two_holes_is_two_things_to_settle():
    soil = Soil("Sand", 18.0, kind="sand", phi_deg=36.0)
    holes = [
        hole_of([(20, "Sand")], name, [(2, n)], water_depth_m=9.0)
        for name, n in (("A", 8), ("B", 14))
    ]
    pads = [replace(pad(width_m=None, borehole=h.id, vertical_kn=900.0), id=h.id) for h in holes]
    analysis = Analysis(replace(site([soil], holes[0], others=holes[1:]), footing=tuple(pads)))
    results = list(map(analysis.footing, pads))
    points = OpenPoints(list(map(ListedFooting, results)), analysis.display)
    assert sorted(points.numbers_of([result])[0] for result in results) == [1, 2]


def test_two_faults_of_one_kind_are_both_listed():
    pads = [
        replace(pad(), id="A", safety_factor=0.5),
        replace(pad(), id="B", settlement_limit_mm=-1.0),
    ]
    ground = site([Soil("Sand", 18.0, kind="sand", phi_deg=36.0)], hole_of([(20, "Sand")]))
    analysis = Analysis(replace(ground, footing=tuple(pads)))
    points = OpenPoints([ListedFooting(analysis.footing(each)) for each in pads], analysis.display)
    first, second = (words for _, words in points.as_list().rows)
    assert first.startswith("A: Safety factor") and second.startswith("B: Settlement limit")
