"""`geophi report`, `geophi certificate` and `geophi export`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from geophi_tui.analysis.engine import Analysis
from geophi_tui.cli.console import (
    charset,
    check_only,
    exit_with,
    notify,
    path_type,
    progress_line,
    project_argument,
)
from geophi_tui.cli.results import errors_in, read_project, save
from geophi_tui.exchange.ags import writing as ags_export
from geophi_tui.project import edits
from geophi_tui.project.logo import logo_of
from geophi_tui.project.storage.outputs import write_output
from geophi_tui.report.accounts.subjects import every_subject, subjects_named
from geophi_tui.report.documents.certificate import certificates
from geophi_tui.report.documents.report import report
from geophi_tui.report.formats.csv import as_csv
from geophi_tui.report.formats.writing import SUFFIXES, render
from geophi_tui.report.layout import Document
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress


def check_output(output: Path, *suffixes: str) -> None:
    if output.suffix.lower() not in suffixes:
        raise click.BadParameter(f"the name must end in {' or '.join(suffixes)}", param_hint="-o")


def write_document(build: Callable[[NamedProgress], Document], output: Path, project: Path) -> None:
    warnings: list[str] = []
    with progress_line() as progress:
        data = render(build(progress), output, partial(progress, output.name), warnings.append)
    for warning in warnings:
        notify(f"Warning: {warning}")
    save(data, output, project)


@click.command("certificate")
@project_argument
@click.option("-o", "--output", required=True, type=path_type, help="FILE.pdf, .html or .md.")
@click.option("--only", multiple=True, metavar="TEST", help="Certify this test. Repeat for more.")
def certificate_command(project: Path, output: Path, only: tuple[str, ...]) -> None:
    """Write a one-page certificate for each test."""
    check_output(output, *SUFFIXES)
    analysis, _ = read_project(project)
    check_only(only, "test", [test.id for test in analysis.project.test])
    tests = [test for test in analysis.project.test if not only or test.id in only]
    logo = logo_of(analysis.project.project, project.parent)
    write_document(lambda progress: certificates(analysis, tests, logo), output, project)
    exit_with(errors_in(analysis, tests))


@click.command("report")
@project_argument
@click.option("-o", "--output", required=True, type=path_type, help="FILE.pdf, .html or .md.")
@click.option(
    "--only",
    multiple=True,
    metavar="ID",
    help="Report this record and those it rests on. Repeat for more.",
)
def report_command(project: Path, output: Path, only: tuple[str, ...]) -> None:
    """Write a report that can be checked by hand."""
    check_output(output, *SUFFIXES)
    analysis, data = read_project(project)
    subjects = subjects_named(analysis, only) if only else every_subject(analysis)
    write_document(partial(report, analysis, subjects, project.name, data), output, project)
    exit_with(errors_in(analysis, [record for _, record in subjects] if only else None))


def _ask_for_keys(analysis: Analysis) -> None:
    """At a terminal, ask for each missing location and depth. They go into the export alone."""
    for index in ags_export.lacking_keys(analysis.project):
        test = analysis.project.test[index]
        for key in ("location", "depth_m"):
            while getattr(analysis.project.test[index], key) in ("", None):
                answer = click.prompt(charset()(f"{key} of test {test.id}"), err=True)
                try:
                    value = test.fields()[key].parse(answer)
                    analysis.project = edits.put(analysis.project, ("test", index, key), value)
                except InputError as error:
                    notify(str(error))


@click.command("export")
@project_argument
@click.option("-o", "--output", required=True, type=path_type, help="FILE.csv or FILE.ags.")
@click.option(
    "--project-id", "proj_id", help="AGS PROJ_ID; by default the imported one, or the name."
)
@click.option("--producer", "tran_prod", help="AGS TRAN_PROD.")
@click.option("--recipient", "tran_recv", help="AGS TRAN_RECV.")
@click.option("--status", "tran_stat", help="AGS TRAN_STAT; by default Draft.")
def export_command(project: Path, output: Path, **flags: str | None) -> None:
    """Write the results as CSV, or the tests and boreholes as AGS4."""
    check_output(output, ".csv", ".ags")
    stated = {key.upper(): value for key, value in flags.items() if value is not None}
    is_csv = output.suffix.lower() == ".csv"
    if is_csv and stated:
        raise click.UsageError("the project ID, producer, recipient and status are only for AGS")
    analysis, _ = read_project(project)
    if is_csv:
        with progress_line() as progress:
            table = as_csv(analysis, progress)
        save(table, output, project)
        exit_with(errors_in(analysis))
    if sys.stdin and sys.stdin.isatty():
        _ask_for_keys(analysis)
    transmission = ags_export.transmission_defaults(analysis.project, project.stem) | stated
    export = ags_export.export_ags(analysis, transmission)
    write_output(output, export.as_bytes(), project)
    for remark in export.remarks:
        notify(f"Note: {remark}")
    details = (f"{label} '{transmission[key]}'" for key, label in ags_export.TRANSMISSION.items())
    notify(f"Wrote {output}, with {', '.join(details)}")
    sys.exit(1 if export.incomplete else 0)
