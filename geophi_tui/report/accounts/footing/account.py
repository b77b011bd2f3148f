"""The account of a footing: its summary and the chosen method's working."""

from functools import partial

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.analysis.ground.layers import LayeredGround
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.plots.footings import plots_of_footing
from geophi_tui.project.records import Footing, ShearTest
from geophi_tui.report.accounts.footing import checks, layers, options
from geophi_tui.report.accounts.footing.bars import bars_of
from geophi_tui.report.accounts.footing.checks import shear_mode
from geophi_tui.report.accounts.footing.methods_used import methods_of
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

_TERMS = ("c", "q", "gamma")
_SELDOM_BUILT_M = 5.0
_TOO_WIDE = "A footing so wide is seldom built: think of going deeper, a raft or piles."
_PAGE_NAMES: dict[object, str] = {
    options.side_by_side: "methods",
    options.width_by_depth: "sizes",
}


def _title(footing: Footing, assessment: Assessment | None, display: Display) -> str:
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


def size_and_pressures(
    result: FootingResult, assessment: Assessment, display: Display
) -> list[str]:
    """What was asked for comes first: a width if that was left blank, or else a pressure."""
    capacity, footing, lines = assessment.capacity, result.record, []
    if approach := assessment.design.approach:
        check = assessment.checks["bearing"]
        forces = (check.effect, check.resistance)
        load, resistance = (display.quantity(force, footing.load_kind) for force in forces)
        lines.append(f"Design load {load}, resistance {resistance} ({approach})")
    elif capacity:
        if result.governs:
            allowable = display.stress(assessment.allowable_net_kpa)
            lines.append(f"Allowable net {allowable}: {result.governs} governs")
            most = assessment.design.max_pressure_kpa
            if assessment.design.limits_pressure and (assessment.allowable_net_kpa or 0) > most:
                lines[-1] += f", but the pressure limit is {display.brief(most, Kind.STRESS)}"
        safe = f"Safe net {display.stress(capacity.q_safe_net_kpa)}"
        lines.append(f"{safe}, safe gross {display.stress(capacity.q_safe_gross_kpa)}")
    if result.least_width_m:
        least = f"Least width {display.length(result.least_width_m)}"
        if footing.length_m:
            least += " at this length"
        if isinstance(cause := result.width_set_by, Check):
            least += f", set by {check_name(cause, result)}"
        elif cause == "pressure limit":
            limit = display.brief(assessment.design.max_pressure_kpa, Kind.STRESS)
            least += f", set by the pressure limit of {limit}"
        elif cause:
            least += ", the narrowest that is tried"
        lines.insert(0 if footing.width_m is None else len(lines), least)
    return lines


def _main_lines(result: FootingResult, assessment: Assessment, display: Display) -> list[str]:
    lines = size_and_pressures(result, assessment, display)
    if len(assessment.checks) > 1:
        each = (f"{name} {usage(check)}" for name, check in assessment.checks.items())
        lines.insert(int(result.record.width_m is None), ", ".join(each).capitalize())
    if words := layers.governing_words(assessment, display):
        lines.insert(1, words)
    return lines


def _named(test: ShearTest, hole: str) -> str:
    is_elsewhere = hole and test.location and test.location != hole
    return f"{test.id}, from {test.location}" if is_elsewhere else test.id


def _nearby(result: FootingResult, display: Display) -> list[Block]:
    """The tests in the stressed ground, beside the su that was designed on."""
    if not (result.nearby and result.strength):
        return []
    tests = [
        f"{display.number(su_of(test), Kind.STRESS)} at "
        f"{display.length(test.record.depth_m)} ({_named(test.record, result.record.borehole)})"
        for test in result.nearby
    ]
    design = display.stress(result.strength.su_kpa)
    return [Text(f"Design su {design}. Tests within 2B of the base: {first_few(tests, 6)}", "dim")]


def _estimates(result: FootingResult) -> list[Block]:
    if not result.estimates:
        return []
    return [Text(f"Estimated or correlated: {estimates_in_words(result.estimates)}.", "dim")]


def _summary(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    blocks: list[Block] = [
        verdict_of(result, display),
        *map(Text, _main_lines(result, assessment, display)),
    ]
    if result.record.width_m is None and assessment.width > _SELDOM_BUILT_M:
        blocks.insert(1, Text(_TOO_WIDE, "partial"))
    blocks += _estimates(result)
    blocks.append(Text(f"Assumes: {'; '.join(result.assumptions)}.", "dim"))
    blocks += _nearby(result, display)
    if assessment.design.loaded and result.unchecked:
        blocks.append(Text(" ".join(ways_to_pass(result)), "dim"))
    if capacity := assessment.capacity:
        net, gross = map(display.stress, (capacity.q_ult_net_kpa, capacity.q_ult_gross_kpa))
        unfactored = ", with no partial factors" if assessment.design.approach else ""
        blocks.append(Text(f"Ultimate net {net}, ultimate gross {gross}{unfactored}", "dim"))
    return blocks


def _brief(result: FootingResult, assessment: Assessment, display: Display) -> list[ScreenBlock]:
    """Give the verdict, the checks as bars and the size. What it assumes is in the summary."""
    blocks: list[ScreenBlock] = [verdict_of(result, display)]
    if result.record.width_m is None and assessment.width > _SELDOM_BUILT_M:
        blocks.append(Text(_TOO_WIDE, "partial"))
    lines = size_and_pressures(result, assessment, display)
    if not assessment.design.loaded:
        return [*blocks, *(Text(line, "key") for line in lines[:1]), *map(Text, lines[1:])]
    blocks += [bars_of(result, assessment, display), *map(Text, lines)]
    if result.unchecked:
        blocks.append(Text(" ".join(ways_to_pass(result)), "dim"))
    return blocks + _estimates(result)


def strength_of(problem: Problem, display: Display) -> str:
    if problem.undrained:
        return f"su {display.stress(problem.su_kpa, 1)}"
    return f"c {display.stress(problem.c_kpa, 1)}, φ {display.angle(problem.phi_deg, 1)}"


def factor_table(capacity: BearingCapacity, display: Display) -> Table:
    """The factors down each term's column, and the term that they multiply to."""
    factors, terms, unit = capacity.factors, capacity.terms_kpa, display.unit(Kind.STRESS)
    between = "c_local" in terms
    only = " local" if capacity.general_share == 0 else ""
    modes = [(" general", ""), (" local", "_local")] if between else [(only, "")]
    rows = [
        [f"Bearing N{mode}", *(fixed(factors[f"N{term}{suffix}"], 3) for term in _TERMS), ""]
        for mode, suffix in modes
    ]
    for name, letter in (("Shape s", "s"), ("Depth d", "d"), ("Inclination i", "i")):
        rows.append([name, *(fixed(factors[letter + term], 3) for term in _TERMS), ""])
    if "W" in factors:
        rows.append(["Water W'", "", "", fixed(factors["W"], 3), ""])
    for mode, suffix in modes:
        parts = [terms[term + suffix] for term in _TERMS]
        cells = [display.number(value, Kind.STRESS) for value in (*parts, sum(parts))]
        rows.append([f"Term{mode}, {unit}", *cells])
    return Table([Column("", left=True), *map(Column, ("c", "q", "γ", "sum"))], rows)


def strengths_of(result: FootingResult, assessment: Assessment, display: Display) -> Pairs:
    strength, problems = result.strength, assessment.design.problems
    assert strength
    if assessment.design.layers:
        founding = f"{strength_of(assessment.problem, display)} ({strength.source})"
        return Pairs(
            [
                ("Founding soil", founding),
                ("Worked below", "its factors; the pressures are the least of all layers"),
            ]
        )
    if len(problems) == 1:
        return Pairs(
            [("Strength", f"{strength_of(assessment.problem, display)} ({strength.source})")]
        )
    sources = {"long_term": strength.drained_source, "short_term": strength.undrained_source}
    rows = [
        (TERMS[term].capitalize(), f"{strength_of(problem, display)} ({sources[term]})")
        for term, problem in problems.items()
    ]
    return Pairs([*rows, ("Worked below", f"the {TERMS[assessment.working.term]}, which governs")])


def _working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    problem, capacity = assessment.problem, assessment.capacity
    strengths = strengths_of(result, assessment, display)
    if capacity is None:
        return [strengths, Text(f"No bearing capacity: {assessment.working.remark}.")]
    weight = partial(display.quantity, kind=Kind.UNIT_WEIGHT)
    base = f"B' {display.length(capacity.effective_width_m)}"
    if capacity.effective_length_m:
        base += f", L' {display.length(capacity.effective_length_m)}"
    if problem.shape != "strip":
        base += f", A' {display.quantity(capacity.effective_area_m2, Kind.AREA)}"
    ground = f"γ {weight(problem.unit_weight_kn_m3)}, water deep"
    if problem.water_depth_m is not None:
        ground = ground.replace("deep", f"at {display.length(problem.water_depth_m)}")
        ground += f", saturated {weight(problem.ground.saturated_unit_weight)}"
    rows = [
        ("Ground", ground + (f" (soil {result.soil.id})" if result.soil else "")),
        ("Base", base),
        ("Overburden q", display.stress(capacity.overburden_kpa, 1)),
        ("γ in its term", weight(capacity.unit_weight_kn_m3)),
    ]
    if METHODS[problem.method].local_tan_ratio:
        mode = shear_mode(capacity) + (" (local takes 2c/3)" if capacity.general_share < 1 else "")
        if (
            problem.void_ratio
            and problem.method == "is6403"
            and problem.shear_mode in (None, "auto")
        ):
            mode += f", void ratio {problem.void_ratio:g}"
        rows.append(("Shear mode", mode))
    pressures = Table(
        [
            Column(f"Pressure, {display.unit(Kind.STRESS)}", left=True),
            Column("net"),
            Column("gross"),
        ],
        [
            [name, display.number(net, Kind.STRESS), display.number(gross, Kind.STRESS)]
            for name, net, gross in (
                ("Ultimate", capacity.q_ult_net_kpa, capacity.q_ult_gross_kpa),
                (
                    f"Safe, F = {problem.safety_factor:g} on {problem.safety_on}",
                    capacity.q_safe_net_kpa,
                    capacity.q_safe_gross_kpa,
                ),
            )
        ],
    )
    force = partial(display.quantity, kind=result.record.load_kind)
    loads = [("Safe load", f"{force(capacity.safe_load_kn)} (safe gross × A')")]
    if assessment.load is not None:
        applied = force(assessment.load)
        if assessment.own_weight:
            applied += f", with {force(assessment.own_weight)} of footing and fill"
        loads.append(("Vertical load", applied))
    blocks: list[Block] = [
        strengths,
        factor_table(capacity, display),
        pressures,
        Pairs(rows + loads),
    ]
    if assessment.design.approach:
        blocks.append(
            Text("These figures have no partial factors, and do not decide the verdict.", "dim")
        )
    return blocks


def _design_working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    """The combinations side by side, then the working of those in the chosen approach."""
    blocks = checks.design_table(result, assessment, display)
    for name in assessment.design.combinations:
        working = assessment.working_of(result.combinations[name])
        if working.capacity:
            blocks.append(Text(f"{name}, with design {strength_of(working.problem, display)}:"))
            blocks.append(factor_table(working.capacity, display))
        else:
            blocks.append(Text(f"{name} has no bearing capacity: {working.remark}."))
    return blocks


def _inputs(footing: Footing, display: Display) -> list[Block]:
    always = ("method", "shape", "safety_factor", "safety_on")
    actions = table_of(footing.action, display, fields=footing.action_fields())
    return [inputs_of(footing, display, always), actions]


def _ground_alone(ground: LayeredGround, display: Display) -> list[Block]:
    return [layer_values(ground, display)]


def _equations(assessment: Assessment, display: Display) -> list[Block]:
    from geophi_tui.report.accounts.footing.equations import worked

    return worked(assessment, display)


def account_of_footing(result: FootingResult, display: Display) -> Account:
    footing, assessment = result.record, result.assessment
    pages, gist = [], verdict_of(result, display).text
    if assessment:
        builders = {
            "Checks": checks.checks if footing.loaded else None,
            "Layers": layers.layers if assessment.deciding.mechanisms else None,
            "Working": _working,
            "Design approaches": _design_working if assessment.design.approach else None,
            "Methods side by side": options.side_by_side,
            "Settlement": checks.settlement if assessment.settlement else None,
            "Width by depth": options.width_by_depth,
        }
        pages = [
            Page(title, partial(build, result, assessment, display), _PAGE_NAMES.get(build, ""))
            for title, build in builders.items()
            if build
        ]
        lines = _main_lines(result, assessment, display)
        gist = ". ".join((verdict_of(result, display).text, *lines[: 1 if footing.loaded else 2]))
    failure: list[Block] = []
    if result.verdict or (result.is_pattern and not result.errors):
        failure = [verdict_of(result, display), *_estimates(result)]
    if result.ground and not assessment:
        pages = [Page("Layers", partial(_ground_alone, result.ground, display))]
    return Account(
        title=_title(footing, assessment, display),
        summary=_summary(result, assessment, display) if assessment else failure,
        findings=Findings(warnings=other_warnings(result), errors=result.errors),
        display=display,
        gist=gist,
        inputs=partial(_inputs, footing, display),
        pages=pages,
        plots=plots_of_footing(result, display),
        method=methods_of(result),
        equations=partial(_equations, assessment, display) if assessment else list,
        to_settle=result.to_settle,
        brief=_brief(result, assessment, display) if assessment else None,
        states_assumptions=assessment is not None,
    )
