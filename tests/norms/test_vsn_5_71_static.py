"""ВСН 5-71: capacity from static tests. The expected loads are read off CURVE by hand."""

from dataclasses import replace

import numpy as np
import pytest

from rostverk.core.norms.vsn_5_71.norm import NORM
from rostverk.core.working import Sheet
from tests.norms.test_vsn_5_71 import AREA, LOAM, PILE, row
from tests.support import TF, batch_of, layer, project, reasons

CURVE = [[50, 0.001], [100, 0.003], [150, 0.007], [200, 0.015], [225, 0.024]]
LIMITS = {"settlement": 0.08}
AT_8, AT_16, AT_20 = 150 + 50 / 8, 200 + 25 / 9, 200 + 25 * 5 / 9


def trial(scale=1.0, **keys):
    curve = [[scale * load, settlement] for load, settlement in CURVE]
    return {"pile_type": "default", "kind": "static", "curve": curve, **keys}


def loam(index, thickness=8):
    return layer("loam", thickness, index, void_ratio=0.7)


def pile_with(tests, layers=LOAM, pile=None, **keys):
    return batch_of(project(layers, PILE | (pile or {}), code="vsn-5-71", load_tests=tests, limits=LIMITS), **keys)


@pytest.mark.parametrize(
    ("layers", "load"),
    [
        ([loam(-0.1)], AT_20),
        ([loam(0.0)], AT_16),
        ([loam(0.2)], AT_16),
        ([loam(0.25)], AT_8),
        ([loam(0.7)], AT_8),
        ([loam(0.4, 1), loam(-0.1)], AT_8),
        ([layer("fill", 0.5), loam(0.1)], AT_16),
        ([layer("sand_fine", 8, density="loose")], AT_8),
    ],
)
def test_formulas_5_and_6(layers, load):
    result = row(layers, load_tests=[trial()], limits=LIMITS)
    assert (result.capacity, result.allowed) == pytest.approx((load, 0.8 * load))


@pytest.mark.parametrize(
    ("count", "interact", "load"), [(1, None, AT_16), (4, None, AT_8), (4, False, AT_16), (1, True, AT_8)]
)
def test_neighbours_lower_the_reading(count, interact, load):
    pile = pile_with([trial()], [loam(0.1)], {"piles_interact": interact}, in_cap=count)
    assert NORM.compression(pile, Sheet()).capacity == pytest.approx(load)


def test_least_test_governs_even_below_the_tables():
    result = row(load_tests=[trial(), trial(0.5, length=2.45), trial(2)], limits=LIMITS)
    assert result.allowed == pytest.approx(0.8 * AT_8 / 2)
    assert result.allowed < row().allowed


def test_short_curve_is_not_extended():
    result = row(load_tests=[trial(curve=CURVE[:2])], limits=LIMITS)
    assert result.capacity == 100
    assert "stopped short" in reasons(result)


def test_unstated_concrete_still_bounds_a_strong_test():
    assert row(load_tests=[trial(10)], limits=LIMITS).allowed == pytest.approx(0.6 * AREA * 400 * TF)


def test_other_lengths_are_lowered_and_never_raised():
    at_2, at_2_5, at_3 = (row(pile={"length": length}).allowed for length in (2, 2.5, 3))
    assert row(load_tests=[trial(2, length=3)], limits=LIMITS).allowed == pytest.approx(at_2_5)
    weak = 0.8 * AT_8 / 2
    assert row(load_tests=[trial(0.5, length=3)], limits=LIMITS).allowed == pytest.approx(at_2_5 * weak / at_3)
    piles = replace(pile_with([trial(0.5)]), head=np.zeros(2), tip=np.array([-2.0, -2.5]))
    assert NORM.compression(piles, Sheet()).allowed == pytest.approx([at_2 * weak / at_2_5, weak])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"load_tests": [trial()]}, "[limits]"),
        ({"load_tests": [trial(length=5)], "limits": LIMITS}, "cannot be compared"),
        ({"load_tests": [{"pile_type": "default", "kind": "dynamic", "residual_set": 0.005}]}, "dynamic"),
    ],
)
def test_refusals(keys, words):
    result = row(**keys)
    assert result.allowed is None
    assert words in reasons(result)
