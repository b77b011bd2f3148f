"""The bundled example projects."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geophi_tui.project.storage.session import Session

EXAMPLES = {
    "site": "a made-up site investigation",
    "pilani": "SBC against φ, from Kumar (2015)",
    "thessaloniki": "failure planes against Mohr circles",
}


def example_path(name: str) -> Path:
    """Return an example's file: in the package if installed, or in a checkout's `projects/`."""
    here = Path(__file__).parent
    installed = here / "examples_data" / f"{name}.toml"
    return installed if installed.exists() else here.parent.parent / "projects" / f"{name}.toml"


def open_example(name: str) -> "Session":
    """Open a copy of an example, restoring any edits left unsaved in an earlier copy."""
    from geophi_tui.project.storage.python_api import load_project
    from geophi_tui.project.storage.session import Session

    return Session.untitled(load_project(example_path(name)), f"{name} (example)")
