"""Check the lowest versions that pyproject.toml allows: `python -m tests.support.lowest_versions`.

They are installed in a new environment, which must then take a workbook and an AGS file through to
each kind of paper. The app itself is driven as it is after any other install.
"""

import json
import re
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

from openpyxl import Workbook
from pypdf import PdfReader

CHECKOUT = Path(__file__).parents[2]
# Made up. By hand, a deviator of twice the cell pressure gives sin φ = 1/2, so φ is 30°.
SPECIMENS = [("Cell pressure (kPa)", "Deviator stress (kPa)"), (50, 100), (100, 200), (200, 400)]


def lowest_allowed():
    """Return each requirement of the app and its papers, pinned to its lower bound."""
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    listed = [*project["dependencies"], *extras["report"], *extras["pdf"]]
    others = [line for line in listed if not line.startswith(project["name"])]
    assert all(">=" in line for line in others), "Every requirement needs a lower bound."
    return [line.partition(",")[0].replace(">=", "==") for line in others]


def write_workbooks(folder):
    """Write one workbook for calamine, one that needs openpyxl, and one with a far cell."""
    book = Workbook()
    for row in SPECIMENS:
        book.active.append(row)
    book.save(folder / "plain.xlsx")
    book.active.column_dimensions["D"].hidden = True
    book.save(folder / "hidden.xlsx")
    book = Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(folder / "sized.xlsx")
    # Without its stated size, nothing but calamine's own limit stops it from taking all memory.
    with (
        zipfile.ZipFile(folder / "sized.xlsx") as sized,
        zipfile.ZipFile(folder / "far.xlsx", "w") as far,
    ):
        for name in sized.namelist():
            far.writestr(name, re.sub(rb"<dimension[^>]*>", b"", sized.read(name)))


def check_the_job(geophi, folder):
    def run(line, status=0):
        home = {"GEOPHI_HOME": str(folder), "MPLCONFIGDIR": str(folder), "LC_ALL": "C.UTF-8"}
        done = subprocess.run([geophi, *line.split()], cwd=folder, env=home, capture_output=True)
        assert done.returncode == status, (line, done.stderr.decode())
        assert b"unexpected error" not in done.stderr, line
        return done.stdout

    write_workbooks(folder)
    for name in ("plain", "hidden"):
        run(f"import {name}.xlsx --type cd --into {name}.toml")
        test = json.loads(run(f"calc {name}.toml --json"))["tests"][0]
        assert abs(test["effective"]["phi_deg"] - 30) < 1e-6
    run("import far.xlsx --type cd --into far.toml", status=1)

    (folder / "site.toml").write_bytes((CHECKOUT / "projects" / "site.toml").read_bytes())
    run("export site.toml -o site.ags")
    run("import site.ags --into again.toml")
    run("report site.toml -o report.html")
    for paper, project in (("report", "site"), ("certificate", "plain")):
        run(f"{paper} {project}.toml -o {paper}.pdf")
        assert "φ" in "".join(p.extract_text() for p in PdfReader(folder / f"{paper}.pdf").pages)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        programs = folder / "venv" / "bin"
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        install = [programs / "pip", "install", "--quiet", "--no-compile"]
        subprocess.run([*install, f"{CHECKOUT}[pdf]", *lowest_allowed()], check=True)
        check_the_job(programs / "geophi", folder)
        drive = [sys.executable, "-m", "tests.support.installed", programs / "geophi"]
        subprocess.run(drive, cwd=CHECKOUT, check=True)


if __name__ == "__main__":
    main()
