"""The public function, which takes a large sweep through the equation a block at a time."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.capacity import BearingCapacity, as_arrays, solve, unused_options
from geophi_tui.mechanics.bearing.problem import (
    MethodName,
    Problem,
    SafetyBasis,
    Shape,
    ShearMode,
    check_choices,
)
from geophi_tui.mechanics.errors import CalculationError

# Blocks of this many footings stay in the processor's cache, and need no fresh memory each.
BLOCK = 15_000

_WORKING = ("factors", "terms_kpa")


def bearing_capacity(
    *,
    width_m: ArrayLike,
    depth_m: ArrayLike,
    unit_weight_kn_m3: ArrayLike,
    method: MethodName = "is6403",
    shape: Shape = "strip",
    length_m: ArrayLike | None = None,
    c_kpa: ArrayLike | None = None,
    phi_deg: ArrayLike | None = None,
    su_kpa: ArrayLike | None = None,
    saturated_unit_weight_kn_m3: ArrayLike | None = None,
    water_depth_m: ArrayLike | None = None,
    shear_mode: ShearMode | None = None,
    void_ratio: ArrayLike | None = None,
    depth_factors: bool | None = None,
    safety_factor: ArrayLike = 3.0,
    safety_on: SafetyBasis = "net",
    vertical_kn: ArrayLike | None = None,
    horizontal_b_kn: ArrayLike = 0.0,
    horizontal_l_kn: ArrayLike = 0.0,
    eccentricity_b_m: ArrayLike = 0.0,
    eccentricity_l_m: ArrayLike = 0.0,
) -> BearingCapacity[Any]:
    """Solve gross = c Nc sc dc ic + q Nq sq dq iq + 0.5 gamma B' Ngamma sgamma dgamma igamma.

    The arguments are the footing keys of the project file, and numbers broadcast as numpy arrays.
    Give `phi_deg` (0 to 50; `c_kpa` is then 0 if absent) or `su_kpa`. No `water_depth_m` means deep
    water. Loads on a strip are per metre run. Raises `CalculationError` for impossible input and
    for input that the method cannot take.
    """
    problem: Problem[Values] = Problem(**locals())
    check_choices(problem)
    if unused := unused_options(problem):
        raise CalculationError("not_in_method", unused[0])
    problem, size = as_arrays(problem)
    if math.prod(size) > BLOCK:
        # After an error, solving all at once names the first bad index of the whole array.
        with suppress(CalculationError):
            return _in_blocks(problem, size)
    return solve(problem)


class _Deferred(Mapping[str, Values]):
    """A mapping built on first use, since a sweep's working is thrice the size of its answers."""

    def __init__(self, build: Callable[[], Mapping[str, Values]]) -> None:
        self._build = build

    def __getitem__(self, key: str) -> Values:
        return self._build()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._build())

    def __len__(self) -> int:
        return len(self._build())


def _in_blocks(problem: Problem[Values], size: tuple[int, ...]) -> BearingCapacity[Values]:
    # Copies, so that the working still matches if the caller changes an array afterwards.
    flat = {
        name: np.broadcast_to(value, size).flatten() if value.ndim else value.copy()
        for name, value in vars(problem).items()
        if isinstance(value, np.ndarray)
    }
    count = math.prod(size)
    answers = {f.name: np.empty(count) for f in fields(BearingCapacity) if f.name not in _WORKING}
    for start in range(0, count, BLOCK):
        block = {name: v[start : start + BLOCK] if v.ndim else v for name, v in flat.items()}
        solved = vars(solve(problem.with_numbers(block)))
        for name in list(answers):
            if solved[name] is None:
                del answers[name]
            else:
                answers[name][start : start + BLOCK] = solved[name]

    @cache
    def whole() -> BearingCapacity[Values]:
        arrays = {name: v.reshape(size) if v.ndim else v for name, v in flat.items()}
        return solve(problem.with_numbers(arrays))

    shaped: dict[str, Any] = {name: array.reshape(size) for name, array in answers.items()}
    shaped.setdefault("effective_length_m", None)
    return BearingCapacity(
        factors=_Deferred(lambda: whole().factors),
        terms_kpa=_Deferred(lambda: whole().terms_kpa),
        **shaped,
    )
