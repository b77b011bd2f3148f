"""Blocks, titles and error cells in tables of shear tests. Each is made from c' 0 and φ' 30."""

import pytest

from tests.support.importing import doubts, import_text
from tests.support.results import strength

SHAPE = (0, 0.4, 0.7, 0.9, 1, 0.97, 0.95)
HEAD = "Strain (%),Deviator stress (kPa)\n"
POINTS = "Cell (kPa),Deviator (kPa)\n50,100\n100,200\n200,400\n"
CELLS = {"A": 50, "B": 100, "C": 200}


def readings(cell):
    return "".join(f"{n},{2 * cell * share:g}\n" for n, share in enumerate(SHAPE))


def blocks(form):
    return "".join(
        form.format(name=name, cell=cell, q=2 * cell, table=HEAD + readings(cell))
        for name, cell in CELLS.items()
    )


TABLES = {
    "captions with σ3": blocks("Specimen {name} - σ3 = {cell} kPa\n{table}\n"),
    "captions with a bare stress": blocks("Specimen {name} ({cell} kPa)\n{table}"),
    "labels over each block": blocks("Specimen,{name}\nCell pressure,{cell},kPa\n\n{table}\n"),
    "labels and values": blocks("Specimen {name}\nCell (kPa),{cell}\nDeviator (kPa),{q}\n\n"),
    "a table for each point": blocks("Specimen {name}\nCell (kPa),Deviator (kPa)\n{cell},{q}\n"),
    "a block with its own headings": blocks("Cell pressure = {cell} kPa\n{table}")
    + "Cell pressure = 400 kPa\nDeviator stress (MPa),Strain (%)\n"
    + "".join(f"{0.8 * share:g},{n}\n" for n, share in enumerate(SHAPE)),
    "s' and t": "s' (kPa),t (kPa)\n100,50\n200,100\n400,200\n",
    "their formulas": "(σ1'+σ3')/2 (kPa),(σ1-σ3)/2 (kPa)\n100,50\n200,100\n400,200\n",
    "t and the cell pressure": "Cell (kPa),t (kPa)\n50,50\n100,100\n200,200\n",
    "a specimen called C": "Specimen,a,b,c\nCell (kPa),50,100,200\nDeviator (kPa),100,200,400\n",
    "a title of labels": "Borehole,BH1,Sample,U1,Soil,Clay\n" + POINTS,
    "a title of quantities": "Results,Sample,Depth,Borehole\n\n" + POINTS,
}


@pytest.mark.parametrize("name", TABLES)
def test_a_layout_gives_its_envelope(name):
    done = import_text(TABLES[name], "--type cd")
    (test,) = done.results["tests"]
    assert len(test["specimens"]) >= 3 and doubts(done.project.test[0]) == []
    assert strength(test["effective"]) == (0, 30)


def test_s_and_s_prime_give_the_pore_pressure():
    text = "s (kPa),s' (kPa),t (kPa)\n150,100,50\n300,200,100\n"
    specimen = import_text(text, "--type cu").project.test[0].specimen[0]
    assert (specimen.cell_kpa, specimen.pore_kpa, specimen.deviator_kpa) == (100, 50, 100)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (POINTS + "300,#REF!\n", "row_missing"),
        (
            "Test," + POINTS.replace("\n", "\nT1,").removesuffix("T1,") + "#REF!,9,9\n",
            "row_missing",
        ),
        ("Cell = 50 kPa\n" + HEAD + readings(50).replace("70", "#N/A"), "readings_left_out"),
    ],
)
def test_one_error_cell_costs_its_row_and_is_not_forgotten(text, code):
    done = import_text(text, "--type cd")
    assert strength(done.results["tests"][0]["effective"]) == (0, 30)
    assert doubts(done.project.test[0]) == [code]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Consolidated drained triaxial test", "cd"),
        ("UNCONSOLIDATED UNDRAINED", "uu"),
        ("Test type:,CIU", "cu"),
    ],
)
def test_the_title_gives_the_type(title, expected):
    assert import_text(f"{title}\n{POINTS}").project.test[0].type == expected


def test_a_type_that_the_title_contradicts_is_doubted():
    (test,) = import_text(f"UU triaxial\n{POINTS}", "--type cd").project.test
    assert (test.type, doubts(test)) == ("cd", ["type_guessed"])


@pytest.mark.parametrize("marker", ["-9999", "-999.25", "99999", "-9999.0", "9.9e37"])
def test_a_gap_marker_is_not_a_strength(marker):
    done = import_text(f"{POINTS}300,{marker}\n", "--type cd")
    assert (
        done.project.test[0].specimen[-1].deviator_kpa is None
        and "stands for no value" in done.said
    )
