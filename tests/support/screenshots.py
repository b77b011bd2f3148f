"""Retake screenshots/ from the running app: `python -m tests.support.screenshots`."""

import os
import re
import subprocess
import tempfile
from contextlib import chdir, contextmanager
from pathlib import Path

from geophi_tui.project.examples import example_path
from tests.support.manual import ROOT, console_commands, write_files
from tests.support.terminal import GEOPHI
from tests.support.user import User

FOLDER = ROOT / "screenshots"
SMALL, LARGE = (80, 24), (120, 40)
SHOTS = {
    "first-test": (
        None,
        "u k n 1 0.5 enter 1.42 enter 1 enter 2.31 enter 1.5 enter 3.26 enter",
        SMALL,
    ),
    "reactions": ("site", "4 i reactions enter", SMALL),
    "tests": ("site", "", LARGE),
    "readings": ("site", "down r", LARGE),
    "planes": ("thessaloniki", "", LARGE),
    "soils": ("site", "3", LARGE),
    "footings": ("site", "4 end", LARGE),
    "to-settle": ("site", "4 end g", SMALL),
    "ground": ("site", "6", LARGE),
    "correlate": ("pilani", "", LARGE),
    "logs-side-by-side": ("site", "6 b", SMALL),
    "tests-80x24": ("site", "enter", SMALL),
    "footings-80x24-light": ("site", "4 down down ctrl+p light enter", SMALL),
    "mohr-80x24-ascii": ("site", "ctrl+p ascii enter p", SMALL),
}


@contextmanager
def scratch_folder():
    """Work in an empty folder, with fresh preferences."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["GEOPHI_HOME"] = f"{folder}/.home"
        yield


def take(example, script, size):
    """Return an SVG of the app after these keys. The files of the page on importing are at hand."""
    with scratch_folder():
        write_files("importing")
        user = User(None if example else Path("sheet.toml"), example=example, size=size)
        user.press(script)
        picture = user.picture()
        User.all_leave()
    # Without its web fonts the picture needs no network.
    return re.sub(r"@font-face\s*{.*?}", "", picture, flags=re.DOTALL)


def page_of(name, number, command, project, *flags):
    """Save one page of a command's PDF as a picture. This needs pdftoppm, from Poppler."""
    with tempfile.TemporaryDirectory() as folder:
        paper = f"{folder}/paper.pdf"
        subprocess.run([*GEOPHI, command, project, *flags, "-o", paper], check=True)
        page = ["-f", str(number), "-singlefile", "-r", "90", "-png"]
        subprocess.run(["pdftoppm", *page, paper, FOLDER / name], check=True)


def take_readme_job():
    with scratch_folder():
        write_files("README")
        for arguments, _ in console_commands("README"):
            subprocess.run([*GEOPHI, *arguments], check=True)
        page_of("job-summary", 1, "report", "job.toml")
        page_of("job-sheet", 3, "report", "job.toml")


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    for name, scene in SHOTS.items():
        (FOLDER / f"{name}.svg").write_text(take(*scene), "utf-8")
    site = example_path("site")
    page_of("certificate", 1, "certificate", site, "--only", "BH1-4.5")
    page_of("report", 1, "report", site)
    page_of("logs", 2, "report", site)
    page_of("sheet", 3, "report", site)
    page_of("table", 1, "table", ROOT / "projects" / "school.toml")
    take_readme_job()
