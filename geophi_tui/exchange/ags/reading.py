"""Triaxial and shear box tests from an AGS file, with the laboratory's results as reported."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.ags.syntax import AgsFile, Row
from geophi_tui.exchange.batch import Batch, Options, Progress, fingerprint, is_placeholder
from geophi_tui.exchange.tables.vocabulary import test_type_named
from geophi_tui.project.display import first_few
from geophi_tui.project.errors import InputError
from geophi_tui.project.numbers import parse_quantity, plain
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import TEST_TYPES, UNDRAINED, TestType
from geophi_tui.project.units import Kind, stored_unit, unit_named

SAMPLE_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN_KEYS = ("SPEC_REF", "SPEC_DPTH")
FIT_REMARK = "geophi fit:"

_PARENTS = {"TRET": "TREG", "TRIT": "TRIG", "TRIX": "TRIG", "SHBT": "SHBG", "LUCT": "LUCT"}
_ROCK_KPA = 5000
_RANGE = re.compile(r"(\d+(?:\.\d+)?)\s*m?\s*(?:-|–|to)\s*\d+(?:\.\d+)?\s*m?")


class _SkipError(Exception):
    """This test cannot be used, and the others still can."""


@dataclass
class _Entry:
    """The rows of one test, and what had to be said in reading them."""

    file: str
    group: str
    parents: list[Row] = field(default_factory=list)
    stages: list[Row] = field(default_factory=list)
    remarks: dict[str, None] = field(default_factory=dict)
    empty_lines: list[int] = field(default_factory=list)

    @property
    def first(self) -> Row:
        return (self.parents or self.stages)[0]

    def remark(self, text: str) -> None:
        self.remarks[text] = None

    def number(self, row: Row, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        text, heading = row.get(heading), row.group + heading if heading[0] == "_" else heading
        if is_placeholder(text):
            return None
        if text[0] in "<>":
            raise _SkipError(f"line {row.line}: {heading} is only a bound, {text}")
        unit = row.units.get(heading, "")
        if not unit and kind is Kind.STRESS:
            self.remark(f"{row.group} gives no unit, so the standard's kPa is used")
        try:
            given = unit_named(unit, kind) if unit else stored_unit(kind)
            return parse_quantity(text.removeprefix("#"), kind, given)
        except InputError as error:
            raise InputError(f"{self.file}, line {row.line}, {heading}: {error}") from error

    def optional(self, row: Row, heading: str, kind: Kind) -> float | None:
        """A number that the envelope does not rest on, so that a bad one need not stop the file."""
        try:
            return self.number(row, heading, kind)
        except (InputError, _SkipError) as error:
            self.remark(f"left blank: {str(error).removeprefix(f'{self.file}, ')}")
            return None

    def reported(self, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        values = (self.optional(row, heading, kind) for row in self.parents)
        found = list(dict.fromkeys(value for value in values if value is not None))
        if len(found) > 1:
            self.remark(
                f"{self.group}{heading} is {' and '.join(map(plain, found))}; the first is kept"
            )
        return found[0] if found else None


def read_ags(text: str, name: str, options: Options, progress: Progress) -> Batch:
    file, batch = AgsFile(text, name), Batch(name)
    entries = _entries(file, batch, progress)
    for done, entry in enumerate(entries):
        progress(0.5 + done / len(entries) / 2)
        label = f"{entry.first.get('LOCA_ID')} at {entry.first.get('SAMP_TOP')} ({entry.group})"
        try:
            test = _test(entry, options)
        except _SkipError as skip:
            batch.skipped.append(f"{label}: {skip}")
            continue
        batch.tests.append(test)
        batch.remarks += [f"{test.id}: {remark}" for remark in entry.remarks]
    if not entries:
        raise InputError(f"{name}: has no triaxial or shear box tests (TREG, TRIG, SHBG or LUCT)")
    if empty := sorted(line for entry in entries for line in entry.empty_lines):
        batch.skipped.append(f"specimen rows with no stresses, at line {first_few(empty, 12)}")
    if others := file.groups - {*_PARENTS, *_PARENTS.values(), "PROJ"}:
        batch.skipped.append(f"{len(others)} groups that hold no soil shear tests")
    if options.type and any(test.type != options.type for test in batch.tests):
        batch.remarks.append(f"tests keep the type that the file gives them, not {options.type}")
    _describe(file, batch)
    return batch


def _describe(file: AgsFile, batch: Batch) -> None:
    """The project's name and the meaning of its sample codes, which an export repeats."""
    used = {
        code for test in batch.tests for code in (test.ags or {}).get("SAMP_TYPE", "").split("+")
    }
    for group in ("PROJ", "ABBR"):
        try:
            for row in file.rows([group]):
                if group == "PROJ":
                    batch.ags |= {
                        key: row.get(key) for key in ("PROJ_ID", "PROJ_NAME") if row.get(key)
                    }
                elif row.get("_HDNG") == "SAMP_TYPE" and row.get("_CODE") in used:
                    batch.ags[f"SAMP_TYPE {row.get('_CODE')}"] = row.get("_DESC")
        except InputError as error:
            batch.skipped.append(str(error).removeprefix(f"{file.name}, "))


def _key_part(heading: str, text: str) -> str:
    """Depths match as numbers, so that 1.2 joins 1.20."""
    number = heading in ("SAMP_TOP", "SPEC_DPTH") and re.fullmatch(r"\d*\.\d*", text)
    return text.rstrip("0").rstrip(".") if number else text


def _entries(file: AgsFile, batch: Batch, progress: Progress) -> list[_Entry]:
    entries: dict[tuple[str, ...], _Entry] = {}
    seen: set[tuple[str, ...]] = set()
    repeats: dict[str, int] = defaultdict(int)
    for row in file.rows({*_PARENTS, *_PARENTS.values()}):
        if not len(seen) % 1000:
            progress(0.5 * row.line / (row.line + 50_000))
        if "LOCA_ID" not in row.cells or "SAMP_TOP" not in row.cells:
            raise InputError(f"{file.name}, line {row.line}: {row.group} lacks LOCA_ID or SAMP_TOP")
        if (whole := (row.group, *row.cells.values())) in seen:
            repeats[row.group] += 1
            continue
        seen.add(whole)
        group = _PARENTS.get(row.group, row.group)
        # Half the laboratories give each shear box specimen its own SPEC_REF.
        headings = SAMPLE_KEYS if group == "SHBG" else SAMPLE_KEYS + SPECIMEN_KEYS
        key = (group, *(_key_part(heading, row.get(heading)) for heading in headings))
        if key not in entries:
            entries[key] = _Entry(file.name, group)
        (entries[key].stages if row.group in _PARENTS else entries[key].parents).append(row)
    batch.skipped += [f"{n} repeated {group} rows, counted once" for group, n in repeats.items()]
    return list(entries.values())


def _type(entry: _Entry, options: Options) -> TestType:
    if entry.group in ("SHBG", "LUCT"):
        return "shear_box" if entry.group == "SHBG" else "ucs"
    code = entry.first.get("_TYPE") if entry.parents else ""
    try:
        named = test_type_named(code)
    except InputError as error:
        raise _SkipError(str(error)) from error
    if named in ("cd", "cu") or (named in UNDRAINED and entry.group == "TRIG"):
        assert named is not None
        return named
    moved = any(row.get("_PWPF") not in ("", row.get("_PWPI")) for row in entry.stages)
    effective = entry.group == "TREG" or any(row.get("_PWPI") for row in entry.stages)
    chosen: TestType = "cu" if moved or named == "uu" else "cd" if effective else "uu"
    chosen = options.type if options.type and options.type != "shear_box" else chosen
    entry.remark(f"type '{code}' in {entry.group} is read as {TEST_TYPES[chosen]}")
    return chosen


def _depth(entry: _Entry) -> float | None:
    row = entry.first
    if span := _RANGE.fullmatch(row.get("SAMP_TOP")):
        entry.remark(f"the depth is a range, {span[0]}; its top is used")
        row = Row(row.group, row.line, {"SAMP_TOP": span[1]}, row.units)
    return entry.optional(row, "SAMP_TOP", Kind.LENGTH)


def _stage_order(row: Row) -> tuple[int, str]:
    return len(row.get("_TESN")), row.get("_TESN")


def _test(entry: _Entry, options: Options) -> ShearTest:
    test_type, first = _type(entry, options), entry.first
    stages = sorted(entry.stages, key=_stage_order)
    read = [(row, _specimen(entry, row, test_type)) for row in stages]
    specimens = [specimen for _, specimen in read if specimen]
    method = " ".join(row.get("_METH") for row in entry.parents).upper()
    strengths = [s.deviator_kpa for s in specimens if s.deviator_kpa]
    if re.search(r"\b(ISRM|IRSM|ROCKS?)\b", method) or min(strengths, default=0) > _ROCK_KPA:
        raise _SkipError("a rock test")
    reported = _reported(entry, test_type)
    if not (strengths or reported or any(s.shear_kpa or s.residual_kpa for s in specimens)):
        raise _SkipError("no strength is given")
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
    description = next(filter(None, (row.get("SPEC_DESC") for row in entry.parents)), "")
    notes = "; ".join(filter(None, (description, *entry.remarks)))
    return replace(test, notes=notes, source=entry.file, source_key=fingerprint(test))


def _reported(entry: _Entry, test_type: TestType) -> dict[str, Any]:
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


def _specimen(entry: _Entry, row: Row, test_type: TestType) -> Specimen | None:
    def size(*headings: str) -> float | None:
        return next(filter(None, (entry.optional(row, h, Kind.SIZE) for h in headings)), None)

    keys = {"TESN": row.get("_TESN")}
    if test_type == "shear_box":
        keys |= {heading: row.get(heading) for heading in SPECIMEN_KEYS}
        stresses = {
            "normal_kpa": entry.number(row, "_NORM"),
            "shear_kpa": entry.number(row, "_PEAK") or None,
            "residual_kpa": entry.number(row, "_RES") or None,
        }
        sizes = {"height_mm": size("_HGT")}
    else:
        stresses = _triaxial(entry, row, test_type)
        sizes = {"diameter_mm": size("_SDIA", "_DIA"), "height_mm": size("_LEN", "_SLEN")}
    if not any(stresses.values()):
        return None
    values: dict[str, Any] = stresses | sizes
    return Specimen(ags={key: value for key, value in keys.items() if value}, **values)


def _triaxial(entry: _Entry, row: Row, test_type: TestType) -> dict[str, float | None]:
    deviator = entry.number(row, "_UCS" if row.group == "LUCT" else "_DEVF") or None
    if deviator is None and (su := entry.number(row, "_CU")):
        deviator = 2 * su
        entry.remark(f"with no {row.group}_DEVF, the deviator stress is twice {row.group}_CU")
    cell, pore = entry.number(row, "_CELL"), entry.number(row, "_PWPF")
    if test_type == "ucs":
        return {"deviator_kpa": deviator, "cell_kpa": cell or None}
    start, consolidation = entry.number(row, "_PWPI"), entry.number(row, "_CONP")
    back = entry.number(row, "_BACK") if start is None else start
    if consolidation is not None and cell is None:
        cell = consolidation + (back or 0)
        entry.remark("with no cell pressure, it is CONP plus any back pressure")
    elif consolidation is not None and cell is not None:
        implied = float(plain(cell - consolidation))
        settles = back is None or (test_type == "cd" and pore is None)
        if back is not None and abs(implied - back) > max(10, 0.25 * consolidation):
            used = "CONP is" if settles else "CELL and PWPF are"
            entry.remark(f"CONP is not the cell less the back pressure; {used} used")
        back = implied if settles else back
    if test_type == "cd" and cell is not None and back is None and pore is None:
        entry.remark(
            "no back or pore pressure is given, so the cell pressure is taken as effective"
        )
    return {"cell_kpa": cell, "back_kpa": back, "pore_kpa": pore, "deviator_kpa": deviator}
