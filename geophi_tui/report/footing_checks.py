"""A footing's further tables: other methods, design approaches, settlement and other sizes."""

from collections.abc import Callable
from dataclasses import astuple

import numpy as np

from geophi_tui.analysis.design import Assessment
from geophi_tui.analysis.footings import FootingResult
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.eurocode import DesignCheck
from geophi_tui.mechanics.bearing.factors import METHODS
from geophi_tui.project.display import NONE, Display, fixed
from geophi_tui.project.numbers import plain
from geophi_tui.project.units import Kind
from geophi_tui.report.blocks import Block, Column, Measure, Pairs, Table, Text, measured_table

STRESS, LENGTH, SIZE = Kind.STRESS, Kind.LENGTH, Kind.SIZE

# Round numbers in the display unit.
_WIDTHS = {"m": (1, 1.5, 2, 2.5, 3, 4), "ft": (3, 4, 6, 8, 10, 12)}
_DEPTHS = {"m": (0.5, 1, 1.5, 2, 2.5, 3), "ft": (2, 3, 4, 6, 8, 10)}


def shear_mode(capacity: BearingCapacity) -> str:
    share = capacity.general_share
    if share in (0, 1):
        return "general shear" if share else "local shear"
    return f"{100 * share:.1f} % general, {100 * (1 - share):.1f} % local shear"


def side_by_side(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    columns = [Column(f"In {display.unit(STRESS)}", left=True)]
    columns += [Column(name, basis) for name in ("ultimate", "safe") for basis in ("net", "gross")]
    keys = ("q_ult_net_kpa", "q_ult_gross_kpa", "q_safe_net_kpa", "q_safe_gross_kpa")
    rows, remarks = [], []
    for name, (capacity, remark) in result.methods.items():
        title = METHODS[name].name
        cells = [display.number(getattr(capacity, key, None), STRESS) for key in keys]
        rows.append([title + (" ‹" if name == assessment.problem.method else ""), *cells])
        if capacity and capacity.general_share < 1:
            remarks.append(f"{title}: {shear_mode(capacity)}")
        if remark:
            remarks.append(remark if remark.startswith(title) else f"{title}: {remark}")
    return [Table(columns, rows), *(Text(remark, "dim") for remark in remarks)]


def design_table(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    checks = {n: None if isinstance(c, str) else c for n, c in result.combinations.items()}
    force = result.record.load_kind
    load = display.unit(force)
    lines: tuple[tuple[str, Kind, Callable[[DesignCheck], float]], ...] = (
        ("Utilisation, %", Kind.PERCENT, lambda c: 100 * c.utilisation),
        (f"Load Vd, {load}", force, lambda c: c.problem.vertical_kn),
        (f"Resistance Rd, {load}", force, lambda c: c.resistance_kn),
        (f"Design gross, {display.unit(STRESS)}", STRESS, lambda c: c.q_design_gross_kpa),
    )
    rows = [
        [name, *(display.number(value(c), kind) if c else NONE for c in checks.values())]
        for name, kind, value in lines
    ]
    factors = [astuple(assessment.design.partial_factors[name]) for name in checks]
    for index, symbol in enumerate(("γG", "γQ", "γφ", "γc", "γsu", "γR")):
        rows.append([symbol, *(plain(each[index]) for each in factors)])
    failures = [
        Text(f"Fails by {c}", "warning") for c in result.combinations.values() if isinstance(c, str)
    ]
    return [Table([Column("", left=True), *map(Column, checks)], rows), *failures]


def settlement(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    model, design, pressure = assessment.model, assessment.design, assessment.settling_kpa
    assert model is not None
    width, _, thickness = assessment.settling_base
    parts = 1000 * model.sublayers(pressure)
    limit = display.quantity(result.record.settlement_limit_mm, SIZE)
    layer = "" if result.record.layer_thickness_m else ", taken as 5 B'"
    rows = [
        (f"{'Applied' if design.loaded else 'Safe'} net", display.stress(pressure)),
        ("Settlement", f"{display.quantity(assessment.settlement_mm, SIZE)}; limit {limit}"),
        ("Net at the limit", display.stress(assessment.limit_net_kpa)),
        (
            "Allowable net",
            f"{display.stress(assessment.allowable_net_kpa)}, {result.governs} governs",
        ),
        ("Layer H", f"{display.length(thickness)}{layer}; B' {display.length(width)}"),
    ]
    if elastic := design.elasticity:
        text = (
            f"{display.quantity(1000 * model.elastic(pressure), SIZE)}; "
            f"E {display.quantity(elastic.modulus, Kind.MODULUS)}, ν {elastic.poisson:g}, "
            f"F1 {fixed(model.f1, 3)}, F2 {fixed(model.f2, 3)}, "
            f"{'rigid' if elastic.rigid else 'flexible'}"
        )
        rows.append(("Elastic", text))
    if not (clay := design.clay):
        return [Pairs(rows)]
    history = "" if clay.preconsolidation or clay.ocr > 1 else ", normally consolidated"
    soil = f"e0 {clay.void_ratio:g}, Cc {clay.compression_index:g}, Cs {clay.swelling_index:g}"
    rows.append(("Consolidation", f"{display.quantity(parts.sum(), SIZE)}; {soil}{history}"))
    measures = [
        Measure("z", LENGTH, lambda i: model.sublayer_depth[i], 1),
        Measure("h", LENGTH, lambda i: model.sublayer_thickness[i], 1),
        Measure("σ0", STRESS, lambda i: model.initial_stress[i]),
        Measure("σp", STRESS, lambda i: clay.yield_stress(model.initial_stress[i])),
        Measure("Δσ", STRESS, lambda i: model.stress_ratio[i] * pressure),
        Measure("s", SIZE, lambda i: parts[i], 1),
    ]
    layers = [(str(i + 1), i) for i in range(len(parts))]
    return [Pairs(rows), measured_table("Sublayer", layers, measures, display)]


def table_sizes(display: Display) -> tuple[list[float], list[float]]:
    """The widths and depths of the table, in metres."""
    unit, factor = display.unit(LENGTH), display.factor(LENGTH)
    return [factor * b for b in _WIDTHS[unit]], [factor * d for d in _DEPTHS[unit]]


def width_by_depth(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    widths, depths = table_sizes(display)
    sweep = assessment.design.sweep(np.array(widths), np.array(depths)[:, None])
    tables = {"Safe net": sweep.capacity.q_safe_net_kpa}
    if sweep.model:
        tables["Allowable net"] = sweep.allowable_net_kpa
    unit, factor = display.unit(LENGTH), display.factor(LENGTH)
    blocks: list[Block] = []
    for name, values in tables.items():
        columns = [Column(f"{name}, {display.unit(STRESS)}", left=True)]
        columns += [Column(f"B {plain(width / factor)}") for width in widths]
        rows = [
            [f"D {plain(depth / factor)} {unit}", *(display.number(v, STRESS, -1) for v in row)]
            for depth, row in zip(depths, sweep.where_valid(values), strict=True)
        ]
        blocks.append(Table(columns, rows))
    remark = f"B in {unit}; all else as in this footing."
    if not np.all(sweep.checks.valid):
        remark += f" {NONE} cannot take its load."
    return [*blocks, Text(remark, "dim")]
