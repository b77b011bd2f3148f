"""The printed form of the loads on the base, in one case."""

import math

from geophi_tui.mechanics.bearing.eurocode import PartialFactors
from geophi_tui.mechanics.bearing.loads import BaseLoads, Cases, Load
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.steps import Dimension, Steps, sum_of

_COMPONENTS = ("V", "H_B", "H_L", "M_B", "M_L")
_DIMENSIONS: tuple[Dimension, ...] = ("force", "force", "force", "moment", "moment")


def _symbol(component: str, action: str) -> str:
    """Name a component of an action: V_G if it is permanent, or H_BQ2 if it is variable."""
    return f"{component}{action}" if "_" in component else f"{component}_{action}"


def record_actions(steps: Steps, cases: Cases) -> None:
    named = [("G", "permanent", cases.permanent)]
    named += [(f"Q{n}", each.name, each.load) for n, each in enumerate(cases.variables, 1)]
    for action, name, load in named:
        for component, dimension, value in zip(_COMPONENTS, _DIMENSIONS, load, strict=True):
            way = f", along {component[-1]}" if "_" in component else ""
            steps.given(_symbol(component, action), value, dimension, name + way)


def _multipliers(steps: Steps, cases: Cases, index: int, factors: PartialFactors) -> dict[str, str]:
    """Return what multiplies each action that is present, as the start of a product."""
    on_permanent = float(cases.on_permanent[index])
    steps.given("γ_G", on_permanent, "number", "on permanent actions")
    steps.given("γ_Q", factors.variable, "number", "on variable actions")
    found = {"G": "" if on_permanent == 1 else "γ_G*"}
    for number, variable in enumerate(cases.variables, 1):
        if factor := cases.on_variables[index, number - 1]:
            found[f"Q{number}"] = "" if factors.variable == 1 else "γ_Q*"
            if factor != factors.variable:
                steps.given(f"ψ_{number}", variable.psi0, "number", f"ψ0 of {variable.name}")
                found[f"Q{number}"] += f"ψ_{number}*"
    return found


def _combined(steps: Steps, component: str, multipliers: dict[str, str]) -> list[str]:
    symbols = {action: _symbol(component, action) for action in multipliers}
    return [multipliers[a] + symbol for a, symbol in symbols.items() if steps.value(symbol)]


def record_case(
    steps: Steps, cases: Cases, index: int, factors: PartialFactors, loads: BaseLoads
) -> None:
    """Record V, V', H and each eccentricity.

    The steps must have the actions, the footing's weight W, the uplift U, the height of the
    horizontal loads along each side (h_B, h_L) and any fixed offsets (e_0B, e_0L).
    """
    multipliers = _multipliers(steps, cases, index, factors)
    permanent = multipliers["G"]
    vertical = _combined(steps, "V", multipliers)
    if steps.value("W"):
        vertical.insert(1, f"{permanent}W")
    steps.record("V", sum_of(vertical), loads.total, "force")
    lifted = f"V - {permanent}U" if steps.value("U") else "V"
    steps.record("V'", lifted, loads.effective, "force", "less the uplift")
    signed = Load(*cases.loads()[index])
    sides = (
        ("B", signed.horizontal_b, signed.moment_b, loads.moment_b, loads.eccentricity_b),
        ("L", signed.horizontal_l, signed.moment_l, loads.moment_l, loads.eccentricity_l),
    )
    for side, force, applied, moment, eccentricity in sides:
        forces = _combined(steps, f"H_{side}", multipliers)
        steps.record(f"H_{side}", sum_of(forces), force, "force")
        moments, lever = _combined(steps, f"M_{side}", multipliers), steps.value(f"h_{side}")
        if force and lever:
            moments.append(f"H_{side}*h_{side}")
        formula = _magnitude(sum_of(moments), applied + force * lever)
        steps.record(f"M_{side}", formula, moment, "moment", "at the base")
        offsets = [f"M_{side}/V'"] if moment else []
        if steps.value(f"e_0{side}"):
            offsets.append(f"e_0{side}")
        steps.record(f"e_{side}", sum_of(offsets), eccentricity, "length")
    _record_resultants(steps)


def record_fixed_loads(steps: Steps, problem: Problem) -> None:
    """Record the horizontal loads and eccentricities of a footing that has no vertical load."""
    steps.given("H_B", problem.horizontal_b_kn, "force", "along the width")
    steps.given("H_L", problem.horizontal_l_kn, "force", "along the length")
    steps.alias("e_B", "e_0B")
    steps.alias("e_L", "e_0L")
    _record_resultants(steps)


def _magnitude(formula: str, value: float) -> str:
    return f"abs({formula})" if value < 0 else formula


def _record_resultants(steps: Steps) -> None:
    resultants: dict[str, Dimension] = {"H": "force", "e": "length"}
    for symbol, dimension in resultants.items():
        along_b, along_l = (steps.value(f"{symbol}_{side}") for side in "BL")
        if along_b and along_l:
            formula = f"sqrt({symbol}_B^2 + {symbol}_L^2)"
        else:
            formula = _magnitude(f"{symbol}_{'L' if along_l else 'B'}", along_b + along_l)
        steps.record(symbol, formula, math.hypot(along_b, along_l), dimension)
