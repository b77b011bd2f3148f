"""The ground in AGS files, in and out. The small files are made up, and read by hand."""

from collections import Counter
from pathlib import Path

import pytest
from msgspec import structs

from geophi_tui import load_project, save_project
from geophi_tui.project.examples import example_path
from geophi_tui.project.records import Borehole, Doubt, LabResult, Layer, Project, Soil, Spt
from tests.exchange.ags.test_shear import check_with_python_ags4
from tests.support.importing import SITE_FILES, doubts, import_files, import_text


def group(name, headings, *rows):
    lines = [f"GROUP,{name}", f"HEADING,{headings}", *(f"DATA,{row}" for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n" for line in lines)


def project(name):
    return group("PROJ", "PROJ_ID", name)


STRATA = group(
    "GEOL", "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_DESC", "DH4,0,4,Soft CLAY", "DH4,4,20,Dense SAND"
)
LOGS = project("GI") + STRATA
INDEX = group("LNMC", "LOCA_ID,SAMP_TOP,LNMC_MC", "DH 4,5.00,31")
LAB = project("LAB") + INDEX + group("LUCT", "LOCA_ID,SAMP_TOP,LUCT_UCS", "DH 4,5.00,60")
MOND = "LOCA_ID,MOND_DTIM,MOND_TYPE,MOND_RDNG,MOND_UNIT,MOND_REM"


def ags(text, flags="", name="site.ags"):
    return import_text(text, flags, name)


@pytest.mark.parametrize(
    ("rows", "highest"),
    [
        (["2031-01-05,WDEP,Dry,m,", "2031-02-05,WDEP,2.5,m,", "2031-02-05,GCD,0.1,%,"], 2.5),
        (["2031-01-05,WDEP,10,ft,"], 3.048),
        (["2031-01-05,WLEV,19.4,mOD,", "2031-02-05,WDEP,6,-,"], 0.6),
        (["2031-01-05,WDEP,-0.3,m,"], 0),
        (["2031-01-05,WDEP,,m,Area flooded"], 0),
        (["2031-01-05,WDEP,0,m,Dry"], None),
        (["2031-01-05,WDEP,0.1,m,Falling head test", "2031-02-05,WDEP,3,m,"], 3),
        ([f"2031-01-05T10:0{n},WDEP,{n / 2},m," for n in range(7)], 3),
        ([f"2031-01-0{day}T0{n}:00,WDEP,{n + 1},m," for day in "123" for n in range(7)], 1),
    ],
)
def test_standpipe_readings(rows, highest):
    level = group("LOCA", "LOCA_ID,LOCA_GL", "DH4,20")
    hole = ags(LOGS + level + group("MOND", MOND, *(f"DH4,{row}" for row in rows))).hole
    assert hole.highest_water_m == highest


def test_ags3_has_readings_and_inclinations_under_other_names():
    text = (
        '"**HOLE"\n"*HOLE_ID","*HOLE_INCL"\n"B","-30"\n\n'
        '"**GEOL"\n"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"\n"B","0","10","SAND"\n\n'
        '"**POBS"\n"*HOLE_ID","*POBS_DATE","*POBS_DEP"\n"B","01/02/2003","3"\n\n'
        '"**?MONR"\n"*?HOLE_ID","*?MONR_DATE","*?MONR_WDEP"\n"B","01/03/2003","4"\n'
    )
    hole = ags(text).hole
    assert (hole.layer[0].base_m, hole.standpipe_m) == (5, 1.5)


def test_a_weak_detail_joins_the_description_of_its_layer():
    details = ("DH4,5,very soft band with peat", "DH4,6,becoming grey")
    hole = ags(LOGS + group("DETL", "LOCA_ID,DETL_TOP,DETL_DESC", *details)).hole
    assert hole.layer[1].description == "Dense SAND. At 5 m: very soft band with peat"


@pytest.mark.parametrize(
    ("reading", "expected"), [("8", ["column_unused"]), ("18", []), (">140", [])]
)
def test_a_vane_that_is_far_weaker_than_the_words(reading, expected):
    vane = group("IVAN", "LOCA_ID,IVAN_DPTH,IVAN_IVAN", f"DH4,2,{reading}")
    assert doubts(ags(LOGS + vane).hole) == expected


def test_a_hole_that_turns():
    turns = group("HORN", "LOCA_ID,HORN_TOP,HORN_INCL", "DH4,0,90", "DH4,10,30")
    assert [layer.base_m for layer in ags(LOGS + turns).hole.layer] == [4, 15]


@pytest.mark.parametrize(
    ("headings", "row", "expected"),
    [
        ("ISPT_NVAL,ISPT_MAIN", ",4", (4, False)),
        ("ISPT_NVAL,ISPT_NPEN", "3,0", (3, False)),
        ("ISPT_NVAL,ISPT_REP", "0,50/60mm", (50, True)),
        ("ISPT_NVAL,ISPT_SEAT,ISPT_NPEN", "0,25,40", (25, True)),
        ("ISPT_SEAT,ISPT_MAIN,ISPT_NPEN", "1,0,450", (0, False)),
    ],
)
def test_n_from_what_a_row_gives(headings, row, expected):
    (test,) = ags(LOGS + group("ISPT", f"LOCA_ID,ISPT_TOP,{headings}", f"DH4,5,{row}")).hole.spt
    assert (test.n, test.refusal) == expected


@pytest.mark.parametrize("commands", ["logs, lab", "logs lab", "lab logs", "lab, logs, lab"])
def test_results_in_a_second_file_belong_to_the_logs(commands):
    Path("logs").write_text(LOGS)
    Path("lab").write_text(LAB)
    for files in commands.split(", "):
        done = import_files(*files.split())
        assert "another site" not in done.said
    (test,) = done.project.test
    assert (test.location, test.soil) == ("DH4", "Dense sand")
    assert done.hole.lab == (LabResult(5, water_content_pct=31),)


def test_a_file_of_index_results_alone_is_added_once():
    ags(LOGS)
    assert "1 laboratory result" in ags(project("LAB") + INDEX).said
    assert len(ags(project("LAB") + INDEX).hole.lab) == 1


def test_results_from_an_inclined_hole_are_at_vertical_depths():
    ags(LOGS + group("HORN", "LOCA_ID,HORN_TOP,HORN_INCL", "DH4,0,30"))
    done = ags(LAB)
    assert (done.project.test[0].depth_m, done.hole.lab[0].depth_m) == (2.5, 2.5)


def test_results_from_other_holes_are_of_another_site():
    ags(LOGS)
    assert "another site" in ags(LAB.replace("DH 4", "DH 41")).said


def exchanged_file(showing):
    """Four CU tests with PWPI and PWPF exchanged. Only a round back pressure gives that away."""
    backs = [300] * showing + [304] * (4 - showing)
    rows = [f"B,{depth},1,400,343,{back},120" for depth, back in enumerate(backs, 1)]
    stages = "LOCA_ID,SAMP_TOP,TRET_TESN,TRET_CELL,TRET_PWPI,TRET_PWPF,TRET_DEVF"
    general = (f"B,{depth},CU" for depth in range(1, 5))
    return group("TREG", "LOCA_ID,SAMP_TOP,TREG_TYPE", *general) + group("TRET", stages, *rows)


@pytest.mark.parametrize(("showing", "doubted"), [(1, 0), (2, 2)])
def test_an_exchange_is_judged_for_the_whole_file(showing, doubted):
    tests = ags(exchanged_file(showing)).project.test
    assert sum("pore_swapped_in_file" in doubts(test) for test in tests) == doubted


def test_the_flag_mends_the_whole_file():
    tests = ags(exchanged_file(2), "--swap-pore").project.test
    assert [(test.specimen[0].pore_kpa, doubts(test)) for test in tests] == [(343, [])] * 4


def ground_of(path):
    """All that the boreholes hold, whichever row a laboratory result stands in."""
    read = load_project(path)
    kinds = {soil.id: soil.kind for soil in read.soil}
    return {
        hole.id: (
            [(top, base, x.soil, kinds.get(x.soil), x.description) for top, base, x in hole.spans],
            sorted(hole.spt, key=lambda test: test.depth_m),
            (hole.water_depth_m, hole.struck_m, hole.standpipe_m, doubts(hole)),
            Counter(
                (result.depth_m, *item)
                for result in hole.lab
                for item in structs.asdict(result).items()
                if item[1] is not None and item[0] != "depth_m"
            ),
        )
        for hole in read.borehole
    }


def round_trip(geophi, path):
    geophi("export", path, "-o", f"{path}.ags")
    geophi("import", f"{path}.ags", "--into", f"again-{path}")
    return ground_of(f"again-{path}")


TYPED = Borehole(
    "BH 1",
    water_depth_m=1.524,
    struck_m=0,
    standpipe_m=0.45,
    layer=(Layer(3.048, "Crust", 'Firm "blue" CLAY'), Layer(5), Layer(9.5, "Rubble", "Dense SAND")),
    spt=(
        Spt(1, 0),
        Spt(2.5, 12.5, energy_pct=72),
        Spt(4, 8, True),
        Spt(6, 50, True),
        Spt(7, None, True),
    ),
    lab=(LabResult(1.125, 41, 19.5, 23, 1.955, 0.125, 100), LabResult(2, mv_m2_mn=0.3)),
    doubt=(Doubt("unit_guessed", "No unit is given for Depth, so m is assumed"),),
)


def test_a_site_survives_the_round_trip_and_passes_the_checker(geophi):
    soils = (Soil("Crust"), Soil("Rubble", kind="fill"))
    save_project(Project(3, soil=soils, borehole=(TYPED,)), "typed.toml")
    Path("site.toml").write_bytes(example_path("site").read_bytes())
    geophi("import", *SITE_FILES.glob("standpipe*.ags"), "--into", "standpipe.toml")
    paths = ("typed.toml", "site.toml", "standpipe.toml")
    for path in paths:
        assert round_trip(geophi, path) == ground_of(path) != {}
    checked = check_with_python_ags4(*(f"{path}.ags" for path in paths))
    assert [line[:8] for line in checked] == ["ERRORS 0"] * 3, checked


def test_what_an_export_cannot_hold_is_named(geophi):
    hole = Borehole("B", layer=(Layer(5, "Clay"),), spt=(Spt(2, 30), Spt(2, 9)))
    save_project(Project(3, soil=(Soil("Clay", su_kpa=40),), borehole=(hole,)), "p.toml")
    said = geophi("export", "p.toml", "-o", "p.ags", status=1).stderr
    assert "SPT 1 of B is left out" in said and "typed on soils" in said


@pytest.mark.slow
def test_the_ground_of_real_files_survives_the_round_trip(geophi, shared):
    for number, path in enumerate(sorted((shared / "ags").glob("*.ags"))):
        geophi("import", path, "--into", f"{number}.toml")
        before, after = ground_of(f"{number}.toml"), round_trip(geophi, f"{number}.toml")
        # AGS allows only ASCII, so a description may be respelled.
        for ground in (before, after):
            for layers, *_ in ground.values():
                layers[:] = [layer[:-1] for layer in layers]
        assert after == before, path.name
