"""Warnings and notes on the layers under a footing, apart from the values in doubt."""

from geophi_tui.analysis.diagnostics import Amount, Findings
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.project.records.soil import GRANULAR
from geophi_tui.text.display import first_few
from geophi_tui.text.units import Kind

_THIN_WIDTHS = 0.25


def layers_without_stiffness(assessment: Assessment) -> list[GroundLayer]:
    if (ground := assessment.design.layers) is None:
        return []
    depth = assessment.problem.depth_m
    layers = ground.between(depth, depth + assessment.layer_thickness)
    return [layer for layer in layers if not layer.has_stiffness]


def layers_in_play(assessment: Assessment, ground: LayeredGround) -> list[GroundLayer]:
    """List the layers below the base that the footing stresses, or that govern its bearing."""
    worst = assessment.governing_mechanism
    return [
        layer
        for layer in ground.between(assessment.problem.depth_m)
        if layer.top_m < assessment.stressed_to_m or (worst and worst.stratum.top == layer.top_m)
    ]


def remark_on_layers(findings: Findings, assessment: Assessment, ground: LayeredGround) -> None:
    for layer in layers_in_play(assessment, ground):
        _note_soil(findings, layer)
    findings.warnings = list(dict.fromkeys(findings.warnings))
    if voids := [layer for layer in ground.layers if layer.kind == "void"]:
        _warn_of_void(findings, voids[-1], assessment.problem.depth_m)
    note_hole_end(findings, assessment, ground)
    _check_inputs(findings, assessment, ground)
    worst = assessment.governing_mechanism
    if worst and worst.kind != "founding":
        seam = worst.stratum
        if seam.base - seam.top < _THIN_WIDTHS * assessment.width:
            message = f"{seam.name} is a thin seam, and is taken to govern in full"
            findings.note("thin_seam", message)


def note_hole_end(findings: Findings, assessment: Assessment, ground: LayeredGround) -> None:
    last = ground.layers[-1]
    if last.has_stiffness and ground.end_m < assessment.summed_to_m:
        ends = (f"{ground.hole.id} ends at ", Amount(ground.end_m, Kind.LENGTH))
        taken = f"; for settlement, {last.name} is taken to go on below that"
        findings.note("settlement_cut_short", *ends, taken)


def _note_soil(findings: Findings, layer: GroundLayer) -> None:
    if layer.strength is None or layer.soil is None:
        return
    findings.warnings += layer.strength.remarks
    envelope = layer.strength.envelope
    if layer.kind in GRANULAR and envelope and envelope.c_kpa > 0:
        fact = (f"The tests of {layer.name} give a c' of ", Amount(envelope.c_kpa, Kind.STRESS))
        taken = "; in sand and gravel it is taken as 0 unless it is typed"
        findings.note("no_cohesion", *fact, taken)
    uses_n = "spt_n" in layer.values or any(v.basis == "correlated" for v in layer.values.values())
    if layer.soil.record.spt_n and not uses_n:
        findings.note("unused_input", f"The design N of {layer.name} fills no gap, and is not used")


def _warn_of_void(findings: Findings, void: GroundLayer, depth: float) -> None:
    advice = "no check allows for its collapse"
    if void.top_m < depth:
        advice = "it is counted in the footing's depth, so start the hole at the real ground"
    top = Amount(void.top_m, Kind.LENGTH)
    findings.warn("void_in_hole", "A void is logged at ", top, f"; {advice}")


def _check_inputs(findings: Findings, assessment: Assessment, ground: LayeredGround) -> None:
    footing, hole = assessment.design.footing, ground.hole
    typed, logged = footing.water_depth_m, hole.water_depth_m
    if typed is not None and logged is not None and typed < logged:
        message = f"The footing's water depth overrules that of {hole.id}, "
        findings.note("overruled", message, Amount(logged, Kind.LENGTH))
    if footing.unit_weight_kn_m3:
        stressed = ground.between(0, assessment.stressed_to_m)
        if names := dict.fromkeys(layer.name for layer in stressed if _borrows_weight(layer)):
            message = f"The footing's unit weight is used for {first_few(list(names), 4)}"
            findings.note("borrowed_weight", message)
        else:
            message = "The footing's unit weight is used only for a layer with none"
            findings.note("unused_input", message)
    if footing.strength_use != "auto" or footing.void_ratio:
        message = "On a borehole both terms are checked, and each soil gives its own void ratio"
        findings.warn("unused_input", message)


def _borrows_weight(layer: GroundLayer) -> bool:
    has_own = layer.soil and layer.soil.unit_weight_kn_m3
    return layer.values["unit_weight_kn_m3"].basis == "typed" and not has_own
