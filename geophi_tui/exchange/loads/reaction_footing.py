"""One support's footing, from the loads of its cases."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from geophi_tui.exchange.loads.actions import (
    SEISMIC,
    Forces,
    actions_of_case,
    alternatives,
    doubts_about,
    minus,
)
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


def footing_of(
    name: str, overrides: Mapping[str, Any], loads: CaseLoads, choice: Choice
) -> Footing:
    used = {case: loads[case] for case in choice.used if case in loads}
    doubts = [Doubt("cases_missing", sign) for sign in _signs_of_missing_cases(loads, choice)]
    values: dict[str, Any] = {}
    actions: list[Action] = []
    if choice.for_service:
        values, actions = _from_combinations(used)
        if actions and values:
            doubts.append(_OVER_THE_LEAST)
        if any("seismic" in kinds_named(case) for case in used):
            doubts.append(SEISMIC)
    else:
        for case, steps in used.items():
            actions += actions_of_case(case, choice.kinds[case] or "variable", steps)
        doubts += doubts_about(actions)
    return Footing(name, action=tuple(actions), doubt=tuple(doubts), **values, **overrides)


def _from_combinations(loads: CaseLoads) -> tuple[dict[str, Any], list[Action]]:
    """Take the least downward load as the base, and each combination as an action on top of it."""
    all_loads = [load for steps in loads.values() for load in steps]
    pressing = [v for load in all_loads if (v := load.get("vertical_kn", 0)) >= _LEAST_KN]
    if len(all_loads) == 1 and pressing:
        return dict(all_loads[0]), []
    base = {"vertical_kn": min(pressing)} if pressing else {}
    actions = []
    for case, steps in loads.items():
        more = [minus(load, base) for load in steps]
        actions += alternatives(case or "Load", more, "combination")
    return base, actions


def _signs_of_missing_cases(loads: CaseLoads, choice: Choice) -> Iterator[str]:
    absent = [case for case in choice.used if case not in loads]
    if absent and not (choice.for_service and choice.one_row_each):
        yield f"The file has no row of {first_few(absent, 4)} for this support"
    if not _has_live_load(choice):
        yield "The file has no live load, so the footing has none"
    if heavier := next(_too_heavy(loads, choice), ""):
        yield f"{heavier} is heavier than the cases that are used add up to; a case may be missing"
    uncombined = {"wind", "seismic"}.difference(*map(kinds_named, choice.used))
    lacking = [case for case in loads if choice.kinds[case] in uncombined]
    if choice.for_service and lacking:
        yield f"{first_few(lacking, 4)} is left out, and may be in no combination that is used"


def _has_live_load(choice: Choice) -> bool:
    """Assume live load in a combination that does not name its parts, such as `SLS 3`."""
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
