"""The pieces that results are written in, whatever the output."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from geophi_tui.analysis.codes import Level
from geophi_tui.analysis.diagnostics import Findings, worded
from geophi_tui.plots.figure import Plot
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Record
from geophi_tui.text.display import Display, counted
from geophi_tui.text.units import Kind

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.doubts.model import ThingToSettle

_MARKS = {None: "", "error": "Error: ", "warning": "! ", "note": "Note: "}


@dataclass(frozen=True)
class Heading:
    """`aside` follows it in a lighter type, as the source of a formula does."""

    text: str
    level: int = 3
    aside: str = ""

    @property
    def in_full(self) -> str:
        return f"{self.text} ({self.aside})" if self.aside else self.text


@dataclass(frozen=True)
class Text:
    """A paragraph. `style` is "", "key" (the main result), "dim", "warning" or "error".

    A verdict's is "passes", "partial" (something is unchecked or in doubt) or "fails". One that
    gives an error, a warning or a note has that `level`, and is marked as such.
    """

    text: str
    style: str = ""
    level: Literal["error"] | Level | None = None

    @property
    def on_screen(self) -> str:
        return _MARKS[self.level] + self.text

    @property
    def on_paper(self) -> str:
        return f"Warning: {self.text}" if self.level == "warning" else self.on_screen


@dataclass(frozen=True)
class Pairs:
    """On paper, `abreast` of them share a line."""

    rows: Sequence[tuple[str, str]]
    abreast: int = 1


class Column(NamedTuple):
    label: str
    unit: str = ""
    left: bool = False


@dataclass(frozen=True)
class Table:
    """With `key_row`, the first row is the main result; `to_fill_in` leaves room for a pen.

    A table `of_symbols` has them as its labels, written as in an `WorkedLine`. On paper, each of
    the `row_styles` colours its row, the `key_column` is bold, and a `small` table has small type.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    key_row: bool = False
    to_fill_in: bool = False
    of_symbols: bool = False
    row_styles: Sequence[str] = ()
    key_column: int | None = None
    small: bool = False

    def without_blank_columns(self) -> "Table":
        kept = [n for n in range(len(self.columns)) if any(row[n] for row in self.rows)]
        rows = [[row[n] for n in kept] for row in self.rows]
        return replace(self, columns=[self.columns[n] for n in kept], rows=rows)

    @property
    def labels(self) -> list[str]:
        """The columns' labels in plain text."""
        return [on_one_line(c.label) if self.of_symbols else c.label for c in self.columns]


def on_one_line(formula: str) -> str:
    """Write a formula with nothing set above or below."""
    raised = re.sub(r"\^\{([^} ]*)\}|\^\{([^}]*)\}", lambda m: f"^{m[1] or f'({m[2]})'}", formula)
    return re.sub(r"_\{([^}]*)\}", r"\1", raised)


@dataclass(frozen=True)
class WorkedLine:
    """name = symbols = numbers = result. In the first three, _{} sets below and ^{} above."""

    name: str
    symbols: str
    numbers: str
    result: str
    meaning: str = ""

    @property
    def text(self) -> str:
        line = " = ".join(filter(None, (self.name, self.symbols, self.numbers, self.result)))
        return on_one_line(line) + (f" ({self.meaning})" if self.meaning else "")


@dataclass(frozen=True)
class WorkedLines:
    """Lines of working or, if they `are_given`, values that are run together as a paragraph."""

    rows: Sequence[WorkedLine]
    are_given: bool = False

    @property
    def paragraphs(self) -> list[str]:
        texts = [row.text for row in self.rows]
        return [f"Given: {'; '.join(texts)}"] if self.are_given else texts


class Bar(NamedTuple):
    """One check: the `share` of its capacity that is used, that `figure` in words, and why."""

    name: str
    share: float
    figure: str
    detail: str
    style: str


@dataclass(frozen=True)
class Bars:
    rows: Sequence[Bar]


Block = Heading | Text | Pairs | Table | WorkedLines
ScreenBlock = Block | Bars


class MethodNote(NamedTuple):
    """A row of a report's table of methods. Help gives the `details` in place of the `summary`."""

    subject: str
    summary: str
    source: str = ""
    details: Sequence[str] = ()


class Page(NamedTuple):
    """A titled part of a record's working, built only when it is looked at.

    A page that a key turns to has a `name`, by which that key finds it.
    """

    title: str
    build: Callable[[], list[Block]]
    name: str = ""


@dataclass(frozen=True, eq=False)
class Account:
    """All there is to show of one result.

    `method` says how it is worked out, and `equations` gives the very steps that were taken. The
    things `to_settle` are not in `findings`.
    Where the `summary` is long, `brief` is what the app shows in its place.
    """

    title: str
    summary: list[Block]
    findings: Findings
    display: Display
    inputs: Callable[[], list[Block]] = list
    pages: list[Page] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    method: Sequence[MethodNote] = ()
    equations: Callable[[], list[Block]] = list
    gist: str = ""
    to_settle: Sequence["ThingToSettle"] = ()
    states_assumptions: bool = False
    brief: Sequence[ScreenBlock] | None = None

    @property
    def on_screen(self) -> Sequence[ScreenBlock]:
        """The answer as the app first shows it."""
        return self.summary if self.brief is None else self.brief

    @property
    def headline(self) -> str:
        """The result in one line."""
        keys = (b.text for b in self.summary if isinstance(b, Text) and b.style == "key")
        return self.gist or next(keys, "no result")

    @property
    def tally(self) -> str:
        counts = {"error": len(self.findings.errors), "warning": len(self.findings.concerns)}
        return ", ".join(counted(n, word) for word, n in counts.items() if n)

    def thing_in_words(self, index: int, advised: bool) -> str:
        """Word a thing to settle. If `advised`, add what would do, which takes a search."""
        thing = self.to_settle[index]
        advice = worded(thing.what_would_do, self.display) if advised else ""
        return f"{thing.note.shown(self.display)}. {advice}".rstrip()

    @property
    def notes(self) -> list[Block]:
        """The errors, the things to settle with what would do, and the other findings."""
        things = (
            Text(f"To settle {index + 1}. {self.thing_in_words(index, advised=True)}", "warning")
            for index in range(len(self.to_settle))
        )
        remarks, errors = self.remarks, len(self.findings.errors)
        return [*remarks[:errors], *things, *remarks[errors:]]

    def problems(self, most: int) -> list[Text]:
        """Word the errors and then the warnings, up to `most`. Only the first is all in colour."""
        errors, concerns = self.findings.errors[:most], self.findings.concerns[:most]
        texts = [Text(note.shown(self.display), "error", "error") for note in errors]
        texts += [Text(note.shown(self.display), "warning", "warning") for note in concerns]
        return [*texts[:1], *(replace(text, style="") for text in texts[1:most])]

    @property
    def remarks(self) -> list[Block]:
        """The errors, then the warnings, then the notes."""
        findings, display = self.findings, self.display
        return [
            *(Text(note.shown(display), "error", "error") for note in findings.errors),
            *(Text(note.shown(display), "warning", "warning") for note in findings.concerns),
            *(Text(note.shown(display), "dim", "note") for note in findings.notes),
        ]


class Measure(NamedTuple):
    """A worked-out column: its label, its kind of quantity, and how a row gives its value."""

    label: str
    kind: Kind
    value: Callable[[Any], float | None]
    extra: int = 0

    def column(self, display: Display) -> Column:
        return Column(self.label, display.unit(self.kind))

    def text(self, row: Any, display: Display) -> str:
        return display.number(self.value(row), self.kind, self.extra)


@dataclass(frozen=True)
class _MeasuredRows(Sequence[list[str]]):
    """Rows put into words as they are read, since a pane shows a few of perhaps thousands."""

    named: Sequence[tuple[str, Any]]
    measures: Sequence[Measure]
    display: Display

    def __len__(self) -> int:
        return len(self.named)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return replace(self, named=self.named[index])
        name, row = self.named[index]
        return [name, *(measure.text(row, self.display) for measure in self.measures)]


def measured_table(
    first: str, rows: Iterable[tuple[str, Any]], measures: Sequence[Measure], display: Display
) -> Table:
    """Named rows under their measures, less any measure that no row has."""
    named = list(rows)
    filled = [m for m in measures if any(m.value(row) is not None for _, row in named)]
    columns = [Column(first, left=True), *(measure.column(display) for measure in filled)]
    return Table(columns, _MeasuredRows(named, filled, display))


def shown(spec: Field, record: Record, display: Display) -> str:
    return spec.show_briefly(getattr(record, spec.key), display.system)


def inputs_of(record: Record, display: Display, always: Sequence[str] = ()) -> Pairs:
    """A record's fields that were given, as typed; and those named in `always` even by default."""
    rows = []
    for spec in record.fields().values():
        if spec.key != "id" and (getattr(record, spec.key) != spec.default or spec.key in always):
            unit = spec.unit(display.system).symbol if spec.numeric else ""
            text = f"{shown(spec, record, display)} {unit}".strip()
            rows.append((spec.label, text.replace(" °", "°") if unit else text))
    return Pairs(rows)


def table_of(
    records: Sequence[Record],
    display: Display,
    *,
    numbered: bool = False,
    fields: dict[str, Field] | None = None,
) -> Table:
    """The inputs of some records of one kind, a row each."""
    specs = [
        spec
        for spec in ((fields or fields_of(type(records[0]))).values() if records else ())
        if any(getattr(record, spec.key) != spec.default for record in records)
    ]
    columns = [
        Column(
            s.short or s.label, s.unit(display.system).symbol if s.numeric else "", not s.numeric
        )
        for s in specs
    ]
    rows = [[shown(spec, record, display) for spec in specs] for record in records]
    if numbered:
        return Table([Column("#"), *columns], [[str(n), *row] for n, row in enumerate(rows, 1)])
    return Table(columns, rows)
