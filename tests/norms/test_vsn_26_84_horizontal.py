"""ВСН 26-84 under horizontal load, and the example on its page through the whole check."""

import math
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from shapely import box

from rostverk.core.checking import check
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.vsn_26_84.norm import NORM
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from rostverk.core.text import Text
from rostverk.core.working import Sheet
from tests.support import assert_formulas_hold, batch_of, layer, project

PAGE = Path(__file__).parents[2] / "docs" / "norms" / "vsn-26-84.md"
LOAM = layer("loam", 9, 0.4, void_ratio=0.7, unit_weight=18, friction_angle=20, cohesion=20, passive_coefficient=3)
PILE = {"shape": "pyramid", "width": 0.7, "tip_width": 0.1, "length": 3.0}
BLOCK = {"shape": "pyramid", "width": 0.9, "tip_width": 0.6, "length": 1.2}


def pushed(pile, shear, moment=0.0, axial=0.0, fixed=False, situation="basic", layers=(LOAM,), **keys):
    batch = batch_of(project(list(layers), pile, "vsn-26-84", **keys), situation=situation)
    actions = HeadActions(np.array([[0.6, 0.8]]) * shear, np.array([[0.6, 0.8]]) * moment, np.array([axial]), fixed)
    sheet = Sheet(recording=True)
    answer = NORM.lateral(batch, actions, sheet)
    assert_formulas_hold([sheet.working(Text("", ""))])
    return answer, {demand.code: demand for demand in answer.checks}


def on_springs(stiffness, depth, shear, moment):
    """A rigid bar on 4,000 springs: sway, rotation, and the moment at each spring."""
    z = (np.arange(4000) + 0.5) * depth / 4000
    k = stiffness(z) * depth / 4000
    sway, turn = np.linalg.solve([[k.sum(), -k @ z], [-k @ z, k @ z**2]], [shear, moment])
    reaction = k * (sway - turn * z)
    return sway, turn, z, moment + shear * z - (np.cumsum(reaction) * z - np.cumsum(reaction * z))


def test_pile_against_discrete_springs():
    answer, checks = pushed(PILE | {"head_level": 0.3, "moment_limit": 90}, 40, 5, axial=40)
    # Table 8 gives 30,000 and 2; table 7 gives 1.3 at 45°; the load counts as permanent.
    sway, turn, z, moments = on_springs(lambda z: 0.5 * 1.3 * 6e4 * (z / 2.7) ** 0.1 * (0.64 - 0.2 * z), 2.7, 40, 17)
    assert answer.rotation == pytest.approx([turn], rel=1e-3)
    assert answer.displacement == pytest.approx([sway + 0.3 * turn], rel=1e-3)
    assert answer.max_moment == pytest.approx([moments.max()], rel=1e-3)
    assert checks["pyramid-sway"].value == pytest.approx([sway], rel=1e-3)
    assert checks["pyramid-bending"].value == pytest.approx([max(moments * (0.7 / (0.64 - 0.2 * z)) ** 3)], rel=2e-3)
    assert (checks["pyramid-sway"].limit, checks["pyramid-rotation"].limit) == (0.02, 0.005)


def test_nonlinearity_applies_only_past_the_linear_range():
    stated = PILE | {"nonlinearity_factor": 1.5}
    assert pushed(stated, 20)[0].rotation == pytest.approx(pushed(PILE, 20)[0].rotation)
    answer, checks = pushed(stated, 100)
    assert answer.rotation == pytest.approx(1.5 * pushed(PILE, 100)[0].rotation)
    assert checks["pyramid-rotation"].limit == 0.015


def test_fixed_head_does_not_turn():
    answer, _ = pushed(PILE | {"head_level": 0.3}, 40, fixed=True)
    assert answer.rotation == pytest.approx([0], abs=1e-12)
    assert answer.max_moment == pytest.approx(answer.head_moment)


@pytest.mark.parametrize(("thrust", "gradient"), [(False, 15e3), (True, 7e3)])
def test_block_against_discrete_springs(thrust, gradient):
    answer, checks = pushed(BLOCK, 10, 4, site={"thrust": thrust})
    sway, turn, *_ = on_springs(lambda z: gradient * z * (0.9 - 0.25 * z), 1.2, 10, 4)
    assert (answer.displacement[0], answer.rotation[0]) == pytest.approx((sway, turn), rel=1e-3)
    assert ("sliding" in checks) == thrust


@pytest.mark.parametrize("axial", [100, 500])
def test_sliding_by_hand(axial):
    cos, tan = math.cos(math.atan(0.125)), math.tan(math.radians(22))
    normal = 1.5 * 1.2 * math.cos(math.radians(11)) / cos * (64 * 3**0.5 * 0.75 + 18 * 3 * 1.2 * 0.35)
    side, three_faces = normal * tan + 32 * 0.9, 3 * cos * (normal * (0.125 + tan) + 32 * 0.9)
    total = normal * cos + 2 * side + max(axial - three_faces, 0) * tan + 32 * 0.36
    assert pushed(BLOCK, 100, axial=axial, site={"thrust": True})[1]["sliding"].limit == pytest.approx(
        [0.85 * total / 1.2]
    )


def test_rectangular_block_and_refusals():
    sliding = [pushed(BLOCK | keys, 50, site={"thrust": True})[1]["sliding"].limit for keys in ({}, {"breadth": 0.7})]
    assert sliding[1] < sliding[0]
    with pytest.raises(NotCovered, match="table 8"):
        pushed(PILE, 10, layers=[LOAM | {"liquidity_index": 0.78}])
    with pytest.raises(NotCovered, match="allowed_seismic_shear"):
        pushed(PILE, 10, situation="seismic", site={"seismicity": 7})
    shaken = PILE | {"allowed_seismic_shear": 30, "seismic_idle_depth": 0.5}
    answer, checks = pushed(shaken, 10, situation="seismic", site={"seismicity": 7})
    assert checks["seismic-shear"].limit == 30
    assert answer.displacement > pushed(PILE, 10)[0].displacement


def checked(points=((0, 0),), **changes):
    data = tomllib.loads(re.search(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)[1]) | changes
    piles = tuple(Pile(str(i), str(i), x, y, cap="Ф1") for i, (x, y) in enumerate(points))
    (left, bottom), (right, top) = np.min(points, axis=0) - 0.5, np.max(points, axis=0) + 0.5
    return check(Plan(piles, (Cap("Ф1", box(left, bottom, right, top)),)), Project.from_mapping(data))


def test_whole_check():
    results = checked()
    assert results.piles[0].status == "pass"
    assert_formulas_hold(results.working("0"))
    assert checked(loads=[{"case": "C", "cap": "*", "n": 200, "qx": 250}]).piles[0].status == "fail"
    assert checked(limits={"settlement": 0.08}).piles[0].status == "pass"
    loads = [{"case": state, "cap": "*", "n": 200, "limit_state": state} for state in ("strength", "service")]
    assert checked(limits={"settlement": 0.02}, loads=loads).piles[0].status == "unchecked"
    assert checked(site={"heaving_soil": True}).piles[0].status == "fail"


def test_layout():
    assert "spacing" in {finding.code for finding in checked([(0, 0), (1.5, 0)]).findings}
    assert not {"spacing", "single-row"} & {finding.code for finding in checked([(0, 0), (2, 0), (4, 0)]).findings}
    assert "single-row" in {finding.code for finding in checked([(0, 0), (2, 0), (0, 2), (2, 2)]).findings}


SAND = layer("sand_fine", 9)
LOESS = LOAM | {"collapsible": True, "void_ratio": 0.85}


@pytest.mark.parametrize(
    ("soil", "wetting", "gradient"),
    [
        # Fine sand of medium density reaches e = 0.75, and its row of table 5 ends at 0.7.
        (SAND, None, 10e3),
        (SAND | {"void_ratio": 0.7}, None, 15e3),
        (SAND | {"density": "dense"}, None, 15e3),
        (LOESS | {"subgrade_gradient": 25e3}, "none", 25e3),
        (LOESS | {"subgrade_gradient": 25e3}, "accidental", 10e3),
        (LOESS | {"subgrade_gradient": 5e3}, "accidental", 5e3),
        (LOESS | {"subgrade_gradient": 5e3, "void_ratio": 1.1}, "accidental", 5e3),
        (LOESS | {"subgrade_gradient": 25e3, "void_ratio": 1.1}, "accidental", 8e3),
        (LOESS | {"subgrade_gradient": 25e3, "void_ratio": None}, "accidental", 8e3),
    ],
)
def test_subgrade_of_a_block(soil, wetting, gradient):
    answer, _ = pushed(BLOCK, 10, layers=[soil], site={"wetting_case": wetting, "self_weight_collapse": 0.0})
    # Over K, with b = 0.9 − 0.25·z and h = 1.2: J0 = 0.504, J1 = 0.3888, J2 = 0.342144.
    assert answer.displacement == pytest.approx([10 * 0.342144 / (0.504 * 0.342144 - 0.3888**2) / gradient])
