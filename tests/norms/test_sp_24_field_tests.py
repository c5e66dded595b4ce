"""СП 24.13330.2021 by load tests and soundings (7.3)."""

import math
import statistics

import numpy as np
import pytest
from pytest import approx

from rostverk.core.capacities import capacity
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.sp_24_13330_2021.norm import NORM
from rostverk.core.working import Sheet
from tests.support import assert_formulas_hold, batch_of, capacity_of, layer, project, reasons

CODE = "sp-24-13330-2021"
LOAM = [layer("loam", 50, 0.3)]
BY_TABLES = 761.4
LIMITS = {"settlement": 0.08}
CURVE = [[400, 0.002], [800, 0.008], [1000, 0.018], [1200, 0.05]]
HAMMER = {"kind": "drop", "weight": 30, "ram_weight": 30, "drop": 1.0}
BORED = {"shape": "round", "width": 1.0, "installation": "bored_wet"}


def trial(curve=CURVE, kind="static", **keys):
    return {"pile_type": "default", "kind": kind, "curve": curve, **keys}


def row(tests=(), layers=LOAM, pile=(), **top):
    return capacity_of(layers, {"length": 10, **dict(pile)}, CODE, load_tests=tests, **{"limits": LIMITS, **top})


def point(name="1", cone=5000, sleeve=40, depth=15, **keys):
    return {"name": name, "ground_level": 0, "readings": [[z / 5, cone, sleeve] for z in range(5 * depth + 1)], **keys}


@pytest.mark.parametrize(
    ("curve", "top", "limit"),
    [
        (CURVE, {}, 960),
        (CURVE, {"limits": {"settlement": 0.3}}, 1137.5),
        ([[400, 0.002], [800, 0.008], [900, 0.012], [900, 0.06]], {"limits": {}}, 800),
        ([[400, 0.002], [800, 0.008], [900, 0.012], [900, 0.014]], {}, 800),
        (CURVE[:2], {}, 800),
    ],
)
def test_static(curve, top, limit):
    found = row([trial(curve)], **top)
    assert (found.capacity, found.allowed) == approx((limit, limit / 1.2))
    assert found.evidence.en == "static load tests"


def test_static_under_a_bridge():
    found = row([trial([[400, 0.002], [800, 0.008], [1000, 0.018], [1200, 0.08]])], site={"structure": "bridge"})
    assert found.allowed == approx(1000 / 1.25)


def test_static_test_covers_what_the_tables_refuse():
    assert row([trial()], [layer("loam", 50, 0.9)]).allowed == approx(800)
    steel = row([trial()], pile={"shape": "tube", "width": 0.5, "wall": 0.01})
    assert "test-needed" not in reasons(steel)


def test_six_tests_take_statistics():
    loads = [900, 950, 1000, 1000, 1050, 1100]
    tests = [trial([[load, 0.016]]) for load in loads]
    assert row(tests[1:]).capacity == approx(950)
    assert row(tests).capacity == approx(1000 - 2.015 * statistics.stdev(loads) / math.sqrt(6), rel=1e-4)


def test_lone_pile_after_a_static_test():
    pile = batch_of(project(LOAM, {"length": 10}, CODE, load_tests=[trial()], limits=LIMITS), in_cap=1)
    assert NORM.compression(pile, Sheet()).allowed == approx(960 / 1.4)


def test_a_test_of_another_length_only_lowers():
    at_12 = 3700 * 0.09 + 446.4 + 2.4 * 47
    for load, share in ((BY_TABLES / 2, 0.5), (2 * BY_TABLES, 1)):
        job = project(LOAM, {"length": 10}, CODE, load_tests=[trial([[load, 0.016]])], limits=LIMITS)
        tested, longer = capacity(job, [10, 12])
        assert (tested.allowed, longer.allowed) == approx((load / 1.2, share * at_12 / 1.4))
        assert_formulas_hold(longer.working())


def test_drag_comes_off_a_test_twice():
    assert row([trial()], site={"settling_depth": 4}).capacity == approx(960 - 2 * 2.4 * 58)


def test_uplift():
    tests = [trial([[200, 0.002], [300, 0.008], [350, 0.03]], "uplift")]
    assert row(tests).allowed_uplift == approx(0.8 * 300 / 1.6)
    assert row(tests).capacity == approx(BY_TABLES)
    assert NORM.uplift(batch_of(project(LOAM, {"length": 10}, CODE, load_tests=tests)), Sheet()).added == 0


def test_dynamic():
    found = row([trial([], "dynamic", residual_set=0.005, hammer=HAMMER)])
    limit = 135 / 2 * (math.sqrt(1 + 4 * 30 / (135 * 0.005) * (30 + 0.2 * 22.5) / 52.5) - 1)
    assert found.allowed == approx(limit / 1.4)
    fine = row([trial([], "dynamic", residual_set=0.001, elastic_set=0.01, hammer=HAMMER)])
    assert fine.allowed == approx(fine.capacity / 1.25)


def test_required_set_proves_the_capacity():
    needed = row(pile={"hammer": HAMMER}).required_set
    assert needed == approx(135 * 30 * 34.5 / 52.5 / (BY_TABLES * (BY_TABLES + 135)))
    assert row([trial([], "dynamic", residual_set=needed)], pile={"hammer": HAMMER}).capacity == approx(BY_TABLES)


def test_sounding_of_a_driven_pile():
    limit = 0.65 * 5000 * 0.09 + 0.75 * 40 * 12
    assert row(soundings=[point()]).allowed == approx(limit / 1.25)
    job = project(LOAM, {"length": 10}, CODE, soundings=[point(), point("2", 10000), point("3", 100, depth=5)])
    assert [each.capacity for each in capacity(job)] == approx([limit, limit, None])


def test_sounding_of_a_bored_pile():
    assert row(pile=BORED, soundings=[point()]).capacity == approx(math.pi * (900 / 4 + 0.7 * 35 * 10))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"tests": [trial()], "limits": {}}, "[limits]"),
        ({"tests": [trial([], "dynamic", residual_set=0.005)]}, "hammer"),
        ({"tests": [trial([], "dynamic", residual_set=0.005, hammer=HAMMER)], "pile": BORED}, "7.3.7"),
        ({"tests": [trial([], "dynamic", residual_set=0.005, hammer=HAMMER)], "pile": {"length": 21}}, "20 m"),
        ({"tests": [trial(), trial(length=9.95)]}, "one `length`"),
        ({"soundings": [point(depth=11)]}, "too short"),
        ({"soundings": [point(probe="mantle")]}, "sleeve"),
        ({"soundings": [point()], "pile": {"installation": "vibrated"}}, "7.3.10"),
        ({"soundings": [point(cone=900)], "pile": BORED}, "7.17"),
    ],
)
def test_refusals(keys, said):
    found = row(**keys)
    assert found.allowed is None
    assert said in reasons(found)


def test_horizontal_test_is_not_ignored():
    pile = batch_of(project(LOAM, {"length": 10, "modulus": 30000}, CODE, load_tests=[trial(kind="horizontal")]))
    with pytest.raises(NotCovered, match="subgrade_gradient"):
        NORM.lateral(pile, HeadActions(np.ones((1, 2)), np.zeros((1, 2)), np.zeros(1)), Sheet())
