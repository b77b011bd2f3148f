"""Water levels that a bore log gives in words, as in `Water table: 2.5 m`."""

import re
from collections.abc import Iterable

from geophi_tui.exchange.ground.log_columns import DEPTHS
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.text.numbers import parse_quantity
from geophi_tui.text.units import Kind, find_unit, stored_unit

_LEADING_TO_A_LEVEL = (
    r"[\s:=@.-]|level|table|depth|str[ui][ck][ke]|seepage|encountered|met|observed|found|was|is|"
    r"at|of|\ba\b|approx|about"
)
_WATER = re.compile(
    r"(?<!no )(?<!no ground)(?<!no ground )(?:\b(?:ground)?water|\bgw[lt]\b|\bseepage)"
    rf"(?:{_LEADING_TO_A_LEVEL}|\((?P<first>m|ft)\))*"
    r"(?P<depth>\d{1,3}(?:[.,]\d+)?)(?![\d.,]*\s*%|[\d/])\s*(?P<unit>m\b|ft|feet)?",
    re.IGNORECASE,
)


def starts_with_water(text: str) -> bool:
    return bool(_WATER.match(text))


def water_in(texts: Iterable[str], table: KeyedTable) -> set[float]:
    """Return the levels in metres. One with no unit takes that of the table's depths."""
    return {_level(found, table) for text in texts for found in _WATER.finditer(text)}


def _level(found: re.Match[str], table: KeyedTable) -> float:
    usual = next((c.unit for c in table.all_of(*DEPTHS) if c.unit), stored_unit(Kind.LENGTH))
    unit = find_unit(found["unit"] or found["first"] or "", Kind.LENGTH) or usual
    return parse_quantity(found["depth"].replace(",", "."), Kind.LENGTH, unit)
