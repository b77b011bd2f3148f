"""What the commands share: common arguments, their checks, and the output streams."""

import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

import click
from rich.cells import cell_len, set_cell_size

from geophi_tui.text.charset import Charset, needs_ascii
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.progress import NamedProgress

_QUIET_SECONDS = 1.0
_SECONDS_APART = 0.1

ascii_option = click.option(
    "--ascii/--no-ascii",
    "ascii_only",
    default=None,
    help="Keep to ASCII. By default the locale and terminal decide.",
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, in SI and unrounded."
)
path_type = click.Path(path_type=Path, readable=False)
project_argument = click.argument("project", type=path_type)


def check_only(only: Sequence[str], kind: str, names: Sequence[str]) -> None:
    for name in only:
        if name not in names:
            raise InputError(f"no {kind} is called '{name}'{suggestion(name, names)}")


def charset(ascii_only: bool | None = None) -> Charset:
    return Charset(needs_ascii() if ascii_only is None else ascii_only)


def page_width() -> int:
    return max(60, min(120, shutil.get_terminal_size().columns - 1)) if sys.stdout.isatty() else 100


def notify(text: str) -> None:
    click.echo(charset()(text), err=True)


def exit_with(errors: Sequence[str]) -> NoReturn:
    for error in errors:
        notify(f"Error: {error}")
    sys.exit(1 if errors else 0)


@contextmanager
def progress_line() -> Iterator[NamedProgress]:
    """Show progress at a terminal once the work has run for a second, and then wipe the line."""
    due, shown = time.monotonic() + _QUIET_SECONDS, ""

    def show(name: str, share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due and sys.stderr.isatty():
            due = time.monotonic() + _SECONDS_APART
            shown = f"{share:4.0%} {set_cell_size(charset()(name), 50)} ctrl+c cancels"
            click.echo(f"\r{shown}\r", nl=False, err=True)

    try:
        yield show
    finally:
        if shown:
            click.echo(f"\r{' ' * cell_len(shown)}\r", nl=False, err=True)
