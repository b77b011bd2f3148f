"""Small made-up files in the forms that real ones take, the summary, and saved mappings."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest
from pytest import approx

from geophi_tui.exchange.summary import Message, Outcome
from tests.support.results import codes

AWKWARD = Path(__file__).parents[1] / "data" / "awkward"
CASES = list(csv.DictReader((AWKWARD / "expected.csv").read_text("utf-8").splitlines()))

# What a user who knows the file would answer.
ANSWERS = {"unknown_pore_50.csv": "pore"}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"].split()[0])
def test_a_file_gives_the_figures_that_it_was_made_from(geophi, case):
    names, otherwise = case["files"].split(), case["otherwise"]
    command = ("import", *(AWKWARD / n for n in names), "--into", "p.toml", *case["flags"].split())
    run = geophi(*command, status={"refuses": 1, "asks": None}.get(otherwise, 0))
    if otherwise == "refuses":
        assert re.search(r"row \d+", run.stderr) and not Path("p.toml").exists()
        return
    if run.exit_code:
        advice = re.search(r"Add: (\S+ [^\s,]+)", run.stderr)[1]
        geophi(*command, *shlex.split(advice.replace("QUANTITY", ANSWERS.get(names[0], ""))))
    tests = json.loads(geophi("calc", "p.toml", "--json").stdout)["tests"]
    if otherwise.startswith("warns"):
        assert otherwise.split()[1] in codes(tests[0])
    elif case["su_kpa"] == "any":
        assert all(test["su_kpa"] and not test["effective"] for test in tests) and tests
    elif case["su_kpa"]:
        assert tests[0]["su_kpa"] == approx(float(case["su_kpa"]))
    else:
        fitted = (tests[0]["effective"][key] for key in ("c_kpa", "phi_deg"))
        assert tuple(fitted) == approx((float(case["c_kpa"]), float(case["phi_deg"])), abs=0.02)
    if "hidden" in names[0]:
        assert "hidden" in run.stdout


def test_the_summary_puts_decisions_first_and_groups_the_rest():
    outcome = Outcome(None)
    outcome.remarks = [Message("a.ags", f"T{n}: taken as effective") for n in range(100)]
    outcome.skipped = [Message(name, "line 4: no deviator") for name in ("a.ags", "b.ags")]
    outcome.decisions = [Message("b.ags", "read as per cent")]
    assert outcome.lines() == [
        "Added nothing.",
        "Check: b.ags: read as per cent",
        "Skipped a.ags: line 4, b.ags: line 4: no deviator",
        "Note: a.ags: T0, T1, T2, T3, T4, T5 and 94 more: taken as effective",
    ]
    assert "T99" in outcome.lines(whole=True)[-1]


def test_a_mapping_is_offered_for_the_same_headings_and_no_others(imported, refused):
    flags = ("--type", "cd", "--column", "1=cell:kPa", "--column", "2=deviator:kPa")
    imported("Ch A,Ch B\n50,100\n100,200\n", *flags, "--save-mapping", "Old rig")
    second = "ch a,ch b\n70,130\n160,223.5\n"
    assert "--mapping 'Old rig'" in refused(second)
    envelope = imported(second, "--mapping", "Old rig")["tests"][1]["effective"]
    assert envelope["c_kpa"] == approx(20.06, abs=0.005)
    swapped = "Ch B,Ch A\n130,70\n"
    assert "Old rig" not in refused(swapped)
    assert "does not have the headings" in refused(swapped, "--mapping", "Old rig")
    assert "there are Old rig" in refused(second, "--mapping", "New rig")
