"""Merging and splitting soils, together with their layers and tests."""

from collections.abc import Sequence

from msgspec.structs import replace

from geophi_tui.project import edits
from geophi_tui.project.fields import filled_fields
from geophi_tui.project.records import Borehole, Layer, Project, ShearTest, Soil
from geophi_tui.text.errors import InputError


def in_its_layer(test: ShearTest, hole: Borehole | None) -> ShearTest:
    """Give a test that has no soil the soil of the layer that it came from."""
    layer = hole.layer_at(test.depth_m) if hole and not test.soil else None
    return replace(test, soil=layer.soil) if layer and layer.soil else test


def with_tests_placed(project: Project) -> Project:
    holes = {hole.id: hole for hole in project.borehole}
    return edits.put(
        project, ("test",), tuple(in_its_layer(t, holes.get(t.location)) for t in project.test)
    )


def lost_in_merging(kept: Soil, others: Sequence[Soil]) -> list[str]:
    """Name the typed values that would be lost by merging the other soils into one."""
    return [
        f"{spec.label} of {other.id}"
        for other in others
        for spec in filled_fields(other)
        if spec.key != "id" and getattr(other, spec.key) != getattr(kept, spec.key)
    ]


def merged(project: Project, kept: Soil, others: Sequence[Soil]) -> Project:
    for other in others:
        for link in edits.links_to(project, "soil", other.id):
            project = edits.put(project, link, kept.id)
    return replace(project, soil=tuple(soil for soil in project.soil if soil not in others))


def split(project: Project, index: int, depth: float, label: str) -> Project:
    """Make what lies below a depth a new soil, with the same typed values."""
    soil = project.soil[index]
    name = edits.marked_name(f"{soil.id} below {label}", edits.names_beside(project, ("soil",)))

    def parted(hole: Borehole) -> Borehole:
        layers: list[Layer] = []
        for top, base, layer in hole.spans:
            if layer.soil != soil.id or base <= depth:
                layers.append(layer)
            elif top >= depth:
                layers.append(replace(layer, soil=name))
            else:
                layers += [replace(layer, base_m=depth), replace(layer, soil=name, top_m=None)]
        return edits.put(hole, ("layer",), tuple(layers))

    holes = tuple(map(parted, project.borehole))
    tests = tuple(
        replace(test, soil=name)
        if test.soil == soil.id and test.depth_m is not None and test.depth_m >= depth
        else test
        for test in project.test
    )
    if holes == project.borehole and tests == project.test:
        raise InputError(f"No layer or test of {soil.id} is below {label}")
    project = replace(project, borehole=holes, test=tests)
    return edits.splice(project, ("soil",), index + 1, index + 1, [replace(soil, id=name)])
