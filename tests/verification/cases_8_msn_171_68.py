"""The two examples of appendix 1 of МСН 171-68."""

from functools import cache

import numpy as np

from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.msn_171_68.norm import NORM
from rostverk.core.working import Sheet
from tests.support import TF, assert_formulas_hold, batch_of, capacity_of, layer, project, step
from tests.verification.ledger import Entry

TITLE = "МСН 171-68: open tubular piles (appendix 1)"

# The drawing of the soil is lost. Its layers and 4.44 m of water follow from the example's table of slices.
WHARF = (
    [layer("loam", 5.56, 0.4), layer("loam", 4.3, 0.3), layer("loam", 10, 0.2)],
    {"shape": "tube", "width": 1.6, "wall": 0.12, "head_level": 6, "length": 19.16, "installation": "vibrated"}
    | {"with_jetting": True, "core_height": 3.2},
)
SWAYED = (
    [layer("loam", 20, 0.4, friction_angle=24, unit_weight="2 tf/m3")],
    {"shape": "tube", "width": 1.2, "wall": 0.1, "head_level": 1.5, "length": 10.75, "modulus": "2.7e6 tf/m2"},
)
ACTIONS = HeadActions(np.array([[9.1 * TF, 0.0]]), np.zeros((1, 2)), np.zeros(1))


@cache
def _vertical():
    return capacity_of(*WHARF, code="msn-171-68", borehole={"water_level": 4.44}).working()


def _swayed_pile():
    return batch_of(project(*SWAYED, code="msn-171-68", borehole={"water_level": 0.0}))


@cache
def _horizontal():
    sheet = Sheet(recording=True)
    NORM.lateral(_swayed_pile(), ACTIONS, sheet)
    assert_formulas_hold([sheet])
    return [sheet]


def vertical(symbol):
    return lambda: step(_vertical(), symbol) / TF


def horizontal(symbol, scale=1.0):
    return lambda: step(_horizontal(), symbol) * scale


def down_the_pile(curve, share):
    def compute():
        response = NORM.beam(_swayed_pile(), Sheet()).respond(ACTIONS)
        return getattr(response, curve)(np.array([share * 9.25]))[0, 0] / TF

    return compute


PLAIN = (
    "The norm adds shear on the sides and base, by a table that has lost columns. "
    "The hand value is a plain beam's, from scipy's solve_bvp"
)
PARABOLA = "The norm also takes the bent axis as a parabola; the hand value is the plain beam's"
EMBEDMENT = (
    "The example's line is lost. Its C1 = 35.5 gives 9.15 against the pile's 9.25; "
    "the plain beam gives 9.25·√(700·0.004801/(1.65·1.949))"
)

ENTRIES = [
    Entry("A", "R at 17.6 m, tf/m²", 590, vertical("R")),
    Entry("A", "Friction on the outer face, tf", 262, vertical("Фн")),
    Entry("A", "Friction of the core, tf", 89.6, vertical("Фв")),
    Entry("A", "Capacity before the factor 0.7, tf", 675.6, vertical("Ф")),
    Entry("B", "K at the base, tf/m³", 6500, horizontal("K", 9.25 / TF)),
    Entry("B", "EI, tf·m²", 1.43e5, horizontal("EI", 1 / TF)),
    Entry("B", "λp", 2.37, horizontal("λp")),
    Entry("B", "λa", 0.42, horizontal("λa")),
    Entry("B", "Displacement at the surface, mm", 4.5, horizontal("x0", 1e3), PLAIN, by_hand=4.801),
    Entry("B", "Rotation at the surface, mrad", 1.2, horizontal("α0", 1e3), "Likewise", by_hand=1.303),
    Entry("B", "Displacement at the force, mm", 6.37, horizontal("Δ", 1e3), "Likewise; a test gave 5.3", by_hand=6.829),
    Entry("B", "Greatest moment, tf·m", 29, horizontal("Mmax", 1 / TF)),
    Entry("B", "Moment at 0.2·h, tf·m", 26.8, down_the_pile("moments", 0.2)),
    Entry("B", "Moment at 0.4·h, tf·m", 27.1, down_the_pile("moments", 0.4), PARABOLA, by_hand=28.3),
    Entry("B", "Shear at 0.2·h, tf", 4.6, down_the_pile("shears", 0.2), "Likewise", by_hand=4.354),
    Entry("B", "Soil pressure at 0.2·h, tf/m²", 3.25, down_the_pile("pressures", 0.2), "Likewise", by_hand=3.39),
    Entry("B", "Least embedment, m", None, horizontal("hmin"), EMBEDMENT, by_hand=9.455),
]
