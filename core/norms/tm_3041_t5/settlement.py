"""Settlement of a group as an equivalent block, and its limit by tower (12 to 14)."""

import math

import numpy as np
import shapely

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import own_weight
from rostverk.core.norms.tm_3041_t5 import loess, scope
from rostverk.core.norms.tm_3041_t5.group import require_one_norm
from rostverk.core.settlement.summation import SETTLEMENT, layer_summation
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SHARE_OF_BASE = {"intermediate": 0.003, "anchor": 0.0025, "crossing": 0.002}
_MOST_UNDER_CROSSING = 0.2


def settle(group: Group, sheet: Sheet) -> Settlement:
    require_one_norm(group)
    for pile in dict.fromkeys(group.piles):
        scope.require_pile(pile)
    reason = Text("the norm does not check a lone pile for settlement", "одиночные сваи по осадкам не рассчитываются")
    require(len(group.piles) > 1, reason, "13")
    if group.axial.sum() <= 0:
        message = Text(
            "A group in uplift is not checked for movement", "Выдёргиваемый куст по деформациям не рассчитывается"
        )
        sheet.assume(message, "14")
        pile = group.piles[0]
        return Settlement(0.0, checks=_limits(pile, 0.0, sheet) if pile.site.tower_base else ())
    shortest = max(group.piles, key=lambda pile: float(pile.tip[0]))
    reason = Text("the norm has only the block method", "норма предусматривает только метод условного фундамента")
    require(shortest.site.settlement_method in (None, "block"), reason, "12")
    settlement, added = _block(group, shortest, sheet)
    checks = _limits(shortest, settlement, sheet)
    if (limit := shortest.project.limits.base_pressure) is not None:
        title = Text("Pressure under the block", "Давление под условным фундаментом")
        pressure = sheet.step("p", added + float(shortest.ground.overburden(shortest.tip)[0]), "kPa", title, "12")
        checks.append(Demand("base-pressure", title, "12", pressure, limit, "kPa"))
    return Settlement(settlement, checks=checks)


def _block(group: Group, pile: Batch, sheet: Sheet) -> tuple[float, float]:
    """The settlement under the centre, and the added pressure."""
    ground, tip = pile.ground, float(pile.tip[0])
    message = Text("Collapse of wetted loess is not in the settlement", "Просадка лёсса при замачивании не учтена")
    sheet.not_made(message, "12", loess.applies(pile))
    reason = Text(
        "the block's weight needs the fill as a layer of the borehole, with its `unit_weight`",
        "для веса условного фундамента задайте подсыпку слоем скважины с ключом `unit_weight`",
    )
    require(ground.surface <= ground.natural + TOLERANCE and not pile.site.surcharge, reason, "12")
    length = sheet.step("l", float(pile.embedded[0]), "m", Text("Length in the soil", "Длина в грунте"), "12")
    angle = float(ground.mean("friction_angle", pile.shaft_top, pile.tip)[0])
    sheet.step("φ", angle, "°", Text("Mean friction angle", "Средневзвешенный угол трения"), "12, formula (8)")
    title = Text("Reach of the block beyond the piles", "Вынос условного фундамента за грани свай")
    reach = sheet.step("a", length * math.tan(math.radians(angle / 4)), "m", title, "12, formula (7)", "{l}·tan({φ}/4)")
    side = min(each.section.short_side for each in group.piles)
    hull = shapely.MultiPoint(group.heads).convex_hull.simplify(side / 10)
    base = hull.buffer(side / 2 + reach, cap_style="square", join_style="mitre", mitre_limit=2.0)
    area = sheet.step("A", base.area, "m²", Text("Area of the block", "Площадь условного фундамента"), "12")
    title = Text("Load on the piles, with the cap", "Нагрузка на сваи с весом ростверка")
    load = sheet.step("N", float(group.axial.sum()), "kN", title, "12")
    weights = {each: own_weight(each, Sheet(), "", factor=1.0, buoyant=False)[0] for each in set(group.piles)}
    weight = sheet.step("G", sum(weights[each] for each in group.piles), "kN", Text("Their weight", "Вес свай"), "12")
    # The natural soil in the block weighs what it did before, so only fill adds to the pressure.
    fills = (s.need("unit_weight") * h for s, h in ground.parts(ground.surface, tip) if s.layer.soil == "fill")
    fill = sheet.step("q", float(sum(fills)), "kPa", Text("Weight of fill", "Вес подсыпки"), "12")
    title = Text("Added pressure under the block", "Дополнительное давление под условным фундаментом")
    pressure = sheet.step("p0", (load + weight) / area + fill, "kPa", title, "12", "({N} + {G})/{A} + {q}")
    centre = shapely.get_coordinates(base.centroid)
    return float(np.max(layer_summation(ground, tip, base, float(pressure), centre, sheet, "12")[0])), float(pressure)


def _limits(pile: Batch, settlement: float, sheet: Sheet) -> list[Demand]:
    tower, base, clause = scope.tower_of(pile.site), pile.site.tower_base, "12, formula (9)"
    checks = []
    if tower == "crossing":
        title = Text("Settlement of a crossing tower", "Осадка фундамента специальной опоры")
        checks.append(Demand("crossing-settlement", title, "12", settlement, _MOST_UNDER_CROSSING, "m"))
    if base is None:
        message = Text(
            "The tower's limit of settlement needs `tower_base` in [site]",
            "Для предельной осадки опоры задайте `tower_base` в [site]",
        )
        sheet.remark("not-covered", "error", message, clause, pile.project.limits.settlement is None)
        sheet.not_made(message, clause, pile.project.limits.settlement is not None)
        return checks
    share = _SHARE_OF_BASE[tower]
    sheet.step("B", base, "m", Text("Base of the tower", "База опоры"), "12")
    limit = sheet.step("Sпр", share * base, "m", Text("Limit", "Предельная осадка"), clause, f"{share:g}·{{B}}")
    return [*checks, Demand("tower-settlement", SETTLEMENT, clause, settlement, limit, "m")]
