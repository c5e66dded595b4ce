"""Pyramidal, trapezoidal and rhomboid piles (5.7), and piles cast in a stamped bed (9.7)."""

import math
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, Friction, Slice, shaft_resistance, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import driven
from rostverk.core.norms.snip_ii_17_77.shaft import datum, firm_level, ground_tip_factor, shaft, wetting_factor
from rostverk.core.norms.soil_tables import table_depth, tip_from_table
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_BY_MODULUS, _BY_TABLE = "5.7, formula 11(8)", "guide to 5.7, formula (12)"
_STEEPEST = 0.025
_RHEOLOGY = 0.8


@dataclass(frozen=True, eq=False)
class Taper:
    """The part of the piles that narrows downward. Sides are (width, breadth)."""

    top: Floats
    tip: Floats
    wide: tuple[float, float]
    narrow: tuple[float, float]

    @classmethod
    def of(cls, piles: Batch) -> "Taper":
        section, upper = piles.section, piles.spec.reverse_taper_length or 0.0
        width = section.tip_width or section.width
        breadth = piles.spec.tip_breadth or section.short_side * width / section.width
        reason = Text(
            "the sizes do not make a pile that narrows to its tip", "размеры не дают сужающейся к острию сваи"
        )
        require((piles.length > upper + TOLERANCE) & (breadth <= section.short_side + TOLERANCE), reason, "5.7")
        return cls(piles.head - upper, piles.tip, (section.width, section.short_side), (width, breadth))

    def sides(self, level: Floats) -> list[Floats]:
        share = np.clip((level - self.tip) / (self.top - self.tip), 0.0, 1.0)
        return [small + share * (large - small) for large, small in zip(self.wide, self.narrow, strict=True)]

    def faces(self, level: Floats) -> list[tuple[Floats, Floats]]:
        """For each pair of faces, their joint width and their slope. A face slopes as the other side narrows."""
        slopes = [
            (large - small) / 2 / (self.top - self.tip) for large, small in zip(self.wide, self.narrow, strict=True)
        ]
        return [(2 * side, slope) for side, slope in zip(self.sides(level)[::-1], slopes, strict=True)]


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    taper = Taper.of(piles)
    passed = [stratum.layer for stratum, _ in piles.ground.parts(piles.ground.surface, piles.bearing.bottom)]
    by_modulus = any(layer.modulus or layer.oedometer_modulus for layer in passed)
    clause = _BY_MODULUS if by_modulus else _BY_TABLE
    if not by_modulus:
        message = Text(
            "With no `modulus` of the soil the thrust on the faces comes from R; confirm it by a load test",
            "Без `modulus` грунта отпор на гранях найден по R; подтвердите его испытанием",
        )
        sheet.remark("assumption", "warning", message, clause)
    # A rhomboid's upper part holds nothing, but settling ground still hangs on it.
    firm = firm_level(piles)
    reason = Text(
        "a rhomboid pile is not covered in settling ground", "ромбовидная свая в оседающем грунте не рассчитывается"
    )
    require(firm == math.inf or not piles.spec.reverse_taper_length, reason, "5.7, note")

    def rubbing(part: Slice) -> Number:
        # Example 12 gives a face either friction or the thrust of formula (12), and not both.
        return sum(side * (by_modulus | (slope <= TOLERANCE)) for side, slope in taper.faces(part.middle))

    upright = tip_plus_shaft(
        sheet,
        clause,
        tip=driven.tip_resistance(piles, sheet),
        shaft=shaft(piles, lambda _: 1.0, sheet, clause, top=taper.top, perimeter=rubbing),
        working=1.0,
        tip_factor=ground_tip_factor(piles, sheet),
        area=math.prod(taper.narrow),
    )

    def thrust(part: Slice) -> Friction:
        stratum, faces = part.stratum, taper.faces(part.middle)
        depth = table_depth(datum(piles), stratum, part.bottom)
        width = sum(side * (slope > TOLERANCE) for side, slope in faces)
        if by_modulus:
            lean, stiffness = (
                sum(side * np.minimum(slope, _STEEPEST) for side, slope in faces),
                _stiffness(stratum, sheet),
            )
        else:
            lean, stiffness = (
                sum(side * slope / np.hypot(1, slope) for side, slope in faces),
                _bearing(stratum, depth, sheet),
            )
        unit = stiffness * lean / np.maximum(width, TOLERANCE)
        return Friction(depth, unit, min(wetting_factor(piles, stratum), 1.0), clause, width)

    title = Text("Thrust on the sloping faces", "Отпор грунта на наклонных гранях")
    added = shaft_resistance(piles, thrust, sheet, clause, top=np.minimum(taper.top, firm), symbol="Фo", title=title)
    return sheet.step("Ф", upright + added, "kN", CAPACITY, clause, "{Ф} + {Фo}")


def _stiffness(stratum: Stratum, sheet: Sheet) -> Number:
    """E·k·ζ, kPa."""
    layer, table = stratum.layer, sheet.table(__package__, "taper-factor")
    modulus = layer.oedometer_modulus or (layer.modulus and layer.modulus / _plate_ratio(stratum, sheet))
    if not modulus or layer.soil == "fill" or not (layer.is_sand or layer.is_clayey):
        en, ru = layer.title
        sheet.assume(Text(f"No thrust is counted from {en}", f"Отпор грунта «{ru}» не учитывается"), _BY_MODULUS)
        return 0.0
    factor = table.cell("loam" if layer.soil == "loam" else "sand", "k")
    if layer.soil == "clay":
        bounds = [table.cell(row, "k") for row in ("clay Ip=0.18", "clay Ip=0.25")]
        factor = float(np.interp(layer.plasticity_index or 0.0, [0.18, 0.25], bounds))
    return 1000 * modulus * factor * _RHEOLOGY


def _plate_ratio(stratum: Stratum, sheet: Sheet) -> float:
    """mк of appendix 2. Where the table has no place for the soil, its column's greatest serves."""
    layer, table = stratum.layer, sheet.table(__package__, "oedometer-factor")
    column = table.cells[:, table.columns.index(layer.kind if layer.is_clayey else "sandy_loam")]
    known = ~np.isnan(column)
    if layer.is_clayey and layer.void_ratio is not None:
        return float(np.interp(layer.void_ratio, table.knots[known], column[known]))
    en, ru = layer.title
    message = Text(
        f"With no `oedometer_modulus`, that of {en} is its `modulus` over {column[known].max():g}, on the safe side",
        f"Без `oedometer_modulus` модуль грунта «{ru}» принят равным `modulus`/{column[known].max():g}, в запас",
    )
    sheet.assume(message, table.source)
    return float(column[known].max())


def _bearing(stratum: Stratum, depth: Floats, sheet: Sheet) -> Number:
    """R at the base of a slice. Above the table's first row it falls to zero at the surface, as in example 12."""
    layer, table = stratum.layer, sheet.table(__package__, "driven-tip")
    weak = stratum.need("liquidity_index") > 0.6 + TOLERANCE if layer.is_clayey else layer.density == "loose"
    if weak or layer.soil in ("fill", "peat", "rock"):
        return 0.0
    first = table.knots[0]
    listed = tip_from_table(table, stratum, np.maximum(depth, first), sheet, "5.6")
    return np.asarray(listed * np.clip(depth / first, 0.0, 1.0))
