"""AGS files with faults or unusual forms, in and out. The made-up figures give c' 0, φ' 30."""

from pathlib import Path

import pytest
from pytest import approx

from geophi_tui import load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.fixes import fixes_of_record
from tests.exchange.ags.test_shear import (
    KEY_UNITS,
    KEYS,
    assert_same_envelopes,
    check_with_python_ags4,
)
from tests.support.made_up import ags_group
from tests.support.results import codes, strength

DATA = Path(__file__).parents[2] / "data"


def triaxial(general, stages, extra="", units=""):
    treg = ags_group(
        "TREG", f"{KEYS} TREG_TYPE TREG_COND SPEC_DESC TREG_METH", f"{KEY_UNITS},,,,", *general
    )
    headings = f"{KEYS} TRET_TESN TRET_CELL TRET_PWPI TRET_DEVF TRET_PWPF {extra}"
    return treg + ags_group("TRET", headings, f"{KEY_UNITS},,kPa,kPa,kPa,kPa{units}", *stages)


def swapped(hole):
    key = f"{hole},2.00,1,U,,1,2.00"
    return [f"{key},CUM,,,"], [f"{key},1,400,347,106,300", f"{key},2,500,391,218,300"]


def test_exchanged_pressures_are_mended_for_a_test_or_the_whole_file(imported):
    content = triaxial(*(a + b for a, b in zip(swapped("BH1"), swapped("BH2"), strict=True)))
    assert all("pore_swapped" in codes(test) for test in imported(content, name="lab.ags")["tests"])
    assert "look exchanged" in imported.summary.splitlines()[1]
    analysis = Analysis(load_project("p.toml"))
    one, every = (fix.apply(analysis.project, 0) for fix in fixes_of_record(analysis.project, 0))
    assert [test.specimen[0].back_kpa for test in one.test + every.test] == [300, 347, 300, 300]
    Path("p.toml").unlink()
    test = imported(content, "--swap-pore", name="lab.ags")["tests"][0]
    assert strength(test["effective"]) == (0, 30) and "pore_swapped" not in codes(test)


def test_the_sample_is_kept_in_and_out_and_conditions_stay_apart(geophi, imported):
    kinds = ["UNDISTURBED"] * 2 + ["Recompacted"] * 2
    general = [f"BH1,2.00,1,U,,{n},2.00,CD,{c},Soft CLAY,BS 1377" for n, c in enumerate(kinds)]
    stages = [
        f"BH1,2.00,1,U,,{n},2.00,1,{400 + 100 * (n % 2)},300,{200 + 200 * (n % 2)},300,24,1.95"
        for n in range(4)
    ]
    tests = imported(triaxial(general, stages, "TRET_IMC TRET_BDEN", ",%,Mg/m3"), name="lab.ags")[
        "tests"
    ]
    assert [(t["condition"], t["effective"]["n"]) for t in tests] == [
        ("undisturbed", 2),
        ("compacted", 2),
    ]
    geophi("export", "p.toml", "-o", "p.ags")
    assert_same_envelopes(geophi, "p.toml", "p.ags")
    for test in load_project("p.ags.toml").test:
        state = (test.specimen[1].water_content_pct, test.specimen[1].bulk_density_mg_m3)
        assert (test.description, test.standard, state) == ("Soft CLAY", "BS 1377", (24, 1.95))
    assert check_with_python_ags4("p.ags")[0].startswith("ERRORS 0")


@pytest.mark.parametrize("fault", ['"abandoned"', '"21 8x"', '"218","extra"'])
def test_a_fault_in_one_stage_costs_its_test_and_names_its_line(imported, fault):
    content = triaxial(*(a + b for a, b in zip(swapped("BH1"), swapped("BH2"), strict=True)))
    tests = imported(content.replace('"218"', fault, 1), name="lab.ags")["tests"]
    assert [test["location"] for test in tests] == ["BH2"] and "line 13" in imported.summary


@pytest.mark.parametrize("code", ["", "UT", "UU"])
def test_an_undrained_test_under_treg_has_no_effective_envelope(imported, code):
    key = "BH1,2.00,1,U,,1,2.00"
    content = triaxial([f"{key},{code},,,"], [f"{key},1,100,,200,", f"{key},2,200,,220,"])
    (test,) = imported(content, name="lab.ags")["tests"]
    assert (test["effective"], test["su_kpa"]) == (None, 105)
    assert ("type_guessed" in codes(test)) == (code != "UU")


def test_a_doubt_stays_on_the_record_until_it_is_cleared(geophi):
    geophi("import", DATA / "awkward" / "unit_typo.ags", "--into", "p.toml")
    analysis = Analysis(load_project("p.toml"))
    assert [note.code for note in analysis.tests()[0].concerns] == ["unit_guessed"]
    (fix,) = fixes_of_record(analysis.project, 0)
    assert not Analysis(fix.apply(analysis.project, 0)).tests()[0].concerns


@pytest.mark.parametrize("name", ["box_area", "depth_corrected", "greek"])
def test_an_export_comes_back_the_same(geophi, name):
    geophi("export", DATA / "export" / f"{name}.toml", "-o", "p.ags")
    assert_same_envelopes(geophi, DATA / "export" / f"{name}.toml", "p.ags")
    before, after = (load_project(p).test for p in (DATA / "export" / f"{name}.toml", "p.ags.toml"))
    assert [t.depth_m for t in after] == approx([t.depth_m for t in before])
    assert len({t.location for t in after}) == len({t.location for t in before})
    assert check_with_python_ags4("p.ags")[0].startswith("ERRORS 0")


def test_names_that_would_merge_in_ascii_stop_the_export(geophi):
    text = (DATA / "export" / "greek.toml").read_text("utf-8")
    Path("p.toml").write_text(text.replace("Γ1", "Ü1").replace("Φ1", "U1"), "utf-8")
    assert "would be the same" in geophi("export", "p.toml", "-o", "p.ags", status=1).stderr
