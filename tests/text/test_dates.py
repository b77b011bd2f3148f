"""Dates as they are typed."""

from datetime import date

import pytest

from geophi_tui import InputError
from geophi_tui.text.dates import parse_date


@pytest.mark.parametrize(
    "text", ["2026-01-31", "31/01/2026", "1/31/2026", "31 Jan 2026", "31 January 2026"]
)
def test_a_date_with_one_reading(text):
    assert parse_date(text) == date(2026, 1, 31)


@pytest.mark.parametrize("text", ["02/03/2026", "31/02/2026", "yesterday"])
def test_a_date_with_two_readings_or_none_is_refused(text):
    with pytest.raises(InputError):
        parse_date(text)
