"""Results as they are shown: digits, units, bars, wrapping and safe characters."""

import pytest

from geophi_tui.text.bars import bar
from geophi_tui.text.charset import Charset, visible
from geophi_tui.text.display import NONE, Display, first_few, fixed, joined_with_and, percent
from geophi_tui.text.wrapping import shortened, wrap

UNICODE, ASCII = Charset(), Charset(ascii=True)


@pytest.mark.parametrize(
    ("system", "shown"),
    # By hand: 100 kPa over 9.80665, 98.0665 and 0.04788026.
    [("si", "100.0 kPa"), ("tonne", "10.20 t/m²"), ("kgf", "1.020 kg/cm²"), ("us", "2089 psf")],
)
def test_a_stress_keeps_its_precision_in_each_system(system, shown):
    assert Display(system).stress(100) == shown


def test_no_value_and_no_negative_zero():
    assert [fixed(None, 1), fixed(float("nan"), 1), fixed(-0.01, 1)] == [NONE, NONE, "0.0"]


@pytest.mark.parametrize(
    ("utilisation", "shown"), [(0.964, "96"), (1, "100"), (1.0001, "100.1"), (1.004, "100.4")]
)
def test_a_failure_never_rounds_to_100_per_cent(utilisation, shown):
    assert percent(utilisation) == shown


def test_lists_in_sentences():
    assert [joined_with_and("abc"[:n]) for n in (1, 2, 3)] == ["a", "a and b", "a, b and c"]
    assert first_few([1, 2, 3, 4], 2) == "1, 2 and 2 more"


@pytest.mark.parametrize(
    ("share", "drawn"), [(0, ""), (1e-9, "▏"), (0.625, "██▌"), (1, "████"), (7, "████")]
)
def test_a_bar_shows_any_share_and_stops_at_its_width(share, drawn):
    assert bar(share, 4, UNICODE) == drawn


def test_a_number_wraps_with_its_symbol_and_unit():
    assert wrap("it gives su 20 kPa here", 12, indent=2) == ["it gives", "  su 20 kPa", "  here"]


def test_text_is_shortened_by_terminal_cells():
    assert shortened("粘土粘土", 5, UNICODE) == "粘土…"
    assert shortened("borehole", 5, ASCII, keep_end=True) == "~hole"


def test_control_characters_are_shown_and_symbols_are_spelled():
    assert visible("a\x1b[2J\u202e") == r"a\x1b[2J\u202e"
    assert ASCII("φ' 30°, σn, Löss") == "phi' 30 deg, sigN, Loss"
