"""Figures with their targets, and ways to take them."""

import compileall
import re
import statistics
import subprocess
import sys
from dataclasses import dataclass

from geophi_tui import save_project
from tests.support.terminal import ROOT

RELEASES = {"1.0.0": "6dc850c", "1.1.0": "bab97e5"}

# A child's peak memory starts from its parent's, so a small process does the launching.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, status)
"""


@dataclass
class Figure:
    name: str
    value: float
    target: float
    detail: str = ""
    at_least: bool = False

    @property
    def met(self):
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self):
        target = f"{'>=' if self.at_least else '<='} {self.target:g}"
        verdict = "ok" if self.met else "MISSED"
        return f"{self.name:58} {self.value:7.2f} {target:7} {verdict:6} {self.detail}"


def ratio(name, ours, theirs, target):
    return Figure(name, ours / theirs, target, f"{1000 * ours:.0f} ms / {1000 * theirs:.0f} ms")


def speed_up(name, before, now, target):
    detail = f"{1000 * before:.0f} ms / {1000 * now:.0f} ms"
    return Figure(name, before / now, target, detail, at_least=True)


def medians(*measures, rounds=7):
    """Measures take turns, so that a busy spell falls on all alike. A first round warms up."""
    taken = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [
        tuple(map(statistics.median, zip(*each, strict=True))) for each in zip(*taken, strict=True)
    ]


def whole_process(*command, cwd=None):
    """Seconds and peak megabytes."""
    launched = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    seconds, megabytes, status = subprocess.check_output(launched, cwd=cwd).split()
    assert status == b"0", f"{command} failed"
    return float(seconds), float(megabytes)


def saved(project, path, file_format=None):
    """With an older `file_format`, an earlier release can open the project too."""
    save_project(project, path)
    if file_format:
        path.write_text(re.sub(r"^format = \d+", f"format = {file_format}", path.read_text()))
    return path


def release(folder, version):
    """A folder with a release from this repository's history, which `python -m` runs from there.

    It runs on the same Python and libraries as the code that it is compared with.
    """
    home = folder / version
    if not home.exists():
        home.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASES[version]], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", home], input=archive, check=True)
        compileall.compile_dir(home / "geophi_tui", quiet=1)
    return home


def peer(folder, *requirement):
    """The Python of a throwaway environment that has a peer installed."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    python = folder / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", *requirement], check=True, capture_output=True)
    return python
