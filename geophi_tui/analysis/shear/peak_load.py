"""A failure point typed as a load, or a ring reading, with the shortening."""

from typing import NamedTuple

import numpy as np

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.shear.specimen_state import Loading, plan_area_mm2
from geophi_tui.mechanics import curves
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import FILTER_LOAD_KN_M, MEMBRANE_MODULUS_KPA
from geophi_tui.project.standards import strain_limit_pct

_LEAST_AREA_MM2 = 300


class Peak(NamedTuple):
    """`travel` is axial strain as a fraction or, in a shear box, displacement in mm."""

    loading: Loading
    travel: float | None
    normal_factor: float = 1.0


def _load(s: Specimen, test: ShearTest) -> float:
    if sum(v is not None for v in (s.load_n, s.ring_div, s.deviator_kpa or s.shear_kpa)) > 1:
        raise CalculationError(
            "two_strengths", "give one of the stress, the load and the ring reading"
        )
    if s.ring_div is None:
        load = (s.load_n or 0) - (s.zero_load_n or 0)
    elif test.ring_n_per_div is None:
        raise missing_input("needs the ring constant", "ring_n_per_div")
    else:
        load = (s.ring_div - (s.zero_ring_div or 0)) * test.ring_n_per_div
    if load <= 0:
        raise CalculationError("no_load", "the load is no more than its zero")
    return load


def _in_box(s: Specimen, test: ShearTest, load: float, area: float) -> Peak:
    side, diameter = s.side_mm or test.side_mm, s.diameter_mm or test.diameter_mm
    if side and diameter:
        raise missing_input("needs one box size", "side_mm", "diameter_mm", any_one=True)
    if not test.area_correction:
        return Peak(Loading(load, area, {}), s.shortening_mm)
    span = side or diameter or 0
    if s.shortening_mm is None or s.shortening_mm >= span:
        raise CalculationError(
            "missing_input", "the area correction needs a displacement within the box"
        )
    contact_area = curves.square_contact_area if side else curves.round_contact_area
    contact = float(contact_area(span, np.array(s.shortening_mm)))
    gain = curves.stress_kpa(load, contact) - curves.stress_kpa(load, area)
    return Peak(Loading(load, area, {"area": gain}), s.shortening_mm, area / contact)


def peak_of(s: Specimen, test: ShearTest, findings: Findings) -> Peak:
    """q = P (1 - ε) / A0, less any corrections for the membrane and filter strips."""
    load, area = _load(s, test), plan_area_mm2(s, test)
    if area is None:
        keys = ("side_mm", "diameter_mm") if test.type == "shear_box" else ("diameter_mm",)
        raise missing_input("needs the specimen size", *keys, any_one=True)
    if s.zero_displacement_mm or s.zero_dial_div:
        findings.warn(
            "unused_input", "the shortening is used as typed; its zero is only for readings"
        )
    if area < _LEAST_AREA_MM2:
        findings.warn("small_specimen", "it is under 20 mm across; were its sizes typed in cm?")
    if test.type == "shear_box":
        if (s.shortening_mm or 0) > area**0.5 / 3:
            findings.warn("inconsistent", "its displacement is over a third of the box")
        return _in_box(s, test, load, area)
    height, diameter = s.height_mm or test.height_mm, s.diameter_mm or test.diameter_mm or 0
    if s.shortening_mm is None:
        findings.warn(
            "no_area_correction",
            "with no shortening the area is not corrected, so the deviator is too high",
        )
        return Peak(Loading(load, area, {}), None)
    if height is None:
        raise missing_input("needs the specimen size", "height_mm")
    if (strain := s.shortening_mm / height) >= 0.5:
        raise CalculationError("invalid_value", "the shortening is half the height or more")
    if 100 * strain > strain_limit_pct(test) + 0.05:
        findings.warn(
            "past_limit",
            f"failure is at {100 * strain:.1f} % strain, past the limit of "
            f"{strain_limit_pct(test):g} %",
        )
    corrections, at = {}, np.array(strain)
    if test.area_correction is not False:
        at_failure = curves.corrected_area(area, strain, 0.0)
        corrections["area"] = curves.stress_kpa(load, at_failure) - curves.stress_kpa(load, area)
        if test.type == "cd":
            findings.note("no_volume", "the area is corrected as if the volume did not change")
    elif strain > 0.05:
        findings.warn("no_area_correction", "with no area correction the deviator is too high")
    if thickness := test.membrane_thickness_mm:
        modulus = test.membrane_modulus_kpa or MEMBRANE_MODULUS_KPA
        corrections["membrane"] = -float(
            curves.membrane_correction(modulus, thickness, diameter, at)
        )
    if cover := test.filter_cover_pct:
        strips = FILTER_LOAD_KN_M if test.filter_load_kn_m is None else test.filter_load_kn_m
        carried = curves.filter_strip_correction(strips, cover / 100, diameter, at)
        corrections["filter"] = -float(carried)
    loading = Loading(load, area, corrections)
    if loading.stress_kpa <= 0:
        raise CalculationError("no_load", "the corrections leave no deviator stress")
    return Peak(loading, strain)
