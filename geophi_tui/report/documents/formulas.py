"""Formulas in symbols and with their numbers put in, from one statement of each.

A formula is printed only if it gives the value that was worked out, so the two cannot differ.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from geophi_tui.mechanics.bearing.problem import MethodName

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "exp": math.exp,
    "sqrt": math.sqrt,
}
_GREEK = {"phi": "φ", "gamma": "γ", "alpha": "α", "delta": "δ", "nu": "ν", "sigma": "σ", "pi": "π"}
_NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")

_N = {
    "N_q": ("exp(pi*tan(phi))*tan(45 + phi/2)**2",),
    "N_c": ("(N_q - 1)/tan(phi)", "2 + pi"),
}
_BY_ANGLE = {
    "i_c": ("(1 - alpha/90)**2",),
    "i_q": ("(1 - alpha/90)**2",),
    "i_gamma": ("(1 - alpha/phi)**2",),
}
_BY_KP = {
    "d_c": ("1 + 0.2*sqrt(K_p)*D/B",),
    "d_q": ("1 + 0.1*sqrt(K_p)*D/B",),
    "d_gamma": ("1 + 0.1*sqrt(K_p)*D/B",),
}
_BY_K = {"d_c": ("1 + 0.4*k",), "d_q": ("1 + 2*tan(phi)*(1 - sin(phi))**2*k",)}
_I_C = ("i_q - (1 - i_q)/(N_q - 1)", "0.5*(1 + sqrt(1 - H/(Ap*c)))", "1 - m*H/(Ap*c*N_c)")
_BY_POWER = {"i_q": ("(1 - X)**m",), "i_gamma": ("(1 - X)**(m + 1)",), "i_c": _I_C}
FACTORS: dict[MethodName, Mapping[str, tuple[str, ...]]] = {
    "is6403": {
        **_N | _BY_KP | _BY_ANGLE,
        "N_gamma": ("2*(N_q + 1)*tan(phi)",),
        "s_c": ("1 + 0.2*r",),
        "s_gamma": ("1 - 0.4*r",),
        "s_q": ("1 + 0.2*r",),
    },
    "terzaghi": {
        "N_q": ("exp((270 - phi)*pi/180*tan(phi))/(2*cos(45 + phi/2)**2)",),
        "N_c": ("(N_q - 1)/tan(phi)", "1 + 3*pi/2"),
        "s_c": ("1 + 0.3*r",),
        "s_gamma": ("1 - 0.2*r",),
    },
    "meyerhof": {
        **_N | _BY_KP | _BY_ANGLE,
        "N_gamma": ("(N_q - 1)*tan(1.4*phi)",),
        "s_c": ("1 + 0.2*K_p*r",),
        "s_q": ("1 + 0.1*K_p*r",),
        "s_gamma": ("1 + 0.1*K_p*r",),
    },
    "hansen": {
        **_N | _BY_K,
        "N_gamma": ("1.5*(N_q - 1)*tan(phi)",),
        "s_c": ("1 + r*N_q/N_c", "1 + 0.2*r", "1 + r*i_c*N_q/N_c", "1 + 0.2*r*(2*i_c - 1)"),
        "s_q": ("1 + r*sin(phi)", "1 + r*i_q*sin(phi)"),
        "s_gamma": ("1 - 0.4*r", "1 - 0.4*r*i_gamma"),
        "i_q": ("(1 - 0.5*X)**5",),
        "i_gamma": ("(1 - 0.7*X)**5",),
        "i_c": _I_C,
    },
    "vesic": {
        **_N | _BY_K | _BY_POWER,
        "N_gamma": ("2*(N_q + 1)*tan(phi)",),
        "s_c": ("1 + r*N_q/N_c",),
        "s_q": ("1 + r*tan(phi)",),
        "s_gamma": ("1 - 0.4*r",),
    },
    "en1997": {
        **_N | _BY_POWER,
        "N_gamma": ("2*(N_q - 1)*tan(phi)",),
        "s_c": ("(s_q*N_q - 1)/(N_q - 1)", "1 + 0.2*r"),
        "s_q": ("1 + r*sin(phi)",),
        "s_gamma": ("1 - 0.3*r",),
    },
}


def _value(node: Any, values: Mapping[str, float]) -> float:
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_value(node.left, values), _value(node.right, values))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        return _FUNCTIONS[node.func.id](_value(node.args[0], values))
    if isinstance(node, ast.Name):
        return math.pi if node.id == "pi" else values[node.id]
    return float(node.value)


def gives(formula: str, values: Mapping[str, float], wanted: float) -> bool:
    try:
        found = _value(ast.parse(formula, mode="eval").body, values)
    except (ArithmeticError, KeyError, ValueError):
        return False
    return math.isclose(found, wanted, rel_tol=1e-6, abs_tol=1e-9)


def symbol(name: str) -> str:
    """`N_gamma` is N with γ below it, and `Bp` is B'."""
    main, _, below = name.partition("_")
    main = _GREEK.get(main) or re.sub(r"^([A-Z])p$", r"\1'", main)
    return main + f"_{{{_GREEK.get(below, below)}}}" * bool(below)


def figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _set(formula: str, times: str) -> str:
    raised = re.sub(r"\*\*(?:\(([^()]*)\)|([\w.]+))", lambda m: f"^{{{m[1] or m[2]}}}", formula)
    return raised.replace("*", times).replace("sqrt", "√").replace(" - ", " − ")


def in_symbols(formula: str) -> str:
    return _set(_NAME.sub(lambda name: symbol(name[0]), formula), " ")


def in_numbers(formula: str, values: Mapping[str, float]) -> str:
    return _set(_NAME.sub(lambda n: "π" if n[0] == "pi" else figure(values[n[0]]), formula), " × ")
