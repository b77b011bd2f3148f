"""The account of a soil: its design values, its pooled strengths and the evidence for them."""

from collections.abc import Iterator
from functools import partial

from geophi_tui.analysis.ground.pooling import is_remoulded, su_of
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import strength_of_soil
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import Strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import mean
from geophi_tui.plots.soils import plots_of_soil
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.soil import NATURAL_KINDS
from geophi_tui.report.accounts import methods
from geophi_tui.report.accounts.ground_values import span_of
from geophi_tui.report.accounts.shear import envelope_table, strength_text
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
from geophi_tui.text.display import NONE, Display, counted, fixed
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind


def _typed(result: SoilResult, display: Display) -> tuple[str, str]:
    """Word the typed drained strength and the typed su. Either may be blank."""
    soil, drained, su = result.record, "", ""
    if soil.phi_deg and not result.errors:
        drained = strength_text(Strength(soil.c_kpa or 0.0, soil.phi_deg), display)
    if soil.su_kpa and not result.errors:
        su = f"su {display.stress(soil.su_kpa)}"
    return drained, su


def _strengths(strength: Strength | None, su: float | None, display: Display) -> str:
    parts = [strength_text(strength, display)] if strength else []
    return "  ".join([*parts, f"su {display.stress(su)}"] if su else parts)


def _means(result: SoilResult, display: Display) -> str:
    pool, apparatus = result.pool, result.preferred_envelope
    envelope = pool.envelopes[apparatus].mean if apparatus else None
    return _strengths(envelope, pool.su.mean_kpa if pool.su else None, display)


def _pooled_in_words(result: SoilResult, display: Display) -> list[Block]:
    pool, apparatus = result.pool, result.preferred_envelope
    characteristic = _strengths(
        pool.envelopes[apparatus].characteristic if apparatus else None,
        pool.su.characteristic_kpa if pool.su else None,
        display,
    )
    lines = []
    if any(_typed(result, display)) and (means := _means(result, display)):
        lines.append(f"Pooled mean: {means}")
    if characteristic:
        lines.append(f"Characteristic: {characteristic}")
    if samples := [f"{e.samples} {group.replace('_', ' ')}" for group, e in pool.evidence.items()]:
        lines.append(f"Samples: {', '.join(samples)}")
    return list(map(Text, lines))


def _pooled_table(result: SoilResult, display: Display) -> Table:
    pool, rows = result.pool, []
    for name, pooled in pool.envelopes.items():
        cells = [
            f"{display.number(s.c_kpa, Kind.STRESS)}, {display.angle(s.phi_deg)}" if s else NONE
            for s in (pooled.mean, pooled.characteristic)
        ]
        label = f"{apparatus_of(name).label} c', φ'"
        rows.append([label, *cells, str(pool.evidence[name].samples)])
    if su := pool.su:
        cells = [display.number(kpa, Kind.STRESS) for kpa in (su.mean_kpa, su.characteristic_kpa)]
        rows.append(["undrained su", *cells, str(su.samples)])
    first = Column(f"Pooled, {display.unit(Kind.STRESS)}", left=True)
    return Table([first, *map(Column, ("mean", "characteristic", "samples"))], rows)


def _headline(result: SoilResult, display: Display) -> list[Block]:
    if typed := "; ".join(filter(None, _typed(result, display))):
        return [Text(f"Typed for design: {typed}", "key")]
    if means := _means(result, display):
        return [Text(f"Pooled mean: {means}", "key")]
    if result.pool.su or result.errors:
        return []
    if values := dict(_design_values(result, display)):
        return [Text(values["Long term"], "partial")]
    words = "No strength yet: none is typed, and no test gives one."
    if result.logged.layers and result.record.kind in NATURAL_KINDS:
        words += " A footing on a borehole estimates it, layer by layer, from the log."
    return [Text(words, "dim")]


def _description(result: SoilResult) -> Iterator[Text]:
    if classification := result.index.classification:
        plasticity = plain(round(result.index.plasticity_index_pct or 0, 2))
        yield Text(f"{classification.capitalize()}, PI {plasticity}")
    if layers := result.logged.layers:
        holes = len({layer[0] for layer in layers})
        words = f"{counted(len(layers), 'layer')} in {counted(holes, 'hole')}"
        if result.unit_weight_kn_m3 is None:
            words += ". Its unit weight is estimated, since none is typed or tested"
        yield Text(words)


def _design_values(result: SoilResult, display: Display) -> list[tuple[str, str]]:
    """List the mean strengths that a footing on this soil takes, each with its source."""
    try:
        strength = strength_of_soil(result)
    except CalculationError:
        return []
    rows = []
    if strength.phi_deg is not None:
        drained = strength_text(Strength(strength.c_kpa or 0.0, strength.phi_deg), display)
        rows.append(("Long term", f"{drained} ({strength.drained_source})"))
    if strength.su_kpa is not None:
        su = display.stress(strength.su_kpa)
        rows.append(("Short term", f"su {su} ({strength.undrained_source})"))
    for term in strength.unchecked:
        rows.append((term.replace("_", " ").capitalize(), "no strength, so it goes unchecked"))
    return rows


def _design_properties(result: SoilResult, display: Display) -> Iterator[tuple[str, str]]:
    soil = result.record
    if weight := result.unit_weight_kn_m3:
        origin = "typed" if soil.unit_weight_kn_m3 else "tested, mean"
        yield "Unit weight", f"{display.quantity(weight, Kind.UNIT_WEIGHT)} ({origin})"
    if result.mv_m2_mn and not soil.compression_index:
        origin = "typed" if soil.mv_m2_mn else "tested, mean"
        yield "mv", f"{result.mv_m2_mn:.3g} m²/MN ({origin})"


def _spread(name: str, kind: Kind, extra: int, values: list[float], display: Display) -> list[str]:
    figures = (display.number(pick(values), kind, extra) for pick in (min, mean, max))
    return [", ".join(filter(None, (name, display.unit(kind)))), str(len(values)), *figures]


def _evidence(result: SoilResult, display: Display) -> list[Block]:
    logged, tests = result.logged, result.pool.tests
    properties = [
        ("N, as measured", Kind.NUMBER, -3, [b.n for b in logged.blows if not b.refusal]),
        ("N, refusals", Kind.NUMBER, -3, [b.n for b in logged.blows if b.refusal]),
        ("φ' correlated", Kind.ANGLE, 0, [b.phi_deg for b in logged.blows if result.granular]),
        ("φ' tested", Kind.ANGLE, 0, [t.effective.phi_deg for t in tests if t.effective]),
        ("su tested", Kind.STRESS, 0, [su for t in tests if (su := su_of(t))]),
        ("Liquid limit", Kind.PERCENT, -1, logged.values("liquid_limit_pct")),
        ("Plastic limit", Kind.PERCENT, -1, logged.values("plastic_limit_pct")),
        ("Water content", Kind.PERCENT, -1, result.measured("water_content_pct")),
        ("Bulk density", Kind.DENSITY, 0, result.measured("bulk_density_mg_m3")),
        ("Void ratio", Kind.NUMBER, 0, result.measured("void_ratio")),
        ("mv, m²/MN", Kind.NUMBER, 0, logged.values("mv_m2_mn")),
    ]
    rows = [_spread(*each, display) for each in properties if each[-1]]
    if not rows:
        return [Text("No test or SPT gives a value for this soil.", "dim")]
    columns = [Column("Evidence", left=True), *map(Column, ("count", "least", "mean", "most"))]
    return [Table(columns, rows)]


def _layers(result: SoilResult, display: Display) -> list[Block]:
    logged = result.logged.layers
    rows = [(f"{hole} {span_of(top, base, display)}", text) for hole, top, base, text in logged]
    return [Pairs(rows)]


def _working(result: SoilResult, display: Display) -> list[Block]:
    index, pool = result.index, result.pool
    derived = [
        ("Plasticity index", display.quantity(index.plasticity_index_pct, Kind.PERCENT)),
        ("A-line at this LL", display.quantity(index.a_line_pct, Kind.PERCENT)),
        ("Liquidity index", fixed(index.liquidity_index, 2)),
        ("Activity", fixed(index.activity, 2)),
        ("Dry unit weight", display.quantity(index.dry_unit_weight_kn_m3, Kind.UNIT_WEIGHT)),
        ("Porosity", fixed(index.porosity, 3)),
        ("Saturation", display.quantity(index.saturation_pct, Kind.PERCENT)),
    ]
    if pool.su and pool.su.variation is not None:
        derived.append(("Scatter of su", display.quantity(100 * pool.su.variation, Kind.PERCENT)))
    rows = [*_design_values(result, display), *_design_properties(result, display)]
    blocks: list[Block] = [Pairs(rows + [row for row in derived if row[1] != NONE])]
    if pool.envelopes:
        means = {apparatus_of(name).label: pooled.mean for name, pooled in pool.envelopes.items()}
        blocks.append(envelope_table(means, display))
    for name, pooled in pool.envelopes.items():
        if pooled.characteristic:
            line = pooled.mean.line
            ends = " to ".join(display.stress(x) for x in line.x_range)
            sxx = f"{line.sxx / display.factor(Kind.STRESS) ** 2:.6g}"
            terms = f"s {display.stress(line.scatter, 1)}, mean {display.stress(line.x_centre)}"
            label = f"Characteristic {apparatus_of(name).label}"
            bound = ("from the bound with", f"{terms}, Sxx {sxx}, x from {ends}")
            blocks.append(Pairs([(label, strength_text(pooled.characteristic, display)), bound]))
    return blocks


def _tests(result: SoilResult, display: Display) -> list[Block]:
    measures: list[Measure[ShearResult]] = [
        Measure("depth", Kind.LENGTH, lambda t: t.record.depth_m),
        Measure("specimens", Kind.NUMBER, lambda t: len(t.effective_points or t.su_values), -3),
        Measure("c'", Kind.STRESS, lambda t: t.effective.c_kpa if t.effective else None),
        Measure("φ'", Kind.ANGLE, lambda t: t.effective.phi_deg if t.effective else None),
        Measure("su", Kind.STRESS, lambda t: t.su_kpa),
    ]
    left_out = set(result.pool.left_out)

    def name(test: ShearResult) -> str:
        if not is_remoulded(test):
            return test.record.id
        remark = ", left out" if test in left_out else ""
        return f"{test.record.id} ({test.record.condition}{remark})"

    rows = ((name(test), test) for test in result.pool.tests)
    return [measured_table("Test", rows, measures, display)]


def _gist(result: SoilResult, display: Display) -> str:
    (drained, su), pool, parts = _typed(result, display), result.pool, []
    if drained:
        parts.append(f"typed {drained}")
    elif apparatus := result.preferred_envelope:
        parts.append(f"mean {strength_text(pool.envelopes[apparatus].mean, display)}")
    if su:
        parts.append(f"typed {su}")
    elif pool.su:
        parts.append(f"mean su {display.stress(pool.su.mean_kpa)}")
    return "; ".join(parts) or result.index.classification or ""


def _pages(result: SoilResult, display: Display) -> Iterator[Page]:
    working = partial(_working, result, display)
    evidence = partial(_evidence, result, display)
    if result.logged.layers:
        yield Page("Evidence", lambda: working() + evidence())
        yield Page("Its layers", partial(_layers, result, display))
    else:
        yield Page("Working", working)
        if result.measured("bulk_density_mg_m3") or result.measured("water_content_pct"):
            yield Page("Evidence", evidence)
    if result.pool.tests:
        yield Page("Pooled tests", partial(_tests, result, display))


def account_of_soil(result: SoilResult, display: Display) -> Account:
    headline, description = _headline(result, display), list(_description(result))
    return Account(
        title=result.record.id,
        summary=[*headline, _pooled_table(result, display), *description],
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(result.record, display)],
        pages=[] if result.errors else list(_pages(result, display)),
        plots=plots_of_soil(result, display),
        method=[methods.SOILS, *([methods.SPT] if result.logged.blows else [])],
        gist=_gist(result, display),
        brief=[*headline, *_pooled_in_words(result, display), *description],
    )
