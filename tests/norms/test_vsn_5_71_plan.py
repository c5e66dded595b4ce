"""ВСН 5-71 through the whole check, on the example of its page."""

import re
import tomllib
from pathlib import Path

import pytest
from shapely import MultiLineString, box

from rostverk.core.checking import check
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from tests.support import assert_formulas_hold

PAGE = Path(__file__).parents[2] / "docs" / "norms" / "vsn-5-71.md"
WALLS = MultiLineString([[(0, 0), (12, 0), (12, 6), (0, 6), (0, 0)], [(6, 0), (6, 6)]])
STRIP = WALLS.buffer(0.3, cap_style="square", join_style="mitre")
POINTS = [(x, y) for x in range(0, 13, 2) for y in range(0, 7, 2) if x % 6 == 0 or y % 6 == 0]


def checked(points, outline, loads=None, pile=None, **top):
    data = tomllib.loads(re.search(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)[1]) | top
    data["pile_types"]["default"] |= pile or {}
    if loads:
        data["loads"] = [{"case": "C", "cap": "*", **loads}]
    piles = tuple(Pile(f"{x},{y}", f"{x},{y}", x, y, cap="Р1") for x, y in points)
    return check(Plan(piles, (Cap("Р1", outline),)), Project.from_mapping(data))


def lone(loads, pile=None, **top):
    return checked([(0, 0)], box(-0.4, -0.4, 0.4, 0.4), loads, pile, **top).piles[0]


def having(results, code):
    return [each.pile for each in results.piles if any(finding.code == code for finding in each.findings)]


def test_farm_building_passes():
    results = checked(POINTS, STRIP)
    assert {pile.status for pile in results.piles} == {"pass"}
    assert all(0 < pile.settlement < 0.08 for pile in results.piles)
    assert_formulas_hold(results.working("2,0"))
    clauses = {each.code: each.clause for each in results.piles[0].checks}
    assert clauses["base-pressure"] == "СНиП II-17-77, 7.1"


@pytest.mark.parametrize("missing", [(0, 0), (6, 0), (12, 6), (2, 0), (6, 2)])
def test_corners_and_crossings_need_piles(missing):
    found = having(checked([point for point in POINTS if point != missing], STRIP), "corner-pile")
    assert bool(found) == (missing[0] % 6 == 0 and missing[1] % 6 == 0)
    assert all(abs(pile.x - missing[0]) + abs(pile.y - missing[1]) == 2 for pile in found)


@pytest.mark.parametrize(("apart", "status", "close"), [(0.95, "fail", 2), (1.0, "pass", 2), (1.5, "pass", 0)])
def test_spacing(apart, status, close):
    results = checked([(-apart / 2, 0), (apart / 2, 0)], box(-1.2, -0.4, 1.2, 0.4), {"n": 100}, limits={})
    assert {pile.status for pile in results.piles} == {status}
    assert len(having(results, "close-piles")) == close
    assert not having(results, "eccentric-load")


def test_eccentric_load_is_noted():
    assert having(checked([(-0.8, 0), (0.8, 0)], box(-1.2, -0.4, 1.2, 0.4), {"n": 100, "my": 20}), "eccentric-load")


@pytest.mark.parametrize(
    ("loads", "pile", "status"),
    [
        ({"n": 80}, {"rubble_concrete": True}, "pass"),
        ({"n": 200}, {}, "fail"),
        ({"n": 80, "qx": 5}, {"rubble_concrete": True}, "fail"),
        ({"n": -20}, {"rubble_concrete": True, "allowed_uplift": 40}, "fail"),
        ({"n": 80, "qx": 5}, {"moment_limit": 30}, "unchecked"),
        ({"n": 80, "my": 5}, {}, "unchecked"),
        ({"n": -20}, {"tension_limit": 100}, "unchecked"),
        ({"n": -20}, {"allowed_uplift": 40}, "unchecked"),
        ({"n": -20}, {"allowed_uplift": 40, "tension_limit": 100}, "pass"),
    ],
)
def test_what_a_pile_may_carry(loads, pile, status):
    assert lone(loads, pile, limits={}).status == status
