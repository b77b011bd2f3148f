"""A soil: index properties, unit weights and stiffness."""

from typing import Annotated, Literal, get_args

from geophi_tui.project.fields import Field
from geophi_tui.project.records.base import (
    Id,
    Notes,
    Number,
    Record,
    SaturatedWeight,
    VoidRatio,
    angle,
    percent,
    strength,
    stress,
    unit_weight,
)
from geophi_tui.project.records.borehole import Mv
from geophi_tui.text.units import Kind

SoilKind = Literal["clay", "silt", "sand", "gravel", "peat", "fill", "rock", "void"]
FINE_KINDS = ("clay", "silt")
GRANULAR = ("sand", "gravel")
NATURAL_KINDS = (*FINE_KINDS, *GRANULAR, "rock")


class Soil(Record, frozen=True):
    id: Id
    unit_weight_kn_m3: Annotated[
        Number, unit_weight("Unit weight", "Bulk unit weight above the water table.")
    ] = None
    saturated_unit_weight_kn_m3: SaturatedWeight = None
    liquid_limit_pct: Annotated[Number, percent("Liquid limit", "LL.", high=2000)] = None
    plastic_limit_pct: Annotated[Number, percent("Plastic limit", "PL.", high=2000)] = None
    water_content_pct: Annotated[
        Number, percent("Water content", "Mass of water over mass of solids.", high=3000)
    ] = None
    clay_pct: Annotated[Number, percent("Clay", "Share finer than 0.002 mm.")] = None
    silt_pct: Annotated[Number, percent("Silt", "Share of silt, for the record.")] = None
    sand_pct: Annotated[Number, percent("Sand", "Share of sand, for the record.")] = None
    specific_gravity: Annotated[
        Number, Field("Specific gravity", "Gs of the solids.", low=1, high=6)
    ] = None
    void_ratio: VoidRatio = None
    uniformity: Annotated[
        Number, Field("Uniformity", "Hazen's coefficient, U = D60/D10.", low=1, high=1e5)
    ] = None
    youngs_modulus_kpa: Annotated[
        Number,
        Field("Young's modulus", "E, for elastic settlement.", Kind.MODULUS, low=100, high=1e9),
    ] = None
    poisson_ratio: Annotated[
        Number, Field("Poisson's ratio", "For elastic settlement.", low=0, high=0.5, blank="0.3")
    ] = None
    compression_index: Annotated[
        Number,
        Field("Compression Cc", "Slope of the virgin line, e on log10 stress.", low=1e-4, high=20),
    ] = None
    swelling_index: Annotated[
        Number, Field("Swelling Cs", "Slope of the reloading line.", low=0, high=20)
    ] = None
    preconsolidation_kpa: Annotated[
        Number, strength("Preconsolidation", "Greatest past effective stress; or give the OCR.")
    ] = None
    ocr: Annotated[
        Number,
        Field("OCR", "Overconsolidation ratio, the same at every depth.", low=1, high=1000),
    ] = None
    characteristic: Annotated[
        Literal["mean", "fractile"],
        Field(
            "Characteristic",
            "A cautious mean suits a large volume of soil; the 5 % fractile, a local failure.",
            names={"mean": "cautious mean", "fractile": "5 % fractile"},
        ),
    ] = "mean"
    notes: Notes = ""
    kind: Annotated[
        SoilKind | None,
        Field(
            "Kind",
            "It decides which values the soil needs, and how those that are missing are estimated.",
            names={name: name for name in get_args(SoilKind)},
        ),
    ] = None
    c_kpa: Annotated[
        Number, stress("Design c'", "With a typed φ', overrules the pooled tests.")
    ] = None
    phi_deg: Annotated[Number, angle("Design φ'", "Overrules the pooled tests.", high=50)] = None
    su_kpa: Annotated[Number, strength("Design su", "Overrules the pooled tests.")] = None
    pool_remoulded: Annotated[
        bool,
        Field("Pool remoulded", "Yes pools remoulded and compacted tests with undisturbed ones."),
    ] = False
    mv_m2_mn: Mv = None
    spt_n: Annotated[
        Number,
        Field(
            "Design N",
            "It replaces the SPTs, with no correction. On one soil, only IS 8009 uses it.",
            low=1,
            high=300,
        ),
    ] = None
    consolidation_factor: Annotated[
        Number,
        Field(
            "Consolidation λ",
            "Multiplies settlement by Cc or mv: 0.7 to 1 if normally consolidated, 0.5 to 0.7 if "
            "overconsolidated, 0.2 to 0.5 if heavily so.",
            low=0.2,
            high=1.2,
            blank="1",
        ),
    ] = None
