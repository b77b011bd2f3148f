"""Which force of a table is vertical, which way is down, and what acts along B and along L."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import sentence
from geophi_tui.exchange.loads.columns import VERTICALS
from geophi_tui.exchange.questions import SKIP, Blank, one_of
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.exchange.tables.keyed_headings import name_and_unit
from geophi_tui.project.records.footing import LOAD_KEYS
from geophi_tui.text.errors import InputError

# Moments turn about their axes by the right hand. Each entry is a key and its sign.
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
_TIMES_THE_OTHERS = 2
_OF_ONE_SIGN = 0.8
_DOWN = Blank("down", choices=one_of("positive", "negative"))

Weights = Sequence[Mapping[KeyedColumn, float]]
"""For each support, what its columns hold under the load that is always there."""


class Axes(NamedTuple):
    """`parts` gives each column its key in an action and its sign. `up` is "" in a schedule."""

    parts: Mapping[KeyedColumn, tuple[str, int]]
    up: str
    down: str

    def load_of(self, values: Mapping[KeyedColumn, float]) -> dict[str, float]:
        known = (column for column in self.parts if column in values)
        return {self.parts[c][0]: self.parts[c][1] * values[c] + 0.0 for c in known}

    @property
    def blanks(self) -> list[Blank]:
        down = replace(_DOWN, taken=self.down)
        return [Blank("up", choices=one_of("y", "z"), taken=self.up), down] if self.up else [down]

    def in_words(self, table: KeyedTable) -> str:
        def named(*keys: str) -> str:
            found = ((c, sign) for c, (key, sign) in self.parts.items() if key in keys)
            return " and ".join(("-" if sign < 0 else "") + _bare(column) for column, sign in found)

        vertical = named("vertical_kn").lstrip("-")
        clauses = [f"{self.up.upper()} is up"] if self.up else []
        clauses.append(f"a {self.down} {vertical} presses down")
        for side, keys in (
            ("B", ("horizontal_b_kn", "moment_b_knm")),
            ("L", ("horizontal_l_kn", "moment_l_knm")),
        ):
            if names := named(*keys):
                clauses.append(f"along {side}: {names}")
        torsion = table.column(f"m{self.up}")
        if torsion and torsion not in self.parts:
            clauses.append(f"torsion, {_bare(torsion)}, is left out")
        return sentence("; ".join(clauses))


def _bare(column: KeyedColumn) -> str:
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


def as_in_a_schedule(table: KeyedTable, cases: Mapping[KeyedColumn, str]) -> None:
    """Give Mx and its like the meaning that they have in a schedule: they act along their axis."""
    for column in table.all_of("mz"):
        rivals = [
            c for c in table.all_of("mx", "moment_b_knm") if cases.get(c) == cases.get(column)
        ]
        if rivals:
            choices = {SKIP: "if it is torsion", "moment_l_knm": "if it overturns along L"}
            raise table.ask(f"is {column.name} torsion?", column.blank(choices))
        column.key = "moment_b_knm"
    for column in table.all_of(*_IN_A_SCHEDULE):
        column.key = _IN_A_SCHEDULE[column.key]


def axes_of(table: KeyedTable, weights: Weights) -> Axes:
    """A column that the user has given a key keeps it, with its sign as it stands."""
    up = _up(table, weights) if names_axes(table) else ""
    parts = {column: (column.key, 1) for column in table.all_of(*LOAD_KEYS)}
    for column in table.all_of(*_BY_AXIS.get(up, ())):
        parts[column] = _BY_AXIS[up][column.key]
    for key in LOAD_KEYS:
        rivals = [column for column, (own, _) in parts.items() if own == key]
        if len(rivals) > 1:
            cause = f"{rivals[0].name} and {rivals[1].name} both give {key}"
            raise table.ask(cause, *(c.blank(one_of(SKIP)) for c in rivals), any_one=True)
    vertical = next((column for column, (key, _) in parts.items() if key == "vertical_kn"), None)
    if vertical is None:
        raise InputError(f"{table.cells.title}: {up.upper()} is up, but there is no F{up.upper()}")
    down = table.options.down or _down(table, vertical, weights)
    parts[vertical] = ("vertical_kn", 1 if down == "positive" else -1)
    return Axes(parts, up, down)


def _up(table: KeyedTable, weights: Weights) -> str:
    """The vertical force is the one that is large, and of one sign, under the dead load."""
    if vertical := table.column("vertical_kn"):
        return vertical.by_heading[1]
    if table.options.up:
        return table.options.up
    columns = {axis: column for axis in "xyz" if (column := table.column(f"f{axis}"))}
    totals = {axis: abs(sum(w.get(c, 0) for w in weights)) for axis, c in columns.items()}
    sizes = {axis: sum(abs(w.get(c, 0)) for w in weights) for axis, c in columns.items()}
    candidates = [axis for axis in "yz" if axis in columns]
    for axis in candidates:
        others = max((size for other, size in sizes.items() if other != axis), default=0)
        if "vertical" in columns[axis].over.lower() or totals[axis] > _TIMES_THE_OTHERS * others:
            return axis
    choices = {axis: f"F{axis.upper()} is vertical" for axis in candidates}
    raise table.ask("it is not clear which axis is vertical", Blank("up", choices=choices))


def _down(table: KeyedTable, vertical: KeyedColumn, weights: Weights) -> str:
    values = [weight.get(vertical, 0) for weight in weights]
    if abs(sum(values)) >= _OF_ONE_SIGN * sum(map(abs, values)):
        return "negative" if sum(values) < 0 else "positive"
    cause = f"{vertical.name} is both + and - under the dead load; which sign is downward?"
    raise table.ask(cause, _DOWN)
