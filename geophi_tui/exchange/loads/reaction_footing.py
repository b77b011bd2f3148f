"""One support's footing, from the loads of its cases."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from geophi_tui.exchange.loads import actions
from geophi_tui.exchange.loads.actions import Forces
from geophi_tui.exchange.loads.case_choice import Choice
from geophi_tui.exchange.loads.case_names import kinds_named
from geophi_tui.project.records import Action, Doubt, Footing
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.text.display import first_few

CaseLoads = Mapping[str, Sequence[Forces]]

# The greatest usual load factors: those of IS 456 on dead load, and of ACI 318-99 on live load.
_MOST_ON_PERMANENT, _MOST_ON_VARIABLE = 1.5, 1.7
_ROUNDING = 1.01
_LEAST_KN = 0.001
_OVER_THE_LEAST = Doubt(
    ASSUMED,
    "Its vertical load is that of its lightest combination; each action adds the rest of another",
)


def footing_of(name: str, own: Mapping[str, Any], loads: CaseLoads, choice: Choice) -> Footing:
    used = {case: loads[case] for case in choice.used if case in loads}
    doubts = [Doubt("cases_missing", sign) for sign in _of_missing_cases(loads, choice)]
    values: dict[str, Any] = {}
    made: list[Action] = []
    if choice.for_service:
        values, made = _of_combinations(used)
        if made and values:
            doubts.append(_OVER_THE_LEAST)
        if any("seismic" in kinds_named(case) for case in used):
            doubts.append(actions.SEISMIC)
    else:
        for case, steps in used.items():
            made += actions.actions_of_case(case, choice.kinds[case] or "variable", steps)
        doubts += actions.doubts_about(made)
    return Footing(name, action=tuple(made), doubt=tuple(doubts), **values, **own)


def _of_combinations(loads: CaseLoads) -> tuple[dict[str, Any], list[Action]]:
    """Make each combination an alternative, over the least load that presses down in any."""
    every = [load for steps in loads.values() for load in steps]
    pressing = [v for load in every if (v := load.get("vertical_kn", 0)) >= _LEAST_KN]
    if len(every) == 1 and pressing:
        return dict(every[0]), []
    base = {"vertical_kn": min(pressing)} if pressing else {}
    made = []
    for case, steps in loads.items():
        more = [actions.less(load, base) for load in steps]
        made += actions.alternatives(case or "Load", more, "combination")
    return base, made


def _of_missing_cases(loads: CaseLoads, choice: Choice) -> Iterator[str]:
    """Look for signs that the cases which are used are not the whole load."""
    absent = [case for case in choice.used if case not in loads]
    if absent and not (choice.for_service and choice.one_row_each):
        yield f"The file has no row of {first_few(absent, 4)} for this support"
    if not _has_live_load(choice):
        yield "The file has no live load, so the footing has none"
    if heavier := next(_too_heavy(loads, choice), ""):
        yield f"{heavier} is heavier than the cases that are used add up to; a case may be missing"
    named = {kind for case in choice.used for kind in kinds_named(case)}
    lateral = (case for case in loads if choice.kinds[case] in {"wind", "seismic"} - named)
    if choice.for_service and (lacking := list(lateral)):
        yield f"{first_few(lacking, 4)} is left out, and may be in no combination that is used"


def _has_live_load(choice: Choice) -> bool:
    """A combination that does not name its parts, as `SLS 3`, is taken to have some."""
    if not choice.for_service:
        return any(choice.kinds[case] == "variable" for case in choice.used)
    parts = map(kinds_named, choice.used)
    return any("variable" in kinds or "permanent" not in kinds for kinds in parts)


def _too_heavy(loads: CaseLoads, choice: Choice) -> Iterator[str]:
    """Yield the combinations that are left out, and that no usual factors could make."""
    sizes = {
        case: max(abs(load.get("vertical_kn", 0)) for load in steps)
        for case, steps in loads.items()
    }
    used = {case: size for case, size in sizes.items() if case in choice.used}
    if choice.for_service:
        whole = max(used.values(), default=0)
        factored = _MOST_ON_VARIABLE * whole
    else:
        whole = sum(used.values())
        permanent = sum(size for case, size in used.items() if choice.kinds[case] == "permanent")
        factored = _MOST_ON_PERMANENT * permanent + _MOST_ON_VARIABLE * (whole - permanent)
    limits = {"service": whole, "factored": factored, "combination": factored}
    for case, size in sizes.items():
        limit = limits.get(choice.kinds[case] or "", math.inf)
        if case not in used and size > _ROUNDING * limit + _LEAST_KN:
            yield case
