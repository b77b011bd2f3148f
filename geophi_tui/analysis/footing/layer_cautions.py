"""What a footing on a borehole warns of, and what it leaves unchecked."""

import re
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.evidence import warn_weaker_tests
from geophi_tui.analysis.footing.layers import GroundLayer, LayeredGround
from geophi_tui.analysis.footing.strength import Term
from geophi_tui.text.display import first_few

Gap = Term | Literal["layers", "settlement"]

_THIN_WIDTHS = 0.25
_MUCH_LOWER_DEG = 2


def left_out(here: Assessment, ground: LayeredGround) -> list[GroundLayer]:
    """The layers that would settle, and have no stiffness."""
    depth = here.problem.depth_m
    layers = ground.between(depth, depth + here.layer_thickness)
    return [layer for layer in layers if not layer.stratum.settles]


def check_layers(findings: Findings, here: Assessment, ground: LayeredGround) -> list[Gap]:
    depth, bottom = here.problem.depth_m, here.stressed_to_m
    stressed, gaps = ground.between(depth, bottom), list[Gap]()
    for layer in stressed:
        if layer.strength is None:
            gaps.append("layers")
            findings.warn(
                "layer_unchecked",
                f"At {layer.stratum.top:g} m, {layer.lack}, so punching into it is not checked",
            )
        else:
            gaps += layer.strength.unchecked
            _of_evidence(findings, here, layer, ground)
    if ground.end_m < bottom - 1e-9:
        gaps.append("layers")
        findings.warn(
            "layer_unchecked",
            f"At {ground.end_m:g} m {ground.ending}, and the footing stresses the "
            f"ground to {bottom:.1f} m",
        )
    for layer in [
        *stressed,
        *(x for x in ground.between(bottom) if x.name == here.governing_layer),
    ]:
        notes = layer.strength.notes if layer.strength else ()
        findings.warnings += [note for note in notes if note not in findings.warnings]
    if here.design.settles and (missing := left_out(here, ground)):
        soft = [x for x in missing if not (x.soil and x.soil.record.kind == "rock")]
        names = first_few(list(dict.fromkeys(layer.name for layer in missing)), 4)
        (findings.warn if soft else findings.note)(
            "settlement_left_out", f"Settlement leaves out {names}, for want of a stiffness"
        )
        if soft:
            gaps.append("settlement")
    if here.design.settles and bottom <= ground.end_m < depth + here.layer_thickness:
        findings.note(
            "settlement_cut_short",
            f"Settlement is summed only to {ground.end_m:g} m, where {ground.ending}",
        )
    if voids := [x for x in ground.between(0, bottom) if re.match(r"(?i)void|open water", x.name)]:
        findings.warn(
            "void_in_hole",
            f"A void is logged at {voids[0].stratum.top:g} m, and is counted as soil; "
            "start the hole at the real ground",
        )
    _of_hole(findings, here, ground)
    return gaps


def _of_evidence(
    findings: Findings, here: Assessment, layer: GroundLayer, ground: LayeredGround
) -> None:
    """A soil's strength is the site's, and this hole may show it to be weaker."""
    strength, hole, top, bottom = (
        layer.strength,
        ground.hole.id,
        here.problem.depth_m,
        here.stressed_to_m,
    )
    if strength is None or layer.soil is None:
        return
    if strength.su_kpa and layer is not ground.between(top)[0]:
        tests = [
            t
            for t in strength.tests
            if t.record.location == hole and top <= (t.record.depth_m or 0) <= bottom
        ]
        warn_weaker_tests(strength.su_kpa, tests, findings)
    blows = [
        b
        for b in layer.soil.logged.blows
        if b.hole == hole
        and max(top, layer.stratum.top) <= b.depth_m <= min(bottom, layer.stratum.base)
        and not b.refusal
    ]
    if strength.phi_deg and blows and layer.soil.granular:
        weakest = min(blows, key=lambda blow: blow.n1)
        if weakest.phi_deg < strength.phi_deg - _MUCH_LOWER_DEG:
            findings.warn(
                "weaker_nearby",
                f"N = {weakest.n:g} at {weakest.depth_m:g} m in this hole suggests φ' "
                f"{weakest.phi_deg:.0f}°, "
                f"and {layer.name} is designed on {strength.phi_deg:.0f}°",
            )


def _of_hole(findings: Findings, here: Assessment, ground: LayeredGround) -> None:
    footing, hole, bottom = here.design.footing, ground.hole, here.stressed_to_m
    water = ground.water_depth_m
    if hole.struck_m is not None and hole.struck_m < min(
        bottom, bottom if water is None else water
    ):
        designed = "deep" if water is None else f"at {water:g} m"
        findings.warn(
            "water_struck",
            f"Water was struck at {hole.struck_m:g} m in {hole.id}, and the footing "
            f"takes it as {designed}",
        )
    if footing.water_depth_m is not None and hole.water_depth_m is not None:
        say = findings.warn if footing.water_depth_m > hole.water_depth_m else findings.note
        say(
            "overruled",
            f"The footing's water depth overrules that of {hole.id}, {hole.water_depth_m:g} m",
        )
    if borrowed := [layer.name for layer in ground.between(0, bottom) if layer.borrowed]:
        findings.note(
            "borrowed_weight",
            "The footing's unit weight stands in for that of "
            f"{first_few(list(dict.fromkeys(borrowed)), 4)}",
        )
    elif footing.unit_weight_kn_m3:
        findings.note(
            "unused_input", "The footing's unit weight is used only for a layer with none"
        )
    if footing.strength_use != "auto" or footing.void_ratio:
        findings.warn(
            "unused_input",
            "On a borehole both terms are checked, and each soil gives its own void ratio",
        )
    worst = here.governing_mechanism
    if (
        worst
        and worst.kind != "founding"
        and worst.stratum.base - worst.stratum.top < _THIN_WIDTHS * here.width
    ):
        findings.note(
            "thin_seam", f"{worst.stratum.name} is a thin seam, and is taken to govern in full"
        )
