import random

import numpy as np
import pytest

from rostverk.core.capacities import capacity
from rostverk.core.errors import NotCovered
from rostverk.core.norms.tm_3041_t5.norm import NORM
from rostverk.core.tables import load_table
from rostverk.core.working import Sheet
from tests.support import TF, batch_of, capacity_of, layer, project, reasons, slice_rows, step

CODE = "3041tm-t5"
CLAY = [layer("clay", 20, 0.3)]
WEIGHT = 25 * 0.09 * 6
SOAKED = {"installation": "predrilled", "pilot_diameter": 0.2, "pilot_soaked": True}


def row(layers=CLAY, site=None, top=None, **pile):
    site = {"tower": "intermediate", **(site or {})}
    return capacity_of(layers, {"length": 6, **pile}, CODE, site=site, **(top or {}))


def loess(thickness=20, **keys):
    return layer("loam", thickness, **{"collapsible": True, "void_ratio": 0.9, **keys})


def codes(result, severity="error"):
    return {finding.code for finding in result.findings if finding.severity == severity}


def frictions(result, part=0):
    return [line.friction * line.factor / TF for line in slice_rows(result.working()[part])]


@pytest.mark.parametrize(
    ("soil", "tip", "friction"),
    [
        (layer("sand_gravelly", 20), 1130, 6.2),
        (layer("sand_fine", 20, density="dense"), 1.3 * 255, 1.3 * 4.45),
        (layer("sand_fine", 20, density="loose"), 0.8 * 255, 0.8 * 4.45),
        (layer("sandy_loam", 20, 0.0), 165, 3.15),
        (layer("sandy_loam", 20, 0.1), 115, 2.2),
        (layer("clay", 20, -0.2), 1130, 7.75),
        (layer("loam", 20, 0.35), 307.5, 5.95),
        (layer("loam", 20, 1.0), 15, 1.2),
    ],
)
def test_tables_by_soil(soil, tip, friction):
    result = row([soil])
    assert step(result.working(), "R") / TF == pytest.approx(tip)
    assert frictions(result)[-1] == pytest.approx(friction)


def test_weight_is_inside_allowed_and_buoyant_only_in_uplift():
    dry, wet = row(), row(top={"borehole": {"water_level": -2.0}})
    assert dry.allowed == wet.allowed == pytest.approx(dry.capacity / 1.4 - 1.1 * WEIGHT)
    assert dry.allowed_uplift - wet.allowed_uplift == pytest.approx(0.9 * 0.09 * 4 * TF)
    pile = batch_of(project(CLAY, {"length": 6}, CODE, site={"tower": "anchor"}))
    assert NORM.compression(pile, Sheet()).added == NORM.uplift(pile, Sheet()).added == 0


@pytest.mark.parametrize(("count", "factor"), [(1, 1), (2, 1.2), (4, 1.2), (5, 1)])
def test_small_group(count, factor):
    pile = batch_of(project(CLAY, {"length": 6}, CODE, site={"tower": "intermediate"}), in_cap=count)
    assert NORM.uplift(pile, Sheet()).allowed == pytest.approx(row().allowed_uplift / factor)


def test_anchor_tower_in_soft_clay():
    result = row([layer("clay", 20, 0.6)], {"tower": "anchor"})
    assert frictions(result) == pytest.approx([0.75 * f for f in (1.55, 2.6, 3.15)])


@pytest.mark.parametrize(
    ("pile", "index", "tip", "shaft"),
    [
        ({"installation": "vibrated"}, 0.75, 0.65, 0.85),
        ({"installation": "predrilled", "pilot_diameter": 0.3}, 0.3, 1, 0.5),
        ({"installation": "predrilled", "pilot_diameter": 0.2}, 0.3, 1, 0.6),
        ({"installation": "predrilled", "pilot_diameter": 0.15}, 0.3, 1, 1),
        ({"shape": "tube", "width": 0.6, "wall": 0.08}, 0.3, 0.7, 1),
        ({"shape": "tube", "width": 0.6, "wall": 0.08, "closed_tip": True}, 0.3, 1, 1),
        ({"shape": "tube", "width": 0.6, "wall": 0.08, "installation": "vibrated"}, 0.5, 0.49, 0.9),
    ],
)
def test_installation(pile, index, tip, shaft):
    working = row([layer("clay", 20, index)], **pile).working()
    assert step(working, "mос") == pytest.approx(tip)
    assert slice_rows(working[0])[0].factor == pytest.approx(shaft)


def test_pilot_hole():
    wide = {"installation": "predrilled", "pilot_diameter": 0.2}
    assert "pilot-hole" in codes(row(**wide), "warning")
    assert not codes(row(**wide))
    assert "pilot-hole" not in reasons(row(**wide, pilot_punched=True))
    assert step(row([layer("sand_fine", 20, density="dense")], **wide).working(), "R") == pytest.approx(255 * TF)


@pytest.mark.parametrize(
    ("top", "level", "depth"),
    [
        ([], -1.0, 5),
        ([], 1.0, 6),
        ([layer("fill", 1, behaves_as="sand_fine")], None, 6),
        ([layer("fill", 1, 0.3, behaves_as="loam")], None, 5),
        ([layer("fill", 1)], None, 5),
    ],
)
def test_depth_datum(top, level, depth):
    assert step(row([*top, *CLAY], {"planned_level": level}).working(), "h") == pytest.approx(depth)


@pytest.mark.parametrize(
    ("surcharge", "expected"), [(0, [4, 0]), (1.9, [4, 0]), (2, [-1.6, -0.5]), (5, [-1.6, -0.5]), (5.1, [-4, -0.5])]
)
def test_peat(surcharge, expected):
    result = row([layer("clay", 2, 0.3), layer("peat", 1), *CLAY], {"surcharge": surcharge}, length=8)
    assert frictions(result)[:2] == pytest.approx(expected)
    assert frictions(result, 1)[:2] == pytest.approx([4, 0])


def test_drag_that_outweighs_the_soil_fails_the_pile():
    layers = [layer("clay", 8, 0.2), layer("peat", 1), layer("clay", 9, 0.6)]
    assert "no-capacity" in codes(row(layers, {"surcharge": 6}, length=10))


def test_working_length():
    assert "working-length" in codes(row(length=3.9))
    assert not codes(row(length=4))
    assert not codes(row(site={"light_support": "timber_tower"}, length=3))
    assert "working-length" in codes(row([layer("peat", 1.1), layer("loam", 1, 1.2), *CLAY]))


def test_soft_soil_needs_trial_piles():
    soft = [layer("clay", 20, 0.7)]
    assert row(soft).allowed > 0
    assert "trial-piles" in codes(row(soft))
    assert not codes(row(soft, trial_piles_passed=True))
    assert "8, note 3" in reasons(row([layer("clay", 3.5, 0.3), layer("clay", 2.1, 0.7), *CLAY]))
    assert "trial-piles" not in reasons(row([layer("clay", 3, 0.7), *CLAY]))


def test_weaker_soil_below():
    def over(depth, lower):
        return row([layer("sand_medium", depth), lower])

    assert "weaker-soil-below" in codes(over(7.4, layer("clay", 9, 0.5)))
    assert "weaker-soil-below" in codes(over(7.4, layer("peat", 9)))
    assert not codes(over(7.5, layer("clay", 9, 0.5)))
    assert not codes(over(7.0, layer("sand_coarse", 9)))
    assert "not ruled out" in reasons(row([layer("sand_medium", 7)]))


def test_crossing_tower_takes_stated_resistances():
    assert "СНиП II-Б.5-67" in reasons(row(site={"tower": "crossing"}))
    layers = [layer("clay", 20, 0.3, crossing_tip_resistance=3000, crossing_friction=30)]
    result = row(layers, {"tower": "crossing"}, length=15)
    assert result.capacity == pytest.approx(270 + 540)
    assert result.allowed_uplift == pytest.approx(0.6 * 540 / 1.4 + 0.9 * 33.75)
    heavy = row(layers, {"tower": "crossing", "counterweighted": True}, length=15)
    assert heavy.allowed_uplift == pytest.approx(0.8 * 540 / 1.4 + 0.9 * 33.75)


@pytest.mark.parametrize(
    ("moisture", "site", "water", "factor"),
    [
        (0.1, {"tower_apron": True}, None, 1),
        (0.1, {}, None, 0.85),
        (0.3, {"tower_apron": True}, None, 0.6),
        (None, {}, None, 0.51),
        (0.1, {}, -5.0, 0.51),
        (0.1, {"tower": "anchor"}, None, 0.75 * 0.85),
    ],
)
def test_loess_factor(moisture, site, water, factor):
    result = row([loess(peak_moisture=moisture)], site, {"borehole": {"water_level": water}}, **SOAKED)
    assert result.capacity / TF == pytest.approx(factor * (195 * 0.09 + 1.2 * 6 * 3.4))
    assert not codes(result)


def test_loess_layout():
    built = project([loess(peak_moisture=0.1)], {"length": 6, **SOAKED}, CODE, site={"tower": "intermediate"})
    pair = batch_of(built, in_cap=2)
    assert NORM.compression(pair, Sheet()).capacity / TF == pytest.approx(0.51 * 42.03)
    assert NORM.spacing(pair, False).axes_at_tip == pytest.approx(1.8)
    with pytest.raises(NotCovered, match="one pile or two"):
        NORM.compression(batch_of(built, in_cap=3), Sheet())
    assert "loess-cut" in codes(row([loess()], {"planned_level": -0.5}, **SOAKED))


def test_other_soil_beside_loess_takes_the_lesser_values():
    result = row([loess(4), layer("loam", 9, 0.6)], **SOAKED)
    assert step(result.working(), "R") / TF == pytest.approx(110)
    assert frictions(result) == pytest.approx([3.4, 3.4, 0.6 * 3.15])
    assert step(row([loess(4), layer("sand_coarse", 9)], **SOAKED).working(), "R") / TF == pytest.approx(195)


TEST = {"load_tests": [{"pile_type": "default", "kind": "static", "curve": [[0, 0], [100, 0.05]]}]}
SOUNDING = {"soundings": [{"name": "S", "ground_level": 0, "readings": [[0, 900, 9], [20, 900, 9]]}]}


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"site": {"tower": None}}, "`tower`"),
        ({"site": {"structure": "bridge"}}, "power-line"),
        ({"site": {"seismicity": 8}}, "seismic"),
        ({"installation": "bored_dry"}, "hammered"),
        ({"installation": "jacked"}, "hammered"),
        ({"installation": "jetted"}, "only in sand"),
        ({"installation": "predrilled", "pilot_diameter": 0.35}, "pilot hole"),
        ({"installation": "predrilled", "pilot_diameter": 0.1, "cavity": 0.16}, "open-ended"),
        ({"width": 0.9}, "0.8 m"),
        ({"bell_diameter": 0.6}, "bell"),
        ({"shape": "pyramid", "tip_width": 0.1}, "tapers"),
        ({"length": 12.1}, "3…12"),
        ({"length": 2.9}, "3…12"),
        ({"layers": [layer("clay", 6, 0.3), layer("rock", 5)]}, "friction piles"),
        ({"layers": [layer("clay", 20, 1.1)]}, "no R"),
        ({"layers": [layer("peat", 20)]}, "no R"),
        ({"layers": [layer("clay", 20)]}, "liquidity_index"),
        ({"layers": [layer("clay", 20, 0.3, swelling=True)]}, "swelling"),
        ({"layers": [loess()]}, "pilot_soaked"),
        ({"layers": [loess()], **SOAKED, "pilot_diameter": 0.25}, "pilot_diameter"),
        ({"layers": [loess(void_ratio=1.3)], **SOAKED}, "1.2"),
        ({"layers": [layer("clay", 9, 0.3), loess()], **SOAKED}, "must reach"),
        ({"top": TEST}, "load tests"),
        ({"top": SOUNDING}, "soundings"),
    ],
)
def test_refusal(keys, reason):
    result = row(**keys)
    assert result.allowed is None
    assert reason in reasons(result)


def test_a_batch_equals_its_piles_and_an_anchor_tower_is_allowed_less():
    rng = random.Random(3041)
    for _ in range(25):
        kinds = rng.choices(["sand_fine", "sand_coarse", "sandy_loam", "loam", "clay"], k=3)
        layers = [layer(kind, rng.uniform(1, 5), rng.uniform(0, 1)) for kind in kinds] + CLAY
        pile = {"length": 6, "installation": rng.choice(["hammer", "vibrated"])}
        lengths = [rng.uniform(4, 12) for _ in range(4)]
        light, heavy = (project(layers, pile, CODE, site={"tower": tower}) for tower in ("intermediate", "anchor"))
        for length, one, other in zip(lengths, capacity(light, lengths), capacity(heavy, lengths), strict=True):
            alone = row(layers, **{**pile, "length": length})
            assert (one.allowed, one.allowed_uplift) == pytest.approx((alone.allowed, alone.allowed_uplift))
            assert other.allowed < one.allowed
            assert other.allowed_uplift < one.allowed_uplift


@pytest.mark.parametrize("head", ["fixed", "free"])
def test_weaker_soil_resists_less_and_bends_more(head):
    force, moment = (load_table(NORM.__module__.rpartition(".")[0], f"{head}-{n}") for n in ("resistance", "moment"))
    for index, (upper, lower) in enumerate(zip(force.rows, force.rows[1:], strict=False)):
        if upper[:-1] == lower[:-1]:
            assert (force.cells[index] > force.cells[index + 1]).all()
            assert not (np.diff(moment.cells[index : index + 2], axis=0) > 0).any()
            # The print rounds forces near 1 tf by up to 5 %.
            assert not (np.diff(np.log(moment.cells / force.cells)[index : index + 2], axis=0) < -0.05).any()
