"""The rows of an AGS file's shear groups, gathered test by test, and the numbers in them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from geophi_tui.analysis.codes import ImportCode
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
NAME_REMARK = "geophi test"

PARENTS = {"TRET": "TREG", "TRIT": "TRIG", "TRIX": "TRIG", "SHBT": "SHBG", "LUCT": "LUCT"}
_CONDITIONS: dict[Condition, str] = {
    "undisturbed": r"undist|intact|^u$",
    "compacted": r"compact|rammer|tamp",
    "remoulded": r"remou?ld|reconstit|disturbed|^r$",
}


class SkipError(Exception):
    """This test cannot be used, and the others still can."""


class FaultError(SkipError):
    """As that, because of a fault in the file."""


@dataclass
class ShearRows:
    """The rows of one test, and what had to be said in reading them.

    `parts` are the entries that it was joined from, each of which 1.0.0 took for a test.
    """

    group: str
    parents: list[AgsRow] = field(default_factory=list)
    stages: list[AgsRow] = field(default_factory=list)
    broken: list[AgsRow] = field(default_factory=list)
    parts: list["ShearRows"] = field(default_factory=list)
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

    def text(self, *headings: str) -> str:
        """The first that its general rows give."""
        rows = self.parents or self.stages[:1]
        return next(filter(None, (row.get(heading) for heading in headings for row in rows)), "")

    @property
    def condition(self) -> Condition | None:
        for text in (self.text("_COND").lower(), self.text("SPEC_PREP").lower()):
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
        """In 1,303 the comma marks thousands if this test's other numbers have points."""
        if "," not in text or decimal_evidence(text):
            return None
        marks = {decimal_evidence(c) for r in self.parents + self.stages for c in r.cells.values()}
        return "." if marks - {None} == {"."} else "," if marks - {None} == {","} else None

    def number(self, row: AgsRow, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        text, heading = row.get(heading), row.group + heading if heading[0] == "_" else heading
        if heading in row.clashes:
            raise FaultError(
                f"line {row.line}, {heading}: it is given twice, with different values"
            )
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
            raise FaultError(f"line {row.line}, {heading}: {error}") from error

    def optional(self, row: AgsRow, heading: str, kind: Kind) -> float | None:
        """A number that the envelope does not rest on, so that a bad one costs only itself."""
        try:
            return self.number(row, heading, kind)
        except SkipError as error:
            self.remark(f"left blank, {error}")
            return None

    def detail(self, row: AgsRow, spec: Field, *headings: str) -> float | None:
        """The first of some optional numbers, unless the field could not hold it."""
        for heading in headings:
            if row.get(heading) and (value := self.optional(row, heading, spec.kind)):
                if not (problem := spec.problem(value)):
                    return value
                self.remark(f"left blank, line {row.line}: {spec.label.lower()} {problem}")
        return None

    def reported(self, heading: str, kind: Kind = Kind.STRESS) -> float | None:
        values = (self.optional(row, heading, kind) for row in self.parents)
        found = list(dict.fromkeys(value for value in values if value is not None))
        if len(found) > 1:
            kept = "each is of one specimen" if self.parts else "the first is kept"
            self.remark(f"{self.group}{heading} is {' and '.join(map(plain, found))}; {kept}")
        return found[0] if len(found) == 1 or (found and not self.parts) else None


def key_of(row: AgsRow, headings: tuple[str, ...] = SAMPLE_KEYS) -> tuple[str, ...]:
    """Depths match as numbers, so that 1.2 joins 1.20."""
    return tuple(
        text.rstrip("0").rstrip(".")
        if heading in ("SAMP_TOP", "SPEC_DPTH") and re.fullmatch(r"\d*\.\d*", text)
        else text
        for heading in headings
        for text in [row.get(heading)]
    )


def entries_of(file: AgsFile, batch: Batch, progress: Progress) -> list[ShearRows]:
    entries: dict[tuple[str, ...], ShearRows] = {}
    seen: set[tuple[str, ...]] = set()
    repeats: Counter[str] = Counter()
    broken = []
    for row in file.rows({*PARENTS, *PARENTS.values()}):
        if not len(seen) % 1000:
            progress(0.5 * row.line / (row.line + 50_000))
        if row.fault or "LOCA_ID" not in row.cells or "SAMP_TOP" not in row.cells:
            broken.append(row)
        elif (whole := (row.group, *row.cells.values())) in seen:
            repeats[row.group] += 1
        else:
            seen.add(whole)
            group = PARENTS.get(row.group, row.group)
            entry = entries.setdefault(
                (group, *key_of(row, SAMPLE_KEYS + SPECIMEN_KEYS)), ShearRows(group)
            )
            (entry.stages if row.group in PARENTS else entry.parents).append(row)
    batch.skipped += [
        f"{n} {group} rows: they repeat other rows, and are counted once"
        for group, n in repeats.items()
    ]
    samples: dict[tuple[str, ...], list[ShearRows]] = defaultdict(list)
    for entry in entries.values():
        samples[entry.group, *key_of(entry.first)].append(entry)
    tests = [test for sample in samples.values() for test in _tests_of(sample)]
    for row in broken:
        _place(row, tests, batch)
    return tests


def _tests_of(sample: list[ShearRows]) -> Iterator[ShearRows]:
    """Single specimens of one sample make one test, unless their condition or type differs."""
    if len(sample) == 1:
        yield sample[0]
        return
    box = sample[0].group == "SHBG"

    def likeness(entry: ShearRows) -> tuple[object, ...]:
        named = re.match(f"{NAME_REMARK} [^;]*", entry.text("_REM"))
        return entry.condition, "" if box else entry.text("_TYPE").upper(), named and named[0]

    kinds = {likeness(entry) for entry in sample if entry.parents}
    alike: dict[object, list[ShearRows]] = defaultdict(list)
    for entry in sample:
        alike[likeness(entry) if len(kinds) > 1 else None].append(entry)
    for members in alike.values():
        staged = [entry for entry in members if len(entry.stages) > 1]
        singles = [e for e in members if len(e.stages) == 1 or (box and not e.stages)]
        # Half the laboratories give each shear box specimen its own SPEC_REF.
        if box and len(staged) < 2:
            singles = members
        pressures = {
            e.stages[0].get("_CONP") + e.stages[0].get("_CELL") for e in singles if e.stages
        }
        if len(singles) < 2 or (sample[0].group == "TREG" and len(pressures) < 2):
            singles = []
        yield from (entry for entry in members if not any(entry is each for each in singles))
        if singles:
            parents = sorted((row for e in singles for row in e.parents), key=lambda row: row.line)
            stages = sorted((row for e in singles for row in e.stages), key=lambda row: row.line)
            yield ShearRows(sample[0].group, parents, stages, parts=[] if box else singles)


def _letters(texts: Iterator[str] | list[str]) -> str:
    return re.sub(r"[\W_]", "", "".join(texts))


def _place(row: AgsRow, tests: list[ShearRows], batch: Batch) -> None:
    """Charge a broken row to the test that it begins like, or doubt any that it may be of."""
    group, text = PARENTS.get(row.group, row.group), _letters(iter(row.cells.values()))
    among = [test for test in tests if test.group == group]
    for headings in (SAMPLE_KEYS + SPECIMEN_KEYS, SAMPLE_KEYS):
        owners = [t for t in among if text.startswith(_letters([t.first.get(h) for h in headings]))]
        if len(owners) == 1:
            owners[0].broken.append(row)
            return
    batch.skipped.append(
        f"line {row.line}, group {row.group}: {row.fault or 'it has no LOCA_ID or no SAMP_TOP'}"
    )
    batch.fault_count += 1
    for test in owners or [t for t in among if any(abs(r.line - row.line) == 1 for r in t.stages)]:
        if row.get("LOCA_ID").startswith(test.first.get("LOCA_ID")) or not row.get("LOCA_ID"):
            test.doubt(
                "row_missing", f"Line {row.line} cannot be read, and may be a stage of this test"
            )
