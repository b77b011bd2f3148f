"""What the commands share: their output streams and common arguments."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from rich.cells import cell_len, set_cell_size

from geophi_tui.text.charset import Charset, needs_ascii
from geophi_tui.text.progress import NamedProgress

_QUIET_SECONDS = 1.0
_SECONDS_APART = 0.1

ascii_option = click.option(
    "--ascii/--no-ascii",
    "ascii_only",
    default=None,
    help="Keep to ASCII. By default the locale and terminal decide.",
)
path_type = click.Path(path_type=Path, readable=False)
project_argument = click.argument("project", type=path_type)


def charset(ascii_only: bool | None = None) -> Charset:
    return Charset(needs_ascii() if ascii_only is None else ascii_only)


def page_width() -> int:
    return max(60, min(120, shutil.get_terminal_size().columns - 1)) if sys.stdout.isatty() else 100


def complain(text: str) -> None:
    """One line of message, on standard error."""
    click.echo(charset()(text), err=True)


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
