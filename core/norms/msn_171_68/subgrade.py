"""The tube as a beam on the subgrade of table 2.2 (2.1, 2.5, 2.13)."""

from dataclasses import replace

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import Beam
from rostverk.core.lateral.subgrade import beam_of
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "table 2.2"
_SAND_ROWS = {"sand_fine": "3", "sand_medium": "3", "sand_coarse": "5", "sand_gravelly": "6", "gravel": "6"}
# The highest IL of each row.
_CLAY_ROWS = ((0.25, "4"), (0.5, "3"), (0.75, "2"), (1.0, "1"))


def supported(pile: Batch, sheet: Sheet) -> Batch:
    """The pile with the ground's surface lowered past any peat, fill and fluid mud on top."""
    top = level = float(pile.shaft_top[0])
    for stratum, _ in pile.ground.parts(top, pile.tip):
        layer = stratum.layer
        fluid = layer.is_clayey and (layer.liquidity_index or 0.0) > 1.0 + TOLERANCE
        if layer.subgrade_gradient or not (fluid or layer.soil in ("peat", "fill")):
            break
        level = max(stratum.bottom, float(pile.tip[0]))
    if level == top:
        return pile
    message = Text(
        "Peat, fill and fluid soil at the surface count as free length, unless `subgrade_gradient` is stated",
        "Торф, насыпной и текучий грунт у поверхности отнесены к свободной длине, если не задан `subgrade_gradient`",
    )
    sheet.assume(message, _TABLE)
    return replace(pile, ground=replace(pile.ground, surface=level))


def beam(pile: Batch, sheet: Sheet) -> Beam:
    """For a pile that has been through `supported`."""
    width = sheet.step("D", pile.section.width, "m", Text("Outer diameter", "Наружный диаметр"))
    ratio = float(pile.embedded[0]) * pile.slant / width
    sheet.step("h/D", ratio, "", Text("Relative embedment", "Относительное заглубление"), "2.1")
    reason = Text(
        "horizontal load is covered for an embedment of 1 to 15 diameters",
        "расчёт на горизонтальную нагрузку дан для заглубления от 1 до 15 диаметров",
    )
    require(1 - TOLERANCE <= ratio <= 15 + TOLERANCE, reason, "2.1, table 2.1")
    message = Text(
        "The tube is solved as a beam on the norm's subgrade, without the shear on its sides and base",
        "Свая рассчитана как балка на упругом основании по норме, без учёта сдвига по боковой поверхности и подошве",
    )
    sheet.derived(message, "2.5, table 2.1")
    return beam_of(pile, _gradient(pile, sheet), width, sheet, "2.5, 2.13")


def _gradient(pile: Batch, sheet: Sheet) -> float:
    """K1, averaged by thickness over the lowest third of the embedment."""
    tip, third = float(pile.tip[0]), float(pile.embedded[0]) / 3
    mean = 0.0
    for stratum, thickness in pile.ground.parts(tip + third, tip):
        value, place, (en, ru) = _listed(stratum, sheet), stratum.place, stratum.layer.title
        if not value:
            reason = Text(
                f"the table has no K1 for {en}; {place.en} needs `subgrade_gradient`",
                f"в таблице нет K1 для грунта «{ru}»; {place.ru}: задайте `subgrade_gradient`",
            )
            raise NotCovered(reason, _TABLE)
        sheet.step("Ki", value, "kN/m⁴", Text(f"K1 of {en}", f"K1 слоя: {ru}"), _TABLE)
        mean += value * float(thickness) / third
    upper = pile.ground.parts(tip + 3 * third, tip + 2 * third)
    if sum(_listed(stratum, sheet) * float(thickness) for stratum, thickness in upper) / third < 0.999 * mean:
        message = Text(
            "The norm takes K1 from the lowest third of the embedment, and the soil of the top third is softer or "
            "not in its table: the real sway and moments may be larger",
            "По норме K1 принят по нижней трети заглубления, а грунт верхней трети слабее или отсутствует в таблице: "
            "действительные перемещения и моменты могут быть больше",
        )
        sheet.remark("soft-soil-above", "warning", message, f"{_TABLE}, note")
    title = Text("Subgrade modulus at a depth of 1 m, K1", "Коэффициент постели на глубине 1 м, K1")
    return sheet.step("K", mean, "kN/m⁴", title, f"{_TABLE}, note")


def _listed(stratum: Stratum, sheet: Sheet) -> float:
    """A layer's K1, stated or from the table; zero where there is neither."""
    layer = stratum.layer
    if layer.subgrade_gradient:
        return layer.subgrade_gradient
    row = _row(stratum)
    return sheet.table(__package__, "subgrade").cell(row, "K1") if row else 0.0


def _row(stratum: Stratum) -> str | None:
    layer = stratum.layer
    if layer.soil == "fill":
        return None
    if not layer.is_clayey:
        return None if layer.density == "loose" else _SAND_ROWS.get(layer.soil)
    index = stratum.need("liquidity_index")
    row = "5" if index < 0 else next((row for highest, row in _CLAY_ROWS if index <= highest + TOLERANCE), None)
    return None if row == "1" and layer.soil == "sandy_loam" else row
