"""The bundled example projects."""

from pathlib import Path

EXAMPLES = {
    "site": "a made-up site investigation that fills every screen",
    "pilani": "SBC against φ, from Kumar (2015)",
    "thessaloniki": "failure planes against Mohr circles",
}


def example_path(name: str) -> Path:
    """In an installed copy the examples lie in the package; in a checkout, in `projects/`."""
    here = Path(__file__).parent
    installed = here / "examples_data" / f"{name}.toml"
    return installed if installed.exists() else here.parent.parent / "projects" / f"{name}.toml"
