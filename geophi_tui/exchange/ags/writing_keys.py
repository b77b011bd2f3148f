"""The keys that an export files a test under: those it came with, unless they were corrected."""

import re
from collections.abc import Mapping

from geophi_tui.exchange.ags.shear_rows import SAMPLE_KEYS, SPECIMEN_KEYS
from geophi_tui.project.records import ShearTest
from geophi_tui.text.charset import Charset
from geophi_tui.text.units import Kind, find_unit

_ASCII = Charset(ascii=True)
_NUMBER = re.compile(r"\d+\.?\d*")


def as_ascii(value: str) -> str:
    """A letter with no ASCII spelling becomes its code, so that no two names merge in a ?."""
    line = re.sub(r"[\r\n\t]+", " ", value)
    return _ASCII("".join(f"[U{ord(c):04X}]" if c != "?" and _ASCII(c) == "?" else c for c in line))


class Keys:
    """`remarks` say where they differ from what was imported."""

    def __init__(self, test: ShearTest) -> None:
        self._own = dict(test.ags or {})
        if not self._own.get("LOCA_ID"):
            depth = f"{test.depth_m:.2f}"
            self._own = {"LOCA_ID": test.location, "SAMP_TOP": depth, "SAMP_REF": test.id}
            self._own |= {"SPEC_REF": "1", "SPEC_DPTH": depth}
        self.location, self.remarks = test.location or self._own["LOCA_ID"], list[str]()
        if self.location != self._own["LOCA_ID"]:
            self.remarks.append(
                f"its location is {self.location}, not the imported {self._own['LOCA_ID']}"
            )
            self._own["LOCA_ID"] = self.location
        unit = find_unit(self._own.get("DEPTH_UNIT", "m"), Kind.LENGTH)
        self._metres, self._shift = unit.factor if unit else 1.0, 0.0
        if self._metres != 1:
            self.remarks.append("its depths are converted to metres")
        top = _NUMBER.match(self._own.get("SAMP_TOP", ""))
        imported = float(top[0]) * self._metres if top else None
        if test.depth_m is not None and (imported is None or abs(test.depth_m - imported) > 0.005):
            self.remarks.append(f"its depth is {test.depth_m:.2f} m, not the imported one")
            self._shift = 0.0 if imported is None else test.depth_m - imported
            self._top = f"{test.depth_m:.2f}"
        else:
            self._top = self._depth(self._own.get("SAMP_TOP", ""))
        if not all(value.isascii() for value in self._own.values()):
            self.remarks.append("its keys are respelled, as AGS allows only ASCII")

    def _depth(self, text: str) -> str:
        moved = (self._metres != 1 or self._shift) and _NUMBER.fullmatch(text)
        return f"{max(0, float(text) * self._metres + self._shift):.2f}" if moved else text

    def of(self, specimen: Mapping[str, str] | None) -> dict[str, str]:
        """The seven keys, with a specimen's own two if it came with them."""
        keys = {heading: self._own.get(heading, "") for heading in SAMPLE_KEYS + SPECIMEN_KEYS}
        if specimen and any(heading in specimen for heading in SPECIMEN_KEYS):
            keys |= {heading: specimen.get(heading, "") for heading in SPECIMEN_KEYS}
        keys |= {"SAMP_TOP": self._top, "SPEC_DPTH": self._depth(keys["SPEC_DPTH"])}
        return {heading: as_ascii(value) for heading, value in keys.items()}
