"""Read the manual's pages, and the files and commands in their examples."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {file.stem: file for file in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}

# A block of CSV or TOML is the file that the paragraph above it names.
_NAMED_FILE = re.compile(r"`([\w-]+\.(csv|toml))`[^`]*```\2\n(.*?)```", re.DOTALL)


def page(name):
    return PAGES[name].read_text("utf-8")


def write_files(name):
    """Write the files that a page shows into the working folder."""
    for file, _, content in _NAMED_FILE.findall(page(name)):
        Path(file).write_text(content, "utf-8")


def console_commands(name):
    """Yield the arguments of each command in a page's console blocks, with the output shown."""
    for block in re.findall(r"(?s)```console\n(.*?)```", page(name)):
        for example in block.split("$ geophi ")[1:]:
            command, output = example.split("\n", 1)
            yield shlex.split(command), output
