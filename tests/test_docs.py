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
from geophi_tui.project import tomlfile
from geophi_tui.project.readings import COLUMNS
from tests.support import reference
from tests.support.published import FOOTINGS
from tests.support.user import User

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


@pytest.fixture(autouse=True)
def examples(own_folders):
    shutil.copytree(ROOT / "projects", "projects")


def test_the_tutorial(geophi):
    steps = 0
    for line in page("tutorial").splitlines():
        words = line.split()
        if line.startswith("    geophi export"):
            geophi(*words[1:])
        elif line.startswith("    geophi"):
            user = User(example=words[2]) if words[1] == "--example" else User(Path(words[1]))
        elif step := re.fullmatch(r"\| `(.+?)` \|.*\| `(.+)` \|", line):
            assert step[2] in user.press(step[1]), user.screen
            steps += 1
    assert steps > 20 and Path("job.pdf").exists()


def test_the_command_lines(geophi):
    commands = re.findall(r"(?m)^    geophi (.+)$", page("command-line"))
    assert len(commands) > 10
    for command in commands:
        assert geophi(*shlex.split(command)).output


def test_the_python_examples():
    text = page("python-api")
    found = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert (found.failed, found.attempted > 10) == (0, True)
    assert all(name in text and getattr(geophi_tui, name) for name in geophi_tui.__all__)


def test_the_project_file_example_and_keys():
    text = page("project-file")
    project = tomlfile.loads(re.search(r"(?s)```toml\n(.*?)```", text)[1], "docs")
    assert geophi_tui.calculate(project)["footings"][0]["strength"]["c_kpa"] == pytest.approx(
        20.06, abs=0.005
    )
    assert reference.renewed(text) == text, "python -m tests.support.reference renews the tables"
    assert [key for key in COLUMNS if f"`{key}`" not in text] == []


def test_every_action_and_quantity_is_listed():
    assert reference.with_actions(page("keys")) == page("keys")
    assert [name for name in (*FIELDS, *LOG.fields) if f"`{name}`" not in page("importing")] == []
    assert [name for name in LOADS_VOCABULARY.fields if f"`{name}`" not in page("loads")] == []


@pytest.mark.parametrize("source", FOOTINGS)
def test_the_validation_page_gives_todays_answers(source):
    inputs, theirs = FOOTINGS[source]
    ours = geophi_tui.bearing_capacity(**inputs).q_ult_gross_kpa
    assert re.search(
        rf"\| {re.escape(source)} \|.*\| {theirs} \| {ours:.1f} \|", page("validation")
    )


def test_links_lead_somewhere():
    for file in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", file.read_text("utf-8")):
            assert (file.parent / target).exists(), f"{file.name}: {target}"
