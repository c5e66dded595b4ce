"""The example on the norm's page, through the whole check."""

import re
import tomllib
from pathlib import Path

import pytest
from shapely import box

from rostverk.core.checking import check
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from tests.support import TF, assert_formulas_hold

PAGE = Path(__file__).parents[2] / "docs" / "norms" / "3041tm-t5.md"
LEGS = {"Ф1": (3, 3), "Ф2": (3, -3), "Ф3": (-3, 3), "Ф4": (-3, -3)}


def checked(offsets, change=None):
    data = tomllib.loads(re.search(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)[1])
    if change:
        change(data)
    caps = tuple(Cap(mark, box(x - 0.9, y - 0.9, x + 0.9, y + 0.9)) for mark, (x, y) in LEGS.items())
    piles = tuple(
        Pile(f"{mark}/{i}", f"{mark}/{i}", x + dx, y + dy, cap=mark)
        for mark, (x, y) in LEGS.items()
        for i, (dx, dy) in enumerate(offsets)
    )
    return check(Plan(piles, caps), Project.from_mapping(data))


def checks_of(pile):
    return {each.code: each for each in pile.checks}


def test_tower_on_groups():
    results = checked([(0.6, 0.6), (0.6, -0.6), (-0.6, 0.6), (-0.6, -0.6)])
    assert {pile.status for pile in results.piles} == {"pass"}
    pressed, lifted = checks_of(results.piles[0]), checks_of(results.piles[-1])
    cap, from_shear = 1.8**2 * 0.8 * 25, (120 + 40) * 0.85 * 1.7 * 0.6 / 1.44
    assert pressed["group-compression"].value == pytest.approx((980 + cap) / 4 + from_shear)
    assert lifted["inclined-pull"].value == pytest.approx((600 - 0.9 * cap) / 4 + from_shear)
    assert pressed["tower-sway"].value == pytest.approx(0.01 * (95**2 + 30**2) ** 0.5 / 4 / (6.4 * TF))
    assert pressed["tower-settlement"].limit == pytest.approx(0.015)
    for pile in (results.piles[0], results.piles[-1]):
        assert_formulas_hold(results.working(pile.pile.id))


def test_flat_pull_leaves_only_its_own_pile_unchecked():
    def lighten(data):
        data["cap_types"]["default"]["unit_weight"] = 0
        pulls = {"Ф1": 100, "Ф2": -100, "Ф3": -40, "Ф4": -100}
        data["loads"] = [{"case": "C", "cap": mark, "n": n, "qx": 30} for mark, n in pulls.items()]

    assert [pile.status for pile in checked([(0, 0)], lighten).piles] == ["pass", "pass", "unchecked", "pass"]
