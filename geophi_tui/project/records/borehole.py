"""A borehole or trial pit: its layers, water, SPTs and laboratory results."""

from typing import Annotated

from geophi_tui.project.fields import Field
from geophi_tui.project.records.base import (
    Doubt,
    Id,
    Notes,
    Number,
    Record,
    SourceName,
    density,
    length,
    percent,
    stress,
)

Depth = Annotated[Number, length("Depth", "Below ground.", short="depth")]
Mv = Annotated[
    Number,
    Field(
        "mv (m²/MN)",
        "Volume compressibility at the working stress.",
        low=1e-4,
        high=100,
        short="mv m²/MN",
    ),
]


class Layer(Record, frozen=True):
    """A stratum in a borehole. It starts where the one above ends."""

    base_m: Annotated[
        Number, length("Base", "The depth at which the layer ends.", short="base")
    ] = None
    soil: Annotated[
        str,
        Field(
            "Soil", "Leave it blank, and the description names it.", short="soil", link=("soil",)
        ),
    ] = ""
    description: Annotated[
        str, Field("Description", "As logged, such as Firm brown sandy CLAY.")
    ] = ""
    top_m: Annotated[
        Number, length("Top", "As logged; it must be the base of the layer above.", short="top")
    ] = None


class Spt(Record, frozen=True):
    depth_m: Depth = None
    n: Annotated[
        Number,
        Field(
            "N",
            "Blows for 300 mm, as 17 or 5/7/10. Type >50 for a refusal.",
            low=0,
            high=1000,
            short="N",
        ),
    ] = None
    refusal: Annotated[
        bool, Field("Refusal", "The drive stopped short, so N is a lower bound.", short="refusal")
    ] = False
    energy_pct: Annotated[
        Number, percent("Energy", "The hammer's energy ratio.", blank="60 %", short="energy")
    ] = None


class LabResult(Record, frozen=True):
    """Laboratory results at one depth. They count as evidence for the soil of that layer."""

    depth_m: Depth = None
    liquid_limit_pct: Annotated[Number, percent("Liquid limit", "LL.", high=2000, short="LL")] = (
        None
    )
    plastic_limit_pct: Annotated[Number, percent("Plastic limit", "PL.", high=2000, short="PL")] = (
        None
    )
    water_content_pct: Annotated[
        Number, percent("Water content", "As sampled.", high=3000, short="w")
    ] = None
    bulk_density_mg_m3: Annotated[Number, density("Bulk density", "As sampled.", short="ρ")] = None
    mv_m2_mn: Mv = None
    mv_stress_kpa: Annotated[
        Number, stress("Stress for mv", "At the end of that increment.", short="at")
    ] = None


class Borehole(Record, frozen=True):
    id: Id
    water_depth_m: Annotated[
        Number, length("Water depth", "The level to design for.", blank="the highest seen")
    ] = None
    struck_m: Annotated[
        Number,
        length("Water struck", "The highest level seen while boring."),
    ] = None
    notes: Notes = ""
    source: SourceName = ""
    source_key: str = ""
    layer: tuple[Layer, ...] = ()
    spt: tuple[Spt, ...] = ()
    lab: tuple[LabResult, ...] = ()
    standpipe_m: Annotated[
        Number, length("Standpipe", "The highest level read in a standpipe or piezometer.")
    ] = None
    # The hole's mean angle from the horizontal, if an import made its depths vertical.
    inclination_deg: Number = None
    doubt: tuple[Doubt, ...] = ()

    @property
    def end_m(self) -> float | None:
        """The depth at which the hole ends, which is the base of its last layer."""
        return self.layer[-1].base_m if self.layer else None

    def layer_at(self, depth: float | None) -> Layer | None:
        """Return the layer at a depth. A boundary belongs to the layer below it, if any."""
        if depth is None or not self.layer:
            return None
        below = (layer for layer in self.layer if depth < (layer.base_m or 0))
        return next(below, self.layer[-1] if depth == self.end_m else None)

    def row_below(self, depth: float) -> int:
        """Return the place, from 0, of the first layer that reaches below a depth in the hole."""
        return next(row for row, (_, base, _) in enumerate(self.spans) if base > depth)

    @property
    def highest_water_m(self) -> float | None:
        """The shallowest strike or standpipe reading. It stands in for a blank water depth."""
        seen = (level for level in (self.struck_m, self.standpipe_m) if level is not None)
        return min(seen, default=None)

    @property
    def how_water_was_seen(self) -> str:
        """Words that complete "Water was … at", for the highest level."""
        return "struck" if self.highest_water_m == self.struck_m else "read in a standpipe"

    @property
    def water_levels(self) -> list[float]:
        """The design level and the highest one seen, as far as they are given."""
        levels = (self.water_depth_m, self.highest_water_m)
        return [level for level in levels if level is not None]

    @property
    def spans(self) -> list[tuple[float, float, Layer]]:
        """Each layer with its top and base."""
        bases = [layer.base_m or 0.0 for layer in self.layer]
        return list(zip([0.0, *bases], bases, self.layer, strict=False))
