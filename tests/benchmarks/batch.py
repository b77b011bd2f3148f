"""The commands and the array API, against their peers and at ten times the size."""

import re
import subprocess
import sys
from functools import partial

from tests.benchmarks.measure import (
    RELEASES,
    Figure,
    medians,
    peer,
    ratio,
    release,
    saved,
    speed_up,
    whole_process,
)
from tests.support import made_up
from tests.support.importing import SITE_FILES
from tests.support.terminal import GEOPHI, ROOT

LARGEST_AGS4 = ROOT.parent / "shared" / "data" / "ags" / "A96 Inv-Aul SGI Factual Report AGS.ags"

_INPUTS = """
import sys, time
import numpy as np
chance, n = np.random.default_rng(1), int(sys.argv[1])
ranges = (1, 4), (0.5, 2), (20, 40), (0, 30), (17, 20), (0, 6)
width, depth, phi, c, weight, water = (chance.uniform(low, high, n) for low, high in ranges)
"""
_OURS = f"""{_INPUTS}
from geophi_tui import bearing_capacity
start = time.perf_counter()
bearing_capacity(method=sys.argv[2], shape="square", width_m=width, depth_m=depth, phi_deg=phi,
                 c_kpa=c, unit_weight_kn_m3=weight, water_depth_m=water)
print(n / (time.perf_counter() - start))
"""
_THEIRS = f"""{_INPUTS}
sys.path.insert(0, sys.argv[2])
from bearing_capacity import BearingCapacityAnalysis, BearingSoilProfile, Footing, SoilLayer
rows = np.stack([width, depth, phi, c, weight, water], axis=1).tolist()
start = time.perf_counter()
for b, d, friction, cohesion, gamma, table in rows:
    soil = BearingSoilProfile(layer1=SoilLayer(cohesion, friction, gamma), gwt_depth=table)
    BearingCapacityAnalysis(footing=Footing(width=b, depth=d, shape="square"), soil=soil).compute()
print(n / (time.perf_counter() - start))
"""


def _scaling(what, small, large):
    yield ratio(f"{what}: time", large[0], small[0], 10)
    yield Figure(
        f"{what}: memory", large[1] / small[1], 10, f"{large[1]:.0f} MB / {small[1]:.0f} MB"
    )


def calc(folder):
    paths = [saved(made_up.many_tests(n), folder / f"calc-{n}.toml") for n in (999, 9990)]
    runs = (partial(whole_process, *GEOPHI, "calc", path) for path in paths)
    yield from _scaling("calc, 3,330 tests / 333", *medians(*runs, rounds=3))


def schedule(folder):
    """On a hole with no water level that ends in the loaded ground, so that doubts are tried."""
    path = saved(made_up.pads_in_doubt(60), folder / "schedule.toml", 2)
    runs = (
        partial(whole_process, *GEOPHI, "calc", path, cwd=home)
        for home in (release(folder, "1.1.0"), ROOT)
    )
    before, now = medians(*runs, rounds=3)
    yield speed_up("calc of 60 sized pads: times as fast as 1.1.0", before[0], now[0], 2)


def _import(folder, file, *flags):
    (folder / "into.toml").unlink(missing_ok=True)
    return whole_process(*GEOPHI, "import", file, "--into", folder / "into.toml", *flags)


def _tenfold(text):
    """Each row ten times, under ten names of its location."""
    return re.sub(
        r'(?m)^"DATA","(.*)$',
        lambda row: "\n".join(f'"DATA","{n}{row[1]}' for n in range(10)),
        text,
    )


def _merged_columns(folder):
    files = [SITE_FILES / "merged_columns.xlsx", SITE_FILES.parent / "awkward" / "hidden_row.xlsx"]
    merged, plain = medians(*(partial(_import, folder, file, "--type", "cd") for file in files))
    return ratio(
        "Import of a workbook with whole columns merged / another", merged[0], plain[0], 1.5
    )


def importing(folder):
    yield _merged_columns(folder)
    if not LARGEST_AGS4.exists():
        print(f"import: skipped, as there is no {LARGEST_AGS4}")
        return
    python = peer(folder / "ags", "python-ags4==1.2.*")
    load = "import sys; from python_ags4 import AGS4; AGS4.AGS4_to_dataframe(sys.argv[1])"
    larger = folder / "tenfold.ags"
    larger.write_text(_tenfold(LARGEST_AGS4.read_text("latin-1")), "latin-1")
    ours, theirs, tenfold = medians(
        partial(_import, folder, LARGEST_AGS4),
        partial(whole_process, python, "-c", load, LARGEST_AGS4),
        partial(_import, folder, larger),
    )
    yield ratio("Import of a 1.4 MB AGS4 file / python-ags4 loading it", ours[0], theirs[0], 1)
    yield from _scaling("Import of ten times the rows", ours, tenfold)


def sweep(folder):
    def rate(script, *arguments):
        return (
            float(subprocess.check_output([sys.executable, "-c", script, *map(str, arguments)])),
        )

    target = folder / "peer"
    install = ["install", "--no-deps", "--target", target, "geotech-staff-engineer"]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    methods = ("is6403", "terzaghi", "meyerhof", "hansen", "vesic", "en1997")
    ours = (partial(rate, _OURS, 1_000_000, method) for method in methods)
    (theirs,), *rates = medians(partial(rate, _THEIRS, 30_000, target), *ours, rounds=5)
    for method, (each,) in zip(methods, rates, strict=True):
        detail = f"{each:,.0f} / {theirs:,.0f} a second"
        yield Figure(f"A million footings, {method} / the peer", each / theirs, 50, detail, True)
    peak = max(whole_process(sys.executable, "-c", _OURS, 1_000_000, m)[1] for m in methods)
    yield Figure("A million footings, MB at most", peak, 500)


def reports(folder):
    """Against the first release, installed from this repository's history."""
    archive = folder / "first.tar.gz"
    subprocess.run(
        ["git", "archive", "--prefix=first/", "-o", archive, RELEASES["1.0.0"]],
        cwd=ROOT,
        check=True,
    )
    python = peer(folder / "first", f"{archive}[report]")
    paths = [saved(made_up.many_tests(3 * n), folder / f"report-{n}.toml", 1) for n in (40, 400)]
    first = [python.with_name("geophi")]
    runs = (
        partial(whole_process, *command, "report", path, "-o", folder / "report.html")
        for command, path in ((first, paths[0]), (GEOPHI, paths[0]), (GEOPHI, paths[1]))
    )
    before, now, tenfold = medians(*runs, rounds=1)
    yield speed_up("HTML report of 40 tests: times as fast as 1.0.0", before[0], now[0], 4)
    yield from _scaling("report, 400 tests / 40", now, tenfold)


def paper(folder):
    """Both versions report the same projects: the example of 1.1.0, a schedule, and 40 tests."""
    before = release(folder, "1.1.0")
    projects = {
        "the example": before / "projects" / "site.toml",
        "13 pads": saved(made_up.pads_in_doubt(13), folder / "pads.toml", 2),
        "40 tests": saved(made_up.many_tests(120), folder / "tests.toml", 2),
    }
    for name, path in projects.items():
        for suffix in ("pdf", "html"):
            command = (*GEOPHI, "report", path, "-o", folder / f"paper.{suffix}")
            runs = (partial(whole_process, *command, cwd=home) for home in (before, ROOT))
            then, now = medians(*runs, rounds=5)
            yield speed_up(
                f"Report of {name}, {suffix}: times as fast as 1.1.0", then[0], now[0], 1
            )
