"""The strength of a footing on one soil: typed, or followed from a test or a soil."""

from dataclasses import replace

from geophi_tui.analysis.diagnostics import Findings, in_brief
from geophi_tui.analysis.ground.pooling import (
    concerns_of,
    is_remoulded,
    note_excluded,
    note_own_fits,
)
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.strength import (
    DesignStrength,
    StrengthBasis,
    StrengthChoice,
    attach_to_key,
    drained_strength,
    join_terms,
    no_strength_error,
    require_sound,
    strength_of_soil,
    term_of,
    typed_strength,
    undrained_strength,
    with_ground_tests,
    with_unchecked_terms,
)
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import Strength, characteristic_strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import Footing


def design_strength(
    footing: Footing,
    source: ShearResult | SoilResult | None,
    soil: SoilResult | None,
    findings: Findings,
) -> DesignStrength:
    """`source` is the record that the footing links to, and `soil` the ground it stands on."""
    basis, use = footing.strength_basis, footing.strength_use
    if footing.strength_from:
        strength = _linked(footing, source)
    elif any(value is not None for value in (footing.c_kpa, footing.phi_deg, footing.su_kpa)):
        strength = typed_strength("typed", footing.c_kpa, footing.phi_deg, footing.su_kpa)
    elif soil and (
        soil.pool.evidence or soil.logged.blows or soil.record.phi_deg or soil.record.su_kpa
    ):
        source, strength = soil, strength_of_soil(soil, basis, use)
    else:
        return DesignStrength("typed")
    if soil and soil is not source and use == "auto":
        strength = _filled(strength, soil, basis)
    pooled = basis in (strength.drained_origin, strength.undrained_origin)
    if source is None and (use != "auto" or (basis != "mean" and not pooled)):
        findings.warn(
            "unused_input",
            "A typed strength is used as it is, not as a mean or a characteristic one",
        )
    soils = [each for each in (soil, source) if isinstance(each, SoilResult)]
    return with_ground_tests(strength, soils, [source] if isinstance(source, ShearResult) else [])


def _linked(footing: Footing, source: ShearResult | SoilResult | None) -> DesignStrength:
    name = footing.strength_from
    if any(value is not None for value in (footing.c_kpa, footing.phi_deg, footing.su_kpa)):
        raise CalculationError(
            "two_strengths",
            f"it takes its strength from {name}, and has a typed one too. Clear one of them",
        )
    if source is None:
        raise CalculationError("broken_link", f"broken link: no test or soil is called '{name}'")
    if isinstance(source, SoilResult):
        return strength_of_soil(source, footing.strength_basis, footing.strength_use)
    require_sound(source)
    strength = _of_test(source, footing.strength_basis, footing.strength_use)
    findings = Findings()
    if concerns := concerns_of(source):
        findings.warn("source_warns", f"{name} has a warning: ", *in_brief(concerns), about=name)
    if source.reported_only:
        findings.warn(
            "reported_strength", f"{name} has no specimens; its reported result is used", about=name
        )
    if is_remoulded(source):
        findings.warn(
            "remoulded", f"{name} is {source.record.condition}; the ground may differ", about=name
        )
    note_excluded([source], findings)
    note_own_fits([source], findings)
    notes = attach_to_key("su_kpa" if source.undrained else "phi_deg", findings.warnings)
    return replace(strength, notes=notes, drained_samples=1, undrained_samples=1)


def _of_test(result: ShearResult, basis: StrengthBasis, use: StrengthChoice) -> DesignStrength:
    test, cautious = result.record, basis == "characteristic"
    text = f"test {test.id}, {basis}"
    if use not in ("auto", "undrained" if result.undrained else result.apparatus.name):
        raise no_strength_error(test.id, f"{use.replace('_', ' ')} strength")
    if result.su_kpa is not None:
        if cautious:
            raise no_strength_error(
                test.id, "characteristic su, being one sample; link a soil with several"
            )
        return undrained_strength(text, basis, result.su_kpa)
    if envelope := result.effective:
        strength = characteristic_strength(envelope) if cautious else envelope
        return drained_strength(test.id, text, basis, strength, envelope)
    reported = test.reported_su_kpa if result.undrained else test.reported_phi_deg
    if not result.reported_only or reported is None:
        raise no_strength_error(test.id, "su" if result.undrained else "effective envelope")
    if cautious:
        raise no_strength_error(test.id, "specimens, and so no characteristic strength")
    text = f"test {test.id}, as reported"
    if result.undrained:
        return undrained_strength(text, "reported", reported)
    return drained_strength(
        test.id, text, "reported", Strength(test.reported_c_kpa or 0.0, reported), None
    )


def _filled(strength: DesignStrength, soil: SoilResult, basis: StrengthBasis) -> DesignStrength:
    """The strength, with the term that it lacks taken from the soil if the soil has it."""
    group = soil.preferred_envelope or "triaxial"
    try:
        if strength.phi_zero and strength.su_kpa is None:
            if drained := term_of(soil, basis, group):
                return join_terms(
                    drained, undrained_strength("typed c, with φ = 0", "typed", strength.c_kpa)
                )
        elif strength.phi_deg is None:
            if drained := term_of(soil, basis, group):
                return join_terms(drained, strength)
        elif strength.su_kpa is None and (undrained := term_of(soil, basis, "undrained")):
            return join_terms(strength, undrained)
    except CalculationError as error:
        return with_unchecked_terms(strength, [error])
    return strength
