"""Footings that are like another. A typed value stands, even where it equals the default."""

from pathlib import Path

import pytest

from geophi_tui import InputError, load_project, save_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import edits, tomlfile
from geophi_tui.project.patterns import DEFAULTS
from geophi_tui.project.records import FORMAT, Footing, Project
from tests.support.user import User

UNUSUAL = {
    "method": "vesic",
    "shape": "square",
    "strength_basis": "characteristic",
    "strength_use": "undrained",
    "safety_factor": 2.5,
    "safety_on": "gross",
    "horizontal_action": "permanent",
    "settlement_limit_mm": 50.0,
    "rigid": True,
}
PROJECT = Project(FORMAT, footing=(Footing("P", **UNUSUAL), Footing("C", like="P")))


def taken(project, key):
    return getattr(Analysis(project).resolved(project.footing[1]), key)


@pytest.mark.parametrize("key", DEFAULTS)
def test_a_typed_default_stands_through_a_save_until_it_is_cleared(key):
    assert taken(PROJECT, key) == UNUSUAL[key]
    typed = edits.set_field(PROJECT, ("footing", 1), key, DEFAULTS[key])
    written = tomlfile.dumps(typed)
    assert tomlfile.loads(written, "p") == typed and "typed_defaults" not in written
    assert taken(typed, key) == DEFAULTS[key]
    cleared = edits.set_field(typed, ("footing", 1), key, None)
    assert tomlfile.loads(tomlfile.dumps(cleared), "p") == PROJECT


def test_a_default_that_was_typed_before_the_pattern_was_named_stands():
    alone = edits.put(PROJECT, ("footing", 1, "like"), "")
    typed = edits.set_field(alone, ("footing", 1), "safety_factor", 3.0)
    assert taken(edits.set_field(typed, ("footing", 1), "like", "P"), "safety_factor") == 3


def test_the_file_has_no_key_for_it():
    with pytest.raises(InputError, match="unknown key typed_defaults"):
        tomlfile.loads('format = 3\n[[footing]]\nid = "F"\ntyped_defaults = ["rigid"]', "p")


@pytest.mark.slow
def test_typing_and_clearing_a_default_in_the_app():
    save_project(PROJECT, "p.toml")
    user = User(Path("p.toml"), size=(120, 40))
    assert "(P: square)" in user.press("down e down down")
    assert "(P: square)" not in user.press("strip enter ctrl+s")
    assert taken(load_project("p.toml"), "shape") == "strip"
    assert "(P: square)" in user.press("escape e down down delete")
