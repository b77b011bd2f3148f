"""Corrections to the stress from a load, for a typed failure point and a whole curve alike."""

from typing import NamedTuple

import numpy as np

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.mechanics import curves
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import FILTER_LOAD_KN_M, MEMBRANE_MODULUS_KPA


class Box(NamedTuple):
    width: float
    is_square: bool

    def contact_area(self, displacement: Array) -> Array:
        formula = curves.square_contact_area if self.is_square else curves.round_contact_area
        return formula(self.width, displacement)


def box_of(specimen: Specimen, test: ShearTest) -> Box:
    side, diameter = specimen.side_mm or test.side_mm, specimen.diameter_mm or test.diameter_mm
    width = side or diameter
    if width is None or (side and diameter):
        raise missing_input("needs one box size", "side_mm", "diameter_mm", any_one=True)
    return Box(width, is_square=bool(side))


def correct_cylinder(
    load: Array,
    initial_area: float,
    diameter: float,
    strain: Array,
    volume_strain: Array | None,
    test: ShearTest,
    findings: Findings,
) -> tuple[Array, dict[str, Array]]:
    """Return the corrected area, and the kPa that each correction adds to the stress."""
    area, corrections = np.full(strain.shape, initial_area), {}
    if test.area_correction is not False:
        if volume_strain is None and test.type == "cd":
            findings.note("no_volume", "the area is corrected as if the volume did not change")
        volume = 0.0 if volume_strain is None else volume_strain
        area = curves.corrected_area(initial_area, strain, volume)
        corrections["area"] = curves.stress_kpa(load, area) - curves.stress_kpa(load, initial_area)
    if thickness := test.membrane_thickness_mm:
        modulus = test.membrane_modulus_kpa or MEMBRANE_MODULUS_KPA
        corrections["membrane"] = -curves.membrane_correction(modulus, thickness, diameter, strain)
    if test.filter_cover_pct:
        strips = FILTER_LOAD_KN_M if test.filter_load_kn_m is None else test.filter_load_kn_m
        cover = test.filter_cover_pct / 100
        corrections["filter"] = -curves.filter_strip_correction(strips, cover, diameter, strain)
    return area, corrections
