"""Tests pooled into mean and characteristic strengths, with the evidence behind each."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import stdev
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings, Note, Stress, in_brief
from geophi_tui.analysis.shear.envelopes import fit_points
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.envelope import ApparatusName, Envelope, Strength, characteristic_strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.statistics import characteristic_value, mean
from geophi_tui.project.records.apparatus import SHEAR_BOX, TRIAXIAL
from geophi_tui.text.display import counted, first_few

StrengthGroup = Literal["triaxial", "shear_box", "undrained"]

GROUP_LABELS: dict[StrengthGroup, str] = {a.name: a.label for a in (TRIAXIAL, SHEAR_BOX)}
GROUP_LABELS["undrained"] = "su"
ENOUGH_SAMPLES = 3
WIDE_SCATTER = 0.4


@dataclass(frozen=True, eq=False)
class PooledEnvelope:
    mean: Envelope
    characteristic: Strength | None


@dataclass(frozen=True)
class PooledSu:
    """The su of `n` tests, with one value for each sample. `variation` is their s over the mean."""

    n: int
    mean_kpa: float
    characteristic_kpa: float | None
    samples: int
    variation: float | None


@dataclass(eq=False)
class Evidence(Findings):
    """The tests behind one pooled strength, and the findings on it."""

    tests: Sequence[ShearResult]
    samples: int

    @cached_property
    def remoulded(self) -> bool:
        return any(is_remoulded(test) for test in self.tests)

    @property
    def size(self) -> str:
        tests = counted(len(self.tests), "test")
        repeats = self.samples < len(self.tests)
        return f"{tests} on {counted(self.samples, 'sample')}" if repeats else tests


@dataclass(eq=False)
class Pool(Findings):
    """The strengths that some tests give together. `left_out` are the remoulded ones kept apart.

    Findings on one strength are in its `evidence`; the pool's own are on tests that are in none.
    """

    tests: Sequence[ShearResult] = ()
    envelopes: dict[ApparatusName, PooledEnvelope] = field(default_factory=dict)
    su: PooledSu | None = None
    evidence: dict[StrengthGroup, Evidence] = field(default_factory=dict)
    left_out: list[ShearResult] = field(default_factory=list)
    _measured: dict[str, list[float]] = field(default_factory=dict, init=False)

    def measured(self, key: str) -> list[float]:
        """List the mean of a property of the specimens, for each undisturbed test that has it."""
        if key not in self._measured:
            tests = (test for test in self.tests if not is_remoulded(test))
            each = ([v for s in test.used if (v := getattr(s.state, key))] for test in tests)
            self._measured[key] = [mean(values) for values in each if values]
        return self._measured[key]


def names_of_tests(tests: Sequence[ShearResult]) -> str:
    return first_few([test.record.id for test in tests], 5)


def is_remoulded(test: ShearResult) -> bool:
    return test.record.condition in ("remoulded", "compacted")


def su_of(test: ShearResult) -> float | None:
    """Return an undrained test's su from its specimens or, if it has none, as reported."""
    if test.undrained and test.reported_only:
        return test.record.reported_su_kpa
    return test.su_kpa


def concerns_of(test: ShearResult) -> list[Note]:
    """List a test's errors, and the warnings that could change the strength taken from it."""
    return test.errors + [note for note in test.doubts if note.level == "warning"]


def note_excluded(tests: Sequence[ShearResult], findings: Findings) -> None:
    excluded = {test: sum(s.excluded for s in test.record.specimen) for test in tests}
    if total := sum(excluded.values()):
        where = names_of_tests([test for test in tests if excluded[test]])
        findings.note("excluded_specimens", f"{counted(total, 'specimen')} excluded, in {where}")


def note_own_fits(tests: Sequence[ShearResult], findings: Findings) -> None:
    if fitted := [test for test in tests if test.laboratory_took_no_c]:
        fact = f"The laboratory fitted {names_of_tests(fitted)} through the origin"
        findings.note("differs_from_reported", f"{fact}, and so reports another φ")


def _by_sample(tests: Sequence[ShearResult]) -> list[list[ShearResult]]:
    """Group the tests that share a location, a depth and any AGS sample reference."""
    samples: dict[Hashable, list[ShearResult]] = defaultdict(list)
    for test in tests:
        record, ags = test.record, test.record.ags or {}
        reference = (ags.get(key) for key in ("SAMP_REF", "SAMP_TYPE", "SAMP_ID"))
        placed = record.location and record.depth_m is not None
        samples[(record.location, record.depth_m, *reference) if placed else test].append(test)
    return list(samples.values())


def pool_tests(tests: Sequence[ShearResult], fractile: bool, remoulded: bool = False) -> Pool:
    """Pool tests by group. With `remoulded`, remoulded and compacted tests join the undisturbed."""
    pool, unusable = Pool(tests), []
    groups: dict[StrengthGroup, list[ShearResult]] = defaultdict(list)
    for test in tests:
        if test.su_values or test.effective_points:
            groups["undrained" if test.undrained else test.apparatus.name].append(test)
        else:
            unusable.append(test)
    for group in GROUP_LABELS:
        if members := groups[group]:
            _add_group(pool, group, members, fractile, remoulded)
    if pool.left_out:
        pool.note(
            "remoulded_left_out",
            f"{counted(len(pool.left_out), 'remoulded or compacted test')} left out: "
            f"{names_of_tests(pool.left_out)}. To use them, set Pool remoulded to yes",
        )
    if unusable and pool.evidence:
        report = pool.warn if any(map(_may_be_weakest, unusable)) else pool.note
        report("not_pooled", f"No specimens to pool in {names_of_tests(unusable)}")
        note_excluded(unusable, pool)
    return pool


def _add_group(
    pool: Pool, group: StrengthGroup, tests: list[ShearResult], fractile: bool, remoulded: bool
) -> None:
    undisturbed = [test for test in tests if not is_remoulded(test)]
    if undisturbed and not remoulded:
        pool.left_out += filter(is_remoulded, tests)
        tests = undisturbed
    samples = _by_sample(tests)
    evidence = pool.evidence[group] = Evidence(tests, len(samples))
    if group == "undrained":
        pool.su = _pool_su(samples, fractile, evidence)
    elif pooled := _pool_envelope(group, fractile, evidence):
        pool.envelopes[group] = pooled
    _pass_on_findings(GROUP_LABELS[group], evidence)


def _may_be_weakest(test: ShearResult) -> bool:
    """Tell whether an error, or having only a reported result, hides a test's strength."""
    reported = test.record.reported_su_kpa or test.record.reported_phi_deg
    return bool(test.errors or (test.reported_only and reported))


def _pool_envelope(
    apparatus: ApparatusName, fractile: bool, evidence: Evidence
) -> PooledEnvelope | None:
    name = GROUP_LABELS[apparatus]
    points = [point for test in evidence.tests for point in test.effective_points]
    envelope = fit_points(f"pooled {name}", points, apparatus, "auto", evidence)
    if envelope is None:
        return None
    if evidence.samples < ENOUGH_SAMPLES:
        evidence.warn(
            "few_samples",
            f"The {name} strength comes from only {counted(evidence.samples, 'sample')}. "
            "It takes three to show how a soil varies",
        )
    try:
        return PooledEnvelope(envelope, characteristic_strength(envelope, fractile=fractile))
    except CalculationError as error:
        report = evidence.note if error.code == "too_few" else evidence.warn
        report(error.code, f"No characteristic {name} strength: {error}")
        return PooledEnvelope(envelope, None)


def _pool_su(samples: list[list[ShearResult]], fractile: bool, evidence: Evidence) -> PooledSu:
    values = [mean([mean(test.su_values) for test in sample]) for sample in samples]
    centre, cautious, variation = mean(values), None, None
    if len(values) > 1:
        bound = characteristic_value(values, fractile=fractile)
        cautious, variation = bound if bound > 0 else None, stdev(values) / centre
    if variation and variation > WIDE_SCATTER:
        fact = f"su scatters by {100 * variation:.0f} % of its mean, from "
        spread = (Stress(min(values)), " to ", Stress(max(values)))
        evidence.warn("su_scatter", fact, *spread, "; these tests may not be of one soil")
    if cautious is None:
        why = "the samples are too few or too scattered" if variation else "there is one sample"
        evidence.note("too_few", f"No characteristic su: {why}")
    return PooledSu(len(evidence.tests), centre, cautious, len(values), variation)


def _pass_on_findings(name: str, evidence: Evidence) -> None:
    if doubtful := [test for test in evidence.tests if concerns_of(test)]:
        first, others = doubtful[0], doubtful[1:]
        lead = f"Its {name} test {first.record.id} has a warning: "
        verb = "do" if len(others) > 1 else "does"
        also = f". So {verb} {names_of_tests(others)}" if others else ""
        evidence.warn("source_warns", lead, *in_brief(concerns_of(first)), also)
    note_excluded(evidence.tests, evidence)
    note_own_fits(evidence.tests, evidence)
