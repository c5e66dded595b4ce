"""3041тм-т5 through the whole check. Expected values are worked by hand from its tables, in tonne-force."""

import pytest

from tests.plans import SQUARE, checked, codes, statuses
from tests.support import TF, layer, reasons

LOAM = [layer("loam", 20, 0.3, friction_angle=22, cohesion=28, modulus=19)]


def tower(loads, pile=None, points=((0, 0),), layers=LOAM, kind="intermediate", **top):
    return checked(list(points), loads, pile, layers=layers, code="3041tm-t5", site={"tower": kind}, **top)


def test_the_common_keys_give_both_capacities():
    pile = tower([{"n": 800}], points=SQUARE, layers=[layer("loam", 20, 0.3)], kind="anchor").piles[0]
    shaft, weight = 0.95 * 1.2 * 2 * (4.0 + 5.6 + 6.5 + 6.975), 0.09 * 8 * 25 / TF
    assert pile.status == "pass"
    assert pile.allowed / TF == pytest.approx(0.75 * (1.1 * 400 * 0.09 + shaft) / 1.4 - 1.1 * weight)
    assert pile.allowed_uplift / TF == pytest.approx((0.75 * shaft / 1.4 + 0.9 * weight) / 1.2)


@pytest.mark.parametrize(("kind", "status"), [("static", "pass"), ("horizontal", "unchecked")])
def test_a_stated_allowed_load_does_not_hide_a_horizontal_test(kind, status):
    test = {"pile_type": "default", "kind": kind, "curve": [[5, 0.01], [8, 0.05]]}
    results = tower([{"n": 200, "qx": 20}], {"allowed": 400}, load_tests=[test])
    assert statuses(results) == [status]
    assert ("horizontal load test" in reasons(results)) == (kind == "horizontal")


@pytest.mark.parametrize(
    ("length", "layers", "top", "short"),
    [
        (3.9, LOAM, {}, True),
        (4, LOAM, {}, False),
        (5, [layer("peat", 2), *LOAM], {}, True),
        (3.9, LOAM, {"boreholes": []}, True),
        (4, LOAM, {"boreholes": []}, False),
    ],
)
def test_a_stated_allowed_load_does_not_waive_the_working_length(length, layers, top, short):
    results = tower([{"n": 100}], {"allowed": 400, "length": length}, layers=layers, **top)
    assert statuses(results) == ["fail" if short else "pass"]
    assert ("working-length" in codes(results)) == short


def test_a_free_head_takes_the_weakest_soil_of_its_own_table():
    # Table 4 ranks this clay below this sand, 4.5 against 4.6. Table 5 gives them 3.3 and 3.2.
    layers = [
        layer("clay", 1, 0.55, friction_angle=14, cohesion=44, modulus=18),
        layer("sand_fine", 20, friction_angle=32, modulus=28),
    ]
    [pile] = tower([{"n": 100, "qx": 3.25 * TF}], layers=layers).piles
    assert pile.status == "fail"
    assert pile.utilisation == pytest.approx(3.25 / 3.2)
