"""`geophi calc` and `geophi plot`, with the reading and saving that other commands share."""

import json
from collections.abc import Sequence
from pathlib import Path

import click

from geophi_tui.analysis.engine import Analysis
from geophi_tui.cli.console import (
    ascii_option,
    charset,
    exit_with,
    json_option,
    notify,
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
        notify(f"Note: {remark}")
    if journal_path(path).exists():
        notify(f"Note: {path} has unsaved edits in the app; this is the file as last saved")
    return Analysis(project), data


def save(data: bytes, output: Path, project: Path) -> None:
    write_output(output, data, project)
    notify(f"Wrote {output}")


def errors_in(analysis: Analysis, only: Sequence[object] | None = None) -> list[str]:
    return [
        f"{kind} {record.id}: {error.message}"
        for kind in RECORD_KINDS
        for record in records_of(analysis.project, kind)
        if only is None or any(record is each for each in only)
        for error in analysis.result(record).errors
    ]


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=1, allow_nan=False))


@click.command("calc")
@project_argument
@json_option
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
        notify(f"{project} has no records yet")
    exit_with(errors_in(analysis))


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
        notify(f"Note: this is {subject[0]}:{record}; there is also {others[0][0]}:{record}")
    account = account_of(analysis, *subject)
    plots = {plot.name: plot for plot in account.plots}
    if figure is not None and figure not in plots:
        raise InputError(f"{record} has no figure '{figure}'; it has {', '.join(plots)}")
    name = figure or next(iter(plots))
    built = plots.pop(name).build()
    if built.blank:
        errors = account.findings.errors
        raise InputError(f"{record}: {errors[0].message if errors else built.empty}")
    style, width = charset(ascii_only), page_width()
    if output:
        save(saving.figure_file(built, output, style), output, project)
    else:
        click.echo(terminal.as_text(built, width, 23 if width < 100 else 30, style), nl=False)
        click.echo(text.as_text(account.summary + account.notes, width, style), nl=False)
    if plots and figure is None:
        notify(f"Other figures, with --figure: {', '.join(plots)}")
    exit_with(errors_in(analysis, [subject[1]]))
