"""Faults of the instrument, as they show in rising readings of travel and load, in any units."""

import numpy as np

from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.curves import first_crossing

SPIKE_HEIGHT = 0.05
SPIKE_READINGS = 3


def noise_near(values: Array, index: int) -> float:
    """Estimate the noise's standard deviation from the median second difference; 0 if too few."""
    near = values[max(0, index - 25) : index + 26]
    if len(near) < 20:
        return 0.0
    return float(np.median(np.abs(np.diff(near, 2)))) / (0.6745 * 6**0.5)


def counts_down(values: Array) -> bool:
    """Tell whether a gauge starts at its top and falls away steadily, as no lone spike does."""
    fall = values[0] - values.min()
    at_top = values.max() - values[0] < 0.1 * fall
    gradual = len(values) < 6 or values[1] - values.min() > 0.3 * fall
    return bool(at_top and gradual and np.median(values) < values[0] - 0.1 * fall)


def drops_under_load(travel: Array, load: Array) -> list[int]:
    """List the readings where the travel falls by 2 % of its range, though the load holds."""
    least = max(0.02 * float(np.ptp(travel)), 8 * noise_near(travel, len(travel) // 2))
    held = (load[1:] >= 0.9 * load[:-1]) & (load[1:] > 0.3 * load.max())
    return [int(index) + 1 for index in np.flatnonzero((np.diff(travel) < -least) & held)]


def retreat_under_load(travel: Array, load: Array) -> int | None:
    """Find the first reading that is 10 % of the range behind the furthest, with as much load."""
    furthest = np.maximum.accumulate(travel)
    leader = np.maximum.accumulate(np.where(travel >= furthest, np.arange(len(travel)), 0))
    held = (load >= 0.9 * load[leader]) & (load > 0.3 * load.max())
    found = np.flatnonzero((furthest - travel > 0.1 * np.ptp(travel)) & held)
    return int(found[0]) if len(found) else None


def stray_beside(travel: Array, drop: int) -> int | None:
    """Find the one reading, at a drop or just before, without which travel would keep rising."""
    for index in (drop, drop - 1):
        if 0 < index < len(travel) - 1 and travel[index + 1] > travel[index - 1]:
            return index
    return None


def load_at_rest(travel: Array, load: Array) -> float:
    """Estimate the load at no travel. If the readings begin later, it is 0 unless they deny it."""
    first = float(travel[0])
    if first <= max(0.25 * (travel[1] - first), 0.002 * travel.max()):
        return float(load[0])
    if 3 * first > travel.max():
        return 0.0
    one, two, three = np.interp(first * np.arange(1, 4), np.maximum.accumulate(travel), load)
    if min(two - one, three - two) <= 4 * noise_near(load, 0):
        return 0.0
    # Carry the second and third rises back, in proportion, to what the first should have been.
    expected = (two - one) ** 2 / (three - two)
    return float(f"{one - expected:.3g}") if one > 4 * expected else 0.0


def start_of_loading(travel: Array, load: Array) -> float:
    """Return the later of the last idle travel and the toe of the line through 10 and 30 % load."""
    rise = load - load[0]
    top = float(rise.max())
    low, high = (first_crossing(rise, share * top) for share in (0.1, 0.3))
    if top <= 0 or low is None or high is None:
        return float(travel[0])
    toe = 1.5 * low.of(travel) - 0.5 * high.of(travel)
    idle = np.flatnonzero(rise[: int(low.position) + 1] <= 0.01 * top)[-1]
    return max(float(f"{toe:.4g}"), float(travel[idle]))


def spike_at(travel: Array, measure: Array, index: int) -> range | None:
    """Find the few readings about `index` that jump off the curve and return to it.

    A true peak, however brittle, is reached at a rate no steeper than the curve had before.
    """
    height = max(SPIKE_HEIGHT * abs(measure[index]), 6 * noise_near(measure, index))
    if len(measure) < 6:
        return None
    widest = SPIKE_READINGS if len(measure) >= 30 else 1
    for width in range(1, widest + 1):
        for start in range(max(1, index - width + 1), min(index, len(measure) - width) + 1):
            stop = start + width
            beside = max(measure[start - 1], measure[stop] if stop < len(measure) else -np.inf)
            jump = measure[start] - measure[start - 1]
            above = measure[start:stop].min() - beside > height
            if above and jump > 3 * _usual_rise(travel, measure, start, stop):
                return range(start, stop)
    return None


def _usual_rise(travel: Array, measure: Array, start: int, stop: int) -> float:
    """Return what the curve would gain in the step to `start`, at the rate that it had."""
    if start == 1:
        after = measure[stop + 1] - measure[stop]
        return float(after) if after > 0.1 * measure[stop] else np.inf
    step, before = travel[start] - travel[start - 1], travel[start - 1] - travel[start - 2]
    stretch = step / before if before > 0 else 1.0
    if stretch > 3 and stop == len(measure):
        return np.inf
    return float(abs(measure[start - 1] - measure[start - 2]) * min(max(stretch, 1), 10))
