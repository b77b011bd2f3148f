"""Retake screenshots/ from the running app: `python -m tests.support.screenshots`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from geophi_tui.ui.app import GeophiApp
from geophi_tui.ui.launch import start
from tests.support.user import keys_of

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


async def take(name, example, script, size):
    app = GeophiApp(start(None, example, False))
    async with app.run_test(size=size) as pilot:
        await pilot.press(*keys_of(script))
        await pilot.pause(0.3)
        picture = app.export_screenshot(title="geophi")
    # Without its web fonts the picture needs no network.
    picture = re.sub(r"@font-face\s*{.*?}", "", picture, flags=re.DOTALL)
    (FOLDER / f"{name}.svg").write_text(picture, "utf-8")


os.environ.pop("NO_COLOR", None)
for shot, scene in SHOTS.items():
    with tempfile.TemporaryDirectory() as home:
        os.environ["GEOPHI_HOME"] = home
        asyncio.run(take(shot, *scene))
