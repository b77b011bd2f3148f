"""Faults in a test's data, and the fixes that the user can choose for them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.analysis.codes import WarningCode
from geophi_tui.project import edits
from geophi_tui.project.records import Project, ShearTest, Specimen

_MOVED_KPA = 10
_SHARE_OF_A_FILE = 0.2
_CONSOLIDATED = ("cu", "cd")


@dataclass(frozen=True)
class Fix:
    """A correction for faulty data: new values, by key, for a specimen, its test or the project.

    `words` tell the user what will be done, and `problem` why. `specimen` is an index.
    """

    words: str
    specimen_values: dict[str, object] = field(default_factory=dict)
    test_values: dict[str, object] = field(default_factory=dict)
    project_values: dict[str, object] = field(default_factory=dict)
    specimen: int = 0
    problem: str = ""

    def apply(self, project: Project, index: int) -> Project:
        """Return the project with this fix made to the test at an index."""
        for key, value in self.specimen_values.items():
            project = edits.put(project, ("test", index, "specimen", self.specimen, key), value)
        for key, value in self.test_values.items():
            project = edits.put(project, ("test", index, key), value)
        for key, value in self.project_values.items():
            project = edits.put(project, (key,), value)
        return project


class Fault(NamedTuple):
    """Something wrong with a specimen's readings. `proviso` is any condition on its fix."""

    code: WarningCode
    problem: str
    fix: Fix | None = None
    proviso: str = ""

    @property
    def message(self) -> str:
        if self.fix is None:
            return self.problem
        return f"{self.problem}; {self.proviso}{self.fix.words}"


def fixes_of_record(project: Project, index: int) -> list[Fix]:
    """List the fixes for the test at an index, apart from those for its readings."""
    test = project.test[index]
    fixes = _fixes_for_swap(project, test) if may_be_swapped(test) else []
    for number, doubt in enumerate(test.doubt):
        if doubt.warns:
            others = test.doubt[:number] + test.doubt[number + 1 :]
            words = f"I have checked this, so clear it: {doubt.message}"
            fixes.append(Fix(words, test_values={"doubt": others}, problem=doubt.message))
    return fixes


def _fixes_for_swap(project: Project, test: ShearTest) -> list[Fix]:
    problem = "The back and pore pressures look exchanged"
    corrected = swap_pressures(test)
    values: dict[str, object] = {"specimen": corrected.specimen, "doubt": corrected.doubt}
    fixes = [Fix("Exchange them in this test", test_values=values, problem=problem)]
    alike = [t for t in project.test if t.source == test.source and may_be_swapped(t)]
    if test.source and len(alike) > 1:
        tests = tuple(swap_pressures(t) if t in alike else t for t in project.test)
        words = f"Exchange them in the {len(alike)} such tests of {test.source}"
        fixes.append(Fix(words, project_values={"test": tests}, problem=problem))
    return fixes


def _typed_pressures(specimen: Specimen) -> tuple[float, float] | None:
    """Return the back and pore pressures, if both are typed and there are no readings."""
    back, pore = specimen.back_kpa, specimen.pore_kpa
    return None if specimen.readings or back is None or pore is None else (back, pore)


def looks_swapped(test: ShearTest) -> bool:
    """Tell whether the back and pore pressures seem to be in each other's columns.

    A back pressure is set to a round figure, and a pore pressure is whatever it comes to.
    """
    pairs = [pair for s in test.specimen if not s.excluded and (pair := _typed_pressures(s))]
    if test.type not in _CONSOLIDATED or not pairs:
        return False
    backs, pores = zip(*pairs, strict=True)
    if max(abs(back - pore) for back, pore in pairs) <= _MOVED_KPA or min(pores) <= 0:
        return False
    if len(set(pores)) == 1 and pores[0] % 5 == 0 and max(backs) - min(backs) > _MOVED_KPA:
        return True
    return test.type == "cu" and all(pore % 50 == 0 and back % 10 != 0 for back, pore in pairs)


def may_be_swapped(test: ShearTest) -> bool:
    return looks_swapped(test) or any(d.code == "pore_swapped_in_file" for d in test.doubt)


def swap_pressures(test: ShearTest) -> ShearTest:
    """Exchange the typed back and pore pressures, and drop the doubts that this answers."""
    specimens = tuple(
        replace(s, back_kpa=s.pore_kpa, pore_kpa=s.back_kpa) if _typed_pressures(s) else s
        for s in test.specimen
    )
    answered = ("pressures_disagree", "pore_swapped_in_file")
    doubts = tuple(doubt for doubt in test.doubt if doubt.code not in answered)
    return replace(test, specimen=specimens, doubt=doubts)


def swapped_with_their_file(tests: Sequence[ShearTest]) -> list[ShearTest]:
    """List the tests of one file that look sound, where many of the others look exchanged."""
    candidates = [
        test
        for test in tests
        if test.type in _CONSOLIDATED
        and any(_typed_pressures(s) and s.back_kpa != s.pore_kpa for s in test.specimen)
    ]
    sound = [test for test in candidates if not looks_swapped(test)]
    exchanged = len(candidates) - len(sound)
    return sound if exchanged >= max(2, _SHARE_OF_A_FILE * len(candidates)) else []
