"""The account of a correlation."""

from collections.abc import Sequence
from functools import partial

from geophi_tui.analysis.correlation.quantities import Axis, axes_of
from geophi_tui.analysis.correlation.result import (
    CorrelationResult,
    Estimate,
    FittedCurve,
    SamplePoint,
)
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.plots.correlations import plots_of_correlation
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Footing, Sample
from geophi_tui.report.accounts import methods
from geophi_tui.report.accounts.footing.account import bearing_method, factor_table, strength_of
from geophi_tui.report.accounts.footing.checks import shear_mode
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Measure,
    Page,
    Pairs,
    Table,
    Text,
    inputs_of,
    measured_table,
    table_of,
)
from geophi_tui.text.display import Display, fixed
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

SampleMeasure = Measure[SamplePoint]
_USES = fields_of(Sample)["use"].names
_POWERS = {1: "", 2: "²", 3: "³"}
# The working and the clipboard have more figures, since a curve's terms nearly cancel.
_USUAL_FIGURES, _EXACT_FIGURES = 4, 6
_LINKED_CAVEAT = (
    "These SBC values are worked out, not measured: the curve only summarises the formula for "
    "that footing and those soils."
)


def _polynomial(coefficients: Sequence[float], x: Axis, y: Axis, figures: int) -> str:
    terms = []
    for index, value in enumerate(coefficients):
        power = len(coefficients) - 1 - index
        name = f" {x.name}{_POWERS.get(power, f'^{power}')}" if power else ""
        plus, minus = (" + ", " - ") if index else ("", "-")
        terms.append(f"{minus if value < 0 else plus}{plain(abs(value) / y.factor, figures)}{name}")
    return "".join(terms)


def _size_of(footing: Footing, display: Display) -> str:
    width, depth = (display.brief(z or 0, Kind.LENGTH) for z in (footing.width_m, footing.depth_m))
    return f"a {width} {footing.shape} at {depth}"


def _footing_in_words(result: CorrelationResult, display: Display) -> str:
    if (footing := result.footing) is None:
        return "the footing that the samples came from, whose size is not given"
    text = _size_of(footing, display)
    if not result.linked:
        return text
    level = footing.water_depth_m
    water = "deep" if level is None else f"at {display.length(level)}"
    if result.record.from_boreholes:
        water = f"and unit weight from each test's borehole, or else {water}"
    method = f"{METHODS[footing.method].name}, no depth factors"
    return f"{text} (safe gross, F = {footing.safety_factor:g}, {method}, water {water})"


def _doubt(fit: FittedCurve, estimate: Estimate) -> str:
    """Return the reason to distrust an estimate, or "" if there is none."""
    low, high = fit.curve.x_range
    if estimate.lower is None:
        return "too few samples for a bound"
    if not low <= estimate.x <= high:
        return "outside the samples"
    is_loose = estimate.lower < estimate.y / 2 or estimate.y <= 0
    return "the lower bound is under half of it" if is_loose else ""


def _estimates(result: CorrelationResult, display: Display) -> list[Text]:
    """Word each fit's estimate. Only the first is emphasised."""
    texts: list[Text] = []
    x, y = axes_of(result.record, display)
    for fit in result.fits:
        if (estimate := fit.estimate) is None:
            continue
        by = f", {fit.name}" if texts else ""
        text, style = f"At {x.quantity(estimate.x)}{by}: {y.quantity(estimate.y)}", "key"
        if estimate.lower is not None:
            text += f", lower bound {y.number(estimate.lower)}"
        if result.footing and result.record.has_sbc and not texts:
            text += f", for {_size_of(result.footing, display)}"
        if doubt := _doubt(fit, estimate):
            text, style = f"{text}; uncertain: {doubt}", "warning"
        texts.append(Text(text, "" if texts else style))
    return texts


def _range_and_r(result: CorrelationResult, fit: FittedCurve, display: Display) -> str:
    """Give the fitted range, and Kumar's r on the check samples or else on the fitted ones."""
    x, (low, high) = axes_of(result.record, display)[0], fit.curve.x_range
    r, on = (fit.curve.r_fit, "fitted") if fit.r_verify is None else (fit.r_verify, "check")
    if x.unit == "°":
        low, high = round(low, 1), round(high, 1)
    span = f"{x.name} from {x.number(low)} to {x.quantity(high)}"
    return f"{span}; Kumar's r {fixed(r, 3)} on the {on} samples"


def _equation(result: CorrelationResult, fit: FittedCurve, display: Display, figures: int) -> str:
    x, y = axes_of(result.record, display)
    return f"{y.label} = {_polynomial(fit.curve.coefficients, x, y, figures)}"


def _scores(result: CorrelationResult, display: Display) -> Table:
    y = axes_of(result.record, display)[1]
    rows = [
        [
            f"{fit.name.capitalize()} fit",
            fixed(fit.r_verify, 6),
            fixed(fit.curve.r_fit, 6),
            y.number(fit.curve.loo_rmse, 1),
        ]
        for fit in result.fits
    ]
    rows += [[e.equation.id, fixed(e.r_verify, 6), fixed(e.r_fit, 6), ""] for e in result.equations]
    columns = [Column("r on check", "samples"), Column("r on fitted", "samples")]
    columns.append(Column("leave-one-out", f"error, {y.unit}" if y.unit else "error"))
    return Table([Column("Kumar's r", left=True), *columns], rows)


def _summary(result: CorrelationResult, display: Display) -> list[Block]:
    blocks: list[Block] = []
    for fit in result.fits[:1]:
        blocks.append(Text(_equation(result, fit, display, _USUAL_FIGURES), "key"))
        blocks.append(Text(f"For {_range_and_r(result, fit, display)}"))
    estimates = _estimates(result, display)
    blocks += estimates
    if estimates and result.record.has_sbc and (result.linked or not result.footing):
        blocks.append(Text(f"For {_footing_in_words(result, display)}.", "dim"))
    return [*blocks, Text(_LINKED_CAVEAT, "dim")] if result.linked else blocks


def _kind_of_y(result: CorrelationResult) -> Kind:
    return Kind.NUMBER if result.record.labelled else Kind.STRESS


def fitted_measure(result: CorrelationResult, fit: FittedCurve) -> SampleMeasure:
    return Measure(fit.name, _kind_of_y(result), lambda p: float(fit.curve.at(p.x)))


def influence_measure(fit: FittedCurve, label: str) -> SampleMeasure:
    return Measure(label, Kind.NUMBER, lambda p: fit.cooks.get(p.row), -1)


def _fit_measures(result: CorrelationResult, fit: FittedCurve) -> list[SampleMeasure]:
    leverage: SampleMeasure = Measure("leverage", Kind.NUMBER, lambda p: fit.leverage.get(p.row))
    return [fitted_measure(result, fit), leverage, influence_measure(fit, "Cook's D")]


def _working(result: CorrelationResult, display: Display) -> list[Block]:
    x, y = axes_of(result.record, display)
    equations = [(f.name.capitalize(), f.curve.coefficients) for f in result.fits]
    equations += [(e.equation.id, e.coefficients) for e in result.equations if e.coefficients]
    counts = (f"{len(result.used_for(use))} {name}" for use, name in _USES.items())
    rows = [(name, _polynomial(terms, x, y, _EXACT_FIGURES)) for name, terms in equations]
    if result.record.has_sbc:
        rows.append(("SBC", f"for {_footing_in_words(result, display)}"))
    rows += [
        ("Kumar's r", "is adjusted for the number of samples, so it is below Pearson's r"),
        ("Units", f"{y.label} on {x.label}"),
        ("Samples", ", ".join(counts)),
        *((f"Scatter s, {f.name}", y.quantity(f.curve.scatter, 1)) for f in result.fits),
    ]
    tables = (_samples(result, _fit_measures(result, fit), display) for fit in result.fits)
    return [_scores(result, display), Pairs(rows), *tables]


def _samples(result: CorrelationResult, more: Sequence[SampleMeasure], display: Display) -> Table:
    x, y = axes_of(result.record, display)
    measures: list[SampleMeasure] = [
        Measure(x.label, Kind.NUMBER, lambda p: p.x, -1),
        Measure(y.name, _kind_of_y(result), lambda p: p.y),
    ]
    samples = [(f"{p.sample.id} {_USES[p.sample.use]}", p) for p in result.points.values()]
    return measured_table("Sample", samples, [*measures, *more], display)


def samples_in_brief(result: CorrelationResult, display: Display) -> Table:
    return _samples(result, [fitted_measure(result, fit) for fit in result.fits], display)


def sample_footings_in_brief(result: CorrelationResult, display: Display) -> Table:
    rows = []
    for point in result.points.values():
        if point.working and (capacity := point.working.capacity):
            rows.append([
                point.sample.id,
                strength_of(point.working.problem, display),
                display.number(capacity.overburden_kpa, Kind.STRESS),
                display.number(capacity.unit_weight_kn_m3, Kind.UNIT_WEIGHT),
                *(fixed(capacity.factors[name], 3) for name in ("Nc", "Nq", "Ngamma")),
                shear_mode(capacity),
                *(display.number(q, Kind.STRESS) for q in (capacity.q_ult_gross_kpa, point.y)),
            ])  # fmt: skip
    stress, weight = display.unit(Kind.STRESS), display.unit(Kind.UNIT_WEIGHT)
    columns = [Column("Sample", left=True), Column("Strength", left=True), Column("q", stress)]
    columns += [Column("γ", weight), *map(Column, ("Nc", "Nq", "Nγ")), Column("Mode", left=True)]
    return Table([*columns, Column("Ultimate", stress), Column("SBC", stress)], rows)


def _sample_footings(result: CorrelationResult, display: Display) -> list[Block]:
    blocks: list[Block] = []
    for point in result.points.values():
        if point.working is None or point.working.capacity is None:
            continue
        problem, capacity = point.working.problem, point.working.capacity
        facts = (
            strength_of(problem, display),
            f"q {display.stress(capacity.overburden_kpa, 1)}",
            f"γ {display.quantity(capacity.unit_weight_kn_m3, Kind.UNIT_WEIGHT)}",
            shear_mode(capacity),
            f"ultimate gross {display.stress(capacity.q_ult_gross_kpa)}",
            f"SBC {display.stress(point.y)}",
        )
        blocks += [Text(f"{point.sample.id}: {'; '.join(facts)}"), factor_table(capacity, display)]
    return blocks


def account_of_correlation(result: CorrelationResult, display: Display) -> Account:
    record, gist = result.record, ""
    for fit in result.fits[:1]:
        equation = _equation(result, fit, display, _EXACT_FIGURES)
        gist = f"{equation}, for {_range_and_r(result, fit, display)}"
    pages = [Page("Working", partial(_working, result, display))] if result.fits else []
    if any(point.working for point in result.points.values()):
        pages.append(Page("SBC of each sample", partial(_sample_footings, result, display)))
    return Account(
        title=record.id,
        summary=_summary(result, display),
        findings=result,
        display=display,
        inputs=lambda: [
            inputs_of(record, display),
            table_of(record.sample, display),
            table_of(record.equation, display),
        ],
        pages=pages,
        plots=plots_of_correlation(result, display),
        method=[methods.CORRELATION, *([bearing_method(record.method)] if result.linked else [])],
        gist=gist,
    )
