"""Loads as the actions of a footing: ranges, loads that act both ways, and alternatives."""

from collections.abc import Mapping, Sequence
from itertools import product

from geophi_tui.exchange.loads.case_names import CaseKind
from geophi_tui.project.records import Action, Doubt
from geophi_tui.project.records.footing import LOAD_KEYS, WIND_GROUP, ActionKind
from geophi_tui.text.numbers import plain

Forces = Mapping[str, float]
"""Forces and moments by the keys of an action. One that is absent is 0."""

SEISMIC = Doubt(
    "seismic",
    "The seismic loads are checked as if they were static. Bearing in an earthquake and "
    "liquefaction are not checked",
)
_SEISMIC_GROUP = "seismic"
_WIND_ONE_WAY = Doubt(
    "wind_one_way", "The file gives wind from one side only, so the other side is not checked"
)

_DIRECTIONS = (
    ("vertical_kn",),
    ("horizontal_b_kn", "moment_b_knm"),
    ("horizontal_l_kn", "moment_l_knm"),
)


def corners(loads: Sequence[Forces]) -> list[Forces]:
    """List the loads that could be worst, if each force may lie anywhere in its range.

    A horizontal force and its moment reach their ends together.
    """
    low = {key: min(load.get(key, 0) for load in loads) for key in LOAD_KEYS}
    high = {key: max(load.get(key, 0) for load in loads) for key in LOAD_KEYS}
    ends = ([{k: high[k] for k in keys}, {k: low[k] for k in keys}] for keys in _DIRECTIONS)
    return distinct([down | along_b | along_l for down, along_b, along_l in product(*ends)])


def opposite(load: Forces) -> Forces:
    return {key: -value for key, value in load.items()}


def distinct(loads: Sequence[Forces]) -> list[Forces]:
    trimmed = ({key: load[key] for key in LOAD_KEYS if load.get(key)} for load in loads)
    return list({tuple(load.items()): load for load in trimmed}.values())


def minus(load: Forces, other: Forces) -> Forces:
    return {key: float(plain(load.get(key, 0) - other.get(key, 0))) for key in LOAD_KEYS}


def _action(name: str, load: Forces, kind: ActionKind = "variable", group: str = "") -> Action:
    vertical, along_b, along_l, moment_b, moment_l = (load.get(key) or None for key in LOAD_KEYS)
    return Action(name, kind, vertical, along_b, along_l, moment_b, moment_l, group)


def alternatives(name: str, loads: Sequence[Forces], group: str) -> list[Action]:
    """Make variable actions that never act together, numbered if there are several."""
    acting = [load for load in distinct(loads) if load]
    if len(acting) == 2 and acting[0] == opposite(acting[1]):
        names = [f"{name} +", f"{name} -"]
    elif len(acting) > 1:
        names = [f"{name} ({number})" for number in range(1, len(acting) + 1)]
    else:
        names = [name] * len(acting)
    return [_action(each, load, group=group) for each, load in zip(names, acting, strict=True)]


def actions_of_case(name: str, kind: CaseKind, loads: Sequence[Forces]) -> list[Action]:
    """Make the actions of a basic case. `loads` are its steps, of which one acts at a time."""
    if kind == "wind":
        return alternatives(name, loads, WIND_GROUP)
    if kind == "seismic":
        return alternatives(name, [*loads, *map(opposite, loads)], _SEISMIC_GROUP)
    if kind == "variable":
        return alternatives(name, loads, name if len(loads) > 1 else "")
    least = min(loads, key=lambda load: load.get("vertical_kn", 0))
    always = [_action(name, least, "permanent")] if any(least.values()) else []
    return always + alternatives(f"{name}, more", [minus(load, least) for load in loads], name)


def doubts_about(actions: Sequence[Action]) -> list[Doubt]:
    doubts = [SEISMIC] if any(action.group == _SEISMIC_GROUP for action in actions) else []
    return [*doubts, _WIND_ONE_WAY] if _has_one_way_wind(actions) else doubts


def _has_one_way_wind(actions: Sequence[Action]) -> bool:
    """Tell whether some wind has no other that pushes, turns or lifts the other way."""
    winds = [
        [getattr(a, key) or 0.0 for key in LOAD_KEYS] for a in actions if a.group == WIND_GROUP
    ]

    def opposed(wind: list[float], other: list[float]) -> bool:
        # The vertical load decides only where nothing else acts, since wind mostly lifts.
        start = 1 if any(wind[1:]) else 0
        along = sum(a * b for a, b in zip(wind[start:], other[start:], strict=True))
        return along < -0.5 * sum(force**2 for force in wind[start:])

    return any(not any(opposed(wind, other) for other in winds) for wind in winds)
