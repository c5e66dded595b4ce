import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.integrate import solve_bvp

from rostverk.core.checks.horizontal import TITLE as HORIZONTAL
from rostverk.core.lateral.beam import Beam, HeadActions, flexibility_factors, influence
from rostverk.core.plan import Cap, Plan
from rostverk.core.settlement.summation import stress_share
from tests.plans import SOIL, SQUARE, checked, codes, grid, loads_of, plan_of, statuses
from tests.support import TF, layer, reasons, step
from tests.verification import printed_lateral

PILE = {"modulus": 30000}
LIMIT = {"displacement": 0.01}


@pytest.mark.parametrize(("length", "tip", "printed"), list(printed_lateral.flexibilities()))
def test_table_4_2_is_reproduced(length, tip, printed):
    for found, value in zip(flexibility_factors(length, tip), printed, strict=True):
        assert value is None or found == approx(value, rel=0.004, abs=0.0011)


@pytest.mark.parametrize(("depth", "printed"), list(printed_lateral.influences()))
def test_table_5_3_is_reproduced(depth, printed):
    assert influence(depth)[[0, 2, 3]].ravel() == approx(printed, abs=0.0041)


@pytest.mark.parametrize(("tip", "conditions"), [("free", [2, 3]), ("on_rock", [0, 2]), ("socketed", [0, 1])])
def test_beam_agrees_with_a_numerical_solution(tip, conditions):
    beam = Beam(2e4, 5000, 0.95, 3.5, 1.5, tip)
    response = beam.respond(HeadActions(np.array([[30.0, 0]]), np.array([[12.0, 0]]), np.zeros(1)))
    z = np.linspace(0, 3.5, 200)
    solution = solve_bvp(
        lambda z, y: np.vstack([y[1:], -5000 * 0.95 / 2e4 * z * y[:1]]),
        lambda top, bottom: np.array([top[2] - 57 / 2e4, top[3] - 30 / 2e4, *bottom[conditions]]),
        z,
        np.zeros((4, 200)),
        tol=1e-8,
    ).sol(z)
    assert response.moments(z)[0] == approx(np.abs(2e4 * solution[2]), abs=0.01)
    sway = solution[0, 0] - 1.5 * solution[1, 0] + (30 * 1.5**3 / 3 + 12 * 1.5**2 / 2) / 2e4
    assert response.displacement[0] == approx(sway, rel=1e-4)


def test_shear_is_shared_equally_and_torque_by_distance():
    results = checked(SQUARE, [{"n": 400, "qx": 40, "mz": 28.8}], PILE, limits=LIMIT)
    # The torque gives 28.8 × 0.6/2.88 = 6 along each axis.
    assert [p.lateral["C1"].shear for p in results.piles] == approx([math.hypot(16, 6)] * 2 + [math.hypot(4, 6)] * 2)


@pytest.mark.parametrize(
    ("pile", "layers", "limits"),
    [({}, SOIL, LIMIT), (PILE, [layer("loam", 20, 0.4)], {}), (PILE, [layer("fill", 3), *SOIL], LIMIT)],
    ids=["no modulus", "nothing to hold it against", "no support"],
)
def test_horizontal_load_never_passes_unexamined(pile, layers, limits):
    assert set(statuses(checked(SQUARE, [{"n": 400, "qx": 20}], pile, layers=layers, limits=limits))) == {"unchecked"}


def test_displacement_is_for_service_cases_and_else_for_all():
    strength, service = {"n": 400, "qx": 400}, {"case": "S", "n": 300, "qx": 40, "limit_state": "service"}
    assert set(statuses(checked(SQUARE, [strength], PILE, limits=LIMIT))) == {"fail"}
    results = checked(SQUARE, [strength, service], PILE, limits=LIMIT)
    assert next(check.case for check in results.piles[0].checks if check.code == "displacement") == "S"


def test_each_horizontal_check_has_the_working_of_its_own_case():
    strength, service = {"n": 400, "qx": 56}, {"case": "S", "n": 300, "qx": 40, "limit_state": "service"}
    results = checked(SQUARE, [strength, service], PILE, limits=LIMIT)
    shown = {working.case for working in results.working("1") if working.title == HORIZONTAL}
    assert shown == {"S", "C1"}


def test_piles_under_one_shear_show_their_own_axial_force():
    tube = {"shape": "tube", "width": 1.2, "wall": 0.12, "head_level": 2, "length": 11, **PILE}
    points, sand = grid(2, 2, 4), [layer("sand_fine", 60, friction_angle=30, unit_weight=18)]
    plan = Plan([replace(pile, width=None, section=None) for pile in plan_of(points).piles], plan_of(points).caps)
    loads = [{"n": 2000, "qx": 200, "my": 800}]
    results = checked(plan, loads, tube, {"model": "rigid"}, layers=sand, code="msn-171-68")
    shown = [step([w for w in results.working(pile.id) if w.title == HORIZONTAL], "N") for pile in plan.piles]
    # 2000/4 ∓ 800·2/16
    assert shown == approx([400, 600, 400, 600])


def test_fixed_head_in_one_row_is_also_checked_as_free():
    def utilisation(points, **cap):
        results = checked(points, [{"n": 10, "qy": 20 * len(points)}], PILE | {"head": "fixed"}, cap, limits=LIMIT)
        return results.piles[0].utilisation

    row = [(0, 0), (1.2, 0)]
    # 2.441 against 2.441 − 1.621²/1.751
    assert utilisation(row) / utilisation(SQUARE) == approx(2.596, rel=0.002)
    assert utilisation(row, restrained=True) == approx(utilisation(SQUARE))


def test_gradient_is_weighted_over_two_layers():
    layers = [layer("loam", 1, 0.4, subgrade_gradient=2000), layer("clay", 20, 0.2, subgrade_gradient=8000)]
    results = checked([(0, 0)], [{"n": 10, "qx": 5}], PILE, layers=layers, limits=LIMIT)
    assert step(results.working("1"), "K") == approx((2000 * 1 * 4.1 + 8000 * 1.55**2) / 2.55**2)


def test_soil_pressure_of_a_short_thick_pile():
    pile = PILE | {"shape": "round", "width": 1.0, "length": 4, "installation": "bored_dry", "allowed": 900}
    layers = [layer("loam", 20, 0.3, unit_weight=19, friction_angle=20, cohesion=20)]
    results = checked(plan_of([(0, 0)], shapely.box(-1, -1, 1, 1)), [{"n": 10, "qx": 60}], pile, layers=layers)
    limit = 0.4 * 4 / math.cos(math.radians(20)) * (19 * 4 / 3 * math.tan(math.radians(20)) + 0.3 * 20)
    check = next(check for check in results.piles[0].checks if check.code == "soil-pressure")
    # A rigid pile turns about 0.75·l, and presses with 10·H/(3·b·l) at l/3.
    assert (check.limit, check.value) == (approx(limit), approx(10 * 60 / (3 * 2 * 4), rel=0.02))


def test_raked_pair_works_as_a_truss():
    plan = plan_of([(-0.6, 0), (0.6, 0)], leans=[(-0.25, 0), (0.25, 0)])
    # The axes meet 2.4 m above the heads, so a force there bends nothing.
    results = checked(plan, [{"n": 400, "qx": 40, "level": 2.4}], PILE | {"axial_stiffness": 1e9}, limits=LIMIT)
    slant = math.hypot(1, 0.25)
    assert loads_of(results) == approx([(200 - 80) * slant, (200 + 80) * slant], rel=1e-3)
    assert results.caps[0].model == "frame"


@pytest.mark.parametrize("seed", range(5))
def test_raked_group_is_the_same_when_turned(seed):
    rng = np.random.default_rng(seed)
    points, leans, forces = np.array(grid(3, 2, 2.0)), rng.uniform(-0.2, 0.2, (6, 2)), rng.uniform(-90, 90, (2, 2))

    def solve(turn):
        (qx, qy), (my, minus_mx) = forces @ turn
        plan = plan_of((points @ turn).tolist(), leans=[tuple(lean) for lean in leans @ turn])
        load = {"n": 900, "qx": qx, "qy": qy, "my": my, "mx": -minus_mx, "mz": 30}
        results = checked(plan, [load], PILE | {"head": "fixed", "axial_stiffness": 2e5}, limits=LIMIT)
        return [(pile.loads["C1"], *pile.lateral["C1"][:3]) for pile in results.piles]

    assert np.ravel(solve(np.array([[0.6, 0.8], [-0.8, 0.6]]))) == approx(np.ravel(solve(np.eye(2))), rel=1e-6)


def test_mechanism_is_named():
    results = checked([(0, 0), (1.2, 0)], [{"n": 400, "mx": 30}], PILE, {"model": "frame"}, limits=LIMIT)
    assert set(statuses(results)) == {"unchecked"}
    assert "mechanism: nothing resists rotation about x" in reasons(results.piles[0])


def test_raked_piles_without_their_stiffness_are_unchecked():
    plan = plan_of([(-0.6, 0), (0.6, 0)], leans=[(-0.25, 0), (0.25, 0)])
    assert set(statuses(checked(plan, [{"n": 400}]))) == {"unchecked"}


def test_stress_under_a_circle_a_square_and_beside_it():
    depths = np.array([0.5, 1.0, 2.0])
    circle = stress_share(shapely.Point(0, 0).buffer(1, 256), np.zeros((1, 2)), depths)[0]
    assert circle == approx(1 - (1 + 1 / depths**2) ** -1.5, rel=1e-4)
    # Newmark's corner factors: 0.1752 for m = n = 1, and 0.1999 for m = 2, n = 1.
    shares = stress_share(shapely.box(0, 0, 1, 1), np.array([[0.0, 0], [2, 0]]), np.array([1.0]))[:, 0]
    assert shares == approx([0.1752, 0.1999 - 0.1752], abs=1e-4)


SERVICE = [{"n": 1200}, {"case": "S", "n": 1000, "limit_state": "service"}]


def test_settlement_feeds_the_utilisation():
    settlement = checked(SQUARE, SERVICE).piles[0].settlement
    results = checked(SQUARE, SERVICE, limits={"settlement": settlement / 2})
    assert results.piles[0].utilisation == approx(2) and not results.passed


def test_settlement_without_soil_data_is_not_made_and_blocks_a_pass_only_if_limited():
    layers = [layer("loam", 4, 0.4), layer("sand_medium", 30)]
    results = checked(SQUARE, SERVICE, layers=layers)
    assert (
        results.passed and results.piles[0].settlement is None and "not-made: Settlement" in reasons(results.piles[0])
    )
    assert set(statuses(checked(SQUARE, SERVICE, layers=layers, limits={"settlement": 0.1}))) == {"unchecked"}


def test_borehole_that_ends_in_the_compressed_soil_gives_no_settlement():
    layers = [SOIL[0], SOIL[1] | {"thickness": 4.5}]
    assert checked(SQUARE, SERVICE, layers=layers).piles[0].settlement is None


def test_fill_over_peat_narrows_the_block():
    peat = layer("peat", 2, unit_weight=11, friction_angle=10, modulus=1)
    keys = {"pile": {"length": 10}, "layers": [SOIL[0], peat, SOIL[1]], "site": {"surcharge": 3}}
    assert step(checked(SQUARE, SERVICE, **keys).working("1"), "a") == approx(4 * math.tan(math.radians(34 / 4)))


def test_differential_settlement_between_caps():
    one = plan_of(SQUARE)
    piles = [*one.piles, *(replace(p, id=f"b{p.id}", mark=f"b{p.id}", x=p.x + 6, cap="D") for p in one.piles)]
    plan = Plan(piles, [*one.caps, Cap("D", shapely.box(5.1, -0.9, 6.9, 0.9))])
    loads = [*SERVICE, {"case": "S", "cap": "D", "n": 600}]
    results = checked(plan, loads, limits={"differential_settlement": 1e-4})
    slope = (results.caps[1].settlement - results.caps[0].settlement) / 6
    assert [pile.utilisation for pile in results.piles] == approx([slope / 1e-4] * 8)


def test_pile_field_by_formula_42():
    plan = plan_of(grid(8, 8, 1.5), shapely.box(-6, -6, 6, 6))
    loads = [{"n": 14400}, {"case": "S", "n": 14400, "limit_state": "service"}]
    results = checked(plan, loads, cap={"model": "rigid"}, site={"settlement_method": "field"})
    assert results.piles[0].settlement == approx(0.12 * 100 * 12 / (30_000 * 0.67))
    assert "reconstructed" in codes(results)


def test_strip_settles_more_beside_another():
    layers = [layer("loam", 19.1, 0.5, unit_weight=1.88 * TF, modulus=10, poisson=0.35), layer("rock", 5)]

    def settlement(*runs):
        points = [(0.9 * i, y + dy) for y in runs for i in range(30) for dy in (-0.45, 0.45)]
        outline = shapely.union_all(
            [shapely.box(-0.3, y - 0.75, 26.4, y + 0.75) for y in runs] + [shapely.box(-0.3, 0, 0.3, runs[-1] + 0.1)]
        )
        loads = [{"case": case, "line": [[0, y], [26.1, y]], "n": 300} for y in runs for case in ("C1", "S")]
        loads[1]["limit_state"] = "service"
        results = checked(
            plan_of(points, outline),
            loads,
            {"length": 9},
            {"model": "tributary"},
            layers=layers,
            site={"settlement_method": "strip"},
        )
        return results.piles[30].settlement

    # Table 22 at x/l = 0.5 holds about 0.4 of the area that it does on the axis.
    assert settlement(0, 4.5) / settlement(0) == approx(1.4, abs=0.05)
