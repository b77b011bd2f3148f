"""Other wordings and layouts of the awkward kinds of table. Each is made from c' 0 and φ' 30."""

import io
import math
import shlex

import openpyxl
import pytest
from pytest import approx

from geophi_tui.exchange.tables.vocabulary import quantity_named
from tests.support.results import codes, strength

SHAPE = (0, 0.3, 0.55, 0.74, 0.87, 0.95, 1, 0.98, 0.96, 0.95)
TAN = math.tan(math.radians(30))
CD = ("--type", "cd")


def log(peak, before="", after=""):
    return "".join(f"{before}{n / 2},{peak * share:.3f}{after}\n" for n, share in enumerate(SHAPE))


def across(*peaks, own_travel=False):
    def cells(n, share):
        return ",".join(f"{n / 2}," * own_travel + f"{peak * share:.3f}" for peak in peaks)

    return "".join(f"{n / 2}," * (not own_travel) + cells(n, s) + "\n" for n, s in enumerate(SHAPE))


HEAD = "Strain (%),q (kPa)\n"
KINDS = {
    "blocks under their pressures": (
        "".join(
            f"Specimen {n}: σ3 = {s} kPa\n{HEAD}{log(2 * s)}\n" for n, s in enumerate((50, 100))
        ),
        CD,
    ),
    "captions without headings": (
        f"Cell pressure,50,kPa\n{HEAD}{log(100)}Cell pressure,100,kPa\n{log(200)}",
        CD,
    ),
    "a pressure in each heading": (
        "Strain (%),q at 50 kPa (kPa),q at 100 kPa (kPa)\n" + across(100, 200),
        CD,
    ),
    "pairs of columns": (
        "σ3 = 50 kPa,,σ3 = 100 kPa,\nStrain (%),q (kPa),Strain (%),q (kPa)\n"
        + across(100, 200, own_travel=True),
        CD,
    ),
    "stacked with no names": (
        "Cell (kPa),Strain (%),q (kPa)\n" + log(100, "50,") + log(200, "100,"),
        CD,
    ),
    "a back pressure above": (
        f"Cell pressure: 350 kPa; Back pressure: 300 kPa\n{HEAD}{log(100)}",
        CD,
    ),
    "a space after each comma": (f"σ3 = 50 kPa\n{HEAD}{log(100)}".replace(",", ", "), CD),
    "a bad first reading": (f"σ3 = 50 kPa\n{HEAD}0,#DIV/0!\n{log(100)}", CD),
    "German": (
        "Normalspannung (kPa),Scherweg (mm),Scherspannung (kPa)\n" + log(100 * TAN, "100,"),
        (),
    ),
    "French forces": (
        "Boîte de cisaillement\nCôté: 60 x 60 mm\nEffort normal (N),Effort de cisaillement (N)\n"
        f"360,{360 * TAN:.2f}\n720,{720 * TAN:.2f}\n",
        (),
    ),
    "a box area and a normal load above": (
        "Box area = 36 cm2\nNormal load (N): 360\nHoriz. displ. (mm),Shear force (N)\n"
        + log(360 * TAN),
        (),
    ),
    "an axial stress from zero": (
        "Cell (kPa),Axial strain (%),Axial stress (kPa)\n" + log(100, "50,"),
        CD,
    ),
    "travel known by its rise": (
        "Normal (kPa),LVDT 1 (mm),Shear (kPa)\n" + log(100 * TAN, "100,"),
        (),
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_of_table_opens_without_help(imported, kind):
    content, flags = KINDS[kind]
    (test,) = imported(content, *flags)["tests"]
    assert strength(test["effective"]) == approx((0, 30), abs=0.02)


@pytest.mark.parametrize(
    ("heading", "quantity"),
    [
        ("Presión de poros (kPa)", "pore"),
        ("Contrapresión (kPa)", "back"),
        ("Esfuerzo desviador (kPa)", "deviator"),
        ("Déformation axiale (%)", "axial_strain"),
        ("Pression interstitielle (kPa)", "pore"),
        ("Porenwasserdruck (kPa)", "pore"),
        ("Zelldruck (kPa)", "cell"),
        ("Pressure, confining (kPa)", "cell"),
        ("Vert. displ. (mm)", "vertical"),
        ("Pore pressure ratio (kPa)", ""),
        ("Final height (mm)", ""),
    ],
)
def test_headings_by_their_words(heading, quantity):
    assert quantity_named(heading) == quantity


def test_a_peak_load_is_corrected_for_area_or_doubted(imported):
    """By hand: 180 N x 0.9 over 1134.1 mm² is 142.84 kPa."""
    table = "Diameter = 38 mm\nCell (kPa),Load (N),Strain at failure (%)\n100,180,10\n"
    assert imported(table, "--type", "uu")["tests"][0]["su_kpa"] == approx(71.42, abs=0.005)
    bare = imported("Diameter = 38 mm\nCell (kPa),Load (N)\n100,180\n", "--type", "uu")["tests"][1]
    assert "no_area_correction" in codes(bare)


def test_a_slip_costs_its_own_test_or_its_own_reading(imported):
    tests = imported("Test,Cell (kPa),q (kPa)\nA,50,100\nA,100,2OO\nB,50,100\nB,100,200\n", *CD)[
        "tests"
    ]
    assert [test["id"] for test in tests] == ["B"] and "line 3, column 3" in imported.summary
    logged = imported(f"σ3 = 50 kPa\n{HEAD}{log(100)}5,lost\n5.5,94\n", *CD)["tests"][1]
    assert "readings_left_out" in codes(logged) and strength(logged["effective"]) == (0, 30)


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("Cell (kPa),Ch 2,q (kPa)\n" + log(100, "50,") + log(200, "100,"), "2=axial_strain"),
        ("Strain (%),q (kPa),Ch 3\n" + log(100, after=",50"), "--column 3=cell"),
        ("Strain (%),q (kPa)\n" + log(100), "--set cell_kpa=VALUE"),
        ("Strain (%),q (kPa),Cell (kPa),Ch 4 (kPa)\n" + log(100, after=",70,20"), "--column 4="),
    ],
)
def test_the_advice_names_what_is_needed(refused, content, advice):
    assert advice in refused(content, *CD).partition("Add:")[2]


def test_the_advice_for_an_unknown_strength_tells_su_from_the_deviator(refused, imported):
    table = "Cell (kPa),Depth (m),Result (kPa)\n100,2,64\n"
    assert "su:UNIT  (half of" in refused(table.replace("Result (kPa)", "Result"), "--type", "uu")
    assert imported(table, *shlex.split("--type uu --column 3=su"))["tests"][0]["su_kpa"] == 64


def test_a_load_that_gives_half_of_the_deviator_is_refused(refused):
    """113.4 N on 38 mm is 100 kPa, where p' = (σ1' + σ3') / 2 needs σ1 - σ3 to be 200 kPa."""
    table = "Cell pressure (kPa),p' (kPa),Load (N),Diameter (mm)\n100,200,113.4,38\n"
    assert "half of" in refused(table, *CD)


def test_a_log_with_samples_calls_unused_only_what_neither_reader_used(imported):
    headings = "Borehole,From (m),To (m),Description,SPT N,phi (deg),SBC (kPa),Colour\n"
    imported(headings + "BH1,0,2,Dense SAND,20,35,200,red\nBH1,2,4,Dense SAND,22,36,250,red\n")
    (skipped,) = [line for line in imported.summary.split("\n") if line.startswith("Skipped")]
    assert (skipped.count("column "), "Colour" in skipped) == (1, True)


@pytest.mark.slow
def test_a_sheet_for_each_specimen_named_by_its_pressure(imported):
    book = openpyxl.Workbook()
    for name, peak in (("Saturation", 2), ("50 kPa", 100), ("100 kPa", 200)):
        sheet = book.create_sheet(name)
        sheet.append(["Strain", "q (kPa)"])
        for n, share in enumerate(SHAPE):
            sheet.append([n / 200, peak * share])
            sheet.cell(n + 2, 1).number_format = "0.0%"
    book.save(data := io.BytesIO())
    (test,) = imported(data.getvalue(), *CD, name="lab.xlsx")["tests"]
    assert (strength(test["effective"]), test["specimens"][1]["axial_strain_pct"]) == (
        (0, 30),
        approx(3),
    )
    assert "Saturation: this stage has no shearing" in imported.summary
