"""What an import did, in few lines: what bears on a result first, and like things together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import sentence
from geophi_tui.exchange.questions import Question
from geophi_tui.project.records import Project
from geophi_tui.text.display import counted, first_few
from geophi_tui.text.errors import InputError

_MOST_PLACES = 6
_MOST_REMARKS = 12
ON_THE_COMMAND_LINE = ". On the command line, "
"""Leads the last sentence of a message, if that names a flag. The app leaves it out."""


class Message(NamedTuple):
    """A message about a file. `text` is "PLACE: cause", or a cause alone."""

    source: str
    text: str


def why_renamed(name: str, noun: str) -> str:
    return f"{name}: a number is added to its name, since another {noun} has that name"


@dataclass
class Outcome:
    """The project after an import, and what to tell the user. `first` is where to look.

    `first_hole` is the first borehole that was added or changed. `other_site` says why the files
    look to be of another site, if they do. `review` shows how a table of reactions was read.
    """

    project: Project
    added: Counter[str] = field(default_factory=Counter)
    decisions: list[Message] = field(default_factory=list)
    skipped: list[Message] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)
    first: tuple[str, str] | None = None
    first_hole: str = ""
    other_site: str = ""
    review: Question | None = None

    @property
    def headline(self) -> str:
        counts = sorted(self.added.items(), key=lambda pair: pair[0] not in ("test", "specimen"))
        parts = [counted(n, noun) for noun, n in counts if n]
        return f"Added {', '.join(parts)}." if parts else "Added nothing."

    def point_to(self, kind: str, name: str) -> None:
        self.first = self.first or (kind, name)

    def lines(self, *, whole: bool = False) -> list[str]:
        """Return the summary as the command prints it. With `whole`, nothing is cut short."""
        sections = {"Check:": self.decisions, "Skipped": self.skipped, "Note:": self.remarks}
        lines = [self.headline]
        for lead, messages in sections.items():
            grouped = list(_grouped(messages, len(messages) if whole else _MOST_PLACES))
            most = len(grouped) if whole or messages is not self.remarks else _MOST_REMARKS
            lines += [f"{lead} {line}" for line in grouped[:most]]
            if len(grouped) > most:
                lines.append(f"{lead} and {len(grouped) - most} more")
        return lines

    def sections(self, *, name_files: bool) -> dict[str, list[str]]:
        """Return every message as the app shows it, under the headings that have any."""
        found = {"To check": self.decisions, "Left out": self.skipped, "Notes": self.remarks}
        sections = {}
        for heading, messages in found.items():
            if lines := list(_grouped(messages, len(messages), name_files=name_files)):
                sections[heading] = [line.partition(ON_THE_COMMAND_LINE)[0] for line in lines]
        return sections


def not_imported(fault: InputError, source: str) -> str:
    """Say why a file or a sheet is left out. The summary names the file, so this does not."""
    return f"NOT IMPORTED: {str(fault).removeprefix(source).lstrip(',: ')}"


def _grouped(messages: Sequence[Message], most: int, *, name_files: bool = True) -> Iterator[str]:
    """Yield a line for each cause, after all the files and places that have it."""
    causes: dict[str, dict[str, dict[str, None]]] = {}
    for source, text in messages:
        place, _, cause = text.partition(": ") if ": " in text else ("", "", text)
        place = place.removeprefix(source).lstrip(", ")
        causes.setdefault(cause, {}).setdefault(source if name_files else "", {})[place] = None
    for cause, sources in causes.items():
        named = [
            ": ".join(filter(None, (source, first_few([p for p in places if p], most))))
            for source, places in sources.items()
        ]
        where = first_few(named, most)
        yield f"{where}: {cause}" if where else _as_a_sentence(cause)


def _as_a_sentence(cause: str) -> str:
    """Make a sentence of a cause, which may follow on from a file's name, as "has no rows" does."""
    return f"The file {cause}" if cause.startswith(("is ", "has ")) else sentence(cause)
