"""The commands that print and write results, and the figures."""

import csv
import hashlib
import json
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from pytest import approx

import geophi_tui
from geophi_tui import load_project, save_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.plots import picture, terminal
from geophi_tui.plots.figure import Figure, Series
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Footing, Project, Settings
from geophi_tui.report.accounts.subjects import account_of, every_subject
from geophi_tui.text.charset import Charset
from tests.support.results import triaxial

SITE = example_path("site")
HOSTILE = "=1+1 <script>x</script> | *a* [b](c) $\\oops$ ```"


def test_calc_prints_what_it_can_and_exits_with_1(geophi):
    save_project(
        Project(
            FORMAT, test=(triaxial((70, 130), (160, 223.5)),), footing=(Footing("F", width_m=-1),)
        ),
        "p.toml",
    )
    result = geophi("calc", "p.toml", status=1)
    assert "c' 20.1 kPa" in result.stdout and "footing F: Width B" in result.stderr
    assert (
        json.loads(geophi("calc", "p.toml", "--json", status=1).stdout)["footings"][0][
            "q_safe_net_kpa"
        ]
        is None
    )


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("--version", 0, geophi_tui.__version__),
        ("--help", 0, "bearing"),
        ("calc", 2, "PROJECT"),
        ("clac", 2, "not a command"),
        ("calc none.toml", 1, "no such file"),
        ("p.toml", 1, "needs a terminal"),
        ("bearing --phi thirty", 2, "not a number"),
        ("bearing --phi 30 --width -2 --depth 1 --unit-weight 18", 1, "above 0"),
        ("bearing --phi 30 --width 2", 1, "depth and unit weight"),
        ("import a.csv --into p.toml --set diameter=38", 2, "did you mean diameter_mm"),
        ("import a.csv --into p.toml --column 1=cell:m", 2, "not a unit of stress"),
        ("report p.toml -o p.docx", 2, ".html"),
    ],
)
def test_exit_statuses(geophi, arguments, status, said):
    assert said in geophi(*arguments.split(), status=status).output


def test_bearing_takes_units_and_prints_json(geophi):
    """Das, Principles of Foundation Engineering, example 3.1, in its own units."""
    flags = "--method terzaghi --shape square --width 5ft --depth 3ft"
    flags += " --unit-weight 115pcf --c 320psf --phi 20"
    assert json.loads(geophi("bearing", *flags.split(), "--json").stdout)[
        "q_ult_gross_kpa"
    ] == approx(515.3, rel=1e-3)
    assert "shear only; settlement not checked" in geophi("bearing", *flags.split()).stdout
    assert (
        "settlement governs"
        in geophi("bearing", *flags.split(), "--youngs-modulus", "3 MPa").stdout
    )


@pytest.mark.slow
def test_plot(geophi):
    assert geophi("plot", SITE, "BH1-2.0", "--ascii").stdout.isascii()
    assert (
        "Stress against strain"
        in geophi("plot", SITE, "BH1-4.5", "--figure", "stress-strain").stdout
    )
    assert "did you mean Pad A" in geophi("plot", SITE, "pad a", status=1).stderr
    for name, start in (("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.txt", b"Both angles")):
        geophi("plot", SITE, "Sand content", "-o", name)
        assert Path(name).read_bytes().startswith(start)


def _dots(lines):
    """Where the braille dots are, in dots from the top left."""
    places = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
    return [
        (2 * x + dx, 4 * y + dy)
        for y, line in enumerate(lines)
        for x, character in enumerate("".join(text for text, _ in line))
        for bit, (dx, dy) in enumerate(places)
        if "⠀" <= character <= "⣿" and ord(character) >> bit & 1
    ]


@pytest.mark.parametrize("size", [(58, 10), (80, 22), (200, 30)])
def test_circles_are_round(size):
    angles = [n * math.pi / 60 for n in range(61)]
    arc = Series("", [150 + 100 * math.cos(a) for a in angles], [100 * math.sin(a) for a in angles])
    dots = _dots(terminal.render(Figure("", series=[arc], equal=True), *size, Charset()))
    (left, *_, right), base = sorted(x for x, _ in dots), max(y for _, y in dots)
    radius = (right - left) / 2
    assert all(abs(math.hypot(x - left - radius, y - base) - radius) < 1.3 for x, y in dots)


@pytest.mark.parametrize(
    "y", [[0, 0], [5, 5], [1e-12, 2e-12], [-1e9, 1e9], [1, math.nan], [1, math.inf]]
)
def test_awkward_data_still_draws(y):
    far = Series("", [-1e30, 1e30], [-1e30, 1e30], guide=True)
    lines = terminal.render(Figure("", "x", "y", [Series("", [1, 1], y), far]), 60, 12, Charset())
    assert len(lines) == 12


@pytest.mark.slow
def test_every_figure_of_the_example_draws_with_units():
    analysis = Analysis(load_project(SITE))
    for subject in every_subject(analysis):
        for plot in account_of(analysis, *subject).plots:
            if (figure := plot.build()).logs:
                assert terminal.as_text(figure, 70, 16, Charset(ascii=True)).split()[3] == "m"
            elif not figure.blank:
                assert re.search(r"\(.+\)$", figure.y_label), figure.title
                assert "+-" in terminal.as_text(figure, 70, 16, Charset(ascii=True))


@pytest.fixture
def hostile():
    tests = (
        triaxial(
            (70, 130),
            (160, 223.5),
            name=HOSTILE,
            notes=HOSTILE,
            series=HOSTILE,
            series_pct=1,
            plane_deg=56,
        ),
    )
    save_project(Project(FORMAT, Settings(HOSTILE), test=tests), "p.toml")
    return "p.toml"


def test_names_stay_text_in_every_output(geophi, hostile):
    geophi("report", hostile, "-o", "r.html")
    page = Path("r.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    geophi("report", hostile, "-o", "r.md")
    rendered = MarkdownIt().enable("table").render(Path("r.md").read_text("utf-8"))
    assert f"<h1>{HOSTILE.replace('<', '&lt;').replace('>', '&gt;')}</h1>" in rendered
    assert not re.search("<script|<em>|<a ", rendered)
    geophi("export", hostile, "-o", "r.csv")
    with open("r.csv", encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["id"], float(row["phi_deg"])) == (f"'{HOSTILE}", approx(19.99, abs=0.005))


def test_a_report_of_one_footing_brings_what_it_rests_on(geophi):
    geophi("report", SITE, "-o", "r.html", "--only", "Wall")
    page = Path("r.html").read_text("utf-8")
    wanted = [
        hashlib.sha256(SITE.read_bytes()).hexdigest(),
        geophi_tui.__version__,
        "Meyerhof (1963)",
    ]
    assert all(
        text in page for text in [*wanted, "BH1-2.0, CU", "Soil Brown clay", "<i>i</i><sub>q</sub>"]
    )
    assert "Footing Pier" not in page
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}


@pytest.mark.slow
def test_without_the_extra_html_says_how_to_get_it_and_markdown_works(geophi, monkeypatch):
    monkeypatch.setattr(picture, "find_spec", lambda name: None)
    assert 'pip install ".[report]"' in geophi("report", SITE, "-o", "r.html", status=1).stderr
    geophi("report", SITE, "-o", "r.md")
    assert [path.name for path in Path().iterdir()] == ["r.md"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs symbolic links")
def test_no_output_overwrites_the_project(geophi, hostile):
    before = Path(hostile).read_bytes()
    for command, name in (("export", "link.csv"), ("report", "link.md")):
        Path(name).symlink_to(hostile)
        assert "the project itself" in geophi(command, hostile, "-o", name, status=1).stderr
    assert "cannot be written" in geophi("export", hostile, "-o", "none/r.csv", status=1).stderr
    assert Path(hostile).read_bytes() == before


@pytest.mark.slow
def test_the_app_starts_without_the_slow_libraries():
    script = "import sys, geophi_tui.cli, geophi_tui.ui.launch; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", script], text=True, cwd=Path(__file__).parents[2]
    )
    assert not {"numpy", "plotext", "matplotlib", "python_calamine"} & set(loaded.split())
    assert "geophi_tui.analysis.ground" not in loaded and "geophi_tui.analysis.shear" not in loaded


@pytest.mark.parametrize(("command", "kind"), [("certificate", "test"), ("table", "footing")])
def test_only_refuses_the_first_unknown_name(geophi, command, kind):
    run = geophi(command, SITE, "-o", "out.md", "--only", "Nope", "--only", "Never", status=1)
    assert f"no {kind} is called 'Nope'" in run.stderr
    assert not Path("out.md").exists()
