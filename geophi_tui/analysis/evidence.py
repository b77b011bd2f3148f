"""Whether the tests behind a design strength speak for the ground that a footing stresses."""

import math

from geophi_tui.analysis.findings import Findings, Stress
from geophi_tui.analysis.shear import ShearResult
from geophi_tui.analysis.strength import DesignStrength
from geophi_tui.mechanics.bearing.capacity import solve
from geophi_tui.mechanics.bearing.problem import Problem

FAR_OUTSIDE = 2.0


def check_evidence(
    strength: DesignStrength, footing: Problem, drained: Problem | None, findings: Findings
) -> list[ShearResult]:
    """Warn of what the tests leave in doubt, and return the undrained ones near the base.

    `footing` gives the size and depth. `drained` is the long-term problem, if there is one.
    """
    if drained and (tested := strength.tested_normal_kpa):
        capacity = solve(drained)
        # A usual estimate of the mean normal stress on the slip surface.
        sine = math.sin(math.radians(drained.phi_deg))
        normal = (capacity.q_ult_gross_kpa + 3 * capacity.overburden_kpa) / 4 * (1 - sine)
        if not tested[0] / FAR_OUTSIDE <= normal <= tested[1] * FAR_OUTSIDE:
            about, low, high = (Stress(kpa, -1) for kpa in (normal, *tested))
            findings.warn(
                "outside_tested_range",
                *("The slip surface carries about ", about, ", far outside the tested range of "),
                *(low, " to ", high),
            )
    return []
