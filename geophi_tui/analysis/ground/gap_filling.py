"""Filling the gaps in a layer's values, by the rules for its kind of ground.

Each `fill_` function is given the typed and tested values, and returns them with the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from geophi_tui.analysis.codes import DoubtCode
from geophi_tui.analysis.diagnostics import Part
from geophi_tui.analysis.ground import typical_values
from geophi_tui.analysis.ground.boreholes import BlowCount, correlated_phi
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.ground.typical_values import COARSE, FINE
from geophi_tui.analysis.ground.values import (
    STIFFNESSES,
    UNKNOWN,
    Basis,
    Key,
    Label,
    LayerValues,
    Value,
    estimate,
    low,
    stated,
    typed,
    usual_low,
)
from geophi_tui.mechanics import spt
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.descriptions import Consistency, Density, consistency_of, density_of
from geophi_tui.project.records.soil import FINE_KINDS, GRANULAR, SoilKind
from geophi_tui.text.display import counted

FAR_ABOVE = 1.5
FAR_ABOVE_DEG = 3


@dataclass(frozen=True)
class LayerLog:
    """All that is logged of one layer."""

    label: Label
    top_m: float
    base_m: float
    kind: SoilKind | None
    description: str
    soil: SoilResult
    own_spts: Sequence[BlowCount]
    nearby_spts: Sequence[BlowCount]  # Those of its soil at about its depth in other holes.
    water_depth_m: float | None
    cautious: bool

    @property
    def name(self) -> str:
        return self.soil.record.id

    @property
    def consistency(self) -> Consistency | None:
        return consistency_of(self.description, self.name)

    @property
    def density(self) -> Density | None:
        return density_of(self.description, self.name)

    @property
    def typed_n(self) -> float | None:
        return self.soil.record.spt_n

    @property
    def is_broken_rock(self) -> bool:
        if self.typed_n:
            return self.typed_n < typical_values.ROCK_LEAST_N
        return any(
            blow.n < typical_values.ROCK_LEAST_N and not blow.refusal for blow in self.own_spts
        )

    @property
    def blows(self) -> Sequence[BlowCount]:
        """Its own SPTs or, with none, the nearby ones, capped at the band of its density word."""
        if self.own_spts or self.density is None:
            return self.own_spts or self.nearby_spts
        most = COARSE[self.density].greatest_n
        return [blow._replace(n60=min(blow.n60, most)) for blow in self.nearby_spts]

    def counts(self, n: Value) -> tuple[spt.Count, ...]:
        """Return the N values that the layer settles by, given its design N."""
        assert n.value is not None
        if n.basis == "typed" or not self.blows:
            return (spt.Count(self.top_m, n.value),)
        counts = [blow.corrected(self.water_depth_m) for blow in self.blows]
        return tuple(spt.without_stray_refusals(counts))


def is_far_above(key: Key, design: float | None, evidence: float) -> bool:
    if design is None:
        return False
    if key == "phi_deg":
        return design >= evidence + FAR_ABOVE_DEG
    return design > FAR_ABOVE * evidence


def _from_word(key: Key, value: float, weakest: float, word: str | None, log: LayerLog) -> Value:
    """Estimate a value from the log's word. With no word, the low value is from `weakest`."""
    if word:
        source = f"estimated from the word “{word}”"
        return estimate(key, value, "estimated", source, log.label)
    quality = "soft or stiff" if log.kind in FINE_KINDS else "loose or dense"
    source = f"a cautious guess, since its description has no word such as {quality}"
    return estimate(key, value, "estimated", source, log.label, weakest)


def _from_blows(key: Key, value: float, log: LayerLog) -> Value:
    basis: Basis = "correlated" if log.own_spts else "estimated"
    source = f"{basis} from {counted(len(log.blows), 'SPT')}"
    if not log.own_spts:
        source += " in other holes"
    elif key == "spt_n":
        source = f"taken from {counted(len(log.own_spts), 'SPT')}"
    return estimate(key, value, basis, source, log.label)


def _from_typed_n(key: Key, value: float, log: LayerLog) -> Value:
    return estimate(key, value, "correlated", "correlated from its typed N", log.label)


def _capped_by_tests(key: Key, value: Value, tested: Sequence[float], log: LayerLog) -> Value:
    """Keep an estimate from exceeding tests that could not be pooled, or that are too few."""
    if not tested or value.value is None or value.value <= mean(tested):
        return value
    source = f"estimated from {counted(len(tested), 'test')} that gave no design value"
    return estimate(key, mean(tested), "estimated", source, log.label)


def _doubt_against_word(
    key: Key, value: Value, most: float, word: str | None, log: LayerLog
) -> Value:
    if not word or value.value is None or not is_far_above(key, value.value, most):
        return value
    reason = (*stated(key, value.value, log.label), f" is high for ground logged as {word}")
    return value.doubted(low(most, "weaker_in_log", *reason))


def _has_stiffness(values: LayerValues) -> bool:
    return any(key in values for key in STIFFNESSES)


def _unknown(lower: float, code: DoubtCode, *reason: Part) -> Value:
    return UNKNOWN.doubted(low(lower, code, *reason))


def su_alone(label: Label) -> LayerValues:
    reason = (*label, " has no φ', so its su serves the long term too")
    return {"phi_deg": _unknown(typical_values.LOW_CLAY_PHI, "su_alone", *reason)}


def fill_fine_soil(log: LayerLog, given: LayerValues) -> LayerValues:
    word, values = log.consistency, dict(given)
    usual, weakest = FINE[word or "soft"], FINE["very soft"]
    if "su_kpa" not in values:
        if log.typed_n:
            su = _from_typed_n("su_kpa", spt.undrained_strength(log.typed_n), log)
        elif log.own_spts:
            n = spt.mean_n([blow.corrected() for blow in log.own_spts])
            su = _from_blows("su_kpa", spt.undrained_strength(n), log)
        else:
            su = _from_word("su_kpa", usual.su, weakest.su, word, log)
        unused = [value for test in log.soil.pool.tests if (value := su_of(test))]
        values["su_kpa"] = _capped_by_tests("su_kpa", su, unused, log)
    values["su_kpa"] = _doubt_against_word("su_kpa", values["su_kpa"], usual.greatest_su, word, log)
    if "phi_deg" not in values:
        values |= su_alone(log.label)
    if not _has_stiffness(values):
        values["mv_m2_mn"] = _from_word("mv_m2_mn", usual.mv, weakest.mv, word, log)
    return values


def fill_coarse_soil(log: LayerLog, given: LayerValues) -> LayerValues:
    word, values = log.density, dict(given)
    if "phi_deg" not in values:
        envelopes = log.soil.pool.envelopes.values()
        unused = [pooled.mean.phi_deg for pooled in envelopes]
        values["phi_deg"] = _capped_by_tests("phi_deg", _coarse_phi(log), unused, log)
    if values["phi_deg"].basis != "typed":
        values["c_kpa"] = Value(0.0, values["phi_deg"].basis, "0 in sand and gravel unless typed")
    if not _has_stiffness(values):
        most = COARSE[word or "loose"].greatest_n
        values["spt_n"] = _doubt_against_word("spt_n", _coarse_n(log), most, word, log)
    return values


def _coarse_phi(log: LayerLog) -> Value:
    if log.typed_n:
        return _from_typed_n("phi_deg", spt.friction_angle(log.typed_n), log)
    if blows := log.blows:
        counts = [blow.normalised(log.water_depth_m) for blow in blows]
        return _from_blows("phi_deg", correlated_phi(counts, log.cautious), log)
    word = log.density
    return _from_word("phi_deg", COARSE[word or "loose"].phi, COARSE["very loose"].phi, word, log)


def _coarse_n(log: LayerLog) -> Value:
    if log.typed_n:
        return typed(log.typed_n)
    if blows := log.blows:
        n = spt.mean_n([blow.corrected(log.water_depth_m) for blow in blows])
        return _from_blows("spt_n", n, log)
    word = log.density
    return _from_word("spt_n", COARSE[word or "loose"].n, COARSE["very loose"].n, word, log)


def fill_rock(log: LayerLog, given: LayerValues) -> LayerValues:
    values = dict(given)
    if "su_kpa" not in values and "phi_deg" not in values:
        su, source = typical_values.ROCK_SU, "estimated as that of the weakest rock"
        values["su_kpa"] = estimate("su_kpa", su, "estimated", source, log.label)
    if not _has_stiffness(values):
        reason = f"{log.name} has no modulus, so it is taken not to settle"
        modulus = typical_values.ROCK_LOW_MODULUS
        values["youngs_modulus_kpa"] = _unknown(modulus, "settlement_left_out", reason)
    return values


def fill_other_ground(log: LayerLog, given: LayerValues, may_be_fine: bool) -> LayerValues:
    """Estimate nothing in fill, peat, a void or unknown ground. Try gaps as very soft clay."""
    values, clay = dict(given), FINE["very soft"]
    su, mv = usual_low("su_kpa", clay.su), usual_low("mv_m2_mn", clay.mv)
    has_stiffness = _has_stiffness(given)
    if "su_kpa" not in given and "phi_deg" not in given:
        lacks = "strength" if has_stiffness else "strength or stiffness"
        reason = (*log.label, f" has no {lacks}, and is left out")
        values |= {"su_kpa": _unknown(su, "layer_unchecked", *reason), "phi_deg": UNKNOWN}
        if not has_stiffness:
            values["mv_m2_mn"] = _unknown(mv, "layer_unchecked", *reason)
        return values
    if "phi_deg" not in given:
        values |= su_alone(log.label)
    elif "su_kpa" not in given and may_be_fine:
        reason = (*log.label, " has no su, though it may be fine-grained")
        values["su_kpa"] = _unknown(su, "layer_unchecked", *reason)
    if not has_stiffness:
        reason = (*log.label, " has no stiffness, and is left out")
        values["mv_m2_mn"] = _unknown(mv, "settlement_left_out", *reason)
    return values


def estimated_weight(log: LayerLog, kind: SoilKind | None) -> Value:
    word: str | None = None
    if kind in FINE_KINDS:
        word, weight = log.consistency, FINE[log.consistency or "soft"].unit_weight
    elif kind in GRANULAR:
        word, weight = log.density, COARSE[log.density or "loose"].unit_weight
    else:
        weight = typical_values.UNIT_WEIGHTS.get(kind, typical_values.OTHER_UNIT_WEIGHT)
    source = f"estimated from the word “{word}”" if word else "estimated from its kind"
    return Value(float(weight), "estimated", source)
