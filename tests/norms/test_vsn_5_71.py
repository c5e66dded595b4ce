"""ВСН 5-71: capacity by the tables and by the material, and the scope."""

import math
import random

import pytest

from tests.support import TF, capacity_of, layer, reasons, slice_rows, step

PILE = {"shape": "round", "width": 0.5, "length": 2.5, "installation": "bored_dry"}
LOAM = [layer("loam", 8, 0.3, void_ratio=0.7)]
AREA, PERIMETER = math.pi / 16, math.pi / 2


def row(layers=LOAM, pile=None, **keys):
    return capacity_of(layers, {**PILE, **(pile or {})}, code="vsn-5-71", **keys)


def on(soil, index=None, **keys):
    return [layer("loam", 2, 0.3), layer(soil, 6, index, **keys)]


def codes(result):
    return {finding.code for finding in result.findings}


def broken(result):
    return {finding.code for finding in result.findings if finding.fails}


def test_formula_4_by_hand():
    # f is 2.3 at 1 m and 3.125 at 2.25 m; R is 34.
    total = 34 * AREA + PERIMETER * 0.8 * (2.3 * 2 + 3.125 * 0.5)
    result = row()
    assert result.capacity / TF == pytest.approx(total)
    assert result.allowed / TF == pytest.approx(0.7 * total)
    assert result.allowed_uplift is None
    assert row(pile={"tested_shaft_factor": 0.4}).capacity / TF == pytest.approx((total + 34 * AREA) / 2)


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        (on("clay", 0.25, void_ratio=0.7), (67.5 + 41) / 2),
        (on("clay", -0.2, void_ratio=0.4), 90),
        (on("loam", 0.6, void_ratio=1.0), 21),
        (on("sandy_loam", 0.1, void_ratio=0.6), 42),
        (on("sand_fine", density="dense", saturation=0.5), 45),
        (on("sand_fine", density="dense", saturation=0.51), 37),
        (on("sand_silty"), 20),
        (on("sand_gravelly"), 50),
        (on("gravel"), 30),
        (on("gravel", gravel_kind="crystalline"), 75),
        (on("gravel", gravel_kind="sedimentary"), 45),
    ],
)
def test_tip_resistance(layers, expected):
    assert step(row(layers).working(), "R") / TF == pytest.approx(expected)


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        (layer("fill", 1, 0.2, behaves_as="loam"), 0),
        (layer("sand_fine", 1), 0),
        (layer("sand_fine", 1, short_pile_friction="1.2 tf/m2"), 1.2),
        (layer("loam", 1, 0.65), 0),
        (layer("loam", 1, 0.0), 2.8),
        (layer("loam", 0.5, 0.2), 1.4),
    ],
)
def test_friction_of_the_top_layer(top, expected):
    assert slice_rows(row([top, *LOAM]).working()[0])[0].friction / TF == pytest.approx(expected)


@pytest.mark.parametrize("planned", [-0.4, 0.4])
def test_depth_counts_from_the_lower_surface(planned):
    result = row(pile={"head_level": planned, "length": 2 + max(planned, 0)}, site={"planned_level": planned})
    assert result.capacity / TF == pytest.approx(34 * AREA + PERIMETER * 0.8 * 2.3 * 2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pile": {"length": 3.1}}, "1.1, note 2"),
        ({"pile": {"length": 3.0, "head_level": -0.3}}, "1.1, note 2"),
        ({"pile": {"length": 1.4}}, "6, note 1"),
        ({"pile": {"shape": "square"}}, "solid round"),
        ({"pile": {"shape": "tube", "wall": 0.1}}, "solid round"),
        ({"pile": {"bell_diameter": 1.0}}, "no bell"),
        ({"pile": {"width": 2.1}}, "5.3"),
        ({"pile": {"installation": "hammer"}}, "bored_dry"),
        ({"pile": {"installation": "bored_wet"}}, "bored_dry"),
        ({"pile": {"rubble_concrete": True}}, "concrete_strength"),
        ({"pile": {"head_level": 1.5, "length": 4}}, "material_limit"),
        ({"site": {"tower": "anchor"}}, "rural"),
        ({"site": {"structure": "bridge"}}, "rural"),
        ({"site": {"seismicity": 7}}, "farm_production"),
        ({"site": {"undermined": True}}, "undermined"),
        ({"layers": on("loam", 0.2, void_ratio=0.7, collapsible=True)}, "collapsible"),
        ({"layers": on("clay", 0.2, void_ratio=0.7, swelling=True)}, "swelling"),
        ({"layers": on("fill", 0.2, void_ratio=0.7, behaves_as="loam")}, "on fill"),
        ({"layers": [layer("peat", 0.5), *LOAM]}, "peat"),
        ({"layers": [layer("loam", 4, 0.3, void_ratio=0.7), layer("peat", 2)]}, "peat"),
        ({"layers": on("rock")}, "no R"),
        ({"layers": on("loam", 0.3)}, "void_ratio"),
        ({"layers": on("loam", 0.61, void_ratio=0.7)}, "table 3"),
        ({"layers": on("sandy_loam", 0.3, void_ratio=0.75)}, "table 3"),
        ({"layers": on("sand_fine", density="loose")}, "loose"),
        ({"layers": on("sand_fine", saturation=0.9)}, "saturated"),
        ({"layers": on("sand_fine"), "borehole": {"water_level": -2.5}}, "saturated"),
        ({"layers": on("gravel", clay_filler=True)}, "clay filler"),
    ],
)
def test_refusals(keys, words):
    result = row(**keys)
    assert result.allowed is None
    assert words in reasons(result)


def test_farm_building_in_a_seismic_zone_keeps_its_ordinary_capacity():
    result = row(site={"seismicity": 8, "farm_production": True})
    assert result.allowed == row().allowed
    assert "allowed_special" in reasons(result)


def test_material_governs_and_ignores_the_bars():
    pile = {"rubble_concrete": True, "concrete_strength": "110 tf/m2", "length": 3.0}
    assert row(on("clay", 0.0, void_ratio=0.5), pile).allowed / TF == pytest.approx(0.6 * AREA * 110)
    bars = {"concrete_strength": "8.5 MPa", "steel_area": "4.5 cm2", "steel_strength": "350 MPa"}
    assert step(row(pile=bars).working(), "Pм") == pytest.approx(0.6 * AREA * 8500)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"pile": {"rubble_concrete": True, "material_limit": 300, "width": 0.4}}, {"rubble-concrete"}),
        ({"pile": {"rubble_concrete": True, "material_limit": 300}}, set()),
        ({"pile": {"concrete_strength": "2.8 MPa"}}, {"concrete-grade"}),
        ({"pile": {"concrete_strength": "3.9 MPa"}}, set()),
        ({"site": {"founding_depth": 2.6}}, {"founding-depth"}),
        ({"site": {"heaving_soil": True}}, {"reinforcement"}),
        ({"site": {"heaving_soil": True, "founding_depth": 2.5}, "pile": {"tension_limit": 100}}, set()),
    ],
)
def test_broken_rules_keep_the_figures(keys, expected):
    result = row(**keys)
    assert result.allowed > 0
    assert broken(result) == expected


def test_warnings():
    assert "shallow-borehole" in codes(row([layer("loam", 5.4, 0.3, void_ratio=0.7)]))
    assert "unsuitable-soil" in codes(row(on("loam", 0.5, void_ratio=0.7)))
    assert "tip-on-boundary" in codes(row(on("sand_coarse"), {"length": 2}))
    assert "unusual-diameter" in codes(row(pile={"width": 1.0}))
    assert not codes(row()) & {"shallow-borehole", "unsuitable-soil", "tip-on-boundary", "unusual-diameter"}


def test_capacity_follows_size_and_soil():
    rng = random.Random(571)
    for _ in range(20):
        soil, index, voids = rng.choice(["loam", "clay"]), rng.uniform(-0.1, 0.5), rng.uniform(0.45, 0.9)
        width, length = rng.uniform(0.35, 0.7), rng.uniform(1.5, 2.8)

        def allowed(index=index, voids=voids, width=width, length=length, soil=soil):
            return row([layer(soil, 8, index, void_ratio=voids)], {"width": width, "length": length}).allowed

        base = allowed()
        assert max(allowed(index=index + 0.1), allowed(voids=voids + 0.1)) <= base
        assert min(allowed(width=width + 0.1), allowed(length=length + 0.2)) > base
