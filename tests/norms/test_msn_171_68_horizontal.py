"""МСН 171-68 under horizontal load, against scipy's boundary-value solver and rigid-body statics."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.msn_171_68.norm import NORM
from rostverk.core.working import Sheet
from tests.support import TF, assert_formulas_hold, batch_of, layer, project, step

TUBE = {"shape": "tube", "width": 1.2, "wall": 0.12, "head_level": 2.0, "length": 11.0, "modulus": 30000}
STRONG = {"friction_angle": 30, "unit_weight": 18}
SAND = [layer("sand_fine", 60, **STRONG)]
RIGIDITY = 30e6 * math.pi * (1.2**4 - 0.96**4) / 64


def pile_of(layers=SAND, top=None, **keys):
    return batch_of(project(layers, TUBE | keys, code="msn-171-68", **(top or {})))


def load(pile, shear=50.0, moment=0.0, axial=0.0, fixed=False):
    sheet = Sheet(recording=True)
    actions = HeadActions(np.array([[shear, 0.0]]), np.array([[moment, 0.0]]), np.array([axial]), fixed)
    answer = NORM.lateral(pile, actions, sheet)
    # Δ is a magnitude, and its formula is signed when the moment outweighs the shear.
    assert_formulas_hold([Sheet(lines=[line for line in sheet.lines if getattr(line, "symbol", "") != "Δ"])])
    return answer, sheet


def check(answer, code):
    return next((demand for demand in answer.checks if demand.code == code), None)


def remarks(sheet):
    return {finding.code: finding for finding in sheet.remarks}


@pytest.mark.parametrize("seed", range(6))
def test_against_an_independent_solver(seed):
    rng = np.random.default_rng(seed)
    depth, free, shear, moment = rng.uniform(4, 11), rng.uniform(0, 6), rng.uniform(10, 90), rng.uniform(-400, 400)
    answer, sheet = load(pile_of(head_level=free, length=free + depth), shear, moment, axial=800)
    gradient, z = 700 * TF, np.linspace(0, depth, 300)
    y, slope, bending, _ = solve_bvp(
        lambda z, v: [v[1], v[2] / RIGIDITY, v[3], -gradient * 1.2 * z * v[0]],
        lambda top, tip: [top[2] - moment - shear * free, top[3] - shear, tip[2], tip[3]],
        z,
        np.zeros((4, len(z))),
        tol=1e-6,
    ).sol(z)
    head = y[0] - slope[0] * free + (shear * free**3 / 3 + moment * free**2 / 2) / RIGIDITY
    assert answer.displacement == pytest.approx(abs(head), rel=1e-3)
    assert answer.max_moment == pytest.approx(max(np.abs(bending).max(), abs(moment)), rel=2e-3)
    assert step([sheet], "α0") == pytest.approx(abs(slope[0]), rel=1e-3)
    least = depth * math.sqrt(gradient * np.abs(y).max() / (1.65 * 18 * (3 - 1 / 3)))
    assert step([sheet], "hmin") == pytest.approx(least, rel=1e-3)
    demand = check(answer, "embedment")
    assert demand.value / demand.limit == pytest.approx((least / depth) ** 2, rel=2e-3)
    weight = 25 * math.pi * (1.2**2 - 0.96**2) / 4 * (free + depth)
    edge = (800 + weight) / (math.pi * 0.36) + gradient * depth * abs(slope[-1]) * 0.6
    assert check(answer, "base-pressure").value == pytest.approx(edge, rel=1e-3)


def test_stubby_well_behaves_as_a_rigid_body():
    """With the force at the surface C1 = 18, and 2.8 gives h = √(C1·P/(β·γ·D·(λp − λa)))."""
    answer, sheet = load(pile_of(width=3.0, head_level=0, length=4), 100)
    assert answer.displacement == pytest.approx(18 * 100 / (700 * TF * 3 * 4**2), rel=0.005)
    assert step([sheet], "hmin") == pytest.approx(math.sqrt(1800 / (1.2 * 18 * 3 * 8 / 3)), rel=0.005)


def test_both_checks_are_of_strength_and_not_of_movement():
    assert [demand.unit for demand in load(pile_of())[0].checks] == ["kN/m³", "kPa"]


def test_base_is_held_to_the_design_resistance():
    assert check(load(pile_of(length=12))[0], "base-pressure").limit / TF == pytest.approx(0.7 * 240)


def test_fixed_head_sways_less_and_takes_a_moment():
    pinned, fixed = (load(pile_of(), fixed=fixed)[0] for fixed in (False, True))
    assert fixed.displacement < pinned.displacement
    assert fixed.rotation == pytest.approx(0, abs=1e-12)
    assert fixed.head_moment > 0


def test_instances_are_independent_and_have_no_preferred_direction():
    shear = np.array([[50.0, 0.0], [-30.0, 40.0], [0.0, 0.0]])
    answer = NORM.lateral(pile_of(), HeadActions(shear, 2 * shear, np.full(3, 100.0)), Sheet())
    for values in (answer.displacement, *(demand.value for demand in answer.checks)):
        assert values[0] == pytest.approx(values[1])
        assert values[2] < values[0]


@pytest.mark.parametrize(
    ("soil", "index", "gradient"),
    [
        ("clay", 1.0, 200),
        ("loam", 0.75, 400),
        ("sandy_loam", 0.5, 700),
        ("sand_medium", None, 700),
        ("clay", 0.0, 1000),
        ("loam", -0.1, 1500),
        ("sand_coarse", None, 1500),
        ("gravel", None, 2000),
    ],
)
def test_subgrade_by_soil(soil, index, gradient):
    beam = NORM.beam(pile_of([layer(soil, 30, index)]), Sheet())
    assert (beam.gradient / TF, beam.width) == pytest.approx((gradient, 1.2))


def test_subgrade_is_the_mean_of_the_lowest_third_and_soft_soil_above_is_pointed_out():
    sheet = Sheet()
    beam = NORM.beam(pile_of([layer("loam", 7, 0.6), layer("sand_silty", 9, subgrade_gradient="1000 tf/m4")]), sheet)
    assert beam.gradient / TF == pytest.approx((400 + 2 * 1000) / 3)
    assert remarks(sheet)["soft-soil-above"].severity == "warning"
    assert "soft-soil-above" not in remarks(load(pile_of())[1])


@pytest.mark.parametrize("top", [layer("peat", 2), layer("fill", 2), layer("loam", 2, 1.2)])
def test_mud_on_top_is_free_length(top):
    answer, _ = load(pile_of([top, *SAND]))
    bare, _ = load(pile_of(head_level=4))
    assert answer.displacement == pytest.approx(bare.displacement)
    assert check(answer, "embedment").value == pytest.approx(check(bare, "embedment").value)


def test_cohesion_counts_at_the_depth_of_the_base():
    _, sheet = load(pile_of([layer("clay", 30, 0.3, friction_angle=0, cohesion=40.5, unit_weight=18)]))
    assert (step([sheet], "λp"), step([sheet], "λa")) == pytest.approx((1.5, 0.5))


def test_load_never_passes_unexamined():
    bare, limits = [layer("sand_fine", 30)], {"limits": {"displacement": 0.02}}
    answer, sheet = load(pile_of(bare))
    assert answer.displacement > 0
    assert check(answer, "embedment") is None
    assert remarks(sheet)["not-covered"].severity == "error"
    assert "not-covered" not in remarks(limited := load(pile_of(bare, limits))[1])
    assert "`friction_angle`" in remarks(limited)["not-made"].message.en
    slurry = [layer("clay", 30, 0.5, friction_angle=0, unit_weight=18)]
    assert remarks(load(pile_of(slurry, limits))[1])["not-covered"].severity == "error"


TESTED = {"load_tests": [{"pile_type": "default", "kind": "static", "curve": [[0, 0], [500, 0.005], [900, 0.05]]}]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"length": 20.1}, "1 to 15"),
        ({"length": 3.1}, "1 to 15"),
        ({"width": 3.1}, "0.8…3"),
        ({"modulus": None}, "`modulus`"),
        ({"closed_tip": True}, "open lower end"),
        ({"layers": [layer("sand_silty", 30)]}, "`subgrade_gradient`"),
        ({"layers": [layer("sandy_loam", 30, 0.9)]}, "`subgrade_gradient`"),
        ({"layers": [layer("sand_fine", 30, density="loose")]}, "`subgrade_gradient`"),
        ({"layers": [layer("peat", 30)]}, "1 to 15"),
        ({"top": {"site": {"seismicity": 8}}, "allowed": 900}, "seismic"),
        ({"top": TESTED}, "load test"),
    ],
)
def test_outside_the_norm(keys, words):
    with pytest.raises(NotCovered, match=words):
        load(pile_of(**keys))


def test_stated_allowed_load_stands_for_the_tests_in_compression():
    assert load(pile_of(top=TESTED, allowed=600))[0].displacement > 0
