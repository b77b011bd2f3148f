"""Certificates and reports, read back from their PDFs."""

from pathlib import Path

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from geophi_tui import load_project, save_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Footing, Project, Settings, ShearTest, Specimen
from geophi_tui.report.blocks import Equation
from geophi_tui.report.documents.calculation import calculation
from geophi_tui.report.documents.formulas import FACTORS
from geophi_tui.text.display import Display
from tests.support.user import User

SITE = example_path("site")


def pages(name):
    return [
        " ".join(page.extract_text().replace("\u200b", "").split())
        for page in PdfReader(name).pages
    ]


def test_each_certificate_is_one_page(geophi):
    geophi("certificate", SITE, "-o", "c.pdf")
    found = pages("c.pdf")
    assert len(found) == len(load_project(SITE).test)
    assert all(text in found[1] for text in ("A client", "ISO 17892-9", "Dry density", "34.0°"))
    assert not any("_" in page or "Residual" in page for page in found[:2])
    geophi("certificate", SITE, "-o", "c.html", "--only", "BH1-2.0")
    assert Path("c.html").read_text("utf-8").count("<section") == 1
    assert (
        "did you mean"
        in geophi("certificate", SITE, "-o", "c.pdf", "--only", "BH1-2", status=1).stderr
    )


def test_long_names_and_many_warnings_still_fit_and_text_stays_text(geophi):
    name = '#import "x": * $y$ <b>'
    specimens = tuple(
        Specimen(100.0 * n, None, 0, 90.0 * n, plane_deg=40 - n) for n in range(1, 13)
    )
    test = ShearTest("T" * 90, "cu", specimen=specimens, description=name * 20 + "\U00013000")
    save_project(Project(FORMAT, Settings(client=name), test=(test,)), "p.toml")
    assert "U+13000" in geophi("certificate", "p.toml", "-o", "c.pdf").stderr
    (page,) = pages("c.pdf")
    assert name in page and "Specimen 12" in page and "Approved" in page
    geophi("certificate", "p.toml", "-o", "c.html")
    assert "$y$ &lt;b&gt;" in Path("c.html").read_text("utf-8")


def test_one_footing_leads_its_report_and_is_short(geophi):
    geophi("report", SITE, "-o", "r.pdf", "--only", "Pier")
    found = pages("r.pdf")
    assert len(found) <= 5 and "2.20 × 2.20" in found[0]
    assert "Meyerhof" not in " ".join(found) and "Supporting tests" in " ".join(found)


def test_footings_of_one_schedule_share_their_working(geophi):
    project = load_project(SITE)
    columns = tuple(Footing(f"C{n}", like="Pad B", vertical_kn=100.0 * n) for n in range(1, 6))
    save_project(replace(project, footing=project.footing + columns), "p.toml")
    geophi("report", "p.toml", "-o", "r.md", *(f"--only=C{n}" for n in range(1, 6)))
    text = Path("r.md").read_text("utf-8")
    assert text.count("## Footing ") == 1 and text.count("| C3 |") == 3


@pytest.mark.parametrize("strength", [{"c_kpa": 5, "phi_deg": 37}, {"su_kpa": 80}], ids=str)
@pytest.mark.parametrize("method", FACTORS)
def test_each_factor_is_set_as_a_formula_that_gives_its_value(method, strength):
    """A formula is left blank unless it evaluates to the figure beside it."""
    loads = {"vertical_kn": 900, "moment_b_knm": 60, "horizontal_b_kn": 40 * (method != "terzaghi")}
    footing = Footing("F", method, "rectangle", 2, 3, 1, unit_weight_kn_m3=19, **strength, **loads)
    result = Analysis(Project(FORMAT, footing=(footing,))).footing(footing)
    lines = [block for block in calculation(result, Display()) if isinstance(block, Equation)]
    bare = {line.name for line in lines if not line.symbols}
    assert len(lines) > 12 and bare <= {"c", "φ", "α", *["N_{γ}"] * (method == "terzaghi")}


def test_a_shear_box_sheet_from_nothing_to_its_certificate():
    """By hand: 108, 180 and 324 N on 3600 mm2 give 10 + 0.4 sigma, so phi is 21.8."""
    user = User()
    user.press(
        "n n 5 ctrl+w down space down space down space enter 60 enter 25 enter R1 enter 2 enter"
    )
    for normal, ring in ((50, 54), (100, 90), (200, 162)):
        screen = user.press(f"{normal} enter {ring} enter 3 enter 170 enter 18 enter")
    assert "φ' 21.8°" in screen
    heading = "Lab enter Client enter Site enter J1 enter BH1 enter 2 enter U1 enter Sand enter rem"
    assert "Wrote" in user.press(f"f11 {heading} enter is enter AB enter today enter enter")
    (page,) = pages("site-T1.pdf")
    assert all(text in page for text in ("IS 2720 (Part 13)", "c' 10 kPa", "22.0°", "1.89"))
    user.press("ctrl+n enter ctrl+w enter 60 enter 25 enter R1 enter")
    assert user.project.test[1].ring_n_per_div == 2


def test_two_pasted_quantities_become_a_correlation_whose_equation_is_copied():
    user = User(Path("p.toml"))
    user.press("5")
    user.paste("PI (%)\tphi (deg)\n10\t33.5\n20\t31\n30\t28.5\n44\t25")
    user.press("y")
    assert user.clipboard == (
        "phi (deg) = -0.25 PI + 36, for PI from 10 to 44 %; Kumar's r 1.000 on the fitted samples"
    )
    assert user.project.test == ()


def test_a_correlation_is_drawn_from_the_tests():
    assert "su (kPa) = " in User(example="site").press("5 g su enter depth enter")
