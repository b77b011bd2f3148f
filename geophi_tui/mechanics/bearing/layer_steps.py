"""The printed form of bearing on layers: whichever mechanism governs, worked in full."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing import punching
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, LoadedLevel, as_arrays, work_out
from geophi_tui.mechanics.bearing.layers import SOIL_KEYS, Bed, Mechanism
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import Problem, Validator
from geophi_tui.mechanics.profile import Profile
from geophi_tui.mechanics.steps import Steps

_CLOSE = 1.1


class Subsoil(NamedTuple):
    """The ground under a base. `record_soil` records a bed's c, φ, γ, γ_sat and e_0."""

    beds: Sequence[Bed]
    profile: Profile
    record_soil: Callable[[Bed], None]


def record_equation(steps: Steps, problem: Problem, level: LoadedLevel) -> BearingCapacity[Values]:
    with np.errstate(all="ignore"):
        return work_out(as_arrays(problem)[0], Validator(sweep=True), level, steps)


def record_lower_layer(
    steps: Steps, problem: Problem, mechanisms: Sequence[Mechanism], subsoil: Subsoil
) -> None:
    """Record the least of the mechanisms, which is into a lower layer, as far as q_net.

    The other mechanism into that layer is recorded too, if it is within 10 %.
    """
    worst = min(mechanisms, key=lambda each: each.net_kpa)
    same_layer = (each for each in mechanisms if each.stratum is worst.stratum)
    close = [each for each in same_layer if each.net_kpa <= _CLOSE * worst.net_kpa]
    for each in close:
        named = steps.renamed({"q_net": f"q_{each.kind}" if len(close) > 1 else "q_net"})
        _record_mechanism(named, problem, each, subsoil)
    if len(close) > 1:
        steps.record("q_net", "min(q_punching, q_spread)", worst.net_kpa, "stress", "net ultimate")


def _record_mechanism(
    steps: Steps, problem: Problem, mechanism: Mechanism, subsoil: Subsoil
) -> None:
    beds, profile, record_soil = subsoil
    lower = next(bed for bed in beds if bed.stratum is mechanism.stratum)
    method, name, top = METHODS[lower.soil.method], lower.stratum.name, lower.stratum.top
    on_lower_soil = problem.with_numbers({key: getattr(lower.soil, key) for key in SOIL_KEYS})
    below = top - problem.depth_m
    spread, under = 0.0, "the footing's own base"
    if mechanism.kind == "spread":
        spread, under = below, "the spread base"
    steps.begin(f"The capacity of {name} at its top, under {under}", method.source)
    record_soil(lower)
    steps.alias("z", profile.top_symbol(lower.stratum))
    steps.record("h", "z - D", below, "length", "below the base")
    own_steps = steps.renamed({"q": "q_0", "q_net": "q_k", "q_ult": "q_kult"})
    overburden = profile.record_stress(own_steps, "q", "z", effective=not lower.soil.undrained)
    own = record_equation(own_steps, on_lower_soil, LoadedLevel(top, overburden, spread))
    layer = "q_k" if own.q_ult_net_kpa > 0 else "max(q_k, 0)"
    if mechanism.kind == "spread":
        steps.begin(f"Spread to {name}", "a spread of 2 to 1")
        wider = "(1 + h/B')" if on_lower_soil.shape == "strip" else "(1 + h/B')*(1 + h/L')"
        steps.record("q_net", f"{wider}*{layer}", mechanism.net_kpa, "stress", "net, by spread")
        return
    _record_surface_capacity(steps, lower.soil, "q_lower")
    uppers = [bed for bed in beds if bed.stratum.top < top]
    sides = [_record_side(steps, bed, subsoil) for bed in uppers]
    total = sides[0] if len(sides) == 1 else f"({' + '.join(sides)})"
    formula = f"2*(1 + r)*{total}/B'"
    steps.record("q_sides", formula, mechanism.shear_kpa, "stress", "carried on the sides")
    steps.record("q_net", f"{layer} + q_sides", mechanism.net_kpa, "stress", "net, by punching")


def _record_surface_capacity(steps: Steps, soil: Problem, symbol: str) -> float:
    method, weight = METHODS[soil.method], soil.unit_weight_kn_m3
    named, width = steps.renamed({"q_surface": symbol}), steps.value("B'")
    return float(punching.surface_capacity(method, *soil.strength, weight, width, named))


def _record_side(steps: Steps, bed: Bed, subsoil: Subsoil) -> str:
    stratum, profile, depth = bed.stratum, subsoil.profile, steps.value("D")
    number, top = profile.number_of(stratum), max(stratum.top, depth)
    steps.begin(f"Punching through {stratum.name}", punching.SOURCE)
    subsoil.record_soil(bed)
    upper, lower = _record_surface_capacity(steps, bed.soil, "q_upper"), steps.value("q_lower")
    if lower < upper:
        ratio = steps.record("ρ", "q_lower/q_upper", lower / upper)
    else:
        ratio = steps.record("ρ", "min(q_lower/q_upper, 1)" if upper else "1", 1.0)
    steps.alias("top", profile.top_symbol(stratum) if stratum.top > depth else "D")
    steps.record(f"h_{number}", f"z_{number} - top", stratum.base - top, "length")
    steps.record("z_m", f"(top + z_{number})/2", (top + stratum.base) / 2, "length", "its middle")
    stress = profile.record_stress(steps, "σ'_v", "z_m", effective=True)
    shear = punching.side_shear(*bed.soil.strength, stress, ratio, steps)
    force = (stratum.base - top) * shear
    steps.record(f"T_{number}", f"h_{number}*τ", force, "line force", "on each side")
    return f"T_{number}"
