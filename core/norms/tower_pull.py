"""A lone pile pulled by a tower: СНиП II-17-77 and its successor read its friction by shear over pull."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Mask
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text

UPRIGHT, STEEPEST = 0.1, 0.6


def is_short(piles: Batch) -> Mask:
    return piles.embedded * piles.slant < 25 * piles.section.width - TOLERANCE


def shear_ratio(piles: Batch) -> float:
    stated = piles.site.tower_shear_ratio
    return STEEPEST if stated is None else max(stated, UPRIGHT)


def shear_on_lone_pile(group: Group, symbol: str, clause: str) -> list[Demand]:
    """The shear on a short lone pile in uplift must stay within the ratio for which the table was read."""
    pile, pull = group.piles[0], -float(group.axial[0])
    if len(group.piles) > 1 or pull <= TOLERANCE or not is_short(pile)[0]:
        return []
    title = Text(f"{symbol} on a lone pile in uplift", f"Отношение {symbol} выдёргиваемой одиночной сваи")
    return [Demand("tower-shear", title, clause, float(np.hypot(*group.shear[0])) / pull, shear_ratio(pile), "")]
