"""Faults of readings and their fixes, on made-up curves whose strength is known by construction."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from geophi_tui.analysis.shear.result import analyse_test
from geophi_tui.project import tomlfile
from geophi_tui.project.records import FORMAT, Project, ShearTest, Specimen
from tests.support.user import User

AREA = math.pi * 19**2
# The columns, the test's keys, and what one mm and one kPa (on the first area) read as.
LAYOUTS = {
    "load": ("displacement_mm,load_n", {}, 1, AREA / 1000),
    "ring": ("dial_div,ring_div", {"dial_mm_per_div": 0.01, "ring_n_per_div": 2}, 100, AREA / 2000),
    "deviator": ("axial_strain_pct,deviator_kpa", {}, 100 / 76, 1),
    "box load": ("displacement_mm,load_n", {}, 1, 3.6),
    "box stress": ("displacement_mm,shear_kpa", {}, 1, 1),
}
SAMPLINGS = {"by hand": (23, 0), "noisy log": (1101, 0.3)}


def made(layout, sampling, fault=lambda x, y: (x, y), seed=1):
    """A specimen that levels off at 80 kPa by 4 mm."""
    (header, keys, per_mm, per_kpa), (count, noise) = LAYOUTS[layout], SAMPLINGS[sampling]
    x = np.linspace(0, 11, count)
    y = 80 * (1 - (1 - np.minimum(x / 4, 1)) ** 2) - 0.3 * np.maximum(x - 4, 0)
    if layout in ("load", "ring"):
        y = y / (1 - x / 76)
    x, y = fault(x, y + np.random.default_rng(seed).normal(0, noise, count))
    rows = "\n".join(f"{a * per_mm:.4f},{b * per_kpa:.3f}" for a, b in zip(x, y, strict=True))
    if layout.startswith("box"):
        specimen = Specimen(normal_kpa=150, readings=f"{header}\n{rows}")
        return ShearTest("T", "shear_box", side_mm=60, fit="origin", specimen=(specimen,))
    specimen = Specimen(cell_kpa=200, readings=f"{header}\n{rows}")
    return ShearTest("T", "uu", diameter_mm=38, height_mm=76, specimen=(specimen,), **keys)


def analysed(test):
    return analyse_test(test, None, "log10", True)


def concerns(result):
    return [note.code for note in result.concerns]


def with_fixes(test):
    for _ in range(3):
        if fixes := analysed(test).fixes:
            test = fixes[0].apply(Project(FORMAT, test=(test,)), 0).test[0]
    return analysed(test)


def spiked(x, y, *places):
    y = y.copy()
    y[[int(place * (len(y) - 1)) for place in places]] += 50
    return x, y


def slack(x, y):
    idle = x[x < 0.999]
    return np.r_[idle, x + 1], np.r_[0 * idle, y]


FAULTS = {
    "ram load": (lambda x, y: (x, y + 50), "not_zeroed"),
    "ram load, just moved": (lambda x, y: (x + 0.002, y + 50), "not_zeroed"),
    "small ram load": (lambda x, y: (x, y + 6), "not_zeroed"),
    "negative load": (lambda x, y: (x, y - 10), "not_zeroed"),
    "dial not zeroed": (lambda x, y: (x + 1.5, y), "not_zeroed"),
    "neither zeroed": (lambda x, y: (x + 3, y + 30), "not_zeroed"),
    "spike": (lambda x, y: spiked(x, y, 0.55), "spike"),
    "two spikes": (lambda x, y: spiked(x, y, 0.5, 0.8), "spike"),
    "spike at the end": (lambda x, y: spiked(x, y, 1), "spike"),
    "slack": (slack, "slack"),
    "dial counts down": (lambda x, y: (25 - x, y), "runs_backwards"),
    "ring counts down": (lambda x, y: (x, 200 - y), "runs_backwards"),
    "dial reset": (lambda x, y: (np.where(x > 3.001, x - 3, x), y), "runs_backwards"),
    "dial misread": (lambda x, y: (np.where(abs(x - 4) < 1e-6, 0.4, x), y), "runs_backwards"),
    "dial far from zero": (lambda x, y: (x + 90, y), "movement_too_large"),
}


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_warns_and_its_fix_gives_the_strength_back(name, layout, sampling):
    fault, code = FAULTS[name]
    test = made(layout, sampling, fault)
    result = analysed(test)
    assert code in concerns(result)
    assert result.fixes[0].problem in [note.message for note in result.concerns]
    after = with_fixes(test)
    assert (concerns(after), after.errors) == ([], [])
    assert after.specimens[0].strength == approx(80, rel=0.02)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_sound_readings_raise_no_alarm(layout, sampling):
    for seed in range(5):
        assert concerns(analysed(made(layout, sampling, seed=seed))) == []
    assert concerns(analysed(made(layout, sampling, lambda x, y: (x[1:], y[1:])))) == []


@pytest.mark.parametrize(
    "rows",
    [
        "0,0 0.5,40 1,75 1.5,100 2,45 2.5,40 3,38",
        "0,0 1,100 2,60 3,55 4,52 5,50",
        "0.5,50 1,67 1.5,75 2,80 3,86 4,89 6,88",
        "0,0 1,60 2,80 1.6,10 2.1,78 3,90 5,95 7,93 6.5,0",
    ],
    ids=["brittle", "peak at once", "stiff, with no zero row", "unloaded and reloaded"],
)
def test_what_soil_really_does_is_no_fault(rows):
    readings = "\n".join(["axial_strain_pct,deviator_kpa", *rows.split()])
    assert concerns(analysed(ShearTest("T", "ucs", specimen=(Specimen(readings=readings),)))) == []


@pytest.mark.parametrize("layout", ["load", "ring", "box load", "box stress"])
def test_divisions_taken_for_millimetres(layout):
    test = made(layout, "by hand", lambda x, y: (100 * x, y))
    assert "movement_too_large" in concerns(analysed(test))
    assert with_fixes(test).specimens[0].travel == approx(4 if "box" in layout else 4 / 76)


def test_a_ram_load_shows_without_the_zero_row():
    test = made("load", "by hand", lambda x, y: (x[1:], y[1:] + 80))
    assert with_fixes(test).su_kpa == approx(40, rel=0.02)


def test_a_spike_three_readings_wide():
    test = made("load", "noisy log", lambda x, y: (x, y + 40 * (abs(x - 6) < 0.015)))
    assert with_fixes(test).su_kpa == approx(40, rel=0.02)


def test_a_fix_that_rewrites_readings_leaves_a_record():
    after = with_fixes(made("deviator", "by hand", lambda x, y: (x, y + 50)))
    assert "take 50 kPa off every deviator stress" in after.record.specimen[0].notes


@pytest.mark.slow
def test_one_key_fixes_and_one_undoes():
    test = made("load", "by hand", lambda x, y: (x, y + 60_000 / AREA))
    Path("p.toml").write_text(tomlfile.dumps(Project(FORMAT, test=(test,))), "utf-8")
    user = User(Path("p.toml"))
    assert "set Load zero to 60 N" in user.press("m")
    assert "su 40.0 kPa" in user.press("1")
    assert "no warning that m can mend" in user.press("m")
    user.press("ctrl+z")
    assert user.project.test[0].specimen[0].zero_load_n is None


def test_the_shared_faults(shared):
    path = shared / "verdicts" / "readings.toml"
    tests = tomlfile.loads(path.read_text("utf-8"), path.name).test
    expected = [[], ["not_zeroed"], ["not_zeroed"], ["spike"], ["slack"]]
    assert [concerns(analysed(test)) for test in tests] == expected
    assert [with_fixes(test).su_kpa for test in tests] == approx([40] * 5, abs=0.01)


@pytest.mark.slow
def test_real_logs_raise_no_alarm(geophi, shared):
    geophi("import", *sorted((shared / "gds").glob("*.gds")), "--into", "p.toml")
    (test,) = json.loads(geophi("calc", "p.toml", "--json", status=None).stdout)["tests"]
    assert not {note["code"] for note in test["warnings"]} & {code for _, code in FAULTS.values()}
