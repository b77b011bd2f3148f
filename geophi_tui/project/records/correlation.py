"""A regional correlation: of safe bearing capacity on phi, or of any quantity on another."""

from typing import Annotated, Any, Literal

from geophi_tui.project.fields import Field
from geophi_tui.project.records.base import (
    Id,
    Notes,
    Number,
    Record,
    SourceName,
    angle,
    length,
    percent,
    strength,
    unit_weight,
)
from geophi_tui.project.records.footing import MethodField, WaterDepth

DrawnQuantity = Literal["phi", "c", "su", "sbc", "pi", "ll", "w", "dry_density", "depth", "n"]
DRAWN: dict[Any, str] = {
    "phi": "φ' (°)",
    "c": "c' (kPa)",
    "su": "su (kPa)",
    "sbc": "SBC (kPa)",
    "pi": "PI (%)",
    "ll": "LL (%)",
    "w": "w (%)",
    "dry_density": "ρd (Mg/m³)",
    "depth": "depth (m)",
    "n": "N",
}


class Sample(Record, frozen=True):
    id: Id
    phi_deg: Annotated[Number, angle("Friction φ", "Of this sample.", short="φ")] = None
    sbc_kpa: Annotated[Number, strength("SBC", "Safe bearing capacity.", short="SBC")] = None
    use: Annotated[
        Literal["fit", "verify", "excluded"],
        Field(
            "Use",
            "The curve is fitted to the fit samples, and scored on the check ones.",
            short="use",
            names={"fit": "fit", "verify": "check", "excluded": "excluded"},
        ),
    ] = "fit"
    test: Annotated[
        str,
        Field(
            "Test", "Take φ, and work out the SBC, from this test.", short="test", link=("test",)
        ),
    ] = ""
    notes: Notes = ""
    source: SourceName = ""
    source_key: str = ""
    x: Annotated[Number, Field("x", "In a correlation with labels.", short="x")] = None
    y: Annotated[Number, Field("y", "In a correlation with labels.", short="y")] = None


class Equation(Record, frozen=True):
    id: Id
    coefficients: Annotated[
        tuple[float, ...],
        Field("Coefficients", "Highest power first: for 7.5 φ - 120, type 7.5 -120"),
    ] = ()
    unit: Annotated[str, Field("Unit", "Of the SBC that it gives: kPa, t/m2, kg/cm2, psf.")] = "kPa"
    notes: Notes = ""


class Correlation(Record, frozen=True):
    id: Id
    estimate_phi_deg: Annotated[
        Number, angle("Estimate at φ", "Type a friction angle to read the SBC off each fit.")
    ] = None
    shape: Annotated[
        Literal["strip", "square", "circle"],
        Field(
            "Footing shape",
            "Of the reference footing.",
            names={name: name for name in ("strip", "square", "circle")},
        ),
    ] = "strip"
    width_m: Annotated[
        Number, length("Footing width", "Of the reference footing.", low=0.01, blank="2 m")
    ] = None
    depth_m: Annotated[
        Number, length("Footing depth", "Of the reference footing.", blank="2 m")
    ] = None
    method: MethodField = "is6403"
    safety_factor: Annotated[
        float, Field("Safety factor", "On the gross ultimate pressure.", low=1, high=20)
    ] = 3.0
    water_depth_m: WaterDepth = None
    unit_weight_kn_m3: Annotated[
        Number, unit_weight("Unit weight", "For tests whose soil gives none.")
    ] = None
    verify_pct: Annotated[
        float,
        percent("Share to check", "The share of the samples that a split sets aside as checks."),
    ] = 50.0
    seed: Annotated[int, Field("Split seed", "The same seed gives the same split.", low=0)] = 1
    notes: Notes = ""
    sample: tuple[Sample, ...] = ()
    equation: tuple[Equation, ...] = ()
    from_boreholes: Annotated[
        bool,
        Field("From boreholes", "Yes takes each test's unit weight and water from its own hole."),
    ] = False
    x_label: Annotated[
        str, Field("x label", "With its unit, as PI (%). Samples then give x and y.")
    ] = ""
    y_label: Annotated[str, Field("y label", "With its unit, as φ (°).")] = ""
    x_from: Annotated[
        DrawnQuantity | None,
        Field("x from tests", "What each linked test gives as x.", names=DRAWN),
    ] = None
    y_from: Annotated[
        DrawnQuantity | None,
        Field("y from tests", "What each linked test gives as y.", names=DRAWN),
    ] = None
    estimate_x: Annotated[Number, Field("Estimate at x", "A value to read y off each fit at.")] = (
        None
    )

    @property
    def labelled(self) -> bool:
        """Whether it relates quantities of the user's choice, in place of SBC and φ."""
        return bool(self.x_label or self.y_label or self.x_from or self.y_from)

    @property
    def has_sbc(self) -> bool:
        return not self.labelled or "sbc" in (self.x_from, self.y_from)
