"""A footing's result: its checks, its verdict and its least width."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.doubts import footing_warnings
from geophi_tui.analysis.footing.doubts.model import Gap, ThingToSettle, Unchecked
from geophi_tui.analysis.footing.sizing import widths_to_try
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.ground.strength import DesignStrength, Term
from geophi_tui.analysis.ground.values import Key
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.bearing.capacity import unused_options
from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import MethodName
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import Footing, Soil


class MethodResult(NamedTuple):
    """The footing by one method, or nothing; `remark` says what the method could not take.

    `names_method` is whether the remark starts with the method's name.
    """

    assessment: Assessment | None
    remark: str
    names_method: bool


@dataclass(eq=False)
class FootingResult(Findings):
    """All that is worked out for one footing.

    `assessment` is at the typed width or, where that is blank, at the least width.

    `record` includes what it inherits. With `is_pattern` it has no result, and is only a template
    for other footings or for a table. `layers` are its borehole's, or one for its soil, and
    `estimates` the correlated or estimated values in them that it rests on. `nearby` are the
    undrained tests in the ground that it stresses. Each thing `to_settle` is a warning too.
    """

    record: Footing
    soil: Soil | None = None
    strength: DesignStrength | None = None
    assessment: Assessment | None = None
    least_width_m: float | None = None
    nearby: list[ShearResult] = field(default_factory=list)
    ground: LayeredGround | None = None
    layers: Sequence[GroundLayer] = ()
    estimates: list[tuple[GroundLayer, Key]] = field(default_factory=list)
    to_settle: list[ThingToSettle] = field(default_factory=list)
    ground_gaps: list[Gap] = field(default_factory=list)
    is_pattern: bool = False
    load_without_width: float | None = None
    """Where no width passes, the greatest vertical load, less the footing's own weight."""

    @property
    def verdict(self) -> Literal["passes", "fails"] | None:
        """Whether it passes, or None without a load. A pass may leave something `unchecked`."""
        if any(note.code == "no_width" for note in self.errors):
            return "fails"
        if self.assessment is None or not self.record.loaded:
            return None
        return "passes" if self.assessment.passes else "fails"

    @property
    def gaps(self) -> list[Gap]:
        """What could fail the footing, and has not been worked out."""
        if self.assessment is None:
            return []
        footing, found = self.record, list(self.ground_gaps)
        if not self.assessment.settles:
            found = [*(gap for gap in found if gap.name != "settlement"), Gap("settlement")]
        scheduled = footing.width_m is None or (footing.like and footing.loaded)
        if scheduled and footing.depth_m and not footing.footing_unit_weight_kn_m3:
            found.append(Gap("own_weight"))
        return list(dict.fromkeys(found))

    @property
    def unchecked(self) -> list[Unchecked]:
        return list(dict.fromkeys(gap.name for gap in self.gaps))

    @property
    def governing_term(self) -> Term | None:
        """The term that governs bearing. None is named while that term is listed as unchecked."""
        term = self.assessment.working.term if self.assessment else None
        return None if term in self.unchecked else term

    @property
    def utilisation(self) -> float | None:
        """The utilisation in bearing."""
        check = self.assessment.checks.get("bearing") if self.assessment else None
        return check.utilisation if check else None

    @property
    def utilisation_basis(self) -> str | None:
        if self.assessment is None or self.utilisation is None:
            return None
        return self.assessment.design.approach or f"F = {self.record.safety_factor:g}"

    @property
    def governs(self) -> str | None:
        """The limit that sets the allowable pressure; None where settlement is not checked."""
        if self.assessment is None or "settlement" in self.unchecked:
            return None
        settlement, capacity = self.assessment.settlement, self.assessment.capacity
        if settlement is None or capacity is None:
            return None
        return "settlement" if settlement.limit_net_kpa < capacity.q_safe_net_kpa else "shear"

    @cached_property
    def width_set_by(self) -> Check | Literal["least width", "pressure limit"] | None:
        """What stops the least width from being one step narrower."""
        if self.assessment is None or self.least_width_m is None:
            return None
        design = self.assessment.design
        narrower = [width for width in widths_to_try(design) if width < self.least_width_m]
        if not narrower:
            return "least width" if design.min_width_m else None
        other = Assessment(design, float(narrower[-1]))
        if other.passes:
            return "pressure limit"
        # Where several checks fail there, the one that governs at this width is the one named.
        governing = self.assessment.governing
        same = other.checks.get(governing.name) if governing else None
        return same if same and same.fails else other.governing

    @cached_property
    def assumptions(self) -> list[str]:
        return footing_warnings.assumptions(self.assessment) if self.assessment else []

    @cached_property
    def methods(self) -> dict[MethodName, MethodResult]:
        if self.assessment is None:
            return {}
        results = {}
        for name in METHODS:
            design = self.assessment.design.by_method(name)
            remarks = unused_options(replace(design.problem, void_ratio=None))
            try:
                other = Assessment(design, self.assessment.width)
                remark = "; ".join(filter(None, (*remarks, other.working.remark)))
                results[name] = MethodResult(other, remark, bool(remarks))
            except CalculationError as error:
                results[name] = MethodResult(None, str(error), error.code == "not_in_method")
        return results

    @cached_property
    def combinations(self) -> dict[str, Check]:
        """The worst bearing case of each EN 1997 combination, in the chosen approach or not."""
        if self.assessment is None or not self.assessment.design.approach:
            return {}
        return {name: self.assessment.bearing(name) for name in RECOMMENDED}

    def design_gross_kpa(self, combination: str) -> float | None:
        """Return Rd / A' in the worst bearing case of a combination."""
        assert self.assessment
        check = self.combinations[combination]
        capacity = self.assessment.working_of(check).capacity
        return check.resistance / capacity.effective_area_m2 if capacity else None
