"""The failure point on a curve, and what is read from the curve there."""

from dataclasses import dataclass

import numpy as np

from geophi_tui.analysis.columns import size_of
from geophi_tui.analysis.findings import Findings
from geophi_tui.analysis.reduction import Curve
from geophi_tui.mechanics import curves
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.curves import FailurePoint
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import ShearTest, Specimen

STRAIN_LIMIT_PCT = 15.0


@dataclass(frozen=True)
class Failure:
    """`code` is the criterion for programs, `criterion` the same for people."""

    point: FailurePoint
    code: str
    criterion: str
    residual: FailurePoint | None
    e50_kpa: float | None
    dilation_deg: float | None


def find_failure(curve: Curve, specimen: Specimen, test: ShearTest, findings: Findings) -> Failure:
    box = test.type == "shear_box"
    if specimen.picked_reading is not None:
        point, code, criterion = _picked(curve, specimen.picked_reading), "picked", "picked"
    else:
        point, criterion = _by_criterion(curve, specimen, test, findings)
        code = test.failure
    if point.of(curve.stress) <= 0:
        raise CalculationError("no_load", "there is no load at the failure point")
    residual = e50 = dilation = None
    if box:
        residual = _residual(curve, point)
        if curve.volume is not None:
            dilation = curves.box_dilation(curve.travel, curve.volume, point)
    else:
        e50 = curves.secant_modulus(curve.travel, curve.stress, point.of(curve.stress))
        if curve.volume is not None and test.type == "cd":
            dilation = curves.triaxial_dilation(curve.travel, curve.volume, point)
    return Failure(point, code, criterion, residual, e50, dilation)


def _picked(curve: Curve, number: int) -> FailurePoint:
    found = np.flatnonzero(curve.columns.rows == number - 1)
    if not len(found):
        raise CalculationError("bad_pick", f"the picked reading, {number}, is blank or missing")
    return FailurePoint(int(found[0]))


def _residual(curve: Curve, peak: FailurePoint) -> FailurePoint | None:
    """The reading of greatest travel, so that unloading at the end is not taken for residual."""
    index = int(np.argmax(curve.travel))
    beyond = index > peak.position and curve.stress[index] > 0
    return FailurePoint(index) if beyond else None


def _strain_and_limit(curve: Curve, specimen: Specimen, test: ShearTest) -> tuple[Array, float]:
    if test.type != "shear_box":
        return curve.travel, (test.strain_limit_pct or STRAIN_LIMIT_PCT) / 100
    if test.strain_limit_pct is None and test.failure != "strain":
        return curve.travel, np.inf
    span = size_of(specimen, test, "side_mm") or size_of(specimen, test, "diameter_mm")
    if span is None:
        raise CalculationError("missing_input", "a strain needs the box size (side_mm)")
    return curve.travel / span, (test.strain_limit_pct or STRAIN_LIMIT_PCT) / 100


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
    measure, criterion = curve.stress, "peak shear" if test.type == "shear_box" else "peak deviator"
    if test.failure == "max_ratio":
        if curve.effective is None:
            raise CalculationError("missing_input", "the peak stress ratio needs pore pressures")
        if (curve.effective[strain <= limit] <= 0).any():
            raise CalculationError("no_ratio", "σ3' reaches 0, so the stress ratio has no peak")
        with np.errstate(all="ignore"):
            measure = np.where(curve.effective > 0, curve.stress / curve.effective, -np.inf)
        criterion = "peak stress ratio"
    point = curves.greatest_within(measure, strain, limit)
    if point.at_limit:
        findings.warn("strain_limit", f"the {100 * limit:g} % strain limit decided, not a peak")
        criterion = f"{100 * limit:g} % strain limit"
    elif point.at_end:
        findings.warn("no_peak", "still rising at the last reading, which is taken as failure")
        criterion = "last reading"
    return point, criterion
