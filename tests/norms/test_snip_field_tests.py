"""Section 6 of СНиП II-17-77: which evidence governs, and what it gives."""

import pytest

from rostverk.core.capacities import capacity
from rostverk.core.checking import check
from rostverk.core.plan import Pile, Plan
from rostverk.core.project.project import Project
from tests.support import TF, assert_formulas_hold, capacity_of, layer, project, project_data, reasons, step

LOAM = [layer("loam", 30, 0.3)]
PILE = {"length": 6}
TABLES = 50.97 * TF
LIMITS = {"settlement": 0.08}
HAMMER = {"kind": "tubular_diesel", "weight": 36, "ram_weight": 18, "drop": 2.5, "helmet_weight": 1.5}


def static(load, kind="static", **keys):
    """It reaches `load` at 16 mm."""
    return {
        "pile_type": "default",
        "kind": kind,
        "curve": [[load / 2, 0.004], [load, 0.016], [1.25 * load, 0.05]],
        **keys,
    }


def dynamic(residual, **keys):
    return {"pile_type": "default", "kind": "dynamic", "residual_set": residual, **keys}


def with_tests(*tests, layers=LOAM, pile=PILE, **keys):
    return capacity_of(layers, pile, load_tests=list(tests), **({"limits": LIMITS} | keys))


def cone(name="S", resistance=4000, depth=10, **keys):
    readings = [[z / 5, resistance, 4 * TF] for z in range(5 * depth + 1)]
    return {"name": name, "x": 0, "y": 0, "ground_level": 0, "probe": "sleeve", "readings": readings, **keys}


def lone_pile(data, **load):
    data = data | {"loads": [{"case": "C", "at": [0, 0], **load}]}
    results = check(Plan((Pile("1", "1", 0, 0),), ()), Project.from_mapping(data))
    assert_formulas_hold(results.working("1"))
    return results.piles[0]


@pytest.mark.parametrize("load", [300, 900])
def test_static_test_governs_whether_higher_or_lower(load):
    row = with_tests(static(load))
    assert (row.capacity, row.allowed) == pytest.approx((load, load / 1.25))
    assert row.evidence.en == "static load tests"


def test_static_test_needs_no_borehole_or_installation():
    data = project_data(LOAM, PILE | {"installation": None}, load_tests=[static(900)], limits=LIMITS)
    del data["boreholes"]
    [row, shorter] = capacity(Project.from_mapping(data), [6, 5])
    assert row.allowed == pytest.approx(720)
    assert shorter.allowed is None
    assert [lone_pile(data, n=n).status for n in (700, 730)] == ["pass", "fail"]


def test_static_test_serves_where_the_tables_do_not():
    assert with_tests(static(200), layers=[layer("loam", 30, 0.8)]).capacity == pytest.approx(200)


def test_static_test_needs_the_allowed_settlement():
    assert "[limits]" in reasons(with_tests(static(900), limits={}))


def test_short_test_is_reported():
    assert "test-short" in reasons(with_tests(static(1) | {"curve": [[600, 0.01]]}))
    assert "test-short" not in reasons(with_tests(static(1) | {"curve": [[800, 0.01]]}))


def test_few_tests_give_the_least_and_six_their_statistics():
    loads = [800, 820, 840, 860, 880, 900]
    assert with_tests(*map(static, loads[:5])).capacity == pytest.approx(800)
    assert with_tests(*map(static, loads)).capacity == pytest.approx(850 - 2.015 * 37.417 / 6**0.5, rel=1e-4)
    scattered = with_tests(*map(static, [*loads, 400]))
    assert scattered.capacity == pytest.approx(400) and "test-scatter" in reasons(scattered)


@pytest.mark.parametrize(("load", "share"), [(900, 1), (TABLES / 2, 0.5)])
def test_a_test_only_lowers_other_lengths(load, share):
    stated = project(LOAM, PILE, load_tests=[static(load)], limits=LIMITS)
    for row, plain in zip(capacity(stated, [4, 8]), capacity(project(LOAM, PILE), [4, 8]), strict=True):
        assert (row.allowed, row.allowed_uplift) == pytest.approx((share * plain.allowed, share * plain.allowed_uplift))
        assert row.evidence == plain.evidence
        assert_formulas_hold(row.working())


def test_a_test_at_one_borehole_does_not_raise_another():
    data = project_data(LOAM, PILE, load_tests=[static(900, borehole="BH1")], limits=LIMITS)
    data["boreholes"].append(data["boreholes"][0] | {"name": "BH2", "x": 50})
    assert [row.capacity for row in capacity(Project.from_mapping(data))] == pytest.approx([900, TABLES])
    assert "unknown borehole" in reasons(with_tests(static(900, borehole="BH9")))


def test_tested_pile_loses_the_friction_that_will_turn_to_drag():
    peaty = [layer("loam", 2, 0.3), layer("peat", 2), layer("loam", 20, 0.3)]
    row = with_tests(static(900), layers=peaty, pile={"length": 8}, site={"surcharge": 6})
    assert row.capacity == pytest.approx(900 - 2 * 1.2 * 5.6 * TF)


def test_bridge_test_is_read_a_step_before_the_jump():
    curve = [[400, 0.01], [600, 0.02], [700, 0.025], [800, 0.06]]
    row = with_tests(
        static(1) | {"curve": curve}, pile={"head_level": 1, "length": 7}, site={"structure": "bridge"}, limits={}
    )
    assert (row.capacity, row.allowed) == pytest.approx((700, 700 / 1.6))


def test_uplift_test():
    row = with_tests(static(200, "uplift"))
    assert step(row.working(), "Фв") == pytest.approx(0.8 * 250)
    assert row.allowed_uplift == pytest.approx(200 / 1.25)
    assert row.capacity == pytest.approx(TABLES)


def test_seismic_case_scales_a_test_as_it_scales_the_tables():
    pile, site = {"length": 9, "modulus": 27000}, {"seismicity": 8}
    plain, row = capacity_of(LOAM, pile, site=site), with_tests(static(900), pile=pile, site=site)
    assert row.capacity_seismic == pytest.approx(900 * plain.capacity_seismic / plain.capacity)


def test_dynamic_test():
    row = with_tests(dynamic(0.008), pile=PILE | {"hammer": HAMMER})
    base, share = 150 * TF * 0.09, (36 + 0.2 * 15) / 51
    assert row.capacity == pytest.approx(base / 2 * ((1 + 4 * 40.5 * share / (base * 0.008)) ** 0.5 - 1))
    assert row.allowed == pytest.approx(row.capacity / 1.4)
    assert row.required_set == pytest.approx(0.008)


def test_small_set_needs_its_elastic_part():
    pile = PILE | {"hammer": HAMMER}
    assert "elastic_set" in reasons(with_tests(dynamic(0.001), pile=pile))
    row = with_tests(dynamic(0.001, elastic_set=0.01), pile=pile)
    assert row.allowed == pytest.approx(row.capacity / 1.25)


def test_sets_far_above_the_tables_need_a_sounding():
    row = with_tests(dynamic(0.002), pile=PILE | {"hammer": HAMMER})
    assert ("set-disagrees", "error") in {(finding.code, finding.severity) for finding in row.findings}
    sounded = with_tests(dynamic(0.002), pile=PILE | {"hammer": HAMMER}, soundings=[cone()])
    assert sounded.capacity == pytest.approx(capacity_of(LOAM, PILE, soundings=[cone()]).capacity)


def test_vibrator():
    vibrator = {"kind": "vibrator", "weight": 45, "force": "20 tf"}
    row = with_tests(dynamic(0.02, hammer=vibrator), pile=PILE | {"installation": "vibrated"})
    base = 150 * TF * 0.09
    assert row.capacity == pytest.approx(0.7 * base / 2 * ((1 + 4 * 9 * TF * 45 / 58.5 / (base * 0.02)) ** 0.5 - 1))


def test_required_set_proves_the_allowed_load_of_a_static_test():
    residual = with_tests(static(600), pile=PILE | {"hammer": HAMMER}).required_set
    assert with_tests(dynamic(residual, hammer=HAMMER)).allowed == pytest.approx(600 / 1.25)


def test_light_hammer_is_reported():
    light = {"kind": "rod_diesel", "weight": 14, "ram_weight": 6, "drop": 1.7}
    row = capacity_of(LOAM, {"length": 12, "hammer": light})
    assert row.required_set == 0
    assert "hammer-light" in reasons(row) and "hammer-energy" in reasons(row)
    assert "hammer-" not in reasons(capacity_of(LOAM, PILE | {"hammer": HAMMER}))


# At 4 tf/m² and mid-depths of 0.5 to 5.5 m, βi runs from 0.21 through 0.44 at 3 m to 0.55 at the tip.
SLEEVE = 1.2 * 4 * TF * (0.21 + 0.27 + 0.385 + 3 * 0.495)


def test_sounding():
    row = capacity_of(LOAM, PILE, soundings=[cone()])
    assert (row.capacity, row.allowed) == pytest.approx((180 + SLEEVE, (180 + SLEEVE) / 1.25))
    assert row.evidence.en == "cone sounding"


def test_soundings_of_a_zone_are_averaged():
    cones = [cone("A", 4000), cone("B", 4400), cone("C", 4800), cone("short", 100_000, 3), cone("far", 300, zone="2")]
    rows = capacity(project(LOAM, PILE, soundings=cones))
    assert rows[2].capacity == pytest.approx(198 + SLEEVE - 2.92 * 18 / 3**0.5, rel=1e-4)
    assert "short has a gap or ends too soon" in reasons(rows[2])
    assert rows[3].capacity is None and "too short" in reasons(rows[3])
    assert rows[4].capacity == pytest.approx(13.5 + SLEEVE)


def test_gap_in_a_sounding_is_refused():
    broken = cone()
    del broken["readings"][12:17]
    assert "gap at 2.2…3.4 m" in reasons(capacity_of(LOAM, PILE, soundings=[broken]))


def test_sounding_does_not_pass_a_tip_in_soft_soil():
    assert "test-needed" in reasons(capacity_of([layer("loam", 30, 0.8)], PILE, soundings=[cone()]))


def test_sounding_is_passed_over_for_a_bored_pile():
    row = capacity_of(LOAM, PILE | {"installation": "bored_dry"}, soundings=[cone()])
    assert "sounding-unused" in reasons(row) and "tables" in row.evidence.en


@pytest.mark.parametrize(("shear", "status"), [(25, "pass"), (35, "fail")])
def test_horizontal_test_alone(shear, status):
    push = {"pile_type": "default", "kind": "horizontal", "curve": [[20, 0.005], [40, 0.015], [50, 0.04]]}
    data = project_data(LOAM, PILE | {"allowed": 500}, load_tests=[push])
    del data["boreholes"]
    pile = lone_pile(data, n=100, qx=shear)
    assert pile.status == status
    assert pile.lateral["C"].displacement == pytest.approx(0.005 + (shear - 20) / 2000)


def test_creep_gives_the_long_term_settlement():
    test = static(900, creep=[{"load": 900, "after_5_minutes": "0.3 mm", "after_3_hours": "1.1 mm"}])
    data = project_data(LOAM, PILE, load_tests=[test], limits=LIMITS)
    del data["boreholes"]
    assert lone_pile(data, n=600).settlement == pytest.approx(0.004 + 0.0003 + 0.0212, rel=0.005)
