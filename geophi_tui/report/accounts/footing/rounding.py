"""How many figures each step is printed to, so that every line can be redone from the page."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from types import CodeType

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.steps import SYMBOL, Step
from geophi_tui.report.accounts.footing.working_units import WorkingUnits
from geophi_tui.text.display import fixed

TOLERANCE = 0.001
"""A line that is redone from its printed numbers is within this share of its printed result."""

_USUAL_FIGURES, _MOST_FIGURES = 4, 15
_TINY = 1e-12
_FUNCTIONS: dict[str, float | Callable[..., Values]] = {
    "π": math.pi,
    "sin": lambda degrees: np.sin(np.radians(degrees)),
    "cos": lambda degrees: np.cos(np.radians(degrees)),
    "tan": lambda degrees: np.tan(np.radians(degrees)),
    "atan": lambda ratio: np.degrees(np.arctan(ratio)),
    "acos": lambda ratio: np.degrees(np.arccos(ratio)),
    "exp": np.exp,
    "ln": np.log,
    "log": np.log10,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sum": np.sum,
    "min": lambda *values: np.min(np.broadcast_arrays(*values), axis=0),
    "max": lambda *values: np.max(np.broadcast_arrays(*values), axis=0),
}


@cache
def _compiled(formula: str) -> CodeType:
    """Compile a formula. Formulas come from the mechanics, and never hold what a user typed."""
    source = SYMBOL.sub(lambda symbol: f"values[{symbol[0]!r}]", formula)
    return compile(source.replace("^", "**"), formula, "eval")


class Rounding:
    """Gives each step four figures, or more if a later line would otherwise not agree."""

    def __init__(self, steps: Iterable[Step], units: WorkingUnits) -> None:
        self._values = {
            step: step.value / units.by_dimension[step.dimension].factor for step in steps
        }
        self._greatest = {step: float(np.abs(value).max()) for step, value in self._values.items()}
        self._figures = dict.fromkeys(self._values, _USUAL_FIGURES)
        lines = [step for step in self._values if step.formula]
        while too_rough := self._inputs_of_lines_that_differ(lines):
            for step in too_rough:
                self._figures[step] += 1
            lines = [line for line in self._values if too_rough & set(line.inputs.values())]

    def _inputs_of_lines_that_differ(self, lines: Iterable[Step]) -> set[Step]:
        inputs = (step for line in lines if not self._agrees(line) for step in line.inputs.values())
        return {step for step in inputs if self._figures[step] < _MOST_FIGURES}

    def _agrees(self, line: Step) -> bool:
        """Redo a line from rounded inputs, leaving half the tolerance to round its own result."""
        values = {symbol: self._rounded(step) for symbol, step in line.inputs.items()}
        with np.errstate(all="ignore"):
            redone = eval(_compiled(line.formula), {**_FUNCTIONS, "values": values})
        allowed = TOLERANCE / 2 * self._greatest[line] + _TINY
        return bool(np.all(np.abs(redone - self._values[line]) <= allowed))

    def _decimals(self, step: Step) -> int:
        """Return the decimals for a step or, for a column, for its greatest value."""
        if (greatest := self._greatest[step]) < _TINY:
            return 0
        return max(0, self._figures[step] - 1 - math.floor(math.log10(greatest)))

    def _rounded(self, step: Step) -> Values:
        return np.round(self._values[step], self._decimals(step))

    def cells(self, step: Step) -> list[str]:
        """Write a step's figure, or each of its column's, less the zeros that they all end in."""
        decimals = self._decimals(step)
        cells = [fixed(value, decimals) for value in np.ravel(self._rounded(step))]
        while decimals and all(cell.endswith("0") for cell in cells):
            cells, decimals = [cell[:-1] for cell in cells], decimals - 1
        return [cell.removesuffix(".") for cell in cells]
