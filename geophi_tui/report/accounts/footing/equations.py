"""A footing's recorded steps as equations: each in symbols, in numbers, and its result."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.check_steps import steps_of
from geophi_tui.mechanics.steps import SYMBOL, TO_SIZE, Section, Step
from geophi_tui.report.accounts.footing.rounding import TOLERANCE, Rounding
from geophi_tui.report.accounts.footing.working_units import WorkingUnits
from geophi_tui.report.blocks import Block, Column, Heading, Table, Text, WorkedLine, WorkedLines
from geophi_tui.text.display import Display

_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|([^\s()*/,]+))")


def equations_of(
    assessment: Assessment, display: Display, most_kpa: float = math.inf
) -> list[Block]:
    """Give the whole working of a footing. `most_kpa` caps the allowable pressure of a table."""
    sections = steps_of(assessment, most_kpa).by_section()
    units = WorkingUnits(display, per_run=assessment.problem.shape == "strip")
    printer = _Printer([step for steps in sections.values() for step in steps], units)
    blocks = [block for each in sections.items() for block in printer.blocks(*each)]
    remark = (
        f"The working is in {units.in_words}, with angles in degrees. A factor of 1 is left out. "
        f"Redone from its printed numbers, each line agrees to {100 * TOLERANCE:g} %."
    )
    return [Text(remark, "dim"), *blocks]


def _subscript(symbol: str) -> str:
    main, _, below = symbol.partition("_")
    return f"{main}_{{{below}}}" if below else main


def _typeset(formula: str, word: Callable[[str], str], times: str) -> str:
    """Write a formula for print, with what `word` gives for each symbol."""
    text = SYMBOL.sub(lambda symbol: word(symbol[0]), formula)
    text = _POWER.sub(lambda power: f"^{{{re.sub('_?[{}]', '', power[1] or power[2])}}}", text)
    # Side by side, symbols could be read as part of a divisor, and numbers as one number.
    text = re.sub(r"\*(?=\d)", " × ", text)
    before, slash, after = text.partition("/")
    text = before.replace("*", times) + slash + after.replace("*", " × ")
    text = re.sub(r"\(\((-[\d.]+)\)\)", r"(\1)", text)
    text = re.sub(r"sum\(([^()]*)\)", r"Σ \1", text)
    return text.replace("sqrt", "√").replace("log(", "log_{10}(").replace("-", "−")


class _Printer:
    """Turns steps into blocks. `_latest` has the step that each symbol was last printed for."""

    def __init__(self, steps: Sequence[Step], units: WorkingUnits) -> None:
        self._rounding, self._units = Rounding(steps, units), units.by_dimension
        self._used = {each for step in steps for each in step.inputs.values()}
        self._latest: dict[str, Step] = {}

    def blocks(self, section: Section, steps: Sequence[Step]) -> Iterator[Block]:
        """Yield a section's givens, the lines before any table, the table, and the lines after."""
        own = [step for step in steps if step.formula or step.is_column or step not in self._used]
        if not (own or section.remark):
            return
        yield Heading(section.title, 4, section.source)
        if section.remark:
            yield Text(section.remark, "error")
        if givens := self._givens(own):
            yield WorkedLines(givens, are_given=True)
        end = 0
        if columns := [step for step in own if step.is_column]:
            end = own.index(columns[-1]) + 1
            yield from self._lines(own[:end])
            yield self._table(columns, section)
        yield from self._lines(own[end:])

    def _lines(self, steps: Sequence[Step]) -> list[WorkedLines]:
        lines = [self._line(step) for step in steps if step.formula]
        return [WorkedLines(lines)] if lines else []

    def _givens(self, own: Sequence[Step]) -> list[WorkedLine]:
        """List what these steps use that is not on the page, or whose symbol has since changed."""
        givens = []
        for step in own:
            for each in step.inputs.values():
                latest = self._latest.get(each.symbol)
                if each.symbol != TO_SIZE and each is not latest and not each.repeats(latest):
                    meaning = "from above" if each.formula else each.meaning
                    givens.append((each.symbol, self._result(each), meaning))
                    self._latest[each.symbol] = each
            if not step.formula:
                result = "" if step.is_column else self._result(step)
                givens.append((step.symbol, result, step.meaning))
            self._latest[step.symbol] = step
        return [WorkedLine(_subscript(symbol), "", "", *rest) for symbol, *rest in givens]

    def _result(self, step: Step) -> str:
        (figure,), unit = self._rounding.cells(step), self._units[step.dimension].symbol
        return f"{figure}{'' if unit in ('', '°') else ' '}{unit}".replace("-", "−")

    def _line(self, step: Step) -> WorkedLine:
        def number(symbol: str) -> str:
            (figure,) = self._rounding.cells(step.inputs[symbol])
            return f"({figure})" if figure.startswith("-") else figure

        def name(symbol: str) -> str:
            return number(symbol) if symbol == TO_SIZE else _subscript(symbol)

        symbols, symbol = _typeset(step.formula, name, " "), _subscript(step.symbol)
        if step.is_column:
            return WorkedLine(symbol, symbols, "", "", step.meaning)
        is_sum = any(each.is_column for each in step.inputs.values())
        numbers = "" if is_sum or not step.inputs else _typeset(step.formula, number, " × ")
        return WorkedLine(symbol, symbols, numbers, self._result(step), step.meaning)

    def _table(self, steps: Sequence[Step], section: Section) -> Table:
        columns = [Column(_subscript(s.symbol), self._units[s.dimension].symbol) for s in steps]
        cells = [self._rounding.cells(step) for step in steps]
        if len(set(section.rows)) > 1:
            names = pairwise(("", *section.rows))
            cells.insert(0, ["" if name == above else name for above, name in names])
            columns.insert(0, Column("Layer", left=True))
        return Table(columns, list(zip(*cells, strict=True)), of_symbols=True)
