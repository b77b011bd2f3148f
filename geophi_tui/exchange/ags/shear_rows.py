"""The rows of the shear groups, gathered by test, and the numbers in them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from geophi_tui.analysis.codes import ImportCode
from geophi_tui.exchange.ags.remarks import NAME_REMARK
from geophi_tui.exchange.ags.syntax import AgsFile, AgsRow
from geophi_tui.exchange.batch import Batch, Progress, is_gap_marker, is_placeholder
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Doubt
from geophi_tui.project.records.shear import Condition
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, decimal_evidence, parse_quantity, plain
from geophi_tui.text.units import Kind, Unit, find_unit, stored_unit, unit_named

SAMPLE_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN_KEYS = ("SPEC_REF", "SPEC_DPTH")
ALL_KEYS = SAMPLE_KEYS + SPECIMEN_KEYS
PARENTS = {"TRET": "TREG", "TRIT": "TRIG", "TRIX": "TRIG", "SHBT": "SHBG", "LUCT": "LUCT"}
"""The parent of each group of stages. A parent's rows are about a whole test."""
_CONDITIONS: dict[Condition, str] = {
    "undisturbed": r"undist|intact|^u$",
    "compacted": r"compact|rammer|tamp",
    "remoulded": r"remou?ld|reconstit|disturbed|^r$",
}


class SkipError(Exception):
    """A test or a row cannot be used, but the rest of the file can."""


class FaultError(SkipError):
    """A test or a row cannot be used, because the file is faulty."""


@dataclass(eq=False)
class ShearRows:
    """One test's entry in the file: its rows, and the remarks and doubts from reading them.

    If it was `joined_from` other entries, version 1.0.0 took each of those for a test.
    """

    group: str
    parents: list[AgsRow] = field(default_factory=list)
    stages: list[AgsRow] = field(default_factory=list)
    broken: list[AgsRow] = field(default_factory=list)
    joined_from: list["ShearRows"] = field(default_factory=list)
    remarks: dict[str, None] = field(default_factory=dict)
    doubts: dict[Doubt, None] = field(default_factory=dict)
    empty_lines: list[int] = field(default_factory=list)

    @property
    def first(self) -> AgsRow:
        return (self.parents or self.stages)[0]

    def remark(self, text: str) -> None:
        self.remarks[text] = None

    def doubt(self, code: ImportCode, message: str) -> None:
        self.doubts[Doubt(code, message)] = None

    def general(self, heading: str) -> str:
        rows = self.parents or self.stages[:1]
        return next(filter(None, (row.get(heading) for row in rows)), "")

    @property
    def condition(self) -> Condition | None:
        for text in (self.general("_COND").lower(), self.general("SPEC_PREP").lower()):
            for condition, words in _CONDITIONS.items():
                if re.search(words, text):
                    return condition
        return None

    def _unit(self, row: AgsRow, heading: str, kind: Kind) -> Unit:
        unit = row.units.get(heading, "")
        if not unit and kind is Kind.STRESS:
            self.remark(f"{row.group} gives no unit, so the standard's kPa is used")
        elif kind is Kind.STRESS and (squared := find_unit(f"{unit}2", kind)):
            self.doubt("unit_guessed", f"The unit '{unit}' is read as {unit}2")
            return squared
        return unit_named(unit, kind) if unit else stored_unit(kind)

    def _decimal(self, text: str) -> DecimalMark | None:
        """Return the mark that this test's other numbers use, if the text is unclear, as 1,303."""
        if "," not in text or decimal_evidence(text):
            return None
        marks = {decimal_evidence(c) for r in self.parents + self.stages for c in r.cells.values()}
        marks.discard(None)
        return marks.pop() if len(marks) == 1 else None

    def number(self, row: AgsRow, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        heading = row.group + heading if heading[0] == "_" else heading
        text, place = row.get(heading), f"line {row.line}, {heading}"
        if heading in row.clashes:
            raise FaultError(f"{place}: it is given twice, with different values")
        if is_placeholder(text):
            return None
        if is_gap_marker(text):
            self.remark(f"{heading} is {text}, which stands for no value")
            return None
        if text[0] in "<>":
            raise SkipError(f"line {row.line}: {heading} gives only a limit, {text}")
        try:
            unit = self._unit(row, heading, kind)
            return parse_quantity(text.removeprefix("#"), kind, unit, self._decimal(text))
        except InputError as error:
            raise FaultError(f"{place}: {error}") from error

    def optional(self, row: AgsRow, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        """Read a number that the envelope does not need. A bad one is left blank."""
        try:
            return self.number(row, heading, kind)
        except SkipError as error:
            self.remark(f"left blank, {error}")
            return None

    def detail(self, row: AgsRow, spec: Field, *headings: str) -> float | None:
        """Read the first optional number under these headings that the field can hold."""
        for heading in headings:
            if row.get(heading) and (value := self.optional(row, heading, spec.kind)):
                if not (problem := spec.problem(value)):
                    return value
                self.remark(f"left blank, line {row.line}: {spec.label.lower()} {problem}")
        return None

    def reported(self, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        """Read a laboratory's result from the parent rows, which may disagree."""
        values = (self.optional(row, heading, kind) for row in self.parents)
        found = list(dict.fromkeys(value for value in values if value is not None))
        if len(found) > 1:
            kept = "each is of one specimen" if self.joined_from else "the first is kept"
            self.remark(f"{self.group}{heading} is {' and '.join(map(plain, found))}; {kept}")
        return found[0] if len(found) == 1 or (found and not self.joined_from) else None


def key_of(row: AgsRow, headings: tuple[str, ...] = SAMPLE_KEYS) -> tuple[str, ...]:
    """Return a row's keys, with trailing zeros off the depths so that 1.2 matches 1.20."""
    keys = []
    for heading in headings:
        text = row.get(heading)
        is_depth = heading in ("SAMP_TOP", "SPEC_DPTH") and re.fullmatch(r"\d*\.\d*", text)
        keys.append(text.rstrip("0").rstrip(".") if is_depth else text)
    return tuple(keys)


def gather_tests(file: AgsFile, batch: Batch, progress: Progress) -> list[ShearRows]:
    entries: dict[tuple[str, ...], ShearRows] = {}
    seen: set[tuple[str, ...]] = set()
    repeats: Counter[str] = Counter()
    broken = []
    for row in file.rows({*PARENTS, *PARENTS.values()}):
        if not len(seen) % 1000:
            progress(0.5 * row.line / (row.line + 50_000))
        if row.fault or "LOCA_ID" not in row.cells or "SAMP_TOP" not in row.cells:
            broken.append(row)
        elif (content := (row.group, *row.cells.values())) in seen:
            repeats[row.group] += 1
        else:
            seen.add(content)
            group = PARENTS.get(row.group, row.group)
            key = (group, *key_of(row, ALL_KEYS))
            entry = entries.setdefault(key, ShearRows(group))
            (entry.stages if row.group in PARENTS else entry.parents).append(row)
    for group, count in repeats.items():
        batch.skipped.append(f"{count} {group} rows: they repeat other rows, and are counted once")
    samples = defaultdict(list)
    for entry in entries.values():
        samples[entry.group, *key_of(entry.first)].append(entry)
    tests = [test for sample in samples.values() for test in _tests_of_sample(sample)]
    for row in broken:
        _assign_broken_row(row, tests, batch)
    return tests


def _tests_of_sample(sample: list[ShearRows]) -> list[ShearRows]:
    """Join the single specimens of one sample, unless their condition, type or name differs."""
    if len(sample) == 1:
        return sample
    differ = len({_likeness(entry) for entry in sample if entry.parents}) > 1
    alike = defaultdict(list)
    for entry in sample:
        alike[_likeness(entry) if differ else None].append(entry)
    return [test for entries in alike.values() for test in _with_singles_joined(entries)]


def _likeness(entry: ShearRows) -> tuple[object, ...]:
    name = re.match(f"{NAME_REMARK} [^;]*", entry.general("_REM"))
    code = "" if entry.group == "SHBG" else entry.general("_TYPE").upper()
    return entry.condition, code, name and name[0]


def _single_specimens(entries: list[ShearRows]) -> list[ShearRows]:
    """List the entries that are specimens of one test, and not tests of their own."""
    if entries[0].group == "SHBG":
        # Half the laboratories give each shear box specimen its own SPEC_REF.
        singles = [entry for entry in entries if len(entry.stages) <= 1]
        return entries if len(entries) - len(singles) < 2 else singles
    singles = [entry for entry in entries if len(entry.stages) == 1]
    pressures = {e.stages[0].get("_CONP") + e.stages[0].get("_CELL") for e in singles}
    return [] if entries[0].group == "TREG" and len(pressures) < 2 else singles


def _with_singles_joined(entries: list[ShearRows]) -> list[ShearRows]:
    group, singles = entries[0].group, _single_specimens(entries)
    if len(singles) < 2:
        return entries
    parents = sorted((row for e in singles for row in e.parents), key=lambda row: row.line)
    stages = sorted((row for e in singles for row in e.stages), key=lambda row: row.line)
    joined = ShearRows(group, parents, stages, joined_from=[] if group == "SHBG" else singles)
    return [*(entry for entry in entries if entry not in singles), joined]


def _letters(texts: Iterable[str]) -> str:
    return re.sub(r"[\W_]", "", "".join(texts))


def _assign_broken_row(row: AgsRow, tests: list[ShearRows], batch: Batch) -> None:
    """Give a row to the one test whose keys it starts with, or warn on any that it may be of."""
    text = _letters(row.cells.values())
    tests = [test for test in tests if test.group == PARENTS.get(row.group, row.group)]
    for headings in (ALL_KEYS, SAMPLE_KEYS):
        owners = [t for t in tests if text.startswith(_letters(map(t.first.get, headings)))]
        if len(owners) == 1:
            owners[0].broken.append(row)
            return
    batch.skipped.append(f"{row.place}: {row.fault or 'it has no LOCA_ID or no SAMP_TOP'}")
    batch.fault_count += 1
    adjacent = (t for t in tests if any(abs(stage.line - row.line) == 1 for stage in t.stages))
    message = f"Line {row.line} cannot be read, and may be a stage of this test"
    for test in owners or adjacent:
        if row.get("LOCA_ID").startswith(test.first.get("LOCA_ID")) or not row.get("LOCA_ID"):
            test.doubt("row_missing", message)
