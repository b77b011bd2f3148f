"""Filling the gaps in a layer's values, by the rules for its kind of ground.

Each function is given the values that are typed or tested, and returns them with the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from geophi_tui.analysis.codes import DoubtCode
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

NEIGHBOUR_REACH_M = 1.0
FAR_ABOVE = 1.5
FAR_ABOVE_DEG = 3

_NO_WORD = "a cautious guess, since its description has no word such as {}"


@dataclass(frozen=True)
class LayerLog:
    """All that is logged of one layer.

    `own` are its SPTs, and `others` those of its soil at about its depth in other holes.
    """

    label: Label
    top_m: float
    base_m: float
    kind: SoilKind | None
    description: str
    soil: SoilResult
    own: Sequence[BlowCount]
    others: Sequence[BlowCount]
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
        return any(blow.n < typical_values.ROCK_LEAST_N and not blow.refusal for blow in self.own)

    @property
    def blows(self) -> Sequence[BlowCount]:
        """Its own SPTs or, with none, those of other holes, within the band of its own word."""
        if self.own or self.density is None:
            return self.own or self.others
        most = COARSE[self.density].greatest_n
        return [blow._replace(n60=min(blow.n60, most)) for blow in self.others]

    def counts(self, n: Value) -> tuple[spt.Count, ...]:
        """Return the N values that the layer settles by, given its design N."""
        assert n.value is not None
        if n.basis == "typed" or not self.blows:
            return (spt.Count(self.top_m, n.value),)
        return tuple(
            spt.without_stray_refusals([b.corrected(self.water_depth_m) for b in self.blows])
        )


def is_far_above(key: Key, design: float | None, evidence: float) -> bool:
    """Tell whether a design value is so far above the evidence that it is in doubt."""
    if design is None:
        return False
    if key == "phi_deg":
        return design >= evidence + FAR_ABOVE_DEG
    return design > FAR_ABOVE * evidence


def _from_word(
    key: Key, value: float, weakest: float, word: str | None, logging: LayerLog
) -> Value:
    """With no word, the low value is that of the `weakest` word."""
    if word:
        source = f"estimated from the word “{word}”"
        return estimate(key, value, "estimated", source, logging.label)
    quality = "soft or stiff" if logging.kind in FINE_KINDS else "loose or dense"
    return estimate(key, value, "estimated", _NO_WORD.format(quality), logging.label, weakest)


def _from_blows(key: Key, value: float, logging: LayerLog) -> Value:
    basis: Basis = "correlated" if logging.own else "estimated"
    source = f"{basis} from {counted(len(logging.blows), 'SPT')}"
    if not logging.own:
        source += " in other holes"
    elif key == "spt_n":
        source = f"taken from {counted(len(logging.own), 'SPT')}"
    return estimate(key, value, basis, source, logging.label)


def _from_typed_n(key: Key, value: float, logging: LayerLog) -> Value:
    return estimate(key, value, "correlated", "correlated from its typed N", logging.label)


def _within_tests(key: Key, value: Value, tested: Sequence[float], logging: LayerLog) -> Value:
    """Keep an estimate from exceeding tests that could not be pooled, or that are too few."""
    if not tested or value.value is None or value.value <= mean(tested):
        return value
    source = f"estimated from {counted(len(tested), 'test')} that gave no design value"
    return estimate(key, mean(tested), "estimated", source, logging.label)


def _against_word(key: Key, value: Value, most: float, word: str, logging: LayerLog) -> Value:
    """Doubt a value that is far above the top of the band of the layer's word."""
    if value.value is None or not is_far_above(key, value.value, most):
        return value
    reason = (*stated(key, value.value, logging.label), f" is high for ground logged as {word}")
    return value.doubted(low(most, "weaker_in_log", *reason))


def _has_stiffness(values: LayerValues) -> bool:
    return any(key in values for key in STIFFNESSES)


def su_alone(label: Label) -> LayerValues:
    """Return the unknown φ' of a soil that has only su."""
    reason = (*label, " has no φ', so its su serves the long term too")
    return {
        "phi_deg": Value(
            None, "unknown", lows=(low(typical_values.LOW_CLAY_PHI, "su_alone", *reason),)
        )
    }


def of_fine_soil(logging: LayerLog, given: LayerValues) -> LayerValues:
    word, values = logging.consistency, dict(given)
    usual, weakest = FINE[word or "soft"], FINE["very soft"]
    if "su_kpa" not in values:
        if logging.typed_n:
            su = _from_typed_n("su_kpa", spt.undrained_strength(logging.typed_n), logging)
        elif logging.own:
            n = spt.mean_n([blow.corrected() for blow in logging.own])
            su = _from_blows("su_kpa", spt.undrained_strength(n), logging)
        else:
            su = _from_word("su_kpa", usual.su, weakest.su, word, logging)
        unused = [value for test in logging.soil.pool.tests if (value := su_of(test))]
        values["su_kpa"] = _within_tests("su_kpa", su, unused, logging)
    if word:
        su = values["su_kpa"]
        values["su_kpa"] = _against_word("su_kpa", su, usual.greatest_su, word, logging)
    if "phi_deg" not in values:
        values |= su_alone(logging.label)
    if not _has_stiffness(values):
        values["mv_m2_mn"] = _from_word("mv_m2_mn", usual.mv, weakest.mv, word, logging)
    return values


def of_coarse_soil(logging: LayerLog, given: LayerValues) -> LayerValues:
    word, values = logging.density, dict(given)
    if "phi_deg" not in values:
        envelopes = logging.soil.pool.envelopes.values()
        unused = [pooled.mean.phi_deg for pooled in envelopes]
        values["phi_deg"] = _within_tests("phi_deg", _phi_of_coarse_soil(logging), unused, logging)
    if values["phi_deg"].basis != "typed":
        values["c_kpa"] = Value(0.0, values["phi_deg"].basis, "0 in sand and gravel unless typed")
    if not _has_stiffness(values):
        n = _n_of_coarse_soil(logging)
        values["spt_n"] = (
            _against_word("spt_n", n, COARSE[word].greatest_n, word, logging) if word else n
        )
    return values


def _phi_of_coarse_soil(logging: LayerLog) -> Value:
    if logging.typed_n:
        return _from_typed_n("phi_deg", spt.friction_angle(logging.typed_n), logging)
    if blows := logging.blows:
        counts = [blow.normalised(logging.water_depth_m) for blow in blows]
        return _from_blows("phi_deg", correlated_phi(counts, logging.cautious), logging)
    word = logging.density
    return _from_word(
        "phi_deg", COARSE[word or "loose"].phi, COARSE["very loose"].phi, word, logging
    )


def _n_of_coarse_soil(logging: LayerLog) -> Value:
    if logging.typed_n:
        return typed(logging.typed_n)
    if blows := logging.blows:
        n = spt.mean_n([blow.corrected(logging.water_depth_m) for blow in blows])
        return _from_blows("spt_n", n, logging)
    word = logging.density
    return _from_word("spt_n", COARSE[word or "loose"].n, COARSE["very loose"].n, word, logging)


def of_rock(logging: LayerLog, given: LayerValues) -> LayerValues:
    values = dict(given)
    if "su_kpa" not in values and "phi_deg" not in values:
        su, source = typical_values.ROCK_SU, "estimated as that of the weakest rock"
        values["su_kpa"] = estimate("su_kpa", su, "estimated", source, logging.label)
    if not _has_stiffness(values):
        reason = f"{logging.name} has no modulus, so it is taken not to settle"
        lows = (low(typical_values.ROCK_LOW_MODULUS, "settlement_left_out", reason),)
        values["youngs_modulus_kpa"] = Value(None, "unknown", lows=lows)
    return values


def of_other_ground(logging: LayerLog, given: LayerValues, may_be_fine: bool) -> LayerValues:
    """Fill, peat, a void and the unclassified get no estimate. A gap is tried as very soft clay."""
    values, clay = dict(given), FINE["very soft"]
    su, mv = usual_low("su_kpa", clay.su), usual_low("mv_m2_mn", clay.mv)
    has_strength, has_stiffness = "su_kpa" in given or "phi_deg" in given, _has_stiffness(given)

    def unknown(lower: float, code: DoubtCode, words: str) -> Value:
        return Value(None, "unknown", lows=(low(lower, code, *logging.label, f" has no {words}"),))

    if not has_strength:
        lacks = "strength" if has_stiffness else "strength or stiffness"
        values["su_kpa"] = unknown(su, "layer_unchecked", f"{lacks}, and is left out")
        values["phi_deg"] = UNKNOWN
        if not has_stiffness:
            values["mv_m2_mn"] = unknown(mv, "layer_unchecked", f"{lacks}, and is left out")
        return values
    if "phi_deg" not in given:
        values |= su_alone(logging.label)
    elif "su_kpa" not in given and may_be_fine:
        values["su_kpa"] = unknown(su, "layer_unchecked", "su, though it may be fine-grained")
    if not has_stiffness:
        values["mv_m2_mn"] = unknown(mv, "settlement_left_out", "stiffness, and is left out")
    return values


def estimated_weight(logging: LayerLog, kind: SoilKind | None) -> Value:
    word: str | None = None
    if kind in FINE_KINDS:
        word, weight = logging.consistency, FINE[logging.consistency or "soft"].unit_weight
    elif kind in GRANULAR:
        word, weight = logging.density, COARSE[logging.density or "loose"].unit_weight
    elif kind == "rock":
        weight = typical_values.ROCK_UNIT_WEIGHT
    else:
        weight = (
            typical_values.PEAT_UNIT_WEIGHT if kind == "peat" else typical_values.OTHER_UNIT_WEIGHT
        )
    source = f"estimated from the word “{word}”" if word else "estimated from its kind"
    return Value(float(weight), "estimated", source)
