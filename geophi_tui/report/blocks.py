"""The blocks that results are written in, whatever the format, and the `Account` of them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar

from geophi_tui.analysis.codes import Level
from geophi_tui.analysis.diagnostics import Findings, Note, worded
from geophi_tui.plots.figure import Plot
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Record
from geophi_tui.text.display import Display, counted
from geophi_tui.text.units import Kind

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.doubts.model import ThingToSettle

Row = TypeVar("Row")
TextLevel = Literal["error"] | Level
_MARKS = {None: "", "error": "Error: ", "warning": "! ", "note": "Note: "}


@dataclass(frozen=True)
class Heading:
    """A heading. Its `aside`, such as the source of a formula, follows in lighter type."""

    text: str
    level: int = 3
    aside: str = ""

    @property
    def in_full(self) -> str:
        return f"{self.text} ({self.aside})" if self.aside else self.text


@dataclass(frozen=True)
class Text:
    """A paragraph. `style` is "", "key" (the main result), "dim", "warning" or "error".

    A verdict has the style "passes", "partial" (something is unchecked or in doubt) or "fails". A
    paragraph with a `level` is marked as an error, a warning or a note.
    """

    text: str
    style: str = ""
    level: TextLevel | None = None

    @property
    def on_screen(self) -> str:
        return _MARKS[self.level] + self.text

    @property
    def on_paper(self) -> str:
        return f"Warning: {self.text}" if self.level == "warning" else self.on_screen


def note_texts(notes: Iterable[Note], level: TextLevel, display: Display) -> list[Text]:
    return [Text(note.shown(display), "dim" if level == "note" else level, level) for note in notes]


@dataclass(frozen=True)
class Pairs:
    """Labels with their values. On paper, `abreast` pairs share each line."""

    rows: Sequence[tuple[str, str]]
    abreast: int = 1


class Column(NamedTuple):
    label: str
    unit: str = ""
    left: bool = False


def word_columns(*labels: str) -> list[Column]:
    return [Column(label, left=True) for label in labels]


@dataclass(frozen=True)
class Table:
    """A table. One `to_fill_in` leaves room for a pen.

    In a table `of_symbols`, the labels are written as in a `WorkedLine`. On paper, `row_styles`
    colour the rows, the `key_column` is bold, and a `small` table has small type.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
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
        return [on_one_line(c.label) if self.of_symbols else c.label for c in self.columns]


def on_one_line(formula: str) -> str:
    """Write a formula in plain text, with no subscripts or superscripts."""
    raised = re.sub(r"\^\{([^} ]*)\}|\^\{([^}]*)\}", lambda m: f"^{m[1] or f'({m[2]})'}", formula)
    return re.sub(r"_\{([^}]*)\}", r"\1", raised)


@dataclass(frozen=True)
class WorkedLine:
    """name = symbols = numbers = result. All but the result may hold _{sub} and ^{super}scripts."""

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
    """Lines of working. If they `are_given` values, they are run together as one paragraph."""

    rows: Sequence[WorkedLine]
    are_given: bool = False

    @property
    def paragraphs(self) -> list[str]:
        texts = [row.text for row in self.rows]
        return [f"Given: {'; '.join(texts)}"] if self.are_given else texts


class Bar(NamedTuple):
    """One check: the `share` of its capacity that is used, as a number and a printed `figure`."""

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
    """A row of a report's table of methods. The app's help shows `details` for the `summary`."""

    subject: str
    summary: str
    source: str = ""
    details: Sequence[str] = ()


class Page(NamedTuple):
    """A titled part of a record's working, built only when it is looked at.

    The app's keys find a page by its `name`.
    """

    title: str
    build: Callable[[], list[Block]]
    name: str = ""


@dataclass(frozen=True, eq=False)
class Account:
    """Everything that can be shown of one result.

    `method` describes how it is worked out, and `equations` gives the steps that were taken. The
    things `to_settle` are not in `findings`. The app shows `brief` in place of a long `summary`.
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
        return self.summary if self.brief is None else self.brief

    @property
    def headline(self) -> str:
        keys = (b.text for b in self.summary if isinstance(b, Text) and b.style == "key")
        return self.gist or next(keys, "no result")

    @property
    def tally(self) -> str:
        counts = {"error": len(self.findings.errors), "warning": len(self.findings.concerns)}
        return ", ".join(counted(n, word) for word, n in counts.items() if n)

    def thing_in_words(self, index: int, advised: bool) -> str:
        """Word a thing to settle. If `advised`, add what would settle it, which takes a search."""
        thing = self.to_settle[index]
        advice = worded(thing.what_would_do, self.display) if advised else ""
        return f"{thing.note.shown(self.display)}. {advice}".rstrip()

    @property
    def notes(self) -> list[Block]:
        """The errors, then the things to settle with their advice, then the other findings."""
        things = (
            Text(f"To settle {index + 1}. {self.thing_in_words(index, advised=True)}", "warning")
            for index in range(len(self.to_settle))
        )
        texts, errors = self.finding_texts, len(self.findings.errors)
        return [*texts[:errors], *things, *texts[errors:]]

    def problems(self, most: int) -> list[Text]:
        """Word the errors and then the warnings, up to `most`. Only the first is coloured."""
        texts = note_texts(self.findings.errors[:most], "error", self.display)
        texts += note_texts(self.findings.concerns[:most], "warning", self.display)
        return [*texts[:1], *(replace(text, style="") for text in texts[1:most])]

    @property
    def finding_texts(self) -> list[Text]:
        return [
            *note_texts(self.findings.errors, "error", self.display),
            *note_texts(self.findings.concerns, "warning", self.display),
            *note_texts(self.findings.notes, "note", self.display),
        ]


class Measure(NamedTuple, Generic[Row]):
    """A calculated column, whose `value` reads a row. `extra` adds to the usual decimals."""

    label: str
    kind: Kind
    value: Callable[[Row], float | None]
    extra: int = 0

    def text(self, row: Row, display: Display) -> str:
        return display.number(self.value(row), self.kind, self.extra)


@dataclass(frozen=True)
class _MeasuredRows(Sequence[list[str]], Generic[Row]):
    """Rows that are formatted as they are read, since a pane shows a few of perhaps thousands."""

    named: Sequence[tuple[str, Row]]
    measures: Sequence[Measure[Row]]
    display: Display

    def __len__(self) -> int:
        return len(self.named)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return replace(self, named=self.named[index])
        name, row = self.named[index]
        return [name, *(measure.text(row, self.display) for measure in self.measures)]


def measured_table(
    first: str, rows: Iterable[tuple[str, Row]], measures: Sequence[Measure[Row]], display: Display
) -> Table:
    """Tabulate named rows, leaving out any measure that no row has a value for."""
    named = list(rows)
    filled = [m for m in measures if any(m.value(row) is not None for _, row in named)]
    columns = [Column(first, left=True), *(Column(m.label, display.unit(m.kind)) for m in filled)]
    return Table(columns, _MeasuredRows(named, filled, display))


def _is_typed(spec: Field, record: Record) -> bool:
    return bool(getattr(record, spec.key) != spec.default)


def _shown(spec: Field, record: Record, display: Display) -> str:
    return spec.show_briefly(getattr(record, spec.key), display.system)


def _unit(spec: Field, display: Display) -> str:
    return spec.unit(display.system).symbol if spec.numeric else ""


def inputs_of(record: Record, display: Display, always: Sequence[str] = ()) -> Pairs:
    """List the fields that were typed, and those named in `always` even if they were not."""
    rows = []
    for spec in record.fields().values():
        if spec.key != "id" and (_is_typed(spec, record) or spec.key in always):
            unit = _unit(spec, display)
            text = f"{_shown(spec, record, display)} {unit}".strip()
            rows.append((spec.label, text.replace(" °", "°") if unit else text))
    return Pairs(rows)


def table_of(
    records: Sequence[Record],
    display: Display,
    *,
    numbered: bool = False,
    fields: dict[str, Field] | None = None,
) -> Table:
    every_spec = (fields or fields_of(type(records[0]))).values() if records else ()
    specs = [spec for spec in every_spec if any(_is_typed(spec, record) for record in records)]
    columns = [Column(s.short or s.label, _unit(s, display), left=not s.numeric) for s in specs]
    rows = [[_shown(spec, record, display) for spec in specs] for record in records]
    if numbered:
        return Table([Column("#"), *columns], [[str(n), *row] for n, row in enumerate(rows, 1)])
    return Table(columns, rows)
