"""`geophi calc` and `geophi plot`."""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import click

from geophi_tui.analysis.engine import Analysis
from geophi_tui.cli.console import (
    ascii_option,
    charset,
    complain,
    page_width,
    path_type,
    progress_line,
    project_argument,
)
from geophi_tui.project.decoding import read_bytes
from geophi_tui.project.records import RECORD_KINDS, records_of
from geophi_tui.project.storage.journal import journal_path
from geophi_tui.project.storage.outputs import write_output
from geophi_tui.project.storage.session import parse_project
from geophi_tui.report.accounts.subjects import account_of, every_subject, subjects_named
from geophi_tui.report.documents import calc
from geophi_tui.report.formats import text
from geophi_tui.report.formats.json import results_of
from geophi_tui.text.errors import InputError


def read_project(path: Path) -> tuple[Analysis, bytes]:
    data = read_bytes(path)
    project, remark = parse_project(data, str(path))
    if remark:
        complain(f"Note: {remark}")
    if journal_path(path).exists():
        complain(f"Note: {path} has unsaved edits in the app; this is the file as last saved")
    return Analysis(project), data


def finish(analysis: Analysis, counts: Callable[[object], bool] = lambda record: True) -> None:
    """Name the errors of each record that `counts`, and exit with 1 if there are any."""
    errors = [
        f"Error: {table} {record.id}: {note.message}"
        for table in RECORD_KINDS
        for record in filter(counts, records_of(analysis.project, table))
        for note in analysis.result(record).errors
    ]
    for error in errors:
        complain(error)
    sys.exit(1 if errors else 0)


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=1, allow_nan=False))


@click.command("calc")
@project_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI and unrounded.")
@ascii_option
def calc_command(project: Path, as_json: bool, ascii_only: bool | None) -> None:
    """Print every result of PROJECT."""
    analysis, _ = read_project(project)
    if as_json:
        with progress_line() as progress:
            results = results_of(analysis, progress)
        print_json(results)
    elif subjects := every_subject(analysis):
        with progress_line() as progress:
            blocks = calc.results(analysis, subjects, progress)
            printed = text.as_text(blocks, page_width(), charset(ascii_only))
        click.echo(printed, nl=False)
    else:
        complain(f"{project} has no records yet")
    finish(analysis)


@click.command("plot")
@project_argument
@click.argument("record", metavar="ID")
@click.option(
    "--figure", metavar="NAME", help="Which of the record's figures; by default the first."
)
@click.option("-o", "--output", type=path_type, help="Save as .txt, .svg or .png.")
@ascii_option
def plot_command(
    project: Path, record: str, figure: str | None, output: Path | None, ascii_only: bool | None
) -> None:
    """Plot a test, soil, footing or correlation, a series, or `planes`."""
    from geophi_tui.plots import saving, terminal

    analysis, _ = read_project(project)
    subject, *others = subjects_named(analysis, [record])
    if others:
        complain(f"Note: this is {subject[0]}:{record}; there is also {others[0][0]}:{record}")
    account = account_of(analysis, *subject)
    plots = {plot.name: plot for plot in account.plots}
    if figure is not None and figure not in plots:
        raise InputError(f"{record} has no figure '{figure}'; it has {', '.join(plots)}")
    name = figure or next(iter(plots))
    built = plots.pop(name).build()
    if built.blank:
        errors = account.findings.errors
        raise InputError(f"{record}: {errors[0].message if errors else built.empty}")
    if output:
        write_output(output, saving.figure_file(built, output, charset(ascii_only)), project)
        complain(f"Wrote {output}")
    else:
        style, width = charset(ascii_only), page_width()
        click.echo(terminal.as_text(built, width, 23 if width < 100 else 30, style), nl=False)
        click.echo(text.as_text(account.summary + account.notes, width, style), nl=False)
    if plots and figure is None:
        complain(f"Other figures, with --figure: {', '.join(plots)}")
    finish(analysis, lambda other: other is subject[1])
