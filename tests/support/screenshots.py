"""Retake screenshots/ from the running app: `python -m tests.support.screenshots`."""

import os
import re
import tempfile
from pathlib import Path

from tests.support.user import User

FOLDER = Path(__file__).parents[2] / "screenshots"
SMALL, LARGE = (80, 24), (120, 40)
SHOTS = {
    "tests": ("site", "", LARGE),
    "readings": ("site", "down r", LARGE),
    "planes": ("thessaloniki", "", LARGE),
    "soils": ("site", "3", LARGE),
    "footings": ("site", "4 down down", LARGE),
    "correlate": ("pilani", "", LARGE),
    "tests-80x24": ("site", "enter", SMALL),
    "footings-80x24-light": ("site", "4 m ctrl+p light enter", SMALL),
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


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    for name, scene in SHOTS.items():
        (FOLDER / f"{name}.svg").write_text(take(*scene), "utf-8")
