"""Rules that keep the package easy to find one's way in."""

import ast
import re
from collections import Counter
from pathlib import Path

import geophi_tui

MODULES = {
    path: ast.parse(path.read_text("utf-8"))
    for path in Path(geophi_tui.__file__).parent.rglob("*.py")
}


def test_no_two_public_classes_share_a_name():
    names = Counter(
        node.name
        for module in MODULES.values()
        for node in module.body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_every_file_that_the_architecture_page_names_is_there():
    root = Path(__file__).parents[1]
    files = [path.as_posix() for path in (*MODULES, *(root / "tests").rglob("*.py"))]
    named = re.findall(r"`([\w/]+\.py)`", (root / "docs" / "architecture.md").read_text("utf-8"))
    assert named
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []


def test_each_folder_names_a_place_to_start_that_is_there():
    def names_a_neighbour(path):
        said = ast.get_docstring(MODULES[path]) or ""
        beside = (each.name + "/" if each.is_dir() else each.name for each in path.parent.iterdir())
        return any(name in said for name in beside)

    folders = [path for path in MODULES if path.name == "__init__.py"]
    assert [path.parent for path in folders if not names_a_neighbour(path)] == []
