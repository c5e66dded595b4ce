"""A lone pile under ВСН 5-71, through the whole check."""

import pytest

from tests.plans import checked, codes, statuses
from tests.support import TF, layer

LAYERS = [layer("loam", 2, 0.3), layer("loam", 1, 0.14), layer("sand_coarse", 6.2, density="dense")]
PILE = {"shape": "round", "width": 0.5, "length": 3, "installation": "bored_dry"}


def lone(load, pile=None, **top):
    return checked([(0, 0)], [{"n": load}], PILE | (pile or {}), layers=LAYERS, code="vsn-5-71", **top)


def test_the_norms_example_needs_only_the_common_keys():
    [pile] = lone(16.5 * TF).piles
    assert pile.status == "pass"
    assert pile.allowed / TF == pytest.approx(0.7 * (70 * 0.196 + 1.57 * 0.8 * (2.3 * 2 + 4.5)), rel=2e-3)


@pytest.mark.parametrize(
    ("pile", "site", "broken"),
    [
        ({}, {"founding_depth": 3}, set()),
        ({"rubble_concrete": True, "width": 0.4}, {}, {"rubble-concrete"}),
        ({}, {"heaving_soil": True}, {"reinforcement"}),
        ({"length": 1.6}, {"founding_depth": 2}, {"founding-depth"}),
    ],
)
def test_a_stated_allowed_load_waives_no_rule(pile, site, broken):
    results = lone(100, pile | {"allowed": 200}, site=site)
    assert codes(results, "error") == broken
    assert statuses(results) == ["fail" if broken else "pass"]
