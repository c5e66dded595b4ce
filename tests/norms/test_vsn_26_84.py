"""ВСН 26-84 in compression: layers, the tip, difficult ground, scope and the catalogue."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from rostverk.core.capacities import capacity
from rostverk.core.errors import RostverkError
from rostverk.core.norms.vsn_26_84.faces import passive_coefficient
from tests.support import capacity_of, layer, project, reasons, step

CODE = "vsn-26-84"
PILE = {"shape": "pyramid", "width": 0.4, "tip_width": 0.1, "length": 3.0}
BLOCK = {"shape": "pyramid", "width": 0.7, "tip_width": 0.4, "length": 1.5}
WETTED = {"collapsible": True, "wetted_friction_angle": 16, "wetted_cohesion": 5, "wetted_tip_resistance": 300}
LEAKS = {"wetting_case": "accidental", "self_weight_collapse": 0.0}


def loam(thickness=9, index=0.4, **keys):
    keys = {"void_ratio": 0.7, "unit_weight": 18, "friction_angle": 20, "cohesion": 20} | keys
    return layer("loam", thickness, index, **keys)


def sand(soil="sand_fine", thickness=9, **keys):
    return layer(soil, thickness, **{"unit_weight": 19, "friction_angle": 30} | keys)


def row(layers, pile=PILE, **keys):
    return capacity_of(layers, pile, CODE, **keys)


def test_layers_against_numerical_integration():
    layers = [
        loam(1, 0.15, passive_coefficient=3),
        sand(thickness=1.2, void_ratio=0.7, cohesion=2, passive_coefficient=6),
        loam(9, 0.6, passive_coefficient=2.5),
    ]
    found = row(layers, PILE | {"sand_spatial_factor": 1.3}, borehole={"water_level": -1.5})
    lean, total = math.atan(0.05), 0.0

    def stress(z):
        return np.interp(z, [0, 1, 2.2, 3], [0, 18, 40.8, 55.2]) - 9.80665 * max(z - 1.5, 0)

    # Top, bottom, φу, cу, δ, λ and Kп.
    for a, b, phi, c, delta, lam, k in (
        (0, 1, 21, 22, 10.5, 3, 1.5),
        (1, 2.2, 32, 2.6, 32, 6, 1.3),
        (2.2, 3, 21, 28, 10.5, 2.5, 1.5),
    ):
        pressure = quad(lambda z, c=c, lam=lam: (2 * c * lam**0.5 + lam * stress(z)) * (0.4 - 0.1 * z), a, b)[0]
        normal = k * math.cos(math.radians(delta)) / math.cos(lean) * pressure
        area = (b - a) * (0.4 - 0.05 * (a + b))
        total += 4 * math.cos(lean) * (normal * (0.05 + math.tan(math.radians(phi))) + c * area)
    assert found.capacity == pytest.approx(total + 1000 * 0.01)
    assert found.allowed == pytest.approx(found.capacity / 1.4)


def test_derived_passive_coefficient_is_rankines_for_a_smooth_upright_wall():
    assert passive_coefficient(math.radians(30), 0.0, np.zeros(1)) == pytest.approx(3.0)
    assert row([loam(index=0.05, friction_angle=0)]).capacity > 0
    assert "derived" in reasons(row([loam()]))


def test_splitting_a_layer_and_batching_change_nothing():
    random = np.random.default_rng(26)
    for _ in range(10):
        index, cut = random.uniform(0, 0.8), random.uniform(0.2, 4)
        whole = row([loam(9, index)]).capacity
        assert row([loam(cut, index), loam(9, index)]).capacity == pytest.approx(whole)
    layers = [loam(1.1, block_tip_resistance=700), sand(thickness=2.2, void_ratio=0.6), loam(9, 0.7)]
    lengths = [0.9, 1.0, 1.5, 1.9, 2, 2.5, 3.2, 3.6, 4, 4.5]
    together = [each.capacity for each in capacity(project(layers, PILE, CODE), lengths)]
    assert together == pytest.approx([row(layers, PILE | {"length": length}).capacity for length in lengths])
    assert together[0] and together[-2] and together[-1] is None


@pytest.mark.parametrize(
    ("layers", "pile", "expected"),
    [
        ([loam(3.5, 0.2), loam(5, 0.6)], PILE, 1800),
        ([loam(3.5, -0.4), loam(5, 0.8)], PILE, 1800),
        ([loam(index=0.3, void_ratio=0.5)], PILE | {"length": 2.5}, 3000),
        ([sand("sand_medium", 4, void_ratio=0.55), loam(5, 0.6)], PILE, 1000),
        ([sand("sand_medium")], PILE, 3200),
        ([sand(void_ratio=0.625)], PILE, 2400),
        ([sand(void_ratio=0.74)], PILE, 1600),
        ([loam(3.2), layer("rock", 5)], PILE, 1800),
        ([sand(saturation=0.4)], BLOCK, 0.8 * 1800),
        ([sand()], BLOCK, 0.8 * 1600),
        ([sand(saturation=0.4)], BLOCK | {"length": 2.4, "driven_block": True}, 1800),
        ([loam(block_tip_resistance=500)], BLOCK | {"length": 1.0}, 300),
        ([loam(pyramid_tip_resistance=900)], PILE | {"head_level": 1.2}, 900),
    ],
)
def test_tip_resistance(layers, pile, expected):
    assert step(row(layers, pile).working(), "R") == pytest.approx(expected)


def test_fill_counts_only_when_compacted():
    fill = loam(0.5) | {"soil": "fill", "behaves_as": "loam"}
    assert row([fill, loam()]).capacity == pytest.approx(row([loam()], PILE | {"head_level": 0.5}).capacity)
    assert row([fill | {"compacted_fill": True}, loam()]).capacity == pytest.approx(row([loam()]).capacity)


@pytest.mark.parametrize(
    ("layers", "pile", "site", "words"),
    [
        ([loam()], {"length": 4.1}, {}, "up to 4 m"),
        ([loam()], {"shape": "square", "tip_width": None}, {}, "pyramidal"),
        ([loam()], {"tip_width": 0.4}, {}, "pyramidal"),
        ([loam()], {"tip_breadth": 0.5}, {}, "pyramidal"),
        ([loam()], {"bell_diameter": 0.9}, {}, "no bell"),
        ([loam()], {"installation": "bored_dry"}, {}, "hammer"),
        ([loam()], {"width": 1.3}, {}, "passive_coefficient"),
        ([loam()], {"head_level": 1.2}, {}, "pyramid_tip_resistance"),
        ([loam()], BLOCK, {}, "figure 2"),
        ([loam()], {}, {"tower": "anchor"}, "rural"),
        ([loam()], {}, {"undermined": True}, "undermined"),
        ([loam()], {}, {"seismicity": 10}, "7, 8 or 9"),
        ([loam(swelling=True)], {}, {}, "swelling"),
        ([loam(index=0.85)], {}, {}, "table 4"),
        ([loam(void_ratio=1.1)], {}, {}, "e = 1"),
        ([loam(4)], {}, {}, "not deep enough"),
        ([loam(4), layer("peat", 1), loam()], {}, {}, "peat"),
        ([layer("peat", 0.5), loam()], {}, {}, "peat"),
        ([layer("fill", 4), loam()], {}, {}, "compacted_fill"),
        ([loam(3), layer("rock", 5)], {}, {}, "rock"),
        ([sand(density="loose")], {}, {}, "table 3"),
        ([sand(void_ratio=0.8)], {}, {}, "table 3"),
        ([loam(**WETTED)], {}, {}, "wetting_case"),
        ([loam(**WETTED)], {}, LEAKS | {"self_weight_collapse": 0.2}, "0.15 m"),
        ([loam(**WETTED)], {}, LEAKS | {"wetting_case": "rising_water"}, "wetting_factor"),
        ([loam(collapsible=True)], {}, LEAKS, "figure 3"),
        ([loam(collapsible=True, wetted_tip_resistance=300)], {}, LEAKS, "wetted_friction_angle"),
    ],
)
def test_refusals(layers, pile, site, words):
    found = row(layers, PILE | pile, site=site)
    assert found.capacity is None
    assert words in reasons(found)


def test_wetting():
    soaked = row([loam(index=0.05, friction_angle=16, cohesion=5, pyramid_tip_resistance=300)]).capacity
    assert row([loam(**WETTED)], site=LEAKS).capacity == pytest.approx(soaked)
    assert row([loam(**WETTED)], site=LEAKS | {"wetting_factor": 1.3}).capacity == pytest.approx(1.3 * soaked)
    assert row([loam(**WETTED)], site=LEAKS | {"wetting_case": "none"}).capacity == row([loam()]).capacity
    assert step(row([loam(1, **WETTED), loam()], site=LEAKS | {"wetting_factor": 1.3}).working(), "m") == 1


def test_earthquake():
    site, shaken = {"seismicity": 8}, PILE | {"seismic_idle_depth": 0}
    found = row([loam()], shaken, site=site)
    assert found.allowed == row([loam()]).allowed
    assert found.allowed_seismic == pytest.approx(0.95 * found.allowed)
    assert row([loam()], PILE | {"seismic_idle_depth": 1}, site=site).allowed_seismic < 0.7 * found.allowed
    assert row([loam()], PILE | {"seismic_idle_depth": 4}, site=site).capacity_seismic == pytest.approx(0.95 * 18)
    for layers, pile, intensity, words in (
        ([loam()], PILE, 8, "seismic_idle_depth"),
        ([loam()], shaken, 9, "pyramid_seismic_factor"),
        ([sand(saturation=0.3)], shaken, 7, "pyramid_seismic_factor"),
        ([loam(index=0.7)], shaken, 7, "field tests"),
        ([loam(index=0.6)], shaken | {"pyramid_seismic_factor": 0.9}, 7, "field tests"),
        ([sand()], shaken, 7, "field tests"),
    ):
        refused = row(layers, pile, site={"seismicity": intensity})
        assert refused.allowed and refused.allowed_seismic is None and words in reasons(refused)
    loess = row([loam(**WETTED)], shaken, site=site | LEAKS)
    assert loess.capacity_seismic == pytest.approx(found.capacity_seismic)
    assert loess.allowed_seismic == loess.allowed
    assert "seismic-depth" in reasons(row([sand(density="dense")], BLOCK | {"head_level": 0.8}, site=site))


def test_catalogue():
    marked = {"shape": None, "width": None, "catalogue_mark": "cп-30-2"}
    spec = project([loam()], marked | {"width": "800 mm"}, CODE).pile_types["default"]
    assert (spec.shape, spec.width, spec.tip_width, spec.length) == ("pyramid", 0.8, 0.07, 3.0)
    assert spec.designation == "СП-30-2"
    assert [bool(each.capacity) for each in capacity(project([loam()], marked, CODE), [3, 3.5])] == [True, False]
    for wrong in ({"length": 3.5}, {"shape": "square"}, {"breadth": 0.6}, {"catalogue_mark": "СП-31-2"}):
        with pytest.raises(RostverkError, match="СП-3"):
            project([loam()], marked | wrong, CODE)
