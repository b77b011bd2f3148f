"""The account of a footing: its summary and the chosen method's working."""

from functools import partial

from geophi_tui.analysis.design import Assessment
from geophi_tui.analysis.footings import FootingResult
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.eurocode import DesignCheck
from geophi_tui.mechanics.bearing.factors import METHODS
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.plots.footings import plots_of_footing
from geophi_tui.project.display import Display, fixed
from geophi_tui.project.records import Footing
from geophi_tui.project.units import Kind
from geophi_tui.report import footing_checks, methods
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Page,
    Pairs,
    Table,
    Text,
    inputs_of,
)
from geophi_tui.report.footing_checks import shear_mode

_TERMS = ("c", "q", "gamma")


def _title(footing: Footing, assessment: Assessment | None, display: Display) -> str:
    title = f"{footing.id}, {METHODS[footing.method].name}, {footing.shape}"
    if assessment is None:
        return title
    size = display.length(assessment.width)
    if footing.length_m:
        size = (
            f"{display.number(assessment.width, Kind.LENGTH)} × {display.length(footing.length_m)}"
        )
    return f"{title} {size} at {display.length(footing.depth_m)}"


def _main_lines(result: FootingResult, assessment: Assessment, display: Display) -> list[str]:
    """What was asked for comes first: a width if that was left blank, or else a pressure."""
    capacity, approach, footing = assessment.capacity, assessment.design.approach, result.record
    safe = f"Safe net {display.stress(capacity.q_safe_net_kpa)}"
    lines = [f"{safe}, safe gross {display.stress(capacity.q_safe_gross_kpa)}"]
    if approach:
        check = max(map(assessment.factored, assessment.design.combinations), key=_utilisation)
        forces = (check.problem.vertical_kn, check.resistance_kn)
        load, resistance = (display.quantity(force, footing.load_kind) for force in forces)
        lines = [f"Design load {load}, resistance {resistance}"]
    elif result.governs:
        allowable = display.stress(assessment.allowable_net_kpa)
        lines.insert(0, f"Allowable net {allowable}: {result.governs} governs")
    if result.utilisation is not None:
        used = f"Utilisation {100 * result.utilisation:.1f} % ({result.utilisation_basis})"
        if result.governs:
            used += f", settles {display.quantity(assessment.settlement_mm, Kind.SIZE)}"
        lines.insert(0 if approach else 1, used)
    if result.least_width_m:
        least = f"Least width {display.length(result.least_width_m)}, set by {result.width_set_by}"
        lines.insert(0 if footing.width_m is None else len(lines), least)
    return lines


def _utilisation(check: DesignCheck) -> float:
    return float(check.utilisation)


def _summary(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    first, *others = _main_lines(result, assessment, display)
    blocks: list[Block] = [Text(first, "key"), *map(Text, others)]
    # The remark on settlement has a line to itself, so that a narrow pane never breaks it.
    alone = 0 if result.governs else 1
    assumed = (result.assumptions[:alone], result.assumptions[alone:])
    blocks += [Text(f"({'; '.join(part)})") for part in assumed if part]
    if assessment.design.loaded and not result.governs:
        blocks.append(Text("For settlement, give its soil E or Cc (Soils screen).", "dim"))
    net, gross = assessment.capacity.q_ult_net_kpa, assessment.capacity.q_ult_gross_kpa
    ultimate = f"Ultimate net {display.stress(net)}, ultimate gross {display.stress(gross)}"
    return [*blocks, Text(ultimate, "dim")]


def _methods_in_brief(result: FootingResult, display: Display) -> list[Block]:
    answers = {METHODS[name].name: each.capacity for name, each in result.methods.items()}
    safe = [display.number(c.q_safe_net_kpa if c else None, Kind.STRESS) for c in answers.values()]
    return [Table([Column("Safe", left=True), *map(Column, answers)], [["net", *safe]])]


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


def _working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    problem, capacity = assessment.problem, assessment.capacity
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
    source = result.strength.source if result.strength else ""
    rows = [
        ("Strength", f"{strength_of(problem, display)} ({source})"),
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
    factors = factor_table(capacity, display)
    return [Pairs(rows[:1]), factors, pressures, Pairs(rows[1:] + loads)]


def _design_working(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    """The combinations side by side, then the working of those in the chosen approach."""
    blocks = footing_checks.design_table(result, assessment, display)
    for name, check in result.combinations.items():
        if name in assessment.design.combinations and not isinstance(check, str):
            blocks.append(Text(f"{name}, with design {strength_of(check.problem, display)}:"))
            blocks.append(factor_table(check.capacity, display))
    return blocks


def account_of_footing(result: FootingResult, display: Display) -> Account:
    footing, assessment = result.record, result.assessment
    method = [f"Source: {METHODS[footing.method].source}.", *methods.BEARING[footing.method]]
    method += methods.FOOTING
    pages = []
    if assessment:
        builders = {
            "Working": _working,
            "Design approaches": _design_working if assessment.design.approach else None,
            "Methods side by side": footing_checks.side_by_side,
            "Settlement": footing_checks.settlement if assessment.model else None,
            "Width by depth": footing_checks.width_by_depth,
        }
        pages = [
            Page(title, partial(build, result, assessment, display))
            for title, build in builders.items()
            if build
        ]
        method += methods.DESIGN if assessment.design.approach else []
        method += methods.SETTLEMENT if assessment.model else []
    always = ("method", "shape", "safety_factor", "safety_on")
    return Account(
        title=_title(footing, assessment, display),
        summary=_summary(result, assessment, display) if assessment else [],
        findings=result,
        display=display,
        gist="; ".join(_main_lines(result, assessment, display)[:3]) if assessment else "",
        at_a_glance=_methods_in_brief(result, display) if assessment else [],
        inputs=lambda: [inputs_of(footing, display, always)],
        pages=pages,
        plots=plots_of_footing(result, display),
        method=method,
    )
