"""The account of a soil."""

from functools import partial

from geophi_tui.analysis.ground.pooling import is_remoulded
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import strength_of_soil
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import Strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.plots.soils import plots_of_soil
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.soil import NATURAL_KINDS
from geophi_tui.report.accounts import methods, soil_evidence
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


def _typed(result: SoilResult, display: Display) -> dict[str, str]:
    """The typed design values, in words, by what they are."""
    soil, typed = result.record, {}
    if soil.phi_deg and not result.errors:
        typed["drained"] = strength_text(Strength(soil.c_kpa or 0.0, soil.phi_deg), display)
    if soil.su_kpa and not result.errors:
        typed["su"] = f"su {display.stress(soil.su_kpa)}"
    return typed


def _strengths(strength: Strength | None, su: float | None, display: Display) -> str:
    parts = [strength_text(strength, display)] if strength else []
    return "  ".join([*parts, f"su {display.stress(su)}"] if su else parts)


def _means(result: SoilResult, display: Display) -> str:
    pool, apparatus = result.pool, result.preferred_envelope
    envelope = pool.envelopes[apparatus].mean if apparatus else None
    return _strengths(envelope, pool.su.mean_kpa if pool.su else None, display)


def _pooled_in_words(result: SoilResult, display: Display) -> list[Block]:
    """Say in a line or two what the summary's table of pooled strengths holds."""
    pool, apparatus = result.pool, result.preferred_envelope
    cautious = _strengths(
        pool.envelopes[apparatus].characteristic if apparatus else None,
        pool.su.characteristic_kpa if pool.su else None,
        display,
    )
    lines = []
    if _typed(result, display) and (means := _means(result, display)):
        lines.append(f"Pooled mean: {means}")
    if cautious:
        lines.append(f"Characteristic: {cautious}")
    if samples := [f"{e.samples} {group.replace('_', ' ')}" for group, e in pool.evidence.items()]:
        lines.append(f"Samples: {', '.join(samples)}")
    return list(map(Text, lines))


def _brief(result: SoilResult, display: Display) -> list[Block]:
    blocks: list[Block] = []
    for block in _summary(result, display):
        blocks += _pooled_in_words(result, display) if isinstance(block, Table) else [block]
    return blocks


def _no_strength(result: SoilResult) -> str:
    words = "No strength yet: none is typed, and no test gives one."
    if result.logged.layers and result.record.kind in NATURAL_KINDS:
        words += " A footing on a borehole estimates it, layer by layer, from the log."
    return words


def _summary(result: SoilResult, display: Display) -> list[Block]:
    pool, index = result.pool, result.index
    blocks: list[Block] = []
    if typed := _typed(result, display):
        blocks.append(Text(f"Typed for design: {'; '.join(typed.values())}", "key"))
    elif means := _means(result, display):
        blocks.append(Text(f"Pooled mean: {means}", "key"))
    rows = []
    for apparatus, pooled in pool.envelopes.items():
        cells = [
            f"{display.number(s.c_kpa, Kind.STRESS)}, {display.angle(s.phi_deg)}" if s else NONE
            for s in (pooled.mean, pooled.characteristic)
        ]
        samples = pool.evidence[apparatus].samples
        rows.append([f"{apparatus_of(apparatus).label} c', φ'", *cells, str(samples)])
    if su := pool.su:
        cells = [
            display.number(value, Kind.STRESS) for value in (su.mean_kpa, su.characteristic_kpa)
        ]
        rows.append(["undrained su", *cells, str(su.samples)])
    first = Column(f"Pooled, {display.unit(Kind.STRESS)}", left=True)
    blocks.append(Table([first, *map(Column, ("mean", "characteristic", "samples"))], rows))
    if index.classification:
        plasticity = plain(round(index.plasticity_index_pct or 0, 2))
        blocks.append(Text(f"{index.classification.capitalize()}, PI {plasticity}"))
    if not rows and not typed and not result.errors:
        values = dict(_design_values(result, display))
        said = Text(values["Long term"], "partial") if values else None
        blocks.insert(0, said or Text(_no_strength(result), "dim"))
    if layers := result.logged.layers:
        holes = len({layer[0] for layer in layers})
        words = f"{counted(len(layers), 'layer')} in {counted(holes, 'hole')}"
        if result.unit_weight_kn_m3 is None:
            words += ". Its unit weight is estimated, since none is typed or tested"
        blocks.append(Text(words))
    return blocks


def _design_values(result: SoilResult, display: Display) -> list[tuple[str, str]]:
    """What a footing on this soil takes, on the mean basis, and where each value comes from."""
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
    known = [row for row in derived if row[1] != NONE]
    blocks: list[Block] = [
        Pairs(
            _design_values(result, display)
            + soil_evidence.design_properties(result, display)
            + known
        )
    ]
    if pool.envelopes:
        means = {apparatus_of(name).label: pooled.mean for name, pooled in pool.envelopes.items()}
        blocks.append(envelope_table(means, display))
    for name, pooled in pool.envelopes.items():
        if pooled.characteristic:
            line = pooled.mean.line
            ends = " to ".join(display.stress(x) for x in line.x_range)
            sxx = f"{line.sxx / display.factor(Kind.STRESS) ** 2:.6g}"
            terms = f"s {display.stress(line.scatter, 1)}, mean {display.stress(line.x_centre)}"
            rows = [
                (
                    f"Characteristic {apparatus_of(name).label}",
                    strength_text(pooled.characteristic, display),
                ),
                ("from the bound with", f"{terms}, Sxx {sxx}, x from {ends}"),
            ]
            blocks.append(Pairs(rows))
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
        return (
            f"{test.record.id} ({test.record.condition}{', left out' if test in left_out else ''})"
        )

    rows = ((name(test), test) for test in result.pool.tests)
    return [measured_table("Test", rows, measures, display)]


def _gist(result: SoilResult, display: Display) -> str:
    typed, pool, parts = _typed(result, display), result.pool, []
    if "drained" in typed:
        parts.append(f"typed {typed['drained']}")
    elif apparatus := result.preferred_envelope:
        parts.append(f"mean {strength_text(pool.envelopes[apparatus].mean, display)}")
    if "su" in typed:
        parts.append(f"typed {typed['su']}")
    elif pool.su:
        parts.append(f"mean su {display.stress(pool.su.mean_kpa)}")
    return "; ".join(parts) or result.index.classification or ""


def account_of_soil(result: SoilResult, display: Display) -> Account:
    pages = [Page("Working", partial(_working, result, display))]
    if result.logged.layers:
        pages = [
            Page(
                "Evidence",
                lambda: [*_working(result, display), *soil_evidence.evidence(result, display)],
            )
        ]
        pages.append(Page("Its layers", partial(soil_evidence.layers, result, display)))
    elif result.measured("bulk_density_mg_m3") or result.measured("water_content_pct"):
        pages.append(Page("Evidence", partial(soil_evidence.evidence, result, display)))
    pages += [Page("Pooled tests", partial(_tests, result, display))] * bool(result.pool.tests)
    return Account(
        title=result.record.id,
        summary=_summary(result, display),
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(result.record, display)],
        pages=[] if result.errors else pages,
        plots=plots_of_soil(result, display),
        method=[methods.SOILS, *([methods.SPT] if result.logged.blows else [])],
        gist=_gist(result, display),
        brief=_brief(result, display),
    )
