"""A design strength, and that of a soil: typed, or taken from its pooled tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings, Note
from geophi_tui.analysis.ground.boreholes import BoreholeResult, correlated_phi
from geophi_tui.analysis.ground.pooling import GROUP_LABELS, PooledSu, StrengthGroup
from geophi_tui.analysis.ground.soils import SoilResult, is_well_above, normal_range
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import ApparatusName, Envelope, Strength
from geophi_tui.mechanics.errors import CalculationError, Needs
from geophi_tui.project.records import Soil
from geophi_tui.text.display import Display, counted

StrengthBasis = Literal["mean", "characteristic"]
StrengthChoice = Literal["auto"] | StrengthGroup
Term = Literal["short_term", "long_term"]
Origin = Literal["typed", "reported", "correlated", "estimated"] | StrengthBasis

_NOTES_PASSED_ON = ("differs_from_reported", "excluded_specimens", "remoulded")
CLAY_LIKE_C_KPA = 5.0
CLAY_LIKE_PHI_DEG = 28.0


@dataclass(frozen=True)
class DesignStrength:
    """A strength: `su_kpa` for the short term, `c_kpa` and `phi_deg` for the long, or both.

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
    drained_samples: int = 0
    undrained_samples: int = 0

    @property
    def remarks(self) -> list[Note]:
        """The findings on its sources, without the warnings that are tried as doubts."""
        return [note for note in self.notes if note.level == "note" or not note.needs.keys]

    @property
    def tested_normal_kpa(self) -> tuple[float, float] | None:
        return normal_range(self.envelope) if self.envelope else None

    @property
    def uses_mean(self) -> bool:
        """Whether either term is a best estimate from tests, and not a cautious one."""
        origins = {self.drained_origin, self.undrained_origin}
        return bool(origins & {"mean", "reported", "correlated"})

    @property
    def phi_zero(self) -> bool:
        """Whether c and φ are a typed c with φ = 0, which is an undrained strength."""
        return self.drained_origin == "typed" and self.phi_deg == 0 and bool(self.c_kpa)


def strength_of_soil(
    soil: SoilResult, basis: StrengthBasis = "mean", use: StrengthChoice = "auto"
) -> DesignStrength:
    """Return a soil's typed design values, or else its pooled ones. Raise if it has none."""
    require_sound(soil)
    terms, errors = terms_of(soil, basis, use)
    if not terms:
        what = "strength: it has no tests, and no design values are typed"
        if tests := len(soil.pool.tests):
            what = f"strength: its {counted(tests, 'test')} cannot give one, and none is typed"
        if use != "auto" and soil.pool.evidence:
            what = f"{basis} {use.replace('_', ' ')} strength"
        raise errors[0] if errors else no_strength_error(soil.record.id, what)
    return with_ground_tests(with_unchecked_terms(reduce(join_terms, terms), errors), [soil], [])


def terms_of(
    soil: SoilResult, basis: StrengthBasis, use: StrengthChoice = "auto", *, correlate: bool = True
) -> tuple[list[DesignStrength], list[CalculationError]]:
    """Return a soil's drained and undrained strengths, and why its tests give no more.

    An error in one of them does not lose the other.
    """
    drained = soil.preferred_envelope or "triaxial"
    groups: list[StrengthGroup] = [drained, "undrained"] if use == "auto" else [use]
    terms, errors = [], []
    for group in groups:
        try:
            if term := term_of(soil, basis, group, use == "auto", correlate):
                terms.append(term)
        except CalculationError as error:
            errors.append(error)
    return terms, errors


def no_strength_error(name: str, what: str) -> CalculationError:
    return CalculationError("no_strength", f"{name} has no {what}")


def require_sound(source: ShearResult | SoilResult | BoreholeResult) -> None:
    if source.errors:
        message = f"{source.record.id} has an error: {source.errors[0].shown(Display())}"
        raise CalculationError("source_error", message)


def typed_strength(
    source: str, c: float | None, phi: float | None, su: float | None
) -> DesignStrength:
    if phi is None:
        if c is not None:
            raise CalculationError("incomplete", "a typed c needs its φ; for clay, give su alone")
        return undrained_strength(source, "typed", su)
    drained = f"{source}, with c taken as 0" if c is None else source
    strength = DesignStrength(
        drained, c or 0.0, phi, drained_source=drained, drained_origin="typed"
    )
    if su is None:
        return strength
    return replace(join_terms(strength, undrained_strength(source, "typed", su)), source=drained)


def undrained_strength(
    source: str, origin: Origin, su: float | None, size: str = ""
) -> DesignStrength:
    return DesignStrength(
        source, su_kpa=su, undrained_source=source + size, undrained_origin=origin
    )


def drained_strength(
    name: str, source: str, origin: Origin, strength: Strength, envelope: Envelope | None
) -> DesignStrength:
    c, phi = strength.c_kpa, strength.phi_deg
    if c < 0:
        raise CalculationError("invalid_value", f"{name} has a negative c; set its Fit to auto")
    if phi > 50:
        raise CalculationError("invalid_value", f"{name} gives φ over 50°, beyond the formulas")
    return DesignStrength(
        source, c, phi, None, envelope, drained_source=source, drained_origin=origin
    )


def term_of(
    soil: SoilResult,
    basis: StrengthBasis,
    group: StrengthGroup,
    note_others: bool = True,
    correlate: bool = True,
) -> DesignStrength | None:
    """Return a soil's typed, pooled or correlated strength of one group, if it has one."""
    record, pool, typed = soil.record, soil.pool, f"soil {soil.record.id}, typed"
    if group == "undrained":
        if record.su_kpa:
            return _with_soil_notes(undrained_strength(typed, "typed", record.su_kpa), soil, group)
        return _with_soil_notes(_pooled_su(soil, pool.su, basis), soil, group) if pool.su else None
    if record.phi_deg:
        strength = typed_strength(typed, record.c_kpa, record.phi_deg, None)
    elif group in pool.envelopes:
        strength = _pooled_envelope(soil, basis, group, note_others)
    elif correlate and soil.granular and soil.logged.blows and not pool.envelopes:
        return _correlated(soil, basis)
    else:
        return None
    return _with_soil_notes(strength, soil, group)


def _pooled_su(soil: SoilResult, pooled: PooledSu, basis: StrengthBasis) -> DesignStrength:
    name, size = soil.record.id, soil.pool.evidence["undrained"].size
    su = pooled.characteristic_kpa if basis == "characteristic" else pooled.mean_kpa
    if su is None:
        raise no_strength_error(name, "characteristic su: its samples are too few or too scattered")
    strength = undrained_strength(f"soil {name}, {basis}", basis, su, f" of {size}")
    return replace(strength, undrained_samples=pooled.samples)


def _pooled_envelope(
    soil: SoilResult, basis: StrengthBasis, group: ApparatusName, note_others: bool
) -> DesignStrength:
    name, label, envelopes = soil.record.id, GROUP_LABELS[group], soil.pool.envelopes
    pooled, evidence, findings = envelopes[group], soil.pool.evidence[group], Findings()
    chosen = pooled.characteristic if basis == "characteristic" else pooled.mean
    if chosen is None:
        raise no_strength_error(name, f"characteristic {label} strength")
    for other in envelopes.keys() - {group} if note_others else ():
        weaker = "weaker " if is_well_above(pooled.mean, envelopes[other].mean) else ""
        report = findings.warn if weaker else findings.note
        report(
            "other_strengths",
            f"The soil's {label} strength is used; it also has a {weaker}{GROUP_LABELS[other]} "
            "one. The footing's 'Drained or undrained' chooses between them",
        )
    source = f"soil {name}, {basis} {label}"
    return replace(
        drained_strength(name, source, basis, chosen, pooled.mean),
        drained_source=f"{source} of {evidence.size}",
        drained_samples=evidence.samples,
        notes=attach_to_key("phi_deg", findings.warnings),
    )


def _with_soil_notes(
    strength: DesignStrength, soil: SoilResult, group: StrengthGroup
) -> DesignStrength:
    """Add the soil's findings on this strength, reworded for a footing that takes it."""
    name, notes = soil.record.id, list(strength.notes)
    key, what = ("su_kpa", "su") if group == "undrained" else ("phi_deg", "drained strength")
    overruled = "typed" in (strength.drained_origin, strength.undrained_origin)
    for note in soil.warnings_by_group.get(group, ()):
        if note.level == "note":
            if note.code in _NOTES_PASSED_ON:
                notes.append(note)
        elif note.code == "inconsistent":
            lead = f"The properties of {name} disagree: "
            notes.append(Note("source_warns", (lead, *note.parts)))
        elif overruled and note.code != "typed_above_tests":
            notes.append(note._replace(level="note"))
        else:
            lead = f"The {what} of {name} is in doubt: "
            notes.append(Note("source_warns", (lead, *note.parts), needs=Needs((key,))))
    return replace(strength, notes=tuple(notes))


def attach_to_key(key: str, notes: Sequence[Note]) -> tuple[Note, ...]:
    """Mark some findings as being about one strength."""
    return tuple(note._replace(needs=Needs((key,))) for note in notes)


def _correlated(soil: SoilResult, basis: StrengthBasis) -> DesignStrength:
    """Take φ' from all the SPTs of a soil, for a footing that names no borehole."""
    name, blows, cautious = soil.record.id, soil.logged.blows, basis == "characteristic"
    if cautious and len(blows) < 3:
        raise no_strength_error(name, "characteristic φ', with under three SPTs")
    phi = correlated_phi([blow.normalised() for blow in blows], cautious)
    count = counted(len(blows), "SPT")
    unrated = (
        ""
        if all(blow.has_known_energy for blow in blows)
        else ", taking the hammer's energy as 60 %"
    )
    message = f"The φ' of {name} is correlated from {count}{unrated}, not tested"
    source = f"soil {name}, correlated, {basis} of {count}"
    origin: Origin = basis if cautious else "correlated"
    strength = drained_strength(name, source, origin, Strength(0.0, phi), None)
    return replace(strength, notes=(Note("correlated", (message,), needs=Needs(("phi_deg",))),))


def join_terms(drained: DesignStrength, undrained: DesignStrength) -> DesignStrength:
    return replace(
        drained,
        source=f"c' and φ' from {drained.source}; su from {undrained.source}",
        su_kpa=undrained.su_kpa,
        undrained_source=undrained.undrained_source,
        undrained_origin=undrained.undrained_origin,
        undrained_samples=undrained.undrained_samples,
        notes=tuple(dict.fromkeys(drained.notes + undrained.notes)),
    )


def with_unchecked_terms(
    strength: DesignStrength, errors: Sequence[CalculationError]
) -> DesignStrength:
    gaps = (Note("term_not_checked", (f"One term is not checked: {error}",)) for error in errors)
    return replace(strength, notes=(*strength.notes, *gaps))


def with_ground_tests(
    strength: DesignStrength, soils: Sequence[SoilResult], linked: Sequence[ShearResult]
) -> DesignStrength:
    """Return the strength with the ground's tests, and with any term that it leaves unchecked."""
    apart = {test for soil in soils for test in soil.pool.left_out}
    tests = [test for soil in soils for test in soil.pool.tests if test not in apart]
    strength = replace(strength, tests=tuple(dict.fromkeys([*linked, *tests])), unchecked=())
    if strength.phi_deg is None or strength.phi_zero:
        return replace(strength, unchecked=("long_term",))
    if strength.su_kpa is None and _may_be_fine(strength, soils):
        return replace(strength, unchecked=("short_term",))
    return strength


def _may_be_fine(strength: DesignStrength, soils: Sequence[SoilResult]) -> bool:
    """Tell whether the ground is, or may be, too fine to drain as it is loaded."""
    kinds = {soil.record.kind for soil in soils}
    if kinds & {"clay", "silt", "peat"}:
        return True
    if kinds & {"sand", "gravel", "rock"}:
        return False
    c = max(strength.c_kpa or 0, strength.envelope.c_kpa if strength.envelope else 0)
    return (
        (c > 0 if strength.drained_origin == "typed" else c >= CLAY_LIKE_C_KPA)
        or (strength.phi_deg or 0) < CLAY_LIKE_PHI_DEG
        or any(test.undrained or test.record.type == "cu" for test in strength.tests)
        or any(_has_clay_properties(soil.record) for soil in soils)
    )


def _has_clay_properties(soil: Soil) -> bool:
    return any((soil.liquid_limit_pct, soil.plastic_limit_pct, soil.compression_index, soil.su_kpa))
