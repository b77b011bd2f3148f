"""A specimen's water content, densities and size, from what its sheet gives."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import UNDRAINED

_USUAL_DENSITY = (0.9, 2.6)


@dataclass(frozen=True)
class State:
    """Before consolidation. The void ratio and saturation need a specific gravity."""

    water_content_pct: float | None = None
    bulk_density_mg_m3: float | None = None
    dry_density_mg_m3: float | None = None
    void_ratio: float | None = None
    saturation_pct: float | None = None


class Loading(NamedTuple):
    """A load at failure, on the area at the start of shear. Each correction adds to the stress."""

    load_n: float
    area_mm2: float
    corrections: dict[str, float]

    @property
    def uncorrected_kpa(self) -> float:
        return 1000 * self.load_n / self.area_mm2

    @property
    def stress_kpa(self) -> float:
        return self.uncorrected_kpa + sum(self.corrections.values())


def size_of(specimen: Specimen, test: ShearTest, key: str) -> float | None:
    """A specimen's own dimension, or else its test's."""
    size: float | None = getattr(specimen, key) or getattr(test, key)
    return size


def plan_area_mm2(specimen: Specimen, test: ShearTest) -> float | None:
    side = specimen.side_mm or test.side_mm if test.type == "shear_box" else None
    diameter = specimen.diameter_mm or test.diameter_mm
    return side**2 if side else math.pi / 4 * diameter**2 if diameter else None


def _water_content(s: Specimen, findings: Findings) -> float | None:
    """w = (wet - dry) / (dry - tin)."""
    if s.tin_g is None or s.tin_wet_g is None or s.tin_dry_g is None:
        if any(mass is not None for mass in (s.tin_g, s.tin_wet_g, s.tin_dry_g)):
            findings.note("unused_input", "the water content needs all three weights of the tin")
        return s.water_content_pct
    if not s.tin_g < s.tin_dry_g <= s.tin_wet_g:
        findings.warn("inconsistent", "the tin's weights must rise from empty to dry to wet")
        return s.water_content_pct
    weighed = 100 * (s.tin_wet_g - s.tin_dry_g) / (s.tin_dry_g - s.tin_g)
    if s.water_content_pct is not None and abs(s.water_content_pct - weighed) > 0.5:
        findings.warn(
            "inconsistent", f"the tin gives a water content of {weighed:.1f} %, which is used"
        )
    return weighed


def state_of(s: Specimen, test: ShearTest, gravity: float | None, findings: Findings) -> State:
    """dry = bulk / (1 + w); e = Gs / dry - 1; S = w Gs / e, with water at 1 Mg/m³."""
    water, bulk = _water_content(s, findings), s.bulk_density_mg_m3
    if s.mass_g:
        area, height = plan_area_mm2(s, test), s.height_mm or test.height_mm
        if not (area and height):
            findings.note("unused_input", "its mass gives no density without its size and height")
        elif (
            not _USUAL_DENSITY[0]
            <= (bulk := 1000 * s.mass_g / (area * height))
            <= _USUAL_DENSITY[1]
        ):
            findings.warn("inconsistent", f"its mass and size give a density of {bulk:.2f} Mg/m³")
        elif s.bulk_density_mg_m3 and abs(s.bulk_density_mg_m3 - bulk) > 0.02:
            findings.warn(
                "inconsistent", f"its mass gives a density of {bulk:.2f} Mg/m³, which is used"
            )
    dry = None if s.mass_g else s.dry_density_mg_m3
    dry = dry or (bulk / (1 + water / 100) if bulk and water is not None else s.dry_density_mg_m3)
    if not (gravity and dry):
        return State(water, bulk, dry)
    if dry >= gravity:
        findings.warn("inconsistent", "its dry density is above the specific gravity of its solids")
        return State(water, bulk, dry)
    voids = gravity / dry - 1
    saturation = None if water is None else water * gravity / voids
    if (saturation or 0) > 105:
        findings.warn(
            "inconsistent",
            f"its mass, water content and Gs give a saturation of {saturation:.0f} %",
        )
    return State(water, bulk, dry, voids, saturation)


def as_sheared(s: Specimen, test: ShearTest, findings: Findings) -> Specimen:
    """With its size after consolidation: H - ΔH, on the area (V - ΔV) / (H - ΔH).

    Given only one change, the strain is taken as the same in every direction.
    """
    if test.type == "shear_box" or (s.consolidation_mm is None and s.consolidation_cm3 is None):
        return s
    area, height = plan_area_mm2(s, test), s.height_mm or test.height_mm
    if not (area and height):
        raise missing_input("consolidation needs the specimen size", "diameter_mm", "height_mm")
    axial = None if s.consolidation_mm is None else 1 - s.consolidation_mm / height
    volume = (
        None if s.consolidation_cm3 is None else 1 - 1000 * s.consolidation_cm3 / (area * height)
    )
    if not all(0.4 < share < 1.3 for share in (axial, volume) if share is not None):
        raise CalculationError(
            "invalid_value", "its change in consolidation is too large; check the unit"
        )
    if test.type in UNDRAINED:
        findings.warn(
            "inconsistent", "an unconsolidated test is given a consolidation, which is used"
        )
    if axial and volume and abs(volume / axial - 1) > 0.15:
        findings.warn("inconsistent", "its ΔH and ΔV change its area by over 15 %; check them")
    if axial is None or volume is None:
        findings.note("isotropic", "with one change given, consolidation is taken as isotropic")
    axial = axial or (volume or 1) ** (1 / 3)
    volume = volume or axial**3
    return replace(
        s, height_mm=height * axial, diameter_mm=math.sqrt(4 / math.pi * area * volume / axial)
    )
