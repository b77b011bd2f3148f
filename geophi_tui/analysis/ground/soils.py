"""A soil's derived properties, its pooled tests, and the typed values that overrule them."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from geophi_tui.analysis.diagnostics import Findings, Note, Stress
from geophi_tui.analysis.ground import stiffness_doubts
from geophi_tui.analysis.ground.boreholes import SoilLog
from geophi_tui.analysis.ground.pooling import (
    GROUP_LABELS,
    Evidence,
    Pool,
    StrengthGroup,
    is_remoulded,
    names_of_tests,
    pool_tests,
)
from geophi_tui.mechanics.envelope import ApparatusName, Envelope, Strength
from geophi_tui.mechanics.index_properties import IndexProperties, index_properties
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.descriptions import kind_of_layer
from geophi_tui.project.records import Soil
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.soil import GRANULAR, SoilKind
from geophi_tui.text.units import Kind, unit_named

WELL_ABOVE = 1.1
_KN_PER_TONNE = unit_named("t", Kind.FORCE).factor


@dataclass(eq=False)
class SoilResult(Findings):
    """A soil's results. A footing inherits the `warnings_by_group` of the strength it takes."""

    record: Soil
    index: IndexProperties = field(default_factory=IndexProperties)
    pool: Pool = field(default_factory=Pool)
    warnings_by_group: dict[StrengthGroup, list[Note]] = field(default_factory=dict)
    logged: SoilLog = field(default_factory=SoilLog)

    @property
    def granular(self) -> bool:
        return self.record.kind in GRANULAR

    def measured(self, key: str) -> list[float]:
        """List a property's values, from laboratory results and from each undisturbed test."""
        return self.logged.values(key) + self.pool.measured(key)

    @cached_property
    def unit_weight_kn_m3(self) -> float | None:
        """The typed unit weight, or else that of the mean bulk density."""
        if self.record.unit_weight_kn_m3:
            return self.record.unit_weight_kn_m3
        densities = self.measured("bulk_density_mg_m3")
        return _KN_PER_TONNE * mean(densities) if densities else None

    @property
    def mv_m2_mn(self) -> float | None:
        tested = self.logged.values("mv_m2_mn")
        return self.record.mv_m2_mn or (mean(tested) if tested else None)

    @property
    def preferred_envelope(self) -> ApparatusName | None:
        """Triaxial before shear box, unless only the shear box tests are undisturbed."""

        def second_best(name: ApparatusName) -> bool:
            return self.pool.evidence[name].remoulded and not self.record.pool_remoulded

        return min(self.pool.envelopes, key=second_best, default=None)


def kind_of(soil: Soil) -> SoilKind | None:
    """Return a soil's kind or, with none, the kind that its name suggests."""
    return kind_of_layer("", soil.id, soil.kind)


def check_soil(soil: Soil, unique: bool) -> SoilResult:
    """Check a soil's own properties and work out its indices, without its tests."""
    result = SoilResult(soil)
    result.check_name(soil.id, unique)
    result.check(soil)
    _check_combinations(soil, result)
    if result.errors:
        return result
    result.index = index_properties(
        liquid_limit_pct=soil.liquid_limit_pct,
        plastic_limit_pct=soil.plastic_limit_pct,
        water_content_pct=soil.water_content_pct,
        clay_pct=soil.clay_pct,
        specific_gravity=soil.specific_gravity,
        void_ratio=soil.void_ratio,
        unit_weight_kn_m3=soil.unit_weight_kn_m3,
    )
    if (saturation := result.index.saturation_pct or 0) > 105:
        result.warn("inconsistent", f"w, Gs and e0 give a saturation of {saturation:.0f} %")
    if sum(filter(None, (soil.clay_pct, soil.silt_pct, soil.sand_pct))) > 101:
        result.warn("inconsistent", "Clay, silt and sand add up to more than 100 %")
    if (soil.saturated_unit_weight_kn_m3 or 1e9) < (soil.unit_weight_kn_m3 or 0):
        result.warn("inconsistent", "The saturated unit weight is below the bulk unit weight")
    return result


def _check_combinations(soil: Soil, result: SoilResult) -> None:
    if (soil.plastic_limit_pct or 0) > (soil.liquid_limit_pct or 1e9):
        result.fail("invalid_value", "The plastic limit is above the liquid limit")
    if soil.preconsolidation_kpa and soil.ocr:
        result.fail("invalid_value", "Give the preconsolidation pressure or the OCR, not both")
    if (soil.swelling_index or 0) > (soil.compression_index or 1e9):
        result.fail("invalid_value", "The swelling index is above the compression index")
    if soil.c_kpa is not None and soil.phi_deg is None:
        result.fail("incomplete", "A design c' needs its φ'; an undrained strength is Design su")
    if soil.phi_deg == 0:
        result.fail("invalid_value", "φ' = 0 is an undrained strength; give its c as Design su")


def analyse_soil(own: SoilResult, pool: Pool, logged: SoilLog) -> SoilResult:
    if own.errors:
        return own
    soil = own.record
    if soil.pool_remoulded and pool.left_out:
        pool = pool_tests(pool.tests, soil.characteristic == "fractile", remoulded=True)
    result = SoilResult(soil, own.index, pool, logged=logged)
    shared = own.warnings + pool.warnings
    for group in GROUP_LABELS:
        findings = Findings()
        if evidence := pool.evidence.get(group):
            findings.warnings += evidence.warnings
            _report_remoulded(soil, GROUP_LABELS[group], evidence, findings)
            if (soil.su_kpa if group == "undrained" else soil.phi_deg) is not None:
                # What is wrong with an overruled strength changes no decision.
                findings.warnings = [note._replace(level="note") for note in findings.warnings]
                _compare_typed(soil, pool, group, findings)
        result.warnings += findings.warnings
        result.warnings_by_group[group] = findings.warnings + shared
    result.warnings += shared
    result.warnings += [low.reason for _, low in stiffness_doubts.for_any_soil(soil, kind_of(soil))]
    return result


def _report_remoulded(soil: Soil, name: str, evidence: Evidence, findings: Findings) -> None:
    remoulded = [test for test in evidence.tests if is_remoulded(test)]
    if len(remoulded) == len(evidence.tests):
        # Sand and gravel cannot be sampled undisturbed, and fill is remoulded in the ground too.
        expected = soil.pool_remoulded or soil.kind in ("sand", "gravel", "fill")
        report = findings.note if expected else findings.warn
        fact = f"The {name} tests are all remoulded or compacted"
        report("remoulded", f"{fact}; the ground may differ")
    elif remoulded:
        names = names_of_tests(remoulded)
        findings.note("remoulded", f"Remoulded or compacted, and pooled as asked: {names}")


def _compare_typed(soil: Soil, pool: Pool, group: StrengthGroup, findings: Findings) -> None:
    if group == "undrained":
        if pool.su and soil.su_kpa:
            typed, tested = Stress(soil.su_kpa), Stress(pool.su.mean_kpa)
            if typed.kpa > WELL_ABOVE * tested.kpa:
                parts = ("The typed su, ", typed, ", is well above the tests' mean of ", tested)
                findings.warn("typed_above_tests", *parts)
            findings.note("overruled", "The typed su overrules the pooled tests")
    elif (pooled := pool.envelopes.get(group)) and soil.phi_deg:
        name, fitted = GROUP_LABELS[group], pooled.mean
        if is_well_above(Strength(soil.c_kpa or 0.0, soil.phi_deg), fitted):
            fact = f"The typed strength is well above that of the {name} tests, whose mean is c' "
            phi = f" and φ' {fitted.phi_deg:.1f}°"
            findings.warn("typed_above_tests", fact, Stress(fitted.c_kpa), phi)
        findings.note("overruled", f"The typed c' and φ' overrule the pooled {name} tests")


def normal_range(envelope: Envelope) -> tuple[float, float]:
    """Return the range of normal stress on the failure planes of the tests."""
    on_plane = apparatus_of(envelope.apparatus).has_fixed_plane
    sine = 0 if on_plane else math.sin(math.radians(envelope.phi_deg))
    low, high = (x - sine * y for x, y in (min(envelope.points), max(envelope.points)))
    return low, high


def is_well_above(strength: Strength, envelope: Envelope) -> bool:
    """Tell whether a strength is well above an envelope, at either end of its tested range."""
    ends = normal_range(envelope)
    return any(strength.shear_at(x) > WELL_ABOVE * envelope.shear_at(x) for x in ends)
