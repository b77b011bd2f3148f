"""Which records are listed, and in what order."""

from dataclasses import dataclass

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.project.records import Record

TO_CHECK, DISAGREE = "to check", "disagree"


@dataclass(frozen=True)
class Listing:
    """`only` narrows the list to what warns; `column` is the one that it is sorted by."""

    search: str = ""
    only: str = ""
    column: int | None = None
    downward: bool = False

    @property
    def narrowed(self) -> bool:
        return bool(self.search or self.only)

    def finds(self, texts: list[str], record: object) -> bool:
        if isinstance(record, Record):
            texts += [getattr(record, k) or "" for k, f in record.fields().items() if f.base is str]
        haystack = " ".join(texts).lower()
        return all(word in haystack for word in self.search.lower().split())

    def keeps(self, findings: Findings) -> bool:
        if self.only == DISAGREE:
            return any(note.code == "differs_from_reported" for note in findings.warnings)
        return bool(findings.errors or findings.concerns)
