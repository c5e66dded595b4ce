"""A lone pile or block under ВСН 26-84, through the whole check."""

import pytest
from shapely import box

from tests.plans import checked, codes, plan_of, statuses
from tests.support import layer

STRENGTH = {"unit_weight": 18, "friction_angle": 20, "cohesion": 20}
LOAM = layer("loam", 9, 0.4, void_ratio=0.7, block_tip_resistance=700, **STRENGTH)
PILE = {"shape": "pyramid", "width": 0.4, "tip_width": 0.1, "length": 3.0}
BLOCK = {"shape": "pyramid", "width": 0.9, "tip_width": 0.6, "length": 1.2}


def lone(load, pile, **top):
    return checked(plan_of([(0, 0)], box(-1, -1, 1, 1)), [load], pile, layers=[LOAM], code="vsn-26-84", **top)


@pytest.mark.parametrize(
    ("pile", "site", "broken"),
    [
        ({"head_level": -0.3}, {"heaving_soil": True}, set()),
        ({"head_level": -0.2}, {"heaving_soil": True}, {"frost-heave"}),
        # 3 − 1.5 = 1.5 m in the soil, and then 3 − 1.6 = 1.4 m.
        ({"head_level": 1.5, "allowed_special": 200}, {"seismicity": 8}, set()),
        ({"head_level": 1.6, "allowed_special": 200}, {"seismicity": 8}, {"seismic-depth"}),
    ],
)
def test_a_stated_allowed_load_waives_no_rule(pile, site, broken):
    results = lone({"n": 160}, PILE | pile | {"allowed": 200}, site=site)
    assert codes(results, "error") == broken
    assert statuses(results) == ["fail" if broken else "pass"]


def test_bending_strength_alone_does_not_pass_a_block():
    load, block = {"n": 50, "qx": 100}, BLOCK | {"moment_limit": 500}
    results = lone(load, block)
    assert (statuses(results), codes(results, "error")) == (["unchecked"], {"horizontal-unchecked"})
    # K = 15,000 and b = 0.9 − 0.25·z give J0 = 7560, J1 = 5832, J2 = 5132.16; y = 100·J2/(J0·J2 − J1²) = 0.1072 m.
    assert statuses(lone(load, block, limits={"displacement": 0.106})) == ["fail"]
    assert statuses(lone(load, block, limits={"displacement": 0.108})) == ["pass"]
