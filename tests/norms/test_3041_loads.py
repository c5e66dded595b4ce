import math

import numpy as np
import pytest
from shapely import box

from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Group
from rostverk.core.norms.tm_3041_t5.norm import NORM
from rostverk.core.text import Text
from rostverk.core.working import Sheet
from tests.support import TF, assert_formulas_hold, batch_of, layer, project

LOAM = {"friction_angle": 21, "cohesion": 23, "modulus": 14, "unit_weight": 19}
SQUARE = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
# 0.3 m by 6 m in loam at IL = 0.4, under an intermediate tower.
PRESS = (250 * 0.09 + 2.4 * (2.9 + 4.5 + 5.4)) * TF / 1.4 - 1.1 * 13.5
PULL = 2.4 * (2.9 + 4.5 + 5.4) * TF / 1.4 + 0.9 * 13.5


def pile(count=1, layers=None, site=None, top=None, rake=0.0, **keys):
    layers, site = layers or [layer("loam", 30, 0.4, **LOAM)], {"tower": "intermediate", **(site or {})}
    built = project(layers, {"length": 6, **keys}, "3041tm-t5", site=site, **(top or {}))
    return batch_of(built, in_cap=count, rake=rake)


def run(method, *args):
    sheet = Sheet(NORM.designation, recording=True)
    answer = method(*args, sheet)
    assert_formulas_hold([sheet.working(Text("", ""))])
    return answer, "\n".join(f"{finding.severity} {finding.say('en')}" for finding in sheet.remarks)


def push(batch, shear=10.0, moment=0.0, **keys):
    actions = HeadActions(np.array([[0.6, 0.8]]) * shear, np.array([[0.6, 0.8]]) * moment, np.array([100.0]), **keys)
    return run(NORM.lateral, batch, actions)


def group(batch, axial, shear=(0.0, 0.0), heads=SQUARE, kind="basic", **keys):
    count, heads = len(heads), np.array(heads, dtype=float)
    forces, shears = np.broadcast_to(axial, count).astype(float), np.tile(shear, (count, 1))
    return Group([batch] * count, heads, heads, forces, shears, kind, box(-1, -1, 1, 1), (0.0, 0.0), **keys)


def demand(checks, code):
    return min((check for check in checks if check.code == code), key=lambda check: np.min(check.limit))


def resistance(answer, shear=10.0):
    """The shear at which the norm's check of movement is just met."""
    return shear * answer.checks[0].limit / answer.checks[0].value


def pulled(batch, shear, pull):
    return run(NORM.group_checks, group(batch, -pull, (0, shear), [(0, 0)]))


def test_fixed_head():
    answer, _ = push(pile(4), 2.3 * TF, fixed=True)
    assert resistance(answer, 2.3 * TF) == pytest.approx(4.6 * TF)
    assert answer.displacement == pytest.approx(0.005)
    assert answer.head_moment == pytest.approx(2.9 * TF)
    assert demand(answer.checks, "horizontal-range").limit == pytest.approx(1.25 * 4.6 * TF)


@pytest.mark.parametrize(("limit", "share"), [(0.004, 0.4), (0.03, 1)])
def test_stated_displacement_only_lowers_the_resistance(limit, share):
    answer, _ = push(pile(4, top={"limits": {"displacement": limit}}), fixed=True)
    assert resistance(answer) == pytest.approx(share * 4.6 * TF)


@pytest.mark.parametrize(("tower", "factor"), [("intermediate", 1), ("anchor", 0.8)])
def test_lone_pile(tower, factor):
    answer, _ = push(pile(site={"tower": tower}, head_level=0.2), 1.65 * TF)
    assert resistance(answer, 1.65 * TF) == pytest.approx(factor * 3.3 * TF)
    assert answer.max_moment == pytest.approx(2.05 * TF)
    assert answer.rotation == pytest.approx(0.003)


@pytest.mark.parametrize(
    ("layers", "water", "listed"),
    [
        ([layer("loam", 30, 0.4, **{**LOAM, "modulus": 13})], None, 3.0),
        ([layer("loam", 30, 0.4, **LOAM, void_ratio=0.9)], None, 3.0),
        ([layer("loam", 30, 0.6, **LOAM)], None, 1.9),
        ([layer("loam", 30, 0.4, **LOAM)], -1.9, 1.9),
        ([layer("loam", 30, 0.4, **LOAM)], -2.0, 4.6),
        ([layer("sand_medium", 30, friction_angle=38, modulus=30)], None, 7.0),
        ([layer("sand_medium", 30, friction_angle=35, modulus=30)], 0.0, 4.6),
        ([layer("sand_medium", 1, friction_angle=38, modulus=30), layer("loam", 30, 0.4, **LOAM)], None, 4.6),
        ([layer("clay", 30, 0.7, friction_angle=10, cohesion=31, modulus=12)], None, 3.3),
    ],
)
def test_listed_soil_is_never_better_than_the_layer(layers, water, listed):
    answer, _ = push(pile(4, layers, top={"borehole": {"water_level": water}}), fixed=True)
    assert resistance(answer) == pytest.approx(listed * TF)


def test_misprints_and_gaps_are_reported():
    loam = [layer("loam", 30, 0.4, friction_angle=22, cohesion=28, modulus=19)]
    answer, remarks = push(pile(4, loam, width=0.25), fixed=True)
    assert resistance(answer) == pytest.approx(3.9 * TF)
    assert "misprint" in remarks
    clay = [layer("clay", 30, 0.7, friction_angle=14, cohesion=44, modulus=18)]
    answer, remarks = push(pile(1, clay, width=0.25))
    assert answer.max_moment == pytest.approx(10 * 1.9 / 1.7)
    assert "next weaker" in remarks


@pytest.mark.parametrize(
    ("keys", "actions", "reason"),
    [
        ({"width": 0.4}, {}, "0.25, 0.3 and 0.35"),
        ({"shape": "round"}, {}, "solid square"),
        ({"unit_weight": 6}, {}, "concrete"),
        ({"rake": 0.2}, {}, "vertical"),
        ({"head_level": 0.3}, {}, "0.2 m above"),
        ({}, {"moment": 2.1}, "no further moment"),
        ({"head_level": 0.15, "count": 4}, {"fixed": True}, "above the ground"),
        ({"site": {"tower": "crossing"}}, {}, "crossing"),
        ({"layers": [layer("loam", 30, 0.4)]}, {}, "cohesion"),
        ({"layers": [layer("sandy_loam", 30, 0.4, **LOAM)]}, {}, "do not list"),
        ({"layers": [layer("loam", 30, 0.1, collapsible=True, **LOAM)]}, {}, "collapsible"),
        ({"layers": [layer("sand_silty", 30, friction_angle=30, modulus=18)]}, {}, "weaker than any"),
    ],
)
def test_horizontal_refusal(keys, actions, reason):
    with pytest.raises(NotCovered, match=reason):
        push(pile(**keys), **actions)


@pytest.mark.parametrize(("shear", "beta"), [(5, 1), (12, 1), (35, 0.9), (45, 0.75), (55, 0.6)])
def test_inclined_pull(shear, beta):
    checks, remarks = pulled(pile(), shear, 100)
    assert demand(checks, "inclined-pull").limit == pytest.approx(beta * PULL)
    assert "error" not in remarks


def test_pull_flatter_than_the_norm_lists():
    assert "error The norm has no factor" in pulled(pile(), 20, 30)[1]
    assert "error" not in pulled(pile(), 20, 10)[1]
    assert "error" not in pulled(pile(length=7.5), 20, 30)[1]
    hinged = pile(4, head="pinned")
    assert "error" not in run(NORM.group_checks, group(hinged, -30, (20, 0)))[1]
    assert "error" in run(NORM.group_checks, group(hinged, -30, (70, 0)))[1]


@pytest.mark.parametrize("turn", [0, 30])
def test_formula_12(turn):
    c, s = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    spin = np.array([[c, s], [-s, c]])
    heads = np.array(SQUARE) * [2, 1] @ spin
    checks, _ = run(NORM.group_checks, group(pile(4), 200, np.array([10, 5]) @ spin, heads))
    along, across = 40 * 0.85 * 1.5 * 1 / 4, 20 * 0.85 * 1.5 * 0.5 / 1
    check = demand(checks, "group-compression")
    assert check.value == pytest.approx(200 + along * np.array([-1, 1, 1, -1]) + across * np.array([-1, -1, 1, 1]))
    assert check.limit == pytest.approx(PRESS)


def test_formula_12_can_lift_a_pile():
    checks, _ = run(NORM.group_checks, group(pile(4, tension_limit=15), 5, (10, 0)))
    assert demand(checks, "inclined-pull").value == pytest.approx([20.5, 0, 0, 20.5])
    assert demand(checks, "group-tension").value == pytest.approx([20.5, 0, 0, 20.5])


def test_formula_12_needs_its_depth_unless_the_heads_are_hinged():
    assert run(NORM.group_checks, group(pile(4, head="pinned"), 200, (10, 0)))[0] == []
    assert "error Formula (12)" in run(NORM.group_checks, group(pile(4, width=0.4), 200, (10, 0)))[1]


def test_wind_overloads_the_ends_of_a_row_of_four():
    heads = [(x, 0) for x in (-1.5, -0.5, 0.5, 1.5)]
    for kind, factor in (("wind", 1.2), ("basic", 1)):
        checks, _ = run(NORM.group_checks, group(pile(4), 200, (10, 0), heads, kind))
        assert checks[0].limit == pytest.approx(PRESS * np.array([factor, 1, 1, factor]))
    assert NORM.overload(pile().site, "wind", 3) == 1


def test_stated_loads_keep_the_group_rules():
    checks, _ = run(NORM.group_checks, group(pile(4, allowed_uplift=120), -50))
    assert demand(checks, "inclined-pull").limit == pytest.approx(100)


@pytest.mark.parametrize(("water", "holds"), [(None, 54), (0.25, 0.9 * (60 - TF)), (3.0, 0.9 * (60 - 2.4 * TF))])
def test_cap_holds_with_nine_tenths_of_its_buoyant_weight(water, holds):
    batch = pile(4, top={"borehole": {"water_level": water}})
    checks, _ = run(NORM.group_checks, group(batch, -100 + 15, cap_weight=60))
    assert demand(checks, "inclined-pull").value == pytest.approx(100 - holds / 4)


def test_counterweight_is_verified():
    layers = [layer("loam", 30, 0.4, crossing_friction=30)]
    batch = pile(4, layers, {"tower": "crossing", "counterweighted": True})
    check = demand(run(NORM.group_checks, group(batch, -100 + 50, cap_weight=200))[0], "counterweight")
    assert check.value == pytest.approx(75)
    assert check.limit == pytest.approx(0.9 * (50 + 13.5))


def by_summation(side, pressure):
    """Under the centre of a square, by the closed form for a corner."""
    total, z, b = 0.0, 0.005, side / 2
    while True:
        r = math.sqrt(2 * b * b + z * z)
        stress = pressure * 2 / math.pi * (math.atan(b * b / (z * r)) + 2 * b * b * z / (r * (b * b + z * z)))
        if stress <= 0.2 * 19 * (6 + z):
            return total
        total, z = total + 0.8 * stress * 0.01 / 14000, z + 0.01


@pytest.mark.parametrize(("tower", "limit"), [("intermediate", 0.018), ("anchor", 0.015), ("crossing", 0.012)])
def test_settlement(tower, limit):
    answer, _ = run(NORM.settlement, group(pile(4, site={"tower": tower, "tower_base": 6}), 200))
    side = 1.3 + 12 * math.tan(math.radians(21 / 4))
    assert answer.piles == pytest.approx(by_summation(side, (800 + 54) / side**2), rel=0.02)
    assert demand(answer.checks, "tower-settlement").limit == pytest.approx(limit)
    assert (0.2 in [check.limit for check in answer.checks]) == (tower == "crossing")


def test_stated_base_pressure():
    answer, _ = run(NORM.settlement, group(pile(4, top={"limits": {"base_pressure": 300}}), 200))
    side = 1.3 + 12 * math.tan(math.radians(21 / 4))
    assert demand(answer.checks, "base-pressure").value == pytest.approx(854 / side**2 + 19 * 6)


def test_settlement_that_is_not_checked():
    assert "error The tower's limit" in run(NORM.settlement, group(pile(4), 200))[1]
    assert "error" not in run(NORM.settlement, group(pile(4, top={"limits": {"settlement": 0.02}}), 200))[1]
    assert run(NORM.settlement, group(pile(4), -50))[0].piles == 0
    with pytest.raises(NotCovered, match="lone pile"):
        run(NORM.settlement, group(pile(), 200, heads=[(0, 0)]))
