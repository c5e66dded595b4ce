"""Capacity in compression (section 1): the outer face, the soil core and the ring."""

import math
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import (
    SHAFT,
    TIP_RESISTANCE,
    Friction,
    Slice,
    own_weight,
    shaft_resistance,
    tip_plus_shaft,
)
from rostverk.core.norms.soil_tables import (
    TIP_DEPTH,
    PeatDrag,
    depth_datum,
    friction_from_table,
    table_depth,
    tip_from_table,
)
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.working import Sheet

FORMULA = "1.1, formula (1.1)"
HOMOGENEITY = 0.7
HOMOGENEITY_TITLE = Text("Homogeneity factor of the soil", "Коэффициент однородности грунта")
_CORE = "1.1, note 1"
_JETTING = 0.9


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    """The bracket of formula (1.1), times m = 1."""
    _require_no_downdrag(piles)
    tip_resistance = ring_resistance(piles, sheet)
    datum = _datum(piles, sheet)
    if piles.installation == "jetted":
        message = Text(
            'The jetted tube is finished with a hammer; for a vibrator state "vibrated" and `with_jetting`',
            'Принята добивка сваи молотом; при вибропогружении задайте "vibrated" и `with_jetting`',
        )
        sheet.assume(message, "table 1.3, note")
    title = Text("Friction on the outer face", "Сопротивление по наружной поверхности")
    outer = shaft_resistance(
        piles, lambda part: _friction(piles, part, datum, sheet), sheet, FORMULA, symbol="Фн", title=title
    )
    shaft = sheet.step("Фf", outer + _core(piles, datum, sheet), "kN", SHAFT, FORMULA, "{Фн} + {Фв}")
    return tip_plus_shaft(
        sheet,
        FORMULA,
        working=1.0,
        tip_factor=_tip_factor(piles, sheet),
        tip=tip_resistance,
        area=piles.section.net_area,
        shaft=shaft,
        symbols=("Ф", "m", "α2", "F0", "Фf"),
    )


def ring_resistance(piles: Batch, sheet: Sheet) -> Floats:
    """R from table 1.1 and its notes."""
    stratum = piles.bearing
    layer = stratum.layer
    in_soil = np.minimum(piles.head, piles.ground.undisturbed) - piles.tip
    # Depth counts from the water, so the table's range alone would admit a tube that barely enters the bed.
    reason = Text("the pile is less than 3 m in natural soil", "заглубление сваи в природный грунт менее 3 м")
    require(in_soil >= 3.0 - TOLERANCE, reason, "table 1.1")
    reason = Text(
        "the table has no R for gravel with a clay filler",
        "в таблице нет R для крупнообломочного грунта с глинистым заполнителем",
    )
    require(not (layer.soil == "gravel" and layer.clay_filler), reason, "table 1.1")
    depth = sheet.step("h", _depth(_datum(piles, sheet), stratum, piles.tip, sheet), "m", TIP_DEPTH, "1.2")
    listed = tip_from_table(sheet.table(__package__, "tip"), stratum, depth, sheet, "table 1.1")
    if not (layer.is_sand and layer.density == "dense"):
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 1.1")
    sheet.step("R0", listed, "kPa", Text("R at medium density", "R при средней плотности"), "table 1.1")
    title = Text("Factor for dense sand, from 4 m down", "Коэффициент для плотного песка при глубине от 4 м")
    factor = sheet.step("kd", np.where(in_soil >= 4.0 - TOLERANCE, 1.3, 1.0), "", title, "table 1.1, note 2")
    return sheet.step("R", factor * listed, "kPa", TIP_RESISTANCE, "table 1.1, note 2", "{kd}·{R0}")


def weight(piles: Batch, sheet: Sheet) -> Floats:
    """The tube's own weight, buoyant below the lowest water."""
    at_low_water = replace(piles, ground=replace(piles.ground, water=_low_water(piles)))
    # `unit_weight = 0` says that the loads include the tube. Buoyancy alone would then lighten them.
    return own_weight(at_low_water, sheet, "2.7, 2.9", factor=1.0, buoyant=piles.spec.unit_weight > WATER)


def _low_water(piles: Batch) -> float | None:
    logged, lowest = piles.ground.water, piles.site.lowest_water_level
    return logged if logged is None or lowest is None else min(logged, lowest)


def _datum(piles: Batch, sheet: Sheet) -> float:
    """1.2: the level from which the tables' depths count."""
    ground, water = piles.ground, _low_water(piles)
    on_land = depth_datum(ground)
    if water is None or water <= max(ground.natural, ground.surface):
        return on_land
    if piles.site.lowest_water_level is None:
        message = Text(
            "Depths count from `water_level`, taken as the lowest level of the open water; "
            "if it falls lower, state `lowest_water_level`",
            "Глубины отсчитаны от `water_level`, принятого за наинизший уровень водоёма; "
            "если вода опускается ниже, задайте `lowest_water_level`",
        )
        sheet.assume(message, "1.2")
    # Dredging lowers the datum as a cut does on land.
    return water + min(on_land - ground.natural, 0.0)


def _depth(datum: float, stratum: Stratum, level: Floats, sheet: Sheet) -> Floats:
    if stratum.layer.loess:
        message = Text(
            "In loess the tables are read at no more than 5 m, as under СНиП II-17-77",
            "В лёссовых грунтах R и f приняты для глубины не более 5 м, как по СНиП II-17-77",
        )
        sheet.assume(message, "tables 1.1 and 1.2")
    return table_depth(datum, stratum, level)


def _require_no_downdrag(piles: Batch) -> None:
    """The guide to СНиП II-17-77 counts negative friction from 2 m of fill over peat; this norm never does."""
    drag = PeatDrag.of(piles, Sheet(), "")
    reason = Text(
        "fill over peat drags the pile down, and the norm has no rule for negative friction",
        "подсыпка над торфом вызывает отрицательное трение, расчёта которого в норме нет",
    )
    require(drag is None or drag.fill < 2.0 - TOLERANCE, reason, "table 1.2, note 4")


def _friction(piles: Batch, part: Slice, datum: float, sheet: Sheet) -> Friction:
    """f of table 1.2, with α1 and the factor for jetting."""
    stratum = part.stratum
    layer, table = stratum.layer, sheet.table(__package__, "shaft")
    depth = _depth(datum, stratum, part.middle, sheet)
    if layer.soil == "peat" or (layer.soil == "fill" and not layer.pull_tested):
        return Friction(depth, 0.0, 1.0, "table 1.2, note 4")
    listed = np.ones(len(piles), dtype=bool)
    if layer.is_clayey and stratum.need("liquidity_index") > 0.6 + TOLERANCE:
        listed = depth <= 20.0 + TOLERANCE
        message = Text(
            "No friction is counted below 20 m in soil with IL above 0.6, where the table has dashes",
            "Глубже 20 м трение в грунтах с IL более 0,6 не учтено: в таблице прочерки",
        )
        sheet.assume(message, "table 1.2", ~listed & (part.top > part.bottom))
    unit = friction_from_table(table, stratum, np.where(listed, depth, 0.0), sheet, to_zero=True)
    factor = _vibration(piles, stratum, "shaft", sheet)
    if piles.installation == "jetted" or piles.spec.with_jetting:
        return Friction(depth, unit, _JETTING * factor, "tables 1.2 and 1.3; table 1.2, note 5")
    return Friction(depth, unit, factor, "tables 1.2 and 1.3")


def _core(piles: Batch, datum: float, sheet: Sheet) -> Floats:
    """ξ·Uв·Σ α1·f·lc. The core repeats the layers outside it (note 2)."""
    height = sheet.step("hc", _core_height(piles, sheet), "m", Text("Height of the core", "Высота сердечника"), _CORE)
    perimeter = math.pi * piles.section.cavity

    def friction(part: Slice) -> Friction:
        outside = _friction(piles, part, datum, sheet)
        if _too_soft_for_core(part.stratum):
            return replace(outside, factor=0.0, clause="1.1, note 3", perimeter=perimeter)
        return replace(outside, perimeter=perimeter)

    title = Text("Friction of the soil core", "Сопротивление трения грунтового сердечника")
    top = piles.tip + height / piles.slant
    return shaft_resistance(piles, friction, sheet, FORMULA, top=top, symbol="Фв", title=title)


def _core_height(piles: Batch, sheet: Sheet) -> Floats:
    """2D where at least that much stays in the tube. The norm gives nothing for a shorter core."""
    spec, full = piles.spec, 2 * piles.section.width
    dug_out = spec.filled or spec.soil_plug
    stated = spec.core_height if spec.core_height is not None else 0.0 if dug_out else math.inf
    enough = np.minimum(stated, piles.embedded * piles.slant) >= full - TOLERANCE
    message = Text(
        "The core's friction is not counted: no core of two diameters is known to stay in the tube (`core_height`)",
        "Трение сердечника не учтено: не подтверждена его высота не менее двух диаметров (`core_height`)",
    )
    sheet.assume(message, _CORE, ~enough)
    if spec.core_height is None:
        message = Text(
            "A soil core of at least two diameters stays in the tube; if not, state `core_height`",
            "Принято, что в свае остаётся сердечник высотой не менее двух диаметров; иначе задайте `core_height`",
        )
        sheet.assume(message, _CORE, enough)
    return np.where(enough, full, 0.0)


def _too_soft_for_core(stratum: Stratum) -> bool:
    """ξ = 0."""
    layer = stratum.layer
    if not layer.is_clayey or (layer.soil == "fill" and not layer.pull_tested):
        return False
    return stratum.need("liquidity_index") > (0.0 if layer.kind == "sandy_loam" else 0.5) + TOLERANCE


def _tip_factor(piles: Batch, sheet: Sheet) -> Number:
    """α2. It exceeds 1 only in sand that is shown to be of low moisture."""
    layer, water = piles.bearing.layer, piles.ground.water
    factor = _vibration(piles, piles.bearing, "tip", sheet)
    if piles.installation != "vibrated" or not layer.is_sand or layer.density == "dense":
        return factor
    above_water = piles.tip > (-math.inf if water is None else water) + TOLERANCE
    if layer.saturation is None:
        message = Text(
            "The sand under the tip is taken as saturated; state `saturation` if it is of low moisture",
            "Песок под нижним концом принят водонасыщенным; для маловлажного задайте `saturation`",
        )
        sheet.assume(message, "table 1.3", above_water)
        return factor
    dry = above_water & (layer.saturation <= 0.5)
    return np.where(dry, sheet.table(__package__, "vibration").cell("sand dry", "tip"), factor)


def _vibration(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    """Table 1.3 for the shaft or the tip, with every sand as saturated."""
    layer = stratum.layer
    if piles.installation != "vibrated":
        return 1.0
    table = sheet.table(__package__, "vibration")
    if layer.is_clayey:
        index = stratum.need("liquidity_index") - TOLERANCE
        columns = (row.split() for row in table.rows)
        highest = next(bound for soil, bound in columns if soil == layer.kind and index <= float(bound))
        return table.cell(f"{layer.kind} {highest}", part)
    if layer.kind == "gravel" or (layer.is_sand and layer.density == "dense"):
        message = Text(
            "Dense sand and gravel take the vibration factors of saturated sand",
            "Для плотных песков и крупнообломочных грунтов α1 и α2 приняты как для водонасыщенного песка",
        )
        sheet.assume(message, "table 1.3")
    return table.cell("sand saturated", part)
