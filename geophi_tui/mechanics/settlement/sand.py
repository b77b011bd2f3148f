"""What the two methods for sand share: the mean N of a zone, and each layer's part of that zone."""

from collections.abc import Sequence

import numpy as np

from geophi_tui.mechanics import spt
from geophi_tui.mechanics.arrays import Array, Mask, Values
from geophi_tui.mechanics.spt import Count
from geophi_tui.mechanics.steps import Steps

_SLACK_M = 1e-6


def share_between(top: Values, base: Values, influence: Values) -> Array:
    """Return the part of the settlement that arises between two depths below the base.

    It is the difference of their thickness factors, fl = H/z (2 - H/z).
    """
    upper: Array = np.clip(top / influence, 0, 1)
    lower: Array = np.clip(base / influence, 0, 1)
    return lower * (2 - lower) - upper * (2 - upper)


def record_share(steps: Steps, number: int, top: Values, base: Values, name: str) -> None:
    influence, upper, lower = steps.value("z_I"), f"H_top{number}", f"H_{number}"
    steps.given(upper, top, "length", f"top of {name}, below the base")
    steps.given(lower, base, "length", f"foot of {name}, below the base")
    formula = f"{lower}/z_I*(2 - {lower}/z_I)" if base < influence else "1"
    if top > 0:
        formula += f" - {upper}/z_I*(2 - {upper}/z_I)"
    share = share_between(top, base, influence)
    steps.record(f"f_{number}", formula, share, meaning=f"the part of the zone in {name}")


def has_count_between(counts: Sequence[Count], top: float, base: Array) -> Mask:
    depths = (count.depth for count in counts if count.measured and count.depth >= top - _SLACK_M)
    return min(depths, default=np.inf) <= base + _SLACK_M


def counts_between(counts: Sequence[Count], top: float, base: Values) -> list[Count]:
    """List the counts between two depths or, with none there, the one nearest to the top."""
    within = [count for count in counts if top - _SLACK_M <= count.depth <= base + _SLACK_M]
    return within or [min(counts, key=lambda count: abs(count.depth - top))]


def mean_n_between(counts: Sequence[Count], top: float, base: Array) -> Array:
    depths = [count.depth for count in counts if count.depth >= top - _SLACK_M]
    taken = np.searchsorted(depths, base + _SLACK_M, side="right")
    ends = [-np.inf, *depths[: int(np.max(taken))]]
    return np.array([spt.mean_n(counts_between(counts, top, end)) for end in ends])[taken]


def record_tests(steps: Steps, counts: Sequence[Count]) -> None:
    steps.given("z", [count.depth for count in counts], "length", "middle of the test drive")
    steps.conclude("z")
    steps.given("N_60", [count.n60 for count in counts], "number", "N × hammer energy / 60 %")


def record_mean(steps: Steps, symbol: str, column: str, counts: Sequence[Count]) -> None:
    """Record the mean of corrected counts. `column` has them before dilatancy is taken off."""
    values = [count.n for count in counts]
    if any(count.n != count.n60 for count in counts):
        steps.given("w", [count.dilates for count in counts], "number", "1 in wet, fine sand")
        formula = f"{column} - w*max({column} - 15, 0)/2"
        steps.record("N_d", formula, values, meaning="less dilatancy")
        column = "N_d"
    if (credited := spt.credited(counts)) != values:
        steps.given("N_max", 2 * np.median(values), "number", "twice the median")
        steps.record("N_used", f"max(min({column}, N_max), {spt.LEAST_N})", credited)
        column = "N_used"
    formula = f"sum({column})/{len(counts)}" if len(counts) > 1 else f"{column}/1"
    steps.record(symbol, formula, spt.mean_n(counts), meaning="the mean")


def record_design_n(steps: Steps, symbol: str, count: Count, name: str) -> None:
    steps.given(symbol, count.n, "number", f"design N of {name}, as it stands")
