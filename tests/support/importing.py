"""Importing a file at the command line, into a project that has a pattern footing F1."""

import json
import shlex
from pathlib import Path
from typing import NamedTuple

from click.testing import CliRunner

from geophi_tui import Project, load_project
from geophi_tui.cli import main

SITE_FILES = Path(__file__).parents[1] / "data" / "site_files"


class Imported(NamedTuple):
    status: int
    said: str

    @property
    def project(self) -> Project:
        assert self.status == 0, self.said
        return load_project("p.toml")

    @property
    def footings(self):
        return {footing.id: footing for footing in self.project.footing[1:]}

    @property
    def hole(self):
        (hole,) = self.project.borehole
        return hole

    @property
    def results(self):
        assert self.status == 0, self.said
        return json.loads(CliRunner().invoke(main, ["calc", "p.toml", "--json"]).stdout)

    @property
    def refusal(self):
        assert self.status == 1, self.said
        return self.said


def start_project(base="base.toml"):
    Path("p.toml").write_bytes((SITE_FILES / base).read_bytes())


def import_files(*files, flags=""):
    if not Path("p.toml").exists():
        start_project()
    command = ["import", *map(str, files), "--into", "p.toml", *shlex.split(flags)]
    run = CliRunner().invoke(main, command, catch_exceptions=False)
    assert "unexpected error" not in run.output
    return Imported(run.exit_code, run.output)


def import_text(text, flags="", name="file.csv"):
    Path(name).write_text(text, "utf-8")
    return import_files(name, flags=flags)


def doubts(record):
    """The codes of what the import left on a record as warnings."""
    return [doubt.code for doubt in record.doubt if doubt.warns]
