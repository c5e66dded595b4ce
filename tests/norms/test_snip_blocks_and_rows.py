"""СНиП II-17-77: local equivalent blocks, the moment on a block, and wide piles in a row under a bridge."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from rostverk.core.errors import NotCovered
from rostverk.core.norms.base import Group
from rostverk.core.norms.snip_ii_17_77.norm import NORM
from rostverk.core.settlement.section import bending_of
from rostverk.core.working import Sheet
from tests.plans import SOIL, SQUARE, checked, codes, grid, plan_of, statuses, turned
from tests.support import TF, batch_of, layer, project, step

CONCRETE = {"modulus": 30000}
# An 8 m pile in SOIL: φ = (20 + 34)/2, and the block reaches 0.15 + 8·tan(27°/4) from a pile's axis.
MARGIN = 1.0969
PILE_WEIGHT = (25 - 19.5) * 0.09 * 8


def by_hand(length, width, load):
    """0.8·Σσ·h/E under a rectangle's centre in the sand of SOIL, by the corner formula, down to 0.2 of overburden."""
    a, b, total = length / 2, width / 2, 0.0
    for z in np.arange(0.005, 26, 0.01):
        r = math.sqrt(a * a + b * b + z * z)
        corner = math.atan(a * b / (z * r)) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))
        stress = load / (length * width) * 2 / math.pi * corner
        if stress <= 0.2 * (156 + 20 * z):
            return total
        total += 0.8 * stress * 0.01 / 30_000
    raise AssertionError


def pad_by_hand(across, down, load):
    sides = (1.2 * (count - 1) + 2 * MARGIN for count in (across, down))
    return by_hand(*sides, load + across * down * PILE_WEIGHT)


def service(*loads):
    return [{**load, **case} for load in loads for case in ({}, {"case": "S", "limit_state": "service"})]


def settled(points, loads, outline=None, layers=SOIL, length=8, **top):
    """The norm's answer for stated pile loads, and its working. An outline makes the cap a strip."""
    pile, heads = batch_of(project(layers, {"length": length}, **top)), np.array(points, dtype=float)
    loads, sheet = np.broadcast_to(loads, len(heads)).astype(float), Sheet(recording=True)
    group = Group([pile] * len(heads), heads, heads, loads, 0 * heads, "basic", outline, (0, 0), strip=bool(outline))
    return NORM.settlement(group, sheet), [sheet]


def two_pads(side):
    half = 0.6 * side - 0.3
    pads = [shapely.box(x - half, -half, x + half, half) for x in (0, 15)]
    outline = shapely.union_all([*pads, shapely.box(0, -0.2, 15, 0.2)])
    return [(x + dx, y) for dx in (0, 15) for x, y in grid(side, side)], outline


@pytest.mark.parametrize(("side", "load"), [(3, 4500), (2, 2000)])
def test_pads_joined_by_a_beam_settle_as_each_does_alone(side, load):
    loads = service({"at": [0, 0], "n": load}, {"at": [15, 0], "n": load})
    cap, expected = {"thickness": 0.8, "modulus": 30000}, pad_by_hand(side, side, load)
    results = checked(plan_of(*two_pads(side)), loads, CONCRETE, cap, limits={"settlement": 0.95 * expected})
    assert [pile.settlement for pile in results.piles] == approx([expected] * 2 * side**2, rel=0.02)
    assert set(statuses(results)) == {"fail"}


def test_strip_method_does_not_spread_a_pad_along_a_bare_beam():
    points, outline = two_pads(2)
    layers = [SOIL[0], SOIL[1] | {"thickness": 14}, layer("rock", 5)]
    answer, _ = settled(points, 500, outline, layers, site={"settlement_method": "strip"})
    assert answer.piles.min() >= 0.98 * pad_by_hand(2, 2, 2000)


def test_unequal_pads_tilt_their_cap_and_each_has_its_own_pressure():
    answer, working = settled(two_pads(3)[0], [500] * 9 + [200] * 9)
    assert step(working, "Δs/L") == approx((pad_by_hand(3, 3, 4500) - pad_by_hand(3, 3, 1800)) / 15, rel=0.02)
    assert answer.tilt >= step(working, "Δs/L")
    pressures = np.max([np.broadcast_to(c.value, 18) for c in answer.checks if c.code == "base-pressure"], axis=0)
    assert pressures[0] == approx((4500 + 9 * PILE_WEIGHT) / (2.4 + 2 * MARGIN) ** 2 + 156, rel=1e-3)
    assert pressures[-1] < pressures[0]


def test_light_extension_does_not_relieve_a_strip():
    row = [(1.2 * i, 0) for i in range(30)]
    loads = service({"line": [[0, 0], [9.6, 0]], "n": 350}, {"line": [[9.6, 0], [34.8, 0]], "n": 60})
    results = checked(row, loads, CONCRETE, site={"settlement_method": "block"})
    # The seven inner piles of the heavy stretch take 420 kN each.
    assert results.piles[4].settlement == approx(pad_by_hand(7, 1, 7 * 420), rel=0.03)
    assert results.piles[-1].settlement < results.piles[4].settlement / 2


@pytest.mark.parametrize("method", ["block", "field"])
@pytest.mark.parametrize("angle", [0, 37])
def test_heavy_corner_of_a_raft_settles_as_its_own_block(method, angle):
    points = grid(12, 12)
    heavy = np.array([x < -3 - 0.1 and y < -3 - 0.1 for x, y in points])
    points = [turned(point, angle) for point in points]
    answer, _ = settled(points, np.where(heavy, 500, 20), site={"settlement_method": method})
    assert answer.piles[heavy] == approx([pad_by_hand(3, 3, 4500)] * 9, rel=0.03)


def test_yard_of_an_l_shaped_raft_carries_nothing():
    points = [(1.2 * i, 1.2 * j) for i in range(20) for j in range(20) if min(i, j) < 3]
    answer, _ = settled(points, 400)
    assert answer.piles.max() >= 0.98 * pad_by_hand(20, 3, 60 * 400)


def test_compact_rigid_cap_stays_one_block():
    points = np.array(grid(4, 4))
    answer, working = settled(points, 300 + 100 * points[:, 0])
    assert answer.piles == approx([pad_by_hand(4, 4, 4800)] * 16, rel=0.02)
    assert len(answer.checks) == 2 and step(working, "M") == approx(100 * 8 * (0.6**2 + 1.8**2))


@pytest.mark.parametrize(("qx", "qy", "my"), [(0, 0, 600), (200, 0, 0), (200, 0, 600), (0, 60, 0)])
def test_raked_block_takes_the_applied_resultant_down_to_the_tips(qx, qy, my):
    points = grid(4, 2, 1.5)
    plan = plan_of(points, leans=[(0.25 * np.sign(x) * (abs(x) > 1), 0) for x, _ in points])
    results = checked(plan, service({"n": 1500, "qx": qx, "qy": qy, "my": my}), CONCRETE, limits={"displacement": 0.04})
    working, depth = [w for w in results.working("1") if w.case == "S"][-1:], 8 / math.hypot(1, 0.25)
    assert step(working, "N") == approx(1500)
    assert step(working, "M") == approx(math.hypot(my + qx * depth, qy * depth), rel=1e-3)


def test_skew_moment_presses_a_narrow_base_about_both_axes():
    # 100/(2·10²/6) + 100/(10·2²/6)
    assert bending_of(shapely.box(0, 0, 10, 2), np.array([100.0, 100.0])).stress == approx(3 + 15)


@pytest.mark.parametrize("outline", [None, shapely.box(-0.9, -0.9, 0.9, 0.9)])
def test_block_widens_only_below_the_neutral_point(outline):
    _, working = settled(SQUARE, 300, outline, site={"settling_depth": 5})
    assert step(working, "a") == approx(3 * math.tan(math.radians(34 / 4)))


def test_neutral_point_of_consolidating_clay_narrows_the_block():
    clay = SOIL[0] | {"compressibility": 0.5, "consolidation_coefficient": 1}
    keys = {"site": {"fill_pressure": 50, "consolidation_years": 0}, "limits": {"settlement": 0.1}}
    _, working = settled(SQUARE, 300, layers=[clay, SOIL[1]], **keys)
    # A strain of 0.025 leaves half of the limit to settle 2 m above the clay's base.
    assert step(working, "l") == approx(6)


def test_strip_is_checked_below_the_compacted_soil():
    soft = layer("loam", 5, 0.7, unit_weight=19, friction_angle=0, cohesion=10, modulus=6)
    layers = [layer("loam", 8.5, 0.3, unit_weight=19, friction_angle=20, cohesion=30, modulus=15), soft]
    row, outline = [(1.0 * i, 0) for i in range(15)], shapely.box(-0.5, -0.3, 14.5, 0.3)
    points = [(x, y) for x, _ in row for y in (-0.2, 0.2)]
    answer, _ = settled(points, 100, outline, [*layers, layer("rock", 5)], site={"settlement_method": "strip"})
    # With φ = 0, R = (γ·h + π·c)/1.1 at 8.9 m.
    assert answer.checks[-1].limit == approx((19 * 8.9 + math.pi * 10) / 1.1, rel=1e-3)


BORED = {"shape": "round", "width": 1.2, "installation": "bored_dry", "length": 15, **CONCRETE}


def width_of(count, structure="bridge", situation="basic", **pile):
    stated = project(SOIL, BORED | pile, site={"structure": structure})
    return NORM.beam(replace(batch_of(stated, situation=situation), count=count), Sheet()).width


@pytest.mark.parametrize(("count", "factor"), [(1, 1), (2, 0.6909), (3, 0.6136), (4, 0.575), (9, 0.575)])
def test_wide_piles_under_a_bridge_shade_one_another(count, factor):
    # k1 + (1 − k1)·1/(2·2.2), at the 1 m clear of 8.9.
    assert width_of(count) == approx(0.9 * 2.2 * factor, rel=1e-4)


def test_row_factor_is_for_wide_piles_under_bridges_alone():
    assert width_of(4, "building") == approx(2.2)
    assert width_of(4, width=0.6) == approx(0.9 * 1.4)
    assert width_of(4, width=0.8) == approx(0.9 * 1.8 * (0.45 + 0.55 * 0.4 / 3.6))
    with pytest.raises(NotCovered):
        width_of(4, situation="undermining")


def test_row_of_four_under_a_bridge_fails_its_displacement():
    plan = plan_of(grid(4, 1, 2.3), shapely.box(-5, -2, 5, 2))
    keys = {"site": {"structure": "bridge"}, "limits": {"displacement": 0.008}}
    results = checked(plan, [{"n": 2000, "qx": 1000}], BORED, {"model": "rigid"}, **keys)
    # K: 440 tf/m⁴ over 4 m and 500 over the rest of 5.7 m. A0 = 2.441 at a reduced length of 4 or more.
    gradient, rigidity = (440 + 60 * (1.7 / 5.7) ** 2) * TF, 3e7 * math.pi * 1.2**4 / 64
    alpha = (gradient * 1.98 * 0.575 / rigidity) ** 0.2
    assert results.piles[0].lateral["C1"].displacement == approx(250 * 2.441 / (alpha**3 * rigidity), rel=0.01)
    assert set(statuses(results)) == {"fail"} and "reconstructed" in codes(results)


def test_gravel_with_clay_filler_is_not_in_the_table_of_k():
    with pytest.raises(NotCovered):
        NORM.beam(batch_of(project([layer("gravel", 30, clay_filler=True)], BORED)), Sheet())
