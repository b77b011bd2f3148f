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
from geophi_tui.exchange.tables.row_fields import LOADS, TRAVELS
from geophi_tui.exchange.tables.vocabulary import FIELDS
from geophi_tui.exchange.unsupported import other_test_in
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

_TELLING_ROWS = 2500
_OF_SHEAR = (
    *LOADS,
    *TRAVELS,
    "cell",
    "normal",
    "consolidation",
    "sigma3_effective",
    "mean_effective",
)


class SheetOfCells:
    """One sheet, with its headings read in each of the ways that they could be meant."""

    def __init__(self, cells: Cells, options: Options) -> None:
        self.cells, self.options = cells, options

    @cached_property
    def _first_rows(self) -> Cells:
        return replace(self.cells, rows=self.cells.rows[:_TELLING_ROWS])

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
        """Tell whether, as a table of tests, it has any of these quantities."""
        return self.as_tests is not None and self.as_tests.has(*quantities)

    @property
    def has_results(self) -> bool:
        """Whether it gives strengths or angles."""
        return self._has(*LOADS, "plane", "phi")

    @property
    def has_specimens(self) -> bool:
        """Whether it gives results that the reader of logs does not take."""
        unconfined = self.as_log.has("qu")
        return self._has("sbc", "plane", "shear", "sigma1") or (
            self._has("deviator") and not unconfined
        )

    @property
    def _is_sheared(self) -> bool:
        return self._has(*LOADS) and self._has("cell", "normal", *TRAVELS)

    def tests_without_asking(self, progress: Progress) -> list[Batch]:
        """Read it as tests, or return nothing if that takes a question or meets an error."""
        with suppress(InputError):
            return read_tables([find_layout(self.cells, self.options)], self.options, progress)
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
        if self._has(*_OF_SHEAR, "plane", "phi", "sbc"):
            return "tests"
        return self._kind_by_flags()

    def _is_loads(self) -> bool:
        """A schedule may have a borehole, a depth and an N too, but it starts with its columns."""
        if self._is_sheared or not is_plainly_loads(self.as_loads):
            return False
        first = self.as_loads.columns[0]
        starts_with_supports = first.key == "id" and first.title.lower() != "base"
        return starts_with_supports or not self._is_log()

    def _is_log(self) -> bool:
        """A table of tests may have a depth and a soil too, but it has no layers and no SPTs."""
        log = self.as_log
        if self._is_sheared:
            return False
        bounded = log.has("base_m", "thickness_m") or not self.has_results
        return has_spts(log) or (has_layers(log) and bounded)

    @cached_property
    def refusal(self) -> InputError | None:
        """Why it is a test that is not read. One with a log or shear tests in it is read."""
        options = self.options
        if options.columns or options.kind or self.kind in ("layers", "loads", "pairs"):
            return None
        refusal = other_test_in(self.cells)
        if refusal is None or (self.kind == "spts" and self.as_log.has("n")):
            return None
        return None if self.has_results and self.tests_without_asking(lambda _: None) else refusal

    def _is_known_table(self) -> bool:
        """Tell samples of φ and SBC or, unless they were pasted as pairs, a wide table of tests."""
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
        if len(columns) < 2 or not any(
            re.search(r"\d", text) for c in columns for text in c.examples
        ):
            return InputError(f"{self.cells.title}: has no table of numbers")
        cause = (
            "geophi does not know its headings"
            if any(c.title for c in columns)
            else "it has no headings"
        )
        shown = [column._replace(holds="", unit="") for column in columns]
        blank = Blank("kind", choices={str(kind): words for kind, words in KINDS.items()})
        return UnclearError(
            Question(self.cells.title, f"{cause}; what does it hold?", [blank], columns=shown)
        )
