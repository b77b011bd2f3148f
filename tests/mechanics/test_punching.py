"""Meyerhof and Hanna's charts for punching, read as docs/methods.md says that they are."""

import re
from pathlib import Path

import pytest
from pytest import approx

from geophi_tui.mechanics.bearing import punching

METHODS = (Path(__file__).parents[2] / "docs" / "methods.md").read_text("utf-8")


def test_ks_is_as_the_manual_prints_it():
    """This guards the readings against a slip. It is no check of them against the charts."""
    heading, _, *rows = METHODS.partition("| Ks at a ratio of")[2].partition("\n\n")[0].split("\n")
    angles = [float(angle) for angle in re.findall(r"\d+", heading)]
    assert (len(angles), len(rows)) == (7, 4)
    for row in rows:
        ratio, *printed = map(float, re.findall(r"[\d.]+", row))
        assert [punching.coefficient(phi, ratio) for phi in angles] == approx(printed)


@pytest.mark.parametrize(
    ("phi", "ratio", "ks"),
    [
        # By hand: √(4.9 × 7.1); halfway from 4.1 to 7.1; a third of the way from 7.1 to 12.2.
        (37.5, 0.4, 5.8983),
        (40, 0.3, 5.6),
        (40, 0.6, 8.8),
        (10, 0.2, 1.4),
    ],
)
def test_ks_between_the_readings(phi, ratio, ks):
    assert punching.coefficient(phi, ratio) == approx(ks, abs=1e-4)


def test_adhesion_between_the_readings():
    """By hand, halfway between each pair of readings, and then past the last."""
    found = [punching.adhesion(100, ratio) for ratio in (0.1, 0.3, 0.5, 0.7, 0.9)]
    assert found == approx([70, 85, 94, 98.5, 100])
