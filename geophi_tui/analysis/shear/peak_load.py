"""A failure point that is typed as a load or a ring reading, with the shortening."""

from typing import NamedTuple

import numpy as np

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.shear.corrections import box_of, correct_cylinder
from geophi_tui.analysis.shear.specimen_state import Loading, plan_area_mm2
from geophi_tui.mechanics.curves import stress_kpa
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.standards import strain_limit_pct

_LEAST_AREA_MM2 = 300


class Peak(NamedTuple):
    loading: Loading
    travel: float | None  # Axial strain as a fraction, or a shear box's displacement in mm.
    normal_factor: float = 1.0  # What the area correction multiplies the normal stress by.


def _load(s: Specimen, test: ShearTest) -> float:
    strengths = (s.load_n, s.ring_div, s.deviator_kpa or s.shear_kpa)
    if len([value for value in strengths if value is not None]) > 1:
        message = "give one of the stress, the load and the ring reading"
        raise CalculationError("two_strengths", message)
    if s.ring_div is None:
        load = (s.load_n or 0) - (s.zero_load_n or 0)
    elif test.ring_n_per_div is None:
        raise missing_input("needs the ring constant", "ring_n_per_div")
    else:
        load = (s.ring_div - (s.zero_ring_div or 0)) * test.ring_n_per_div
    if load <= 0:
        raise CalculationError("no_load", "the load is no more than its zero")
    return load


def _in_box(s: Specimen, test: ShearTest, load: float, area: float, findings: Findings) -> Peak:
    if (s.shortening_mm or 0) > area**0.5 / 3:
        findings.warn("inconsistent", "its displacement is over a third of the box")
    box = box_of(s, test)
    if not test.area_correction:
        return Peak(Loading(load, area, {}), s.shortening_mm)
    if s.shortening_mm is None or s.shortening_mm >= box.width:
        message = "the area correction needs a displacement within the box"
        raise CalculationError("missing_input", message)
    contact = float(box.contact_area(np.array(s.shortening_mm)))
    gain = stress_kpa(load, contact) - stress_kpa(load, area)
    return Peak(Loading(load, area, {"area": gain}), s.shortening_mm, area / contact)


def _in_cylinder(
    s: Specimen, test: ShearTest, load: float, area: float, findings: Findings
) -> Peak:
    """Work out q = P (1 - ε) / A0, less any corrections for the membrane and filter strips."""
    height, diameter = s.height_mm or test.height_mm, s.diameter_mm or test.diameter_mm or 0
    if s.shortening_mm is None:
        message = "with no shortening the area is not corrected, so the deviator is too high"
        findings.warn("no_area_correction", message)
        return Peak(Loading(load, area, {}), None)
    if height is None:
        raise missing_input("needs the specimen size", "height_mm")
    strain, limit = s.shortening_mm / height, strain_limit_pct(test)
    if strain >= 0.5:
        raise CalculationError("invalid_value", "the shortening is half the height or more")
    if 100 * strain > limit + 0.05:
        message = f"failure is at {100 * strain:.1f} % strain, past the limit of {limit:g} %"
        findings.warn("past_limit", message)
    if test.area_correction is False and strain > 0.05:
        findings.warn("no_area_correction", "with no area correction the deviator is too high")
    loads, strains = np.array(load), np.array(strain)
    _, corrections = correct_cylinder(loads, area, diameter, strains, None, test, findings)
    loading = Loading(load, area, {name: float(kpa) for name, kpa in corrections.items()})
    if loading.stress_kpa <= 0:
        raise CalculationError("no_load", "the corrections leave no deviator stress")
    return Peak(loading, strain)


def peak_of(s: Specimen, test: ShearTest, findings: Findings) -> Peak:
    load, area = _load(s, test), plan_area_mm2(s, test)
    if area is None:
        raise missing_input("needs the specimen size", *test.apparatus.area_keys, any_one=True)
    if s.zero_displacement_mm or s.zero_dial_div:
        message = "the shortening is used as typed; its zero is only for readings"
        findings.warn("unused_input", message)
    if area < _LEAST_AREA_MM2:
        findings.warn("small_specimen", "it is under 20 mm across; were its sizes typed in cm?")
    work_out = _in_box if test.apparatus.has_rigid_walls else _in_cylinder
    return work_out(s, test, load, area, findings)
