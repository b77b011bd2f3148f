"""Boreholes and schedules coming in. The small files here are made up."""

import re
from pathlib import Path

import pytest

from geophi_tui import calculate, load_project
from geophi_tui.project.examples import example_path
from geophi_tui.project.proposals import proposal_for
from geophi_tui.project.records import Layer, Spt
from tests.support.user import User

GROUND = """"GROUP","PROJ"
"HEADING","PROJ_ID"
"DATA","J1"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","BH1","2.00","9.00","Medium dense grey SAND"
"DATA","BH1","0.00","2.00","Soft to firm brown sandy CLAY"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL","ISPT_MAIN","ISPT_PEN3","ISPT_PEN4"
"UNIT","","m","","","mm","mm"
"DATA","BH1","3.00","14","14","",""
"DATA","BH1","6.00","","50","75","20"
"DATA","BH1","deep","9","9","",""

"GROUP","WSTG"
"HEADING","LOCA_ID","WSTG_DPTH"
"DATA","BH1","2.5"
"""
TEST = """
"GROUP","LUCT"
"HEADING","LOCA_ID","SAMP_TOP","LUCT_UCS"
"UNIT","","m","kPa"
"DATA","BH1","1.00","60"
"""
SCHEDULE = "Column,Gk (kN),Qk (t),Mx (kNm)\nC1,300,10,20\nC2,500,20,\nTotal,800,30,\n"


@pytest.fixture
def imported(geophi):
    def run(text, *flags, name="site.ags", status=0):
        Path(name).write_text(text, "utf-8")
        done = geophi("import", name, "--into", "p.toml", *flags, status=status)
        return done.output if status else (load_project("p.toml"), done.output)

    return run


def test_ground_comes_in_and_a_bad_row_costs_only_itself(imported):
    project, said = imported(GROUND + TEST)
    (hole,) = project.borehole
    assert [(x.base_m, x.soil) for x in hole.layer] == [(2, "Soft clay"), (9, "Medium dense sand")]
    assert hole.spt == (Spt(3, 14), Spt(6, 50, refusal=True)) and "'deep'" in said
    assert (hole.water_depth_m, hole.struck_m, project.test[0].soil) == (None, 2.5, "Soft clay")
    assert imported(GROUND + TEST)[0] == project


def test_another_site_keeps_its_holes_and_soils_apart(imported):
    imported(GROUND)
    project, said = imported(GROUND.replace("J1", "J2").replace("9.00", "8.00") + TEST)
    assert "another site" in said and [hole.id for hole in project.borehole] == ["BH1", "BH1 (2)"]
    assert (project.test[0].location, project.test[0].soil) == ("BH1 (2)", "Soft clay (2)")
    Path("third.ags").write_text(GROUND.replace("J1", "J3"))
    assert "Another site?" in User(Path("p.toml")).press("i third enter")


@pytest.mark.parametrize(
    ("description", "legend", "name"),
    [
        ("MADE GROUND: Firm CLAY", "", "Made ground"),
        ("Very dense SAND with soft pockets", "", "Dense sand"),
        ("firm grey clay", "", "Firm clay"),
        ("Driller's description", "201", "Clay"),
        ("Weak SANDSTONE", "", "Rock"),
    ],
)
def test_proposed_soils(description, legend, name):
    assert proposal_for(description, legend).name == name


def test_tables_of_layers_and_spts_make_one_hole(imported):
    imported("Hole,From (ft),To (ft),Soil\nB,0,10,Clay\n,10,20,Sand\n", name="layers.csv")
    project, _ = imported("Hole,Depth (m),N\nB,4,12\nB,5,>50\n", name="spt.csv")
    (hole,) = project.borehole
    assert hole.layer == (Layer(3.048, "Clay"), Layer(6.096, "Sand"))
    assert hole.spt == (Spt(4, 12), Spt(5, 50, refusal=True))


def test_a_schedule(imported):
    Path("p.toml").write_bytes(example_path("site").read_bytes())
    assert "--like" in imported(SCHEDULE, name="s.csv", status=1)
    for heading, cause in (("NEd (kN)", "factored"), ("Crane (kN)", "may be a load")):
        wrong = SCHEDULE.replace("Qk (t)", heading)
        assert cause in imported(wrong, "--like", "Pad B", name="s.csv", status=1)
    project, _ = imported(SCHEDULE, "--like", "Pad B", name="s.csv")
    first, second = project.footing[-2:]
    assert (first.id, first.permanent_kn, first.variable_kn, first.moment_b_knm) == (
        "C1",
        300,
        98.0665,
        20,
    )
    result = calculate(project)["footings"][-1]
    assert (second.id, result["borehole"], result["verdict"]) == ("C2", "BH1", "passes")


def plain_count(text, group):
    body = re.split(rf'"(?:GROUP","|\*\*){group}"', text)[1:]
    rows = re.split(r'\n"(?:GROUP"|\*\*)', body[0])[0].splitlines() if body else []
    return sum(bool(re.match(r'"(?!HEADING"|UNIT"|TYPE"|\*|<)', row)) for row in rows)


@pytest.mark.slow
def test_every_real_file_brings_all_its_strata_and_spts(geophi, shared):
    files = sorted((shared / "ags").glob("*.ags"))
    assert len(files) == 18
    for number, path in enumerate(files):
        geophi("import", path, "--into", f"{number}.toml")
        holes, text = load_project(f"{number}.toml").borehole, path.read_text("latin-1")
        counts = [sum(len(getattr(hole, part)) for hole in holes) for part in ("layer", "spt")]
        assert counts == [plain_count(text, group) for group in ("GEOL", "ISPT")], path.name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "hole", "soil"),
    [
        ("19-1541", "WSL01", "3 / soft space cl enter e" + " down" * 6 + " 40 enter escape 4"),
        ("A96", "BHS02", ""),
    ],
)
def test_from_a_real_file_to_thirteen_verdicts(shared, name, hole, soil):
    user = User(next((shared / "ags").glob(f"{name}*")), size=(120, 40))
    user.press(f"escape 6 / {hole} enter f sq enter enter 1.5 enter enter enter 19 enter escape")
    user.paste((Path(__file__).parents[3] / "projects" / "schedule.csv").read_text())
    screen = user.press(f"escape {soil}")
    assert "m square at 1.50 m" in screen and "bearing    █" in screen
    assert sum(bool(f["verdict"]) for f in calculate(user.project)["footings"]) == 13
    assert "worst first" in user.press("b")
