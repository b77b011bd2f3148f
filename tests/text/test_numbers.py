"""Numbers and units as people type them."""

import pytest
from pytest import approx

from geophi_tui import InputError
from geophi_tui.text.numbers import (
    AmbiguousNumberError,
    as_typed,
    decimal_evidence,
    parse_number,
    parse_quantity,
    plain,
)
from geophi_tui.text.units import Kind, find_unit, shown_unit, stored_unit, unit_named


@pytest.mark.parametrize(
    ("typed", "kpa"),
    [
        *(("12,5", 12.5), ("1.234", 1.234), ("0,125", 0.125), ("1 234,5", 1234.5), ("−3", -3)),
        *(
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1,23,456", 123456),
            ("1,5E2", 150),
            (".5", 0.5),
        ),
        # By hand, from the definitions of g, the pound and the foot.
        *(("2 kg/cm2", 196.133), ("2Kg/sq.cm", 196.133), ("1 t/m²", 9.80665), ("0.07 MPa", 70)),
        *(("1 psi", 6.894757), ("1000 psf", 47.88026), ("1 bar", 100), ("5 kN/m^2", 5)),
    ],
)
def test_numbers_as_people_type_them(typed, kpa):
    assert parse_quantity(typed, Kind.STRESS, stored_unit(Kind.STRESS)) == approx(kpa, rel=1e-6)


@pytest.mark.parametrize(
    "typed", ["1,234", "1O0", "1.2.3", "12 5", "nan", "inf", "1e999", "5 m", "1_0", "5-", "²"]
)
def test_what_is_not_clearly_a_stress_is_refused(typed):
    with pytest.raises(InputError):
        parse_quantity(typed, Kind.STRESS, shown_unit(Kind.STRESS, "si"))


@pytest.mark.parametrize(
    ("kind", "unit", "stored"),
    [
        # NIST Special Publication 811, appendix B.8, in the unit that geophi stores.
        (Kind.STRESS, "ksf", 47.88026),
        (Kind.STRESS, "ksi", 6894.757),
        (Kind.STRESS, "tsf", 2 * 47.88026),
        (Kind.LENGTH, "ft", 0.3048),
        (Kind.SIZE, "in", 25.4),
        (Kind.AREA, "ft2", 0.09290304),
        (Kind.FORCE, "kip", 4.448222),
        (Kind.LOAD, "kgf", 9.80665),
        (Kind.RUN_FORCE, "lbf/ft", 0.01459390),
        (Kind.LINE_LOAD, "lbf/in", 0.1751268),
        (Kind.MOMENT, "kip-ft", 1.355818),
        (Kind.MOMENT, "lbf-in", 1.129848e-4),
        (Kind.RUN_MOMENT, "kip-ft/ft", 4.448222),
        (Kind.DENSITY, "pcf", 0.01601846),
        (Kind.UNIT_WEIGHT, "pcf", 0.01601846 * 9.80665),
        (Kind.VOLUME, "in3", 16.38706),
        (Kind.ANGLE, "rad", 1 / 0.01745329),
    ],
)
def test_units_have_their_published_sizes(kind, unit, stored):
    assert unit_named(unit, kind).factor == approx(stored, rel=1e-6)


def test_a_unit_of_another_kind_is_not_found():
    assert find_unit("kN", Kind.STRESS) is None


def test_a_comma_before_three_digits_needs_the_decimal_mark():
    with pytest.raises(AmbiguousNumberError):
        parse_number("1,234")
    assert parse_number("1,234", ",") == (1.234, "")
    assert parse_number("1,234 kPa", ".") == (1234, "kPa")


@pytest.mark.parametrize(
    ("text", "mark"),
    [("12,5", ","), ("12.5", "."), ("1.234,5", ","), ("1,234", None), ("12", None), ("x", None)],
)
def test_the_decimal_mark_that_a_number_proves(text, mark):
    assert decimal_evidence(text) == mark


def test_numbers_are_written_without_binary_residue_or_a_negative_zero():
    assert [plain(0.1 + 0.2), plain(-0.0), plain(123456, 3)] == ["0.3", "0", "123000"]


def test_a_value_typed_in_another_unit_is_shortened():
    tonnes = unit_named("t/m2", Kind.STRESS)
    assert as_typed(19.6133, tonnes) == "2"
    assert as_typed(100, tonnes) == "10.197"  # By hand: 100 / 9.80665.
