"""A footing on a borehole: what each layer allows, and what each settles."""

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.doubts.layer_warnings import layers_without_stiffness
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.profile import Stratum
from geophi_tui.mechanics.settlement.layered import LayeredSettlement
from geophi_tui.report.accounts.footing.verdicts import TERMS
from geophi_tui.report.accounts.ground_values import layer_values
from geophi_tui.report.blocks import Block, Column, Table, Text
from geophi_tui.text.display import NONE, Display, fixed
from geophi_tui.text.units import Kind

STRESS, LENGTH, SIZE = Kind.STRESS, Kind.LENGTH, Kind.SIZE


def governing_words(here: Assessment, display: Display) -> str:
    if (worst := here.governing_mechanism) is None:
        return ""
    if worst.kind == "founding":
        return f"Bearing is governed by the founding soil, {worst.stratum.name}"
    way = "punching" if worst.kind == "punching" else "spread"
    return (
        f"Bearing is governed by {way} into {worst.stratum.name} at "
        f"{display.length(worst.stratum.top)}"
    )


def mechanisms(result: FootingResult, here: Assessment, display: Display) -> list[Block]:
    working, worst, unit = here.deciding, here.governing_mechanism, display.unit(STRESS)
    columns = [Column("Layer", left=True), Column("by", left=True), Column("its own", unit)]
    columns += [
        Column("+ sides", unit),
        Column("× spread"),
        Column("net", unit),
        Column("", left=True),
    ]
    rows = [
        [
            *(each.stratum.name, each.kind, display.number(each.layer_net_kpa, STRESS, -1)),
            display.number(each.shear_kpa, STRESS, -1) if each.kind == "punching" else "",
            fixed(each.spread, 2) if each.kind == "spread" else "",
            *(display.number(each.net_kpa, STRESS, -1), "least" * (each is worst)),
        ]
        for each in working.mechanisms
    ]
    factored = (
        f", on the design strengths of {here.checks['bearing'].combination}"
        if here.design.approach
        else ""
    )
    term = f" in the {TERMS[working.term]}" if working.term not in result.unchecked else ""
    return [Table(columns, rows), Text(f"Ultimate net pressures{term}{factored}.", "dim")]


def layers(result: FootingResult, here: Assessment, display: Display) -> list[Block]:
    assert result.ground
    return [*mechanisms(result, here, display), layer_values(result.ground, display)]


def _stiffness(stratum: Stratum, display: Display) -> str:
    parts = []
    if stratum.elasticity:
        parts.append(f"E {display.quantity(stratum.elasticity.modulus, Kind.MODULUS)}")
    if clay := stratum.clay:
        indices = f"Cc {clay.compression_index:g}, Cs {clay.swelling_index:g}"
        parts.append(f"{indices}, e0 {clay.void_ratio:g}")
    if stratum.mv:
        parts.append(f"mv {stratum.mv:.3g} m²/MN")
    if stratum.consolidation_factor != 1 and (stratum.clay or stratum.mv):
        parts.append(f"λ {stratum.consolidation_factor:g}")
    if stratum.sand:
        counts = sorted({round(count.n) for count in stratum.sand.counts})
        span = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
        parts.append(f"E = N MPa, N {span}")
    return "; ".join(parts)


def settlement_by_layer(
    here: Assessment, model: LayeredSettlement, pressure: float, display: Display
) -> Table:
    rows, sands = [], model.founding_sands
    for index, (stratum, share) in enumerate(
        zip(model.strata, model.shares(pressure), strict=True)
    ):
        stiffness = _stiffness(stratum, display)
        if model.chart and model.chart.shares[index] > 0:
            stiffness = f"IS 8009's chart, corrected N {float(model.chart.n[index]):.3g}"
        elif not model.chart and index < len(sands) and sands[index].share > 0:
            stiffness = f"Burland and Burbidge, N {float(sands[index].n):.3g}"
        if sum(share) > 0:
            rows.append([stratum.name, stiffness, display.number(1000 * sum(share), SIZE)])
    rows += [
        [layer.name, "no stiffness, so left out", NONE] for layer in layers_without_stiffness(here)
    ]
    return Table(
        [Column("Layer", left=True), Column("from", left=True), Column("s", display.unit(SIZE))],
        rows,
    )
