"""Kumar's procedure: tests become correlation samples, and a seeded split assigns their use."""

import hashlib
from collections.abc import Sequence

from msgspec.structs import replace

from geophi_tui.project.edits import marked_name
from geophi_tui.project.records import Correlation, Sample


def with_tests(correlation: Correlation, test_ids: Sequence[str]) -> Correlation:
    """Add a linked sample for each test that has none, and split the new ones."""
    linked = {sample.test for sample in correlation.sample}
    taken = {sample.id for sample in correlation.sample}
    added = []
    for test_id in test_ids:
        if test_id not in linked:
            added.append(Sample(marked_name(test_id, taken), test=test_id))
            taken.add(added[-1].id)
    new = split(replace(correlation, sample=tuple(added))).sample
    return replace(correlation, sample=correlation.sample + new)


def split(correlation: Correlation) -> Correlation:
    """Assign fit and verify; excluded samples stay excluded.

    Samples are ranked by a hash of the seed and their name, so a seed gives the same split on every
    machine and version. An odd sample goes to the fit.
    """
    ranked = sorted(
        (hashlib.sha256(f"{correlation.seed}:{sample.id}".encode()).digest(), index)
        for index, sample in enumerate(correlation.sample)
        if sample.use != "excluded"
    )
    count = int(len(ranked) * correlation.verify_pct / 100)
    samples = list(correlation.sample)
    for rank, (_, index) in enumerate(ranked):
        samples[index] = replace(samples[index], use="verify" if rank < count else "fit")
    return replace(correlation, sample=tuple(samples))
