"""Which load cases of a table make its footings, and which are left out."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import NamedTuple, cast

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.case_names import (
    BASIC,
    CHOICES,
    CaseKind,
    kind_of_case,
    without_number,
)
from geophi_tui.exchange.loads.cells import Forces
from geophi_tui.exchange.loads.columns import is_of_a_program
from geophi_tui.exchange.questions import Blank, Question, UnclearError, one_of
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.text.display import Display, first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind

WITH_WEIGHT = ("permanent", "service")
"""The kinds of case that hold the weight of the structure."""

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

    def note(self, forces: Forces) -> None:
        sizes = (abs(v) for column, v in forces.values.items() if not column.key.startswith("m"))
        self.greatest_kn = max(self.greatest_kn, *sizes, 0)

    @property
    def is_spectrum(self) -> bool:
        return bool(re.search(r"(?i)spec|\brsa?[xyz]?\b", f"{self.name} {self.type}"))


class Choice(NamedTuple):
    """The `used` cases are all basic, or all for service. `blanks` show what each is taken as."""

    kinds: Mapping[str, CaseKind | None]
    used: list[str]
    blanks: list[Blank]
    one_row_each: bool

    @property
    def for_service(self) -> bool:
        return any(self.kinds[name] == "service" for name in self.used)

    @property
    def always_there(self) -> list[str]:
        return [name for name in self.used if self.kinds[name] in WITH_WEIGHT]


def choose_cases(
    table: KeyedTable, cases: Mapping[str, Case], batch: Batch, *, one_row_each: bool
) -> Choice:
    if list(cases) == [""]:
        return Choice({"": "service"}, [""], [], one_row_each=True)
    given = _given_kinds(table, cases)
    kinds = {name: given.get(name) or kind_of_case(name, case.type) for name, case in cases.items()}
    if one_row_each and not is_of_a_program(table):
        _take_as_whole_loads(kinds, batch)
    used = _used(kinds)
    # A combination that is not known is asked about only where it could be needed.
    needed = [None] if _are_basic_cases_there(kinds) else [None, "combination"]
    unclear = [name for name, kind in kinds.items() if kind in needed]
    blanks = {name: _blank(table, cases[name], kind, name in used) for name, kind in kinds.items()}
    if unclear:
        asked = [replace(blanks.pop(name), taken="") for name in unclear]
        which = "the case" if len(unclear) == 1 else "each of the cases"
        cause = f"what kind of load is {which} {first_few(unclear, 6)}?"
        raise UnclearError(
            Question(table.cells.title, cause, asked, kind="loads", settled=list(blanks.values()))
        )
    _check_weight_is_there(table, kinds, used)
    _tell(kinds, used, batch)
    for name in used:
        if kind_of_case(name, cases[name].type) == "factored":
            batch.doubt("maybe_factored", f"{name} looks factored, but is taken as unfactored")
    return Choice(kinds, used, list(blanks.values()), one_row_each)


def _spelling(name: str) -> str:
    return " ".join(name.casefold().split())


def _is_called(name: str, wanted: str) -> bool:
    number = re.match(r"\d+\b", name)
    shorter = (_spelling(without_number(name)), number and number[0])
    return wanted in shorter or fnmatchcase(_spelling(name), wanted)


def _given_kinds(table: KeyedTable, cases: Mapping[str, Case]) -> dict[str, CaseKind]:
    """The user names a case in full, by its number or without it, or several with a `*`."""
    given: dict[str, CaseKind] = {}
    by_pattern_first = sorted(table.options.cases.items(), key=lambda item: "*" not in item[0])
    for wanted, kind in by_pattern_first:
        wanted = _spelling(wanted)
        exact = [name for name in cases if _spelling(name) == wanted]
        found = exact or [name for name in cases if _is_called(name, wanted)]
        if not found:
            listed = first_few(list(cases), 12)
            raise InputError(f"{table.cells.title}: has no load case '{wanted}'; it has {listed}")
        given |= dict.fromkeys(found, cast(CaseKind, kind))
    return given


def _take_as_whole_loads(kinds: dict[str, CaseKind | None], batch: Batch) -> None:
    """In a schedule with one row for each column, the case only says where the load came from."""
    unknown = [name for name, kind in kinds.items() if kind in (None, "combination")]
    if unknown:
        kinds |= dict.fromkeys(unknown, "service")
        batch.doubt(
            "maybe_factored",
            f"geophi does not know the case {first_few(unknown, 4)}, "
            "and takes it as the total unfactored load",
        )


def _are_basic_cases_there(kinds: Mapping[str, CaseKind | None]) -> bool:
    return {"permanent", "variable"} <= set(kinds.values())


def _used(kinds: Mapping[str, CaseKind | None]) -> list[str]:
    service = [name for name, kind in kinds.items() if kind == "service"]
    if service and not _are_basic_cases_there(kinds):
        return service
    return [name for name, kind in kinds.items() if kind in BASIC]


def _blank(table: KeyedTable, case: Case, kind: CaseKind | None, used: bool) -> Blank:
    force = Display(table.options.project.project.units).brief(case.greatest_kn, Kind.FORCE)
    seen = f"up to {force}" if case.greatest_kn else "no load"
    if kind and not used:
        seen = "not needed" if kind in (*BASIC, "service") else _WHY_LEFT_OUT[kind]
    taken = kind if kind and (used or kind in BASIC or kind == "service") else "skip"
    return Blank("case", case.name, one_of(*CHOICES), taken=taken, seen=seen)


def _check_weight_is_there(
    table: KeyedTable, kinds: Mapping[str, CaseKind | None], used: list[str]
) -> None:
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


def _tell(kinds: Mapping[str, CaseKind | None], used: list[str], batch: Batch) -> None:
    alike = defaultdict(list)
    for name, kind in kinds.items():
        why = _WHY_LEFT_OUT.get(kind, "the service combinations are used")
        alike[_AS_USED[kind] if name in used else f"left out ({why})"].append(name)
    for words, names in alike.items():
        batch.decisions.append(f"{first_few(names, 12)}: {words}")
