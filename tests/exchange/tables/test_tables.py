"""Tables as people save them. Each holds the hand-worked test of c 20.06 kPa and phi 19.99."""

import contextlib
import io
import json
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from geophi_tui import InputError, calculate, load_project
from geophi_tui.exchange import sources
from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.importing import import_sources
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.sources import Source
from geophi_tui.project import decoding, tomlfile
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.storage.session import EMPTY, Session
from tests.exchange.ags.test_shear import AGS3, AGS4
from tests.exchange.ground.test_logs import LAYERS, SPTS
from tests.exchange.loads.test_loads import LAYOUTS
from tests.support.importing import SITE_FILES
from tests.support.results import strength

WITH_A_PATTERN = load_project(SITE_FILES / "base.toml")
CD = ("--type", "cd")
HEAD = "Test,Cell pressure (kPa),Deviator stress (kPa)\n"
CLEAN = HEAD + "T1,70,130\nT1,160,223.5\n"
READINGS = "eps1 [%],q [kPa],sigma3 [kPa]\n0,0,{0}\n2,{1},{0}\n4,99,{0}\n"
GDS = (
    '"Initial Height (mm)","76"\n"Initial Diameter (mm)","38"\n"Borehole:","B9"\n"Depth:","2.50"\n'
    '"Stage Number","Time since start of test (s)","Radial Pressure (kPa)","Pore Pressure (kPa)",'
    '"Axial Strain (%)","Deviator Stress (kPa)"\n'
    '"1","0","100","50","0","-4"\n"1","9","400","300","0,6","-4,5"\n'
    '"2","10","400","300","0","0"\n"2","20","400","330,5","3,25","120,125"\n"2","30","400","335","9","110"\n'
)

FORMS = {
    "clean": CLEAN,
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "European": "Übersicht;;\r\n;;\r\nSAMPLE;CONFINING PRESSURE [kN/m²];Deviator [kN/m²]\r\n"
    "T1;70;130,0\r\n\r\n;160;223,5\r\n\r\nChecked 3.4.25\r\n".encode("cp1252"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "units row": "Test,σ3,σ1\n,MPa,MPa\nT1,0.07,0.2\nT1,0.16,0.3835\n",
    "symbols": "Test,Cell pressure σ₃ / kPa,(σ1 − σ3)f (kPa)\nT1,70,130\nT1,160,223.5\n",
    "dashes for units": CLEAN.replace("\n", "\n-,-,-\n", 1),
    "keys": "test,cell_kpa,deviator_kpa\nT1,70,130\nT1,160,223.5\n",
    "thousands": 'Test,Cell (Pa),Deviator (Pa)\nT1,"70,000","130,000"\nT1,"160,000","223,500"\n',
    "settled by a neighbour": "Test;Cell (Pa);q (kPa)\nT1;70.000;130\nT1;160.000;223,5\n",
    "units in cells": "Test,Cell,Deviator\nT1,70 kPa,130 kPa\nT1,0.16 MPa,223.5 kPa\n",
    "aligned": "Job 7\n\nTest  Cell pressure (kPa)  q (kPa)\n"
    "T1                     70      130\n"
    "                      160    223.5\n",
    "single spaces": "Test cell (kPa) q (kPa)\nT1 70 130\nT1 160 223,5\n",
    "markdown": "| Test | Cell (kPa) | q (kPa) |\n"
    "|---|---|---|\n| T1 | 70 | 130 |\n| T1 | 160 | 223.5 |\n",
    "name above its rows": HEAD + "T1,,\n,70,130\n,160,223.5\n",
    "header on each page": HEAD + "T1,70,130\n" + HEAD + "T1,160,223.5\nMean,115,176.75\n",
    "back pressure": "Test,Cell (kPa),Back (kPa),q (kPa)\nT1,370,300,130\nT1,460,300,223.5\n",
    "effective stresses": "Test,σ3' (kPa),σ1' (kPa)\nT1,70,200\nT1,160,383.5\n",
    "numbered columns": HEAD + "1,2,3\nT1,70,130\nT1,160,223.5\n",
    "results below": CLEAN + "Mean value,115,177\nStandard deviation,64,66\n,Cohesion (kPa),20\n",
    "sample and test number": "Test No,Sample,Cell (kPa),q (kPa)\n1,T1,70,130\n2,T1,160,223.5\n",
    "a word over a heading": ",,,,Excess\nTest,Cell (kPa),Back (kPa),q (kPa),Pore pressure (kPa)\n"
    "T1,370,300,130,0\nT1,460,300,223.5,0\n",
    "across": "Test,T1,T1\nCell pressure (kPa),70,160\nDeviator stress (kPa),130,223.5\n",
    "depth range": "Test,Depth (m),Cell (kPa),q (kPa)\nT1,2.0-2.45,70,130\n,,160,223.5\n",
    "consolidation": "Test,Effective cell pressure (kPa),q (kPa)\nT1,70,130\nT1,160,223.5\n",
    "strain at failure": "Test,Cell (kPa),q (kPa),Strain (%)\nT1,70,130,3\nT1,160,223.5,5\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_clean_result(imported, form):
    (test,) = imported(FORMS[form], *CD)["tests"]
    assert (test["id"], test["source"], strength(test["effective"])) == (
        "T1",
        "lab.csv",
        (20.06, 19.99),
    )


def _xlsx(build):
    book, output = openpyxl.Workbook(), io.BytesIO()
    build(book)
    book.save(output)
    return output.getvalue()


def test_a_workbook_with_merged_cells_and_a_number_as_text(imported):
    def build(book):
        book.active["A1"] = "Cover"
        sheet = book.create_sheet("Results")
        for row in (
            ["Test", "Cell (kPa)", "Back (kPa)", "q (kPa)"],
            ["T1", 370, 300, 130],
            [None, "460", None, "223,5"],
        ):
            sheet.append([None, *row])
        sheet.merge_cells("B2:B3")
        sheet.merge_cells("D2:D3")

    assert strength(imported(_xlsx(build), *CD, name="lab.xlsx")["tests"][0]["effective"]) == (
        20.06,
        19.99,
    )
    assert "sheet Sheet" in imported.summary


@pytest.mark.parametrize("name", ["made-up.xls", "made-up.ods"])
def test_older_and_open_workbooks(imported, name):
    content = (Path(__file__).parents[2] / "frozen" / name).read_bytes()
    assert strength(imported(content, *CD, name=name)["tests"][0]["effective"]) == (20.06, 19.99)


@pytest.mark.parametrize(
    ("content", "asks", "answer"),
    [
        (
            "70,130\n160,223.5\n",
            "--column 1=QUANTITY:UNIT",
            "--column 1=cell:kPa --column 2=deviator:kPa",
        ),
        (
            "Cell,Deviator\n70,130\n160,223.5\n",
            "--column 1=cell:UNIT",
            "--column cell=cell:kPa --column 2=deviator:kPa",
        ),
        (
            "Cell (kPa),q (kPa)\nMPa,kPa\n70,130\n160,223.5\n",
            "--column 1=cell:UNIT",
            "--column 1=cell:kPa",
        ),
        (
            "Cell (kPa);q (kPa)\n70;130\n160;223,500\n",
            "could be 223500 or 223.500",
            "--decimal comma",
        ),
        ("Cell (kPa);q (kPa)\n70;130\n160;223.500\n", "--decimal", "--decimal point"),
        (
            "Cell (kPa),q (kPa),q (kPa)\n70,130,1\n160,223.5,2\n",
            "both look like",
            "--column 3=skip",
        ),
        (
            "Cell (kPa),q (kPa),Transducer B (kPa)\n170,130,100\n260,223.5,100\n",
            "but which one?",
            "--column 3=back",
        ),
    ],
)
def test_what_is_ambiguous_is_asked_and_flags_settle_it(refused, imported, content, asks, answer):
    assert asks in refused(content, *CD)
    assert strength(imported(content, *CD, *answer.split())["tests"][0]["effective"]) == (
        20.06,
        19.99,
    )


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        (CLEAN, (), "--type"),
        (HEAD + "T1,70,130\nT1,16O,223.5\n", CD, "line 3, column 2"),
        (HEAD + "T1,7O,13O\nT1,160,223.5\n", CD, "line 2, column 2"),
        (HEAD + "T1,70,130\n\nT1,160,lost\n", CD, "line 4, column 3"),
        (HEAD + "T1,70,130\nT1,160,223,5\n", CD, "line 3: has more cells"),
        (HEAD + "T1,70,-130\n", CD, "line 2, column 3"),
        (HEAD + '"T1,70,130\nT1,160,223.5\nT1,200,260\n', CD, "line 2: a quotation mark"),
        (CLEAN + "T2,70,130\n", (*CD, "--test", "X"), "names 2 tests"),
        (b"\x89PNG\r\n", CD, "a picture"),
        (b"PK\x03\x04 and no more", CD, "not a workbook"),
        ("Dear colleague,\nsee attached.\n", CD, "no table"),
        ("displacement (mm),load (N),cell (kPa)\n0,0,50\n1,90,50\n", CD, "diameter_mm"),
        ("eps1 (%),q (kPa),sigma3 (kPa)\n0,0,90\n-2,-40,90\n-4,-50,90\n", CD, "extension"),
        (READINGS.format(70, 130) + READINGS.format(70, 223), CD, "start again"),
    ],
)
def test_refusals_name_the_place_and_the_cause(refused, content, flags, message):
    assert message in refused(content, *flags)


@pytest.mark.parametrize(
    ("content", "kind", "asks", "answer"),
    [
        (
            "Back pressure: 300 kPa\nCell (kPa),q (kPa)\n370,130\n460,223.5",
            "cd",
            "back_kpa",
            "--set back_kpa=300",
        ),
        (
            "σ3' (kPa),q (kPa),Δu (kPa)\n100,130,30\n200,223.5,40",
            "cu",
            "before shear",
            "--column 1=consolidation",
        ),
        (
            "σ3 (kPa),σ1 (kPa),q (kPa)\n70,200,65\n160,383.5,111.75",
            "cd",
            "half of",
            "--column 3=skip",
        ),
        ("p' (kPa),q (kPa)\n113.333,130\n234.5,223.5", "cd", "2 σ3'", "--column 1=mean_effective"),
        (
            "Cell (Pa)\tq (Pa)\n70.000\t130.000\n160.000\t223.500",
            "cd",
            "could be",
            "--decimal comma",
        ),
    ],
)
def test_stresses_that_could_be_misread_are_asked_about(
    refused, imported, content, kind, asks, answer
):
    assert asks in refused(content, "--type", kind)
    (test,) = imported(content, "--type", kind, *answer.split())["tests"]
    assert strength(test["effective"]) == (20.06, 19.99)


def test_a_set_back_pressure_counts_as_its_column_would(imported):
    table = "Cell (kPa),q (kPa),Δu (kPa)\n400,130,30\n500,223.5,40"
    (test,) = imported(table, "--type", "cu", "--set", "back_kpa=300")["tests"]
    assert strength(test["effective"]) == (20.06, 19.99)


TWO_TESTS = [("A", 70, 130), ("A", 160, 223.5), ("B", 100, 200), ("B", 200, 400)]


def _two_tests(heading, row):
    return heading + "".join(
        f"\n{row.format(n % 2 + 1, *cells)}" for n, cells in enumerate(TWO_TESTS)
    )


@pytest.mark.parametrize(
    "content",
    [
        _two_tests("Sample,Test No,Cell (kPa),q (kPa)", "{1},{0},{2},{3}"),
        _two_tests("Sample,Soil,Cell (kPa),q (kPa)", "S,{1},{2},{3}"),
        "Sample,Depth (m),Cell (kPa),q (kPa)\nS,2,70,130\nS,2.1,160,223.5\nS,5,100,200\nS,,200,400",
        "Sample A\nCell (kPa),q (kPa)\n70,130\n160,223.5\n\n"
        "Sample B\nCell (kPa),q (kPa)\n100,200\n200,400",
    ],
)
def test_rows_marked_as_different_are_not_pooled(imported, content):
    tests = imported(content, *CD)["tests"]
    assert [strength(test["effective"]) for test in tests] == [(20.06, 19.99), (0, 30)]


def test_rows_that_look_like_two_tests_are_asked_about(refused):
    assert "several tests" in refused(_two_tests("Batch,Cell (kPa),q (kPa)", "{1},{2},{3}"), *CD)
    assert "several tests" in refused(_two_tests("Specimen,Cell (kPa),q (kPa)", "{0},{2},{3}"), *CD)


def test_failure_points_with_their_strains_are_not_a_curve(imported):
    table = "Sample,qu (kPa),Strain (%)\nS1,120,2\nS1,90,9\nS1,150,7"
    assert imported(table, "--type", "ucs")["tests"][0]["su_kpa"] == 60


@pytest.mark.parametrize(
    "table",
    [
        "eps1 (%),q (kPa),σ3' (kPa),Δu (kPa)\n0,0,100,0\n2,90,100,30\n4,60,100,35",
        "eps1 (%),σ1' (kPa),σ3' (kPa)\n0,100,100\n2,160,70\n4,125,65",
        "eps1 (%),q (kPa),σ3 (kPa),u (kPa)\n0,0,-100,0\n-2,-90,-100,30\n-4,-60,-100,35",
        "eps1 (%),q (kPa),σ3 (kPa),u (kPa)\n0,0,-100,0\n-2,-90,-100,-30\n-4,-60,-100,-35",
    ],
)
def test_effective_stress_in_readings(imported, table):
    (specimen,) = imported(table, "--type", "cu")["tests"][0]["specimens"]
    assert (specimen["deviator_kpa"], specimen["sigma3_effective_kpa"]) == (90, 70)


def test_readings_with_half_of_q_or_an_unknown_pore_pressure_are_refused(refused):
    assert "half of" in refused("eps1 (%),p (kPa),q (kPa)\n0,100,0\n2,160,60\n4,150,50", *CD)
    table = "eps1 (%),σ3' (kPa),σ1' (kPa),q (kPa)\n0,100,100,0\n2,70,160,45"
    assert "half of" in refused(table, "--type", "cu")
    table = "eps1 (%),q (kPa),Cell (kPa),Base PWP (kPa)\n0,0,150,50\n5,335,150,50"
    assert "but which one?" in refused(table, *CD)


def test_limits_on_size(refused, monkeypatch):
    def stray_cell(book):
        book.active["A1"], book.active["XFD1048576"] = 1, 1

    assert "too large" in refused(_xlsx(stray_cell), name="lab.xlsx")
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as document:
        document.writestr("word/document.xml", "<a/>")
    assert "not a workbook" in refused(archive.getvalue(), name="lab.docx")
    monkeypatch.setattr(decoding, "MAX_FILE_BYTES", 10)
    assert "too large" in refused(CLEAN, *CD)


def test_a_reader_that_sets_no_source_key_has_only_true_repeats_skipped(imported, monkeypatch):
    def read(text, name, options, progress):
        specimen = Specimen(cell_kpa=100, deviator_kpa=float(text))
        return Batch(name, tests=[ShearTest("T", "cd", specimen=(specimen,))])

    monkeypatch.setattr(sources, "TEXT_READERS", ((str.isdigit, read),))
    assert [len(imported(text)["tests"]) for text in ("200", "200", "250")] == [1, 1, 2]


def test_a_refused_import_and_a_repeated_one_change_nothing(geophi, imported):
    imported(CLEAN, *CD)
    Path("p.toml").write_text(Path("p.toml").read_text().replace('"T1"', '"Renamed"'))
    before = Path("p.toml").read_bytes()
    Path("bad.csv").write_text(HEAD + "T3,x,1\n")
    geophi("import", "bad.csv", "--into", "p.toml", *CD, status=1)
    imported(CLEAN, *CD, name="copy.csv")
    assert "1 test already imported" in imported.summary
    assert Path("p.toml").read_bytes() == before


def test_a_revised_test_does_not_replace_its_namesake(imported):
    imported(CLEAN, *CD)
    tests = imported(
        CLEAN.replace("130", "131"), *CD, "--set", "soil=Clay", "--set", "depth_m=10 ft"
    )["tests"]
    assert [(t["id"], t["soil"], t["depth_m"]) for t in tests] == [
        ("T1", None, None),
        ("T1 (2)", "Clay", 3.048),
    ]


def test_plane_angles_join_their_tests_or_start_new_ones(imported):
    imported(CLEAN, *CD)
    table = "Test,Series,Sand content (%),θ (°),φ (°)\nT1,Sand,5,56,\nN,,10,60,27\n"
    for _ in range(2):
        old, new = imported(table, name="planes.csv")["tests"]
    assert (old["plane"]["difference_deg"], new["plane"]["difference_deg"]) == approx(
        (2.01, 3), abs=0.005
    )


def test_samples(imported):
    for _ in range(2):
        (found,) = imported("phi,SBC (t/m2)\n20,4\n30,9\n30,9\n", "--correlation", "Here")[
            "correlations"
        ]
    assert (found["id"], len(found["samples"])) == ("Here", 3)
    assert found["fits"][0]["coefficients"] == approx([0.5 * 9.80665, -6 * 9.80665])


def test_readings_files_become_specimens_of_one_test(imported):
    for cell, peak in ((70, 130), (160, 223.5), (70, 130)):
        (test,) = imported(READINGS.format(cell, peak), *CD, "--test", "T", name=f"{cell}.csv")[
            "tests"
        ]
    assert (strength(test["effective"]), test["effective"]["n"]) == ((20.06, 19.99), 2)
    assert [specimen.source for specimen in load_project("p.toml").test[0].specimen] == [
        "70.csv",
        "160.csv",
    ]


def test_a_plain_p_that_is_total_is_not_taken_as_effective(imported):
    table = "eps1 (%),q (kPa),p (kPa),u (kPa)\n0,0,100,0\n2,90,130,30\n4,60,120,35\n"
    assert imported(table, "--type", "cu")["tests"][0]["specimens"][0]["sigma3_effective_kpa"] == 70


def test_a_gdslab_log(imported, refused):
    (test,) = imported(GDS, name="a.gds")["tests"]
    assert (test["id"], test["type"]) == ("B9-2.50", "cu")
    assert [test["specimens"][0][k] for k in ("deviator_kpa", "sigma3_effective_kpa")] == [
        120.125,
        69.5,
    ]
    assert load_project("p.toml").test[0].specimen[0].diameter_mm == 38
    assert "no column Pore Pressure" in refused(GDS.replace("Pore Pr", "Base Pr"), name="a.gds")
    assert "no shear stage" in refused(GDS[: GDS.index('"2","10"')], name="a.gds")


def test_import_respects_a_lock_and_unsaved_edits_and_keeps_comments(geophi, imported):
    Path("p.toml").write_text("format = 1  # mine\n")
    imported(CLEAN, *CD)
    assert "# mine" in Path("p.toml.original").read_text()
    session = Session.open(Path("p.toml"))
    assert "is open by" in geophi("import", "lab.csv", "--into", "p.toml", *CD, status=1).stderr
    session.commit(EMPTY, "clear")
    session.release()
    assert "unsaved edits" in geophi("import", "lab.csv", "--into", "p.toml", *CD, status=1).stderr


def mangled(text, chance):
    bits = [
        *'",;\t\n -.e0*|\0',
        "",
        "9" * 400,
        "1e308",
        "<CONT>",
        '"DATA",',
        "kPa",
        "(",
        "σ",
        "nan",
    ]
    for _ in range(chance.randint(1, 4)):
        at, lines = chance.randrange(len(text) + 1), text.split("\n")
        row, other = chance.randrange(len(lines)), chance.randrange(len(lines))
        text = chance.choice(
            [
                text[:at] + chance.choice(bits) + text[at + chance.randint(0, 6) :],
                text[:at] + chance.choice(bits) + text[at:],
                text[:at] + text[at + chance.randint(1, 40) :],
                "\n".join(lines[:row] + lines[row + 1 :]),
                "\n".join([*lines[:row], lines[other], *lines[row:]]),
            ]
        )
    return text


MANGLED = [form for form in FORMS.values() if isinstance(form, str)]
MANGLED += [AGS4, AGS3] * 4 + [
    GDS,
    READINGS.format(70, 130),
    "phi,SBC (kPa)\n20,4\n30,9\n",
    "Test,θ,φ\nA,56,20\n",
] * 2
MANGLED += [*LAYOUTS.values(), *LAYERS.values(), *SPTS.values()][::2]
MANGLED += ["eps1 (%),q (kPa),p (kPa),u (kPa)\n0,0,100,0\n2,90,130,30\n4,60,120,35\n"] * 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_mangled_text_gives_a_result_or_a_clear_error(seed):
    chance, results = random.Random(seed), 0
    for _ in range(600):
        source = Source("lab.txt", pasted=mangled(chance.choice(MANGLED), chance))
        options = Options(chance.choice(["cd", "cd", "cu", "shear_box", None]))
        options = replace(options, selected="F1", project=WITH_A_PATTERN)
        with contextlib.suppress(InputError):
            project = import_sources([source], options, lambda *_: None).project
            assert tomlfile.loads(tomlfile.dumps(project), "p") == project
            json.dumps(calculate(project), allow_nan=False)
            results += 1
    assert 60 < results < 540


@pytest.mark.parametrize(
    ("title", "remark", "code"),
    [("Sättigungsdruck: 100 kPa", "fine", "title_unread"), ("Job 7", "leaked", "remark_in_file")],
)
def test_words_in_a_file_that_may_change_its_result_warn(geophi, title, remark, code):
    rows = f"cell (kPa),deviator (kPa),Remarks\n170,130,ok\n260,223,{remark}\n"
    Path("a.csv").write_text(f"{title}\n{rows}", "utf-8")
    geophi("import", "a.csv", "--into", "p.toml", "--type", "cd")
    assert f'"{code}"' in geophi("calc", "p.toml", "--json").stdout
