"""Shear tests into and out of AGS. The made-up files give c 20.06 kPa and phi 19.99 by hand."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from geophi_tui import load_project, save_project
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Project
from tests.support.made_up import ags_group
from tests.support.results import box, codes, strength, triaxial

KEYS = "LOCA_ID SAMP_TOP SAMP_REF SAMP_TYPE SAMP_ID SPEC_REF SPEC_DPTH"
KEY, KEY_UNITS = "BH1,2.00,7,U,,1,2.10", ",m,,,,,m"


def effective(*stages, code="CUM", unit="kPa", key=KEY):
    """Each stage is TESN, CONP, CELL, PWPI, DEVF, PWPF and SDIA."""
    general = ags_group(
        "TREG",
        f"{KEYS} TREG_TYPE TREG_COH TREG_PHI TREG_REM",
        f"{KEY_UNITS},,kPa,deg,",
        f"{key},{code},20,20.0,remark",
    )
    headings = f"{KEYS} TRET_TESN TRET_CONP TRET_CELL TRET_PWPI TRET_DEVF TRET_PWPF TRET_SDIA"
    units = f"{KEY_UNITS},,{','.join([unit] * 5)},mm"
    return general + ags_group("TRET", headings, units, *(f"{key},{stage}" for stage in stages))


STAGES = ("1,,400,300,130,330,38", "2,,500,300,223.5,340,")
AGS4 = effective(*STAGES)
AGS3 = """"**TRIG"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*TRIG_TYPE","*TRIG_REM","*TRIG_COH","*TRIG_PHI"
"<UNITS>","m","","","","kN/m2","deg"
"BH1","2.00","7","CU","a long","",""
"<CONT>","","",""," remark","20","20"

"**TRIX"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*TRIX_TESN","*TRIX_CELL",
"*TRIX_DEVF","*?TRIX_PWPI","*TRIX_PWPF"
"<UNITS>","m","","","kN/m2",
"kN/m2","kN/m2","kN/m2"
"BH1","2.0","7","1","400","130","300","330"
"BH1","2.0","7","2","500","223.5","300","340"
"""
BOX = ags_group(
    "SHBG",
    f"{KEYS} SHBG_PCOH SHBG_PHI",
    f"{KEY_UNITS},kPa,deg",
    "BH2,1.00,1,B,,1,,5,26.5",
    "BH2,1.00,1,B,,2,,5,26.5",
)
BOX += ags_group(
    "SHBT",
    f"{KEYS} SHBT_TESN SHBT_NORM SHBT_PEAK SHBT_RES",
    f"{KEY_UNITS},,kPa,kPa,kPa",
    "BH2,1.00,1,B,,1,,1,50,30,20",
    "BH2,1.00,1,B,,2,,1,100,55,40",
)
TOTAL = ags_group(
    "TRIG",
    f"{KEYS} TRIG_TYPE TRIG_METH",
    f"{KEY_UNITS},,",
    "BH3,1.00,1,U,,1,,UUM,BS1377",
    "BH3,9.00,2,C,,1,,UNC,ISRM 1979",
)
TOTAL += ags_group(
    "TRIT",
    f"{KEYS} TRIT_TESN TRIT_CELL TRIT_DEVF TRIT_CU",
    f"{KEY_UNITS},,kPa,kPa,kPa",
    "BH3,1.00,1,U,,1,,1,50,,41",
    "BH3,9.00,2,C,,1,,1,0,900,",
)

FORMS = {
    "AGS4": AGS4,
    "AGS3": AGS3,
    "drained, by CONP": effective("1,70,890,,130,,", "2,160,980,,223.5,,", code="CDM"),
    "drained, by PWPI": effective("1,,370,300,130,,", "2,,460,300,223.5,,", code="CID"),
    "MPa": effective("1,,0.4,0.3,0.13,0.33,", "2,,0.5,0.3,0.2235,0.34,", unit="MPa"),
    "disordered, repeated, empty": effective(STAGES[1], ",,,,,,", *STAGES),
    "depth as a range": effective(*STAGES, key=KEY.replace("2.00", "2.00-2.45")),
    "break in a remark": AGS4.replace("remark", 'two\r\nlines, 4"" core'),
    "stray quote": AGS4.replace("remark", 'a 4", core'),
    "broken group that is not needed": '"GROUP","GEOL"\r\n"HEADING","A"\r\n"DATA","x,"y\r\n\r\n'
    + AGS4,
    "cp1252": AGS4.replace("remark", "20°").encode("cp1252"),
    "byte-order mark": AGS4.encode("utf-8-sig"),
    "through a spreadsheet": AGS4.replace('"', "").replace("\r\n", ",,\r\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_real_world_forms(imported, form):
    (test,) = imported(FORMS[form], name="lab.ags")["tests"]
    assert (strength(test["effective"]), test["effective"]["n"]) == ((20.06, 19.99), 2)
    assert (test["location"], test["depth_m"], strength(test["reported"])) == ("BH1", 2, (20, 20))
    assert test["specimens"][0]["deviator_kpa"] == 130


def test_shear_box_total_stress_and_what_is_skipped(imported):
    extension = effective(*STAGES, code="CAUE")
    for _ in range(2):
        sheared, quick = imported(BOX + TOTAL + extension, name="lab.ags")["tests"]
    assert (strength(sheared["effective"]), strength(sheared["residual"])) == (
        (5, 26.57),
        (0, 21.8),
    )
    assert (quick["type"], quick["su_kpa"]) == ("uu", 41)
    assert all(
        why in imported.summary for why in ("tests on rock", "extension", "already imported")
    )


def test_a_wrong_quantity_is_shown_not_repaired(imported):
    content = effective("1,,370,,130,,", "2,,460,,223.5,,", code="CD")
    (test,) = imported(content, name="lab.ags")["tests"]
    assert {"cell_as_effective", "differs_from_reported"} <= set(codes(test))
    (doubt,) = load_project("p.toml").test[0].doubt
    assert doubt.message in imported.summary


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (AGS4.replace("223.5", "22E.5"), "line 12, TRET_DEVF"),
        (AGS4[: AGS4.index('"340"')], "line 12, group TRET"),
        (effective(*STAGES, unit="furlong"), "furlong"),
        (ags_group("LOCA", "LOCA_ID", "", "BH1"), "no triaxial or shear box"),
        ("a,b\n1,2\n", "AGS files have"),
    ],
)
def test_refusals(refused, content, message):
    assert message in refused(content, name="lab.ags")


def check_with_python_ags4(*files):
    python = os.environ.get("AGS4_PYTHON")
    if not python:
        pytest.skip("set AGS4_PYTHON to a Python that has python-ags4 1.2, as .ci/run does")
    script = (
        "import sys; from python_ags4 import AGS4\n"
        "for f in sys.argv[1:]:\n"
        "    found = AGS4.check_file(f)\n"
        "    broken = {rule: lines for rule, lines in found.items() if 'Rule' in rule}\n"
        "    print('ERRORS', AGS4.count_errors(found)[0], broken)"
    )
    output = subprocess.check_output([python, "-c", script, *files], text=True)
    return [line for line in output.splitlines() if line.startswith("ERRORS")]


def assert_same_envelopes(geophi, project, exported):
    def results(path):
        tests = json.loads(geophi("calc", path, "--json", status=None).stdout)["tests"]
        return sorted(
            tests,
            key=lambda t: (
                t["location"],
                t["depth_m"],
                t["type"],
                (t["effective"] or {}).get("phi_deg", 0),
            ),
        )

    geophi("import", exported, "--into", f"{exported}.toml")
    for before, after in zip(results(project), results(f"{exported}.toml"), strict=True):
        assert after["su_kpa"] == approx(before["su_kpa"], abs=0.01)
        for name in ("effective", "total", "residual"):
            assert (after[name] and strength(after[name])) == approx(
                before[name] and strength(before[name]), abs=0.03
            )


@pytest.fixture
def exports(geophi, imported):
    imported(AGS4 + BOX + TOTAL, name="lab.ags")
    place = {"location": 'Pit "Ü"', "depth_m": 1.0}
    awkward = (
        box((50, 40), (100, 65), fit="origin", **place),
        box((50, 30), (100, 70), name="=C", **place),
        triaxial((50, 99), **place),
    )
    save_project(Project(FORMAT, test=awkward), "awkward.toml")
    pairs = {"p.toml": "p.ags", example_path("site"): "site.ags", "awkward.toml": "awkward.ags"}
    for project, output in pairs.items():
        geophi("export", project, "-o", output)
    return pairs


@pytest.mark.slow
def test_an_export_imports_to_the_same_envelopes_and_keys(geophi, exports):
    for project, output in exports.items():
        assert_same_envelopes(geophi, project, output)

    def keys(path):
        return {t.id: [t.ags, *(s.ags for s in t.specimen)] for t in load_project(path).test}

    assert keys("p.ags.toml") == keys("p.toml")


def test_an_export_passes_the_checker(exports):
    Path("bad.ags").write_bytes(Path("p.ags").read_bytes().replace(b'"TRAN"', b'"TRAM"'))
    *good, bad = check_with_python_ags4(*exports.values(), "bad.ags")
    assert all(line.startswith("ERRORS 0") for line in good), good
    assert not bad.startswith("ERRORS 0")


def test_an_export_names_missing_keys(geophi):
    save_project(Project(FORMAT, test=(triaxial((50, 99), name="Loose"),)), "p.toml")
    assert "type both for Loose" in geophi("export", "p.toml", "-o", "p.ags", status=1).stderr
    assert not Path("p.ags").exists()
