"""A design at many sizes: the least width, and the figures of tables and plots."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from geophi_tui.analysis.footing.design import UNFACTORED, Design
from geophi_tui.analysis.footing.limit_states import MAX_UTILISATION, Trial
from geophi_tui.mechanics.arrays import Array

WIDEST_M = 20.0
_STEP_M = 0.1
_CASES_AT_ONCE = 20_000


def _trials(design: Design, widths: Array, most: int) -> Iterator[Trial]:
    layers = len(design.layers.layers) if design.layers else 1
    size = max(1, min(most, _CASES_AT_ONCE // (layers * len(design.cases(UNFACTORED)))))
    for start in range(0, len(widths), size):
        yield Trial(design, widths[start : start + size])


def sweep(design: Design, figures: Callable[[Trial], list[Array]], widths: Array) -> list[Array]:
    batches = map(figures, _trials(design, widths, widths.size))
    return [np.concatenate(each) for each in zip(*batches, strict=True)]


def sweep_depths(
    design: Design, figures: Callable[[Trial], list[Array]], widths: Array, depths: Sequence[float]
) -> list[Array]:
    """Sweep with a row for each depth, which is nan where the ground there has no strength."""
    designs = map(design.founded_at, depths)
    rows = [sweep(there, figures, widths) if there else None for there in designs]
    sample = next(filter(None, rows), None) or sweep(design, figures, widths)
    blank = [np.full(len(widths), np.nan)] * len(sample)
    return [np.array(each) for each in zip(*(row or blank for row in rows), strict=True)]


def widths_to_try(design: Design) -> Array:
    """List the multiples of the step from the least width on, and a typed least width itself."""
    step = design.footing.width_step_m or _STEP_M
    widths = np.round(step * np.arange(1, int(WIDEST_M / step + 1e-9) + 1), 9)
    if typed := design.footing.min_width_m:
        return np.concatenate([[typed], widths[widths > typed]])
    return widths[widths >= design.min_width_m]


def least_width(design: Design) -> float | None:
    """Find the first width that passes every check, within any limit on its pressure.

    Every width is tried, since capacity can step down with width, and uplift grows with it.
    """
    for trial in _trials(design, widths_to_try(design), 50):
        passes = trial.greatest_utilisation <= MAX_UTILISATION
        if design.limits_pressure:
            passes &= trial.net_pressure_kpa <= MAX_UTILISATION * design.max_pressure_kpa
        if passes.any():
            return float(trial.width[passes.argmax(), 0])
    return None


def nearest_width(design: Design) -> float:
    """Find the whole number of metres that comes nearest to passing, where no width does."""
    widths = np.arange(1.0, WIDEST_M + 1)
    (used,) = sweep(design, lambda trial: [trial.greatest_utilisation], widths)
    return float(widths[used.argmin()])
