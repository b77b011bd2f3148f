"""Reading the tests and boreholes of an AGS file."""

from contextlib import suppress
from statistics import fmean

from msgspec.structs import replace

from geophi_tui.exchange.ags.ground import GROUPS, read_ground
from geophi_tui.exchange.ags.shear_record import read_test
from geophi_tui.exchange.ags.shear_rows import (
    PARENTS,
    FaultError,
    ShearRows,
    SkipError,
    gather_tests,
    key_of,
)
from geophi_tui.exchange.ags.syntax import AgsFile
from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.options import Options
from geophi_tui.project.records import ShearTest
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError

_GENERAL_GROUPS = ("PROJ", "TRAN", "ABBR", "TYPE", "UNIT", "DICT", "SAMP")


def read_ags(text: str, name: str, options: Options, progress: Progress) -> Batch:
    file, batch = AgsFile(text), Batch(name)
    entries = gather_tests(file, batch, progress)
    _add_tests(entries, options, batch, progress)
    read_ground(file, batch)
    logged = any(hole.layer or hole.spt for hole in batch.holes)
    if batch.fault_count and not (batch.tests or logged):
        raise InputError(f"{name}: nothing can be imported: {first_few(batch.skipped, 5)}")
    if not (entries or batch.holes):
        cause = "no triaxial or shear box tests (TREG, TRIG, SHBG or LUCT), and no strata or SPTs"
        if file.groups & {"SCPT", "STCN"}:
            cause += ". It holds cone tests (CPT), which geophi does not read"
        raise InputError(f"{name}: has {cause}")
    if empty := sorted(line for entry in entries for line in entry.empty_lines):
        batch.skipped.append(f"line {first_few(empty, 12)}: these specimen rows have no stresses")
    if others := file.groups - {*PARENTS, *PARENTS.values(), *GROUPS, *_GENERAL_GROUPS}:
        batch.skipped.append(f"geophi does not use these groups ({', '.join(sorted(others))})")
    if options.type and any(test.type != options.type for test in batch.tests):
        batch.decisions.append(f"tests keep the type that the file gives them, not {options.type}")
    _keep_for_export(file, batch)
    return batch


def _add_tests(
    entries: list[ShearRows], options: Options, batch: Batch, progress: Progress
) -> None:
    tests = {}
    for done, entry in enumerate(entries):
        progress(0.5 + done / len(entries) / 2)
        try:
            tests[entry] = replace(read_test(entry, options.type), source=batch.source)
        except SkipError as error:
            label = f"{entry.first.get('LOCA_ID')} at {entry.first.get('SAMP_TOP')} ({entry.group})"
            batch.skipped.append(f"{label}: {error}")
            if isinstance(error, FaultError):
                batch.fault_count += 1
    for entry, test in _without_twins(tests, batch).items():
        batch.tests.append(test)
        if entry.joined_from:
            entry.remark("the specimens are of one sample, so they are joined in one test")
            batch.former_keys[test.source_key] = _former_keys(entry, options)
        batch.remarks += [f"{test.id}: {remark}" for remark in entry.remarks]


def _former_keys(entry: ShearRows, options: Options) -> list[str]:
    keys = []
    for single in entry.joined_from:
        with suppress(SkipError):
            keys.append(read_test(single, options.type).source_key)
    return keys or ["?"]


def _without_twins(tests: dict[ShearRows, ShearTest], batch: Batch) -> dict[ShearRows, ShearTest]:
    """Keep the fuller copy of an undrained test that is filed under both TREG and TRIG."""
    undrained = {entry: test for entry, test in tests.items() if test.type == "uu"}
    in_trig = {key_of(entry.first): entry for entry in undrained if entry.group == "TRIG"}
    kept = dict(tests)
    for entry, test in undrained.items():
        twin = in_trig.get(key_of(entry.first))
        if entry.group == "TREG" and twin and abs(_su(tests[twin]) - _su(test)) <= 0.25 * _su(test):
            fuller = len(test.specimen) > len(tests[twin].specimen)
            kept.pop(twin if fuller else entry, None)
            if fuller and test.reported_su_kpa is None:
                kept[entry] = replace(test, reported_su_kpa=tests[twin].reported_su_kpa)
            batch.skipped.append(f"{test.id}: it is in TREG and again in TRIG, and counts once")
    return kept


def _su(test: ShearTest) -> float:
    deviators = [s.deviator_kpa for s in test.specimen if s.deviator_kpa]
    return fmean(deviators) / 2 if deviators else test.reported_su_kpa or 0.0


def _keep_for_export(file: AgsFile, batch: Batch) -> None:
    types = ((test.ags or {}).get("SAMP_TYPE", "") for test in batch.tests)
    used = {code for codes in types for code in codes.split("+")}
    for row in file.rows(("PROJ", "ABBR")):
        if row.fault:
            continue
        if row.group == "PROJ":
            batch.ags |= {key: row.get(key) for key in ("PROJ_ID", "PROJ_NAME") if row.get(key)}
        elif row.get("_HDNG") == "SAMP_TYPE" and row.get("_CODE") in used:
            batch.ags[f"SAMP_TYPE {row.get('_CODE')}"] = row.get("_DESC")
