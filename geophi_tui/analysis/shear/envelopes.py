"""Fitting an envelope to specimens, with the warnings that any envelope can earn."""

from collections.abc import Sequence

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


def fit_points(
    name: str,
    points: Points,
    apparatus: ApparatusName,
    fit: FitRule,
    findings: Findings,
    *,
    essential: bool = False,
    aside: bool = False,
) -> Envelope | None:
    """Fit (stress, strength) pairs. Failing is an error if the envelope is `essential`.

    An envelope that is only an `aside` to another earns notes in place of warnings.
    """
    warn = findings.note if aside else findings.warn
    if not points:
        return None
    try:
        envelope = fit_envelope([p[0] for p in points], [p[1] for p in points], apparatus, fit)
    except CalculationError as error:
        (findings.fail if essential else warn)(error.code, f"No {name} envelope: {error}")
        return None
    title = name.capitalize()
    if envelope.n == 1 and fit != "origin":
        warn("c_assumed_zero", f"{title}: one specimen only, so c = 0 was assumed")
    if envelope.rejected:
        # The refit matters where it claims more strength than the lowest specimen had.
        x, y = min(envelope.points)
        say = warn if envelope.line.at(x) > (1 + 2 * POOR_FIT) * y else findings.note
        say(
            "refit_through_origin",
            f"{title}: refitted through the origin, as the free fit has a negative c ",
            *_quote(envelope.rejected, apparatus),
        )
    if envelope.c_kpa < 0:
        warn("negative_c", f"{title}: c is negative. Set Fit to auto, to fit through the origin")
    if envelope.phi_deg > PLAUSIBLE_PHI_DEG:
        warn("phi_high", f"{title}: φ is above 50°, which few soils reach")
    # A point's t is also in its s, which hides all but (1 - slope) of an error in the strength.
    line = envelope.line
    scatter = line.scatter / (1 - line.slope if apparatus == "triaxial" else 1) / line.y_mean
    if scatter > POOR_FIT:
        warn("poor_fit", f"{title}: a poor fit; strengths scatter by {100 * scatter:.0f} %")
    low, high = envelope.stress_range_kpa
    if essential and 0 < high < LEAST_USUAL_STRESS_KPA:
        findings.warn(
            "small_stress",
            *("The stresses are all below ", Stress(LEAST_USUAL_STRESS_KPA)),
            "; are they in another unit, such as kg/cm²?",
        )
    if essential and _has_wide_interval(envelope):
        warn(
            "poorly_determined", f"{title}: {why_envelope_is_poor(envelope)}; test another specimen"
        )
    elif essential and envelope.n == 2 and not envelope.through_origin and high < 1.5 * low:
        warn("poorly_determined", f"{title}: two specimens at close stresses; test another")
    return envelope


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
    name: str, envelope: Envelope, c_kpa: float | None, phi_deg: float | None, findings: Findings
) -> bool:
    """Say where the laboratory's result differs. Return whether its fit with c = 0 explains it."""

    def agrees(line: FittedLine | None) -> bool:
        other = _strength(line, envelope.apparatus) if line else None
        return bool(other and abs(other.phi_deg - (phi_deg or 0)) <= AGREEMENT_DEG)

    c_differs = c_kpa is not None and abs(envelope.c_kpa - c_kpa) > max(10, abs(c_kpa) / 2)
    c_higher = c_differs and envelope.c_kpa > (c_kpa or 0)
    phi_differs = phi_deg is not None and not agrees(envelope.line)
    if phi_deg is not None and phi_differs:
        message = f"{name}φ {envelope.phi_deg:.1f}° differs from the reported {phi_deg:g}°"
        excess = envelope.phi_deg - phi_deg
        matters = excess > UNSAFE_DEG
        if agrees(envelope.refit_through_origin()):
            message += "; a fit through the origin explains it"
            matters = True  # The laboratory did not rely on the cohesion that this fit has.
        elif agrees(envelope.rejected):
            message += "; the free fit, with its negative c, explains it"
        else:
            matters = matters or excess < -GROSS_DEG
        (findings.warn if matters else findings.note)("differs_from_reported", message)
    if c_kpa is not None and (c_higher or (c_differs and not phi_differs)):
        (findings.warn if c_higher else findings.note)(
            "differs_from_reported",
            *(f"{name}c ", Stress(envelope.c_kpa), " differs from the reported ", Stress(c_kpa)),
        )
    return phi_differs and agrees(envelope.refit_through_origin())


def _has_wide_interval(envelope: Envelope) -> bool:
    """With one specimen to spare, t is 12.7 and a sound test has a wide interval too.

    So that case is allowed about the standard error that 10° allows with two to spare.
    """
    if envelope.phi_ci95_deg is None:
        return False
    low, high = envelope.phi_ci95_deg
    lenient = envelope.line.dof == 1 and low > 0 and high < 90
    return (high - low) / 2 > (WIDE_WITH_ONE_SPARE_DEG if lenient else WIDE_DEG)


def why_envelope_is_poor(envelope: Envelope) -> str:
    """Why an envelope is poorly determined; blank if it is not."""
    if envelope.phi_ci95_deg is None:
        return "one specimen only" if envelope.n == 1 else "two specimens always fit a line"
    low, high = envelope.phi_ci95_deg
    if not _has_wide_interval(envelope):
        return ""
    return f"φ could be anything from {max(low, 0):.0f}° to {high:.0f}°"


def why_su_is_poor(values: Sequence[float]) -> str:
    """Why a mean su is poorly determined. One specimen is the usual test of a sample."""
    if (n := len(values)) < 2:
        return ""
    centre = mean(values)
    scatter = root_mean_square([v - centre for v in values]) * (n / (n - 1)) ** 0.5 / centre
    return f"the specimens scatter by {100 * scatter:.0f} %" if scatter > SU_SCATTER else ""


def su_differs_widely(values: Sequence[float]) -> bool:
    return max(values) > SU_RATIO * min(values)


def stray_su(values: Sequence[float]) -> int | None:
    """Return the place of the only value without which the others agree, if they do not with it."""
    if len(values) < 3 or not su_differs_widely(values):
        return None
    places = range(len(values))
    strays = [n for n in places if not su_differs_widely([*values[:n], *values[n + 1 :]])]
    return strays[0] if len(strays) == 1 else None
