"""Adding boreholes to a project, with a soil for each kind of stratum."""

import math
from collections.abc import Iterable
from typing import Any

from msgspec import msgpack
from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint, with_doubts
from geophi_tui.exchange.summary import Message, Outcome, why_renamed
from geophi_tui.project import edits
from geophi_tui.project.records import Borehole, Doubt, Layer, Soil
from geophi_tui.text.display import counted, first_few

LAYERS_FROM_SAMPLES = Doubt(
    "depth_guessed",
    "The log describes samples, not layers, so each boundary is put halfway between two samples",
)


def stacked(layers: Iterable[Layer]) -> tuple[Layer, ...]:
    """In order. A top is kept only where it is not the base above, so that the fault shows."""

    def depths(layer: Layer) -> tuple[float, float]:
        base = math.inf if layer.base_m is None else layer.base_m
        return base if layer.top_m is None else layer.top_m, base

    ordered = sorted(layers, key=depths)
    bases = [0.0, *(layer.base_m for layer in ordered)]
    pairs = zip(ordered, bases, strict=False)
    return tuple(replace(x, top_m=None) if x.top_m == above else x for x, above in pairs)


class HoleAdder:
    """Adds the holes of one file. `taken` are the names of the project's tests and soils."""

    def __init__(self, outcome: Outcome, batch: Batch, taken: set[str], same_site: bool) -> None:
        self.outcome, self.batch, self.taken, self.same_site = outcome, batch, taken, same_site
        self.holes = list(outcome.project.borehole)
        self.soils = {soil.id: soil for soil in outcome.project.soil}
        self.soil_names = {"": ""}

    def add_all(self) -> dict[str, str]:
        """Return the name that each of the file's holes has in the project."""
        keys = {key: hole.id for hole in self.holes for key in hole.source_key.split()}
        names, repeats = {}, 0
        for hole in self.batch.holes:
            key = _key_of(hole)
            if key in keys:
                names[hole.id], repeats = keys[key], repeats + 1
            else:
                new = replace(hole, source=self.batch.source, source_key=key)
                names[hole.id] = self._add(with_doubts(new, *self.batch.doubts))
        if repeats:
            self._skip(f"{counted(repeats, 'borehole')} already imported")
        project = self.outcome.project
        if new_soils := [soil for soil in self.soils.values() if soil not in project.soil]:
            listed = first_few([soil.id for soil in new_soils], 30)
            self._say(f"these soils were made from the descriptions; check them ({listed})")
        soils = (*project.soil, *new_soils)
        self.outcome.project = replace(project, borehole=tuple(self.holes), soil=soils)
        return names

    def _say(self, text: str) -> None:
        self.outcome.decisions.append(Message(self.batch.source, text))

    def _skip(self, text: str) -> None:
        self.outcome.skipped.append(Message(self.batch.source, text))

    def _add(self, hole: Borehole) -> str:
        index = next((n for n, there in enumerate(self.holes) if there.id == hole.id), None)
        if index is not None and self.same_site and complete_each_other(self.holes[index], hole):
            before = self.holes[index]
            if before.layer and LAYERS_FROM_SAMPLES in hole.doubt:
                hole = _without_layers(hole)
            self.holes[index] = _joined(before, self._with_soils(hole))
            self._count(self.holes[index], before)
        elif hole.layer or hole.spt:
            name = edits.marked_name(hole.id, {there.id for there in self.holes})
            if index is not None:
                self._say(why_renamed(name, "borehole"))
            hole = replace(self._with_soils(hole), id=name)
            self.holes.append(hole)
            self.outcome.added.update(borehole=1, layer=len(hole.layer), SPT=len(hole.spt))
        else:
            self._skip(f"{hole.id}: it has no log yet. Import its log, and then this file again")
            return hole.id
        if hole.highest_water_m is not None:
            seen = hole.how_water_was_seen
            self._say(
                f"{hole.id}: water was {seen}; that level is used until you type a design level"
            )
        for doubt in (d for d in hole.doubt if d.warns or d not in self.batch.doubts):
            self._say(f"{hole.id}: {doubt.message}")
        return hole.id

    def _count(self, joined: Borehole, before: Borehole) -> None:
        added = self.outcome.added
        added["layer"] += len(joined.layer) if joined.layer != before.layer else 0
        added["SPT"] += len(joined.spt) - len(before.spt)
        added["laboratory result"] += len(joined.lab) - len(before.lab)
        added["water level"] += _water_of(joined) != _water_of(before)

    def _with_soils(self, hole: Borehole) -> Borehole:
        layers = tuple(replace(layer, soil=self._soil_named(layer.soil)) for layer in hole.layer)
        return replace(hole, layer=layers)

    def _soil_named(self, name: str) -> str:
        if name in self.soil_names:
            return self.soil_names[name]
        if name in self.soils and self.same_site:
            own = name
            self._say(f"{name}: the project already has this soil, so the new layers use it")
        else:
            own = edits.marked_name(name, self.taken)
            self.taken.add(own)
            self.soils[own] = Soil(own, kind=self.batch.soil_kinds.get(name))
            self.outcome.added["soil"] += 1
        self.soil_names[name] = own
        return own


def _key_of(hole: Borehole) -> str:
    return fingerprint(msgpack.encode(replace(hole, doubt=())).hex())


def is_already_in(there: Borehole, part: Borehole) -> bool:
    """Tell whether an earlier import gave a hole this very part."""
    return _key_of(part) in there.source_key.split()


def _water_of(hole: Borehole) -> dict[str, float | None]:
    return {key: getattr(hole, key) for key in ("water_depth_m", "struck_m", "standpipe_m")}


def _without_layers(hole: Borehole) -> Borehole:
    return replace(hole, layer=(), doubt=tuple(d for d in hole.doubt if d != LAYERS_FROM_SAMPLES))


def complete_each_other(there: Borehole, new: Borehole) -> bool:
    """Tell whether two files give different parts of one hole. Logged layers outrank guesses."""
    both_logged = all(h.layer and LAYERS_FROM_SAMPLES not in h.doubt for h in (there, new))
    return not (both_logged or (there.spt and new.spt))


def _joined(there: Borehole, new: Borehole) -> Borehole:
    """Join two parts of a hole. Its design water level stands; of levels seen, the highest does."""
    if new.layer:
        there = _without_layers(there)
    water: dict[str, Any] = {}
    for key, ours in _water_of(there).items():
        levels = [level for level in (ours, getattr(new, key)) if level is not None]
        water[key] = (
            ours if key == "water_depth_m" and ours is not None else min(levels, default=None)
        )
    return replace(
        with_doubts(there, *new.doubt),
        layer=there.layer or new.layer,
        spt=there.spt or new.spt,
        lab=(*there.lab, *(result for result in new.lab if result not in there.lab)),
        inclination_deg=there.inclination_deg or new.inclination_deg,
        source_key=f"{there.source_key} {new.source_key}".strip(),
        **water,
    )
