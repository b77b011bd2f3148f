"""The printed form of elastic settlement: a row for each stretch of ground of one stiffness."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.settlement.layered import LayeredSettlement
from geophi_tui.mechanics.steps import TO_SIZE, Steps, single_if_alike
from geophi_tui.mechanics.stiffness import RIGID_FACTOR, Elasticity, record_steinbrenner

_Route = Literal["s_E", "s_N", "s_loose"]
_TITLES: dict[_Route, tuple[str, str]] = {
    "s_E": ("Elastic settlement", "at the centre"),
    "s_N": ("Sand that is taken as elastic", "E = N MPa is common practice, unconfirmed"),
    "s_loose": ("Looser sand below the depth of influence", "a rule of geophi's own"),
}


class _Stretch(NamedTuple):
    """One row. `share` is how much of it is summed, and `n` is the N of its modulus, if any."""

    route: _Route
    name: str
    elasticity: Elasticity
    n: float
    share: float
    top: float
    base: float


def record(steps: Steps, model: LayeredSettlement, pressure: float) -> list[str]:
    """Record every route of elastic settlement that adds anything, and return their symbols."""
    stretches = _stretches(model, pressure)
    if not stretches:
        return []
    depths = sorted({depth for each in stretches for depth in (each.top, each.base) if depth > 0})
    steps.begin("Factors for elastic settlement", "Steinbrenner (1934)")
    f_1, f_2 = record_steinbrenner(steps, model.width, model.length, np.array(depths))
    steps.conclude("F_1", "F_2")
    factors = dict(zip(depths, np.column_stack([f_1, f_2]), strict=True))
    symbols: list[str] = []
    for route, (title, source) in _TITLES.items():
        if rows := [each for each in stretches if each.route == route]:
            names = tuple(row.name for row in rows)
            heading = f"{title}: {names[0]}" if len(set(names)) == 1 else title
            steps.begin(heading, source, rows=names)
            _record_factor_gains(steps, rows, factors)
            _record_rows(steps, rows, model, pressure)
            symbols.append(route)
    return symbols


def _record_factor_gains(steps: Steps, rows: Sequence[_Stretch], at: dict[float, Array]) -> None:
    """Record ΔF_1 and ΔF_2 across each row, given F1 and F2 `at` each depth below the base."""
    if len(at) == 1:
        steps.alias("ΔF_1", "F_1")
        steps.alias("ΔF_2", "F_2")
        return
    steps.given("z_top", [row.top for row in rows], "length", "below the base")
    steps.given("z_foot", [row.base for row in rows], "length", "below the base")
    steps.conclude("z_top", "z_foot")
    gains = np.array([at[row.base] - at.get(row.top, 0.0) for row in rows])
    steps.given("ΔF_1", gains[:, 0], "number", "F1 at the foot, less F1 at the top")
    steps.given("ΔF_2", gains[:, 1], "number", "likewise")


def has_looser_sand(model: LayeredSettlement, pressure: float) -> bool:
    return any(each.route == "s_loose" for each in _sublayers(model, pressure))


def _record_rows(
    steps: Steps, rows: Sequence[_Stretch], model: LayeredSettlement, pressure: float
) -> None:
    route, moduli = rows[0].route, [row.elasticity.modulus for row in rows]
    if route == "s_E":
        steps.given("E", single_if_alike(moduli), "stress", "Young's modulus")
    else:
        meaning = "the design N, or the nearest N60 less any dilatancy"
        steps.given("N", [row.n for row in rows], "number", meaning)
        steps.given("E_1", spt.MODULUS_KPA_PER_BLOW, "stress", "for each blow")
        steps.record("E", "E_1*N" if route == "s_N" else "E_1/(1/N - 1/N_m)", moduli, "stress")
    ratios = single_if_alike([row.elasticity.poisson for row in rows])
    steps.given("ν", ratios, "number", "Poisson's ratio")
    formula = f"2*p*B'*(1 - ν^2)/E*(ΔF_1 + ΔF_2*(1 - 2*ν)/(1 - ν))*{TO_SIZE}"
    if rows[0].elasticity.rigid:
        steps.given("f_R", RIGID_FACTOR, "number", "for a rigid base")
        formula = f"f_R*{formula}"
    if any(row.share < 1 for row in rows):
        meaning = "the part above where the added stress is 5 % of the overburden"
        steps.given("w", [row.share for row in rows], "number", meaning)
        formula = f"w*{formula}"
    sizes = []
    for row in rows:
        ends = np.maximum([row.top, row.base], 1e-9)
        top, base = row.elasticity.compliance(model.width, model.length, ends)
        sizes.append(1000 * pressure * row.share * (base - top))
    steps.record_sum(route, formula, np.array(sizes), "size")


def _stretches(model: LayeredSettlement, pressure: float) -> list[_Stretch]:
    """Join neighbouring sublayers that are alike."""
    joined: list[_Stretch] = []
    for each in _sublayers(model, pressure):
        if joined and joined[-1]._replace(top=joined[-1].base, base=each.base) == each:
            joined[-1] = joined[-1]._replace(base=each.base)
        else:
            joined.append(each)
    return joined


def _sublayers(model: LayeredSettlement, pressure: float) -> Iterator[_Stretch]:
    summed, edges = model.summed(pressure), model.edges
    for index, stratum in enumerate(model.strata):
        name, sand = stratum.name, stratum.sand
        for n in np.flatnonzero(model.masks[index] & (summed * np.diff(edges) != 0)):
            extent = float(summed[n]), float(edges[n]), float(edges[n + 1])
            if stratum.elasticity:
                yield _Stretch("s_E", name, stratum.elasticity, 0.0, *extent)
            # A mean of equal counts may differ from them in its last digit.
            elif sand and (looseness := model.looseness(index)[n]) >= 1e-12:
                route: _Route = "s_loose" if index < len(model.founding_sands) else "s_N"
                elastic = Elasticity(spt.MODULUS_KPA_PER_BLOW / looseness, sand.poisson, sand.rigid)
                yield _Stretch(route, name, elastic, model.counts_of_sublayers(sand)[n], *extent)
