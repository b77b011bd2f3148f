"""How a triaxial cell and a shear box differ: their properties, keys and words.

Code elsewhere reads an attribute of `test.apparatus`, and does not ask whether it is a shear box.
"""

from dataclasses import dataclass
from typing import Literal

from geophi_tui.text.units import Kind


@dataclass(frozen=True, eq=False, kw_only=True)
class Apparatus:
    """How a specimen is loaded and measured, and the keys and words that go with that."""

    name: Literal["triaxial", "shear_box"]
    label: str

    has_fixed_plane: bool
    """Whether it forces the plane of failure, and so measures the stresses on that plane.

    If not, it measures principal stresses, which have Mohr circles and a plane angle.
    """
    measures_strain: bool
    """Whether a specimen's travel is an axial strain, as a fraction. If not, it is in mm."""
    is_taken_as_drained: bool
    """Whether drainage is assumed, since it can neither control nor measure pore pressure."""
    gives_residual: bool
    """Whether it shears far enough past the peak to give a residual strength."""
    has_rigid_walls: bool
    """Whether walls keep the specimen's shape. If not, it bulges, and may have a membrane."""
    shears_either_way: bool
    """Whether travel and load may have either sign. If not, the wrong sign means extension."""

    confining_key: str
    strength_key: str
    likely_extra_key: str
    """The field that a laboratory's sheet is most likely to add at the end of a row."""
    area_keys: tuple[str, ...]
    """The sizes that give a specimen's plan area. Any one will do."""
    span_keys: tuple[str, ...]
    """The sizes that travel is measured along. Any one will do."""
    strain_columns: tuple[str, ...]
    stress_columns: tuple[str, ...]
    ags_groups: tuple[str, str]
    """The AGS groups of an effective stress test, and of its stages."""

    span_words: str
    peak_words: str
    envelope_name: str
    confining_symbol: str
    strength_symbol: str
    travel_symbol: str
    volume_symbol: str
    travel_kind: Kind
    travel_scale: float
    """What travel is multiplied by, to give it in the stored unit of `travel_kind`."""


TRIAXIAL = Apparatus(
    name="triaxial",
    label="triaxial",
    has_fixed_plane=False,
    measures_strain=True,
    is_taken_as_drained=False,
    gives_residual=False,
    has_rigid_walls=False,
    shears_either_way=False,
    confining_key="cell_kpa",
    strength_key="deviator_kpa",
    likely_extra_key="plane_deg",
    area_keys=("diameter_mm",),
    span_keys=("height_mm",),
    strain_columns=("axial_strain_pct",),
    stress_columns=("deviator_kpa", "sigma1_kpa"),
    ags_groups=("TREG", "TRET"),
    span_words="the specimen's height",
    peak_words="peak deviator",
    envelope_name="effective",
    confining_symbol="σ3'",
    strength_symbol="q",
    travel_symbol="ε",
    volume_symbol="εv",
    travel_kind=Kind.PERCENT,
    travel_scale=100,
)
SHEAR_BOX = Apparatus(
    name="shear_box",
    label="shear box",
    has_fixed_plane=True,
    measures_strain=False,
    is_taken_as_drained=True,
    gives_residual=True,
    has_rigid_walls=True,
    shears_either_way=True,
    confining_key="normal_kpa",
    strength_key="shear_kpa",
    likely_extra_key="residual_kpa",
    area_keys=("side_mm", "diameter_mm"),
    span_keys=("side_mm", "diameter_mm"),
    strain_columns=(),
    stress_columns=("shear_kpa",),
    ags_groups=("SHBG", "SHBT"),
    span_words="the box's width",
    peak_words="peak shear",
    envelope_name="peak",
    confining_symbol="σ'",
    strength_symbol="τ",
    travel_symbol="displ",
    volume_symbol="settles",
    travel_kind=Kind.SIZE,
    travel_scale=1,
)


def apparatus_of(test_type: str | None) -> Apparatus:
    """Return the apparatus of a type of test. An unconfined test counts as triaxial."""
    return SHEAR_BOX if test_type == SHEAR_BOX.name else TRIAXIAL
