"""A footing with its links resolved, which can be assessed at any width and depth."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, solve
from geophi_tui.mechanics.bearing.eurocode import (
    RECOMMENDED,
    Actions,
    DesignCheck,
    PartialFactors,
    design_checks,
)
from geophi_tui.mechanics.bearing.problem import Checks, Problem
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.settlement import (
    STRIP_ASPECT,
    Compressibility,
    Elasticity,
    SettlementModel,
)
from geophi_tui.project.fields import given
from geophi_tui.project.records import Footing

WIDTH_STEP_M = 0.1
WIDEST_M = 20.0
LAYER_WIDTHS = 5


@dataclass(frozen=True)
class Design:
    """`problem` lacks the vertical load, since the footing's own weight varies with its size."""

    footing: Footing
    problem: Problem
    elasticity: Elasticity | None = None
    clay: Compressibility | None = None

    @property
    def step_m(self) -> float:
        return self.footing.width_step_m or WIDTH_STEP_M

    @property
    def loaded(self) -> bool:
        return bool(self.footing.vertical_kn or self.footing.permanent_kn)

    @property
    def approach(self) -> str | None:
        """The EN 1997 design approach, if partial factors decide the width."""
        factored = self.problem.method == "en1997" and self.footing.permanent_kn
        return (self.footing.design_approach or "DA1") if factored else None

    @property
    def combinations(self) -> list[str]:
        return [name for name in RECOMMENDED if self.approach and name.startswith(self.approach)]

    @cached_property
    def partial_factors(self) -> dict[str, PartialFactors]:
        factors = dict(RECOMMENDED)
        for row in self.footing.partial_factors:
            values = {f.key: getattr(row, f.key) for f in given(row) if f.numeric}
            factors[row.id] = replace(factors[row.id], **values)
        return factors

    def sweep(self, width: Values, depth: Values = None) -> "Assessment":
        """Many sizes at once; those that are impossible are not in `checks.valid`."""
        return Assessment(self, np.asarray(width), depth, Checks(sweep=True))

    def least_width(self) -> tuple[float, str] | None:
        """The first multiple of the step that carries the load, and the limit nearer there.

        Every multiple is tried, since capacity can step down as well as up with width.
        """
        widths = np.round(self.step_m * np.arange(1, int(WIDEST_M / self.step_m + 1e-9) + 1), 9)
        sweep = self.sweep(widths)
        with np.errstate(all="ignore"):
            in_shear = (sweep.shear_utilisation() <= 1) & sweep.checks.valid
            passes = in_shear & (sweep.settlement_mm <= self.footing.settlement_limit_mm)
        if not passes.any():
            return None
        least = Assessment(self, float(widths[np.argmax(passes)]))
        if least.model is None:
            return least.width, "shear"
        capacity = least.capacity
        settling_load = (least.limit_net_kpa + capacity.overburden_kpa) * capacity.effective_area_m2
        nearer = least.load / settling_load > least.shear_utilisation()
        return least.width, "settlement" if nearer else "shear"


class Assessment:
    """Capacity, settlement and utilisation at one size, or at an array of sizes."""

    def __init__(
        self, design: Design, width: Values, depth: Values = None, checks: Checks | None = None
    ) -> None:
        footing = design.footing
        self.design, self.checks = design, checks or Checks()
        self.width = width
        self.depth = design.problem.depth_m if depth is None else np.asarray(depth)
        self.own_weight = (footing.footing_unit_weight_kn_m3 or 0) * self.depth * self._plan_area()
        self.load: Values = None
        if design.loaded:
            applied = (footing.vertical_kn or footing.permanent_kn or 0) + (
                footing.variable_kn or 0
            )
            self.load = applied + self.own_weight
        self.problem = replace(
            design.problem, width_m=width, depth_m=self.depth, vertical_kn=self.load
        )
        self.capacity: BearingCapacity = solve(self.problem, self.checks)

    def _plan_area(self) -> Values:
        problem = self.design.problem
        across = {"strip": 1, "square": self.width, "circle": np.pi / 4 * self.width}
        return self.width * across.get(problem.shape, problem.length_m)

    def factored(self, combination: str) -> DesignCheck:
        """The worse load case of one EN 1997 combination, at a single size."""
        return max(self._cases(combination), key=lambda case: float(case.utilisation))

    def _cases(self, combination: str) -> list[DesignCheck]:
        footing = self.design.footing
        actions = Actions(
            footing.permanent_kn + self.own_weight,
            footing.variable_kn or 0.0,
            footing.horizontal_action == "permanent",
        )
        factors = self.design.partial_factors[combination]
        try:
            return design_checks(self.problem, actions, factors, self.checks)
        except CalculationError as error:
            raise CalculationError(error.code, f"{error} ({combination})") from error

    def shear_utilisation(self) -> Values:
        """Load over safe load or, under a design approach, the greatest Vd / Rd."""
        if not (names := self.design.combinations):
            return self.load / self.capacity.safe_load_kn
        return np.max([case.utilisation for name in names for case in self._cases(name)], axis=0)

    @cached_property
    def settling_base(self) -> tuple[Values, Values, Values]:
        """Width, length and layer thickness. A circle settles as the square of its area."""
        width, length = self.capacity.effective_width_m, self.capacity.effective_length_m
        with np.errstate(all="ignore"):
            if self.problem.shape == "circle":
                width = length = np.sqrt(self.capacity.effective_area_m2)
        length = STRIP_ASPECT * width if length is None else length
        return width, length, self.design.footing.layer_thickness_m or LAYER_WIDTHS * width

    @cached_property
    def model(self) -> SettlementModel | None:
        design = self.design
        if design.elasticity is None and design.clay is None:
            return None
        width, length, thickness = self.settling_base
        with np.errstate(all="ignore"):
            soil = (self.problem.ground, design.elasticity, design.clay)
            return SettlementModel(width, length, self.depth, thickness, *soil)

    @property
    def applied_net_kpa(self) -> Values:
        return self.load / self.capacity.effective_area_m2 - self.capacity.overburden_kpa

    @property
    def settling_kpa(self) -> Values:
        """The net pressure that settlement is given for: the load's, or else the safe pressure."""
        pressure = self.capacity.q_safe_net_kpa if self.load is None else self.applied_net_kpa
        return np.maximum(pressure, 0)

    @property
    def settlement_mm(self) -> Values:
        return 0.0 if self.model is None else 1000 * self.model.total(self.settling_kpa)

    @cached_property
    def limit_net_kpa(self) -> Values:
        """The net pressure that reaches the settlement limit; None without stiffness data."""
        if self.model is None:
            return None
        with np.errstate(all="ignore"):
            return self.model.pressure_for(self.design.footing.settlement_limit_mm / 1000)

    @property
    def allowable_net_kpa(self) -> Values:
        safe = self.capacity.q_safe_net_kpa
        return safe if self.model is None else np.minimum(safe, self.limit_net_kpa)

    def where_valid(self, values: Values) -> Values:
        return np.where(self.checks.valid, values, np.nan)
