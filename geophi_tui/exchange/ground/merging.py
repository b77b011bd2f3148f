"""Adding boreholes to a project, with a soil for each kind of stratum."""

import math
from collections.abc import Iterable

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
    """Sort the layers. Keep a top only if it is not the base above, so that the fault shows."""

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
            self._note(f"these soils were made from the descriptions; check them ({listed})")
        soils = (*project.soil, *new_soils)
        self.outcome.project = replace(project, borehole=tuple(self.holes), soil=soils)
        return names

    def _note(self, text: str) -> None:
        self.outcome.decisions.append(Message(self.batch.source, text))

    def _skip(self, text: str) -> None:
        self.outcome.skipped.append(Message(self.batch.source, text))

    def _add(self, hole: Borehole) -> str:
        existing = next((each for each in self.holes if each.id == hole.id), None)
        if existing and self.same_site and complete_each_other(existing, hole):
            if existing.layer and LAYERS_FROM_SAMPLES in hole.doubt:
                hole = _without_layers(hole)
            self._join(existing, hole)
        elif hole.layer or hole.spt:
            name = edits.marked_name(hole.id, {each.id for each in self.holes})
            if existing:
                self._note(why_renamed(name, "borehole"))
            hole = replace(self._with_soils(hole), id=name)
            self.holes.append(hole)
            self.outcome.added.update(borehole=1, layer=len(hole.layer), SPT=len(hole.spt))
        else:
            self._skip(f"{hole.id}: it has no log yet. Import its log, and then this file again")
            return hole.id
        self._report(hole)
        return hole.id

    def _join(self, existing: Borehole, new: Borehole) -> None:
        joined, added = _joined(existing, self._with_soils(new)), self.outcome.added
        self.holes[self.holes.index(existing)] = joined
        added["layer"] += len(joined.layer) if joined.layer != existing.layer else 0
        added["SPT"] += len(joined.spt) - len(existing.spt)
        added["laboratory result"] += len(joined.lab) - len(existing.lab)
        added["water level"] += 1 if _water(joined) != _water(existing) else 0

    def _report(self, hole: Borehole) -> None:
        if hole.highest_water_m is not None:
            use = "that level is used until you type a design level"
            self._note(f"{hole.id}: water was {hole.how_water_was_seen}; {use}")
        for doubt in hole.doubt:
            if doubt.warns or doubt not in self.batch.doubts:
                self._note(f"{hole.id}: {doubt.message}")

    def _with_soils(self, hole: Borehole) -> Borehole:
        layers = tuple(replace(layer, soil=self._soil_named(layer.soil)) for layer in hole.layer)
        return replace(hole, layer=layers)

    def _soil_named(self, name: str) -> str:
        if name in self.soil_names:
            return self.soil_names[name]
        if name in self.soils and self.same_site:
            own = name
            self._note(f"{name}: the project already has this soil, so the new layers use it")
        else:
            own = edits.marked_name(name, self.taken)
            self.taken.add(own)
            self.soils[own] = Soil(own, kind=self.batch.soil_kinds.get(name))
            self.outcome.added["soil"] += 1
        self.soil_names[name] = own
        return own


def _key_of(hole: Borehole) -> str:
    return fingerprint(msgpack.encode(replace(hole, doubt=())).hex())


def was_imported_into(existing: Borehole, new: Borehole) -> bool:
    return _key_of(new) in existing.source_key.split()


def _water(hole: Borehole) -> tuple[float | None, ...]:
    return hole.water_depth_m, hole.struck_m, hole.standpipe_m


def _highest(*depths: float | None) -> float | None:
    return min((depth for depth in depths if depth is not None), default=None)


def _without_layers(hole: Borehole) -> Borehole:
    return replace(hole, layer=(), doubt=tuple(d for d in hole.doubt if d != LAYERS_FROM_SAMPLES))


def complete_each_other(existing: Borehole, new: Borehole) -> bool:
    """Tell whether two files give different parts of a hole. Logged layers outrank guesses."""
    both_logged = all(h.layer and LAYERS_FROM_SAMPLES not in h.doubt for h in (existing, new))
    return not (both_logged or (existing.spt and new.spt))


def _joined(existing: Borehole, new: Borehole) -> Borehole:
    """Join two parts of a hole. Keep its design water level, and the highest of those seen."""
    if new.layer:
        existing = _without_layers(existing)
    design = new.water_depth_m if existing.water_depth_m is None else existing.water_depth_m
    return replace(
        with_doubts(existing, *new.doubt),
        layer=existing.layer or new.layer,
        spt=existing.spt or new.spt,
        lab=(*existing.lab, *(result for result in new.lab if result not in existing.lab)),
        inclination_deg=existing.inclination_deg or new.inclination_deg,
        source_key=f"{existing.source_key} {new.source_key}".strip(),
        water_depth_m=design,
        struck_m=_highest(existing.struck_m, new.struck_m),
        standpipe_m=_highest(existing.standpipe_m, new.standpipe_m),
    )
