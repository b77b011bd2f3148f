"""A shear box logger's INI file, with each channel on one line, as a table."""

import re
from itertools import zip_longest

from geophi_tui.exchange.tables.cells import Cells, CellValue, is_number
from geophi_tui.exchange.tables.vocabulary import split_header
from geophi_tui.text.errors import InputError

_SECTION = re.compile(r"\s*\[(.+)\]\s*")
_LEAST_READINGS = 4
_UNITS = {"displ|travel|deform": "mm", "force|load": "N", "stress|pressure": "kPa", "area": "mm2"}
_UNITS |= {"side|diam|height|width": "mm"}


def is_ini(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*\[[^\]\n]+\]\s*$\s+^[^=,\n]+=", text[:5000]))


def _with_unit(key: str, assumed: dict[str, None]) -> str:
    unit = next((unit for words, unit in _UNITS.items() if re.search(words, key.lower())), "")
    if split_header(key).unit or not unit:
        return key
    assumed[unit] = None
    return f"{key} ({unit})"


def ini_cells(text: str, name: str) -> Cells:
    """The channels of the shearing stage as columns, under the constants of every section."""
    sections: dict[str, dict[str, list[str]]] = {}
    section, assumed = "", dict[str, None]()
    above: list[list[CellValue]] = []
    for line in text.split("\n"):
        key, equals, value = (part.strip().strip('"') for part in line.partition("="))
        items = [
            item.strip() for item in re.split(";" if ";" in value else r",|\s+", value) if item
        ]
        if title := _SECTION.fullmatch(line):
            section = title[1]
        elif equals and len(items) >= _LEAST_READINGS and is_number(items[0]):
            sections.setdefault(section, {})[_with_unit(key, assumed)] = items
        elif equals and is_number(value):
            key = re.sub(r"(?i)^(stress applied|applied stress)", "Normal stress", key)
            above.append([key if value[-1].isalpha() else _with_unit(key, assumed), value])
    shearing = [title for title in sections if "shear" in title.lower()] or list(sections)
    if len(shearing) != 1:
        found = (
            f"several stages with readings: {', '.join(shearing)}" if shearing else "no readings"
        )
        raise InputError(f"{name}: is an INI file with {found}")
    channels = sections[shearing[0]]
    readings = (list[CellValue](row) for row in zip_longest(*channels.values(), fillvalue=""))
    rows = [*((0, row) for row in above), (0, list[CellValue](channels)), *enumerate(readings, 1)]
    notes = [f"some values have no unit, so {', '.join(assumed)} are taken"] * bool(assumed)
    notes += [
        f"[{title}] is not shearing, and is left out" for title in sections if title not in shearing
    ]
    return Cells(name, rows, "=", notes=tuple(notes))
