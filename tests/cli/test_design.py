import pytest
from pytest import approx

from tests.plans import Drawing, refusal, run, run_json, write_project
from tests.support import layer

LOADS = [{"cap": "РМ1", "n": 1000}, {"cap": "РМ2", "n": 1400}, {"cap": "РМ3", "n": 1700}]
SAND = [layer("sand_fine", 30)]
LENGTHS = [4, 6, 8, 10, 12]


@pytest.fixture
def plan(tmp_path):
    return Drawing().whole().save(tmp_path)


def lengths(plan, loads=LOADS, pile=None, layers=SAND, top=None, **design):
    write_project(
        plan, loads, {"length": 12, **(pile or {})}, layers=layers, design={"lengths": LENGTHS, **design}, **(top or {})
    )
    document = run_json("design", plan)
    return [cap["length"] for cap in document["caps"]], document


def test_shortest_lengths_their_savings_and_a_project_that_passes(plan):
    # Four piles allow 920, 1238, 1577, 1922 and 2272 kN at these lengths.
    found, document = lengths(plan)
    assert found == [6, 8, 10]
    assert (document["metres_saved"], document["concrete_saved"]) == approx((48, 48 * 0.09))
    checked = run_json("check", plan, "-p", plan.with_suffix(".designed.toml"))
    assert checked["passed"] and {(p["cap"], p["tip_level"]) for p in checked["piles"]} == {
        ("РМ1", -6),
        ("РМ2", -8),
        ("РМ3", -10),
    }


@pytest.mark.parametrize(("most", "total"), [(1, 30), (2, 26), (5, 24)])
def test_limit_on_distinct_lengths(plan, most, total):
    found, _ = lengths(plan, max_lengths=most)
    assert sum(found) == total and len(set(found)) <= most


def test_longer_is_not_always_better(plan):
    layers = [layer("sand_coarse", 5), layer("clay", 25, 0.7)]
    assert lengths(plan, [{"n": 1500}], layers=layers)[0] == [4, 4, 4]


def test_cap_that_no_length_will_carry_is_told_how_many_more_piles_it_needs(plan):
    found, document = lengths(plan, [*LOADS, {"cap": "РМ3", "n": 1500}])
    assert found == [6, 8, None] and document["caps"][2]["more_piles"] == 2
    assert run("design", plan).exit_code == 1


def test_stated_allowed_load_is_not_carried_to_a_shorter_pile(plan):
    assert lengths(plan, pile={"allowed": 900})[0] == [12, 12, 12]


def test_load_test_is_not_carried_to_a_shorter_pile(plan):
    curve = [[0, 0], [1000, 0.004], [2000, 0.012], [2400, 0.05]]
    top = {"load_tests": [{"pile_type": "default", "kind": "static", "curve": curve}], "limits": {"settlement": 0.08}}
    layers = [layer("sand_fine", 40, unit_weight=19, friction_angle=36, modulus=60)]
    assert lengths(plan, [{"n": 4000}], layers=layers, top=top)[0] == [12, 12, 12]
    assert run("check", plan, "-p", plan.with_suffix(".designed.toml")).exit_code == 0


def test_designed_project_finds_its_table_from_another_folder(plan):
    plan.with_name("loads.csv").write_text("case,cap,n\nC1,*,1000\n")
    write_project(plan, [], layers=SAND, load_table="loads.csv", design={"lengths": LENGTHS})
    (plan.parent / "out").mkdir()
    assert run("design", plan, "-o", plan.parent / "out" / "new.toml").exit_code == 0
    assert run("check", plan, "-p", plan.parent / "out" / "new.toml").exit_code == 0


def test_lengths_are_asked_for(plan):
    assert "design.lengths" in refusal("design", write_project(plan, LOADS))
