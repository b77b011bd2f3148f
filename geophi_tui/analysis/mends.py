"""What is wrong with a specimen's readings, and the one edit that would put it right."""

from dataclasses import dataclass, field
from typing import NamedTuple

from geophi_tui.project import edits
from geophi_tui.project.records import ShearTest


@dataclass(frozen=True)
class Mend:
    """New values, by key, for a specimen and for its test. `words` are an instruction."""

    words: str
    of_specimen: dict[str, float | str] = field(default_factory=dict)
    of_test: dict[str, float | str] = field(default_factory=dict)

    def applied(self, test: ShearTest, specimen: int) -> ShearTest:
        """The test with this mend made to the specimen at an index."""
        for key, value in self.of_specimen.items():
            test = edits.put(test, ("specimen", specimen, key), value)
        for key, value in self.of_test.items():
            test = edits.put(test, (key,), value)
        return test


class Fault(NamedTuple):
    """`proviso` leads into a mend that is right only if the user knows it to be."""

    code: str
    problem: str
    mend: Mend | None = None
    proviso: str = ""

    @property
    def message(self) -> str:
        if self.mend is None:
            return self.problem
        return f"{self.problem}; {self.proviso}{self.mend.words}"


class Offer(NamedTuple):
    """A mend for the specimen at an index, with the warning that it answers."""

    specimen: int
    message: str
    mend: Mend
