"""The rest of a test's sheet in an AGS file. No result rests on it."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from msgspec.structs import replace

from geophi_tui.analysis.shear.specimen_state import plan_area_mm2
from geophi_tui.exchange.ags.shear_rows import ShearRows
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Record, ShearTest, Specimen
from geophi_tui.text.numbers import plain


def _number(row: AgsRow, heading: str, *units: str) -> float | None:
    text = row.get(heading).removeprefix("#")
    known = row.units.get(row.group + heading, "") in ("", *units)
    return float(text) if known and re.fullmatch(r"-?\d{1,9}(\.\d*)?", text) else None


def _possible(kind: type[Record], values: dict[str, float | None]) -> dict[str, Any]:
    specs = fields_of(kind)
    return {key: float(plain(v, 4)) for key, v in values.items() if v and not specs[key].problem(v)}


def _specimen(specimen: Specimen, test: ShearTest, row: AgsRow) -> Specimen:
    height, area = specimen.height_mm or test.height_mm or 0, plan_area_mm2(specimen, test) or 0
    strain, vertical, volume = (_number(row, h, "%") or 0 for h in ("_STRN", "_VERT", "_VOLM"))
    sound = max(abs(vertical), abs(volume)) < 30 and area
    values = {
        "shortening_mm": _number(row, "_PDIS", "mm") or strain * height / 100,
        "consolidation_mm": vertical * height / 100 if sound else None,
        "consolidation_cm3": volume * area * height / 1e5 if sound else None,
    }
    modes = {name[0]: name for name in fields_of(Specimen)["failure_mode"].names}
    mode: Any = modes.get(row.get("_MODE")[:1].lower())
    mode = mode if mode and mode.startswith(row.get("_MODE").lower()) else None
    return replace(specimen, failure_mode=mode, **_possible(Specimen, values))


def with_sheet(test: ShearTest, entry: ShearRows, rows: list[AgsRow]) -> ShearTest:
    """`rows` are those of its specimens."""
    remark, day = entry.first.get("_REM"), None
    sample = re.search(r"; sample (.+?)(;|$)", remark)
    tester = re.search(r"; tested by (.+?)(;|$)", remark)
    if dated := re.search(r"; tested on (\d{4}-\d\d-\d\d)", remark):
        with suppress(ValueError):
            day = date.fromisoformat(dated[1])
    test = replace(
        test,
        sample=sample[1] if sample else entry.first.get("SAMP_REF"),
        tested_by=tester[1] if tester else "",
        tested_on=day,
    )
    if not rows:
        return test
    height = test.specimen[0].height_mm or test.height_mm or 0
    per_minute = _number(rows[0], "_RATE", "%/min") or (_number(rows[0], "_STRR", "%/hr") or 0) / 60
    values = {
        "rate_mm_min": _number(rows[0], "_DISP", "mm/min") or per_minute * height / 100,
        "specific_gravity": _number(rows[0], "_PDEN", "Mg/m3"),
    }
    specimens = tuple(_specimen(s, test, row) for s, row in zip(test.specimen, rows, strict=True))
    return replace(test, specimen=specimens, **_possible(ShearTest, values))
