"""Ground, keys and load cases that tell against a pile, and must reach its status."""

import copy
import math
from dataclasses import replace

import pytest
import shapely
from pytest import approx

from rostverk.core import Cap, Pile, Plan, Project, RostverkError, Section, check, design
from tests.plans import SOIL, SQUARE, checked, codes, data_of, grid, loads_of, plan_of, statuses
from tests.support import TF, layer

SNIP, SP = "snip-ii-17-77", "sp-24-13330-2021"
CONCRETE = {"modulus": 30000}


def checks(results, code):
    return [each for pile in results.piles for each in pile.checks if each.code == code]


def failed(results):
    return {each.code for pile in results.piles for each in pile.checks if each.utilisation > 1}


def two_caps(mark=lambda cap, place: f"{cap}{place}", weak=()):
    piles = [
        Pile(f"{c}{i}", mark(c, i), x + dx, y, 0.3, Section("square", 0.3), cap=c, layer="WEAK" * (f"{c}{i}" in weak))
        for c, dx in (("A", 0), ("B", 3))
        for i, (x, y) in enumerate(SQUARE)
    ]
    return Plan(piles, [Cap(c, shapely.box(dx - 0.9, -0.9, dx + 0.9, 0.9)) for c, dx in (("A", 0), ("B", 3))])


@pytest.mark.parametrize("code", [SNIP, SP])
@pytest.mark.parametrize("below", [layer("peat", 3), layer("clay", 3, 1.2)])
def test_a_gravel_lens_is_no_base(code, below):
    layers = [layer("loam", 6, 0.5), layer("gravel", 0.6, modulus=60), below, layer("clay", 10, 0.3)]
    results = checked(SQUARE, [{"n": 400}], {"length": 6.5}, layers=layers, code=code)
    assert (statuses(results), codes(results, "error")) == (["unchecked"] * 4, {"soft-soil-below"})


def test_an_end_bearing_pile_may_stand_right_under_peat():
    layers = [layer("loam", 4, 0.5), layer("peat", 2), layer("gravel", 10)]
    assert checked(SQUARE, [{"n": 400}], {"length": 6.5}, layers=layers).passed


@pytest.mark.parametrize(
    "base", [layer("loam", 10, -0.05, saturation=0.5), layer("fill", 10, -0.05, behaves_as="loam")]
)
def test_dry_cover_and_fill_are_not_incompressible(base):
    layers = [layer("loam", 5, 0.5), base | {"incompressible": True}]
    assert statuses(checked(SQUARE, [{"n": 400}], {"length": 6}, layers=layers)) == ["unchecked"] * 4


def test_gravel_with_a_clay_filler_gives_no_friction():
    layers = [layer("gravel", 7, clay_filler=True), layer("sand_medium", 10)]
    # 0.8·u·f·l / 1.4 for the last metre alone, with f = 6.1 tf/m² at 7.5 m.
    assert checked(SQUARE, [{"n": 400}], layers=layers).piles[0].allowed_uplift == approx(0.8 * 1.2 * 6.1 * TF / 1.4)


@pytest.mark.parametrize("code", [SNIP, SP])
def test_a_stub_in_a_pit_is_pointed_out(code):
    results = checked(SQUARE, [{"n": 400}], {"length": 1, "head_level": -5}, code=code)
    assert "short-pile" in codes(results, "warning")


@pytest.mark.parametrize("soft", [layer("clay", 10, 0.9), layer("clay", 10, 0.7, modulus=2)])
def test_new_fill_on_soft_clay_needs_an_answer(soft):
    arguments = (SQUARE, [{"n": 400}], {"length": 17, "head_level": 6})
    layers = [soft, layer("sand_medium", 10)]
    assert statuses(checked(*arguments, layers=layers, site={"planned_level": 6})) == ["unchecked"] * 4
    assert checked(*arguments, layers=layers, site={"planned_level": 6, "consolidated": True}).passed


@pytest.mark.parametrize(("code", "unit"), [(SNIP, TF), (SP, 10)])
@pytest.mark.parametrize("section", [{"material_limit": 900}, {"concrete_strength": 10000}])
def test_the_section_carries_the_drag(code, unit, section):
    layers = [layer("loam", 4, 0.5), layer("rock", 10, rock_strength=150000, rock_quality=95)]
    results = checked(
        SQUARE, [{"n": 3400}], {"length": 5, **section}, layers=layers, code=code, site={"settling_depth": 4}
    )
    # Two slices of 2 m, with f = 1.2 and 2.0 tf/m² at 1 and 3 m.
    assert checks(results, "material")[0].limit == approx(900 - 1.2 * 2 * (1.2 + 2.0) * unit)
    assert "material" in failed(results)


def test_a_dug_out_shell_weighs_as_it_bears():
    shell = {"shape": "tube", "width": 1.6, "wall": 0.12, "length": 20, "installation": "shell_excavated"}
    plan = plan_of([(0, 0)], shapely.box(-2, -2, 2, 2))
    results = checked(plan, [{"n": 1000}], shell, layers=[layer("clay", 40, 0.2, saturation=0.9)])
    assert results.piles[0].added_load == approx(1.1 * 25 * math.pi * 0.8**2 * 20)


def test_a_submerged_cap_holds_down_less():
    dry, wet = (
        checked(SQUARE, [{"n": -800}], {"head_level": -1.5}, {"thickness": 1, "unit_weight": 25}, borehole=water)
        for water in ({"water_level": -1.5}, {"water_level": -1.0})
    )
    assert loads_of(wet) == loads_of(dry)
    assert checks(wet, "uplift")[0].value - checks(dry, "uplift")[0].value == approx(1.8**2 * 0.5 * TF / 4)


def test_keys_of_wetting_need_collapsible_soil():
    assert statuses(checked(SQUARE, [{"n": 400}], site={"self_weight_collapse": 0.5})) == ["unchecked"] * 4
    with pytest.raises(RostverkError, match="wetted_cohesion needs collapsible"):
        checked(SQUARE, [{"n": 400}], layers=[layer("loam", 20, 0.3, wetted_cohesion=5)])


@pytest.mark.parametrize("site", [{"importance_factor": 1.2}, {"heaving_soil": True}, {"founding_depth": 9}])
def test_an_adverse_key_of_another_norm_is_pointed_out(site):
    [key] = site
    assert any(f"`{key}`" in each.say("en") for each in checked(SQUARE, [{"n": 400}], site=site).findings)


def test_a_stated_allowed_load_does_not_waive_where_a_tip_may_stand():
    layers = [layer("loam", 5.5, 0.3), layer("peat", 3), layer("clay", 10, 0.3)]
    assert "buried-peat" in codes(checked(SQUARE, [{"n": 400}], {"length": 5, "allowed": 150}, layers=layers))
    assert "seismic-depth" in codes(
        checked(SQUARE, [{"n": 400}], {"length": 3, "allowed": 150}, site={"seismicity": 9})
    )


def test_a_seismic_case_keeps_to_the_stated_uplift():
    loads = [{"n": 500}, {"case": "E", "n": -300, "kind": "seismic"}]
    results = checked(SQUARE, loads, {**CONCRETE, "allowed_uplift": 20}, site={"seismicity": 7})
    assert [(each.value, each.limit) for each in checks(results, "uplift")] == [approx((75, 20))] * 4


def test_a_cap_that_no_seismic_case_loads():
    quake = {"case": "E", "cap": "A", "n": 800, "kind": "seismic"}
    heavy, light = (checked(two_caps(), [{"n": n}, quake], CONCRETE, site={"seismicity": 9}) for n in (1700, 800))
    assert [cap.status for cap in heavy.caps] == ["pass", "unchecked"]
    assert [each.caps for each in light.findings if "is seismic" in each.say("en")] == [("B",)]


def test_combinations_do_not_hide_the_ordinary_load():
    loads = [{"n": 2300}, {"case": "Q", "my": 10, "kind": "seismic"}]
    quake = [{"name": "E", "factors": {"C1": 0.9, "Q": 1}}]
    results = checked(SQUARE, loads, {"allowed": 500, "allowed_special": 600}, combinations=quake)
    assert checks(results, "compression")[0][3:6] == ("C1", approx(575), 500)
    service = [{"name": "S", "limit_state": "service", "factors": {"Dead": 1, "Live": 1}}]
    with pytest.raises(RostverkError, match="it adds Dead and Live"):
        checked(SQUARE, [{"case": "Dead", "n": 1700}, {"case": "Live", "n": 1500}], combinations=service)


def test_a_part_that_only_a_seismic_combination_holds_is_the_earthquake():
    loads = [{"case": "D", "n": 800}, {"case": "L", "n": 200}, {"case": "E", "my": 120}]
    basic = {"name": "B", "factors": {"D": 1.1, "L": 1.2}}
    quake = {"name": "Q", "kind": "seismic", "factors": {"D": 0.9, "L": 0.5, "E": 1}}
    results = checked(SQUARE, loads, combinations=[basic, quake])
    # (0.9·800 + 0.5·200)/4 + 120·0.6/(4·0.6²)
    assert dict(results.piles[1].loads) == approx({"B": 280, "Q": 255})
    assert "presumed-special" in codes(results, "warning")
    with pytest.raises(RostverkError, match="it adds D and L and E"):
        checked(SQUARE, loads, combinations=[quake])


@pytest.mark.parametrize(
    ("other", "severity"),
    [
        ({"case": "Временная", "n": 600}, "error"),
        ({"case": "Временная длительная", "n": 600}, "error"),
        ({"case": "Крановая", "n": 600}, "error"),
        ({"case": "Snow load", "n": 300}, "error"),
        ({"case": "Снег", "n": 1200}, "warning"),
        ({"case": "Ветер X", "my": 20}, "warning"),
        ({"case": "Ветер", "n": 900, "my": 20}, None),
        ({"case": "Постоянная + снег", "n": 1200}, None),
    ],
)
def test_types_of_load_that_are_never_added_up(other, severity):
    loads = [{"case": "Постоянная", "n": 1000}, other]
    results = checked(SQUARE, loads)
    assert next((each.severity for each in results.findings if each.code == "uncombined-loads"), None) == severity
    assert set(statuses(results)) == {"unchecked" if severity == "error" else "pass"}
    both = [{"name": "Sum", "factors": {load["case"]: 1 for load in loads}}]
    assert "uncombined-loads" not in codes(checked(SQUARE, loads, combinations=both))


@pytest.mark.parametrize("name", ["Снег", "C3"])
def test_a_weight_that_only_a_seismic_combination_holds_is_not_the_earthquake(name):
    loads = [{"case": "D", "n": 800}, {"case": name, "n": 900}, {"case": "Сейсмика", "my": 120}]
    quake = {"name": "Q", "kind": "seismic", "factors": {"D": 0.9, name: 0.5, "Сейсмика": 1}}
    with pytest.raises(RostverkError, match=f"it adds D and {name}"):
        checked(SQUARE, loads, combinations=[{"name": "B", "factors": {"D": 1.1}}, quake])


def test_a_variable_load_that_the_combinations_forget():
    loads = [{"case": "Dead", "n": 1000}, {"case": "Live", "n": 300}, {"case": "Snow", "n": 900}]
    keys = {"combinations": [{"name": "B", "factors": {"Dead": 1.1, "Live": 1.2}}], "design": {"lengths": [8]}}
    assert "uncombined-loads" in codes(checked(SQUARE, loads, **keys), "error")
    with pytest.raises(RostverkError, match="No combination adds Snow to Dead"):
        design(plan_of(SQUARE), Project.from_mapping(data_of(loads, **keys)))


def test_a_whole_case_on_one_cap_is_not_a_type_of_load():
    assert checked(two_caps(), [{"case": "Dead", "n": 1000}, {"case": "Snow", "cap": "A", "n": 1300}]).passed


def test_design_takes_a_mark_with_an_asterisk_literally():
    plan = two_caps()
    marks = {"A": "Рм1*", "B": "Рм12"}
    plan = Plan([replace(p, cap=marks[p.cap]) for p in plan.piles], [replace(c, mark=marks[c.mark]) for c in plan.caps])
    loads = [{"at": [0, 0], "n": 400}, {"at": [3, 0], "n": 2200}]
    found = design(plan, Project.from_mapping(data_of(loads, design={"lengths": [5, 14]})))
    assert [(cap.mark, cap.length) for cap in found.caps] == [("Рм1*", 5), ("Рм12", 14)]


def test_a_slip_in_a_case_name_is_pointed_out():
    assert "twin-cases" in codes(checked(SQUARE, [{"case": "Snow", "n": 100}, {"case": "Snow.", "n": 100}]))
    assert "twin-cases" not in codes(checked(SQUARE, [{"case": "C1.1", "n": 100}, {"case": "C11", "n": 100}]))


@pytest.mark.parametrize("code", [SNIP, SP])
def test_a_token_service_case_does_not_lift_the_limit_of_settlement(code):
    token = {"case": "W", "my": 20, "limit_state": "service"}
    for loads in ([{"n": 1600}], [{"n": 1600}, token]):
        assert failed(checked(SQUARE, loads, CONCRETE, limits={"settlement": 0.003}, code=code)) == {"settlement"}


def test_another_strength_case_does_not_hide_a_settlement():
    leaning, heavier = {"case": "A", "n": 1000, "my": 400}, {"case": "B", "n": 1001}
    for loads in ([leaning], [leaning, heavier]):
        assert failed(checked(SQUARE, loads, CONCRETE, limits={"settlement": 0.006}, code=SP)) == {"settlement"}
    uneven = [{"case": case, "cap": cap, "n": 1600 if cap == case else 300} for case in "AB" for cap in "AB"]
    for loads in (uneven[:2], uneven):
        results = checked(two_caps(), loads, CONCRETE, limits={"differential_settlement": 0.001})
        assert failed(results) == {"differential-settlement"}


def test_a_tilt_that_is_not_found_is_not_passed():
    keys = {"limits": {"tilt": 0.001}, "site": {"settlement_method": "interaction"}}
    assert statuses(checked(SQUARE, [{"n": 1000, "my": 200}], CONCRETE, **keys)) == ["unchecked"] * 4
    assert checked(SQUARE, [{"n": 1000}], CONCRETE, **keys).passed


def test_the_worst_borehole_does_not_hide_a_tilt():
    for choice in ("nearest", "worst"):
        data = data_of([{"n": 1500}], CONCRETE, code=SP, limits={"tilt": 0.001}, site={"borehole": choice})
        firm = data["boreholes"][0] | {"x": -5}
        soft = firm | {"name": "BH2", "x": 5, "layers": [each | {"modulus": each["modulus"] / 2} for each in SOIL]}
        project = Project.from_mapping(data | {"boreholes": [firm, soft]})
        assert failed(check(plan_of(grid(2, 2, 2.5)), project)) == {"tilt"}


def with_type(data, name, **keys):
    data = copy.deepcopy(data)
    data["pile_types"][name] = data["pile_types"]["default"] | keys
    return Project.from_mapping(data)


def test_a_cap_under_two_norms_settles_alike_in_any_order():
    data = data_of([{"n": 1600}], CONCRETE, limits={"settlement": 0.08})
    first, last = (check(plan_of(SQUARE), with_type(data, "new", code=SP, marks=[mark])) for mark in "14")
    assert first.caps[0].settlement == approx(last.caps[0].settlement)


def test_a_pile_on_rock_draws_the_load_from_friction_piles():
    data = data_of(
        [{"n": 2200}], CONCRETE, layers=[SOIL[0] | {"thickness": 12}, SOIL[1] | {"soil": "rock", "modulus": 5000}]
    )
    results = check(plan_of([*grid(2, 2, 2), (0, 0)]), with_type(data, "deep", marks=["5"], length=12.5))
    assert loads_of(results)[4] > 2 * 2200 / 5


def test_a_thin_cap_is_not_taken_as_rigid():
    thin, usual = (
        checked(grid(3, 3, 1.4), [{"n": 4000}], CONCRETE, {"thickness": t, "modulus": 27000}) for t in (0.3, 0.6)
    )
    assert (thin.caps[0].model, usual.caps[0].model) == ("elastic", "rigid")


def test_a_column_beyond_the_piles_does_not_pass_by_its_face_moment():
    plan = plan_of([(-0.6, 0), (0.6, 0)], shapely.box(-0.9, -0.3, 1.8, 0.3))
    results = checked(plan, [{"at": [1.5, 0], "n": 200}], cap={"column": [0.4, 0.4], "moment_limit": 60})
    assert statuses(results) == ["unchecked"] * 2


def test_design_keeps_each_pile_in_its_type():
    data = data_of([{"n": 1400}], design={"lengths": [6, 8, 10]})
    plan = two_caps(lambda cap, place: "1", weak=("A3", "B0"))
    assert [cap.length for cap in design(plan, with_type(data, "w", layers=["WEAK"], material_limit=200)).caps] == [
        None
    ] * 2
    with pytest.raises(RostverkError, match="cannot be told from"):
        design(plan, with_type(data, "WEAK", material_limit=200))


def test_design_keeps_a_length_for_which_the_tip_resistance_is_stated():
    layers = [SOIL[0], SOIL[1] | {"crossing_tip_resistance": 4000}]
    project = Project.from_mapping(data_of([{"n": 400}], layers=layers, design={"lengths": [6, 8]}))
    assert design(plan_of(SQUARE), project).caps[0].length == 8


def test_results_do_not_depend_on_the_size_of_a_lot(monkeypatch):
    loads = [{"cap": "A", "n": 1000, "qx": 40}, {"cap": "B", "n": -200}, {"case": "C2", "n": 300, "my": 50}]
    whole = checked(two_caps(), loads, CONCRETE, limits={"displacement": 0.01})
    monkeypatch.setattr("rostverk.core.checks.instances._LOT", 1)
    parted = checked(two_caps(), loads, CONCRETE, limits={"displacement": 0.01})
    assert (parted.piles, set(parted.findings)) == (whole.piles, set(whole.findings))
    pushed = whole.piles[0].lateral
    assert (list(pushed), pushed["C1"].shear, "C2" in pushed, len(whole.piles[4].lateral)) == (["C1"], 10, False, 0)
