"""Doubts about a layer's values, where its description or an unused test is weaker."""

from collections.abc import Sequence
from dataclasses import replace

from geophi_tui.analysis.diagnostics import Amount, Note
from geophi_tui.analysis.ground import stiffness_doubts
from geophi_tui.analysis.ground.boreholes import high_spt_in_words, word_far_below
from geophi_tui.analysis.ground.gap_filling import (
    LayerLog,
    fill_coarse_soil,
    fill_fine_soil,
    is_far_above,
)
from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.typical_values import COARSE, FINE
from geophi_tui.analysis.ground.values import (
    PROPERTIES,
    UNKNOWN,
    Key,
    LayerValues,
    Low,
    Lows,
    low,
    usual_low,
    with_lows,
)
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.project.descriptions import Consistency, consistency_of, density_of, kind_described
from geophi_tui.project.hazards import Hazard, hazards_in
from geophi_tui.project.records.soil import FINE_KINDS, GRANULAR, NATURAL_KINDS
from geophi_tui.text.units import Kind

_KEYS_FROM_SPTS: tuple[Key, ...] = ("su_kpa", "phi_deg", "spt_n")


def add_doubts(log: LayerLog, values: LayerValues, tests: Sequence[ShearResult]) -> LayerValues:
    """Add the low values that the log suggests. `tests` are all that were taken from this hole."""
    lows = list(_doubt_kind(log, values)) or list(_doubt_hazards(log, values))
    lows += _doubt_by_unused_tests(log, values, tests)
    lows += _doubt_no_consolidation(log, values)
    lows += _doubt_high_spts(log, values)
    if log.kind in FINE_KINDS and log.consistency:
        lows += stiffness_doubts.for_fine_soil(values, log.consistency, log.label)
    elif log.kind in GRANULAR and log.density:
        lows += stiffness_doubts.for_coarse_soil(values, log.density, log.label)
    return with_lows(values, lows)


def _as_clay(word: Consistency, reason: Note, needs_logging: bool = False) -> Lows:
    yield "su_kpa", Low(FINE[word].su, reason, needs_logging=needs_logging)
    yield "mv_m2_mn", Low(FINE[word].mv, reason, needs_logging=needs_logging)


def _has_estimates(values: LayerValues) -> bool:
    return any(value.is_estimate for value in values.values())


def _doubt_kind(log: LayerLog, values: LayerValues) -> Lows:
    """Doubt a layer that is logged as weaker ground than the kind of its soil."""
    described, kind = kind_described(log.description), log.kind
    hidden_clay = described in FINE_KINDS and kind in NATURAL_KINDS and kind not in FINE_KINDS
    hidden_peat = described == "peat" and kind not in ("peat", "fill", "void")
    hidden_fill = described == "fill" and kind != "fill" and _has_estimates(values)
    if hidden_clay or hidden_peat or hidden_fill:
        reason = (*log.label, f" is taken as {kind}, but is logged as {described}")
        word = log.consistency if hidden_clay else None
        yield from _as_clay(word or "very soft", Note("weaker_in_log", reason))


def _is_relevant(hazard: Hazard, log: LayerLog, values: LayerValues) -> bool:
    if hazard.kind == "fill":
        return _has_estimates(values)
    if hazard.kind == "decomposed":
        su = values.get("su_kpa", UNKNOWN)
        return log.kind == "rock" and su.is_estimate and not log.own_spts
    if hazard.kind in ("soft", "very soft") and log.kind in FINE_KINDS:
        return log.consistency not in ("very soft", hazard.kind)
    if hazard.kind in ("loose", "very loose"):
        return log.kind in GRANULAR and log.density not in ("very loose", hazard.kind)
    return True


def _doubt_hazards(log: LayerLog, values: LayerValues) -> Lows:
    """Try the whole layer as the worst that its description mentions, since it may be anywhere."""
    hazards = hazards_in(log.description) if log.kind in NATURAL_KINDS else ()
    hazard = next((each for each in hazards if _is_relevant(each, log, values)), None)
    if hazard is None:
        return
    mentions = f" mentions “{hazard.words}”"
    own_word = consistency_of(log.description, "") or density_of(log.description, "")
    if own_word and hazard.kind.endswith(("soft", "loose")):
        mentions = f" says “{own_word}”, but also{mentions}"
    reason = Note("weaker_in_log", ("The description of ", *log.label, mentions))
    if hazard.kind in ("loose", "very loose"):
        sand = COARSE["loose" if hazard.kind == "loose" else "very loose"]
        yield "phi_deg", Low(sand.phi, reason, needs_logging=True)
        if "spt_n" in values:
            yield "spt_n", Low(sand.n, reason, needs_logging=True)
    else:
        word: Consistency = "soft" if hazard.kind in ("soft", "decomposed") else "very soft"
        yield from _as_clay(word, reason, needs_logging=hazard.kind not in ("fill", "decomposed"))


def _doubt_by_unused_tests(
    log: LayerLog, values: LayerValues, tests: Sequence[ShearResult]
) -> Lows:
    """Doubt a strength that is far above a test from the layer, which is not pooled in its soil."""
    for test in (t for t in tests if not t.errors and t.record.soil != log.name):
        depth = test.record.depth_m
        if depth is None or not log.top_m <= depth < log.base_m:
            continue
        key: Key = "su_kpa" if test.undrained else "phi_deg"
        tested = su_of(test) if test.undrained else _phi_of(test)
        if tested and is_far_above(key, values.get(key, UNKNOWN).value, tested):
            quantity = PROPERTIES[key]
            where = (f"Test {test.record.id}, at ", Amount(depth, Kind.LENGTH), " in this hole")
            gave = (f", gave {quantity.name} ", quantity.amount(tested))
            unused = f", but is not one of the tests of {log.name}"
            yield key, low(tested, "weaker_nearby", *where, *gave, unused)


def _phi_of(test: ShearResult) -> float | None:
    return test.effective.phi_deg if test.effective else test.record.reported_phi_deg


def _doubt_high_spts(log: LayerLog, values: LayerValues) -> Lows:
    """Try the layer as if each N that is far above its word had been typed with an extra digit."""
    words = {b: word_far_below(b.n, log.description) for b in log.own_spts if not b.refusal}
    high = [blow for blow, word in words.items() if word]
    if not high or log.typed_n:
        return
    meant = [b._replace(n=b.n / 10, n60=b.n60 / 10) if b in high else b for b in log.own_spts]
    fill_in = fill_fine_soil if log.kind in FINE_KINDS else fill_coarse_soil
    corrected = fill_in(replace(log, own_spts=meant), {})
    fact = high_spt_in_words(high[0].n, high[0].logged_depth_m, words[high[0]])
    reason = Note("spt_above_log", (f"In {log.name}, ", *fact, ". Check it on Ground"))
    for key in _KEYS_FROM_SPTS:
        value = corrected.get(key, UNKNOWN).value
        if value and values.get(key, UNKNOWN).is_estimate:
            yield key, Low(usual_low(key, value), reason, suggestion=value)


def _doubt_no_consolidation(log: LayerLog, values: LayerValues) -> Lows:
    """Doubt a modulus alone in soft clay or peat, which settle mostly by consolidation."""
    if "youngs_modulus_kpa" not in values or values.keys() & {"mv_m2_mn", "compression_index"}:
        return
    word: Consistency | None = "very soft" if log.kind == "peat" else None
    if log.kind in FINE_KINDS:
        su = values["su_kpa"]
        is_weak = su.basis != "estimated" and (su.value or 0.0) < FINE["soft"].greatest_su
        word = log.consistency or ("soft" if is_weak else None)
    if word in ("very soft", "soft"):
        reason = (*log.label, " has a modulus but no mv or Cc, so it does not consolidate")
        yield "mv_m2_mn", low(FINE[word].mv, "settlement_left_out", *reason)
