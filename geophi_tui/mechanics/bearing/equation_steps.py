"""The printed form of the bearing equation, for one footing.

Before the equation is worked, the steps must have the base (`record_base`), the loads V' and H,
and the soil: c, φ, γ, γ_sat, e_0, the depth z at which it is loaded, the overburden q there, and
the water's D_w and γ_w.
"""

from typing import NamedTuple

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.methods.method import Method, Triple
from geophi_tui.mechanics.bearing.problem import Base, Problem, Validator, effective_base
from geophi_tui.mechanics.steps import Steps, sum_of

LOCAL = {"φ": "φ_m", "K_p": "K'_p", "N_c": "N'_c", "N_q": "N'_q", "N_γ": "N'_γ"}
"""The symbols of local shear."""

_NOTHING_KPA = 1e-50
_TERMS = ("c", "q", "γ")


class Modifiers(NamedTuple):
    """The factors on each term. With `adds`, those of the c term are added. `water` is W'."""

    shape: Triple
    depth: Triple
    inclination: Triple
    water: Values
    adds: bool

    def combined(self) -> Triple:
        s, d, i = self.shape, self.depth, self.inclination
        c = s.c + d.c + i.c - 2 if self.adds else s.c * d.c * i.c
        return Triple(c, s.q * d.q * i.q, s.gamma * d.gamma * i.gamma)


def record_base(steps: Steps, problem: Problem) -> None:
    """Record B', L', A' and r from the sides, `width` and `length`, and e_B and e_L.

    B becomes the lesser side, and H_along the horizontal load's component along L'.
    """
    base = effective_base(problem, Validator())
    steps.alias("B", "width")
    steps.alias("H_along", "H_L")
    across = "width - 2*e_B" if problem.eccentricity_b_m else "width"
    if problem.shape == "strip":
        steps.record("B'", across, base.width, "length")
        steps.alias("A'", "B'")
        steps.given("r", 0, "number", "B'/L' of a strip")
    elif problem.shape == "circle":
        _record_circle(steps, base)
    else:
        _record_rectangle(steps, problem, base, across)


def _record_rectangle(steps: Steps, problem: Problem, base: Base, across: str) -> None:
    assert base.length is not None
    along = "length - 2*e_L" if problem.eccentricity_l_m else "length"
    width, length = problem.width_m, problem.length_m or problem.width_m
    remark = ""
    if width - 2 * problem.eccentricity_b_m > length - 2 * problem.eccentricity_l_m:
        across, along, remark = along, across, "the lesser side"
        steps.alias("H_along", "H_B")
    steps.record("B'", across, base.width, "length", remark)
    steps.record("L'", along, base.length, "length")
    if steps.step("B'") is steps.step("L'"):
        steps.record("A'", "B'^2", base.area, "area")
        steps.given("r", 1, "number", "B'/L' of a square")
    else:
        steps.record("A'", "B'*L'", base.area, "area")
        steps.record("r", "B'/L'", base.ratio)
    steps.alias("B", "length" if length < width else "width")


def _record_circle(steps: Steps, base: Base) -> None:
    if base.central:
        steps.alias("B'", "B")
        steps.alias("L'", "B")
        steps.record("A'", "π*B^2/4", base.area, "area")
        steps.given("r", 1, "number", "B'/L' of a circle")
        return
    lens = "B^2/2*acos(2*e/B)*π/180 - e*sqrt(B^2 - 4*e^2)"
    steps.record("A'", lens, base.area, "area", "the lens centred on the load")
    steps.record("r", "sqrt((B - 2*e)/(B + 2*e))", base.ratio, meaning="EM 1110-1-1905")
    steps.record("B'", "sqrt(A'*r)", base.width, "length")
    steps.record("L'", "B'/r", base.width / base.ratio, "length")


def record_spread(steps: Steps, wider: Base) -> Steps:
    """Record the base as widened by the depth h to a layer. Return steps that use its symbols."""
    steps.record("B'_s", "B' + h", wider.width, "length", "spread at 2 to 1")
    if wider.least_side == wider.width:
        steps.alias("B_s", "B'_s")
    else:
        steps.record("B_s", "B + h", wider.least_side, "length")
    formula = "r" if wider.length is None else "B'_s/(L' + h)"
    steps.record("r_s", formula, wider.ratio)
    return steps.renamed({"B'": "B'_s", "B": "B_s", "r": "r_s"})


def _modifier_symbols(index: int, modifiers: Modifiers) -> list[str]:
    term, named = _TERMS[index], zip("sdi", modifiers[:3], strict=True)
    used = [f"{letter}_{term}" for letter, factors in named if factors[index] != 1]
    if term == "c" and modifiers.adds and len(used) > 1:
        return [f"({' + '.join(used)} - {len(used) - 1})"]
    return [*used, "W'"] if term == "γ" and modifiers.water != 1 else used


def _products(steps: Steps, method: Method, modifiers: Modifiers, is_local: bool) -> list[str]:
    overburden = "q*N_q" if steps.value("φ") else "q"
    if method.written_net:
        overburden = "q*(N_q - 1)"
    loads = ("2/3*c*N_c" if is_local else "c*N_c", overburden, "0.5*γ_e*B'*N_γ")
    return ["*".join([load, *_modifier_symbols(n, modifiers)]) for n, load in enumerate(loads)]


def record_terms(
    steps: Steps, method: Method, terms: Triple, modifiers: Modifiers, is_local: bool, share: Values
) -> None:
    """Record each term of one mode that is not 0, and their sum. `share` is general shear's."""
    if not steps.recording:
        return
    if is_local:
        steps = steps.renamed(LOCAL)
    products = _products(steps, method, modifiers, is_local)
    present = [n for n, value in enumerate(terms) if value > _NOTHING_KPA]
    addends = [products[n] for n in present]
    if len(present) > 1:
        addends = [f"q'_{_TERMS[n]}" if is_local else f"q_{_TERMS[n]}" for n in present]
        for symbol, n in zip(addends, present, strict=True):
            steps.record(symbol, products[n], terms[n], "stress")
    formula, total = sum_of(addends), sum(terms)
    if 0 < share < 1:
        steps.record("q_local" if is_local else "q_general", formula, total, "stress")
    else:
        _record_sum(steps, method, formula, total)


def _record_sum(steps: Steps, method: Method, formula: str, total: Values) -> None:
    if method.written_net:
        steps.record("q_net", formula, total, "stress", "net ultimate")
    else:
        steps.record("q_ult", formula, total, "stress", "gross ultimate")


def record_net(
    steps: Steps, problem: Problem[Values], share: Values, net: Values, overburden: Values
) -> None:
    """Record whichever of q_net and q_ult the terms did not give, between the modes if need be."""
    if not steps.recording:
        return
    method = METHODS[problem.method]
    if 0 < share < 1:
        formula = "(φ - 28)/(36 - 28)" if problem.void_ratio is None else "(0.75 - e_0)/0.2"
        steps.record("g", formula, share, meaning="the share of general shear")
        _record_sum(steps, method, "q_local + g*(q_general - q_local)", net)
    if method.written_net:
        steps.record("q_ult", "q_net + q", net + overburden, "stress", "gross ultimate")
    else:
        steps.record("q_net", "q_ult - q", net, "stress", "net ultimate")
