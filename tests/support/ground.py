"""Short ways to build a made-up borehole with a footing on it."""

from geophi_tui.project.records import Borehole, Layer, Spt


def hole_of(layers, name="H", spt=(), **keys):
    """A layer is its base, its soil's name and perhaps a description. An SPT is a depth and N."""
    stack = tuple(Layer(*layer) for layer in layers)
    return Borehole(name, layer=stack, spt=tuple(Spt(*test) for test in spt), **keys)
