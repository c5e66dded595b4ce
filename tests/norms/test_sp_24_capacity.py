"""СП 24.13330.2021 by its tables. Every expected value is worked by hand from the printed rows."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rostverk.core.capacities import capacity
from rostverk.core.norms.sp_24_13330_2021.norm import NORM
from rostverk.core.project.site import Site
from rostverk.core.working import Sheet
from tests.support import assert_formulas_hold, batch_of, capacity_of, layer, project, reasons, slice_rows, step

CODE = "sp-24-13330-2021"
LOAM = [layer("loam", 50, 0.3)]
# A 0.3 m pile, 10 m in LOAM: R = 3500, and f = 23, 35, 40, 43, 45 over five slices of 2 m.
TIP, FRICTION = 3500 * 0.09, 2 * (23 + 35 + 40 + 43 + 45)
SHAFT = 1.2 * FRICTION
FD = TIP + SHAFT
BORED = {"shape": "round", "width": 0.6, "installation": "bored_dry"}
SCREW = {"shape": "round", "width": 0.2, "length": 6, "installation": "screw", "blade_diameter": 0.8}
STEEL = {"shape": "tube", "width": 0.5, "wall": 0.01}


def row(layers=LOAM, pile=(), **top):
    return capacity_of(layers, {"length": 10, **dict(pile)}, CODE, **top)


def ask(part, layers=LOAM, pile=(), count=None, **top):
    sheet = Sheet(recording=True)
    piles = batch_of(project(layers, {"length": 10, **dict(pile)}, CODE, **top), in_cap=count)
    answer = getattr(NORM, part)(piles, sheet)
    assert_formulas_hold([sheet])
    return answer


def test_condition():
    found = row()
    assert (found.capacity, found.allowed) == approx((FD, FD / 1.4))
    assert found.allowed_uplift == approx(0.8 * SHAFT / 1.75)
    assert "reconstructed" in reasons(found)
    assert row(site={"importance_factor": 1.1}).allowed == approx(FD / 1.54)
    assert row(site={"importance_factor": 0.8}).allowed == approx(FD / 1.4)


def test_own_weight_works_against_the_pile():
    assert ask("compression", borehole={"water_level": 0}).added == approx(1.1 * 22.5)
    assert ask("uplift", borehole={"water_level": -4}).added == approx(-0.9 * (22.5 - 9.80665 * 0.09 * 6))


@pytest.mark.parametrize(
    ("count", "factor"), [(1, 1.75), (5, 1.75), (6, 1.65), (10, 1.65), (11, 1.55), (20, 1.55), (21, 1.4)]
)
def test_factor_by_count(count, factor):
    assert ask("uplift", count=count).allowed == approx(0.8 * SHAFT / factor)
    high = {"head_level": 2, "length": 12}
    assert ask("compression", pile=high, count=count, site={"structure": "bridge"}).allowed == approx(FD / factor)
    assert ask("compression", count=count, site={"structure": "bridge"}).allowed == approx(FD / 1.4)
    soft = [layer("loam", 50, 0.3, modulus=5)]
    assert ask("compression", soft, count=count, site={"structure": "hydraulic"}).allowed == approx(FD / factor)


@pytest.mark.parametrize(("fd", "allowed"), [(750, 500), (930, 600), (1280, 800)])
def test_lone_pile(fd, allowed):
    pile = {"numerical_capacity": fd}
    assert ask("compression", pile=pile, count=1).allowed == approx(allowed)
    for count in (None, 2):
        assert ask("compression", pile=pile, count=count).allowed == approx(fd / 1.5)
    assert ask("compression", pile=pile | BORED, count=1).allowed == approx(fd / 1.5)


def test_overload():
    building, bridge = Site(), Site(structure="bridge")
    assert [NORM.overload(building, kind, 2) for kind in ("basic", "wind", "crane", "braking")] == [1, 1.2, 1.2, 1]
    assert [NORM.overload(bridge, "braking", count) for count in (3, 4, 6, 9)] == approx([1, 1.1, 1.15, 1.2])
    assert NORM.overload(Site(tower="anchor"), "wind", 2) == 1


@pytest.mark.parametrize(
    ("soil", "pile", "tip", "shaft"),
    [
        (LOAM, {"installation": "jacked"}, 1.1 * TIP, SHAFT),
        (LOAM, {"installation": "vibrated"}, 0.88 * TIP, 0.94 * SHAFT),
        (LOAM, {"installation": "predrilled", "pilot_diameter": 0.3}, TIP, 0.5 * SHAFT),
        (LOAM, {"installation": "predrilled", "pilot_diameter": 0.25}, TIP, 0.6 * SHAFT),
        (LOAM, {"installation": "predrilled", "pilot_diameter": 0.15}, TIP, SHAFT),
        ([layer("loam", 50, 0.3, void_ratio=0.49)], {}, TIP, 1.15 * SHAFT),
        ([layer("clay", 50, 0.3, void_ratio=0.6)], {}, TIP, SHAFT),
        ([layer("loam", 50, 0.3, loess=True)], {}, 2800 * 0.09, 2.4 * (23 + 35 + 3 * 40)),
        ([layer("sand_fine", 50, density="dense")], {}, 1.75 * 2600 * 0.09, 1.3 * SHAFT),
        ([layer("sand_fine", 50, density="dense", density_from_cpt=True)], {}, 2.3 * 2600 * 0.09, 1.3 * SHAFT),
        ([layer("sand_fine", 50)], {"installation": "jetted"}, 2600 * 0.09, 0.9 * SHAFT),
        ([layer("sand_silty", 50)], {"installation": "jacked"}, 1.1 * 135, 0.8 * 2.4 * (15 + 25 + 29 + 32 + 33.5)),
        ([layer("sandy_loam", 50, 0.1, plasticity_index=0.04, void_ratio=0.7)], {}, 135, 2.4 * 134.5),
        (LOAM, {"width": 0.15, "under_partitions": True}, 1.2 * TIP / 4, SHAFT / 2),
        (LOAM, {"shape": "tube", "width": 0.6, "wall": 0.1}, 0.7 * 3500 * 0.09 * math.pi, 0.6 * math.pi * FRICTION),
        (
            LOAM,
            {"shape": "tube", "width": 1.2, "wall": 0.1, "installation": "vibrated"},
            0.88 * 3500 * 0.11 * math.pi,
            0.94 * 1.2 * math.pi * FRICTION,
        ),
    ],
)
def test_driven(soil, pile, tip, shaft):
    assert row(soil, pile).capacity == approx(tip + shaft)


def test_depth_counts_from_the_floor_of_a_bog():
    assert row([layer("peat", 2), *LOAM], {"length": 12}).capacity == approx(FD)


def test_depth_counts_from_3_m_above_a_deep_cut():
    working = row(pile={"head_level": -12, "length": 7}, site={"planned_level": -12}).working()
    assert step(working, "R") == approx(3500)


def test_open_steel_tube_needs_a_test():
    found, outer = row(pile=STEEL), 0.43 * 0.5 * math.pi * FRICTION
    ring, core = math.pi * (0.25**2 - 0.24**2), math.pi * 0.24**2
    assert found.capacity == approx(min(3500 * (ring + core / 2) + outer, 3500 * ring + 1.96 * outer))
    assert found.allowed_uplift == approx(0.8 * outer / 1.75)
    assert [f.severity for f in found.findings if f.code == "test-needed"] == ["error"]


def test_towers():
    assert row(site={"tower": "intermediate"}).capacity == approx(1.2 * (TIP + 1.25 * SHAFT))
    assert row(site={"tower": "crossing"}).capacity == approx(FD)
    sand = [layer("sand_fine", 50)]
    assert row(sand, site={"tower": "intermediate"}).capacity == approx(1.2 * (234 + 0.9 * SHAFT))
    site = {"tower": "anchor", "tower_uplift_factor": 1.0}
    assert ask("uplift", sand, count=4, site=site).capacity == approx(0.8 * 0.8 * SHAFT)
    assert ask("uplift", sand, count=6, site={"tower": "anchor"}).capacity == approx(0.6 * 0.8 * SHAFT)
    short = 2.4 * (23 + 35 + 40)
    assert ask("uplift", sand, {"length": 6}, 1, site=site).capacity == approx(0.8 * 0.6 * short)
    assert ask("uplift", sand, {"length": 6}, 1, site=site | {"tower_shear_ratio": 0.4}).capacity == approx(
        0.56 * short
    )
    assert "tower-depth" in reasons(row(pile={"length": 3.5}, site=site))


@pytest.mark.parametrize(
    ("soil", "pile", "water", "working", "tip", "shaft"),
    [
        ({"saturation": 0.9}, {}, None, 1, 1, 0.7),
        ({"saturation": 0.8}, {}, -2, 0.8, 1, 0.7),
        ({}, {}, None, 0.8, 1, 0.7),
        ({}, {"installation": "bored_wet"}, -2, 1, 1, 0.6),
        ({}, {"bored_technique": "stiff_mix"}, -2, 1, 1, 0.8),
        ({}, {"bell_diameter": 1.2}, -2, 1, 4 * 0.5, 0.7),
        ({}, {"bell_diameter": 1.2, "base_inspected": True}, -2, 1, 4, 0.7),
        ({}, {"bell_diameter": 1.2, "installation": "bored_wet"}, -2, 1, 4 * 0.3, 0.6),
        ({}, {"bell_diameter": 1.2, "bell": "blasted"}, -2, 1, 4 * 1.3, 0.7),
        ({}, {"installation": "cast_driven"}, -2, 1, 3500 / 950, 1),
    ],
)
def test_bored_in_clay(soil, pile, water, working, tip, shaft):
    found = row([layer("loam", 50, 0.3, **soil)], BORED | pile, borehole={"water_level": water})
    # A bell cuts the slices at 1.5 of its diameters above the tip, which moves the sum a little.
    assert found.capacity == approx(working * math.pi * (tip * 950 * 0.09 + shaft * 0.6 * FRICTION), rel=1e-3)
    assert "reconstructed" in reasons(found)


def test_bored_in_sand():
    def sand(phi):
        return [layer("sand_fine", 50, friction_angle=phi, unit_weight=18)]

    pile = BORED | {"width": 1.0}
    assert step(row(sand(29), pile).working(), "R") == approx(0.75 * 0.266875 * (24.4 * 18 + 45.5 * 0.7 * 180))
    assert step(row(sand(41), pile).working(), "R") == approx(2600)
    belled = slice_rows(row(sand(29), BORED | {"bell_diameter": 1.2}).working()[0])
    assert sum(part.length for part in belled if part.force == 0) == approx(1.8)


def test_bridge_in_porous_clay():
    found = row([layer("clay", 50, 0.3, void_ratio=0.85)], BORED, site={"structure": "bridge"})
    assert step(found.working(), "R") == approx(0.8 * 950)


@pytest.mark.parametrize(
    ("hard", "pile", "tip"),
    [
        (layer("rock", 20), {}, 10500),
        (layer("gravel", 20, modulus=60), {}, 1.2 * 10500),
        (layer("rock", 20, modulus=5000), {}, 20000),
        (layer("rock", 20, rock_strength=28000), {}, 0.22 * 20000),
        (layer("rock", 20, rock_strength=14000, rock_quality=75), BORED, 6000 * (1 + 0.4 / 0.6)),
        (layer("rock", 20, rock_mass_strength=14000), BORED | {"length": 9.4}, 10000),
        (layer("rock", 20, rock_mass_strength=7000), BORED | {"length": 19}, 15000),
        (layer("rock", 20, rock_mass_strength=70000), BORED, 20000),
    ],
)
def test_end_bearing(hard, pile, tip):
    answer = ask("compression", [layer("loam", 9, 0.3), hard], pile)
    assert answer.end_bearing
    assert answer.capacity == approx(tip * (0.09 * math.pi if pile else 0.09))


def test_weak_rock_is_no_worse_than_gravel():
    layers = [layer("loam", 9, 0.3, unit_weight=20), layer("rock", 20, rock_strength=2000, unit_weight=20)]
    least = 0.75 * 0.251875 * (41.6 * 20 + 75.8 * 0.74 * 200)
    assert step(row(layers, BORED | {"width": 1.0}).working(), "R") == approx(least)


def test_screw():
    clay = [layer("clay", 50, 0.3, friction_angle=20, cohesion=30, unit_weight=19)]
    blade, stem = 12.1 * 30 + 5.5 * 114, 0.2 * math.pi * (23 + 35 + 40) / 3 * 5.2
    found = row(clay, SCREW | {"alternating_load": False})
    assert found.capacity == approx(0.8 * (blade * 0.16 * math.pi + stem))
    assert found.allowed_uplift == approx(0.7 * (blade * 0.15 * math.pi + stem) / 1.75)
    assert row(clay, SCREW | {"alternating_load": True}).capacity == approx(found.capacity * 7 / 8)
    assert "alternating_load" in reasons(row(clay, SCREW))
    assert "blade-depth" in reasons(row(clay, SCREW | {"length": 3.9}))
    weak = layer("clay", 9, 0.8, friction_angle=13, cohesion=10, unit_weight=19)
    over_weak = row([clay[0] | {"thickness": 6.5}, weak], SCREW)
    assert over_weak.capacity == approx(0.7 * ((78 + 2.8 * 114) * 0.16 * math.pi + stem))
    assert over_weak.allowed_uplift == approx(found.allowed_uplift)


@pytest.mark.parametrize(
    ("site", "above"),
    [
        ({"surcharge": 1.5}, 46),
        ({"surcharge": 3}, -0.4 * 46 - 10),
        ({"surcharge": 6}, -56),
        ({"consolidated": True}, 56),
    ],
)
def test_drag_over_peat(site, above):
    layers, below = [layer("loam", 2, 0.3), layer("peat", 2), *LOAM], 2 * (40 + 43 + 45)
    assert row(layers, site=site).capacity == approx(TIP + 1.2 * (above + below))
    assert ask("uplift", layers, site=site).capacity == approx(0.96 * (max(above, 0) + below))


def test_drag_to_a_stated_depth():
    site, drag = {"surcharge": 2, "settling_depth": 4}, 2.4 * (23 + 35)
    assert row(site=site).capacity == approx(FD - 2 * drag)
    assert row([layer("loam", 9, 0.3), layer("rock", 9)], site=site).capacity == approx(945 - drag)
    assert ask("material", pile={"concrete_strength": 14500}, site=site) == approx(1305 - drag)
    overcome = row([layer("loam", 9, 0.2), layer("loam", 9, 0.6)], site={"settling_depth": 9})
    assert overcome.allowed == 0
    assert "drag-exceeds" in reasons(overcome)


def test_material():
    pile = BORED | {"installation": "bored_wet", "concrete_strength": 14500}
    assert ask("material", pile=pile, site={"importance_factor": 1.1}) == approx(0.595 * 1305 * math.pi / 1.1)


@pytest.mark.parametrize(
    ("layers", "pile", "top", "said"),
    [
        (LOAM, {"length": 2.9}, {}, "note 5"),
        (LOAM, {"length": 3.5}, {"site": {"structure": "bridge"}}, "note 5"),
        (LOAM, {"length": 40.5}, {}, "7.2.15"),
        (LOAM, {"shape": "pyramid", "tip_width": 0.1}, {}, "7.2.6"),
        (LOAM, {"bell_diameter": 1.0}, {}, "row 6"),
        (LOAM, {"shape": "tube", "width": 1.2, "wall": 0.1}, {}, "row 5"),
        (LOAM, {"bored_technique": "grouted"}, {}, "6.5"),
        (LOAM, {"under_partitions": True}, {}, "note 6"),
        (LOAM, {"core_height": 2}, {}, "core_height"),
        (LOAM, {}, {"site": {"planned_level": 1.5}}, "settling_depth"),
        (LOAM, {}, {"site": {"settling_depth": 10}}, "settling soil"),
        (LOAM, {}, {"site": {"seismicity": 8}}, "seismic"),
        ([layer("loam", 50, 0.3, collapsible=True)], {}, {}, "collapsible"),
        ([layer("loam", 50, 0.7)], {}, {}, "7.2.5"),
        ([layer("loam", 50, 0.7)], BORED, {}, "7.2.14"),
        ([layer("loam", 50, 0.3, incompressible=True)], {}, {}, "6.2"),
        ([layer("sand_fine", 50, density="loose")], {}, {}, "7.2.5"),
        ([layer("sand_fine", 50)], BORED, {}, "friction_angle"),
        ([layer("gravel", 50, clay_filler=True)], {}, {}, "clay filler"),
        ([layer("rock", 50, weathered=True)], {}, {}, "7.2.3"),
        ([layer("rock", 50)], BORED, {}, "rock_strength"),
        ([layer("rock", 50)], STEEL, {}, "7.2.19"),
        ([layer("loam", 50, 0.3, unit_weight=19)], SCREW, {}, "friction_angle"),
        (LOAM, SCREW | {"length": 10.5}, {}, "7.2.16"),
    ],
)
def test_refusals(layers, pile, top, said):
    found = row(layers, pile, **top)
    assert found.allowed is None
    assert said in reasons(found)


@pytest.mark.parametrize(
    ("soil", "pile", "least"),
    [("sand_coarse", {}, 0.5), ("sand_medium", {}, 1.0), ("sand_medium", BORED, 2.0)],
)
def test_entry(soil, pile, least):
    layers = [layer("loam", 8, 0.5, unit_weight=19), layer(soil, 20, friction_angle=33, unit_weight=19)]
    assert "bearing-entry" not in reasons(row(layers, pile | {"length": 8 + least}))
    assert "bearing-entry" in reasons(row(layers, pile | {"length": 7.9 + least}))


def test_peat_under_the_tip_keeps_the_pile_from_passing():
    found = row([layer("loam", 12, 0.3), layer("peat", 1), *LOAM])
    assert [f.severity for f in found.findings if f.code == "soft-soil-below"] == ["error"]


@pytest.mark.parametrize(
    ("pile", "end_bearing", "least"),
    [
        ({}, False, (0.9, 0, 0)),
        ({}, True, (0.45, 0, 0)),
        (BORED, False, (0, 1, 0)),
        (BORED | {"bell_diameter": 1.2}, False, (0, 1, 1)),
        (BORED | {"width": 0.2, "bored_technique": "grouted"}, False, (0.6, 0, 0)),
        (SCREW, False, (0, 0, 1)),
    ],
)
def test_spacing(pile, end_bearing, least):
    rule = NORM.spacing(batch_of(project(LOAM, {"length": 10, **pile}, CODE)), end_bearing)
    assert (rule.axes_at_tip, rule.clear_shafts, rule.clear_bases) == approx(least)


def test_rake_lengthens_the_shaft():
    pile = replace(batch_of(project(LOAM, {"length": 10}, CODE)), rake=0.75)
    assert NORM.compression(pile, Sheet()).capacity == approx(TIP + 1.25 * SHAFT)


@pytest.mark.parametrize("seed", range(30))
def test_a_pile_is_the_same_alone_and_in_a_batch(seed):
    chance = random.Random(seed)
    soils = ["sand_fine", "sand_coarse", "loam", "clay", "sandy_loam"] * 3 + ["peat", "fill", "rock", "gravel"]
    keys = {"unit_weight": 19, "cohesion": 10, "rock_strength": 3000}
    layers = [
        layer(chance.choice(soils), chance.uniform(1, 5), chance.uniform(-0.1, 0.7), friction_angle=angle, **keys)
        for angle in chance.choices(range(22, 38), k=10)
    ]
    pile = chance.choice([{}, {"installation": "jacked"}, BORED, BORED | {"bell_diameter": 1.4}, SCREW, STEEL])
    site = chance.choice([{}, {"surcharge": 3}, {"settling_depth": 3.3}, {"tower": "anchor"}, {"structure": "bridge"}])
    job = project(layers, {"length": 5, **pile}, CODE, {"water_level": -6}, site=site)
    lengths = np.arange(2, 16, 0.7).tolist()
    for together, length in zip(capacity(job, lengths), lengths, strict=True):
        [alone] = capacity(job, [length])
        assert (together.allowed, together.allowed_uplift) == approx((alone.allowed, alone.allowed_uplift))
        assert_formulas_hold(alone.working())
        assert (alone.allowed or 0) >= 0
