"""Column loads in other wordings and layouts. The files are made up, and summed by hand."""

import openpyxl
import pytest
from pytest import approx

from geophi_tui.exchange.loads.case_names import kind_of_case
from tests.support.importing import doubts, import_files, import_text

LIKE = "--like F1"
HEAD = "Joint,Output Case,FX (kN),FY (kN),FZ (kN),MX (kN-m),MY (kN-m)\n"
BASIC = HEAD + "1,Dead,0,0,600,0,0\n1,Live,0,0,300,0,0\n"


def verticals(footing):
    return {action.id: action.vertical_kn for action in footing.action}


def width_of(done):
    return done.results["footings"][-1]["width_m"]


KINDS = {
    "permanent": "Dead; DL; SDL; 1 DL; 1:DEAD LOAD; Super Dead; Self weight; SIDL; Wall; G2; "
    "Superimposed dead; Floor finish; DL(ST); Unfactored dead; Services",
    "variable": "Live; LL; 2 LIVE LOAD; Roof Live; Live>3; Snow; Q1; Imposed; LL 2.5kPa; Live D; "
    "Superimposed live",
    "wind": "Wind; WX; Wind +X; Wind-Y; 3 WL+Z; WindX; W1; Wind E; Wind on wall",
    "seismic": "EQX; EQ-Y; Ex; Seismic; RSX; RX(RS); Quake; SPECX; 5 EL+X",
    "service": "Service; SLS; 21 SERVICE; D+L; DL+0.75LL+0.75WX; 1.0D+1.0L; 0.6D+0.6W; ASD3; "
    "DL - WL; Unfactored",
    "factored": "ULS; 1.2D+1.6L; 1.5(DL+LL); 101 1.5DL; 1,35G+1,5Q; 1_2D_1_6L; 0.9D+W; DCon1; "
    "ENV-ULS; DL x 1.4; Factored dead; 1.35*G",
    "combination": "COMB1; gLCB2; ENV; 0.5 Live; SLS 1.1D+L; COMBINATION LOAD CASE 5",
    "modal": "Modal; MODAL 2; Mode 1; ~LLRF",
    None: "LC1; 7; Crane; Temp; Seismic mass; Total; Dead Live; S; SLS wind; Roof; Soil; W-Tank",
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_kind_of_a_case(kind):
    names = KINDS[kind].split("; ")
    assert {name: kind_of_case(name) for name in names} == dict.fromkeys(names, kind)


LAYOUTS = {
    "ETABS": "TABLE:  Joint Reactions\n"
    "Story,Label,Unique Name,Output Case,Case Type,Step Type,Step Number,FX,FY,FZ,MX,MY,MZ\n"
    ",,,,,,,kN,kN,kN,kN-m,kN-m,kN-m\n"
    "Base,4,71,Modal,LinModEigen,Mode,1,9,9,9,9,9,9\nBase,4,71,Modal,LinModEigen,Mode,2,1,9,9,9,9,9\n"
    "Base,4,71,Dead,LinStatic,,,10,20,600,30,40,5\nBase,4,71,Live,LinStatic,,,0,0,300,0,0,0\n"
    "Base,4,71,Comb1,Combination,,,12,24,1200,36,48,6\n",
    "SAP2000": "TABLE:  Joint Reactions\nJoint\tOutputCase\tCaseType\tF1\tF2\tF3\tM1\tM2\tM3\n"
    "Text\tText\tText\tN\tN\tN\tN-mm\tN-mm\tN-mm\n"
    "4\tDEAD\tLinStatic\t1e4\t2e4\t6e5\t3e7\t4e7\t5\n4\tLIVE\tLinStatic\t0\t0\t3e5\t0\t0\t0\n"
    "TABLE:  Program Control\nProgramName\tVersion\nSAP2000\t21\n",
    "SAFE": "Node;Point;OutputCase;CaseType;Fx;Fy;Fz;Mx;My;Mz\n"
    "Text;Text;Text;Text;kN;kN;kN;kN-m;kN-m;kN-m\n"
    "4;4;Dead;LinStatic;10,0;20;600,0;30;40;5\n4;4;Live;LinStatic;0;0;300;0;0;0\n",
    "STAAD": "\t\tHorizontal\tVertical\tHorizontal\tMoment\t\t\nNode\tL/C\tFx\tFy\tFz\tMx\tMy\tMz\n"
    "\t\t(kN)\t(kN)\t(kN)\t(kNm)\t(kNm)\t(kNm)\n"
    "4\t1 DL\t10\t600\t20\t-30\t5\t-40\n\t2 LL\t0\t300\t0\t0\t0\t0\n"
    "\t3 1.5(DL+LL)\t15\t1350\t30\t-45\t7\t-60\n",
    "STAAD, with the names above": "Node,L/C,Force-X,Force-Y,Force-Z,Moment-X,Moment-Y,Moment-Z\n"
    ",,kN,kN,kN,kNm,kNm,kNm\n4,1:DEAD,10,600,20,-30,5,-40\n,2:LIVE,0,300,0,0,0,0\n",
    "STAAD's printout": "    11. LOAD 1 LOADTYPE Dead  TITLE SLAB\n    12. SELFWEIGHT Y -1\n"
    "    13. LOAD 2 LOADTYPE Live TITLE OFFICE\n    15. LOAD COMB 3 ALL\n    16. 1 1.5 2 1.5\n\n"
    "   SUPPORT REACTIONS -UNIT KN   METE    STRUCTURE TYPE = SPACE\n   -----------------\n\n"
    " JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z\n\n"
    "      4    1     10.00    600.00     20.00    -30.00      5.00    -40.00\n"
    "           2      0.00    300.00      0.00      0.00      0.00      0.00\n"
    "           3     15.00   1350.00     30.00    -45.00      7.50    -60.00\n",
    "SAP2000's text": 'TABLE:  "PROGRAM CONTROL"\n   Version=21   CurrUnits="KN, cm, C"\n\n'
    'TABLE:  "JOINT REACTIONS"\n'
    "   Joint=4   OutputCase=DEAD   F1=10   F2=20   F3=600   M1=3000   M2=4000   M3=5\n"
    '   Joint=4   OutputCase="Live load"   F1=0   F2=0   F3=300   M1=0   M2=0   M3=0\n',
    "totals among the rows": "LC,Node,FX (kN),FY (kN),FZ (kN),MX (kNm),MY (kNm)\n"
    "DL,4,10,20,600,30,40\nDL,Totals:,10,20,600,,\nLL,4,0,0,300,0,0\nLL,Summation,0,0,300,,\n",
    "midas": "Node,Load,FX (kN),FY (kN),FZ (kN),MX (kN*m),MY (kN*m),MZ (kN*m)\n"
    "4,DL,10,20,600,30,40,5\n4,LL,0,0,300,0,0,0\nSUMMATION OF REACTION FORCES PRINTOUT\n"
    ",Load,FX (kN),FY (kN),FZ (kN)\n,DL,10,20,600\n,LL,0,0,300\n",
    "Robot": "Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)\n"
    "4/ DL1;10;20;600;30;40;5\n4/ LL1;0;0;300;0;0;0\n",
    "units in the title": "Support reactions,Units: kN m\n\nFZ,MY,MX,FY,FX,Case,Support\n"
    "600,40,30,20,10,Dead,4\n300,0,0,0,0,Live,4\n",
    "cases under another heading": "Column,Lastfall,FX (kN),FY (kN),FZ (kN),MX (kNm),MY (kNm)\n"
    "4,Dead,10,20,600,30,40\n4,Live,0,0,300,0,0\n",
    "cases side by side": ",Dead,,,,,Live\n"
    "Column,FZ (kN),FX (kN),FY (kN),MX (kNm),MY (kNm),FZ (kN)\n"
    "4,600,10,20,30,40,300\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_footing(layout):
    (footing,) = import_text(LAYOUTS[layout], LIKE).footings.values()
    dead, live = footing.action
    along = (dead.horizontal_b_kn, dead.moment_b_knm, dead.horizontal_l_kn, dead.moment_l_knm)
    assert (dead.kind, dead.vertical_kn, along) == ("permanent", 600, (10, 40, 20, -30))
    assert (live.kind, live.vertical_kn, doubts(footing)) == ("variable", 300, [])


def test_a_push_and_the_moment_that_it_makes_add_up():
    # 10 kN along Y, 3 m above a support, turns it about X by -30 kNm, by the right hand.
    footing = import_text(HEAD + "1,SLS,10,10,500,-30,30\n", LIKE).footings["1"]
    assert (footing.horizontal_l_kn, footing.moment_l_knm, footing.moment_b_knm) == (10, 30, 30)


def test_the_summary_does_not_credit_the_pattern_with_a_depth_from_the_table():
    own = import_text("Column,Load (kN),Depth (m)\nC1,500,2.5\n", LIKE)
    assert own.footings["C1"].depth_m == 2.5 and "that the table does not give" in own.said
    assert "shape, depth and ground" in import_text("Column,Load (kN)\nC2,500\n", LIKE).said


def test_a_plain_schedule_keeps_its_meaning():
    text = "Column,N (kN),Hx (kN),Mx (kNm),My (kNm)\nC1,500,10,30,7\n"
    footing = import_text(text, LIKE).footings["C1"]
    assert (footing.horizontal_b_kn, footing.moment_b_knm, footing.moment_l_knm) == (10, 30, 7)


def test_winds_are_one_group_and_earthquakes_another_that_acts_both_ways():
    rows = "1,WX,20,0,-50,0,60\n1,WY,0,20,40,-60,0\n1,EQX,30,0,-80,0,90\n"
    done = import_text(BASIC + rows, LIKE)
    found = [(a.id, a.group, a.vertical_kn) for a in done.footings["1"].action[2:]]
    assert found == [
        ("WX", "wind", -50),
        ("WY", "wind", 40),
        ("EQX +", "seismic", -80),
        ("EQX -", "seismic", 80),
    ]
    assert "seismic" in [thing["code"] for thing in done.results["footings"][-1]["to_settle"]]
    assert "WX, WY: wind" in done.said and "EQX: seismic" in done.said


@pytest.mark.parametrize(("other", "raised"), [("", True), ("1,W-X,-20,0,300,0,0\n", False)])
def test_a_wind_from_one_side_is_tried_from_the_other(other, raised):
    done = import_text(BASIC + "1,W+X,20,0,-300,0,0\n" + other, LIKE)
    things = [thing["code"] for thing in done.results["footings"][-1]["to_settle"]]
    assert things == ["wind_one_way"] * raised


def test_a_spectrum_has_no_signs_so_all_its_ends_are_tried():
    head = "Joint,Case,Case Type,Step Type,FX (kN),FZ (kN)\n"
    rows = "1,Dead,LinStatic,,0,600\n1,Live,LinStatic,,0,300\n1,X,LinRespSpec,Max,30,80\n"
    actions = import_text(head + rows, LIKE).footings["1"].action[2:]
    ends = {(action.vertical_kn, action.horizontal_b_kn) for action in actions}
    assert ends == {(80, 30), (80, -30), (-80, 30), (-80, -30)}


def test_an_envelope_pairs_the_least_load_with_the_greatest_moment():
    text = "Joint,Case,Step Type,FZ (kN),MY (kNm)\n1,SLS,Max,900,200\n1,SLS,Min,400,-10\n"
    footing = import_text(text, LIKE).footings["1"]
    pairs = {(400 + (a.vertical_kn or 0), a.moment_b_knm) for a in footing.action}
    assert (footing.vertical_kn, pairs) == (400, {(400, 200), (400, -10), (900, 200), (900, -10)})


def test_service_combinations_are_alternatives():
    rows = ["1,D+L,0,0,900,0,0\n", "1,D+W,40,0,500,0,260\n"]
    alone = [width_of(import_text(HEAD + row, LIKE)) for row in rows]
    together = import_text(HEAD + "".join(rows) + "1,1.2D+1.6L,0,0,1200,0,0\n", LIKE)
    assert alone[0] != alone[1] and width_of(together) == max(alone)
    assert "1.2D+1.6L: left out (factored)" in together.said


def test_an_unknown_case_is_asked_about():
    text = BASIC + "1,7 Crane,0,0,100,0,0\n1,Comb1,0,0,1400,0,0\n"
    refusal = import_text(text, LIKE).refusal
    assert "--case '7 Crane=KIND'" in refusal and "Comb1=" not in refusal
    for name in ("7", "crane", "'7 Crane'", "'*ane'"):
        footing = import_text(text, f"{LIKE} --case {name}=variable").footings["1"]
        assert verticals(footing) == {"Dead": 600, "Live": 300, "7 Crane": 100}
    assert "has no load case" in import_text(text, f"{LIKE} --case Hoist=skip").refusal


@pytest.mark.parametrize(
    "rows",
    [
        "1,Dead,0,0,600,0,0\n",
        "1,Dead,0,0,600,0,0\n2,Dead,0,0,600,0,0\n2,Live,0,0,300,0,0\n",
        "1,Dead,0,0,600,0,0\n1,Live,0,0,300,0,0\n1,SLS,0,0,1100,0,0\n",
        "1,Dead,0,0,600,0,0\n1,Live,0,0,300,0,0\n1,1.2D+1.6L,0,0,1500,0,0\n",
        "1,D+L,0,0,900,0,0\n1,Wind,30,0,-100,0,90\n",
        "1,D+W,0,0,500,0,0\n",
    ],
)
def test_a_sign_of_a_missing_case_shows_on_the_verdict(rows):
    result = import_text(HEAD + rows, LIKE).results["footings"][1]
    assert [thing["code"] for thing in result["to_settle"]] == ["cases_missing"]


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (HEAD + "1,Live,0,0,300,0,0\n", "", "no dead load"),
        (BASIC + "1,Live,0,0,350,0,0\n", "", "another row for Live"),
        (BASIC + "1,Snow,0,0,,0,0\n", "", "line 4: the vertical load is blank"),
        (BASIC + "1,Snow,0,0,-9999,0,0\n", "", "stands for no value"),
        (BASIC + "1,Snow,0,0,#REF!,0,0\n", "", "line 4, FZ (kN)"),
        (HEAD + "1,Dead,0,400,600,0,0\n", "", "--up z"),
        (HEAD + "1,Dead,0,0,600,0,0\n2,Dead,0,0,-90,0,0\n", "--up z", "--down negative"),
        ("Output Case,GlobalFX (kN),GlobalFZ (kN)\nDead,0,9000\n", "", "whole building"),
        (",Node,L/C,Fx kN,Fy kN\nMax Fx,1,1 DL,5,90\nMin Fx,2,1 DL,-5,80\n", "", "extremes"),
        ("Column,Load (kN)\nC1,500\nC2,-200\n", "", "--down positive"),
        (
            "Joint,Case,Case Type,FZ (kN)\n1,Dead,,600\n1,Live,,250\n1,SDL,Combination,300\n",
            "",
            "--case SDL=",
        ),
        ("Column,Load (ton)\nC1,50\n", "", "--column 2="),
        ("Column,Load (kN),Crane\nC1,500,(40)\n", "", "--column 3="),
        ("Column,Load (kN),Mx (kNm),Mz (kNm)\nC1,500,4,4\n", "", "torsion"),
        ("Column,Load (kN)\nC1,±500\n", "", "permanent load cannot be ±"),
        ("Column,NEd (kN)\nC1,500\n", "--column 2=vertical_kn", "factored"),
        ("Column,Limit state,Load (kN)\nC1,ULS,500\n", "--column 1=id", "factored"),
        ("Ultimate loads\nColumn,Load (kN)\nC1,500\n", "--column 1=id", "factored"),
    ],
)
def test_what_is_refused_or_asked(text, flags, words):
    assert words in import_text(text, f"{LIKE} {flags}").refusal


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Column,SLS (kN),ULS (kN)\nC1,500,700\n", ""),
        ("Loads, SLS and ULS\nColumn,Load (kN),ULS (kN)\nC1,500,700\n", "--column 3=skip"),
        ("Foundation design,Checked MD\nColumn,Floors,Load (kN)\nC1,3,500\n", "--column 2=skip"),
        ("Un-factored loads\nMark,Size (mm),Section,Load (kN)\nC1,300,300x300,500\n", ""),
        ("Job 12,Block A\nPos,Last\nC1,500\n", "--column 1=id --column 2=vertical_kn:kN"),
        ("Column,Load (kN)\nC1,-500\n", ""),
    ],
)
def test_an_unfactored_load_is_found_among_others(text, flags):
    footing = import_text(text, f"{LIKE} {flags}").footings["C1"]
    assert (footing.vertical_kn, doubts(footing)) == (500, [])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Column,Load\nC1,500\n", "unit_guessed"),
        ("Dead load reactions\nJoint,FZ (kN)\n1,500\n", "cases_missing"),
        ("Column,Gk (kN)\nC1,500\n", "cases_missing"),
        ("Column,Load (kN),Notes\nC1,500,plus 400 kN from a beam\n", "remark_in_file"),
        ("Column,Load (kN)\nC1,500\nLoads are per floor\n", "remark_in_file"),
        (BASIC + "1,Snow,NaN,0,50,0,0\n", "blank_cell"),
        ("Column;Load (kN)\nC1;1.250\n", "unit_guessed"),
        ("Column,Case,Load (kN)\nC1,LC4,500\n", "maybe_factored"),
        ("Column,Load (kN)\nC1,500\nAll loads are factored\n", "maybe_factored"),
        ("Column,Part,Load (kN)\nC1,roof,500\nC1,floor,300\n", "repeated_support"),
        ("Column,Gk (kN),Qk (kN)\nC1,500,\nC2,500,200\n", "cases_missing"),
    ],
)
def test_what_was_assumed_is_a_thing_to_settle(text, code):
    result = import_text(text, LIKE).results["footings"][1]
    assert [thing["code"] for thing in result["to_settle"]] == [code]


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ("Joint,Case,FZ (kN),Remarks\nC1,Dead,500,\nc1,Live,200,NOTE\n", ["C1"]),
        ("Column,Load (kN),Remarks\nC1,500,\nC2,300,\nTotal,800,NOTE\n", ["C1", "C2"]),
        (
            "Story,Label,Case,FZ (kN),Remarks\nBase,1,Dead,500,\nBase,1,Live,200,NOTE\n"
            "Pit,1,Dead,400,\nPit,1,Live,100,\n",
            ["1 Base", "1 Pit"],
        ),
        ("Column,Load (kN),Remarks\nC1,500,NOTE\nC2,300,\n", ["C1"]),
    ],
)
def test_a_note_about_a_load_goes_on_its_footing_or_else_on_them_all(text, noted):
    footings = import_text(text.replace("NOTE", "plus 80 kN from a tank"), LIKE).footings
    assert [name for name in footings if "remark_in_file" in doubts(footings[name])] == noted


def test_a_wide_schedule_has_an_action_for_each_case():
    text = "Column,DL (kN),SDL (kN),LL (kN),Wind N (kN),Wind M (kNm)\nC1,400,100,200,±50,±80\n"
    footing = import_text(text, LIKE).footings["C1"]
    assert (footing.permanent_kn, footing.variable_kn) == (400, 200)
    sdl, *winds = footing.action
    assert (sdl.kind, sdl.vertical_kn) == ("permanent", 100)
    ends = {(wind.vertical_kn, wind.moment_b_knm) for wind in winds}
    assert ends == {(50, 80), (50, -80), (-50, 80), (-50, -80)}


@pytest.mark.parametrize(
    ("force", "moment", "kn", "knm"),
    [("Tonf", "Tonf-m", 9.80665, 9.80665), ("kip", "kip-in", 4.448222, 0.1129848)],
)
def test_the_units_of_programs(force, moment, kn, knm):
    # The factors are those of NIST SP 811.
    text = f"Joint,Case,FZ,MY\nText,Text,{force},{moment}\n1,SLS,100,100\n"
    footing = import_text(text, LIKE).footings["1"]
    assert (footing.vertical_kn, footing.moment_b_knm) == approx((100 * kn, 100 * knm))


def test_the_sheet_of_supports_is_found_in_a_workbook():
    book = openpyxl.Workbook()
    tables = {
        "Base Reactions": "Output Case,FX (kN),FY (kN),FZ (kN)\nDead,0,0,9000",
        "Joint Reactions": BASIC,
        "Program Control": "Program,Version\nETABS,19",
    }
    for name, text in tables.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save("model.xlsx")
    footing = import_files("model.xlsx", flags=LIKE).footings["1"]
    assert verticals(footing) == {"Dead": 600, "Live": 300}


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("Base,C1,Dead,600\nBASE.,c1,Live,300\n", ["C1"]),
        ("B1,C1,Dead,600\nB1,C1,Live,300\nG,C1,dead,60\nG,C1,Live,30\n", ["C1 B1", "C1 G"]),
    ],
)
def test_a_label_is_two_supports_only_where_its_cases_repeat(rows, names):
    footings = import_text("Story,Label,Case,FZ (kN)\n" + rows, LIKE).footings
    assert {name: doubts(footing) for name, footing in footings.items()} == {n: [] for n in names}


@pytest.mark.parametrize("written", ["180", "-180"])
def test_uplift_is_upward(written):
    text = f"Column,Gk (kN),Qk (kN),Wind (kN),Wind uplift (kN)\nC1,400,100,60,{written}\n"
    assert verticals(import_text(text, LIKE).footings["C1"]) == {"Wind": 60, "Wind uplift": -180}


def test_revised_loads_leave_a_doubt_on_the_old_footing():
    import_text(BASIC, LIKE)
    footings = import_text(BASIC.replace("600", "800"), LIKE).footings
    assert {name: doubts(f) for name, f in footings.items()} == {
        "1": ["repeated_support"],
        "1 (2)": [],
    }


def test_a_second_import_adds_nothing():
    import_text(BASIC, LIKE)
    assert list(import_text(BASIC, LIKE).footings) == ["1"]
