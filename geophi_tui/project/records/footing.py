"""A footing: geometry, ground, load and method."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from geophi_tui.project.fields import Field
from geophi_tui.project.records.base import (
    Id,
    Notes,
    Record,
    SaturatedWeight,
    VoidRatio,
    angle,
    force,
    length,
    size,
    strength,
    stress,
    unit_weight,
)
from geophi_tui.project.units import Kind

Number = float | None

Method = Annotated[
    Literal["is6403", "terzaghi", "meyerhof", "hansen", "vesic", "en1997"],
    Field(
        "Method",
        "The one whose working is shown; m compares all six.",
        names={
            "is6403": "IS 6403",
            "terzaghi": "Terzaghi",
            "meyerhof": "Meyerhof",
            "hansen": "Hansen",
            "vesic": "Vesic",
            "en1997": "EN 1997",
        },
    ),
]
WaterDepth = Annotated[
    Number, length("Water depth", "Below ground; 0 for a flooded site.", blank="deep")
]
SafetyFactor = Annotated[float, Field("Safety factor", "On the ultimate pressure.", low=1, high=20)]

_factor = partial(Field, low=0.5, high=5)


class FactorOverride(Record, frozen=True):
    """A national annex's partial factors for one combination; blank keeps the recommended one."""

    id: Literal["DA1-1", "DA1-2", "DA2", "DA3"]
    permanent: Annotated[Number, _factor("Permanent", "γG, on permanent load.", short="γG")] = None
    variable: Annotated[Number, _factor("Variable", "γQ, on variable load.", short="γQ")] = None
    tan_phi: Annotated[Number, _factor("Friction", "Divides tan φ.", short="γφ", low=1)] = None
    cohesion: Annotated[Number, _factor("Cohesion", "Divides c.", short="γc", low=1)] = None
    undrained: Annotated[Number, _factor("Undrained", "Divides su.", short="γsu", low=1)] = None
    resistance: Annotated[Number, _factor("Resistance", "Divides it.", short="γR", low=1)] = None
    notes: Notes = ""


class Footing(Record, frozen=True):
    id: Id
    method: Method = "is6403"
    shape: Annotated[
        Literal["strip", "square", "rectangle", "circle"],
        Field(
            "Shape",
            "In plan. Loads on a strip are per unit run.",
            names={name: name for name in ("strip", "square", "rectangle", "circle")},
        ),
    ] = "strip"
    width_m: Annotated[
        Number,
        length("Width B", "Or diameter. Blank, with a load, finds the least width.", low=0.01),
    ] = None
    length_m: Annotated[Number, length("Length L", "Of a rectangle.", low=0.01)] = None
    depth_m: Annotated[Number, length("Depth D", "Of the base, below ground.")] = None
    strength_from: Annotated[
        str,
        Field(
            "Strength from",
            "A test or soil; or blank, to type c and φ.",
            link=("soil", "test"),
        ),
    ] = ""
    strength_basis: Annotated[
        Literal["mean", "characteristic"],
        Field(
            "Strength basis",
            "The best fit, or its lower 95 % bound.",
            names={"mean": "mean", "characteristic": "characteristic"},
        ),
    ] = "mean"
    strength_use: Annotated[
        Literal["auto", "triaxial", "shear_box", "undrained"],
        Field(
            "Strength used",
            "Which of a soil's strengths; auto takes the first of these that it has.",
            names={
                "auto": "auto",
                "triaxial": "triaxial",
                "shear_box": "shear box",
                "undrained": "undrained",
            },
        ),
    ] = "auto"
    c_kpa: Annotated[Number, stress("Cohesion c", "Effective cohesion.", blank="0")] = None
    phi_deg: Annotated[Number, angle("Friction φ", "Effective friction angle.", high=50)] = None
    su_kpa: Annotated[Number, strength("Undrained su", "In place of c and φ.")] = None
    soil: Annotated[
        str, Field("Soil", "Supplies unit weights, void ratio and stiffness.", link=("soil",))
    ] = ""
    unit_weight_kn_m3: Annotated[
        Number, unit_weight("Unit weight", "Bulk, above the water table; overrides the soil's.")
    ] = None
    water_depth_m: WaterDepth = None
    saturated_unit_weight_kn_m3: SaturatedWeight = None
    vertical_kn: Annotated[Number, force("Vertical load", "Unfactored, at the base.", low=1e-3)] = (
        None
    )
    permanent_kn: Annotated[
        Number, force("Permanent load", "Gk, in place of the vertical load.", low=1e-3)
    ] = None
    variable_kn: Annotated[Number, force("Variable load", "Qk, with the permanent load.")] = None
    footing_unit_weight_kn_m3: Annotated[
        Number,
        unit_weight(
            "Footing + fill",
            "Unit weight, to add their weight to the load.",
            blank="in the load",
        ),
    ] = None
    horizontal_b_kn: Annotated[Number, force("Horizontal, B", "Load along the width.")] = None
    horizontal_l_kn: Annotated[Number, force("Horizontal, L", "Load along the length.")] = None
    eccentricity_b_m: Annotated[Number, length("Eccentricity, B", "M/V along the width.")] = None
    eccentricity_l_m: Annotated[Number, length("Eccentricity, L", "M/V along the length.")] = None
    shear_mode: Annotated[
        Literal["auto", "general", "local"] | None,
        Field(
            "Shear mode",
            "Auto interpolates on void ratio or φ. Blank: auto in IS 6403, otherwise general.",
            names={"auto": "auto", "general": "general", "local": "local"},
        ),
    ] = None
    void_ratio: VoidRatio = None
    depth_factors: Annotated[
        bool | None, Field("Depth factors", "Blank is yes, where the method has them.")
    ] = None
    safety_factor: SafetyFactor = 3.0
    safety_on: Annotated[
        Literal["net", "gross"],
        Field(
            "Safety on",
            "The ultimate pressure that the factor divides.",
            names={"net": "net", "gross": "gross"},
        ),
    ] = "net"
    design_approach: Annotated[
        Literal["DA1", "DA2", "DA3"] | None,
        Field(
            "Design approach",
            "The EN 1997 approach that decides the width.",
            names={"DA1": "DA1", "DA2": "DA2", "DA3": "DA3"},
            blank="DA1",
        ),
    ] = None
    horizontal_action: Annotated[
        Literal["variable", "permanent"],
        Field(
            "Horizontal is",
            "Which partial factor the horizontal load takes.",
            names={"variable": "variable", "permanent": "permanent"},
        ),
    ] = "variable"
    width_step_m: Annotated[
        Number,
        length("Width step", "Sizing tries multiples of this.", low=0.005, high=5, blank="0.1 m"),
    ] = None
    settlement_limit_mm: Annotated[
        float, size("Settlement limit", "Elastic plus consolidation.", high=2000)
    ] = 25.0
    layer_thickness_m: Annotated[
        Number,
        length("Layer thickness", "Of compressible soil below the base.", low=0.01, blank="5 B"),
    ] = None
    rigid: Annotated[bool, Field("Rigid", "Multiplies elastic settlement by 0.93.")] = False
    notes: Notes = ""
    partial_factors: tuple[FactorOverride, ...] = ()

    @property
    def load_kind(self) -> Kind:
        return Kind.RUN_FORCE if self.shape == "strip" else Kind.FORCE

    def fields(self) -> dict[str, Field]:
        return {
            key: replace(spec, kind=self.load_kind) if spec.kind is Kind.FORCE else spec
            for key, spec in super().fields().items()
        }
