"""The working of a footing's checks: their cases, the design approaches and settlement."""

from dataclasses import astuple
from functools import partial

from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.design import UNFACTORED
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.report.accounts.footing.layers import settlement_by_layer
from geophi_tui.report.accounts.footing.verdicts import check_name, usage
from geophi_tui.report.blocks import Block, Column, Pairs, Table, Text
from geophi_tui.text.display import Display, counted, fixed
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

STRESS, LENGTH, SIZE = Kind.STRESS, Kind.LENGTH, Kind.SIZE


def shear_mode(capacity: BearingCapacity) -> str:
    share = capacity.general_share
    if share in (0, 1):
        return "general shear" if share else "local shear"
    return f"{100 * share:.1f} % general, {100 * (1 - share):.1f} % local shear"


def _balance(check: Check, force: Kind, display: Display) -> list[str]:
    """Return what acts and what is allowed. An effect that has no meaningful size is a dash."""
    kind = {"overturning": LENGTH, "settlement": SIZE}.get(check.name, force)
    measured = check.effect < 1e9 and (check.resistance or kind is force)
    values = (check.effect if measured else None, check.resistance)
    return [display.quantity(value, kind, 1 if kind is LENGTH else 0) for value in values]


def _case(check: Check, result: FootingResult, display: Display) -> str:
    footing, loads = result.record, check.loads
    force = partial(display.quantity, kind=footing.load_kind)
    moment = partial(display.quantity, kind=footing.kind_of(Kind.MOMENT))
    parts = [f"V {force(loads.total)}"]
    if loads.effective != loads.total:
        parts.append(f"V' {force(loads.effective)}")
    if loads.horizontal:
        parts.append(f"H {force(float(loads.horizontal))}")
    offsets = (loads.eccentricity_b, loads.eccentricity_l)
    for side, turn, offset in zip("BL", (loads.moment_b, loads.moment_l), offsets, strict=True):
        if turn:
            parts.append(f"M{side} {moment(turn)}")
        if 0 < offset < 1e6:
            parts.append(f"e{side} {display.quantity(offset, LENGTH, 1)}")
    name = f"{check.combination}: {check.case}" if check.combination else check.case
    return f"{name}. {', '.join(parts)}"


def _in_each_term(assessment: Assessment) -> list[Check]:
    return [check for name in assessment.checks for check in assessment.in_each_term(name)]


def in_brief(result: FootingResult, assessment: Assessment, display: Display) -> Table:
    """Give each check in each term, in its worst case."""
    rows = []
    for check in _in_each_term(assessment):
        used = usage(check) + (" FAILS" if check.fails and not check.unresisted else "")
        title = check_name(check, result).capitalize()
        rows.append([title, *_balance(check, result.record.load_kind, display), used])
    return Table([Column("Check", left=True), *map(Column, ("acts", "allowed", "used"))], rows)


def checks(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    """Give the table of checks, with a letter for the case that governs each check."""
    design, force = assessment.design, result.record.load_kind
    table, cases = in_brief(result, assessment, display), _in_each_term(assessment)
    letters: dict[str, str] = {}
    rows = [
        [*row, letters.setdefault(_case(check, result, display), "abcdefghij"[len(letters)])]
        for row, check in zip(table.rows, cases, strict=True)
    ]
    facts = [(f"Case {letter}", words) for words, letter in letters.items()]
    if assessment.own_weight:
        facts.append(("Own weight", f"{display.quantity(assessment.own_weight, force)}, permanent"))
    if assessment.uplift:
        facts.append(("Water", f"U {display.quantity(assessment.uplift, force)} on the base"))
    if "sliding" in assessment.checks:
        friction = design.base_friction_deg
        parts = [f"δ {display.angle(friction)}"] if friction else []
        if not design.approach:
            parts.append(f"F = {design.sliding_safety_factor:g}")
        facts.append(("Sliding", ", ".join((*parts, "no passive resistance"))))
    tried = counted(len(design.cases(UNFACTORED)), "load case")
    basis = f"Bearing is checked with {result.utilisation_basis}, on {tried}."
    return [Table([*table.columns, Column("case")], rows), Pairs(facts), Text(basis, "dim")]


def design_table(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    checks, force = result.combinations, result.record.load_kind
    load, factors = display.unit(force), assessment.design.partial_factors
    pressures = [result.design_gross_kpa(name) for name in checks]
    rows = [
        ["Bearing", *map(usage, checks.values())],
        [f"Load Vd, {load}", *(display.number(c.effect, force) for c in checks.values())],
        [f"Resistance Rd, {load}", *(display.number(c.resistance, force) for c in checks.values())],
        [f"Design gross, {display.unit(STRESS)}", *(display.number(q, STRESS) for q in pressures)],
    ]
    for index, symbol in enumerate(("γG", "γQ", "γφ", "γc", "γsu", "γR", "γRh")):
        rows.append([symbol, *(plain(astuple(factors[name])[index]) for name in checks)])
    chosen = assessment.design.combinations
    heads = [Column(f"{name} ‹" if name in chosen else name) for name in checks]
    return [Table([Column("", left=True), *heads], rows)]


def settlement(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    design, settles = assessment.design, assessment.settlement
    assert settles is not None
    limit = display.quantity(result.record.settlement_limit_mm, SIZE)
    layer = "" if result.record.layer_thickness_m else ", taken as 5 B"
    if assessment.summed_to_m > assessment.problem.depth_m + settles.thickness + 0.005:
        layer += f", and softer layers to a depth of {display.length(assessment.summed_to_m)}"
    rows = [
        (f"{'Applied' if design.loaded else 'Safe'} net", display.stress(settles.pressure_kpa)),
        ("Settlement", f"{display.quantity(settles.total_mm, SIZE)}; limit {limit}"),
        ("Net at the limit", display.stress(settles.limit_net_kpa)),
    ]
    # Under partial factors no safe pressure decides anything, so none is set beside the load.
    if result.governs and not design.approach:
        allowable = display.stress(assessment.allowable_net_kpa)
        rows.append(("Allowable net", f"{allowable}, {result.governs} governs"))
    thickness, width = display.length(settles.thickness), display.length(settles.width)
    rows.append(("Layer H", f"{thickness}{layer}; B' {width}"))
    if settles.model.chart:
        name = "Fox's factor and rigidity" if result.record.rigid else "Fox's factor"
        factor = fixed(float(settles.model.correction), 3)
        rows.append((name, f"{factor}, which is in each figure below"))
    return [Pairs(rows), settlement_by_layer(assessment, display)]
