"""Making a table of a shear box logger's INI file, which has each channel on one line."""

import re
from itertools import zip_longest

from geophi_tui.exchange.tables.cells import CellRow, Cells, NumberedRow, is_number
from geophi_tui.exchange.tables.vocabulary import split_heading
from geophi_tui.text.errors import InputError

_SECTION = re.compile(r"\s*\[(.+)\]\s*")
_LEAST_READINGS = 4
_UNITS = {"displ|travel|deform": "mm", "force|load": "N", "stress|pressure": "kPa", "area": "mm2"}
_UNITS |= {"side|diam|height|width": "mm"}


def is_ini(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*\[[^\]\n]+\]\s*$\s+^[^=,\n]+=", text[:5000]))


class _IniFile:
    def __init__(self, text: str) -> None:
        self.channels: dict[str, dict[str, CellRow]] = {}
        self.constants: list[NumberedRow] = []
        self.assumed_units: dict[str, None] = {}
        section = ""
        for line in text.split("\n"):
            key, _, value = (part.strip().strip('"') for part in line.partition("="))
            items = [s.strip() for s in re.split(";" if ";" in value else r",|\s+", value) if s]
            if title := _SECTION.fullmatch(line):
                section = title[1]
            elif len(items) >= _LEAST_READINGS and is_number(items[0]):
                self.channels.setdefault(section, {})[self._with_unit(key)] = list(items)
            elif is_number(value):
                key = re.sub(r"(?i)^(stress applied|applied stress)", "Normal stress", key)
                label = key if value[-1].isalpha() else self._with_unit(key)
                self.constants.append((0, [label, value]))

    def _with_unit(self, key: str) -> str:
        unit = next((unit for words, unit in _UNITS.items() if re.search(words, key.lower())), "")
        if split_heading(key).unit or not unit:
            return key
        self.assumed_units[unit] = None
        return f"{key} ({unit})"


def ini_cells(text: str, name: str) -> Cells:
    """Return the channels of the shear stage as columns, under the constants of every section."""
    ini = _IniFile(text)
    shearing = [title for title in ini.channels if "shear" in title.lower()] or list(ini.channels)
    if len(shearing) != 1:
        several = f"several stages with readings: {', '.join(shearing)}"
        raise InputError(f"{name}: is an INI file with {several if shearing else 'no readings'}")
    channels = ini.channels.pop(shearing[0])
    readings = map(list, zip_longest(*channels.values(), fillvalue=""))
    notes = [f"[{title}] is not shearing, and is left out" for title in ini.channels]
    if ini.assumed_units:
        notes.insert(0, f"some values have no unit, so {', '.join(ini.assumed_units)} are taken")
    rows: list[NumberedRow] = [*ini.constants, (0, list(channels)), *enumerate(readings, 1)]
    return Cells(name, rows, "=", notes=tuple(notes))
