"""Solving the bearing of many doubts as one array, where they differ only in strength."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from geophi_tui.analysis.footing.design import UNFACTORED, Design
from geophi_tui.analysis.footing.limit_states import Solution, Trial
from geophi_tui.analysis.ground.strength import Term
from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.layers import Bed, solve_layers
from geophi_tui.mechanics.bearing.problem import Problem

_STRENGTHS = ("su_kpa", "c_kpa", "phi_deg")
_MOST_CASES = 200
"""With more load cases than this, each trial's arrays are long enough by themselves."""


def trials_of(designs: Sequence[Design], width: float) -> list[Trial]:
    """Return a trial of each design at one width. Those that are alike are solved together."""
    trials = [Trial(design, width) for design in designs]
    alike: dict[tuple[Term, str, Hashable], list[Trial]] = defaultdict(list)
    for trial in trials:
        design = trial.design
        if design.layers and len(design.cases(UNFACTORED)) <= _MOST_CASES:
            for term in design.problems:
                rest = _all_but_strength(design, term)
                for combination in {UNFACTORED, *design.combinations}:
                    alike[term, combination, rest].append(trial)
    for (term, combination, _), members in alike.items():
        if len(members) > 1:
            _solve(members, term, combination)
    return trials


def _all_but_strength(design: Design, term: Term) -> Hashable:
    beds = design.beds(term, UNFACTORED)
    return (
        design.footing,
        design.problems[term].with_numbers(dict.fromkeys(_STRENGTHS)),
        tuple((s.top, s.unit_weight, s.saturated_unit_weight) for s in design.profile.strata),
        tuple((stratum.top, soil.undrained, soil.void_ratio) for stratum, soil in beds),
    )


def _stacked(problems: Sequence[Problem[Values]]) -> Problem[Values]:
    """Return one problem, whose strengths have a row for each of these."""
    strengths = {
        key: np.array([[getattr(problem, key)] for problem in problems])
        for key in _STRENGTHS
        if getattr(problems[0], key) is not None
    }
    return problems[0].with_numbers(strengths)


def _row(values: Any, index: int) -> Any:
    """Pick out one design's figures. Those that no strength enters have only the axis of cases."""
    if isinstance(values, dict):
        return {key: _row(each, index) for key, each in values.items()}
    return values[index] if getattr(values, "ndim", 0) == 2 else values


def _solve(trials: Sequence[Trial], term: Term, combination: str) -> None:
    design = trials[0].design
    problems = [trial.problem(term, combination) for trial in trials]
    by_layer = zip(*(trial.design.beds(term, combination) for trial in trials), strict=True)
    beds = [Bed(each[0].stratum, _stacked([bed.soil for bed in each])) for each in by_layer]
    validator = design.validator(combination, sweep=True)
    whole, _ = solve_layers(
        _stacked(problems), beds, design.profile, design.problem.depth_m, validator
    )
    for index, (trial, problem) in enumerate(zip(trials, problems, strict=True)):
        figures = {field.name: _row(getattr(whole, field.name), index) for field in fields(whole)}
        solution = Solution(problem, BearingCapacity(**figures), _row(validator.valid, index))
        trial.solutions[term, combination] = solution
