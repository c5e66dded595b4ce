"""Sections 9 to 12 of СНиП II-17-77. Expected values are in tf, from the printed tables."""

import re
import tomllib
from pathlib import Path

import pytest
from shapely import box

from rostverk.core.capacities import capacity
from rostverk.core.checking import check
from rostverk.core.errors import RostverkError
from rostverk.core.norms.snip_ii_17_77.norm import NORM
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from rostverk.core.working import Sheet
from tests.support import TF, assert_formulas_hold, batch_of, capacity_of, layer, project, project_data, reasons, step

STRENGTH = {"unit_weight": 19, "friction_angle": 20, "cohesion": 25, "modulus": 14, "poisson": 0.35}
LOAM = layer("loam", 30, 0.3, **STRENGTH)
PILE = {"length": 8, "modulus": 27000}
# The 8 m pile in the loam: the tip, and the shaft below 4 m.
TIP, LOWER = 0.09 * (330 + 20 / 3), 1.2 * 16.6


def checked(layers, pile, *loads, half=0.45, **keys):
    """Four piles under a weightless cap."""
    data = project_data(layers, pile, cap_types={"default": {"unit_weight": 0}}, **keys)
    data["loads"] = [{"case": f"C{number}", "cap": "Р1", **load} for number, load in enumerate(loads)]
    piles = tuple(
        Pile(str(i), str(i), half * x, half * y, cap="Р1")
        for i, (x, y) in enumerate([(1, 1), (1, -1), (-1, 1), (-1, -1)])
    )
    results = check(
        Plan(piles, (Cap("Р1", box(-half - 0.3, -half - 0.3, half + 0.3, half + 0.3)),)), Project.from_mapping(data)
    )
    assert_formulas_hold(results.working("0"))
    return results.piles[0]


def checks_of(pile):
    return {each.code: each for each in pile.checks}


def loess(thickness=4, **keys):
    return layer("loam", thickness, -0.2, collapsible=True, wetted_liquidity_index=0.5, **keys)


@pytest.mark.parametrize(("case", "upper"), [(None, 6.4), ("accidental", 1.4 * 6.4), ("none", 16.6)])
def test_wetting(case, upper):
    site = {"self_weight_collapse": 0} | ({"wetting_case": case} if case else {})
    assert capacity_of([loess(), LOAM], PILE, site=site).capacity / TF == pytest.approx(TIP + LOWER + 1.2 * upper)


def test_type_two_drags_and_has_no_leak_factor():
    site = {"self_weight_collapse": 0.2, "wetting_case": "accidental"}
    row = capacity_of([loess(), LOAM], PILE, site=site, limits={"settlement": 0.1})
    assert row.capacity / TF == pytest.approx(TIP + LOWER - 0.4 * 1.2 * 6.4)
    halved = capacity_of([loess(layer_collapse=0.2), LOAM], PILE, limits={"settlement": 0.1})
    assert halved.capacity / TF == pytest.approx(TIP + LOWER + 1.2 * 6.4 - 1.4 * 1.2 * 2.4)


@pytest.mark.parametrize(
    ("layers", "collapse", "broken"),
    [
        ([loess(12, collapse_strain=0.03), LOAM], 0, True),
        ([loess(12, collapse_strain=0.01), LOAM], 0, False),
        ([loess(7.5, collapse_strain=0.03), loess(5, collapse_strain=0.01), LOAM], 0, True),
        ([loess(12, collapse_strain=0.01), LOAM], 0.1, True),
    ],
)
def test_tip_in_collapsible_soil(layers, collapse, broken):
    assert (
        "collapsible-depth" in reasons(capacity_of(layers, PILE, site={"self_weight_collapse": collapse}))
    ) == broken


def test_collapsible_ground_must_be_described():
    assert "self_weight_collapse" in reasons(capacity_of([loess(), LOAM], PILE))
    bare = layer("loam", 4, 0.1, collapsible=True, void_ratio=0.9)
    assert "particle_weight" in reasons(capacity_of([bare, LOAM], PILE, site={"self_weight_collapse": 0}))


@pytest.mark.parametrize(("soaked", "expected"), [(True, 2000), (False, (TIP + LOWER + 7.68) * TF)])
def test_only_a_soaked_test_counts(soaked, expected):
    test = {"pile_type": "default", "kind": "static", "curve": [[2000, 0.016]], "soaked": soaked}
    keys = {"site": {"self_weight_collapse": 0}, "limits": {"settlement": 0.08}, "load_tests": [test]}
    assert capacity_of([loess(), LOAM], PILE, **keys).capacity == pytest.approx(expected)


def test_wetting_softens_the_subgrade():
    def gradient(case):
        return NORM.beam(batch_of(project([loess(), LOAM], PILE, site={"wetting_case": case})), Sheet()).gradient

    assert gradient("rising_water") < gradient("none")


@pytest.mark.parametrize(
    ("soil", "site", "flag"),
    [
        ({"liquid_limit": 0.3}, {}, "collapsible"),
        ({"layer_heave": 0.1}, {}, "swelling"),
        ({}, {"ground_strain": 0}, "undermined"),
        ({}, {"rigid_building": True}, "undermined"),
    ],
)
def test_keys_need_their_flag(soil, site, flag):
    with pytest.raises(RostverkError, match=f"needs {flag} = true"):
        project([LOAM | soil], PILE, site=site)


def swelling(thickness, **keys):
    return layer("clay", thickness, 0.2, swelling=True, **keys)


def test_anchorage():
    layers, lift = [swelling(6), LOAM], 1.2 * 1.2 * 27.8 * TF
    loose = checked(layers, PILE, {"n": 1200})
    assert loose.status == "fail"
    assert checks_of(loose)["anchorage"].value == pytest.approx(lift)
    assert checks_of(loose)["anchorage"].limit == pytest.approx(18 + 0.6 * 1.2 * 8.6 * TF / 1.4)
    assert checked(layers, PILE | {"least_load": 340}, {"n": 1400}).status == "pass"
    assert checked(layers, PILE | {"least_load": 340}, {"n": 400}).status == "fail"


def test_heave():
    layers = [swelling(10, layer_heave=0.1, heave_decay=0.4), LOAM]
    pile = checked(layers, PILE | {"heave_gap": 0.1}, {"n": 800}, site={"allowed_heave": 0.04})
    assert pile.status == "pass"
    assert checks_of(pile)["heave"].value == pytest.approx(0.08 * 0.22 + 0.02)
    assert "heave-gap" in reasons(checked(layers, PILE, {"n": 800}, site={"allowed_heave": 0.04}))
    assert checked([swelling(10), LOAM], PILE, {"n": 800}).status != "pass"


@pytest.mark.parametrize(("intensity", "factor"), [(7, 0.95), (8, 0.9), (9, 0.85)])
def test_seismic_capacity(intensity, factor):
    # α = 1, so the idle depth is 4 m.
    soil = LOAM | {"subgrade_gradient": 27e6 * 0.3**4 / 12 / 0.95}
    row = capacity_of([soil], PILE, site={"seismicity": intensity})
    assert row.capacity_seismic / TF == pytest.approx(factor * (TIP + LOWER))
    assert row.capacity / TF == pytest.approx(TIP + LOWER + 1.2 * 11.6)


def test_unstated_modulus_is_on_the_safe_side():
    stated, unstated = (capacity_of([LOAM], pile, site={"seismicity": 8}) for pile in (PILE, {"length": 8}))
    assert unstated.capacity_seismic < stated.capacity_seismic


def test_cast_pile_has_its_own_factors():
    pile = {"shape": "round", "width": 0.5, "length": 10, "installation": "bored_dry", "modulus": 24000}
    assert step(capacity_of([LOAM], pile, site={"seismicity": 8}).working(), "mс") == 0.8
    assert "seismic_test_factor" in reasons(capacity_of([LOAM], pile | {"length": 4}, site={"seismicity": 8}))


def test_saturated_sand_under_the_tip_needs_tests():
    keys = {"borehole": {"water_level": -2}, "site": {"seismicity": 8}}
    assert capacity_of([layer("sand_fine", 20)], PILE, **keys).capacity_seismic is None
    row = capacity_of([layer("sand_fine", 20)], PILE | {"seismic_test_factor": 0.6}, **keys)
    assert row.capacity_seismic == pytest.approx(0.6 * row.capacity)


def test_end_bearing_pile_keeps_its_capacity():
    row = capacity_of([layer("loam", 7, 0.6), layer("gravel", 5)], PILE, site={"seismicity": 9})
    assert row.capacity_seismic == row.capacity


@pytest.mark.parametrize(
    ("soil", "length", "code"), [(layer("loam", 30, 0.55), 8, "seismic-bearing"), (LOAM, 3.5, "seismic-depth")]
)
def test_seismic_rules(soil, length, code):
    assert code in reasons(capacity_of([soil], {"length": length}, site={"seismicity": 7}))


def test_only_seismic_cases_take_the_seismic_capacity():
    site = {"seismicity": 9}
    assert checked([LOAM], PILE, {"n": 1700}, {"n": 800, "kind": "seismic"}, site=site).status == "pass"
    assert checked([LOAM], PILE, {"n": 800}, {"n": 1700, "kind": "seismic"}, site=site).status == "fail"


def test_seismic_shear_always_needs_the_soil_pressure():
    keys, load = {"site": {"seismicity": 8}, "limits": {"displacement": 0.01}}, {"n": 800, "qx": 60, "kind": "seismic"}
    assert "soil-pressure" in checks_of(checked([LOAM], PILE, load, **keys))
    assert checked([layer("loam", 30, 0.3)], PILE, load, **keys).status == "unchecked"


def test_bridge_loses_subgrade_in_soft_soil():
    stated = project([layer("loam", 6, 0.6), LOAM], PILE, site={"seismicity": 8, "structure": "bridge"})
    still, shaken = (NORM.beam(batch_of(stated, situation=kind), Sheet()).gradient for kind in ("basic", "seismic"))
    assert shaken == pytest.approx(0.7 * still)


@pytest.mark.parametrize(("shear", "status"), [(300, "pass"), (450, "fail")])
def test_cushion(shear, status):
    pile = PILE | {"cushion_thickness": 0.4, "cushion_head_width": 0.5}
    result = checked([LOAM], pile, {"n": 1200, "qx": shear, "kind": "seismic"}, site={"seismicity": 8})
    assert result.status == status
    assert result.allowed_special / TF == pytest.approx(0.9 * (1.2 * TIP + LOWER + 1.2 * 11.6) / 1.4)


MINED = {"undermined": True, "mining_group": 3, "rigid_building": False, "ground_strain": 0.002}
BENT = PILE | {"compartment_centre": [-4.55, 0.45], "moment_limit": 60}
CASE = {"n": 1200, "kind": "undermining"}


def test_ground_pushes_the_piles():
    pile = checked([LOAM], BENT, CASE, site=MINED)
    assert pile.allowed_special == pytest.approx(0.9 * pile.allowed)
    assert checks_of(pile)["ground-shift"].value == pytest.approx(0.01)
    bed = 0.5 * 14000 / (2.8 * (1 - 0.35**2))
    upper = (50 * 27e6 * 0.3**4 / 12 / bed) ** 0.25
    assert pile.lateral["C0"].shear == pytest.approx(0.8 * 0.62 * 2 / 3 * 0.28 * bed * 0.01 * upper)
    moment = 0.8 * (0.45 * 0.28 * bed * 0.01 * upper**2 / 3 + 300 * 0.72 * 0.01)
    assert checks_of(pile)["ground-bending"].value == pytest.approx(moment)


def test_fixed_head_allows_two_centimetres():
    assert checks_of(checked([LOAM], BENT | {"head": "fixed"}, CASE, site=MINED))["ground-shift"].limit == 0.02


def test_high_cap_takes_the_beam():
    assert "figures 47 and 48" in reasons(checked([LOAM], BENT | {"head_level": 1}, CASE, site=MINED))


@pytest.mark.parametrize(
    ("pile", "site", "words"),
    [
        (PILE, MINED, "compartment_centre"),
        (BENT, {"undermined": True}, "rigid_building"),
        (BENT | {"moment_limit": None}, MINED, "moment_limit"),
        (BENT, MINED | {"rigid_building": True, "curvature_radius": 5000}, "whole compartment"),
        (BENT, MINED | {"mining_group": 1}, "special study"),
    ],
)
def test_undermined_pile_does_not_pass_on_missing_data(pile, site, words):
    result = checked([LOAM], pile, CASE, site=site)
    assert result.status != "pass" and words in reasons(result)


DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = [
    block
    for page in ("field-tests.md", "difficult-ground.md", "norms/snip-ii-17-77.md")
    for block in re.findall(r"```toml\n(format = 1.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.S)
]


@pytest.mark.parametrize("text", EXAMPLES, ids=range(len(EXAMPLES)))
def test_examples_in_the_docs(text):
    for row in capacity(Project.from_mapping(tomllib.loads(text))):
        assert row.allowed and all(finding.severity != "error" for finding in row.findings), reasons(row)
        assert_formulas_hold(row.working())
