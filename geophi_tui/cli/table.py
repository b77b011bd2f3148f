"""`geophi table`."""

from collections.abc import Sequence
from pathlib import Path

import click
from msgspec.structs import replace

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.footing.pressure_table import PressureTable
from geophi_tui.cli.console import (
    ascii_option,
    charset,
    check_only,
    exit_with,
    json_option,
    page_width,
    path_type,
    progress_line,
    project_argument,
)
from geophi_tui.cli.deliverables import check_output, write_document
from geophi_tui.cli.results import print_json, read_project, save
from geophi_tui.project.records import Footing
from geophi_tui.project.records.footing import TableHoles
from geophi_tui.report.accounts.footing.pressure_table import as_blocks, title_of
from geophi_tui.report.blocks import Block, Heading
from geophi_tui.report.documents.table import table_document
from geophi_tui.report.formats.table_data import tables_as_csv, tables_as_data
from geophi_tui.report.formats.text import as_text
from geophi_tui.report.formats.writing import SUFFIXES
from geophi_tui.text.errors import InputError


def _footings(analysis: Analysis, only: Sequence[str]) -> list[Footing]:
    footings = analysis.project.footing
    check_only(only, "footing", [footing.id for footing in footings])
    chosen = [each for each in footings if (each.id in only if only else each.has_table)]
    if not chosen:
        raise InputError(
            "no footing has a table. Give one table_depths_m and table_widths_m, or name one "
            "with --only"
        )
    return chosen


def _errors(table: PressureTable) -> list[str]:
    """List a table's errors. A size that cannot be worked out counts only if none can."""
    notes = table.errors
    if not notes and all(cell.allowable_kpa is None for cell in table.cells):
        notes = table.cells[0].deciding.errors
    return [f"footing {table.record.id}: {note.message}" for note in notes]


@click.command("table")
@project_argument
@click.option("--only", multiple=True, metavar="FOOTING", help="Its table alone. Repeat for more.")
@click.option(
    "--holes",
    type=click.Choice(["own", "worst", "each"]),
    help="Its own ground, the worst borehole, or each. By default, as the footing says.",
)
@json_option
@click.option("-o", "--output", type=path_type, help="FILE.pdf, .html, .md or .csv.")
@ascii_option
def table_command(
    project: Path,
    only: tuple[str, ...],
    holes: TableHoles | None,
    as_json: bool,
    output: Path | None,
    ascii_only: bool | None,
) -> None:
    """Give the allowable net pressure by depth and width."""
    if as_json and output:
        raise click.UsageError("give --json or -o, not both")
    if output:
        check_output(output, *SUFFIXES, ".csv")
    analysis, _ = read_project(project)
    footings = [replace(f, table_holes=holes or f.table_holes) for f in _footings(analysis, only)]
    with progress_line() as progress:
        tables = [table for footing in footings for table in analysis.tables(footing, progress)]
    if as_json:
        print_json(tables_as_data(tables))
    elif output and output.suffix.lower() == ".csv":
        save(tables_as_csv(tables), output, project)
    elif output:
        write_document(lambda _: table_document(analysis, tables, project.name), output, project)
    else:
        blocks: list[Block] = []
        for table in tables:
            blocks.append(Heading(title_of(table), 2))
            blocks += as_blocks([table], analysis.display, in_full=False)
        click.echo(as_text(blocks, page_width(), charset(ascii_only)), nl=False)
    exit_with(list(dict.fromkeys(error for table in tables for error in _errors(table))))
