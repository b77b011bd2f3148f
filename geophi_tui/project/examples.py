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
    """In an installed copy the examples lie in the package; in a checkout, in `projects/`."""
    here = Path(__file__).parent
    installed = here / "examples_data" / f"{name}.toml"
    return installed if installed.exists() else here.parent.parent / "projects" / f"{name}.toml"


def open_example(name: str) -> "Session":
    """A copy with no file of its own, with any edits that were left unsaved in an earlier one."""
    from geophi_tui.project.storage.files import load_project
    from geophi_tui.project.storage.session import Session

    return Session.untitled(load_project(example_path(name)), f"{name} (example)")
