"""Recognising files of tests that geophi does not read, so as to refuse them by name."""

import re

from geophi_tui.exchange.tables.cells import Cells, as_text, is_number
from geophi_tui.exchange.tables.keyed_headings import name_and_unit, squeeze
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, find_unit

_HEADING_ROWS = 80
_CONE = r"q[ct]\w{0,3}|(measured|corrected)?(cone|tip)(tip)?(resistance|stress)\w*|scptres"
_WITH_CONE = r"fs\w{0,3}|(sleeve|local)\w*|frictionratio\w*|rf|fr|u2|\w*depth\w*|z"
_OEDOMETER = r"\w*(o?edomet|consolidationtest|onedimensional)\w*"
_COMPRESSION = r"voids?ratio\w*|e|mv|cv|t50|t90|coefficientof(volume|consolidation)\w*"
_PRESSURE = r"(applied|vertical|effective|axial|consolidation)*(pressure|stress|load)\w*|p|σv?"
_SETTLEMENT = r"dial\w*|settlement"
_SHEAR = r"\w*(shear|horizontal|deviat|cell|confining|triaxial)\w*|q|τ\w*|σ[13]\w*|sigma[13]\w*"


def refuse_gef(text: str, name: str) -> None:
    if re.match(r"\s*#GEFID", text):
        raise InputError(
            f"{name}: is a GEF file, a format for cone tests (CPT) and borings, which geophi does "
            "not read"
        )


def refusal_of(cells: Cells) -> InputError | None:
    """Return the refusal for a table whose words are those of a cone test or an oedometer test."""
    words = (cell for _, row in cells.rows[:_HEADING_ROWS] for cell in row if not is_number(cell))
    units = {squeeze(name): unit for name, unit in map(name_and_unit, map(as_text, words))}
    load_unit = units.get("load") or "?"

    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, name) for name in units)

    if has(_CONE) and has(_WITH_CONE):
        return InputError(
            f"{cells.title}: is a cone penetration test (CPT), which geophi does not read; "
            "import the layers that were interpreted from it"
        )
    # An oedometer's load is a pressure, and that of a shear test a force.
    under_pressure = find_unit(load_unit, Kind.STRESS) and has(_SETTLEMENT)
    compressed = has(_COMPRESSION) and has(_PRESSURE) and not find_unit(load_unit, Kind.FORCE)
    if (has(_OEDOMETER) or compressed or under_pressure) and not has(_SHEAR):
        return InputError(
            f"{cells.title}: is an oedometer test, which geophi does not read; type its mv or "
            "its Cc on the soil"
        )
    return None
