"""Tests of a borehole drawn as a log, in the terminal and on paper."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from geophi_tui.plots.boreholes import StressedZone, figure_of, log_of
from geophi_tui.plots.picture import PaperPictures
from geophi_tui.plots.terminal import render
from geophi_tui.project.records import Borehole, Layer, Spt
from geophi_tui.text.charset import Charset
from geophi_tui.text.display import Display

HOLE = Borehole(
    "BH1",
    water_depth_m=2,
    layer=(
        Layer(0.8, "Made ground", "brick and ash"),
        Layer(0.81, "Peat"),
        Layer(3.4, "Soft clay", "soft grey silty CLAY"),
        Layer(30, "Dense sand"),
    ),
    spt=(Spt(2, 5), Spt(3.4, 25), Spt(6, 50, refusal=True)),
)


def drawn(*logs, width=100, height=14, whole=False, ascii_only=False):
    lines = render(figure_of(*logs), width, height, Charset(ascii_only), whole)
    return ["".join(text for text, _ in line).rstrip() for line in lines]


def row_with(lines, words):
    (line,) = (line for line in lines if words in line)
    return line.split()


def test_each_thing_is_in_the_row_of_its_depth():
    """The bar of N is 11 cells long at 50, so 25 is five and a half."""
    log = log_of(HOLE, {}, Display(), [(2, "su 22 kPa")], "Tests", [StressedZone("C5", 1.2, 6)])
    lines = drawn(log)
    assert row_with(lines, "Peat")[:2] == ["0.80", "ψψψψ"]
    assert row_with(lines, "su 22")[:3] == ["2.00", "▽▒▒▒▒", "5"]
    assert row_with(lines, "Dense sand")[:6] == ["3.40", "····", "Dense", "sand", "25", "█████▌"]
    assert row_with(lines, ">50") == ["6.00", "····", ">50", "█" * 11, "└", "to", "6", "m"]
    assert row_with(lines, "C5")[0] == "1.20"


def test_depths_are_in_the_projects_unit():
    """30 m is 98.43 ft."""
    lines = drawn(log_of(HOLE, {}, Display("us")))
    assert (lines[0].split()[0], row_with(lines, "End of hole")[0]) == ("ft", "98.43")


def test_counts_that_share_a_row_are_drawn_by_the_least():
    hole = Borehole("A", layer=(Layer(9, "Sand"),), spt=(Spt(1, 50), Spt(2, 25), Spt(3, 40)))
    lines = drawn(log_of(hole, {}, Display()), height=4)
    assert row_with(lines, "Sand")[-2:] == ["25–50", "█████▌"] and "share a row" in lines[-1]


@pytest.mark.slow
@given(
    st.lists(st.sampled_from([0, 0.001, 0.05, 0.4, 3, 20]), min_size=1, max_size=25),
    st.lists(st.floats(0, 40), max_size=15),
    st.integers(40, 200),
    st.integers(6, 40),
    st.booleans(),
)
def test_every_layer_has_a_row_or_is_counted_as_below(thicknesses, depths, width, height, whole):
    layers = [Layer(sum(thicknesses[: n + 1]), f"S{n}x") for n in range(len(thicknesses))]
    hole = Borehole("A", layer=tuple(layers), spt=tuple(Spt(depth, 12) for depth in depths))
    log = log_of(hole, {}, Display())
    lines = drawn(log, width=width, height=height, whole=whole, ascii_only=True)
    missing = sum(layer.soil not in "".join(lines) for layer in layers)
    assert not missing or (not whole and lines[-1].startswith(f" {missing} more layer"))
    assert whole or len(lines) <= height
    assert all(line.isascii() and cell_len(line) <= width for line in lines)


@pytest.mark.slow
def test_logs_side_by_side_share_their_depths():
    other = Borehole("BH2", layer=(Layer(3.4, "Silt"), Layer(5, "Rock")))
    logs = [log_of(hole, {}, Display()) for hole in (HOLE, other)]
    row = row_with(drawn(*logs, whole=True), "Rock")
    assert row[0] == "3.40" and "Dense" in row
    assert b"Dense sand" in PaperPictures().draw(figure_of(*logs), 178, 60, bare=False)
