"""A correlation's fits, the scores of other equations, and an estimate."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from geophi_tui.analysis.codes import Code, Level
from geophi_tui.analysis.correlation.quantities import DrawnValues, axes_of
from geophi_tui.analysis.diagnostics import Findings, Note, in_brief
from geophi_tui.analysis.footing.assessment import Working
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.mechanics.correlation import (
    INFLUENTIAL_COOKS_DISTANCE,
    PolynomialFit,
    fit_polynomial,
    kumar_r,
    outliers,
)
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import Borehole, Correlation, Equation, Footing, Sample
from geophi_tui.project.records.footing import StrengthUse
from geophi_tui.text.display import Display, first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, unit_named

DEGREES = {1: "linear", 2: "quadratic"}
REFERENCE_WIDTH_M = REFERENCE_DEPTH_M = 2.0
SLIGHT_PULL = 0.03
# A footing would be told to set its shear mode, which a correlation does not have.
_VOID_RATIO_DECIDES = (
    "its soil's void ratio chooses local or general shear. To let φ choose, clear that on Soils"
)
_SETTLEMENT_CODES = ("unused_input", "preconsolidation_low")


@dataclass(frozen=True, eq=False)
class SamplePoint:
    """A sample's numbers, typed or worked out. `row` is its place among the samples.

    `working` is that of the reference footing on a linked sample's test.
    """

    row: int
    sample: Sample
    x: float
    y: float
    working: Working | None = None


@dataclass(frozen=True)
class Estimate:
    x: float
    y: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class FittedCurve:
    """One fit. `cooks` and `leverage` are keyed by row, and `influential` is strongest first."""

    curve: PolynomialFit
    r_verify: float | None
    cooks: dict[int, float | None]
    leverage: dict[int, float]
    influential: tuple[SamplePoint, ...]
    estimate: Estimate | None

    @property
    def name(self) -> str:
        return DEGREES[self.curve.degree]

    @property
    def strongly_influential(self) -> list[SamplePoint]:
        """The influential samples without which the curve would move by enough to matter.

        Cook's distance is relative to the scatter, so it is large even in a nearly exact fit.
        """
        return [p for p in self.influential if self._pull_of(p) > SLIGHT_PULL * abs(p.y)]

    def _pull_of(self, point: SamplePoint) -> float:
        """Return how far the curve would move, at a sample, if that sample were left out."""
        leverage = self.leverage[point.row]
        return abs(point.y - float(self.curve.at(point.x))) * leverage / (1 - leverage)


@dataclass(frozen=True)
class EquationScore:
    """Someone else's equation, with its coefficients turned to kPa."""

    equation: Equation
    coefficients: tuple[float, ...] = ()
    r_fit: float | None = None
    r_verify: float | None = None


@dataclass(eq=False)
class CorrelationResult(Findings):
    record: Correlation
    points: dict[int, SamplePoint] = field(default_factory=dict)
    fits: list[FittedCurve] = field(default_factory=list)
    equations: list[EquationScore] = field(default_factory=list)

    def used_for(self, use: str) -> list[SamplePoint]:
        return [point for point in self.points.values() if point.sample.use == use]

    @property
    def linked(self) -> bool:
        """Whether any SBC is worked out from a test."""
        return self.record.has_sbc and any(sample.test for sample in self.record.sample)

    @property
    def footing(self) -> Footing | None:
        """The footing that the samples stand for, where that is known."""
        stated = self.record.width_m is not None or self.record.depth_m is not None
        return reference_footing(self.record, "", None) if stated or self.linked else None

    @property
    def flagged(self) -> list[SamplePoint]:
        """The influential samples that move a curve by enough to matter."""
        return list(dict.fromkeys(point for fit in self.fits for point in fit.strongly_influential))

    @cached_property
    def outliers(self) -> list[SamplePoint]:
        """The fitted samples that lie far from the straight line through the others."""
        points = self.used_for("fit")
        indexes = outliers(self.fits[0].curve, *_xy(points)) if self.fits else ()
        return [points[index] for index in indexes]

    @cached_property
    def outside_band(self) -> dict[SamplePoint, FittedCurve]:
        """The samples in use that lie outside a 95 % band, each with the first such fit."""
        found: dict[SamplePoint, FittedCurve] = {}
        points = self.used_for("fit") + self.used_for("verify")
        x, y = map(np.array, _xy(points))
        for fit in self.fits:
            if (margin := fit.curve.prediction_margin(x)) is not None:
                beyond = np.abs(y - fit.curve.at(x)) > margin + 1e-9 * np.abs(y)
                found = {points[index]: fit for index in np.flatnonzero(beyond)} | found
        return found


def reference_footing(
    correlation: Correlation, test_id: str, soil_weight: float | None, use: StrengthUse = "auto"
) -> Footing:
    """Return Kumar's footing: a central load, no depth factors, and safety on gross pressure."""
    return Footing(
        id=test_id or correlation.id,
        method=correlation.method,
        shape=correlation.shape,
        width_m=correlation.width_m or REFERENCE_WIDTH_M,
        depth_m=REFERENCE_DEPTH_M if correlation.depth_m is None else correlation.depth_m,
        strength_from=test_id,
        strength_use=use,
        unit_weight_kn_m3=soil_weight or correlation.unit_weight_kn_m3,
        water_depth_m=correlation.water_depth_m,
        depth_factors=False,
        safety_factor=correlation.safety_factor,
        safety_on="gross",
    )


def in_hole(footing: Footing, hole: Borehole, soils: Mapping[str, SoilResult]) -> Footing:
    """Give a footing the hole's water, and the mean unit weight above its base if that is known."""
    depth = footing.depth_m or 0.0
    weights = {name: weight for name, soil in soils.items() if (weight := soil.unit_weight_kn_m3)}
    above = [(min(base, depth) - top, x.soil) for top, base, x in hole.spans if top < depth]
    if above and all(name in weights for _, name in above):
        weight = sum(h * weights[name] for h, name in above) / sum(h for h, _ in above)
        footing = replace(footing, unit_weight_kn_m3=weight)
    if hole.water_depth_m is not None:
        footing = replace(footing, water_depth_m=hole.water_depth_m)
    return footing


def analyse_correlation(
    correlation: Correlation,
    footings: Sequence[FootingResult | None],
    drawn: Sequence[DrawnValues | None],
    unique: bool,
) -> CorrelationResult:
    """Fit a correlation, given each linked sample's reference footing and its test's values."""
    result = CorrelationResult(correlation)
    result.check_name(correlation.id, unique)
    if not result.check(correlation):
        return result
    for row, (sample, footing) in enumerate(zip(correlation.sample, footings, strict=True)):
        # What is wrong with an excluded sample does not matter to the fit.
        findings = Findings() if sample.use == "excluded" else result
        if not findings.check(sample, f"Sample {sample.id}: "):
            continue
        if correlation.labelled:
            point = _xy_point(row, correlation, drawn[row], footing, findings)
        else:
            point = _sbc_point(row, sample, footing, findings)
        if point:
            result.points[row] = point
    for name, count in Counter(sample.id for sample in correlation.sample).items():
        if count > 1:
            result.note("duplicate_id", f"{count} samples are called '{name}'")
    if not result.errors:
        result.fits = [fit for degree in DEGREES if (fit := _fit(result, degree))]
        _warn_of_estimates(result)
        _warn_of_samples(result)
        _warn_of_shapes(result)
        _warn_of_footings(result, footings)
        result.equations = [_score(result, equation) for equation in correlation.equation]
    return result


def _sbc_point(
    row: int, sample: Sample, footing: FootingResult | None, findings: Findings
) -> SamplePoint | None:
    place = f"Sample {sample.id}: "
    if sample.x is not None or sample.y is not None:
        findings.fail("two_sources", f"{place}x and y need the correlation's x label and y label")
    elif footing is None:
        if sample.phi_deg is not None and sample.sbc_kpa is not None:
            return SamplePoint(row, sample, sample.phi_deg, sample.sbc_kpa)
        findings.warn("incomplete", f"{place}no φ or no SBC, so it is left out")
    elif sample.phi_deg is not None or sample.sbc_kpa is not None:
        findings.fail("two_sources", f"{place}it has both a test and typed values; clear one")
    elif footing.assessment is None or footing.assessment.capacity is None:
        error = footing.errors[0]
        findings.errors.append(error._replace(parts=(place, *error.parts)))
    elif footing.assessment.problem.undrained:
        findings.fail("no_strength", f"{place}an undrained test has no φ")
    else:
        working, sbc = footing.assessment.working, footing.assessment.capacity.q_safe_gross_kpa
        return SamplePoint(row, sample, working.problem.phi_deg or 0.0, sbc, working)
    return None


def _xy_point(
    row: int,
    record: Correlation,
    drawn: DrawnValues | None,
    footing: FootingResult | None,
    findings: Findings,
) -> SamplePoint | None:
    sample = record.sample[row]
    place, axes = f"Sample {sample.id}: ", ((sample.x, record.x_from), (sample.y, record.y_from))
    if sample.phi_deg is not None or sample.sbc_kpa is not None:
        findings.fail("two_sources", f"{place}with labels, a sample gives x and y, not φ and SBC")
    elif sample.test and drawn is None:
        findings.fail("broken_link", f"{place}broken link: no test is called '{sample.test}'")
    elif drawn and any(key and typed is not None for typed, key in axes):
        findings.fail("two_sources", f"{place}it has both a test and a typed value; clear one")
    else:
        values = {**(drawn or {}), "sbc": _sbc_of(footing)}
        x, y = (values.get(key or "") if typed is None else typed for typed, key in axes)
        if x is not None and y is not None:
            return SamplePoint(row, sample, x, y)
        findings.warn("incomplete", f"{place}no x or no y, so it is left out")
    return None


def _sbc_of(footing: FootingResult | None) -> float | None:
    capacity = footing.assessment.capacity if footing and footing.assessment else None
    return capacity.q_safe_gross_kpa if capacity else None


def _warn_of_footings(result: CorrelationResult, footings: Sequence[FootingResult | None]) -> None:
    """Pass on what the linked samples' footings warn of, each kind of warning once."""
    kinds: dict[tuple[Code, Level], list[Note]] = defaultdict(list)
    for sample, footing in zip(result.record.sample, footings, strict=True):
        for note in footing.warnings if footing and sample.use != "excluded" else ():
            if note.code not in _SETTLEMENT_CODES:
                place = "Sample " if note.about == sample.id else f"Sample {sample.id}: "
                parts = (_VOID_RATIO_DECIDES,) if note.code == "void_ratio_rule" else note.parts
                kinds[note.code, note.level].append(note._replace(parts=(place, *parts)))
    for (code, level), notes in kinds.items():
        result.warnings.append(Note(code, in_brief(notes), level))


def _xy(points: Sequence[SamplePoint]) -> tuple[list[float], list[float]]:
    return [p.x for p in points], [p.y for p in points]


def _fit(result: CorrelationResult, degree: int) -> FittedCurve | None:
    points = result.used_for("fit")
    try:
        curve = fit_polynomial(*_xy(points), degree=degree)
    except CalculationError as error:
        report = result.warn if degree == 1 else result.note
        report(error.code, f"A {DEGREES[degree]} fit {error}")
        return None
    rows = [point.row for point in points]
    cooks = dict(zip(rows, curve.cooks_distance, strict=True))
    influential = [p for p in points if (cooks[p.row] or 0) > INFLUENTIAL_COOKS_DISTANCE]
    influential.sort(key=lambda point: -(cooks[point.row] or 0))
    record, estimate = result.record, None
    if (at_x := record.estimate_x if record.labelled else record.estimate_phi_deg) is not None:
        sbc, margin = float(curve.at(at_x)), curve.prediction_margin(at_x)
        bounds = (None, None) if margin is None else (sbc - float(margin), sbc + float(margin))
        estimate = Estimate(at_x, sbc, *bounds)
    r_verify = kumar_r(curve.coefficients, *_xy(result.used_for("verify")))
    leverage = dict(zip(rows, curve.leverage, strict=True))
    return FittedCurve(curve, r_verify, cooks, leverage, tuple(influential), estimate)


def _warn_of_samples(result: CorrelationResult) -> None:
    for point in result.outliers:
        if point not in result.flagged:
            result.warn("outlier", f"Sample {point.sample.id} is far from the line of the others")
    for point in result.flagged:
        fit = next(fit for fit in result.fits if point in fit.strongly_influential)
        pulls = f"Sample {point.sample.id} pulls the {fit.name} fit strongly"
        result.warn("influential", f"{pulls} (Cook's D {fit.cooks[point.row]:.1f})")
    influential = dict.fromkeys(point for fit in result.fits for point in fit.influential)
    if slight := [point.sample.id for point in influential if point not in result.flagged]:
        result.note(
            "influential",
            f"Cook's D is above 1 for sample {first_few(slight, 4)}, but leaving one out would "
            f"move the curve by less than {100 * SLIGHT_PULL:.0f} %",
        )


def _warn_of_shapes(result: CorrelationResult) -> None:
    x = axes_of(result.record, Display())[0]
    for fit in result.fits:
        if (turn := fit.curve.turning_point) is not None:
            way = "downward past" if fit.curve.coefficients[0] < 0 else "upward at"
            low, high = fit.curve.x_range
            report = result.warn if low <= turn <= high else result.note
            where = x.quantity(round(turn, 1) if x.unit == "°" else turn)
            report("turning_point", f"The quadratic turns {way} {x.name} = {where}")
        if fit.curve.scatter is None:
            message = f"The {fit.name} fit passes through every sample, so it proves nothing"
            result.warn("too_few", message)


def _warn_of_estimates(result: CorrelationResult) -> None:
    x = axes_of(result.record, Display())[0]
    for fit in result.fits:
        if fit.estimate is None:
            continue
        at_x, (low, high) = fit.estimate.x, fit.curve.x_range
        if fit is result.fits[0] and not low <= at_x <= high:
            fitted = f"the fitted {x.quantity(low)} to {x.quantity(high)}"
            result.warn("extrapolated", f"{x.name} = {x.quantity(at_x)} is outside {fitted}")
        if result.record.labelled:
            continue
        if fit.curve.slope_at(at_x) < 0:
            result.warn("curve_falls", f"The {fit.name} fit falls with φ at {at_x:g}°")
        if min(fit.estimate.y, fit.estimate.lower or 1) <= 0:
            result.warn("no_capacity", f"The {fit.name} estimate or its lower bound is below 0")


def _score(result: CorrelationResult, equation: Equation) -> EquationScore:
    place = f"Equation {equation.id}: "
    try:
        factor = 1 if result.record.labelled else unit_named(equation.unit, Kind.STRESS).factor
    except InputError as error:
        result.fail("invalid_value", f"{place}{error}")
        return EquationScore(equation)
    if not equation.coefficients:
        result.note("incomplete", f"{place}no coefficients")
    elif len(equation.coefficients) > 7:
        result.fail("invalid_value", f"{place}the degree may be 6 at most")
    elif result.check(equation, place):
        in_kpa = tuple(factor * value for value in equation.coefficients)
        scores = (kumar_r(in_kpa, *_xy(result.used_for(use))) for use in ("fit", "verify"))
        return EquationScore(equation, in_kpa, *scores)
    return EquationScore(equation)
