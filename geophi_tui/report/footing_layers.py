"""A footing on a borehole: what each layer allows, what each settles, and other holes."""

from collections.abc import Sequence

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.layer_cautions import left_out
from geophi_tui.analysis.footing.layers import GroundLayer
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.profile import LayeredSettlement, Stratum
from geophi_tui.report.blocks import Block, Column, Pairs, Table, Text
from geophi_tui.report.verdicts import TERMS, check_name, listed_verdict, usage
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


def _values(layer: GroundLayer, display: Display) -> str:
    parts = [f"γ {display.quantity(layer.stratum.unit_weight, Kind.UNIT_WEIGHT)}"]
    if (strength := layer.strength) is None:
        return f"{layer.name}: {parts[0]}; no strength"
    if strength.phi_deg is not None:
        drained = f"c' {display.stress(strength.c_kpa)}, φ' {display.angle(strength.phi_deg)}"
        parts.append(f"{drained} ({strength.drained_origin})")
    if strength.su_kpa is not None:
        parts.append(f"su {display.stress(strength.su_kpa)} ({strength.undrained_origin})")
    return f"{layer.name}: {'; '.join(parts)}"


def layer_values(here: Assessment, display: Display) -> Pairs:
    assert here.design.layers
    depths = [
        [display.number(z, LENGTH) for z in (x.stratum.top, x.stratum.base)]
        for x in here.design.layers.layers
    ]
    pairs = zip(depths, here.design.layers.layers, strict=True)
    return Pairs([("–".join(span), _values(layer, display)) for span, layer in pairs])


def mechanisms(here: Assessment, display: Display) -> list[Block]:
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
    return [
        Table(columns, rows),
        Text(f"Ultimate net pressures in the {TERMS[working.term]}{factored}.", "dim"),
    ]


def layers(result: FootingResult, here: Assessment, display: Display) -> list[Block]:
    return [*mechanisms(here, display), layer_values(here, display)]


def _stiffness(stratum: Stratum, n: float | None, display: Display) -> str:
    elastic, clay = stratum.elasticity, stratum.clay
    parts = (
        elastic and f"E {display.quantity(elastic.modulus, Kind.MODULUS)}",
        clay
        and f"Cc {clay.compression_index:g}, Cs {clay.swelling_index:g}, e0 {clay.void_ratio:g}",
        stratum.mv and f"mv {stratum.mv:.3g} m²/MN",
        n is not None and f"N60 {float(n):.0f}{', the site mean' * (stratum.blows[0][0] > 1e6)}",
    )
    return "; ".join(part for part in parts if part)


def settlement_by_layer(
    here: Assessment, model: LayeredSettlement, pressure: float, display: Display
) -> Table:
    rows = [
        [stratum.name, _stiffness(stratum, n, display), display.number(1000 * sum(share), SIZE)]
        for stratum, n, share in zip(
            model.strata, model.blow_counts, model.shares(pressure), strict=True
        )
        if sum(share) > 0
    ]
    missing = left_out(here, here.design.layers) if here.design.layers else []
    rows += [[layer.name, "no stiffness, so left out", NONE] for layer in missing]
    return Table(
        [Column("Layer", left=True), Column("from", left=True), Column("s", display.unit(SIZE))],
        rows,
    )


def on_every_hole(results: Sequence[FootingResult], display: Display) -> list[Block]:
    """The worst first: those that fail, then the widest, then the fullest or weakest."""

    def badness(result: FootingResult) -> tuple[bool, float, float]:
        if (here := result.assessment) is None:
            return True, 1e9, 0
        used = here.governing.utilisation if here.governing else -(here.allowable_net_kpa or 0)
        return result.verdict == "fails", here.width, used

    rows = []
    for result in sorted(
        (r for r in results if r.assessment or r.verdict), key=badness, reverse=True
    ):
        here, name = result.assessment, result.record.borehole
        check = here.governing if here else None
        governs = check_name(check, here) if check and here else "no width passes" * (not here)
        figure = usage(check) if check or not here else display.stress(here.allowable_net_kpa)
        width, layer = (
            (display.number(here.width, LENGTH), here.governing_layer or "") if here else (NONE, "")
        )
        rows.append(
            [
                name,
                width,
                figure,
                listed_verdict(result)[0],
                governs,
                layer,
                "layers" * ("layers" in result.unchecked),
            ]
        )
    columns = [Column("Hole", left=True), Column("B", display.unit(LENGTH)), Column("used")]
    columns += [Column(label, left=True) for label in ("verdict", "governs", "layer", "unchecked")]
    lost = [
        (r.record.borehole, r.errors[0].shown(display))
        for r in results
        if r.errors and not r.verdict
    ]
    heading = [
        Text(f"No result on {len(lost)} of {len(results)} holes, which may be worse:", "warning")
    ]
    return [Table(columns, rows), *(heading if lost else []), Pairs(lost)]
