"""The account of a footing: its summary, its working and the methods that it rests on."""

from collections.abc import Iterator, Sequence
from functools import partial

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import MethodName, Problem
from geophi_tui.plots.footings import plots_of_footing
from geophi_tui.project.records import Footing, ShearTest
from geophi_tui.report.accounts import methods
from geophi_tui.report.accounts.footing import bars, checks, layers, options
from geophi_tui.report.accounts.footing.verdicts import (
    TERMS,
    check_name,
    other_warnings,
    usage,
    verdict_of,
    ways_to_pass,
)
from geophi_tui.report.accounts.ground_values import estimates_in_words, layer_values
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    MethodNote,
    Page,
    Pairs,
    ScreenBlock,
    Table,
    Text,
    inputs_of,
    table_of,
)
from geophi_tui.text.display import Display, first_few, fixed
from geophi_tui.text.units import Kind

_EQUATION_TERMS = ("c", "q", "gamma")
_SELDOM_BUILT_M = 5.0
_TOO_WIDE = "A footing so wide is seldom built: think of going deeper, a raft or piles."


def title_of(result: FootingResult, display: Display) -> str:
    footing, assessment = result.record, result.assessment
    method = METHODS[footing.method].name
    if assessment is None:
        return f"{footing.id}: {footing.shape}, {method}"
    size = display.length(assessment.width)
    if footing.length_m:
        width = display.number(assessment.width, Kind.LENGTH)
        size = f"{width} × {display.length(footing.length_m)}"
    place = display.length(footing.depth_m)
    if footing.borehole:
        place += f" on {footing.borehole}"
    return f"{footing.id}: {size} {footing.shape} at {place}, {method}"


def _pressures(result: FootingResult, assessment: Assessment, display: Display) -> Iterator[str]:
    design, capacity = assessment.design, assessment.capacity
    if design.approach:
        check, kind = assessment.checks["bearing"], result.record.load_kind
        load, resistance = (display.quantity(kn, kind) for kn in (check.effect, check.resistance))
        yield f"Design load {load}, resistance {resistance} ({design.approach})"
    elif capacity:
        if result.governs:
            allowable, limit = assessment.allowable_net_kpa, design.max_pressure_kpa
            words = f"Allowable net {display.stress(allowable)}: {result.governs} governs"
            if design.limits_pressure and (allowable or 0) > limit:
                words += f", but the pressure limit is {display.brief(limit, Kind.STRESS)}"
            yield words
        net, gross = map(display.stress, (capacity.q_safe_net_kpa, capacity.q_safe_gross_kpa))
        yield f"Safe net {net}, safe gross {gross}"


def size_and_pressures(result: FootingResult, display: Display) -> list[str]:
    """Word the least width and the pressures. The width comes first if it was left blank."""
    assert result.assessment
    lines = list(_pressures(result, result.assessment, display))
    if not result.least_width_m:
        return lines
    least = f"Least width {display.length(result.least_width_m)}"
    if result.record.length_m:
        least += " at this length"
    if isinstance(cause := result.width_set_by, Check):
        least += f", set by {check_name(cause, result)}"
    elif cause == "pressure limit":
        limit = display.brief(result.assessment.design.max_pressure_kpa, Kind.STRESS)
        least += f", set by the pressure limit of {limit}"
    elif cause:
        least += ", the narrowest that is tried"
    return [least, *lines] if result.record.width_m is None else [*lines, least]


def _main_lines(result: FootingResult, assessment: Assessment, display: Display) -> list[str]:
    lines = size_and_pressures(result, display)
    if len(assessment.checks) > 1:
        each = (f"{name} {usage(check)}" for name, check in assessment.checks.items())
        lines.insert(1 if result.record.width_m is None else 0, ", ".join(each).capitalize())
    if words := layers.what_governs(assessment, display):
        lines.insert(1, words)
    return lines


def _test_name(test: ShearTest, hole: str) -> str:
    is_elsewhere = hole and test.location and test.location != hole
    return f"{test.id}, from {test.location}" if is_elsewhere else test.id


def _nearby(result: FootingResult, display: Display) -> list[Block]:
    if not (result.nearby and result.strength):
        return []
    tests = [
        f"{display.number(su_of(test), Kind.STRESS)} at "
        f"{display.length(test.record.depth_m)} ({_test_name(test.record, result.record.borehole)})"
        for test in result.nearby
    ]
    design = display.stress(result.strength.su_kpa)
    return [Text(f"Design su {design}. Tests within 2B of the base: {first_few(tests, 6)}", "dim")]


def _estimates(result: FootingResult) -> list[Block]:
    if not result.estimates:
        return []
    return [Text(f"Estimated or correlated: {estimates_in_words(result.estimates)}.", "dim")]


def _verdict(result: FootingResult, assessment: Assessment, display: Display) -> Iterator[Text]:
    yield verdict_of(result, display)
    if result.record.width_m is None and assessment.width > _SELDOM_BUILT_M:
        yield Text(_TOO_WIDE, "partial")


def _advice(result: FootingResult) -> list[Text]:
    is_needed = result.record.loaded and result.unchecked
    return [Text(" ".join(ways_to_pass(result)), "dim")] if is_needed else []


def assumptions_of(result: FootingResult) -> Text:
    return Text(f"Assumes: {'; '.join(result.assumptions)}.", "dim")


def _summary(result: FootingResult, display: Display) -> list[Block]:
    if (assessment := result.assessment) is None:
        has_verdict = result.verdict or (result.is_pattern and not result.errors)
        return [verdict_of(result, display), *_estimates(result)] if has_verdict else []
    blocks: list[Block] = [*_verdict(result, assessment, display)]
    blocks += map(Text, _main_lines(result, assessment, display))
    blocks += [*_estimates(result), assumptions_of(result), *_nearby(result, display)]
    blocks += _advice(result)
    if capacity := assessment.capacity:
        net, gross = map(display.stress, (capacity.q_ult_net_kpa, capacity.q_ult_gross_kpa))
        unfactored = ", with no partial factors" if assessment.design.approach else ""
        blocks.append(Text(f"Ultimate net {net}, ultimate gross {gross}{unfactored}", "dim"))
    return blocks


def _brief(result: FootingResult, assessment: Assessment, display: Display) -> list[ScreenBlock]:
    """Give the verdict, the checks as bars and the size. What it assumes is in the summary."""
    verdict, lines = _verdict(result, assessment, display), size_and_pressures(result, display)
    if not assessment.design.loaded:
        return [*verdict, *(Text(line, "key") for line in lines[:1]), *map(Text, lines[1:])]
    usages = bars.bars_of(result, assessment, display)
    return [*verdict, usages, *map(Text, lines), *_advice(result), *_estimates(result)]


def strength_of(problem: Problem, display: Display) -> str:
    if problem.undrained:
        return f"su {display.stress(problem.su_kpa, 1)}"
    return f"c {display.stress(problem.c_kpa, 1)}, φ {display.angle(problem.phi_deg, 1)}"


def factor_table(capacity: BearingCapacity, display: Display) -> Table:
    """Tabulate each term of the bearing equation, under its factors."""
    factors, terms, unit = capacity.factors, capacity.terms_kpa, display.unit(Kind.STRESS)

    def row(name: str, letter: str, suffix: str = "") -> list[str]:
        return [name, *(fixed(factors[letter + term + suffix], 3) for term in _EQUATION_TERMS), ""]

    modes = {" local" if capacity.general_share == 0 else "": ""}
    if "c_local" in terms:
        modes = {" general": "", " local": "_local"}
    rows = [row(f"Bearing N{mode}", "N", suffix) for mode, suffix in modes.items()]
    rows += [row("Shape s", "s"), row("Depth d", "d"), row("Inclination i", "i")]
    if "W" in factors:
        rows.append(["Water W'", "", "", fixed(factors["W"], 3), ""])
    for mode, suffix in modes.items():
        parts = [terms[term + suffix] for term in _EQUATION_TERMS]
        cells = [display.number(value, Kind.STRESS) for value in (*parts, sum(parts))]
        rows.append([f"Term{mode}, {unit}", *cells])
    return Table([Column("", left=True), *map(Column, ("c", "q", "γ", "sum"))], rows)


def _strengths(result: FootingResult, assessment: Assessment, display: Display) -> Pairs:
    strength, problems = result.strength, assessment.design.problems
    assert strength
    founding = f"{strength_of(assessment.problem, display)} ({strength.source})"
    if assessment.design.layers:
        below = "its factors; the pressures are the least of all layers"
        return Pairs([("Founding soil", founding), ("Worked below", below)])
    if len(problems) == 1:
        return Pairs([("Strength", founding)])
    sources = {"long_term": strength.drained_source, "short_term": strength.undrained_source}
    rows = [
        (TERMS[term].capitalize(), f"{strength_of(problem, display)} ({sources[term]})")
        for term, problem in problems.items()
    ]
    return Pairs([*rows, ("Worked below", f"the {TERMS[assessment.working.term]}, which governs")])


def _conditions(
    result: FootingResult, problem: Problem, capacity: BearingCapacity, display: Display
) -> Iterator[tuple[str, str]]:
    weight = partial(display.quantity, kind=Kind.UNIT_WEIGHT)
    water = "deep"
    if problem.water_depth_m is not None:
        saturated = weight(problem.saturated_unit_weight)
        water = f"at {display.length(problem.water_depth_m)}, saturated {saturated}"
    soil = f" (soil {result.soil.id})" if result.soil else ""
    yield "Ground", f"γ {weight(problem.unit_weight_kn_m3)}, water {water}{soil}"
    base = f"B' {display.length(capacity.effective_width_m)}"
    if capacity.effective_length_m:
        base += f", L' {display.length(capacity.effective_length_m)}"
    if problem.shape != "strip":
        base += f", A' {display.quantity(capacity.effective_area_m2, Kind.AREA)}"
    yield "Base", base
    yield "Overburden q", display.stress(capacity.overburden_kpa, 1)
    yield "γ in its term", weight(capacity.unit_weight_kn_m3)
    if METHODS[problem.method].local_tan_ratio:
        mode = checks.shear_mode(capacity)
        if capacity.general_share < 1:
            mode += " (local takes 2c/3)"
        is_automatic = problem.method == "is6403" and problem.shear_mode in (None, "auto")
        if is_automatic and problem.void_ratio:
            mode += f", void ratio {problem.void_ratio:g}"
        yield "Shear mode", mode


def _pressure_table(problem: Problem, capacity: BearingCapacity, display: Display) -> Table:
    number = partial(display.number, kind=Kind.STRESS)
    safe = f"Safe, F = {problem.safety_factor:g} on {problem.safety_on}"
    rows = [
        ["Ultimate", number(capacity.q_ult_net_kpa), number(capacity.q_ult_gross_kpa)],
        [safe, number(capacity.q_safe_net_kpa), number(capacity.q_safe_gross_kpa)],
    ]
    first = Column(f"Pressure, {display.unit(Kind.STRESS)}", left=True)
    return Table([first, Column("net"), Column("gross")], rows)


def _working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    problem, capacity = assessment.problem, assessment.capacity
    blocks: list[Block] = [_strengths(result, assessment, display)]
    if capacity is None:
        return [*blocks, Text(f"No bearing capacity: {assessment.working.remark}.")]
    force = partial(display.quantity, kind=result.record.load_kind)
    rows = list(_conditions(result, problem, capacity, display))
    rows.append(("Safe load", f"{force(capacity.safe_load_kn)} (safe gross × A')"))
    if assessment.load is not None:
        applied = force(assessment.load)
        if assessment.own_weight:
            applied += f", with {force(assessment.own_weight)} of footing and fill"
        rows.append(("Vertical load", applied))
    blocks += [factor_table(capacity, display), _pressure_table(problem, capacity, display)]
    blocks.append(Pairs(rows))
    if assessment.design.approach:
        remark = "These figures have no partial factors, and do not decide the verdict."
        blocks.append(Text(remark, "dim"))
    return blocks


def _design_working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    blocks = checks.design_table(result, assessment, display)
    for name in assessment.design.combinations:
        working = assessment.working_of(result.combinations[name])
        if working.capacity:
            blocks.append(Text(f"{name}, with design {strength_of(working.problem, display)}:"))
            blocks.append(factor_table(working.capacity, display))
        else:
            blocks.append(Text(f"{name} has no bearing capacity: {working.remark}."))
    return blocks


def bearing_method(name: MethodName) -> MethodNote:
    method = METHODS[name]
    summary = "The general equation on the effective area, with this method's factors."
    return MethodNote(f"Bearing by {method.name}", summary, method.source)


def methods_of(result: FootingResult) -> list[MethodNote]:
    used, assessment = [bearing_method(result.record.method)], result.assessment
    if assessment is None:
        return used
    design, by_is8009 = assessment.design, result.record.by_is8009
    applies = {
        methods.LAYERS: design.layers,
        methods.CHECKS: design.loaded,
        methods.DESIGN: design.approach,
        methods.SETTLEMENT: assessment.settles,
        methods.BURLAND: not by_is8009 and any(s.sand for s in design.profile.strata),
        methods.IS8009: assessment.settles and by_is8009,
    }
    used += [method for method, holds in applies.items() if holds]
    return used + ([methods.GROUND, methods.SPT, methods.DOUBTS] if design.layers else [])


def action_table(footings: Sequence[Footing], display: Display) -> Table:
    actions = [action for footing in footings for action in footing.action]
    return table_of(actions, display, fields=footings[0].action_fields())


def _equations(assessment: Assessment, display: Display) -> list[Block]:
    from geophi_tui.report.accounts.footing.equations import equations_of

    return equations_of(assessment, display)


def _pages(result: FootingResult, assessment: Assessment, display: Display) -> Iterator[Page]:
    args = (result, assessment, display)
    if result.record.loaded:
        yield Page("Checks", partial(checks.checks, *args))
    if assessment.deciding.mechanisms:
        yield Page("Layers", partial(layers.layers, *args))
    yield Page("Working", partial(_working, *args))
    if assessment.design.approach:
        yield Page("Design approaches", partial(_design_working, *args))
    yield Page("Methods side by side", partial(options.by_each_method, *args), "methods")
    if assessment.settlement:
        yield Page("Settlement", partial(checks.settlement, *args))
    yield Page("Width by depth", partial(options.width_by_depth, *args), "sizes")


def account_of_footing(result: FootingResult, display: Display) -> Account:
    footing, assessment = result.record, result.assessment
    gist, pages = [verdict_of(result, display).text], []
    if assessment:
        gist += _main_lines(result, assessment, display)[: 1 if footing.loaded else 2]
        pages = list(_pages(result, assessment, display))
    elif ground := result.ground:
        pages = [Page("Layers", lambda: [layer_values(ground, display)])]
    always = ("method", "shape", "safety_factor", "safety_on")
    return Account(
        title=title_of(result, display),
        summary=_summary(result, display),
        findings=Findings(warnings=other_warnings(result), errors=result.errors),
        display=display,
        gist=". ".join(gist),
        inputs=lambda: [inputs_of(footing, display, always), action_table([footing], display)],
        pages=pages,
        plots=plots_of_footing(result, display),
        method=methods_of(result),
        equations=partial(_equations, assessment, display) if assessment else list,
        to_settle=result.to_settle,
        brief=_brief(result, assessment, display) if assessment else None,
        states_assumptions=assessment is not None,
    )
