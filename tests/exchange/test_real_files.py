"""Other people's files in ../shared/data, against the expected.csv beside each set."""

import csv
import json
import shlex

import pytest
from pytest import approx

from tests.exchange.ags.test_shear import assert_same_envelopes, check_with_python_ags4
from tests.support.results import codes, strength


def _expected(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _results(geophi, project):
    return json.loads(geophi("calc", project, "--json", status=None).stdout)


def test_published_footings(geophi, shared):
    found = {f["id"]: f for f in _results(geophi, shared / "bearing" / "examples.toml")["footings"]}
    for row in _expected(shared / "bearing"):
        assert found[row["id"]]["q_ult_gross_kpa"] == approx(
            float(row["q_ult_gross_kpa"]), rel=0.01
        )


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["tables", "readings"])
def test_tables_and_readings(geophi, shared, kind):
    for number, row in enumerate(_expected(shared / kind)):
        files = [shared / kind / name for name in row["files"].split()]
        geophi(
            "import",
            *files,
            "--into",
            f"{number}.toml",
            *shlex.split(row["flags"]),
            status=0 if row["phi_deg"] else 1,
        )
        if row["phi_deg"]:
            (test,) = _results(geophi, f"{number}.toml")["tests"]
            assert strength(test["effective"]) == (float(row["c_kpa"]), float(row["phi_deg"]))


@pytest.mark.slow
def test_gdslab_logs(geophi, shared):
    rows = _expected(shared / "gds")
    geophi("import", *(shared / "gds" / row["file"] for row in rows), "--into", "p.toml")
    (test,) = _results(geophi, "p.toml")["tests"]
    for specimen, row in zip(test["specimens"], rows, strict=True):
        row["deviator_kpa"] = row["peak_deviator_kpa"]
        for key in ("deviator_kpa", "axial_strain_pct", "sigma3_effective_kpa"):
            assert specimen[key] == approx(float(row[key]), abs=0.005)
    assert "effective_stress_not_positive" in codes(test)


@pytest.fixture
def laboratories(geophi, shared):
    projects = {}
    for number, file in enumerate(sorted((shared / "ags").glob("*.ags"))):
        geophi("import", file, "--into", f"{number}.toml")
        projects[file.name] = f"{number}.toml"
    return projects


@pytest.mark.slow
def test_ags_refits(geophi, shared, laboratories):
    tests = {name: _results(geophi, project)["tests"] for name, project in laboratories.items()}
    agreeing = 0
    for row in _expected(shared / "ags"):
        place = (row["location"], float(row["depth_m"]), row["apparatus"] == "shear_box")
        (test,) = (
            t
            for t in tests[row["file"]]
            if t["effective"] and (t["location"], t["depth_m"], t["type"] == "shear_box") == place
        )
        fit = test["effective"]
        refit = [float(row[key]) for key in ("refit_c_kpa", "refit_phi_deg", "n")]
        assert [fit["c_kpa"], fit["phi_deg"], fit["n"]] == approx(refit, abs=0.00501)
        assert strength(test["reported"]) == (float(row["lab_c_kpa"]), float(row["lab_phi_deg"]))
        agrees = abs(fit["phi_deg"] - float(row["lab_phi_deg"])) <= 1
        assert agrees or "differs_from_reported" in codes(test)
        agreeing += agrees
    assert agreeing == 93


@pytest.mark.slow
def test_ags_exports(geophi, laboratories):
    written = []
    for project in laboratories.values():
        if _results(geophi, project)["tests"]:
            written.append(project.replace("toml", "ags"))
            geophi("export", project, "-o", written[-1])
            assert_same_envelopes(geophi, project, written[-1])
    assert [
        line for line in check_with_python_ags4(*written) if not line.startswith("ERRORS 0")
    ] == []
