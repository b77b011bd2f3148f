"""Connecting a log that is typed by hand, as an import connects one that it reads.

A description names its layer's soil, and a test takes the soil of the layer that it came from.
Each follows later edits only while it still holds what was filled in, so a choice is never undone.
"""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.project import edits, hole_names
from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.edits import Place
from geophi_tui.project.proposals import proposal_for
from geophi_tui.project.records import Borehole, Layer, Project, ShearTest, Soil
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.display import first_few


class Connected(NamedTuple):
    """The project after an edit, and a sentence for each thing that followed from the edit."""

    project: Project
    remarks: list[str]


def with_new_soils(project: Project, names: Iterable[str]) -> Project:
    """Add soils, each of the kind that its name speaks of."""
    for name in names:
        edits.check_name_is_free(project, ("soil",), name)
        project = edits.append(project, ("soil",), [Soil(name, kind=kind_described(name))])
    return project


def with_base(project: Project, place: Place, base: float | None) -> Project:
    """Set a layer's base. A top that was logged for the next layer moves with it."""
    *rows, row = place
    assert isinstance(row, int)
    layers: tuple[Layer, ...] = edits.get(project, tuple(rows))
    next_top = layers[row + 1].top_m if row + 1 < len(layers) else None
    if next_top is not None and next_top == layers[row].base_m:
        project = edits.put(project, (*rows, row + 1, "top_m"), base)
    return edits.put(project, (*place, "base_m"), base)


def with_description(project: Project, place: Place, description: str) -> Connected:
    """Describe a layer. Unless it has a soil of the user's choice, it takes the one described."""
    layer: Layer = edits.get(project, place)
    described = edits.put(project, (*place, "description"), description)
    if not description or description == layer.description:
        return Connected(described, [])
    was_proposed = layer.description and _proposed_name(project, layer.description) == layer.soil
    if layer.soil and not was_proposed:
        return _with_kind_of_layers(project, described, layer.soil)
    name, kind = _proposed_name(project, description), proposal_for(description).kind
    if name == layer.soil:
        return Connected(described, [])
    described = edits.put(described, (*place, "soil"), name)
    if name in edits.link_targets(project, ("soil",)):
        remark = f"From its description, the layer's soil is {name}."
    else:
        described = edits.append(described, ("soil",), [Soil(name, kind=kind)])
        remark = f"From its description, the layer has a new soil, {name} ({kind or 'no kind'})."
    described, remarks = with_tests_following(project, described)
    return Connected(_without_unused(described, layer.soil), [remark, *remarks])


def _proposed_name(project: Project, description: str) -> str:
    name = proposal_for(description).name
    same = (soil.id for soil in project.soil if soil.id.lower() == name.lower())
    return next(same, None) or edits.marked_name(name, edits.names_beside(project, ("soil",)))


def _without_unused(project: Project, name: str) -> Project:
    """Drop a proposed soil that nothing uses any more, and on which nothing was typed."""
    for index, soil in enumerate(project.soil):
        if soil == Soil(name, kind=soil.kind) and not edits.links_to(project, "soil", name):
            return edits.delete(project, ("soil", index))
    return project


def _kind_of_layers(project: Project, soil: str) -> SoilKind | None:
    """Return the kind that the descriptions of a soil's layers agree on, if they do."""
    layers = (layer for hole in project.borehole for layer in hole.layer if layer.soil == soil)
    kinds = {kind_described(layer.description) for layer in layers} - {None}
    return kinds.pop() if len(kinds) == 1 else None


def _with_kind_of_layers(before: Project, after: Project, name: str) -> Connected:
    """A soil whose name gives no kind has that of its layers. With several kinds, it has none."""
    old, new = _kind_of_layers(before, name), _kind_of_layers(after, name)
    if old == new or kind_described(name) is not None:
        return Connected(after, [])
    for index, soil in enumerate(after.soil):
        if soil.id == name and soil.kind == old:
            remark = f"From its description, the kind of {name} is {new}."
            if new is None:
                remark = f"{name} now has no kind, so each of its layers goes by its description."
            return Connected(edits.put(after, ("soil", index, "kind"), new), [remark])
    return Connected(after, [])


def hole_named(project: Project, location: str) -> str:
    """Spell a test's location as its borehole is spelled: `bh 1` becomes `BH1`."""
    holes = [hole.id for hole in project.borehole]
    return hole_names.matching([location], holes).get(location, location)


def _soil_at(test: ShearTest, holes: dict[str, Borehole]) -> str:
    hole = holes.get(test.location)
    layer = hole.layer_at(test.depth_m) if hole else None
    return layer.soil if layer else ""


def with_tests_following(before: Project, after: Project) -> Connected:
    """Give a test the soil of its layer, where an edit has changed which soil it lies in."""
    untouched = before.test is after.test and before.borehole is after.borehole
    if untouched or not after.borehole or len(before.test) != len(after.test):
        return Connected(after, [])
    old_holes, new_holes = ({hole.id: hole for hole in p.borehole} for p in (before, after))
    tests, moved = list(after.test), dict[str, list[str]]()
    for index, (old, new) in enumerate(zip(before.test, after.test, strict=True)):
        if old is new and before.borehole is after.borehole:
            continue
        was, now = _soil_at(old, old_holes), _soil_at(new, new_holes)
        if now != was and new.soil == was:
            tests[index] = replace(new, soil=now)
            moved.setdefault(now, []).append(new.id)
    remarks = [_about_tests(soil, names) for soil, names in moved.items()]
    return Connected(replace(after, test=tuple(tests)) if moved else after, remarks)


def _about_tests(soil: str, names: list[str]) -> str:
    tests = f"Tests {first_few(names, 3)} are" if len(names) > 1 else f"Test {names[0]} is"
    return f"{tests} now in {soil}." if soil else f"{tests} no longer in a layer with a soil."
