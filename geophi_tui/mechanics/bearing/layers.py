"""Bearing on layered ground: the founding soil, or punching or spreading into a lower layer.

For two layers, punching is the method of Meyerhof and Hanna (1978). Its extension to more, and
taking the least of it and a 2:1 spread, is this project's own rule: see docs/methods.md.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Generic, Literal, NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Array, V, Values
from geophi_tui.mechanics.bearing import punching
from geophi_tui.mechanics.bearing.capacity import (
    BearingCapacity,
    LoadedLevel,
    as_arrays,
    safe_pressures,
    solve,
    work_out,
)
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import Problem, Validator
from geophi_tui.mechanics.profile import Profile, Stratum
from geophi_tui.mechanics.steps import UNRECORDED

_WEIGHT_KEYS = ("unit_weight_kn_m3", "saturated_unit_weight_kn_m3")
SOIL_KEYS = ("su_kpa", "c_kpa", "phi_deg", "void_ratio", *_WEIGHT_KEYS)


class Bed(NamedTuple, Generic[V]):
    """A stratum that has a strength, and a problem that holds its soil's values.

    The strengths may be arrays, if those of every bed have one shape.
    """

    stratum: Stratum
    soil: Problem[V]


Beds = Sequence[Bed[Values]]


class Mechanism(NamedTuple, Generic[V]):
    """One way to fail. Its net pressure is `spread` times the layer's own, plus `shear_kpa`."""

    stratum: Stratum
    kind: Literal["founding", "punching", "spread"]
    net_kpa: V
    layer_net_kpa: V
    shear_kpa: V | float = 0.0
    spread: V | float = 1.0


def _by_bed(values: Sequence[Values], shape: tuple[int, ...]) -> Array:
    """Put a value for each bed on a first axis, ahead of the axes that count the footings."""
    stacked = np.array(values, dtype=float)
    return stacked.reshape(len(values), *[1] * (len(shape) + 1 - stacked.ndim), *stacked.shape[1:])


def _surface_capacities(beds: Beds, width: Array) -> Array:
    strengths = [bed.soil.strength for bed in beds]
    # Either may be a plain 0 where the other is an array, so each takes the other's shape.
    c = _by_bed([c + 0 * phi for c, phi in strengths], width.shape)
    phi = _by_bed([phi + 0 * c for c, phi in strengths], width.shape)
    weight = _by_bed([bed.soil.unit_weight_kn_m3 for bed in beds], width.shape)
    method = METHODS[beds[0].soil.method]
    return np.asarray(punching.surface_capacity(method, c, phi, weight, width))


def _side_shears(beds: Beds, profile: Profile, depth: float, width: Array) -> Array:
    """Sum h (ca + σ'v Ks tan φ) over the beds above each bed but the first."""
    capacities = _surface_capacities(beds, width)
    sums = np.zeros((len(beds) - 1, *width.shape))
    for index, (stratum, soil) in enumerate(beds[:-1]):
        top, (c, phi) = max(stratum.top, depth), soil.strength
        ratio = np.maximum(np.fmin(capacities[index + 1 :] / capacities[index], 1), 0)
        stress = profile.vertical_stress((top + stratum.base) / 2)
        sums[index:] += (stratum.base - top) * punching.side_shear(c, phi, stress, ratio)
    return sums


def _buried_capacities(
    problem: Problem[Values], beds: Beds, profile: Profile, depth: float, shape: tuple[int, ...]
) -> Array:
    """Return each bed's net capacity under the footing's own base, and under the spread one.

    Beds that have the same kinds of value are worked out together, as one array.
    """
    alike: dict[tuple[str, ...], list[int]] = {}
    for index, bed in enumerate(beds):
        keys = tuple(key for key in SOIL_KEYS if getattr(bed.soil, key) is not None)
        alike.setdefault(keys, []).append(index)
    capacities = np.empty((2, len(beds), *shape))
    for keys, members in alike.items():
        values: dict[str, Array | None] = dict.fromkeys(SOIL_KEYS)
        for key in keys:
            values[key] = _by_bed([getattr(beds[index].soil, key) for index in members], shape)
        together = problem.with_numbers(values)
        tops = _by_bed([beds[index].stratum.top for index in members], shape)
        overburden = profile.vertical_stress(tops, effective=not together.undrained)
        level = LoadedLevel(tops, overburden, spread=np.array([0 * tops, tops - depth]))
        capacity = work_out(together, Validator(sweep=True), level, UNRECORDED)
        capacities[:, members] = capacity.q_ult_net_kpa
    return np.maximum(capacities, 0)


def _lower_mechanisms(
    problem: Problem[Values], own: BearingCapacity[V], beds: Beds, profile: Profile, depth: float
) -> Iterator[Mechanism[V]]:
    """Yield punching and then spread, into each lower bed."""
    problem, shape = as_arrays(problem)
    width, length = np.broadcast_to(own.effective_width_m, shape), own.effective_length_m
    r: Values = 1.0 if problem.shape == "circle" else 0.0
    if length is not None:
        r = width / length
    lower = beds[1:]
    below = _by_bed([bed.stratum.top - depth for bed in lower], shape)
    direct, wider = _buried_capacities(problem, lower, profile, depth, shape)
    shear = 2 * (1 + r) / width * _side_shears(beds, profile, depth, width)
    spread = (1 + below / width) * (1 + below * r / width)
    for n, (stratum, _) in enumerate(lower):
        yield Mechanism(stratum, "punching", direct[n] + shear[n], direct[n], shear[n])
        yield Mechanism(stratum, "spread", spread[n] * wider[n], wider[n], spread=spread[n])


def solve_layers(
    problem: Problem[V], beds: Beds, profile: Profile, depth: float, validator: Validator
) -> tuple[BearingCapacity[V], list[Mechanism[V]]]:
    """Return the least capacity of all the mechanisms, and the list of them.

    `problem` is the footing on the first of the `beds`. The factors and terms are that soil's.
    """
    overburden = profile.vertical_stress(depth, effective=not problem.undrained)
    own = solve(problem, validator, LoadedLevel(depth, overburden))
    mechanisms = [Mechanism(beds[0].stratum, "founding", own.q_ult_net_kpa, own.q_ult_net_kpa)]
    with np.errstate(all="ignore"):
        if len(beds) > 1:
            mechanisms += _lower_mechanisms(problem, own, beds, profile, depth)
        net: Values = own.q_ult_net_kpa
        for mechanism in mechanisms[1:]:
            net = np.minimum(net, mechanism.net_kpa)
        net = net if np.ndim(net) else float(net)
        pressures = safe_pressures(problem, net, own.overburden_kpa, own.effective_area_m2)
    return replace(own, **pressures), mechanisms
