"""What `ui/terminal/` takes from the inside of Textual. Each test fails if that changes."""

import inspect
import re
from pathlib import Path

import pytest
from textual.app import App
from textual.css.stylesheet import Stylesheet
from textual.keys import _character_to_key
from textual.message_pump import MessagePump
from textual.screen import Screen

import geophi_tui
from geophi_tui.ui.terminal import frames
from geophi_tui.ui.terminal.base import TerminalApp
from tests.support.user import User

linux_driver = pytest.importorskip("textual.drivers.linux_driver", exc_type=ImportError)

UI = Path(geophi_tui.__file__).parent / "ui"
LARGE = (120, 40)


def test_private_names_are_used_in_one_folder():
    private = re.compile(r"textual[\w.]*\._|\b(app|screen|node|driver)\._[a-z]")
    files = [path for path in UI.rglob("*.py") if private.search(path.read_text("utf-8"))]
    assert {path.parent.name for path in files} == {"terminal"}


@pytest.mark.parametrize(
    ("owner", "name", "parameters"),
    [
        (App, "_display", ["screen", "renderable"]),
        (App, "_handle_exception", ["error"]),
        (App, "_invalidate_css", []),
        (Screen, "_compositor_refresh", []),
        (Screen, "_on_timer_update", []),
        (Screen, "_refresh_layout", ["size", "scroll"]),
        (linux_driver.LinuxDriver, "_enable_mouse_support", []),
        (linux_driver.LinuxDriver, "_disable_mouse_support", []),
    ],
)
def test_the_private_methods_are_still_there(owner, name, parameters):
    assert list(inspect.signature(getattr(owner, name)).parameters) == ["self", *parameters]


@pytest.mark.parametrize(
    ("method", "names"),
    [
        (Screen._on_timer_update, ["_layout_required", "_scroll_required", "_batch_count"]),
        (Screen._compositor_refresh, ["_compositor._dirty_regions", "_display"]),
        (App.switch_mode, ["_css_update_count", "delay_update"]),
        (App._display, ["_running", "_driver", "render_segments"]),
        (MessagePump.post_message, ["_closing", "_closed"]),
        (linux_driver.LinuxDriver._enable_mouse_support, ["_mouse"]),
        (linux_driver.LinuxDriver.run_input_thread, ["getincrementaldecoder"]),
    ],
)
def test_the_private_attributes_are_still_used(method, names):
    source = inspect.getsource(method)
    assert [name for name in names if not re.search(rf"\b{name}\b", source)] == []


def test_characters_still_have_their_names():
    assert [_character_to_key(each) for each in "a!/"] == ["a", "exclamation_mark", "slash"]


def counting(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: (calls.append(a), method(*a, **k))[1])
    return calls


def test_a_screen_that_comes_back_is_painted_once_and_is_not_restyled(monkeypatch):
    user = User(example="site", size=LARGE)
    parsed = counting(monkeypatch, Stylesheet, "reparse")
    assert "Pooled" in user.press("3") and not parsed
    styled = counting(monkeypatch, Stylesheet, "apply")
    painted = counting(monkeypatch, Screen, "_compositor_refresh")
    assert "t Certificate" in user.press("1")
    assert len(painted) == 1 and len(styled) < 5


def test_a_change_to_ascii_reaches_the_screens_that_were_out_of_sight():
    user = User(example="site", size=LARGE)
    for number in "23456":
        user.press(number)
    user.press("ctrl+p ascii enter")
    from_the_start = User(example="site", size=LARGE, ascii_only=True)
    for number in "123456":
        assert user.press(number) == from_the_start.press(number)


def test_a_frame_that_is_patched_is_the_same_as_one_composed_afresh(monkeypatch):
    user, patched, last = User(example="site", size=LARGE), [], frames.Frames()

    def display(app, screen, update):
        if update is None or screen is not app.screen or app._batch_count:
            return last.miss_an_update() if update else None
        last.changes(update, screen._compositor, app.console)
        afresh = screen._compositor.render_strips()
        patched.append([strip.text for strip in last._strips] == [strip.text for strip in afresh])
        return None

    monkeypatch.setattr(TerminalApp, "_display", display)
    used = counting(monkeypatch, frames, "_patched")
    for key in [
        "down",
        "enter",
        "4",
        "2",
        "土",
        "escape",
        "5",
        "enter",
        "f5",
        "down",
        "n",
        "escape",
        "u",
        "down",
        "escape",
        "e",
        "7",
        "enter",
    ]:
        user.press(key)
    assert len(used) > 8 and all(patched)
