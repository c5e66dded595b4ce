"""Section 5 of СНиП II-17-77. Expected values are in tf, from the printed tables."""

import math
from dataclasses import replace

import numpy as np
import pytest

from rostverk.core.capacities import capacity
from rostverk.core.norms.snip_ii_17_77.norm import NORM
from rostverk.core.project.site import Site
from rostverk.core.working import Sheet
from tests.support import TF, batch_of, capacity_of, layer, project, reasons, slice_rows, step

LOAM = [layer("loam", 30, 0.3)]
SAND = [layer("sand_fine", 30, unit_weight=18, friction_angle=31)]
# A 6 m pile in either: Σ f·l = 2 × (2.3 + 3.5 + 4.0), and R = 305 in the loam and 230 in the sand.
FRICTION = 19.6
ROUND = {"shape": "round", "width": 0.6, "length": 6}


def tf(layers, pile, field="capacity", **keys):
    row = capacity_of(layers, pile, **keys)
    assert getattr(row, field) is not None, reasons(row)
    return getattr(row, field) / TF


def answer(layers, pile, count=None, rake=0.0, **keys):
    return NORM.compression(batch_of(project(layers, pile, **keys), in_cap=count, rake=rake), Sheet())


@pytest.mark.parametrize(
    ("layers", "keys", "tip", "shaft"),
    [
        (LOAM, {}, 305, 1),
        (LOAM, {"installation": "predrilled", "pilot_diameter": 0.3}, 305, 0.5),
        (LOAM, {"installation": "predrilled", "pilot_diameter": 0.25}, 305, 0.6),
        (LOAM, {"installation": "vibrated"}, 305 * 0.88, 0.94),
        (SAND, {"installation": "vibrated"}, 230 * 1.1, 1),
        (SAND, {"installation": "jetted"}, 230, 0.9),
        (LOAM, {"installation": "cast_driven"}, 305, 0.8),
        (LOAM, {"installation": "cast_vibrostamped"}, 305, 0.9),
        (LOAM, {"installation": "bored_dry"}, 70, 0.7),
        (LOAM, {"installation": "bored_dry_cased"}, 70, 0.7),
        (LOAM, {"installation": "bored_wet"}, 70, 0.6),
        (LOAM, {"installation": "bored_wet_cased"}, 70, 0.6),
        (LOAM, {"installation": "pillar"}, 70, 0.7),
        (LOAM, {"installation": "shell_excavated"}, 70, 0.7),
    ],
)
def test_installation(layers, keys, tip, shaft):
    row = capacity_of(layers, {"length": 6, **keys})
    assert row.capacity / TF == pytest.approx(0.09 * tip + 1.2 * shaft * FRICTION)
    assert row.allowed == pytest.approx(row.capacity / 1.4)
    assert step(row.working(), "Фв") / TF == pytest.approx(0.8 * 1.2 * shaft * FRICTION)


@pytest.mark.parametrize(
    ("keys", "factor"), [({"wall": 0.1}, 1), ({"wall": 0.08}, 0.7), ({"wall": 0.08, "closed_tip": True}, 1)]
)
def test_open_tube(keys, factor):
    expected = factor * 305 * math.pi * 0.09 + math.pi * 0.6 * FRICTION
    assert tf(LOAM, ROUND | {"shape": "tube", **keys}) == pytest.approx(expected)


@pytest.mark.parametrize(("keys", "tip"), [({}, 1.6), ({"density_from_cpt": True}, 2)])
def test_dense_sand(keys, tip):
    dense = [layer("sand_fine", 30, density="dense", **keys)]
    assert tf(dense, {"length": 6}) == pytest.approx(0.09 * 230 * tip + 1.2 * 1.3 * FRICTION)


def test_dense_sand_without_sounding_is_capped():
    working = capacity_of([layer("sand_gravelly", 40, density="dense")], {"length": 25}).working()
    assert step(working, "R") == pytest.approx(2000 * TF)


def test_loess_is_read_at_five_metres():
    expected = 0.09 * 280 + 1.2 * (FRICTION + 4 * 4.0)
    assert tf([layer("loam", 30, 0.3, loess=True)], {"length": 10}) == pytest.approx(expected)


@pytest.mark.parametrize(("planned", "depth"), [(-2, 10), (-5, 8), (2, 10), (5, 12)])
def test_cut_and_fill_move_the_datum(planned, depth):
    row = capacity_of(LOAM, {"head_level": planned, "length": 10 + planned}, site={"planned_level": planned})
    assert step(row.working(), "h") == pytest.approx(depth)


PEATY = [layer("loam", 2, 0.3), layer("peat", 2), layer("loam", 20, 0.3)]


@pytest.mark.parametrize(
    ("site", "upper"),
    [
        ({}, 4.6),
        ({"surcharge": 1}, 4.6),
        ({"surcharge": 3}, -0.4 * 4.6 - 1),
        ({"surcharge": 6}, -4.6 - 1),
        ({"surcharge": 6, "consolidated": True}, 4.6 + 1),
    ],
)
def test_peat(site, upper):
    assert tf(PEATY, {"length": 8}, site=site) == pytest.approx(0.09 * (330 + 20 / 3) + 1.2 * (upper + 8 + 8.6))


def test_end_bearing_pile_carries_the_drag():
    layers = [*PEATY[:2], layer("gravel", 5)]
    assert tf(layers, {"length": 6}, site={"surcharge": 6}) == pytest.approx(180 - 1.2 * 5.6)


def test_stated_neutral_point_adds_the_drag_to_the_load():
    result = answer(LOAM, {"length": 6}, site={"settling_depth": 2})
    assert result.capacity / TF == pytest.approx(27.45 + 1.2 * 15)
    assert result.added / TF == pytest.approx(1.2 * 4.6)


def test_one_way_drainage_is_slower():
    def depth(below):
        clay = layer("clay", 6, 0.6, compressibility=0.6, consolidation_coefficient=4.3)
        keys = {"site": {"fill_pressure": 100, "consolidation_years": 2}, "limits": {"settlement": 0.08}}
        return step(capacity_of([clay, below], {"length": 10}, **keys).working(), "h0")

    assert depth(layer("sand_fine", 9)) == 0
    assert 4 < depth(layer("clay", 9, 0.2)) < 6


@pytest.mark.parametrize(
    ("keys", "tip", "shaft"),
    [
        ({"installation": "bored_dry"}, 1, 0.7),
        ({"installation": "bored_wet"}, 0.9, 0.6),
        ({"installation": "bored_dry", "bell": "blasted"}, 1.3, 0.7),
    ],
)
def test_bell(keys, tip, shaft):
    expected = tip * 70 * math.pi * 0.36 + math.pi * 0.6 * shaft * FRICTION
    assert tf(LOAM, ROUND | {"bell_diameter": 1.2, **keys}) == pytest.approx(expected)


def test_sand_gives_no_friction_above_a_bell():
    working = capacity_of(SAND, ROUND | {"bell_diameter": 1.6, "installation": "bored_dry"}).working()[0]
    idle = sum(row.length for row in slice_rows(working) if row.force == 0)
    assert idle == pytest.approx(0.5 / math.tan(math.radians(15.5)))


@pytest.mark.parametrize(
    ("method", "factor"),
    [("hammer", 1), ("bored_dry", 0.85), ("bored_dry_cased", 0.765), ("bored_wet_cased", 0.68), ("bored_wet", 0.595)],
)
def test_material(method, factor):
    pile = batch_of(project(LOAM, {"length": 6, "installation": method, "concrete_strength": "10 MPa"}))
    assert NORM.material(pile, Sheet()) == pytest.approx(900 * factor)


@pytest.mark.parametrize(
    ("head", "count", "factor"), [(0, 4, 1.4), (1, 5, 1.75), (1, 6, 1.65), (1, 20, 1.6), (1, 21, 1.4)]
)
def test_bridge_reliability(head, count, factor):
    result = answer(LOAM, {"head_level": head, "length": 8}, count, site={"structure": "bridge"})
    assert result.capacity / result.allowed == pytest.approx(factor)


def test_overload():
    bridge = Site(structure="bridge")
    assert [NORM.overload(bridge, "wind", count) for count in (3, 4, 6, 9)] == pytest.approx([1, 1.1, 1.15, 1.2])
    assert [NORM.overload(Site(), kind, 2) for kind in ("basic", "wind", "crane", "seismic")] == [1, 1.2, 1.2, 1]
    assert NORM.overload(Site(tower="anchor"), "wind", 2) == 1


def test_sandy_loam_lies_between_sand_and_clay():
    soil = [layer("sandy_loam", 30, 0.3, plasticity_index=0.04, sand_fraction="sand_fine")]
    assert tf(soil, {"length": 6}) == pytest.approx(0.09 * (305 + 230) / 2 + 1.2 * FRICTION)


def test_club_foot():
    expected = 0.25 * 305 + 1.2 * 5 * 1.0 + 2.0 * 1 * 4.1
    assert tf(LOAM, {"length": 6, "club_width": 0.5, "base_height": 1}) == pytest.approx(expected)


def test_group_effect_takes_the_worse_pair():
    result = answer(LOAM, {"length": 6, "group_effect": True}, 9)
    assert result.capacity / TF == pytest.approx(min(1.325 * 27.45 + 0.525 * 23.52, 1.3 * 27.45 + 0.57 * 23.52))


def test_splayed_pile():
    soil, pile = [layer("loam", 30, 0.4)], {"length": 4}
    plain, splayed = (answer(soil, pile | {"splayed": flag}, rake=0.2).capacity for flag in (False, True))
    assert (splayed - plain) / TF == pytest.approx(0.3 * 2 * 8.27, rel=0.002)


def test_pyramid():
    soil = [layer("loam", 30, 0.3, modulus="1800 tf/m2", void_ratio=0.6)]
    pile = {"shape": "pyramid", "width": 0.6, "tip_width": 0.2, "length": 4}
    thrust = 0.025 * 400 * 0.6 * 0.8
    assert tf(soil, pile) == pytest.approx(0.04 * 250 + 2 * 2.0 * (2.3 + thrust) + 2 * 1.2 * (3.5 + thrust))
    assert capacity_of(soil, pile).allowed_uplift is None


def test_screw_pile_alternates_unless_told():
    soil = [layer("sand_fine", 12, unit_weight=18, friction_angle=30, saturation=0.4)]
    pile = {"shape": "round", "width": 0.2, "length": 6, "installation": "screw", "blade_diameter": 0.8}
    whole = 1.2 * 22.5 * 108 / TF * math.pi * 0.16 + math.pi * 0.2 * FRICTION * 5.2 / 6
    assert tf(soil, pile) == pytest.approx(0.5 * whole)
    assert tf(soil, pile | {"alternating_load": False}) == pytest.approx(0.8 * whole)


@pytest.mark.parametrize(
    ("tower", "count", "working", "pressed", "pulled"),
    [("intermediate", 1, 1.2, 1.15, 0.7), ("intermediate", 4, 1.2, 1, 1.15), ("anchor", 6, 1, 1, 1)],
)
def test_tower(tower, count, working, pressed, pulled):
    pile = batch_of(project(LOAM, {"length": 6}, site={"tower": tower}), in_cap=count)
    weight, friction = 0.09 * 6 * 25 / TF, 1.25 * 23.52
    assert NORM.compression(pile, Sheet()).capacity / TF == pytest.approx(
        working * (27.45 + pressed * friction) - 1.1 * weight
    )
    uplift = NORM.uplift(pile, Sheet())
    assert uplift.capacity / TF == pytest.approx(
        (0.8 if count == 4 else 1) * (working * pulled * friction + 0.9 * weight)
    )
    assert uplift.added == 0


FARM = {"site": {"farm_building": True}}


def test_farm_pile_of_two_metres():
    assert tf(LOAM, {"length": 2}, **FARM) == pytest.approx(18 + 1.2 * 4.6)
    column = {"length": 2, "console_area": 0.1, "console_resistance": "30 tf/m2"}
    assert tf(LOAM, column, **FARM) == pytest.approx(18 + 1.2 * 4.6 + 3)


@pytest.mark.parametrize(
    ("soil", "tip"),
    [
        (layer("loam", 9, 0.3, void_ratio=0.7), 50),
        (layer("clay", 9, 0.3, void_ratio=0.7), 68.75),
        (layer("sand_fine", 9), 70),
    ],
)
def test_tamped_base(soil, tip):
    row = capacity_of([soil], ROUND | {"length": 2.5, "installation": "bored_dry", "tamped_base": True}, **FARM)
    assert step(row.working(), "R") / TF == pytest.approx(tip)


@pytest.mark.parametrize(
    ("layers", "pile", "keys", "words"),
    [
        (LOAM, {"length": 2.5}, {}, "less than 3 m"),
        (LOAM, {"length": 3.5}, {"site": {"structure": "bridge"}}, "less than 4 m"),
        (LOAM, {"length": 31}, {}, "not deep enough"),
        ([layer("loam", 50, 0.3)], {"length": 36}, {}, "outside the table"),
        ([layer("loam", 9, 0.7)], {"length": 6}, {}, "static load test"),
        ([layer("sand_fine", 9, density="loose")], {"length": 6}, {}, "static load test"),
        ([layer("loam", 9)], {"length": 6}, {}, "liquidity_index"),
        (LOAM, {"length": 6, "width": 0.9}, {}, "up to 0.8 m"),
        (LOAM, {"length": 6, "installation": "jacked"}, {}, "no row"),
        (LOAM, {"length": 6, "installation": "jetted"}, {}, "only in sand"),
        (LOAM, {"length": 6, "bell_diameter": 1}, {}, "bulb"),
        (LOAM, {"length": 6}, {"site": {"planned_level": 11}}, "above 10 m"),
        (LOAM, {"length": 6}, {"site": {"settling_depth": 7}}, "still settling"),
        (LOAM, {"length": 6, "club_width": 0.5, "base_height": 1}, {"site": {"tower": "anchor"}}, "13.3"),
        (LOAM, {"length": 6, "console_area": 0.1, "console_resistance": 300}, {}, "console_area"),
        (LOAM, {"length": 6, "tamped_base": True}, {}, "tamped_base"),
        (LOAM, ROUND | {"installation": "bored_dry", "tamped_base": True}, FARM, "2 to 3 m"),
        (LOAM, {"shape": "pyramid", "tip_width": 0.1, "length": 4, "installation": "vibrated"}, {}, "hammered"),
    ],
)
def test_refused(layers, pile, keys, words):
    row = capacity_of(layers, pile, **keys)
    assert row.capacity is None
    assert words in reasons(row)


@pytest.mark.parametrize(
    ("layers", "length", "code"),
    [([layer("loam", 5.5, 0.6), *LOAM], 6, "bearing-entry"), (PEATY, 5.5, "buried-peat")],
)
def test_broken_rule_fails_the_pile(layers, length, code):
    row = capacity_of(layers, {"length": length})
    assert row.capacity and code in {finding.code for finding in row.findings if finding.fails}


MIXED = [
    layer("loam", 2.7, 0.45, modulus=12, unit_weight=18, friction_angle=18),
    layer("sand_fine", 2.2, modulus=25, unit_weight=18, friction_angle=30),
    layer("clay", 30, 0.25, modulus=20, unit_weight=19, friction_angle=17, cohesion=40),
]
HAMMER = {"kind": "tubular_diesel", "weight": 36, "ram_weight": 18, "drop": 2.8}
CONE = [{"name": "S", "ground_level": 0, "readings": [[z / 5, 2000 + 60 * z, 20 + z / 2] for z in range(80)]}]


@pytest.mark.parametrize(
    ("pile", "keys"),
    [
        ({"hammer": HAMMER}, {}),
        ({}, {"site": {"seismicity": 8}}),
        ({}, {"site": {"tower": "intermediate"}}),
        ({}, {"site": {"settling_depth": 3}}),
        ({}, {"soundings": CONE}),
        ({"club_width": 0.5, "base_height": 1}, {}),
        ({"shape": "pyramid", "tip_width": 0.1}, {}),
        ({"shape": "tube", "width": 1, "wall": 0.1, "installation": "vibrated", "core_height": 3}, {}),
        ({"shape": "round", "installation": "screw", "blade_diameter": 0.8}, {}),
        (
            {},
            {
                "load_tests": [{"pile_type": "default", "kind": "static", "length": 7, "curve": [[300, 0.05]]}],
                "limits": {"settlement": 0.1},
            },
        ),
    ],
)
def test_piles_do_not_depend_on_their_batch(pile, keys):
    stated = project(MIXED, {"length": 6, **pile}, **keys)
    lengths = [7.0, *np.random.default_rng(1).uniform(2, 14, 9).round(2).tolist()]
    for together in capacity(stated, lengths):
        [alone] = capacity(stated, [together.length])
        for field in ("allowed", "allowed_uplift", "allowed_seismic", "required_set"):
            assert getattr(together, field) == pytest.approx(getattr(alone, field))
        assert set(together.findings) == set(alone.findings)


def test_belled_pile_in_clay_alone_is_sliced_the_same_beside_one_that_passes_sand():
    layers = [MIXED[1], layer("clay", 30, 0.25, friction_angle=17)]
    first = batch_of(project(layers, ROUND | {"installation": "bored_dry", "bell_diameter": 1.2}))
    piles = replace(first, head=np.array([0.0, -3.0]), tip=np.array([-9.0, -9.0]))
    alone = [float(NORM.compression(piles.take(np.array([i])), Sheet()).capacity[0]) for i in range(2)]
    assert NORM.compression(piles, Sheet()).capacity == pytest.approx(alone, rel=1e-12)


def test_heads_may_differ_in_a_seismic_batch():
    first = batch_of(project(MIXED, {"length": 9, "modulus": 27000}, site={"seismicity": 8}), situation="seismic")
    piles = replace(first, head=np.array([0.0, -2.0, 1.0]), tip=np.array([-9.0, -12.0, -10.0]))
    alone = [float(NORM.compression(piles.take(np.array([i])), Sheet()).capacity[0]) for i in range(3)]
    assert NORM.compression(piles, Sheet()).capacity == pytest.approx(alone)
