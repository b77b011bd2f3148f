"""Which force of a table is vertical, which way is down, and what acts along B and along L."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import sentence
from geophi_tui.exchange.loads.columns import VERTICALS, ColumnCases
from geophi_tui.exchange.questions import SKIP, Blank, one_of
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.exchange.tables.keyed_headings import name_and_unit
from geophi_tui.project.records.footing import LOAD_KEYS
from geophi_tui.text.errors import InputError

# By vertical axis, each force's key in an action and its sign. Moments are right-handed.
_BY_AXIS = {
    "z": {
        "fz": ("vertical_kn", 1),
        "fx": ("horizontal_b_kn", 1),
        "my": ("moment_b_knm", 1),
        "fy": ("horizontal_l_kn", 1),
        "mx": ("moment_l_knm", -1),
    },
    "y": {
        "fy": ("vertical_kn", 1),
        "fx": ("horizontal_b_kn", 1),
        "mz": ("moment_b_knm", -1),
        "fz": ("horizontal_l_kn", 1),
        "mx": ("moment_l_knm", 1),
    },
}
_IN_A_SCHEDULE = {
    "fz": "vertical_kn",
    "fx": "horizontal_b_kn",
    "fy": "horizontal_l_kn",
    "mx": "moment_b_knm",
    "my": "moment_l_knm",
}
_LEAST_RATIO = 2
_SHARE_OF_ONE_SIGN = 0.8
_DOWN = Blank("down", choices=one_of("positive", "negative"))

Weights = Sequence[Mapping[KeyedColumn, float]]
"""Each support's forces under the structure's weight, by column."""


class Axes(NamedTuple):
    """Each column's key in an action and its sign, and the axis that is `up`, if any."""

    roles: Mapping[KeyedColumn, tuple[str, int]]
    up: str
    down: str

    def load_of(self, values: Mapping[KeyedColumn, float]) -> dict[str, float]:
        roles = self.roles.items()
        return {key: sign * values[c] + 0.0 for c, (key, sign) in roles if c in values}

    @property
    def blanks(self) -> list[Blank]:
        down = replace(_DOWN, taken=self.down)
        return [Blank("up", choices=one_of("y", "z"), taken=self.up), down] if self.up else [down]

    def in_words(self, table: KeyedTable) -> str:
        def named(*keys: str) -> str:
            found = ((c, sign) for c, (key, sign) in self.roles.items() if key in keys)
            return " and ".join(("-" if sign < 0 else "") + _short_name(c) for c, sign in found)

        vertical = named("vertical_kn").lstrip("-")
        clauses = [f"{self.up.upper()} is up"] if self.up else []
        clauses.append(f"a {self.down} {vertical} presses down")
        for side in "bl":
            if names := named(f"horizontal_{side}_kn", f"moment_{side}_knm"):
                clauses.append(f"along {side.upper()}: {names}")
        torsion = table.column(f"m{self.up}")
        if torsion and torsion not in self.roles:
            clauses.append(f"torsion, {_short_name(torsion)}, is left out")
        return sentence("; ".join(clauses))


def _short_name(column: KeyedColumn) -> str:
    return name_and_unit(column.title)[0] or column.name


def names_axes(table: KeyedTable) -> bool:
    """Tell a table whose vertical load is headed by its axis from a schedule of `Gk` and `Mx`."""
    verticals = table.all_of(*VERTICALS)
    if verticals:
        by_axis = all(column.by_heading in ("fy", "fz") for column in verticals)
    else:
        by_axis = table.has("fy", "fz")
    plain = any(not c.chosen for c in table.all_of("horizontal_b_kn", "horizontal_l_kn"))
    return by_axis and not plain


def use_schedule_keys(table: KeyedTable, cases: ColumnCases) -> None:
    """Give Mx and the like their meaning in a schedule, where each acts along its axis."""
    for column in table.all_of("mz"):
        if cases.get(column) in map(cases.get, table.all_of("mx", "moment_b_knm")):
            choices = {SKIP: "if it is torsion", "moment_l_knm": "if it overturns along L"}
            raise table.ask(f"is {column.name} torsion?", column.blank(choices))
        column.key = "moment_b_knm"
    for column in table.all_of(*_IN_A_SCHEDULE):
        column.key = _IN_A_SCHEDULE[column.key]


def axes_of(table: KeyedTable, weights: Weights) -> Axes:
    """Work out the axes. A column that the user has given a key keeps that key and its sign."""
    up = _up(table, weights) if names_axes(table) else ""
    roles = {column: (column.key, 1) for column in table.all_of(*LOAD_KEYS)}
    for column in table.all_of(*_BY_AXIS.get(up, ())):
        roles[column] = _BY_AXIS[up][column.key]
    for key in LOAD_KEYS:
        rivals = [column for column, (given, _) in roles.items() if given == key]
        if len(rivals) > 1:
            cause = f"{rivals[0].name} and {rivals[1].name} both give {key}"
            raise table.ask(cause, *(c.blank(one_of(SKIP)) for c in rivals), any_one=True)
    vertical = next((column for column, (key, _) in roles.items() if key == "vertical_kn"), None)
    if vertical is None:
        raise InputError(f"{table.cells.title}: {up.upper()} is up, but there is no F{up.upper()}")
    down = table.options.down or _down(table, vertical, weights)
    roles[vertical] = ("vertical_kn", 1 if down == "positive" else -1)
    return Axes(roles, up, down)


def _up(table: KeyedTable, weights: Weights) -> str:
    """Find the vertical axis, whose force is large and of one sign under the dead load."""
    if vertical := table.column("vertical_kn"):
        return vertical.by_heading[1]
    if table.options.up:
        return table.options.up
    columns = {axis: column for axis in "xyz" if (column := table.column(f"f{axis}"))}
    forces = {axis: [w.get(column, 0) for w in weights] for axis, column in columns.items()}
    candidates = [axis for axis in "yz" if axis in columns]
    for axis in candidates:
        others = max((sum(map(abs, forces[each])) for each in forces if each != axis), default=0)
        dominates = abs(sum(forces[axis])) > _LEAST_RATIO * others
        if dominates or "vertical" in columns[axis].over.lower():
            return axis
    choices = {axis: f"F{axis.upper()} is vertical" for axis in candidates}
    raise table.ask("it is not clear which axis is vertical", Blank("up", choices=choices))


def _down(table: KeyedTable, vertical: KeyedColumn, weights: Weights) -> str:
    values = [weight.get(vertical, 0) for weight in weights]
    if abs(sum(values)) >= _SHARE_OF_ONE_SIGN * sum(map(abs, values)):
        return "negative" if sum(values) < 0 else "positive"
    cause = f"{vertical.name} is both + and - under the dead load; which sign is downward?"
    raise table.ask(cause, _DOWN)
