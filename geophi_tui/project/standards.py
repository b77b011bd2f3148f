"""The standards that a test may follow: their parts, strain limits, wording and rounding.

The parts of IS 2720, and the 20 % of its Part 10, are confirmed by opened sources. The rest is as
commonly quoted, and says so wherever it decides a result.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.shear import TestType

STRAIN_LIMIT_PCT = 15.0


@dataclass(frozen=True)
class Standard:
    """A family of test standards.

    `pattern` recognises its name, and `form` cites one of its `parts`. φ is reported to the nearest
    `angle_step`. `confirmed` lists the tests whose strain limit was checked against a source.
    """

    name: str
    pattern: str
    form: str
    parts: Mapping[TestType, str]
    strain_limit_pct: float
    angle_words: str
    water_words: str
    angle_step: float = 0.5
    confirmed: tuple[TestType, ...] = ()

    def cited(self, test_type: TestType) -> str:
        return self.form.format(self.parts[test_type]) if test_type in self.parts else self.name


STANDARDS = (
    Standard(
        "IS 2720",
        r"\bIS\W*2720",
        "IS 2720 (Part {})",
        {"ucs": "10", "uu": "11", "cu": "12", "shear_box": "13"},
        20.0,
        "Angle of shearing resistance",
        "Water content",
        confirmed=("ucs",),
    ),
    Standard(
        "BS 1377",
        r"\bBS\W*1377",
        "BS 1377-{}",
        {"ucs": "7", "uu": "7", "shear_box": "7", "cu": "8", "cd": "8"},
        20.0,
        "Angle of shearing resistance",
        "Moisture content",
    ),
    Standard(
        "ISO 17892",
        r"\bISO\W*(TS\W*)?17892",
        "ISO 17892-{}",
        {"ucs": "7", "uu": "8", "cu": "9", "cd": "9", "shear_box": "10"},
        15.0,
        "Angle of shearing resistance",
        "Water content",
    ),
    Standard(
        "ASTM",
        r"\bASTM",
        "ASTM {}",
        {"ucs": "D2166", "uu": "D2850", "cu": "D4767", "cd": "D7181", "shear_box": "D3080"},
        15.0,
        "Friction angle",
        "Water content",
        0.1,
    ),
)


def standard_of(test: ShearTest) -> Standard | None:
    cited = written_out(test.standard, test.type)
    return next((s for s in STANDARDS if re.search(s.pattern, cited, re.IGNORECASE)), None)


def strain_limit_pct(test: ShearTest) -> float:
    standard = standard_of(test)
    return test.strain_limit_pct or (standard.strain_limit_pct if standard else STRAIN_LIMIT_PCT)


def written_out(typed: str, test_type: TestType) -> str:
    """Expand a short name, such as `bs`, to the part for this test. Other text stays as it is."""
    short = typed.upper().replace(" ", "")
    for standard in STANDARDS:
        if short in (standard.name.replace(" ", ""), standard.name.partition(" ")[0]):
            return standard.cited(test_type)
    return typed
