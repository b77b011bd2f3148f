"""The report: a page that stands alone, then the ground, the calculations and the appendices."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Borehole, ShearTest, Soil
from geophi_tui.report.accounts.boreholes import log_with_tests, stressed_by
from geophi_tui.report.accounts.footing import pressure_table
from geophi_tui.report.accounts.footing.account import methods_of
from geophi_tui.report.accounts.footing.open_points import ListedFooting, OpenPoints
from geophi_tui.report.accounts.shear import methods_of_test
from geophi_tui.report.accounts.subjects import Subject, account_of, heading_of, name_of
from geophi_tui.report.blocks import Heading, Table, Text, word_columns
from geophi_tui.report.documents import appendices, ground, schedule
from geophi_tui.report.documents.sheets import sheets
from geophi_tui.report.documents.table import block_of_table
from geophi_tui.report.layout import (
    Document,
    NewPage,
    PaperBlock,
    Together,
    job_of,
    signatures,
    title_block,
)
from geophi_tui.text.display import counted, joined_with_and
from geophi_tui.text.progress import NamedProgress, reporting, unwatched

_LIMITS = (
    "Formulas from standards were checked against secondary sources and worked examples, not "
    "against the standards' own text."
)


def report(
    analysis: Analysis,
    subjects: Sequence[Subject],
    file_name: str,
    file_bytes: bytes,
    progress: NamedProgress = unwatched,
) -> Document:
    contents, settings = _Contents(analysis, subjects, progress), analysis.project.project
    title = "Foundation report" if contents.is_of_footings else "Laboratory report"
    blocks: list[PaperBlock] = [*title_block(title, settings, file_name), *contents.blocks()]
    digest = hashlib.sha256(file_bytes).hexdigest()
    blocks.append(Text(f"{_LIMITS} SHA-256 of the project file: {digest}", "dim"))
    return Document(title, job_of(settings), blocks)


class _Contents:
    """The records that were asked for, and those that they rest on."""

    def __init__(
        self, analysis: Analysis, subjects: Sequence[Subject], progress: NamedProgress
    ) -> None:
        self.analysis, self.display, self.progress = analysis, analysis.display, progress
        self.subjects = subjects
        asked = self._asked("footing")
        results = list(map(analysis.footing, reporting(asked, progress, lambda each: each.id)))
        self.footings = [result for result in results if not result.is_pattern]
        with_tables = (footing for footing in asked if footing.has_table)
        self.tables = [table for each in with_tables for table in analysis.tables(each, progress)]
        self.deciding = self.footings + [c.deciding for t in self.tables for c in t.cells]
        listed = list(map(ListedFooting, self.footings))
        for table in self.tables:
            listed += pressure_table.footings_of(table, self.display)
        self.points = OpenPoints(listed, self.display)
        self.methods = [method for result in self.deciding for method in methods_of(result)]

    @property
    def is_of_footings(self) -> bool:
        return bool(self.footings or self.tables)

    def _asked(self, kind: str) -> list[Any]:
        return [record for each, record in self.subjects if each == kind]

    def _used_holes(self) -> list[Borehole]:
        if not self.is_of_footings:
            return self._asked("borehole")
        names = {result.record.borehole for result in self.deciding}
        return [hole for hole in self.analysis.project.borehole if hole.id in names]

    def _used_soils(self) -> list[Soil]:
        """List the soils that are relied on. With no footings, that includes any asked for."""
        names = {layer.soil for hole in self._used_holes() for layer in hole.layer}
        for result in self.deciding:
            names |= {result.record.strength_from, result.soil.id if result.soil else ""}
        if not self.is_of_footings:
            names |= {soil.id for soil in self._asked("soil")}
        return [soil for soil in self.analysis.project.soil if soil.id in names]

    def _tests_cited(self) -> Iterator[str]:
        yield from (result.record.strength_from for result in self.deciding)
        for correlation in self._asked("correlation"):
            yield from (sample.test for sample in correlation.sample)
        for series in self._asked("planes"):
            yield from (plane.test.id for plane in self.analysis.planes().named(series).planes)

    def _supporting_tests(self) -> list[ShearTest]:
        """List the tests that were not asked for, but that some result takes numbers from."""
        soils, cited = {soil.id for soil in self._used_soils()}, set(self._tests_cited())
        asked = {test.id for test in self._asked("test")}
        tests = (test for test in self.analysis.project.test if test.id not in asked)
        return [test for test in tests if test.id in cited or test.soil in soils]

    def blocks(self) -> Iterator[PaperBlock]:
        parts = {
            "Tests": list(self._tests()),
            "Soils": list(self._soils()),
            "Correlations and failure planes": list(self._studies()),
            "Other holes": list(self._other_holes()),
        }
        parts = {title: blocks for title, blocks in parts.items() if blocks}
        parts["Methods"] = [appendices.table_of_methods(self.methods)]
        if self.is_of_footings:
            parts = {f"Appendix {ascii_uppercase[n]}: {t}": parts[t] for n, t in enumerate(parts)}
            yield from self._first_page(list(parts))
            yield Heading("Design values", 2)
            yield from ground.design_values(self.deciding, self.display)
        else:
            yield from self._summary()
        yield from self._logs()
        for table in self.tables:
            yield block_of_table(table, self.points, self.display)
            if not table.errors:
                yield from pressure_table.remarks_on(table, self.display)
                yield Together(pressure_table.worked_cell(table, self.display))
        yield from sheets(self.footings, self.points, self.display, self.progress)
        for title, blocks in parts.items():
            yield Together([Heading(title, 2), blocks[0]])
            yield from blocks[1:]

    def _first_page(self, appendix_titles: Sequence[str]) -> Iterator[PaperBlock]:
        points, display = self.points, self.display
        yield Heading("Recommendation", 2)
        yield from schedule.recommendation(self.footings, points)
        for table in self.tables:
            yield schedule.recommendation_of_table(table, points, display)
            yield pressure_table.basis_of(table, display)
        if self.footings:
            yield Heading("Schedule", 2)
            yield from schedule.schedule(self.footings, points, display)
        if points:
            yield from (Heading("Things to settle", 2), points.as_list())
        yield Heading("In this report", 2)
        titles = ". ".join(appendix_titles)
        yield Text(f"The design values, the logs and the calculations follow. {titles}.")
        results = map(self.analysis.test, self._asked("test"))
        if doubted := [r for r in results if r.errors or r.concerns]:
            yield Text(f"The appendix has warnings on {counted(len(doubted), 'test')}.")
        yield from (signatures("Prepared", "Checked"), NewPage())

    def _summary(self) -> Iterator[PaperBlock]:
        rows = []
        for kind, record in self.subjects:
            if kind not in ("footing", "test"):
                account = account_of(self.analysis, kind, record)
                rows.append([heading_of(kind, account), account.headline, account.tally])
        yield Heading("Summary", 2)
        yield Table(word_columns("Record", "Result", "To check"), rows).without_blank_columns()
        yield appendices.table_of_tests(self.analysis, self._asked("test"))
        yield signatures("Prepared", "Checked")

    def _logs(self) -> Iterator[PaperBlock]:
        for number, hole in enumerate(self._used_holes()):
            account = account_of(self.analysis, "borehole", hole)
            # One footing stands for all those at its depth.
            on_it = (r for r in self.footings if r.record.borehole == hole.id and r.assessment)
            by_depth = {result.record.depth_m: result for result in on_it}
            log = log_with_tests(self.analysis, hole, stressed_by(by_depth.values(), hole))
            pictures = ground.drawn_log(log)
            heading = [] if number else [Heading("Logs", 2)]
            yield Together([*heading, *pictures[:1]])
            yield from pictures[1:]
            if hole.notes:
                yield Text(f"{hole.id}: {hole.notes}")
            for finding in account.finding_texts:
                yield replace(finding, text=f"{hole.id}: {finding.text}")

    def _tests(self) -> Iterator[PaperBlock]:
        supporting = self._supporting_tests()
        for test in reporting(self._asked("test"), self.progress, lambda each: each.id):
            yield appendices.block_of_test(self.analysis, test)
        if supporting:
            table = appendices.table_of_tests(self.analysis, supporting)
            yield Together([Heading("Supporting tests"), table])
        for test in (*self._asked("test"), *supporting):
            self.methods += methods_of_test(self.analysis.test(test))

    def _soils(self) -> Iterator[PaperBlock]:
        """Yield the soils. With footings, leave out those that the design values fully cover."""
        in_full = not self.is_of_footings
        for soil in self._used_soils():
            result = self.analysis.soil(soil)
            says_more = result.pool.tests or result.errors or result.concerns or soil.notes
            if says_more or in_full:
                account = account_of(self.analysis, "soil", soil)
                self.methods += account.method
                yield from appendices.blocks_of_soil(account, result, in_full=in_full)

    def _studies(self) -> Iterator[PaperBlock]:
        subjects = [s for kind in ("correlation", "planes") for s in self.subjects if s[0] == kind]
        for subject in reporting(subjects, self.progress, name_of):
            account = account_of(self.analysis, *subject)
            self.methods += account.method
            yield from appendices.blocks_of_study(self.analysis, subject, account)

    def _other_holes(self) -> Iterator[PaperBlock]:
        used = {hole.id for hole in self._used_holes()}
        others = [hole for hole in self._asked("borehole") if hole.id not in used]
        logs = [log_with_tests(self.analysis, hole) for hole in others]
        yield from ground.logs_side_by_side(logs)
        if broken := [hole.id for hole in others if self.analysis.borehole(hole).errors]:
            yield Text(f"There is an error in the log of {joined_with_and(broken)}.", "warning")
