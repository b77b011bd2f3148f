"""Whether a result is too loosely determined to be shown as a good one, and why."""

from collections.abc import Sequence

from geophi_tui.mechanics.envelope import Envelope
from geophi_tui.mechanics.statistics import mean, root_mean_square

WIDE_DEG = 10
WIDE_WITH_ONE_SPARE_DEG = 25
SU_SCATTER = 0.4


def useless_interval(envelope: Envelope) -> bool:
    """With one specimen to spare, t is 12.7 and a sound test has a wide interval too.

    So that case is allowed about the standard error that 10° allows with two to spare.
    """
    if envelope.phi_ci95_deg is None:
        return False
    low, high = envelope.phi_ci95_deg
    lenient = envelope.line.dof == 1 and low > 0 and high < 90
    return (high - low) / 2 > (WIDE_WITH_ONE_SPARE_DEG if lenient else WIDE_DEG)


def doubt_of_envelope(envelope: Envelope) -> str:
    """Why an envelope is poorly determined; blank if it is not."""
    if envelope.phi_ci95_deg is None:
        return "one specimen only" if envelope.n == 1 else "two specimens always fit a line"
    low, high = envelope.phi_ci95_deg
    if not useless_interval(envelope):
        return ""
    return f"φ could be anything from {max(low, 0):.0f}° to {high:.0f}°"


def doubt_of_su(values: Sequence[float]) -> str:
    """Why a mean su is poorly determined. One specimen is the usual test of a sample."""
    if (n := len(values)) < 2:
        return ""
    centre = mean(values)
    scatter = root_mean_square([v - centre for v in values]) * (n / (n - 1)) ** 0.5 / centre
    return f"the specimens scatter by {100 * scatter:.0f} %" if scatter > SU_SCATTER else ""
