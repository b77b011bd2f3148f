"""Checking a footing again, at its size, with other values; and finding the value that would do."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from geophi_tui.analysis.diagnostics import Amount, Part
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.doubts.model import Search
from geophi_tui.analysis.footing.limit_states import CHECKS, MAX_UTILISATION, CheckName, Trial
from geophi_tui.analysis.footing.sizing import least_width
from geophi_tui.analysis.ground.strength import Term
from geophi_tui.mechanics.bearing.stability import Balance
from geophi_tui.text.units import Kind

MATTERS_ABOVE = 1.1
_UNCHANGED = 0.005


class CheckUse(NamedTuple):
    """The utilisation of one check in one term."""

    check: CheckName
    term: Term | None
    utilisation: float


class Retrial:
    """Compares other designs with a footing's own. With no load, its allowable pressure acts."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self._pressure = None
        if not assessment.design.loaded:
            allowable = max(assessment.allowable_net_kpa or 0.0, 0.0)
            self._pressure = min(allowable, assessment.design.max_pressure_kpa)
        self._before = self._utilisations(assessment.trial)

    def _utilisations(self, trial: Trial) -> list[CheckUse]:
        if self._pressure is not None:
            return _under_pressure(trial, self._pressure)
        return [
            CheckUse(check, run.term, float(run.balance.utilisation.max()))
            for check in CHECKS
            for run in trial.runs(check)
        ]

    def _original(self, check: CheckName, term: Term | None = None) -> float:
        alike = (use for use in self._before if use.check == check and term in (None, use.term))
        return max((use.utilisation for use in alike), default=0.0)

    def worsened(self, trial: Trial) -> list[CheckUse]:
        """List the checks that are worse in a trial of another design, the worst first."""
        uses = self._utilisations(trial)
        worse = (u for u in uses if u.utilisation > self._original(u.check, u.term) + _UNCHANGED)
        return sorted(worse, key=lambda use: (self.matters(use), use.utilisation), reverse=True)

    def matters(self, use: CheckUse) -> bool:
        """Tell whether a utilisation is well above 1, or above its own if the check fails now."""
        return use.utilisation > MATTERS_ABOVE * max(1.0, self._original(use.check))

    def value_that_would_do(self, search: Search, check: CheckName) -> tuple[Part, ...]:
        """Find the worst value with which this check passes, and so do all that pass now."""

        def passes(value: float) -> bool:
            uses = self._utilisations(Trial(search.design_with(value), self.assessment.width))
            watched = (
                use
                for use in uses
                if use.check == check or self._original(use.check) <= MAX_UTILISATION
            )
            return all(use.utilisation <= MAX_UTILISATION for use in watched)

        index = bisect_left(search.values, True, key=passes)
        width = Amount(self.assessment.width, Kind.LENGTH)
        if index == len(search.values):
            return f"A better {search.what} is not enough to pass at ", width, "."
        bound = search.worded(search.values[index])
        return "To pass at ", width, f", the {search.what} must be ", *bound, "."

    def width_that_would_do(self, lowered: Design) -> tuple[Part, ...]:
        if not lowered.loaded:
            return ()
        if (width := least_width(lowered)) is None:
            return ("In that case no width passes.",)
        return "In that case it needs a width of ", Amount(width, Kind.LENGTH), "."


def _under_pressure(trial: Trial, net_kpa: float) -> list[CheckUse]:
    design, uses = trial.design, []
    for term in design.problems:
        _, capacity, valid = trial.solution(term)
        balance = Balance(net_kpa, np.where(valid, capacity.q_safe_net_kpa, 0.0))
        uses.append(CheckUse("bearing", term, float(balance.utilisation.max())))
    if design.settles:
        base = trial.settling_base
        metres = trial.settlement_model(base.width, base.length).total(net_kpa).max()
        utilisation = 1000 * metres / design.footing.settlement_limit_mm
        uses.append(CheckUse("settlement", None, utilisation))
    return uses
