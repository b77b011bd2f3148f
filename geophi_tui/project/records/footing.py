"""A footing: geometry, ground, load and method."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from msgspec import structs

from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records.base import (
    Doubt,
    Id,
    Notes,
    Number,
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
from geophi_tui.text.units import PER_RUN, Kind

MethodField = Annotated[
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
_signed = partial(force, low=-1e8)
_moment = partial(Field, kind=Kind.MOMENT, low=-1e9, high=1e9)

HorizontalB = Annotated[Number, _signed("Horizontal, B", "Load along the width.", short="HB")]
HorizontalL = Annotated[Number, _signed("Horizontal, L", "Load along the length.", short="HL")]
MomentB = Annotated[
    Number,
    _moment("Moment, B", "Moves the load along the width, as a positive H does.", short="MB"),
]
MomentL = Annotated[
    Number,
    _moment("Moment, L", "Moves the load along the length, as a positive H does.", short="ML"),
]
StrengthUse = Literal["auto", "triaxial", "shear_box", "undrained"]
TableHoles = Literal["own", "worst", "each"]
ActionKind = Literal["variable", "permanent"]
_ACTION_KINDS = {"variable": "variable", "permanent": "permanent"}

LOAD_KEYS = ("vertical_kn", "horizontal_b_kn", "horizontal_l_kn", "moment_b_knm", "moment_l_knm")
TABLE_KEYS = ("table_depths_m", "table_widths_m", "table_holes")
WIND_GROUP = "wind"

MAX_PRESSURE_KPA = 600.0
MIN_WIDTH_M = 0.6

# Between concrete and backfill. A footing made in the app starts with it.
FOOTING_AND_FILL_KN_M3 = 22.0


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
    sliding: Annotated[
        Number, _factor("Sliding", "Divides the resistance to sliding.", short="γRh", low=1)
    ] = None


class Action(Record, frozen=True):
    """One load on a footing, unfactored and signed."""

    id: Id
    kind: Annotated[
        ActionKind,
        Field("Kind", "A variable action may also be absent.", short="kind", names=_ACTION_KINDS),
    ] = "variable"
    vertical_kn: Annotated[
        Number, _signed("Vertical", "Downward is positive, uplift negative.", short="V")
    ] = None
    horizontal_b_kn: HorizontalB = None
    horizontal_l_kn: HorizontalL = None
    moment_b_knm: MomentB = None
    moment_l_knm: MomentL = None
    group: Annotated[
        str, Field("Group", "Variable actions of one group never act together.", short="group")
    ] = ""
    psi0: Annotated[
        Number,
        Field("ψ0", "Its share when another action leads.", low=0, high=1, blank="1", short="ψ0"),
    ] = None
    notes: Notes = ""

    def reversed(self) -> "Action":
        """Return the same action with every force and moment turned the other way."""
        turned = {key: -value for key in LOAD_KEYS if (value := getattr(self, key))}
        return structs.replace(self, **turned)


class Footing(Record, frozen=True):
    id: Id
    method: MethodField = "is6403"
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
            "Take strength from",
            "A test or soil; or blank, to type c and φ.",
            link=("soil", "test"),
        ),
    ] = ""
    strength_basis: Annotated[
        Literal["mean", "characteristic"],
        Field(
            "Mean or characteristic",
            "The best fit, or its lower 95 % bound.",
            names={"mean": "mean", "characteristic": "characteristic"},
        ),
    ] = "mean"
    strength_use: Annotated[
        StrengthUse,
        Field(
            "Drained or undrained",
            "Auto checks the long and the short term; the others check one alone.",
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
    su_kpa: Annotated[
        Number,
        strength("Undrained su", "For the short term; with c and φ too, both terms are checked."),
    ] = None
    soil: Annotated[
        str, Field("Soil", "Supplies unit weights, void ratio and stiffness.", link=("soil",))
    ] = ""
    unit_weight_kn_m3: Annotated[
        Number, unit_weight("Unit weight", "Bulk, above the water table; overrides the soil's.")
    ] = None
    water_depth_m: WaterDepth = None
    saturated_unit_weight_kn_m3: SaturatedWeight = None
    vertical_kn: Annotated[
        Number, force("Vertical load", "Unfactored, and always there.", low=1e-3)
    ] = None
    permanent_kn: Annotated[
        Number, force("Permanent load", "Gk, in place of the vertical load.", low=1e-3)
    ] = None
    variable_kn: Annotated[
        Number, force("Variable load", "Qk, which may be present or absent.")
    ] = None
    footing_unit_weight_kn_m3: Annotated[
        Number,
        unit_weight(
            "Footing + fill",
            "Unit weight, to add their weight to the load.",
            blank="in the load",
        ),
    ] = None
    horizontal_b_kn: HorizontalB = None
    horizontal_l_kn: HorizontalL = None
    eccentricity_b_m: Annotated[
        Number, length("Eccentricity, B", "A fixed offset of the load along the width.")
    ] = None
    eccentricity_l_m: Annotated[
        Number, length("Eccentricity, L", "A fixed offset of the load along the length.")
    ] = None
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
        ActionKind,
        Field(
            "H and M are",
            "The kind of action that the horizontal loads and moments make together.",
            names=_ACTION_KINDS,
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
    rigid: Annotated[
        bool,
        Field("Rigid", "Multiplies elastic settlement by 0.93 or, by IS 8009, all of it by 0.8."),
    ] = False
    notes: Notes = ""
    partial_factors: tuple[FactorOverride, ...] = ()
    moment_b_knm: MomentB = None
    moment_l_knm: MomentL = None
    load_height_m: Annotated[
        Number,
        length("Height of H", "Of the horizontal loads, above the base.", blank="at the base"),
    ] = None
    base_friction_deg: Annotated[
        Number,
        angle(
            "Base friction δ",
            "For sliding. The critical-state φ suits concrete cast on the ground.",
            low=1,
            high=50,
            blank="⅔ φ",
        ),
    ] = None
    sliding_safety_factor: Annotated[
        Number, Field("Sliding factor", "Of safety against sliding.", low=1, high=20, blank="1.5")
    ] = None
    action: tuple[Action, ...] = ()
    borehole: Annotated[
        str, Field("Borehole", "Its layers and water, in place of one soil.", link=("borehole",))
    ] = ""
    like: Annotated[
        str,
        Field(
            "Like", "A footing that gives all that is left blank, but for loads.", link=("footing",)
        ),
    ] = ""
    max_pressure_kpa: Annotated[
        Number,
        strength(
            "Pressure limit",
            "The greatest net unfactored pressure. Blank is 600 kPa, which on one soil only warns.",
        ),
    ] = None
    min_width_m: Annotated[
        Number,
        length(
            "Least width",
            "Sizing starts here. Blank is 0.6 m on a borehole, and one step on one soil.",
            low=0.01,
            high=20,
        ),
    ] = None
    settlement_method: Annotated[
        Literal["burland_burbidge", "is8009"] | None,
        Field(
            "Settlement method",
            "For sand that settles by its N. IS 8009 also corrects any soil for depth.",
            names={"burland_burbidge": "Burland and Burbidge", "is8009": "IS 8009"},
            blank="Burland and Burbidge",
        ),
    ] = None
    table_depths_m: Annotated[
        tuple[float, ...], length("Table depths", "For the table of allowable pressure: 1.5 2 3")
    ] = ()
    table_widths_m: Annotated[
        tuple[float, ...],
        length("Table widths", "For the table of allowable pressure: 1.5 2 3", low=0.01),
    ] = ()
    table_holes: Annotated[
        TableHoles,
        Field(
            "Table on",
            "Its own ground, the worst of the boreholes at each size, or each borehole in turn.",
            names={"own": "own ground", "worst": "worst hole", "each": "each hole"},
        ),
    ] = "own"
    doubt: tuple[Doubt, ...] = ()
    # The keys that were typed although they hold their defaults, so that they are not inherited.
    # The file has no such key: it shows them by writing them out.
    typed_defaults: tuple[str, ...] = ()

    @property
    def loaded(self) -> bool:
        return bool(
            self.vertical_kn or self.permanent_kn or any(a.vertical_kn for a in self.action)
        )

    def approach(self, method: str | None = None) -> str | None:
        """Return the EN 1997 design approach, if partial factors decide the verdict by a method."""
        if (method or self.method) != "en1997" or not self.loaded or self.vertical_kn:
            return None
        return self.design_approach or "DA1"

    @property
    def has_table(self) -> bool:
        return bool(self.table_depths_m or self.table_widths_m)

    @property
    def by_is8009(self) -> bool:
        return self.settlement_method == "is8009"

    def kind_of(self, kind: Kind) -> Kind:
        """Forces and moments on a strip are per unit run."""
        return PER_RUN.get(kind, kind) if self.shape == "strip" else kind

    @property
    def load_kind(self) -> Kind:
        return self.kind_of(Kind.FORCE)

    def _in_its_units(self, fields: dict[str, Field]) -> dict[str, Field]:
        return {
            key: replace(spec, kind=self.kind_of(spec.kind)) if spec.kind in PER_RUN else spec
            for key, spec in fields.items()
        }

    def fields(self) -> dict[str, Field]:
        return self._in_its_units(super().fields())

    def action_fields(self) -> dict[str, Field]:
        return self._in_its_units(fields_of(Action))
