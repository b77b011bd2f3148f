"""What the user has said about the files of an import."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from geophi_tui.project.records import FORMAT, Project
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.text.units import Kind

TableKind = Literal["tests", "readings", "layers", "spts", "loads", "pairs"]


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file leaves open, and the `project` that it goes into.

    `columns` maps a heading, or a number from 1, to `QUANTITY[:UNIT]`. `settings` are keys for all
    that is imported. `specimen` is the row of `test` that takes readings. A log that names no hole
    is of `hole`. With `pairs`, a table that is not known is of a correlation.

    Loads make footings that are `like` one, or else like the one `selected` on the Footings screen:
    that is "" if the screen is empty, and None elsewhere. `cases` gives load cases their kinds,
    `up` is the vertical axis, and `down` is the sign of a load that presses on the ground.
    Pasted cells that give no unit take that of the grid, for the kinds of quantity `on_grid`.
    """

    type: TestType | None = None
    test: str = ""
    specimen: int | None = None
    correlation: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    decimal: DecimalMark | None = None
    sheet: str = ""
    swap_pore: bool = False
    kind: TableKind | None = None
    hole: str = ""
    pairs: bool = False
    like: str = ""
    selected: str | None = None
    cases: Mapping[str, str] = field(default_factory=dict)
    up: Literal["y", "z"] | None = None
    down: Literal["positive", "negative"] | None = None
    on_grid: frozenset[Kind] = frozenset()
    project: Project = field(default_factory=lambda: Project(FORMAT))

    def into(self, project: Project) -> "Options":
        """Aim the options at a project. Files added to an existing test take its type."""
        existing = next((test.type for test in project.test if test.id == self.test), None)
        return replace(self, project=project, type=self.type or existing)
