"""Short ways to build records and read their results."""

from geophi_tui import calculate
from geophi_tui.project.records import FORMAT, Footing, Project, ShearTest, Specimen


def triaxial(*pairs, name="T", kind="cd", **keys):
    specimens = tuple(Specimen(cell_kpa=cell, deviator_kpa=deviator) for cell, deviator in pairs)
    return ShearTest(name, kind, specimen=specimens, **keys)


def box(*pairs, name="B", **keys):
    specimens = tuple(Specimen(normal_kpa=normal, shear_kpa=shear) for normal, shear in pairs)
    return ShearTest(name, "shear_box", specimen=specimens, **keys)


def result_of(test, **tables):
    return calculate(Project(FORMAT, test=(test,), **tables))["tests"][0]


def footing_result(*, tests=(), soils=(), **keys):
    footing = Footing("F", **{"width_m": 2.0, "depth_m": 1.0} | keys)
    return calculate(Project(FORMAT, soil=soils, test=tests, footing=(footing,)))["footings"][0]


def codes(result, kind="warnings"):
    return [note["code"] for note in result[kind]]


def strength(envelope):
    return round(envelope["c_kpa"], 2), round(envelope["phi_deg"], 2)
