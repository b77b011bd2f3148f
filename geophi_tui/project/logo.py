"""The laboratory's logo, which is a file beside the project."""

from pathlib import Path
from typing import NamedTuple

from geophi_tui.project.decoding import read_bytes
from geophi_tui.project.records import Settings
from geophi_tui.text.errors import InputError

_STARTS_OF_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}


class Logo(NamedTuple):
    """A picture, with its file's name. `kind` is png or jpeg."""

    name: str
    kind: str
    data: bytes


def logo_of(settings: Settings, folder: Path) -> Logo | None:
    """Read the logo, if one is named. Its file is found from the project's `folder`."""
    if not (name := settings.laboratory_logo):
        return None
    try:
        data = read_bytes(folder / Path(name).expanduser())
    except (InputError, ValueError, RuntimeError) as error:
        raise InputError(f"the laboratory's logo cannot be read: {error}") from error
    for start, kind in _STARTS_OF_PICTURES.items():
        if data.startswith(start):
            return Logo(name, kind, data)
    raise InputError(f"the laboratory's logo, {name}, is not a PNG or JPEG file")
