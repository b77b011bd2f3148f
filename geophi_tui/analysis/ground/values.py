"""A value of the ground with its basis, and the lower values that are credible in its place."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from geophi_tui.analysis.codes import DoubtCode
from geophi_tui.analysis.diagnostics import Amount, Note, Part
from geophi_tui.text.display import counted
from geophi_tui.text.units import Kind

Basis = Literal["typed", "tested", "correlated", "estimated", "unknown"]

Key = Literal[
    "unit_weight_kn_m3",
    "saturated_unit_weight_kn_m3",
    "su_kpa",
    "c_kpa",
    "phi_deg",
    "spt_n",
    "youngs_modulus_kpa",
    "mv_m2_mn",
    "compression_index",
]
"""Each is also the name of the field that gives this value on a soil."""

STIFFNESSES: tuple[Key, ...] = ("spt_n", "youngs_modulus_kpa", "mv_m2_mn", "compression_index")


class Property(NamedTuple):
    """How a value is named and quoted. `unit` is for one that is the same in every system."""

    name: str
    kind: Kind
    unit: str = ""
    decimals: int = 6

    def amount(self, value: float) -> Amount:
        return Amount(round(value, self.decimals), self.kind, self.unit)


PROPERTIES: dict[Key, Property] = {
    "unit_weight_kn_m3": Property("unit weight", Kind.UNIT_WEIGHT),
    "saturated_unit_weight_kn_m3": Property("saturated weight", Kind.UNIT_WEIGHT),
    "su_kpa": Property("su", Kind.STRESS, decimals=1),
    "c_kpa": Property("c'", Kind.STRESS),
    "phi_deg": Property("φ'", Kind.ANGLE),
    "spt_n": Property("N", Kind.NUMBER, decimals=1),
    "youngs_modulus_kpa": Property("E", Kind.MODULUS),
    "mv_m2_mn": Property("mv", Kind.NUMBER, "m²/MN"),
    "compression_index": Property("Cc", Kind.NUMBER),
}


class Low(NamedTuple):
    """A credible value on the unsafe side, which for mv is a higher one, and why it is credible.

    `suggestion` is the value that the evidence points to, if the low one is a step below that.
    `needs_logging` marks a doubt about part of the layer, which only a fuller log can settle.
    """

    value: float
    reason: Note
    suggestion: float | None = None
    needs_logging: bool = False


def low(value: float, code: DoubtCode, *reason: Part) -> Low:
    return Low(value, Note(code, reason))


def usual_low(key: Key, value: float) -> float:
    """Halve su, N or E; double mv; take 4° off φ'."""
    if key == "phi_deg":
        return max(value - 4, value / 2)
    return 2 * value if key == "mv_m2_mn" else value / 2


@dataclass(frozen=True)
class Value:
    """A value and its basis. `source` completes "it is …", as in "estimated from its kind"."""

    value: float | None
    basis: Basis
    source: str = ""
    lows: tuple[Low, ...] = ()

    @property
    def is_estimate(self) -> bool:
        return self.basis in ("correlated", "estimated")

    def doubted(self, *lows: Low) -> "Value":
        return replace(self, lows=(*self.lows, *lows))


def typed(value: float) -> Value:
    return Value(value, "typed", "typed")


def tested(value: float, samples: int) -> Value:
    return Value(value, "tested", f"tested on {counted(samples, 'sample')}")


Label = tuple[Part, ...]
"""How a message names a layer."""


def stated(key: Key, value: float, label: Label) -> tuple[Part, ...]:
    """Start a message with, for example, "The su of Soft clay, 20 kPa,"."""
    quantity = PROPERTIES[key]
    return f"The {quantity.name} of ", *label, ", ", quantity.amount(value), ","


def estimate(
    key: Key, value: float, basis: Basis, source: str, label: Label, weakest: float | None = None
) -> Value:
    """Make a correlated or estimated value, with the usual low value or that of `weakest`."""
    code: DoubtCode = "correlated" if basis == "correlated" else "estimated"
    lower = low(usual_low(key, weakest or value), code, *stated(key, value, label), f" is {source}")
    return Value(value, basis, source, (lower,))


LayerValues = dict[Key, Value]
Lows = Iterator[tuple[Key, Low]]
UNKNOWN = Value(None, "unknown")


def with_lows(values: Mapping[Key, Value], lows: Iterable[tuple[Key, Low]]) -> LayerValues:
    """Add low values. A value that is missing is added as unknown."""
    doubted = dict(values)
    for key, each in lows:
        doubted[key] = doubted.get(key, UNKNOWN).doubted(each)
    return doubted
