"""What the commands share: their output streams and common arguments."""

import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

import click

from geophi_tui.text.charset import Charset, needs_ascii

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


def progress_line() -> Callable[[str, float], None]:
    """A line that a terminal shows once the work has run for a second."""
    start = time.monotonic()

    def show(name: str, share: float) -> None:
        if sys.stderr.isatty() and time.monotonic() - start > 1:
            click.echo(
                f"\r{share:4.0%} {charset()(name)[:50]:50} ctrl+c cancels\r", nl=False, err=True
            )

    return show
