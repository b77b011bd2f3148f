"""A whole import: several files read and added to a project. A bad file costs only itself."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.merge import BatchError, merge
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import UnclearError
from geophi_tui.exchange.sources import Source, read_source
from geophi_tui.exchange.summary import Message, Outcome, not_imported
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress


def import_sources(sources: Sequence[Source], options: Options, progress: NamedProgress) -> Outcome:
    """Return the project of the options with the files added, or raise a question or an error."""
    batches: list[Batch] = []
    faults: dict[str, InputError] = {}

    def report(done: int, share: float) -> None:
        progress(sources[done].name, (done + share) / len(sources))

    for done, source in enumerate(sources):
        report(done, 0)
        try:
            file_options = _options_for(source, sources, options)
            batches += read_source(source, file_options, partial(report, done))
        except UnclearError as error:
            # The answer would be given to every file, and the others need none.
            if not error.question.asks_for("kind"):
                raise
            faults[source.name] = error
        except InputError as error:
            faults[source.name] = error
    outcome = _merge_all(batches, faults, options)
    for name, fault in reversed(faults.items()):
        text = not_imported(fault, name)
        if isinstance(fault, UnclearError):
            text += " Import this file alone, and geophi will ask."
        outcome.decisions.insert(0, Message(name, text))
    return outcome


def _options_for(source: Source, sources: Sequence[Source], options: Options) -> Options:
    """Drop the answers about tables, for a special format that is imported beside tables."""
    if len(sources) > 1 and source.reader:
        return replace(options, columns={}, sheet="", kind=None, like="")
    return options


def _merge_all(batches: list[Batch], faults: dict[str, InputError], options: Options) -> Outcome:
    """Add the batches, leaving out any file that cannot be added and noting it among the faults."""
    while left := [batch for batch in batches if batch.source not in faults]:
        try:
            copies = [_copy_for_merging(batch, faults) for batch in left]
            return merge(copies, options)
        except BatchError as error:
            faults[error.source] = error
    raise next(iter(faults.values()))


def _copy_for_merging(batch: Batch, faults: dict[str, InputError]) -> Batch:
    """Copy the lists that merging changes, since it may be tried again.

    Files of readings make one test, so a test is told of each file that was lost.
    """
    batch = replace(
        batch, doubts=[*batch.doubts], holes=[*batch.holes], decisions=[*batch.decisions]
    )
    if batch.readings_test:
        for name in faults:
            message = f"the file {name} could not be read, and may be a specimen of this test"
            batch.doubt("row_missing", message)
    return batch
