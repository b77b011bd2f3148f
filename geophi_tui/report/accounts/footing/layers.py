"""A footing on a borehole: what each layer allows, and what each settles."""

from collections.abc import Iterator

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.doubts.layer_warnings import layers_without_stiffness
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.profile import Stratum
from geophi_tui.report.accounts.footing.verdicts import TERMS
from geophi_tui.report.accounts.ground_values import layer_values
from geophi_tui.report.blocks import Block, Column, Table, Text, word_columns
from geophi_tui.text.display import NONE, Display, fixed
from geophi_tui.text.units import Kind

STRESS, SIZE = Kind.STRESS, Kind.SIZE


def what_governs(assessment: Assessment, display: Display) -> str:
    if (worst := assessment.governing_mechanism) is None:
        return ""
    if worst.kind == "founding":
        return f"Bearing is governed by the founding soil, {worst.stratum.name}"
    depth = display.length(worst.stratum.top)
    return f"Bearing is governed by {worst.kind} into {worst.stratum.name} at {depth}"


def mechanisms(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    working, unit = assessment.deciding, display.unit(STRESS)
    columns = [*word_columns("Layer", "by"), Column("its own", unit), Column("+ sides", unit)]
    columns += [Column("× spread"), Column("net", unit), Column("", left=True)]
    rows = [
        [
            *(each.stratum.name, each.kind, display.number(each.layer_net_kpa, STRESS, -1)),
            display.number(each.shear_kpa, STRESS, -1) if each.kind == "punching" else "",
            fixed(each.spread, 2) if each.kind == "spread" else "",
            display.number(each.net_kpa, STRESS, -1),
            "least" if each is assessment.governing_mechanism else "",
        ]
        for each in working.mechanisms
    ]
    remark = "Ultimate net pressures"
    if working.term not in result.unchecked:
        remark += f" in the {TERMS[working.term]}"
    if assessment.design.approach:
        remark += f", on the design strengths of {assessment.checks['bearing'].combination}"
    return [Table(columns, rows), Text(f"{remark}.", "dim")]


def layers(result: FootingResult, assessment: Assessment, display: Display) -> list[Block]:
    assert result.ground
    return [*mechanisms(result, assessment, display), layer_values(result.ground, display)]


def _stiffness(stratum: Stratum, display: Display) -> Iterator[str]:
    if stratum.elasticity:
        yield f"E {display.quantity(stratum.elasticity.modulus, Kind.MODULUS)}"
    if clay := stratum.clay:
        yield f"Cc {clay.compression_index:g}, Cs {clay.swelling_index:g}, e0 {clay.void_ratio:g}"
    if stratum.mv:
        yield f"mv {stratum.mv:.3g} m²/MN"
    if stratum.consolidation_factor != 1 and (stratum.clay or stratum.mv):
        yield f"λ {stratum.consolidation_factor:g}"
    if stratum.sand:
        counts = sorted({round(count.n) for count in stratum.sand.counts})
        span = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
        yield f"E = N MPa, N {span}"


def settlement_by_layer(assessment: Assessment, display: Display) -> Table:
    assert assessment.settlement
    model, rows = assessment.settlement.model, []
    shares, sands = model.shares(assessment.settlement.pressure_kpa), model.founding_sands
    for index, (stratum, share) in enumerate(zip(model.strata, shares, strict=True)):
        stiffness = "; ".join(_stiffness(stratum, display))
        if model.chart and model.chart.shares[index] > 0:
            stiffness = f"IS 8009's chart, corrected N {float(model.chart.n[index]):.3g}"
        elif not model.chart and index < len(sands) and sands[index].share > 0:
            stiffness = f"Burland and Burbidge, N {float(sands[index].n):.3g}"
        if sum(share) > 0:
            rows.append([stratum.name, stiffness, display.number(1000 * sum(share), SIZE)])
    for layer in layers_without_stiffness(assessment):
        rows.append([layer.name, "no stiffness, so left out", NONE])
    return Table([*word_columns("Layer", "from"), Column("s", display.unit(SIZE))], rows)
