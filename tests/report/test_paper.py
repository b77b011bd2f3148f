"""Certificates and reports, read back from their PDFs, and a correlation's copied equation."""

from pathlib import Path

import pytest
from msgspec.structs import replace
from PIL import Image
from pypdf import PdfReader
from pytest import approx

from geophi_tui import load_project, save_project
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import FORMAT, Footing, Project, Settings, ShearTest, Soil, Specimen
from tests.support.ground import hole_of, pad, site
from tests.support.pdf import pages
from tests.support.user import User

SITE = example_path("site")
CORRECTED = Path(__file__).parents[1] / "data" / "ground" / "certificate_corrections.toml"


@pytest.mark.slow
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


@pytest.mark.slow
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


def row_of(label, markdown):
    line = next(line for line in markdown.splitlines() if line.startswith(f"| {label} |"))
    return [float(cell.replace("\\", "")) for cell in line.strip("| ").split(" | ")[2:]]


def test_a_certificate_states_every_correction_and_they_add_up(geophi):
    """By hand: 290 N on 1923.3 mm² is 150.8 kPa, and at 8.08 % strain that is 138.6."""
    geophi("certificate", CORRECTED, "-o", "c.md", "--only", "CU1")
    page = Path("c.md").read_text("utf-8")
    labels = ("Load / A0", "Area correction", "Membrane correction", "Filter strip correction")
    parts = [row_of(label, page)[0] for label in labels]
    assert parts[:2] == [150.8, -12.2]
    assert sum(parts) == approx(row_of("Deviator stress at failure", page)[0], abs=0.11)
    assert all(words in page for words in ("Consolidation:", "t 0.3 mm", "P 50 % of the girth"))
    geophi("certificate", CORRECTED, "-o", "c.md", "--only", "SB1")
    page = Path("c.md").read_text("utf-8")
    assert row_of("Normal stress, as applied", page) == [50, 100, 200] and "b (b - d)" in page


def test_a_certificate_has_the_laboratorys_address_logo_and_number(geophi):
    test = ShearTest("T1", "uu", specimen=(Specimen(100.0, None, None, 90.0),))
    settings = Settings(job="J9", laboratory_address="1 Mill Road", laboratory_logo="logo.png")
    tests = (test, replace(test, id="T2", certificate_number="C-77"))
    Path("job").mkdir()
    save_project(Project(FORMAT, settings, test=tests), "job/p.toml")
    faults = {None: "cannot be read", b"text": "not a PNG or JPEG", b"\x89PNG broken": "damaged"}
    for content, expected in faults.items():
        if content:
            Path("job/logo.png").write_bytes(content)
        assert expected in geophi("certificate", "job/p.toml", "-o", "c.pdf", status=1).stderr
    Image.new("RGB", (60, 20), "blue").save("job/logo.png")
    geophi("certificate", "job/p.toml", "-o", "c.pdf")
    first, second = pages("c.pdf")
    assert "1 Mill Road" in first and "J9 / T1" in first and "C-77" in second
    assert len(PdfReader("c.pdf").pages[0].images) == 1


@pytest.mark.slow
def test_the_example_is_in_the_order_of_a_report_and_short(geophi):
    geophi("report", SITE, "-o", "r.pdf")
    found = pages("r.pdf")
    assert len(found) <= 16
    assert all(words in found[0] for words in ("Recommendation", "Schedule", "Things to settle"))
    assert all(f"Foundation report Page {n} of" in page for n, page in enumerate(found, 1))
    order = ("Design values", "Logs", "Footing Pad A", "Appendix A: Tests", "Appendix D: Methods")
    rest = " ".join(found[1:])
    assert sorted(order, key=rest.index) == list(order)
    assert " ".join(found).count("With water at the surface, settlement would be") == 1


@pytest.mark.slow
def test_thirteen_pads_on_a_real_site_take_few_pages(geophi, shared):
    geophi("import", next((shared / "ags").glob("*LCRP1*")), "--into", "p.toml")
    pattern = Footing("Pad", shape="square", depth_m=1.5, borehole="WSP02")
    pads = (Footing(f"C{n}", like="Pad", vertical_kn=80.0 + 30 * n) for n in range(13))
    save_project(replace(load_project("p.toml"), footing=(pattern, *pads)), "p.toml")
    geophi("report", "p.toml", "-o", "r.pdf", status=None)
    found = pages("r.pdf")
    assert len(found) <= 8 and "C12" in found[0] and "Prepared" in found[0]
    before_appendices = " ".join(found[1:]).partition("Appendix")[0]
    assert "TPL01" not in before_appendices and "Peat" not in before_appendices


@pytest.mark.slow
def test_long_tables_and_logs_go_on_over_pages_and_odd_names_do_no_harm(geophi):
    name = "W" * 150 + "\ufffe"
    layers = [(0.5 * n, name, f"Stiff brown CLAY with band {n}. " * 6) for n in range(1, 61)]
    soil = Soil(name, 19.0, kind="clay", su_kpa=120.0, phi_deg=28.0, mv_m2_mn=0.05)
    pads = [replace(pad(borehole=name), id=f"C{n}", vertical_kn=100.0 + n) for n in range(90)]
    project = site([soil], hole_of(layers, name, water_depth_m=2.0))
    save_project(replace(project, footing=tuple(pads)), "p.toml")
    geophi("report", "p.toml", "-o", "r.pdf")
    found = pages("r.pdf")
    assert found[0].startswith("Foundation report") and "Footing Ground Size" in found[1]
    assert all(words in " ".join(found) for words in ("C89", "band 1.", "band 60."))


@pytest.mark.slow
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
    assert text.count("## Footing ") == 1 and text.count("| C3 |") == 2


@pytest.mark.slow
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
