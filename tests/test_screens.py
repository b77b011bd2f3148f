"""Each screen as Textual draws it after real keys. `pytest --snapshot-update` renews them."""

import asyncio

import pytest

from geophi_tui.ui.app import GeophiApp
from geophi_tui.ui.launch import start
from tests.support.user import keys_of

SCENES = {
    "tests": "enter right",
    "readings": "down r",
    "planes": "2 down",
    "soils": "3 v",
    "footings": "4 m",
    "correlate": "5",
}


def drawn(script, size, *, example="site", ascii_only=False):
    async def run():
        app = GeophiApp(start(None, example, ascii_only))
        async with app.run_test(size=size) as pilot:
            await pilot.press(*keys_of(script))
            await pilot.pause()
            surface = app.query_one("Surface")
            assert app.crash is None
            return "\n".join(surface.render_line(y).text.rstrip() for y in range(size[1]))

    return asyncio.run(run())


@pytest.mark.parametrize("size", [(80, 24), (120, 40)], ids=["80x24", "120x40"])
@pytest.mark.parametrize("scene", SCENES)
def test_screen(snapshot, scene, size):
    assert drawn(SCENES[scene], size) == snapshot


def test_ascii(snapshot):
    assert drawn("1", (80, 24), ascii_only=True) == snapshot


@pytest.mark.parametrize("number", "12345")
def test_an_empty_screen_says_which_key_to_press(number):
    assert "n  " in drawn(f"n {number}", (80, 24), example=None).split("yet.")[1]
