"""The printed form of consolidation settlement: a row for each sublayer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.profile import Stratum
from geophi_tui.mechanics.settlement.layered import LayeredSettlement
from geophi_tui.mechanics.steps import TO_SIZE, Steps, single_if_alike
from geophi_tui.mechanics.stiffness import CENTRE_STRESS_RATIO

_SOURCE = "one-dimensional, under Boussinesq's stress at the centre"


class _Sublayer(NamedTuple):
    """One row. `thickness` is only as much of the sublayer as is summed."""

    stratum: Stratum
    middle: float
    thickness: float
    ratio: float
    initial: float


def record(steps: Steps, model: LayeredSettlement, pressure: float) -> list[str]:
    """Record the sublayers that settle by mv, and those by Cc. Return the symbols of their sums."""
    thickness = model.summed(pressure) * np.diff(model.edges)
    by_route: dict[str, list[_Sublayer]] = {"mv": [], "Cc": []}
    for stratum, mask in zip(model.strata, model.masks, strict=True):
        if stratum.clay or stratum.mv:
            by_route["Cc" if stratum.clay else "mv"] += [
                _Sublayer(stratum, model.middle[n], thickness[n], model.ratio[n], model.initial[n])
                for n in np.flatnonzero(mask & (thickness > 1e-9))
            ]
    routes = [route for route, rows in by_route.items() if rows]
    for route in routes:
        _record_route(steps, route, by_route[route], model, pressure)
    return [f"s_{route}" for route in routes]


def _record_route(
    steps: Steps, route: str, rows: Sequence[_Sublayer], model: LayeredSettlement, pressure: float
) -> None:
    names = tuple(row.stratum.name for row in rows)
    of_soil = f" of {names[0]}," if len(set(names)) == 1 else ""
    steps.begin(f"Consolidation{of_soil} by {route}", _SOURCE, rows=names)
    middle, thickness, ratio = np.array([(r.middle, r.thickness, r.ratio) for r in rows]).T
    steps.given("z", middle, "length", "middle of the sublayer, below the base")
    meaning = "its thickness, which grows with depth and is cut at each boundary"
    steps.given("h", thickness, "length", meaning)
    steps.record("n", "2*z/B'", 2 * middle / model.width)
    steps.record("I_z", CENTRE_STRESS_RATIO, ratio)
    added = steps.record("Δσ", "I_z*p", ratio * pressure, "stress")
    if route == "mv":
        mv = np.array([row.stratum.mv for row in rows]) / 1000
        steps.given("m_v", single_if_alike(mv), "compressibility", "the design value")
        formula, metres = "m_v*Δσ*h", mv * (added * thickness)
    else:
        formula, metres = _by_index(steps, rows, added)
    factors = [row.stratum.consolidation_factor for row in rows]
    if any(factor != 1 for factor in factors):
        steps.given("λ", single_if_alike(factors), "number", "consolidation factor, as typed")
        formula = f"λ*{formula}"
    steps.record_sum(f"s_{route}", f"{formula}*{TO_SIZE}", 1000 * metres * factors, "size")


def _by_index(steps: Steps, rows: Sequence[_Sublayer], added: Array) -> tuple[str, Array]:
    """Record the oedometer values. Return the formula of each row's settlement, and its metres."""
    clays = [row.stratum.clay for row in rows if row.stratum.clay]
    initial = np.array([row.initial for row in rows])
    past = np.array([clay.yield_stress(at) for clay, at in zip(clays, initial, strict=True)])
    steps.given("σ'_v", initial, "stress", "effective overburden, from the design unit weights")
    values = [(clay.void_ratio, clay.compression_index, clay.swelling_index) for clay in clays]
    e_0, c_c, c_s = np.array(values).T
    steps.given("e_0", single_if_alike(e_0), "number", "void ratio")
    steps.given("C_c", single_if_alike(c_c), "number", "compression index")
    steps.given("C_s", single_if_alike(c_s), "number", "swelling index")
    strain = "C_c*log((σ'_v + Δσ)/σ'_v)"
    if np.any(initial != past):
        meaning = "preconsolidation: as typed, or OCR × the overburden, and never below that"
        steps.given("σ'_p", single_if_alike(past), "stress", meaning)
        steps.conclude("σ'_p")
        strain = "C_s*log((σ'_v + Δσ)/σ'_v)"
        if np.any(initial + added > past):
            strain = "(C_s*log(min(σ'_v + Δσ, σ'_p)/σ'_v) + C_c*log(max(σ'_v + Δσ, σ'_p)/σ'_p))"
    each = zip(clays, rows, added, strict=True)
    metres = [clay.compression(row.thickness, row.initial, stress) for clay, row, stress in each]
    return f"h/(1 + e_0)*{strain}", np.array(metres)
