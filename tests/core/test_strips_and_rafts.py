from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from Pynite import FEModel3D
from pytest import approx

from rostverk.core.errors import RostverkError
from tests.plans import checked, codes, grid, loads_of, plan_of, statuses, turned

TRIBUTARY = {"model": "tributary"}
ELASTIC = {"model": "elastic", "thickness": 0.5, "modulus": 27000}
SPRING = {"axial_stiffness": 1.5e5, "allowed": 5000}


def strips(*lines, width=0.5):
    return shapely.union_all(
        [shapely.LineString(line).buffer(width / 2, cap_style="square", join_style="mitre") for line in lines]
    )


def wall(*points, n=100):
    return {"line": [list(point) for point in points], "n": n}


def row(*xs):
    return [(x, 0) for x in xs]


def forces(results):
    return {force.code: force.value for force in results.caps[0].forces}


def test_each_pile_takes_half_of_each_span_and_its_nib():
    plan = plan_of(row(0, 1.5, 3.5, 6), strips(row(0, 6)))
    assert loads_of(checked(plan, [wall((-0.25, 0), (6.25, 0))], cap=TRIBUTARY)) == approx(
        [100, 175, 225, 150], abs=0.01
    )


def test_point_load_goes_by_the_lever_rule():
    results = checked(plan_of(row(0, 2, 4, 6), strips(row(0, 6))), [{"at": [2.5, 0], "n": 400}], cap=TRIBUTARY)
    assert loads_of(results) == approx([0, 300, 100, 0], abs=1e-6)
    assert forces(results) == approx({"sagging": 150, "shear": 300})


def test_cantilever_levers_on_the_last_span():
    results = checked(plan_of(row(0, 2, 4, 6), strips(row(0, 7.25))), [wall((0, 0), (7.5, 0))], cap=TRIBUTARY)
    # 150 kN at 0.75 m past the last pile adds 56.25 to it, and takes as much from its neighbour.
    assert loads_of(results) == approx([100, 200, 143.75, 306.25], rel=1e-3)


@pytest.mark.parametrize("degrees", [0, 33])
def test_corners_and_crossings(degrees):
    def spin(points):
        return [turned(point, degrees, shift=(1000, -500)) for point in points]

    lines = [spin(line) for line in ([(0, 0), (8, 0), (8, 4), (0, 4), (0, 0)], [(4, 0), (4, 4)])]
    points = [(x, y) for x, y in product(range(0, 9, 2), range(0, 5, 2)) if y != 2 or x in (0, 4, 8)]
    results = checked(plan_of(spin(points), strips(*lines)), [wall(*line) for line in lines], cap=TRIBUTARY)
    assert loads_of(results) == approx([300 if point in ((4, 0), (4, 4)) else 200 for point in points], rel=1e-3)


def test_two_rows_share_a_station_by_the_lever_rule():
    points = [(x, y) for x in (0, 1.5, 3, 4.5, 6) for y in (-0.45, 0.45)]
    results = checked(
        plan_of(points, shapely.box(-0.3, -0.75, 6.3, 0.75)), [wall((0, 0.15), (6, 0.15), n=300)], cap=TRIBUTARY
    )
    assert loads_of(results) == approx([75, 150, *[150, 300] * 3, 75, 150], rel=1e-3)


def test_staggered_rows_share_equally():
    points = [(0.6 * i, 0.4 * (-1) ** i) for i in range(21)]
    results = checked(plan_of(points, shapely.box(-0.3, -0.7, 12.3, 0.7)), [wall((0, 0), (12, 0))], cap=TRIBUTARY)
    # One row has 11 piles and the other 10, and each row must carry half.
    assert loads_of(results)[4:-4] == approx([60] * 13, rel=0.02)


@pytest.mark.parametrize("cap", [TRIBUTARY, ELASTIC])
def test_wall_beside_a_single_row_does_not_pass(cap):
    results = checked(plan_of(row(0, 2, 4, 6), strips(row(0, 6))), [wall((0, 0.1), (6, 0.1))], SPRING, cap)
    assert set(statuses(results)) == {"unchecked"} and "moment-not-carried" in codes(results)
    assert checked(
        plan_of(row(0, 2, 4, 6), strips(row(0, 6))),
        [wall((0, 0), (6, 0))],
        SPRING,
        cap | {"thickness": 0.5, "unit_weight": 25},
    ).passed


def test_raft_by_tributary_areas():
    plan = plan_of(grid(4, 4, 2), shapely.box(-4, -4, 4, 4))
    assert loads_of(checked(plan, [{"cap": "C", "area": "cap", "n": 50}], cap=TRIBUTARY)) == approx([200] * 16)


def pynite_grid(points, members, point_load, width=0.5, depth=0.5):
    model = FEModel3D()
    model.add_material("concrete", 27e6, 27e6 / 2.4, 0.2, 0)
    inertia = width * depth**3 / 12
    model.add_section("strip", width * depth, inertia, inertia, 0.1406 * width**4)
    for x, y in {end for member in members for end in member}:
        model.add_node(f"{x},{y}", x, 0, y)
        model.def_support(f"{x},{y}", support_DX=True, support_DZ=True, support_RY=True)
    for x, y in points:
        model.def_support_spring(f"{x},{y}", "DY", SPRING["axial_stiffness"])
    for number, ends in enumerate(members):
        model.add_member(str(number), *(f"{x},{y}" for x, y in ends), "concrete", "strip")
        model.add_member_dist_load(str(number), "FY", -100, -100)
    model.add_node_load("{},{}".format(*point_load), "FY", -900)
    model.analyze_linear()
    moments = [
        moment for member in model.members.values() for moment in (member.max_moment("Mz"), -member.min_moment("Mz"))
    ]
    return [-model.nodes[f"{x},{y}"].DY["Combo 1"] * SPRING["axial_stiffness"] for x, y in points], max(moments)


@pytest.mark.parametrize("bare", [[], [(6, 4)], [(12, 8)]], ids=["a pile at each node", "bare crossing", "bare corner"])
def test_elastic_grid_agrees_with_pynite(bare):
    lines = [[(x, y) for x in range(0, 13, 2)] for y in (0, 4, 8)] + [
        [(x, y) for y in range(0, 9, 2)] for x in (0, 6, 12)
    ]
    points = sorted({point for line in lines for point in line} - set(bare))
    expected, moment = pynite_grid(points, [ends for line in lines for ends in pairwise(line)], (4, 4))
    loads = [*(wall(line[0], line[-1]) for line in lines), {"at": [4, 4], "n": 900}]
    results = checked(plan_of(points, strips(*lines)), loads, SPRING, ELASTIC)
    assert loads_of(results) == approx(expected, rel=0.02)
    assert max(forces(results)["sagging"], forces(results)["hogging"]) == approx(moment, rel=0.03)


def test_plate_that_is_a_wide_beam_agrees_with_the_beam():
    # With no Poisson effect, a slab on full rows of piles bends as a beam on one pile per row.
    spring, slab = {"axial_stiffness": 1.5e5, "allowed": 9000}, ELASTIC | {"poisson": 0}
    plan = plan_of([(x, y) for x in range(0, 13, 2) for y in (0.5, 1.5, 2.5, 3.5)], shapely.box(-0.5, 0, 12.5, 4))
    plate = np.reshape(loads_of(checked(plan, [wall((5, 0), (5, 4), n=1000)], spring, slab)), (7, 4))
    beam = checked(
        plan_of(row(*range(0, 13, 2)), strips(row(0, 12), width=1)), [{"at": [5, 0], "n": 1000}], spring, slab
    )
    assert plate.mean(axis=1) == approx(loads_of(beam), abs=5)


OUTLINES = {
    "strip": (strips([(0, 0), (6, 0), (6, 6)]), [(0, 0), (2, 0), (4, 0), (6, 0), (6, 2), (6, 4), (6, 6)]),
    "ring": (
        shapely.Point(0, 0).buffer(5.3).difference(shapely.Point(0, 0).buffer(4.7)),
        [turned((5, 0), a) for a in range(0, 360, 30)],
    ),
    "raft with an opening": (shapely.box(-5, -5, 5, 5).difference(shapely.box(-3, 1.5, -1.5, 3)), grid(5, 5, 2.2)[:15]),
    "pads on a beam": (
        strips(row(0, 8)) | shapely.box(-1, -1, 1, 1) | shapely.box(7, -1, 9, 1),
        [(x + dx, dy) for x in (0, 8) for dx, dy in grid(2, 2)],
    ),
}


@pytest.mark.parametrize("name", OUTLINES)
def test_elastic_cap_tends_to_the_rigid_one(name):
    outline, points = OUTLINES[name]
    loads = [{"at": list(points[1]), "n": 900, "my": 70, "mx": -30}, {"cap": "C", "area": "cap", "n": 20}]

    def solve(cap):
        return np.array(loads_of(checked(plan_of(points, outline), loads, SPRING, cap)))

    rigid, soft, stiff = solve({"model": "rigid"}), solve(ELASTIC), solve(ELASTIC | {"modulus": 2.7e9})
    assert stiff == approx(rigid, abs=0.5)
    assert np.abs(soft - rigid).max() > 5


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("cap", [TRIBUTARY, ELASTIC], ids=["tributary", "elastic"])
@pytest.mark.parametrize("name", ["strip", "ring", "pads on a beam"])
def test_flexible_caps_are_in_equilibrium(name, cap, seed):
    (outline, points), rng = OUTLINES[name], np.random.default_rng(seed)
    spots = np.array(points)[rng.choice(len(points), 3)] + rng.uniform(-0.05, 0.05, (3, 2))
    sizes = rng.uniform(100, 900, 3)
    loads = [{"at": spot.tolist(), "n": n, "my": 20} for spot, n in zip(spots, sizes, strict=True)]
    found = np.array(loads_of(checked(plan_of(points, outline), loads, SPRING, cap)))
    assert found.sum() == approx(sizes.sum())
    # On a nib, the hand method drops the few centimetres of lever.
    assert found @ np.array(points) == approx(
        sizes @ spots + [60, 0], abs=0.05 * sizes.sum() if cap is TRIBUTARY else 1e-3
    )


@pytest.mark.parametrize(
    ("name", "cap", "model"),
    [
        ("strip", {}, "tributary"),
        ("strip", {"thickness": 0.5, "modulus": 27000}, "elastic"),
        ("raft with an opening", {"thickness": 0.5, "modulus": 27000}, "elastic"),
        ("raft with an opening", {"thickness": 3.0}, "rigid"),
    ],
)
def test_model_is_chosen_and_reported(name, cap, model):
    outline, points = OUTLINES[name]
    results = checked(plan_of(points, outline), [{"cap": "C", "area": "cap", "n": 50}], SPRING, cap)
    assert results.caps[0].model == model and "model" in codes(results) and results.passed


def test_wide_cap_of_unknown_stiffness_is_not_passed_as_rigid():
    outline, points = OUTLINES["raft with an opening"]
    assert set(statuses(checked(plan_of(points, outline), [{"at": [0, 0], "n": 500}], SPRING))) == {"unchecked"}


def test_load_in_the_void_of_a_flexible_ring_is_refused():
    outline, points = OUTLINES["ring"]
    with pytest.raises(RostverkError, match="off its body"):
        checked(plan_of(points, outline), [{"n": 500}], SPRING, ELASTIC)


def test_forces_at_a_column_and_their_limits():
    cap = {"column": [0.4, 0.6], "punching_limit": 1000}
    results = checked(grid(3, 2), [{"n": 1200, "my": 240}], {"allowed": 500}, cap)
    # The rows carry 150, 200 and 250 a pile. Punching is twice the heavier half, with the piles on the axis halved.
    assert forces(results) == approx(
        {"punching": 2 * (500 + 200), "corner-punching": 250, "shear": 600, "face-moment": 500}
    )
    assert set(statuses(results)) == {"fail"}


def test_limit_of_a_force_that_was_not_found_is_not_passed():
    assert set(statuses(checked(grid(2, 2), [{"n": 400}], cap={"moment_limit": 100}))) == {"unchecked"}
