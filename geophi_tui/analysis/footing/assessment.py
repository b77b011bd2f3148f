"""A design at one size: each check in its worst case, and the working of the bearing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from geophi_tui.analysis.footing.design import UNFACTORED, Design
from geophi_tui.analysis.footing.limit_states import (
    CHECKS,
    MAX_UTILISATION,
    CheckName,
    CheckRun,
    Trial,
)
from geophi_tui.analysis.ground.strength import Term
from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.layers import Mechanism
from geophi_tui.mechanics.bearing.loads import BaseLoads
from geophi_tui.mechanics.bearing.problem import Problem, Validator
from geophi_tui.mechanics.bearing.stability import NO_RESISTANCE
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.settlement import is8009
from geophi_tui.mechanics.settlement.layered import LayeredSettlement

_NEXT_TO_NOTHING_MM = 1.0


@dataclass(frozen=True)
class Check:
    """One check in its worst load case, which has the name `case` and the number `index`."""

    name: CheckName
    utilisation: float
    effect: float
    resistance: float
    term: Term | None
    combination: str
    case: str
    index: int
    loads: BaseLoads

    @property
    def fails(self) -> bool:
        return self.utilisation > MAX_UTILISATION

    @property
    def unresisted(self) -> bool:
        return self.utilisation >= NO_RESISTANCE


class Working(NamedTuple):
    """The bearing equation in one case. Without a capacity, `remark` says why there is none."""

    term: Term
    problem: Problem
    capacity: BearingCapacity | None
    remark: str = ""
    mechanisms: Sequence[Mechanism] = ()

    @property
    def governing_mechanism(self) -> Mechanism | None:
        return min(self.mechanisms, key=lambda each: each.net_kpa, default=None)


class Settlement(NamedTuple):
    """The case that settles most. `width` is B', and `thickness` that of the layer."""

    model: LayeredSettlement
    width: float
    thickness: float
    pressure_kpa: float
    total_mm: float
    limit_net_kpa: float


def _at(values: Values, index: int) -> float:
    flat = np.ravel(values)
    return float(flat[index if len(flat) > 1 else 0])


def _rank_off_base(check: Check) -> tuple[bool, bool, bool, float]:
    """Rank flotation first, then overturning, then any other failure that has a figure."""
    has_figure = check.fails and not check.unresisted
    floats = check.fails and check.name == "flotation"
    return floats, has_figure and check.name == "overturning", has_figure, check.utilisation


class Assessment:
    """A design, checked at one width. No result raises `CalculationError`; a failure does not."""

    def __init__(self, design: Design, width: float) -> None:
        self.design, self.width = design, width
        self.trial = trial = Trial(design, width)
        self.own_weight, self.uplift = _at(trial.own_weight, 0), _at(trial.uplift, 0)
        self.checks: dict[CheckName, Check] = {}
        if design.loaded:
            self._run_checks()
            return
        workings = []
        for term, problem in design.problems.items():
            problem = replace(problem, width_m=width)
            capacity, mechanisms = design.solve(problem, term, UNFACTORED, Validator())
            working = Working(term, problem, capacity, "", mechanisms)
            workings.append((capacity.q_safe_net_kpa, self._rests_on_su(working), working))
        self.working = min(workings, key=lambda each: each[:2])[2]

    def _run_checks(self) -> None:
        for name in CHECKS:
            if (runs := self.trial.runs(name)) and (name != "settlement" or self.settles):
                self.checks[name] = self._worst(name, runs)
        worst = self.checks["bearing"]
        self.working = self.working_of(self.bearing(UNFACTORED, worst.term))
        if self._rests_on_su(self.working):
            short_term = self.bearing(worst.combination, "short_term")
            if short_term.utilisation >= worst.utilisation:
                self.checks["bearing"] = short_term
                self.working = self.working_of(self.bearing(UNFACTORED, "short_term"))

    def _rests_on_su(self, working: Working) -> bool:
        """Tell whether a long-term working is governed by a layer that has only su.

        Where the short term gives the same figure, that is the one to name.
        """
        worst = working.governing_mechanism
        if self.design.layers is None or worst is None or working.term != "long_term":
            return False
        return self.design.layers.between(worst.stratum.top)[0].get("phi_deg") is None

    def _worst(self, name: CheckName, runs: Iterable[CheckRun]) -> Check:
        run = max(runs, key=lambda run: float(run.balance.utilisation.max()))
        utilisation = run.balance.utilisation
        index = int(utilisation.argmax())
        loads = BaseLoads(*(_at(values, index) for values in self.trial.loads(run.combination)))
        lifted = name == "bearing" and loads.effective <= 0
        return Check(
            name,
            _at(utilisation, index),
            loads.effective if lifted else _at(run.balance.effect, index),
            _at(run.balance.resistance, index),
            run.term,
            run.combination,
            self.design.cases(run.combination).name(index),
            index,
            loads,
        )

    def bearing(self, combination: str, term: Term | None = None) -> Check:
        """Return the worst bearing case of a combination, in one term or in the worse term."""
        terms = [term] if term else self.design.problems
        return self._worst("bearing", (self.trial.bearing(each, combination) for each in terms))

    def in_each_term(self, name: CheckName) -> list[Check]:
        runs = self.trial.runs(name)
        terms = dict.fromkeys(run.term for run in runs)
        return [self._worst(name, (run for run in runs if run.term == term)) for term in terms]

    def problem_of(self, check: Check, term: Term) -> Problem:
        """Return the bearing problem of a check's own case, in plain numbers."""
        problem = self.trial.solution(term, check.combination).problem
        arrays = {key: each for key, each in vars(problem).items() if isinstance(each, np.ndarray)}
        return problem.with_numbers({key: _at(each, check.index) for key, each in arrays.items()})

    def working_of(self, check: Check) -> Working:
        term, combination, design = check.term, check.combination, self.design
        assert term
        problem = self.problem_of(check, term)
        if check.loads.effective <= 0:
            return Working(term, problem, None, "nothing presses the base on the ground")
        try:
            validator = design.validator(combination)
            capacity, mechanisms = design.solve(problem, term, combination, validator)
        except CalculationError as error:
            return Working(term, problem, None, str(error))
        return Working(term, problem, capacity, "", mechanisms)

    @cached_property
    def deciding(self) -> Working:
        """The working that decides the bearing check, with any partial factors."""
        return self.working_of(self.checks["bearing"]) if self.design.approach else self.working

    @property
    def governing_mechanism(self) -> Mechanism | None:
        return self.deciding.governing_mechanism

    @property
    def governing_layer(self) -> str | None:
        return worst.stratum.name if (worst := self.governing_mechanism) else None

    @property
    def stressed_to_m(self) -> float:
        """The depth that it stresses: 2B below a pad, 4B below a strip (EM 1110-1-1905).

        A rectangle lies between them, by B/L.
        """
        b, length = sorted((self.width, self.problem.length_m or self.width))
        squareness = 0 if self.problem.shape == "strip" else min(1, 2 * b / length)
        return float(self.problem.depth_m + (4 - 2 * squareness) * b)

    @property
    def layer_thickness(self) -> float:
        return _at(self.trial.layer_thickness, 0)

    @property
    def problem(self) -> Problem:
        """The problem of the governing term, in its worst unfactored case."""
        return self.working.problem

    @property
    def capacity(self) -> BearingCapacity | None:
        return self.working.capacity

    @property
    def load(self) -> float | None:
        """The greatest unfactored vertical load, with the footing's weight."""
        return float(self.trial.loads().total.max()) if self.design.loaded else None

    @property
    def governing(self) -> Check | None:
        """The fullest check. Where a load has left the base, it is the check that says how far."""
        checks = list(self.checks.values())
        if any(check.unresisted for check in checks):
            return max(checks, key=_rank_off_base)
        return max(checks, key=lambda check: check.utilisation, default=None)

    @property
    def passes(self) -> bool:
        return not any(check.fails for check in self.checks.values())

    @cached_property
    def settles(self) -> bool:
        """Whether there is a settlement to give.

        There is none where the founding layer has no stiffness, and the others add next to nothing.
        """
        design = self.design
        if not (design.settles and design.layers):
            return design.settles
        if design.layers.between(design.problem.depth_m)[0].has_stiffness:
            return True
        return bool(np.max(self.trial.settlement.effect) >= _NEXT_TO_NOTHING_MM)

    @cached_property
    def _settlement_case(self) -> tuple[LayeredSettlement, float] | None:
        """The model and the net pressure of the case that settles most."""
        if not self.settles or not (base := self.trial.worst_settling).valid.all():
            return None
        width, length, pressure = (_at(values, 0) for values in base[:3])
        return self.design.settlement_model(width, length, self.layer_thickness), pressure

    def require_sand_in_range(self) -> None:
        chart = self._settlement_case[0].chart if self._settlement_case else None
        if chart and chart.least_n <= is8009.LEAST_N:
            raise CalculationError(
                "not_in_method",
                f"IS 8009 gives no settlement where N is {is8009.LEAST_N} or less, and within "
                f"1.5 B of the base it is {chart.least_n:.2g}. Take the base deeper",
            )

    @cached_property
    def summed_to_m(self) -> float:
        usual = self.problem.depth_m + self.layer_thickness
        if self._settlement_case and self.design.layers:
            model, pressure = self._settlement_case
            return max(usual, model.summed_to(pressure))
        return usual

    @cached_property
    def settlement(self) -> Settlement | None:
        """Its worst settlement, or None with no stiffness or with the load off the base."""
        if self._settlement_case is None:
            return None
        model, pressure = self._settlement_case
        total, limit = 1000 * float(model.total(pressure)), float(self.trial.limit_net_kpa)
        return Settlement(model, float(model.width), self.layer_thickness, pressure, total, limit)

    @property
    def net_pressure_kpa(self) -> float:
        return _at(self.trial.net_pressure_kpa, 0)

    @property
    def allowable_net_kpa(self) -> float | None:
        if self.capacity is None:
            return None
        safe = self.capacity.q_safe_net_kpa
        return min(safe, self.settlement.limit_net_kpa) if self.settlement else safe
