"""What is wrong with a test's inputs, and the one edit that would put each fault right."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.analysis.codes import WarningCode
from geophi_tui.project import edits
from geophi_tui.project.records import Project, ShearTest, Specimen

_MOVED_KPA = 10
_SHARE_OF_A_FILE = 0.2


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

    code: WarningCode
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


def _typed(specimen: Specimen) -> tuple[float, float] | None:
    back, pore = specimen.back_kpa, specimen.pore_kpa
    return None if specimen.readings or back is None or pore is None else (back, pore)


def _differ(specimen: Specimen) -> bool:
    return len(set(_typed(specimen) or ())) == 2


def looks_swapped(test: ShearTest) -> bool:
    """A back pressure is set to a round figure, and a pore pressure is whatever it comes to."""
    pairs = [pair for s in test.specimen if not s.excluded and (pair := _typed(s))]
    if test.type not in ("cu", "cd") or not pairs:
        return False
    backs, pores = zip(*pairs, strict=True)
    if max(abs(back - pore) for back, pore in pairs) <= _MOVED_KPA or min(pores) <= 0:
        return False
    all_round = all(pore % 50 == 0 for pore in pores) and all(back % 10 for back in backs)
    steady = len(set(pores)) == 1 and pores[0] % 5 == 0 and max(backs) - min(backs) > _MOVED_KPA
    return steady or (test.type == "cu" and all_round)


def swapped(test: ShearTest) -> ShearTest:
    specimens = tuple(
        replace(s, back_kpa=s.pore_kpa, pore_kpa=s.back_kpa) if _typed(s) else s
        for s in test.specimen
    )
    answered = ("pressures_disagree", "pore_swapped_in_file")
    doubts = tuple(doubt for doubt in test.doubt if doubt.code not in answered)
    return replace(test, specimen=specimens, doubt=doubts)


def swapped_with_their_file(tests: Sequence[ShearTest]) -> list[ShearTest]:
    """List the tests of one file that look sound, where many of the others look exchanged."""
    wet = [t for t in tests if t.type in ("cu", "cd") and any(map(_differ, t.specimen))]
    sound = [test for test in wet if not looks_swapped(test)]
    showing = len(wet) - len(sound)
    return sound if showing >= max(2, _SHARE_OF_A_FILE * len(wet)) else []


def may_be_swapped(test: ShearTest) -> bool:
    return looks_swapped(test) or any(d.code == "pore_swapped_in_file" for d in test.doubt)


class Remedy(NamedTuple):
    words: str
    problem: str
    apply: Callable[[], Project]


def remedies(project: Project, index: int, offers: Sequence[Offer]) -> list[Remedy]:
    """List every one-step remedy for the test at an index. `offers` mend its readings."""
    test, found = project.test[index], []

    def instead(changed: Callable[[], ShearTest]) -> Project:
        return edits.put(project, ("test", index), changed())

    for offer in offers:
        place, mended = (
            f"Specimen {offer.specimen + 1}",
            partial(offer.mend.applied, test, offer.specimen),
        )
        found.append(
            Remedy(
                f"{place}: {offer.mend.words}",
                f"{place}: {offer.message}",
                partial(instead, mended),
            )
        )
    if may_be_swapped(test):
        problem = "The back and pore pressures look exchanged"
        found.append(
            Remedy("Exchange them in this test", problem, partial(instead, partial(swapped, test)))
        )
        alike = [
            t for t in project.test if test.source and t.source == test.source and may_be_swapped(t)
        ]
        if len(alike) > 1:
            tests = tuple(swapped(t) if t in alike else t for t in project.test)
            words = f"Exchange them in the {len(alike)} such tests of {test.source}"
            found.append(Remedy(words, problem, partial(edits.put, project, ("test",), tests)))
    for number, doubt in enumerate(test.doubt):
        if not doubt.warns:
            continue
        cleared = partial(edits.delete, project, ("test", index, "doubt", number))
        found.append(
            Remedy(f"I have checked this, so clear it: {doubt.message}", doubt.message, cleared)
        )
    return found
