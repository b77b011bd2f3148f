"""The manual's commands, keys and examples, run as they stand."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import geophi_tui
from geophi_tui.exchange.ground.log_columns import LOG
from geophi_tui.exchange.loads.columns import LOADS_VOCABULARY
from geophi_tui.exchange.tables.vocabulary import FIELDS
from geophi_tui.project.readings import COLUMNS
from tests.support import reference
from tests.support.manual import PAGES, ROOT, console_commands, page, write_files
from tests.support.published import FOOTINGS
from tests.support.user import User


def pages_with(text):
    return [name for name in PAGES if text in page(name)]


@pytest.fixture(autouse=True)
def examples(own_folders):
    shutil.copytree(ROOT / "projects", "projects")


@pytest.mark.slow
@pytest.mark.parametrize("name", pages_with("| Press |"))
def test_the_keys_of_an_example_show_what_it_says(name, geophi):
    steps = 0
    for line in page(name).splitlines():
        words = line.split()
        if line.startswith("    geophi export"):
            geophi(*words[1:])
        elif line.startswith("    geophi"):
            user = User(example=words[2]) if words[1] == "--example" else User(Path(words[1]))
        elif step := re.fullmatch(r"\| `([^`]+)` \|[^|]*\| `([^`]+)` \|", line):
            assert step[2] in user.press(step[1]), user.screen
            steps += 1
    tables = re.findall(r"\| Press \|.*\n.*\n((?:\|.*\n)+)", page(name))
    assert steps == "".join(tables).count("\n")
    if "`Wrote`" in page(name):
        assert list(Path().glob("*.pdf"))


@pytest.mark.slow
@pytest.mark.parametrize("name", pages_with("```console"))
def test_the_commands_of_an_example_print_what_it_shows(name, geophi):
    """A line of three dots stands for any number of lines."""
    write_files(name)
    commands = list(console_commands(name))
    assert commands
    for arguments, shown in commands:
        printed = geophi(*arguments, status=1 if shown.startswith("Error") else 0).output
        pattern = r"(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        assert re.fullmatch(pattern, printed), printed


@pytest.mark.slow
def test_the_example_of_reactions_makes_one_footing():
    write_files("importing")
    user = User(example="site")
    assert "Added 1 footing" in user.press("4 i reactions enter enter")
    footing = user.project.footing[-1]
    assert (footing.id, footing.like) == ("A1", "Pad A")


@pytest.mark.slow
def test_the_command_lines(geophi):
    commands = re.findall(r"(?m)^    geophi (.+)$", page("command-line"))
    assert len(commands) > 10
    for command in commands:
        assert geophi(*shlex.split(command)).output


def test_the_python_examples():
    text = page("command-line")
    found = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert (found.failed, found.attempted > 10) == (0, True)
    assert all(name in text and getattr(geophi_tui, name) for name in geophi_tui.__all__)


def test_every_key_of_the_project_file_is_listed():
    text = page("project-file")
    assert reference.renewed(text) == text, "python -m tests.support.reference renews the tables"
    assert [key for key in COLUMNS if f"`{key}`" not in text] == []


def test_every_action_and_quantity_is_listed():
    assert reference.with_actions(page("keys")) == page("keys")
    names = (*FIELDS, *LOG.fields, *LOADS_VOCABULARY.fields)
    assert [name for name in names if f"`{name}`" not in page("importing")] == []


@pytest.mark.parametrize("source", FOOTINGS)
def test_the_validation_page_gives_todays_answers(source):
    inputs, theirs = FOOTINGS[source]
    ours = geophi_tui.bearing_capacity(**inputs).q_ult_gross_kpa
    assert re.search(
        rf"\| {re.escape(source)} \|.*\| {theirs} \| {ours:.1f} \|", page("validation")
    )


def anchors_in(file):
    headings = re.findall(r"(?m)^#+ (.+)$", file.read_text("utf-8"))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_links_lead_to_a_file_and_a_heading():
    for name, file in PAGES.items():
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page(name)):
            target = file.parent / path if path else file
            assert target.exists(), f"{name}: {path}"
            assert not anchor or anchor in anchors_in(target), f"{name}: {path}#{anchor}"


def test_every_picture_is_shown():
    assert [
        file.name for file in (ROOT / "screenshots").iterdir() if not pages_with(file.name)
    ] == []
