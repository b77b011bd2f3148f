"""What is said of the layers under a footing, apart from the values that are in doubt."""

from geophi_tui.analysis.diagnostics import Amount, Findings
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.project.records.soil import GRANULAR
from geophi_tui.text.display import first_few
from geophi_tui.text.units import Kind

_THIN_WIDTHS = 0.25


def names_of(layers: list[GroundLayer]) -> str:
    return first_few(list(dict.fromkeys(layer.name for layer in layers)), 4)


def layers_without_stiffness(here: Assessment) -> list[GroundLayer]:
    """List the layers that would settle, and have no stiffness."""
    if (ground := here.design.layers) is None:
        return []
    depth = here.problem.depth_m
    layers = ground.between(depth, depth + here.layer_thickness)
    return [layer for layer in layers if not layer.has_stiffness]


def layers_in_play(here: Assessment, ground: LayeredGround) -> list[GroundLayer]:
    """List the layers below the base that the footing stresses, or that govern its bearing."""
    worst = here.governing_mechanism
    return [
        layer
        for layer in ground.between(here.problem.depth_m)
        if layer.top_m < here.stressed_to_m or (worst and worst.stratum.top == layer.top_m)
    ]


def remark_on_layers(findings: Findings, here: Assessment, ground: LayeredGround) -> None:
    for layer in layers_in_play(here, ground):
        _of_soil(findings, layer)
    findings.warnings = list(dict.fromkeys(findings.warnings))
    if voids := [layer for layer in ground.layers if layer.kind == "void"]:
        _of_void(findings, voids[-1], here.problem.depth_m)
    note_hole_end(findings, here, ground)
    _of_inputs(findings, here, ground)
    worst = here.governing_mechanism
    if worst and worst.kind != "founding":
        seam = worst.stratum
        if seam.base - seam.top < _THIN_WIDTHS * here.width:
            findings.note(
                "thin_seam", f"{seam.name} is a thin seam, and is taken to govern in full"
            )


def note_hole_end(findings: Findings, here: Assessment, ground: LayeredGround) -> None:
    last = ground.layers[-1]
    if last.has_stiffness and ground.end_m < here.summed_to_m:
        findings.note(
            "settlement_cut_short",
            *(f"{ground.hole.id} ends at ", Amount(ground.end_m, Kind.LENGTH)),
            f"; for settlement, {last.name} is taken to go on below that",
        )


def _of_soil(findings: Findings, layer: GroundLayer) -> None:
    if layer.strength is None or layer.soil is None:
        return
    findings.warnings += layer.strength.remarks
    envelope = layer.strength.envelope
    if layer.kind in GRANULAR and envelope and envelope.c_kpa > 0:
        findings.note(
            "no_cohesion",
            *(f"The tests of {layer.name} give a c' of ", Amount(envelope.c_kpa, Kind.STRESS)),
            "; in sand and gravel it is taken as 0 unless it is typed",
        )
    uses_n = "spt_n" in layer.values or any(v.basis == "correlated" for v in layer.values.values())
    if layer.soil.record.spt_n and not uses_n:
        findings.note("unused_input", f"The design N of {layer.name} fills no gap, and is not used")


def _of_void(findings: Findings, void: GroundLayer, depth: float) -> None:
    advice = "no check allows for its collapse"
    if void.top_m < depth:
        advice = "it is counted in the footing's depth, so start the hole at the real ground"
    findings.warn(
        "void_in_hole", "A void is logged at ", Amount(void.top_m, Kind.LENGTH), f"; {advice}"
    )


def _of_inputs(findings: Findings, here: Assessment, ground: LayeredGround) -> None:
    footing, hole = here.design.footing, ground.hole
    typed, holes = footing.water_depth_m, hole.water_depth_m
    if typed is not None and holes is not None and typed < holes:
        level = Amount(holes, Kind.LENGTH)
        findings.note(
            "overruled", f"The footing's water depth overrules that of {hole.id}, ", level
        )
    if footing.unit_weight_kn_m3:
        stressed = ground.between(0, here.stressed_to_m)
        typed_weight = (x for x in stressed if x.values["unit_weight_kn_m3"].basis == "typed")
        if bare := [x for x in typed_weight if not (x.soil and x.soil.unit_weight_kn_m3)]:
            findings.note(
                "borrowed_weight",
                f"The footing's unit weight is used for {names_of(bare)}",
            )
        else:
            findings.note(
                "unused_input", "The footing's unit weight is used only for a layer with none"
            )
    if footing.strength_use != "auto" or footing.void_ratio:
        findings.warn(
            "unused_input",
            "On a borehole both terms are checked, and each soil gives its own void ratio",
        )
