"""What reduces the allowed pull: a small group (24) and an inclined load (10)."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask
from rostverk.core.norms.base import Demand, Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import own_weight
from rostverk.core.norms.tm_3041_t5 import scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SMALL_GROUP = Text("Factor on the pull in a small group", "Увеличение выдёргивающей нагрузки в малом кусте")
_SLENDER = 25
_STEEPEST = 0.55


def group_factor(count: int | None) -> float:
    """A lone pile is no group."""
    return 1.2 if count is not None and 2 <= count <= 4 else 1.0


def in_group(piles: Batch, alone: Resistance, sheet: Sheet) -> Resistance:
    """The norm raises the load by 20 %, which is to divide the allowed pull by 1.2."""
    message = Text(
        "The allowed pull is that of a lone pile; in a group of two to four it is 1.2 times less",
        "Допускаемое выдёргивание дано для одиночной сваи; в кусте из двух–четырёх свай оно в 1,2 раза меньше",
    )
    sheet.assume(message, "24", piles.count is None)
    factor = group_factor(piles.count)
    if factor == 1:
        return alone
    sheet.step("kг", factor, "", _SMALL_GROUP, "24")
    title = Text("Allowed pull in the group", "Допускаемая выдёргивающая нагрузка в кусте")
    allowed = sheet.step("Pв.г", alone.allowed / factor, "kN", title, "24", "{Pв}/{kг}")
    return replace(alone, allowed=allowed, clause="7, formula (2); 24")


def is_stubby(pile: Batch) -> bool:
    return bool(scope.working_length(pile, Sheet())[0] < _SLENDER * pile.section.width - TOLERANCE)


def weight_of(pile: Batch) -> float:
    return float(own_weight(pile, Sheet(), "", factor=0.9, buoyant=True)[0])


def check(pull: Floats, shear: Floats, allowed: Floats, stubby: Mask, weight: Floats, sheet: Sheet) -> Demand:
    """The pull against β·Pв for the piles of one cap. `weight` is the holding weight of a pile."""
    pull, count = np.maximum(pull, 0.0), len(pull)
    # Where the pile's own weight holds it, the soil is not asked to, and there is nothing for β to reduce.
    inclined = stubby & (pull > np.minimum(weight, allowed) + TOLERANCE)
    ratio = np.where(inclined, shear / np.maximum(pull, TOLERANCE), 0.0)
    beta = sheet.table(__package__, "inclined-pull").along("factor", np.clip(ratio, 0.12, _STEEPEST))
    factor, limit = group_factor(count), np.maximum(beta * allowed, TOLERANCE)
    unknown = (ratio > _STEEPEST + TOLERANCE) & (factor * pull <= limit)
    if count > 1:
        # Some pile of a group is always barely in tension. It holds if it would hold a larger pull at Q/N = 0.55.
        unknown &= factor * shear / _STEEPEST > limit
    message = Text(
        "The norm has no factor for a pull with Q/N above 0.55; a working length of 25 widths needs none",
        "При Q/N более 0,55 коэффициент β в норме не дан; при рабочей длине от 25d он не нужен",
    )
    sheet.remark("not-covered", "error", message, "10", unknown)
    if sheet.recording:
        worst = int(np.argmax(pull / limit))
        sheet.step("Nв", pull[worst], "kN", Text("Pull on the pile", "Выдёргивающая нагрузка на сваю"), "7")
        sheet.step("Q/N", ratio[worst], "", Text("Slope of the pull", "Наклон выдёргивающей нагрузки"), "10")
        sheet.step("β", beta[worst], "", Text("Factor for an inclined pull", "Учёт наклона нагрузки"), "10")
        sheet.step("kг", factor, "", _SMALL_GROUP, "24")
        alone = allowed[worst]
        sheet.step("Pв", alone, "kN", Text("Allowed axial pull", "Допускаемая осевая выдёргивающая нагрузка"), "8")
        title = Text("Allowed pull", "Допускаемая выдёргивающая нагрузка")
        sheet.step("Pв.н", beta[worst] * alone / factor, "kN", title, "10 and 24", "{β}·{Pв}/{kг}")
    title = Text("Pull, with its slope", "Выдёргивание с учётом наклона нагрузки")
    return Demand("inclined-pull", title, "10 and 24" if factor > 1 else "10", pull, limit / factor, "kN")
