import numpy as np
import pytest
from pydantic import ValidationError

from rostverk.core.errors import NotCovered
from rostverk.core.evidence.cone import Profile
from rostverk.core.evidence.curves import Curve, limit_by_jump, limit_by_settlement
from rostverk.core.evidence.dynamic import Blow, DrivingFactors, blow_energy
from rostverk.core.project.field_tests import Hammer, LoadTest, Sounding
from rostverk.core.working import Sheet
from tests.support import batch_of, layer, project


def curve(*points):
    return Curve.of(LoadTest(pile_type="a", kind="static", curve=[(load, mm / 1000) for load, mm in points]))


@pytest.mark.parametrize(
    ("points", "allowed", "load", "reached"),
    [
        ([(100, 10), (200, 30)], 0.1, 150, True),
        ([(100, 10), (200, 70)], 0.3, 150, True),
        ([(100, 0), (200, 40)], 0.1, 150, True),
        ([(100, 20), (120, 20), (200, 70)], 0.1, 100, True),
        ([(100, 5), (200, 12)], 0.1, 200, False),
        ([(100, 10), (200, 18), (200, 45)], None, 200, True),
        ([(100, 10), (200, 30), (200, 60)], 0.1, 150, True),
        ([(100, 10), (200, 18), (200, 25)], 0.07, 150, True),
    ],
)
def test_static_criterion(points, allowed, load, reached):
    limit = limit_by_settlement(curve(*points), allowed, Sheet(), "", share=0.2, plunge=0.02, most=0.04)
    assert (limit.load, limit.reached) == (pytest.approx(load), reached)


@pytest.mark.parametrize(
    ("points", "load"),
    [
        ([(100, 2), (200, 14), (300, 20), (400, 55)], 300),
        ([(100, 20), (200, 60)], 150),
        ([(100, 15), (200, 30), (200, 50)], 100),
        ([(100, 5), (200, 12)], 200),
    ],
)
def test_bridge_criterion(points, load):
    assert limit_by_jump(curve(*points), beyond=0.04, ratio=5).load == pytest.approx(load)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "curve needs"),
        ({"curve": [(100, 0.01), (50, 0.02)]}, "falls back at point 2"),
        ({"curve": [(100, -0.01)]}, "falls back at point 1"),
        ({"curve": [(100, 12)]}, "in metres"),
        ({"curve": [(100, 0.01)], "residual_set": 0.01}, "dynamic"),
        ({"kind": "dynamic"}, "residual_set"),
    ],
)
def test_bad_test_is_refused(keys, words):
    with pytest.raises(ValidationError, match=words):
        LoadTest(**{"pile_type": "a", "kind": "static", **keys})


DIESEL = {"kind": "tubular_diesel", "weight": 36, "ram_weight": 18, "drop": 2.5}


@pytest.mark.parametrize(
    ("keys", "energy"),
    [({}, 40.5), ({"kind": "rod_diesel"}, 18), ({"kind": "drop"}, 45), ({"rebound": 0.5}, 36), ({"energy": 30}, 30)],
)
def test_energy(keys, energy):
    assert blow_energy(Hammer(**DIESEL | keys)) == pytest.approx(energy)


@pytest.mark.parametrize("resistance", [300, 900, 1450])
def test_required_set_inverts_both_formulas(resistance):
    pile = batch_of(project([layer("loam", 20, 0.3)], {"length": 10}))
    hammer = Hammer(**DIESEL, elastic_set=0.0035 if resistance > 1000 else None)
    blow = Blow(pile, hammer, DrivingFactors(1500, 0.2, 0.00025, 0.025, "", ""), 40.5)
    [residual] = blow.required_set(resistance, Sheet())
    assert (residual < 0.002) == (resistance > 1000)
    assert blow.resistance(residual, hammer.elastic_set, Sheet(), "Fu") == pytest.approx(resistance)


def profile(depths):
    return Profile.of(Sounding(name="S", ground_level=100, readings=[(z, 1000 * z, 10) for z in depths]))


def test_mean_is_the_area_under_the_readings():
    top, bottom = np.array([99.93, 98.0]), np.array([96.51, 95.0])
    assert profile(np.arange(0, 5.1, 0.2)).mean("cone", top, bottom) == pytest.approx([1780, 3500])


def test_only_piles_that_meet_a_gap_are_refused():
    broken = profile([0, 0.2, 0.4, 0.6, 0.8, 1, 2, 2.2])
    with pytest.raises(NotCovered, match="gap at 1…2 m") as refusal:
        broken.require_cover(np.full(2, 100.0), np.array([99.0, 98.9]), "")
    assert refusal.value.where.tolist() == [False, True]


def test_readings_in_megapascals_are_refused():
    with pytest.raises(NotCovered, match="kPa"):
        Profile.of(Sounding(name="S", ground_level=0, readings=[(0, 2.5, 20), (1, 12, 40)]))
