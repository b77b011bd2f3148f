"""Which load cases of a table make its footings, and which are left out."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import NamedTuple, cast

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.case_names import BASIC, CHOICES, CaseKind, kind_of_case, unnumbered
from geophi_tui.exchange.loads.cells import RowForces
from geophi_tui.exchange.loads.columns import is_from_a_program
from geophi_tui.exchange.questions import Blank, Question, UnclearError, one_of
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.text.display import Display, first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind

WITH_WEIGHT = ("permanent", "service")
"""The kinds that include the structure's weight."""
CaseKinds = dict[str, CaseKind | None]

_WHY_LEFT_OUT: dict[CaseKind | None, str] = {
    "modal": "modal or internal",
    "factored": "factored",
    "skip": "skipped",
    "service": "a combination of the basic cases",
    "combination": "a combination",
}
_AS_USED: dict[CaseKind | None, str] = {
    "permanent": "permanent",
    "variable": "variable",
    "wind": "wind, one case at a time",
    "seismic": "seismic, one case at a time and both ways",
    "service": "the total unfactored load, one case at a time",
}


@dataclass
class Case:
    """A load case of the file, with the greatest force that it puts on any support."""

    name: str
    type: str
    greatest_kn: float = 0.0

    def include(self, forces: RowForces) -> None:
        sizes = (abs(v) for column, v in forces.values.items() if not column.key.startswith("m"))
        self.greatest_kn = max(self.greatest_kn, *sizes, 0)

    @property
    def is_spectrum(self) -> bool:
        return bool(re.search(r"(?i)spec|\brsa?[xyz]?\b", f"{self.name} {self.type}"))


class Choice(NamedTuple):
    """The kind of each case. Those `used` are all basic, or all service."""

    kinds: CaseKinds
    used: list[str]
    blanks: list[Blank]
    one_row_each: bool

    @property
    def for_service(self) -> bool:
        return any(self.kinds[name] == "service" for name in self.used)

    @property
    def with_weight(self) -> list[str]:
        return [name for name in self.used if self.kinds[name] in WITH_WEIGHT]


def choose_cases(
    table: KeyedTable, cases: dict[str, Case], batch: Batch, *, one_row_each: bool
) -> Choice:
    if list(cases) == [""]:
        return Choice({"": "service"}, [""], [], one_row_each=True)
    given = _given_kinds(table, cases)
    kinds = {name: given.get(name) or kind_of_case(name, case.type) for name, case in cases.items()}
    if one_row_each and not is_from_a_program(table):
        _take_as_whole_loads(kinds, batch)
    used = _used(kinds)
    blanks = [_blank(table, cases[name], kind, name in used) for name, kind in kinds.items()]
    _ask_about_unknown(table, kinds, blanks)
    _require_weight(table, kinds, used)
    _report(kinds, used, batch)
    for name in used:
        if kind_of_case(name, cases[name].type) == "factored":
            batch.doubt("maybe_factored", f"{name} looks factored, but is taken as unfactored")
    return Choice(kinds, used, blanks, one_row_each)


def _ask_about_unknown(table: KeyedTable, kinds: CaseKinds, blanks: list[Blank]) -> None:
    # An unknown combination is asked about only if it could be needed.
    unknown = [None] if _has_basic_cases(kinds) else [None, "combination"]
    if asked := [replace(blank, taken="") for blank in blanks if kinds[blank.name] in unknown]:
        which = "the case" if len(asked) == 1 else "each of the cases"
        cause = f"what kind of load is {which} {first_few([blank.name for blank in asked], 6)}?"
        settled = [blank for blank in blanks if kinds[blank.name] not in unknown]
        raise UnclearError(Question(table.cells.title, cause, asked, kind="loads", settled=settled))


def _normalised(name: str) -> str:
    return " ".join(name.casefold().split())


def _is_called(name: str, wanted: str) -> bool:
    number = re.match(r"\d+\b", name)
    shorter = (_normalised(unnumbered(name)), number and number[0])
    return wanted in shorter or fnmatchcase(_normalised(name), wanted)


def _given_kinds(table: KeyedTable, cases: dict[str, Case]) -> dict[str, CaseKind]:
    """Return the user's answers. A case is named in full, by number, without it, or with `*`."""
    given: dict[str, CaseKind] = {}
    by_pattern_first = sorted(table.options.cases.items(), key=lambda item: "*" not in item[0])
    for wanted, kind in by_pattern_first:
        wanted = _normalised(wanted)
        exact = [name for name in cases if _normalised(name) == wanted]
        found = exact or [name for name in cases if _is_called(name, wanted)]
        if not found:
            listed = first_few(list(cases), 12)
            raise InputError(f"{table.cells.title}: has no load case '{wanted}'; it has {listed}")
        given |= dict.fromkeys(found, cast(CaseKind, kind))
    return given


def _take_as_whole_loads(kinds: CaseKinds, batch: Batch) -> None:
    """Take unknown cases as service. With one row for each column, they only name a source."""
    unknown = [name for name, kind in kinds.items() if kind in (None, "combination")]
    if unknown:
        kinds |= dict.fromkeys(unknown, "service")
        cause = f"geophi does not know the case {first_few(unknown, 4)}"
        batch.doubt("maybe_factored", f"{cause}, and takes it as the total unfactored load")


def _has_basic_cases(kinds: CaseKinds) -> bool:
    return {"permanent", "variable"} <= set(kinds.values())


def _used(kinds: CaseKinds) -> list[str]:
    service = [name for name, kind in kinds.items() if kind == "service"]
    if service and not _has_basic_cases(kinds):
        return service
    return [name for name, kind in kinds.items() if kind in BASIC]


def _blank(table: KeyedTable, case: Case, kind: CaseKind | None, used: bool) -> Blank:
    force = Display(table.options.project.project.units).brief(case.greatest_kn, Kind.FORCE)
    seen = f"up to {force}" if case.greatest_kn else "no load"
    taken = kind if kind and kind in CHOICES else "skip"
    if kind and not used:
        seen = _WHY_LEFT_OUT[kind] if taken == "skip" else "not needed"
    return Blank("case", case.name, one_of(*CHOICES), taken=taken, seen=seen)


def _require_weight(table: KeyedTable, kinds: CaseKinds, used: list[str]) -> None:
    if any(kinds[name] in WITH_WEIGHT for name in used):
        return
    if factored := [name for name, kind in kinds.items() if kind == "factored"]:
        raise InputError(
            f"{table.cells.title}: gives factored loads ({first_few(factored, 3)}); geophi needs "
            "unfactored loads, so export the basic cases or the service combinations"
        )
    raise InputError(
        f"{table.cells.title}: has no dead load and no service combination; export those too"
    )


def _report(kinds: CaseKinds, used: list[str], batch: Batch) -> None:
    alike = defaultdict(list)
    for name, kind in kinds.items():
        why = _WHY_LEFT_OUT.get(kind, "the service combinations are used")
        alike[_AS_USED[kind] if name in used else f"left out ({why})"].append(name)
    for words, names in alike.items():
        batch.decisions.append(f"{first_few(names, 12)}: {words}")
