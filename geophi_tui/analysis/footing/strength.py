"""The strength of a footing on one soil: typed, or followed from a test or a soil."""

from dataclasses import replace

from geophi_tui.analysis.diagnostics import Findings, in_brief
from geophi_tui.analysis.footing.strata import has_typed_strength
from geophi_tui.analysis.ground import pooling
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
    """Choose the strength from `source`, which the footing links to, its own keys or its `soil`."""
    basis, use = footing.strength_basis, footing.strength_use
    if footing.strength_from:
        strength = _linked_strength(footing, source)
    elif has_typed_strength(footing):
        strength = typed_strength("typed", footing.c_kpa, footing.phi_deg, footing.su_kpa)
    elif soil and _has_strength(soil):
        source, strength = soil, strength_of_soil(soil, basis, use)
    else:
        return DesignStrength("typed")
    if soil and soil is not source and use == "auto":
        strength = _with_both_terms(strength, soil, basis)
    pooled = basis in (strength.drained_origin, strength.undrained_origin)
    if source is None and (use != "auto" or (basis != "mean" and not pooled)):
        message = "A typed strength is used as it is, not as a mean or a characteristic one"
        findings.warn("unused_input", message)
    soils = [each for each in (soil, source) if isinstance(each, SoilResult)]
    return with_ground_tests(strength, soils, [source] if isinstance(source, ShearResult) else [])


def _has_strength(soil: SoilResult) -> bool:
    return any((soil.pool.evidence, soil.logged.blows, soil.record.phi_deg, soil.record.su_kpa))


def _linked_strength(footing: Footing, source: ShearResult | SoilResult | None) -> DesignStrength:
    name = footing.strength_from
    if has_typed_strength(footing):
        message = f"it takes its strength from {name}, and has a typed one too. Clear one of them"
        raise CalculationError("two_strengths", message)
    if source is None:
        raise CalculationError("broken_link", f"broken link: no test or soil is called '{name}'")
    if isinstance(source, SoilResult):
        return strength_of_soil(source, footing.strength_basis, footing.strength_use)
    require_sound(source)
    strength = _test_strength(source, footing.strength_basis, footing.strength_use)
    findings = Findings()
    if concerns := pooling.concerns_of(source):
        findings.warn("source_warns", f"{name} has a warning: ", *in_brief(concerns), about=name)
    if source.reported_only:
        message = f"{name} has no specimens; its reported result is used"
        findings.warn("reported_strength", message, about=name)
    if pooling.is_remoulded(source):
        message = f"{name} is {source.record.condition}; the ground may differ"
        findings.warn("remoulded", message, about=name)
    pooling.note_excluded([source], findings)
    pooling.note_own_fits([source], findings)
    notes = attach_to_key("su_kpa" if source.undrained else "phi_deg", findings.warnings)
    return replace(strength, notes=notes, drained_samples=1, undrained_samples=1)


def _test_strength(
    result: ShearResult, basis: StrengthBasis, use: StrengthChoice
) -> DesignStrength:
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
    return _reported_strength(result, cautious)


def _reported_strength(result: ShearResult, cautious: bool) -> DesignStrength:
    test = result.record
    reported = test.reported_su_kpa if result.undrained else test.reported_phi_deg
    if not result.reported_only or reported is None:
        raise no_strength_error(test.id, "su" if result.undrained else "effective envelope")
    if cautious:
        raise no_strength_error(test.id, "specimens, and so no characteristic strength")
    text = f"test {test.id}, as reported"
    if result.undrained:
        return undrained_strength(text, "reported", reported)
    strength = Strength(test.reported_c_kpa or 0.0, reported)
    return drained_strength(test.id, text, "reported", strength, None)


def _with_both_terms(
    strength: DesignStrength, soil: SoilResult, basis: StrengthBasis
) -> DesignStrength:
    group = soil.preferred_envelope or "triaxial"
    try:
        if strength.phi_zero and strength.su_kpa is None:
            if drained := term_of(soil, basis, group):
                typed = undrained_strength("typed c, with φ = 0", "typed", strength.c_kpa)
                return join_terms(drained, typed)
        elif strength.phi_deg is None:
            if drained := term_of(soil, basis, group):
                return join_terms(drained, strength)
        elif strength.su_kpa is None and (undrained := term_of(soil, basis, "undrained")):
            return join_terms(strength, undrained)
    except CalculationError as error:
        return with_unchecked_terms(strength, [error])
    return strength
