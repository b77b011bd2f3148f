"""The keys that an export files a test under: those it came with, unless they were corrected."""

import re

from geophi_tui.exchange.ags.shear_rows import ALL_KEYS, SPECIMEN_KEYS
from geophi_tui.project.records import ShearTest
from geophi_tui.text.charset import Charset
from geophi_tui.text.units import Kind, find_unit

_ASCII = Charset(ascii=True)
_NUMBER = re.compile(r"\d+\.?\d*")


def as_ascii(value: str) -> str:
    """Spell text in ASCII. A letter with no spelling becomes its code, to keep names distinct."""
    line = re.sub(r"[\r\n\t]+", " ", value)
    return _ASCII("".join(f"[U{ord(c):04X}]" if c != "?" and _ASCII(c) == "?" else c for c in line))


class ExportKeys:
    """One test's keys. `remarks` say how they differ from the imported ones."""

    def __init__(self, test: ShearTest) -> None:
        self._keys = dict(test.ags or {})
        if not self._keys.get("LOCA_ID"):
            depth = f"{test.depth_m:.2f}"
            self._keys = {"LOCA_ID": test.location, "SAMP_TOP": depth, "SAMP_REF": test.id}
            self._keys |= {"SPEC_REF": "1", "SPEC_DPTH": depth}
        self.remarks: list[str] = []
        imported = self._keys["LOCA_ID"]
        self.location = self._keys["LOCA_ID"] = test.location or imported
        if self.location != imported:
            self.remarks.append(f"its location is {self.location}, not the imported {imported}")
        unit = find_unit(self._keys.get("DEPTH_UNIT", "m"), Kind.LENGTH)
        self._metres, self._shift = unit.factor if unit else 1.0, 0.0
        if self._metres != 1:
            self.remarks.append("its depths are converted to metres")
        self._top = self._sample_top(test.depth_m)
        if not all(value.isascii() for value in self._keys.values()):
            self.remarks.append("its keys are respelled, as AGS allows only ASCII")

    def _sample_top(self, depth_m: float | None) -> str:
        """Return SAMP_TOP. If the test's depth was edited, shift its specimens by as much."""
        text = self._keys.get("SAMP_TOP", "")
        top = _NUMBER.match(text)
        imported = float(top[0]) * self._metres if top else None
        if depth_m is None or (imported is not None and abs(depth_m - imported) <= 0.005):
            return self._depth(text)
        self.remarks.append(f"its depth is {depth_m:.2f} m, not the imported one")
        self._shift = 0.0 if imported is None else depth_m - imported
        return f"{depth_m:.2f}"

    def _depth(self, text: str) -> str:
        moved = (self._metres != 1 or self._shift) and _NUMBER.fullmatch(text)
        return f"{max(0, float(text) * self._metres + self._shift):.2f}" if moved else text

    def cells(self, specimen: dict[str, str] | None = None) -> dict[str, str]:
        """Return the seven keys, with a specimen's own two if it was imported with them."""
        keys = {heading: self._keys.get(heading, "") for heading in ALL_KEYS}
        if specimen and any(heading in specimen for heading in SPECIMEN_KEYS):
            keys |= {heading: specimen.get(heading, "") for heading in SPECIMEN_KEYS}
        keys |= {"SAMP_TOP": self._top, "SPEC_DPTH": self._depth(keys["SPEC_DPTH"])}
        return {heading: as_ascii(value) for heading, value in keys.items()}
