"""The rules that need the plan or the loads: what a plain pile may carry, and where piles must stand."""

import math
from functools import lru_cache

import numpy as np
from shapely import Polygon

from rostverk.core.arrays import Floats, Mask
from rostverk.core.norms.base import Group
from rostverk.core.norms.stated import check_stated
from rostverk.core.norms.vsn_5_71.material import check_rules, is_reinforced
from rostverk.core.norms.vsn_5_71.scope import check_frost
from rostverk.core.sharing.centreline import centreline_of
from rostverk.core.spatial import nearest
from rostverk.core.text import Text
from rostverk.core.variant import code_of
from rostverk.core.working import Sheet

_NOISE = 1e-3
"""kN."""
_LEAST_TURN = math.radians(30)
"""A strip that bends by less has no corner there."""
_CENTRED = 0.05
"""The widest tolerance of 7.3 on a pile's position, m."""
_CORNERS = Text("Piles at the corners and crossings of walls", "Сваи в углах и пересечениях стен")


def check_group(group: Group, sheet: Sheet) -> None:
    own = np.array([code_of(pile.project, pile.type_name) == "vsn-5-71" for pile in group.piles])
    widths = np.array([pile.section.width for pile in group.piles])
    _check_loads(group, own, sheet)
    check_stated(group, own, sheet, check_rules, check_frost)
    if len(group.piles) == 1:
        return
    gaps = nearest(group.heads, group.heads, 2)[0][:, 1]
    message = Text(
        "Piles stand closer than three diameters, the usual least for friction piles; each is calculated as a lone one",
        "Сваи стоят ближе трёх диаметров, обычного минимума для висячих свай; каждая рассчитана как одиночная",
    )
    sheet.remark("close-piles", "warning", message, "СНиП II-17-77, 8.9", own & (gaps < 3 * widths - 0.005))
    if group.strip and group.outline is not None:
        with sheet.optional(_CORNERS):
            rule = Text(
                "A corner or crossing of the strip beside this pile has no pile under it",
                "В углу или пересечении лент рядом с этой сваей нет сваи",
            )
            beside = _beside_bare_corners(group.outline, group.heads.astype(float).tobytes(), float(widths.max()))
            sheet.violation("corner-pile", rule, "appendix 1, 20", own & beside)
    elif (total := float(group.axial.sum())) > _NOISE:
        off = np.linalg.norm(group.axial @ (group.heads - group.heads.mean(axis=0))) / total
        message = Text(
            "The resultant of the loads should pass through the centre of the piles, and does not",
            "Равнодействующая нагрузок не совпадает с осью свай, чего следует добиваться",
        )
        sheet.remark("eccentric-load", "note", message, "appendix 1, 11", own & (off > _CENTRED))


def _check_loads(group: Group, own: Mask, sheet: Sheet) -> None:
    rubble = np.array([pile.spec.rubble_concrete for pile in group.piles])
    plain = ~rubble & ~np.array([is_reinforced(pile.spec) for pile in group.piles])
    pushed, pulled = np.linalg.norm(group.shear, axis=1) > _NOISE, group.axial < -_NOISE
    rule = Text(
        "A pile of rubble concrete may carry only axial compression",
        "Бутобетонная свая может воспринимать только осевую сжимающую нагрузку",
    )
    sheet.violation("rubble-concrete", rule, "2.1, note", own & rubble & (pushed | pulled))
    message = Text(
        "A pile that is pushed sideways or pulled must be reinforced; state `steel_area`, `moment_limit` "
        "or `tension_limit`",
        "Свая под горизонтальной или выдёргивающей нагрузкой должна быть армирована; задайте `steel_area`, "
        "`moment_limit` или `tension_limit`",
    )
    sheet.remark("reinforcement", "error", message, "2.2", own & plain & (pushed | pulled))


@lru_cache(maxsize=64)
def _beside_bare_corners(outline: Polygon, packed_heads: bytes, diameter: float) -> Mask:
    """The pile nearest to each corner or crossing that has none. The heads are packed so that cases share the work."""
    heads = np.frombuffer(packed_heads).reshape(-1, 2)
    line = centreline_of(outline, heads)
    arms: dict[int, list[Floats]] = {}
    for (start, end), direction in zip(line.members.tolist(), line.vectors / line.lengths[:, None], strict=True):
        arms.setdefault(start, []).append(direction)
        arms.setdefault(end, []).append(-direction)
    # The centre line is found only to within a part of the strip's width.
    reach, (gaps, piles) = max(float(np.median(line.widths)), diameter), nearest(heads, line.nodes)
    beside = np.zeros(len(heads), dtype=bool)
    for node, directions in arms.items():
        turns = len(directions) == 2 and -(directions[0] @ directions[1]) < math.cos(_LEAST_TURN)
        if node >= line.stations and (turns or len(directions) > 2):
            beside[piles[node, 0]] |= gaps[node, 0] > reach
    return beside
