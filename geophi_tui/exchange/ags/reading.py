"""Triaxial and shear box tests from an AGS file, with the laboratory's results as reported."""

import re
from contextlib import suppress
from statistics import fmean
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.ags.ground import GROUPS, read_ground
from geophi_tui.exchange.ags.shear_details import with_sheet
from geophi_tui.exchange.ags.shear_rows import (
    PARENTS,
    SAMPLE_KEYS,
    SPECIMEN_KEYS,
    FaultError,
    ShearRows,
    SkipError,
    entries_of,
    key_of,
)
from geophi_tui.exchange.ags.shear_stages import DETAILS, specimen_of
from geophi_tui.exchange.ags.syntax import AgsFile, AgsRow
from geophi_tui.exchange.batch import Batch, Progress, fingerprint, is_placeholder
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.vocabulary import test_type_named
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.shear import TEST_TYPES, UNDRAINED, TestType
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

FIT_REMARK = "geophi fit:"
WARNED_REMARK = "its readings warned:"

_OF_THE_FILE = ("PROJ", "TRAN", "ABBR", "TYPE", "UNIT", "DICT", "SAMP")
_ROCK_KPA = 5000
_RANGE = re.compile(r"(\d+(?:\.\d+)?)\s*m?\s*(?:-|–|to)\s*\d+(?:\.\d+)?\s*m?")


def read_ags(text: str, name: str, options: Options, progress: Progress) -> Batch:
    file, batch = AgsFile(text, name), Batch(name)
    entries, read = entries_of(file, batch, progress), []
    for done, entry in enumerate(entries):
        progress(0.5 + done / len(entries) / 2)
        try:
            read.append((entry, replace(_test(entry, options), source=name)))
        except SkipError as skip:
            label = f"{entry.first.get('LOCA_ID')} at {entry.first.get('SAMP_TOP')} ({entry.group})"
            batch.skipped.append(f"{label}: {skip}")
            batch.fault_count += isinstance(skip, FaultError)
    for entry, test in _without_twins(read, batch):
        batch.tests.append(test)
        batch.remarks += [f"{test.id}: {remark}" for remark in entry.remarks]
        if entry.parts:
            batch.remarks.append(
                f"{test.id}: the specimens are of one sample, so they are joined in one test"
            )
            batch.former_keys[test.source_key] = _former_keys(entry, options)
    read_ground(file, batch)
    logged = any(hole.layer or hole.spt for hole in batch.holes)
    if batch.fault_count and not (batch.tests or logged):
        raise InputError(f"{name}: nothing can be imported: {first_few(batch.skipped, 5)}")
    if not (entries or batch.holes):
        raise InputError(
            f"{name}: has no triaxial or shear box tests (TREG, TRIG, SHBG or LUCT), "
            "and no strata or SPTs" + _cone_tests_in(file)
        )
    if empty := sorted(line for entry in entries for line in entry.empty_lines):
        batch.skipped.append(f"line {first_few(empty, 12)}: these specimen rows have no stresses")
    if others := file.groups - {*PARENTS, *PARENTS.values(), *GROUPS, *_OF_THE_FILE}:
        batch.skipped.append(f"geophi does not use these groups ({', '.join(sorted(others))})")
    if options.type and any(test.type != options.type for test in batch.tests):
        batch.decisions.append(f"tests keep the type that the file gives them, not {options.type}")
    _describe(file, batch)
    return batch


def _cone_tests_in(file: AgsFile) -> str:
    has_some = file.groups & {"SCPT", "STCN"}
    return ". It holds cone tests (CPT), which geophi does not read" if has_some else ""


def _former_keys(entry: ShearRows, options: Options) -> list[str]:
    keys = []
    for part in entry.parts:
        with suppress(SkipError):
            keys.append(_test(part, options).source_key)
    return keys or ["?"]


def _without_twins(
    read: list[tuple[ShearRows, ShearTest]], batch: Batch
) -> list[tuple[ShearRows, ShearTest]]:
    """An undrained test that is filed under TREG and again under TRIG counts once."""

    def su(test: ShearTest) -> float:
        deviators = [s.deviator_kpa for s in test.specimen if s.deviator_kpa]
        return fmean(deviators) / 2 if deviators else test.reported_su_kpa or 0.0

    total = {
        key_of(e.first): n for n, (e, t) in enumerate(read) if e.group == "TRIG" and t.type == "uu"
    }
    dropped = set()
    for n, (entry, test) in enumerate(read):
        twin = (
            total.get(key_of(entry.first)) if entry.group == "TREG" and test.type == "uu" else None
        )
        if twin is not None and abs(su(read[twin][1]) - su(test)) <= 0.25 * su(test):
            fuller = len(test.specimen) > len(read[twin][1].specimen)
            dropped.add(twin if fuller else n)
            if fuller and test.reported_su_kpa is None:
                read[n] = (entry, replace(test, reported_su_kpa=read[twin][1].reported_su_kpa))
            batch.skipped.append(f"{test.id}: it is in TREG and again in TRIG, and counts once")
    return [pair for n, pair in enumerate(read) if n not in dropped]


def _describe(file: AgsFile, batch: Batch) -> None:
    """The project's name and the meaning of its sample codes, which an export repeats."""
    used = {
        code for test in batch.tests for code in (test.ags or {}).get("SAMP_TYPE", "").split("+")
    }
    for row in file.rows(("PROJ", "ABBR")):
        if row.fault:
            continue
        if row.group == "PROJ":
            batch.ags |= {key: row.get(key) for key in ("PROJ_ID", "PROJ_NAME") if row.get(key)}
        elif row.get("_HDNG") == "SAMP_TYPE" and row.get("_CODE") in used:
            batch.ags[f"SAMP_TYPE {row.get('_CODE')}"] = row.get("_DESC")


def _gives(entry: ShearRows, *headings: str) -> bool:
    cells = (row.get(heading) for row in entry.stages for heading in headings)
    return any(not is_placeholder(cell) and cell.strip("0.") for cell in cells)


def _type(entry: ShearRows, options: Options) -> TestType:
    if entry.group in ("SHBG", "LUCT"):
        return "shear_box" if entry.group == "SHBG" else "ucs"
    code = entry.first.get("_TYPE") if entry.parents else ""
    try:
        named = test_type_named(code)
    except InputError as error:
        raise SkipError(str(error)) from error
    undrained = named in UNDRAINED or (named is None and code.upper().startswith("U"))
    wet = _gives(entry, "_PWPI", "_PWPF", "_BACK")
    if named and (not undrained or entry.group == "TRIG" or not wet):
        return named
    moved = any(row.get("_PWPF") not in ("", row.get("_PWPI")) for row in entry.stages)
    # With no stages, TREG's c and φ are all there is, and they are effective.
    consolidated = (
        not undrained
        and entry.group == "TREG"
        and (_gives(entry, "_CONP", "_CRP") or not entry.stages)
    )
    chosen: TestType = (
        "cu" if wet and (moved or undrained) else "cd" if wet or consolidated else "uu"
    )
    if options.type and options.type != "shear_box":
        chosen = options.type
    elif entry.group == "TRIG" and chosen == "uu":
        entry.remark(f"type '{code}' in TRIG is read as {TEST_TYPES[chosen]}")
    else:
        why = ", as it has no pore pressures" * (chosen == "uu")
        entry.doubt(
            "type_guessed", f"Type '{code}' in {entry.group} is read as {TEST_TYPES[chosen]}{why}"
        )
    return chosen


def _depth(entry: ShearRows) -> float | None:
    row = entry.first
    if span := _RANGE.fullmatch(row.get("SAMP_TOP")):
        entry.remark(f"the depth is a range, {span[0]}; its top is used")
        row = AgsRow(row.group, row.line, {"SAMP_TOP": span[1]}, row.units)
    return entry.optional(row, "SAMP_TOP", Kind.LENGTH)


def _stage_order(row: AgsRow) -> tuple[int, str]:
    return len(row.get("_TESN")), row.get("_TESN")


def _test(entry: ShearRows, options: Options) -> ShearTest:
    if row := next(iter(entry.broken), None):
        raise FaultError(f"line {row.line}, group {row.group}: {row.fault}")
    test_type, first = _type(entry, options), entry.first
    stages = entry.stages if entry.parts else sorted(entry.stages, key=_stage_order)
    read = [(stage, specimen_of(entry, stage, test_type)) for stage in stages]
    specimens = [specimen for _, specimen in read if specimen]
    method = " ".join(row.get("_METH") for row in entry.parents).upper()
    strengths = [s.deviator_kpa for s in specimens if s.deviator_kpa]
    if re.search(r"\b(ISRM|IRSM|ROCKS?)\b", method) or min(strengths, default=0) > _ROCK_KPA:
        raise SkipError("geophi does not use tests on rock")
    reported = _reported(entry, test_type)
    if not (strengths or reported or any(s.shear_kpa or s.residual_kpa for s in specimens)):
        raise SkipError("no strength is given")
    entry.empty_lines = [row.line for row, specimen in read if specimen is None]
    depth = _depth(entry)
    # A multi-stage test gives the specimen's size on one stage only.
    for key in ("diameter_mm", "height_mm", "side_mm"):
        if len(sizes := {getattr(s, key) for s in specimens} - {None}) == 1:
            reported[key] = sizes.pop()
            specimens = [replace(s, **{key: None}) for s in specimens]
    keys = {heading: first.get(heading) for heading in SAMPLE_KEYS + SPECIMEN_KEYS}
    keys["TYPE"] = first.get("_TYPE")
    if (unit := first.units.get("SAMP_TOP", "")).lower() not in ("", "m") and depth is not None:
        keys["DEPTH_UNIT"] = unit
    if fit := re.search(f"{FIT_REMARK} (origin|free)", first.get("_REM")):
        reported["fit"] = fit[1]
    if warned := first.get("_REM").partition(WARNED_REMARK)[2]:
        entry.doubt("readings_warned", f"Before it was exported, its readings warned:{warned}")
    location = first.get("LOCA_ID")
    test = ShearTest(
        id=(location or "test") + ("" if depth is None else f"-{depth:.2f}"),
        type=test_type,
        location=location,
        depth_m=depth,
        ags={heading: value for heading, value in keys.items() if value},
        specimen=tuple(specimens),
        **reported,
    )
    # The key leaves out what 1.0.0 did not read, so that it still knows what that imported.
    bare = tuple(replace(s, **dict.fromkeys(DETAILS)) for s in specimens)
    return replace(
        with_sheet(test, entry, [row for row, specimen in read if specimen]),
        source_key=fingerprint(replace(test, specimen=bare)),
        notes="; ".join(entry.remarks),
        description=entry.text("SPEC_DESC"),
        standard=entry.text("_METH"),
        condition=entry.condition,
        doubt=tuple(entry.doubts),
    )


def _reported(entry: ShearRows, test_type: TestType) -> dict[str, Any]:
    values = {
        "reported_c_kpa": entry.reported("_PCOH" if test_type == "shear_box" else "_COH"),
        "reported_phi_deg": entry.reported("_PHI", Kind.ANGLE),
        "reported_residual_c_kpa": entry.reported("_RCOH"),
        "reported_residual_phi_deg": entry.reported("_RPHI", Kind.ANGLE),
    }
    if test_type in UNDRAINED:
        each = [su for row in entry.stages if (su := entry.optional(row, "_CU", Kind.STRESS))]
        mean = float(plain(sum(each) / len(each), 6)) if each else None
        values["reported_su_kpa"] = entry.reported("_CU") or mean
    return {key: value for key, value in values.items() if value is not None}
