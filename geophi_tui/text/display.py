"""Results in the project's display units, with sensible digits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind, System, shown_unit

NONE = "–"

# Decimals in the stored unit; a larger display unit gets one more for each power of ten.
_DECIMALS = {
    Kind.NUMBER: 3,
    Kind.STRESS: 1,
    Kind.MODULUS: -2,
    Kind.LENGTH: 2,
    Kind.SIZE: 1,
    Kind.AREA: 2,
    Kind.FORCE: 1,
    Kind.RUN_FORCE: 1,
    Kind.MOMENT: 1,
    Kind.RUN_MOMENT: 1,
    Kind.LOAD: 1,
    Kind.LINE_LOAD: 2,
    Kind.UNIT_WEIGHT: 2,
    Kind.DENSITY: 2,
    Kind.VOLUME: 2,
    Kind.ANGLE: 1,
    Kind.PERCENT: 1,
}


def fixed(value: float | None, decimals: int) -> str:
    """Write a number with so many decimals, or a dash if there is none. It never gives -0.0."""
    if value is None or not math.isfinite(value):
        return NONE
    if abs(value) >= 1e12:
        return f"{value:.3g}"
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}"


def counted(n: int, noun: str) -> str:
    return f"{n} {noun}{'' if n == 1 else 's'}"


def percent(utilisation: float) -> str:
    """Give a utilisation in per cent, so that a failure never rounds to 100."""
    share = 100 * utilisation
    return f"{max(share, 100.1):.1f}" if 100 + 1e-7 < share < 100.5 else f"{share:.0f}"


def joined_with_and(words: Sequence[str]) -> str:
    """Write, for example, "width, depth and unit weight"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def first_few(items: Sequence[object], most: int) -> str:
    """List up to `most` names or numbers, and count the rest."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


@dataclass(frozen=True)
class Display:
    """Writes stored values in a system's units. `extra` asks for that many more decimals."""

    system: System = "si"

    def unit(self, kind: Kind) -> str:
        return shown_unit(kind, self.system).symbol

    def factor(self, kind: Kind) -> float:
        return shown_unit(kind, self.system).factor

    def number(self, value: float | None, kind: Kind, extra: int = 0) -> str:
        factor = self.factor(kind)
        decimals = _DECIMALS[kind] + extra + math.ceil(math.log10(factor) - 0.25)
        if kind is Kind.STRESS and factor < 0.1:
            decimals -= 1
        return fixed(None if value is None else value / factor, max(0, decimals))

    def quantity(self, value: float | None, kind: Kind, extra: int = 0) -> str:
        number, unit = self.number(value, kind, extra), self.unit(kind)
        if number == NONE or not unit:
            return number
        return number + unit if kind is Kind.ANGLE else f"{number} {unit}"

    def figure(self, value: float, kind: Kind) -> str:
        """Give a value to three figures, or a depth to four, with no trailing zeros."""
        return plain(value / self.factor(kind), 4 if kind is Kind.LENGTH else 3)

    def brief(self, value: float, kind: Kind) -> str:
        """Give a value as `figure` does, with its unit."""
        space = "" if kind is Kind.ANGLE else " "
        return f"{self.figure(value, kind)}{space}{self.unit(kind)}".rstrip()

    def stress(self, value: float | None, extra: int = 0) -> str:
        return self.quantity(value, Kind.STRESS, extra)

    def angle(self, value: float | None, extra: int = 0) -> str:
        return self.quantity(value, Kind.ANGLE, extra)

    def length(self, value: float | None) -> str:
        return self.quantity(value, Kind.LENGTH)

    def label(self, name: str, kind: Kind) -> str:
        return f"{name} ({self.unit(kind)})"
