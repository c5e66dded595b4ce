"""The base of the equivalent block in plan (7.1, 7.2)."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats
from rostverk.core.norms.base import Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.shaft import settling_level
from rostverk.core.norms.soil_tables import PeatDrag
from rostverk.core.spatial import hull_of, least_side, points_of
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def spread_of(pile: Batch, sheet: Sheet) -> tuple[float, bool]:
    """How far the block reaches beyond the piles' faces, and whether settling ground has narrowed it."""
    tip, level = float(pile.tip[0]), settling_level(pile)
    # 7.2 holds under more than 2 m of fill even where a neutral point lies above the peat.
    if (drag := PeatDrag.of(pile, sheet, "7.2")) and drag.fill > 2:
        level = min(level, drag.level)
    elif level < np.inf:
        message = Text(
            "Ground that settles under its fill spreads no load, so the block widens only below it",
            "Оседающий под подсыпкой грунт не распределяет нагрузку: условный фундамент уширяется только ниже него",
        )
        sheet.assume(message, "7.2")
    narrowed = level < np.inf
    top = min(float(pile.shaft_top[0]), pile.ground.undisturbed, level)
    angle = float(pile.ground.mean("friction_angle", top, tip))
    sheet.step("φ", angle, "°", Text("Mean friction angle", "Средний угол внутреннего трения"), "7.1, formula 38(25)")
    sheet.step("l", top - tip, "m", Text("Height of the spread", "Высота распределения"), "7.2" if narrowed else "7.1")
    spread = (top - tip) * math.tan(math.radians(angle / 4))
    sheet.step("a", spread, "m", Text("Spread beyond the piles", "Уширение за грани свай"), "7.1", "{l}·tan({φ}/4)")
    return spread, narrowed


def base_of(group: Group, pile: Batch, sheet: Sheet) -> BaseGeometry:
    """The piles' outer faces, spread at a quarter of the mean friction angle."""
    (spread, narrowed), half = spread_of(pile, sheet), pile.section.width / 2
    if group.strip and group.outline is not None:
        beyond = float(np.median(shapely.distance(group.outline.boundary, points_of(group.heads))))
        return group.outline.buffer(spread + half - beyond, join_style="mitre", mitre_limit=1.5)
    raked = (group.tips != group.heads).any(axis=1)
    parts = [_grown(group.heads, half) if raked.all() else _grown(group.heads[~raked], half + spread)]
    if raked.any() and not narrowed:
        parts.append(_grown(group.tips, half))
    return shapely.union_all(parts).convex_hull


def _grown(points: Floats, distance: float) -> BaseGeometry:
    return hull_of(points).buffer(distance, cap_style="square", join_style="mitre", mitre_limit=1.5)


def is_compact(base: BaseGeometry) -> bool:
    return bool(base.area > 0.99 * base.convex_hull.area)


def width_of(base: BaseGeometry, strip: bool) -> float:
    if strip or not is_compact(base):
        return float(2 * base.area / base.length)
    return min(least_side(base), math.sqrt(base.area))
