"""Adding boreholes to a project, with a soil for each kind of stratum."""

from collections.abc import Iterable, Mapping

from msgspec import msgpack
from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint
from geophi_tui.exchange.summary import Message, Outcome
from geophi_tui.project import edits
from geophi_tui.project.records import Borehole, Layer, Soil
from geophi_tui.text.display import first_few

_PARTS = ("layer", "spt", "lab")


def stacked(layers: Iterable[Layer]) -> tuple[Layer, ...]:
    """In order. A top is kept only where it is not the base above, so that the fault shows."""
    ordered = sorted(layers, key=lambda x: (x.base_m if x.top_m is None else x.top_m, x.base_m))
    bases = [0.0, *(layer.base_m for layer in ordered)]
    pairs = zip(ordered, bases, strict=False)
    return tuple(replace(x, top_m=None) if x.top_m == above else x for x, above in pairs)


def add_holes(
    outcome: Outcome, batch: Batch, taken: set[str], *, same_site: bool
) -> dict[str, str]:
    """Returns the name that each hole has in the project. `taken` are the tests' and soils'."""
    project, names = outcome.project, {}
    holes, soils = list(project.borehole), {soil.id: soil for soil in project.soil}
    keys = {key: hole.id for hole in holes for key in hole.source_key.split()}
    proposed: dict[str, str] = {"": ""}

    def say(text: str) -> None:
        outcome.decisions.append(Message(batch.source, text))

    def soil_named(name: str) -> str:
        if name not in proposed and name in soils and same_site:
            proposed[name] = name
            say(f"{name}: layers are given to the soil that already has this name")
        elif name not in proposed:
            proposed[name] = own = edits.marked_name(name, taken)
            taken.add(own)
            soils[own] = Soil(own, kind=batch.proposed.get(name))
            outcome.added["soil"] += 1
        return proposed[name]

    repeats = 0
    for hole in batch.holes:
        key = fingerprint(msgpack.encode(hole).hex())
        if key in keys:
            names[hole.id], repeats = keys[key], repeats + 1
            continue
        layers = tuple(replace(layer, soil=soil_named(layer.soil)) for layer in hole.layer)
        hole = replace(hole, layer=layers, source=batch.source, source_key=key)
        index = next((n for n, there in enumerate(holes) if there.id == hole.id), None)
        if index is not None and same_site and (joined := _joined(holes[index], hole)):
            holes[index], names[hole.id] = joined, hole.id
        else:
            names[hole.id] = edits.marked_name(hole.id, {there.id for there in holes})
            if index is not None:
                say(f"{names[hole.id]}: numbered, since another borehole has its name")
            holes.append(replace(hole, id=names[hole.id]))
            outcome.added["borehole"] += 1
        outcome.added.update({"layer": len(hole.layer), "SPT": len(hole.spt)})
        if hole.struck_m is not None:
            say(f"{names[hole.id]}: water was struck; that level is taken until you set one")
    if repeats:
        outcome.skipped.append(Message(batch.source, f"{repeats} boreholes already imported"))
    if new := [soil for soil in soils.values() if soil not in project.soil]:
        listed = first_few([soil.id for soil in new], 30)
        say(f"soils are proposed from the descriptions; review them ({listed})")
    outcome.project = replace(project, borehole=tuple(holes), soil=(*project.soil, *new))
    return names


def _joined(there: Borehole, new: Borehole) -> Borehole | None:
    """One hole from two files, if they give different parts of it."""
    if any(getattr(there, part) and getattr(new, part) for part in _PARTS):
        return None
    keys = (*_PARTS, "water_depth_m", "struck_m")
    parts: Mapping[str, object] = {
        k: getattr(new, k) for k in keys if getattr(there, k) in (None, ())
    }
    return replace(there, source_key=f"{there.source_key} {new.source_key}".strip(), **parts)
