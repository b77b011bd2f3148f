"""The strength that a footing is designed on: typed, or followed from a test or a soil."""

import math
from dataclasses import dataclass
from typing import Literal

from geophi_tui.analysis.findings import Findings, in_brief
from geophi_tui.analysis.shear import ShearResult
from geophi_tui.analysis.soils import APPARATUS, SoilResult, cautious_su
from geophi_tui.mechanics.envelope import Envelope, Strength, characteristic_strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.records import Footing


@dataclass(frozen=True)
class DesignStrength:
    """`su_kpa` for the short term, `c_kpa` and `phi_deg` for the long term, or both.

    `source` says where from, in words. `unchecked` names a term that this ground has and that
    there is no strength for.
    """

    source: str
    c_kpa: float | None = None
    phi_deg: float | None = None
    su_kpa: float | None = None
    envelope: Envelope | None = None
    unchecked: tuple[Literal["short_term", "long_term"], ...] = ()

    @property
    def tested_normal_kpa(self) -> tuple[float, float] | None:
        """The range of normal stress on the failure planes of the tests."""
        if self.envelope is None:
            return None
        sine = math.sin(math.radians(self.envelope.phi_deg))
        lean = sine if self.envelope.apparatus == "triaxial" else 0
        ends = (min(self.envelope.points), max(self.envelope.points))
        low, high = (x - lean * y for x, y in ends)
        return low, high


def design_strength(
    footing: Footing,
    source: ShearResult | SoilResult | None,
    soil: SoilResult | None,
    findings: Findings,
) -> DesignStrength:
    """`source` is the record that the footing links to, and `soil` the ground it stands on."""
    typed = (footing.c_kpa, footing.phi_deg, footing.su_kpa)
    if not footing.strength_from:
        if footing.strength_basis != "mean" or footing.strength_use != "auto":
            findings.warn("unused_input", "Strength basis and use apply only to a linked strength")
        if footing.phi_deg is not None and footing.c_kpa is None and footing.su_kpa is None:
            return DesignStrength("typed, with c taken as 0", 0.0, footing.phi_deg)
        return DesignStrength("typed", *typed)
    name = footing.strength_from
    if any(value is not None for value in typed):
        raise CalculationError(
            "two_strengths", f"clear the link to {name}, or the typed c, φ and su"
        )
    if source is None:
        raise CalculationError("broken_link", f"broken link: no test or soil is called '{name}'")
    if source.errors:
        raise CalculationError("source_error", f"{name} has an error: {source.errors[0].message}")
    if isinstance(source, ShearResult):
        strength, doubts = _from_test(footing, source, findings), source.doubts
    else:
        strength, doubts = _from_soil(footing, source, findings), source.warnings
    if doubts:
        findings.warn("source_warns", f"{name} warns: ", *in_brief(doubts))
    if (strength.c_kpa or 0) < 0:
        raise CalculationError("invalid_value", f"{name} has a negative c; set its Fit to auto")
    if (strength.phi_deg or 0) > 50:
        raise CalculationError("invalid_value", f"{name} gives φ over 50°, beyond the formulas")
    return strength


def _drained(text: str, strength: Strength, envelope: Envelope) -> DesignStrength:
    return DesignStrength(text, strength.c_kpa, strength.phi_deg, envelope=envelope)


def _lacks(footing: Footing, what: str) -> CalculationError:
    return CalculationError("no_strength", f"{footing.strength_from} has no {what}")


def _from_test(footing: Footing, result: ShearResult, findings: Findings) -> DesignStrength:
    test, cautious = result.record, footing.strength_basis == "characteristic"
    text = f"test {test.id}, {footing.strength_basis}"
    if footing.strength_use not in ("auto", "undrained" if result.undrained else result.apparatus):
        raise _lacks(footing, f"{footing.strength_use.replace('_', ' ')} strength")
    if result.su_kpa is not None:
        su = cautious_su(result.su_values) if cautious else result.su_kpa
        if su is None:
            raise _lacks(footing, "characteristic su: the values are too few or too scattered")
        return DesignStrength(text, su_kpa=su)
    if envelope := result.effective:
        return _drained(text, characteristic_strength(envelope) if cautious else envelope, envelope)
    reported = test.reported_su_kpa if result.undrained else test.reported_phi_deg
    if not result.reported_only or reported is None:
        raise _lacks(footing, "su" if result.undrained else "effective envelope")
    if cautious:
        raise _lacks(footing, "specimens, and so no characteristic strength")
    findings.warn("reported_strength", f"{test.id} has no specimens; its reported result is used")
    text = f"test {test.id}, as reported"
    if result.undrained:
        return DesignStrength(text, su_kpa=reported)
    return DesignStrength(text, test.reported_c_kpa or 0.0, reported)


def _from_soil(footing: Footing, result: SoilResult, findings: Findings) -> DesignStrength:
    pool, cautious = result.pool, footing.strength_basis == "characteristic"
    available = [*pool.envelopes, *(["undrained"] if pool.su else [])]
    if not available:
        raise _lacks(footing, "pooled strength; choose its tests on the Soils screen")
    use = available[0] if footing.strength_use == "auto" else footing.strength_use
    if footing.strength_use == "auto" and len(available) > 1:
        others = " and ".join(available[1:]).replace("_", " ")
        findings.warn(
            "other_strengths",
            f"The soil's {use.replace('_', ' ')} strength is used; it also has {others}. "
            "Set Strength used to choose",
        )
    text = f"soil {result.record.id}, {footing.strength_basis}"
    for apparatus, pooled in pool.envelopes.items():
        if apparatus == use and (strength := pooled.characteristic if cautious else pooled.mean):
            return _drained(f"{text} {APPARATUS[apparatus]}", strength, pooled.mean)
    if use == "undrained" and pool.su:
        su = pool.su.characteristic_kpa if cautious else pool.su.mean_kpa
        if su is not None:
            return DesignStrength(text, su_kpa=su)
    raise _lacks(footing, f"{footing.strength_basis} {use.replace('_', ' ')} strength")
