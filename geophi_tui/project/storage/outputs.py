"""Writing a report, plot or export: whole or not at all, and never over the project."""

from pathlib import Path

from geophi_tui.project.storage.disk import same_file, write_atomically
from geophi_tui.text.errors import InputError, reason


def write_output(path: Path, data: bytes, project_file: Path | None) -> None:
    if project_file and same_file(path, project_file):
        raise InputError(f"{path}: is the project itself; choose another name")
    try:
        write_atomically(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {reason(error)}") from error
