"""A borehole's log as data, for any renderer. Depths are in the display unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geophi_tui.project.records.soil import SoilKind

FULL_N = 50
"""The N at which an SPT's bar is full."""


class LoggedLayer(NamedTuple):
    top: float
    base: float
    soil: str
    description: str
    kind: SoilKind | None

    @property
    def words(self) -> str:
        """Its soil and then its description, less any lead that only repeats the name."""
        description = " ".join(self.description.split())
        lead, _, rest = description.partition(":")
        if lead.lower() == self.soil.lower():
            description = rest.strip()
        return ": ".join(filter(None, (self.soil, description))) or "No soil"


class LoggedSpt(NamedTuple):
    depth: float
    n: float | None
    refusal: bool
    energy_pct: float | None = None

    @property
    def words(self) -> str:
        count = "?" if self.n is None else f"{self.n:g}"
        return f">{count}" if self.refusal else count


class LoggedValue(NamedTuple):
    """A strength at a depth, in a few characters, such as `su 22`."""

    depth: float
    words: str


class LoggedWater(NamedTuple):
    """A water level. It is `in_use` if footings are checked with it, and otherwise only seen."""

    depth: float
    words: str
    in_use: bool


class LoggedFooting(NamedTuple):
    """A footing's base, and the depth to which it loads the ground."""

    name: str
    depth: float
    loads_to: float


@dataclass(frozen=True)
class Log:
    """One borehole. `values_title` heads the `values`, and a log cut short `goes_on_to` a depth.

    If it `is_of_a_footing`, that footing is drawn even where little else has room.
    """

    name: str
    unit: str
    layers: Sequence[LoggedLayer]
    spts: Sequence[LoggedSpt] = ()
    water: Sequence[LoggedWater] = ()
    values: Sequence[LoggedValue] = ()
    values_title: str = ""
    footings: Sequence[LoggedFooting] = ()
    goes_on_to: float | None = None
    is_of_a_footing: bool = False


@dataclass(frozen=True)
class CrossSection:
    """A footing in its ground. The `log` has that one footing, and its design values as `values`.

    `load` and `size` are in words.
    """

    log: Log
    width: float
    size: str
    load: str = ""
