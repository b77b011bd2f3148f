"""Every one-step remedy for what a test warns of, as an edit of the project."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from geophi_tui.analysis.shear import ShearResult
from geophi_tui.analysis.swapped import looks_swapped, swapped
from geophi_tui.project import edits
from geophi_tui.project.records import Project, ShearTest


class Remedy(NamedTuple):
    words: str
    problem: str
    apply: Callable[[], Project]


def remedies(project: Project, index: int, result: ShearResult) -> list[Remedy]:
    test, found = result.record, []

    def instead(changed: Callable[[], ShearTest]) -> Project:
        return edits.put(project, ("test", index), changed())

    for offer in result.mends:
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
    if looks_swapped(test):
        problem = "The back and pore pressures look exchanged"
        found.append(
            Remedy("Exchange them in this test", problem, partial(instead, partial(swapped, test)))
        )
        alike = [
            t for t in project.test if test.source and t.source == test.source and looks_swapped(t)
        ]
        if len(alike) > 1:
            tests = tuple(swapped(t) if t in alike else t for t in project.test)
            words = f"Exchange them in the {len(alike)} such tests of {test.source}"
            found.append(Remedy(words, problem, partial(edits.put, project, ("test",), tests)))
    for number, doubt in enumerate(test.doubt):
        cleared = partial(edits.delete, project, ("test", index, "doubt", number))
        found.append(Remedy(f"Checked, and right: {doubt.message}", doubt.message, cleared))
    return found
