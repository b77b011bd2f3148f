"""Bore logs in other wordings and layouts. The files are made up, and read by hand."""

from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from geophi_tui.exchange.ground.blows import blows_in
from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.proposals import proposal_for
from geophi_tui.text.errors import InputError
from tests.support.importing import SITE_FILES, doubts, import_files, import_text

CLAY, SAND = "Soft grey CLAY", "Dense brown SAND"

LAYERS = {
    "from and to": f"Boring No.,From (m),To (m),Lithology\nB1,0,2,{CLAY}\n,2,9,{SAND}\n",
    "a title that looks like headings": "Borehole:,B1,Depth:,9,Logged by:,AB\n"
    f"Depth from (m),Depth to (m),Description of strata\n0,2,{CLAY}\n2,9,{SAND}\n",
    "two rows of headings": "Hole,Depth (m),,Description\n,From,To,\n"
    f"B1,0,2,{CLAY}\nB1,2,9,{SAND}\n",
    "ranges": f"Borehole B1\nDepth (m),Description\n0.0 - 2.0,{CLAY}\n2.0-9.0,{SAND}\n",
    "thicknesses": f"BH ID,Thickness (m),Material description\nB1,2,{CLAY}\nB1,7,{SAND}\n",
    "tops": f"Hole,Depth (m),Description\nB1,0,{CLAY}\nB1,2,{SAND}\nB1,9,End of borehole\n",
    "levels beside depths": "PointID,Top elevation (m),Top (m),Bottom (m),Easting,Description\n"
    f"B1,50,0,2,512000,{CLAY}\nB1,48,2,9,512000,{SAND}\n",
    "numbered rows": "Log of boring B1\n"
    f"ID,From (m),To (m),Description\n1,0,2,{CLAY}\n2,2,9,{SAND}\n",
    "symbols": "Hole;Top (m);Base (m);USCS\nB1;0;2,0;CL\nB1;2,0;9;SP-SM\n",
    "commas with no quotes": "Hole,From (m),To (m),Description\n"
    f"B1,0,2,{CLAY}, wet\nB1,2,9,{SAND}\n",
    "units in the title": "B1\nAll depths in metres\n"
    f"From,To,Description\nGL,2,{CLAY}\n2,9,{SAND}\n",
    "AGS headings": f"LOCA_ID,GEOL_TOP (m),GEOL_BASE (m),GEOL_DESC\nB1,0,2,{CLAY}\nB1,2,9,{SAND}\n",
}


@pytest.mark.parametrize("layout", LAYERS)
def test_each_layout_gives_the_same_layers(layout):
    done = import_text(LAYERS[layout])
    kinds = {soil.id: soil.kind for soil in done.project.soil}
    layers = [(top, base, kinds[layer.soil]) for top, base, layer in done.hole.spans]
    assert (done.hole.id, layers, doubts(done.hole)) == ("B1", [(0, 2, "clay"), (2, 9, "sand")], [])


SPTS = {
    "three columns": "Hole,Depth (m),0-15,15-30,30-45\nB1,1.5,5,7,10\nB1,3,20,30,50/100\n",
    "numbered columns": "Hole,Depth (m),N1,N2,N3,N\nB1,1.5,5,7,10,17\nB1,3,20,30,50,>80\n",
    "sample intervals": "Hole,From (m),To (m),SPT-N,N1(60)\nB1,1.5,1.95,17,25\nB1,3,3.4,80R,99\n",
    "within layers": "Hole,From (m),To (m),Description,SPT depth (m),Blow count\n"
    f"B1,0,9,{SAND},1.5,5-7-10\nB1,0,9,{SAND},3,80/250mm\n",
    "between layers": "Hole,From (m),To (m),Description,N value\n"
    f"B1,0,9,{SAND},\nB1,1.5,1.95,,17\nB1,3,3.45,,80+\n",
    "gaps and other samples": "Hole,Depth (m),N (blows/300mm)\nB1,1.5,17\nB1,2,UDS\nB1,2.5,-9999\n"
    "B1,3,>80\n",
}


@pytest.mark.parametrize("layout", SPTS)
def test_each_layout_gives_the_same_spts(layout):
    done = import_text(SPTS[layout])
    assert [(t.depth_m, t.n, t.refusal) for t in done.hole.spt] == [(1.5, 17, False), (3, 80, True)]
    assert (doubts(done.hole), done.results["boreholes"][0]["errors"]) == ([], [])


BLOWS = {
    (17, False): "N = 17|5/7/10|5-7-10|5, 7, 10|5-7-10-12|5-7-10 (17)|2,3/4,4,4,5|17/300|"
    "N=17 (25 for 100mm/4,4,4,5)|17 (5/7/10)",
    (50, True): '>50|50+|50*|50R|50/120|50/4"|50 blows for 190mm|20-50/3"|N>50|N=50/225mm|'
    "50 (10,15/50 for 200mm)|25 for 60mm/50 for 200mm|6,9/12,15,23 for 50mm",
    (0, False): 'WOH|WOR/18"|N=0|0/0/0|<1',
    (1, False): '1/12"|2/600mm|WOH/WOH/1|1*',
}


@pytest.mark.parametrize("expected", BLOWS)
def test_n_as_logs_write_it(expected):
    texts = BLOWS[expected].split("|")
    assert {text: blows_in(text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize("text", ["2010-05-07", "5/7/2010", "-5", "5-7", "1O"])
def test_a_date_or_a_slip_is_not_an_spt(text):
    with pytest.raises(InputError):
        blows_in(text)


DESCRIPTIONS = {
    "fill": "Dense SAND (FILL)|Stiff CLAY [Made Ground]|Grey GRAVEL. (Possible fill)|"
    "Backfill: sand|Colliery spoil|silt (fill), grey|Dense SAND. FILL|"
    "Embankment fill of firm CLAY|Filled up soil",
    "clay": "Stiff BOULDER CLAY|firm boulder clay|Glacial TILL|slate grey clay|"
    "Completely weathered MUDSTONE recovered as firm clay",
    "sand": "Weak completely decomposed GRANITE. (Dense silty SAND with quartz GRAVEL)|"
    "SAND (channel fill)",
    "gravel": "SANDSTONE GRAVEL|angular limestone gravel",
    "rock": "Strong TUFF|MARBLE|Strong RHYOLITE; joints with clay fill|"
    "Weathered MUDSTONE (OXFORD CLAY FORMATION)|Strong BASALT with voids",
    "void": "No core returned: old workings|VOID|Cavity, rods dropped|Old coal workings",
}


@pytest.mark.parametrize("kind", DESCRIPTIONS)
def test_a_description_has_one_kind_whether_it_is_typed_or_imported(kind):
    texts = DESCRIPTIONS[kind].split("|")
    found = {text: (kind_described(text), proposal_for(text).kind) for text in texts}
    assert found == dict.fromkeys(texts, (kind, kind))


@pytest.mark.parametrize(("legend", "formation"), [("FILL", ""), ("", "Made Ground"), ("102", "")])
def test_a_code_of_fill_makes_fill(legend, formation):
    assert proposal_for(SAND, legend, formation).kind == "fill"


def test_fill_is_not_hidden_by_the_name_of_its_soil():
    text = f"Hole,Base (m),Soil,Description\nB,2,Sand,{SAND} (FILL)\nB,9,Sand,{SAND}\n"
    assert [layer.soil for layer in import_text(text).hole.layer] == ["Made ground", "Sand"]


@pytest.mark.parametrize(
    "text",
    [
        f"Hole,Start (ft),End (ft),Description\nB,0,10,{CLAY}\nGroundwater at 5 ft\n",
        f"Water table:,5\nHole,From,To,Description\n,ft,ft,\nB,0,10,{CLAY}\n",
        f"Hole,From (ft bgs),To (ft bgs),Description,Remarks\nB,0,10,{CLAY},Water struck at 5\n",
    ],
)
def test_feet_and_the_water_in_a_note(text):
    hole = import_text(text).hole
    assert (hole.layer[0].base_m, hole.struck_m) == (3.048, 1.524)


def test_a_water_content_is_not_a_water_level():
    text = "Hole,Depth (m),N,Water (%),Remarks\nB,1.5,9,22,No water to 6 m\nB,3,9,25,water 30 %\n"
    assert import_text(text).hole.water_levels == []


def test_holes_under_captions():
    text = "BH-1\nDepth (m),N\n1.5,4\n3,6\n\nBH-2\nDepth (m),N\n1.5,14\n3,16\n"
    found = {hole.id: [test.n for test in hole.spt] for hole in import_text(text).project.borehole}
    assert found == {"BH-1": [4, 6], "BH-2": [14, 16]}


def test_samples_give_layers_that_are_in_doubt_until_a_log_gives_them():
    samples = f"Hole,Depth (m),N,Description\nB,1.5,4,{CLAY}\nB,3,5,-do-\nB,4.5,35,{SAND}\n"
    hole = import_text(samples).hole
    assert [layer.base_m for layer in hole.layer] == [approx(3.975), approx(4.95)]
    assert doubts(hole) == ["depth_guessed"]
    hole = import_text(f"Hole,Base (m),Description\nB,4,{CLAY}\nB,9,{SAND}\n").hole
    assert ([layer.base_m for layer in hole.layer], len(hole.spt), doubts(hole)) == ([4, 9], 3, [])


def test_a_file_of_one_hole_joins_the_hole_that_is_named():
    import_text(LAYERS["from and to"])
    assert len(import_text("Depth (m),N\n3,30\n", "--hole B1").hole.spt) == 1


def test_a_lower_n60_gives_the_energy():
    (test,) = import_text("Hole,Depth (m),N,N60\nB,3,20,15\n").hole.spt
    assert (test.n, test.energy_pct) == (20, 45)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (f"Hole,From,To,Description\nX1,0,20,{SAND}\n", "unit_guessed"),
        (f"Hole,Base (m),Description,N\nX1,4,{SAND},1O\nX1,20,{SAND},30\n", "row_missing"),
        (f"Hole,Base (m),Description,Vane\nX1,20,{SAND},12\n", "column_unused"),
        (f"Hole,Base (m),Description,mv (m2/MN)\nX1,20,{SAND},0.6\n", "column_unused"),
        (f"Hole,Base (m),Description,Cc\nX1,20,{SAND},0.3\n", "column_unused"),
        (f"Hole,Base (m),Description,E (MPa)\nX1,20,{SAND},4\n", "column_unused"),
        (f"Hole,Base (m),Description,Unit weight (kN/m3)\nX1,20,{SAND},14\n", "column_unused"),
        (f"Hole,Base (m),Description,Water (mOD)\nX1,20,{SAND},12\n", "column_unused"),
        (f"Hole,Base (m),Description,GWL (m)\nX1,20,{SAND},about 2\n", "row_missing"),
    ],
)
def test_a_doubt_about_a_log_shows_on_its_footings(text, code):
    assert code in [thing["code"] for thing in pad_on(text)["to_settle"]]


@pytest.mark.parametrize("heading", ["E (m)", "Easting", "Accuracy", "Bulk sample"])
def test_an_unread_column_that_bears_on_nothing_leaves_no_doubt(heading):
    assert not import_text(f"Hole,Base (m),Description,{heading}\nX1,20,{SAND},12\n").hole.doubt


def test_the_blows_of_a_probe_are_doubted():
    text = "Hole,Depth (m),Blows\n" + "".join(f"DP1,{n / 10},3\n" for n in range(1, 9))
    assert doubts(import_text(text).hole) == ["column_guessed"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"Hole,Top (m),Base (m),Description\nB,50,48,{CLAY}\n", "are these levels?"),
        (f"Hole,Depth (m),Description\nB,2,{CLAY}\nB,9,{SAND}\n", "--column 2=base_m"),
        ("Loc,Depth (m),N\nA,1,4\nA,2,5\nB,1,9\nB,2,9\n", "--column 1=hole"),
        (f"Hole,From (m),To (m),Description\nB,0,2,5,{CLAY},7\n", "more cells"),
        ("Hole,Depth (m),(N1)60\nB,1,4\n", "--kind spts"),
        ("Pressure (kPa),Void ratio\n25,0.9\n50,0.88\n", "oedometer"),
        ("Time (min),Dial (mm),Load (kPa)\n0,0,50\n1,0.2,50\n", "oedometer"),
        ("Depth (m),Cone resistance (MPa),Sleeve friction (kPa),N60\n1,2,30,5\n", "CPT"),
    ],
)
def test_what_is_refused_or_asked(text, words):
    refusal = import_text(text).refusal
    assert words in refusal and "--type" not in refusal


def pad_on(text):
    done = import_text(text)
    with Path("p.toml").open("a") as project:
        project.write((SITE_FILES / "pad_on_X1.txt").read_text())
    return done.results["footings"][-1]


@pytest.mark.parametrize(("heading", "value"), [("Cu (kPa)", 22), ("qu (kPa)", 44)])
def test_a_strength_in_a_log_outranks_its_words(heading, value):
    pad = pad_on(f"Hole,From (m),To (m),Description,{heading}\nX1,0,20,Stiff CLAY,{value}\n")
    assert pad["ground"][0]["values"]["su_kpa"] == {"value": 22, "basis": "tested"}
    assert pad["verdict"] == "fails"


@pytest.mark.parametrize("remark", ["Fill", "Made ground; old tip"])
def test_fill_that_another_column_names(remark):
    pad = pad_on(f"Hole,Base (m),Description,Origin\nX1,4,{SAND},{remark}\nX1,20,{SAND},Alluvium\n")
    assert (pad["verdict"], [layer["kind"] for layer in pad["ground"]]) == (None, ["fill", "sand"])


@pytest.mark.parametrize(
    ("words", "doubted"),
    [
        ("with occasional brick fragments", True),
        ("with ash and glass", True),
        (", brick red", False),
    ],
)
def test_man_made_things_put_a_layer_in_doubt(words, doubted):
    pad = pad_on(f"Hole,Base (m),Description\nX1,20,{SAND} {words}\n")
    assert ("weaker_in_log" in [warning["code"] for warning in pad["warnings"]]) == doubted


@pytest.mark.parametrize(
    ("columns", "cells", "highest"),
    [("Water depth (m)", "+2.5", 0), ("Water strike (m),Water after 24 h (m)", "8,0.5", 0.5)],
)
def test_the_highest_water_of_a_log(columns, cells, highest):
    hole = import_text(f"Hole,Base (m),Description,{columns}\nB,20,{SAND},{cells}\n").hole
    assert hole.water_levels == [highest]


def test_feet_and_inches():
    hole = import_text(f"Hole\tFrom\tTo\tDescription\nB\t0'\t3'6\"\t{SAND}\n").hole
    assert (hole.layer[0].base_m, doubts(hole)) == (1.0668, [])


def test_the_sheets_of_a_workbook_make_one_site():
    book = openpyxl.Workbook()
    tables = {
        "SPT": "Hole,Depth (m),N\nB 1,3,30",
        "Strata": LAYERS["from and to"],
        "UU": "Borehole,Depth (m),su (kPa)\nB-01,1,22",
    }
    for name, text in tables.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save("site.xlsx")
    done = import_files("site.xlsx")
    (test,) = done.project.test
    assert (len(done.hole.spt), test.location, test.soil) == (1, "B1", "Soft clay")


def test_a_test_stays_with_its_own_log_where_that_is_not_joined_to_a_hole_of_like_name():
    head = "Borehole,From (m),To (m),Description,su (kPa)\n"
    import_text(f"{head}BH1,0,5,{SAND},\n")
    project = import_text(f"{head}BH-01,0,5,{CLAY},20\n", name="second.csv").project
    assert [hole.id for hole in project.borehole] == ["BH1", "BH-01"]
    assert (project.test[-1].location, project.test[-1].soil) == ("BH-01", "Soft clay")


def test_spts_that_were_joined_to_a_hole_of_like_name_are_not_imported_twice():
    spts = "Borehole,Depth (m),N\nBH-01,1.5,10\nBH-01,3,12\n"
    import_text(f"Borehole,From (m),To (m),Description\nBH1,0,5,{SAND}\n")
    import_text(spts, name="spts.csv")
    again = import_text(spts, name="spts.csv")
    assert (again.hole.id, len(again.hole.spt)) == ("BH1", 2)
    assert "1 borehole already imported" in again.said
