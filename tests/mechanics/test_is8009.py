"""Settlement by IS 8009, against a consultant's sheet, the standard's chart and hand working."""

import math

import pytest
from pytest import approx
from scipy import integrate

from geophi_tui.mechanics.settlement import is8009
from geophi_tui.mechanics.spt import Count

KG_PER_CM2 = 98.0665


@pytest.mark.parametrize(
    ("depth", "factor", "chart"),
    [(0, 1, 1), (0.25, 0.942, 0.936), (0.5, 0.850, 0.850), (0.75, 0.776, 0.779), (1, 0.723, 0.727)],
)
def test_foxs_factor_for_a_square(depth, factor, chart):
    """Fox's (1948) closed form, and a fit of the standard's chart."""
    found = is8009.fox_factor(1.0, 1.0, depth)
    assert found == approx(factor, abs=5e-4) and found == approx(chart, abs=0.007)


def test_foxs_factor_for_a_rectangle_is_the_mean_of_mindlins_settlement():
    """With ν = 0.5, a point load at depth c gives 1/r + 1/R + 2c²/R³ + 24c⁴/R⁵ at that depth."""

    def mean(depth):
        def weighted(y, x):
            near, far = math.hypot(x, y), math.hypot(x, y, 2 * depth)
            sinks = 1 / near + 1 / far + 2 * depth**2 / far**3 + 24 * depth**4 / far**5
            return (2 - x) * (5 - y) * sinks

        return integrate.dblquad(weighted, 0, 2, 0, 5, epsabs=1e-4)[0]

    assert is8009.fox_factor(2.0, 5.0, 1.5) == approx(mean(1.5) / mean(0), rel=1e-3)


def test_the_chart_gives_the_figure_on_a_consultants_sheet():
    """B 3 m, N 14, 1 kg/cm², dry, at the surface: 21.7 mm."""
    assert KG_PER_CM2 * is8009.compliance(3.0, 14.0, 0.0, math.inf) == approx(21.7, abs=0.05)


@pytest.mark.parametrize(("water", "times"), [(0.0, 2), (1.0, 2), (2.0, 4 / 3), (3.0, 1), (9.0, 1)])
def test_water_doubles_it_at_the_most(water, times):
    """By hand, for a 2 m base at 1 m: W' is 0.5, 0.75 and 1 with water at 1, 2 and 3 m."""
    dry = is8009.compliance(2.0, 14.0, 1.0, math.inf)
    assert is8009.compliance(2.0, 14.0, 1.0, water) == approx(times * dry)


def test_is_2131s_corrections():
    """CN is 1.444 at 26.1 kPa, and an N of 21 in fine sand under water becomes 18."""
    assert is8009.overburden_factor(26.1) == approx(1.444, abs=5e-4)
    assert is8009.overburden_factor(1.0) == 2
    at_one = 1961 / 10 ** (1 / 0.77)
    wet = Count(3, 18, measured=True, dilates=True, overburden=at_one)
    assert (wet.n60, is8009.corrected(wet).n) == approx((21, 18))
    # Overburden comes first: 12 x 1.444 is 17.33, and then 15 + 2.33 / 2.
    assert is8009.corrected(wet._replace(n=12, overburden=26.1)).n == approx(16.17, abs=0.01)
    assert is8009.corrected(Count(3, 21)).n == 21
