"""Plans and projects that a program builds, and the slips that it may make."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from rostverk import dxf_plugin, ifc_plugin
from rostverk.cli import read_project
from rostverk.core import Plan, Project, RostverkError, Section, check
from tests.plans import SAMPLES, SQUARE, Drawing, checked, codes, data_of, loads_of, plan_of
from tests.support import layer

LOADS = [{"n": 1000}]


@pytest.mark.parametrize(
    ("pile", "cap", "words"),
    [
        ({"section": Section("circle", 0.3)}, {}, "pile 1: unknown shape 'circle'"),
        ({"section": Section("tube", 0.3, cavity=0.4)}, {}, "cavity must fit"),
        ({"section": Section("square", -0.3)}, {}, "must be positive"),
        ({"id": "2"}, {}, "the pile id '2' is used 2 times"),
        ({"cap": "X"}, {}, "pile 1: the plan has no cap 'X'"),
        ({"x": math.nan}, {}, "pile 1: its place must be numbers"),
        ({}, {"thickness": -5}, "cap C: .* thickness a positive one"),
        ({}, {"outline": [(0, 0), (1, 0), (1, 1)]}, "must be a shapely Polygon"),
    ],
)
def test_an_unsound_plan_is_refused(pile, cap, words):
    plan = plan_of(SQUARE)
    with pytest.raises(RostverkError, match=words):
        checked(Plan([replace(plan.piles[0], **pile), *plan.piles[1:]], [replace(plan.caps[0], **cap)]), LOADS)


def test_a_plan_must_be_read_with_the_projects_keys(tmp_path):
    path = Drawing().whole().save(tmp_path)
    project = Project.from_mapping(data_of(LOADS, plan={"window": [[-2, -2], [2, 2]]}))
    with pytest.raises(RostverkError, match=r"plan\.window: .* was read without it"):
        check(dxf_plugin.read(path), project)
    assert loads_of(check(dxf_plugin.read(path, project), project)) == approx([250] * 4)


def test_a_model_is_read_with_the_walls_that_the_project_loads():
    project = read_project(SAMPLES / "brick_house.toml")
    assert check(ifc_plugin.read(SAMPLES / "brick_house.ifc", project), project).passed


@pytest.mark.parametrize(("plugin", "name"), [(dxf_plugin, "out.dwg"), (ifc_plugin, "out.dxf")])
def test_a_plugin_writes_only_its_own_format(tmp_path, plugin, name):
    with pytest.raises(RostverkError, match="this format is written as"):
        plugin.write(checked(SQUARE, LOADS, cap={"thickness": 0.6}), tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"layers": [layer("loam", 20, 0.4, modulus=8000)]}, 'no loam has 8000 MPa.*"8000 kPa"'),
        ({"layers": [layer("peat", 20, modulus=300)]}, "no peat has 300 MPa"),
        ({"cap": {"wall_modulus": 1.25e6}}, "wall_modulus: it must be at most.*moduli in MPa"),
    ],
)
def test_a_modulus_in_kilopascals_is_refused(keys, words):
    with pytest.raises(RostverkError, match=words):
        checked(SQUARE, LOADS, **keys)


def test_a_cap_stiffer_than_steel_is_pointed_out():
    assert "implausible-modulus" in codes(checked(SQUARE, LOADS, cap={"modulus": 2.7e7}), "warning")


@pytest.mark.parametrize(("ground", "warned"), [(6.5, True), (1.0, False)])
def test_heads_far_below_the_ground_suggest_two_datums(ground, warned):
    results = checked(SQUARE, LOADS, {"head_level": -1.2}, borehole={"ground_level": ground})
    assert ("deep-heads" in codes(results, "warning")) == warned


def test_the_share_of_a_pile_cites_its_own_norm():
    for code, source in (("sp-24-13330-2021", "СП 24.13330.2021"), ("snip-ii-17-77", "СНиП II-17-77")):
        assert checked(SQUARE, LOADS, code=code).working("1")[0].source == source
