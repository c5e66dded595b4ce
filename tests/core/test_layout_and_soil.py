from dataclasses import replace

import pytest
import shapely
from pytest import approx

from rostverk.core.checking import check
from rostverk.core.errors import RostverkError
from rostverk.core.plan import Cap
from rostverk.core.project.project import Project
from tests.plans import SOIL, SQUARE, box, checked, codes, data_of, plan_of, statuses
from tests.support import layer, reasons

LOAD = [{"n": 200}]


@pytest.mark.parametrize(
    ("gap", "pile", "layers", "status"),
    [
        (0.9, {}, SOIL, "pass"),
        (0.88, {}, SOIL, "fail"),
        (0.45, {}, [layer("loam", 7, 0.4), layer("gravel", 5)], "pass"),
        (0.43, {}, [layer("loam", 7, 0.4), layer("gravel", 5)], "fail"),
        (0.88, {"allowed": 300, "length": None}, SOIL, "fail"),
    ],
)
def test_spacing(gap, pile, layers, status):
    assert statuses(checked([(0, 0), (gap, 0)], LOAD, pile, layers=layers)) == [status] * 2


def test_raked_piles_are_spaced_at_their_tips():
    pile, points = {"modulus": 30000, "head": "fixed"}, [(-0.3, 0), (0.3, 0)]
    assert "spacing" not in codes(checked(plan_of(points, leans=[(-0.1, 0), (0.1, 0)]), LOAD, pile))
    assert "spacing" in codes(checked(plan_of([(-1, 0), (1, 0)], leans=[(0.1, 0), (-0.1, 0)]), LOAD, pile))


def test_duplicate_and_overlapping_piles_fail():
    assert "duplicate-piles" in codes(checked([*SQUARE, SQUARE[0]], LOAD), "error")
    results = checked([*SQUARE, (-0.4, -0.6)], LOAD)
    assert "overlapping-piles" in codes(results, "error")
    assert statuses(results) == ["fail", "pass", "pass", "pass", "fail"]


def test_pile_over_the_edge_fails_and_one_outside_is_unchecked():
    plan = plan_of(SQUARE, shapely.box(-0.9, -0.9, 0.7, 0.9))
    stray = replace(plan.piles[0], id="5", mark="5", x=9, cap=None)
    results = checked(replace(plan, piles=[*plan.piles, stray]), LOAD)
    assert statuses(results) == ["pass", "fail", "pass", "fail", "unchecked"]


def test_load_on_a_cap_with_no_piles_is_not_passed():
    plan = plan_of(SQUARE)
    plan = replace(plan, caps=[*plan.caps, Cap("E", shapely.Polygon(box(9, 0, 2)))])
    assert not checked(plan, LOAD).passed
    results = checked(plan, [{"cap": "C", "n": 200}])
    assert results.passed and "cap-without-piles" in codes(results, "warning")


def test_cap_with_only_a_service_load_is_unchecked():
    assert set(statuses(checked(SQUARE, [{"n": 200, "limit_state": "service"}]))) == {"unchecked"}


def test_shallow_entry_into_the_bearing_layer_fails_with_its_figures():
    [pile] = checked([(0, 0)], LOAD, {"length": 4.3}).piles
    assert pile.status == "fail" and pile.capacity and "8.13" in reasons(pile)
    assert statuses(checked([(0, 0)], LOAD, {"length": 4.5})) == ["pass"]


def test_pile_outside_a_table_is_unchecked_and_the_rest_go_on():
    data = data_of(LOAD, layers=[layer("sand_fine", 50)])
    data["pile_types"]["long"] = {**data["pile_types"]["default"], "marks": ["2"], "length": 36}
    results = check(plan_of(SQUARE), Project.from_mapping(data))
    assert statuses(results) == ["pass", "unchecked", "pass", "pass"]
    assert results.piles[1].capacity is None and "3…35" in reasons(results.piles[1])


def boreholes(*second_layers):
    return [
        {"name": "strong", "x": -5, "y": 0, "ground_level": 0, "layers": SOIL},
        {"name": "weak", "x": 5, "y": 0, "ground_level": 0, "layers": second_layers},
    ]


def test_pile_takes_the_nearest_borehole_or_the_worst():
    logs = boreholes(layer("clay", 20, 0.5))
    assert [p.borehole for p in checked(SQUARE, LOAD, boreholes=logs).piles] == ["strong", "weak"] * 2
    results = checked(SQUARE, LOAD, boreholes=logs, site={"borehole": "worst"})
    assert {pile.borehole for pile in results.piles} == {"weak"}
    # R(8 m) = 143.3 and Σf·l = 2 × (1.2 + 2 + 2.4 + 2.55) tf/m
    assert results.piles[0].capacity == approx((143.33 * 0.09 + 1.2 * 16.3) * 9.80665, rel=1e-3)


def test_worst_borehole_that_cannot_be_calculated_is_not_skipped():
    results = checked(SQUARE, LOAD, boreholes=boreholes(layer("clay", 5, 0.5)), site={"borehole": "worst"})
    assert set(statuses(results)) == {"unchecked"}


def test_borehole_takes_its_place_from_the_plan():
    logs = [{key: value for key, value in log.items() if key not in "xy"} for log in boreholes(layer("clay", 20, 0.5))]
    plan = replace(plan_of(SQUARE), boreholes={"STRONG": (5, 0), "Weak": (-5, 0)})
    assert [pile.borehole for pile in checked(plan, LOAD, boreholes=logs).piles] == ["weak", "strong"] * 2
    with pytest.raises(RostverkError, match="'strong' has no x and y"):
        checked(SQUARE, LOAD, boreholes=logs)


@pytest.mark.parametrize("pile", [{}, {"allowed": 500}])
@pytest.mark.parametrize(
    "ground", [{"site": {"undermined": True}}, {"layers": [layer("clay", 20, 0.2, swelling=True)]}]
)
def test_difficult_ground_under_a_norm_with_no_rule_for_it_is_unchecked(pile, ground):
    assert set(statuses(checked(SQUARE, LOAD, pile, code="sp-24-13330-2021", **ground))) == {"unchecked"}


def test_table_that_was_never_read_is_refused():
    with pytest.raises(RostverkError, match="has not been read"):
        checked(SQUARE, LOAD, load_table="loads.csv")
