"""The steps of one calculation, recorded as it is made, so that they can be printed and checked.

A formula is text in the symbols of earlier steps, such as `1 + 0.2*B'/L'`. It may use + - * / ^,
π, exp, ln, log (to base 10), sqrt, abs, min, max, sum, and sin, cos, tan, atan and acos in degrees.
Every formula holds in any consistent units, so a constant that has a unit is a step of its own.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from geophi_tui.mechanics.arrays import Array, Mask, Values

# fmt: off
Dimension = Literal[
    "number", "percentage", "angle", "length", "area", "force", "moment", "stress", "unit weight",
    "line force", "compressibility", "size", "size per length", "size per stress",
]
"""Values are in kN, m and kPa. A size is a settlement, in mm."""
# fmt: on

SYMBOL = re.compile(r"(?<![\w.])(?!π)[^\W\d][\w']*(?![\w'(])")
"""Finds the symbols in a formula, and not its functions."""

TO_SIZE = "to_size"
"""The symbol that turns a length into a size. It is printed as its value."""

_Recorded = TypeVar("_Recorded", bound=ArrayLike)


@dataclass(eq=False)
class Section:
    """A titled run of steps. `rows` names the rows of its columns, if it has any."""

    title: str
    source: str = ""
    remark: str = ""
    rows: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Step:
    """One figure, or a column of them. An input has no formula, and `meaning` gives its source."""

    symbol: str
    value: Values
    dimension: Dimension
    section: Section
    meaning: str = ""
    formula: str = ""
    inputs: Mapping[str, "Step"] = field(default_factory=dict)

    @property
    def is_column(self) -> bool:
        return isinstance(self.value, np.ndarray)

    def repeats(self, other: "Step | None") -> bool:
        """Tell whether this is the same input again, or the same formula in the same section."""
        if other is None or self.is_column or other.is_column:
            return False
        if self.formula and self.section is not other.section:
            return False
        mine = (self.symbol, self.value, self.meaning, self.formula, self.inputs)
        return mine == (other.symbol, other.value, other.meaning, other.formula, other.inputs)


@dataclass
class _Ledger:
    """All that has been recorded. `current` has the step that each symbol now stands for."""

    sections: list[Section] = field(default_factory=lambda: [Section("")])
    steps: list[Step] = field(default_factory=list)
    current: dict[str, Step] = field(default_factory=dict)
    conclusions: list[Step] = field(default_factory=list)


@dataclass(frozen=True)
class Steps:
    """Records each step and returns its value. `UNRECORDED` only returns the value."""

    _ledger: _Ledger = field(default_factory=_Ledger)
    _names: Mapping[str, str] = field(default_factory=dict)
    recording: bool = True

    def __post_init__(self) -> None:
        if self.recording and TO_SIZE not in self._ledger.current:
            self.given(TO_SIZE, 1000.0, "size per length", "")

    def begin(
        self, title: str, source: str = "", remark: str = "", rows: tuple[str, ...] = ()
    ) -> None:
        if self.recording:
            self._ledger.sections.append(Section(title, source, remark, rows))

    def given(self, symbol: str, value: _Recorded, dimension: Dimension, meaning: str) -> _Recorded:
        """Record an input, a constant or a reading from a table."""
        return self.record(symbol, "", value, dimension, meaning)

    def record(
        self,
        symbol: str,
        formula: str,
        value: _Recorded,
        dimension: Dimension = "number",
        meaning: str = "",
    ) -> _Recorded:
        """Record a value with its formula. A formula that is one symbol makes an alias."""
        if not self.recording:
            return value
        if SYMBOL.fullmatch(formula):
            self.alias(symbol, formula)
            return value
        ledger, symbol = self._ledger, self._names.get(symbol, symbol)
        inputs = {step.symbol: step for step in map(self.step, SYMBOL.findall(formula))}
        formula = SYMBOL.sub(lambda name: self.step(name[0]).symbol, formula)
        kept = np.array(value, dtype=float) if np.size(value) > 1 else float(np.ravel(value)[0])
        step = Step(symbol, kept, dimension, ledger.sections[-1], meaning, formula, inputs)
        if not step.repeats(ledger.current.get(symbol)):
            ledger.steps.append(step)
            ledger.current[symbol] = step
        return value

    def alias(self, symbol: str, other: str) -> None:
        """Let a symbol stand for an earlier step, which is then printed in its place."""
        if self.recording:
            self._ledger.current[self._names.get(symbol, symbol)] = self.step(other)

    def step(self, symbol: str) -> Step:
        return self._ledger.current[self._names.get(symbol, symbol)]

    def value(self, symbol: str) -> float:
        return float(self.step(symbol).value)

    def record_sum(self, symbol: str, formula: str, rows: Array, dimension: Dimension) -> None:
        """Record a column and its sum or, where there is only one row, just that."""
        if len(rows) == 1:
            self.record(symbol, formula, rows, dimension)
        else:
            self.record("s_i", formula, rows, dimension)
            self.record(symbol, "sum(s_i)", np.sum(rows), dimension)

    def holds(self, condition: bool | Mask) -> bool:
        """Test a condition that picks a printed formula. It is false when nothing is recorded."""
        return self.recording and bool(condition)

    def renamed(self, names: Mapping[str, str]) -> "Steps":
        """Return a view that records to the same list, with other symbols in place of some."""
        return replace(self, _names={**self._names, **names}) if self.recording else self

    def conclude(self, *symbols: str) -> None:
        """Mark some steps as results. Only those, and what they rest on, are printed."""
        self._ledger.conclusions += map(self.step, symbols)

    def by_section(self) -> dict[Section, list[Step]]:
        """Return the results and every step that they rest on, in the order of working."""
        needed = set(self._ledger.conclusions)
        for step in reversed(self._ledger.steps):
            if step in needed:
                needed.update(step.inputs.values())
        found: dict[Section, list[Step]] = {section: [] for section in self._ledger.sections}
        for step in self._ledger.steps:
            if step in needed:
                found[step.section].append(step)
        return found


UNRECORDED = Steps(recording=False)


def sum_of(terms: Iterable[str]) -> str:
    return " + ".join(terms) or "0"


def single_if_alike(values: ArrayLike) -> Values:
    column = np.asarray(values, dtype=float)
    return column[0] if np.all(column == column[0]) else column
