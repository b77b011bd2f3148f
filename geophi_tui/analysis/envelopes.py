"""Fitting an envelope to specimens, with the warnings that any envelope can earn."""

from collections.abc import Sequence

from geophi_tui.analysis.findings import Findings, Part, Stress
from geophi_tui.mechanics.envelope import (
    Apparatus,
    Envelope,
    Fit,
    Strength,
    fit_envelope,
    strength_of_line,
)
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import Line

POOR_FIT = 0.10
PLAUSIBLE_PHI_DEG = 50
AGREEMENT_DEG = 1.0

Points = Sequence[tuple[float, float]]


def fit_points(
    name: str,
    points: Points,
    apparatus: Apparatus,
    fit: Fit,
    findings: Findings,
    *,
    essential: bool = False,
) -> Envelope | None:
    """Fit (stress, strength) pairs. Failing is an error if the envelope is `essential`."""
    if not points:
        return None
    try:
        envelope = fit_envelope([p[0] for p in points], [p[1] for p in points], apparatus, fit)
    except CalculationError as error:
        (findings.fail if essential else findings.warn)(error.code, f"No {name} envelope: {error}")
        return None
    title = name.capitalize()
    if envelope.n == 1 and fit != "origin":
        findings.warn("c_assumed_zero", f"{title}: one specimen only, so c = 0 was assumed")
    if envelope.rejected:
        findings.warn(
            "refit_through_origin",
            f"{title}: refitted through the origin, as the free fit has a negative c ",
            *_quote(envelope.rejected, apparatus),
        )
    if envelope.c_kpa < 0:
        findings.warn("negative_c", f"{title}: c is negative; Fit auto refits through the origin")
    if envelope.phi_deg > PLAUSIBLE_PHI_DEG:
        findings.warn("phi_high", f"{title}: φ is above 50°, which few soils reach")
    # A point's t is also in its s, which hides all but (1 - slope) of an error in the strength.
    line = envelope.line
    scatter = line.scatter / (1 - line.slope if apparatus == "triaxial" else 1) / line.y_mean
    if scatter > POOR_FIT:
        findings.warn(
            "poor_fit", f"{title}: a poor fit; strengths scatter by {100 * scatter:.0f} %"
        )
    return envelope


def _strength(line: Line, apparatus: Apparatus) -> Strength | None:
    try:
        return strength_of_line(line.intercept, line.slope, apparatus)
    except CalculationError:
        return None


def _quote(line: Line, apparatus: Apparatus) -> list[Part]:
    if free := _strength(line, apparatus):
        return ["(c ", Stress(free.c_kpa, 1), f", φ {free.phi_deg:.2f}°)"]
    return [f"(slope {line.slope:.2f}, too steep for any φ)"]


def compare_with_reported(
    name: str, envelope: Envelope, c_kpa: float | None, phi_deg: float | None, findings: Findings
) -> None:
    def agrees(line: Line | None) -> bool:
        other = _strength(line, envelope.apparatus) if line else None
        return bool(other and abs(other.phi_deg - (phi_deg or 0)) <= AGREEMENT_DEG)

    if phi_deg is not None and not agrees(envelope.line):
        message = f"{name}φ {envelope.phi_deg:.2f}° differs from the reported {phi_deg:g}°"
        if agrees(envelope.refit_through_origin()):
            message += "; a fit through the origin explains it"
        elif agrees(envelope.rejected):
            message += "; the free fit, with its negative c, explains it"
        findings.warn("differs_from_reported", message)
    elif c_kpa is not None and abs(envelope.c_kpa - c_kpa) > max(10, abs(c_kpa) / 2):
        findings.warn(
            "differs_from_reported",
            *(f"{name}c ", Stress(envelope.c_kpa), " differs from the reported ", Stress(c_kpa)),
        )
