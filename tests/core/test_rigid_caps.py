import numpy as np
import pytest
import shapely
from pytest import approx

from rostverk.core.checking import check
from rostverk.core.errors import RostverkError
from rostverk.core.project.project import Project
from tests.plans import SQUARE, box, checked, codes, data_of, grid, loads_of, plan_of, statuses, turned

RIGID = {"model": "rigid"}
ROW = [(-1.2, 0), (0, 0), (1.2, 0)]


def scattered(seed):
    rng = np.random.default_rng(seed)
    spots = rng.choice(25, rng.integers(4, 12), replace=False)
    points = [(spot % 5 * 1.5 + rng.uniform(-0.2, 0.2), spot // 5 * 1.5 + rng.uniform(-0.2, 0.2)) for spot in spots]
    forces = dict(zip(("n", "qx", "qy", "mx", "my", "mz"), rng.uniform(-300, 900, 6).tolist(), strict=True))
    return points, {**forces, "at": np.mean(points[:3], axis=0).tolist(), "level": 1.5}


def test_signs_follow_the_right_hand_rule():
    assert loads_of(checked(SQUARE, [{"n": 400, "my": 120}])) == approx([50, 150, 50, 150])
    assert loads_of(checked(SQUARE, [{"n": 400, "mx": 120}])) == approx([150, 150, 50, 50])


def test_lopsided_group_is_solved_about_its_principal_axes():
    # Three piles are statically determinate: the load's own area coordinates.
    results = checked([(0, 0), (3, 0), (0, 2)], [{"at": [1, 0.5], "n": 600}], cap=RIGID)
    assert loads_of(results) == approx([250, 200, 150])


def test_loads_of_one_case_add_up_and_shear_above_the_underside_overturns():
    loads = [{"n": 300}, {"at": [0.3, 0], "n": 100}, {"qx": 20, "level": 0.5}]
    # My = 100 × 0.3 + 20 × (0.5 + 1) = 60
    assert loads_of(checked(SQUARE, loads, {"head_level": -1})) == approx([75, 125, 75, 125])


def test_load_stands_at_the_column_and_the_weight_at_the_centroid():
    plan = plan_of(SQUARE, columns=(shapely.Polygon(box(0.3, 0, 0.4)),))
    results = checked(plan, [{"n": 400}], cap={"thickness": 0.5, "unit_weight": 25})
    assert loads_of(results) == approx(np.array([50, 150, 50, 150]) + 1.8**2 * 0.5 * 25 / 4)


def test_stiffer_piles_take_more():
    data = data_of([{"n": 600}], {"axial_stiffness": 1e5}, RIGID)
    data["pile_types"]["stiff"] = {**data["pile_types"]["default"], "marks": ["2"], "axial_stiffness": 4e5}
    assert loads_of(check(plan_of(ROW), Project.from_mapping(data))) == approx([100, 400, 100])


def test_one_stated_stiffness_among_unknown_ones_is_unchecked():
    data = data_of([{"n": 600}], cap=RIGID)
    data["pile_types"]["stiff"] = {**data["pile_types"]["default"], "marks": ["2"], "axial_stiffness": 4e5}
    assert set(statuses(check(plan_of(ROW), Project.from_mapping(data)))) == {"unchecked"}


@pytest.mark.parametrize("degrees", [0, 30, 45, 90])
def test_row_carries_a_moment_along_it_and_never_one_across(degrees):
    row = [turned(point, degrees) for point in ROW]
    (my, along), (across_y, across_x) = turned((120, 0), degrees), turned((0, 120), degrees)
    results = checked(row, [{"n": 300, "my": my, "mx": -along}])
    assert loads_of(results) == approx([50, 100, 150])
    assert results.passed
    results = checked(
        row, [{"n": 300, "my": across_y, "mx": -across_x}], {"modulus": 30000}, limits={"displacement": 1}
    )
    assert set(statuses(results)) == {"unchecked"}
    assert {"moment-not-carried", "bending-unchecked"} <= codes(results)
    assert results.piles[0].lateral["C1"].head_moment == approx(40)


def test_moment_on_a_lone_pile_passes_only_against_a_stated_limit():
    def status(limit):
        pile = {"modulus": 30000, "moment_limit": limit}
        return statuses(checked([(0, 0)], [{"n": 100, "my": 20}], pile, limits={"displacement": 0.05}))

    assert (status(None), status(15), status(25)) == (["unchecked"], ["fail"], ["pass"])


def test_load_beside_a_row_and_torque_on_a_lone_pile_do_not_pass():
    assert set(statuses(checked(ROW, [{"at": [0, 0.1], "n": 300}]))) == {"unchecked"}
    assert statuses(checked([(0, 0)], [{"n": 100, "mz": 5}])) == ["unchecked"]
    assert checked(ROW, [{"at": [0, 0.1], "n": 300}], cap={"restrained": True}).passed


@pytest.mark.parametrize("seed", range(15))
def test_any_layout_is_in_equilibrium_and_plane(seed):
    points, load = scattered(seed)
    forces, xy = np.array(loads_of(checked(points, [load], cap=RIGID))), np.array(points)
    assert forces.sum() == approx(load["n"])
    arm = xy - load["at"]
    assert forces @ arm == approx([load["my"] + 1.5 * load["qx"], -load["mx"] + 1.5 * load["qy"]])
    plane = np.column_stack([np.ones(len(xy)), xy])
    assert plane @ np.linalg.lstsq(plane, forces, rcond=None)[0] == approx(forces)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("mirror", [False, True])
def test_results_do_not_change_when_the_plan_is_moved_turned_or_mirrored(seed, mirror):
    points, load = scattered(seed)
    angle, shift = 41.0 * seed + 7, (466_000.0, 3_672_000.0)
    (qx, qy), (my, minus_mx) = (turned(v, angle, mirror) for v in ((load["qx"], load["qy"]), (load["my"], -load["mx"])))
    moved = load | {"at": turned(load["at"], angle, mirror, shift), "qx": qx, "qy": qy, "my": my, "mx": -minus_mx}
    moved["mz"] *= -1 if mirror else 1
    keys = {
        "pile": {"modulus": 30000},
        "cap": RIGID | {"thickness": 0.6, "unit_weight": 25},
        "limits": {"displacement": 0.1},
    }
    before, after = (
        checked(points, [load], **keys),
        checked([turned(p, angle, mirror, shift) for p in points], [moved], **keys),
    )
    assert loads_of(after) == approx(loads_of(before), abs=1e-3)
    assert [p.utilisation for p in after.piles] == approx([p.utilisation for p in before.piles], abs=1e-5)
    assert [p.lateral["C1"].shear for p in after.piles] == approx(
        [p.lateral["C1"].shear for p in before.piles], abs=1e-3
    )


def test_envelope_and_governing_case():
    loads = [
        {"case": "A", "n": 800, "my": 240},
        {"case": "B", "n": 800, "my": -120},
        {"case": "S", "n": 9000, "limit_state": "service"},
    ]
    first, second = checked(SQUARE, loads, {"allowed": 400}, boreholes=[]).piles[:2]
    assert (first.governing.case, first.max_load, first.min_load) == ("B", approx(250), approx(100))
    assert (second.governing.case, second.utilisation) == ("A", approx(0.75))


def test_combinations_replace_their_parts_and_take_the_weight_once():
    loads = [{"case": "Dead", "n": 400}, {"case": "Live", "n": 200}]
    combinations = [{"name": "Full", "factors": {"dead": 1.1, "Live": 1.3}}]
    results = checked(SQUARE, loads, cap={"thickness": 1, "unit_weight": 25}, combinations=combinations)
    assert results.piles[0].loads == approx({"Full": (440 + 260 + 81) / 4})


def test_wind_allowance_is_for_edge_piles_and_for_the_moment_only():
    def passes(n, my, kind):
        return checked(grid(3, 3), [{"n": n, "my": my, "kind": kind}], {"allowed": 100}).passed

    # The moment adds 108 × 1.2/8.64 = 15 at the edge.
    assert passes(900, 108, "wind") and passes(900, 108, "crane")
    assert not passes(900, 108, "basic")
    assert not passes(900, 160, "wind")
    assert not passes(990, 0, "wind")


def test_uplift_is_helped_by_the_piles_own_weight():
    # 0.9 × 25 × 0.09 × 8 = 16.2 kN
    allowed = checked([(0, 0)], [{"n": -10}]).piles[0].allowed_uplift
    assert statuses(checked([(0, 0)], [{"n": -(allowed + 16)}])) == ["pass"]
    assert statuses(checked([(0, 0)], [{"n": -(allowed + 17)}])) == ["fail"]


def test_stated_allowed_load_says_nothing_of_uplift_or_of_an_earthquake():
    keys = {"pile": {"allowed": 500, "length": None}, "boreholes": []}
    assert checked(SQUARE, [{"n": 400}], **keys).passed
    assert set(statuses(checked(SQUARE, [{"n": -40}], **keys))) == {"unchecked"}
    assert set(statuses(checked(SQUARE, [{"n": 400, "kind": "seismic"}], **keys))) == {"unchecked"}


def test_material_limit_gets_no_wind_allowance():
    results = checked(SQUARE, [{"n": 800, "my": 48, "kind": "wind"}], {"material_limit": 210})
    assert statuses(results) == ["pass", "fail", "pass", "fail"]
    assert results.piles[0].allowed == 210


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"cap": "D", "n": 1}, r"loads\[1\]: cap: the plan has no cap 'D'"),
        ({"at": [5, 5], "n": 1}, r"at: the load at \(5.000, 5.000\) lands on no cap"),
        ({"line": [[0, 0], [3, 0]], "n": 1}, "line: the load at"),
        ({"walls": "W", "n": 1}, "no lines or walls named 'W'"),
    ],
)
def test_load_that_lands_nowhere_is_refused(load, words):
    with pytest.raises(RostverkError, match=words):
        checked(SQUARE, [load])
