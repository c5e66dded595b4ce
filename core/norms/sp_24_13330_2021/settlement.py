"""Settlement (7.4): which method serves a cap; a lone pile, and a group of up to 25."""

import math

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import require
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.sp_24_13330_2021.kinds import restored
from rostverk.core.norms.sp_24_13330_2021.settlement_block import rigidity, settle_block
from rostverk.core.norms.sp_24_13330_2021.shaft import downdrag
from rostverk.core.settlement.summation import SETTLEMENT
from rostverk.core.settlement.two_layer import TwoLayer, added_by_neighbours
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SLOPE = 0.17
_SMALL_GROUP = 25
_LONG = 7.5


def settle(group: Group, sheet: Sheet) -> Settlement:
    method, count = group.piles[0].site.settlement_method, len(group.piles)
    reason = Text(
        'this norm has no method for strips; use settlement_method = "interaction" or "block"',
        'в норме нет метода для лент; задайте settlement_method = "interaction" или "block"',
    )
    require(method != "strip", reason, "7.4.1")
    distinct = list(dict.fromkeys(group.piles))
    for pile in distinct:
        _require_scope(pile)
        if any(test.creep for test in pile.load_tests):
            message = Text("Long-term settlement from a test's `creep`", "Длительная осадка по данным `creep`")
            sheet.not_made(message, "7.4")
    loads = group.axial + _drags(group, distinct, sheet)
    on_rock = all(_is_on_rock(pile) for pile in distinct)
    if not on_rock and count > 1 and (method in ("block", "field") or (method is None and count > _SMALL_GROUP)):
        return settle_block(group, loads, sheet)
    if count > _SMALL_GROUP and not on_rock:
        message = Text(
            "Interaction is used as the project asks; the norm gives it for up to 25 piles",
            "Метод взаимного влияния принят по заданию; нормы дают его для групп до 25 свай",
        )
        sheet.remark("assumption", "warning", message, "7.4.1")
    if group.piles[0].project.limits.base_pressure:
        message = Text(
            "`base_pressure`: this method of settlement has no equivalent block",
            "`base_pressure`: в принятом методе расчёта осадки нет условного фундамента",
        )
        sheet.not_made(message, "7.4.1")
    return _interaction(group, distinct, loads, sheet)


def axial_stiffness(pile: Batch, sheet: Sheet) -> float:
    _require_scope(pile)
    title = Text("Axial stiffness", "Осевая жёсткость сваи")
    return sheet.step("kw", 1 / _alone(pile, sheet)[0], "kN/m", title, "7.4.7")


def _require_scope(pile: Batch) -> None:
    reason = Text(
        "the formulas are not for screw piles or tapered ones",
        "формулы не распространяются на винтовые сваи и сваи переменного сечения",
    )
    require(pile.spec.installation != "screw" and pile.section.tip_width is None, reason, "7.4.2")


def _is_on_rock(pile: Batch) -> bool:
    """On sound rock, with no soil logged under it within half the pile's length."""
    below = float(pile.tip[0] - pile.embedded[0] / 2)
    strata = pile.ground.strata[pile.ground.strata.index(pile.bearing) :]
    return all(s.layer.soil == "rock" and not s.layer.weathered for s in strata if s.top > below)


def _drags(group: Group, distinct: list[Batch], sheet: Sheet) -> Floats:
    drags = {pile: -float(downdrag(pile, sheet)[0]) for pile in distinct}
    if any(drags.values()):
        message = Text(
            "Negative friction is added to the loads; what the fill itself does below the tips is not found",
            "Отрицательное трение добавлено к нагрузкам; сжатие грунта ниже острия от веса подсыпки не определено",
        )
        sheet.not_made(message, "7.2.31")
    return np.array([drags[pile] for pile in group.piles])


def _interaction(group: Group, distinct: list[Batch], loads: Floats, sheet: Sheet) -> Settlement:
    alone = {pile: _alone(pile, sheet) for pile in distinct}
    own = np.array([alone[pile][0] for pile in group.piles]) * loads
    added = np.zeros(len(own))
    grounds = [ground for pile in group.piles if (ground := alone[pile][1])]
    if len(grounds) > 1:
        floating = np.array([alone[pile][1] is not None for pile in group.piles])
        heads = group.heads[floating]
        if group.piles[0].site.irregular_layout:
            _require_stiffening(distinct)
            added[floating] = _added_when_irregular(grounds, heads, loads[floating])
        else:
            added[floating] = added_by_neighbours(grounds, heads, loads[floating], _SLOPE)
    total = own + added
    worst = int(total.argmax())
    clause = "7.4.12, formula (7.50)" if group.piles[0].site.irregular_layout else "7.4.4, formula (7.41)"
    sheet.step(
        "N", loads[worst], "kN", Text("Load on the pile that settles most", "Нагрузка на сваю с наибольшей осадкой")
    )
    sheet.step("s0", own[worst], "m", Text("Its settlement alone", "Её осадка как одиночной"), "7.4.2")
    sheet.step("sad", added[worst], "m", Text("Added by its neighbours", "Добавка от соседних свай"), clause)
    sheet.step("s", total[worst], "m", SETTLEMENT, "7.4.5, formula (7.42)", "{s0} + {sad}")
    if grounds:
        sheet.assume(Text("Other caps add nothing to the settlement", "Влияние соседних кустов не учтено"), "7.4.5")
    if len(total) < 3 or group.strip:
        return Settlement(total)
    slope = np.linalg.lstsq(group.heads - group.heads.mean(axis=0), total - total.mean(), rcond=1e-3)[0]
    title = Text("Tilt of the plane through the settled heads", "Крен плоскости осевших голов свай")
    return Settlement(total, sheet.step("i", float(np.hypot(*slope)), "", title, "7.4.5"))


def _require_stiffening(piles: list[Batch]) -> None:
    reason = Text(
        "`irregular_layout` needs soil that grows no softer for half a pile's length under the tips",
        "`irregular_layout` требует, чтобы жёсткость грунта на глубину l/2 под остриём не убывала",
    )
    for pile in piles:
        if not _is_on_rock(pile):
            moduli = [
                stratum.need("modulus") for stratum, _ in pile.ground.parts(pile.tip, pile.tip - pile.embedded / 2)
            ]
            require(moduli == sorted(moduli), reason, "7.4.12")


def _added_when_irregular(grounds: list[TwoLayer], heads: Floats, loads: Floats) -> Floats:
    """Σ δ·N/(G1·l) with δ of formula (7.50), which has no reach beyond which it is zero."""
    lengths, added = np.array([ground.length for ground in grounds]), np.zeros(len(grounds))
    for index, ground in enumerate(grounds):
        nu, length = (ground.nu1 + ground.nu2) / 2, np.sqrt((ground.length**2 + lengths**2) / 2)
        k1, k2 = (1 - nu) / (2 * math.pi), (0.34 - 0.29 * nu) * (length / ground.diameter) ** -0.163
        delta = k1 / (k2 + ground.g2 * np.linalg.norm(heads - heads[index], axis=1) / (ground.g1 * length))
        delta[index] = 0.0
        added[index] = (delta * loads / (ground.g1 * length)).sum()
    return added


def _alone(pile: Batch, sheet: Sheet) -> tuple[float, TwoLayer | None]:
    """Settlement per kN, and the ground through which the pile moves its neighbours."""
    if _is_on_rock(pile):
        sheet.assume(
            Text("A pile on rock settles by its own shortening", "Осадка сваи на скале — сжатие ствола"), "7.4.1"
        )
        return float(pile.length[0]) / rigidity(pile), None
    for stratum, _ in pile.ground.parts(pile.tip, pile.tip - pile.embedded / 2):
        layer = stratum.layer
        reason = Text("peat or fluid clay lies under the tip", "под нижним концом залегает торф или текучий грунт")
        require(layer.soil != "peat" and not (layer.is_clayey and (layer.liquidity_index or 0) > 1), reason, "7.4.3")
    ground = TwoLayer.of(pile, sheet, "7.4.3")
    title = Text("Stiffness of the side against the base", "Отношение жёсткостей по стволу и по пяте")
    contrast = sheet.step("κ", ground.contrast, "", title, "7.4.2", "{G1}·{l}/({G2}·{d})")
    reason = Text("the formulas need l/d > 5 and G1·l/(G2·d) > 1", "формулы даны для l/d > 5 и G1·l/(G2·d) > 1")
    require(ground.length > 5 * ground.diameter and contrast > 1, reason, "7.4.2")
    if pile.spec.bell_diameter:
        sheet.assume(Text("The bell is not counted in the settlement", "Уширение в расчёте осадки не учтено"), "7.4.2")
    restored(sheet, "the bound κ = 7.5 of a long pile, β′, α′, χ and kν", "граница κ = 7,5, β′, α′, χ и kν", "7.4.2")
    if contrast >= _LONG:
        flexibility = ground.flexibility(rigidity(pile), _SLOPE, 0.3, sheet, "7.4.2, formula (7.35)")
    else:
        flexibility = _short(ground, sheet)
    free = float(pile.free_length[0]) * pile.slant
    return flexibility + (free / rigidity(pile) if free else 0.0), ground


def _short(ground: TwoLayer, sheet: Sheet) -> float:
    clause, nu = "7.4.2, formula (7.38)", (ground.nu1 + ground.nu2) / 2
    # The limit of 0/0 at ν = 0.5.
    punch = 0.25 if nu > 0.4999 else (1 - 2 * nu) / (2 * math.log(3 - 4 * nu))
    sheet.step("ζ0", punch, "", Text("Factor of a buried punch", "Коэффициент заглублённого штампа"), clause)
    side = float(sheet.table(__package__, "short-pile").along("mν", nu))
    sheet.step("mν", side, "", Text("Factor of Poisson's ratio", "Коэффициент mν"), "table 7.18")
    title, formula = Text("Settlement factor", "Коэффициент осадки"), "{ζ0}/(1 + {κ}/{mν})"
    return sheet.step("ζ′", punch / (1 + ground.contrast / side), "", title, clause, formula) / (
        ground.g2 * ground.diameter
    )
