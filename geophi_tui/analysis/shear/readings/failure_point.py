"""The failure point on a curve, and what is read from the curve there."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.analysis.diagnostics import Findings, Stress
from geophi_tui.analysis.shear.fixes import Fault, Fix
from geophi_tui.analysis.shear.readings.reduction import Curve
from geophi_tui.analysis.shear.specimen_state import span_mm
from geophi_tui.mechanics import curves, signals
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.curves import FailurePoint
from geophi_tui.mechanics.errors import CalculationError, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import MEMBRANE_MODULUS_KPA
from geophi_tui.project.standards import standard_of, strain_limit_pct

THIN_MEMBRANE_MM = 0.2
_MOST_SPIKES = 50


@dataclass(frozen=True)
class Failure:
    """Where a specimen failed. The criterion is in `code` for programs, and also in words."""

    point: FailurePoint
    code: str
    criterion: str
    residual: FailurePoint | None
    e50_kpa: float | None
    dilation_deg: float | None


def find_failure(curve: Curve, specimen: Specimen, test: ShearTest, findings: Findings) -> Failure:
    if specimen.picked_reading is not None:
        point, code, criterion = _picked(curve, specimen.picked_reading), "picked", "picked"
    else:
        point, criterion = _by_criterion(curve, specimen, test, findings)
        code = test.failure
    if point.of(curve.stress) <= 0:
        raise CalculationError("no_load", "there is no load at the failure point")
    residual = e50 = dilation = None
    if test.apparatus.gives_residual:
        residual = _find_residual(curve, point, findings)
    if test.apparatus.measures_strain:
        _check_point(curve, point, specimen, test, findings)
        _check_corrections(curve, point, specimen, test, findings)
        e50 = curves.secant_modulus(curve.travel, curve.stress, point.of(curve.stress))
        if curve.volume is not None and test.type == "cd":
            dilation = curves.triaxial_dilation(curve.travel, curve.volume, point)
    elif curve.volume is not None:
        dilation = curves.box_dilation(curve.travel, curve.volume, point)
    return Failure(point, code, criterion, residual, e50, dilation)


def _picked(curve: Curve, number: int) -> FailurePoint:
    found = np.flatnonzero(curve.columns.rows == number - 1)
    if not len(found):
        raise CalculationError("bad_pick", f"the picked reading, {number}, is blank or missing")
    return FailurePoint(int(found[0]))


def _last_reading(curve: Curve, peak: FailurePoint) -> FailurePoint | None:
    """Return the reading of greatest travel, if past the peak. Unloading is thus ignored."""
    index = int(np.argmax(curve.travel))
    beyond = index > peak.position and curve.stress[index] > 0
    return FailurePoint(index) if beyond else None


def _strain_and_limit(curve: Curve, specimen: Specimen, test: ShearTest) -> tuple[Array, float]:
    if test.apparatus.measures_strain:
        return curve.travel, strain_limit_pct(test) / 100
    if test.strain_limit_pct is None and test.failure != "strain":
        return curve.travel, np.inf
    if (span := span_mm(specimen, test)) is None:
        raise missing_input("a strain needs the box size", "side_mm")
    return curve.travel / span, strain_limit_pct(test) / 100


def _by_criterion(
    curve: Curve, specimen: Specimen, test: ShearTest, findings: Findings
) -> tuple[FailurePoint, str]:
    strain, limit = _strain_and_limit(curve, specimen, test)
    if test.failure == "strain":
        stated = test.failure_strain_pct / 100 if test.failure_strain_pct else limit
        if stated > limit:
            raise CalculationError("beyond_limit", "the stated strain is beyond the strain limit")
        if (point := curves.first_crossing(strain, stated)) is None:
            raise CalculationError("not_reached", f"the readings do not span {stated:.1%} strain")
        return point, f"{100 * stated:g} % strain"
    criterion = test.apparatus.peak_words
    if test.failure == "max_ratio":
        if curve.effective is None:
            raise CalculationError("missing_input", "the peak stress ratio needs pore pressures")
        if (curve.effective[strain <= limit] <= 0).any():
            raise CalculationError("no_ratio", "σ3' reaches 0, so the stress ratio has no peak")
        criterion = "peak stress ratio"
    point = curves.greatest_within(_criterion_values(curve, test), strain, limit)
    if point.at_limit:
        criterion = f"{100 * limit:g} % strain limit"
        findings.note("strain_limit", f"the {criterion} decided, not a peak{_limit_caveat(test)}")
    elif point.at_end:
        stopped_early = test.apparatus.measures_strain and point.of(strain) < limit / 3
        report = findings.warn if stopped_early else findings.note
        report("no_peak", "still rising at the last reading, which is taken as failure")
        criterion = "last reading"
    return point, criterion


def _limit_caveat(test: ShearTest) -> str:
    standard = None if test.strain_limit_pct else standard_of(test)
    if not standard or test.type in standard.confirmed:
        return ""
    return f" (taken for {standard.name}, and not confirmed from its text)"


def _criterion_values(curve: Curve, test: ShearTest) -> Array:
    if test.failure != "max_ratio" or curve.effective is None:
        return curve.stress
    with np.errstate(all="ignore"):
        return np.where(curve.effective > 0, curve.stress / curve.effective, 0.0)


def _check_point(
    curve: Curve, point: FailurePoint, specimen: Specimen, test: ShearTest, findings: Findings
) -> None:
    """Report where a cylinder's strength may be more than the soil can be relied on for."""
    last = _last_reading(curve, point)
    if last and (stress := last.of(curve.stress)) < 0.6 * point.of(curve.stress):
        message = "it is brittle: after the peak the stress falls to "
        findings.note("brittle", message, Stress(stress))
    limit = strain_limit_pct(test)
    if specimen.picked_reading is not None and 100 * point.of(curve.travel) > limit + 1e-6:
        findings.warn("beyond_limit", f"the picked reading is beyond the {limit:g} % strain limit")


def _check_corrections(
    curve: Curve, point: FailurePoint, specimen: Specimen, test: ShearTest, findings: Findings
) -> None:
    """Warn of a correction that was not made to a cylinder's load, and would matter."""
    if curve.load is None:
        return
    strength, strain = point.of(curve.stress), point.of(curve.travel)
    diameter = specimen.diameter_mm or test.diameter_mm
    if diameter and test.type != "ucs" and not test.membrane_thickness_mm:
        modulus, thickness = MEMBRANE_MODULUS_KPA, THIN_MEMBRANE_MM
        carried = point.of(curves.membrane_correction(modulus, thickness, diameter, curve.travel))
        if carried > 0.05 * strength:
            share = f"would carry {100 * carried / strength:.0f} % of the deviator"
            findings.warn("no_membrane", f"a {thickness} mm membrane {share}; give its thickness")
    if test.area_correction is False and strain > 0.05:
        more = f"{100 * strain / (1 - strain):.0f} %"
        findings.warn("no_area_correction", f"with no area correction the deviator is {more} high")


def _find_residual(curve: Curve, peak: FailurePoint, findings: Findings) -> FailurePoint | None:
    """Return the last reading, if it is 5 % or more below the peak and the last fifth is level."""
    last = _last_reading(curve, peak)
    if last and (spike := signals.spike_at(curve.travel, curve.stress, int(last.position))):
        findings.note("spike", "the last reading is a spike; the residual is read before it")
        last = FailurePoint(spike.start - 1) if spike.start - 1 > peak.position else None
    if last is None:
        return None
    earlier = curves.first_crossing(curve.travel, 0.8 * last.of(curve.travel))
    earlier = earlier if earlier and earlier.position > peak.position else peak
    stress = last.of(curve.stress)
    if earlier.of(curve.stress) > 1.05 * stress:
        findings.note("residual_falling", "still falling at the end, so no residual is reported")
        return None
    return last if stress < 0.95 * peak.of(curve.stress) else None


def find_spike(curve: Curve, failure: Failure, specimen: Specimen, test: ShearTest) -> Fault | None:
    """Return a fault if failure rests on a spike, with the reading to take in its place."""
    values, position = _criterion_values(curve, test), failure.point.position
    beside = {int(position), int(np.ceil(position))}
    spike = next(filter(None, (signals.spike_at(curve.travel, values, i) for i in beside)), None)
    if spike is None:
        return None
    strain, limit = _strain_and_limit(curve, specimen, test)
    stated = test.failure == "strain"
    merit = -np.abs(strain - failure.point.of(strain)) if stated else values.copy()
    merit[strain > limit + 1e-9] = -np.inf
    top = max(spike, key=lambda index: values[index])
    excess = 100 * (values[top] / max(values[spike.start - 1], 1e-9) - 1)
    size = f", {excess:.0f} % above the one before" if excess < 1000 else ""
    problem = f"failure is taken at a lone spike (reading {curve.columns.rows[top] + 1}{size})"
    for _ in range(_MOST_SPIKES):
        merit[spike.start : spike.stop] = -np.inf
        best = int(np.argmax(merit))
        if (spike := signals.spike_at(curve.travel, values, best)) is None:
            number = int(curve.columns.rows[best]) + 1
            fix = Fix(f"pick reading {number}", {"picked_reading": number})
            return Fault("spike", problem, fix)
    return Fault("spike", f"{problem}, one of many; pick failure on the curve")
