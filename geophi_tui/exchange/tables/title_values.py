"""Pressures, sizes and constants in a line above a table, as `Cell pressure = 50 kPa`."""

import re
from collections.abc import Iterator
from contextlib import suppress

from geophi_tui.exchange.tables.cells import CellRow, NumberedRow, texts_in
from geophi_tui.exchange.tables.vocabulary import CONFINING, FIELDS, quantity_of, split_heading
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_quantity
from geophi_tui.text.units import Kind, find_unit, is_unit

_SIZES = ("diameter", "height", "side", "area", "ring_constant", "dial_constant")
_NUMBER = r"\d+(?:[.,]\d+)?"
_STATEMENT = re.compile(
    rf"(?P<label>[^\W\d][^=:;,\t]*?)\s*[=:\t ][=:\t ]*(?P<number>{_NUMBER})"
    rf"(?:\s*(?:mm|cm)?\s*[x×]\s*(?P<other>{_NUMBER}))?"
    r"[\t ]*(?P<unit>[^\W\d][\w/²³.^]*)?(?: ?(?:/|per) ?div\w*)?\s*(?=[,;\t]|$| {2}| - )"
)
_SPECIMEN_NUMBER = re.compile(
    r"(?i)^\W*(specimen|test|sample|stage|trial)\s*(no\.?)?\s*(\w?\d+|(?<= )[a-z]\b)\W+"
)


def _statements(row: CellRow, test_type: str | None) -> Iterator[tuple[str, float]]:
    text = _SPECIMEN_NUMBER.sub("", "\t".join(dict.fromkeys(texts_in(row))))[:2000]
    position = 0
    while match := _STATEMENT.search(text, position):
        unit = re.sub(r"/div\w*$", "", match["unit"] or "")
        position = match.end() if is_unit(unit) else match.end("number")
        label = split_heading(match["label"].strip(" -"))
        unit = unit if is_unit(unit) else re.sub(r"/div\w*$", "", label.unit)
        quantity = quantity_of(label._replace(unit=unit), test_type)
        if quantity in (*CONFINING, "back", *_SIZES) and match["other"] in (None, match["number"]):
            kind = FIELDS[quantity].kind
            if known := find_unit(unit, kind):
                with suppress(InputError):
                    yield quantity, parse_quantity(match["number"], kind, known)


def unread_pressures(rows: list[NumberedRow], test_type: str | None) -> Iterator[str]:
    """Yield statements of a stress under a name that is not known, which may be a back pressure."""
    for _, row in rows:
        found = _STATEMENT.finditer("\t".join(dict.fromkeys(texts_in(row)))[:2000])
        stresses = [m[0] for m in found if m["unit"] and find_unit(m["unit"], Kind.STRESS)]
        kinds = (FIELDS[quantity].kind for quantity, _ in _statements(row, test_type))
        if stresses and Kind.STRESS not in kinds:
            yield stresses[0].strip()


def constants_in(rows: list[NumberedRow], test_type: str | None) -> dict[str, float]:
    """Return what the rows state, by quantity. One with two values is left to be asked about."""
    found: dict[str, set[float]] = {}
    for _, row in rows:
        for quantity, value in _statements(row, test_type):
            found.setdefault(quantity, set()).add(value)
    return {quantity: values.pop() for quantity, values in found.items() if len(values) == 1}


def bare_stress(text: str) -> float | None:
    """Return the one stress in a name such as `100 kPa` or `S2_100kPa`."""
    pairs = re.findall(rf"(?<![\d.,])({_NUMBER})\s*([^\W\d_][^\s_,;()]*)", text)
    units = [(number, find_unit(unit, Kind.STRESS)) for number, unit in pairs]
    with suppress(InputError):
        stresses = [parse_quantity(number, Kind.STRESS, unit) for number, unit in units if unit]
        return stresses[0] if len(stresses) == 1 else None
    return None
