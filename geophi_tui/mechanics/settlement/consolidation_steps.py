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
    """`thickness` is as much of it as is summed."""

    stratum: Stratum
    middle: float
    thickness: float
    ratio: float
    initial: float


def record(steps: Steps, model: LayeredSettlement, pressure: float) -> list[str]:
    """Record the sublayers that settle by mv, and those by Cc. Return the symbols of their sums."""
    thickness = model.summed(pressure) * np.diff(model.edges)
    sublayers = [
        _Sublayer(stratum, model.middle[n], thickness[n], model.ratio[n], model.initial[n])
        for stratum, own in zip(model.strata, model.own, strict=True)
        for n in np.flatnonzero(own * thickness > 1e-9)
    ]
    by_mv = [each for each in sublayers if each.stratum.mv and not each.stratum.clay]
    by_index = [each for each in sublayers if each.stratum.clay]
    symbols = []
    for symbol, name, rows in (("s_mv", "mv", by_mv), ("s_Cc", "Cc", by_index)):
        if not rows:
            continue
        names = tuple(row.stratum.name for row in rows)
        whose = f" of {names[0]}," if len(set(names)) == 1 else ""
        steps.begin(f"Consolidation{whose} by {name}", _SOURCE, rows=names)
        _record_added_stress(steps, rows, model, pressure)
        formula, metres = (_by_mv if rows is by_mv else _by_index)(steps, rows, pressure)
        factors = [row.stratum.consolidation_factor for row in rows]
        if any(factor != 1 for factor in factors):
            steps.given("λ", single_if_alike(factors), "number", "consolidation factor, as typed")
            formula = f"λ*{formula}"
        steps.record_sum(symbol, f"{formula}*{TO_SIZE}", 1000 * metres * factors, "size")
        symbols.append(symbol)
    return symbols


def _record_added_stress(
    steps: Steps, rows: Sequence[_Sublayer], model: LayeredSettlement, pressure: float
) -> None:
    middle, ratio = np.array([(row.middle, row.ratio) for row in rows]).T
    steps.given("z", middle, "length", "middle of the sublayer, below the base")
    steps.given(
        "h",
        [row.thickness for row in rows],
        "length",
        "its thickness, which grows with depth and is cut at each boundary",
    )
    steps.record("n", "2*z/B'", 2 * middle / model.width)
    steps.record("I_z", CENTRE_STRESS_RATIO, ratio)
    steps.record("Δσ", "I_z*p", ratio * pressure, "stress")


def _by_mv(steps: Steps, rows: Sequence[_Sublayer], pressure: float) -> tuple[str, Array]:
    mv = np.array([row.stratum.mv for row in rows]) / 1000
    steps.given("m_v", single_if_alike(mv), "compressibility", "the design value")
    return "m_v*Δσ*h", mv * [row.ratio * pressure * row.thickness for row in rows]


def _by_index(steps: Steps, rows: Sequence[_Sublayer], pressure: float) -> tuple[str, Array]:
    clays = [(row, row.stratum.clay) for row in rows if row.stratum.clay]
    initial = [row.initial for row in rows]
    past = [float(clay.yield_stress(row.initial)) for row, clay in clays]
    steps.given("σ'_v", initial, "stress", "effective overburden, from the design unit weights")
    constants = (
        ("e_0", [clay.void_ratio for _, clay in clays], "void ratio"),
        ("C_c", [clay.compression_index for _, clay in clays], "compression index"),
        ("C_s", [clay.swelling_index for _, clay in clays], "swelling index"),
    )
    for symbol, values, meaning in constants:
        steps.given(symbol, single_if_alike(values), "number", meaning)
    strain = "C_c*log((σ'_v + Δσ)/σ'_v)"
    if past != initial:
        meaning = "preconsolidation: as typed, or OCR × the overburden, and never below that"
        steps.given("σ'_p", single_if_alike(past), "stress", meaning)
        steps.conclude("σ'_p")
        strain = "C_s*log((σ'_v + Δσ)/σ'_v)"
        final = np.array([row.initial + row.ratio * pressure for row in rows])
        if np.any(final > past):
            strain = "(C_s*log(min(σ'_v + Δσ, σ'_p)/σ'_v) + C_c*log(max(σ'_v + Δσ, σ'_p)/σ'_p))"
    sizes = [
        clay.compression(row.thickness, row.initial, row.ratio * pressure) for row, clay in clays
    ]
    return f"h/(1 + e_0)*{strain}", np.array(sizes)
