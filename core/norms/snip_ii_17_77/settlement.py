"""Settlement (section 7 and appendix 7): which method serves a cap, and the axial stiffness of a pile."""

import numpy as np

from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.settlement_block import has_pads, settle_block, with_local_blocks
from rostverk.core.norms.snip_ii_17_77.settlement_strip import settle_strip
from rostverk.core.settlement.summation import SETTLEMENT
from rostverk.core.settlement.two_layer import TwoLayer, added_by_neighbours
from rostverk.core.spatial import hull_of, least_side
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SLOPE = 0.171


def settle(group: Group, sheet: Sheet) -> Settlement:
    method = group.piles[0].site.settlement_method
    if group.end_bearing:
        message = Text("End-bearing piles settle by their own shortening", "Осадка свай-стоек — только сжатие ствола")
        sheet.assume(message, "7.3")
        shortening = group.axial * [float(p.length[0]) / _rigidity(p) if p.spec.modulus else 0.0 for p in group.piles]
        sheet.step("S", shortening.max(), "m", SETTLEMENT, "7.3")
        return Settlement(shortening)
    if method == "interaction" or (method is None and len(group.piles) == 1):
        return _interaction(group, sheet)
    if method == "field":
        return with_local_blocks(group, _field(group, sheet), sheet)
    if group.strip and method != "block":
        try:
            answer = settle_strip(group, sheet)
        except NotCovered as refusal:
            if method == "strip":
                raise
            en, ru = refusal.reason
            message = Text(
                f"The strip settles as a block, since {en}", f"Лента рассчитана как условный фундамент: {ru}"
            )
            sheet.assume(message, "7.1")
        else:
            # A line load would spread a cluster's load along the bare beam to the next one.
            return with_local_blocks(group, answer, sheet, pads_only=True) if has_pads(group) else answer
    return settle_block(group, sheet)


def axial_stiffness(pile: Batch, sheet: Sheet) -> float:
    title = Text("Axial stiffness", "Осевая жёсткость сваи")
    if pile.bearing.layer.soil == "rock" or pile.bearing.layer.incompressible:
        return sheet.step("ρ1", _rigidity(pile) / float(pile.length[0]), "kN/m", title, "appendix 15, formula (9)")
    flexibility = _flexibility(pile, TwoLayer.of(pile, sheet, "appendix 7, 7"), sheet)
    return sheet.step("ρ1", 1 / flexibility, "kN/m", title, "appendix 7")


def _rigidity(pile: Batch) -> float:
    return pile.need("modulus") * 1000 * pile.section.mean_net_area


def _flexibility(pile: Batch, ground: TwoLayer, sheet: Sheet) -> float:
    """Settlement of a lone pile per kN."""
    rigidity = _rigidity(pile)
    free = float(pile.free_length[0]) / rigidity
    base = pile.spec.bell_diameter or pile.spec.blade_diameter
    if base or ground.contrast <= 1:
        lost = Text(
            "The formula is lost and was rebuilt from its terms", "Формула утрачена и восстановлена по описанию"
        )
        sheet.reconstructed(lost, "appendix 7, formula (4)")
        return 0.22 / (ground.g2 * (base or ground.diameter)) + ground.length / rigidity + free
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


def _field(group: Group, sheet: Sheet) -> Settlement:
    clause = "guide, formulas (42) and (43)"
    outline = group.outline or hull_of(group.heads)
    width = least_side(outline) if outline.area else 0.0
    require(width >= 10, Text("a pile field is at least 10 × 10 m", "свайное поле — не менее 10 × 10 м"), clause)
    lost = Text("The formulas are lost and were rebuilt from memory", "Формулы утрачены и восстановлены по памяти")
    sheet.reconstructed(lost, clause)
    sheet.step("B", width, "m", Text("Width of the field", "Ширина свайного поля"))
    pressure = sheet.step("p", group.axial.sum() / outline.area, "kPa", Text("Mean pressure", "Среднее давление"))
    table, moduli = sheet.table(__package__, "settlement-field"), []
    for pile in dict.fromkeys(group.piles):
        levels = pile.tip[0] - width * np.array([0.0, *table.knots])
        moduli.append(
            float(pile.ground.mean("modulus", levels[:-1], levels[1:]) * table.cells[:, 0] @ np.diff(-levels))
        )
    modulus = sheet.step(
        "E", min(moduli) / width * 1000, "kPa", Text("Weighted modulus", "Средневзвешенный модуль"), clause
    )
    return Settlement(sheet.step("S", 0.12 * pressure * width / modulus, "m", SETTLEMENT, clause, "0.12·{p}·{B}/{E}"))
