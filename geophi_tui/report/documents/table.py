"""The table of allowable pressure as a document: job, log, design values, table and working."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.footing.pressure_table import PressureTable
from geophi_tui.report.accounts.boreholes import log_with_tests
from geophi_tui.report.accounts.footing import pressure_table
from geophi_tui.report.accounts.footing.open_points import OpenPoints
from geophi_tui.report.blocks import Heading, Text
from geophi_tui.report.documents.ground import design_values, drawn_log, logs_side_by_side
from geophi_tui.report.layout import (
    Document,
    NewPage,
    OnePage,
    PaperBlock,
    Together,
    job_of,
    lines_in,
    signatures,
    title_block,
)
from geophi_tui.text.display import Display

_TITLE = "Table of allowable pressure"
_MOST_LINES = 95
"""A page holds about 65. More than this would be scaled too small to read."""


def block_of_table(table: PressureTable, points: OpenPoints, display: Display) -> PaperBlock:
    heading = Heading(pressure_table.title_of(table), 2)
    return Together([heading, *pressure_table.figures_of(table, points, display)])


def _ground(analysis: Analysis, table: PressureTable) -> Iterator[PaperBlock]:
    """Yield the logs and design values of the holes that decide any cell."""
    deciding = [cell.deciding for cell in table.cells]
    names = {result.record.borehole for result in deciding}
    holes = [hole for hole in analysis.project.borehole if hole.id in names]
    logs = [log_with_tests(analysis, hole) for hole in holes]
    yield Heading("The ground", 2)
    yield from drawn_log(logs[0]) if len(logs) == 1 else logs_side_by_side(logs)
    for hole in holes:
        for note in analysis.borehole(hole).concerns:
            yield Text(f"{hole.id}: {note.shown(analysis.display)}", "warning", "warning")
    yield from design_values(deciding, analysis.display)


def _front_page(analysis: Analysis, table: PressureTable, file_name: str) -> Iterator[PaperBlock]:
    display = analysis.display
    points = pressure_table.points_of(table, display)
    yield from title_block(_TITLE, analysis.project.project, file_name)
    if table.errors:
        yield block_of_table(table, points, display)
        return
    yield from _ground(analysis, table)
    yield block_of_table(table, points, display)
    if points:
        yield from (Heading("To settle"), points.as_list())
    yield from pressure_table.remarks_on(table, display)
    yield signatures("Prepared", "Checked")


def table_document(analysis: Analysis, tables: Sequence[PressureTable], file_name: str) -> Document:
    """Give each table a page, unless it is too long for one, and its worked cell another."""
    blocks: list[PaperBlock] = []
    for table in tables:
        front = list(_front_page(analysis, table, file_name))
        blocks += [OnePage(front)] if lines_in(front) <= _MOST_LINES else [NewPage(), *front]
        if not table.errors and (working := pressure_table.worked_cell(table, analysis.display)):
            blocks.append(OnePage(working))
    return Document(_TITLE, job_of(analysis.project.project), blocks)
