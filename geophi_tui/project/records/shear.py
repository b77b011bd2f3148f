"""A shear test and its specimens."""

from datetime import date
from functools import partial
from typing import Annotated, Any, Literal, get_args

from geophi_tui.project.fields import Field
from geophi_tui.project.records.apparatus import Apparatus, apparatus_of
from geophi_tui.project.records.base import (
    Doubt,
    Id,
    Notes,
    Number,
    Record,
    SourceName,
    angle,
    density,
    length,
    percent,
    size,
    strength,
    stress,
)
from geophi_tui.text.units import Kind

TestType = Literal["cd", "cu", "uu", "ucs", "shear_box"]

Condition = Literal["undisturbed", "remoulded", "compacted"]

TEST_TYPES: dict[Any, str] = {
    "cd": "CD triaxial",
    "cu": "CU triaxial",
    "uu": "UU triaxial",
    "ucs": "Unconfined",
    "shear_box": "Shear box",
}
CONFINED = ("cd", "cu", "uu")
CYLINDER = (*CONFINED, "ucs")
UNDRAINED = ("uu", "ucs")
BOX = ("shear_box",)

PlaneAngle = Annotated[
    Number,
    angle(
        "Plane angle",
        "From the horizontal; type 30v for 30° from the vertical.",
        short="plane",
        low=1,
        only=CYLINDER,
    ),
]
Diameter = Annotated[
    Number,
    size("Diameter", "Of the specimen, before any consolidation that is given.", short="dia"),
]
Height = Annotated[
    Number,
    size("Height", "Of the specimen, before any consolidation that is given.", short="height"),
]
Side = Annotated[Number, size("Box side", "Side of a square shear box.", short="side", only=BOX)]
grams = partial(Field, low=0, high=1e6)
_MODES = ("brittle", "intermediate", "plastic")

MEMBRANE_MODULUS_KPA = 1400.0
FILTER_LOAD_KN_M = 0.19


class Specimen(Record, frozen=True):
    cell_kpa: Annotated[
        Number,
        stress("Cell pressure", "Total, back pressure included.", short="cell", only=CONFINED),
    ] = None
    back_kpa: Annotated[
        Number,
        stress(
            "Back pressure",
            "Pore pressure at the start of shear; blank is 0.",
            short="back",
            low=-1e4,
            only=CONFINED,
        ),
    ] = None
    pore_kpa: Annotated[
        Number,
        stress(
            "Pore pressure",
            "At failure, on the same gauge as the back pressure.",
            short="pore",
            low=-1e4,
            only=CONFINED,
        ),
    ] = None
    deviator_kpa: Annotated[
        Number,
        strength("Deviator stress", "σ1 - σ3 at failure.", short="deviator", only=CYLINDER),
    ] = None
    normal_kpa: Annotated[
        Number, stress("Normal stress", "On the shear plane.", short="normal", only=BOX)
    ] = None
    shear_kpa: Annotated[
        Number, strength("Peak shear", "The greatest shear stress.", short="shear", only=BOX)
    ] = None
    residual_kpa: Annotated[
        Number, strength("Residual shear", "After large displacement.", short="residual", only=BOX)
    ] = None
    plane_deg: PlaneAngle = None
    excluded: Annotated[
        bool, Field("Excluded", "Yes keeps it on record and out of every fit.", short="excl")
    ] = False
    diameter_mm: Diameter = None
    height_mm: Height = None
    side_mm: Side = None
    zero_dial_div: Annotated[Number, Field("Dial zero", "Dial gauge before shear.")] = None
    zero_ring_div: Annotated[Number, Field("Ring zero", "Proving ring before shear.")] = None
    zero_displacement_mm: Annotated[
        Number, Field("Displacement zero", "Displacement reading before shear.", Kind.SIZE)
    ] = None
    zero_load_n: Annotated[
        Number, Field("Load zero", "Load reading before shear, ram friction included.", Kind.LOAD)
    ] = None
    zero_volume_cm3: Annotated[
        Number, Field("Volume zero", "Volume gauge before shear.", Kind.VOLUME, only=CYLINDER)
    ] = None
    zero_vertical_mm: Annotated[
        Number, Field("Vertical zero", "Vertical gauge before shear.", Kind.SIZE, only=BOX)
    ] = None
    picked_reading: Annotated[
        int | None,
        Field("Picked reading", "The reading taken as failure, in place of the criterion.", low=1),
    ] = None
    notes: Notes = ""
    source: SourceName = ""
    source_key: str = ""
    readings: str = ""
    ags: dict[str, str] | None = None
    water_content_pct: Annotated[
        Number, percent("Water content", "Before the test.", short="w", high=3000)
    ] = None
    bulk_density_mg_m3: Annotated[
        Number, density("Bulk density", "Before the test.", short="bulk")
    ] = None
    dry_density_mg_m3: Annotated[
        Number, density("Dry density", "Before the test.", short="dry")
    ] = None
    residual_normal_kpa: Annotated[
        Number,
        stress(
            "Normal at residual",
            "Where it differs from that at the peak.",
            short="resid. σ",
            only=BOX,
        ),
    ] = None
    later_stage: Annotated[
        bool,
        Field("Later stage", "Yes where the readings run on from the stage before, under load."),
    ] = False
    load_n: Annotated[
        Number,
        Field("Load at failure", "In place of the stress.", Kind.LOAD, low=0.001, short="load"),
    ] = None
    ring_div: Annotated[
        Number, Field("Ring at failure", "In divisions, in place of the load.", low=0, short="ring")
    ] = None
    shortening_mm: Annotated[
        Number,
        size(
            "Shortening",
            "At failure, with a load; in a shear box, the displacement.",
            low=0,
            short="travel",
        ),
    ] = None
    mass_g: Annotated[
        Number, grams("Mass (g)", "Of the specimen, before the test.", low=0.1, short="mass g")
    ] = None
    tin_g: Annotated[Number, grams("Tin (g)", "Empty.", short="tin g")] = None
    tin_wet_g: Annotated[
        Number, grams("Tin and wet soil (g)", "Before drying.", short="+wet g")
    ] = None
    tin_dry_g: Annotated[Number, grams("Tin and dry soil (g)", "After drying.", short="+dry g")] = (
        None
    )
    consolidation_mm: Annotated[
        Number, size("Consolidation ΔH", "Loss of height before shear.", low=-100, short="ΔH")
    ] = None
    consolidation_cm3: Annotated[
        Number,
        Field(
            "Consolidation ΔV",
            "Loss of volume before shear.",
            Kind.VOLUME,
            short="ΔV",
            only=CYLINDER,
        ),
    ] = None
    failure_mode: Annotated[
        Literal["brittle", "intermediate", "plastic"] | None,
        Field(
            "Mode of failure",
            "Brittle shears on a plane; plastic barrels.",
            short="mode",
            names={m: m for m in _MODES},
        ),
    ] = None


class ShearTest(Record, frozen=True):
    id: Id
    type: Annotated[TestType, Field("Type", "The kind of test.", names=TEST_TYPES)]
    soil: Annotated[str, Field("Soil", "The soil that pools this test.", link=("soil",))] = ""
    location: Annotated[str, Field("Location", "Borehole or trial pit.")] = ""
    depth_m: Annotated[Number, length("Depth", "Top of the sample, below ground.", high=1e4)] = None
    fit: Annotated[
        Literal["auto", "free", "origin"],
        Field(
            "Fit",
            "Auto refits through the origin where c comes out negative; origin sets c = 0.",
            names={"auto": "auto", "free": "free", "origin": "origin"},
        ),
    ] = "auto"
    reported_c_kpa: Annotated[
        Number, stress("Reported c", "The laboratory's or a paper's own cohesion.", low=-1e4)
    ] = None
    reported_phi_deg: Annotated[
        Number, angle("Reported φ", "The laboratory's or a paper's own friction angle.", low=-45)
    ] = None
    reported_su_kpa: Annotated[
        Number, strength("Reported su", "The laboratory's undrained strength.", only=UNDRAINED)
    ] = None
    reported_residual_c_kpa: Annotated[
        Number, stress("Reported resid. c", "The laboratory's residual cohesion.", only=BOX)
    ] = None
    reported_residual_phi_deg: Annotated[
        Number, angle("Reported resid. φ", "The laboratory's residual angle.", only=BOX)
    ] = None
    plane_deg: PlaneAngle = None
    series: Annotated[str, Field("Series", "Tests compared together on the Planes screen.")] = ""
    series_pct: Annotated[
        Number, percent("Series content", "Sand or cement content, say.", short="content")
    ] = None
    diameter_mm: Diameter = None
    height_mm: Height = None
    side_mm: Side = None
    failure: Annotated[
        Literal["peak", "max_ratio", "strain"],
        Field(
            "Failure criterion",
            "For readings: peak stress, peak σ1'/σ3', or a stated strain.",
            names={"peak": "peak", "max_ratio": "max ratio", "strain": "stated strain"},
        ),
    ] = "peak"
    failure_strain_pct: Annotated[
        Number,
        percent("Stated strain", "Where the strain criterion reads.", low=0.001, blank="the limit"),
    ] = None
    strain_limit_pct: Annotated[
        Number,
        percent(
            "Strain limit",
            "Failure is sought up to this: if blank, the standard's or 15 %; none in a shear box.",
            low=0.001,
        ),
    ] = None
    dial_mm_per_div: Annotated[
        Number,
        Field("Dial, per division", "The dial constant.", Kind.SIZE, low=1e-6, high=100),
    ] = None
    ring_n_per_div: Annotated[
        Number, Field("Ring, per division", "The ring constant.", Kind.LOAD, low=1e-6)
    ] = None
    area_correction: Annotated[
        bool | None,
        Field("Area correction", "Of a load. Blank is yes for a cylinder, no for a shear box."),
    ] = None
    membrane_thickness_mm: Annotated[
        Number,
        size(
            "Membrane thickness",
            "Turns on the membrane correction, 4 E t strain / D.",
            low=0.001,
            high=10,
            only=CYLINDER,
        ),
    ] = None
    membrane_modulus_kpa: Annotated[
        Number,
        strength(
            "Membrane modulus",
            "E of the rubber.",
            blank=f"{MEMBRANE_MODULUS_KPA:g} kPa",
            only=CYLINDER,
        ),
    ] = None
    filter_cover_pct: Annotated[
        Number,
        percent(
            "Filter strip cover",
            "Share of the girth under strips. Turns on their correction, K P / A.",
            only=CYLINDER,
        ),
    ] = None
    filter_load_kn_m: Annotated[
        Number,
        Field(
            "Filter strip load",
            "K, the load that a unit width of strip carries.",
            Kind.LINE_LOAD,
            low=0,
            high=10,
            blank=f"{FILTER_LOAD_KN_M:g} kN/m",
            only=CYLINDER,
        ),
    ] = None
    compression_sign: Annotated[
        Literal["auto", "positive", "negative"],
        Field(
            "Compression sign",
            "The sign of shortening and of compressive load in the readings.",
            names={"auto": "auto", "positive": "positive", "negative": "negative"},
        ),
    ] = "auto"
    contraction_sign: Annotated[
        Literal["auto", "positive", "negative"],
        Field(
            "Contraction sign",
            "The sign of a loss of volume in the readings; auto is that of shortening.",
            names={"auto": "auto", "positive": "positive", "negative": "negative"},
        ),
    ] = "auto"
    notes: Notes = ""
    source: SourceName = ""
    source_key: str = ""
    ags: dict[str, str] | None = None
    specimen: tuple[Specimen, ...] = ()
    condition: Annotated[
        Condition | None,
        Field(
            "Condition",
            "Of the sample. Remoulded and compacted tests are pooled apart from undisturbed ones.",
            names={name: name for name in get_args(Condition)},
        ),
    ] = None
    description: Annotated[str, Field("Description", "Of the sample.")] = ""
    standard: Annotated[
        str,
        Field(
            "Standard", "Type is, bs, iso or astm for its strain limit and wording; or any text."
        ),
    ] = ""
    doubt: tuple[Doubt, ...] = ()
    sample: Annotated[str, Field("Sample", "Its number or reference.")] = ""
    tested_by: Annotated[str, Field("Tested by", "A name or initials.")] = ""
    tested_on: Annotated[date | None, Field("Tested on", "2026-01-31, 31 Jan 2026, or today.")] = (
        None
    )
    rate_mm_min: Annotated[
        Number,
        Field("Rate (mm/min)", "Of shortening, or of a shear box's travel.", low=1e-6, high=1000),
    ] = None
    specific_gravity: Annotated[
        Number,
        Field(
            "Specific gravity",
            "Gs, for the void ratio and saturation.",
            low=1,
            high=6,
            blank="its soil's",
        ),
    ] = None
    rig: Annotated[
        str, Field("Rig", "Its name. Its dial and ring constants are kept for the next test.")
    ] = ""
    certificate_number: Annotated[
        str, Field("Certificate number", "Printed on its certificate.", blank="job / test")
    ] = ""

    @property
    def apparatus(self) -> Apparatus:
        return apparatus_of(self.type)
