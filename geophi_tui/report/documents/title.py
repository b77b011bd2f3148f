"""How a document starts, and how it names its job at the foot of each page."""

from collections.abc import Iterator
from datetime import date

from geophi_tui.project.records import Settings
from geophi_tui.report.blocks import Block, Heading, Pairs, Text
from geophi_tui.version import __version__


def job_of(settings: Settings) -> str:
    return ", ".join(filter(None, (f"Job {settings.job}" if settings.job else "", settings.name)))


def title_block(kind: str, settings: Settings, file_name: str) -> Iterator[Block]:
    """Yield the title and the job's details. With no project name, the `kind` is the title."""
    yield Heading(settings.name or kind, 1)
    facts = {
        "Document": kind if settings.name else "",
        "Job": settings.job,
        "Client": settings.client,
        "Laboratory": settings.laboratory,
        "Made": f"{date.today()}, by geophi {__version__}",
        "Project file": file_name,
    }
    yield Pairs([pair for pair in facts.items() if pair[1]], abreast=2)
    yield from (Text(line) for line in settings.notes.splitlines() if line.strip())
