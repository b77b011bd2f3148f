"""The account of a soil."""

from functools import partial

from geophi_tui.analysis.soils import APPARATUS, SoilResult
from geophi_tui.plots.soils import plots_of_soil
from geophi_tui.project.display import NONE, Display, fixed
from geophi_tui.project.units import Kind
from geophi_tui.report import methods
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
)
from geophi_tui.report.shear import envelope_table, strength_text


def _summary(result: SoilResult, display: Display) -> list[Block]:
    pool, index = result.pool, result.index
    rows = []
    for apparatus, pooled in pool.envelopes.items():
        cells = [
            f"{display.number(s.c_kpa, Kind.STRESS)}, {display.angle(s.phi_deg)}" if s else NONE
            for s in (pooled.mean, pooled.characteristic)
        ]
        rows.append([f"{APPARATUS[apparatus]} c', φ'", *cells, str(pooled.mean.n)])
    if su := pool.su:
        cells = [
            display.number(value, Kind.STRESS) for value in (su.mean_kpa, su.characteristic_kpa)
        ]
        rows.append(["undrained su", *cells, str(su.n)])
    first = Column(f"Pooled, {display.unit(Kind.STRESS)}", left=True)
    blocks: list[Block] = [
        Table([first, *map(Column, ("mean", "characteristic", "n"))], rows, True)
    ]
    if index.classification:
        plasticity = fixed(index.plasticity_index_pct, 2)
        blocks.append(Text(f"{index.classification.capitalize()}, PI {plasticity}"))
    if not rows and not result.errors:
        blocks.append(Text("No test with specimens is of this soil yet.", "dim"))
    return blocks


def _working(result: SoilResult, display: Display) -> list[Block]:
    index, pool = result.index, result.pool
    derived = [
        ("Plasticity index", display.quantity(index.plasticity_index_pct, Kind.PERCENT, 1)),
        ("A-line at this LL", display.quantity(index.a_line_pct, Kind.PERCENT, 1)),
        ("Liquidity index", fixed(index.liquidity_index, 2)),
        ("Activity", fixed(index.activity, 2)),
        ("Dry unit weight", display.quantity(index.dry_unit_weight_kn_m3, Kind.UNIT_WEIGHT)),
        ("Porosity", fixed(index.porosity, 3)),
        ("Saturation", display.quantity(index.saturation_pct, Kind.PERCENT)),
    ]
    blocks: list[Block] = [Pairs([row for row in derived if row[1] != NONE])]
    if pool.envelopes:
        means = {APPARATUS[name]: pooled.mean for name, pooled in pool.envelopes.items()}
        blocks.append(envelope_table(means, display))
    for name, pooled in pool.envelopes.items():
        if pooled.characteristic:
            line = pooled.mean.line
            ends = " to ".join(display.stress(x) for x in line.x_range)
            sxx = f"{line.sxx / display.factor(Kind.STRESS) ** 2:.6g}"
            terms = f"s {display.stress(line.scatter, 1)}, mean {display.stress(line.x_centre)}"
            rows = [
                (
                    f"Characteristic {APPARATUS[name]}",
                    strength_text(pooled.characteristic, display),
                ),
                ("from the bound with", f"{terms}, Sxx {sxx}, x from {ends}"),
            ]
            blocks.append(Pairs(rows))
    return blocks


def _tests(result: SoilResult, display: Display) -> list[Block]:
    measures = [
        Measure("depth", Kind.LENGTH, lambda t: t.record.depth_m),
        Measure("n", Kind.NUMBER, lambda t: len(t.effective_points or t.su_values), -3),
        Measure("c'", Kind.STRESS, lambda t: t.effective and t.effective.c_kpa),
        Measure("φ'", Kind.ANGLE, lambda t: t.effective and t.effective.phi_deg),
        Measure("su", Kind.STRESS, lambda t: t.su_kpa),
    ]
    rows = ((test.record.id, test) for test in result.pool.tests)
    return [measured_table("Test", rows, measures, display)]


def _gist(result: SoilResult, display: Display) -> str:
    parts = [f"mean {strength_text(p.mean, display)}" for p in result.pool.envelopes.values()][:1]
    if result.pool.su:
        parts.append(f"mean su {display.stress(result.pool.su.mean_kpa)}")
    return "; ".join(parts) or result.index.classification or ""


def account_of_soil(result: SoilResult, display: Display) -> Account:
    pages = [Page("Working", partial(_working, result, display))]
    pages += [Page("Pooled tests", partial(_tests, result, display))] * bool(result.pool.tests)
    return Account(
        title=result.record.id,
        summary=_summary(result, display),
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(result.record, display)],
        pages=[] if result.errors else pages,
        plots=plots_of_soil(result, display),
        method=methods.SOILS,
        gist=_gist(result, display),
    )
