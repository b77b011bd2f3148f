"""Writing a report, an export or a plot to its file."""

from pathlib import Path

from geophi_tui.project.storage.outputs import write_output
from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands import files
from geophi_tui.ui.screens.base import AnyScreen


def store(screen: AnyScreen, path: Path, data: bytes) -> None:
    write_output(path, data, screen.workspace.session.path)
    screen.workspace.say(f"Wrote {path}")


def ask_where_to_write(screen: AnyScreen, title: str, suffix: str, data: bytes) -> None:
    def write(path: Path) -> None:
        if path.suffix.lower() != suffix:
            raise InputError(f"The name must end in {suffix}")
        store(screen, path, data)

    files.ask_for_name(screen, title, files.stem_of(screen) + suffix, write)
