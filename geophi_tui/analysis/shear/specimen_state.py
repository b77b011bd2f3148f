"""A specimen's water content, densities and size, from what its sheet gives."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import UNDRAINED

_LEAST_DENSITY, _GREATEST_DENSITY = 0.9, 2.6


@dataclass(frozen=True)
class State:
    """A specimen before consolidation. The void ratio and saturation need a specific gravity."""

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
    """Return a specimen's own dimension, or else its test's."""
    size: float | None = getattr(specimen, key) or getattr(test, key)
    return size


def span_mm(specimen: Specimen, test: ShearTest) -> float | None:
    """Return the length that travel is measured along: the height, or the box's width."""
    sizes = (size_of(specimen, test, key) for key in test.apparatus.span_keys)
    return next(filter(None, sizes), None)


def plan_area_mm2(specimen: Specimen, test: ShearTest) -> float | None:
    side, diameter = specimen.side_mm or test.side_mm, specimen.diameter_mm or test.diameter_mm
    if side and "side_mm" in test.apparatus.area_keys:
        return side**2
    return math.pi / 4 * diameter**2 if diameter else None


def _water_content(s: Specimen, findings: Findings) -> float | None:
    """Return w = (wet - dry) / (dry - tin), or else the typed water content."""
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


def _bulk_density(s: Specimen, test: ShearTest, findings: Findings) -> float | None:
    if not s.mass_g:
        return s.bulk_density_mg_m3
    area, height = plan_area_mm2(s, test), s.height_mm or test.height_mm
    if not (area and height):
        findings.note("unused_input", "its mass gives no density without its size and height")
        return s.bulk_density_mg_m3
    bulk = 1000 * s.mass_g / (area * height)
    if not _LEAST_DENSITY <= bulk <= _GREATEST_DENSITY:
        findings.warn("inconsistent", f"its mass and size give a density of {bulk:.2f} Mg/m³")
    elif s.bulk_density_mg_m3 and abs(s.bulk_density_mg_m3 - bulk) > 0.02:
        message = f"its mass gives a density of {bulk:.2f} Mg/m³, which is used"
        findings.warn("inconsistent", message)
    return bulk


def state_of(s: Specimen, test: ShearTest, gravity: float | None, findings: Findings) -> State:
    """Work out dry = bulk / (1 + w), e = Gs / dry - 1 and S = w Gs / e, with water at 1 Mg/m³."""
    water, bulk = _water_content(s, findings), _bulk_density(s, test, findings)
    dry = s.dry_density_mg_m3
    if bulk and water is not None and (s.mass_g or not dry):
        dry = bulk / (1 + water / 100)
    if not (gravity and dry):
        return State(water, bulk, dry)
    if dry >= gravity:
        findings.warn("inconsistent", "its dry density is above the specific gravity of its solids")
        return State(water, bulk, dry)
    voids = gravity / dry - 1
    saturation = None if water is None else water * gravity / voids
    if (saturation or 0) > 105:
        message = f"its mass, water content and Gs give a saturation of {saturation:.0f} %"
        findings.warn("inconsistent", message)
    return State(water, bulk, dry, voids, saturation)


def as_sheared(s: Specimen, test: ShearTest, findings: Findings) -> Specimen:
    """Return the specimen after consolidation: H - ΔH high, with the area (V - ΔV) / (H - ΔH)."""
    shortening, drainage = s.consolidation_mm, s.consolidation_cm3
    if test.apparatus.has_rigid_walls or (shortening is None and drainage is None):
        return s
    area, height = plan_area_mm2(s, test), s.height_mm or test.height_mm
    if not (area and height):
        raise missing_input("consolidation needs the specimen size", "diameter_mm", "height_mm")
    axial = None if shortening is None else 1 - shortening / height
    volume = None if drainage is None else 1 - 1000 * drainage / (area * height)
    _check_consolidation(axial, volume, test, findings)
    # Given only one change, the strain is taken as the same in every direction.
    axial = axial or (volume or 1) ** (1 / 3)
    volume = volume or axial**3
    diameter = math.sqrt(4 / math.pi * area * volume / axial)
    return replace(s, height_mm=height * axial, diameter_mm=diameter)


def _check_consolidation(
    axial: float | None, volume: float | None, test: ShearTest, findings: Findings
) -> None:
    """Check the shares of its height and of its volume that a specimen keeps."""
    if not all(0.4 < share < 1.3 for share in (axial, volume) if share is not None):
        message = "its change in consolidation is too large; check the unit"
        raise CalculationError("invalid_value", message)
    if test.type in UNDRAINED:
        message = "an unconsolidated test is given a consolidation, which is used"
        findings.warn("inconsistent", message)
    if axial is None or volume is None:
        findings.note("isotropic", "with one change given, consolidation is taken as isotropic")
    elif abs(volume / axial - 1) > 0.15:
        findings.warn("inconsistent", "its ΔH and ΔV change its area by over 15 %; check them")
