"""Short ways to build a made-up borehole with a footing on it."""

from geophi_tui import calculate
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import FORMAT, Borehole, Footing, Layer, Project, Spt
from geophi_tui.report.accounts.footing.verdicts import verdict_style


def hole_of(layers, name="H", spt=(), **keys):
    """A layer is its base, its soil's name and perhaps a description. An SPT is a depth and N."""
    stack = tuple(Layer(*layer) for layer in layers)
    return Borehole(name, layer=stack, spt=tuple(Spt(*test) for test in spt), **keys)


def pad(**keys):
    """A 2 m square at 1 m on hole H, by Vesic with no depth factors, carrying 300 kN."""
    usual = {"method": "vesic", "shape": "square", "width_m": 2.0, "depth_m": 1.0}
    usual |= {"depth_factors": False, "borehole": "H", "vertical_kn": 300.0}
    return Footing("F", **usual | keys)


def site(soils, hole, footing=None, others=(), tests=()):
    holes, footings = (hole, *others), (footing or pad(),)
    return Project(FORMAT, soil=tuple(soils), test=tests, borehole=holes, footing=footings)


def analysed(project):
    return Analysis(project).footing(project.footing[0])


def as_json(project):
    return calculate(project)["footings"][0]


def is_green(result):
    return verdict_style(result) == "passes"
