"""Figures with their targets, and ways to take them."""

import statistics
import subprocess
import sys
from dataclasses import dataclass

from geophi_tui import save_project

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


def medians(*measures, rounds=7):
    """Measures take turns, so that a busy spell falls on all alike. A first round warms up."""
    taken = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [
        tuple(map(statistics.median, zip(*each, strict=True))) for each in zip(*taken, strict=True)
    ]


def whole_process(*command):
    """Seconds and peak megabytes."""
    launched = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    seconds, megabytes, status = subprocess.check_output(launched).split()
    assert status == b"0", f"{command} failed"
    return float(seconds), float(megabytes)


def saved(project, path):
    save_project(project, path)
    return path


def peer(folder, *requirement):
    """The Python of a throwaway environment that has a peer installed."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    python = folder / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", *requirement], check=True, capture_output=True)
    return python
