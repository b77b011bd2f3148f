"""The units of printed equations.

All derive from one unit of force and one of length, so that no line needs a conversion factor.
"""

from dataclasses import dataclass
from functools import cached_property

from geophi_tui.mechanics.steps import Dimension
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind, System, Unit, unit_named

_FORCE_AND_LENGTH: dict[System, tuple[str, str]] = {
    "si": ("kN", "m"),
    "tonne": ("t", "m"),
    "kgf": ("kg", "cm"),
    "us": ("lb", "ft"),
}


@dataclass(frozen=True)
class WorkingUnits:
    """A system's units. On a strip, areas, forces and moments are `per_run`."""

    display: Display
    per_run: bool = False

    @cached_property
    def by_dimension(self) -> dict[Dimension, Unit]:
        force, length = _FORCE_AND_LENGTH[self.display.system]
        kn, m = unit_named(force, Kind.FORCE).factor, unit_named(length, Kind.LENGTH).factor
        size, mm = self.display.unit(Kind.SIZE), self.display.factor(Kind.SIZE)
        stress, kpa = self.display.unit(Kind.STRESS), kn / m**2
        run, run_m = (f"/{length}", m) if self.per_run else ("", 1.0)
        return {
            "number": Unit("", 1.0),
            "percentage": Unit("%", 1.0),
            "angle": Unit("°", 1.0),
            "length": Unit(length, m),
            "area": Unit(f"{length}²{run}", m**2 / run_m),
            "force": Unit(f"{force}{run}", kn / run_m),
            "moment": Unit(f"{force}·{length}{run}", kn * m / run_m),
            "line force": Unit(f"{force}/{length}", kn / m),
            "stress": Unit(stress, kpa),
            "unit weight": Unit(f"{force}/{length}³", kn / m**3),
            "compressibility": Unit(f"{length}²/{force}", 1 / kpa),
            "size": Unit(size, mm),
            "size per length": Unit("", mm / m),
            "size per stress": Unit(f"{size} per {stress}", mm / kpa),
        }

    @property
    def in_words(self) -> str:
        force, length = _FORCE_AND_LENGTH[self.display.system]
        return f"{force}, {length} and {self.display.unit(Kind.STRESS)}"
