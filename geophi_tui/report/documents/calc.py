"""What `calc` prints, as blocks."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.engine import Analysis
from geophi_tui.report.accounts.subjects import Subject, account_of, heading_of, name_of
from geophi_tui.report.blocks import Block, Heading
from geophi_tui.text.progress import NamedProgress, reporting, unwatched


def results(
    analysis: Analysis, subjects: Sequence[Subject], progress: NamedProgress = unwatched
) -> Iterator[Block]:
    for kind, record in reporting(subjects, progress, name_of):
        account = account_of(analysis, kind, record)
        yield Heading(heading_of(kind, account), 2)
        yield from account.summary + account.notes
        for page in account.pages:
            yield Heading(page.title)
            yield from page.build()
