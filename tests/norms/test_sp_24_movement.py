"""СП 24.13330.2021: horizontal load, settlement, and the norm inside the whole check."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from rostverk.core.checking import check
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Group
from rostverk.core.norms.sp_24_13330_2021.norm import NORM
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.working import Sheet
from tests.support import assert_formulas_hold, batch_of, layer, project, reasons, step

CODE = "sp-24-13330-2021"
SOIL = {"modulus": 20, "poisson": 0.3, "unit_weight": 20, "friction_angle": 20, "cohesion": 25}
LOAM = [layer("loam", 60, 0.25, **SOIL)]
PILE = {"length": 10, "modulus": 30000}


def pile_in(layers=LOAM, pile=(), count=None, **top):
    return batch_of(project(layers, PILE | dict(pile), CODE, **top), in_cap=count)


def pushed(pile, shear=20.0):
    sheet = Sheet(recording=True)
    answer = NORM.lateral(pile, HeadActions(np.array([[shear, 0.0]]), np.zeros((1, 2)), np.zeros(1)), sheet)
    assert_formulas_hold([sheet])
    return answer, sheet


def grid(rows, pitch):
    return np.array([(x, y) for x in range(rows) for y in range(rows)]) * pitch - pitch * (rows - 1) / 2


def settled(pile, heads, load=300.0, outline=None, strip=False):
    loads, sheet = np.broadcast_to(load, len(heads)), Sheet(recording=True)
    group = Group([pile] * len(heads), heads, heads, loads, 0 * heads, "basic", outline, (0.0, 0.0), strip=strip)
    answer = NORM.settlement(group, sheet)
    assert_formulas_hold([sheet])
    return answer, sheet


def test_long_pile_has_no_factor_of_three():
    answer, sheet = pushed(pile_in())
    alpha = (5000 * 0.95 / 20250) ** 0.2
    assert answer.displacement == approx(20 * 2.441 / (alpha**3 * 20250), rel=1e-3)
    assert step([sheet], "l1") == approx(2 / alpha)
    tangent, depth = math.tan(math.radians(20)), 0.85 / alpha
    assert answer.checks[0].limit == approx(0.4 * 4 / math.cos(math.radians(20)) * (20 * depth * tangent + 15))
    important, _ = pushed(pile_in(site={"importance_factor": 1.1}))
    assert important.checks[0].value == approx(1.1 * answer.checks[0].value)


@pytest.mark.parametrize(
    ("soil", "gradient"),
    [
        (layer("clay", 20, -0.2), 6000),
        (layer("clay", 20, 0.5), 4000),
        (layer("clay", 20, 0.875), 1850),
        (layer("sandy_loam", 20, 0.375), 3175),
        (layer("sand_fine", 20, void_ratio=0.675), 5000),
        (layer("sand_coarse", 20), 6000),
        (layer("sand_coarse", 20, density="dense"), 10000),
        (layer("gravel", 20), 16750),
        (layer("peat", 20, subgrade_gradient=500), 500),
    ],
)
def test_gradient(soil, gradient):
    assert NORM.beam(pile_in([soil]), Sheet()).gradient == approx(gradient)


def test_design_width():
    assert NORM.beam(pile_in(pile={"shape": "round", "width": 0.8}), Sheet()).width == approx(1.8)


def test_gradient_from_another_edition_is_pointed_out():
    _, sheet = pushed(pile_in([LOAM[0] | {"subgrade_gradient": 15000}]))
    assert "subgrade-high" in {finding.code for finding in sheet.remarks}


@pytest.mark.parametrize(
    ("pile", "count", "factor"),
    [
        ({}, 4, 1),
        ({"group_pitch": 0.9}, 4, 0.626),
        ({"group_pitch": 1.2}, 5, 0.693),
        ({"group_pitch": 3}, 2, 0.881),
        ({"group_pitch": 0.9}, 1, 1),
        ({"lateral_group_factor": 0.5}, 30, 0.5),
    ],
)
def test_group_factor(pile, count, factor):
    pushed(pile_in(pile=pile, count=count))
    assert NORM.beam(pile_in(pile=pile, count=count), Sheet()).gradient == approx(5000 * factor)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"pile": {"installation": "screw", "blade_diameter": 0.8}}, "7.2.16"),
        ({"pile": {"group_pitch": 0.9}, "count": 21}, "lateral_group_factor"),
        ({"count": 4, "site": {"importance_factor": 1.1}}, "7.1.13"),
        ({"layers": [layer("peat", 5), *LOAM]}, "subgrade_gradient"),
    ],
)
def test_lateral_refusals(keys, said):
    with pytest.raises(NotCovered, match=said):
        pushed(pile_in(**keys))


def lone_flexibility():
    """Uniform soil, so β′ = α′ and the second term of β vanishes."""
    shear, diameter = 20000 / 2.6, math.sqrt(0.36 / math.pi)
    spread = 2.12 * (2.7e6 / (100 * shear)) ** 0.75
    return 0.17 * math.log(1.8822 * 10 / diameter) * (1 + spread) / spread / (10 * shear)


def test_stiffness():
    assert NORM.axial_stiffness(pile_in(), Sheet()) == approx(1 / lone_flexibility())
    assert NORM.axial_stiffness(pile_in([layer("loam", 9, 0.3), layer("rock", 9)]), Sheet()) == approx(2.7e5)


def test_four_piles_settle_together():
    answer, _ = settled(pile_in(), grid(2, 1.0))
    delta = 0.17 * (2 * math.log(9.411) + math.log(9.411 / math.sqrt(2)))
    assert answer.piles == approx(300 * (lone_flexibility() + delta * 2.6 / 200000))
    assert answer.tilt == approx(0, abs=1e-12)
    assert settled(pile_in(), grid(2, 1.0), np.array([200, 200, 400, 400]))[0].tilt > 0


def test_block():
    """Under the centre of the square, Boussinesq's corner formula is summed in thin slices."""
    answer, sheet = settled(pile_in(), grid(6, 1.2))
    side, total = 6.9, 0.0
    pressure = 36 * 300 / side**2
    for z in np.arange(0.005, 20, 0.01):
        half, reach = side / 2, math.sqrt(side**2 / 2 + z * z)
        stress = (
            2 * pressure / math.pi * (math.atan(half**2 / (z * reach)) + 2 * half**2 * z / ((half**2 + z * z) * reach))
        )
        if stress < 0.5 * 20 * (10 + z) and z > half:
            break
        total += 0.8 * stress * 0.01 / 20000
    assert step([sheet], "Aef") == approx(side**2)
    punching, shortening = math.pi * 0.91 * pressure * 0.75 / 80000, pressure * 1.44 * 8.8 / 2.7e6
    assert answer.piles == approx(total + punching + shortening, rel=0.02)


def test_method_follows_the_count_and_the_project():
    def is_block(rows, **site):
        lines = settled(pile_in(site=site), grid(rows, 1.2))[1].lines
        return any(getattr(line, "symbol", "") == "Aef" for line in lines)

    assert [is_block(5), is_block(6)] == [False, True]
    assert [is_block(2, settlement_method="block"), is_block(6, settlement_method="interaction")] == [True, False]


def test_block_of_a_ring_leaves_out_the_yard():
    heads = grid(11, 1.2)
    ring = shapely.box(-6.25, -6.25, 6.25, 6.25).difference(shapely.box(-5.75, -5.75, 5.75, 5.75))
    _, sheet = settled(pile_in(), heads[np.abs(heads).max(axis=1) > 5.9], outline=ring, strip=True)
    assert step([sheet], "Aef") == approx(48 * 0.9)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"site": {"settlement_method": "strip"}}, "7.4.1"),
        ({"pile": {"length": 1.5}}, "l/d"),
        ({"layers": [LOAM[0] | {"thickness": 12}, layer("clay", 9, 1.2, **SOIL)]}, "7.4.3"),
        ({"layers": [layer("loam", 60, 0.3)]}, "modulus"),
        (
            {"layers": [LOAM[0] | {"thickness": 12}, LOAM[0] | {"modulus": 9}], "site": {"irregular_layout": True}},
            "7.4.12",
        ),
    ],
)
def test_settlement_refusals(keys, said):
    with pytest.raises(NotCovered, match=said):
        settled(pile_in(**keys), grid(2, 1.0))


def checked(heads, load, pile=(), tips=None, **top):
    piles = [
        Pile(str(i), str(i), x, y, cap="C", head_level=0.0, tip_level=tips and tips[i])
        for i, (x, y) in enumerate(np.asarray(heads).tolist())
    ]
    plan = Plan(piles, [Cap("C", shapely.MultiPoint(heads).buffer(0.5).envelope)])
    loads, caps = [{"case": "1", "cap": "C", **load}], {"default": {"unit_weight": 0}}
    return check(plan, project(LOAM, PILE | dict(pile), CODE, loads=loads, cap_types=caps, **top))


def test_whole_check():
    limits = {"settlement": 0.08, "displacement": 0.01}
    results = checked(grid(2, 1.0), {"n": 2000, "qx": 40}, limits=limits)
    pile = results.piles[0]
    assert results.passed, reasons(pile)
    # R = 4250, and f is the mean of the columns IL = 0.2 and 0.3.
    fd = 4250 * 0.09 + 2.4 * (29 + 41.5 + 48 + 51.5 + 54.25)
    assert pile.utilisation == approx((500 + 24.75) / (fd / 1.4))
    assert {"settlement", "displacement", "soil-pressure"} <= {each.code for each in pile.checks}
    assert_formulas_hold(results.working(pile.pile.id))


def test_piles_of_unequal_length_fail():
    pile = {"length": None}
    assert checked(grid(2, 1.0), {"n": 400}, pile, [-10, -10, -13, -13]).passed
    assert "unequal-lengths" in reasons(checked(grid(2, 1.0), {"n": 400}, pile, [-10, -10, -14, -14]).piles[0])


def test_shear_on_a_towers_lone_pile_is_held_to_the_stated_ratio():
    site = {"tower": "anchor", "tower_shear_ratio": 0.2}
    [pile] = checked([(0, 0)], {"n": -40, "qx": 12}, {"length": 6}, site=site).piles
    assert (pile.status, pile.governing.code) == ("fail", "tower-shear")
