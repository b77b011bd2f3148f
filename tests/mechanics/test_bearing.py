"""The bearing capacity equation: published examples, hand calculations and properties."""

import math

import numpy as np
import pytest
from pytest import approx

from geophi_tui import CalculationError, bearing_capacity
from geophi_tui.mechanics.bearing.api import BLOCK
from geophi_tui.mechanics.bearing.methods import METHODS
from tests.support.published import FOOTINGS

PLAIN = {"width_m": 2, "depth_m": 1, "unit_weight_kn_m3": 18}
SHAPES = ("strip", "square", "rectangle", "circle")


@pytest.mark.parametrize("source", FOOTINGS)
def test_published_examples(source):
    inputs, published = FOOTINGS[source]
    assert bearing_capacity(**inputs).q_ult_gross_kpa == approx(published, rel=0.01)


@pytest.mark.parametrize(
    ("phi", "table"),
    [(20, (14.83, 6.40, 5.39)), (30, (30.14, 18.40, 22.40)), (40, (75.31, 64.20, 109.41))],
)
def test_is_6403_table_1(phi, table):
    factors = bearing_capacity(**PLAIN, phi_deg=phi, shear_mode="general").factors
    assert (factors["Nc"], factors["Nq"], factors["Ngamma"]) == approx(table, abs=0.005)


def test_is_6403_by_hand_with_water_and_depth_factors():
    """Square, phi 30, c 10, water 1 m below the base, so W' is 0.75 and sqrt(Kp) D/B is 0.866."""
    inputs = {**PLAIN, "shape": "square", "phi_deg": 30, "c_kpa": 10, "water_depth_m": 2}
    net = 10 * 30.14 * 1.3 * 1.1732 + 18 * 17.40 * 1.2 * 1.0866 + 18 * 22.40 * 0.8 * 1.0866 * 0.75
    result = bearing_capacity(**inputs, shear_mode="general")
    assert (result.q_ult_net_kpa, result.q_ult_gross_kpa) == approx((net, net + 18), rel=2e-4)
    assert (result.q_safe_net_kpa, result.q_safe_gross_kpa) == approx(
        (net / 3, net / 3 + 18), rel=2e-4
    )
    gross = bearing_capacity(**inputs, shear_mode="general", safety_on="gross")
    assert gross.q_safe_net_kpa == approx((net + 18) / 3 - 18, rel=2e-4)


@pytest.mark.parametrize(("phi", "d_c", "d_q"), [(9.9, 1.11896, 1), (10, 1.11918, 1.05959)])
def test_is_6403_has_no_depth_factors_for_friction_below_10_degrees(phi, d_c, d_q):
    """By hand, at D/B = 0.5: dc is 1 + 0.1 tan(45 + phi/2), and dq gains half as much."""
    factors = bearing_capacity(**PLAIN, phi_deg=phi, c_kpa=20, shear_mode="general").factors
    assert (factors["dc"], factors["dq"], factors["dgamma"]) == approx((d_c, d_q, d_q), abs=1e-5)


def test_is_6403_local_and_interpolated_shear():
    """By hand: atan(0.67 tan phi) is 20 degrees here, so table 1 gives the local factors."""
    phi = math.degrees(math.atan(math.tan(math.radians(20)) / 0.67))

    def net(**keys):
        return bearing_capacity(
            **PLAIN, phi_deg=phi, c_kpa=15, depth_factors=False, **keys
        ).q_ult_net_kpa

    local, general = net(shear_mode="local"), net(shear_mode="general")
    assert local == approx(10 * 14.83 + 18 * 5.40 + 18 * 5.39, rel=5e-4)
    assert net() == approx(local + (phi - 28) / 8 * (general - local))
    assert [net(void_ratio=e) for e in (0.5, 0.6, 0.8)] == approx(
        [general, 0.75 * general + 0.25 * local, local]
    )


@pytest.mark.parametrize(
    ("method", "factor"),
    [
        ("hansen", 1 + 0.2 * 0.75**0.5 + 0.2 - (0.5 - 0.5 * 0.75**0.5)),
        ("vesic", (1 + 1 / (math.pi + 2)) * 1.2 * (1 - 1.5 * 0.25 / (math.pi + 2))),
        ("en1997", 1.2 * 0.5 * (1 + 0.75**0.5)),
    ],
)
def test_undrained_inclined_by_hand(method, factor):
    """A 2 m square at 1 m on su 50, with H a quarter of A' su."""
    result = bearing_capacity(**PLAIN, method=method, shape="square", su_kpa=50, horizontal_b_kn=50)
    assert result.q_ult_gross_kpa == approx((math.pi + 2) * 50 * factor + 18)


@pytest.mark.parametrize(
    ("method", "iq", "ig"), [("hansen", 0.9**5, 0.86**5), ("vesic", 0.64, 0.512)]
)
def test_drained_inclination_by_hand(method, iq, ig):
    """A strip with no cohesion, so X = H/V = 0.2 and m = 2."""
    factors = bearing_capacity(
        **PLAIN, method=method, phi_deg=30, vertical_kn=100, horizontal_b_kn=20
    ).factors
    assert (factors["iq"], factors["igamma"], factors["ic"]) == approx(
        (iq, ig, iq - (1 - iq) / 17.4011), rel=1e-5
    )


def test_terzaghi_at_no_friction_and_an_eccentric_circle_by_hand():
    assert bearing_capacity(**PLAIN, method="terzaghi", su_kpa=10).factors["Nc"] == approx(
        5.71, abs=0.005
    )
    lens = bearing_capacity(
        **PLAIN, shape="circle", phi_deg=30, eccentricity_b_m=0.3, eccentricity_l_m=0.4
    )
    assert lens.effective_area_m2 == approx(2 * (math.pi / 3 - 0.5 * 0.75**0.5))


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"width_m": -1}, "invalid_value"),
        ({"width_m": math.nan}, "invalid_value"),
        ({"width_m": "wide"}, "invalid_value"),
        ({"depth_m": None}, "incomplete"),
        ({"phi_deg": 50.1}, "invalid_value"),
        ({"phi_deg": 0}, "no_capacity"),
        ({"su_kpa": 20}, "two_strengths"),
        ({"eccentricity_b_m": 1}, "eccentricity"),
        ({"eccentricity_l_m": 0.1}, "invalid_value"),
        ({"length_m": 3}, "invalid_value"),
        ({"shape": "rectangle"}, "incomplete"),
        ({"method": "prandtl"}, "invalid_value"),
        ({"horizontal_b_kn": 5}, "incomplete"),
        ({"horizontal_b_kn": 60, "vertical_kn": 100}, "sliding"),
        ({"phi_deg": None, "su_kpa": 20, "horizontal_b_kn": 41, "method": "hansen"}, "sliding"),
        ({"method": "terzaghi", "horizontal_b_kn": 5, "vertical_kn": 100}, "not_in_method"),
        ({"method": "en1997", "depth_factors": True}, "not_in_method"),
        ({"method": "vesic", "shear_mode": "local"}, "not_in_method"),
        ({"method": "vesic", "void_ratio": 0.7}, "not_in_method"),
    ],
)
def test_impossible_input_is_refused(keys, code):
    with pytest.raises(CalculationError) as raised:
        bearing_capacity(**{**PLAIN, "phi_deg": 30, **keys})
    assert raised.value.code == code


def _random(shape, undrained=False, count=400):
    chance = np.random.default_rng(7)

    def between(low, high):
        return chance.uniform(low, high, count)

    keys = {"shape": shape, "width_m": between(1, 4), "depth_m": between(0, 3)}
    keys |= {"unit_weight_kn_m3": between(16, 19), "saturated_unit_weight_kn_m3": between(19, 22)}
    keys |= {"water_depth_m": between(0.5, 8), "vertical_kn": between(100, 900)}
    keys |= (
        {"su_kpa": between(80, 150)}
        if undrained
        else {"phi_deg": between(5, 50), "c_kpa": between(20, 40)}
    )
    return keys | ({"length_m": between(1, 6)} if shape == "rectangle" else {})


def _failure_load(basis="gross", **keys):
    result = bearing_capacity(**keys)
    return getattr(result, f"q_ult_{basis}_kpa") * result.effective_area_m2


@pytest.mark.parametrize("undrained", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", METHODS)
def test_nothing_adverse_raises_the_failure_load(method, shape, undrained):
    keys = _random(shape, undrained) | {"method": method}
    steps = {"eccentricity_b_m": (0, 1e-6, 0.1, 0.2), "eccentricity_l_m": (0, 1e-6, 0.1, 0.2)}
    if shape == "strip":
        del steps["eccentricity_l_m"]
    if method != "terzaghi":
        steps |= {"horizontal_b_kn": (0, 1e-6, 4, 8), "horizontal_l_kn": (0, 1e-6, 4, 8)}
    for key, values in steps.items():
        loads = np.array([_failure_load(**keys | {key: value}) for value in values])
        assert (np.diff(loads, axis=0) <= 1e-9 * loads[0]).all(), key
        assert (loads[-1] < loads[0]).all(), f"{key} is ignored"
        keys[key] = values[2]
    # In total stress, wetter soil weighs more, which the gross pressure rightly includes.
    basis = "net" if undrained else "gross"
    loads = np.array([_failure_load(basis, **keys | {"water_depth_m": d}) for d in (9, 4, 2, 1, 0)])
    assert (np.diff(loads, axis=0) <= 1e-9 * loads[0]).all()
    assert undrained or (loads[-1] < loads[0]).all()


@pytest.mark.parametrize("undrained", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_swapping_width_and_length_changes_nothing(method, undrained):
    keys, push = _random("rectangle", undrained) | {"method": method}, method != "terzaghi"
    one = {
        "eccentricity_b_m": 0.2,
        "eccentricity_l_m": 0.1,
        "horizontal_b_kn": 7 * push,
        "horizontal_l_kn": 3 * push,
    }
    other = {
        "eccentricity_b_m": 0.1,
        "eccentricity_l_m": 0.2,
        "horizontal_b_kn": 3 * push,
        "horizontal_l_kn": 7 * push,
    }
    other |= {"width_m": keys["length_m"], "length_m": keys["width_m"]}
    assert _failure_load(**keys | one) == approx(_failure_load(**keys | other))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", METHODS)
def test_a_tiny_phi_is_next_to_none(method, shape):
    keys = _random(shape) | {"method": method, "horizontal_b_kn": 5 * (method != "terzaghi")}
    # IS 6403's auto mode steps from local to general shear at φ = 0.
    keys["shear_mode"] = "general"
    assert _failure_load(**keys | {"phi_deg": 0.01}) == approx(
        _failure_load(**keys | {"phi_deg": 0}), rel=0.003
    )


@pytest.mark.parametrize("method", METHODS)
def test_no_input_is_ignored_and_the_safe_load_uses_the_effective_area(method):
    keys = {
        **PLAIN,
        "method": method,
        "shape": "rectangle",
        "length_m": 3,
        "phi_deg": 30,
        "c_kpa": 5,
    }
    keys |= {"saturated_unit_weight_kn_m3": 20, "water_depth_m": 0.5, "safety_factor": 3}
    keys |= {"eccentricity_b_m": 0.1, "eccentricity_l_m": 0.2}
    result = bearing_capacity(**keys)
    assert result.safe_load_kn == approx(result.q_safe_gross_kpa * 1.8 * 2.6)
    for key in keys.keys() - {"method", "shape"}:
        assert (
            bearing_capacity(**keys | {key: keys[key] * 1.05}).safe_load_kn != result.safe_load_kn
        ), key


@pytest.mark.parametrize("method", METHODS)
def test_arrays_of_any_size_agree_with_scalars(method):
    phi, width = np.linspace(20, 45, BLOCK + 3), np.array([[1.0], [2.5]])
    sweep = bearing_capacity(**PLAIN | {"width_m": width}, method=method, phi_deg=phi)
    singles = {
        i: bearing_capacity(**PLAIN | {"width_m": 2.5}, method=method, phi_deg=phi[i])
        for i in (0, 7000, -1)
    }
    phi[:] = 1  # The working is built later, and must not follow this.
    for index, single in singles.items():
        assert isinstance(single.q_safe_net_kpa, float)
        assert sweep.q_safe_net_kpa[1, index] == approx(single.q_safe_net_kpa)
    assert sweep.factors["Nq"][1, -1] == approx(singles[-1].factors["Nq"])
    assert sweep.effective_length_m is None


def test_an_array_error_names_the_index():
    phi = np.full(2 * BLOCK, 30.0)
    phi[BLOCK + 5] = 60
    with pytest.raises(CalculationError, match=f"index {BLOCK + 5}"):
        bearing_capacity(**PLAIN, phi_deg=phi)
