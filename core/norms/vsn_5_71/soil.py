"""Capacity by the soil: formula (4) and tables 1 to 4 of appendix 1."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice, shaft_resistance, tip_plus_shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, friction_from_table
from rostverk.core.text import Text
from rostverk.core.working import Sheet

FORMULA = "appendix 1, formula (4)"
HOMOGENEITY = 0.7
_SHAFT_FACTOR = 0.8
_SHALLOWEST = 1.5
# The degrees of saturation up to which a sand is called damp and moist.
_DAMP, _MOIST = 0.5, 0.8
_TIP = Text("Normative resistance under the tip", "Нормативное сопротивление под нижним концом")
_GRAVEL, _SAND, _CLAY, _SHAFT = (f"appendix 1, table {number}" for number in (1, 2, 3, 4))


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    """Formula (4) before its factor k."""
    # The norm is silent on cut and fill; the lower of the two surfaces is the safe datum.
    datum, clause = piles.ground.undisturbed, "appendix 1, 6, note 1"
    depth = sheet.step("h", datum - piles.tip, "m", TIP_DEPTH, clause)
    reason = Text(
        "the tables start at 1.5 m below natural ground or the cut",
        "таблицами можно пользоваться при глубине от 1,5 м ниже природного рельефа или срезки",
    )
    require(depth >= _SHALLOWEST - TOLERANCE, reason, clause)
    tip = _tip_resistance(piles, sheet)
    factor = piles.spec.tested_shaft_factor or _SHAFT_FACTOR
    shaft = shaft_resistance(piles, lambda part: _friction(part, datum, factor, sheet), sheet, FORMULA)
    message = Text(
        "The tip only touches the layer whose R it takes; make sure that every hole reaches it",
        "Нижний конец лишь касается слоя, по которому принято R; каждая скважина должна до него дойти",
    )
    sheet.remark("tip-on-boundary", "warning", message, FORMULA, piles.entry < 0.01)
    return tip_plus_shaft(sheet, FORMULA, working=1.0, tip_factor=1.0, tip=tip, area=piles.section.area, shaft=shaft)


def _tip_resistance(piles: Batch, sheet: Sheet) -> float:
    stratum = piles.bearing
    layer = stratum.layer
    if layer.is_clayey:
        return sheet.step("R", _in_clay(stratum, sheet), "kPa", _TIP, _CLAY)
    if layer.is_sand:
        return sheet.step("R", _in_sand(piles, sheet), "kPa", _TIP, _SAND)
    if layer.soil == "gravel":
        return sheet.step("R", _in_gravel(stratum, sheet), "kPa", _TIP, _GRAVEL)
    en, ru = layer.title
    reason = Text(f"the tables have no R for a tip in {en}", f"в таблицах нет R для грунта: {ru}")
    raise NotCovered(reason, "appendix 1, tables 1, 2 and 3")


def _in_clay(stratum: Stratum, sheet: Sheet) -> float:
    table = sheet.table(__package__, "tip-" + stratum.layer.soil.replace("_", "-"))
    index = sheet.step("IL", stratum.need("liquidity_index"), "", Text("Liquidity index", "Консистенция"))
    voids = sheet.step("e", stratum.need("void_ratio"), "", Text("Void ratio", "Коэффициент пористости"))
    if index < 0 or voids < table.knots[0]:
        message = Text(
            "Soil harder or denser than the table's first column or row takes their R",
            "Для грунта твёрже или плотнее табличного R принято по первому столбцу или строке",
        )
        sheet.assume(message, _CLAY)
    return float(table.between("IL", max(index, 0.0), max(voids, table.knots[0])))


def _in_sand(piles: Batch, sheet: Sheet) -> float:
    layer, water = piles.bearing.layer, piles.ground.water
    require(layer.density != "loose", Text("the table has no R for loose sand", "в таблице нет R рыхлого песка"), _SAND)
    reason = Text("the table has no R for saturated sand", "в таблице нет R водонасыщенного песка")
    require((layer.saturation or 0) <= _MOIST + TOLERANCE, reason, _SAND)
    if water is not None:
        require(piles.tip > water + TOLERANCE, reason, _SAND)
    row = "sand_coarse" if layer.soil == "sand_gravelly" else layer.soil
    if row != layer.soil:
        sheet.assume(Text("Gravelly sand takes the R of coarse sand", "R гравелистого песка — как крупного"), _SAND)
    table = sheet.table(__package__, "tip-sand")
    damp, moist = (table.cell(row, f"{layer.density}_{state}") for state in ("damp", "moist"))
    if layer.saturation is None and damp != moist:
        message = Text("With no `saturation` the sand is taken as moist", "Без `saturation` песок принят влажным")
        sheet.assume(message, _SAND)
    return damp if layer.saturation is not None and layer.saturation <= _DAMP + TOLERANCE else moist


def _in_gravel(stratum: Stratum, sheet: Sheet) -> float:
    layer = stratum.layer
    reason = Text(
        "the table has no R for loose gravel or for gravel with a clay filler",
        "в таблице нет R крупнообломочного грунта рыхлого или с глинистым заполнителем",
    )
    require(not layer.clay_filler and layer.density != "loose", reason, _GRAVEL)
    if layer.gravel_kind is None:
        message = Text(
            "With no `gravel_kind` the gravel takes the table's least R",
            "Без `gravel_kind` для крупнообломочного грунта принято наименьшее R таблицы",
        )
        sheet.assume(message, _GRAVEL)
    elif layer.gravel_kind == "cobble":
        message = Text(
            "R of cobbles is kept at the printed 30 tf/m², though it is probably a misprint for 90",
            "R щебенистого грунта оставлено 30 тс/м², как напечатано, хотя это, вероятно, опечатка вместо 90",
        )
        sheet.assume(message, _GRAVEL)
    return sheet.table(__package__, "tip-gravel").cell(layer.gravel_kind or "cobble", "R")


def _friction(part: Slice, datum: float, factor: float, sheet: Sheet) -> Friction:
    layer, depth = part.stratum.layer, datum - part.middle
    if layer.soil == "fill":
        return Friction(np.maximum(depth, 0.0), 0.0, factor, "appendix 1, 6, note 2")
    if layer.is_sand or layer.soil == "gravel":
        if layer.short_pile_friction is not None:
            return Friction(depth, layer.short_pile_friction, factor, "1.2")
        en, ru = layer.title
        message = Text(
            f"The table is for clayey soil, so no friction is counted in {en}; see `short_pile_friction`",
            f"Таблица дана для глинистых грунтов: трение в грунте «{ru}» не учтено; см. `short_pile_friction`",
        )
        sheet.assume(message, _SHAFT)
        return Friction(depth, 0.0, factor, _SHAFT)
    unit = friction_from_table(sheet.table(__package__, "shaft"), part.stratum, depth, sheet, to_zero=True)
    return Friction(depth, unit, factor, _SHAFT)
