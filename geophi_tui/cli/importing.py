"""`geophi import`."""

import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from geophi_tui.cli.console import charset, notify, path_type, progress_line
from geophi_tui.cli.import_advice import advice
from geophi_tui.exchange import mappings
from geophi_tui.exchange.importing import import_sources
from geophi_tui.exchange.loads.case_names import CHOICES
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import UnclearError, parse_setting
from geophi_tui.exchange.sources import Source
from geophi_tui.exchange.summary import Message, Outcome
from geophi_tui.exchange.table_kinds import KINDS, QUANTITIES
from geophi_tui.exchange.tables.layout import parse_choice
from geophi_tui.exchange.tables.vocabulary import FIELDS
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.project.storage.session import Session
from geophi_tui.text.errors import InputError, reason, suggestion


def _options(flags: dict[str, Any]) -> Options:
    """Make `Options` of the flags, which have the names of its fields."""
    settings = _pairs(flags["settings"], "--set", parse_setting)
    parsed = {
        "type": settings.pop("type", flags["type"]),
        "test": settings.pop("id", None) or parse_setting("notes", flags["test"]),
        "correlation": parse_setting("notes", flags["correlation"]),
        "columns": _pairs(flags["columns"], "--column", _column_choice),
        "settings": settings,
        "decimal": {"point": ".", "comma": ","}.get(flags["decimal"]),
        "hole": parse_setting("notes", flags["hole"]),
        "cases": _pairs(flags["cases"], "--case", _case_choice),
    }
    return Options(**flags | parsed)


def _pairs(items: tuple[str, ...], flag: str, parse: Callable[[str, str], Any]) -> dict[str, Any]:
    parsed = {}
    for item in items:
        key, equals, value = item.rpartition("=") if flag != "--set" else item.partition("=")
        try:
            # A later answer about a column or a case takes the place of an earlier one.
            if not equals or (flag == "--set" and key.strip() in parsed):
                raise InputError(f"'{item}' needs the form NAME=VALUE, each key once")
            parsed[key.strip()] = parse(key.strip(), value)
        except InputError as error:
            raise click.BadParameter(charset()(str(error)), param_hint=flag) from error
    return parsed


def _column_choice(_: str, choice: str) -> str:
    """Check a choice as far as can be done before the kind of table is known."""
    quantity = choice.partition(":")[0].strip().lower()
    if quantity not in QUANTITIES:
        hint = suggestion(quantity, QUANTITIES) or "; import with no --column to see what fits"
        raise InputError(f"'{quantity}' is not a quantity{hint}")
    if quantity in FIELDS:
        parse_choice(choice)
    return choice


def _case_choice(_: str, kind: str) -> str:
    if kind.strip().lower() not in CHOICES:
        raise InputError(f"'{kind}' is not one of {', '.join(CHOICES)}")
    return kind.strip().lower()


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=path_type)
@click.option(
    "--into", required=True, type=path_type, metavar="PROJECT", help="Created if need be."
)
@click.option("--type", type=click.Choice(list(TEST_TYPES), case_sensitive=False))
@click.option("--test", default="", metavar="ID", help="The test that the specimens go into.")
@click.option("--correlation", default="", metavar="ID", help="Where phi-SBC samples go.")
@click.option(
    "--like", default="", metavar="FOOTING", help="The footing that those made from loads are like."
)
@click.option("--kind", type=click.Choice(list(KINDS)), help="What a table holds.")
@click.option("--hole", default="", metavar="ID", help="The borehole of a log that names none.")
@click.option(
    "--case",
    "cases",
    multiple=True,
    metavar="NAME=KIND",
    help=f"Say that a load case is {', '.join(CHOICES[:-1])}; or =skip.",
)
@click.option(
    "--up",
    type=click.Choice(["y", "z"], case_sensitive=False),
    help="The vertical axis of reactions.",
)
@click.option(
    "--down",
    type=click.Choice(["positive", "negative"]),
    help="The sign of a load that presses down.",
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="COLUMN=QUANTITY[:UNIT]",
    help="Say what a column, by heading or number from 1, holds; or =skip.",
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="Give a key to all the tests; or a shape, depth_m and borehole to footings.",
)
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark.")
@click.option("--sheet", default="", metavar="NAME", help="Read only this sheet of a workbook.")
@click.option("--swap-pore", is_flag=True, help="Exchange back and pore pressures that look so.")
@click.option("--mapping", metavar="NAME", help="Read the columns as a saved mapping does.")
@click.option("--save-mapping", metavar="NAME", help="Keep these answers about the columns.")
@click.option("--verbose", is_flag=True, help="Name every place in the summary.")
def import_command(
    files: tuple[Path, ...],
    into: Path,
    mapping: str | None,
    save_mapping: str | None,
    verbose: bool,
    **flags: Any,
) -> None:
    """Add AGS files, tests, readings, bore logs or column loads to a project."""
    options = _options(flags)
    sources = [Source.of(path) for path in files]
    if mapping is not None:
        options = mappings.apply(mapping, sources, options)
    offers = [] if mapping or options.columns else list(mappings.offered(sources, options.sheet))
    offer = " or ".join(f"--mapping {shlex.quote(name)}" for name in offers)
    session = Session.open(into)
    try:
        outcome = _import(session, sources, options)
    except UnclearError as error:
        for line in (f"Error: {error}", *advice(error.question)):
            notify(line)
        if offer:
            notify(f"Or add what was saved for these headings: {offer}")
        sys.exit(1)
    except OSError as error:
        raise InputError(f"{into}: cannot be saved: {reason(error)}") from error
    finally:
        session.release()
    if offer:
        unused = f"read without what was saved for these headings, {offer}"
        outcome.decisions.insert(0, Message(sources[0].name, unused))
    for line in outcome.lines(whole=verbose):
        click.echo(charset()(line))
    if outcome.lines() != outcome.lines(whole=True) and not verbose:
        click.echo("--verbose names them all.")
    if save_mapping is not None:
        mappings.save(save_mapping, sources, options)
        click.echo(charset()(f"Saved the mapping '{save_mapping}'."))


def _import(session: Session, sources: list[Source], options: Options) -> Outcome:
    for notice in session.alerts + session.notices:
        notify(f"Note: {notice}")
    if session.read_only:
        raise InputError(f"{session.read_only}; import there, or wait until it is closed")
    if session.restored:
        raise InputError(f"{session.title} has unsaved edits; open it, and save or discard them")
    with progress_line() as progress:
        outcome = import_sources(sources, options.into(session.project), progress)
    if outcome.other_site and sys.stdin.isatty() and sys.stderr.isatty():
        click.confirm(charset()(f"{outcome.other_site}. Import it?"), abort=True, err=True)
    if outcome.project is not session.project or session.file_bytes is None:
        if session.save_risk() == "comments":
            notify(f"Note: saving drops the hand-written comments in {session.title}")
        # Straight to the file, past the journal: a failed import must leave nothing to restore.
        session.project = outcome.project
        if kept := session.save(despite="comments"):
            notify(f"Note: the original is kept as {kept}")
    return outcome
