"""A footing on a granular cushion over the piles, which keeps seismic shear off them (guide to 12.1)."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.collapsible import own_weight_collapse
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

CLAUSE = "guide to 12.1"
_FRICTION, _MARGIN = 0.4, 1.2


def require_suitable(piles: Batch) -> None:
    unfit = any(s.layer.swelling or s.layer.soil == "peat" for s in piles.ground.strata) or piles.site.undermined
    reason = Text(
        "a cushion is for seismic zones, away from swelling, peaty, type II collapsible and undermined ground",
        "подушка — для сейсмических районов без набухающих грунтов, торфа, просадочности II типа и подработки",
    )
    require((piles.site.seismicity or 0) >= 7 and not unfit and own_weight_collapse(piles) <= 0.05, reason, CLAUSE)


def _head_area(pile: Batch) -> float:
    width = pile.spec.cushion_head_width
    return width**2 if width else pile.section.net_area


def contact(pile: Batch, axial: Floats) -> Demand:
    title = Text("Pressure of the cushion on the pile", "Давление подушки на сваю")
    return Demand("cushion-pressure", title, CLAUSE, axial / _head_area(pile), 250 * TF, "kPa")


def checks(group: Group, sheet: Sheet) -> list[Demand]:
    cushioned = [bool(pile.spec.cushion_thickness) for pile in group.piles]
    if not any(cushioned):
        return []
    require(all(cushioned), Text("only some piles of the cap have a cushion", "подушка задана не у всех свай"), CLAUSE)
    needed = 0.6 if group.axial.max() > 60 * TF else 0.4
    rule = Text(f"The cushion is thinner than {needed:g} m", f"Толщина подушки менее {needed:g} м")
    thinnest = min(pile.need("cushion_thickness") for pile in group.piles)
    sheet.violation("cushion-thickness", rule, CLAUSE, thinnest < needed - TOLERANCE)
    pressure = replace(contact(group.piles[0], group.axial), value=group.axial / [_head_area(p) for p in group.piles])
    sheet.step("p", float(np.max(pressure.value)), "kPa", pressure.title, CLAUSE)
    push = float(np.hypot(*group.shear.sum(axis=0)))
    grip = max(_FRICTION * (float(group.axial.sum()) - group.cap_weight), TOLERANCE)
    title = Text("Sliding of the footing on the cushion", "Сдвиг фундамента по подушке")
    sheet.step("T", grip, "kN", Text("Friction under the footing", "Трение по подошве фундамента"), CLAUSE)
    return [pressure, Demand("cushion-sliding", title, CLAUSE, _MARGIN * push, grip, "kN")]


def with_cushion(group: Group, answer: Settlement, sheet: Sheet) -> Settlement:
    """Formulas (133) and (134)."""
    if not any(pile.spec.cushion_thickness for pile in group.piles):
        return answer
    load = sheet.step("Nф", float(group.axial.sum()), "kN", Text("Load on the cushion", "Нагрузка на подушку"))
    area = sheet.step("Fог", sum(map(_head_area, group.piles)), "m²", Text("Area of the heads", "Площадь оголовков"))
    height = max(pile.need("cushion_thickness") for pile in group.piles)
    sheet.step("hп", height, "m", Text("Thickness of the cushion", "Толщина подушки"))
    modulus = min(pile.need("cushion_modulus") for pile in group.piles)
    sheet.step("Eп", modulus, "MPa", Text("Modulus of the cushion", "Модуль деформации подушки"))
    title, formula = Text("Compression of the cushion", "Сжатие подушки"), "{Nф}·{hп}/(1000·{Eп}·{Fог})"
    squeeze = sheet.step("Sп", load * height / (1000 * modulus * area), "m", title, "guide, formula (134)", formula)
    return replace(answer, piles=answer.piles + squeeze)
