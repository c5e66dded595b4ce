"""ВСН 26-84: capacity and settlement from static tests."""

import pytest

from rostverk.core.capacities import capacity
from rostverk.core.checking import check
from rostverk.core.plan import Pile, Plan
from tests.support import assert_formulas_hold, capacity_of, layer, project, reasons

CODE = "vsn-26-84"
PILE = {"shape": "pyramid", "width": 0.4, "tip_width": 0.1, "length": 3.0}
LOAM = layer("loam", 9, 0.4, void_ratio=0.7, unit_weight=18, friction_angle=20, cohesion=20)
CURVE = [[100, 0.004], [200, 0.012], [300, 0.032], [350, 0.06]]
PLUNGE = [[100, 0.004], [250, 0.015], [250, 0.055]]


def evidence(*curves, settlement=0.08, **keys):
    tests = [{"pile_type": "default", "kind": "static", "curve": curve, **keys} for curve in curves]
    return {"load_tests": tests, "limits": {"settlement": settlement} if settlement else {}}


@pytest.mark.parametrize(
    ("layers", "pile", "expected"),
    [
        # ξ·80 mm is 28, 20, 32 and 12 mm.
        ([LOAM], {}, 280),
        ([layer("clay", 1, 0.5), layer("sand_fine", 9)], {}, 240),
        ([layer("sand_fine", 9)], {}, 300),
        ([layer("clay", 9, 0.9)], {"pyramid_test_ratio": 0.15}, 200),
    ],
)
def test_least_test_is_read_at_a_share_of_the_allowed_settlement(layers, pile, expected):
    found = capacity_of(layers, PILE | pile, CODE, **evidence(CURVE, [[2 * load, s] for load, s in CURVE]))
    assert (found.capacity, found.allowed) == pytest.approx((expected, expected / 1.25))
    assert not found.findings or all(finding.severity != "error" for finding in found.findings)


def test_a_strong_test_does_not_hide_a_weak_one_of_nearly_the_same_length():
    keys = evidence(CURVE, CURVE)
    keys["load_tests"] += evidence(PLUNGE, PLUNGE, length=2.95)["load_tests"]
    found = capacity_of([LOAM], PILE, CODE, **keys)
    assert found.capacity is None and "nearly equal lengths" in reasons(found)


def test_plunge_and_what_is_missing():
    assert capacity_of([LOAM], PILE, CODE, **evidence(PLUNGE, PLUNGE, settlement=None)).allowed == pytest.approx(200)
    assert "too-few-tests" in reasons(capacity_of([LOAM], PILE, CODE, **evidence(CURVE)))
    assert "test-short" in reasons(capacity_of([LOAM], PILE, CODE, **evidence(CURVE[:2], CURVE)))
    dynamic = {"load_tests": [{"pile_type": "default", "kind": "dynamic", "residual_set": 0.01}]}
    for layers, keys, words in (
        ([LOAM], evidence(CURVE, CURVE, settlement=None), "[limits]"),
        ([layer("clay", 9, 0.9)], evidence(CURVE, CURVE), "pyramid_test_ratio"),
        ([LOAM], dynamic, "dynamic"),
    ):
        found = capacity_of(layers, PILE, CODE, **keys)
        assert found.capacity is None and words in reasons(found)


def test_low_test_marks_down_other_lengths():
    plain = [each.capacity for each in capacity(project([LOAM], PILE, CODE), [2.5, 3, 3.5])]
    rows = capacity(project([LOAM], PILE, CODE, **evidence(CURVE, CURVE)), [2.5, 3, 3.5])
    assert [each.capacity for each in rows] == pytest.approx([280 * value / plain[1] for value in plain])
    assert_formulas_hold(rows[0].working())


def test_collapsible_soil():
    loess = [LOAM | {"collapsible": True}]
    site = {"wetting_case": "accidental", "self_weight_collapse": 0, "wetting_factor": 1.2}
    soaked = capacity_of(loess, PILE, CODE, site=site, **evidence(CURVE, CURVE, soaked=True))
    assert soaked.capacity == pytest.approx(1.2 * 260)
    assert "dry_test_factor" in reasons(capacity_of(loess, PILE, CODE, site=site, **evidence(CURVE, CURVE)))
    dry = capacity_of(loess, PILE | {"dry_test_factor": 0.6}, CODE, site=site, **evidence(CURVE, CURVE))
    assert dry.capacity == pytest.approx(0.6 * soaked.capacity)


def test_earthquake():
    keys = evidence(CURVE, CURVE) | {"site": {"seismicity": 8}}
    scaled = capacity_of([LOAM], PILE | {"seismic_idle_depth": 0}, CODE, **keys)
    assert scaled.allowed_seismic == pytest.approx(0.95 * 280 / 1.4)
    weak = [LOAM | {"liquidity_index": 0.7}]
    assert capacity_of(weak, PILE | {"seismic_idle_depth": 0}, CODE, **keys).capacity_seismic is None
    assert capacity_of(weak, PILE | {"seismic_test_factor": 0.8}, CODE, **keys).capacity_seismic == pytest.approx(176)


def test_settlement_comes_from_the_curve():
    loads = [{"case": "C", "at": [0, 0], "n": 200}]
    results = check(
        Plan((Pile("1", "1", 0, 0),), ()), project([LOAM], PILE, CODE, loads=loads, **evidence(CURVE, CURVE))
    )
    assert results.piles[0].status == "pass"
    assert results.piles[0].settlement == pytest.approx(0.012 / 0.35)
    assert_formulas_hold(results.working("1"))
