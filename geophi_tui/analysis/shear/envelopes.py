"""Fitting an envelope to specimens, and judging how far it can be trusted."""

from collections.abc import Sequence
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings, Part, Stress
from geophi_tui.mechanics.envelope import (
    ApparatusName,
    Envelope,
    FitRule,
    Strength,
    fit_envelope,
    strength_of_line,
)
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import FittedLine, mean, root_mean_square
from geophi_tui.project.records.apparatus import apparatus_of

POOR_FIT = 0.10
PLAUSIBLE_PHI_DEG = 50
AGREEMENT_DEG = 1.0
UNSAFE_DEG = 2.0
GROSS_DEG = 5.0
WIDE_DEG = 10
WIDE_WITH_ONE_SPARE_DEG = 25
SU_SCATTER = 0.4
SU_RATIO = 1.5
LEAST_USUAL_STRESS_KPA = 5

Points = Sequence[tuple[float, float]]
Role = Literal["main", "other", "aside"]


def fit_points(
    name: str,
    points: Points,
    apparatus: ApparatusName,
    fit: FitRule,
    findings: Findings,
    role: Role = "other",
) -> Envelope | None:
    """Fit an envelope to (stress, strength) pairs, and report what is wrong with it.

    Failing to fit a test's main envelope is an error. An aside gets notes in place of warnings.
    """
    if not points:
        return None
    warn = findings.note if role == "aside" else findings.warn
    try:
        envelope = fit_envelope([p[0] for p in points], [p[1] for p in points], apparatus, fit)
    except CalculationError as error:
        report = findings.fail if role == "main" else warn
        report(error.code, f"No {name} envelope: {error}")
        return None
    title = name.capitalize()
    if envelope.n == 1 and fit != "origin":
        warn("c_assumed_zero", f"{title}: one specimen only, so c = 0 was assumed")
    if envelope.rejected:
        # The refit matters where it claims more strength than the lowest specimen had.
        x, y = min(envelope.points)
        report = warn if envelope.line.at(x) > (1 + 2 * POOR_FIT) * y else findings.note
        refitted = f"{title}: refitted through the origin, as the free fit has a negative c "
        report("refit_through_origin", refitted, *_quote(envelope.rejected, apparatus))
    if envelope.c_kpa < 0:
        warn("negative_c", f"{title}: c is negative. Set Fit to auto, to fit through the origin")
    if envelope.phi_deg > PLAUSIBLE_PHI_DEG:
        warn("phi_high", f"{title}: φ is above 50°, which few soils reach")
    if (scatter := _relative_scatter(envelope)) > POOR_FIT:
        warn("poor_fit", f"{title}: a poor fit; strengths scatter by {100 * scatter:.0f} %")
    if role == "main":
        _check_main_envelope(title, envelope, findings)
    return envelope


def _relative_scatter(envelope: Envelope) -> float:
    line = envelope.line
    if apparatus_of(envelope.apparatus).has_fixed_plane:
        return line.scatter / line.y_mean
    # A point's t is also in its s, which hides all but (1 - slope) of an error in the strength.
    return line.scatter / (1 - line.slope) / line.y_mean


def _check_main_envelope(title: str, envelope: Envelope, findings: Findings) -> None:
    low, high = envelope.stress_range_kpa
    if 0 < high < LEAST_USUAL_STRESS_KPA:
        fact = ("The stresses are all below ", Stress(LEAST_USUAL_STRESS_KPA))
        findings.warn("small_stress", *fact, "; are they in another unit, such as kg/cm²?")
    if _has_wide_interval(envelope):
        why = why_envelope_is_poor(envelope)
        findings.warn("poorly_determined", f"{title}: {why}; test another specimen")
    elif envelope.n == 2 and not envelope.through_origin and high < 1.5 * low:
        why = "two specimens at close stresses"
        findings.warn("poorly_determined", f"{title}: {why}; test another")


def _strength(line: FittedLine, apparatus: ApparatusName) -> Strength | None:
    try:
        return strength_of_line(line.intercept, line.slope, apparatus)
    except CalculationError:
        return None


def _quote(line: FittedLine, apparatus: ApparatusName) -> list[Part]:
    if free := _strength(line, apparatus):
        return ["(c ", Stress(free.c_kpa, 1), f", φ {free.phi_deg:.2f}°)"]
    return [f"(slope {line.slope:.2f}, too steep for any φ)"]


def compare_with_reported(
    prefix: str, envelope: Envelope, c_kpa: float | None, phi_deg: float | None, findings: Findings
) -> bool:
    """Report where the laboratory's c or φ differs. Return whether a fit with c = 0 explains φ."""

    def agrees(line: FittedLine | None) -> bool:
        other = _strength(line, envelope.apparatus) if line else None
        return bool(other and abs(other.phi_deg - (phi_deg or 0)) <= AGREEMENT_DEG)

    phi_differs = phi_deg is not None and not agrees(envelope.line)
    took_no_c = phi_differs and agrees(envelope.refit_through_origin())
    if phi_deg is not None and phi_differs:
        message = f"{prefix}φ {envelope.phi_deg:.1f}° differs from the reported {phi_deg:g}°"
        excess = envelope.phi_deg - phi_deg
        if took_no_c:
            message += "; a fit through the origin explains it"
            matters = True  # The laboratory did not rely on the cohesion that this fit has.
        elif agrees(envelope.rejected):
            message += "; the free fit, with its negative c, explains it"
            matters = excess > UNSAFE_DEG
        else:
            matters = not -GROSS_DEG <= excess <= UNSAFE_DEG
        report = findings.warn if matters else findings.note
        report("differs_from_reported", message)
    if c_kpa is not None and abs(envelope.c_kpa - c_kpa) > max(10, abs(c_kpa) / 2):
        parts = f"{prefix}c ", Stress(envelope.c_kpa), " differs from the reported ", Stress(c_kpa)
        if envelope.c_kpa > c_kpa:
            findings.warn("differs_from_reported", *parts)
        elif not phi_differs:
            findings.note("differs_from_reported", *parts)
    return took_no_c


def _has_wide_interval(envelope: Envelope) -> bool:
    """Tell whether the 95 % interval of φ is too wide to be of use.

    With one specimen to spare, t is 12.7 and even a sound test has a wide interval. That case is
    allowed about the standard error that 10° allows with two to spare.
    """
    if envelope.phi_ci95_deg is None:
        return False
    low, high = envelope.phi_ci95_deg
    lenient = envelope.line.dof == 1 and low > 0 and high < 90
    return (high - low) / 2 > (WIDE_WITH_ONE_SPARE_DEG if lenient else WIDE_DEG)


def why_envelope_is_poor(envelope: Envelope) -> str:
    """Say why an envelope is poorly determined, or return a blank if it is not."""
    if envelope.phi_ci95_deg is None:
        return "one specimen only" if envelope.n == 1 else "two specimens always fit a line"
    low, high = envelope.phi_ci95_deg
    if not _has_wide_interval(envelope):
        return ""
    return f"φ could be anything from {max(low, 0):.0f}° to {high:.0f}°"


def why_su_is_poor(values: Sequence[float]) -> str:
    """Say why a mean su is poorly determined, if it is. One specimen is usual, and is no fault."""
    if (n := len(values)) < 2:
        return ""
    centre = mean(values)
    scatter = root_mean_square([v - centre for v in values]) * (n / (n - 1)) ** 0.5 / centre
    return f"the specimens scatter by {100 * scatter:.0f} %" if scatter > SU_SCATTER else ""


def su_differs_widely(values: Sequence[float]) -> bool:
    return max(values) > SU_RATIO * min(values)


def stray_su(values: Sequence[float]) -> int | None:
    """Return the index of the one value that keeps the others from agreeing, if there is one."""
    if len(values) < 3 or not su_differs_widely(values):
        return None
    indexes = range(len(values))
    strays = [n for n in indexes if not su_differs_widely([*values[:n], *values[n + 1 :]])]
    return strays[0] if len(strays) == 1 else None
