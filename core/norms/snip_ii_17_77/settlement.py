"""Settlement (section 7 and appendix 7) and the axial stiffness of a pile."""

import numpy as np

from rostverk.core.errors import require
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.settlement.summation import SETTLEMENT
from rostverk.core.settlement.two_layer import TwoLayer, added_by_neighbours
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SLOPE = 0.171


def settle(group: Group, sheet: Sheet) -> Settlement:
    return _interaction(group, sheet)


def axial_stiffness(pile: Batch, sheet: Sheet) -> float:
    return 1 / _flexibility(pile, TwoLayer.of(pile, sheet, "appendix 7"), sheet)


def _flexibility(pile: Batch, ground: TwoLayer, sheet: Sheet) -> float:
    """Settlement of a lone pile per kN."""
    rigidity = pile.need("modulus") * 1000 * pile.section.mean_net_area
    free = float(pile.free_length[0]) / rigidity
    if pile.spec.bell_diameter or ground.contrast <= 1:
        base = pile.spec.bell_diameter or ground.diameter
        return 0.22 / (ground.g2 * base) + ground.length / rigidity + free
    reason = Text("the pile is shorter than five diameters", "длина сваи менее пяти диаметров")
    require(ground.length > 5 * ground.diameter, reason, "appendix 7, 4")
    return ground.flexibility(rigidity, _SLOPE, 1.0, sheet, "appendix 7, formula (2)") + free


def _interaction(group: Group, sheet: Sheet) -> Settlement:
    grounds = {pile: TwoLayer.of(pile, sheet, "appendix 7, 7") for pile in dict.fromkeys(group.piles)}
    alone = {pile: _flexibility(pile, ground, sheet) for pile, ground in grounds.items()}
    own = np.array([alone[pile] for pile in group.piles]) * group.axial
    total = own + added_by_neighbours([grounds[pile] for pile in group.piles], group.heads, group.axial, _SLOPE)
    sheet.step("S", total.max(), "m", SETTLEMENT, "appendix 7, formulas (1) and (5)")
    return Settlement(total)
