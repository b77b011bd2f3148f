"""The two quantities of a correlation: what they are called, and a test's value of each."""

from typing import NamedTuple

from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.records import Borehole, Correlation, Soil
from geophi_tui.project.records.correlation import DRAWN
from geophi_tui.text.display import Display
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

NEAR_M = 1.0


class Axis(NamedTuple):
    """`factor` times a shown value is the stored one. Without a `display`, it is as typed."""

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
        return self.number(value, extra) + unit * (value is not None)


def _axis(label: str) -> Axis:
    name, bracket, unit = label.rstrip(") ").rpartition("(")
    return Axis(name.strip(), unit.strip()) if bracket and name.strip() else Axis(label, "")


def axes_of(record: Correlation, display: Display) -> tuple[Axis, Axis]:
    if not record.labelled:
        return Axis("φ", "°"), Axis(
            "SBC", display.unit(Kind.STRESS), display.factor(Kind.STRESS), display
        )
    x, y = DRAWN.get(record.x_from, record.x_label), DRAWN.get(record.y_from, record.y_label)
    return _axis(x or "x"), _axis(y or "y")


def _limits(
    test: ShearResult, soil: Soil | None, hole: Borehole | None
) -> tuple[float | None, float | None]:
    depth = test.record.depth_m
    if hole and depth is not None:
        rows = [
            (abs(r.depth_m - depth), r)
            for r in hole.lab
            if r.liquid_limit_pct
            and r.depth_m is not None
            and hole.layer_at(r.depth_m) is hole.layer_at(depth)
        ]
        if near := [pair for pair in rows if pair[0] <= NEAR_M]:
            row = min(near, key=lambda pair: pair[0])[1]
            return row.liquid_limit_pct, row.plastic_limit_pct
    return (soil.liquid_limit_pct, soil.plastic_limit_pct) if soil else (None, None)


def values_of(
    test: ShearResult, soil: Soil | None, hole: Borehole | None
) -> dict[str, float | None]:
    """Limits and N are the nearest in its layer, within 1 m; limits may also be its soil's."""
    depth, line, (liquid, plastic) = test.record.depth_m, test.effective, _limits(test, soil, hole)
    blows = [
        (abs(t.depth_m - depth), t.n)
        for t in (hole.spt if hole else ())
        if hole
        and depth is not None
        and t.depth_m is not None
        and t.n is not None
        and not t.refusal
        if abs(t.depth_m - depth) <= NEAR_M and hole.layer_at(t.depth_m) is hole.layer_at(depth)
    ]

    def of_specimens(key: str) -> float | None:
        found = [value for s in test.used if (value := getattr(s.state, key)) is not None]
        return mean(found) if found else None

    return {
        "phi": line.phi_deg if line else None,
        "c": line.c_kpa if line else None,
        "su": test.su_kpa,
        "pi": liquid - plastic if liquid and plastic else None,
        "ll": liquid,
        "w": of_specimens("water_content_pct"),
        "dry_density": of_specimens("dry_density_mg_m3"),
        "depth": depth,
        "n": min(blows)[1] if blows else None,
    }
