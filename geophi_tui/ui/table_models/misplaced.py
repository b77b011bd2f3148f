"""Noticing a number that starts a second specimen, but may have been meant for the first.

Enter passes over a plane angle or a residual stress until some row has one. A technician whose
sheet gives one may type it all the same, and it then falls in the first cell of the next row.
"""

import math

from geophi_tui.project.records import ShearTest, Specimen

_LIKELY_PLANES_DEG = (15, 85)
"""This allows for a sheet that gives the angle from the axis of the specimen."""
_STEPS_UP = (1.5, 2, 2.5, 3, 4, 5)
_STEP_DOWN = 0.5
"""The usual ratios of the stress on a second specimen to that on the first."""
_STEP_TOLERANCE = 0.005


def could_end_the_row(first: Specimen, key: str, value: float) -> bool:
    """Tell whether a value is a likely one for the skipped field of the first specimen."""
    if key == "residual_kpa":
        return first.shear_kpa is not None and value <= first.shear_kpa
    least, greatest = _LIKELY_PLANES_DEG
    return least <= value <= greatest


def is_usual_next_stress(test: ShearTest, value: float) -> bool:
    """Tell whether a second cell pressure or normal stress is a usual one, as 50 is after 25."""
    first = test.specimen[0].cell_kpa or test.specimen[0].normal_kpa
    if not first:
        return False
    # After 100, 50 is a likely residual, or angle of a UU test. It is too flat for a CD or CU test.
    steps = (_STEP_DOWN, *_STEPS_UP) if test.type in ("cd", "cu") else _STEPS_UP
    return any(math.isclose(value / first, step, rel_tol=_STEP_TOLERANCE) for step in steps)
