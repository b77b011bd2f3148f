"""The two quantities of a correlation: what they are called, and a test's value of each."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.records import Borehole, Correlation, LabResult, Soil, Spt
from geophi_tui.project.records.correlation import DRAWN
from geophi_tui.text.display import Display
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

NEAR_M = 1.0

DrawnValues = dict[str, float | None]
_Row = TypeVar("_Row", Spt, LabResult)


class Axis(NamedTuple):
    """One quantity of a correlation. A shown value, times `factor`, is the stored one.

    With no `display`, it is shown as it was typed.
    """

    name: str
    unit: str
    factor: float = 1.0
    display: Display | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def number(self, value: float | None, extra: int = 0) -> str:
        if self.display or value is None:
            return (self.display or Display()).number(value, Kind.STRESS, extra)
        return plain(value, 4)

    def quantity(self, value: float | None, extra: int = 0) -> str:
        unit = self.unit if self.unit == "°" else f" {self.unit}".rstrip()
        return self.number(value, extra) + ("" if value is None else unit)


def _axis(label: str) -> Axis:
    name, bracket, unit = label.rstrip(") ").rpartition("(")
    return Axis(name.strip(), unit.strip()) if bracket and name.strip() else Axis(label, "")


def axes_of(record: Correlation, display: Display) -> tuple[Axis, Axis]:
    if not record.labelled:
        sbc = Axis("SBC", display.unit(Kind.STRESS), display.factor(Kind.STRESS), display)
        return Axis("φ", "°"), sbc
    x, y = DRAWN.get(record.x_from, record.x_label), DRAWN.get(record.y_from, record.y_label)
    return _axis(x or "x"), _axis(y or "y")


def _near(rows: Sequence[_Row], hole: Borehole, depth: float) -> list[tuple[float, _Row]]:
    """List the rows in the same layer as a depth and within 1 m of it, with their distances."""
    layer = hole.layer_at(depth)
    distances = [(abs(r.depth_m - depth), r) for r in rows if r.depth_m is not None]
    return [(d, r) for d, r in distances if d <= NEAR_M and hole.layer_at(r.depth_m) is layer]


def _mean_state(test: ShearResult, key: str) -> float | None:
    found = [value for s in test.used if (value := getattr(s.state, key)) is not None]
    return mean(found) if found else None


def values_of(test: ShearResult, soil: Soil | None, hole: Borehole | None) -> DrawnValues:
    """Return a test's values. N and limits are the nearest logged; limits may be its soil's."""
    depth, line, n = test.record.depth_m, test.effective, None
    limits: Soil | LabResult = soil or LabResult()
    if hole and depth is not None:
        if rows := _near([row for row in hole.lab if row.liquid_limit_pct], hole, depth):
            limits = min(rows, key=lambda pair: pair[0])[1]
        spts = _near([t for t in hole.spt if t.n is not None and not t.refusal], hole, depth)
        n = min((distance, t.n) for distance, t in spts)[1] if spts else None
    liquid, plastic = limits.liquid_limit_pct, limits.plastic_limit_pct
    return {
        "phi": line.phi_deg if line else None,
        "c": line.c_kpa if line else None,
        "su": test.su_kpa,
        "pi": liquid - plastic if liquid and plastic else None,
        "ll": liquid,
        "w": _mean_state(test, "water_content_pct"),
        "dry_density": _mean_state(test, "dry_density_mg_m3"),
        "depth": depth,
        "n": n,
    }
