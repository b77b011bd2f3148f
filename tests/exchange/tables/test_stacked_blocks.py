"""Blocks of readings, one under another. The files are made up."""

import pytest

from tests.support.importing import doubts, import_text

STRESSES = (2, 12, 20, 26, 30, 29, 28, 27)
ROWS = [(step + 0.1, stress) for step, stress in enumerate(STRESSES)]
FIRST = "Cell pressure: 100 kPa\nAxial strain (%),Deviator stress (kPa)\n"


@pytest.mark.parametrize(
    ("headings", "order", "expected"),
    [
        ("Reading (kPa),Axial strain (%)", -1, ["column_guessed"]),
        ("Axial strain (%),Reading (kPa)", 1, []),
        ("Deviator stress (kPa),Axial strain (%)", -1, []),
    ],
)
def test_a_block_warns_if_its_columns_move_and_cannot_be_followed(headings, order, expected):
    text = FIRST + "".join(f"{strain},{stress}\n" for strain, stress in ROWS)
    text += f"\nCell pressure: 200 kPa\n{headings}\n"
    text += "".join("{},{}\n".format(*row[::order]) for row in ROWS)
    tests = import_text(text, "--type uu").project.test
    assert [code for test in tests for code in doubts(test)] == expected
