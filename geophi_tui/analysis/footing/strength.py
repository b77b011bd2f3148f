"""The strength that a footing is designed on: typed, or followed from a test or a soil."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings, Note, in_brief
from geophi_tui.analysis.ground.pooling import (
    APPARATUS,
    Group,
    concerns_of,
    is_remoulded,
    note_excluded,
)
from geophi_tui.analysis.ground.soils import SoilResult, normal_range, stronger
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import Envelope, Strength, characteristic_strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import characteristic_value, mean
from geophi_tui.project.records import Footing

Basis = Literal["mean", "characteristic"]
Use = Literal["auto"] | Group
Term = Literal["short_term", "long_term"]
Origin = Literal["typed", "reported", "correlated"] | Basis

CLAY_LIKE_C_KPA = 5.0
CLAY_LIKE_PHI_DEG = 28.0


class UntestedError(CalculationError):
    """A soil has neither tests nor typed design values."""


@dataclass(frozen=True)
class DesignStrength:
    """`su_kpa` for the short term, `c_kpa` and `phi_deg` for the long term, or both.

    `source` says where from, in words; `drained_source` and `undrained_source` say it of each term,
    with counts. `unchecked` names a term that this ground has and that there is no strength for.
    `tests` are all those of the ground, used or not, and `notes` the findings on the sources.
    """

    source: str
    c_kpa: float | None = None
    phi_deg: float | None = None
    su_kpa: float | None = None
    envelope: Envelope | None = None
    unchecked: tuple[Term, ...] = ()
    drained_source: str | None = None
    undrained_source: str | None = None
    drained_origin: Origin | None = None
    undrained_origin: Origin | None = None
    tests: tuple[ShearResult, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def tested_normal_kpa(self) -> tuple[float, float] | None:
        """The range of normal stress on the failure planes of the tests."""
        return normal_range(self.envelope) if self.envelope else None

    @property
    def uses_mean(self) -> bool:
        """Whether either term is a best estimate from tests, and not a cautious one."""
        return bool(
            {self.drained_origin, self.undrained_origin} & {"mean", "reported", "correlated"}
        )

    @property
    def phi_zero(self) -> bool:
        """Whether c and φ are a typed c with φ = 0, which is an undrained strength."""
        return self.drained_origin == "typed" and self.phi_deg == 0 and bool(self.c_kpa)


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
        strength = _typed("typed", footing.c_kpa, footing.phi_deg, footing.su_kpa)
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
    strength = _on_ground(strength, soils, [source] if isinstance(source, ShearResult) else [])
    findings.warnings += strength.notes
    return strength


def strength_of_soil(soil: SoilResult, basis: Basis = "mean", use: Use = "auto") -> DesignStrength:
    """A soil's typed design values, or else its pooled ones. Raises if it has none."""
    _require_sound(soil)
    drained = soil.preferred_envelope or "triaxial"
    groups: list[Group] = [drained, "undrained"] if use == "auto" else [use]
    terms, lacking = [], []
    for group in groups:
        try:
            if term := _of_group(soil, basis, group, say_others=use == "auto"):
                terms.append(term)
        except CalculationError as error:
            if error.code != "no_strength":
                raise
            lacking.append(error)
    if not terms:
        what = "pooled strength; choose its tests on the Soils screen, or type its design values"
        if use != "auto" and soil.pool.evidence:
            what = f"{basis} {use.replace('_', ' ')} strength"
        if lacking or (use != "auto" and soil.pool.evidence):
            raise lacking[0] if lacking else _lacks(soil.record.id, what)
        raise UntestedError("no_strength", f"{soil.record.id} has no {what}")
    strength = _joined(*terms) if len(terms) > 1 else terms[0]
    return _on_ground(_with_gaps(strength, lacking), [soil], [])


def _lacks(name: str, what: str) -> CalculationError:
    return CalculationError("no_strength", f"{name} has no {what}")


def _require_sound(source: ShearResult | SoilResult) -> None:
    if source.errors:
        message = f"{source.record.id} has an error: {source.errors[0].message}"
        raise CalculationError("source_error", message)


def _linked(footing: Footing, source: ShearResult | SoilResult | None) -> DesignStrength:
    name = footing.strength_from
    if any(value is not None for value in (footing.c_kpa, footing.phi_deg, footing.su_kpa)):
        raise CalculationError(
            "two_strengths", f"clear the link to {name}, or the typed c, φ and su"
        )
    if source is None:
        raise CalculationError("broken_link", f"broken link: no test or soil is called '{name}'")
    if isinstance(source, SoilResult):
        return strength_of_soil(source, footing.strength_basis, footing.strength_use)
    _require_sound(source)
    strength = _of_test(source, footing.strength_basis, footing.strength_use)
    findings = Findings()
    if concerns := concerns_of(source):
        findings.warn("source_warns", f"{name} warns: ", *in_brief(concerns), about=name)
    if source.reported_only:
        findings.warn(
            "reported_strength", f"{name} has no specimens; its reported result is used", about=name
        )
    if is_remoulded(source):
        findings.warn(
            "remoulded", f"{name} is {source.record.condition}; the ground may differ", about=name
        )
    note_excluded([source], findings)
    return replace(strength, notes=tuple(findings.warnings))


def _typed(text: str, c: float | None, phi: float | None, su: float | None) -> DesignStrength:
    if phi is None:
        if c is not None:
            raise CalculationError("incomplete", "a typed c needs its φ; for clay, give su alone")
        return _undrained(text, "typed", su)
    drained = f"{text}, with c taken as 0" if c is None else text
    strength = DesignStrength(
        drained, c or 0.0, phi, drained_source=drained, drained_origin="typed"
    )
    if su is None:
        return strength
    return replace(_joined(strength, _undrained(text, "typed", su)), source=drained)


def _undrained(text: str, origin: Origin, su: float | None, size: str = "") -> DesignStrength:
    return DesignStrength(text, su_kpa=su, undrained_source=text + size, undrained_origin=origin)


def _drained(
    name: str, text: str, origin: Origin, strength: Strength, envelope: Envelope | None
) -> DesignStrength:
    c, phi = strength.c_kpa, strength.phi_deg
    if c < 0:
        raise CalculationError("invalid_value", f"{name} has a negative c; set its Fit to auto")
    if phi > 50:
        raise CalculationError("invalid_value", f"{name} gives φ over 50°, beyond the formulas")
    return DesignStrength(text, c, phi, None, envelope, drained_source=text, drained_origin=origin)


def _of_test(result: ShearResult, basis: Basis, use: Use) -> DesignStrength:
    test, cautious = result.record, basis == "characteristic"
    text = f"test {test.id}, {basis}"
    if use not in ("auto", "undrained" if result.undrained else result.apparatus):
        raise _lacks(test.id, f"{use.replace('_', ' ')} strength")
    if result.su_kpa is not None:
        if cautious:
            raise _lacks(test.id, "characteristic su, being one sample; link a soil with several")
        return _undrained(text, basis, result.su_kpa)
    if envelope := result.effective:
        strength = characteristic_strength(envelope) if cautious else envelope
        return _drained(test.id, text, basis, strength, envelope)
    reported = test.reported_su_kpa if result.undrained else test.reported_phi_deg
    if not result.reported_only or reported is None:
        raise _lacks(test.id, "su" if result.undrained else "effective envelope")
    if cautious:
        raise _lacks(test.id, "specimens, and so no characteristic strength")
    text = f"test {test.id}, as reported"
    if result.undrained:
        return _undrained(text, "reported", reported)
    return _drained(test.id, text, "reported", Strength(test.reported_c_kpa or 0.0, reported), None)


def _of_group(
    soil: SoilResult, basis: Basis, group: Group, say_others: bool = True
) -> DesignStrength | None:
    """One of a soil's strengths; None if it has neither that typed value nor those tests."""
    record, pool, cautious = soil.record, soil.pool, basis == "characteristic"
    name, findings = record.id, Findings()
    text, typed = f"soil {name}, {basis}", f"soil {name}, typed"
    if group == "undrained" and record.su_kpa:
        strength = _undrained(typed, "typed", record.su_kpa)
    elif group != "undrained" and record.phi_deg:
        strength = _typed(typed, record.c_kpa, record.phi_deg, None)
    elif group == "undrained" and pool.su:
        su = pool.su.characteristic_kpa if cautious else pool.su.mean_kpa
        if su is None:
            raise _lacks(name, "characteristic su: its samples are too few or too scattered")
        strength = _undrained(text, basis, su, f" of {pool.evidence[group].size}")
    elif group != "undrained" and (pooled := pool.envelopes.get(group)):
        chosen, apparatus = pooled.characteristic if cautious else pooled.mean, APPARATUS[group]
        if chosen is None:
            raise _lacks(name, f"characteristic {apparatus} strength")
        strength = _drained(name, f"{text} {apparatus}", basis, chosen, pooled.mean)
        size = f"{strength.source} of {pool.evidence[group].size}"
        strength = replace(strength, drained_source=size)
        for other in pool.envelopes.keys() - {group} if say_others else ():
            weaker = stronger(pooled.mean, pool.envelopes[other].mean)
            (findings.warn if weaker else findings.note)(
                "other_strengths",
                f"The soil's {apparatus} strength is used; it also has a "
                f"{'weaker ' if weaker else ''}{APPARATUS[other]} one. "
                "'Drained or undrained' chooses",
            )
    elif group != "undrained" and soil.granular and soil.logged.blows and not pool.envelopes:
        return _correlated(soil, basis)
    else:
        return None
    for note in soil.about.get(group, ()):
        if note.level == "warning":
            findings.warn("source_warns", f"{name} warns: ", *note.parts)
        elif note.code in ("excluded_specimens", "remoulded"):
            findings.warnings.append(note)
    return replace(strength, notes=tuple(findings.warnings))


def _correlated(soil: SoilResult, basis: Basis) -> DesignStrength:
    """φ' from the SPT: the mean or, as a characteristic value, its lower 95 % bound."""
    name, blows, findings = soil.record.id, soil.logged.blows, Findings()
    angles = [blow.phi_deg for blow in blows]
    phi = mean(angles)
    if basis == "characteristic":
        if len(angles) < 3:
            raise _lacks(name, "characteristic φ', with under three SPTs")
        phi = max(min(angles), characteristic_value(angles))
    count = f"{len(blows)} SPT{'s' * (len(blows) > 1)}"
    unrated = ", taking the hammer's energy as 60 %" * (not all(blow.rated for blow in blows))
    findings.warn("correlated", f"φ' of {name} is correlated from {count}{unrated}, not tested")
    text = f"soil {name}, correlated, {basis} of {count}"
    origin: Origin = "correlated" if basis == "mean" else basis
    return replace(
        _drained(name, text, origin, Strength(0.0, phi), None), notes=tuple(findings.warnings)
    )


def _joined(drained: DesignStrength, undrained: DesignStrength) -> DesignStrength:
    return replace(
        drained,
        source=f"c' and φ' from {drained.source}; su from {undrained.source}",
        su_kpa=undrained.su_kpa,
        undrained_source=undrained.undrained_source,
        undrained_origin=undrained.undrained_origin,
        notes=tuple(dict.fromkeys(drained.notes + undrained.notes)),
    )


def _with_gaps(strength: DesignStrength, errors: Sequence[CalculationError]) -> DesignStrength:
    gaps = (Note("term_not_checked", (f"One term is not checked: {error}",)) for error in errors)
    return replace(strength, notes=(*strength.notes, *gaps))


def _filled(strength: DesignStrength, soil: SoilResult, basis: Basis) -> DesignStrength:
    """The strength, with the term that it lacks taken from the soil if the soil has it."""
    group = soil.preferred_envelope or "triaxial"
    try:
        if strength.phi_zero and strength.su_kpa is None:
            if drained := _of_group(soil, basis, group):
                return _joined(drained, _undrained("typed c, with φ = 0", "typed", strength.c_kpa))
        elif strength.phi_deg is None:
            if drained := _of_group(soil, basis, group):
                return _joined(drained, strength)
        elif strength.su_kpa is None and (undrained := _of_group(soil, basis, "undrained")):
            return _joined(strength, undrained)
    except CalculationError as error:
        return _with_gaps(strength, [error])
    return strength


def _on_ground(
    strength: DesignStrength, soils: Sequence[SoilResult], linked: Sequence[ShearResult]
) -> DesignStrength:
    """The strength with the ground's tests, and with the term that it leaves unchecked."""
    apart = {test for soil in soils for test in soil.pool.left_out}
    tests = [test for soil in soils for test in soil.pool.tests if test not in apart]
    strength = replace(strength, tests=tuple(dict.fromkeys([*linked, *tests])), unchecked=())
    if strength.phi_deg is None or strength.phi_zero:
        return replace(strength, unchecked=("long_term",))
    if strength.su_kpa is None and _may_be_fine(strength, soils):
        return replace(strength, unchecked=("short_term",))
    return strength


def _may_be_fine(strength: DesignStrength, soils: Sequence[SoilResult]) -> bool:
    """Whether the ground is, or shows a sign of being, too fine to drain as it is loaded."""
    records = [soil.record for soil in soils]
    kinds = {soil.kind for soil in records}
    if kinds & {"clay", "silt", "peat"}:
        return True
    if kinds & {"sand", "gravel", "rock"}:
        return False
    c = max(strength.c_kpa or 0, strength.envelope.c_kpa if strength.envelope else 0)
    return (
        (c > 0 if strength.drained_origin == "typed" else c >= CLAY_LIKE_C_KPA)
        or (strength.phi_deg or 0) < CLAY_LIKE_PHI_DEG
        or any(test.undrained or test.record.type == "cu" for test in strength.tests)
        or any(
            soil.liquid_limit_pct or soil.plastic_limit_pct or soil.compression_index or soil.su_kpa
            for soil in records
        )
    )
