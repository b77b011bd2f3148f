"""Sums typed in a cell. The answers are worked by hand."""

import pytest

from geophi_tui import InputError
from geophi_tui.text.arithmetic import worked_out


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("90-35", "55"),
        ("2+3*4", "14"),
        ("(2+3)×4", "20"),
        ("10-4-3", "3"),
        ("24/4/2", "3"),
        ("=-2*-3", "6"),
        ("1,5*2", "3"),
        ("2*9.81 kPa", "19.62 kPa"),
    ],
)
def test_a_sum_follows_the_usual_order(text, answer):
    assert worked_out(text) == answer


@pytest.mark.parametrize("text", ["12", "-5", "1e-3", "2 kg/cm2", "__import__('os')"])
def test_what_is_not_a_sum_is_left_alone(text):
    assert worked_out(text) is None


@pytest.mark.parametrize("text", ["1/0", "(1+2", "1+2)", "2*", "2**3", "1e300*1e300", "1,234+1"])
def test_a_faulty_sum_is_refused(text):
    with pytest.raises(InputError):
        worked_out(text)
