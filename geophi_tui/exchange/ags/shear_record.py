"""One test from its rows, with the laboratory's results as reported."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from msgspec.structs import replace

from geophi_tui.analysis.shear.specimen_state import plan_area_mm2
from geophi_tui.exchange.ags.remarks import FIT_REMARK, WARNED_REMARK
from geophi_tui.exchange.ags.shear_rows import ALL_KEYS, FaultError, ShearRows, SkipError
from geophi_tui.exchange.ags.shear_stages import STATE_HEADINGS, specimen_of
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import fingerprint, is_placeholder
from geophi_tui.exchange.tables.vocabulary import test_type_named
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Record, ShearTest, Specimen
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import CYLINDER, TEST_TYPES, UNDRAINED, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

_ROCK_KPA = 5000
_RANGE = re.compile(r"(\d+(?:\.\d+)?)\s*m?\s*(?:-|–|to)\s*\d+(?:\.\d+)?\s*m?")
_PORE_PRESSURES = ("_PWPI", "_PWPF", "_BACK")


def read_test(entry: ShearRows, chosen_type: TestType | None) -> ShearTest:
    """Return the test, or raise `SkipError`. The `chosen_type` only replaces a guess."""
    for row in entry.broken:
        raise FaultError(f"{row.place}: {row.fault}")
    test_type = _test_type(entry, chosen_type)
    stages = entry.stages if entry.joined_from else sorted(entry.stages, key=_stage_order)
    pairs = [(row, specimen_of(entry, row, test_type)) for row in stages]
    test = _core(entry, test_type, [specimen for _, specimen in pairs if specimen])
    entry.empty_lines = [row.line for row, specimen in pairs if specimen is None]
    if warnings := entry.first.get("_REM").partition(WARNED_REMARK)[2]:
        entry.doubt("readings_warned", f"Before it was exported, its readings warned:{warnings}")
    # The key leaves out what 1.0.0 did not read, so that it still matches what that imported.
    bare = tuple(replace(s, **dict.fromkeys(STATE_HEADINGS)) for s in test.specimen)
    return replace(
        _with_details(test, entry, [row for row, specimen in pairs if specimen]),
        source_key=fingerprint(replace(test, specimen=bare)),
        notes="; ".join(entry.remarks),
        condition=entry.condition,
        doubt=tuple(entry.doubts),
    )


def _stage_order(row: AgsRow) -> tuple[int, str]:
    return len(row.get("_TESN")), row.get("_TESN")


def _test_type(entry: ShearRows, chosen_type: TestType | None) -> TestType:
    if entry.group in ("SHBG", "LUCT"):
        return "shear_box" if entry.group == "SHBG" else "ucs"
    code = entry.first.get("_TYPE") if entry.parents else ""
    try:
        named = test_type_named(code)
    except InputError as error:
        raise SkipError(str(error)) from error
    undrained = named in UNDRAINED if named else code.upper().startswith("U")
    contradicted = undrained and entry.group != "TRIG" and _has_values(entry, *_PORE_PRESSURES)
    if named and not contradicted:
        return named
    if chosen_type and chosen_type in CYLINDER:
        return chosen_type
    guess = _guess_type(entry, undrained)
    reading = f"'{code}' in {entry.group} is read as {TEST_TYPES[guess]}"
    if guess != "uu":
        entry.doubt("type_guessed", f"Type {reading}")
    elif entry.group == "TRIG":
        entry.remark(f"type {reading}")
    else:
        entry.doubt("type_guessed", f"Type {reading}, as it has no pore pressures")
    return guess


def _guess_type(entry: ShearRows, undrained: bool) -> TestType:
    if _has_values(entry, *_PORE_PRESSURES):
        changed = any(row.get("_PWPF") not in ("", row.get("_PWPI")) for row in entry.stages)
        return "cu" if changed or undrained else "cd"
    if undrained or entry.group != "TREG":
        return "uu"
    # With no stages, TREG's c and φ are all there is, and they are effective.
    return "cd" if _has_values(entry, "_CONP", "_CRP") or not entry.stages else "uu"


def _has_values(entry: ShearRows, *headings: str) -> bool:
    cells = (row.get(heading) for row in entry.stages for heading in headings)
    return any(not is_placeholder(cell) and cell.strip("0.") for cell in cells)


def _core(entry: ShearRows, test_type: TestType, specimens: list[Specimen]) -> ShearTest:
    """Make the part of a test by which a repeated import is recognised."""
    _skip_rock(entry, specimens)
    values = _reported(entry, test_type)
    if not (values or any(s.deviator_kpa or s.shear_kpa or s.residual_kpa for s in specimens)):
        raise SkipError("no strength is given")
    # A multi-stage test gives the specimen's size on one stage only.
    for key in ("diameter_mm", "height_mm"):
        if len(sizes := {getattr(s, key) for s in specimens} - {None}) == 1:
            values[key] = sizes.pop()
            specimens = [replace(s, **{key: None}) for s in specimens]
    if fit := re.search(f"{FIT_REMARK} (origin|free)", entry.first.get("_REM")):
        values["fit"] = fit[1]
    location, depth = entry.first.get("LOCA_ID"), _depth(entry)
    return ShearTest(
        id=(location or "test") + ("" if depth is None else f"-{depth:.2f}"),
        type=test_type,
        location=location,
        depth_m=depth,
        ags=_keys_for_export(entry.first, depth),
        specimen=tuple(specimens),
        **values,
    )


def _skip_rock(entry: ShearRows, specimens: list[Specimen]) -> None:
    method = " ".join(row.get("_METH") for row in entry.parents).upper()
    weakest = min((s.deviator_kpa for s in specimens if s.deviator_kpa), default=0)
    if re.search(r"\b(ISRM|IRSM|ROCKS?)\b", method) or weakest > _ROCK_KPA:
        raise SkipError("geophi does not use tests on rock")


def _reported(entry: ShearRows, test_type: TestType) -> dict[str, Any]:
    peak_cohesion = "_PCOH" if apparatus_of(test_type).gives_residual else "_COH"
    values = {
        "reported_c_kpa": entry.reported(peak_cohesion),
        "reported_phi_deg": entry.reported("_PHI", Kind.ANGLE),
        "reported_residual_c_kpa": entry.reported("_RCOH"),
        "reported_residual_phi_deg": entry.reported("_RPHI", Kind.ANGLE),
    }
    if test_type in UNDRAINED:
        each = [su for row in entry.stages if (su := entry.optional(row, "_CU"))]
        mean = float(plain(sum(each) / len(each), 6)) if each else None
        values["reported_su_kpa"] = entry.reported("_CU") or mean
    return {key: value for key, value in values.items() if value is not None}


def _depth(entry: ShearRows) -> float | None:
    row = entry.first
    if span := _RANGE.fullmatch(row.get("SAMP_TOP")):
        entry.remark(f"the depth is a range, {span[0]}; its top is used")
        row = AgsRow(row.group, row.line, {"SAMP_TOP": span[1]}, row.units)
    return entry.optional(row, "SAMP_TOP", Kind.LENGTH)


def _keys_for_export(row: AgsRow, depth: float | None) -> dict[str, str]:
    keys = {heading: row.get(heading) for heading in ALL_KEYS} | {"TYPE": row.get("_TYPE")}
    unit = row.units.get("SAMP_TOP", "")
    if unit.lower() != "m" and depth is not None:
        keys["DEPTH_UNIT"] = unit
    return {heading: value for heading, value in keys.items() if value}


def _number(row: AgsRow, heading: str, unit: str) -> float:
    """Read a cell that is a plain number in this unit, or else return 0."""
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


def _with_details(test: ShearTest, entry: ShearRows, rows: list[AgsRow]) -> ShearTest:
    """Add what no result depends on, such as the date. `rows` are those of the specimens."""
    remark, day = entry.first.get("_REM"), None
    sample = re.search(r"; sample (.+?)(;|$)", remark)
    tester = re.search(r"; tested by (.+?)(;|$)", remark)
    if dated := re.search(r"; tested on (\d{4}-\d\d-\d\d)", remark):
        with suppress(ValueError):
            day = date.fromisoformat(dated[1])
    test = replace(
        test,
        sample=sample[1] if sample else entry.first.get("SAMP_REF"),
        description=entry.general("SPEC_DESC"),
        standard=entry.general("_METH"),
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
