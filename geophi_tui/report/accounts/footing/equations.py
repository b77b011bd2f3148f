"""A footing's recorded steps as equations: each in symbols, in numbers, and its result."""

import math
import re
from collections.abc import Callable, Iterator, Sequence

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.check_steps import steps_of
from geophi_tui.mechanics.steps import SYMBOL, TO_SIZE, Section, Step
from geophi_tui.report.accounts.footing.rounding import AGREEMENT, Rounding
from geophi_tui.report.accounts.footing.working_units import WorkingUnits
from geophi_tui.report.blocks import Block, Column, Heading, Table, Text, WorkedLine, WorkedLines
from geophi_tui.text.display import Display

_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|([^\s()*/,]+))")


def worked(here: Assessment, display: Display, most_kpa: float = math.inf) -> list[Block]:
    """Give the whole working of a footing. `most_kpa` caps the allowable pressure of a table."""
    sections = steps_of(here, most_kpa).by_section()
    units = WorkingUnits(display, per_run=here.problem.shape == "strip")
    printer = _Printer([step for steps in sections.values() for step in steps], units)
    blocks = [block for section, steps in sections.items() for block in printer.of(section, steps)]
    remark = (
        f"The working is in {units.in_words}, with angles in degrees. A factor of 1 is left out. "
        f"Redone from its printed numbers, each line agrees to {100 * AGREEMENT:g} %."
    )
    return [Text(remark, "dim"), *blocks]


def _set_symbol(symbol: str) -> str:
    main, _, below = symbol.partition("_")
    return f"{main}_{{{below}}}" if below else main


def _set(formula: str, word: Callable[[str], str], times: str) -> str:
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
    """`_latest` has the step that each symbol was last printed for."""

    def __init__(self, steps: Sequence[Step], units: WorkingUnits) -> None:
        self._rounding, self._units = Rounding(steps, units), units
        self._used = {each for step in steps for each in step.inputs.values()}
        self._latest: dict[str, Step] = {}

    def of(self, section: Section, steps: Sequence[Step]) -> Iterator[Block]:
        """Give what is given, the lines before any table, that table, and the lines after it."""
        own = [step for step in steps if step.formula or step.is_column or step not in self._used]
        if not (own or section.remark):
            return
        yield Heading(section.title, 4, section.source)
        if section.remark:
            yield Text(section.remark, "error")
        columns = [step for step in own if step.is_column]
        if givens := self._givens(own):
            yield WorkedLines(givens, are_given=True)
        end = own.index(columns[-1]) + 1 if columns else len(own)
        if lines := [self._line(step) for step in own[:end] if step.formula]:
            yield WorkedLines(lines)
        if columns:
            yield self._table(columns, section)
        if lines := [self._line(step) for step in own[end:] if step.formula]:
            yield WorkedLines(lines)

    def _givens(self, own: Sequence[Step]) -> list[WorkedLine]:
        """List what these steps use that is not on the page, or whose symbol has since changed."""
        found = []
        for step in own:
            for each in step.inputs.values():
                latest = self._latest.get(each.symbol)
                if each.symbol != TO_SIZE and each is not latest and not each.repeats(latest):
                    meaning = "from above" if each.formula else each.meaning
                    found.append(
                        WorkedLine(_set_symbol(each.symbol), "", "", self._result(each), meaning)
                    )
                    self._latest[each.symbol] = each
            if not step.formula:
                result = "" if step.is_column else self._result(step)
                found.append(WorkedLine(_set_symbol(step.symbol), "", "", result, step.meaning))
            self._latest[step.symbol] = step
        return found

    def _result(self, step: Step) -> str:
        (figure,), unit = self._rounding.cells(step), self._units.of(step.dimension).symbol
        return f"{figure}{'' if unit in ('', '°') else ' '}{unit}".replace("-", "−")

    def _line(self, step: Step) -> WorkedLine:
        def number(symbol: str) -> str:
            (figure,) = self._rounding.cells(step.inputs[symbol])
            return f"({figure})" if figure.startswith("-") else figure

        def name(symbol: str) -> str:
            return number(symbol) if symbol == TO_SIZE else _set_symbol(symbol)

        symbols, symbol = _set(step.formula, name, " "), _set_symbol(step.symbol)
        if step.is_column:
            return WorkedLine(symbol, symbols, "", "", step.meaning)
        is_sum = any(each.is_column for each in step.inputs.values())
        numbers = "" if is_sum or not step.inputs else _set(step.formula, number, " × ")
        return WorkedLine(symbol, symbols, numbers, self._result(step), step.meaning)

    def _table(self, steps: Sequence[Step], section: Section) -> Table:
        columns = [Column(_set_symbol(s.symbol), self._units.of(s.dimension).symbol) for s in steps]
        cells = [self._rounding.cells(step) for step in steps]
        if len(set(section.rows)) > 1:
            above = ("", *section.rows)
            cells.insert(
                0, ["" if name == above[n] else name for n, name in enumerate(section.rows)]
            )
            columns.insert(0, Column("Layer", left=True))
        return Table(columns, list(zip(*cells, strict=True)), of_symbols=True)
