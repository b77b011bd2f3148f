"""Pressures, sizes and constants in a line above a table, as `Cell pressure = 50 kPa`."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from geophi_tui.exchange.tables.cells import CellValue, as_text
from geophi_tui.exchange.tables.vocabulary import FIELDS, Header, quantity_of, split_header
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_quantity
from geophi_tui.text.units import Kind, find_unit, is_unit

CONFINING = ("cell", "consolidation", "normal", "normal_force")
SIZES = ("diameter", "height", "side", "area", "ring_constant", "dial_constant")

_NUMBER = r"\d+(?:[.,]\d+)?"
_STATED = re.compile(
    rf"(?P<label>[^\W\d][^=:;,\t]*?)\s*[=:\t ][=:\t ]*(?P<number>{_NUMBER})"
    rf"(?:\s*(?:mm|cm)?\s*[x×]\s*(?P<other>{_NUMBER}))?"
    r"[\t ]*(?P<unit>[^\W\d][\w/²³.^]*)?(?: ?(?:/|per) ?div\w*)?\s*(?=[,;\t]|$| {2}| - )"
)
_NUMBERED = re.compile(
    r"(?i)^\W*(specimen|test|sample|stage|trial)\s*(no\.?)?\s*(\w?\d+|(?<= )[a-z]\b)\W+"
)


def _in_line(row: Sequence[CellValue], test_type: str | None) -> Iterator[tuple[str, float]]:
    text = _NUMBERED.sub("", "\t".join(dict.fromkeys(as_text(c) for c in row if c != "")))[:2000]
    position = 0
    while match := _STATED.search(text, position):
        unit = re.sub(r"/div\w*$", "", match["unit"] or "")
        position = match.end() if is_unit(unit) else match.end("number")
        label = split_header(match["label"].strip(" -"))
        unit = unit if is_unit(unit) else re.sub(r"/div\w*$", "", label.unit)
        quantity = quantity_of(Header(label.name, unit), test_type)
        if quantity in (*CONFINING, "back", *SIZES) and match["other"] in (None, match["number"]):
            kind = FIELDS[quantity].kind
            if known := find_unit(unit, kind):
                with suppress(InputError):
                    yield quantity, parse_quantity(match["number"], kind, known)


def unread_pressures(rows: Sequence[Sequence[CellValue]], test_type: str | None) -> list[str]:
    """Statements of a stress under a name that is not known, which may be a back pressure."""
    found = []
    for row in rows:
        text = "\t".join(dict.fromkeys(as_text(cell) for cell in row if cell != ""))[:2000]
        stated = [
            m for m in _STATED.finditer(text) if m["unit"] and find_unit(m["unit"], Kind.STRESS)
        ]
        known = [q for q, _ in _in_line(row, test_type) if FIELDS[q].kind is Kind.STRESS]
        if stated and not known:
            found.append(stated[0][0].strip())
    return found


def constants_in(rows: Sequence[Sequence[CellValue]], test_type: str | None) -> dict[str, float]:
    """By quantity. One that is stated twice, differently, is left to be asked about."""
    found: dict[str, set[float]] = {}
    for row in rows:
        for quantity, value in _in_line(row, test_type):
            found.setdefault(quantity, set()).add(value)
    return {quantity: values.pop() for quantity, values in found.items() if len(values) == 1}


def bare_stress(text: str) -> float | None:
    """The one stress in a name such as `100 kPa` or `S2_100kPa`."""
    pairs = re.findall(rf"(?<![\d.,])({_NUMBER})\s*([^\W\d_][^\s_,;()]*)", text)
    units = [(number, find_unit(unit, Kind.STRESS)) for number, unit in pairs]
    with suppress(InputError):
        stresses = [parse_quantity(number, Kind.STRESS, unit) for number, unit in units if unit]
        return stresses[0] if len(stresses) == 1 else None
    return None


def area_mm2(sizes: dict[str, float]) -> float | None:
    if "area" in sizes:
        return 1e6 * sizes["area"]
    if "side" in sizes:
        return sizes["side"] ** 2
    return math.pi * sizes["diameter"] ** 2 / 4 if "diameter" in sizes else None
