"""Deciding what a table is: shear tests, readings, layers, SPTs, loads or pairs."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.ground.log_columns import LOG, has_layers, has_spts, log_in
from geophi_tui.exchange.loads.columns import LOADS_VOCABULARY, is_plainly_loads, loads_in
from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import SKIP, Blank, Question, UnclearError
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.exchange.tables.layout import TableLayout, find_layout
from geophi_tui.exchange.tables.reading import read_tables
from geophi_tui.exchange.tables.vocabulary import FIELDS, LOADS, TRAVELS
from geophi_tui.exchange.unsupported import refusal_of
from geophi_tui.text.errors import InputError

KINDS: dict[TableKind, str] = {
    "tests": "shear tests, a row for each specimen",
    "readings": "the readings of a shear test",
    "layers": "the layers of boreholes",
    "spts": "SPTs",
    "loads": "column loads or reactions",
    "pairs": "pairs for a correlation",
}
QUANTITIES = (*FIELDS, *LOG.fields, *LOADS_VOCABULARY.fields, SKIP)

_SAMPLED_ROWS = 2500
_PRESSURES = ("cell", "normal", "consolidation", "sigma3_effective", "mean_effective")


class Candidate:
    """One table, with its headings read in each of the ways that they could be meant."""

    def __init__(self, cells: Cells, options: Options) -> None:
        self.cells, self.options = cells, options
        self._first_rows = replace(cells, rows=cells.rows[:_SAMPLED_ROWS])

    @cached_property
    def as_log(self) -> KeyedTable:
        return log_in(self._first_rows, self.options)

    @cached_property
    def as_loads(self) -> KeyedTable:
        return loads_in(self._first_rows, self.options)

    @cached_property
    def as_tests(self) -> TableLayout | None:
        with suppress(InputError):
            return find_layout(self.cells, self.options)
        return None

    def _has(self, *quantities: str) -> bool:
        return self.as_tests is not None and self.as_tests.has(*quantities)

    @property
    def has_results(self) -> bool:
        """Whether it gives strengths or angles."""
        return self._has(*LOADS, "plane", "phi")

    @property
    def has_specimens(self) -> bool:
        """Whether it gives results that the reader of logs does not take."""
        confined = self._has("deviator") and not self.as_log.has("qu")
        return confined or self._has("sbc", "plane", "shear", "sigma1")

    @property
    def _is_sheared(self) -> bool:
        return self._has(*LOADS) and self._has("cell", "normal", *TRAVELS)

    def tests_without_asking(self, progress: Progress) -> list[Batch]:
        with suppress(InputError):
            return read_tables([find_layout(self.cells, self.options)], progress)
        return []

    @cached_property
    def kind(self) -> TableKind | None:
        """The kind that the user gave, or that the headings show; None if neither does."""
        options = self.options
        if options.kind:
            return options.kind
        if options.like:
            return "loads"
        for_a_correlation = options.pairs or options.correlation
        if for_a_correlation and not (options.columns or self._is_known_table()):
            return "pairs"
        if self._is_loads():
            return "loads"
        if self._is_log():
            return "layers" if has_layers(self.as_log) else "spts"
        if self._has(*LOADS, *TRAVELS, *_PRESSURES, "plane", "phi", "sbc"):
            return "tests"
        return self._kind_by_flags()

    def _is_loads(self) -> bool:
        """Recognise loads. A schedule may look like a log too, but starts with its supports."""
        if self._is_sheared or not is_plainly_loads(self.as_loads):
            return False
        first = self.as_loads.columns[0]
        starts_with_supports = first.key == "id" and first.title.lower() != "base"
        return starts_with_supports or not self._is_log()

    def _is_log(self) -> bool:
        """Recognise a log by its layers or SPTs, since tests may have a depth and soil too."""
        log = self.as_log
        if self._is_sheared:
            return False
        bounded = log.has("base_m", "thickness_m") or not self.has_results
        return has_spts(log) or (has_layers(log) and bounded)

    @cached_property
    def refusal(self) -> InputError | None:
        """The error for a cone or oedometer test, unless it holds a log or shear tests too."""
        options = self.options
        if options.columns or options.kind or self.kind in ("layers", "loads", "pairs"):
            return None
        refusal = refusal_of(self.cells)
        if refusal is None or (self.kind == "spts" and self.as_log.has("n")):
            return None
        return None if self.has_results and self.tests_without_asking(lambda _: None) else refusal

    def _is_known_table(self) -> bool:
        """Recognise φ and SBC or, unless it was pasted as pairs, a wide table of tests."""
        layout = self.as_tests
        if layout is None:
            return False
        wide = not self.options.pairs and len(layout.columns) > 4 and layout.recognised
        return wide or (layout.has("sbc") and layout.has("phi"))

    def _kind_by_flags(self) -> TableKind | None:
        options = self.options
        named = {choice.partition(":")[0].strip().lower() for choice in options.columns.values()}
        named -= {SKIP, "soil"}
        if named & set(FIELDS) or options.type or options.test:
            return "tests"
        if options.cases or options.up or options.down or "shape" in options.settings:
            return "loads"
        if named & {"n", "n60", "count"}:
            return "spts"
        if named & {"top_m", "base_m", "description", "thickness_m"}:
            return "layers"
        return "loads" if named & set(LOADS_VOCABULARY.fields) - set(LOG.fields) else None

    def ask_what_it_is(self) -> InputError:
        columns = self.as_log.seen_columns()
        examples = "".join(text for column in columns for text in column.examples)
        if len(columns) < 2 or not re.search(r"\d", examples):
            return InputError(f"{self.cells.title}: has no table of numbers")
        titled = any(column.title for column in columns)
        cause = "geophi does not know its headings" if titled else "it has no headings"
        shown = [column._replace(holds="", unit="") for column in columns]
        blank = Blank("kind", choices={str(kind): words for kind, words in KINDS.items()})
        cause += "; what does it hold?"
        return UnclearError(Question(self.cells.title, cause, [blank], columns=shown))
