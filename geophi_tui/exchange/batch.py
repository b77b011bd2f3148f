"""What every reader hands back."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import msgspec

from geophi_tui.analysis.codes import ImportCode
from geophi_tui.exchange.questions import Question
from geophi_tui.project.records import Borehole, Doubt, Footing, Sample, ShearTest, Specimen
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.project.records.soil import SoilKind

_GAP_MARKER = re.compile(
    r"(?:[-−]9{3,}|9{4,})(?:[.,](?:0*|9+0*|250*))?|[-+]?\d(?:[.,]\d*)?[eE]\+?3\d"
)
_LONGEST_QUOTE = 60

Progress = Callable[[float], None]
"""Progress callback, given a fraction from 0 to 1. It may raise, to cancel the import."""

Row = TypeVar("Row")
Imported = TypeVar("Imported", Borehole, Footing, ShearTest)


@dataclass
class Batch:
    """The records in one file, and what to tell the user about them.

    `angles` are tests that hold only plane angles, which may belong to tests already there.
    `readings_test` holds specimens with readings, to be joined with those of the other files.
    `pattern` is a new footing for the `footings` to be like, and `review` shows how their loads
    were read. `former_keys` are those of the tests that an earlier release made of a test's rows.

    `skipped` lists what did not come in. Of its messages, `fault_count` are about faults of the
    file, and `unused_columns` about columns. `decisions` are choices that bear on a result, and
    `remarks` are the rest. `doubts` go on every record.
    """

    source: str
    tests: list[ShearTest] = field(default_factory=list)
    angles: list[ShearTest] = field(default_factory=list)
    readings_test: ShearTest | None = None
    samples: list[Sample] = field(default_factory=list)
    labels: tuple[str, str] | None = None
    holes: list[Borehole] = field(default_factory=list)
    soil_kinds: dict[str, SoilKind | None] = field(default_factory=dict)
    footings: list[Footing] = field(default_factory=list)
    pattern: Footing | None = None
    review: Question | None = None
    ags: dict[str, str] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    fault_count: int = 0
    unused_columns: set[str] = field(default_factory=set)
    former_keys: dict[str, list[str]] = field(default_factory=dict)
    decisions: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def doubt(self, code: ImportCode, message: str) -> None:
        """Leave a warning on every record that the batch holds."""
        self.doubts.append(Doubt(code, message[:1].upper() + message[1:]))

    def skip_column(self, name: str) -> None:
        message = f"{name}: geophi does not use this"
        self.skipped.append(message)
        self.unused_columns.add(message)

    def remark_on_stray_text(self, place: str, text: str) -> None:
        """Say that some text among the rows, such as a footnote, was not read as one of them."""
        self.remarks.append(f"{place}: this is not a row of the table: {text[:_LONGEST_QUOTE]}")

    def assume(self, message: str) -> None:
        """Say how the file was read, in the summary and as a note on every record."""
        self.decisions.append(message)
        self.doubts.append(Doubt(ASSUMED, f"On import: {message}"))


def with_progress(rows: Sequence[Row], progress: Progress) -> Iterator[Row]:
    for start in range(0, len(rows), 1000):
        progress(start / len(rows))
        yield from rows[start : start + 1000]


def with_doubts(record: Imported, *doubts: Doubt) -> Imported:
    """Add doubts after those that the record has. Each is kept once."""
    return msgspec.structs.replace(record, doubt=tuple(dict.fromkeys((*record.doubt, *doubts))))


def fingerprint(*content: str | float | ShearTest | Specimen | None) -> str:
    """Hash the content. The hash stays with the record, so an edit cannot hide a repeat import."""
    return hashlib.sha256(msgspec.msgpack.encode(content)).hexdigest()[:16]


def is_gap_marker(text: str) -> bool:
    """Recognise a number that loggers and databases write for no value, such as -9999."""
    return bool(_GAP_MARKER.fullmatch(text))


def is_placeholder(text: str) -> bool:
    return text.lower() in ("", "-", "--", "–", "—", "n/a", "na", "n.a.", "nr", "null", "nan")
