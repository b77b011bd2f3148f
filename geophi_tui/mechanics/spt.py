"""What the standard penetration test gives. N is in blows for 300 mm."""

import math

STANDARD_ENERGY_PCT = 60.0
_CREDIBLE_ENERGY_PCT = (30, 100)
_MOST_N1 = 60


def credible(energy_pct: float | None) -> bool:
    return (
        energy_pct is not None and _CREDIBLE_ENERGY_PCT[0] <= energy_pct <= _CREDIBLE_ENERGY_PCT[1]
    )


def n60(n: float, energy_pct: float | None) -> float:
    """N60 = N x energy / 60; with no credible energy, N as it is."""
    return n * energy_pct / STANDARD_ENERGY_PCT if energy_pct and credible(energy_pct) else n


def overburden_factor(effective_kpa: float) -> float:
    """CN = sqrt(100 / effective stress), at most 2 (Liao and Whitman)."""
    return math.sqrt(100 / max(effective_kpa, 25))


def friction_angle(n1: float) -> float:
    """For sand and gravel, 27.1 + 0.3 N1 - 0.00054 N1², with N1 at most 60.

    Peck, Hanson and Thornburn's chart, as fitted by Wolff (1989).
    """
    n1 = min(n1, _MOST_N1)
    return 27.1 + 0.3 * n1 - 0.00054 * n1**2
