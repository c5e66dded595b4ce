"""МСН 171-68 in compression. Expected values are worked by hand from its tables, in tonne-force."""

import math
from dataclasses import replace

import numpy as np
import pytest

from rostverk.core.norms.msn_171_68.norm import NORM
from rostverk.core.working import Sheet
from tests.support import TF, batch_of, capacity_of, layer, project, reasons, slice_rows, step

CODE = "msn-171-68"
TUBE = {"shape": "tube", "width": 1.0, "wall": 0.1, "length": 10.0}
SAND = [layer("sand_fine", 50)]
RING = math.pi * (1 - 0.8**2) / 4
# Fine sand at 1, 3, 5, 7 and 9 m.
OUTER, CORE, TIP = math.pi * 2 * (2.3 + 3.5 + 4.0 + 4.3 + 4.5), math.pi * 0.8 * 2 * 4.5, RING * 240


def tube(layers=SAND, top=None, **pile):
    return capacity_of(layers, TUBE | pile, code=CODE, **(top or {}))


def value(row, symbol):
    return step(row.working(), symbol)


def test_formula_and_its_factor():
    row = tube()
    assert row.capacity / TF == pytest.approx(OUTER + CORE + TIP)
    assert row.allowed == pytest.approx(0.7 * row.capacity)
    assert "1.4" in reasons(row)


def test_uplift_is_left_to_the_user():
    row = tube()
    assert row.allowed_uplift is None
    assert "`allowed_uplift`" in reasons(row)
    assert tube(allowed_uplift=300).allowed_uplift == 300


def test_buoyant_weight_is_added_to_the_load():
    pile = batch_of(project(SAND, TUBE, code=CODE, borehole={"water_level": -4}))
    assert NORM.compression(pile, Sheet()).added == pytest.approx(RING * (25 * 10 - TF * 6))


def test_a_weightless_tube_does_not_lighten_its_load():
    pile = batch_of(project(SAND, TUBE | {"unit_weight": 0}, code=CODE, borehole={"water_level": 0}))
    assert NORM.compression(pile, Sheet()).added == pytest.approx(0)


@pytest.mark.parametrize(
    ("soil", "length", "warned"),
    [("sand_gravelly", 10, True), ("sand_gravelly", 10.5, False), ("sand_fine", 10.9, True), ("sand_fine", 11, False)],
)
def test_a_tip_that_barely_enters_its_layer_is_pointed_out(soil, length, warned):
    row = tube([layer("loam", 10, 0.6), layer(soil, 10)], length=length)
    assert row.allowed is not None
    assert ("bearing-entry" in reasons(row)) == warned


@pytest.mark.parametrize("keys", [{"installation": "jetted"}, {"with_jetting": True}])
def test_jetting_weakens_both_faces_and_not_the_tip(keys):
    assert tube(**keys).capacity / TF == pytest.approx(0.9 * (OUTER + CORE) + TIP)


@pytest.mark.parametrize(
    ("keys", "counted"),
    [
        ({"core_height": 9}, True),
        ({"core_height": 2}, True),
        ({"core_height": 1.9}, False),
        ({"core_height": 0}, False),
        ({"filled": True}, False),
        ({"soil_plug": True}, False),
        ({"filled": True, "core_height": 3}, True),
    ],
)
def test_core_is_two_diameters_or_nothing(keys, counted):
    assert tube(**keys).capacity / TF == pytest.approx(OUTER + CORE * counted + TIP)


def test_core_cannot_be_higher_than_the_soil():
    assert value(tube(width=1.6, length=3.1), "Фв") == 0


@pytest.mark.parametrize(
    ("soil", "index", "friction"),
    [("loam", 0.5, 2.5 + 0.1 * 2 / 3), ("clay", 0.51, 0), ("sandy_loam", 0.0, 6 + 1 / 3), ("sandy_loam", 0.1, 0)],
)
def test_soft_core_gives_no_friction(soil, index, friction):
    assert value(tube([layer(soil, 20, index)]), "Фв") / TF == pytest.approx(math.pi * 0.8 * 2 * friction)


def test_core_is_judged_layer_by_layer():
    row = tube([layer("clay", 9, 0.6), layer("sand_fine", 10)])
    assert value(row, "Фв") / TF == pytest.approx(math.pi * 0.8 * 4.55)


@pytest.mark.parametrize(
    ("soil", "index", "shaft", "tip"),
    [
        ("sand_fine", None, 1, 1),
        ("sandy_loam", 0.3, 0.9, 1),
        ("loam", -0.1, 1, 1),
        ("loam", 0.25, 1, 1),
        ("loam", 0.26, 0.9, 1),
        ("loam", 0.6, 0.8, 1),
        ("clay", 0.2, 0.9, 1),
        ("clay", 0.5, 0.8, 1),
        ("clay", 0.55, 0.7, 0.9),
    ],
)
def test_vibration_factors(soil, index, shaft, tip):
    hammered, vibrated = (tube([layer(soil, 20, index)], installation=way) for way in ("hammer", "vibrated"))
    assert value(vibrated, "Фf") == pytest.approx(shaft * value(hammered, "Фf"))
    assert (value(hammered, "α2"), value(vibrated, "α2")) == (1, tip)


@pytest.mark.parametrize(
    ("keys", "water", "factor"),
    [
        ({"saturation": 0.4}, -12, 1.2),
        ({"saturation": 0.4}, -9, 1),
        ({"saturation": 0.6}, -12, 1),
        ({}, -12, 1),
        ({"saturation": 0.4, "density": "dense"}, -12, 1),
    ],
)
def test_only_sand_shown_to_be_dry_gains_from_vibration(keys, water, factor):
    row = tube([layer("sand_fine", 20, **keys)], {"borehole": {"water_level": water}}, installation="vibrated")
    assert value(row, "α2") == factor


@pytest.mark.parametrize(("length", "tip"), [(10, 1.3 * 240), (4, 1.3 * 190), (3.5, 185)])
def test_dense_sand_raises_the_tip_from_4_m(length, tip):
    row = tube([layer("sand_fine", 20, density="dense")], length=length)
    assert value(row, "R") / TF == pytest.approx(tip)
    assert value(row, "Фн") == value(tube(length=length), "Фн")


@pytest.mark.parametrize(
    ("borehole", "site", "depth"),
    [
        ({"water_level": -2}, {}, 10),
        ({"water_level": 5}, {}, 15),
        ({"water_level": 5}, {"lowest_water_level": 3}, 13),
        ({"water_level": 5}, {"lowest_water_level": -1}, 10),
        ({"water_level": 5, "planned_level": -5}, {}, 13),
        ({"water_level": 1, "planned_level": 2}, {}, 10),
        ({"planned_level": -3}, {}, 10),
        ({"planned_level": -5}, {}, 8),
        ({"planned_level": 5}, {}, 12),
    ],
)
def test_datum(borehole, site, depth):
    assert value(tube(top={"borehole": borehole, "site": site}), "h") == pytest.approx(depth)


@pytest.mark.parametrize(
    ("top", "friction"),
    [
        (layer("peat", 2), 0),
        (layer("fill", 2, behaves_as="sand_fine"), 0),
        (layer("fill", 2, behaves_as="loam"), 0),
        (layer("fill", 2, behaves_as="sand_fine", pull_tested=True), 2.3),
        (layer("loam", 2, 0.8), 0),
        (layer("sand_fine", 2, density="loose"), 0),
    ],
)
def test_soil_without_friction(top, friction):
    assert slice_rows(tube([top, *SAND]).working()[0])[0].friction / TF == pytest.approx(friction)


def test_dashes_of_the_friction_table_give_nothing():
    rows = slice_rows(tube([layer("clay", 24, 0.7), *SAND], length=28).working()[0])
    assert [row.friction / TF for row in rows[9:12]] == pytest.approx([1.16, 0, 0])


def test_raked_pile_keeps_a_core_of_two_diameters():
    pile = batch_of(project(SAND, TUBE, code=CODE), rake=0.25)
    sheet = Sheet(recording=True)
    NORM.compression(pile, sheet)
    assert sum(row.length for row in slice_rows(sheet) if row.perimeter < 3) == pytest.approx(2)


def test_peat_under_the_tip_fails_the_pile():
    assert any(finding.fails for finding in tube([layer("sand_fine", 11), layer("peat", 1), *SAND]).findings)


STATIC = {"pile_type": "default", "kind": "static", "curve": [[0, 0], [500, 0.005], [1000, 0.02], [1200, 0.05]]}
SOUNDING = {"name": "S1", "ground_level": 0, "readings": [[depth, 5000, 40] for depth in range(1, 20)]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"width": 0.79}, "0.8…1.6"),
        ({"width": 1.61}, "0.8…1.6"),
        ({"shape": "round", "wall": None}, "open lower end"),
        ({"closed_tip": True}, "open lower end"),
        ({"bell_diameter": 1.5}, "no bell"),
        ({"wall": 0.012}, "steel"),
        ({"modulus": 206000}, "steel"),
        ({"installation": "bored_dry"}, "hammered"),
        ({"installation": "shell_excavated"}, "hammered"),
        ({"installation": "jacked"}, "hammered"),
        ({"length": 36}, "3…35"),
        ({"length": 2.5, "top": {"borehole": {"water_level": 8}}}, "less than 3 m"),
        ({"top": {"site": {"structure": "bridge"}}}, "bridges"),
        ({"top": {"site": {"tower": "anchor"}}}, "towers"),
        ({"top": {"site": {"seismicity": 8}}}, "seismic"),
        ({"top": {"load_tests": [STATIC]}}, "load test"),
        ({"top": {"soundings": [SOUNDING]}}, "soundings"),
        ({"layers": [layer("loam", 20, 0.65)]}, "IL above 0.6"),
        ({"layers": [layer("sand_fine", 20, density="loose")]}, "loose"),
        ({"layers": [layer("gravel", 20, clay_filler=True)]}, "clay filler"),
        ({"layers": [layer("sand_fine", 10), layer("rock", 5)]}, "rock"),
        ({"layers": [layer("loam", 20, 0.2, collapsible=True)]}, "collapsible"),
        ({"layers": [layer("fill", 2), layer("peat", 1), *SAND]}, "negative friction"),
        ({"layers": [layer("sand_fine", 9)]}, "not deep enough"),
    ],
)
def test_outside_the_norm(keys, words):
    row = tube(**keys)
    assert row.allowed is None
    assert words in reasons(row)


@pytest.mark.parametrize("width", [0.8, 1.6])
def test_range_of_diameters_is_inclusive(width):
    assert tube(width=width).allowed > 0


def test_spacing_is_that_of_the_general_norm():
    narrow, wide = (NORM.spacing(batch_of(project([*SAND], TUBE | {"width": w}, code=CODE)), False) for w in (0.8, 1.2))
    assert (narrow.axes_at_tip, wide.clear_shafts) == pytest.approx((2.4, 1.0))


@pytest.mark.parametrize("seed", range(12))
def test_batch_equals_its_piles_and_grows_with_depth(seed):
    rng = np.random.default_rng(seed)
    upper = [
        layer(str(rng.choice(["loam", "clay", "sandy_loam"])), rng.uniform(1, 7), rng.uniform(0, 1)) for _ in "abc"
    ]
    keys = TUBE | {"width": rng.uniform(0.8, 1.6), "installation": "vibrated", "head_level": 3.0}
    water = {"water_level": rng.uniform(-3, 3)}
    pile = batch_of(project([*upper, layer("sand_medium", 30)], keys, code=CODE, borehole=water))
    tips = -sum(item["thickness"] for item in upper) - np.sort(rng.uniform(0.1, 9, 6))
    piles = replace(pile, head=np.full(6, 3.0), tip=tips)
    together = NORM.compression(piles, Sheet()).capacity
    assert together == pytest.approx([NORM.compression(piles.take([i]), Sheet()).capacity[0] for i in range(6)])
    assert (np.diff(together) > 0).all()
