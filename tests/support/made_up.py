"""Made-up projects and files of any size."""

import math
import random

from msgspec.structs import replace

from geophi_tui.project.records import (
    FORMAT,
    Borehole,
    Footing,
    Layer,
    Project,
    ShearTest,
    Soil,
    Specimen,
)


def many_tests(specimens):
    """CU tests of three specimens, the last of four if need be, pooled in one soil."""
    chance, tests = random.Random(1), []
    for number in range(specimens // 3):
        count = 3 + (specimens % 3 if number == specimens // 3 - 1 else 0)
        rows = tuple(
            Specimen(300.0 + s, 300.0, 300.0 + 0.4 * s, round(20 + s + chance.random(), 1))
            for s in range(50, 50 + 100 * count, 100)
        )
        tests.append(ShearTest(f"T{number + 1}", "cu", "Clay", "BH1", 2.0, specimen=rows))
    footing = Footing("F1", width_m=2.0, depth_m=1.0, strength_from="Clay")
    return Project(FORMAT, soil=(Soil("Clay", 18.0),), test=tuple(tests), footing=(footing,))


def curve(count, peak=200.0):
    """Readings that peak at 4 % strain, with a logger's noise."""
    rows = ["axial_strain_pct,deviator_kpa,pore_kpa"]
    for n in range(count):
        x = 14 * n / (count - 1)
        q = peak * 8 * x / (16 + x * x) + 0.3 * math.sin(n)
        rows.append(f"{x:.5f},{q:.3f},{20 * (1 - math.exp(-x)):.3f}")
    return "\n".join(rows) + "\n"


def logged_tests(specimens, readings):
    tests = []
    for first in range(0, specimens, 4):
        cells = [100.0 * n + first for n in range(1, min(4, specimens - first) + 1)]
        rows = tuple(Specimen(cell, readings=curve(readings, 2 * cell)) for cell in cells)
        tests.append(ShearTest(f"T{first // 4 + 1}", "cu", specimen=rows))
    return Project(FORMAT, test=tuple(tests))


def ags_group(name, headings, units, *rows):
    def line(*cells):
        return ",".join(f'"{cell}"' for cell in cells) + "\r\n"

    names = headings.split()
    head = line("GROUP", name) + line("HEADING", *names) + line("UNIT", *units.split(","))
    body = "".join(line("DATA", *row.split(",")) for row in rows)
    return head + line("TYPE", *"X" * len(names)) + body + "\r\n"


def many_footings(count):
    """Pads to be sized, on a hole of six layers."""
    soils = tuple(
        Soil(f"S{n}", 19.0, su_kpa=60.0 + 10 * n, phi_deg=26.0 + n, mv_m2_mn=0.05) for n in range(6)
    )
    hole = Borehole("BH1", layer=tuple(Layer(2.0 * n + 2, f"S{n}") for n in range(6)))
    pads = tuple(
        Footing(f"C{n}", shape="square", depth_m=1.0, borehole="BH1", vertical_kn=200.0 + n)
        for n in range(count)
    )
    return Project(FORMAT, soil=soils, borehole=(hole,), footing=pads)


def pads_in_doubt(count):
    """The same pads on six clays that have no stiffness of their own, in a shorter hole."""
    project = many_footings(count)
    soils = tuple(replace(soil, kind="clay", mv_m2_mn=None) for soil in project.soil)
    layers = tuple(Layer(0.6 * n + 1.2, f"S{n}", description="Stiff CLAY") for n in range(6))
    return replace(project, soil=soils, borehole=(Borehole("BH1", layer=layers),))
