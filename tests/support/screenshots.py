"""Retake screenshots/ from the running app: `python -m tests.support.screenshots`."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from geophi_tui.project.examples import example_path
from tests.support.terminal import GEOPHI
from tests.support.user import User

FOLDER = Path(__file__).parents[2] / "screenshots"
SMALL, LARGE = (80, 24), (120, 40)
SHOTS = {
    "tests": ("site", "", LARGE),
    "readings": ("site", "down r", LARGE),
    "planes": ("thessaloniki", "", LARGE),
    "soils": ("site", "3", LARGE),
    "footings": ("site", "4 end", LARGE),
    "to-settle": ("site", "4 end g", SMALL),
    "ground": ("site", "6", LARGE),
    "correlate": ("pilani", "", LARGE),
    "logs-side-by-side": ("site", "6 b", SMALL),
    "empty-80x24": (None, "n 6", SMALL),
    "tests-80x24": ("site", "enter", SMALL),
    "footings-80x24-light": ("site", "4 down down ctrl+p light enter", SMALL),
    "mohr-80x24-ascii": ("site", "ctrl+p ascii enter p", SMALL),
}


def take(example, script, size):
    with tempfile.TemporaryDirectory() as home:
        os.environ["GEOPHI_HOME"] = home
        user = User(example=example, size=size)
        user.press(script)
        picture = user.picture()
        User.all_leave()
    # Without its web fonts the picture needs no network.
    return re.sub(r"@font-face\s*{.*?}", "", picture, flags=re.DOTALL)


def page_of(name, number, command, project, *flags):
    """It needs pdftoppm, from Poppler."""
    with tempfile.TemporaryDirectory() as folder:
        paper = f"{folder}/paper.pdf"
        subprocess.run([*GEOPHI, command, project, *flags, "-o", paper], check=True)
        page = ["-f", str(number), "-singlefile", "-r", "90", "-png"]
        subprocess.run(["pdftoppm", *page, paper, FOLDER / name], check=True)


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    for name, scene in SHOTS.items():
        (FOLDER / f"{name}.svg").write_text(take(*scene), "utf-8")
    site = example_path("site")
    page_of("certificate", 1, "certificate", site, "--only", "BH1-4.5")
    page_of("report", 1, "report", site)
    page_of("logs", 2, "report", site)
    page_of("sheet", 3, "report", site)
    page_of("table", 1, "table", FOLDER.parent / "projects" / "school.toml")
