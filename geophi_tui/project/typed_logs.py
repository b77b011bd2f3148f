"""Connecting a log that is typed by hand, as an import connects one that it reads.

A description names its layer's soil, a soil takes the kind of its layers, and a test takes the
soil of the layer that it came from. Each follows later edits only while it still holds what was
filled in, so a choice is never undone.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.project import edits, hole_names
from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.edits import Place
from geophi_tui.project.proposals import proposal_for
from geophi_tui.project.records import Borehole, Layer, Project, ShearTest, Soil
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.display import first_few, joined_with_and


class Connected(NamedTuple):
    """The project after an edit, and a sentence for each thing that followed from the edit."""

    project: Project
    remarks: list[str]


def after_typing(before: Project, after: Project) -> Connected:
    """Make every change that follows from an edit which the user has typed."""
    project, of_kinds = with_kinds_following(before, _with_locations_spelled(before, after))
    project, of_tests = _with_tests_following(before, project)
    return Connected(project, [*of_kinds, *of_tests])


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
        return Connected(described, [])
    name, kind = _proposed_name(project, description), proposal_for(description).kind
    if name == layer.soil:
        return Connected(described, [])
    described = edits.put(described, (*place, "soil"), name)
    if name in edits.link_targets(project, ("soil",)):
        remark = f"From its description, the layer's soil is {name}."
    else:
        described = edits.append(described, ("soil",), [Soil(name, kind=kind)])
        remark = f"From its description, the layer has a new soil, {name} ({kind or 'no kind'})."
    described, remarks = _with_tests_following(project, described)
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


def with_kinds_following(before: Project, after: Project) -> Connected:
    """Give a soil the kind that its layers agree on, where an edit has changed those layers.

    A kind that was chosen, or that its name gives, stays. A layer that differs is pointed out.
    """
    if before.borehole is after.borehole:
        return Connected(after, [])
    old_kinds, new_kinds = _kinds_described(before), _kinds_described(after)
    project, remarks = after, []
    for index, soil in enumerate(after.soil):
        old, new = old_kinds[soil.id], new_kinds[soil.id]
        if old == new or _is_renamed(before, after, soil):
            continue
        if _is_used_only_outside_logs(after, soil):
            continue
        if kind_described(soil.id) is None and soil.kind == _agreed(old):
            if (kind := _agreed(new)) != soil.kind:
                project = edits.put(project, ("soil", index, "kind"), kind)
                remarks.append(_about_kind(soil.id, new))
        elif soil.kind and (others := sorted(new - old - {soil.kind})):
            remarks.append(f"Check the layer's soil: {soil.id} is {soil.kind}, not {others[0]}.")
    return Connected(project, remarks)


def _kinds_described(project: Project) -> defaultdict[str, set[SoilKind]]:
    """Gather, for each soil, the kinds that the descriptions of its layers speak of."""
    kinds = defaultdict[str, set[SoilKind]](set)
    for hole in project.borehole:
        for layer in hole.layer:
            if kind := kind_described(layer.description):
                kinds[layer.soil].add(kind)
    return kinds


def _agreed(kinds: set[SoilKind]) -> SoilKind | None:
    return next(iter(kinds)) if len(kinds) == 1 else None


def _is_renamed(before: Project, after: Project, soil: Soil) -> bool:
    is_new_name = all(other.id != soil.id for other in before.soil)
    return is_new_name and len(before.soil) == len(after.soil)


def _is_used_only_outside_logs(project: Project, soil: Soil) -> bool:
    """Tell whether only footings or tests use a soil. It then keeps the kind they rely on."""
    tables = {link[0] for link in edits.links_to(project, "soil", soil.id)}
    return bool(tables) and "borehole" not in tables


def _about_kind(soil: str, kinds: set[SoilKind]) -> str:
    if len(kinds) > 1:
        mixed = joined_with_and(sorted(kinds))
        return f"{soil} has layers of {mixed}, so each goes by its own description."
    if kinds:
        return f"From its description, the kind of {soil} is {_agreed(kinds)}."
    return f"{soil} now has no kind, since no layer describes it."


def _with_locations_spelled(before: Project, after: Project) -> Project:
    """Spell a location that was just typed as its borehole is spelled: `bh 1` becomes `BH1`."""
    if before.test is after.test or len(before.test) != len(after.test):
        return after
    holes = [hole.id for hole in after.borehole]
    for index, (old, new) in enumerate(zip(before.test, after.test, strict=True)):
        if old.location != new.location:
            name = hole_names.matching([new.location], holes).get(new.location, new.location)
            after = edits.put(after, ("test", index, "location"), name)
    return after


def _soil_at(test: ShearTest, holes: dict[str, Borehole]) -> str:
    hole = holes.get(test.location)
    layer = hole.layer_at(test.depth_m) if hole else None
    return layer.soil if layer else ""


def _with_tests_following(before: Project, after: Project) -> Connected:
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
