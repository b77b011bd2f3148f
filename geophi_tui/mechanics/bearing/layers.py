"""Bearing on layered ground: the founding soil, or punching or spreading into a lower layer.

For two layers, punching is the method of Meyerhof and Hanna (1978). Its extension to more, and
taking the least of it and a 2:1 spread, is this project's own rule: see docs/methods.md.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, Level, safe_pressures, solve
from geophi_tui.mechanics.bearing.factors import METHODS, Friction
from geophi_tui.mechanics.bearing.problem import Checks, Problem
from geophi_tui.mechanics.profile import Profile, Stratum

# Meyerhof and Hanna's charts, each value the lower of two published readings of them.
_PHI_DEG = (20, 25, 30, 35, 40, 45, 50)
_KS = {
    0.0: (0.8, 0.9, 1.0, 1.3, 1.8, 2.8, 4.3),
    0.2: (1.4, 1.7, 2.1, 2.9, 4.1, 5.9, 9.2),
    0.4: (2.3, 2.6, 3.3, 4.9, 7.1, 11.1, 19.2),
    1.0: (3.1, 4.0, 5.5, 8.0, 12.2, 21.2, 39.7),
}
_ADHESION = {0.0: 0.61, 0.2: 0.79, 0.4: 0.91, 0.6: 0.97, 0.8: 1.0}


class Bed(NamedTuple):
    """A stratum, and the footing's problem on its soil; None where that has no strength."""

    stratum: Stratum
    problem: Problem | None


class Mechanism(NamedTuple):
    """One way to fail. Its net pressure is `spread` times the layer's own, plus `shear`."""

    stratum: Stratum
    kind: Literal["founding", "punching", "spread"]
    net_kpa: Values
    layer_net_kpa: Values
    shear_kpa: Values = 0.0
    spread: Values = 1.0


def punching_coefficient(phi_deg: float, ratio: Values) -> Values:
    """Ks: its logarithm is linear in phi, and itself linear in the ratio of the capacities."""
    by_ratio = [np.exp(np.interp(phi_deg, _PHI_DEG, np.log(row))) for row in _KS.values()]
    return np.interp(ratio, list(_KS), by_ratio)


def _strength(problem: Problem) -> tuple[float, float]:
    return (problem.su_kpa, 0.0) if problem.undrained else (problem.c_kpa or 0.0, problem.phi_deg)


def _surface_capacity(problem: Problem, width: Values) -> Values:
    c, phi = _strength(problem)
    factors = METHODS[problem.method].bearing(Friction(np.tan(np.radians(phi)), np.float64(phi)))
    return c * factors.c + 0.5 * problem.unit_weight_kn_m3 * width * factors.gamma


def _side_shear(
    beds: Sequence[Bed], lower: Problem, profile: Profile, depth: float, width: Values
) -> Values:
    """The sum of h (ca + σ'v Ks tan φ). A layer with no strength adds nothing."""
    total: Values = 0.0
    for stratum, problem in beds:
        if problem is not None:
            top, (c, phi) = max(stratum.top, depth), _strength(problem)
            ratio = _surface_capacity(lower, width) / _surface_capacity(problem, width)
            ratio = np.clip(np.nan_to_num(ratio, nan=1.0), 0, 1)
            adhesion = c * np.interp(ratio, list(_ADHESION), list(_ADHESION.values()))
            stress = profile.vertical_stress((top + stratum.base) / 2)
            friction = stress * punching_coefficient(phi, ratio) * np.tan(np.radians(phi))
            total = total + (stratum.base - top) * (adhesion + friction)
    return total


def solve_layers(
    beds: Sequence[Bed], profile: Profile, depth: float, checks: Checks
) -> tuple[BearingCapacity, list[Mechanism]]:
    """`beds` start with the founding one. The factors and terms are that soil's."""

    def level(problem: Problem, at: float, spread: float = 0.0) -> Level:
        overburden = profile.vertical_stress(at, effective=not problem.undrained)
        return Level(at, overburden, spread, buried=at > depth)

    stratum, founding = beds[0]
    assert founding
    own = solve(founding, checks, level(founding, depth))
    mechanisms = [Mechanism(stratum, "founding", own.q_ult_net_kpa, own.q_ult_net_kpa)]
    width, length = own.effective_width_m, own.effective_length_m
    with np.errstate(all="ignore"):
        r = float(founding.shape == "circle") if length is None else width / length
        for index, (stratum, problem) in enumerate(beds[1:], 1):
            if problem is None:
                continue
            below = stratum.top - depth
            direct, wider = (
                np.maximum(
                    solve(
                        problem, Checks(sweep=True), level(problem, stratum.top, by)
                    ).q_ult_net_kpa,
                    0,
                )
                for by in (0.0, below)
            )
            shear = 2 * (1 + r) / width * _side_shear(beds[:index], problem, profile, depth, width)
            spread = (1 + below / width) * (1 + below * r / width)
            mechanisms.append(Mechanism(stratum, "punching", direct + shear, direct, shear))
            mechanisms.append(Mechanism(stratum, "spread", spread * wider, wider, spread=spread))
        net = np.min(np.broadcast_arrays(*(each.net_kpa for each in mechanisms)), axis=0)
        net = net if np.ndim(net) else float(net)
        return replace(
            own, **safe_pressures(founding, net, own.overburden_kpa, own.effective_area_m2)
        ), mechanisms
