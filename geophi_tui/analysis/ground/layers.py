"""The one model of the ground, which the checks, the screens, the JSON and the paper all read."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from geophi_tui.analysis.ground.boreholes import BlowCount
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import DesignStrength
from geophi_tui.analysis.ground.values import (
    STIFFNESSES,
    UNKNOWN,
    Key,
    Label,
    Low,
    Value,
    with_lows,
)
from geophi_tui.mechanics.spt import Count
from geophi_tui.project.records import Borehole
from geophi_tui.project.records.soil import SoilKind


@dataclass(frozen=True, eq=False)
class GroundLayer:
    """A layer with each value that its kind needs. One that is missing has the basis "unknown".

    `name` is that of its soil, if it has one. `counts` are the N values that it settles by, and
    `strength` says in full where its strengths come from. `blows` are the SPTs that it relies on:
    its own or, with none, those of other holes.
    """

    name: str
    top_m: float
    base_m: float
    kind: SoilKind | None
    values: Mapping[Key, Value]
    soil: SoilResult | None = None
    description: str = ""
    counts: tuple[Count, ...] = ()
    strength: DesignStrength | None = None
    blows: tuple[BlowCount, ...] = ()
    has_own_spts: bool = False
    label: Label = ()

    def get(self, key: Key) -> float | None:
        return self.values[key].value if key in self.values else None

    @property
    def has_strength(self) -> bool:
        return self.get("su_kpa") is not None or self.get("phi_deg") is not None

    @property
    def has_stiffness(self) -> bool:
        return any(self.get(key) for key in STIFFNESSES)

    def doubted(self, lows: Iterable[tuple[Key, Low]]) -> "GroundLayer":
        return replace(self, values=with_lows(self.values, lows))

    def caps_counts_at(self, n: float) -> bool:
        """Tell whether this N is under half the layer's own, so that its SPTs are capped at it."""
        return n < (self.get("spt_n") or 0.0) / 2

    def with_value(self, key: Key, value: float) -> "GroundLayer":
        """Return the layer with another value.

        Its N values keep their shape with depth. For an N that is under half its own, they are
        halved and then cut off at that N.
        """
        before = self.values.get(key, UNKNOWN)
        counts = self.counts
        if key == "spt_n" and before.value:
            is_capped = self.caps_counts_at(value)
            scale, most = (0.5, value) if is_capped else (value / before.value, math.inf)
            counts = tuple(count._replace(n=min(count.n * scale, most)) for count in counts)
        values = {**self.values, key: replace(before, value=value)}
        return replace(self, values=values, counts=counts)


@dataclass(frozen=True, eq=False)
class LayeredGround:
    """Every layer of a hole, from the surface down. The water is deep where it has no value."""

    hole: Borehole
    layers: tuple[GroundLayer, ...]
    water: Value

    @property
    def water_depth_m(self) -> float | None:
        return self.water.value

    @property
    def end_m(self) -> float:
        return self.hole.end_m or 0.0

    def between(self, top: float, base: float = math.inf) -> list[GroundLayer]:
        return [x for x in self.layers if x.base_m > top + 1e-9 and x.top_m < base]
