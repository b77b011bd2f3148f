"""Reactions: a footing for each support, from a row for each load case."""

from collections import defaultdict
from dataclasses import replace

from geophi_tui.exchange.batch import Batch, with_doubts
from geophi_tui.exchange.loads.actions import Forces, corners, distinct, opposite
from geophi_tui.exchange.loads.axes import Axes, Weights, axes_of
from geophi_tui.exchange.loads.case_choice import WITH_WEIGHT, Case, Choice, choose_cases
from geophi_tui.exchange.loads.columns import ColumnCases
from geophi_tui.exchange.loads.reaction_footing import footing_of
from geophi_tui.exchange.loads.reaction_rows import CaseStep, Support, supports_in
from geophi_tui.exchange.questions import Question, UnclearError
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.project.records import Doubt
from geophi_tui.text.errors import InputError

_BLANK = Doubt("blank_cell", "A force or a moment of this support has no value, and is taken as 0")


def read_reactions(
    table: KeyedTable, column_cases: ColumnCases, pattern: str, batch: Batch
) -> None:
    supports, cases = supports_in(table, column_cases, pattern, batch)
    one_row_each = all(support.has_one_row for support in supports)
    try:
        choice = choose_cases(table, cases, batch, one_row_each=one_row_each)
    except UnclearError as error:
        raise UnclearError(_with_axes(error.question, table, supports)) from None
    axes = axes_of(table, _weights(supports, choice.with_weight))
    reading = axes.in_words(table)
    batch.assume(reading)
    for support in supports:
        loads = {
            name: _loads(steps, cases[name], choice, axes) for name, steps in support.steps.items()
        }
        footing = footing_of(support.name, support.overrides, loads, choice)
        batch.footings.append(with_doubts(footing, _BLANK) if support.has_blanks else footing)
    batch.review = Question(
        table.cells.title,
        "check how the loads are read",
        blanks=(),
        kind="loads",
        settled=[*choice.blanks, *axes.blanks],
        reading=reading,
    )


def _with_axes(question: Question, table: KeyedTable, supports: list[Support]) -> Question:
    """Show the axes beside a question about cases, if the cases that are known settle them."""
    known = [blank.name for blank in question.settled if blank.taken in WITH_WEIGHT]
    if not (known and question.asks_for("case")):
        return question
    try:
        axes = axes_of(table, _weights(supports, known))
    except InputError:
        return question
    settled = [*question.settled, *axes.blanks]
    return replace(question, settled=settled, reading=axes.in_words(table))


def _weights(supports: list[Support], cases: list[str]) -> Weights:
    weights = []
    for support in supports:
        total: dict[KeyedColumn, float] = defaultdict(float)
        for step in (step for case in cases for step in support.steps.get(case, ())):
            for column, value in step.forces.values.items():
                total[column] += value
        weights.append(total)
    return weights


def _loads(steps: list[CaseStep], case: Case, choice: Choice, axes: Axes) -> list[Forces]:
    """List the loads of a case, of which one acts at a time.

    An envelope gives only the ends of each force, and a response spectrum only its size, so any
    of their ends may come together.
    """
    loads: list[Forces] = []
    for step in steps:
        load = axes.load_of(step.forces.values)
        if "vertical_kn" not in load and case.name in choice.used:
            raise InputError(f"{step.place}: the vertical load is blank")
        signed = {column: -step.forces.values[column] for column in step.forces.both_ways}
        loads += corners([load, load | axes.load_of(signed)]) if signed else [load]
    is_envelope = any(step.name in ("max", "min") for step in steps)
    if choice.kinds[case.name] == "seismic" and (is_envelope or case.is_spectrum):
        return corners([*loads, *map(opposite, loads)])
    return corners(loads) if is_envelope else distinct(loads)
