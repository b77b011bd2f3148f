"""The `geophi` command. `_COMMANDS` names each subcommand's file; `results.py` is the simplest.

A subcommand is loaded only when it is called, so that the app starts at once.
"""

import gc
import io
import sys
from importlib import import_module
from pathlib import Path

import click
from click.exceptions import Exit

from geophi_tui.cli.console import ascii_option, notify, path_type
from geophi_tui.project.examples import EXAMPLES
from geophi_tui.text.errors import InputError
from geophi_tui.version import __version__

_COMMANDS = {
    "calc": "results",
    "plot": "results",
    "import": "importing",
    "bearing": "bearing",
    "report": "deliverables",
    "table": "table",
    "certificate": "deliverables",
    "export": "deliverables",
}


@click.command("open", hidden=True)
@click.argument("project", required=False, type=path_type)
@click.option("--example", type=click.Choice(list(EXAMPLES)), help="Open a copy of an example.")
@ascii_option
def open_app(project: Path | None, example: str | None, ascii_only: bool | None) -> None:
    """Open PROJECT in the app, or start it if there is no such file."""
    if project and example:
        raise click.UsageError("give a PROJECT or an --example, not both")
    if project and not project.suffix and not project.exists():
        raise click.UsageError(
            f"'{project}' is not a command or a file; a new project's name ends in .toml"
        )
    # Start-up makes many objects and frees none, so collecting would only slow it.
    gc.disable()
    from geophi_tui.ui.launch import launch

    sys.exit(launch(project, example, ascii_only))


class _Main(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return open_app
        module = import_module(f"geophi_tui.cli.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, f"{cmd_name}_command")
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*_COMMANDS, "--help", "-h", "--version"):
            args = ["open", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except InputError as error:
            notify(f"Error: {error}")
        except (click.ClickException, Exit, click.Abort, BrokenPipeError, EOFError):
            raise
        except Exception as error:
            from geophi_tui.project.storage.crashlog import log_crash

            for line in log_crash(error, "No file was left half written."):
                notify(line)
        sys.exit(1)


@click.group(
    cls=_Main,
    options_metavar="[PROJECT] [--ascii] [--example NAME]",
    subcommand_metavar="| COMMAND ...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="geophi", message="%(prog)s %(version)s")
def main() -> None:
    """Soil shear tests to c, phi and footing sizes.

    With a PROJECT, or with nothing, geophi opens its app. --ascii keeps to ASCII, and --example
    opens a copy of site, pilani or thessaloniki. Each command has its own --help.

    Exit status: 0 done, perhaps with warnings; 1 bad data; 2 bad usage.
    """
