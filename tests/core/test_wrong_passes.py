"""Small additions to a failing project that must not turn it into a pass."""

from dataclasses import replace

import pytest
import shapely

from rostverk.core.errors import RostverkError
from rostverk.core.lengths import design
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from rostverk.core.section import Section
from tests.plans import SOIL, SQUARE, checked, codes, data_of, grid, loads_of, plan_of, statuses
from tests.support import step

CONCRETE = {"modulus": 30000}
ROW = [(1.2 * i, 0) for i in range(8)]
SERVICE = {"case": "S", "limit_state": "service"}


def failed(results):
    return {each.code for pile in results.piles for each in pile.checks if each.utilisation > 1}


def test_a_stray_load_does_not_make_a_ring_rigid():
    ring = [(x * 1.5, y * 1.5) for x in range(9) for y in range(7) if x in (0, 8) or y in (0, 6)]
    plan = plan_of(ring, shapely.box(-0.25, -0.25, 12.25, 9.25) - shapely.box(0.25, 0.25, 11.75, 8.75))
    walls = [{"line": [[0, y], [12, y]], "n": 450} for y in (0, 9)]
    assert max(loads_of(checked(plan, walls))) == pytest.approx(450 * 1.5)
    assert "pass" not in statuses(checked(plan, [*walls, {"case": "C2", "n": 1}]))


def test_a_token_service_shear_does_not_excuse_a_heavy_one():
    loads = [{"n": 800, "qx": 1000}, {**SERVICE, "n": 700, "qx": 1}]
    assert "soil-pressure" in failed(checked(SQUARE, loads, CONCRETE, limits={"displacement": 0.01}))


def test_a_strength_case_inside_a_service_combination_is_still_checked():
    combination = {"name": "S", "factors": {"C2": 0.85}, "limit_state": "service"}
    results = checked(SQUARE, [{"n": 800}, {"case": "C2", "n": 5000}], combinations=[combination])
    assert loads_of(results, "C2") == pytest.approx([1250] * 4)
    assert set(statuses(results)) == {"fail"}


def test_a_combination_cannot_hide_its_seismic_part():
    loads = [{"n": 1900}, {"case": "E", "n": 100, "kind": "seismic"}]
    with pytest.raises(RostverkError, match=r"combinations\[1\].*seismic"):
        checked(SQUARE, loads, combinations=[{"name": "W", "factors": {"C1": 1, "E": 1}, "kind": "wind"}])


def test_design_does_not_carry_a_stated_uplift_to_a_shorter_pile():
    data = data_of([{"n": -1100}], {"length": 12, "allowed_uplift": 300}, design={"lengths": [5, 12]})
    assert "length-kept" in codes(design(plan_of(SQUARE), Project.from_mapping(data)))


def test_tributary_shares_keep_the_moment_of_an_overhanging_load():
    plan = plan_of(SQUARE, shapely.box(-0.9, -0.9, 1.6, 0.9))
    results = checked(plan, [{"at": [1.4, 0], "n": 1000}], cap={"model": "tributary"})
    assert loads_of(results) == pytest.approx([250 + sign * 1400 * 0.6 / 1.44 for sign in (-1, 1, -1, 1)])


@pytest.mark.parametrize("overhang", [0.6, 0.7])
def test_a_column_on_a_short_overhang_is_a_cantilever(overhang):
    results = checked(plan_of(ROW, shapely.box(-overhang, -0.25, 9, 0.25)), [{"at": [-0.5, 0], "n": 500}])
    assert loads_of(results)[0] == pytest.approx(500 * 1.7 / 1.2)


@pytest.mark.parametrize(
    ("borehole", "service"),
    [("worst", [SERVICE]), ("nearest", [{**SERVICE, "case": f"S{cap}", "cap": cap} for cap in "AB"])],
)
def test_differential_settlement_is_always_compared(borehole, service):
    places = {"A": 0, "B": 6}
    piles = [
        Pile(f"{cap}{n}", f"{cap}{n}", x + shift, y, 0.3, Section("square", 0.3), cap=cap)
        for cap, shift in places.items()
        for n, (x, y) in enumerate(SQUARE)
    ]
    plan = Plan(piles, [Cap(cap, shapely.box(x - 0.9, -0.9, x + 0.9, 0.9)) for cap, x in places.items()])
    boreholes = [
        {"name": cap, "x": x, "y": 0, "ground_level": 0, "layers": [SOIL[0], {**SOIL[1], "modulus": modulus}]}
        for (cap, x), modulus in zip(places.items(), (30, 8), strict=True)
    ]
    loads = [{"n": 1800}, *({**case, "n": 1600} for case in service)]
    keys = {"boreholes": boreholes, "site": {"borehole": borehole}, "limits": {"differential_settlement": 0.002}}
    assert failed(checked(plan, loads, **keys)) == {"differential-settlement"}


def test_tilt_is_found_for_every_strength_case():
    loads = [{"n": 1001}, {"case": "W", "n": 1000, "my": 550}]
    assert "tilt" in failed(checked(SQUARE, loads, limits={"tilt": 0.0005}))


def test_a_settlement_limit_that_cannot_be_examined_blocks_a_pass():
    layers = [{key: value for key, value in layer.items() if key != "modulus"} for layer in SOIL]
    assert set(statuses(checked(SQUARE, [{"n": 800}], layers=layers, limits={"settlement": 0.02}))) == {"unchecked"}


@pytest.mark.parametrize("across", [0, 2])
def test_a_cross_moment_does_not_free_heads_along_their_row(across):
    pile = {**CONCRETE, "head": "fixed", "moment_limit": 35}
    results = checked(grid(3, 1), [{"n": 600, "qx": 90, "mx": across}], pile, limits={"displacement": 0.01})
    assert "bending" in failed(results)


@pytest.mark.parametrize("shear", [0, 0.1])
def test_a_frame_does_not_excuse_a_moment_across_one_row(shear):
    pile = {**CONCRETE, "head": "fixed", "head_level": 0.2}
    results = checked(grid(3, 1), [{"n": 600, "qx": shear, "mx": 150}], pile, limits={"displacement": 0.04})
    assert "bending-unchecked" in codes(results, "error")


@pytest.mark.parametrize("load", [{"at": [-1.5, 0], "n": 200}, {"at": [4.2, 0], "n": 50, "my": 400}])
def test_a_strip_limit_is_not_passed_on_forces_that_the_hand_method_omits(load):
    results = checked(plan_of(ROW, shapely.box(-1.6, -0.25, 9, 0.25)), [load], cap={"moment_limit": 50})
    assert "cap-unchecked" in codes(results, "error")


def test_a_high_flexible_cap_on_fixed_heads_is_unchecked_under_shear():
    pile = {**CONCRETE, "head": "fixed", "head_level": 3, "length": 11}
    cap = {"model": "elastic", "thickness": 0.6, **CONCRETE}
    loads = [{"cap": "C", "area": "cap", "n": 100, "qy": 5}]
    assert set(statuses(checked(grid(12, 2), loads, pile, cap, limits={"displacement": 0.05}))) == {"unchecked"}


def test_a_pile_slightly_off_its_row_keeps_its_share():
    plan = plan_of([(1.2 * i, 0.04 * (i == 4)) for i in range(9)], shapely.box(-0.3, -0.3, 9.9, 0.3))
    assert loads_of(checked(plan, [{"line": [[0, 0], [9.6, 0]], "n": 200}]))[4] == pytest.approx(240, rel=0.01)


def test_raked_piles_may_not_cross():
    plan = plan_of([(-0.6, 0), (0.6, 0), (0, 2), (0, -2)], leans=[(0.15, 0), (-0.15, 0), (0, 0), (0, 0)])
    assert "overlapping-piles" in codes(checked(plan, [{"n": 500}], CONCRETE, limits={"displacement": 0.01}))


def test_a_norm_without_a_rule_for_consolidating_ground_refuses_it():
    results = checked(SQUARE, [{"n": 500}], code="sp-24-13330-2021", site={"fill_pressure": 60})
    assert set(statuses(results)) == {"unchecked"}


@pytest.mark.parametrize(
    ("points", "rake", "moment"), [(grid(4, 2, 1.5), 0.25, {"my": 600}), (grid(3, 1), 0, {"mx": 600})]
)
def test_the_block_takes_the_moment_that_bends_the_heads(points, rake, moment):
    plan = plan_of(points, leans=[(rake * ((x > 2) - (x < -2)), 0) for x, _ in points])
    loads, pile = [{"n": 900}, {**SERVICE, "n": 900, **moment}], {**CONCRETE, "head": "fixed"}
    results = checked(plan, loads, pile, limits={"displacement": 0.04, "tilt": 0.004})
    assert step(results.working("1")[-1:], "M") == pytest.approx(600)


def test_a_lightly_loaded_extension_does_not_lessen_settlement_under_sp_24():
    def settlement(count):
        lines = [([[0, 0], [9.6, 0]], 350), *[([[9.6, 0], [34.8, 0]], 60)] * (count > 9)]
        loads = [{"line": line, "n": n, **case} for line, n in lines for case in ({}, SERVICE)]
        keys = {"code": "sp-24-13330-2021", "site": {"settlement_method": "block"}}
        results = checked([(1.2 * i, 0) for i in range(count)], loads, CONCRETE, {"model": "tributary"}, **keys)
        return results.caps[0].settlement

    assert settlement(30) >= 0.95 * settlement(9)


@pytest.mark.parametrize("code", ["snip-ii-17-77", "sp-24-13330-2021"])
def test_each_pile_of_a_type_names_its_own_evidence(code):
    drawn = plan_of(SQUARE)
    piles = [replace(pile, tip_level=-8.0 if pile.x < 0 else -10.0) for pile in drawn.piles]
    curve = [[0, 0], [300, 0.004], [600, 0.012], [900, 0.06]]
    tests = [{"pile_type": "default", "kind": "static", "length": 8, "curve": curve}]
    keys = {"code": code, "load_tests": tests, "limits": {"settlement": 0.08}}
    results = checked(Plan(piles, drawn.caps), [{"n": 500}], {"length": None, **CONCRETE}, **keys)
    assert ["test" in pile.evidence.en for pile in results.piles] == [True, False, True, False]


def test_design_does_not_carry_a_modelled_capacity_to_a_shorter_pile():
    data = data_of([{"n": 2000}], {"numerical_capacity": 1200}, code="sp-24-13330-2021", design={"lengths": [5, 8]})
    assert [cap.length for cap in design(plan_of(SQUARE), Project.from_mapping(data)).caps] == [8]


@pytest.mark.parametrize("code", ["snip-ii-17-77", "sp-24-13330-2021"])
def test_a_strong_test_does_not_hide_a_weak_one_of_nearly_the_same_length(code):
    tests = [
        {"pile_type": "default", "kind": "static", "length": length, "curve": [[0, 0], [load / 2, 0.004], [load, 0.06]]}
        for length, load in ((8, 1800), (7.95, 300))
    ]
    results = checked(SQUARE, [{"n": 1600}], CONCRETE, code=code, load_tests=tests, limits={"settlement": 0.08})
    assert set(statuses(results)) == {"unchecked"}
    assert "nearly equal lengths" in results.piles[0].findings[0].message.en


@pytest.mark.parametrize(
    ("code", "site", "soft"),
    [
        ("3041tm-t5", {"tower": "intermediate", "settling_depth": 3}, {}),
        ("3041tm-t5", {"tower": "intermediate"}, {"compressibility": 0.6, "consolidation_coefficient": 1}),
        ("sp-24-13330-2021", {}, {"compressibility": 0.6, "consolidation_coefficient": 1}),
    ],
)
def test_settling_ground_is_refused_by_a_norm_that_would_ignore_it(code, site, soft):
    keys = {"layers": [SOIL[0] | soft, SOIL[1]], "code": code}
    assert set(statuses(checked(SQUARE, [{"n": 200}], site=site | {"consolidated": True}, **keys))) == {"pass"}
    assert set(statuses(checked(SQUARE, [{"n": 200}], site=site, **keys))) == {"unchecked"}
