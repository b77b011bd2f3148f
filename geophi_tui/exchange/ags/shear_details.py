"""The details of a test that no result depends on, such as its date and its rate."""

import re
from contextlib import suppress
from datetime import date

from msgspec.structs import replace

from geophi_tui.analysis.shear.specimen_state import plan_area_mm2
from geophi_tui.exchange.ags.shear_rows import ShearRows
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Record, ShearTest, Specimen
from geophi_tui.text.numbers import plain


def _number(row: AgsRow, heading: str, unit: str) -> float:
    """Return 0 unless the cell is a plain number in this unit."""
    text = row.get(heading).removeprefix("#")
    known = row.units.get(row.group + heading, "") in ("", unit)
    return float(text) if known and re.fullmatch(r"-?\d{1,9}(\.\d*)?", text) else 0


def _possible(kind: type[Record], values: dict[str, float]) -> dict[str, float]:
    specs = fields_of(kind)
    return {key: float(plain(v, 4)) for key, v in values.items() if v and not specs[key].problem(v)}


def _with_deformation(specimen: Specimen, test: ShearTest, row: AgsRow) -> Specimen:
    height, area = specimen.height_mm or test.height_mm or 0, plan_area_mm2(specimen, test)
    strain, vertical, volume = (_number(row, h, "%") for h in ("_STRN", "_VERT", "_VOLM"))
    values = {"shortening_mm": _number(row, "_PDIS", "mm") or strain * height / 100}
    if area and max(abs(vertical), abs(volume)) < 30:
        values["consolidation_mm"] = vertical * height / 100
        values["consolidation_cm3"] = volume * area * height / 1e5
    return replace(specimen, failure_mode=_failure_mode(row), **_possible(Specimen, values))


def _failure_mode(row: AgsRow) -> str | None:
    text, modes = row.get("_MODE").lower(), fields_of(Specimen)["failure_mode"].names
    return next((mode for mode in modes if text and mode.startswith(text)), None)


def with_details(test: ShearTest, entry: ShearRows, rows: list[AgsRow]) -> ShearTest:
    """Add the details to a test. `rows` has one row for each of its specimens."""
    remark, day = entry.first.get("_REM"), None
    sample = re.search(r"; sample (.+?)(;|$)", remark)
    tester = re.search(r"; tested by (.+?)(;|$)", remark)
    if dated := re.search(r"; tested on (\d{4}-\d\d-\d\d)", remark):
        with suppress(ValueError):
            day = date.fromisoformat(dated[1])
    test = replace(
        test,
        sample=sample[1] if sample else entry.first.get("SAMP_REF"),
        description=entry.text("SPEC_DESC"),
        standard=entry.text("_METH"),
        tested_by=tester[1] if tester else "",
        tested_on=day,
    )
    if not rows:
        return test
    height = test.specimen[0].height_mm or test.height_mm or 0
    per_minute = _number(rows[0], "_RATE", "%/min") or _number(rows[0], "_STRR", "%/hr") / 60
    values = {
        "rate_mm_min": _number(rows[0], "_DISP", "mm/min") or per_minute * height / 100,
        "specific_gravity": _number(rows[0], "_PDEN", "Mg/m3"),
    }
    specimens = (_with_deformation(s, test, r) for s, r in zip(test.specimen, rows, strict=True))
    return replace(test, specimen=tuple(specimens), **_possible(ShearTest, values))
