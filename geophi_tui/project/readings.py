"""A specimen's raw readings: comma-separated rows under a header, kept as text until needed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from geophi_tui.project.fields import Field
from geophi_tui.project.records.shear import BOX, CONFINED, CYLINDER
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind


def _column(key: str, short: str, label: str, kind: Kind, only: tuple[str, ...] = ()) -> Field:
    return Field(
        label, "As read; zeros and corrections follow.", kind, short=short, only=only, key=key
    )


COLUMNS = {
    column.key: column
    for column in (
        _column("displacement_mm", "displ", "Displacement", Kind.SIZE),
        _column("dial_div", "dial", "Displacement dial", Kind.NUMBER),
        _column("axial_strain_pct", "strain", "Axial strain", Kind.PERCENT, CYLINDER),
        _column("load_n", "load", "Load", Kind.LOAD),
        _column("ring_div", "ring", "Proving ring dial", Kind.NUMBER),
        _column("deviator_kpa", "deviator", "Deviator stress", Kind.STRESS, CYLINDER),
        _column("sigma1_kpa", "σ1", "Axial stress σ1", Kind.STRESS, CYLINDER),
        _column("shear_kpa", "shear", "Shear stress", Kind.STRESS, BOX),
        _column("pore_kpa", "pore", "Pore pressure", Kind.STRESS, CONFINED),
        _column("excess_pore_kpa", "excess", "Excess pore pressure", Kind.STRESS, CONFINED),
        _column("volume_change_cm3", "volume", "Volume change", Kind.VOLUME, CYLINDER),
        _column("volume_strain_pct", "εv", "Volumetric strain", Kind.PERCENT, CYLINDER),
        _column("vertical_mm", "vertical", "Vertical displacement", Kind.SIZE, BOX),
        _column("cell_kpa", "cell", "Cell pressure", Kind.STRESS, CONFINED),
        _column("sigma3_effective_kpa", "σ3'", "Effective σ3'", Kind.STRESS, CONFINED),
        _column("mean_effective_kpa", "p'", "Mean effective stress", Kind.STRESS, CONFINED),
        _column("mean_total_kpa", "p", "Mean total stress", Kind.STRESS, CONFINED),
        _column("normal_kpa", "normal", "Normal stress", Kind.STRESS, BOX),
    )
}


def format_row(values: Iterable[float | None]) -> str:
    return ",".join("" if value is None else plain(value, 15) for value in values)


@dataclass(frozen=True)
class Readings:
    """The text, split into its header and lines. Edits leave the other lines as they were."""

    keys: tuple[str, ...]
    lines: tuple[str, ...]

    @property
    def text(self) -> str:
        return "\n".join((",".join(self.keys), *self.lines, "")) if self.keys else ""

    def cells(self, row: int) -> list[str]:
        typed = self.lines[row].split(",") if row < len(self.lines) else []
        cells = [cell.strip() for cell in typed]
        return cells + [""] * (len(self.keys) - len(cells))

    def spliced(self, start: int, stop: int, lines: Sequence[str]) -> "Readings":
        return replace(self, lines=(*self.lines[:start], *lines, *self.lines[stop:]))

    def with_columns(self, keys: Sequence[str]) -> "Readings":
        """Return the same rows under another header. Only an empty column can be dropped."""
        rows = [dict(zip(self.keys, self.cells(n), strict=False)) for n in range(len(self.lines))]
        for key in self.keys:
            if key not in keys and any(row[key] for row in rows):
                name = COLUMNS[key].label if key in COLUMNS else key
                raise InputError(f"{name} holds readings; clear them before removing the column")
        lines = tuple(",".join(row.get(key, "") for key in keys) for row in rows)
        return Readings(tuple(keys), lines)


@lru_cache(maxsize=8)
def split_readings(text: str) -> Readings:
    header, *lines = [line for line in text.split("\n") if line.strip()] or [""]
    return Readings(tuple(key.strip() for key in header.split(",")) if header else (), tuple(lines))
